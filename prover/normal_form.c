#include "prover/normal_form.h"

#include "prover/floors.h"

enum { LARGEST_EXPONENT = 200 };

typedef struct {
    Solver *solver;
    Algebra *algebra;
    Region region;
    const Expr *freed;
} Normaliser;

/* Divides by the common factor of the terms that are not constant, and rounds the constant down. */
static const Expr *tightened(Algebra *algebra, const Expr *polynomial)
{
    const Expr *constant = expr_constant_term(polynomial);
    const Expr *first = expr_term_coefficient(polynomial, 0);
    long unit = 0;
    if (expr_get_long(first, &unit) && (unit == 1 || unit == -1) &&
        expr_is_one(common_denominator(algebra, polynomial, NULL)))
        return polynomial;
    const Expr *rest = expr_primitive(algebra, expr_sub(algebra, polynomial, constant));
    const Expr *scale = expr_div(algebra, expr_term_coefficient(rest, 0), first);
    return expr_add(algebra, rest,
                    expr_call(algebra, FUNCTION_FLOOR, expr_mul(algebra, constant, scale), NULL));
}

/* The algebra writes 2^(k + 3) as 8*2^k, so a power in an integer may be a fraction. Exponents
 * nest, so the question is put in the way that remembers its answer. */
static bool has_whole_powers(const Normaliser *self, const Expr *polynomial)
{
    for (size_t term = 0; term < expr_term_count(polynomial); term++) {
        for (size_t i = 0; i < expr_factor_count(polynomial, term); i++) {
            ExprCall call;
            if (expr_get_call(expr_factor(polynomial, term, i).base, &call) &&
                call.function == FUNCTION_POWER &&
                domains_interval(&self->solver->domains, call.second).low < 0 &&
                (!budget_spend(&self->solver->budget, 1) ||
                 !region_split(self->solver, self->region, call.second).no.is_empty))
                return false;
        }
    }
    return true;
}

/* A polynomial of the same sign; NULL if the sign of the denominator is not known. */
static const Expr *without_denominator(const Normaliser *self, const Expr *quotient)
{
    const Expr *bottom = expr_denominator(quotient), *top = expr_numerator(quotient);
    if (!has_whole_powers(self, top))
        return NULL;
    if (expr_is_polynomial(quotient))
        return quotient;
    if (region_implies(self->solver, self->region, bottom))
        return top;
    return region_implies(self->solver, self->region, expr_neg(self->algebra, bottom))
               ? expr_neg(self->algebra, top)
               : NULL;
}

/* For "quotient >= 0", or if it is strict "quotient > 0". */
static const Expr *as_constraint(const Normaliser *self, const Expr *quotient, bool is_strict)
{
    Algebra *algebra = self->algebra;
    const Expr *top = without_denominator(self, quotient);
    if (!top || !is_strict)
        return top;
    return expr_sub(algebra, expr_mul(algebra, top, common_denominator(algebra, top, NULL)),
                    expr_one());
}

/* The x and k of a bare root x^(1/k). */
static bool get_root(Algebra *algebra, const Expr *base, const Expr **argument, const Expr **degree)
{
    ExprCall call;
    if (!expr_get_call(base, &call))
        return false;
    *argument = call.first;
    *degree = call.function == FUNCTION_SQRT ? expr_integer(algebra, 2)
              : call.function == FUNCTION_POWER && expr_is_number(call.second)
                  ? expr_div(algebra, expr_one(), call.second)
                  : NULL;
    return *degree && expr_is_integer(*degree);
}

static bool is_small(const Expr *number)
{
    long value = 0;
    return expr_get_long(number, &value) && value >= -LARGEST_EXPONENT && value <= LARGEST_EXPONENT;
}

/* As in x^(1/3) and 3^(k/2). */
static bool is_root_exponent(const Expr *exponent)
{
    bool has_fraction = expr_is_number(exponent) || !expr_is_polynomial(exponent);
    for (size_t term = 0; !has_fraction && term < expr_term_count(exponent); term++)
        has_fraction = !expr_is_integer(expr_term_coefficient(exponent, term));
    return has_fraction;
}

