/* Knuth and Stevenson's reduced graph has an arc for each block: two ends meet where the flow graph
 * joins the blocks. Counts are exactly the flows on it that are conserved.
 *
 * Take a spanning tree. Each chord closes one cycle, and a tree arc's flow is the sum of the chords
 * whose cycles pass through it. Arcs on the same cycles have the same flow, and become one
 * variable. To compare those sets in linear time, each chord gets 128 scattered bits and a tree arc
 * the exclusive or of its chords' (Pritchard and Thurimella's cycle-space sampling). Two different
 * sets agree with probability 2^-128. Only forks and joins are then left to need a row. */
#include "kirchhoff/conservation.h"

#include "support/map.h"
#include "support/partition.h"

typedef struct {
    uint64_t low, high;
} Cycles;

typedef struct {
    Cycles cycles;      /* of the chords here and in the subtrees cut off so far */
    uint32_t tree_arcs; /* not yet cut off */
    uint32_t arcs_xor;  /* their ids, combined: with one left, its id */
    Row *row;
    uint64_t signature; /* of its row: the sum of its variables' hashes, with their signs */
} Node;

typedef struct {
    Arena *arena;
    const FlowGraph *graph;
    Node *nodes;
    size_t node_count;
    uint32_t *tails, *heads; /* by Block.id */
    Cycles *cycles;
} Reduced;

static Reduced reduce(Arena *arena, const FlowGraph *graph)
{
    const uint32_t count = (uint32_t)graph->blocks.count;
    Partition ends = partition_new(arena, 2 * (size_t)count);
    for (uint32_t id = 0; id < count; id++) {
        const BlockList *successors = &graph->blocks.items[id]->successors;
        for (size_t j = 0; j < successors->count; j++)
            partition_join(&ends, count + id, successors->items[j]->id);
    }
    uint32_t *node_of = ARENA_ARRAY(arena, uint32_t, 2 * (size_t)count), nodes = 0;
    for (uint32_t end = 0; end < 2 * count; end++)
        if (partition_find(&ends, end) == end)
            node_of[end] = nodes++;
    for (uint32_t end = 0; end < 2 * count; end++)
        node_of[end] = node_of[partition_find(&ends, end)];
    return (Reduced){.arena = arena,
                     .graph = graph,
                     .nodes = ARENA_ARRAY(arena, Node, nodes),
                     .node_count = nodes,
                     .tails = node_of,
                     .heads = node_of + count,
                     .cycles = ARENA_ARRAY(arena, Cycles, count)};
}

static void toggle(Cycles *cycles, Cycles other)
{
    cycles->low ^= other.low;
    cycles->high ^= other.high;
}

static void span_with_tree(Reduced *reduced, const bool *is_omitted)
{
    Partition forest = partition_new(reduced->arena, reduced->node_count);
    for (uint32_t id = 0; id < reduced->graph->blocks.count; id++) {
        if (is_omitted && is_omitted[id])
            continue;
        const uint32_t ends[] = {reduced->tails[id], reduced->heads[id]};
        const bool in_tree = partition_join(&forest, ends[0], ends[1]);
        if (!in_tree)
            reduced->cycles[id] =
                (Cycles){hash_mix(key_of_pair(1, id)), hash_mix(key_of_pair(2, id))};
        for (size_t i = 0; i < COUNT_OF(ends); i++) {
            Node *node = &reduced->nodes[ends[i]];
            toggle(&node->cycles, reduced->cycles[id]);
            node->tree_arcs += in_tree;
            node->arcs_xor ^= in_tree ? id : 0;
        }
    }
}

/* Cuts off leaves: the cycles through a leaf's arc are those that end once in its subtree. */
static void trace_cycles(Reduced *reduced)
{
    for (uint32_t start = 0; start < reduced->node_count; start++) {
        for (uint32_t at = start; reduced->nodes[at].tree_arcs == 1;) {
            Node *leaf = &reduced->nodes[at];
            const uint32_t id = leaf->arcs_xor;
            at ^= reduced->tails[id] ^ reduced->heads[id];
            reduced->cycles[id] = leaf->cycles;
            toggle(&reduced->nodes[at].cycles, leaf->cycles);
            leaf->tree_arcs = 0;
            reduced->nodes[at].tree_arcs--;
            reduced->nodes[at].arcs_xor ^= id;
        }
    }
}

static void number_variables(Arena *arena, const Reduced *reduced, Conservation *law)
{
    const BlockList *blocks = &reduced->graph->blocks;
    KeyMap first_with = {0};
    keymap_reserve(reduced->arena, &first_with, blocks->count / 2);
    law->variable_of = ARENA_ARRAY(arena, FlowId, blocks->count);
    for (uint32_t id = 0; id < blocks->count; id++) {
        const Cycles cycles = reduced->cycles[id];
        const Block *first = keymap_get(&first_with, cycles.low);
        if (!blocks->items[id]->is_reachable) {
            law->variable_of[id] = NO_FLOW;
        } else if (first && reduced->cycles[first->id].high == cycles.high) {
            law->variable_of[id] = law->variable_of[first->id];
        } else {
            law->variable_of[id] = law->runs++;
            keymap_put(reduced->arena, &first_with, cycles.low, blocks->items[id]);
        }
    }
}

