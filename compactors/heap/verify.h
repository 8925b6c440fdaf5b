/* The check that a compactor did its job, by code that shares nothing with it. */
#ifndef COMPACTORS_HEAP_VERIFY_H
#define COMPACTORS_HEAP_VERIFY_H

#include "compactors/heap/heap.h"

/* Where a compactor leaves the live cells. */
typedef enum {
    SLIDES_DOWN,   /* in their order, from `start` up */
    SLIDES_UP,     /* in their order, ending at `stop` */
    FILLS_REGIONS, /* in any order, from the start of each region up */
    SLIDES_ACROSS, /* in their order, from `to_start` up */
    COPIES_ACROSS  /* in any order, from `to_start` up; each old first word says where */
} Placement;

/* NULL if the live cells lie as the placement says with no gap, hold the data that they held before
 * marking, have no mark left, and they and the roots point to the same words of the same cells.
 * Otherwise the first fault found. */
const char *verify_compaction(Arena *arena, const Heap *heap, Placement placement);

#endif
