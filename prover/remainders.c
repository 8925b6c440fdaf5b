#include "prover/remainders.h"

#include "prover/floors.h"
#include "symbolic/collect.h"

const Expr *floor_remainder(const Domains *domains, const Expr *dividend, const Expr *modulus)
{
    return expr_sub(
        domains->algebra, dividend,
        expr_mul(domains->algebra, modulus, floor_quotient(domains, dividend, modulus)));
}

/* The same without a floor where the region settles the quotient. */
static const Expr *remainder_in(Solver *solver, Region region, const Expr *dividend,
                                const Expr *modulus)
{
    Algebra *algebra = solver->algebra;
    const Expr *guesses[] = {dividend, expr_add(algebra, dividend, modulus)};
    for (size_t i = 0; i < COUNT_OF(guesses); i++)
        if (region_implies(solver, region, guesses[i]) &&
            region_implies(solver, region,
                           less_one(algebra, expr_sub(algebra, modulus, guesses[i]))))
            return guesses[i];
    return floor_remainder(&solver->domains, dividend, modulus);
}

/* With `quotient` as its floor, and `rest` as what is left of the formula. */
static bool is_remainder(const Domains *domains, const Expr *quotient, const Expr *modulus,
                         const Expr *rest, Remainder *found)
{
    Algebra *algebra = domains->algebra;
    const Expr *dividends[] = {expr_mul(algebra, floored(quotient), modulus), rest,
                               expr_sub(algebra, rest, expr_constant_term(rest))};
    for (size_t i = 0; i < COUNT_OF(dividends); i++) {
        if (expr_is_number(expr_sub(algebra, rest, dividends[i])) &&
            expr_is_integer(expr_constant_term(dividends[i])) &&
            expr_equal(floor_quotient(domains, dividends[i], modulus), quotient)) {
            *found =
                (Remainder){floor_remainder(domains, dividends[i], modulus), dividends[i], modulus};
            return true;
        }
    }
    return false;
}

bool find_remainder(const Domains *domains, const Expr *formula, const Expr *symbol,
                    Remainder *found)
{
    Algebra *algebra = domains->algebra;
    for (size_t term = 0; expr_is_polynomial(formula) && term < expr_term_count(formula); term++) {
        const Expr *whole = expr_term(algebra, formula, term);
        const bool is_taken_away =
            expr_sign(algebra, expr_term_coefficient(formula, term)) == SIGN_NEGATIVE;
        const Expr *sign = expr_integer(algebra, is_taken_away ? 1 : -1);
        for (size_t i = 0; i < expr_factor_count(formula, term); i++) {
            const Expr *quotient = expr_factor(formula, term, i).base;
            if (floored(quotient) && expr_depends_on(quotient, symbol) &&
                is_remainder(
                    domains, quotient,
                    expr_neg(algebra, expr_div(algebra, expr_mul(algebra, sign, whole), quotient)),
                    expr_mul(algebra, sign, expr_sub(algebra, formula, whole)), found))
                return true;
        }
    }
    return false;
}

bool find_progression(Solver *solver, Region region, const Expr *constraint, const Expr *pass,
                      Progression *passes)
{
    Algebra *algebra = solver->algebra;
    for (size_t term = 0; term < expr_term_count(constraint); term++) {
        for (size_t i = 0; i < expr_factor_count(constraint, term); i++) {
            const Expr *quotient = expr_factor(constraint, term, i).base;
            ExprList line = {0};
            if (!floored(quotient) || !expr_coefficients(algebra, floored(quotient), pass, &line) ||
                line.count != 2)
                continue;
            const Expr *stride = expr_div(algebra, expr_one(), line.items[1]);
            const Expr *rest = expr_sub(algebra, pass, expr_mul(algebra, stride, quotient));
            const bool is_upper = !expr_depends_on(expr_add(algebra, rest, constraint), pass);
            const Expr *offset = (is_upper ? expr_add : expr_sub)(algebra, rest, constraint);
            if (expr_depends_on(offset, pass) || !is_total(stride) ||
                !expr_is_one(common_denominator(algebra, stride, NULL)) ||
                !region_implies(solver, region, expr_neg(algebra, constraint)) ||
                !region_implies(solver, region, expr_sub(algebra, stride, expr_one())))
                continue;
            /* In floor((2*pass + 1)/4), the half that is added to the pass changes nothing. */
            const Expr *shift = expr_mul(algebra, line.items[0], stride);
            const Expr *scale = common_denominator(algebra, shift, NULL);
            if (!expr_is_one(scale))
                shift = floor_quotient(&solver->domains, expr_mul(algebra, shift, scale), scale);
            const Expr *wanted = expr_add(algebra, offset, shift);
            const Expr *proviso =
                is_upper ? wanted : less_one(algebra, expr_sub(algebra, stride, wanted));
            const Region known = region_and(solver, region_without(solver, region, pass), proviso);
            *passes = (Progression){stride, remainder_in(solver, known, offset, stride), proviso};
            return true;
        }
    }
    return false;
}
