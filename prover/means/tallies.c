#include "prover/means/tallies.h"

#include "prover/counters.h"
#include "prover/means/expectation.h"
#include "prover/means/transfer.h"
#include "symbolic/collect.h"

enum { DEEPEST_CALL = 8 };

/* What a statement leaves in a uniform variable: `rest` plus `slope` times a counter. */
typedef struct {
    const Uniform *uniform;
    const Version *counter;
    const Expr *slope;
    Value rest;
    const Block *reader;            /* runs once for each statement, in the counter's routine */
    const Block *last;              /* at whose end the counter is read */
    VECTOR(const Block *) excluded; /* they would leave a value below the range */
    const CallSite *calls[DEEPEST_CALL]; /* from the statement down to the reader */
    size_t depth;
} Tally;

/* The one counter or result of a call in a formula that has no definition; else NULL. */
static Placeholder *only_unknown(const Chance *chance, const Tally *tally, Value value)
{
    const PlaceholderList used = placeholders_in(&chance->interpreter->placeholders, value, false);
    Placeholder *found = NULL;
    for (size_t i = 0; i < used.count; i++) {
        Placeholder *one = used.items[i];
        const bool is_left_over = one->kind == PLACEHOLDER_JOIN ||
                                  !ssa_loop_holds(chance->interpreter->ssa, one->loop, tally->last);
        const bool is_result =
            one->kind == PLACEHOLDER_CALLED && one->call->site->callee != tally->reader->owner &&
            (tally->depth || one->call->id >= tally->uniform->draw->store->statement->position);
        if (one->block->owner != tally->reader->owner ||
            !(is_result || (one->version && is_left_over)))
            continue;
        if (found)
            return NULL;
        found = one;
    }
    return found;
}

static Value definition_within(void *context, Placeholder *placeholder, bool is_in_a_case)
{
    (void)is_in_a_case;
    const bool is_plain =
        placeholder->kind == PLACEHOLDER_ALIAS || placeholder->kind == PLACEHOLDER_JOIN;
    return is_plain ? definition_of(context, placeholder) : (Value){.why = ""};
}

/* What may overflow is no concern here. */
static Value plain(const Chance *chance, Value value)
{
    ClosedForms *forms = chance->summer->settler->forms;
    return replace_placeholders(forms, (Value){.cases = value.cases, .why = value.why},
                                definition_within, forms);
}

/* Of the values that meet at a join, takes the only one that is not a number below the range, as
 * "not found" is. */
static bool pass_join(const Chance *chance, Tally *tally, const Placeholder *join, Value *value)
{
    Solver *solver = chance->interpreter->solver;
    const Blocks before = ssa_node(chance->interpreter->ssa, join->block)->predecessors;
    const Expr *low = value_formula(tally->uniform->low);
    if (join->kind != PLACEHOLDER_JOIN || value_formula(*value) != join->symbol || !low ||
        tally->excluded.count ||
        !control_equivalent(chance->summer->settler->forms->paths, join->block, tally->reader))
        return false;
    Tally narrowed = *tally;
    Value kept = {0};
    for (uint32_t i = 0; i < before.count; i++) {
        const Value one = plain(chance, variable_value(chance->interpreter, join->variable,
                                                       before.items[i], AT_BLOCK_END));
        if (value_formula(one) && before.items[i]->successors.count == 1 &&
            expr_sign(solver->algebra, expr_sub(solver->algebra, value_formula(one), low)) ==
                SIGN_NEGATIVE) {
            VECTOR_PUSH(solver->arena, narrowed.excluded, before.items[i]);
        } else {
            kept = one;
            narrowed.last = before.items[i];
        }
    }
    if (narrowed.excluded.count + 1 != before.count)
        return false;
    *tally = narrowed;
    *value = kept;
    return true;
}

static bool enter_call(const Chance *chance, Tally *tally, const Placeholder *called, Value *value)
{
    const Paths *paths = chance->summer->settler->forms->paths;
    const CallSite *site = called->call->site;
    if (tally->depth == DEEPEST_CALL || !left_by(called) || site->callee->escapes.count ||
        tally->excluded.count || !may_run(paths, site->callee->exit) ||
        !control_equivalent(paths, site->block, tally->reader))
        return false;
    tally->calls[tally->depth++] = site;
    tally->reader = tally->last = site->callee->exit;
    *value = value_substitute(chance->interpreter->solver, *value, called->symbol,
                              variable_value(chance->interpreter, left_by(called), tally->last, 0));
    return true;
}

/* The counter may have taken a step since the value was read, so the value that its loop leaves is
 * used. */
