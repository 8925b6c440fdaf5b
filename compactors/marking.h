/* The marking half of each compactor's `Collect`, which counts its operations as the compactors
 * do. It shares nothing with heap_mark, which the survey and the verifier rely on. */
#ifndef COMPACTORS_MARKING_H
#define COMPACTORS_MARKING_H

#include "compactors/heap/heap.h"

/* Marks an unmarked store, and fills its tally. Pointers must go to cells, or to interior headers
 * if `targets` is TO_INTERIOR_HEADERS. Sets live_words where the marking calls for it. */
void mark_counting(Store *s, Marking marking, Targets targets);

#endif
