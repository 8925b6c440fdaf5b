#include "formulas/compare/comparison.h"

#include "formulas/compare/numeric_roots.h"
#include "formulas/compare/sign_intervals.h"
#include "formulas/conditions.h"
#include "formulas/display.h"

#include <math.h>
#include <string.h>

enum { LEAD_SAMPLES = 200, LONGEST_EXACT = 16 };

typedef struct {
    size_t contender, curve;
    const Condition *condition; /* NULL for the formula itself, which must have a value */
} Requirement;

/* What holds throughout one cell. */
typedef struct {
    Stretch stretch;
    bool *is_excluded;
    ExprSign *signs; /* of each pair's difference; unknown if either is excluded */
} Cell;

/* The first curves are the differences, in the order of pair_of. */
typedef struct {
    const Workspace *work;
    Comparison *result;
    VECTOR(const Expr *) curves;
    VECTOR(Requirement) requirements;
    SignIntervals *cuts;
    ExprSign *signs; /* of the curves, in the latest cell */
} Contest;

static size_t pair_of(size_t first, size_t second)
{
    return second * (second - 1) / 2 + first;
}

/* ---- Curves ---- */

static void add_requirement(Contest *contest, size_t contender, const Condition *condition)
{
    const Workspace *work = contest->work;
    const Expr *expr =
        condition ? condition->expr : contest->result->contenders.items[contender]->formula;
    const ExprList symbols = expr_symbols(work->algebra, expr);
    const Range range = contest->result->range;
    if (symbols.count != 1 || symbols.items[0] != range.symbol)
        return;
    /* An open end asks about growth, and every type overflows on the way there. */
    if (condition && condition_is_remote(condition) && !(range.low && range.high))
        return;
    VECTOR_PUSH(work->arena, contest->requirements,
                (Requirement){contender, contest->curves.count, condition});
    VECTOR_PUSH(work->arena, contest->curves, expr);
}

static void add_curves(Contest *contest)
{
    const Workspace *work = contest->work;
    const DerivationList contenders = contest->result->contenders;
    for (size_t second = 1; second < contenders.count; second++)
        for (size_t first = 0; first < second; first++)
            VECTOR_PUSH(work->arena, contest->curves,
                        expr_sub(work->algebra, contenders.items[first]->formula,
                                 contenders.items[second]->formula));
    for (size_t i = 0; i < contenders.count; i++) {
        for (size_t j = 0; j < contenders.items[i]->conditions.count; j++)
            add_requirement(contest, i, &contenders.items[i]->conditions.items[j]);
        add_requirement(contest, i, NULL);
    }
}

/* ---- Cells ---- */

static bool is_met(const Contest *contest, Requirement requirement)
{
    Algebra *algebra = contest->work->algebra;
    const ExprSign sign = contest->signs[requirement.curve];
    return sign != SIGN_UNKNOWN &&
           (!requirement.condition ||
            condition_verdict(algebra, expr_integer(algebra, sign),
                              requirement.condition->relation) != VERDICT_FAILS);
}

static void find_exclusions(const Contest *contest, Cell *cell)
{
    for (size_t i = 0; i < contest->requirements.count; i++) {
        const Requirement requirement = contest->requirements.items[i];
        if (cell->is_excluded[requirement.contender] || is_met(contest, requirement))
            continue;
        cell->is_excluded[requirement.contender] = true;
        VECTOR_PUSH(contest->work->arena, cell->stretch.excluded,
                    (Exclusion){requirement.contender, requirement.condition});
    }
}

static void find_fastest(const Contest *contest, Cell *cell)
{
    Contenders *fastest = &cell->stretch.fastest;
    for (size_t i = 0; i < contest->result->contenders.count; i++) {
        if (cell->is_excluded[i])
            continue;
        const ExprSign sign =
            fastest->count ? cell->signs[pair_of(fastest->items[0], i)] : SIGN_ZERO;
        if (sign == SIGN_POSITIVE)
            fastest->count = 0;
        if (sign == SIGN_POSITIVE || sign == SIGN_ZERO)
            VECTOR_PUSH(contest->work->arena, *fastest, i);
    }
}

static Cell cell_new(const Contest *contest)
{
    Arena *arena = contest->work->arena;
    const size_t count = contest->result->contenders.count;
    return (Cell){.is_excluded = ARENA_ARRAY(arena, bool, count),
                  .signs = ARENA_ARRAY(arena, ExprSign, pair_of(0, count))};
}

