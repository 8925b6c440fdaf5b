/* Dominators by the semi-NCA method, and frontiers by Cooper, Harvey and Kennedy's. Both work on
 * preorder numbers, and neither recurses, since a routine may have a million blocks. */
#include "flowgraph/dominators.h"

#include <stdlib.h>

enum { FRONTIERS_ALLOWED = 1000000, FRONTIERS_PER_BLOCK = 16 };

typedef struct {
    uint32_t parent, semi, label, ancestor, dominator;
    uint32_t next_arc; /* during the search */
    uint32_t size;     /* of its subtree among the dominators */
} Vertex;

typedef struct {
    Arena *arena;
    Dominators result;
    Vertex *vertices; /* by preorder number */
    uint32_t *stack;
} Search;

static DominatorNode *node_at(const Search *search, uint32_t preorder)
{
    return &search->result.nodes[search->result.in_preorder.items[preorder - 1]->index];
}

static size_t arcs_of(const Block *block)
{
    return block_is_ending(block) ? 0 : block->successors.count;
}

static uint32_t discover(Search *search, const Block *block, uint32_t parent)
{
    Blocks *order = &search->result.in_preorder;
    order->items[order->count++] = block;
    const uint32_t number = search->result.nodes[block->index].preorder = order->count;
    search->vertices[number] = (Vertex){parent, number, number, 0, parent, 0, 1};
    return number;
}

static void search_depth_first(Search *search, const RoutineGraph *routine, const bool *is_omitted)
{
    uint32_t rank = (uint32_t)routine->blocks.count;
    for (uint32_t at = discover(search, routine->entry, 0); at;) {
        const Block *block = search->result.in_preorder.items[at - 1];
        if (search->vertices[at].next_arc == arcs_of(block)) {
            node_at(search, at)->last_descendant = search->result.in_preorder.count;
            node_at(search, at)->rank = rank--;
            at = search->vertices[at].parent;
            continue;
        }
        /* The last arc goes first, so that reverse postorder follows the text. */
        const Block *next =
            block->successors.items[arcs_of(block) - ++search->vertices[at].next_arc];
        if (is_omitted && is_omitted[next->id])
            continue;
        search->result.nodes[next->index].predecessors.count++;
        if (!search->result.nodes[next->index].preorder)
            at = discover(search, next, at);
    }
}

static void list_predecessors(const Search *search)
{
    const Blocks order = search->result.in_preorder;
    size_t arcs = 0;
    for (uint32_t at = 1; at <= order.count; at++)
        arcs += node_at(search, at)->predecessors.count;
    const Block **all = ARENA_ARRAY(search->arena, const Block *, arcs);
    for (uint32_t at = 1; at <= order.count; at++) {
        Blocks *list = &node_at(search, at)->predecessors;
        list->items = all;
        all += list->count;
        list->count = 0;
    }
    for (uint32_t i = 0; i < order.count; i++) {
        for (size_t j = 0; j < arcs_of(order.items[i]); j++) {
            DominatorNode *next = &search->result.nodes[order.items[i]->successors.items[j]->index];
            if (next->preorder)
                next->predecessors.items[next->predecessors.count++] = order.items[i];
        }
    }
}

/* The least semidominator on the way up from a vertex, through those done so far. */
static uint32_t least_semi(const Search *search, uint32_t start)
{
    Vertex *vertices = search->vertices;
    size_t depth = 0;
    for (uint32_t at = start; vertices[vertices[at].ancestor].ancestor; at = vertices[at].ancestor)
        search->stack[depth++] = at;
    while (depth--) {
        Vertex *vertex = &vertices[search->stack[depth]];
        const Vertex *above = &vertices[vertex->ancestor];
        vertex->label = above->label < vertex->label ? above->label : vertex->label;
        vertex->ancestor = above->ancestor;
    }
    return vertices[start].label;
}

static void find_dominators(const Search *search)
{
    Vertex *vertices = search->vertices;
    const Blocks order = search->result.in_preorder;
    for (uint32_t at = order.count; at > 1; at--) {
        const Blocks before = node_at(search, at)->predecessors;
        for (uint32_t i = 0; i < before.count; i++) {
            const uint32_t semi =
                least_semi(search, search->result.nodes[before.items[i]->index].preorder);
            vertices[at].semi = semi < vertices[at].semi ? semi : vertices[at].semi;
        }
        vertices[at].label = vertices[at].semi;
        vertices[at].ancestor = vertices[at].parent;
    }
    for (uint32_t at = 2; at <= order.count; at++) {
        while (vertices[at].dominator > vertices[at].semi)
            vertices[at].dominator = vertices[vertices[at].dominator].dominator;
        node_at(search, at)->dominator = order.items[vertices[at].dominator - 1];
    }
}

/* Each block's `leave` grows as the blocks under it take their ranges. */
static void number_tree(const Search *search)
{
    Vertex *vertices = search->vertices;
    const uint32_t count = search->result.in_preorder.count;
    for (uint32_t at = count; at > 1; at--)
        vertices[vertices[at].dominator].size += vertices[at].size;
    node_at(search, 1)->enter = node_at(search, 1)->leave = 1;
    for (uint32_t at = 2; at <= count; at++) {
        DominatorNode *above = node_at(search, vertices[at].dominator);
        node_at(search, at)->enter = node_at(search, at)->leave = above->leave + 1;
        above->leave += vertices[at].size;
    }
}

static bool find_frontiers(const Search *search)
{
    const Blocks order = search->result.in_preorder;
    size_t allowance = FRONTIERS_ALLOWED + FRONTIERS_PER_BLOCK * (size_t)order.count;
    for (uint32_t at = 1; at <= order.count; at++) {
        const DominatorNode *join = node_at(search, at);
        for (uint32_t i = 0; join->predecessors.count > 1 && i < join->predecessors.count; i++) {
            for (const Block *block = join->predecessors.items[i]; block != join->dominator;) {
                DominatorNode *node = &search->result.nodes[block->index];
                if (node->frontier && node->frontier->join == order.items[at - 1])
                    break;
                if (!allowance--)
                    return false;
                const Frontier added = {order.items[at - 1], node->frontier};
                node->frontier = arena_copy(search->arena, &added, sizeof added);
                block = node->dominator;
            }
        }
    }
    return true;
}

Dominators dominators_of(Arena *arena, const RoutineGraph *routine, const bool *is_omitted)
{
    const size_t count = routine->blocks.count;
    Search search = {.arena = arena,
                     .result = {.in_preorder = {ARENA_ARRAY(arena, const Block *, count), 0},
                                .nodes = ARENA_ARRAY(arena, DominatorNode, count)},
                     .vertices = memory_or_exit(calloc(count + 1, sizeof(Vertex))),
                     .stack = memory_or_exit(calloc(count, sizeof(uint32_t)))};
    search_depth_first(&search, routine, is_omitted);
    list_predecessors(&search);
    find_dominators(&search);
    number_tree(&search);
    search.result.has_frontiers = find_frontiers(&search);
    free(search.vertices);
    free(search.stack);
    return search.result;
}

bool dominates(const Dominators *dominators, const Block *above, const Block *below)
{
    const DominatorNode *top = dominator_node(dominators, above);
    const uint32_t place = dominator_node(dominators, below)->enter;
    return place && top->enter <= place && place <= top->leave;
}
