/* `compare` for people. */
#include "cli/compare.h"

#include "cli/inputs.h"
#include "cli/output.h"
#include "formulas/conditions.h"
#include "formulas/display.h"
#include "formulas/regions.h"
#include "formulas/suited_unit.h"
#include "formulas/time_kinds.h"
#include "support/table.h"

#include <math.h>

/* With more contenders, the pairs are too many to read, and only the leaders' are shown. */
enum { FEW_CONTENDERS = 4 };
enum { PIECES_SHOWN = 12 };

static const char *label_of(const Standings *standings, size_t contender)
{
    return standings->contenders.items[contender]->label;
}

/* In the unit that suits a time of the given size, unless the user chose one. */
static const char *quantity_like(const Context *context, double time, double size, Unit own)
{
    const SuitedUnit suited =
        option_given(context, &option_unit) ? (SuitedUnit){own, 1} : unit_suiting_time(own, size);
    time *= suited.factor;
    const bool is_whole = fabs(time) >= 1e5 && fabs(time) < 1e12; /* where %g needs an exponent */
    return arena_printf(context->arena, is_whole ? "%.0f%s%s" : "%.6g%s%s", time, own ? " " : "",
                        unit_name(suited.unit));
}

static const char *quantity(const Context *context, double time, Unit own)
{
    return quantity_like(context, time, time, own);
}

static double size_of(Lead lead)
{
    return lead.exists ? lead.runner_up_time - lead.time : -INFINITY;
}

static const char *lead_text(const Context *context, const Standings *standings,
                             const Stretch *stretch)
{
    const Lead lead = stretch->lead;
    if (!lead.exists)
        return "";
    const double gap = size_of(lead);
    const bool is_bounded = isfinite(stretch->to.value - stretch->from.value);
    Text text = text_new(context->arena);
    text_printf(&text, "%s%s",
                is_bounded && stretch->from.value < stretch->to.value ? "up to " : "",
                quantity(context, gap, standings->contenders.items[0]->unit));
    if (lead.runner_up_time > 0 && lead.time >= 0)
        text_printf(&text, " (%.1f%%)", 100 * gap / lead.runner_up_time);
    text_printf(&text, " less than %s, at %.6g", label_of(standings, lead.runner_up), lead.at);
    return text.chars;
}

static bool have_same_fastest(const Stretch *left, const Stretch *right)
{
    bool are_same = left->fastest.count == right->fastest.count;
    for (size_t i = 0; are_same && i < left->fastest.count; i++)
        are_same = left->fastest.items[i] == right->fastest.items[i];
    return are_same;
}

/* Takes the next stretch, with those after it that differ only in who is left out. */
static Stretch next_reign(const Comparison *comparison, size_t *next)
{
    Stretch reign = comparison->stretches.items[(*next)++];
    for (; *next < comparison->stretches.count; ++*next) {
        const Stretch *stretch = &comparison->stretches.items[*next];
        if (!have_same_fastest(&reign, stretch))
            break;
        reign.to = stretch->to;
        if (size_of(stretch->lead) > size_of(reign.lead))
            reign.lead = stretch->lead;
    }
    return reign;
}

static void show_stretches(Context *context, const Standings *standings)
{
    const Comparison *comparison = standings->comparison;
    Table table = table_new(context->arena, "lll");
    table_add(&table, expr_symbol_name(comparison->range.symbol));
    table_add(&table, "fastest");
    table_add(&table, "lead");
    for (size_t next = 0; next < comparison->stretches.count;) {
        const Stretch reign = next_reign(comparison, &next), *stretch = &reign;
        const NameList labels = standings_labels(context->arena, standings, stretch->fastest);
        table_add(&table, stretch_text(context->work, stretch));
        table_addf(&table, "%s%s",
                   labels.count ? names_joined(context->arena, labels, labels.count) : "(none)",
                   labels.count > 1 ? " (equal)" : "");
        table_add(&table, lead_text(context, standings, stretch));
    }
    text_add_char(&context->out, '\n');
    table_print(&table, "  ", &context->out);
}

static void show_exclusions(Context *context, const Standings *standings)
{
    const Comparison *comparison = standings->comparison;
    Table table = table_new(context->arena, "ll");
    for (size_t i = 0; i < comparison->stretches.count; i++) {
        const Stretch *stretch = &comparison->stretches.items[i];
        for (size_t j = 0; j < stretch->excluded.count; j++) {
            const Exclusion exclusion = stretch->excluded.items[j];
            table_add(&table, stretch_text(context->work, stretch));
            table_addf(&table, "%s: %s", label_of(standings, exclusion.contender),
                       exclusion_text(context, exclusion));
        }
    }
    text_add(&context->out, table.cells.count ? "\nLeft out:\n" : "");
    table_print(&table, "  ", &context->out);
}

