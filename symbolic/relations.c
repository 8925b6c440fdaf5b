/* The two relations among atoms that polynomial arithmetic cannot see.
 *
 * Roots: sqrt(x)^2 is x, and (x^(1/4))^2 is sqrt(x).
 *
 * Harmonic numbers: H(n + 1) is H(n) + 1/(n + 1). Rewriting a lone H(n + 1) would put a pole at
 * n = -1, where it is 0. So it is rewritten only beside H(n), which has that pole already, and only
 * if that cancels H(n) or brings no new denominator. */
#include "symbolic/internal.h"

enum { WIDEST_SYMBOLIC_GAP = 32 };

static const Expr *reduce_root(Factor factor, void *algebra)
{
    const Atom *atom = factor.variable->atom;
    if (!atom || atom->root < 2)
        return NULL;
    const Expr *times = SMALL(factor.exponent);
    if (factor.exponent < atom->root && number_gcd(algebra, times, SMALL(atom->root)) == ONE)
        return NULL;
    return expr_pow(algebra, atom->call.first, expr_mul(algebra, atom->call.second, times));
}

static bool is_harmonic(const Variable *variable)
{
    return variable->atom && variable->atom->call.function == FUNCTION_HARMONIC;
}

/* How many steps one harmonic number lies above another; 0 if it is not a few steps above. */
static long steps_above(Algebra *algebra, const Variable *high, const Variable *low)
{
    if (high == low || !is_harmonic(high) || !is_harmonic(low) || !algebra_spend(algebra, 100))
        return 0;
    const Expr *from = low->atom->call.first;
    const Expr *gap = expr_sub(algebra, high->atom->call.first, from);
    const long steps = is_small_integer(gap) ? small_value(gap) : 0;
    const long widest = expr_is_number(from) ? MAX_EXACT_HARMONIC : WIDEST_SYMBOLIC_GAP;
    return steps > 0 && steps <= widest ? steps : 0;
}

typedef struct {
    Algebra *algebra;
    const Variable *low;
} Alignment;

static const Expr *lower_harmonic(Factor factor, void *context)
{
    Algebra *algebra = ((const Alignment *)context)->algebra;
    const Variable *low = ((const Alignment *)context)->low;
    const long steps = steps_above(algebra, factor.variable, low);
    if (!steps)
        return NULL;
    const Expr *gap = harmonic_gap(algebra, low->atom->call.first, steps);
    return quotient_power(algebra, expr_add(algebra, low->expr, gap), factor.exponent);
}

static bool mentions(const Expr *expr, const Variable *variable)
{
    return poly_degree(expr_numerator(expr), variable) ||
           poly_degree(expr_denominator(expr), variable);
}

static const Expr *align_with(Algebra *algebra, const Expr *expr, const Variable *low)
{
    if (!mentions(expr, low))
        return expr;
    const Expr *aligned = expr_rewrite(algebra, expr, lower_harmonic, &(Alignment){algebra, low});
    if (!mentions(aligned, low))
        return aligned;
    const bool same_denominator = expr_equal(expr_denominator(aligned), expr_denominator(expr));
    return same_denominator && !expr_is_number(low->atom->call.first) ? aligned : expr;
}

static const Expr *align_harmonics(Algebra *algebra, const Expr *expr)
{
    Variables *found = &algebra->aligned;
    size_t count = 0;
    found->count = 0;
    algebra->pass++;
    variables_gather(algebra, expr, algebra->arena, found);
    for (size_t i = 0; i < found->count; i++)
        if (is_harmonic(found->items[i]))
            found->items[count++] = found->items[i];
    algebra->is_aligning = true;
    for (size_t low = 0; low < count && !algebra->status; low++) {
        size_t high = 0;
        while (high < count && !steps_above(algebra, found->items[high], found->items[low]))
            high++;
        if (high < count)
            expr = align_with(algebra, expr, found->items[low]);
    }
    algebra->is_aligning = false;
    return expr;
}

const Expr *expr_settle(Algebra *algebra, const Expr *expr)
{
    if (algebra->has_roots)
        expr = expr_rewrite(algebra, expr, reduce_root, algebra);
    if (algebra->harmonic_count > 1 && !algebra->is_aligning)
        expr = align_harmonics(algebra, expr);
    return algebra->status ? ZERO : expr;
}
