#include "formulas/compare/comparison.h"

#include "formulas/compare/segments.h"
#include "formulas/compare/sign_intervals.h"
#include "formulas/compare/whole_numbers.h"
#include "formulas/display.h"

#include <math.h>
#include <string.h>

enum { LONGEST_EXACT = 16 };

/* ---- One segment ---- */

typedef struct {
    size_t contender, curve;
    const Condition *condition; /* NULL for the formula itself, which must have a value */
} Requirement;

/* The first curves are the differences, in the order of pair_of. */
typedef struct {
    const Workspace *work;
    Comparison *result;
    Segment segment;
    VECTOR(const Expr *) curves;
    VECTOR(Requirement) requirements;
    SignIntervals *cuts;
    ExprSign *signs; /* of the curves, in the latest cell */
} Contest;

static void add_requirement(Contest *contest, size_t contender, const Condition *condition,
                            const Expr *curve)
{
    VECTOR_PUSH(contest->work->arena, contest->requirements,
                (Requirement){contender, contest->curves.count, condition});
    VECTOR_PUSH(contest->work->arena, contest->curves, curve);
}

static void add_curves(Contest *contest)
{
    Algebra *algebra = contest->work->algebra;
    const size_t count = contest->result->contenders.count;
    const BoundPiece **pieces = contest->segment.pieces;
    for (size_t second = 1; second < count; second++) {
        for (size_t first = 0; first < second; first++) {
            const Derivation *one = pieces[first]->derivation, *other = pieces[second]->derivation;
            VECTOR_PUSH(contest->work->arena, contest->curves,
                        one && other ? expr_sub(algebra, one->formula, other->formula)
                                     : expr_one());
        }
    }
    for (size_t i = 0; i < count; i++) {
        const Derivation *derivation = pieces[i]->derivation;
        for (size_t j = 0; derivation && j < derivation->conditions.count; j++) {
            const Condition *condition = &derivation->conditions.items[j];
            if (is_tested_along(contest->result, algebra, condition))
                add_requirement(contest, i, condition, condition->expr);
        }
        if (derivation && !expr_is_constant(derivation->formula))
            add_requirement(contest, i, NULL, derivation->formula);
    }
}

static bool is_met(const Contest *contest, Requirement requirement)
{
    Algebra *algebra = contest->work->algebra;
    const ExprSign sign = contest->signs[requirement.curve];
    return sign != SIGN_UNKNOWN &&
           (!requirement.condition ||
            condition_verdict(algebra, expr_integer(algebra, sign),
                              requirement.condition->relation) != VERDICT_FAILS);
}

