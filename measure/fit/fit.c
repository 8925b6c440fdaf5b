/* One fit gives the table. The others each leave a fold of the rows out, and only predict it. */
#include "measure/fit/fit.h"

#include "measure/fit/least_squares.h"
#include "measure/fit/median.h"
#include "symbolic/print.h"
#include "symbolic/substitute.h"

#include <math.h>
#include <string.h>

/* With more rows or sources than this, several are left out at a time. */
enum { MOST_FOLDS = 100 };

/* Relative, so that the unit of the times does not decide what is an exact fit. */
static const double ROUNDING_ERROR = 1e-9;

typedef struct {
    Arena *arena;
    const Timings *timings;
    Fit *fit;
    double **counts;   /* by row, then by cost */
    size_t *source_of; /* by row */
} Fitter;

/* ---- The equations ---- */

void timings_tie(const Workspace *work, Timings *timings, const char *name, const char *other)
{
    if (strcmp(name, other) == 0)
        return;
    for (size_t i = 0; i < timings->rows.count; i++) {
        const Timing *row = &timings->rows.items[i];
        for (size_t j = 0; j < row->uses.count; j++)
            if (strcmp(row->uses.items[j].name, name) == 0)
                row->uses.items[j].name = other;
    }
    VECTOR_PUSH(work->arena, timings->ties, (Tie){name, expr_symbol(work->algebra, other)});
}

static int by_name(const void *left, const void *right)
{
    return strcmp(((const FittedCost *)left)->name, ((const FittedCost *)right)->name);
}

static void list_costs(const Fitter *fitter)
{
    Map seen = {0};
    for (size_t i = 0; i < fitter->timings->rows.count; i++) {
        const Timing *row = &fitter->timings->rows.items[i];
        for (size_t j = 0; j < row->uses.count; j++) {
            const CostCount use = row->uses.items[j];
            if (use.count == 0 || map_get(&seen, use.name))
                continue;
            map_put(fitter->arena, &seen, use.name, use.name);
            VECTOR_PUSH(fitter->arena, fitter->fit->costs, (FittedCost){.name = use.name});
        }
    }
    VECTOR_SORT(fitter->fit->costs, by_name);
}

static void tabulate_counts(const Fitter *fitter)
{
    const Fit *fit = fitter->fit;
    Map costs = {0};
    for (size_t j = 0; j < fit->costs.count; j++)
        map_put(fitter->arena, &costs, fit->costs.items[j].name, &fit->costs.items[j]);
    for (size_t i = 0; i < fitter->timings->rows.count; i++) {
        const Timing *row = &fitter->timings->rows.items[i];
        fitter->counts[i] = ARENA_ARRAY(fitter->arena, double, fit->costs.count);
        for (size_t j = 0; j < row->uses.count; j++) {
            const FittedCost *cost = map_get(&costs, row->uses.items[j].name);
            if (cost)
                fitter->counts[i][cost - fit->costs.items] += row->uses.items[j].count;
        }
    }
}

static void list_sources(const Fitter *fitter)
{
    Fit *fit = fitter->fit;
    for (size_t i = 0; i < fitter->timings->rows.count; i++) {
        const char *name = fitter->timings->rows.items[i].source;
        size_t source = 0;
        while (source < fit->sources.count && strcmp(fit->sources.items[source].name, name) != 0)
            source++;
        if (source == fit->sources.count)
            VECTOR_PUSH(fitter->arena, fit->sources, (FittedSource){.name = name});
        fitter->source_of[i] = source;
    }
}

static size_t fold_of(const Fitter *fitter, LeftOut left_out, size_t row)
{
    return (left_out == LEFT_OUT_SOURCE ? fitter->source_of[row] : row) % MOST_FOLDS;
}

static bool is_left_out(const Fitter *fitter, LeftOut left_out, size_t fold, size_t row)
{
    return left_out != LEFT_OUT_NOTHING && fold_of(fitter, left_out, row) == fold;
}

static LeastSquaresSolution solve_without(const Fitter *fitter, Arena *arena, LeftOut left_out,
                                          size_t fold)
{
    LeastSquares system = least_squares_new(arena, fitter->fit->costs.count);
    double *scaled = ARENA_ARRAY(arena, double, system.unknowns);
    for (size_t i = 0; i < fitter->timings->rows.count; i++) {
        const Timing *row = &fitter->timings->rows.items[i];
        if (is_left_out(fitter, left_out, fold, i))
            continue;
        for (size_t j = 0; j < system.unknowns; j++)
            scaled[j] = fitter->counts[i][j] / row->time;
        least_squares_add(&system, scaled, 1 - row->known / row->time);
    }
    return least_squares_solve(arena, &system);
}