static const char *meeting_text(Arena *arena, const Standings *standings,
                                const Crossover *crossover)
{
    const char *before = label_of(standings, crossover->before);
    const char *after = label_of(standings, crossover->after);
    const char *lead =
        crossover->changes_lead && standings->contenders.count > 2 ? " and takes the lead" : "";
    switch (crossover->kind) {
    case MEETING_CROSS:
        return arena_printf(arena, "%s overtakes %s%s", after, before, lead);
    case MEETING_POLE:
        return arena_printf(arena, "%s passes %s%s, at a pole or jump", after, before, lead);
    case MEETING_JUMP:
        return arena_printf(arena, "%s passes %s%s, in one step", after, before, lead);
    case MEETING_TOUCH:
        return arena_printf(arena, "%s touches %s but does not overtake it", after, before);
    default:
        return arena_printf(arena, "%s and %s are equal", before, after);
    }
}

static void show_crossovers(Context *context, const Standings *standings)
{
    const Comparison *comparison = standings->comparison;
    Table table = table_new(context->arena, "lrl");
    for (size_t i = 0; i < comparison->crossovers.count; i++) {
        const Crossover *crossover = &comparison->crossovers.items[i];
        table_addf(&table, "%s %s %s", expr_symbol_name(comparison->range.symbol),
                   point_is_shown_exactly(context->work, crossover->at) ? "=" : "~",
                   point_text(context->work, crossover->at));
        table_add(&table, isfinite(crossover->time) ? quantity(context, crossover->time,
                                                               standings->contenders.items[0]->unit)
                                                    : "");
        table_add(&table, meeting_text(context->arena, standings, crossover));
    }
    text_add(&context->out, table.cells.count ? "\nCrossovers:\n" : "\nThere are no crossovers.\n");
    table_print(&table, "  ", &context->out);
    output_wrapped(&context->out, "", comparison_method(context->work, comparison));
}

static void show_ranking(Context *context, const Standings *standings)
{
    const DerivationList ranking = standings->ranking;
    const double best = expr_to_double(context->algebra, ranking.items[0]->formula);
    Table table = table_new(context->arena, "lrr");
    for (size_t i = 0; i < ranking.count; i++) {
        const double time = expr_to_double(context->algebra, ranking.items[i]->formula);
        table_add(&table, ranking.items[i]->label);
        table_add(&table, quantity_like(context, time, best, ranking.items[i]->unit));
        table_add(&table, i && best > 0
                              ? arena_printf(context->arena, "+%.1f%%", 100 * (time / best - 1))
                              : "");
    }
    text_add(&context->out, "\nFastest first:\n");
    table_print(&table, "  ", &context->out);
}

static bool ever_leads(const Standings *standings, const Derivation *contender)
{
    const Comparison *comparison = standings->comparison;
    if (!comparison)
        return contender ==
               (standings->ranking.count ? standings->ranking : standings->contenders).items[0];
    for (size_t i = 0; i < comparison->stretches.count; i++) {
        const Contenders fastest = comparison->stretches.items[i].fastest;
        if (fastest.count && standings->contenders.items[fastest.items[0]] == contender)
            return true;
    }
    return false;
}

static void show_formula(Context *context, const char *name, const Expr *time, Unit own, Unit unit)
{
    if (own && unit && unit != own)
        time = expr_mul(context->algebra, time, unit_factor(context->algebra, own, unit));
    const char *rounded = display_rounded(context->work, time, unit);
    output_formula(&context->out,
                   arena_printf(context->arena, "  %s %s ", name, rounded ? "~" : "="),
                   rounded ? rounded : display_time(context->work, time, unit));
}

/* Those that the range runs through, or else the one that the contender has. */
static FormulaRegions regions_shown(Context *context, const Standings *standings, size_t contender)
{
    FormulaRegions regions = {0};
    if (standings->comparison && standings->comparison->pieces[contender].pieces.count > 1)
        regions = regions_of(context->work, &standings->comparison->pieces[contender]);
    if (!regions.count)
        VECTOR_PUSH(context->arena, regions,
                    (FormulaRegion){.derivation = standings->contenders.items[contender]});
    return regions;
}

