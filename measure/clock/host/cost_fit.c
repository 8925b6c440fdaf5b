/* Each fit minimises the relative errors plus the distances from the guess, both in units of what
 * is expected of them. The same sum decides whether a further range or the optional terms help. */
#include "measure/clock/host/cost_fit.h"

#include "measure/fit/least_squares.h"
#include "measure/fit/median.h"

#include <math.h>
#include <string.h>

enum {
    LEAST_RUNS_IN_RANGE = 4,
    MOST_RANGES = 3,
    MOST_SPLITS_TRIED = 20,
    REWEIGHTINGS = 2,
    MOST_LEFT_OUT = 32
};
/* The relative error that a good model has; one of several times that is taken for an outlier. */
static const double USUAL_ERROR = 0.025, OUTLIER = 4;
/* What the sum must fall by. */
static const double WORTH_OF_RANGE = 12, WORTH_OF_OPTIONAL = 6;
/* The costs of a range stay nearer to those of all the runs than these do to the guess. */
static const double RANGE_SPREAD = 0.3;

typedef struct {
    Arena *arena;
    const CostData *data;
    bool uses_optional;
} Fitter;

typedef struct {
    CostRange range;
    double misfit;
} Fitted;

double cost_range_time(const CostRange *range, const double *counts, size_t term_count)
{
    double time = 0;
    for (size_t j = 0; j < term_count; j++)
        time += range->costs[j] * counts[j];
    return time;
}

double cost_model_time(CostModel model, const CostRun *run, size_t term_count)
{
    size_t which = 0;
    while (which + 1 < model.count && run->size > model.items[which].greatest)
        which++;
    return cost_range_time(&model.items[which], run->counts, term_count);
}

static double error_of(const Fitter *fitter, const CostRange *range, size_t index)
{
    const CostRun *run = &fitter->data->runs[index];
    return (cost_range_time(range, run->counts, fitter->data->term_count) / run->time - 1) /
           USUAL_ERROR;
}

/* Multiplies the costs by what suits the median run. */
static double *scaled_to_fit(const Fitter *fitter, const CostRange *guess)
{
    const CostData *data = fitter->data;
    double *ratios = ARENA_ARRAY(fitter->arena, double, guess->end - guess->first);
    for (size_t i = guess->first; i < guess->end; i++)
        ratios[i - guess->first] =
            data->runs[i].time / cost_range_time(guess, data->runs[i].counts, data->term_count);
    const double scale = median_of(ratios, guess->end - guess->first);
    double *costs = ARENA_ARRAY(fitter->arena, double, data->term_count);
    for (size_t j = 0; j < data->term_count; j++)
        costs[j] = isfinite(scale) ? guess->costs[j] * scale : 0;
    return costs;
}

static double spread_of(const Fitter *fitter, const double *guess, size_t term, double share)
{
    return share * (guess[term] + fitter->data->terms[term].slack) + 1e-9;
}

static bool is_used(const Fitter *fitter, size_t term)
{
    return fitter->uses_optional || !fitter->data->terms[term].is_optional;
}

/* Runs count for less the further they lie from `earlier`, if that has costs. */
static const double *solve(const Fitter *fitter, const CostRange *earlier, const double *guess,
                           double share)
{
    const CostData *data = fitter->data;
    LeastSquares system = least_squares_new(fitter->arena, data->term_count);
    double *row = ARENA_ARRAY(fitter->arena, double, data->term_count);
    for (size_t i = earlier->first; i < earlier->end; i++) {
        const double error = earlier->costs ? error_of(fitter, earlier, i) : 0;
        const double weight = 1 / (USUAL_ERROR * sqrt(1 + error * error / OUTLIER));
        for (size_t j = 0; j < data->term_count; j++)
            row[j] = is_used(fitter, j) ? data->runs[i].counts[j] / data->runs[i].time * weight : 0;
        least_squares_add(&system, row, weight);
    }
    for (size_t j = 0; j < data->term_count; j++) {
        memset(row, 0, data->term_count * sizeof *row);
        row[j] = is_used(fitter, j) ? 1 / spread_of(fitter, guess, j, share) : 0;
        least_squares_add(&system, row, guess[j] * row[j]);
    }
    return least_squares_values(fitter->arena, &system);
}

