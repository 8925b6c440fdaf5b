#include "formulas/compare/numeric_roots.h"

#include "symbolic/substitute.h"

#include <math.h>

enum { EVEN_STEPS = 2048, STEPS_PER_DOUBLING = 16, HALVINGS = 200, CHANGES_PER_STEP = 8 };

/* Nearer to an end than this share of it, rounding would show signs that are not there. */
static const double NEAREST = 1e-7;
/* A value this small beside its neighbours on the grid is taken for zero. */
static const double NEGLIGIBLE = 1e-7;
static const double ENORMOUS = 1e100;
/* A search takes thousands of values, so it goes only as far as sums are this short. */
static const long MOST_TERMS_OF_SUMS = 2000;

double curve_at(Curve curve, double x)
{
    return expr_evaluate(curve.algebra, curve.expr, &(SymbolValue){curve.symbol, x}, 1);
}

static ExprSign sign_of(double value)
{
    return isnan(value) ? SIGN_UNKNOWN : (ExprSign)ORDER_OF(value, 0);
}

ExprSign curve_sign(Curve curve, double x)
{
    return sign_of(curve_at(curve, x));
}

double search_reach(Curve curve, double start, double end)
{
    for (int i = 0; i < HALVINGS &&
                    !expr_evaluates_within(curve.algebra, curve.expr,
                                           (SymbolValue){curve.symbol, end}, MOST_TERMS_OF_SUMS);
         i++)
        end = start + (end - start) / 2;
    for (int halvings = 0; halvings < HALVINGS; halvings++) {
        const double x = halvings ? start + ldexp(end - start, -halvings) : end;
        const double value = curve_at(curve, x);
        if (isfinite(value))
            return fabs(value) > ENORMOUS ? x : end;
    }
    return end;
}

typedef VECTOR(double) Grid;

static void close_in(Arena *arena, Grid *grid, double anchor, double end)
{
    const double nearest = NEAREST * fmax(fabs(anchor), fmin(fabs(end - anchor), 1));
    for (int step = 1;; step++) {
        const double distance = (end - anchor) * exp2(-(double)step / STEPS_PER_DOUBLING);
        if (!(fabs(distance) > nearest))
            return;
        VECTOR_PUSH(arena, *grid, anchor + distance);
    }
}

static Grid grid_between(Arena *arena, double from, double to)
{
    Grid grid = {0};
    for (int step = 0; step < EVEN_STEPS; step++)
        VECTOR_PUSH(arena, grid, from + (to - from) / EVEN_STEPS * step);
    VECTOR_PUSH(arena, grid, to);
    close_in(arena, &grid, from, to);
    close_in(arena, &grid, to, from);
    if (from < 0 && to > 0) {
        close_in(arena, &grid, 0, from);
        close_in(arena, &grid, 0, to);
    }
    VECTOR_SORT(grid, compare_doubles);
    size_t kept = 1;
    for (size_t i = 1; i < grid.count; i++)
        if (grid.items[i] > grid.items[kept - 1])
            grid.items[kept++] = grid.items[i];
    grid.count = kept;
    return grid;
}

typedef struct {
    Arena *arena;
    Curve curve;
    SignChanges changes;
} Search;

/* Records the place where the sign at `low` ends, and returns a point just past it. */
static double bisect(Search *search, double low, double high)
{
    const Curve curve = search->curve;
    const ExprSign sign = curve_sign(curve, low);
    const double size = fmax(fabs(curve_at(curve, low)), fabs(curve_at(curve, high)));
    for (int i = 0; i < HALVINGS; i++) {
        const double middle = low + (high - low) / 2;
        if (middle <= low || middle >= high)
            break;
        *(curve_sign(curve, middle) == sign ? &low : &high) = middle;
    }
    const double below = fabs(curve_at(curve, low)), above = fabs(curve_at(curve, high));
    VECTOR_PUSH(search->arena, search->changes,
                (SignChange){below < above ? low : high, fmin(below, above) <= NEGLIGIBLE * size});
    return high;
}

static void search_step(Search *search, double low, double high)
{
    const ExprSign last = curve_sign(search->curve, high);
    for (int i = 0; i < CHANGES_PER_STEP && curve_sign(search->curve, low) != last; i++)
        low = bisect(search, low, high);
}

static void search_dip(Search *search, double low, double high)
{
    const Curve curve = search->curve;
    const double sign = curve_sign(curve, low);
    const double size = fmax(fabs(curve_at(curve, low)), fabs(curve_at(curve, high)));
    double left = low, right = high;
    for (int i = 0; i < HALVINGS / 2; i++) {
        const double third = (right - left) / 3;
        if (sign * curve_at(curve, left + third) < sign * curve_at(curve, right - third))
            right -= third;
        else
            left += third;
    }
    const double bottom = sign * curve_at(curve, left);
    if (fabs(bottom) <= NEGLIGIBLE * size) {
        VECTOR_PUSH(search->arena, search->changes, (SignChange){left, true});
    } else if (bottom < 0) {
        search_step(search, low, left);
        search_step(search, left, high);
    }
}

static bool is_dip(double before, double here, double after)
{
    return before * here > 0 && here * after > 0 && fabs(here) < fabs(before) &&
           fabs(here) <= fabs(after) && fabs(here) < fabs(before + after - 2 * here);
}

SignChanges search_sign_changes(Arena *arena, Curve curve, double from, double to)
{
    Search search = {arena, curve, {0}};
    const Grid grid = grid_between(arena, from, to);
    double before = NAN, here = curve_at(curve, from);
    for (size_t i = 1; i < grid.count; i++) {
        const double after = curve_at(curve, grid.items[i]);
        if (sign_of(here) != sign_of(after))
            search_step(&search, grid.items[i - 1], grid.items[i]);
        else if (i > 1 && is_dip(before, here, after))
            search_dip(&search, grid.items[i - 2], grid.items[i]);
        before = here;
        here = after;
    }
    return search.changes;
}
