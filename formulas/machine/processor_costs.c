/* Jumps are found among the blocks. The other kinds ride on a charge of the cost model, and so
 * share its block, and vanish with it under a `cost` annotation. */
#include "formulas/machine/processor_costs.h"

#include "formulas/machine/address_dependence.h"

#include <string.h>

const char *surcharge_name(SurchargeKind kind)
{
    static const char *const names[SURCHARGE_KINDS] = {
        [SURCHARGE_TAKEN] = "TAKEN",         [SURCHARGE_MISPREDICT] = "MISPREDICT",
        [SURCHARGE_LOOPEXIT] = "LOOPEXIT",   [SURCHARGE_CHASE] = "CHASE",
        [SURCHARGE_CACHEMISS] = "CACHEMISS", [SURCHARGE_VARSHIFT] = "VARSHIFT"};
    return names[kind];
}

typedef struct {
    Arena *arena;
    Dependence *dependence;
    KeyMap touched; /* pairs of a block and a variable that it has used as an address */
    SurchargeList found;
} Finder;

static void add(Finder *finder, SurchargeKind kind, const Block *block, Span span)
{
    VECTOR_PUSH(finder->arena, finder->found, (Surcharge){kind, block, span});
}

/* ---- Jumps ---- */

static bool is_decision(const Block *block)
{
    if (block->site || block->successors.count < 2)
        return false;
    for (size_t i = 0; i < block->successors.count; i++)
        if (block->successors.items[i]->is_replaced ||
            block->successors.items[i]->role == BLOCK_STOP)
            return false;
    return true;
}

/* The test of a for loop does not wait for data, so its one miss is a kind of its own. */
static void add_decision(Finder *finder, const Block *block)
{
    const Block *first = block->successors.items[0];
    if (block->role == BLOCK_LOOP_TEST && block->statement->control->has_fixed_bounds)
        add(finder, SURCHARGE_LOOPEXIT, block->successors.items[1], block->statement->span);
    else
        add(finder, SURCHARGE_MISPREDICT, block,
            first->part ? first->part->span : first->statement->span);
}

static void add_jumps(Finder *finder, const Block *block)
{
    if (is_decision(block))
        add_decision(finder, block);
    if (block->is_replaced)
        return;
    if (block->role == BLOCK_LOOP_BODY && block->statement->kind == CONSTRUCT_REPEAT)
        block = block->statement->control->other_arm;
    else if (block->role != BLOCK_LOOP_BODY && block->role != BLOCK_ELSE &&
             block->role != BLOCK_CASE_ARM)
        return;
    if (block->is_reachable)
        add(finder, SURCHARGE_TAKEN, block, block->statement->span);
}

/* ---- Memory and shifts ---- */

/* A block's second access through one variable finds the line in the cache. */
static bool may_miss(Finder *finder, const Block *block, const Instruction *address)
{
    if (!dependence_is_fetched(finder->dependence, address))
        return false;
    if (address->opcode != OP_LOAD)
        return true;
    const uint64_t key = key_of_pair(block->id, address->variable->id);
    const bool is_first = !keymap_get(&finder->touched, key);
    keymap_put(finder->arena, &finder->touched, key, address);
    return is_first;
}

/* a[i, j] is one access, though it has two charges. */
static bool is_scattered(Finder *finder, const Charge *charge)
{
    const Instruction *access = charge->instruction;
    const Surcharge *last = finder->found.count ? &VECTOR_LAST(finder->found) : NULL;
    if (last && last->kind == SURCHARGE_CACHEMISS && last->span.source == charge->span.source &&
        last->span.start == charge->span.start && last->span.end == charge->span.end)
        return false;
    return may_miss(finder, charge->block,
                    access->opcode == OP_POINTEE ? access->left : access->right);
}

static bool is_of(const Charge *charge, Operation operation)
{
    return charge->operation && strcmp(charge->operation, operation_name(operation)) == 0;
}

static void add_rider(Finder *finder, const Charge *charge)
{
    const Instruction *done = charge->operation ? charge->instruction : NULL;
    if (!done)
        return;
    if ((is_of(charge, OPERATION_SUB1) || is_of(charge, OPERATION_DEREF)) &&
        is_scattered(finder, charge))
        add(finder, SURCHARGE_CACHEMISS, charge->block, charge->span);
    else if (is_of(charge, OPERATION_SHIFT) && instruction_right(done) && done->right->block)
        add(finder, SURCHARGE_VARSHIFT, charge->block, charge->span);
    else if (is_of(charge, OPERATION_ASSIGN) && dependence_is_chase(finder->dependence, done))
        add(finder, SURCHARGE_CHASE, charge->block, charge->span);
}

SurchargeList surcharges_of(Arena *arena, const FlowGraph *graph)
{
    Finder finder = {.arena = arena, .dependence = dependence_of(arena, graph)};
    for (size_t i = 0; i < graph->blocks.count; i++)
        if (graph->blocks.items[i]->is_reachable)
            add_jumps(&finder, graph->blocks.items[i]);
    for (size_t i = 0; i < graph->charges.count; i++)
        add_rider(&finder, &graph->charges.items[i]);
    return finder.found;
}

/* ---- Counts ---- */

/* Halving keeps the nest of a long case statement shallow. */
static const Expr *greatest(Algebra *algebra, Block *const *blocks, size_t count,
                            BlockCounter *count_of, const void *context)
{
    if (count == 1)
        return count_of(context, blocks[0]);
    const size_t half = count / 2;
    const Expr *first = greatest(algebra, blocks, half, count_of, context);
    return expr_call(algebra, FUNCTION_MAX, first,
                     greatest(algebra, blocks + half, count - half, count_of, context));
}

/* A predictor that always guesses the commonest outcome misses all the others. */
const Expr *surcharge_count(Algebra *algebra, const Surcharge *surcharge, BlockCounter *count_of,
                            const void *context)
{
    const Block *block = surcharge->block;
    const BlockList ways = block->successors;
    if (surcharge->kind != SURCHARGE_MISPREDICT)
        return count_of(context, block);
    if (ways.count == 2) {
        const Expr *first = count_of(context, ways.items[0]);
        return expr_call(algebra, FUNCTION_MIN, first, count_of(context, ways.items[1]));
    }
    const Expr *commonest = greatest(algebra, ways.items, ways.count, count_of, context);
    return expr_sub(algebra, count_of(context, block), commonest);
}