static void order_in_cell(const Contest *contest, size_t index, Cell *cell)
{
    const size_t count = contest->result->contenders.count;
    cell->from = sign_intervals_point(contest->cuts, index);
    cell->to = sign_intervals_point(contest->cuts, index + 1);
    cell->continues = index > 0;
    sign_intervals_enter(contest->cuts, index, contest->signs);
    for (size_t i = 0; i < count; i++)
        cell->exclusions[i] = (Exclusion){i, NULL, contest->segment.pieces[i]->obstacle};
    for (size_t i = 0; i < contest->requirements.count; i++) {
        const Requirement needed = contest->requirements.items[i];
        if (!is_excluded(cell->exclusions[needed.contender]) && !is_met(contest, needed))
            cell->exclusions[needed.contender] =
                (Exclusion){needed.contender, needed.condition, needed.condition ? NULL : NO_VALUE};
    }
    for (size_t i = 0; i < pair_of(0, count); i++)
        cell->pairs[i] =
            (PairOrder){contest->signs[i], sign_intervals_is_zero_at(contest->cuts, i, index),
                        sign_intervals_is_zero_at(contest->cuts, i, index + 1)};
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

static void compare_between_roots(Contest *contest, Referee *referee, Cell *cell)
{
    const Workspace *work = contest->work;
    Comparison *result = contest->result;
    contest->cuts = sign_intervals_find(
        work, (ExprList){contest->curves.items, contest->curves.count}, contest->segment.range);
    contest->signs = ARENA_ARRAY(work->arena, ExprSign, contest->curves.count);
    for (size_t i = 0;
         !algebra_failed(work->algebra) && i < sign_intervals_cell_count(contest->cuts); i++) {
        order_in_cell(contest, i, cell);
        referee_add(referee, cell);
    }
    double from = 0;
    sign_intervals_searched(contest->cuts, &from, &result->searched_to);
    result->searched_from = fmin(result->searched_from, from);
    result->is_exact &= is_exact(contest);
}

static bool has_steps(const Contest *contest)
{
    const size_t pairs = pair_of(0, contest->result->contenders.count);
    for (size_t i = 0; i < pairs && i < contest->curves.count; i++)
        if (goes_in_steps(contest->curves.items[i], contest->segment.range.symbol))
            return true;
    return false;
}

/* ---- The whole range ---- */

static void compare_segments(const Workspace *work, Comparison *result, Referee *referee,
                             bool is_whole)
{
    const size_t count = result->contenders.count;
    const Segments segments = segments_of(work, result->pieces, count, result->range, is_whole);
    result->is_exact &= segments.is_exact;
    result->is_whole = is_whole && segments.list.count > 1;
    Cell cell = cell_new(work->arena, count);
    for (size_t i = 0;
         i < segments.list.count && !result->is_cut_short && !algebra_failed(work->algebra); i++) {
        Contest contest = {.work = work, .result = result, .segment = segments.list.items[i]};
        const Range range = contest.segment.range;
        add_curves(&contest);
        if (range.low && range.high && expr_equal(range.low, range.high)) {
            order_at_point(work, result, range.low, &cell);
            referee_add(referee, &cell);
            result->searched_from = fmin(result->searched_from, cell.from.value);
            result->searched_to = cell.to.value;
        } else if (is_whole && has_steps(&contest) && whole_numbers_reach(work->algebra, range)) {
            compare_whole_numbers(work, result, referee, range);
        } else {
            compare_between_roots(&contest, referee, &cell);
        }
    }
}

/* Each contender is shown by the first of its pieces that the range runs through. */
static void find_pieces(const Workspace *work, DerivationList contenders, Comparison *result)
{
    Piecewise *pieces = ARENA_ARRAY(work->arena, Piecewise, contenders.count);
    result->contenders = (DerivationList){ARENA_ARRAY(work->arena, Derivation *, contenders.count),
                                          contenders.count};
    for (size_t i = 0; i < contenders.count; i++) {
        pieces[i] = piecewise_along(work, contenders.items[i], &result->range, 1);
        result->contenders.items[i] = contenders.items[i];
        for (size_t j = pieces[i].pieces.count; j-- > 0;)
            if (pieces[i].pieces.items[j].derivation)
                result->contenders.items[i] = pieces[i].pieces.items[j].derivation;
    }
    result->pieces = pieces;
}

const Comparison *comparison_of(const Workspace *work, DerivationList contenders, Range range)
{
    Comparison *result = ARENA_NEW(work->arena, Comparison);
    *result = (Comparison){.range = range, .is_exact = true, .searched_from = INFINITY};
    find_pieces(work, contenders, result);
    Referee *referee = referee_new(work, result);
    const bool is_whole = range_is_whole(work->algebra, contenders, range);
    const bool alternates =
        is_whole && pieces_go_in_steps(result->pieces, contenders.count, range.symbol);
    if (alternates && !whole_numbers_reach(work->algebra, range)) {
        report_error(
            work->diagnostics, NOWHERE,
            "the pieces change with single steps of %s, which are followed only up to 10^15",
            expr_symbol_name(range.symbol));
        return NULL;
    }
    if (alternates)
        compare_whole_numbers(work, result, referee, range);
    else
        compare_segments(work, result, referee, is_whole);
    referee_finish(referee);
    result->is_exact &= !result->is_cut_short;
    return workspace_check(work, contenders.items[0]->subject->name) ? result : NULL;
}

static bool has_left_out(const Comparison *comparison)
{
    for (size_t i = 0; i < comparison->contenders.count; i++) {
        const Piecewise *source = &comparison->pieces[i];
        for (size_t j = 0; j < source->pieces.count; j++)
            if (!source->pieces.items[j].derivation)
                return true;
        if (!source->is_complete)
            return true;
    }
    return false;
}

const char *comparison_method(const Workspace *work, const Comparison *comparison)
{
    const char *from = point_text(work, (Boundary){comparison->searched_from, NULL});
    const char *to = point_text(work, (Boundary){comparison->searched_to, NULL});
    if (comparison->is_cut_short)
        return arena_printf(work->arena,
                            "The order keeps changing from one whole number to another, so the "
                            "comparison stops at %.0f.",
                            comparison->searched_to);
    if (comparison->is_exact)
        return arena_printf(work->arena, "%s, so none is missed%s.",
                            comparison->has_steps
                                ? "Times that go in steps were compared at every whole number"
                                : "The roots were isolated exactly",
                            has_left_out(comparison) ? " where no source is left out" : "");
    if (comparison->has_steps)
        return arena_printf(work->arena,
                            "Times that go in steps were compared at whole numbers from %s to %s, "
                            "but not at all of them, so a short change of order can be missed.",
                            from, to);
    return arena_printf(work->arena,
                        "A time or condition holds a function such as log2, so the search was "
                        "numeric, from %s to %s. It can miss crossovers that lie very close "
                        "together.",
                        from, to);
}

const char *stretch_text(const Workspace *work, const Stretch *stretch)
{
    const char *from = point_text(work, stretch->from);
    return stretch->from.exact && stretch->to.exact &&
                   expr_equal(stretch->from.exact, stretch->to.exact)
               ? from
               : arena_printf(work->arena, "%s to %s", from, point_text(work, stretch->to));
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
