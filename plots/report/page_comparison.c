/* The report's first part: each source's time at the example, the charts, and the crossovers. */
#include "plots/chart/diagrams.h"
#include "plots/chart/measured.h"
#include "plots/report/page.h"

#include <math.h>

static void add_times(Page *page)
{
    const DerivationList all = page->sources;
    const char *values = page_example_text(page, true);
    double best = NAN;
    for (size_t i = 0; i < all.count; i++)
        best = fmin(best, page_time(page, i));
    text_add(&page->out, "<table id=\"times\">");
    if (*values)
        text_printf(&page->out, "<caption>At %s</caption>", escaped(page, values));
    text_printf(&page->out, "\n<tr><th>Source<th class=\"number\">%s%s\n", page_time_heading(page),
                all.count > 1 ? "<th class=\"number\">Over the fastest" : "");
    for (size_t i = 0; i < all.count; i++) {
        const double time = page_time(page, i);
        text_printf(&page->out, "<tr><td><a href=\"#source-%zu\">%s</a><td class=\"number\">%s",
                    i + 1, escaped(page, all.items[i]->label), page_time_number(page, time));
        if (all.count > 1)
            text_printf(&page->out, "<td class=\"number\">%s",
                        isfinite(time / best)
                            ? arena_printf(page->arena, "%.2f &times;", time / best)
                            : "&mdash;");
        text_add_char(&page->out, '\n');
    }
    text_add(&page->out, "</table>\n");
}

/* ---- Crossovers ---- */

static const char *label_of(const Page *page, const Comparison *comparison, size_t contender)
{
    return escaped(page, comparison->contenders.items[contender]->label);
}

static void add_stretch(Page *page, const Comparison *comparison, const Stretch *stretch)
{
    NameList fastest = {0};
    for (size_t i = 0; i < stretch->fastest.count; i++)
        VECTOR_PUSH(page->arena, fastest, label_of(page, comparison, stretch->fastest.items[i]));
    text_printf(&page->out, "<tr><td>%s<td>%s<td>", stretch_text(page->work, stretch),
                fastest.count ? names_joined(page->arena, fastest, fastest.count) : "none holds");
    const Lead *lead = &stretch->lead;
    if (lead->exists && lead->runner_up_time > 0)
        text_printf(&page->out, "up to %.3g%% less time than %s",
                    100 * (1 - lead->time / lead->runner_up_time),
                    label_of(page, comparison, lead->runner_up));
    for (size_t i = 0; i < stretch->excluded.count; i++)
        text_printf(&page->out, "%s%s does not hold", i || lead->exists ? "; " : "",
                    label_of(page, comparison, stretch->excluded.items[i].contender));
    text_add_char(&page->out, '\n');
}

static void add_crossovers(Page *page, const Comparison *comparison, const char *name)
{
    size_t shown = 0;
    for (size_t i = 0; i < comparison->crossovers.count; i++) {
        const Crossover *crossover = &comparison->crossovers.items[i];
        if (crossover->kind == MEETING_TOUCH || crossover->kind == MEETING_EDGE)
            continue;
        text_printf(&page->out, "%s<li>At %s = %s%s, %s overtakes %s%s.\n",
                    shown++ ? "" : "<ul class=\"crossovers\">\n", name,
                    point_text(page->work, crossover->at),
                    crossover->kind == MEETING_POLE ? ", a pole" : "",
                    label_of(page, comparison, crossover->after),
                    label_of(page, comparison, crossover->before),
                    crossover->changes_lead ? " <strong>and takes the lead</strong>" : "");
    }
    text_add(&page->out, shown ? "</ul>\n" : "<p>No two curves cross in this range.</p>\n");
    if (!comparison->is_exact)
        text_printf(&page->out, "<p class=\"aside\">%s</p>\n",
                    comparison_method(page->work, comparison));
}

