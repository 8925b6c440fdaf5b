/* The program that runs beside the concurrent Compressor. It follows pointers at random, reads, and
 * overwrites pointers, roots and data. Its script is made beforehand from the unmarked heap, with
 * no code of the compactor's, so it knows what every read must find. */
#ifndef COMPACTORS_THREADS_MUTATOR_H
#define COMPACTORS_THREADS_MUTATOR_H

#include "compactors/heap/heap.h"

typedef struct {
    Word address; /* of a root, or in the to-space */
    Word value;   /* that a read must find, or that a write stores */
    Word before;  /* what a write replaces */
    bool is_write, is_pointer;
} Access;

/* Under the scripted schedule the mutator makes this many accesses, then the sweep takes one page,
 * and so on by turns. */
enum { ACCESSES_PER_TURN = 8 };

typedef struct {
    const Access *items;
    size_t count;
} Script;

/* The heap must have been marked. The script lasts about as many turns as there are pages. */
Script mutator_script(Arena *arena, const Heap *heap, uint64_t seed);

/* The traps of the scripted schedule: the pages that are touched before their turn in the sweep. */
uint64_t script_traps(Script script, const Store *store);

/* The words that the mutator reaches: the store's roots, and a view of its to-space. */
typedef struct {
    const Store *store;
    volatile Word *to_space;
    const Access *wrong; /* the first access that found a wrong word, or NULL */
    Word found;
    bool is_lost_write;
} Mutator;

void mutator_access(Mutator *mutator, const Access *access);

/* Takes back the writes, each of which must still be there. */
void mutator_undo(Mutator *mutator, Script script);

/* NULL, or the first wrong word that it met. */
const char *mutator_fault(Arena *arena, const Mutator *mutator);

#endif
