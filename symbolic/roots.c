/* Root isolation by Sturm's theorem and bisection, in exact arithmetic.
 *
 * One square-free polynomial has all the zeros and poles, so their intervals come out disjoint. A
 * rational root is a multiple of 1/c, for its leading coefficient c, so an interval narrower than
 * that holds one candidate. Multiplicities come from the chain of repeated gcds with derivatives.
 */
#include "symbolic/roots.h"

#include "symbolic/calculus.h"
#include "symbolic/internal.h"
#include "symbolic/substitute.h"

typedef VECTOR(ExprList) Chain;

typedef struct {
    Algebra *algebra;
    const Expr *symbol;
    Chain sturm;
    VECTOR(Root) found;
} Search;

/* The sign of a polynomial with integer coefficients at p/q, by Horner's rule on q^degree times it.
 */
static int sign_at(Algebra *algebra, ExprList poly, const Expr *point)
{
    NumberView views[2];
    mpq_srcptr x = number_view(point, &views[0]);
    mpz_t value, scale;
    mpz_init(value);
    mpz_init_set_ui(scale, 1);
    for (size_t i = poly.count; i-- > 0;) {
        mpz_srcptr coefficient = mpq_numref(number_view(poly.items[i], &views[1]));
        const size_t limbs =
            mpz_size(mpq_numref(x)) + mpz_size(mpq_denref(x)) + mpz_size(coefficient);
        if (!algebra_spend(algebra, 30 + (1 + mpz_size(value) + mpz_size(scale)) * limbs / 2))
            break;
        mpz_mul(value, value, mpq_numref(x));
        mpz_addmul(value, coefficient, scale);
        mpz_mul(scale, scale, mpq_denref(x));
    }
    const int sign = mpz_sgn(value);
    mpz_clears(value, scale, NULL);
    return sign;
}

static bool is_less(Algebra *algebra, const Expr *left, const Expr *right)
{
    return number_sign(expr_sub(algebra, left, right)) < 0;
}

static const Expr *absolute(Algebra *algebra, const Expr *number)
{
    return expr_mul(algebra, number, SMALL(number_sign(number)));
}

static const Expr *middle_of(Algebra *algebra, const Expr *low, const Expr *high)
{
    return expr_div(algebra, expr_add(algebra, low, high), SMALL(2));
}

/* ---- One root ---- */

bool root_is_exact(const Root *root)
{
    return expr_equal(root->low, root->high);
}

/* Halves an interval whose upper end is not a root. */
static void bisect(Algebra *algebra, Root *root)
{
    const Expr *middle = middle_of(algebra, root->low, root->high);
    const int side =
        sign_at(algebra, root->factor, middle) * sign_at(algebra, root->factor, root->high);
    if (algebra->status)
        return;
    if (side <= 0)
        root->low = middle;
    if (side >= 0)
        root->high = middle;
}

void root_refine(Algebra *algebra, Root *root, const Expr *width)
{
    while (is_less(algebra, width, expr_sub(algebra, root->high, root->low)) && !algebra->status)
        bisect(algebra, root);
}

double root_value(Algebra *algebra, const Root *root)
{
    Root narrow = *root;
    /* Only an exact root can be zero. */
    while (!root_is_exact(&narrow) && number_sign(narrow.low) * number_sign(narrow.high) <= 0 &&
           !algebra->status)
        bisect(algebra, &narrow);
    const Expr *nearer = number_sign(narrow.low) > 0 ? narrow.low : narrow.high;
    root_refine(algebra, &narrow, expr_div(algebra, absolute(algebra, nearer), SMALL(1L << 56)));
    return expr_to_double(algebra, middle_of(algebra, narrow.low, narrow.high));
}

/* The only root in (low, high]: exact if it is rational, and else clear of both ends. */
static Root only_root(Algebra *algebra, ExprList poly, const Expr *low, const Expr *high)
{
    Root root = {.low = sign_at(algebra, poly, high) ? low : high, .high = high, .factor = poly};
    const Expr *lead = absolute(algebra, poly.items[poly.count - 1]);
    root_refine(algebra, &root, expr_div(algebra, ONE, lead));
    const Expr *candidate =
        expr_div(algebra, number_floor(algebra, expr_mul(algebra, root.high, lead)), lead);
    if (is_less(algebra, root.low, candidate) && !sign_at(algebra, poly, candidate))
        root.low = root.high = candidate;
    while (!root_is_exact(&root) && (root.low == low || root.high == high) && !algebra->status)
        bisect(algebra, &root);
    return root;
}

/* ---- Chains of polynomials ---- */

static void chain_add(const Search *search, Chain *chain, const Expr *poly)
{
    ExprList coefficients = {0};
    expr_coefficients(search->algebra, expr_primitive(search->algebra, poly), search->symbol,
                      &coefficients);
    VECTOR_PUSH(search->algebra->arena, *chain, coefficients);
}

static const Expr *repeated_part(const Search *search, const Expr *poly)
{
    return expr_gcd(search->algebra, poly, expr_derivative(search->algebra, poly, search->symbol));
}

