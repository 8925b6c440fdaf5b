#include "prover/extremes/call_sizes.h"

#include "prover/extremes/exclusion.h"
#include "prover/floors.h"
#include "symbolic/substitute.h"

enum { MOST_SITES = 12, MOST_SIZES = 6, LARGEST_NUMBER = 1 << 16 };

SizedCalls calls_of_itself(ProgramBounds *program, const RoutineGraph *routine)
{
    SizedCalls calls = {program, routine, .size = NULL};
    for (size_t i = 0; i < routine->calls.count; i++) {
        const CallSite *site = routine->calls.items[i];
        if (site->callee == routine && !site->is_replaced && ssa_may_run(program->ssa, site->block))
            VECTOR_PUSH(program->solver->arena, calls.sites, site);
    }
    return calls;
}

static void add_size(const SizedCalls *calls, Sizes *sizes, const Expr *test)
{
    ProgramBounds *program = calls->program;
    const Question on_entry = {.block = calls->routine->entry};
    const Expr *size = expr_add(program->solver->algebra, test, expr_one());
    for (size_t i = 0; i < sizes->count; i++)
        if (expr_equal(sizes->items[i], size))
            return;
    if (sizes->count < MOST_SIZES && has_no_atoms(size) &&
        is_steady(&program->knowledge, &on_entry, size) &&
        expr_varies(program->knowledge.placeholders, size))
        VECTOR_PUSH(program->solver->arena, *sizes, size);
}

Sizes candidate_sizes(const SizedCalls *calls)
{
    ProgramBounds *program = calls->program;
    Sizes sizes = {0};
    const Block *at = calls->sites.count && calls->sites.count <= MOST_SITES
                          ? calls->sites.items[0]->block
                          : NULL;
    for (; at; at = ssa_node(program->ssa, at)->dominator) {
        const Blocks before = ssa_node(program->ssa, at)->predecessors;
        if (before.count != 1 || before.items[0]->successors.count < 2)
            continue;
        for (const Case *one = arm_condition(&program->operands, before.items[0], at).cases; one;
             one = one->next)
            for (const Constraint *test = one->where.last; test; test = test->before)
                add_size(calls, &sizes, test->expr);
    }
    return sizes;
}

static long least_at(const SizedCalls *calls, size_t site, const Expr *expr)
{
    Knowledge *knowledge = &calls->program->knowledge;
    const Question question = {calls->sites.items[site]->block, .about = {expr, calls->size}};
    return least_in(knowledge, situations_at(knowledge, &question), expr);
}

bool calls_take_size(SizedCalls *calls, const Expr *size)
{
    ProgramBounds *program = calls->program;
    const PlaceholderList used =
        placeholders_in(program->knowledge.placeholders, value_known(program->solver, size), false);
    calls->size = size;
    calls->passed = (Sizes){0};
    for (size_t i = 0; i < calls->sites.count; i++) {
        const CallSite *site = calls->sites.items[i];
        Substitution *arguments = substitution_new(program->solver->algebra);
        for (size_t j = 0; j < used.count; j++)
            substitution_set(
                arguments, used.items[j]->symbol,
                value_as_expr(&program->operands,
                              value_of_argument(&program->operands, used.items[j]->variable, site),
                              site->block));
        VECTOR_PUSH(program->solver->arena, calls->passed, substitution_apply(arguments, size));
        if (least_at(calls, i, size) < 1)
            return false;
    }
    return true;
}

/* Halving -1..0 by a division that rounds towards zero would never end. */
void calls_assume_no_negatives(SizedCalls *calls)
{
    ProgramBounds *program = calls->program;
    const PlaceholderList used = placeholders_in(program->knowledge.placeholders,
                                                 value_known(program->solver, calls->size), false);
    const Fact *before = program->knowledge.assumed;
    const size_t needs = program->needs.count;
    for (size_t i = 0; i < used.count; i++)
        if (assume_on_entry(&program->envelopes, &program->knowledge, used.items[i]->symbol,
                            calls->routine, &program->needs) &&
            least_at_calls(calls, 1, -1) >= 1)
            return;
    program->knowledge.assumed = before;
    program->knowledge.loops = (KeyMap){0};
    program->needs.count = needs;
}

static long least_of_mix(const SizedCalls *calls, size_t site, long own, long passed,
                         const Expr *size)
{
    Algebra *algebra = calls->program->solver->algebra;
    const long least =
        least_at(calls, site,
                 expr_add(algebra, expr_mul(algebra, expr_integer(algebra, own), calls->size),
                          expr_mul(algebra, expr_integer(algebra, passed), size)));
    return least > LARGEST_NUMBER ? LARGEST_NUMBER : least < -LARGEST_NUMBER ? NO_LEAST : least;
}

long least_at_calls(const SizedCalls *calls, long own, long passed)
{
    long least = LARGEST_NUMBER;
    for (size_t i = 0; i < calls->sites.count; i++) {
        const long one = least_of_mix(calls, i, own, passed, calls->passed.items[i]);
        least = one < least ? one : least;
    }
    return least;
}

/* What the first call's size is made of must have been computed on every way to the second. */
long least_at_pair(const SizedCalls *calls, long own, long passed)
{
    ProgramBounds *program = calls->program;
    if (calls->sites.count != 2)
        return NO_LEAST;
    const Block *blocks[] = {calls->sites.items[0]->block, calls->sites.items[1]->block};
    const size_t later =
        ssa_node(program->ssa, blocks[1])->rank > ssa_node(program->ssa, blocks[0])->rank;
    const PlaceholderList used =
        placeholders_in(program->knowledge.placeholders,
                        value_known(program->solver, calls->passed.items[!later]), false);
    for (size_t i = 0; i < used.count; i++)
        if (used.items[i]->block->owner != calls->routine ||
            !dominates(ssa_dominators(program->ssa, calls->routine), used.items[i]->block,
                       blocks[later]))
            return NO_LEAST;
    if (ssa_loop_of(program->ssa, blocks[0]) || ssa_loop_of(program->ssa, blocks[1]))
        return NO_LEAST;
    return least_of_mix(
        calls, later, own, passed,
        expr_add(program->solver->algebra, calls->passed.items[0], calls->passed.items[1]));
}
