/* The heuristic gcd of Char, Geddes and Gonnet. A variable is replaced by an integer that is more
 * than twice the coefficients, the gcd is found there, and its digits in that base are read back as
 * coefficients. If the result divides both operands it is their gcd. The numbers grow with every
 * variable, so it gives up when there are many. */
#include "symbolic/internal.h"

enum { ATTEMPTS = 4, MOST_BITS = MAX_BITS / 2 };

static size_t coefficient_bits(const Expr *poly)
{
    size_t most = 0;
    for (size_t i = 0; i < poly_count(poly); i++) {
        NumberView view;
        const size_t bits =
            mpz_sizeinbase(mpq_numref(number_view(poly_term(poly, i).coefficient, &view)), 2);
        most = bits > most ? bits : most;
    }
    return most;
}

/* The value where the variable is `base`; NULL if that is too long, or zero. */
static const Expr *value_at(Algebra *algebra, const Expr *poly, Variable *variable,
                            const Expr *base)
{
    const uint32_t degree = poly_degree(poly, variable);
    if (coefficient_bits(poly) + degree * coefficient_bits(base) > MOST_BITS)
        return NULL;
    const Expr *value = ZERO;
    for (uint32_t power = degree + 1; power-- > 0;)
        value =
            poly_add_scaled(algebra, poly_slice(algebra, poly, variable, power, 0), base, value);
    return value == ZERO ? NULL : value;
}

/* Each coefficient over an odd base, to the nearest integer. */
static const Expr *rounded_quotient(Algebra *algebra, const Expr *poly, const Expr *base)
{
    NumberView views[2];
    mpq_srcptr divisor = number_view(base, &views[0]);
    mpz_ptr quotient = mpq_numref(algebra->scratch);
    poly_start(algebra);
    for (size_t i = 0; i < poly_count(poly); i++) {
        const Term term = poly_term(poly, i);
        mpq_srcptr value = number_view(term.coefficient, &views[1]);
        number_spend(algebra, value, divisor);
        mpz_fdiv_q_2exp(quotient, mpq_numref(divisor), 1);
        mpz_add(quotient, quotient, mpq_numref(value));
        mpz_fdiv_q(quotient, quotient, mpq_numref(divisor));
        poly_push(algebra, (Term){term.monomial, number_from_mpz(algebra, quotient)});
    }
    return poly_finish(algebra);
}

static const Expr *read_digits(Algebra *algebra, const Expr *value, Variable *variable,
                               const Expr *base)
{
    const Expr *minus_base = expr_neg(algebra, base);
    ExprSum *sum = expr_sum_begin(algebra);
    for (uint32_t power = 0; value != ZERO && !algebra->status; power++) {
        const Expr *rest = rounded_quotient(algebra, value, base);
        const Expr *digit = poly_add_scaled(algebra, value, minus_base, rest);
        sum_add_multiple(sum, digit, (Term){monomial_of(algebra, variable, power), ONE});
        value = rest;
    }
    return sum_end_polynomial(sum);
}

/* The operands are primitive, and not constant. */
static const Expr *primitive_gcd(Algebra *algebra, const Expr *left, const Expr *right)
{
    Variable *variable = poly_term(left, 0).monomial->factors[0].variable;
    const size_t x = coefficient_bits(left), y = coefficient_bits(right);
    size_t bits = (x < y ? x : y) + 5;
    for (int attempt = 0; attempt < ATTEMPTS && bits < MOST_BITS; attempt++, bits += bits / 4 + 1) {
        const Expr *base = number_add(algebra, number_power(algebra, SMALL(2), bits), ONE);
        const Expr *first = value_at(algebra, left, variable, base);
        const Expr *second = first ? value_at(algebra, right, variable, base) : NULL;
        const Expr *common = second ? poly_heuristic_gcd(algebra, first, second) : NULL;
        if (!common)
            return NULL;
        common = expr_primitive(algebra, read_digits(algebra, common, variable, base));
        if (poly_divide(algebra, left, common) && poly_divide(algebra, right, common))
            return common;
    }
    return NULL;
}

const Expr *poly_heuristic_gcd(Algebra *algebra, const Expr *left, const Expr *right)
{
    const Expr *content =
        number_gcd(algebra, poly_content(algebra, left), poly_content(algebra, right));
    left = expr_primitive(algebra, left);
    right = expr_primitive(algebra, right);
    if (expr_is_number(left) || expr_is_number(right) || algebra->status)
        return content;
    const Expr *common = primitive_gcd(algebra, left, right);
    return common ? poly_scale(algebra, common, content) : NULL;
}
