/* Quotients in lowest terms, and the queries on any value. As in Henrici's method for fractions,
 * common factors are cancelled between the operands, before anything is multiplied. */
#include "symbolic/internal.h"

const Expr *expr_zero(void)
{
    return ZERO;
}

const Expr *expr_one(void)
{
    return ONE;
}

const Expr *expr_numerator(const Expr *expr)
{
    return kind_of(expr) == KIND_QUOTIENT ? ((const Quotient *)expr)->numerator : expr;
}

const Expr *expr_denominator(const Expr *expr)
{
    return kind_of(expr) == KIND_QUOTIENT ? ((const Quotient *)expr)->denominator : ONE;
}

/* ---- Arithmetic ---- */

/* The two polynomials are coprime. */
static const Expr *quotient_of(Algebra *algebra, const Expr *top, const Expr *bottom)
{
    if (kind_of(bottom) == KIND_NUMBER)
        return poly_divide(algebra, top, bottom);
    const Expr *content = poly_content(algebra, bottom);
    if (number_sign(poly_term(bottom, 0).coefficient) < 0)
        content = number_mul(algebra, content, SMALL(-1));
    top = poly_divide(algebra, top, content);
    bottom = poly_divide(algebra, bottom, content);
    if (top == ZERO || algebra->status)
        return ZERO;
    Quotient *quotient = algebra_alloc(algebra, sizeof *quotient);
    *quotient = (Quotient){{KIND_QUOTIENT, 0}, top, bottom};
    return &quotient->head;
}

/* Divides both polynomials by their gcd, and returns it. */
static const Expr *cancel(Algebra *algebra, const Expr **left, const Expr **right)
{
    const Expr *common = poly_gcd(algebra, *left, *right);
    if (common == ONE)
        return ONE;
    const Expr *x = poly_divide(algebra, *left, common), *y = poly_divide(algebra, *right, common);
    *left = algebra->status ? ONE : x;
    *right = algebra->status ? ONE : y;
    return common;
}

static const Expr *add_quotients(Algebra *algebra, const Expr *left, const Expr *sign,
                                 const Expr *right)
{
    const Expr *left_only = expr_denominator(left), *right_only = expr_denominator(right);
    const Expr *shared = cancel(algebra, &left_only, &right_only);
    const Expr *top = poly_add_scaled(algebra, poly_mul(algebra, expr_numerator(left), right_only),
                                      sign, poly_mul(algebra, expr_numerator(right), left_only));
    cancel(algebra, &top, &shared);
    return quotient_of(algebra, top,
                       poly_mul(algebra, shared, poly_mul(algebra, left_only, right_only)));
}

static const Expr *add_signed(Algebra *algebra, const Expr *left, const Expr *sign,
                              const Expr *right)
{
    if (algebra->status)
        return ZERO;
    if (kind_of(left) == KIND_NUMBER && kind_of(right) == KIND_NUMBER)
        return number_add(algebra, left, number_mul(algebra, sign, right));
    if (kind_of(left) == KIND_QUOTIENT || kind_of(right) == KIND_QUOTIENT)
        return expr_settle(algebra, add_quotients(algebra, left, sign, right));
    return expr_settle(algebra, poly_add_scaled(algebra, left, sign, right));
}

const Expr *expr_add(Algebra *algebra, const Expr *left, const Expr *right)
{
    return add_signed(algebra, left, ONE, right);
}

const Expr *expr_sub(Algebra *algebra, const Expr *left, const Expr *right)
{
    return add_signed(algebra, left, SMALL(-1), right);
}

/* left * top / bottom, for coprime polynomials top and bottom. */
static const Expr *multiply_by(Algebra *algebra, const Expr *left, const Expr *top,
                               const Expr *bottom)
{
    const Expr *left_top = expr_numerator(left), *left_bottom = expr_denominator(left);
    if (left == ZERO || top == ZERO || algebra->status)
        return ZERO;
    if (left_bottom == ONE && bottom == ONE)
        return expr_settle(algebra, poly_mul(algebra, left, top));
    cancel(algebra, &left_top, &bottom);
    cancel(algebra, &top, &left_bottom);
    return expr_settle(algebra, quotient_of(algebra, poly_mul(algebra, left_top, top),
                                            poly_mul(algebra, left_bottom, bottom)));
}

const Expr *expr_mul(Algebra *algebra, const Expr *left, const Expr *right)
{
    if (algebra->status)
        return ZERO;
    if (left == ONE || right == ONE)
        return left == ONE ? right : left;
    if (kind_of(left) == KIND_NUMBER && kind_of(right) == KIND_NUMBER)
        return number_mul(algebra, left, right);
    return multiply_by(algebra, left, expr_numerator(right), expr_denominator(right));
}

