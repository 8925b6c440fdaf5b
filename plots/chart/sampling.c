/* Where a test is a quotient of polynomials its roots are isolated exactly, so no pole or narrow
 * gap falls between two samples. With log2 and its like, a change of sign between samples shows. */
#include "plots/chart/sampling.h"

#include "formulas/compare/segments.h"
#include "plots/chart/chart.h"
#include "symbolic/roots.h"

#include <math.h>
#include <stdlib.h>

enum { STEPS = 200 };

/* Samples closer than this, as a share of their size, are one. */
static const double SAME_SAMPLE = 1e-11;
/* As a share of the piece's width. */
static const double BESIDE_JUMP = 1e-6;

static DomainTest with_terms(const Workspace *work, DomainTest test)
{
    test.terms.count = expr_term_count(test.expr);
    test.terms.items = ARENA_ARRAY(work->arena, const Expr *, test.terms.count);
    for (size_t i = 0; i < test.terms.count; i++)
        test.terms.items[i] = expr_term(work->algebra, test.expr, i);
    return test;
}

static void add_gate(const Workspace *work, Sampler *sampler, DomainTest test)
{
    VECTOR_PUSH(work->arena, sampler->tests, with_terms(work, test));
}

Sampler sampler_of(const Workspace *work, const Derivation *derivation, const Range *ranges,
                   size_t count)
{
    Sampler sampler = {.algebra = work->algebra,
                       .derivation = derivation,
                       .time = with_terms(work, (DomainTest){.expr = derivation->formula})};
    for (size_t i = 0; i < derivation->conditions.count; i++) {
        const Condition *condition = &derivation->conditions.items[i];
        if (!condition->is_boundary &&
            is_in_ranges_only(work->algebra, condition->expr, ranges, count))
            add_gate(work, &sampler,
                     (DomainTest){.expr = condition->expr, .relation = condition->relation});
    }
    if (!expr_is_polynomial(derivation->formula))
        add_gate(work, &sampler,
                 (DomainTest){.expr = expr_denominator(derivation->formula),
                              .relation = RELATION_NOT_ZERO,
                              .is_denominator = true});
    return sampler;
}

static double gate_value(const Sampler *sampler, const DomainTest *test, SamplePoint place)
{
    double sum = 0, size = 0;
    for (size_t i = 0; i < test->terms.count; i++) {
        const double term =
            expr_evaluate(sampler->algebra, test->terms.items[i], place.items, place.count);
        sum += term;
        size += fabs(term);
    }
    if (isfinite(size) && fabs(sum) <= GATE_TOLERANCE * size)
        return 0;
    return sum /
           expr_evaluate(sampler->algebra, expr_denominator(test->expr), place.items, place.count);
}

bool domain_test_holds(const Sampler *sampler, const DomainTest *test, SamplePoint place)
{
    const double value = gate_value(sampler, test, place);
    switch (test->relation) {
    case RELATION_NOT_NEGATIVE:
        return value >= 0;
    case RELATION_ZERO:
        return value == 0;
    case RELATION_NOT_ZERO:
        return value < 0 || value > 0;
    case RELATION_POSITIVE:
        return value > 0;
    }
    return false;
}

const DomainTest *sampler_obstacle(const Sampler *sampler, SamplePoint place)
{
    for (size_t i = 0; i < sampler->tests.count; i++)
        if (!domain_test_holds(sampler, &sampler->tests.items[i], place))
            return &sampler->tests.items[i];
    return NULL;
}

double sampler_time(const Sampler *sampler, SamplePoint place)
{
    if (sampler_obstacle(sampler, place))
        return NAN;
    const double time =
        expr_evaluate(sampler->algebra, sampler->time.expr, place.items, place.count);
    /* A zero that is rounded down would add a step below zero to the axis. */
    return time < 0 && gate_value(sampler, &sampler->time, place) == 0 ? 0 : time;
}

/* ---- All the pieces ---- */

