#include "prover/annotations.h"

#include "prover/means/expectation.h"
#include "prover/reading.h"
#include "symbolic/print.h"

/* The other arm of an if has the rest of the probability, if nothing can end the run between. */
static void link_other_arm(Summer *summer, const Block *arm, Link link)
{
    if ((arm->role != BLOCK_THEN && arm->role != BLOCK_ELSE) ||
        arm->statement->kind != CONSTRUCT_IF)
        return;
    for (const Unsequenced *at = arm->statement->unsequenced; at; at = at->next)
        if (at->write->opcode == OP_CALL)
            return;
    const Control *control = arm->statement->control;
    link.factor = expr_sub(summer->indicators.solver->algebra, expr_one(), link.factor);
    summer_add_link(summer, arm == control->body ? control->other_arm : control->body, link);
}

static void link_claim(const Reading *reading, const Claim *claim, Value count)
{
    const AnnotationKind kind = claim->annotation->kind;
    if (!value_formula(count) || count.hazards || kind == ANNOTATION_IN_TOTAL ||
        reading->follows_variables)
        return;
    const Link link = {claim_base(reading, claim, count), value_formula(count),
                       kind == ANNOTATION_PROBABILITY};
    summer_add_link(reading->summer, claim->block, link);
    if (link.is_probability)
        link_other_arm(reading->summer, claim->block, link);
}

/* "E..E per entry" holds in each entry, and not just on average: it is the loop's trip count. */
static void fix_trip_count(const Reading *reading, const Claim *claim, Value count)
{
    ClosedForms *forms = reading->summer->settler->forms;
    Placeholders *table = &reading->interpreter->placeholders;
    if (claim->annotation->kind != ANNOTATION_PER_ENTRY || !claim->annotation->upper || count.why ||
        reading->follows_variables || !may_run(forms->paths, claim->block))
        return;
    const Loop *loop = ssa_loop_of(reading->interpreter->ssa, claim->block);
    if (!loop || loop->header->statement != claim->statement || !loop->preheader ||
        !trip_count(forms, loop).why)
        return;
    const Block *finished = block_of_finished_passes(forms->paths, loop);
    const bool is_header = control_equivalent(forms->paths, claim->block, loop->header);
    Placeholder *pass = placeholder_of(table, pass_symbol(table, loop));
    if (pass &&
        (is_header || (finished && control_equivalent(forms->paths, claim->block, finished))))
        pass->definition =
            value_marked(is_header ? value_plus(forms->solver, count, -1) : count, MARK_ADVANCED);
}

/* A total over an index is one sweep of it, however often the routine is called. */
static const char *make_total(const Reading *reading, Equation *equation)
{
    const Block *entry = equation->block->owner->entry;
    if (equation->block->owner->has_hidden_callers)
        return "some calls of its routine have their cost replaced, and are not counted";
    for (size_t i = 0; i < equation->terms.count; i++) {
        if (!control_equivalent(reading->summer->settler->forms->paths,
                                equation->terms.items[i].block, entry))
            return "a total cannot be summed over an index whose range is not the same in each "
                   "call";
        equation->constant = expr_add(reading->interpreter->solver->algebra, equation->constant,
                                      equation->terms.items[i].weight);
    }
    equation->terms.count = 0;
    return NULL;
}

static Equation equation_of(const Claim *claim)
{
    const bool is_average = claim->annotation->kind == ANNOTATION_PROBABILITY;
    return (Equation){.kind = is_average ? EQUATION_AVERAGE : EQUATION_COUNT,
                      .span = claim->annotation->span,
                      .block = claim->block,
                      .constant = expr_zero()};
}

static const char *sum_claim(const Reading *reading, const Claim *claim, Value count,
                             Equation *equation)
{
    *equation = equation_of(claim);
    if (count.why)
        return may_run(reading->summer->settler->forms->paths, reading->base) ? count.why : NULL;
    budget_begin_question(&reading->interpreter->solver->budget);
    const char *why = sum_over(reading->summer, equation, claim_base(reading, claim, count), count);
    return why || claim->annotation->kind != ANNOTATION_IN_TOTAL ? why
                                                                 : make_total(reading, equation);
}

