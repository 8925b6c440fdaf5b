#include "formulas/compare/sign_intervals.h"

#include "formulas/compare/numeric_roots.h"
#include "symbolic/roots.h"
#include "symbolic/substitute.h"

#include <math.h>
#include <string.h>

/* How far a search follows an open end. */
static const double HORIZON = 1e18;
/* Points that were found by search are one point if they are this close, for their size. */
static const double TOLERANCE = 1e-10, SMALLEST_SIZE = 1e-6;
/* Beyond this, an exact H(x) or 2^x is not worth its cost. */
static const double LARGEST_TRIED = 1e4;

typedef struct {
    Root root;              /* one that was found by search has only its bounds */
    const Expr *polynomial; /* that it is a root of; NULL if it was found by search */
    VECTOR(size_t) zeros;   /* the curves that are zero here */
    VECTOR(size_t) owners;  /* the curves that it was found in */
    Boundary point;
} Cut;

struct SignIntervals {
    const Workspace *work;
    ExprList curves;
    Range range;
    bool *is_exact;
    double from, to;
    VECTOR(Cut *) cuts; /* ascending, with disjoint bounds; the range's own ends are among them */
};

/* ---- Order ---- */

static bool is_below(Algebra *algebra, const Expr *left, const Expr *right)
{
    return expr_sign(algebra, expr_sub(algebra, left, right)) == SIGN_NEGATIVE;
}

static bool is_rational(const Cut *cut)
{
    return expr_equal(cut->root.low, cut->root.high);
}

static const Expr *width_of(Algebra *algebra, const Cut *cut)
{
    return expr_sub(algebra, cut->root.high, cut->root.low);
}

static void narrow(Algebra *algebra, Cut *cut, const Expr *width)
{
    if (cut->polynomial && !is_rational(cut))
        root_refine(algebra, &cut->root, width);
}

static int order_of_bounds(Algebra *algebra, const Cut *left, const Cut *right)
{
    return is_below(algebra, right->root.high, left->root.low) -
           is_below(algebra, left->root.high, right->root.low);
}

/* Two irrational roots are one if their polynomials have a common root where their bounds meet. */
static bool are_same_root(const SignIntervals *cuts, const Cut *left, const Cut *right)
{
    Algebra *algebra = cuts->work->algebra;
    if (is_rational(left) || is_rational(right))
        return is_rational(left) && is_rational(right);
    const Root *first = &left->root, *second = &right->root;
    const Expr *low = is_below(algebra, first->low, second->low) ? second->low : first->low;
    const Expr *high = is_below(algebra, first->high, second->high) ? first->high : second->high;
    const Expr *common = expr_gcd(algebra, left->polynomial, right->polynomial);
    RootList roots;
    return is_below(algebra, low, high) &&
           expr_real_roots(algebra, common, cuts->range.symbol, low, high, &roots) && roots.count;
}

static bool was_searched(const Cut *cut)
{
    return !cut->polynomial && !is_rational(cut);
}

/* Narrows the two until their bounds are apart, unless they are the same point. */
static int order_of_cuts(const SignIntervals *cuts, Cut *left, Cut *right)
{
    Algebra *algebra = cuts->work->algebra;
    if (was_searched(left) || was_searched(right)) {
        const Expr *width = width_of(algebra, was_searched(left) ? left : right);
        narrow(algebra, left, width);
        narrow(algebra, right, width);
        return order_of_bounds(algebra, left, right);
    }
    int order = order_of_bounds(algebra, left, right);
    if (order || are_same_root(cuts, left, right))
        return order;
    const Expr *part = expr_ratio(algebra, 1, 16);
    for (; !order && !algebra_failed(algebra); order = order_of_bounds(algebra, left, right)) {
        narrow(algebra, left, expr_mul(algebra, part, width_of(algebra, left)));
        narrow(algebra, right, expr_mul(algebra, part, width_of(algebra, right)));
    }
    return order;
}

/* Returns the cut that stands for this point from now on. */
static Cut *insert(SignIntervals *cuts, Cut cut)
{
    Arena *arena = cuts->work->arena;
    size_t low = 0, high = cuts->cuts.count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        const int order = order_of_cuts(cuts, &cut, cuts->cuts.items[middle]);
        if (!order)
            return cuts->cuts.items[middle];
        *(order < 0 ? &high : &low) = middle + (order > 0);
    }
    VECTOR_PUSH(arena, cuts->cuts, NULL);
    Cut **place = &cuts->cuts.items[low];
    memmove(place + 1, place, (cuts->cuts.count - 1 - low) * sizeof *place);
    *place = arena_copy(arena, &cut, sizeof cut);
    return *place;
}

static void add_cut(SignIntervals *cuts, Cut cut, size_t curve, bool is_zero)
{
    Cut *kept = insert(cuts, cut);
    VECTOR_PUSH(cuts->work->arena, kept->owners, curve);
    if (is_zero)
        VECTOR_PUSH(cuts->work->arena, kept->zeros, curve);
}

