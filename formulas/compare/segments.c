#include "formulas/compare/segments.h"

#include "formulas/compare/sign_intervals.h"

#include <math.h>

static bool call_goes_in_steps(const Expr *atom, const Expr *symbol)
{
    ExprCall call;
    if (!expr_get_call(atom, &call) || !expr_depends_on(atom, symbol))
        return false;
    switch (call.function) {
    case FUNCTION_FLOOR:
    case FUNCTION_CEIL:
    case FUNCTION_MOD:
    case FUNCTION_FIB:
    case FUNCTION_POPCOUNT:
    case FUNCTION_SUM:
    case FUNCTION_APPLY:
        return true;
    default:
        return goes_in_steps(call.first, symbol) ||
               (call.second && goes_in_steps(call.second, symbol));
    }
}

bool goes_in_steps(const Expr *expr, const Expr *symbol)
{
    for (size_t term = 0; term < expr_term_count(expr); term++)
        for (size_t i = 0; i < expr_factor_count(expr, term); i++)
            if (call_goes_in_steps(expr_factor(expr, term, i).base, symbol))
                return true;
    return !expr_is_polynomial(expr) && goes_in_steps(expr_denominator(expr), symbol);
}

bool pieces_go_in_steps(const Piecewise *sources, size_t count, const Expr *symbol)
{
    for (const Piecewise *source = sources; source < sources + count; source++)
        for (size_t i = 0; source->pieces.count > 1 && i < source->pieces.count; i++)
            for (size_t j = 0; j < source->pieces.items[i].boundaries.count; j++)
                if (goes_in_steps(source->pieces.items[i].boundaries.items[j], symbol))
                    return true;
    return false;
}

static const Expr *rounded(Algebra *algebra, ExprFunction way, const Expr *end)
{
    return end ? expr_call(algebra, way, end, NULL) : NULL;
}

static bool is_empty(Algebra *algebra, const Expr *low, const Expr *high)
{
    return low && high && expr_sign(algebra, expr_sub(algebra, high, low)) == SIGN_NEGATIVE;
}

static bool is_among_arguments(Algebra *algebra, const Expr *arguments, const Expr *symbol)
{
    ExprCall pair;
    if (expr_get_call(arguments, &pair) && pair.function == FUNCTION_PAIR)
        return is_among_arguments(algebra, pair.first, symbol) ||
               is_among_arguments(algebra, pair.second, symbol);
    return expr_is_integer(expr_sub(algebra, arguments, symbol));
}

/* As N is in T(N) or T(N - 1), and alpha is not in T(100*alpha). */
static bool is_size_of_recurrence(Algebra *algebra, const Expr *expr, const Expr *symbol)
{
    for (size_t term = 0; term < expr_term_count(expr); term++) {
        for (size_t i = 0; i < expr_factor_count(expr, term); i++) {
            ExprCall call;
            if (expr_get_call(expr_factor(expr, term, i).base, &call) &&
                call.function == FUNCTION_APPLY && call.second &&
                is_among_arguments(algebra, call.second, symbol))
                return true;
        }
    }
    return false;
}

bool range_is_whole(Algebra *algebra, DerivationList derivations, Range range)
{
    bool is_integer = false;
    for (size_t i = 0; i < derivations.count; i++)
        is_integer |= derivation_has_integer(derivations.items[i], range.symbol) ||
                      is_size_of_recurrence(algebra, derivations.items[i]->formula, range.symbol);
    return is_integer && !is_empty(algebra, rounded(algebra, FUNCTION_CEIL, range.low), range.high);
}

/* Each is zero where a boundary is crossed. Those of two neighbours differ only in sign. */
static ExprList crossings_of(const Workspace *work, const Piecewise *sources, size_t count,
                             Range range)
{
    Algebra *algebra = work->algebra;
    VECTOR(const Expr *) curves = {0};
    KeyMap seen = {0};
    for (const Piecewise *source = sources; source < sources + count; source++) {
        for (size_t i = 0; i < source->pieces.count; i++) {
            const ExprList boundaries = source->pieces.items[i].boundaries;
            for (size_t j = 0; j < boundaries.count; j++) {
                const Expr *boundary = boundaries.items[j];
                if (keymap_get(&seen, expr_hash(boundary)) ||
                    !is_in_ranges_only(algebra, boundary, &range, 1))
                    continue;
                keymap_put(work->arena, &seen, expr_hash(boundary), source);
                keymap_put(work->arena, &seen, expr_hash(negation(algebra, boundary)), source);
                VECTOR_PUSH(work->arena, curves,
                            expr_add(algebra, boundary, expr_ratio(algebra, 1, 2)));
            }
        }
    }
    return (ExprList){curves.items, curves.count};
}

static const Expr *rational_near(const Workspace *work, Boundary point)
{
    return point.exact || !isfinite(point.value)
               ? point.exact
               : expr_decimal(work->algebra, arena_printf(work->arena, "%.15g", point.value));
}

static double point_inside(Algebra *algebra, Range range)
{
    const double low = range.low ? expr_to_double(algebra, range.low) : NAN;
    const double high = range.high ? expr_to_double(algebra, range.high) : NAN;
    if (range.low && range.high)
        return low + (high - low) / 2;
    return range.low ? low + fabs(low) + 1 : range.high ? high - fabs(high) - 1 : 0;
}

static void add_segment(const Workspace *work, const Piecewise *sources, size_t count, Range range,
                        Segments *segments)
{
    const Segment segment = {range, ARENA_ARRAY(work->arena, const BoundPiece *, count)};
    const SymbolValue inside = {range.symbol, point_inside(work->algebra, range)};
    bool goes_on = segments->list.count > 0;
    for (size_t i = 0; i < count; i++) {
        segment.pieces[i] = piecewise_at(work->algebra, &sources[i], &inside, 1);
        goes_on = goes_on && segment.pieces[i] == VECTOR_LAST(segments->list).pieces[i];
    }
    if (goes_on)
        VECTOR_LAST(segments->list).range.high = range.high;
    else
        VECTOR_PUSH(work->arena, segments->list, segment);
}

Segments segments_of(const Workspace *work, const Piecewise *sources, size_t count, Range range,
                     bool is_whole)
{
    Algebra *algebra = work->algebra;
    const ExprList curves = crossings_of(work, sources, count, range);
    const SignIntervals *cuts = sign_intervals_find(work, curves, range);
    Segments segments = {.is_exact = true};
    for (size_t i = 0; i < curves.count; i++)
        segments.is_exact &= sign_intervals_is_exact(cuts, i);
    const size_t cells = sign_intervals_cell_count(cuts);
    for (size_t i = 0; i < cells && !algebra_failed(algebra); i++) {
        Range part = {range.symbol, rational_near(work, sign_intervals_point(cuts, i)),
                      rational_near(work, sign_intervals_point(cuts, i + 1))};
        if (is_whole && cells > 1)
            part = (Range){range.symbol, rounded(algebra, FUNCTION_CEIL, part.low),
                           rounded(algebra, FUNCTION_FLOOR, part.high)};
        if (!is_empty(algebra, part.low, part.high))
            add_segment(work, sources, count, part, &segments);
    }
    return segments;
}