/* For a count that names a uniform value, or that lies in a loop or recursion that chance ends. */
static const char *average_claim(Chance *chance, const Reading *reading, const Claim *claim,
                                 Value count, Equation *equation)
{
    const Paths *paths = reading->summer->settler->forms->paths;
    if (!chance || count.why || claim->annotation->kind == ANNOTATION_IN_TOTAL)
        return count.why ? count.why : "a total cannot name a uniform value";
    const Block *base = claim_base(reading, claim, count), *start = reading->statement->start;
    *equation = equation_of(claim);
    equation->kind = EQUATION_AVERAGE;
    equation->is_advanced = !chance->uniforms.count;
    const Expectation outcome = expected_sum(
        chance, equation, control_equivalent(paths, base, start) ? start : base, count);
    return outcome.why || outcome.rests_on_chance || reading->follows_variables ? outcome.why : "";
}

/* A parameter of a recursion is summed exactly, unless the user gives its mean. */
static bool sum_exactly(const Reading *reading, bool has_means, Equation *equation,
                        const Block *base, Value amount)
{
    for (size_t i = 0; has_means && reading->symbols->defined && i < reading->means.count; i++)
        if (map_get(reading->symbols->defined, expr_symbol_name(reading->means.items[i].symbol)))
            return false;
    budget_begin_question(&reading->interpreter->solver->budget);
    return !sum_over_recursions(reading->summer, equation, base, amount);
}

/* Returns NULL, or why it could not. */
static const char *equate(Chance *chance, Reading reading, const Claim *claim, Value count,
                          Equation *equation)
{
    if (reading.follows_variables && may_run(reading.summer->settler->forms->paths, claim->block))
        return average_claim(chance, &reading, claim, count, equation);
    const char *why = sum_claim(&reading, claim, count, equation);
    if (!why || count.why)
        return why;
    const bool is_new = chance && chance->uniforms.count; /* so no older result is to be kept */
    if (is_new && !average_claim(chance, &reading, claim, count, equation))
        return NULL;
    reading.takes_means = true;
    const Value of_means = read_formula(&reading);
    const bool has_means =
        means_suffice(&reading, of_means) && !sum_claim(&reading, claim, of_means, equation);
    Equation exact = equation_of(claim);
    if (claim->annotation->kind != ANNOTATION_IN_TOTAL &&
        sum_exactly(&reading, has_means, &exact, claim_base(&reading, claim, count), count)) {
        exact.is_advanced = !has_means || equation->is_advanced;
        *equation = exact;
        return NULL;
    }
    if (has_means) {
        note_means(&reading);
        return NULL;
    }
    return is_new || average_claim(chance, &reading, claim, count, equation) ? why : NULL;
}

static void warn_unused(Diagnostics *diagnostics, const Claim *claim, const char *why)
{
    report_warning(diagnostics, claim->annotation->span, "this annotation is not used: %s", why);
}

static bool is_possible(const Reading *reading, const Expr *count)
{
    Algebra *algebra = reading->interpreter->solver->algebra;
    if (reading->annotation->kind != ANNOTATION_PROBABILITY || !count ||
        (expr_sign(algebra, count) != SIGN_NEGATIVE &&
         expr_sign(algebra, expr_sub(algebra, expr_one(), count)) != SIGN_NEGATIVE))
        return true;
    report_error(reading->diagnostics, reading->annotation->span,
                 "condition 0 <= probability <= 1 fails: this one is %s",
                 expr_text(algebra, count));
    return false;
}

bool state_claims(Summer *summer, Chance *chance, EquationList *equations, Diagnostics *diagnostics)
{
    const Symbols *symbols = summer->settler->forms->interpreter->symbols;
    const Claim *claims = symbols->graph->claims.items;
    const size_t count = symbols->graph->claims.count;
    Value *counts = ARENA_ARRAY(symbols->solver->arena, Value, count);
    bool readable = true;
    for (size_t i = 0; i < count; i++) {
        Reading reading = reading_of(summer, diagnostics, &claims[i]);
        counts[i] = read_formula(&reading);
        readable &= !counts[i].why || *counts[i].why;
        readable &= is_possible(&reading, value_formula(counts[i]));
        link_claim(&reading, &claims[i], counts[i]);
        fix_trip_count(&reading, &claims[i], counts[i]);
    }
    readable &= !chance || chance_read_uniforms(chance, diagnostics);
    for (size_t i = 0; readable && i < count; i++) {
        Equation equation;
        const char *why = equate(chance, reading_of(summer, diagnostics, &claims[i]), &claims[i],
                                 counts[i], &equation);
        if (why)
            warn_unused(diagnostics, &claims[i], why);
        else
            VECTOR_PUSH(symbols->solver->arena, *equations, equation);
    }
    return readable;
}

/* ---- Ranges ---- */

