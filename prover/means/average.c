#include "prover/means/average.h"

#include "prover/arithmetic.h"
#include "prover/floors.h"
#include "prover/ranges.h"

Value added_up(Solver *solver, Value terms)
{
    Value sum = terms.why ? terms : value_known(solver, expr_zero());
    for (const Case *at = terms.cases; at; at = at->next)
        sum = value_add(solver, sum, value_or_zero(solver, at->where, at->expr));
    return sum;
}

/* The condition that the region holds some pass from 0 to `last`. */
static Value has_a_pass(Solver *solver, Region where, const Expr *pass, const Expr *last)
{
    const Value count = added_up(solver, range_sum(solver, (Case){where, expr_one(), NULL}, pass,
                                                   last, &(SeriesConditions){0}));
    Value condition = {.why = count.why};
    for (const Case *at = count.cases; at; at = at->next)
        value_add_case(
            solver, &condition,
            region_and(solver, at->where, expr_sub(solver->algebra, at->expr, expr_one())),
            expr_one());
    return condition;
}

/* A sum that needs a condition is left as a sum. A quotient may have no value where there is no
 * pass, so then its closed form is not 0 there. */
static Value sum_of_case(Solver *solver, Case term, const Expr *pass, const Expr *last)
{
    SeriesConditions conditions = {0};
    Value sum = range_sum(solver, term, pass, last, &conditions);
    sum = conditions.count ? range_sum(solver, term, pass, last, NULL) : sum;
    const ExprList below = expr_symbols(solver->algebra, expr_denominator(term.expr));
    const bool is_safe = !below.count || (below.count == 1 && below.items[0] == pass);
    return is_safe ? sum : value_multiply(solver, has_a_pass(solver, term.where, pass, last), sum);
}

/* Adds the sum within the region of `last`, divided by `divisor`. */
static void add_sum(Solver *solver, Value *result, Value value, const Expr *pass, Case last,
                    const Expr *divisor)
{
    for (const Case *term = value.cases; term && !result->why; term = term->next) {
        const Region where = region_meet(solver, last.where, term->where);
        const Value sum =
            where.is_empty ? (Value){0}
                           : sum_of_case(solver, (Case){where, term->expr, NULL}, pass, last.expr);
        value_inherit(solver, result, sum, (Region){0});
        for (const Case *at = sum.cases; at; at = at->next)
            value_add_case(solver, result, at->where, expr_div(solver->algebra, at->expr, divisor));
    }
    for (const Hazard *at = value.hazards; at && !result->why; at = at->next) {
        const Hazard within = {region_meet(solver, last.where, at->where), at->danger, NULL};
        if (!within.where.is_empty)
            range_project(solver, result, &within, pass, last.expr);
    }
}

Value sum_up_to(Solver *solver, Value value, const Expr *pass, Value last)
{
    Value sum = {.why = value.why};
    value_inherit(solver, &sum, last, (Region){0});
    for (const Case *at = last.cases; at; at = at->next)
        add_sum(solver, &sum, value, pass, *at, expr_one());
    return value_collected(solver, sum);
}

/* Moves all that is free of the symbol to `rest`. */
static Value part_with(Solver *solver, Value value, const Expr *symbol, Value *rest)
{
    Value part = {0};
    for (const Case *at = value.cases; at; at = at->next) {
        const bool depends =
            expr_depends_on(at->expr, symbol) || region_depends_on(at->where, symbol);
        value_add_case(solver, depends ? &part : rest, at->where, at->expr);
    }
    for (const Hazard *at = value.hazards; at; at = at->next)
        value_add_hazard(solver, region_depends_on(at->where, symbol) ? &part : rest, at->where,
                         at->danger);
    return part;
}

Value average_over(Solver *solver, Value value, const Expr *symbol, Value low, Value high)
{
    Algebra *algebra = solver->algebra;
    Value mean = {.why = value.why};
    Value part = part_with(solver, value, symbol, &mean);
    const Expr *offset = expr_fresh_symbol(algebra, "k");
    domains_declare(&solver->domains, offset, SCALAR_LENGTH);
    const Value width = value_subtract(solver, high, low);
    value_inherit(solver, &mean, width, (Region){0});
    Value drawn = {.why = low.why};
    for (const Case *at = low.cases; at; at = at->next)
        value_add_case(solver, &drawn, at->where, expr_add(algebra, at->expr, offset));
    part = value_substitute(solver, part, symbol, drawn);
    mean.why = mean.why ? mean.why : part.why;
    for (const Case *at = width.cases; at && !mean.why; at = at->next) {
        const Split has_one = region_split_range(solver, at->where, at->expr);
        add_sum(solver, &mean, part, offset, (Case){has_one.yes, at->expr, NULL},
                expr_add(algebra, at->expr, expr_one()));
        value_add_hazard(
            solver, &mean, has_one.no,
            (Danger){HAZARD_NO_RESULT, 0, "the range of a uniform value must not be empty"});
    }
    return value_collected(solver, mean);
}

void project_out(Solver *solver, Value *result, Hazard hazard, const Expr *symbol)
{
    Algebra *algebra = solver->algebra;
    enum { WIDEST = 64 };
    ScalarType type = domains_type(&solver->domains, symbol);
    type.bits = type.bits ? type.bits : WIDEST;
    const Expr *least = type_least(algebra, type), *offset = expr_fresh_symbol(algebra, "k");
    domains_declare(&solver->domains, offset, SCALAR_LENGTH);
    hazard.where = region_substitute(solver, (Region){0}, hazard.where, symbol,
                                     expr_add(algebra, least, offset));
    if (!hazard.where.is_empty)
        range_project(solver, result, &hazard, offset,
                      expr_sub(algebra, type_greatest(algebra, type), least));
}

Value value_given(Solver *solver, Value condition, Value value)
{
    return value.why ? value : condition_and(solver, condition, value);
}