/* The costs of `start`, scaled, are the guess. */
static Fitted fit_range(const Fitter *fitter, CostRange start, double share)
{
    const double *guess = scaled_to_fit(fitter, &start);
    Fitted fitted = {{start.first, start.end, start.greatest, NULL}, 0};
    for (int round = 0; round <= REWEIGHTINGS; round++)
        fitted.range.costs = solve(fitter, &fitted.range, guess, share);
    for (size_t i = start.first; i < start.end; i++)
        fitted.misfit += OUTLIER * log1p(pow(error_of(fitter, &fitted.range, i), 2) / OUTLIER);
    for (size_t j = 0; j < fitter->data->term_count; j++)
        fitted.misfit +=
            pow((fitted.range.costs[j] - guess[j]) / spread_of(fitter, guess, j, share), 2);
    return fitted;
}

static Fitted fit_whole(const Fitter *fitter)
{
    const CostData *data = fitter->data;
    double *equal = ARENA_ARRAY(fitter->arena, double, data->term_count);
    for (size_t j = 0; j < data->term_count; j++)
        equal[j] = is_used(fitter, j);
    return fit_range(fitter, (CostRange){0, data->run_count, INFINITY, equal}, 1);
}

/* ---- Ranges ---- */

typedef struct {
    Fitted low, high;
    double gain;
} Split;

static double size_between(double low, double high)
{
    return fmax(low, floor(low > 0 ? sqrt(low * high) : (low + high) / 2));
}

static Split best_split(const Fitter *fitter, const Fitted *whole)
{
    const CostRun *runs = fitter->data->runs;
    const CostRange range = whole->range;
    const size_t step = (range.end - range.first) / MOST_SPLITS_TRIED + 1;
    Split best = {.gain = 0};
    for (size_t at = range.first + LEAST_RUNS_IN_RANGE; at + LEAST_RUNS_IN_RANGE <= range.end;
         at += step) {
        if (runs[at - 1].size == runs[at].size)
            continue;
        const double edge = size_between(runs[at - 1].size, runs[at].size);
        const Fitted low =
            fit_range(fitter, (CostRange){range.first, at, edge, range.costs}, RANGE_SPREAD);
        const Fitted high = fit_range(
            fitter, (CostRange){at, range.end, range.greatest, range.costs}, RANGE_SPREAD);
        const double gain = whole->misfit - low.misfit - high.misfit;
        if (gain > best.gain)
            best = (Split){low, high, gain};
    }
    return best;
}

/* False if no range is worth splitting. */
static bool split_once(const Fitter *fitter, Fitted *ranges, size_t count)
{
    Split best = {.gain = WORTH_OF_RANGE};
    size_t which = count;
    for (size_t i = 0; i < count; i++) {
        const Split split = best_split(fitter, &ranges[i]);
        if (split.gain > best.gain && split.gain > ranges[i].misfit / 2) {
            best = split;
            which = i;
        }
    }
    if (which == count)
        return false;
    memmove(&ranges[which + 1], &ranges[which], (count - which) * sizeof *ranges);
    ranges[which] = best.low;
    ranges[which + 1] = best.high;
    return true;
}

CostModel cost_fit(Arena *arena, const CostData *data)
{
    Fitter fitter = {arena, data, false};
    Fitted ranges[MOST_RANGES] = {fit_whole(&fitter)};
    const Fitted with_optional = fit_whole(&(Fitter){arena, data, true});
    fitter.uses_optional = with_optional.misfit + WORTH_OF_OPTIONAL < ranges[0].misfit &&
                           with_optional.misfit < ranges[0].misfit / 2;
    if (fitter.uses_optional)
        ranges[0] = with_optional;
    size_t count = 1;
    while (count < MOST_RANGES && split_once(&fitter, ranges, count))
        count++;
    CostModel model = {0};
    for (size_t i = 0; i < count; i++)
        VECTOR_PUSH(arena, model, ranges[i].range);
    return model;
}

/* Of many runs, several that lie far apart are left out at a time. */
double *cost_fit_left_out(Arena *arena, const CostData *data)
{
    double *times = ARENA_ARRAY(arena, double, data->run_count);
    for (size_t fold = 0; fold < MOST_LEFT_OUT && fold < data->run_count; fold++) {
        Arena *scratch = arena_new();
        CostRun *kept = ARENA_ARRAY(scratch, CostRun, data->run_count);
        CostData rest = {data->terms, data->term_count, kept, 0};
        for (size_t i = 0; i < data->run_count; i++)
            if (i % MOST_LEFT_OUT != fold)
                kept[rest.run_count++] = data->runs[i];
        const CostModel model = cost_fit(scratch, &rest);
        for (size_t i = fold; i < data->run_count; i += MOST_LEFT_OUT)
            times[i] = cost_model_time(model, &data->runs[i], data->term_count);
        arena_free(scratch);
    }
    return times;
}