Samplers samplers_of(const Workspace *work, const Derivation *derivation, const Range *ranges,
                     size_t count)
{
    Samplers samplers = {.algebra = work->algebra,
                         .piecewise = piecewise_along(work, derivation, ranges, count)};
    samplers.by_piece = ARENA_ARRAY(work->arena, Sampler, samplers.piecewise.pieces.count);
    for (size_t i = 0; i < samplers.piecewise.pieces.count; i++) {
        const Derivation *piece = samplers.piecewise.pieces.items[i].derivation;
        if (piece)
            samplers.by_piece[i] = sampler_of(work, piece, ranges, count);
    }
    return samplers;
}

const Sampler *samplers_at(const Samplers *samplers, SamplePoint place)
{
    const BoundPiece *piece =
        piecewise_at(samplers->algebra, &samplers->piecewise, place.items, place.count);
    return piece->derivation ? &samplers->by_piece[piece - samplers->piecewise.pieces.items] : NULL;
}

double samplers_time(const Samplers *samplers, SamplePoint place)
{
    const Sampler *sampler = samplers_at(samplers, place);
    return sampler ? sampler_time(sampler, place) : NAN;
}

bool samplers_need_whole(const Samplers *samplers, Range range)
{
    const Piecewise *piecewise = &samplers->piecewise;
    for (size_t i = 0; piecewise->pieces.count > 1 && i < piecewise->pieces.count; i++) {
        Derivation *piece = piecewise->pieces.items[i].derivation;
        if (piece)
            return range_is_whole(samplers->algebra, (DerivationList){&piece, 1}, range);
    }
    return false;
}

/* ---- Choosing samples ---- */

static bool is_same_sample(double x, double other)
{
    return fabs(x - other) <= SAME_SAMPLE * fabs(x);
}

bool samples_have(Samples samples, double x)
{
    for (size_t i = 0; i < samples.count; i++)
        if (is_same_sample(x, samples.items[i]))
            return true;
    return false;
}

static void add_sample(Arena *arena, Samples *samples, double x)
{
    if (!samples_have(*samples, x))
        VECTOR_PUSH(arena, *samples, x);
}

void samples_merge(Arena *arena, Samples *samples, Samples more)
{
    for (size_t i = 0; i < more.count; i++)
        add_sample(arena, samples, more.items[i]);
    VECTOR_SORT(*samples, compare_doubles);
}

static Samples even_samples(const Workspace *work, Range range, bool logarithmic)
{
    const Axis axis = {.logarithmic = logarithmic,
                       .low = expr_to_double(work->algebra, range.low),
                       .high = expr_to_double(work->algebra, range.high)};
    const double width = axis.high - axis.low;
    double steps = STEPS;
    if (!logarithmic && expr_is_integer(range.low) && expr_is_integer(range.high) && width >= 1 &&
        width < 2 * STEPS)
        steps = width * ceil(STEPS / width);
    Samples samples = {0};
    for (size_t i = 0; i <= (size_t)steps; i++) {
        /* Rounded as it will be printed, so that 3 is not 2.9999999999999996 to floor. */
        const char *digits =
            arena_printf(work->arena, "%.12g", axis_value(&axis, (double)i / steps));
        const double x = i == 0 ? axis.low : i == (size_t)steps ? axis.high : strtod(digits, NULL);
        add_sample(work->arena, &samples, fabs(x) < SAME_SAMPLE * width && !logarithmic ? 0 : x);
    }
    return samples;
}

static bool add_exact_roots(const Workspace *work, const DomainTest *test, Range range,
                            Sweep *sweep)
{
    RootList roots;
    if (!expr_real_roots(work->algebra, test->expr, range.symbol, range.low, range.high, &roots)) {
        algebra_clear_failure(work->algebra);
        return false;
    }
    double before = NAN;
    for (size_t i = 0; i < roots.count; i++) {
        const double x = root_value(work->algebra, &roots.items[i]);
        add_sample(work->arena, &sweep->xs, x);
        if (i > 0)
            add_sample(work->arena, &sweep->xs, (before + x) / 2);
        if (test->is_denominator)
            VECTOR_PUSH(work->arena, sweep->poles, x);
        before = x;
    }
    return true;
}

