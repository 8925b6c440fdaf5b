/* Phis go on the iterated dominance frontier of a variable's writes, as in Cytron and others. The
 * versions are then sorted by their place in the dominator tree, so a read is a binary search. */
#include "flowgraph/ssa.h"

enum { WORK_ALLOWANCE = 4000000, WORK_PER_INSTRUCTION = 8 };

typedef enum { ONCE_UNDECIDED, ONCE_AT_MOST, ONCE_OR_MORE } Once;

typedef struct {
    Dominators dominators;
    LoopForest forest;
    uint32_t first_write, last_write; /* the ids of its stores and calls lie between these */
    uint32_t *has_phi;                /* by Block.index: the last variable to get one, from 1 */
    Once once;
} Shape;

struct Ssa {
    Arena *arena;
    const FlowGraph *graph;
    const bool *is_omitted;
    Effects *effects;
    Shape *shapes; /* by RoutineGraph.id */
    KeyMap versions;
    VECTOR(Version) draft;
    uint32_t version_count;
    size_t work_left;
};

Ssa *ssa_of(Arena *arena, const FlowGraph *graph, const bool *is_omitted)
{
    Ssa *ssa = ARENA_NEW(arena, Ssa);
    *ssa = (Ssa){.arena = arena,
                 .graph = graph,
                 .is_omitted = is_omitted,
                 .effects = effects_of(arena, graph),
                 .shapes = ARENA_ARRAY(arena, Shape, graph->routines.count),
                 .work_left =
                     WORK_ALLOWANCE + WORK_PER_INSTRUCTION * (size_t)graph->instruction_count};
    for (size_t i = graph->writes.count; i-- > 0;) {
        const Instruction *write = graph->writes.items[i];
        if (!write->block->owner->is_reached)
            continue;
        Shape *shape = &ssa->shapes[write->block->owner->id];
        shape->first_write = write->id;
        shape->last_write = shape->last_write ? shape->last_write : write->id + 1;
    }
    return ssa;
}

bool ssa_may_run(const Ssa *ssa, const Block *block)
{
    return !ssa->is_omitted || !ssa->is_omitted[block->id];
}

static Shape *shape_of(Ssa *ssa, const RoutineGraph *routine)
{
    Shape *shape = &ssa->shapes[routine->id];
    if (!shape->has_phi) {
        shape->dominators = dominators_of(ssa->arena, routine, ssa->is_omitted);
        shape->forest = loops_of(ssa->arena, routine, &shape->dominators);
        shape->has_phi = ARENA_ARRAY(ssa->arena, uint32_t, routine->blocks.count);
    }
    return shape;
}

const Dominators *ssa_dominators(Ssa *ssa, const RoutineGraph *routine)
{
    return &shape_of(ssa, routine)->dominators;
}

const DominatorNode *ssa_node(Ssa *ssa, const Block *block)
{
    return dominator_node(ssa_dominators(ssa, block->owner), block);
}

const Loop *ssa_loop_of(Ssa *ssa, const Block *block)
{
    return shape_of(ssa, block->owner)->forest.innermost[block->index];
}

bool ssa_loop_holds(Ssa *ssa, const Loop *loop, const Block *block)
{
    return !loop ||
           (loop->header->owner == block->owner && loop_is_within(ssa_loop_of(ssa, block), loop));
}

static bool may_repeat(Ssa *ssa, const Block *block)
{
    const LoopForest *forest = &shape_of(ssa, block->owner)->forest;
    return forest->innermost[block->index] || !forest->is_complete;
}

/* Climbs while each routine has one call. A routine in a circle has two, so this ends. */
bool ssa_is_entered_once(Ssa *ssa, const RoutineGraph *routine)
{
    const RoutineGraph *top = routine;
    while (ssa->shapes[top->id].once == ONCE_UNDECIDED && top != ssa->graph->entry &&
           top->callers.count == 1 && !top->has_hidden_callers && !top->is_used_as_value &&
           !may_repeat(ssa, top->callers.items[0]->block))
        top = top->callers.items[0]->block->owner;
    Once *once = &ssa->shapes[top->id].once;
    if (*once == ONCE_UNDECIDED)
        *once = top->callers.count ? ONCE_OR_MORE : ONCE_AT_MOST;
    for (; routine != top; routine = routine->callers.items[0]->block->owner)
        ssa->shapes[routine->id].once = *once;
    return *once == ONCE_AT_MOST;
}

