/* Each figure is a study that `plot` could make too. Some add counted runs, and those that count
 * space scale their curves. */
#include "plots/chart/figures.h"

#include "plots/chart/diagrams.h"
#include "symbolic/substitute.h"

#include <math.h>
#include <string.h>

enum { RUNS_PER_CURVE = 5, LARGEST_CELL = 50, HEIGHT_FOR_ALL = 720 };

/* The cost of a word has no bound as memory fills, so its chart keeps this far from the ends. */
enum { LEAST_PERCENT = 5 };

/* Three words of header and five pointers. */
enum { FIGURE11_POINTERS = 5, FIGURE11_SMALLEST_CELL = 8, NOMINAL_CELL = 5 };

/* As the paper describes them; then with one garbage loop; then the best of every method. */
static const char *const THE_FOUR[] = {"lisp2", "table", "morris-headers", "jonkers", NULL};
static const char *const TUNED_FOUR[] = {"lisp2-tuned", "table", "morris-headers", "jonkers-tuned",
                                         NULL};
static const char *const COLLECTORS[] = {"lisp2-tuned",   "table",      "morris-headers",
                                         "jonkers-tuned", "two-finger", "compressor",
                                         "cheney",        NULL};
static const long BETAS_IN_TENTHS[] = {3, 9};

static const FigureCompactor *compactor_named(const FigureInputs *inputs, const char *name)
{
    const FigureCompactor *compactor = inputs->compactors;
    while (strcmp(compactor->derivation->label, name) != 0)
        compactor++;
    return compactor;
}

static Study study_against_alpha(const Workspace *work, DerivationList derivations,
                                 const char *title)
{
    Study study = study_of(work, derivations);
    study.title = title;
    study.ranges[0] = (Range){expr_symbol(work->algebra, "alpha"), expr_zero(), expr_one()};
    study.range_count = 1;
    return study;
}

/* The names end with NULL. */
static DerivationList derivations_named(Arena *arena, const FigureInputs *inputs,
                                        const char *const *names)
{
    DerivationList list = {ARENA_ARRAY(arena, Derivation *, inputs->count), 0};
    for (; *names; names++)
        list.items[list.count++] = compactor_named(inputs, *names)->derivation;
    return list;
}

/* The settings, as for --set, end with NULL. */
static bool apply_settings(const Workspace *work, Derivation **derivation,
                           const char *const *settings)
{
    Bindings bindings = bindings_copy(work->arena, &(*derivation)->bindings);
    for (; *settings; settings++)
        if (!bindings_set(work, &bindings, *settings))
            return false;
    *derivation = derivation_rebind(work, *derivation, &bindings);
    return *derivation;
}

static bool branch_on_beta(const Workspace *work, Study *study)
{
    const Expr *betas[COUNT_OF(BETAS_IN_TENTHS)];
    for (size_t i = 0; i < COUNT_OF(betas); i++)
        betas[i] = expr_ratio(work->algebra, BETAS_IN_TENTHS[i], 10);
    return study_each(work, study, expr_symbol(work->algebra, "beta"),
                      (ExprList){betas, COUNT_OF(betas)});
}

static Chart *draw(const Workspace *work, const Study *study)
{
    Chart *chart = diagram_of_times(work, study);
    if (chart)
        chart->x.name = strcmp(chart->x.name, "alpha") == 0 ? "alpha, the share of marked cells"
                                                            : "SIZEC, the words in a cell";
    return chart;
}

typedef enum { BETAS_TOGETHER, BETAS_APART } BetaLayout;

static Chart *draw_for_both_betas(const Workspace *work, Study *study, BetaLayout layout)
{
    if (!branch_on_beta(work, study))
        return NULL;
    if (layout == BETAS_APART)
        study_settings_to_panels(work->arena, study);
    return draw(work, study);
}

static void add_counted_runs(const Workspace *work, const FigureInputs *inputs, Chart *chart,
                             const Case *one, const ChartSeries *line)
{
    ChartSeries *runs = chart_add_series(chart, SERIES_POINTS,
                                         arena_printf(work->arena, "%s, counted", line->title));
    runs->family = line->family;
    runs->panel = line->panel;
    for (int i = 0; i < RUNS_PER_CURVE; i++) {
        const double alpha = (2.0 * i + 1) / (2 * RUNS_PER_CURVE);
        const double beta = (double)BETAS_IN_TENTHS[one->panel] / 10;
        chart_add_point(chart, runs, alpha,
                        inputs->counted_time(work, one->derivation, inputs->cells, alpha, beta));
    }
}

static Chart *draw_with_runs(const Workspace *work, const FigureInputs *inputs, Study *study)
{
    VECTOR_PUSH(work->arena, study->notes,
                arena_printf(work->arena,
                             "Lines are derived formulas. Points are counted runs of the C "
                             "compactors, on heaps of %ld cells.",
                             inputs->cells));
    Chart *chart = draw_for_both_betas(work, study, BETAS_APART);
    for (size_t i = 0; chart && i < study->cases.count; i++)
        add_counted_runs(work, inputs, chart, &study->cases.items[i], chart->series.items[i]);
    return chart;
}

