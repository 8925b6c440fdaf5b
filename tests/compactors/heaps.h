/* Small heaps of every awkward kind, for the tests of this folder. */
#ifndef TESTS_COMPACTORS_HEAPS_H
#define TESTS_COMPACTORS_HEAPS_H

#include "compactors/registry.h"

/* A marked heap that the compactor can take. By turns of the seed it has one cell or hundreds, no
 * garbage or nothing else, equal or mixed sizes or one huge cell, no roots or many, nil roots, and
 * interior pointers. With few cells, self-pointers, cycles and shared cells are the rule.
 * Its pages are mostly small, so that cells lie across them. */
Heap *awkward_heap(Arena *arena, const Compactor *compactor, uint64_t seed);

#endif
