#include "prover/estimates.h"

#include "prover/floors.h"
#include "symbolic/collect.h"

enum { HIGHEST_DEGREE = 8 };

/* Number j is the sum over i of C(j, i) / C(degree, i) * powers[i] * length^i. */
ExprList bernstein(Solver *solver, const Expr *constraint, const Expr *pass, const Expr *first,
                   const Expr *last)
{
    Algebra *algebra = solver->algebra;
    ExprList powers = {0};
    const Expr *shifted =
        tidy_substitute(&solver->domains, constraint, pass, expr_add(algebra, pass, first));
    if (!last || !expr_is_polynomial(shifted) ||
        !expr_coefficients(algebra, shifted, pass, &powers) || powers.count <= 2 ||
        powers.count > HIGHEST_DEGREE)
        return (ExprList){0};
    const long degree = (long)powers.count - 1;
    const Expr *length = expr_sub(algebra, last, first);
    const ExprList result = {ARENA_ARRAY(solver->arena, const Expr *, powers.count), powers.count};
    for (long j = 0; j <= degree; j++) {
        const Expr *weight = expr_one();
        result.items[j] = powers.items[0];
        for (long i = 1; i <= j; i++) {
            weight =
                expr_mul(algebra, weight,
                         expr_mul(algebra, length, expr_ratio(algebra, j - i + 1, degree - i + 1)));
            result.items[j] =
                expr_add(algebra, result.items[j], expr_mul(algebra, weight, powers.items[i]));
        }
    }
    return result;
}

int direction_of(Solver *solver, Region where, const Expr *constraint, const Expr *pass)
{
    ExprList powers = {0};
    bool rises = expr_coefficients(solver->algebra, constraint, pass, &powers), falls = rises;
    for (size_t i = 1; i < powers.count; i++) {
        rises = rises && region_implies(solver, where, powers.items[i]);
        falls = falls && region_implies(solver, where, expr_neg(solver->algebra, powers.items[i]));
    }
    return rises - falls;
}

const Expr *without_floors_at_least(Solver *solver, Region where, const Expr *constraint,
                                    const Expr *pass)
{
    Algebra *algebra = solver->algebra;
    for (size_t term = 0; term < expr_term_count(constraint); term++) {
        for (size_t i = 0; i < expr_factor_count(constraint, term); i++) {
            const Expr *atom = expr_factor(constraint, term, i).base, *weight = expr_zero();
            if (!floored(atom) || !expr_depends_on(atom, pass) ||
                !is_total(expr_numerator(floored(atom))))
                continue;
            for (size_t other = 0; other < expr_term_count(constraint); other++) {
                const Expr *share = expr_div(algebra, expr_term(algebra, constraint, other), atom);
                weight = expr_is_polynomial(share) ? expr_add(algebra, weight, share) : weight;
            }
            const bool rises = region_implies(solver, where, weight);
            if (!has_no_atoms(weight) ||
                !(rises || region_implies(solver, where, expr_neg(algebra, weight))))
                continue;
            const Expr *change = expr_sub(algebra, floored(atom),
                                          rises ? atom : expr_add(algebra, atom, expr_one()));
            return expr_add(algebra, constraint, expr_mul(algebra, weight, change));
        }
    }
    return constraint;
}
