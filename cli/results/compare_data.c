/* `compare` for scripts and spreadsheets: JSON and CSV. */
#include "cli/compare.h"

#include "cli/output.h"
#include "cli/results/pieces_output.h"
#include "formulas/conditions.h"
#include "formulas/display.h"
#include "support/table.h"

#include <math.h>

/* ---- JSON ---- */

static json_t *label_json(const Context *context, const Standings *standings, size_t contender)
{
    return output_json_text(context, standings->contenders.items[contender]->label);
}

static void set_point(const Context *context, json_t *object, const char *key, Boundary point)
{
    json_object_set_new(object, key, output_json_real(point.value));
    json_object_set_new(object, arena_printf(context->arena, "%s_exact", key),
                        output_json_expr(context, point.exact));
}

static json_t *lead_json(const Context *context, const Standings *standings, Lead lead)
{
    if (!lead.exists)
        return json_null();
    return json_pack("{sosososo}", "over", label_json(context, standings, lead.runner_up), "at",
                     output_json_real(lead.at), "time", output_json_real(lead.time), "by",
                     output_json_real(lead.runner_up_time - lead.time));
}

static json_t *stretch_json(const Context *context, const Standings *standings,
                            const Stretch *stretch)
{
    json_t *object = json_object(), *excluded = json_array();
    set_point(context, object, "from", stretch->from);
    set_point(context, object, "to", stretch->to);
    const NameList fastest = standings_labels(context->arena, standings, stretch->fastest);
    json_object_set_new(object, "fastest", output_json_names(context, fastest));
    json_object_set_new(object, "lead", lead_json(context, standings, stretch->lead));
    for (size_t i = 0; i < stretch->excluded.count; i++) {
        const Exclusion exclusion = stretch->excluded.items[i];
        json_array_append_new(excluded,
                              json_pack("{soss}", "name",
                                        label_json(context, standings, exclusion.contender),
                                        "reason", exclusion_text(context, exclusion)));
    }
    json_object_set_new(object, "excluded", excluded);
    return object;
}

static json_t *crossover_json(const Context *context, const Standings *standings,
                              const Crossover *crossover)
{
    static const char *const kinds[] = {[MEETING_CROSS] = "cross",
                                        [MEETING_TOUCH] = "touch",
                                        [MEETING_EDGE] = "edge",
                                        [MEETING_POLE] = "pole",
                                        [MEETING_JUMP] = "jump"};
    json_t *object = json_object();
    set_point(context, object, "at", crossover->at);
    json_object_set_new(object, "kind", json_string(kinds[crossover->kind]));
    json_object_set_new(object, "before", label_json(context, standings, crossover->before));
    json_object_set_new(object, "after", label_json(context, standings, crossover->after));
    json_object_set_new(object, "time", output_json_real(crossover->time));
    json_object_set_new(object, "changes_lead", json_boolean(crossover->changes_lead));
    return object;
}

static void set_comparison(const Context *context, const Standings *standings, json_t *document)
{
    const Comparison *comparison = standings->comparison;
    json_object_set_new(document, "vary", json_string(expr_symbol_name(comparison->range.symbol)));
    json_object_set_new(document, "method",
                        json_string(comparison->is_exact ? "exact" : "numeric"));
    if (!comparison->is_exact)
        json_object_set_new(document, "searched",
                            json_pack("[ff]", comparison->searched_from, comparison->searched_to));
    json_object_set_new(document, "whole_numbers", json_boolean(comparison->is_whole));
    json_t *intervals = json_array(), *crossovers = json_array();
    for (size_t i = 0; i < comparison->stretches.count; i++)
        json_array_append_new(intervals,
                              stretch_json(context, standings, &comparison->stretches.items[i]));
    for (size_t i = 0; i < comparison->crossovers.count; i++)
        json_array_append_new(crossovers,
                              crossover_json(context, standings, &comparison->crossovers.items[i]));
    json_object_set_new(document, "intervals", intervals);
    json_object_set_new(document, "crossovers", crossovers);
}