static bool read_counter(const Chance *chance, Tally *tally, Placeholder *unknown,
                         const Expr *formula)
{
    Interpreter *interpreter = chance->interpreter;
    Algebra *algebra = interpreter->solver->algebra;
    const Instruction *store = tally->uniform->draw->store;
    const uint32_t position = tally->last == store->block ? store->id : AT_BLOCK_END;
    const Version *version =
        ssa_version_at(interpreter->ssa, unknown->variable, tally->last, position);
    while (version && version->kind == VERSION_WRITE &&
           ssa_loop_holds(interpreter->ssa, ssa_loop_of(interpreter->ssa, version->block),
                          tally->last))
        version = version->above;
    const Expr *now =
        version ? value_formula(plain(chance, version_value(interpreter, version))) : NULL;
    ExprList line = {0};
    if (!now || !expr_is_number(expr_sub(algebra, now, unknown->symbol)) ||
        !expr_coefficients(algebra, formula, unknown->symbol, &line) || line.count != 2 ||
        !expr_is_number(line.items[1]))
        return false;
    tally->counter = version;
    tally->slope = line.items[1];
    tally->rest = value_known(interpreter->solver,
                              expr_sub(algebra, formula, expr_mul(algebra, tally->slope, now)));
    return definition_of(chance->summer->settler->forms, unknown).why ||
           (unknown->loop && chance_trips(chance, unknown->loop).why);
}

/* Follows the value into the calls that give it. */
static bool find_tally(const Chance *chance, Tally *tally)
{
    const Instruction *store = tally->uniform->draw->store;
    Value value = variable_value(chance->interpreter, store->variable, store->block, store->id);
    for (tally->reader = tally->last = store->block;;) {
        value = plain(chance, value);
        Placeholder *unknown = value_formula(value) ? only_unknown(chance, tally, value) : NULL;
        if (!unknown ||
            (unknown->kind == PLACEHOLDER_CALLED && !enter_call(chance, tally, unknown, &value)))
            return false;
        if (unknown->kind != PLACEHOLDER_CALLED && !pass_join(chance, tally, unknown, &value))
            return read_counter(chance, tally, unknown, value_formula(value));
    }
}

/* Whether the counter's steps run within these statements alone, and within each once. */
static bool account_for_all_calls(const Tally *tallies, size_t count)
{
    const Tally *first = &tallies[0];
    for (size_t i = 0; i < count; i++) {
        if (tallies[i].depth != first->depth || tallies[i].last != first->last ||
            (i && (!first->depth || tallies[i].calls[0]->callee != first->calls[0]->callee)))
            return false;
        for (size_t j = 0; j < i; j++)
            if (tallies[j].calls[0] == tallies[i].calls[0])
                return false;
    }
    for (size_t level = 0; level < first->depth; level++) {
        const RoutineGraph *callee = first->calls[level]->callee;
        if (callee->id == 0 /* the entry */ || callee->callers.count != (level ? 1 : count))
            return false;
    }
    return true;
}

/* Adds to the equation the sum of all that the counter gains for one statement. */
static bool add_gain(Chance *chance, const Tally *tally, const Version *base, const Expr *scale,
                     Equation *equation)
{
    Interpreter *interpreter = chance->interpreter;
    Solver *solver = interpreter->solver;
    Value start = value_add(solver, tally->rest,
                            value_multiply(solver, value_known(solver, tally->slope),
                                           version_value(interpreter, base)));
    for (size_t level = tally->depth; level-- > 0;)
        start = value_at_call(interpreter,
                              chance_expand(chance, start, tally->calls[level]->callee->exit),
                              tally->calls[level]);
    const Value gain = value_subtract(solver, value_known(solver, tally->uniform->symbol), start);
    const Value steps = value_multiply(
        solver, gain, value_known(solver, expr_div(solver->algebra, scale, tally->slope)));
    return !expected_sum(chance, equation, tally->uniform->draw->store->block, steps).why;
}

static void prove_tally(Chance *chance, const Tally *tallies, size_t count, EquationList *equations)
{
    const Version *base = NULL;
    Equation equation;
    const Expr *scale =
        account_for_all_calls(tallies, count)
            ? begin_net_change(chance->summer, tallies->counter, tallies->reader,
                               tallies->uniform->draw->annotation->span, &base, &equation)
            : NULL;
    if (!scale)
        return;
    equation.kind = EQUATION_AVERAGE;
    equation.is_true_mean = true;
    for (size_t i = 0; i < count; i++)
        if (!add_gain(chance, &tallies[i], base, scale, &equation))
            return;
    VECTOR_PUSH(chance->interpreter->solver->arena, *equations, equation);
    for (size_t i = 0; i < tallies->excluded.count; i++) {
        Equation never = proved_equation(tallies->excluded.items[i], equation.span);
        never.kind = EQUATION_AVERAGE;
        never.is_advanced = true;
        VECTOR_PUSH(chance->interpreter->solver->arena, *equations, never);
    }
}

static int by_counter(const void *left, const void *right)
{
    return ORDER_OF(((const Tally *)left)->counter->id, ((const Tally *)right)->counter->id);
}

void prove_uniform_tallies(Chance *chance, EquationList *equations)
{
    Solver *solver = chance->interpreter->solver;
    VECTOR(Tally) tallies = {0};
    for (size_t i = 0; i < chance->uniforms.count; i++) {
        Tally tally = {.uniform = &chance->uniforms.items[i]};
        budget_begin_question(&solver->budget);
        if (find_tally(chance, &tally))
            VECTOR_PUSH(solver->arena, tallies, tally);
    }
    VECTOR_SORT(tallies, by_counter);
    for (size_t first = 0, end = 0; first < tallies.count; first = end) {
        while (end < tallies.count && tallies.items[end].counter == tallies.items[first].counter)
            end++;
        budget_begin_question(&solver->budget);
        prove_tally(chance, &tallies.items[first], end - first, equations);
    }
}
