/* Branching binds a source's analysis again, which is cheap; nothing is derived twice. */
#include "plots/chart/study.h"

#include "formulas/advice.h"
#include "formulas/cases.h"
#include "formulas/conditions.h"
#include "formulas/display.h"
#include "formulas/time_kinds.h"

#include <string.h>

enum { MOST_NAMES_IN_NOTE = 12 };

Study study_of(const Workspace *work, DerivationList derivations)
{
    Study study = {0};
    VECTOR_PUSH(work->arena, study.settings, "");
    VECTOR_PUSH(work->arena, study.panels, "");
    for (size_t i = 0; i < derivations.count; i++) {
        VECTOR_PUSH(work->arena, study.sources, derivations.items[i]->label);
        VECTOR_PUSH(work->arena, study.cases,
                    (Case){.derivation = derivations.items[i], .source = i});
    }
    Extreme extreme = EXTREME_NONE; /* a formula file has no cases */
    for (size_t i = 0; i < derivations.count && extreme == EXTREME_NONE; i++)
        extreme = derivations.items[i]->extreme;
    if (extreme != EXTREME_NONE)
        VECTOR_PUSH(work->arena, study.notes,
                    arena_printf(work->arena, "Case: %s.", extreme_name(extreme)));
    const char *means = time_kinds_note(work->arena, derivations);
    if (means)
        VECTOR_PUSH(work->arena, study.notes, means);
    return study;
}

static bool needs_open_flow(const Workspace *work, const Derivation *derivation, ExprList varied)
{
    /* A clocked file does not list its open flows, so any name that is left may be one. */
    const ExprList names = derivation->subject->clocked.unit
                               ? expr_symbols(work->algebra, derivation->formula)
                               : (ExprList){0};
    for (size_t i = 0; i < names.count; i++)
        if (!symbols_include(varied, names.items[i]))
            return true;
    for (size_t i = 0; i < derivation->open.count; i++) {
        const Expr *flow = derivation->open.items[i].symbol;
        if (!symbols_include(varied, flow) && expr_depends_on(derivation->formula, flow))
            return true;
    }
    return false;
}

/* NULL unless it closes the open flows. */
static Derivation *edge_of(const Workspace *work, const Derivation *derivation, Extreme extreme,
                           ExprList varied)
{
    Diagnostics silence = diagnostics_to(NULL);
    const Workspace quiet = {
        .arena = work->arena, .algebra = work->algebra, .diagnostics = &silence};
    Derivation *edge = derivation_in_case(&quiet, derivation, extreme);
    return edge && derivations_take_constants(&quiet, (DerivationList){&edge, 1}, varied) &&
                   !needs_open_flow(work, edge, varied)
               ? edge
               : NULL;
}

void study_bound_open_flows(const Workspace *work, Study *study, ExprList varied)
{
    const Study old = *study;
    memset(&study->cases, 0, sizeof study->cases);
    for (size_t i = 0; i < old.cases.count; i++) {
        const Case one = old.cases.items[i];
        const bool is_open = one.derivation->extreme == EXTREME_NONE &&
                             needs_open_flow(work, one.derivation, varied);
        const Derivation *worst =
            is_open ? edge_of(work, one.derivation, EXTREME_WORST, varied) : NULL;
        const Derivation *best = worst ? edge_of(work, one.derivation, EXTREME_BEST, varied) : NULL;
        if (best) {
            VECTOR_PUSH(work->arena, study->cases, (Case){worst, one.source, .is_edge = true});
            VECTOR_PUSH(work->arena, study->cases, (Case){best, one.source, .is_edge = true});
        } else {
            VECTOR_PUSH(work->arena, study->cases, one);
        }
    }
    if (study->cases.count > old.cases.count)
        VECTOR_PUSH(work->arena, study->notes,
                    "A band holds every time that the open flows allow.");
}

const char *labels_joined(Arena *arena, const char *first, const char *second)
{
    return arena_printf(arena, "%s%s%s", first, *first && *second ? ", " : "", second);
}

static const Derivation *on_branch(const Workspace *work, const Derivation *derivation,
                                   const Branch *branch)
{
    Bindings bindings = bindings_copy(work->arena, &derivation->bindings);
    if (branch->machine) {
        bindings.machine = branch->machine;
        bindings.unit = derivation->unit;
    }
    if (branch->name)
        bindings_define(work->arena, &bindings, branch->name, branch->value);
    return derivation_rebind(work, derivation, &bindings);
}