/* Overwrites the cell, and uses its memory again. */
static void judge_cell(const Contest *contest, size_t index, Cell *cell)
{
    const size_t count = contest->result->contenders.count;
    cell->stretch.from = sign_intervals_point(contest->cuts, index);
    cell->stretch.to = sign_intervals_point(contest->cuts, index + 1);
    cell->stretch.fastest.count = cell->stretch.excluded.count = 0;
    memset(cell->is_excluded, 0, count * sizeof(bool));
    sign_intervals_enter(contest->cuts, index, contest->signs);
    find_exclusions(contest, cell);
    for (size_t second = 1; second < count; second++)
        for (size_t first = 0; first < second; first++)
            cell->signs[pair_of(first, second)] =
                cell->is_excluded[first] || cell->is_excluded[second]
                    ? SIGN_UNKNOWN
                    : contest->signs[pair_of(first, second)];
    find_fastest(contest, cell);
}

/* ---- Stretches ---- */

static bool is_among(Contenders contenders, size_t contender)
{
    for (size_t i = 0; i < contenders.count; i++)
        if (contenders.items[i] == contender)
            return true;
    return false;
}

static bool have_same_result(const Contest *contest, const Cell *left, const Cell *right)
{
    for (size_t i = 0; i < contest->result->contenders.count; i++)
        if (left->is_excluded[i] != right->is_excluded[i] ||
            is_among(left->stretch.fastest, i) != is_among(right->stretch.fastest, i))
            return false;
    return true;
}

static double time_at(const Contest *contest, size_t contender, double x)
{
    const Comparison *result = contest->result;
    return curve_at((Curve){contest->work->algebra, result->contenders.items[contender]->formula,
                            result->range.symbol},
                    x);
}

static Lead lead_at(const Contest *contest, const Cell *cell, double x)
{
    Lead lead = {.at = x, .time = time_at(contest, cell->stretch.fastest.items[0], x)};
    for (size_t i = 0; i < contest->result->contenders.count && isfinite(lead.time); i++) {
        const double time = time_at(contest, i, x);
        if (!cell->is_excluded[i] && !is_among(cell->stretch.fastest, i) && isfinite(time) &&
            (!lead.exists || time < lead.runner_up_time))
            lead = (Lead){true, i, x, lead.time, time};
    }
    return lead;
}

/* A round number that is well past the one end that an endless stretch may have. */
static double point_beyond(double from, double to)
{
    const double end = isfinite(from) ? from : isfinite(to) ? to : 0;
    const double distance = pow(10, ceil(log10(2 * fmax(fabs(end), 1))));
    return isfinite(to) ? -distance : distance;
}

static Lead greatest_lead(const Contest *contest, const Cell *cell, double from, double to)
{
    if (!cell->stretch.fastest.count)
        return (Lead){0};
    if (!isfinite(to - from))
        return lead_at(contest, cell, point_beyond(from, to));
    Lead best = {0};
    for (int i = 0; i <= LEAD_SAMPLES; i++) {
        const Lead lead = lead_at(contest, cell, from + (to - from) * i / LEAD_SAMPLES);
        if (lead.exists &&
            (!best.exists || lead.runner_up_time - lead.time > best.runner_up_time - best.time))
            best = lead;
    }
    return best;
}

static void begin_stretch(const Contest *contest, const Cell *cell)
{
    Arena *arena = contest->work->arena;
    Stretch stretch = {.from = cell->stretch.from};
    for (size_t i = 0; i < cell->stretch.fastest.count; i++)
        VECTOR_PUSH(arena, stretch.fastest, cell->stretch.fastest.items[i]);
    for (size_t i = 0; i < cell->stretch.excluded.count; i++)
        VECTOR_PUSH(arena, stretch.excluded, cell->stretch.excluded.items[i]);
    VECTOR_PUSH(arena, contest->result->stretches, stretch);
}

static void end_stretch(const Contest *contest, const Cell *cell)
{
    Stretch *stretch = &VECTOR_LAST(contest->result->stretches);
    stretch->to = cell->stretch.to;
    stretch->lead = greatest_lead(contest, cell, stretch->from.value, stretch->to.value);
}

/* ---- Crossovers ---- */

static bool is_strict(ExprSign sign)
{
    return sign == SIGN_NEGATIVE || sign == SIGN_POSITIVE;
}