/* ---- Finding them ---- */

static bool add_exact_cuts(SignIntervals *cuts, size_t curve)
{
    const Expr *expr = cuts->curves.items[curve];
    const Range range = cuts->range;
    RootList roots;
    if (!expr_real_roots(cuts->work->algebra, expr, range.symbol, range.low, range.high, &roots))
        return false;
    for (size_t i = 0; i < roots.count; i++) {
        const Root root = roots.items[i];
        const Expr *polynomial = root.is_pole ? expr_denominator(expr) : expr_numerator(expr);
        add_cut(cuts, (Cut){.root = root, .polynomial = polynomial}, curve, !root.is_pole);
    }
    return true;
}

static Curve curve_of(const SignIntervals *cuts, size_t curve)
{
    return (Curve){cuts->work->algebra, cuts->curves.items[curve], cuts->range.symbol};
}

static const Expr *rounded(const Workspace *work, double value, int digits)
{
    return expr_decimal(work->algebra, arena_printf(work->arena, "%.*g", digits, value));
}

/* N*log2(N) - 4*N is zero at exactly 16. */
static const Expr *exact_zero_near(const SignIntervals *cuts, Curve curve, double x)
{
    enum { DIGITS = 6 };
    const Expr *guess = rounded(cuts->work, x, DIGITS);
    const double error = fabs(expr_to_double(curve.algebra, guess) - x);
    if (fabs(x) > LARGEST_TRIED || error > sqrt(TOLERANCE) / 100 * fabs(x) ||
        algebra_failed(curve.algebra))
        return NULL;
    const Expr *value = expr_substitute(curve.algebra, curve.expr, curve.symbol, guess);
    if (!algebra_failed(curve.algebra))
        return expr_is_zero(value) ? guess : NULL;
    algebra_clear_failure(curve.algebra);
    return NULL;
}

static bool is_in_range(const SignIntervals *cuts, const Expr *point)
{
    Algebra *algebra = cuts->work->algebra;
    return (!cuts->range.low || !is_below(algebra, point, cuts->range.low)) &&
           (!cuts->range.high || !is_below(algebra, cuts->range.high, point));
}

static void add_searched_cuts(SignIntervals *cuts, size_t index)
{
    enum { ALL_DIGITS = 17 };
    const Curve curve = curve_of(cuts, index);
    const SignChanges changes = search_sign_changes(cuts->work->arena, curve, cuts->from, cuts->to);
    for (size_t i = 0; i < changes.count; i++) {
        const SignChange change = changes.items[i];
        const Expr *exact = change.is_zero ? exact_zero_near(cuts, curve, change.at) : NULL;
        const double margin = TOLERANCE * fmax(fabs(change.at), SMALLEST_SIZE);
        Cut cut = {.root = {.low = rounded(cuts->work, change.at - margin, ALL_DIGITS),
                            .high = rounded(cuts->work, change.at + margin, ALL_DIGITS)}};
        if (exact && is_in_range(cuts, exact))
            cut.root.low = cut.root.high = exact;
        add_cut(cuts, cut, index, change.is_zero);
    }
}

static void choose_search_range(SignIntervals *cuts)
{
    Algebra *algebra = cuts->work->algebra;
    const Range range = cuts->range;
    const double low = range.low ? expr_to_double(algebra, range.low) : -HORIZON;
    const double high = range.high ? expr_to_double(algebra, range.high) : HORIZON;
    const double widest = HORIZON * HORIZON;
    cuts->from = fmax(fmin(low, high), -widest);
    cuts->to = fmin(fmax(low, high), widest);
    const double start = fmin(fmax(0, cuts->from), cuts->to);
    for (size_t i = 0; i < cuts->curves.count; i++) {
        if (!cuts->is_exact[i]) {
            cuts->from = search_reach(curve_of(cuts, i), start, cuts->from);
            cuts->to = search_reach(curve_of(cuts, i), start, cuts->to);
        }
    }
}

static const Expr *middle_of(Algebra *algebra, const Expr *low, const Expr *high)
{
    return expr_div(algebra, expr_add(algebra, low, high), expr_integer(algebra, 2));
}

static Boundary point_of(Algebra *algebra, const Cut *cut)
{
    if (cut->polynomial && !is_rational(cut))
        return (Boundary){root_value(algebra, &cut->root), NULL};
    return (Boundary){expr_to_double(algebra, middle_of(algebra, cut->root.low, cut->root.high)),
                      is_rational(cut) ? cut->root.low : NULL};
}

/* The limit on work is for one formula, so each curve and each cut has an allowance of its own. */
static bool renew_work(Algebra *algebra)
{
    if (algebra_failed(algebra))
        return false;
    algebra_clear_failure(algebra);
    return true;
}

