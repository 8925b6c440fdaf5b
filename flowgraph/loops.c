/* Havlak's method. Headers are taken in reverse preorder, so inner loops come first, and each is
 * then collapsed into its header. */
#include "flowgraph/loops.h"

enum { MOST_EXITS = 64, MOST_SIDE_ENTRIES = 100000 };

typedef struct {
    Arena *arena, *scratch;
    const Dominators *dominators;
    Loop **innermost;
    Loop **top; /* by a header's Block.index: a loop around its own, towards the outermost yet */
    VECTOR(Loop *) found;
    VECTOR(const Block *) pending;
    size_t side_entries_left;
} Finder;

static bool is_descendant(const Finder *finder, const Block *block, const Block *of)
{
    const DominatorNode *above = dominator_node(finder->dominators, of);
    const uint32_t place = dominator_node(finder->dominators, block)->preorder;
    return above->preorder <= place && place <= above->last_descendant;
}

static Loop *outermost(const Finder *finder, const Block *block)
{
    Loop *loop = finder->innermost[block->index], *root = loop;
    while (root && finder->top[root->header->index])
        root = finder->top[root->header->index];
    while (loop != root) {
        Loop **link = &finder->top[loop->header->index];
        loop = *link;
        *link = root;
    }
    return root;
}

static void follow(Finder *finder, Loop *loop, const Block *const *blocks, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (is_descendant(finder, blocks[i], loop->header))
            VECTOR_PUSH(finder->scratch, finder->pending, blocks[i]);
        else if (finder->side_entries_left && finder->side_entries_left--)
            VECTOR_PUSH(finder->arena, loop->side_entries, blocks[i]);
    }
}

static void absorb(Finder *finder, Loop *loop, const Block *block)
{
    Loop *inner = outermost(finder, block);
    if (inner == loop)
        return;
    if (inner) {
        inner->parent = finder->top[inner->header->index] = loop;
        follow(finder, loop, inner->side_entries.items, inner->side_entries.count);
        block = inner->header;
    } else {
        finder->innermost[block->index] = loop;
    }
    const Blocks before = dominator_node(finder->dominators, block)->predecessors;
    follow(finder, loop, before.items, before.count);
}

static void find_loop_at(Finder *finder, const Block *header)
{
    const Blocks before = dominator_node(finder->dominators, header)->predecessors;
    Loop found = {.header = header};
    for (uint32_t i = 0; i < before.count; i++) {
        if (is_descendant(finder, before.items[i], header))
            VECTOR_PUSH(finder->arena, found.latches, before.items[i]);
        else
            found.preheader = before.items[i];
    }
    if (!found.latches.count)
        return;
    Loop *loop = arena_copy(finder->arena, &found, sizeof found);
    VECTOR_PUSH(finder->scratch, finder->found, loop);
    finder->innermost[header->index] = loop;
    for (size_t i = 0; i < loop->latches.count; i++)
        VECTOR_PUSH(finder->scratch, finder->pending, loop->latches.items[i]);
    while (finder->pending.count)
        absorb(finder, loop, VECTOR_POP(finder->pending));
    if (loop->side_entries.count || !finder->side_entries_left ||
        before.count != loop->latches.count + 1)
        loop->preheader = NULL;
}

/* `last` first holds the size of a subtree, and then grows as the loops in it take their ranges. */
static void number_forest(const Finder *finder)
{
    for (size_t i = 0; i < finder->found.count; i++) {
        Loop *loop = finder->found.items[i];
        loop->last++;
        if (loop->parent)
            loop->parent->last += loop->last;
    }
    uint32_t used = 0;
    for (size_t i = finder->found.count; i-- > 0;) {
        Loop *loop = finder->found.items[i];
        uint32_t *end = loop->parent ? &loop->parent->last : &used;
        loop->first = *end + 1;
        *end += loop->last;
        loop->last = loop->first;
        loop->depth = loop->parent ? loop->parent->depth + 1 : 1;
    }
}

static void list_exit(const Finder *finder, Arc arc)
{
    const Loop *target = finder->innermost[arc.to->index];
    for (Loop *loop = finder->innermost[arc.from->index]; loop && !loop_is_within(target, loop);
         loop = loop->parent) {
        loop->has_unlisted_exits = loop->exits.count == MOST_EXITS;
        if (!loop->has_unlisted_exits)
            VECTOR_PUSH(finder->arena, loop->exits, arc);
    }
}

LoopForest loops_of(Arena *arena, const RoutineGraph *routine, const Dominators *dominators)
{
    Arena *scratch = arena_new();
    Finder finder = {.arena = arena,
                     .scratch = scratch,
                     .dominators = dominators,
                     .side_entries_left = MOST_SIDE_ENTRIES,
                     .innermost = ARENA_ARRAY(arena, Loop *, routine->blocks.count),
                     .top = ARENA_ARRAY(scratch, Loop *, routine->blocks.count)};
    const Blocks order = dominators->in_preorder;
    for (uint32_t i = order.count; i-- > 0;)
        find_loop_at(&finder, order.items[i]);
    number_forest(&finder);
    for (uint32_t i = 0; finder.side_entries_left && i < order.count; i++) {
        const Block *block = order.items[i];
        for (size_t j = 0; finder.innermost[block->index] && j < block->successors.count; j++)
            if (block_can_run(dominators, block->successors.items[j]))
                list_exit(&finder, (Arc){block, block->successors.items[j]});
    }
    arena_free(scratch);
    return (LoopForest){finder.innermost, finder.side_entries_left > 0};
}

bool loop_is_within(const Loop *inner, const Loop *outer)
{
    return !outer || (inner && outer->first <= inner->first && inner->first <= outer->last);
}