static void add_changes_of_sign(Arena *arena, const Sampler *sampler, const DomainTest *test,
                                const Expr *symbol, Samples even, Sweep *sweep)
{
    double before = NAN;
    for (size_t i = 0; i < even.count; i++) {
        const double value =
            gate_value(sampler, test, (SamplePoint){&(SymbolValue){symbol, even.items[i]}, 1});
        if (value == 0 || value * before < 0) {
            const double x = value == 0 ? even.items[i] : (even.items[i - 1] + even.items[i]) / 2;
            add_sample(arena, &sweep->xs, x);
            VECTOR_PUSH(arena, sweep->breaks, x);
            if (test->is_denominator)
                VECTOR_PUSH(arena, sweep->poles, x);
        }
        before = value;
    }
}

static void add_tested(const Workspace *work, const Sampler *sampler, Range part, Samples even,
                       Sweep *sweep)
{
    const double low = expr_to_double(work->algebra, part.low);
    const double high = expr_to_double(work->algebra, part.high);
    Samples inside = {0};
    for (size_t i = 0; i < even.count; i++)
        if (even.items[i] >= low && even.items[i] <= high)
            VECTOR_PUSH(work->arena, inside, even.items[i]);
    for (size_t i = 0; low < high && i < sampler->tests.count; i++) {
        const DomainTest *test = &sampler->tests.items[i];
        if (!add_exact_roots(work, test, part, sweep) && test->relation == RELATION_NOT_ZERO)
            add_changes_of_sign(work->arena, sampler, test, part.symbol, inside, sweep);
    }
}

/* A jump is sampled on both sides, so that it is drawn upright. */
static void add_segments(const Workspace *work, const Samplers *samplers, Range range, Sweep *sweep)
{
    const Samples even = sweep->xs; /* what is added later goes after these */
    const bool is_whole = samplers_need_whole(samplers, range);
    const Segments segments = segments_of(work, &samplers->piecewise, 1, range, is_whole);
    for (size_t i = 0; i < segments.list.count; i++) {
        const Segment segment = segments.list.items[i];
        const double low = expr_to_double(work->algebra, segment.range.low);
        const double high = expr_to_double(work->algebra, segment.range.high);
        const double inset = (high - low) * (is_whole ? 0 : BESIDE_JUMP);
        if (i > 0)
            add_sample(work->arena, &sweep->xs, low + inset);
        if (i + 1 < segments.list.count)
            add_sample(work->arena, &sweep->xs, high - inset);
        if (segment.pieces[0]->derivation)
            add_tested(work,
                       &samplers->by_piece[segment.pieces[0] - samplers->piecewise.pieces.items],
                       segment.range, even, sweep);
    }
}

Sweep samplers_sweep(const Workspace *work, const Samplers *samplers, Range range, bool logarithmic)
{
    Sweep sweep = {.xs = even_samples(work, range, logarithmic)};
    if (!pieces_go_in_steps(&samplers->piecewise, 1, range.symbol)) {
        add_segments(work, samplers, range, &sweep);
        return sweep;
    }
    /* Even steps might all be even numbers. */
    const double high = expr_to_double(work->algebra, range.high);
    for (size_t i = sweep.xs.count; i-- > 0;)
        add_sample(work->arena, &sweep.xs, fmin(sweep.xs.items[i] + 1, high));
    return sweep;
}

Samples samples_made_whole(Arena *arena, Samples samples)
{
    const double low = ceil(samples.items[0]), high = floor(VECTOR_LAST(samples));
    Samples whole = {0};
    for (size_t i = 0; i < samples.count; i++)
        add_sample(arena, &whole, fmin(fmax(round(samples.items[i]), low), high) + 0.0);
    return whole;
}
