#include "formulas/compare/referee.h"

#include "formulas/conditions.h"

#include <math.h>
#include <string.h>

enum { LEAD_SAMPLES = 200 };

typedef struct {
    Cell cell;
    Contenders fastest;
} JudgedCell;

/* A pair's latest crossover, which the next may complete. */
typedef struct {
    size_t number; /* counted from 1 */
    bool was_leading;
} Meeting;

/* There are about as many cells as pairs, so only two are kept at a time. */
struct Referee {
    const Workspace *work;
    Comparison *result;
    size_t count, cells_seen;
    JudgedCell cells[2];
    Meeting *latest; /* by pair */
};

/* ---- Cells ---- */

size_t pair_of(size_t first, size_t second)
{
    return second * (second - 1) / 2 + first;
}

bool is_excluded(Exclusion exclusion)
{
    return exclusion.condition || exclusion.reason;
}

Cell cell_new(Arena *arena, size_t contenders)
{
    return (Cell){.exclusions = ARENA_ARRAY(arena, Exclusion, contenders),
                  .pairs = ARENA_ARRAY(arena, PairOrder, pair_of(0, contenders) + 1)};
}

void cell_copy(Cell *to, const Cell *from, size_t contenders)
{
    *to = (Cell){from->from, from->to, from->continues, to->exclusions, to->pairs};
    memcpy(to->exclusions, from->exclusions, contenders * sizeof *to->exclusions);
    memcpy(to->pairs, from->pairs, pair_of(0, contenders) * sizeof *to->pairs);
}

/* An open end asks about growth, and every type overflows on the way there. */
bool is_tested_along(const Comparison *comparison, Algebra *algebra, const Condition *condition)
{
    const Range range = comparison->range;
    return !condition->is_boundary && is_in_ranges_only(algebra, condition->expr, &range, 1) &&
           ((range.low && range.high) || !condition_is_remote(condition));
}

static void judge(const Referee *referee, JudgedCell *judged)
{
    const Cell *cell = &judged->cell;
    Contenders *fastest = &judged->fastest;
    fastest->count = 0;
    for (size_t i = 0; i < referee->count; i++) {
        for (size_t first = 0; first < i; first++)
            if (is_excluded(cell->exclusions[first]) || is_excluded(cell->exclusions[i]))
                cell->pairs[pair_of(first, i)].sign = SIGN_UNKNOWN;
        if (is_excluded(cell->exclusions[i]))
            continue;
        const ExprSign sign =
            fastest->count ? cell->pairs[pair_of(fastest->items[0], i)].sign : SIGN_ZERO;
        if (sign == SIGN_POSITIVE)
            fastest->count = 0;
        if (sign == SIGN_POSITIVE || sign == SIGN_ZERO)
            VECTOR_PUSH(referee->work->arena, *fastest, i);
    }
}

/* ---- Stretches ---- */

static bool is_fastest(const JudgedCell *judged, size_t contender)
{
    for (size_t i = 0; i < judged->fastest.count; i++)
        if (judged->fastest.items[i] == contender)
            return true;
    return false;
}

static bool have_same_result(const Referee *referee, const JudgedCell *left,
                             const JudgedCell *right)
{
    for (size_t i = 0; i < referee->count; i++)
        if (is_excluded(left->cell.exclusions[i]) != is_excluded(right->cell.exclusions[i]) ||
            is_fastest(left, i) != is_fastest(right, i))
            return false;
    return true;
}

static double time_at(const Referee *referee, size_t contender, double x)
{
    Algebra *algebra = referee->work->algebra;
    const SymbolValue value = {referee->result->range.symbol, x};
    const Derivation *piece =
        piecewise_at(algebra, &referee->result->pieces[contender], &value, 1)->derivation;
    return piece ? expr_evaluate(algebra, piece->formula, &value, 1) : NAN;
}