/* ---- Errors ---- */

Accuracy accuracy_of(double *errors, size_t count)
{
    for (size_t i = 0; i < count; i++)
        errors[i] = fabs(errors[i]);
    const double median = median_of(errors, count);
    return (Accuracy){median, errors[count - 1]};
}

/* Over the rows of one source, or of all for SIZE_MAX. */
static Accuracy accuracy_over(const Fitter *fitter, LeftOut left_out, size_t source)
{
    VECTOR(double) errors = {0};
    for (size_t i = 0; i < fitter->timings->rows.count; i++)
        if (source == SIZE_MAX || fitter->source_of[i] == source)
            VECTOR_PUSH(fitter->arena, errors,
                        fitter->fit->predicted[left_out][i] / fitter->timings->rows.items[i].time -
                            1);
    return errors.count ? accuracy_of(errors.items, errors.count) : (Accuracy){0};
}

static void predict_fold(const Fitter *fitter, LeftOut left_out, size_t fold)
{
    Arena *scratch = arena_new();
    const double *costs = solve_without(fitter, scratch, left_out, fold).values;
    for (size_t i = 0; i < fitter->timings->rows.count; i++) {
        if (left_out != LEFT_OUT_NOTHING && !is_left_out(fitter, left_out, fold, i))
            continue;
        double time = fitter->timings->rows.items[i].known;
        for (size_t j = 0; j < fitter->fit->costs.count; j++)
            time += fitter->counts[i][j] * costs[j];
        fitter->fit->predicted[left_out][i] = time;
    }
    arena_free(scratch);
}

static void predict(const Fitter *fitter, LeftOut left_out, size_t folds)
{
    Fit *fit = fitter->fit;
    if (left_out != LEFT_OUT_NOTHING && folds < 2)
        return;
    fit->predicted[left_out] = ARENA_ARRAY(fitter->arena, double, fitter->timings->rows.count);
    for (size_t fold = 0; fold < folds && fold < MOST_FOLDS; fold++)
        predict_fold(fitter, left_out, fold);
    fit->accuracy[left_out] = accuracy_over(fitter, left_out, SIZE_MAX);
    fit->strictest = left_out;
}

static void describe_sources(const Fitter *fitter)
{
    const Fit *fit = fitter->fit;
    for (size_t i = 0; i < fit->sources.count; i++)
        fit->sources.items[i].accuracy = accuracy_over(fitter, fit->strictest, i);
    for (size_t j = 0; j < fit->costs.count && fit->sources.count > 1; j++) {
        FittedSource *user = NULL;
        bool is_shared = false;
        for (size_t i = 0; i < fitter->timings->rows.count; i++) {
            FittedSource *source = &fit->sources.items[fitter->source_of[i]];
            is_shared |= fitter->counts[i][j] != 0 && user && user != source;
            user = fitter->counts[i][j] != 0 ? source : user;
        }
        if (user && !is_shared)
            VECTOR_PUSH(fitter->arena, user->own, fit->costs.items[j].name);
    }
}

/* ---- Costs ---- */

static void add_term(Text *sum, double share, const char *name)
{
    const char *factor = arena_printf(sum->arena, "%.4g*", fabs(share));
    text_printf(sum, " %c %s%s", share < 0 ? '-' : '+', strcmp(factor, "1*") ? factor : "", name);
}

static void describe_costs(const Fitter *fitter)
{
    const LeastSquaresSolution solution = solve_without(fitter, fitter->arena, LEFT_OUT_NOTHING, 0);
    FittedCost *costs = fitter->fit->costs.items;
    for (size_t i = 0; i < fitter->fit->costs.count; i++) {
        Text sum = text_new(fitter->arena);
        for (size_t j = 0; j < fitter->fit->costs.count; j++) {
            if (solution.shares[i][j] == 0)
                continue;
            add_term(&sum, solution.shares[i][j], costs[j].name);
            VECTOR_PUSH(fitter->arena, costs[j].carriers, costs[i].name);
        }
        costs[i].time = solution.values[i];
        costs[i].error = solution.is_apart[i] ? solution.errors[i] : NAN;
        if (sum.length)
            costs[i].sum = arena_printf(fitter->arena, "%s%s", costs[i].name, sum.chars);
    }
}