static Chart *figure8(const Workspace *work, const FigureInputs *inputs)
{
    Study study = study_against_alpha(work, derivations_named(work->arena, inputs, THE_FOUR),
                                      "Figure 8. The times of the four compactors");
    return draw_with_runs(work, inputs, &study);
}

static Chart *equal_terms(const Workspace *work, const FigureInputs *inputs)
{
    Study study = study_against_alpha(work, derivations_named(work->arena, inputs, TUNED_FOUR),
                                      "The four on equal terms: one loop over garbage for all");
    return draw_with_runs(work, inputs, &study);
}

static Chart *figure9(const Workspace *work, const FigureInputs *inputs)
{
    const char *const names[] = {"lisp2", "lisp2-nocombine", NULL};
    Study study =
        study_against_alpha(work, derivations_named(work->arena, inputs, names),
                            "Figure 9. Lisp 2 with and without combining adjacent garbage");
    return draw_for_both_betas(work, &study, BETAS_TOGETHER);
}

static Chart *figure10(const Workspace *work, const FigureInputs *inputs)
{
    const char *const names[] = {"table", "table-fullsort", NULL};
    Study study =
        study_against_alpha(work, derivations_named(work->arena, inputs, names),
                            "Figure 10. The table compactor, sorting more of its break table");
    study.sources.items[0] = "prefix sorted";
    study.sources.items[1] = "all sorted";
    VECTOR_PUSH(work->arena, study.notes,
                "They are table, with a largest cell ten times the average, and table-fullsort, "
                "with Quicksort.");
    return draw_with_runs(work, inputs, &study);
}

static Chart *figure11(const Workspace *work, const FigureInputs *inputs)
{
    const char *const settings[] = {
        "alpha=0.5", arena_printf(work->arena, "NPC=%d", FIGURE11_POINTERS),
        arena_printf(work->arena, "NC=%ld/SIZEC", NOMINAL_CELL * inputs->cells), NULL};
    const DerivationList four = derivations_named(work->arena, inputs, THE_FOUR);
    for (size_t i = 0; i < four.count; i++) {
        Derivation sized = *four.items[i];
        sized.bindings = bindings_copy(work->arena, &sized.bindings);
        bindings_leave_free(work->arena, &sized.bindings, "SIZEC");
        four.items[i] = &sized;
        if (!apply_settings(work, &four.items[i], settings))
            return NULL;
    }
    Study study = study_against_alpha(
        work, four, "Figure 11. The effect of cell size, in a memory of constant size");
    study.ranges[0] = (Range){expr_symbol(work->algebra, "SIZEC"),
                              expr_integer(work->algebra, FIGURE11_SMALLEST_CELL),
                              expr_integer(work->algebra, LARGEST_CELL)};
    return draw_for_both_betas(work, &study, BETAS_APART);
}

static Chart *figure12(const Workspace *work, const FigureInputs *inputs)
{
    static const struct {
        const char *label;
        long halves;
    } changes[] = {{"halved", 1}, {"as it is", 2}, {"doubled", 4}};
    Study study = study_against_alpha(
        work, derivations_named(work->arena, inputs, THE_FOUR),
        "Figure 12. The effect of halving and doubling SUB1, the time of a memory access");
    const MachineRow *row = machine_row(study.cases.items[0].derivation->bindings.machine, "SUB1");
    Branch branches[COUNT_OF(changes)];
    for (size_t i = 0; i < COUNT_OF(changes); i++)
        branches[i] = (Branch){.label = arena_printf(work->arena, "SUB1 %s", changes[i].label),
                               .name = "SUB1",
                               .value = expr_mul(work->algebra, row->time,
                                                 expr_ratio(work->algebra, changes[i].halves, 2))};
    if (!branch_on_beta(work, &study) || !study_branch(work, &study, branches, COUNT_OF(branches)))
        return NULL;
    study_settings_to_panels(work->arena, &study);
    return draw(work, &study);
}

static const Expr *theta_of(const Workspace *work, const FigureCompactor *compactor)
{
    Derivation *derivation = compactor->derivation;
    const char *const settings[] = {arena_printf(work->arena, "THETA=%s", compactor->theta), NULL};
    if (!apply_settings(work, &derivation, settings))
        return NULL;
    return derivation_count(work, derivation, expr_symbol(work->algebra, "THETA"));
}

