#include "flowgraph/listing.h"

typedef struct {
    Arena *arena;
    ListingKind kind;
    Listing listing;
    size_t file; /* the one used last */
} Lister;

static void add_place(Lister *lister, ListedPlace place)
{
    Listing *files = &lister->listing;
    if (files->items[lister->file].source != place.span.source)
        for (lister->file = 0; lister->file < files->count; lister->file++)
            if (files->items[lister->file].source == place.span.source)
                break;
    if (lister->file == files->count)
        VECTOR_PUSH(lister->arena, *files, (ListedFile){.source = place.span.source});
    VECTOR_PUSH(lister->arena, files->items[lister->file].places, place);
}

static bool opens_its_block(const Construct *statement)
{
    const Block *block = statement->start;
    const Construct *owner = block->statement;
    if (block->role == BLOCK_ELSE)
        return owner->control->otherwise == statement;
    return block_is_outcome(block) && (owner->body == statement || owner == statement);
}

/* In the margin, the line of a while shows its tests, as Knuth's listings do. */
static bool is_listed(const Lister *lister, const Construct *statement)
{
    if (lister->kind == LIST_STATEMENTS)
        return statement->kind != CONSTRUCT_EMPTY &&
               (statement->kind != CONSTRUCT_SEQUENCE || !statement->parent);
    return !statement->is_bare &&
           (opens_its_block(statement) ||
            (statement->kind != CONSTRUCT_EMPTY && statement->kind != CONSTRUCT_WHILE));
}

static void list_statement(Lister *lister, const Construct *statement)
{
    const Control *control = statement->control;
    const bool in_margin = lister->kind == LIST_FOR_MARGIN;
    const bool names_block = in_margin ? opens_its_block(statement)
                                       : !statement->parent || block_is_outcome(statement->start);
    if (is_listed(lister, statement))
        add_place(lister,
                  (ListedPlace){statement->span, statement->start,
                                names_block ? block_description(statement->start) : "statement",
                                true});
    if (statement->kind == CONSTRUCT_WHILE || statement->kind == CONSTRUCT_REPEAT)
        add_place(lister, (ListedPlace){in_margin && statement->kind == CONSTRUCT_WHILE
                                            ? statement->span
                                            : control->test_span,
                                        control->test, block_description(control->test), true});
    for (const Construct *child = statement->body; child; child = child->next)
        list_statement(lister, child);
}

static void list_block(Lister *lister, const Block *block)
{
    const bool is_implicit_arm = block->role == BLOCK_ELSE && !block->statement->control->otherwise;
    const bool is_fate =
        block->role == BLOCK_ABORT || block->role == BLOCK_STOP || block->role == BLOCK_TARGET;
    if (block->role != BLOCK_OPERAND &&
        !(lister->kind == LIST_FOR_MARGIN && block->is_reachable && (is_implicit_arm || is_fate)))
        return;
    Span span = block_span(block);
    if (is_implicit_arm && span.end > span.start)
        span.start = span.end - 1;
    const char *what = block->role == BLOCK_TARGET && block->site
                           ? arena_printf(lister->arena, "call of %s", block->site->callee->name)
                           : block_description(block);
    add_place(lister, (ListedPlace){span, block, what, block->role == BLOCK_OPERAND});
}

static int compare_places(const void *left, const void *right)
{
    const ListedPlace *first = left, *second = right;
    if (first->span.start != second->span.start)
        return ORDER_OF(first->span.start, second->span.start);
    if (first->is_written != second->is_written)
        return second->is_written - first->is_written;
    /* Of implicit arms that end together, the inner one is first. */
    return first->is_written ? ORDER_OF(first->block->id, second->block->id)
                             : ORDER_OF(second->block->id, first->block->id);
}

/* After a call that always returns, the count is the same though the block is not. */
static bool continues(const Block *earlier, const Block *later)
{
    while (earlier != later && earlier->site && earlier->successors.count == 1 &&
           earlier->successors.items[0] == earlier->site->returned)
        earlier = earlier->site->returned;
    return earlier == later;
}

static void drop_repeats(ListedFile *file)
{
    size_t kept = 0;
    const Block *previous = NULL;
    for (size_t i = 0; i < file->places.count; i++) {
        const ListedPlace place = file->places.items[i];
        if (!previous || !continues(previous, place.block) ||
            span_line(file->places.items[kept - 1].span) != span_line(place.span))
            file->places.items[kept++] = place;
        previous = place.block;
    }
    file->places.count = kept;
}

Listing listing_of(Arena *arena, const FlowGraph *graph, ListingKind kind)
{
    Lister lister = {.arena = arena, .kind = kind};
    VECTOR_PUSH(arena, lister.listing, (ListedFile){.source = graph->source});
    for (size_t i = 0; i < graph->routines.count; i++)
        list_statement(&lister, graph->routines.items[i]->body);
    for (size_t i = 0; i < graph->blocks.count; i++)
        list_block(&lister, graph->blocks.items[i]);
    for (size_t i = 0; i < lister.listing.count; i++) {
        VECTOR_SORT(lister.listing.items[i].places, compare_places);
        drop_repeats(&lister.listing.items[i]);
    }
    return lister.listing;
}
