/* Probes on graphs that no parser made, held against dense linear algebra and random walks. */
#include "tests/unit.h"

#include "kirchhoff/probes.h"
#include "support/random.h"

enum { MOST_VERTICES = 14, MOST_ARCS = 48, PRIME = 1000003 };

typedef struct {
    int vertices, count;
    int arcs[MOST_ARCS][2];
} Shape;

static FlowGraph *graph_of(Arena *arena, const Shape *shape)
{
    FlowGraph *graph = ARENA_NEW(arena, FlowGraph);
    graph->entry = ARENA_NEW(arena, RoutineGraph);
    VECTOR_PUSH(arena, graph->routines, graph->entry);
    for (int i = 0; i < shape->vertices; i++) {
        Block *block = ARENA_NEW(arena, Block);
        *block = (Block){.id = (uint32_t)i,
                         .role = BLOCK_LABEL,
                         .is_reachable = true,
                         .owner = graph->entry,
                         .statement = ARENA_NEW(arena, Construct)};
        VECTOR_PUSH(arena, graph->blocks, block);
    }
    for (int i = 0; i < shape->count; i++)
        VECTOR_PUSH(arena, graph->blocks.items[shape->arcs[i][0]]->successors,
                    graph->blocks.items[shape->arcs[i][1]]);
    graph->entry->entry = graph->blocks.items[0];
    return graph;
}

/* A ring makes it strongly connected; the other arcs go anywhere. */
static Shape random_shape(Random *random)
{
    Shape shape = {.vertices = 1 + (int)random_below(random, MOST_VERTICES)};
    shape.count = shape.vertices + (int)random_below(random, 2 * (uint64_t)shape.vertices);
    for (int i = 0; i < shape.count; i++) {
        const bool in_ring = i < shape.vertices;
        shape.arcs[i][0] = in_ring ? i : (int)random_below(random, (uint64_t)shape.vertices);
        shape.arcs[i][1] = in_ring ? (i + 1) % shape.vertices
                                   : (int)random_below(random, (uint64_t)shape.vertices);
    }
    return shape;
}

static int rank_of(long rows[][MOST_ARCS], int height, int width)
{
    int rank = 0;
    bool used[2 * MOST_VERTICES] = {false};
    for (int column = 0; column < width; column++) {
        int pivot = 0;
        while (pivot < height && (used[pivot] || !rows[pivot][column]))
            pivot++;
        if (pivot == height)
            continue;
        used[pivot] = true;
        rank++;
        for (int row = 0; row < height; row++) {
            const long factor = rows[row][column];
            for (int j = 0; row != pivot && j < width; j++)
                rows[row][j] =
                    (rows[row][j] * rows[pivot][column] - rows[pivot][j] * factor) % PRIME;
        }
    }
    return rank;
}

/* Vertex flows are the image of the circulations under "sum the arcs that leave". The dimension of
 * that image is the rank of both matrices together, less the rank of conservation alone. */
static int dimension_of_vertex_flows(const Shape *shape)
{
    long both[2 * MOST_VERTICES][MOST_ARCS] = {{0}}, conservation[MOST_VERTICES][MOST_ARCS] = {{0}};
    for (int i = 0; i < shape->count; i++) {
        const int from = shape->arcs[i][0], to = shape->arcs[i][1];
        both[from][i] = ++conservation[from][i];
        both[to][i] = --conservation[to][i];
        both[shape->vertices + from][i] = 1;
    }
    return rank_of(both, 2 * shape->vertices, shape->count) -
           rank_of(conservation, shape->vertices, shape->count);
}

static void walk(const FlowGraph *graph, Random *random, long *visits)
{
    const Block *at = graph->entry->entry;
    for (int steps = 0; steps < 200 || at != graph->entry->entry; steps++) {
        visits[at->id]++;
        at = at->successors.items[random_below(random, at->successors.count)];
    }
}

static void assert_recovers(Arena *arena, Algebra *algebra, const FlowGraph *graph,
                            const Probes *probes, Random *random)
{
    long visits[MOST_VERTICES] = {0};
    const Expr *counted[MOST_VERTICES];
    walk(graph, random, visits);
    for (size_t i = 0; i < probes->blocks.count; i++)
        counted[i] = expr_integer(algebra, visits[probes->blocks.items[i]->id]);
    const Counts counts = probes_recover(arena, probes, counted);
    for (size_t id = 0; id < graph->blocks.count; id++)
        assert_true(expr_equal(counts.blocks[id], expr_integer(algebra, visits[id])));
}

static void probes_are_as_few_as_the_rank_and_recover_every_walk(void **state)
{
    Algebra *algebra = algebra_new();
    Random random = {1973};
    for (int trial = 0; trial < 2000; trial++) {
        const Shape shape = random_shape(&random);
        const FlowGraph *graph = graph_of(*state, &shape);
        const Probes *probes = probes_place(*state, algebra, graph);
        assert_int_equal(probes->blocks.count, dimension_of_vertex_flows(&shape));
        assert_recovers(*state, algebra, graph, probes, &random);
    }
    algebra_free(algebra);
}

/* Counters on arcs would need 9 - 5 + 1 = 5. */
static void counting_vertices_beats_counting_arcs(void **state)
{
    const Shape shape = {
        5, 9, {{0, 1}, {0, 3}, {1, 0}, {1, 2}, {2, 1}, {2, 4}, {3, 3}, {3, 4}, {4, 0}}};
    Algebra *algebra = algebra_new();
    const Probes *probes = probes_place(*state, algebra, graph_of(*state, &shape));
    assert_int_equal(probes->blocks.count, 4);
    const Expr *symbols[4];
    for (size_t i = 0; i < COUNT_OF(symbols); i++)
        symbols[i] = expr_fresh_symbol(algebra, "p");
    const Expr *const *v = probes_recover(*state, probes, symbols).blocks;
    assert_true(expr_equal(expr_add(algebra, v[0], v[2]), expr_add(algebra, v[1], v[4])));
    algebra_free(algebra);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(probes_are_as_few_as_the_rank_and_recover_every_walk),
        ARENA_TEST(counting_vertices_beats_counting_arcs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