static Chart *space_time(const Workspace *work, const FigureInputs *inputs)
{
    Study study = study_against_alpha(work, derivations_named(work->arena, inputs, THE_FOUR),
                                      "Space and time: each compactor's time, multiplied by theta");
    VECTOR_PUSH(work->arena, study.notes,
                "Theta is a cell's size with the compactor's extra words, over its nominal size. "
                "Larger cells fill the memory sooner, so the compactor runs theta times as often.");
    double thetas[COUNT_OF(THE_FOUR)];
    for (size_t i = 0; i < study.sources.count; i++) {
        const Expr *theta = theta_of(work, compactor_named(inputs, THE_FOUR[i]));
        if (!theta)
            return NULL;
        thetas[i] = expr_to_double(work->algebra, theta);
        if (!expr_is_one(theta))
            study.sources.items[i] = arena_printf(work->arena, "%s × %g", THE_FOUR[i], thetas[i]);
    }
    Chart *chart = draw_for_both_betas(work, &study, BETAS_TOGETHER);
    if (!chart)
        return NULL;
    chart->y.name = "time × theta";
    for (size_t i = 0; i < chart->series.count; i++)
        for (size_t k = 0; k < chart->series.items[i]->points.count; k++)
            chart->series.items[i]->points.items[k].y *= thetas[study.cases.items[i].source];
    return chart;
}

/* Collect, where `live` is the share of all memory that is live. One call costs nothing to speak
 * of, so the machine need not price it. */
static Derivation *collector_of(const Workspace *work, const FigureCompactor *compactor)
{
    const Derivation *compact = compactor->derivation;
    Derivation *collect =
        derive(work, compact->subject, (DeriveOptions){.entry = "Collect"}, &compact->bindings);
    const char *const settings[] = {arena_printf(work->arena, "alpha=(%s)*live", compactor->theta),
                                    "CALLOH=0", NULL};
    return collect && apply_settings(work, &collect, settings) ? collect : NULL;
}

/* A collection frees the words of the garbage, and is paid for by allocating them again. */
static void divide_by_freed_words(const FigureInputs *inputs, ChartSeries *series, double theta)
{
    const double millions = (double)inputs->cells * NOMINAL_CELL / 1e6;
    for (size_t i = 0; i < series->points.count; i++) {
        ChartPoint *point = &series->points.items[i];
        const double garbage = 1 - theta * point->x;
        point->y = garbage * 100 >= LEAST_PERCENT ? point->y / (garbage * millions) : NAN;
    }
}

static Chart *cost_per_word(const Workspace *work, const FigureInputs *inputs)
{
    const DerivationList all = derivations_named(work->arena, inputs, COLLECTORS);
    Study study = study_against_alpha(work, all, "The cost of allocating, with marking and space");
    const char *bindings_note = study_bindings_note(work->arena, &study);
    for (size_t i = 0; i < all.count; i++)
        if (!(study.cases.items[i].derivation =
                  collector_of(work, compactor_named(inputs, COLLECTORS[i]))))
            return NULL;
    study.ranges[0] =
        (Range){expr_symbol(work->algebra, "live"), expr_ratio(work->algebra, LEAST_PERCENT, 100),
                expr_ratio(work->algebra, 100 - LEAST_PERCENT, 100)};
    study.log_y = true;
    Chart *chart = draw_for_both_betas(work, &study, BETAS_APART);
    for (size_t i = 0; chart && i < study.cases.count; i++) {
        const Expr *theta =
            theta_of(work, compactor_named(inputs, COLLECTORS[study.cases.items[i].source]));
        if (!theta)
            return NULL;
        divide_by_freed_words(inputs, chart->series.items[i], expr_to_double(work->algebra, theta));
    }
    if (!chart)
        return NULL;
    chart->x.name = "live data, as a share of all memory";
    chart->y.name = "time per million words allocated";
    chart->notes.count = 0;
    chart_add_note(chart, bindings_note);
    chart_add_note(chart,
                   "Memory includes each collector's own: links, bitmaps, or the second space.");
    return chart;
}

static Chart *all_compactors(const Workspace *work, const FigureInputs *inputs)
{
    /* The four come first, to keep the colours that they have in the other figures. */
    DerivationList all = derivations_named(work->arena, inputs, THE_FOUR);
    for (size_t i = 0; i < inputs->count; i++) {
        bool is_listed = false;
        for (size_t k = 0; k < all.count; k++)
            is_listed |= all.items[k] == inputs->compactors[i].derivation;
        if (!is_listed)
            all.items[all.count++] = inputs->compactors[i].derivation;
    }
    Study study = study_against_alpha(work, all, "Figure 8 with every compactor");
    Chart *chart = draw_for_both_betas(work, &study, BETAS_APART);
    if (chart)
        chart->plot_height = HEIGHT_FOR_ALL;
    return chart;
}

const Figure figures[FIGURE_COUNT] = {
    {"figure8", figure8},
    {"figure9", figure9},
    {"figure10", figure10},
    {"figure11", figure11},
    {"figure12", figure12},
    {"space-time", space_time},
    {"all-compactors", all_compactors},
    {"equal-terms", equal_terms},
    {"cost-per-word", cost_per_word},
};