/* Item k has, once each, the roots that `poly` has more than k times. */
static Chain multiplicity_chain(const Search *search, const Expr *poly)
{
    Chain chain = {0};
    while (!expr_is_number(poly) && !search->algebra->status) {
        const Expr *repeated = repeated_part(search, poly);
        chain_add(search, &chain, expr_div(search->algebra, poly, repeated));
        poly = repeated;
    }
    return chain;
}

static int multiplicity_in(Algebra *algebra, Chain chain, const Root *root)
{
    size_t count = 0;
    while (count < chain.count && sign_at(algebra, chain.items[count], root->low) *
                                          sign_at(algebra, chain.items[count], root->high) <=
                                      0)
        count++;
    return (int)count;
}

/* Each item is a positive multiple of minus the remainder of the two before it. */
static void build_sturm_chain(Search *search, const Expr *poly)
{
    Algebra *algebra = search->algebra;
    const Expr *next = expr_derivative(algebra, poly, search->symbol);
    chain_add(search, &search->sturm, poly);
    while (next != ZERO && !algebra->status) {
        next = expr_primitive(algebra, next);
        chain_add(search, &search->sturm, next);
        const Expr *positive =
            expr_mul(algebra, next, SMALL(number_sign(poly_term(next, 0).coefficient)));
        const Expr *rest =
            poly_pseudo_remainder(algebra, poly, positive, variable_of(search->symbol));
        poly = next;
        next = expr_neg(algebra, rest);
    }
}

/* ---- Isolation ---- */

typedef struct {
    const Expr *point;
    int changes; /* of sign along the Sturm chain; they fall by one at each root */
} End;

static End end_at(const Search *search, const Expr *point)
{
    End end = {point, 0};
    int last = 0;
    for (size_t i = 0; i < search->sturm.count; i++) {
        const int sign = sign_at(search->algebra, search->sturm.items[i], point);
        end.changes += sign * last < 0;
        last = sign ? sign : last;
    }
    return end;
}

/* Finds the roots in (low, high]. It recurses only where roots lie on both sides. */
static void isolate(Search *search, End low, End high)
{
    Algebra *algebra = search->algebra;
    while (low.changes - high.changes > 1 && !algebra->status) {
        const End middle = end_at(search, middle_of(algebra, low.point, high.point));
        if (middle.changes == high.changes) {
            high = middle;
        } else {
            isolate(search, low, middle);
            low = middle;
        }
    }
    if (low.changes > high.changes && !algebra->status) {
        const Root root = only_root(algebra, search->sturm.items[0], low.point, high.point);
        VECTOR_PUSH(algebra->arena, search->found, root);
    }
}

/* A power of two above the size of every root, by Fujiwara's bound. */
static const Expr *root_bound(Algebra *algebra, ExprList poly)
{
    NumberView view;
    const size_t degree = poly.count - 1;
    const size_t lead = mpz_sizeinbase(mpq_numref(number_view(poly.items[degree], &view)), 2);
    size_t most = 0;
    for (size_t i = 0; i < degree; i++) {
        const size_t bits = mpz_sizeinbase(mpq_numref(number_view(poly.items[i], &view)), 2);
        if (bits >= lead && (bits - lead) / (degree - i) + 1 > most)
            most = (bits - lead) / (degree - i) + 1;
    }
    return number_power(algebra, SMALL(2), most + 2);
}

static void find_roots(Search *search, const Expr *low, const Expr *high)
{
    Algebra *algebra = search->algebra;
    const ExprList poly = search->sturm.items[0];
    const Expr *bound = root_bound(algebra, poly);
    low = low ? low : expr_neg(algebra, bound);
    high = high ? high : bound;
    if (is_less(algebra, high, low))
        return;
    if (!sign_at(algebra, poly, low))
        VECTOR_PUSH(algebra->arena, search->found, (Root){.low = low, .high = low, .factor = poly});
    isolate(search, end_at(search, low), end_at(search, high));
}

static bool is_other_variable(const Variable *variable, const void *symbol)
{
    return variable->expr != symbol;
}

bool expr_real_roots(Algebra *algebra, const Expr *expr, const Expr *symbol, const Expr *low,
                     const Expr *high, RootList *roots)
{
    const Expr *top = expr_numerator(expr), *bottom = expr_denominator(expr);
    *roots = (RootList){0};
    if (poly_has_variable(top, is_other_variable, symbol) ||
        poly_has_variable(bottom, is_other_variable, symbol))
        return false;
    if (expr_is_number(expr))
        return !algebra->status;
    Search search = {.algebra = algebra, .symbol = symbol};
    const Expr *both = poly_mul(algebra, top, bottom);
    build_sturm_chain(
        &search, expr_primitive(algebra, expr_div(algebra, both, repeated_part(&search, both))));
    if (!algebra->status)
        find_roots(&search, low, high);
    const Chain zeros = multiplicity_chain(&search, top),
                poles = multiplicity_chain(&search, bottom);
    for (size_t i = 0; i < search.found.count; i++) {
        Root *root = &search.found.items[i];
        const int as_pole = multiplicity_in(algebra, poles, root);
        root->is_pole = as_pole > 0;
        root->multiplicity = as_pole + multiplicity_in(algebra, zeros, root);
    }
    if (!algebra->status)
        *roots = (RootList){search.found.items, search.found.count};
    return !algebra->status;
}
