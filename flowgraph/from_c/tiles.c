/* The size of a tile: a constant by which a loop steps, and which with some other limit ends a loop
 * inside it. The counts of such a nest have a formula for each size, but no short one for all. */
#include "flowgraph/from_c/lowering.h"

typedef struct {
    const CDeclaration *index, *size;
    const CNode *plain_bound; /* of an inner loop that ends there and nowhere else */
    bool has_loop, is_clipped;
} Tile;

static const CDeclaration *named_by(const CNode *node)
{
    node = c_without_casts(node);
    return node->kind == C_NAME ? node->declaration : NULL;
}

/* What `node` adds to the index, or NULL. */
static const CDeclaration *addend_of(const CNode *node, const CDeclaration *index)
{
    if (node->op != C_ADD)
        return NULL;
    return named_by(node->left) == index    ? named_by(node->right)
           : named_by(node->right) == index ? named_by(node->left)
                                            : NULL;
}

static void look_inside(void *context, CNode *node)
{
    Tile *tile = context;
    tile->has_loop |= c_is_loop(node);
    if (c_is_loop(node) && node->test && node->test->kind == C_BINARY && node->test->op != C_AND)
        tile->plain_bound = c_without_casts(node->test->right);
    tile->is_clipped |= node != tile->plain_bound && addend_of(node, tile->index) == tile->size;
    c_visit_parts(node, look_inside, tile);
}

void c_pin_tile_size(CLowering *lowering, const CNode *loop)
{
    const CNode *step = loop->right;
    if (!step || step->kind != C_ASSIGN || !named_by(step->left))
        return;
    Tile tile = {.index = named_by(step->left)};
    tile.size = addend_of(step->op ? step : c_without_casts(step->right), tile.index);
    if (!tile.size || !c_is_named_constant(tile.size))
        return;
    look_inside(&tile, loop->body);
    c_storage_of(lowering, tile.size)->variable->is_pinned |= tile.has_loop && tile.is_clipped;
}
