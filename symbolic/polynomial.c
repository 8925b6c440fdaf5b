/* Sparse polynomials: building, merging, scaling and exact division. Multiplying or dividing by one
 * term keeps the order of terms, so nothing here sorts. */
#include "symbolic/internal.h"

#include <string.h>

void poly_start(Algebra *algebra)
{
    algebra->terms.count = 0;
}

void poly_push(Algebra *algebra, Term term)
{
    if (term.coefficient != ZERO)
        VECTOR_PUSH(algebra->arena, algebra->terms, term);
}

static const Expr *from_terms(Algebra *algebra, const Term *terms, size_t count)
{
    if (count > MAX_TERMS)
        algebra_too_large(algebra, "terms", MAX_TERMS);
    if (count > SHORT_TERMS)
        algebra_spend(algebra, WORK_PER_BYTE * count * sizeof *terms);
    if (!count || algebra->status)
        return ZERO;
    const Monomial *first = terms[0].monomial;
    if (!first->count)
        return terms[0].coefficient;
    if (count == 1 && terms[0].coefficient == ONE && first->count == 1 &&
        first->factors[0].exponent == 1)
        return first->factors[0].variable->expr;
    Polynomial *poly = algebra_alloc(algebra, sizeof *poly + count * sizeof *terms);
    poly->head = (Expr){KIND_POLYNOMIAL, (uint32_t)count};
    memcpy(poly->terms, terms, count * sizeof *terms);
    return &poly->head;
}

const Expr *poly_finish(Algebra *algebra)
{
    return from_terms(algebra, algebra->terms.items, algebra->terms.count);
}

const Expr *poly_of_term(Algebra *algebra, Term term)
{
    return from_terms(algebra, &term, term.coefficient != ZERO);
}

const Expr *poly_of_monomial(Algebra *algebra, const Monomial *monomial)
{
    return poly_of_term(algebra, (Term){monomial, ONE});
}

const Expr *poly_add_scaled(Algebra *algebra, const Expr *left, const Expr *scale,
                            const Expr *right)
{
    if (right == ZERO || left == ZERO)
        return right == ZERO ? left : poly_scale(algebra, right, scale);
    const size_t left_count = poly_count(left), right_count = poly_count(right);
    size_t i = 0;
    poly_start(algebra);
    for (size_t j = 0; j < right_count; j++) {
        Term term = poly_term(right, j);
        term.coefficient = number_mul(algebra, scale, term.coefficient);
        for (int order = 1; i < left_count && order > 0; i += order >= 0) {
            const Term other = poly_term(left, i);
            order = monomial_compare(other.monomial, term.monomial);
            if (order > 0)
                poly_push(algebra, other);
            else if (order == 0)
                term.coefficient = number_add(algebra, other.coefficient, term.coefficient);
        }
        poly_push(algebra, term);
    }
    for (; i < left_count; i++)
        poly_push(algebra, poly_term(left, i));
    return poly_finish(algebra);
}

const Expr *poly_mul_term(Algebra *algebra, const Expr *poly, Term term)
{
    if (!term.monomial->count && term.coefficient == ONE)
        return poly;
    poly_start(algebra);
    for (size_t i = 0; i < poly_count(poly) && !algebra->status; i++) {
        const Term other = poly_term(poly, i);
        const Monomial *product = monomial_product(algebra, other.monomial, term.monomial);
        poly_push(algebra, (Term){monomial_keep(algebra, product),
                                  number_mul(algebra, other.coefficient, term.coefficient)});
    }
    return poly_finish(algebra);
}

const Expr *poly_scale(Algebra *algebra, const Expr *poly, const Expr *scale)
{
    return poly_mul_term(algebra, poly, (Term){&MONOMIAL_ONE, scale});
}

const Expr *expr_constant_term(const Expr *expr)
{
    if (kind_of(expr) != KIND_POLYNOMIAL)
        return kind_of(expr) == KIND_NUMBER ? expr : ZERO;
    const Term last = poly_term(expr, poly_count(expr) - 1);
    return last.monomial->count ? ZERO : last.coefficient;
}

const Expr *poly_content(Algebra *algebra, const Expr *poly)
{
    const Expr *content = ZERO;
    for (size_t i = 0; i < poly_count(poly); i++) {
        const Expr *coefficient = poly_term(poly, i).coefficient;
        if (content != ONE || !expr_is_integer(coefficient))
            content = number_gcd(algebra, content, coefficient);
    }
    return content == ZERO ? ONE : content;
}

const Monomial *poly_common_monomial(Algebra *algebra, const Expr *poly)
{
    const Monomial *common = poly_term(poly, 0).monomial;
    for (size_t i = poly_count(poly); i > 1 && common->count; i--)
        common = monomial_gcd(algebra, common, poly_term(poly, i - 1).monomial);
    return common;
}

uint32_t poly_degree(const Expr *poly, const Variable *variable)
{
    uint32_t most = 0;
    for (size_t i = 0; i < poly_count(poly); i++) {
        const uint32_t degree = monomial_degree(poly_term(poly, i).monomial, variable);
        most = degree > most ? degree : most;
    }
    return most;
}

const Expr *poly_slice(Algebra *algebra, const Expr *poly, Variable *variable, uint32_t degree,
                       uint32_t shift)
{
    const Monomial *dropped = monomial_of(algebra, variable, degree - shift);
    algebra_spend(algebra, 100 + 40 * poly_count(poly));
    poly_start(algebra);
    for (size_t i = 0; i < poly_count(poly) && !algebra->status; i++) {
        const Term term = poly_term(poly, i);
        if (monomial_degree(term.monomial, variable) == degree)
            poly_push(algebra,
                      (Term){monomial_divide(algebra, term.monomial, dropped), term.coefficient});
    }
    return poly_finish(algebra);
}

static const Expr *divide_by_term(Algebra *algebra, const Expr *top, Term bottom)
{
    const Expr *scale = number_inverse(algebra, bottom.coefficient);
    if (!bottom.monomial->count)
        return poly_scale(algebra, top, scale);
    poly_start(algebra);
    for (size_t i = 0; i < poly_count(top) && !algebra->status; i++) {
        const Term term = poly_term(top, i);
        const Monomial *rest = monomial_divide(algebra, term.monomial, bottom.monomial);
        if (!rest)
            return NULL;
        poly_push(algebra, (Term){rest, number_mul(algebra, term.coefficient, scale)});
    }
    return poly_finish(algebra);
}

/* Long division in the divisor's first variable; the leading coefficients divide recursively. */
const Expr *poly_divide(Algebra *algebra, const Expr *top, const Expr *bottom)
{
    if (poly_count(bottom) <= 1)
        return divide_by_term(algebra, top, poly_term(bottom, 0));
    const Factor pivot = poly_term(bottom, 0).monomial->factors[0];
    const Expr *lead = poly_slice(algebra, bottom, pivot.variable, pivot.exponent, 0);
    const Expr *quotient = ZERO;
    while (top != ZERO && !algebra->status) {
        const uint32_t degree = poly_degree(top, pivot.variable);
        if (degree < pivot.exponent)
            return NULL;
        const Expr *head =
            poly_slice(algebra, top, pivot.variable, degree, degree - pivot.exponent);
        const Expr *step = poly_divide(algebra, head, lead);
        if (!step)
            return NULL;
        quotient = poly_add_scaled(algebra, quotient, ONE, step);
        top = poly_add_scaled(algebra, top, SMALL(-1), poly_mul(algebra, step, bottom));
    }
    return quotient;
}