bool ssa_runs_once(Ssa *ssa, const Block *block)
{
    return !may_repeat(ssa, block) && ssa_is_entered_once(ssa, block->owner);
}

const Writes *ssa_writes(Ssa *ssa, const Variable *variable)
{
    return effects_writes(ssa->effects, variable);
}

/* ---- Versions ---- */

static uint64_t place_of(const Dominators *dominators, const Block *block, uint32_t id)
{
    return key_of_pair(dominator_node(dominators, block)->enter, id);
}

/* The entry's version and a phi come before the instructions of their block. */
static uint32_t order_in_block(const Version *version)
{
    return version->write ? version->write->id + 1 : 0;
}

/* While sorting, `id` holds the block's place in the dominator tree. */
static int by_place(const void *left, const void *right)
{
    const Version *first = left, *second = right;
    return ORDER_OF(key_of_pair(first->id, order_in_block(first)),
                    key_of_pair(second->id, order_in_block(second)));
}

static void draft(Ssa *ssa, const Shape *shape, Version version)
{
    version.id = dominator_node(&shape->dominators, version.block)->enter;
    if (version.id)
        VECTOR_PUSH(ssa->arena, ssa->draft, version);
}

static bool draft_phis(Ssa *ssa, const Shape *shape, const Variable *variable)
{
    for (size_t i = 1; i < ssa->draft.count; i++) {
        const Frontier *at =
            dominator_node(&shape->dominators, ssa->draft.items[i].block)->frontier;
        for (; at; at = at->next) {
            if (!ssa->work_left)
                return false;
            ssa->work_left--;
            if (shape->has_phi[at->join->index] != variable->id + 1)
                draft(ssa, shape, (Version){VERSION_PHI, 0, variable, at->join, NULL, NULL});
            shape->has_phi[at->join->index] = variable->id + 1;
        }
    }
    return true;
}

static Versions find_versions(Ssa *ssa, const Variable *variable, const RoutineGraph *routine)
{
    const Shape *shape = shape_of(ssa, routine);
    const Writes *writes = ssa_writes(ssa, variable);
    if (writes->is_untracked || !shape->dominators.has_frontiers || !shape->forest.is_complete)
        return (Versions){0};
    ssa->draft.count = 0;
    draft(ssa, shape, (Version){VERSION_ENTRY, 0, variable, routine->entry, NULL, NULL});
    const size_t end = writes_from(writes, shape->last_write);
    for (size_t i = writes_from(writes, shape->first_write); i < end; i++) {
        const Instruction *write = writes->all.items[i];
        draft(ssa, shape, (Version){VERSION_WRITE, 0, variable, write->block, write, NULL});
    }
    if (!draft_phis(ssa, shape, variable))
        return (Versions){0};
    VECTOR_SORT(ssa->draft, by_place);
    Version *items = arena_copy(ssa->arena, ssa->draft.items, ssa->draft.count * sizeof *items);
    for (size_t i = 0; i < ssa->draft.count; i++) {
        const Version *above = i ? &items[i - 1] : NULL;
        while (above && !dominates(&shape->dominators, above->block, items[i].block))
            above = above->above;
        items[i].above = above;
        items[i].id = ssa->version_count++;
    }
    return (Versions){items, ssa->draft.count};
}

Versions ssa_versions(Ssa *ssa, const Variable *variable, const RoutineGraph *routine)
{
    const uint64_t key = key_of_pair(routine->id, variable->id);
    const Versions *known = keymap_get(&ssa->versions, key);
    if (known)
        return *known;
    const Versions found = find_versions(ssa, variable, routine);
    keymap_put(ssa->arena, &ssa->versions, key, arena_copy(ssa->arena, &found, sizeof found));
    return found;
}

const Version *ssa_version_at(Ssa *ssa, const Variable *variable, const Block *block, uint32_t id)
{
    const Dominators *dominators = ssa_dominators(ssa, block->owner);
    const Versions versions = ssa_versions(ssa, variable, block->owner);
    if (!versions.count || !block_can_run(dominators, block))
        return NULL;
    size_t low = 1, high = versions.count;
    while (low < high) {
        const Version *middle = &versions.items[low + (high - low) / 2];
        if (place_of(dominators, middle->block, order_in_block(middle)) <=
            place_of(dominators, block, id))
            low = (size_t)(middle - versions.items) + 1;
        else
            high = (size_t)(middle - versions.items);
    }
    const Version *version = &versions.items[low - 1];
    while (!dominates(dominators, version->block, block))
        version = version->above;
    return version;
}