static bool has_only_whole_atoms(const Expr *polynomial)
{
    for (size_t term = 0; term < expr_term_count(polynomial); term++) {
        for (size_t i = 0; i < expr_factor_count(polynomial, term); i++) {
            ExprCall call;
            if (expr_get_call(expr_factor(polynomial, term, i).base, &call) &&
                call.function != FUNCTION_FLOOR && call.function != FUNCTION_CEIL &&
                (call.function != FUNCTION_POWER || is_root_exponent(call.second) ||
                 !has_only_whole_atoms(expr_numerator(call.first))))
                return false;
        }
    }
    return true;
}

/* For "x >= bound", or "x > bound", where x may be a logarithm, or a line in a root. */
static const Expr *at_least(const Normaliser *self, const Expr *x, const Expr *bound,
                            bool is_strict)
{
    Algebra *algebra = self->algebra;
    Logarithm logarithm;
    const Expr *argument = NULL, *degree = NULL;
    if (as_logarithm(algebra, x, &logarithm))
        return is_small(bound) ? as_constraint(self,
                                               expr_sub(algebra, logarithm.argument,
                                                        expr_pow(algebra, logarithm.base, bound)),
                                               is_strict)
                               : NULL;
    if (has_only_whole_atoms(expr_numerator(x)) && has_only_whole_atoms(expr_denominator(x)))
        return as_constraint(self, expr_sub(algebra, x, bound), is_strict);
    const Expr *slope = expr_term_coefficient(x, 0), *constant = expr_constant_term(x);
    const Expr *root = expr_div(algebra, expr_sub(algebra, x, constant), slope);
    if (!expr_is_number(bound) || expr_sign(algebra, slope) != SIGN_POSITIVE ||
        !get_root(algebra, root, &argument, &degree))
        return NULL;
    const Expr *least = expr_div(algebra, expr_sub(algebra, bound, constant), slope);
    if (expr_sign(algebra, least) == SIGN_NEGATIVE)
        return expr_zero();
    return as_constraint(self, expr_sub(algebra, argument, expr_pow(algebra, least, degree)),
                         is_strict);
}

/* For whole b: floor(x) >= b just when x >= b, and ceil(x) >= b just when x > b - 1. An upper bound
 * is the negation of a lower one. */
static const Expr *without_rounding(const Normaliser *self, const Expr *integer, size_t term)
{
    Algebra *algebra = self->algebra;
    long sign = 0;
    ExprCall call;
    if (expr_factor_count(integer, term) != 1 || expr_factor(integer, term, 0).exponent != 1 ||
        !expr_get_long(expr_term_coefficient(integer, term), &sign) || (sign != 1 && sign != -1) ||
        !expr_get_call(expr_factor(integer, term, 0).base, &call) ||
        (call.function != FUNCTION_FLOOR && call.function != FUNCTION_CEIL))
        return NULL;
    const Expr *rest = expr_sub(algebra, integer, expr_term(algebra, integer, term));
    const bool frees = self->freed && expr_depends_on(call.first, self->freed);
    if (!expr_is_polynomial(call.first) && !expr_is_number(rest) && !frees)
        return NULL;
    const bool is_ceiling = call.function == FUNCTION_CEIL;
    const Expr *bound = sign > 0 ? expr_neg(algebra, rest) : expr_add(algebra, rest, expr_one());
    const Expr *lower = at_least(
        self, call.first, is_ceiling ? expr_sub(algebra, bound, expr_one()) : bound, is_ceiling);
    if (!lower || sign > 0)
        return lower;
    return negation(algebra, expr_mul(algebra, lower, common_denominator(algebra, lower, NULL)));
}

const Expr *normal_form(Solver *solver, Region region, const Expr *integer, const Expr *freed)
{
    const Normaliser self = {solver, solver->algebra, region, freed};
    const Expr *top = without_denominator(&self, integer);
    if (!top || expr_is_number(top) || algebra_failed(solver->algebra))
        return top ? top : integer;
    integer = tightened(solver->algebra, top);
    for (size_t term = 0; term < expr_term_count(integer); term++) {
        const Expr *simpler = without_rounding(&self, integer, term);
        if (simpler && budget_spend(&solver->budget, 1))
            return normal_form(solver, region, simpler, freed);
    }
    return integer;
}