static Lead lead_at(const Referee *referee, const JudgedCell *judged, double x)
{
    Lead lead = {.at = x, .time = time_at(referee, judged->fastest.items[0], x)};
    for (size_t i = 0; i < referee->count && isfinite(lead.time); i++) {
        if (is_excluded(judged->cell.exclusions[i]) || is_fastest(judged, i))
            continue;
        const double time = time_at(referee, i, x);
        if (isfinite(time) && (!lead.exists || time < lead.runner_up_time))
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

static Lead greatest_lead(const Referee *referee, const JudgedCell *judged, double from, double to)
{
    if (!judged->fastest.count)
        return (Lead){0};
    if (!isfinite(to - from))
        return lead_at(referee, judged, point_beyond(from, to));
    const bool rounds = referee->result->is_whole && ceil(from) <= to;
    from = rounds ? ceil(from) : from;
    to = rounds ? floor(to) : to;
    const int steps = (int)(rounds ? fmin(to - from, LEAD_SAMPLES) : LEAD_SAMPLES);
    Lead best = {0};
    for (int i = 0; i <= steps; i++) {
        const double x = i ? from + (to - from) * i / steps : from;
        const Lead lead = lead_at(referee, judged, rounds ? round(x) : x);
        if (lead.exists &&
            (!best.exists || lead.runner_up_time - lead.time > best.runner_up_time - best.time))
            best = lead;
    }
    return best;
}

static void begin_stretch(const Referee *referee, const JudgedCell *judged)
{
    Arena *arena = referee->work->arena;
    Stretch stretch = {.from = judged->cell.from};
    for (size_t i = 0; i < referee->count; i++) {
        if (is_fastest(judged, i))
            VECTOR_PUSH(arena, stretch.fastest, i);
        if (is_excluded(judged->cell.exclusions[i]))
            VECTOR_PUSH(arena, stretch.excluded, judged->cell.exclusions[i]);
    }
    VECTOR_PUSH(arena, referee->result->stretches, stretch);
}

static void end_stretch(const Referee *referee, const JudgedCell *judged)
{
    Stretch *stretch = &VECTOR_LAST(referee->result->stretches);
    stretch->to = judged->cell.to;
    stretch->lead = greatest_lead(referee, judged, stretch->from.value, stretch->to.value);
}

/* ---- Crossovers ---- */

/* Where one cell gives way to the next. Either is NULL at an end of the range. */
typedef struct {
    const JudgedCell *left, *right;
} Junction;

static bool is_strict(ExprSign sign)
{
    return sign == SIGN_NEGATIVE || sign == SIGN_POSITIVE;
}

/* A tie in a cell of one point is met from both sides, and is one crossover. */
static void record(const Referee *referee, Junction junction, size_t pair, Crossover crossover)
{
    Comparison *result = referee->result;
    Meeting *latest = &referee->latest[pair];
    Crossover *earlier = latest->number ? &result->crossovers.items[latest->number - 1] : NULL;
    if (earlier && earlier->kind == MEETING_EDGE && crossover.kind == MEETING_EDGE &&
        earlier->at.value == crossover.at.value && junction.right &&
        !junction.right->cell.continues) {
        const bool swaps = earlier->before != crossover.before;
        earlier->kind = swaps ? MEETING_CROSS : MEETING_TOUCH;
        earlier->changes_lead =
            swaps && latest->was_leading && is_fastest(junction.right, earlier->after);
        return;
    }
    VECTOR_PUSH(referee->work->arena, result->crossovers, crossover);
    *latest = (Meeting){result->crossovers.count,
                        junction.left && is_fastest(junction.left, crossover.before)};
}

static void add_meeting(const Referee *referee, Junction junction, size_t first, size_t second)
{
    const JudgedCell *left = junction.left, *right = junction.right;
    const size_t pair = pair_of(first, second);
    const PairOrder none = {.sign = SIGN_UNKNOWN};
    const PairOrder below = left ? left->cell.pairs[pair] : none;
    const PairOrder above = right ? right->cell.pairs[pair] : none;
    const bool is_seam = left && right && !right->cell.continues;
    const bool ends_equal = below.is_zero_at_end || (is_seam && below.sign == SIGN_ZERO);
    const bool are_equal =
        ends_equal || above.is_zero_at_start || (is_seam && above.sign == SIGN_ZERO);
    const bool has_sides = is_strict(below.sign) && is_strict(above.sign);
    const bool swaps = has_sides && below.sign != above.sign;
    if (!swaps && !(are_equal && (is_strict(below.sign) || is_strict(above.sign))))
        return;
    const bool first_leads = (is_strict(below.sign) ? below : above).sign == SIGN_NEGATIVE;
    Crossover crossover = {.kind = has_sides ? MEETING_TOUCH : MEETING_EDGE,
                           .at = left && (ends_equal || !right) ? left->cell.to : right->cell.from,
                           .before = first_leads ? first : second,
                           .after = first_leads ? second : first};
    crossover.time = are_equal ? time_at(referee, first, crossover.at.value) : NAN;
    if (swaps) {
        crossover.kind = are_equal ? MEETING_CROSS : is_seam ? MEETING_JUMP : MEETING_POLE;
        crossover.changes_lead =
            is_fastest(left, crossover.before) && is_fastest(right, crossover.after);
    }
    record(referee, junction, pair, crossover);
}

static void pass(const Referee *referee, Junction junction)
{
    const JudgedCell *left = junction.left, *right = junction.right;
    const bool goes_on = left && right && have_same_result(referee, left, right);
    if (left && !goes_on)
        end_stretch(referee, left);
    if (right && !goes_on)
        begin_stretch(referee, right);
    for (size_t second = 1; second < referee->count; second++)
        for (size_t first = 0; first < second; first++)
            add_meeting(referee, junction, first, second);
}

/* ---- The sequence ---- */

Referee *referee_new(const Workspace *work, Comparison *comparison)
{
    Arena *arena = work->arena;
    const size_t count = comparison->contenders.count;
    Referee *referee = ARENA_NEW(arena, Referee);
    *referee =
        (Referee){work, comparison, count,
                  .cells = {{.cell = cell_new(arena, count)}, {.cell = cell_new(arena, count)}},
                  .latest = ARENA_ARRAY(arena, Meeting, pair_of(0, count))};
    return referee;
}

static const JudgedCell *last_cell(const Referee *referee)
{
    return referee->cells_seen ? &referee->cells[(referee->cells_seen - 1) % 2] : NULL;
}

void referee_add(Referee *referee, const Cell *cell)
{
    JudgedCell *next = &referee->cells[referee->cells_seen % 2];
    cell_copy(&next->cell, cell, referee->count);
    judge(referee, next);
    pass(referee, (Junction){last_cell(referee), next});
    referee->cells_seen++;
}

void referee_finish(Referee *referee)
{
    if (referee->cells_seen)
        pass(referee, (Junction){last_cell(referee), NULL});
}
