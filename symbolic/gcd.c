/* The greatest common divisor of multivariate polynomials, from the cheapest case up:
 *
 * 1. Common monomials come out.
 * 2. A variable that only one operand has cannot be in the gcd, so that operand is replaced by its
 *    coefficients. This keeps a huge numerator over a small denominator near linear time.
 * 3. An image modulo a prime bounds the gcd's degree in one variable. Usually the bound is 0, and
 *    that variable goes the same way.
 * 4. With a few variables, heuristic.c finds the gcd from one of large integers.
 * 5. Otherwise Euclid's algorithm runs on primitive pseudo-remainders. */
#include "symbolic/internal.h"

#define PRIME 2147483647U

enum { MOST_HEURISTIC_CELLS = 20000 };

static const Expr *normalised(Algebra *algebra, const Expr *poly)
{
    poly = expr_primitive(algebra, poly);
    return poly_scale(algebra, poly,
                      number_sign(poly_term(poly, 0).coefficient) < 0 ? SMALL(-1) : ONE);
}

static int compare_sizes(const void *left, const void *right)
{
    return ORDER_OF(poly_count(((const ExprPart *)left)->coefficient),
                    poly_count(((const ExprPart *)right)->coefficient));
}

/* The gcd of `common` and all the coefficients, of which the short ones go first. */
static const Expr *gcd_of_parts(Algebra *algebra, const Expr *common, ExprParts parts)
{
    sort_array(parts.items, parts.count, sizeof *parts.items, compare_sizes);
    for (size_t i = 0; i < parts.count && common != ONE; i++)
        common = poly_gcd(algebra, common, parts.items[i].coefficient);
    return common;
}

static const Expr *content_in(Algebra *algebra, const Expr *poly, const Variable *pivot)
{
    return gcd_of_parts(algebra, ZERO, poly_split(algebra, poly, is_the_symbol, pivot->expr));
}

/* ---- Images modulo a prime ---- */

typedef struct {
    uint64_t *coefficients;
    long degree; /* -1 for zero */
} Image;

static uint64_t power_mod(uint64_t base, uint64_t exponent)
{
    uint64_t result = 1;
    for (; exponent; exponent /= 2, base = base * base % PRIME)
        if (exponent % 2)
            result = result * base % PRIME;
    return result;
}

/* Every variable but `pivot` takes a fixed, scattered value. The coefficients are integers. */
static Image image_of(Arena *scratch, const Expr *poly, const Variable *pivot)
{
    const uint32_t degree = poly_degree(poly, pivot);
    const Image image = {ARENA_ARRAY(scratch, uint64_t, degree + 1), degree};
    for (size_t i = 0; i < poly_count(poly); i++) {
        const Term term = poly_term(poly, i);
        NumberView view;
        uint64_t value = mpz_fdiv_ui(mpq_numref(number_view(term.coefficient, &view)), PRIME);
        for (size_t j = 0; j < term.monomial->count; j++) {
            const Factor factor = term.monomial->factors[j];
            if (factor.variable != pivot)
                value = value * power_mod(hash_mix(factor.id + 1) % PRIME, factor.exponent) % PRIME;
        }
        uint64_t *cell = &image.coefficients[monomial_degree(term.monomial, pivot)];
        *cell = (*cell + value) % PRIME;
    }
    return image;
}

static Image image_remainder(Algebra *algebra, Image top, Image bottom)
{
    const uint64_t inverse = power_mod(bottom.coefficients[bottom.degree], PRIME - 2);
    while (top.degree >= bottom.degree) {
        const uint64_t scale = PRIME - top.coefficients[top.degree] * inverse % PRIME;
        uint64_t *shifted = top.coefficients + (top.degree - bottom.degree);
        for (long i = 0; i <= bottom.degree; i++)
            shifted[i] = (shifted[i] + scale * bottom.coefficients[i]) % PRIME;
        while (top.degree >= 0 && !top.coefficients[top.degree])
            top.degree--;
        algebra_spend(algebra, 3 * (uint64_t)bottom.degree);
    }
    return top;
}

/* An upper bound on the gcd's degree in `pivot`. It holds if a leading coefficient survives. */
static long degree_bound(Algebra *algebra, const Expr *left, const Expr *right,
                         const Variable *pivot)
{
    Arena *scratch = arena_new();
    Image x = image_of(scratch, left, pivot), y = image_of(scratch, right, pivot);
    if (x.coefficients[x.degree] && y.coefficients[y.degree])
        while (y.degree >= 0 && !algebra->status) {
            const Image rest = image_remainder(algebra, x, y);
            x = y;
            y = rest;
        }
    arena_free(scratch);
    return x.degree;
}

/* ---- Euclid's algorithm ---- */

const Expr *poly_pseudo_remainder(Algebra *algebra, const Expr *top, const Expr *bottom,
                                  Variable *pivot)
{
    const uint32_t least = poly_degree(bottom, pivot);
    const Expr *lead = poly_slice(algebra, bottom, pivot, least, 0);
    while (top != ZERO && !algebra->status) {
        const uint32_t degree = poly_degree(top, pivot);
        if (degree < least)
            break;
        const Expr *head = poly_slice(algebra, top, pivot, degree, degree - least);
        top = poly_add_scaled(algebra, poly_mul(algebra, top, lead), SMALL(-1),
                              poly_mul(algebra, head, bottom));
    }
    return top;
}

static const Expr *primitive_in(Algebra *algebra, const Expr *poly, const Variable *pivot)
{
    const Expr *rest = poly_divide(algebra, poly, content_in(algebra, poly, pivot));
    return rest ? normalised(algebra, rest) : ZERO;
}

