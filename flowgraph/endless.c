/* Loops and recursions that cannot end. Flow that enters one is not conserved, so each is reported
 * and given an arc by which the run is stopped from outside. Its count then stays open. */
#include "flowgraph/passes.h"

typedef struct {
    Arena *arena;
    const Block **predecessors; /* those of block b are from first[b] up to first[b + 1] */
    uint32_t *first;
    VECTOR(const Block *) pending;
} Reversed;

static size_t live_arcs(const Block *block)
{
    return block->is_reachable && !block_is_ending(block) ? block->successors.count : 0;
}

static Reversed reverse(Arena *arena, const BlockList *blocks)
{
    Reversed reversed = {.arena = arena, .first = ARENA_ARRAY(arena, uint32_t, blocks->count + 1)};
    for (size_t i = 0; i < blocks->count; i++)
        for (size_t j = 0; j < live_arcs(blocks->items[i]); j++)
            reversed.first[blocks->items[i]->successors.items[j]->id]++;
    for (size_t i = 0; i < blocks->count; i++)
        reversed.first[i + 1] += reversed.first[i];
    reversed.predecessors = ARENA_ARRAY(arena, const Block *, reversed.first[blocks->count]);
    for (size_t i = 0; i < blocks->count; i++)
        for (size_t j = 0; j < live_arcs(blocks->items[i]); j++)
            reversed.predecessors[--reversed.first[blocks->items[i]->successors.items[j]->id]] =
                blocks->items[i];
    return reversed;
}

/* Marks all that can reach `start`, and says whether that was unmarked. */
static bool flood(Reversed *reversed, const Block *start, bool *marks)
{
    if (marks[start->id])
        return false;
    marks[start->id] = true;
    VECTOR_PUSH(reversed->arena, reversed->pending, start);
    while (reversed->pending.count) {
        const uint32_t id = VECTOR_POP(reversed->pending)->id;
        for (uint32_t i = reversed->first[id]; i < reversed->first[id + 1]; i++) {
            const Block *before = reversed->predecessors[i];
            if (!marks[before->id])
                VECTOR_PUSH(reversed->arena, reversed->pending, before);
            marks[before->id] = true;
        }
    }
    return true;
}

/* The first block of each set of blocks that control can enter and never leave. Of the blocks that
 * start a flood, the last lies in such a set; going back, so does each that no later one covers. */
static BlockList find_traps(Arena *arena, const BlockList *blocks)
{
    Reversed reversed = reverse(arena, blocks);
    bool *marks = ARENA_ARRAY(arena, bool, blocks->count);
    for (size_t i = 0; i < blocks->count; i++)
        if (block_is_ending(blocks->items[i]))
            flood(&reversed, blocks->items[i], marks);
    bool *covered = arena_copy(arena, marks, blocks->count * sizeof *marks);
    BlockList starts = {0}, traps = {0};
    for (size_t i = 0; i < blocks->count; i++)
        if (blocks->items[i]->is_reachable && flood(&reversed, blocks->items[i], marks))
            VECTOR_PUSH(arena, starts, blocks->items[i]);
    for (size_t i = starts.count; i-- > 0;)
        if (flood(&reversed, starts.items[i], covered))
            VECTOR_PUSH(arena, traps, starts.items[i]);
    return traps;
}

static void add_stop(Builder *builder, Block *trap, Span span, const char *what)
{
    report_warning(builder->diagnostics, span,
                   "this %s cannot end; counts are for a run that is stopped from outside", what);
    Block *stop = block_new(builder, trap->owner, BLOCK_STOP, trap->statement, trap->part);
    block_connect(builder, trap, stop);
    block_connect(builder, stop, block_of_escape(builder, trap->owner, NULL));
    link_from(builder, stop);
}

/* A call with no way on has a callee with no way out. Following such calls comes to a circle. The
 * run is stopped on entering the callee, as every call must be matched by an entry. */
static void stop_recursion(Builder *builder, const Block *dead_end, const Block **dead_end_of,
                           bool *seen)
{
    while (!seen[dead_end->site->callee->id]) {
        const RoutineGraph *callee = dead_end->site->callee;
        seen[callee->id] = true;
        dead_end = dead_end_of[callee->id] ? dead_end_of[callee->id] : dead_end;
    }
    if (dead_end->successors.count)
        return;
    RoutineGraph *callee = dead_end->site->callee;
    Block *first = callee->entry;
    first->role = BLOCK_LINK;
    callee->entry = block_new(builder, callee, BLOCK_ENTRY, first->statement, NULL);
    callee->entry->is_reachable = true;
    block_connect(builder, callee->entry, first);
    add_stop(builder, callee->entry, dead_end->site->part->span, "recursion");
}

void stop_endless(Builder *builder)
{
    Arena *arena = arena_new();
    const BlockList traps = find_traps(arena, &builder->graph->blocks);
    for (size_t i = traps.count; i-- > 0;)
        if (traps.items[i]->successors.count)
            add_stop(builder, traps.items[i], traps.items[i]->statement->span, "loop");

    const size_t routines = builder->graph->routines.count;
    const Block **dead_end_of = ARENA_ARRAY(arena, const Block *, routines);
    bool *seen = ARENA_ARRAY(arena, bool, routines);
    for (size_t i = 0; i < traps.count; i++)
        if (!traps.items[i]->successors.count)
            dead_end_of[traps.items[i]->owner->id] = traps.items[i];
    for (size_t i = traps.count; i-- > 0;)
        if (!traps.items[i]->successors.count)
            stop_recursion(builder, traps.items[i], dead_end_of, seen);
    arena_free(arena);
}
