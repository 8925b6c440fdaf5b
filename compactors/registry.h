/* The built-in compactors behind one interface. The annotated Pascal of NAME is the embedded file
 * compactors/NAME.pas, whose first sentence describes it. */
#ifndef COMPACTORS_REGISTRY_H
#define COMPACTORS_REGISTRY_H

#include "compactors/algorithms.h"
#include "compactors/heap/generate.h"
#include "compactors/heap/verify.h"

typedef enum { SERIAL, PARALLEL, CONCURRENT } Threading;

typedef struct {
    const char *name;
    const char *space; /* the storage that it needs, in words for people */
    /* The paper's theta, a formula in SIZEC: storage per cell over the cell's nominal size. Lisp
     * 2's link is one of the SIZEC words. As in the paper, whole extra words count, and small
     * fields inside a word do not. */
    const char *theta;
    Marking marking;
    Targets targets;
    Placement placement;
    Threading threading;
    const char *suffix;                /* ends the names of its measured steps: NPROBE_HW */
    CompactFunction *plain, *counting; /* on one thread, whatever the threading */
} Compactor;

enum { COMPACTOR_COUNT = 17 };
extern const Compactor compactors[COMPACTOR_COUNT];

/* Ignores case. NULL if there is none. */
const Compactor *compactor_find(const char *name);

/* A marked heap that the compactor can take: the spec's, but with only the interior pointers that
 * it supports, and in regions if it needs them. */
Heap *compactor_heap(Arena *arena, const Compactor *compactor, const HeapSpec *spec);

/* NULL if the compactor can take a marked heap, or else why not, to follow its name. */
const char *compactor_refusal(Arena *arena, const Compactor *compactor, const Heap *heap);

/* Compacts a marked heap with the counting build. For the other, call plain(&heap->store). */
Tally compactor_count(const Compactor *compactor, const Heap *heap);

/* Each compactor's Pascal has both. Compact takes a marked heap, and Collect marks it first. */
typedef enum { ENTRY_COMPACT, ENTRY_COLLECT, COMPACTOR_ENTRIES } CompactorEntry;
extern const char *const entry_names[COMPACTOR_ENTRIES];

/* NULL if Collect can mark a heap that the compactor does not refuse, or else why not. */
const char *collect_refusal(const Heap *heap, const Compactor *compactor);

/* Takes the marks off a heap, compacted since or not, then marks and compacts it, counting both. */
Tally compactor_count_collect(const Compactor *compactor, const Heap *heap);

/* The time-variable of each operation. */
extern const char *const operation_names[COUNTED_OPERATIONS];

typedef struct {
    const char *name, *meaning; /* the name, less the compactor's suffix */
} StepInfo;

extern const StepInfo measured_steps[MEASURED_STEPS];

#endif