bool study_branch(const Workspace *work, Study *study, const Branch *branches, size_t count)
{
    const Study old = *study;
    memset(&study->cases, 0, sizeof study->cases);
    study->settings = (NameList){0};
    for (size_t i = 0; i < old.settings.count * count; i++)
        VECTOR_PUSH(
            work->arena, study->settings,
            labels_joined(work->arena, old.settings.items[i / count], branches[i % count].label));
    for (size_t i = 0; i < old.cases.count * count; i++) {
        Case one = old.cases.items[i / count];
        one.setting = one.setting * count + i % count;
        one.derivation = on_branch(work, one.derivation, &branches[i % count]);
        if (!one.derivation) {
            report_note(work->diagnostics, NOWHERE, "that is %s with %s",
                        old.sources.items[one.source], branches[i % count].label);
            return false;
        }
        VECTOR_PUSH(work->arena, study->cases, one);
    }
    return true;
}

bool study_each(const Workspace *work, Study *study, const Expr *symbol, ExprList values)
{
    Branch *branches = ARENA_ARRAY(work->arena, Branch, values.count);
    const char *name = expr_symbol_name(symbol);
    for (size_t i = 0; i < values.count; i++)
        branches[i] = (Branch){.label = arena_printf(work->arena, "%s = %s", name,
                                                     display_decimal(work, values.items[i])),
                               .name = name,
                               .value = values.items[i]};
    return study_branch(work, study, branches, values.count);
}

static DerivationList study_derivations(Arena *arena, const Study *study)
{
    const DerivationList list = {ARENA_ARRAY(arena, Derivation *, study->cases.count),
                                 study->cases.count};
    for (size_t i = 0; i < list.count; i++)
        list.items[i] = (Derivation *)study->cases.items[i].derivation;
    return list;
}

ExprList request_symbols(Arena *arena, const ChartRequest *request)
{
    VECTOR(const Expr *) named = {0};
    for (size_t i = 0; i < request->range_count; i++)
        VECTOR_PUSH(arena, named, request->ranges[i].symbol);
    for (size_t i = 0; i < request->each.count; i++)
        VECTOR_PUSH(arena, named, request->each.items[i].symbol);
    return (ExprList){named.items, named.count};
}

bool study_apply(const Workspace *work, Study *study, const ChartRequest *request)
{
    memcpy(study->ranges, request->ranges, sizeof study->ranges);
    study->range_count = request->range_count;
    study->log_x = request->log_x;
    study->log_y = request->log_y;
    study->title = request->title;
    if (!require_only_symbols(work, study_derivations(work->arena, study),
                              request_symbols(work->arena, request)))
        return false;
    for (size_t i = 0; i < request->each.count; i++)
        if (!study_each(work, study, request->each.items[i].symbol, request->each.items[i].values))
            return false;
    return true;
}

void study_settings_to_panels(Arena *arena, Study *study)
{
    const size_t settings = study->settings.count;
    NameList panels = {0};
    for (size_t i = 0; i < study->panels.count * settings; i++)
        VECTOR_PUSH(arena, panels,
                    labels_joined(arena, study->panels.items[i / settings],
                                  study->settings.items[i % settings]));
    const Study old = *study;
    memset(&study->cases, 0, sizeof study->cases);
    for (size_t i = 0; i < old.cases.count; i++) {
        const Case one = old.cases.items[i];
        VECTOR_PUSH(
            arena, study->cases,
            (Case){one.derivation, one.source, 0, one.panel * settings + one.setting, one.is_edge});
    }
    study->panels = panels;
    study->settings = (NameList){0};
    VECTOR_PUSH(arena, study->settings, "");
}

const char *case_title(Arena *arena, const Study *study, const Case *one)
{
    const char *setting = study->settings.items[one->setting];
    const char *title = study->sources.count == 1 && study->settings.count > 1
                            ? setting
                            : labels_joined(arena, study->sources.items[one->source], setting);
    return one->is_edge ? labels_joined(arena, title, extreme_name(one->derivation->extreme))
                        : title;
}

/* ---- The frame of a chart ---- */

const char *unit_for_people(Unit unit)
{
    return unit == UNIT_NONE ? NULL : unit == UNIT_US ? "µs" : unit_name(unit);
}

const char *time_unit(const Derivation *derivation)
{
    return unit_for_people(derivation->unit);
}