static bool are_in_order(Algebra *algebra, const Claim *range, const Value *ends,
                         Diagnostics *diagnostics)
{
    const Expr *least = value_formula(ends[0]), *most = value_formula(ends[1]);
    if (!least || !most || expr_sign(algebra, expr_sub(algebra, most, least)) != SIGN_NEGATIVE)
        return true;
    report_error(diagnostics, range->annotation->span, "this range is empty: %s is more than %s",
                 expr_text(algebra, least), expr_text(algebra, most));
    return false;
}

static bool state_range(Summer *summer, Chance *chance, const Claim *claim, FlowRanges *ranges,
                        Diagnostics *diagnostics)
{
    Solver *solver = summer->indicators.solver;
    Reading lower = reading_of(summer, diagnostics, claim), upper = lower;
    upper.formula = claim->annotation->upper;
    Value ends[2];
    ends[0] = read_formula(&lower);
    ends[1] = read_formula(&upper);
    if ((ends[0].why && !*ends[0].why) || (ends[1].why && !*ends[1].why) ||
        !are_in_order(solver->algebra, claim, ends, diagnostics))
        return false;
    FlowRange range = {.claim = claim};
    const char *why = equate(chance, lower, claim, ends[0], &range.least);
    why = why ? why : equate(chance, upper, claim, ends[1], &range.most);
    if (why)
        warn_unused(diagnostics, claim, why);
    else
        VECTOR_PUSH(solver->arena, *ranges, range);
    return true;
}

bool state_ranges(Summer *summer, Chance *chance, FlowRanges *ranges, Diagnostics *diagnostics)
{
    const FlowGraph *graph = summer->settler->forms->interpreter->symbols->graph;
    bool readable = true;
    for (size_t i = 0; i < graph->ranges.count; i++)
        readable &= state_range(summer, chance, &graph->ranges.items[i], ranges, diagnostics);
    return readable;
}

Value read_range_end(Summer *summer, const Claim *range, bool is_upper, const Block **base,
                     Diagnostics *diagnostics)
{
    Reading reading = reading_of(summer, diagnostics, range);
    reading.formula = is_upper ? range->annotation->upper : reading.formula;
    const Value end = read_formula(&reading);
    *base = claim_base(&reading, range, end);
    return reading.follows_variables ? (Value){.why = "it names a uniform value"} : end;
}

/* ---- Costs ---- */

/* For a cost that names a uniform value, or a size that chance changes. Returns NULL, or why not.
 */
static const char *average_cost(Chance *chance, const Charge *charge, Value cost, Equation *total)
{
    *total = (Equation){EQUATION_AVERAGE, charge->span, charge->block, .constant = expr_zero()};
    const char *why = expected_sum(chance, total, charge->block, cost).why;
    return why || expr_is_zero(total->constant) ? why
                                                : "its routine is the entry, and calls itself";
}

bool state_cost(Summer *summer, Chance *chance, const Charge *charge, Equation *total,
                const Expr **weight, Diagnostics *diagnostics)
{
    Reading reading =
        reading_at(summer, diagnostics, charge->stated, charge->statement, charge->block);
    reading.is_on_body = control_equivalent(summer->settler->forms->paths, charge->block,
                                            charge->block->owner->entry);
    const char *why = NULL;
    Value exact = {0};
    *weight = NULL;
    for (int attempt = 0; attempt < 2; attempt++, reading.takes_means = true) {
        const Value cost = read_formula(&reading);
        if (cost.why && !*cost.why)
            return false;
        if (!attempt && reading.follows_variables &&
            may_run(summer->settler->forms->paths, charge->block)) {
            if (!(why = average_cost(chance, charge, cost, total)))
                return true;
            break;
        }
        const Equation empty = {
            .span = charge->span, .block = charge->block, .constant = expr_zero()};
        *total = empty;
        const bool has_means = attempt && means_suffice(&reading, cost);
        if (attempt && sum_exactly(&reading, has_means, total, charge->block, exact))
            return true;
        if (attempt && !has_means)
            break;
        *total = empty;
        exact = cost;
        budget_begin_question(&reading.interpreter->solver->budget);
        if (!(why = sum_over(summer, total, charge->block, cost))) {
            *weight = value_varies(&reading.interpreter->placeholders, cost)
                          ? NULL
                          : value_in_one(summer, cost, charge->span);
            note_means(&reading);
            return true;
        }
        if (!attempt && chance && chance->uniforms.count &&
            !average_cost(chance, charge, cost, total))
            return true;
    }
    report_error(diagnostics, charge->span, "this cost cannot be summed over the run: %s", why);
    return false;
}