static bool add_contest(Page *page, const Study *study, size_t setting)
{
    DerivationList contenders = {ARENA_ARRAY(page->arena, Derivation *, study->sources.count), 0};
    for (size_t i = 0; i < study->cases.count; i++)
        if (study->cases.items[i].setting == setting)
            contenders.items[contenders.count++] = (Derivation *)study->cases.items[i].derivation;
    const Comparison *comparison = comparison_of(page->work, contenders, study->ranges[0]);
    if (!comparison)
        return false;
    const char *name = escaped(page, expr_symbol_name(study->ranges[0].symbol));
    const char *label = labels_joined(page->arena, study->settings.items[setting],
                                      *page_example_text(page, false) ? "the example values" : "");
    text_printf(&page->out, "<h3>Who is fastest%s%s</h3>\n<table>\n<tr><th>%s<th>Fastest<th>Lead\n",
                *label ? " at " : "", escaped(page, label), name);
    for (size_t i = 0; i < comparison->stretches.count; i++)
        add_stretch(page, comparison, &comparison->stretches.items[i]);
    text_add(&page->out, "</table>\n");
    add_crossovers(page, comparison, name);
    return true;
}

/* ---- Charts ---- */

/* Those that the example does not suit are named, and left out. */
static DerivationList chartable(Page *page)
{
    DerivationList list = {ARENA_ARRAY(page->arena, Derivation *, page->bound.count), 0};
    for (size_t i = 0; i < page->bound.count; i++)
        if (page->bound.items[i])
            list.items[list.count++] = page->bound.items[i];
        else
            text_printf(&page->out,
                        "<p class=\"notice\">%s is not charted, since the example values break its "
                        "conditions. "
                        "Give values with <code>--set</code>.</p>\n",
                        escaped(page, page->sources.items[i]->label));
    return list;
}

/* Bands, if every open flow has bounds: a flow that stays at its example value bends no curve. */
static bool add_curves(Page *page, const Study *at_example)
{
    const Page open = page_with_open_flows(page);
    Study bands;
    const Study *study =
        open.has_bands && page_study(&open, &page->quiet, open.bound, false, &bands) ? &bands
                                                                                     : at_example;
    const NameList files = page->charts.point_files;
    Chart *chart = diagram_of_times(files.count ? page->work : &page->quiet, study);
    if (files.count &&
        !(chart &&
          chart_add_measured(page->work, chart, study->cases.items[0].derivation->unit, files)))
        return false;
    if (!chart)
        text_add(&page->out,
                 "<p class=\"notice\">There is no chart, since no formula holds in the range. Give "
                 "values with <code>--set</code>, or a range with <code>--vary</code>.</p>\n");
    return page_add_chart(page, chart, "curves");
}

static bool add_charts(Page *page, DerivationList bound)
{
    Study study;
    if (!page_study(page, page->work, bound, false, &study))
        return false;
    if (study.range_count == 0)
        return page_add_chart(page, diagram_of_parts(&page->quiet, &study, BY_OPERATION), NULL);
    if (!add_curves(page, &study))
        return false;
    for (size_t i = 0; bound.count > 1 && i < study.settings.count; i++)
        if (!add_contest(page, &study, i))
            return false;
    if (bound.count < 2 || page->charts.range_count < 2)
        return true;
    return page_study(page, page->work, bound, true, &study) &&
           page_add_chart(page, diagram_of_winners(&page->quiet, &study), NULL);
}

bool page_comparison(Page *page)
{
    text_printf(&page->out, "<section id=\"summary\">\n<h2>%s</h2>\n",
                page->bound.count > 1 ? "Comparison" : "Summary");
    if (*page_example_text(page, false))
        text_add(&page->out, "<p class=\"notice\">Some names were given no value. The formulas "
                             "keep them as symbols, but times, shares, curves and crossovers rest "
                             "on example values, which may be far from yours. Give your own with "
                             "<code>--set</code> and <code>--machine</code>.</p>\n");
    add_times(page);
    if (!page->has_gnuplot)
        text_add(&page->out, "<p class=\"notice\">This page was made without gnuplot, so it lacks "
                             "its charts.</p>\n");
    const DerivationList bound = chartable(page);
    const bool is_done = bound.count == 0 || add_charts(page, bound);
    text_add(&page->out, "</section>\n");
    return is_done;
}
