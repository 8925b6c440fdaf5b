/* Seeded random heaps. Each cell is live with probability alpha, and each of its pointers is not
 * nil with probability beta. A live cell's pointers, and the roots, go to live cells chosen
 * uniformly; those of garbage go anywhere. One spec gives one graph, whatever the marking.
 *
 * The paper's heaps cannot all be reached from their one root: below beta = 1/2 they have fewer
 * pointers than live cells. So a live cell that nothing at a lower address points to is held, which
 * keeps it alive without a pointer to update. */
#ifndef COMPACTORS_HEAP_GENERATE_H
#define COMPACTORS_HEAP_GENERATE_H

#include "compactors/heap/heap.h"

typedef struct {
    uint64_t cells; /* at least 1 */
    double alpha, beta;
    /* The chance that a cell shares the fate of the one before it, and is not drawn afresh. */
    double clustering;
    Word min_size, max_size;         /* uniform; at least HEADER_WORDS */
    Word min_pointers, max_pointers; /* uniform, then cut to what the cell holds */
    Word roots;
    double nil_roots; /* their share; all are nil if no cell is live */
    double interior;  /* the share of pointers aimed inside their cell, where `targets` allows */
    Targets targets;  /* an interior header takes a data word, so a cell without data has none */
    bool by_size;     /* cells of one size lie together, as Two-Finger needs */
    uint64_t seed;
} HeapSpec;

/* The heap of the paper's section 4: five words and two pointers a cell, and one root. */
HeapSpec heap_spec_of_paper(uint64_t cells, double alpha, double beta);

/* Whether every heap of the spec can be addressed. */
bool heap_spec_fits(const HeapSpec *spec);

/* An unmarked heap. The spec must fit. */
Heap *heap_generate(Arena *arena, const HeapSpec *spec, Marking marking);

#endif
