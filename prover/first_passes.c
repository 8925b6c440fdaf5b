#include "prover/first_passes.h"

#include "prover/constants.h"
#include "prover/floors.h"
#include "symbolic/collect.h"
#include "symbolic/substitute.h"

enum { GROWTH_OF_A_POWER = 1000 };

/* ---- Sums of powers ---- */

/* How fast a term rises: its degree, more for b^pass, and -1 unless it plainly never falls. */
static long growth_of(Solver *solver, Region where, const Expr *term, const Expr *pass)
{
    Algebra *algebra = solver->algebra;
    const Expr *weight = term;
    long growth = 0;
    for (size_t i = 0; i < expr_factor_count(term, 0); i++) {
        const ExprFactor factor = expr_factor(term, 0, i);
        ExprCall call;
        if (!expr_depends_on(factor.base, pass))
            continue;
        if (factor.base != pass &&
            !(expr_get_call(factor.base, &call) && call.function == FUNCTION_POWER &&
              call.second == pass && expr_is_integer(call.first) &&
              expr_sign(algebra, call.first) == SIGN_POSITIVE))
            return -1;
        growth += factor.exponent * (factor.base == pass ? 1 : GROWTH_OF_A_POWER);
        weight = expr_div(algebra, weight,
                          expr_pow(algebra, factor.base, expr_integer(algebra, factor.exponent)));
    }
    return !growth || region_implies(solver, where, weight) ? growth : -1;
}

static const Expr *passes_that_fail(Solver *solver, const Expr *constraint, const Expr *pass,
                                    const Expr *end)
{
    Algebra *algebra = solver->algebra;
    const Expr *index = expr_fresh_symbol(algebra, "i");
    const Expr *fails = exact_operation(
        &solver->domains, OP_LESS, expr_substitute(algebra, constraint, pass, index), expr_zero());
    return expr_finite_sum(algebra, (FiniteSum){fails, index, expr_zero(), less_one(algebra, end)});
}

/* It holds at the latest when its fastest term alone has risen far enough. */
const Bound *invert_by_counting(Solver *solver, Region where, const Expr *constraint,
                                const Expr *pass)
{
    Algebra *algebra = solver->algebra;
    const Expr *fastest = NULL;
    long most = 0;
    for (size_t i = 0; expr_is_polynomial(constraint) && i < expr_term_count(constraint); i++) {
        const Expr *term = expr_term(algebra, constraint, i);
        const long growth = growth_of(solver, where, term, pass);
        if (growth < 0)
            return NULL;
        fastest = growth > most ? term : fastest;
        most = growth > most ? growth : most;
    }
    if (!fastest)
        return NULL;
    const Expr *rest = tidy_substitute(&solver->domains, expr_sub(algebra, constraint, fastest),
                                       pass, expr_zero());
    const Bound *found = NULL;
    for (const Bound *at = invert(solver, where, expr_add(algebra, fastest, rest), pass); at;
         at = at->next) {
        Bound own = {at->where, at->kind == BOUND_ALWAYS ? at->kind : BOUND_UNSOLVED, NULL, found,
                     NULL};
        if (at->kind == BOUND_FROM)
            own = (Bound){at->where, BOUND_FROM,
                          passes_that_fail(solver, constraint, pass, at->pass), found, NULL};
        found = arena_copy(solver->arena, &own, sizeof own);
    }
    return found;
}

/* ---- Digits ---- */

typedef struct {
    const Expr *number, *base;
} Digits;

/* In normal form, "digit k of x is not 0" is x - b^(k + 1)*floor(x/b^(k + 1)) >= b^k. */
static bool is_about_a_digit(Solver *solver, const Expr *constraint, const Expr *pass,
                             const Expr *higher, Digits *digits)
{
    Algebra *algebra = solver->algebra;
    const Expr *quotient = floored(higher);
    if (!quotient || !expr_depends_on(expr_denominator(quotient), pass))
        return false;
    const Expr *base =
        expr_div(algebra, quotient,
                 expr_substitute(algebra, quotient, pass, expr_add(algebra, pass, expr_one())));
    if (!expr_is_integer(base) || expr_sign(algebra, less_one(algebra, base)) != SIGN_POSITIVE)
        return false;
    const Expr *unit = expr_pow(algebra, base, pass), *next_unit = expr_mul(algebra, base, unit);
    const Expr *x = expr_mul(algebra, quotient, next_unit);
    *digits = (Digits){x, base};
    return !expr_depends_on(x, pass) && has_no_atoms(x) &&
           expr_is_one(common_denominator(algebra, x, NULL)) &&
           expr_equal(expr_add(algebra, constraint, unit),
                      expr_sub(algebra, x, expr_mul(algebra, next_unit, higher)));
}

/* A power of the base divides x just where the quotients of x and x - 1 by it differ. */
static const Expr *powers_that_divide(Solver *solver, Digits digits)
{
    Algebra *algebra = solver->algebra;
    const Domains *domains = &solver->domains;
    const Expr *x = digits.number, *before = less_one(algebra, x);
    if (expr_equal(digits.base, expr_integer(algebra, 2)))
        return expr_sub(algebra, expr_call(algebra, FUNCTION_POPCOUNT, before, NULL),
                        less_one(algebra, expr_call(algebra, FUNCTION_POPCOUNT, x, NULL)));
    const Expr *index = expr_fresh_symbol(algebra, "i"),
               *power = expr_pow(algebra, digits.base, index);
    const Expr *divides = expr_sub(algebra, floor_quotient(domains, x, power),
                                   floor_quotient(domains, before, power));
    const Expr *last = floor_of(domains, expr_call(algebra, FUNCTION_LOG, x, digits.base));
    return expr_finite_sum(algebra, (FiniteSum){divides, index, expr_one(), last});
}

/* The ones at the end of x are the zeros at the end of x + 1. */
const Expr *trailing_zeros(Solver *solver, const Expr *constraint, const Expr *pass,
                           const Expr **number)
{
    Algebra *algebra = solver->algebra;
    Digits digits;
    for (size_t term = 0; term < expr_term_count(constraint); term++) {
        for (size_t i = 0; i < expr_factor_count(constraint, term); i++) {
            const Expr *higher = expr_factor(constraint, term, i).base;
            if (is_about_a_digit(solver, negation(algebra, constraint), pass, higher, &digits) &&
                expr_equal(digits.base, expr_integer(algebra, 2)))
                digits.number = expr_add(algebra, digits.number, expr_one());
            else if (!is_about_a_digit(solver, constraint, pass, higher, &digits))
                continue;
            *number = digits.number;
            const ExprSign sign = expr_sign(algebra, *number);
            return sign == SIGN_UNKNOWN || sign == SIGN_POSITIVE
                       ? powers_that_divide(solver, digits)
                       : NULL;
        }
    }
    return NULL;
}