SignIntervals *sign_intervals_find(const Workspace *work, ExprList curves, Range range)
{
    SignIntervals *cuts = ARENA_NEW(work->arena, SignIntervals);
    *cuts = (SignIntervals){work, curves, range,
                            .is_exact = ARENA_ARRAY(work->arena, bool, curves.count)};
    if (range.low)
        insert(cuts, (Cut){.root = {.low = range.low, .high = range.low}});
    if (range.high)
        insert(cuts, (Cut){.root = {.low = range.high, .high = range.high}});
    for (size_t i = 0; i < curves.count && renew_work(work->algebra); i++)
        cuts->is_exact[i] = add_exact_cuts(cuts, i);
    choose_search_range(cuts);
    for (size_t i = 0; i < curves.count && renew_work(work->algebra); i++)
        if (!cuts->is_exact[i])
            add_searched_cuts(cuts, i);
    for (size_t i = 0; i < cuts->cuts.count && renew_work(work->algebra); i++)
        cuts->cuts.items[i]->point = point_of(work->algebra, cuts->cuts.items[i]);
    return cuts;
}

/* ---- Reading them ---- */

size_t sign_intervals_cell_count(const SignIntervals *cuts)
{
    return cuts->cuts.count + !cuts->range.low + !cuts->range.high - 1;
}

/* NULL at an open end. */
static const Cut *cut_at(const SignIntervals *cuts, size_t point)
{
    const size_t first = !cuts->range.low;
    return point >= first && point - first < cuts->cuts.count ? cuts->cuts.items[point - first]
                                                              : NULL;
}

Boundary sign_intervals_point(const SignIntervals *cuts, size_t point)
{
    const Cut *cut = cut_at(cuts, point);
    return cut ? cut->point : (Boundary){point ? INFINITY : -INFINITY, NULL};
}

static const Expr *point_inside(const SignIntervals *cuts, size_t cell)
{
    Algebra *algebra = cuts->work->algebra;
    const Cut *left = cut_at(cuts, cell), *right = cut_at(cuts, cell + 1);
    if (left && right)
        return middle_of(algebra, left->root.high, right->root.low);
    if (left)
        return expr_add(algebra, left->root.high, expr_one());
    return right ? expr_sub(algebra, right->root.low, expr_one()) : expr_zero();
}

/* Well inside the cell, and where the search has been. */
static double number_inside(const SignIntervals *cuts, size_t cell)
{
    const double low = fmax(sign_intervals_point(cuts, cell).value, cuts->from);
    const double high = fmin(sign_intervals_point(cuts, cell + 1).value, cuts->to);
    if (low >= high)
        return low > cuts->from ? cuts->to : cuts->from;
    const double near = fabs(low) < fabs(high) ? low : high;
    const double step = fmin((high - low) / 2, fmax(fabs(near), 1));
    return near == low ? low + step : high - step;
}

static ExprSign sign_at(const SignIntervals *cuts, size_t curve, const Expr *point)
{
    Algebra *algebra = cuts->work->algebra;
    return expr_sign(
        algebra, expr_substitute(algebra, cuts->curves.items[curve], cuts->range.symbol, point));
}

ExprSign sign_intervals_sign(const SignIntervals *cuts, size_t curve, size_t cell)
{
    return cuts->is_exact[curve] ? sign_at(cuts, curve, point_inside(cuts, cell))
                                 : curve_sign(curve_of(cuts, curve), number_inside(cuts, cell));
}

/* An exact curve changes its sign only at its own cuts. A search may have missed some. */
void sign_intervals_enter(const SignIntervals *cuts, size_t cell, ExprSign *signs)
{
    renew_work(cuts->work->algebra);
    const Expr *point = point_inside(cuts, cell);
    const double number = number_inside(cuts, cell);
    for (size_t i = 0; i < cuts->curves.count; i++)
        if (!cuts->is_exact[i])
            signs[i] = curve_sign(curve_of(cuts, i), number);
        else if (!cell)
            signs[i] = sign_at(cuts, i, point);
    const Cut *cut = cell ? cut_at(cuts, cell) : NULL;
    for (size_t i = 0; cut && i < cut->owners.count; i++)
        if (cuts->is_exact[cut->owners.items[i]])
            signs[cut->owners.items[i]] = sign_at(cuts, cut->owners.items[i], point);
}

bool sign_intervals_is_zero_at(const SignIntervals *cuts, size_t curve, size_t point)
{
    const Cut *cut = cut_at(cuts, point);
    for (size_t i = 0; cut && i < cut->zeros.count; i++)
        if (cut->zeros.items[i] == curve)
            return true;
    return false;
}

bool sign_intervals_is_exact(const SignIntervals *cuts, size_t curve)
{
    return cuts->is_exact[curve];
}

void sign_intervals_searched(const SignIntervals *cuts, double *from, double *to)
{
    *from = cuts->from;
    *to = cuts->to;
}