static void show_time(Context *context, FormulaRegions regions, Unit unit)
{
    for (size_t i = 0; i < regions.count && i < PIECES_SHOWN; i++) {
        const Derivation *piece = regions.items[i].derivation;
        show_formula(context,
                     regions.count == 1
                         ? piece->label
                         : arena_printf(context->arena, "%s (%s)", piece->label,
                                        region_phrase(context->work, &regions.items[i])),
                     piece->formula, piece->unit, unit);
    }
    if (regions.count > PIECES_SHOWN)
        text_printf(&context->out, "  and %zu more pieces; --format json has them all\n",
                    regions.count - PIECES_SHOWN);
}

/* A difference is shown only if it has one formula. */
static void show_formulas(Context *context, const Standings *standings)
{
    const DerivationList contenders = standings->contenders;
    const Unit own = contenders.items[0]->unit;
    const Unit unit = option_given(context, &option_unit)
                          ? own
                          : unit_suiting_formulas(context->work, contenders);
    const char *suffix = unit ? arena_printf(context->arena, " (%s)", unit_name(unit)) : "";
    text_printf(&context->out, "\nTimes%s:\n", suffix);
    FormulaRegions *regions = ARENA_ARRAY(context->arena, FormulaRegions, contenders.count);
    for (size_t i = 0; i < contenders.count; i++)
        show_time(context, regions[i] = regions_shown(context, standings, i), unit);
    const char *title = arena_printf(context->arena, "\nDifferences%s:\n", suffix);
    for (size_t i = 0; i < contenders.count; i++) {
        for (size_t j = i + 1; j < contenders.count; j++) {
            const Derivation *first = contenders.items[i], *second = contenders.items[j];
            if (regions[i].count > 1 || regions[j].count > 1 ||
                (contenders.count > FEW_CONTENDERS && !ever_leads(standings, first) &&
                 !ever_leads(standings, second)))
                continue;
            text_add(&context->out, title);
            title = "";
            show_formula(context,
                         arena_printf(context->arena, "%s - %s", first->label, second->label),
                         expr_sub(context->algebra, regions[i].items[0].derivation->formula,
                                  regions[j].items[0].derivation->formula),
                         own, unit);
        }
    }
}

static void show_definitions(Context *context, const Standings *standings)
{
    const NameList lines = standings_definitions(context, standings);
    text_add(&context->out, lines.count ? "\nDefinitions:\n" : "");
    for (size_t i = 0; i < lines.count; i++)
        output_formula(&context->out, "  ", lines.items[i]);
}

/* A comparison has tested the conditions that are in the varied name alone. */
static void show_assumed(Context *context, const Standings *standings)
{
    enum { SHOWN = 20 };
    const Expr *varied = standings->comparison ? standings->comparison->range.symbol : NULL;
    const char *title = "\nConditions that are taken to hold:\n";
    for (size_t i = 0; i < standings->contenders.count; i++) {
        const Derivation *contender = standings->contenders.items[i];
        const NameList texts = conditions_for_people(context->work, contender, varied);
        if (!texts.count)
            continue;
        text_add(&context->out, title);
        title = "";
        output_wrapped(&context->out, arena_printf(context->arena, "  %s: ", contender->label),
                       names_joined(context->arena, texts, SHOWN));
    }
}

static void show_standings(Context *context, const Standings *standings)
{
    output_premises(context, &standings->contenders.items[0]->bindings);
    const char *constants = derivations_constants_note(context->arena, standings->contenders);
    if (constants)
        output_wrapped(&context->out, "", constants);
    const char *means = time_kinds_note(context->arena, standings->contenders);
    if (means)
        output_wrapped(&context->out, "", means);
    if (standings->comparison) {
        show_stretches(context, standings);
        show_exclusions(context, standings);
        show_crossovers(context, standings);
    } else if (standings->ranking.count) {
        show_ranking(context, standings);
    }
    show_formulas(context, standings);
    show_definitions(context, standings);
    show_assumed(context, standings);
}

void contest_as_text(Context *context, const Contest *contest)
{
    for (size_t i = 0; i < contest->cases.count; i++) {
        const Standings *standings = &contest->cases.items[i];
        if (contest->name)
            text_printf(&context->out, "%s== %s = %s ==\n", i ? "\n" : "", contest->name,
                        standings->each);
        show_standings(context, standings);
    }
}