static void rank_variables(Arena *arena, const FlowGraph *graph, BlockWorth *worth,
                           Conservation *law)
{
    law->typical = ARENA_ARRAY(arena, const Block *, law->runs);
    for (size_t id = 0; id < graph->blocks.count; id++) {
        const Block *block = graph->blocks.items[id];
        const FlowId variable = law->variable_of[id];
        if (variable == NO_FLOW ||
            (law->typical[variable] && worth(block) <= law->system->worth[variable]))
            continue;
        law->typical[variable] = block;
        law->system->worth[variable] = worth(block);
    }
}

static void add_block(const Conservation *law, Row *row, const Block *block, long sign)
{
    system_add_term(law->system, row, law->variable_of[block->id],
                    expr_integer(law->system->algebra, sign));
}

static Row *new_row(const Conservation *law)
{
    return system_add_row(law->system, TIER_STRUCTURE, NO_FLOW, NULL);
}

/* A node whose terms cancel needs no row. Nor does a join that has its fork's row, negated. Two
 * hashes that agreed by chance would leave one more flow open, and make no count wrong. */
static void give_rows_to_nodes(const Reduced *reduced, const Conservation *law)
{
    for (size_t id = 0; id < reduced->graph->blocks.count; id++) {
        const FlowId variable = law->variable_of[id];
        const uint64_t hash = variable == NO_FLOW ? 0 : hash_mix(key_of_pair(3, variable));
        reduced->nodes[reduced->heads[id]].signature += hash;
        reduced->nodes[reduced->tails[id]].signature -= hash;
    }
    KeyMap seen = {0};
    for (size_t i = 0; i < reduced->node_count; i++) {
        Node *node = &reduced->nodes[i];
        if (!node->signature || keymap_get(&seen, -node->signature))
            continue;
        keymap_put(reduced->arena, &seen, node->signature, node);
        node->row = new_row(law);
    }
}

static void conserve_at_nodes(const Reduced *reduced, const Conservation *law)
{
    for (size_t id = 0; id < reduced->graph->blocks.count; id++) {
        const uint32_t ends[] = {reduced->tails[id], reduced->heads[id]};
        for (size_t i = 0; i < COUNT_OF(ends); i++)
            if (reduced->nodes[ends[i]].row)
                add_block(law, reduced->nodes[ends[i]].row, reduced->graph->blocks.items[id],
                          i ? 1 : -1);
    }
}

/* The entry may also be left in the outermost call, which no abort in the graph stands for. */
static void conserve_across_calls(const RoutineGraph *routine, bool is_entry,
                                  const Conservation *law)
{
    Row *entries = new_row(law);
    add_block(law, entries, routine->entry, -1);
    for (size_t i = 0; i < routine->callers.count; i++)
        add_block(law, entries, routine->callers.items[i]->block, 1);
    if (is_entry)
        system_add_term(law->system, entries, law->runs, expr_one());
    for (size_t i = 0; !is_entry && i < routine->escapes.count; i++) {
        const Escape *escape = routine->escapes.items[i];
        Row *row = new_row(law);
        add_block(law, row, escape->block, -1);
        for (size_t j = 0; j < escape->aborts.count; j++)
            add_block(law, row, escape->aborts.items[j], 1);
    }
}

Conservation conservation_of(Arena *arena, Algebra *algebra, const FlowGraph *graph,
                             BlockWorth *worth)
{
    Conservation law = {0};
    Reduced reduced = reduce(arena_new(), graph);
    span_with_tree(&reduced, NULL);
    trace_cycles(&reduced);
    number_variables(arena, &reduced, &law);
    law.system = system_new(arena, algebra, (size_t)law.runs + 1);
    rank_variables(arena, graph, worth, &law);
    give_rows_to_nodes(&reduced, &law);
    conserve_at_nodes(&reduced, &law);
    for (size_t i = 0; i < graph->routines.count; i++)
        conserve_across_calls(graph->routines.items[i], graph->routines.items[i] == graph->entry,
                              &law);
    arena_free(reduced.arena);
    return law;
}

const FlowId *turns_without(Arena *arena, const FlowGraph *graph, const bool *is_omitted)
{
    Conservation law = {0};
    Reduced reduced = reduce(arena_new(), graph);
    span_with_tree(&reduced, is_omitted);
    trace_cycles(&reduced);
    number_variables(arena, &reduced, &law);
    arena_free(reduced.arena);
    return law.variable_of;
}
