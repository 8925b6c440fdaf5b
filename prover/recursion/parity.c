#include "prover/recursion/parity.h"

#include "prover/arithmetic.h"
#include "prover/floors.h"
#include "symbolic/recurrence/recurrence.h"

typedef struct {
    Solver *solver;
    Value terms;
    const Expr *unknown, *size;
    const Expr *even; /* the size, rounded down to an even number */
} Halving;

/* The size's remainder by 2 throughout a region; NULL if it has both. */
static const Expr *remainder_in(const Halving *self, Region where)
{
    Algebra *algebra = self->solver->algebra;
    const Expr *remainder = expr_sub(algebra, self->size, self->even);
    if (region_implies(self->solver, where, expr_neg(algebra, remainder)))
        return expr_zero();
    return region_implies(self->solver, where, expr_sub(algebra, remainder, expr_one()))
               ? expr_one()
               : NULL;
}

/* One product of a term, with its call, if it has one, in terms of half the size. */
static Value by_halves(const Halving *self, const Expr *product, const Expr *remainder)
{
    Solver *solver = self->solver;
    Algebra *algebra = solver->algebra;
    const Expr *size = expr_add(algebra, self->even, remainder);
    for (size_t i = 0; i < expr_factor_count(product, 0); i++) {
        const Expr *call = expr_factor(product, 0, i).base;
        if (!expr_has_application(call))
            continue;
        Value total =
            value_known(solver, tidy_substitute(&solver->domains, call, self->size, size));
        for (long shift = -1; shift <= 1; shift += 2) {
            const Expr *next = expr_add(algebra, size, expr_integer(algebra, shift));
            if (value_formula(total) ==
                tidy_substitute(&solver->domains, self->unknown, self->size, next))
                total =
                    value_substitute(solver, self->terms, self->size, value_known(solver, next));
        }
        return value_multiply(solver, total, value_known(solver, expr_div(algebra, product, call)));
    }
    return value_known(solver, product);
}

Value calls_by_halves(Solver *solver, Value terms, const Expr *unknown, const Expr *size)
{
    Algebra *algebra = solver->algebra;
    const Expr *two = expr_integer(algebra, 2);
    const Halving self = {solver, terms, unknown, size,
                          expr_mul(algebra, two, floor_quotient(&solver->domains, size, two))};
    Value result = {0};
    for (const Case *term = terms.cases; term; term = term->next) {
        const Expr *remainder =
            expr_is_polynomial(term->expr) ? remainder_in(&self, term->where) : NULL;
        const Value there = {.cases = &(Case){term->where, expr_one(), NULL}};
        if (!remainder)
            value_add_case(solver, &result, term->where, term->expr);
        for (size_t i = 0; remainder && i < expr_term_count(term->expr); i++) {
            const Value part = by_halves(&self, expr_term(algebra, term->expr, i), remainder);
            result = condition_or(solver, result, condition_and(solver, there, part));
        }
    }
    return value_finish(solver, result);
}
