#include "prover/extremes/call_sizes.h"

#include "prover/extremes/exclusion.h"
#include "prover/floors.h"
#include "symbolic/collect.h"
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

/* `if largest <> i` says nothing itself, but what `largest` came from does. */
static void add_implied_sizes(const SizedCalls *calls, Sizes *sizes)
{
    Knowledge *knowledge = &calls->program->knowledge;
    const CallSite *site = calls->sites.items[0];
    Question question = {.block = site->block};
    for (size_t i = 0; i < site->arguments.count && i < COUNT_OF(question.about); i++)
        question.about[i] = value_as_expr(
            knowledge->operands,
            value_of_argument(knowledge->operands, site->arguments.items[i].parameter, site),
            site->block);
    const Disjunction all = steady_situations_at(knowledge, &question, (ExprList){0}, NULL);
    for (size_t i = 0; i < all.count; i++)
        for (const Fact *at = all.items[i]; at; at = at->before)
            add_size(calls, sizes, at->expr);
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
    if (!sizes.count && calls->sites.count && calls->sites.count <= MOST_SITES)
        add_implied_sizes(calls, &sizes);
    return sizes;
}

static long least_at(const SizedCalls *calls, size_t site, const Expr *expr)
{
    Knowledge *knowledge = &calls->program->knowledge;
    const Question question = {calls->sites.items[site]->block,
                               .about = {expr, calls->size, calls->passed.items[site]}};
    return least_in(knowledge, situations_at(knowledge, &question), expr);
}

/* An expression in the entry values, as one of the calls has it. */
static const Expr *passed_for(const SizedCalls *calls, size_t index, const Expr *expr)
{
    ProgramBounds *program = calls->program;
    const CallSite *site = calls->sites.items[index];
    const PlaceholderList used =
        placeholders_in(program->knowledge.placeholders, value_known(program->solver, expr), false);
    Substitution *arguments = substitution_new(program->solver->algebra);
    for (size_t i = 0; i < used.count; i++)
        substitution_set(
            arguments, used.items[i]->symbol,
            value_as_expr(&program->operands,
                          value_of_argument(&program->operands, used.items[i]->variable, site),
                          site->block));
    return substitution_apply(arguments, expr);
}

bool calls_take_size(SizedCalls *calls, const Expr *size)
{
    calls->size = size;
    calls->passed = (Sizes){0};
    for (size_t i = 0; i < calls->sites.count; i++) {
        VECTOR_PUSH(calls->program->solver->arena, calls->passed, passed_for(calls, i, size));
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

static bool each_call_doubles(const SizedCalls *calls, const Expr *index, const Expr *limit)
{
    Algebra *algebra = calls->program->solver->algebra;
    const Expr *twice = expr_add(algebra, index, index);
    for (size_t i = 0; i < calls->sites.count; i++)
        if (least_at(calls, i, expr_sub(algebra, passed_for(calls, i, index), twice)) < 0 ||
            least_at(calls, i, expr_sub(algebra, limit, passed_for(calls, i, limit))) < 0)
            return false;
    return true;
}

/* The limit must not grow, and the index must start above 0. In a heap that begins at 0, it is the
 * index plus 1 that doubles. */
bool calls_double_an_index(const SizedCalls *calls, const Expr **index_part)
{
    ProgramBounds *program = calls->program;
    Algebra *algebra = program->solver->algebra;
    const PlaceholderList used = placeholders_in(program->knowledge.placeholders,
                                                 value_known(program->solver, calls->size), false);
    for (size_t i = 0; i < used.count; i++) {
        ExprList line = {0};
        if (!expr_coefficients(algebra, calls->size, used.items[i]->symbol, &line) ||
            line.count != 2 || expr_sign(algebra, line.items[1]) != SIGN_NEGATIVE)
            continue;
        for (long offset = 1; offset >= 0; offset--) {
            const Expr *index =
                expr_add(algebra, used.items[i]->symbol, expr_integer(algebra, offset));
            if (each_call_doubles(calls, index, line.items[0]) &&
                assume_on_entry(&program->envelopes, &program->knowledge, less_one(algebra, index),
                                calls->routine, &program->needs)) {
                *index_part = expr_neg(algebra, expr_mul(algebra, line.items[1], index));
                return true;
            }
        }
    }
    return false;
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

bool calls_include_a_short_step(const SizedCalls *calls)
{
    for (size_t i = 0; i < calls->sites.count; i++)
        if (least_of_mix(calls, i, -1, 1, calls->passed.items[i]) != NO_LEAST)
            return true;
    return false;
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