const Fit *fit_timings(const Workspace *work, const Timings *timings)
{
    Arena *arena = work->arena;
    const size_t rows = timings->rows.count;
    const Fitter fitter = {arena, timings, ARENA_NEW(arena, Fit),
                           ARENA_ARRAY(arena, double *, rows), ARENA_ARRAY(arena, size_t, rows)};
    Fit *fit = fitter.fit;
    fit->timings = timings;
    list_costs(&fitter);
    if (!fit->costs.count || fit->costs.count > FIT_MOST_VARIABLES) {
        report_error(work->diagnostics, NOWHERE,
                     "a fit needs from 1 to %d time-variables without a value, and these runs "
                     "have %zu",
                     FIT_MOST_VARIABLES, fit->costs.count);
        return NULL;
    }
    tabulate_counts(&fitter);
    list_sources(&fitter);
    describe_costs(&fitter);
    predict(&fitter, LEFT_OUT_NOTHING, 1);
    predict(&fitter, LEFT_OUT_ROW, rows);
    predict(&fitter, LEFT_OUT_SOURCE, fit->sources.count);
    describe_sources(&fitter);
    return fit;
}

/* ---- The table ---- */

const char *accuracy_text(Arena *arena, Accuracy accuracy)
{
    return arena_printf(arena, "median %.1f%%, worst %.1f%%", 100 * accuracy.median,
                        100 * accuracy.worst);
}

const char *left_out_text(LeftOut left_out)
{
    static const char *const texts[LEFT_OUT_KINDS] = {"as fitted", "each row left out",
                                                      "each source left out"};
    return texts[left_out];
}

const Expr *rounded_cost(const Workspace *work, double time)
{
    const Expr *value = expr_decimal(work->algebra, arena_printf(work->arena, "%.4g", time));
    return value ? value : expr_zero();
}

static MachineRow row_of_cost(const Workspace *work, const FittedCost *cost, bool is_exact)
{
    Arena *arena = work->arena;
    MachineRow row = {cost->name, rounded_cost(work, cost->time), .is_estimate = true};
    if (cost->sum) {
        row.note =
            arena_printf(arena, "the time of %s, which the data cannot tell apart", cost->sum);
    } else if (cost->carriers.count) {
        row.note = arena_printf(arena, "not known alone; it is counted in %s",
                                names_joined(arena, cost->carriers, FIT_MOST_VARIABLES));
    } else if (isnan(cost->error)) {
        row.note = "too few timings to give its error";
    } else {
        row.is_estimate = !is_exact && cost->error > cost->time;
        row.note = is_exact ? "exact fit" : arena_printf(arena, "standard error %.2g", cost->error);
    }
    return row;
}

static void add_ties(const Workspace *work, const Fit *fit, Machine *machine)
{
    SymbolValue *values = ARENA_ARRAY(work->arena, SymbolValue, fit->costs.count);
    for (size_t i = 0; i < fit->costs.count; i++)
        values[i] = (SymbolValue){expr_symbol(work->algebra, fit->costs.items[i].name),
                                  fit->costs.items[i].time};
    for (size_t i = 0; i < fit->timings->ties.count; i++) {
        const Tie tie = fit->timings->ties.items[i];
        const double time = expr_evaluate(work->algebra, tie.value, values, fit->costs.count);
        const char *note =
            arena_printf(work->arena, "defined as %s", expr_text(work->algebra, tie.value));
        if (time >= 0 && !machine_row(machine, tie.name))
            machine_add(work->arena, machine,
                        (MachineRow){tie.name, rounded_cost(work, time), .note = note});
    }
}

static int rows_by_name(const void *left, const void *right)
{
    return strcmp((*(const MachineRow *const *)left)->name,
                  (*(const MachineRow *const *)right)->name);
}

Machine *fit_machine(const Workspace *work, const Fit *fit, const char *title)
{
    Arena *arena = work->arena;
    Machine *machine = ARENA_NEW(arena, Machine);
    *machine = (Machine){.name = title, .title = title, .unit = fit->timings->unit};
    const char *error = accuracy_text(arena, fit->accuracy[fit->strictest]);
    VECTOR_PUSH(arena, machine->facts,
                (MachineFact){"error",
                              arena_printf(arena, "%s, %s", error, left_out_text(fit->strictest))});
    const bool is_exact = fit->accuracy[LEFT_OUT_NOTHING].worst < ROUNDING_ERROR;
    for (size_t i = 0; i < fit->costs.count; i++)
        machine_add(arena, machine, row_of_cost(work, &fit->costs.items[i], is_exact));
    add_ties(work, fit, machine);
    VECTOR_SORT(machine->rows, rows_by_name);
    return machine;
}
