/* Prints marked random heaps as the words of an initialiser, for compact.c:
 *
 *     heaps COMPACTOR COUNT CELLS...
 *
 * There are COUNT heaps of each number of cells. Each starts with that number and its own length.
 */
#include "compactors/registry.h"
#include "support/random.h"

#include <stdio.h>
#include <stdlib.h>

static void print_words(const Word *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        printf("%u,", words[i]);
    putchar('\n');
}

static void print_heap(Word cells, const Store *s, bool has_regions)
{
    const Word regions = has_regions ? s->regions : 0;
    const Word blocks = s->bits ? (s->stop >> BLOCK_SHIFT) + 1 : 0;
    const Word ends = s->end_sizes ? s->stop : 0;
    const Word fields[] = {s->roots, s->start, s->stop, s->live_words, s->to_start,
                           regions,  blocks,   ends,    s->held_cells};
    const size_t length =
        COUNT_OF(fields) + s->stop + GUARD_WORDS + blocks + ends + s->held_cells + regions + 1;
    printf("%u,%zu,", cells, length);
    print_words(fields, COUNT_OF(fields));
    print_words(s->m, s->stop + GUARD_WORDS);
    print_words(s->bits, blocks);
    print_words(s->end_sizes, ends);
    print_words(s->held, s->held_cells);
    print_words(has_regions ? s->region_start : &regions, regions + 1);
}

int main(int count, char **arguments)
{
    const Compactor *compactor = count > 3 ? compactor_find(arguments[1]) : NULL;
    Random random = {1};
    for (int i = 3; compactor && i < count; i++) {
        const Word cells = (Word)strtoul(arguments[i], NULL, 10);
        for (long left = strtol(arguments[2], NULL, 10); left > 0; left--) {
            const double alpha = 0.1 + 0.8 * random_fraction(&random);
            HeapSpec spec = heap_spec_of_paper(cells, alpha, random_fraction(&random));
            spec.min_size = 3;
            spec.max_size = 8;
            spec.min_pointers = 0;
            spec.max_pointers = 3;
            spec.roots = (Word)random_below(&random, 4);
            spec.nil_roots = spec.interior = 0.3;
            spec.seed = random_next(&random);
            Arena *arena = arena_new();
            print_heap(cells, &compactor_heap(arena, compactor, &spec)->store,
                       compactor->placement == FILLS_REGIONS);
            arena_free(arena);
        }
    }
    return !compactor;
}
