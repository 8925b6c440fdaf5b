#include "plots/report/page.h"

#include "plots/chart/time_axis.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static const double WHOLE_FROM = 1e5, WHOLE_BELOW = 1e15;

const char *escaped(const Page *page, const char *text)
{
    return html_text(page->arena, text);
}

const char *page_number(const Page *page, double value)
{
    if (!isfinite(value))
        return "&mdash;";
    const bool is_whole = fabs(value) >= WHOLE_FROM && fabs(value) < WHOLE_BELOW;
    return arena_printf(page->arena, is_whole ? "%.0f" : "%.6g", value);
}

void page_choose_unit(Page *page)
{
    const Unit own = page->sources.items[0]->unit;
    double fastest = NAN;
    for (size_t i = 0; i < page->sources.count; i++)
        fastest = fmin(fastest, page_time(page, i));
    page->shown = page->charts.keeps_unit ? (SuitedUnit){own, 1} : unit_suiting_time(own, fastest);
}

const char *page_time_number(const Page *page, double time)
{
    return page_number(page, time * page->shown.factor);
}

const char *page_unit(const Page *page)
{
    if (page->shown.unit)
        return unit_for_people(page->shown.unit);
    for (size_t i = 0; i < page->sources.count; i++) {
        const Derivation *derivation = page->sources.items[i];
        for (size_t k = 0; k < derivation->operations.count; k++)
            if (derivation->operations.items[k].cost != derivation->operations.items[k].symbol)
                return "";
        if (!expr_is_zero(derivation->other))
            return "";
    }
    return "operations";
}

const char *page_time_heading(const Page *page)
{
    return axis_label(page->arena,
                      &(Axis){.name = "Time", .unit = *page_unit(page) ? page_unit(page) : NULL});
}

double page_time(const Page *page, size_t source)
{
    const Derivation *derivation = page->sources.items[source];
    if (!example_suits(page->work, &page->example, derivation))
        return NAN;
    return example_evaluate(page->work, &page->example, derivation->formula);
}

const Definition *winning_definition(const Bindings *bindings, const char *name)
{
    const Definition *winner = NULL;
    for (size_t i = 0; i < bindings->definitions.count; i++) {
        const Definition *definition = &bindings->definitions.items[i];
        if ((!winner || definition->rank >= winner->rank) &&
            strcasecmp(definition->name, name) == 0)
            winner = definition;
    }
    return winner;
}

static ChartRequest with_second_range_fixed(const Page *page, const ChartRequest *given)
{
    ChartRequest request = *given;
    const Expr *symbol = request.ranges[--request.range_count].symbol;
    const Expr **value = ARENA_NEW(page->arena, const Expr *);
    *value = substitution_get(page->example.values, symbol);
    memset(&request.each, 0, sizeof request.each);
    VECTOR_PUSH(page->arena, request.each, (Series){symbol, {value, 1}});
    for (size_t i = 0; i < given->each.count; i++)
        VECTOR_PUSH(page->arena, request.each, given->each.items[i]);
    return request;
}

bool page_study(const Page *page, const Workspace *work, DerivationList bound,
                bool keeps_second_range, Study *study)
{
    ChartRequest request = page->charts;
    if (request.range_count == 2 && !keeps_second_range)
        request = with_second_range_fixed(page, &request);
    request.title = NULL;
    *study = study_of(work, bound);
    if (page->has_bands)
        study_bound_open_flows(work, study, request_symbols(page->arena, &request));
    const char *values = page_example_text(page, false);
    if (*values)
        VECTOR_PUSH(page->arena, study->notes,
                    arena_printf(page->arena, "Example values: %s.", values));
    return study_apply(work, study, &request);
}

bool page_add_chart(Page *page, Chart *chart, const char *id)
{
    if (!chart || !page->has_gnuplot)
        return true;
    if (chart->kind != CHART_MAP && !page->shown.unit && *page_unit(page))
        chart->y.unit = page_unit(page);
    if (!page->charts.keeps_unit)
        chart_suit_time_axis(chart, page->sources.items[0]->unit);
    const char *wide = chart_svg(chart, CHART_WIDTH, page->work->diagnostics);
    const char *narrow =
        wide ? chart_svg(chart, CHART_NARROW_WIDTH, page->work->diagnostics) : NULL;
    if (narrow)
        text_printf(
            &page->out,
            "<figure%s><picture><source media=\"screen and (max-width: 560px)\" srcset=\"%s\">"
            "<img class=\"chart\" alt=\"%s\" src=\"%s\"></picture></figure>\n",
            id ? arena_printf(page->arena, " id=\"%s\"", id) : "",
            html_svg_address(page->arena, narrow), escaped(page, chart->title),
            html_svg_address(page->arena, wide));
    return narrow;
}