/* The part of the gcd that is primitive in `pivot`, where its degree is at most `bound`. */
static const Expr *euclid(Algebra *algebra, const Expr *left, const Expr *right, Variable *pivot,
                          long bound)
{
    if (poly_degree(left, pivot) < poly_degree(right, pivot))
        return euclid(algebra, right, left, pivot, bound);
    while (poly_degree(right, pivot) > 0 && !algebra->status) {
        right = primitive_in(algebra, right, pivot);
        if (poly_degree(right, pivot) <= bound && poly_divide(algebra, left, right))
            return right;
        const Expr *rest = poly_pseudo_remainder(algebra, left, right, pivot);
        if (rest == ZERO)
            return right;
        left = right;
        right = rest;
    }
    return ONE;
}

static bool suits_heuristic(Algebra *algebra, const Expr *poly)
{
    Arena *scratch = arena_new();
    Variables found = {0};
    algebra->pass++;
    variables_gather(algebra, poly, scratch, &found);
    size_t cells = 1;
    for (size_t i = 0; i < found.count && cells <= MOST_HEURISTIC_CELLS; i++)
        cells *= poly_degree(poly, found.items[i]) + 1;
    arena_free(scratch);
    return cells <= MOST_HEURISTIC_CELLS;
}

/* The operands have the same variables. */
static const Expr *gcd_in(Algebra *algebra, const Expr *left, const Expr *right, Variable *pivot)
{
    left = expr_primitive(algebra, left);
    right = expr_primitive(algebra, right);
    if (expr_equal(left, right) || algebra->status)
        return left;
    const long bound = degree_bound(algebra, left, right, pivot);
    const Expr *guessed =
        bound && suits_heuristic(algebra, left) ? poly_heuristic_gcd(algebra, left, right) : NULL;
    if (guessed)
        return guessed;
    const Expr *content = content_in(algebra, right, pivot);
    if (content != ONE)
        content =
            gcd_of_parts(algebra, content, poly_split(algebra, left, is_the_symbol, pivot->expr));
    return bound ? poly_mul(algebra, content, euclid(algebra, left, right, pivot, bound)) : content;
}

/* ---- The choice of method ---- */

static bool is_unmarked(const Variable *variable, const void *algebra)
{
    return variable->mark != ((const Algebra *)algebra)->pass;
}

/* The coefficients of `poly` in the variables that `other` lacks; none if it lacks none. */
static ExprParts split_off_private(Algebra *algebra, const Expr *poly, const Expr *other)
{
    algebra->pass++;
    for (size_t i = 0; i < poly_count(other); i++) {
        const Monomial *monomial = poly_term(other, i).monomial;
        for (size_t j = 0; j < monomial->count; j++)
            monomial->factors[j].variable->mark = algebra->pass;
    }
    if (!poly_has_variable(poly, is_unmarked, algebra))
        return (ExprParts){0};
    return poly_split(algebra, poly, is_unmarked, algebra);
}

/* Pseudo-remainders swell with every step, so a variable of low degree is best. Only those of the
 * first and last terms are tried, as there may be very many. */
static Variable *main_variable(const Expr *poly)
{
    const Monomial *ends[2] = {poly_term(poly, 0).monomial,
                               poly_term(poly, poly_count(poly) - 1).monomial};
    Variable *best = ends[0]->factors[0].variable;
    for (int side = 0; side < 2; side++)
        for (size_t i = 0; i < ends[side]->count && i < 4; i++)
            if (poly_degree(poly, ends[side]->factors[i].variable) < poly_degree(poly, best))
                best = ends[side]->factors[i].variable;
    return best;
}

/* Both operands have several terms, and no monomial factor. */
static const Expr *gcd_of_sums(Algebra *algebra, const Expr *left, const Expr *right)
{
    if (!algebra_spend(algebra, 300 + 40 * (poly_count(left) + poly_count(right))))
        return ONE;
    ExprParts parts = split_off_private(algebra, left, right);
    if (parts.count)
        return gcd_of_parts(algebra, right, parts);
    parts = split_off_private(algebra, right, left);
    if (parts.count)
        return gcd_of_parts(algebra, left, parts);
    return gcd_in(algebra, left, right, main_variable(right));
}

const Expr *poly_gcd(Algebra *algebra, const Expr *left, const Expr *right)
{
    if (algebra->status)
        return ONE;
    if (left == ZERO || right == ZERO)
        return normalised(algebra, left == ZERO ? right : left);
    if (kind_of(left) == KIND_NUMBER || kind_of(right) == KIND_NUMBER)
        return ONE;
    if (poly_count(left) < poly_count(right))
        return poly_gcd(algebra, right, left);
    const Monomial *left_common = poly_common_monomial(algebra, left);
    const Monomial *right_common = poly_common_monomial(algebra, right);
    const Term common = {monomial_gcd(algebra, left_common, right_common), ONE};
    if (poly_count(right) == 1)
        return poly_of_term(algebra, common);
    left = poly_divide(algebra, left, poly_of_monomial(algebra, left_common));
    right = poly_divide(algebra, right, poly_of_monomial(algebra, right_common));
    const Expr *rest = normalised(algebra, gcd_of_sums(algebra, left, right));
    return algebra->status ? ONE : poly_mul_term(algebra, rest, common);
}

const Expr *expr_gcd(Algebra *algebra, const Expr *left, const Expr *right)
{
    return poly_gcd(algebra, expr_numerator(left), expr_numerator(right));
}