static void set_formulas(const Context *context, const Standings *standings, json_t *document)
{
    json_t *sources = json_array(), *differences = json_array();
    for (size_t i = 0; i < standings->contenders.count; i++) {
        const Derivation *contender = standings->contenders.items[i];
        const NameList conditions = conditions_listed(context->work, contender);
        json_array_append_new(
            sources, json_pack("{sosososo}", "name", label_json(context, standings, i), "formula",
                               output_json_expr(context, contender->formula), "conditions",
                               output_json_names(context, conditions), "declared",
                               output_json_names(context, contender->bindings.declared)));
        json_object_set_new(json_array_get(sources, i), "mean", json_boolean(contender->is_mean));
        const Piecewise *pieces = standings->comparison ? &standings->comparison->pieces[i] : NULL;
        if (pieces && pieces->pieces.count > 1)
            pieces_as_json(context, pieces, json_array_get(sources, i));
    }
    for (size_t i = 0; i < standings->differences.count; i++) {
        const Difference difference = standings->differences.items[i];
        json_array_append_new(
            differences,
            json_pack("{sososo}", "first", output_json_text(context, difference.first->label),
                      "second", output_json_text(context, difference.second->label), "formula",
                      output_json_expr(context, difference.expr)));
    }
    json_object_set_new(document, "sources", sources);
    json_object_set_new(document, "differences", differences);
    json_object_set_new(document, "definitions",
                        output_json_names(context, standings_definitions(context, standings)));
}

static json_t *standings_json(const Context *context, const Standings *standings)
{
    const Derivation *first = standings->contenders.items[0];
    json_t *document = output_json_new();
    output_json_premises(context, document, &first->bindings, first->unit);
    if (standings->comparison)
        set_comparison(context, standings, document);
    NameList ranking = {0};
    for (size_t i = 0; i < standings->ranking.count; i++)
        VECTOR_PUSH(context->arena, ranking, standings->ranking.items[i]->label);
    if (ranking.count)
        json_object_set_new(document, "ranking", output_json_names(context, ranking));
    set_formulas(context, standings, document);
    return document;
}

void contest_as_json(Context *context, const Contest *contest)
{
    if (!contest->name) {
        output_json(context, standings_json(context, &contest->cases.items[0]));
        return;
    }
    json_t *document = output_json_new(), *cases = json_array();
    for (size_t i = 0; i < contest->cases.count; i++)
        json_array_append_new(cases, standings_json(context, &contest->cases.items[i]));
    json_object_set_new(document, "each", json_string(contest->name));
    json_object_set_new(document, "cases", cases);
    output_json(context, document);
}

/* ---- CSV ---- */

enum { DIGITS = 15 };

static void add_intervals(const Context *context, const Standings *standings, Table *table)
{
    const Comparison *comparison = standings->comparison;
    for (size_t i = 0; i < comparison->stretches.count; i++) {
        const Stretch *stretch = &comparison->stretches.items[i];
        const NameList fastest = standings_labels(context->arena, standings, stretch->fastest);
        const Lead lead = stretch->lead;
        if (standings->each)
            table_add(table, standings->each);
        output_csv_real(table, DIGITS, stretch->from.value);
        output_csv_real(table, DIGITS, stretch->to.value);
        table_add(table, names_joined(context->arena, fastest, fastest.count));
        table_add(table, lead.exists ? standings->contenders.items[lead.runner_up]->label : "");
        output_csv_real(table, DIGITS, lead.exists ? lead.runner_up_time - lead.time : NAN);
        output_csv_real(table, DIGITS, lead.exists ? lead.at : NAN);
        table_add(table, unit_name(standings->contenders.items[0]->unit));
        table_add(table, comparison->is_exact ? "exact" : "numeric");
    }
}

static void add_times(const Context *context, const Standings *standings, Table *table)
{
    const DerivationList rows =
        standings->ranking.count ? standings->ranking : standings->contenders;
    for (size_t i = 0; i < rows.count; i++) {
        if (standings->each)
            table_add(table, standings->each);
        table_add(table, rows.items[i]->label);
        table_add(table, display_time(context->work, rows.items[i]->formula, rows.items[i]->unit));
        table_add(table, unit_name(rows.items[i]->unit));
    }
}

void contest_as_csv(Context *context, const Contest *contest)
{
    const char *const of_intervals[] = {contest->name, "from",    "to",   "fastest", "runner-up",
                                        "lead",        "lead at", "unit", "method"};
    const char *const of_times[] = {contest->name, "source", "time", "unit"};
    const bool has_range = contest->cases.items[0].comparison != NULL;
    const size_t first = contest->name ? 0 : 1; /* only --each has a column for its name */
    const char *alignments = has_range ? "lllllllll" : "llll";
    Table table = output_table(context->arena, alignments + first,
                               (has_range ? of_intervals : of_times) + first);
    for (size_t i = 0; i < contest->cases.count; i++)
        (has_range ? add_intervals : add_times)(context, &contest->cases.items[i], &table);
    table_print_csv(&table, &context->out);
}
