#include "formulas/compare/whole_numbers.h"

#include "formulas/compare/numeric_roots.h"

#include <math.h>

enum { MOST_CHANGES = 200, SHORT_SUM = 50 };

typedef struct {
    double most_tried; /* a range of no more is tried in full */
    double dense;      /* and any range this far from zero */
    double steps;      /* beyond, a step is this part of the number */
} Effort;

static const Effort USUAL_EFFORT = {100000, 10000, 256}, EFFORT_FOR_SUMS = {1000, 500, 32};

/* Up to here, a double holds every whole number. */
static const double HORIZON = 1e15;
/* Times that differ by less than this share are compared exactly. */
static const double CLOSE = 1e-9;

/* ---- One point ---- */

typedef struct {
    const Workspace *work;
    const Comparison *comparison;
    SymbolValue value;
    const Expr *exact; /* NULL until a whole number is needed exactly */
} Point;

/* Where the exact value is out of reach, the estimate must do. */
static ExprSign exact_sign(Point *point, const Expr *expr, double estimate)
{
    Algebra *algebra = point->work->algebra;
    if (!point->exact)
        point->exact = expr_integer(algebra, (long)point->value.value);
    const ExprSign sign =
        expr_sign(algebra, expr_substitute(algebra, expr, point->value.symbol, point->exact));
    const bool is_known = !algebra_failed(algebra) && sign != SIGN_UNKNOWN;
    algebra_clear_failure(algebra);
    return is_known ? sign : isnan(estimate) ? SIGN_UNKNOWN : (ExprSign)ORDER_OF(estimate, 0);
}

static bool fails(Point *point, const Condition *condition)
{
    Algebra *algebra = point->work->algebra;
    const double estimate = expr_evaluate(algebra, condition->expr, &point->value, 1);
    if (condition->relation == RELATION_NOT_NEGATIVE && estimate >= 0)
        return false;
    const ExprSign sign = exact_sign(point, condition->expr, estimate);
    return sign == SIGN_UNKNOWN || condition_verdict(algebra, expr_integer(algebra, sign),
                                                     condition->relation) == VERDICT_FAILS;
}

typedef struct {
    const Expr *formula; /* NULL if the contender is excluded */
    double time;
} Reading;

static Reading read_contender(Point *point, size_t contender, Exclusion *exclusion)
{
    Algebra *algebra = point->work->algebra;
    const BoundPiece *piece =
        piecewise_at(algebra, &point->comparison->pieces[contender], &point->value, 1);
    *exclusion = (Exclusion){contender, NULL, piece->obstacle};
    if (!piece->derivation)
        return (Reading){0};
    const ConditionList conditions = piece->derivation->conditions;
    for (size_t i = 0; i < conditions.count; i++) {
        const Condition *condition = &conditions.items[i];
        if (!condition->is_boundary && fails(point, condition) &&
            is_tested_along(point->comparison, algebra, condition)) {
            exclusion->condition = condition;
            return (Reading){0};
        }
    }
    const double time = expr_evaluate(algebra, piece->derivation->formula, &point->value, 1);
    exclusion->reason = isnan(time) ? NO_VALUE : NULL;
    return (Reading){isnan(time) ? NULL : piece->derivation->formula, time};
}

static ExprSign order_of(Point *point, Reading first, Reading second)
{
    if (!first.formula || !second.formula)
        return SIGN_UNKNOWN;
    const double gap = first.time - second.time;
    if (fabs(gap) > CLOSE * fmax(1, fmin(fabs(first.time), fabs(second.time))))
        return (ExprSign)ORDER_OF(gap, 0);
    if (expr_equal(first.formula, second.formula))
        return SIGN_ZERO;
    return exact_sign(point, expr_sub(point->work->algebra, first.formula, second.formula), gap);
}

static void order_at(Point point, Reading *readings, Cell *cell)
{
    for (size_t second = 0; second < point.comparison->contenders.count; second++) {
        readings[second] = read_contender(&point, second, &cell->exclusions[second]);
        for (size_t first = 0; first < second; first++)
            cell->pairs[pair_of(first, second)] =
                (PairOrder){.sign = order_of(&point, readings[first], readings[second])};
    }
    cell->from = cell->to = (Boundary){point.value.value, point.exact};
    cell->continues = false;
}

void order_at_point(const Workspace *work, const Comparison *comparison, const Expr *point,
                    Cell *cell)
{
    const SymbolValue value = {comparison->range.symbol, expr_to_double(work->algebra, point)};
    order_at((Point){work, comparison, value, point},
             ARENA_ARRAY(work->arena, Reading, comparison->contenders.count), cell);
}

