#include "prover/annotations.h"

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
    if (!value_formula(count) || count.hazards || kind == ANNOTATION_IN_TOTAL)
        return;
    const Link link = {claim_base(reading, claim, count), value_formula(count),
                       kind == ANNOTATION_PROBABILITY};
    summer_add_link(reading->summer, claim->block, link);
    if (link.is_probability)
        link_other_arm(reading->summer, claim->block, link);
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

static const char *sum_claim(const Reading *reading, const Claim *claim, Value count,
                             Equation *equation)
{
    const AnnotationKind kind = claim->annotation->kind;
    *equation =
        (Equation){.kind = kind == ANNOTATION_PROBABILITY ? EQUATION_AVERAGE : EQUATION_COUNT,
                   .span = claim->annotation->span,
                   .block = claim->block,
                   .constant = expr_zero()};
    if (count.why)
        return may_run(reading->summer->settler->forms->paths, reading->base) ? count.why : NULL;
    budget_begin_question(&reading->interpreter->solver->budget);
    const char *why = sum_over(reading->summer, equation, claim_base(reading, claim, count), count);
    return why || kind != ANNOTATION_IN_TOTAL ? why : make_total(reading, equation);
}

static void state_claim(Reading reading, const Claim *claim, Value count, EquationList *equations)
{
    Equation equation, of_means;
    const char *why = sum_claim(&reading, claim, count, &equation);
    if (why && !count.why) {
        reading.takes_means = true;
        count = read_formula(&reading);
        if (means_suffice(&reading, count) && !sum_claim(&reading, claim, count, &of_means)) {
            note_means(&reading);
            equation = of_means;
            why = NULL;
        }
    }
    if (why)
        report_warning(reading.diagnostics, claim->annotation->span,
                       "this annotation is not used: %s", why);
    else
        VECTOR_PUSH(reading.interpreter->solver->arena, *equations, equation);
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

bool state_claims(Summer *summer, EquationList *equations, Diagnostics *diagnostics)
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
    }
    for (size_t i = 0; readable && i < count; i++)
        state_claim(reading_of(summer, diagnostics, &claims[i]), &claims[i], counts[i], equations);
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

bool state_cost(Summer *summer, const Charge *charge, Equation *total, const Expr **weight,
                Diagnostics *diagnostics)
{
    Reading reading =
        reading_at(summer, diagnostics, charge->stated, charge->statement, charge->block);
    reading.is_on_body = control_equivalent(summer->settler->forms->paths, charge->block,
                                            charge->block->owner->entry);
    const char *why = NULL;
    for (int attempt = 0; attempt < 2; attempt++, reading.takes_means = true) {
        const Value cost = read_formula(&reading);
        if (cost.why && !*cost.why)
            return false;
        if (attempt && !means_suffice(&reading, cost))
            break;
        *total = (Equation){.span = charge->span, .block = charge->block, .constant = expr_zero()};
        budget_begin_question(&reading.interpreter->solver->budget);
        if (!(why = sum_over(summer, total, charge->block, cost))) {
            *weight = value_varies(&reading.interpreter->placeholders, cost)
                          ? NULL
                          : value_in_one(summer, cost, charge->span);
            note_means(&reading);
            return true;
        }
    }
    report_error(diagnostics, charge->span, "this cost cannot be summed over the run: %s", why);
    return false;
}
