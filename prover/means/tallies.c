#include "prover/means/tallies.h"

#include "prover/counters.h"
#include "prover/means/expectation.h"
#include "prover/means/transfer.h"
#include "symbolic/collect.h"

enum { DEEPEST_CALL = 8 };

/* What a statement leaves in a uniform variable: `rest` plus `slope` times a counter. */
typedef struct {
    const Uniform *uniform;
    Placeholder *counter;
    const Expr *slope;
    Value rest;
    const Block *reader;                 /* where the counter is read */
    const CallSite *calls[DEEPEST_CALL]; /* from the statement down to there */
    size_t depth;
} Tally;

/* The one counter or result of a call in a formula that has no definition; else NULL. */
static Placeholder *only_unknown(const Chance *chance, const Tally *tally, Value value)
{
    const PlaceholderList used = placeholders_in(&chance->interpreter->placeholders, value, false);
    Placeholder *found = NULL;
    for (size_t i = 0; i < used.count; i++) {
        Placeholder *one = used.items[i];
        const bool is_outside_its_loop =
            !ssa_loop_holds(chance->interpreter->ssa, one->loop, tally->reader);
        const bool is_result =
            one->kind == PLACEHOLDER_CALLED && one->call->site->callee != tally->reader->owner &&
            (tally->depth || one->call->id >= tally->uniform->draw->store->statement->position);
        if (one->block->owner != tally->reader->owner ||
            !(is_result || (one->version && is_outside_its_loop)))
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

/* Follows the value into the calls that give it. What may overflow is no concern here. */
static bool find_tally(Chance *chance, Tally *tally)
{
    Interpreter *interpreter = chance->interpreter;
    Solver *solver = interpreter->solver;
    ClosedForms *forms = chance->summer->settler->forms;
    const Instruction *store = tally->uniform->draw->store;
    Value value = variable_value(interpreter, store->variable, store->block, store->id);
    for (tally->reader = store->block;; tally->depth++) {
        value = replace_placeholders(forms, (Value){.cases = value.cases, .why = value.why},
                                     definition_within, forms);
        Placeholder *unknown = value_formula(value) ? only_unknown(chance, tally, value) : NULL;
        ExprList line = {0};
        if (!unknown ||
            !expr_coefficients(solver->algebra, value_formula(value), unknown->symbol, &line) ||
            line.count != 2 || !expr_is_number(line.items[1]))
            return false;
        if (unknown->kind != PLACEHOLDER_CALLED) {
            tally->counter = unknown;
            tally->slope = line.items[1];
            tally->rest = value_known(solver, line.items[0]);
            return true;
        }
        const CallSite *site = unknown->call->site;
        if (tally->depth == DEEPEST_CALL || !left_by(unknown) || site->callee->escapes.count ||
            !may_run(forms->paths, site->callee->exit) ||
            !control_equivalent(forms->paths, site->block, tally->reader))
            return false;
        tally->calls[tally->depth] = site;
        tally->reader = site->callee->exit;
        value = value_substitute(solver, value, unknown->symbol,
                                 variable_value(interpreter, left_by(unknown), tally->reader, 0));
    }
}

/* Whether the counter's steps run within these statements alone, and within each once. */
static bool account_for_all_calls(const Tally *tallies, size_t count)
{
    const Tally *first = &tallies[0];
    for (size_t i = 0; i < count; i++) {
        if (tallies[i].depth != first->depth ||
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
            ? begin_net_change(chance->summer, tallies->counter->version, tallies->reader,
                               tallies->uniform->draw->annotation->span, &base, &equation)
            : NULL;
    if (!scale)
        return;
    equation.kind = EQUATION_AVERAGE;
    for (size_t i = 0; i < count; i++)
        if (!add_gain(chance, &tallies[i], base, scale, &equation))
            return;
    VECTOR_PUSH(chance->interpreter->solver->arena, *equations, equation);
}

static int by_counter(const void *left, const void *right)
{
    return ORDER_OF(expr_symbol_id(((const Tally *)left)->counter->symbol),
                    expr_symbol_id(((const Tally *)right)->counter->symbol));
}

void prove_uniform_tallies(Chance *chance, EquationList *equations)
{
    Solver *solver = chance->interpreter->solver;
    VECTOR(Tally) tallies = {0};
    for (size_t i = 0; i < chance->uniforms.count; i++) {
        Tally tally = {.uniform = &chance->uniforms.items[i]};
        budget_begin_question(&solver->budget);
        if (find_tally(chance, &tally) &&
            definition_of(chance->summer->settler->forms, tally.counter).why)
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