/* ---- Runs of points ---- */

typedef struct {
    const Workspace *work;
    Comparison *comparison;
    Reading *readings;
    Cell run, probe;
    Effort effort;
} Scan;

static void probe(Scan *scan, double x)
{
    order_at((Point){scan->work, scan->comparison, {scan->comparison->range.symbol, x}, NULL},
             scan->readings, &scan->probe);
}

static bool is_like_run(Scan *scan, double x)
{
    const size_t count = scan->comparison->contenders.count;
    probe(scan, x);
    for (size_t i = 0; i < count; i++)
        if (is_excluded(scan->run.exclusions[i]) != is_excluded(scan->probe.exclusions[i]))
            return false;
    for (size_t i = 0; i < pair_of(0, count); i++)
        if (scan->run.pairs[i].sign != scan->probe.pairs[i].sign)
            return false;
    return true;
}

/* The last number of the run that starts at `first`. */
static double end_of_run(Scan *scan, double first, double last, bool tries_all)
{
    probe(scan, first);
    cell_copy(&scan->run, &scan->probe, scan->comparison->contenders.count);
    double like = first, unlike = NAN;
    while (like < last && isnan(unlike)) {
        const bool is_dense =
            tries_all || fabs(like) < scan->effort.dense || like - first < scan->effort.steps;
        const double next =
            fmin(like + (is_dense ? 1 : floor(fabs(like) / scan->effort.steps)), last);
        *(is_like_run(scan, next) ? &like : &unlike) = next;
    }
    while (unlike - like > 1) {
        const double middle = floor(like + (unlike - like) / 2);
        *(is_like_run(scan, middle) ? &like : &unlike) = middle;
    }
    return like;
}

/* How far towards `end` every formula can be evaluated. Long sums lower the effort. */
static double reach(Scan *scan, double start, double end)
{
    const Comparison *comparison = scan->comparison;
    for (size_t i = 0; i < comparison->contenders.count; i++) {
        const SymbolValue value = {comparison->range.symbol, end};
        const Derivation *piece =
            piecewise_at(scan->work->algebra, &comparison->pieces[i], &value, 1)->derivation;
        if (!piece)
            continue;
        if (!expr_evaluates_within(scan->work->algebra, piece->formula, value, SHORT_SUM))
            scan->effort = EFFORT_FOR_SUMS;
        end = trunc(
            search_reach((Curve){scan->work->algebra, piece->formula, value.symbol}, start, end));
    }
    return end;
}

static Boundary whole_point(const Workspace *work, double x)
{
    return (Boundary){
        x, isfinite(x) ? expr_decimal(work->algebra, arena_printf(work->arena, "%.0f", x + 0.0))
                       : NULL};
}

bool whole_numbers_reach(Algebra *algebra, Range range)
{
    return (!range.low || expr_to_double(algebra, range.low) < HORIZON) &&
           (!range.high || expr_to_double(algebra, range.high) > -HORIZON);
}

void compare_whole_numbers(const Workspace *work, Comparison *comparison, Referee *referee,
                           Range part)
{
    const size_t count = comparison->contenders.count;
    Scan scan = {work,
                 comparison,
                 ARENA_ARRAY(work->arena, Reading, count),
                 cell_new(work->arena, count),
                 cell_new(work->arena, count),
                 USUAL_EFFORT};
    const double low = part.low ? ceil(expr_to_double(work->algebra, part.low)) + 0.0 : -INFINITY;
    const double high = part.high ? floor(expr_to_double(work->algebra, part.high)) : INFINITY;
    const double start = fmin(fmax(0, low), high);
    const double first = reach(&scan, start, fmin(fmax(low, -HORIZON), start));
    const double last = reach(&scan, start, fmax(fmin(high, HORIZON), start));
    const bool tries_all = last - first <= scan.effort.most_tried;
    comparison->is_whole = comparison->has_steps = true;
    double at = first;
    for (bool is_done = false; !is_done && !comparison->is_cut_short;) {
        const double end = end_of_run(&scan, at, last, tries_all);
        is_done = end >= last;
        scan.run.from = whole_point(work, at == first ? low : at);
        scan.run.to = whole_point(work, is_done ? high : end);
        referee_add(referee, &scan.run);
        comparison->is_cut_short = !is_done && ++comparison->changes == MOST_CHANGES;
        comparison->searched_to = end;
        at = end + 1;
    }
    comparison->searched_from = fmin(comparison->searched_from, first);
    comparison->is_exact &= tries_all && first == low && last == high;
}