const Expr *expr_div(Algebra *algebra, const Expr *left, const Expr *right)
{
    if (kind_of(right) == KIND_NUMBER)
        return expr_mul(algebra, left, number_inverse(algebra, right));
    return multiply_by(algebra, left, expr_denominator(right), expr_numerator(right));
}

const Expr *expr_neg(Algebra *algebra, const Expr *expr)
{
    return expr_mul(algebra, expr, SMALL(-1));
}

const Expr *quotient_power(Algebra *algebra, const Expr *base, long exponent)
{
    const unsigned long times = exponent < 0 ? -(unsigned long)exponent : (unsigned long)exponent;
    const Expr *top = poly_power(algebra, expr_numerator(base), times);
    const Expr *bottom = poly_power(algebra, expr_denominator(base), times);
    return expr_settle(algebra, exponent < 0 ? quotient_of(algebra, bottom, top)
                                             : quotient_of(algebra, top, bottom));
}

const Expr *expr_primitive(Algebra *algebra, const Expr *expr)
{
    const Expr *top = expr_numerator(expr), *content = poly_content(algebra, top);
    if (content == ONE)
        return expr;
    return quotient_of(algebra, poly_divide(algebra, top, content), expr_denominator(expr));
}

/* ---- Queries ---- */

bool expr_is_zero(const Expr *expr)
{
    return expr == ZERO;
}

bool expr_is_one(const Expr *expr)
{
    return expr == ONE;
}

bool expr_is_number(const Expr *expr)
{
    return kind_of(expr) == KIND_NUMBER;
}

bool expr_is_polynomial(const Expr *expr)
{
    return kind_of(expr) != KIND_QUOTIENT;
}

bool expr_equal(const Expr *left, const Expr *right)
{
    if (left == right)
        return true;
    if (is_small(left) || is_small(right) || left->kind != right->kind)
        return false;
    if (left->kind == KIND_NUMBER)
        return mpq_equal(((const BigNumber *)left)->value, ((const BigNumber *)right)->value);
    if (left->kind == KIND_QUOTIENT)
        return expr_equal(expr_denominator(left), expr_denominator(right)) &&
               expr_equal(expr_numerator(left), expr_numerator(right));
    bool same = left->count == right->count;
    for (size_t i = 0; same && i < left->count; i++) {
        const Term x = poly_term(left, i), y = poly_term(right, i);
        same =
            !monomial_compare(x.monomial, y.monomial) && expr_equal(x.coefficient, y.coefficient);
    }
    return same;
}

uint64_t expr_hash(const Expr *expr)
{
    if (is_small(expr))
        return hash_mix((uintptr_t)expr);
    if (expr->kind == KIND_NUMBER) {
        mpq_srcptr value = ((const BigNumber *)expr)->value;
        return hash_mix(key_of_pair((uint32_t)mpz_fdiv_ui(mpq_numref(value), 4294967291U),
                                    (uint32_t)mpz_fdiv_ui(mpq_denref(value), 4294967291U)));
    }
    if (expr->kind == KIND_QUOTIENT)
        return hash_mix(3 * expr_hash(expr_numerator(expr)) + expr_hash(expr_denominator(expr)));
    uint64_t hash = 0;
    for (size_t i = 0; i < expr->count; i++) {
        const Term term = poly_term(expr, i);
        hash = hash_mix(hash + term.monomial->hash + expr_hash(term.coefficient));
    }
    return hash;
}

size_t expr_term_count(const Expr *expr)
{
    return poly_count(expr_numerator(expr));
}

size_t expr_size(const Expr *expr)
{
    return expr_term_count(expr) +
           (expr_is_polynomial(expr) ? 0 : poly_count(expr_denominator(expr)));
}

const Expr *expr_term(Algebra *algebra, const Expr *expr, size_t term)
{
    return poly_of_term(algebra, poly_term(expr_numerator(expr), term));
}

const Expr *expr_term_coefficient(const Expr *expr, size_t term)
{
    return poly_term(expr_numerator(expr), term).coefficient;
}

size_t expr_factor_count(const Expr *expr, size_t term)
{
    return poly_term(expr_numerator(expr), term).monomial->count;
}

ExprFactor expr_factor(const Expr *expr, size_t term, size_t factor)
{
    const Factor found = poly_term(expr_numerator(expr), term).monomial->factors[factor];
    return (ExprFactor){found.variable->expr, found.exponent};
}
