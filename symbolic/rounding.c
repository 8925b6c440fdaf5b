/* floor and ceil. Whole parts move out, and a constant is rounded only where that is proved. */
#include "symbolic/internal.h"

enum { LARGEST_ROOT_ORDER = 1000, MOST_RADICAND_BITS = 1 << 22 };

/* The terms that are integers for all values of the symbols, with the constant rounded down. */
static const Expr *whole_terms(Algebra *algebra, const Expr *poly)
{
    poly_start(algebra);
    for (size_t i = 0; i < poly_count(poly); i++) {
        const Term term = poly_term(poly, i);
        bool is_whole = expr_is_integer(term.coefficient);
        for (size_t j = 0; is_whole && j < term.monomial->count; j++)
            is_whole = expr_is_whole_valued(term.monomial->factors[j].variable->expr);
        if (!term.monomial->count)
            poly_push(algebra, (Term){term.monomial, number_floor(algebra, term.coefficient)});
        else if (is_whole)
            poly_push(algebra, term);
    }
    return poly_finish(algebra);
}

/* ---- Roots ---- */

long root_order(const Monomial *monomial)
{
    long order = monomial->count > 0;
    for (size_t i = 0; order && i < monomial->count; i++) {
        const Atom *atom = monomial->factors[i].variable->atom;
        if (!atom || atom->root < 2 || !expr_is_number(atom->call.second))
            return 0;
        long multiple = order;
        while (multiple % atom->root)
            multiple += order;
        order = multiple <= LARGEST_ROOT_ORDER ? multiple : 0;
    }
    return order;
}

/* Multiplies by an integer's power, unless the product would be too large. */
static bool multiply_by_power(Algebra *algebra, mpz_ptr product, const Expr *base, long exponent)
{
    NumberView view;
    if (!expr_is_integer(base))
        return false;
    mpz_srcptr value = mpq_numref(number_view(base, &view));
    const size_t bits = mpz_sizeinbase(value, 2) * (size_t)exponent + mpz_sizeinbase(product, 2);
    if (bits > MOST_RADICAND_BITS || !algebra_spend(algebra, 20 * bits))
        return false;
    mpz_ptr power = mpq_numref(algebra->scratch);
    mpz_pow_ui(power, value, (unsigned long)exponent);
    mpz_mul(product, product, power);
    return true;
}

/* The floor of an integer times roots of integers, by one integer root; else NULL. */
static const Expr *floor_of_roots(Algebra *algebra, Term term)
{
    const long order = root_order(term.monomial);
    mpz_t value;
    mpz_init_set_ui(value, 1);
    bool known = order && multiply_by_power(algebra, value, term.coefficient, order);
    for (size_t i = 0; known && i < term.monomial->count; i++) {
        const Factor factor = term.monomial->factors[i];
        const Atom *atom = factor.variable->atom;
        known = multiply_by_power(algebra, value, atom->call.first,
                                  order / atom->root * (long)factor.exponent);
    }
    const Expr *result = NULL;
    if (known) {
        mpz_abs(value, value);
        const bool is_exact = mpz_root(value, value, (unsigned long)order);
        result = number_from_mpz(algebra, value);
        if (number_sign(term.coefficient) < 0)
            result = expr_sub(algebra, SMALL(is_exact ? 0 : -1), result);
    }
    mpz_clear(value);
    return result;
}

/* Clears a denominator that is a product of roots. */
static const Expr *rationalized(Algebra *algebra, const Expr *constant)
{
    const Expr *bottom = expr_denominator(constant);
    const long order = poly_count(bottom) == 1 ? root_order(poly_term(bottom, 0).monomial) : 0;
    if (!order)
        return constant;
    const Expr *top =
        expr_mul(algebra, expr_numerator(constant), quotient_power(algebra, bottom, order - 1));
    return expr_div(algebra, top, quotient_power(algebra, bottom, order));
}

/* For integers s and q > 0, floor((x + s)/q) is floor((floor(x) + s)/q). */
static const Expr *floor_around_roots(Algebra *algebra, const Expr *constant)
{
    const Expr *addend = expr_constant_term(constant);
    if (!expr_is_polynomial(constant) || poly_count(constant) != 1U + (addend != ZERO))
        return NULL;
    const Expr *scale = number_bottom(algebra, poly_content(algebra, constant));
    Term term = poly_term(constant, 0);
    term.coefficient = expr_mul(algebra, term.coefficient, scale);
    const Expr *inner = floor_of_roots(algebra, term);
    return inner ? number_floor(algebra, expr_add(algebra, expr_div(algebra, inner, scale), addend))
                 : NULL;
}

/* ---- Any argument ---- */

/* A logarithm to a whole base steps at integers, so an irrational argument may be rounded first. */
static const Expr *floor_of_logarithm(Algebra *algebra, const Expr *constant)
{
    ExprCall call;
    const Expr *sign = get_logarithm(constant, &call) ? ONE : SMALL(-1);
    if (!get_logarithm(expr_mul(algebra, sign, constant), &call) || expr_is_number(call.first) ||
        !expr_is_integer(call.second))
        return NULL;
    const Expr *whole = rounding(algebra, sign == ONE ? FUNCTION_FLOOR : FUNCTION_CEIL, call.first);
    if (!expr_is_integer(whole) || number_sign(expr_sub(algebra, whole, ONE)) <= 0)
        return NULL;
    return rounding(algebra, FUNCTION_FLOOR,
                    expr_mul(algebra, sign, logarithm(algebra, whole, call.second)));
}

static const Expr *constant_floor(Algebra *algebra, const Expr *constant)
{
    if (expr_is_number(constant))
        return number_floor(algebra, constant);
    const Expr *exact = floor_around_roots(algebra, rationalized(algebra, constant));
    exact = exact ? exact : floor_of_logarithm(algebra, constant);
    if (exact)
        return exact;
    const Expr *nearest = constant_nearest(algebra, constant);
    const ExprSign side =
        nearest ? expr_sign(algebra, expr_sub(algebra, constant, nearest)) : SIGN_UNKNOWN;
    return side == SIGN_UNKNOWN ? precise_floor(algebra, constant)
                                : expr_sub(algebra, nearest, SMALL(side == SIGN_NEGATIVE));
}

/* As ceil(x) = -floor(-x), `sign` mirrors the argument and the result. */
const Expr *rounding(Algebra *algebra, ExprFunction function, const Expr *argument)
{
    const Expr *sign = function == FUNCTION_FLOOR ? ONE : SMALL(-1);
    const Expr *mirrored = expr_mul(algebra, sign, argument);
    const Expr *whole = expr_is_polynomial(mirrored) ? whole_terms(algebra, mirrored) : ZERO;
    const Expr *rest = expr_sub(algebra, mirrored, whole);
    const Expr *known = expr_is_constant(rest) ? constant_floor(algebra, rest) : NULL;
    const Expr *inner =
        known ? expr_mul(algebra, sign, known)
              : atom_intern(algebra, (ExprCall){function, expr_mul(algebra, sign, rest), NULL}, 0);
    return expr_add(algebra, expr_mul(algebra, sign, whole), inner);
}