static const char *symbol_unit(const Derivation *derivation, const Expr *symbol)
{
    const Machine *machine = derivation->bindings.machine;
    if (!machine || !derivation_is_time_variable(derivation, symbol))
        return NULL;
    return unit_for_people(machine->unit);
}

void names_add_once(Arena *arena, NameList *names, const char *name)
{
    for (size_t i = 0; i < names->count; i++)
        if (strcmp(names->items[i], name) == 0)
            return;
    VECTOR_PUSH(arena, *names, name);
}

static const char *machines_note(Arena *arena, const Study *study)
{
    NameList machines = {0}, estimates = {0};
    for (size_t i = 0; i < study->cases.count; i++) {
        const Derivation *derivation = study->cases.items[i].derivation;
        if (derivation->bindings.machine)
            names_add_once(arena, &machines, derivation->bindings.machine->name);
        for (size_t k = 0; k < derivation->operations.count; k++)
            if (derivation->operations.items[k].is_estimate)
                names_add_once(arena, &estimates, derivation->operations.items[k].name);
    }
    return arena_printf(arena, "Machine%s: %s%s%s.", machines.count > 1 ? "s" : "",
                        machines.count ? names_joined(arena, machines, MOST_NAMES_IN_NOTE) : "none",
                        estimates.count ? ", with estimates for " : "",
                        names_joined(arena, estimates, MOST_NAMES_IN_NOTE));
}

static const char *assumptions_note(Arena *arena, const Bindings *bindings)
{
    NameList all = {0};
    for (size_t i = 0; i < bindings->assumptions.count; i++)
        names_add_once(arena, &all, bindings->assumptions.items[i]);
    for (size_t i = 0; i < bindings->settings.count; i++)
        names_add_once(arena, &all, bindings->settings.items[i]);
    return arena_printf(arena, "Assumptions: %s.",
                        all.count ? names_joined(arena, all, MOST_NAMES_IN_NOTE) : "none");
}

const char *study_bindings_note(Arena *arena, const Study *study)
{
    return arena_printf(arena, "%s %s", machines_note(arena, study),
                        assumptions_note(arena, &study->cases.items[0].derivation->bindings));
}

/* A boundary that holds a name without a value is not crossed, so the chart shows one side. */
static void note_sides(const Workspace *work, const Study *study, Chart *chart)
{
    NameList sides = {0};
    for (size_t i = 0; i < study->cases.count; i++) {
        const Derivation *derivation = study->cases.items[i].derivation;
        const ListedConditions listed = conditions_worth_listing(work, derivation);
        for (size_t k = 0; k < listed.count; k++) {
            const Condition *condition = listed.items[k];
            if (condition->is_boundary && !is_in_ranges_only(work->algebra, condition->expr,
                                                             study->ranges, study->range_count))
                names_add_once(work->arena, &sides,
                               condition_phrase(work, condition->expr, condition->relation));
        }
    }
    if (sides.count)
        chart_add_note(chart, arena_printf(work->arena, "Taken to hold: %s.",
                                           names_joined(work->arena, sides, MOST_NAMES_IN_NOTE)));
}

static Axis axis_of_range(const Workspace *work, const Derivation *derivation, Range range)
{
    return (Axis){.name = expr_symbol_name(range.symbol),
                  .unit = symbol_unit(derivation, range.symbol),
                  .low = expr_to_double(work->algebra, range.low),
                  .high = expr_to_double(work->algebra, range.high)};
}

Chart *study_chart(const Workspace *work, const Study *study, ChartKind kind, const char *title)
{
    Arena *arena = work->arena;
    const Derivation *first = study->cases.items[0].derivation;
    Chart *chart = chart_new(arena, kind, study->title ? study->title : title);
    chart->x = study->range_count > 0 ? axis_of_range(work, first, study->ranges[0])
                                      : (Axis){.name = "source"};
    chart->y = study->range_count > 1 ? axis_of_range(work, first, study->ranges[1])
                                      : (Axis){.name = "time", .unit = time_unit(first)};
    chart->x.logarithmic = study->log_x;
    chart->y.logarithmic = study->log_y;
    chart_add_note(chart, study_bindings_note(arena, study));
    for (size_t i = 0; i < study->notes.count; i++)
        chart_add_note(chart, study->notes.items[i]);
    note_sides(work, study, chart);
    if (*study->panels.items[0])
        for (size_t i = 0; i < study->panels.count; i++)
            VECTOR_PUSH(arena, chart->panels, study->panels.items[i]);
    return chart;
}
