#include "measure/clock/host/host_model.h"

#include "measure/fit/median.h"

#include <math.h>

/* The share of the pairs of runs that a size must put in the order of their times. */
static const double LEAST_AGREEMENT = 0.8;

typedef struct {
    const Expr *symbol;
    double *values; /* by measurement */
    double agreement;
} Size;

static void offer(const Measurements *measurements, Size candidate, Size *best)
{
    double agreeing = 0, pairs = 0;
    for (size_t i = 0; i < measurements->sizes.count; i++) {
        if (isnan(candidate.values[i]))
            return;
        for (size_t j = 0; j < i; j++, pairs++)
            agreeing +=
                (candidate.values[i] - candidate.values[j]) *
                    (measurements->sizes.items[i].least - measurements->sizes.items[j].least) >
                0;
    }
    candidate.agreement = agreeing / pairs;
    if (candidate.agreement > best->agreement)
        *best = candidate;
}

/* NaN unless it is the same in all the calls. */
static double value_in(Algebra *algebra, const Measurement *size, const Expr *symbol)
{
    const Expr *value = substitution_get(size->values.items[0], symbol);
    for (size_t i = 1; value && i < size->values.count; i++) {
        const Expr *other = substitution_get(size->values.items[i], symbol);
        value = other && expr_equal(value, other) ? value : NULL;
    }
    return value ? expr_to_double(algebra, value) : NAN;
}

/* One of the program's own symbols is better than a varied name that no count has. */
static Size choose_size(const ClockedProgram *program, const Measurements *measurements)
{
    Arena *arena = program->work->arena;
    const size_t count = measurements->sizes.count;
    const ProgramSymbols symbols = program->flows->symbols;
    Size best = {NULL, ARENA_ARRAY(arena, double, count), LEAST_AGREEMENT};
    KeyMap taken = {0};
    for (size_t j = 0; j < symbols.count; j++) {
        const Size own = {symbols.items[j].symbol, ARENA_ARRAY(arena, double, count), 0};
        for (size_t i = 0; i < count; i++)
            own.values[i] =
                value_in(program->work->algebra, &measurements->sizes.items[i], own.symbol);
        offer(measurements, own, &best);
        keymap_put(arena, &taken, (uintptr_t)own.symbol, own.values);
    }
    const bool has_own = best.symbol != NULL;
    for (size_t j = 0; !has_own && j < program->variation.axes.count; j++) {
        const Size varied = {program->variation.axes.items[j].symbol,
                             ARENA_ARRAY(arena, double, count), 0};
        for (size_t i = 0; i < count; i++)
            varied.values[i] = (double)measurements->sizes.items[i].point[j];
        if (!keymap_get(&taken, (uintptr_t)varied.symbol))
            offer(measurements, varied, &best);
    }
    return best;
}

static void gather_runs(Arena *arena, HostModel *model, const Measurements *measurements,
                        const double *sizes)
{
    const size_t count = measurements->sizes.count;
    CostRun *runs = ARENA_ARRAY(arena, CostRun, count);
    model->by_run = ARENA_ARRAY(arena, const Measurement *, count);
    for (size_t i = 0; i < count; i++) {
        const Measurement *size = &measurements->sizes.items[i];
        size_t place = 0;
        for (size_t j = 0; j < count; j++)
            place += sizes[j] < sizes[i] || (sizes[j] == sizes[i] && j < i);
        runs[place] =
            (CostRun){flow_terms_counts(arena, &model->terms, size), size->least, sizes[i]};
        model->by_run[place] = size;
    }
    model->data = (CostData){model->terms.terms.items, model->terms.terms.count, runs, count};
}

static void test_model(Arena *arena, HostModel *model, const Measurements *measurements)
{
    const size_t count = model->data.run_count;
    const double *left_out = cost_fit_left_out(arena, &model->data);
    double *errors = ARENA_ARRAY(arena, double, count),
           *excesses = ARENA_ARRAY(arena, double, count);
    model->sizes.items = ARENA_ARRAY(arena, PredictedSize, count);
    model->sizes.count = model->sizes.capacity = count;
    for (size_t i = 0; i < count; i++) {
        const Measurement *size = model->by_run[i];
        model->sizes.items[size - measurements->sizes.items] = (PredictedSize){
            size, cost_model_time(model->costs, &model->data.runs[i], model->data.term_count),
            left_out[i]};
        errors[i] = left_out[i] / size->least - 1;
        excesses[i] = size->median / size->least - 1;
    }
    model->accuracy = accuracy_of(errors, count);
    model->noise = median_of(excesses, count);
}

const HostModel *host_model_fit(const ClockedProgram *program, const Measurements *measurements)
{
    Arena *arena = program->work->arena;
    const Size size = choose_size(program, measurements);
    HostModel *model = ARENA_NEW(arena, HostModel);
    model->terms = flow_terms_of(arena, program->graph, measurements);
    model->size = size.symbol;
    gather_runs(arena, model, measurements, size.values);
    model->costs = cost_fit(arena, &model->data);
    test_model(arena, model, measurements);
    return model;
}
