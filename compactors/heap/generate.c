/* The heap generator: shapes first, then which cells live, then the pointers. */
#include "compactors/heap/generate.h"

#include "support/random.h"
#include "support/vector.h"

HeapSpec heap_spec_of_paper(uint64_t cells, double alpha, double beta)
{
    return (HeapSpec){.cells = cells,
                      .alpha = alpha,
                      .beta = beta,
                      .min_size = 5,
                      .max_size = 5,
                      .min_pointers = 2,
                      .max_pointers = 2,
                      .roots = 1,
                      .seed = 1};
}

bool heap_spec_fits(const HeapSpec *spec)
{
    return spec->cells < WORD_LIMIT && heap_fits(spec->roots, spec->cells * spec->max_size);
}

typedef struct {
    Word *addresses;
    size_t count;
} Cells;

typedef struct {
    const HeapSpec *spec;
    Random random;
    Heap *heap;
    Cells all, live;
} Generator;

static bool chance(Generator *g, double probability)
{
    return random_fraction(&g->random) < probability;
}

static Word between(Generator *g, Word least, Word most)
{
    return least == most ? least : least + (Word)random_below(&g->random, most - least + 1U);
}

static int compare_shapes(const void *left, const void *right)
{
    return ORDER_OF(((const CellShape *)left)->size, ((const CellShape *)right)->size);
}

static CellShape *choose_shapes(Arena *arena, Generator *g)
{
    const HeapSpec *spec = g->spec;
    CellShape *shapes = ARENA_ARRAY(arena, CellShape, spec->cells);
    for (size_t i = 0; i < spec->cells; i++)
        shapes[i].size = between(g, spec->min_size, spec->max_size);
    if (spec->by_size && spec->min_size != spec->max_size)
        sort_array(shapes, spec->cells, sizeof *shapes, compare_shapes);
    for (size_t i = 0; i < spec->cells; i++) {
        Word wanted = between(g, spec->min_pointers, spec->max_pointers);
        Word room = shapes[i].size - HEADER_WORDS;
        shapes[i].pointers = wanted < room ? wanted : room;
    }
    return shapes;
}

static void choose_live_cells(Arena *arena, Generator *g)
{
    const Store *store = &g->heap->store;
    g->all.addresses = ARENA_ARRAY(arena, Word, g->spec->cells);
    g->live.addresses = ARENA_ARRAY(arena, Word, g->spec->cells);
    bool is_live = false;
    for (Word cell = store->start; cell < store->stop; cell += store->m[cell + SIZE_FIELD]) {
        if (!g->all.count || g->spec->clustering == 0 || !chance(g, g->spec->clustering))
            is_live = chance(g, g->spec->alpha);
        g->all.addresses[g->all.count++] = cell;
        if (is_live) {
            g->live.addresses[g->live.count++] = cell;
            g->heap->flags[cell] |= CELL_IS_HELD;
        }
    }
}

static Word offset_inside(Generator *g, Word *cell)
{
    Word size = cell[SIZE_FIELD], first_data = HEADER_WORDS + cell[COUNT_FIELD];
    if (g->spec->targets == TO_ANY_WORD)
        return between(g, 1, size - 1);
    if (g->spec->targets == TO_CELLS || first_data == size)
        return 0;
    Word offset = between(g, first_data, size - 1);
    cell[offset] = INTERIOR_HEADER + offset;
    return offset;
}

/* Points a field at one of the cells, and returns that cell. */
static Word aim(Generator *g, Word field, const Cells *cells)
{
    Word *m = g->heap->store.m;
    Word target = cells->addresses[random_below(&g->random, cells->count)];
    m[field] = target;
    if (g->spec->interior > 0 && chance(g, g->spec->interior))
        m[field] += offset_inside(g, m + target);
    return target;
}

static void aim_live(Generator *g, Word field)
{
    Word target = aim(g, field, &g->live);
    if (target > field)
        g->heap->flags[target] &= (uint8_t)~CELL_IS_HELD;
}

static void choose_pointers(Generator *g)
{
    const Store *store = &g->heap->store;
    for (Word root = 1; root <= store->roots && g->live.count > 0; root++)
        if (!chance(g, g->spec->nil_roots))
            aim_live(g, root);
    size_t live_passed = 0;
    for (size_t i = 0; i < g->all.count; i++) {
        Word cell = g->all.addresses[i], end = cell + HEADER_WORDS + store->m[cell + COUNT_FIELD];
        bool is_live = live_passed < g->live.count && g->live.addresses[live_passed] == cell;
        live_passed += is_live;
        for (Word field = cell + HEADER_WORDS; field < end; field++) {
            if (!chance(g, g->spec->beta))
                continue;
            if (is_live)
                aim_live(g, field);
            else
                aim(g, field, &g->all);
        }
    }
}

Heap *heap_generate(Arena *arena, const HeapSpec *spec, Marking marking)
{
    Arena *scratch = arena_new();
    Generator g = {.spec = spec, .random = {spec->seed}};
    g.heap = heap_new(arena, marking, spec->roots, choose_shapes(scratch, &g), spec->cells);
    choose_live_cells(scratch, &g);
    choose_pointers(&g);
    arena_free(scratch);
    return g.heap;
}