/* Either cell is NULL at an end of the range. */
static void add_meeting(const Contest *contest, size_t point, const Cell *left, const Cell *right,
                        size_t first, size_t second)
{
    const size_t pair = pair_of(first, second);
    const ExprSign below = left ? left->signs[pair] : SIGN_UNKNOWN;
    const ExprSign above = right ? right->signs[pair] : SIGN_UNKNOWN;
    const bool are_equal = sign_intervals_is_zero_at(contest->cuts, pair, point);
    const bool has_sides = is_strict(below) && is_strict(above),
               swaps = has_sides && below != above;
    if (!swaps && !(are_equal && (is_strict(below) || is_strict(above))))
        return;
    const bool first_leads = (is_strict(below) ? below : above) == SIGN_NEGATIVE;
    Crossover crossover = {.kind = has_sides ? MEETING_TOUCH : MEETING_EDGE,
                           .at = sign_intervals_point(contest->cuts, point),
                           .before = first_leads ? first : second,
                           .after = first_leads ? second : first};
    crossover.time = are_equal ? time_at(contest, first, crossover.at.value) : NAN;
    if (swaps) {
        crossover.kind = are_equal ? MEETING_CROSS : MEETING_POLE;
        crossover.changes_lead = is_among(left->stretch.fastest, crossover.before) &&
                                 is_among(right->stretch.fastest, crossover.after);
    }
    VECTOR_PUSH(contest->work->arena, contest->result->crossovers, crossover);
}

static void pass_point(const Contest *contest, size_t point, const Cell *left, const Cell *right)
{
    const bool goes_on = left && right && have_same_result(contest, left, right);
    if (left && !goes_on)
        end_stretch(contest, left);
    if (right && !goes_on)
        begin_stretch(contest, right);
    for (size_t second = 1; second < contest->result->contenders.count; second++)
        for (size_t first = 0; first < second; first++)
            add_meeting(contest, point, left, right, first, second);
}

/* There are about as many cells as pairs, so only two are kept at a time. */
static void sweep(const Contest *contest)
{
    const size_t count = sign_intervals_cell_count(contest->cuts);
    Cell cells[] = {cell_new(contest), cell_new(contest)};
    for (size_t point = 0; point <= count && !algebra_failed(contest->work->algebra); point++) {
        Cell *right = point < count ? &cells[point % 2] : NULL;
        if (right)
            judge_cell(contest, point, right);
        pass_point(contest, point, point ? &cells[(point - 1) % 2] : NULL, right);
    }
}

/* A formula's own curve shows only where it has a value, so it need not be exact. */
static bool is_exact(const Contest *contest)
{
    for (size_t i = 0; i < pair_of(0, contest->result->contenders.count); i++)
        if (!sign_intervals_is_exact(contest->cuts, i))
            return false;
    for (size_t i = 0; i < contest->requirements.count; i++)
        if (contest->requirements.items[i].condition &&
            !sign_intervals_is_exact(contest->cuts, contest->requirements.items[i].curve))
            return false;
    return true;
}

const Comparison *comparison_of(const Workspace *work, DerivationList contenders, Range range)
{
    const char *file = contenders.items[0]->subject->name;
    Comparison *result = ARENA_NEW(work->arena, Comparison);
    *result = (Comparison){.contenders = contenders, .range = range};
    Contest contest = {.work = work, .result = result};
    add_curves(&contest);
    contest.cuts =
        sign_intervals_find(work, (ExprList){contest.curves.items, contest.curves.count}, range);
    if (!workspace_check(work, file))
        return NULL;
    contest.signs = ARENA_ARRAY(work->arena, ExprSign, contest.curves.count);
    sweep(&contest);
    result->is_exact = is_exact(&contest);
    sign_intervals_searched(contest.cuts, &result->searched_from, &result->searched_to);
    return workspace_check(work, file) ? result : NULL;
}

bool point_is_shown_exactly(const Workspace *work, Boundary point)
{
    return point.exact &&
           (strlen(display_decimal(work, point.exact)) <= LONGEST_EXACT || isinf(point.value));
}

const char *point_text(const Workspace *work, Boundary point)
{
    if (point_is_shown_exactly(work, point))
        return display_decimal(work, point.exact);
    if (isinf(point.value))
        return point.value < 0 ? "-infinity" : "infinity";
    return arena_printf(work->arena, "%.6g", point.value);
}
