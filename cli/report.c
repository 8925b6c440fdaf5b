/* timeformula report: formulas, listings, charts and sliders on one page. */
#include "cli/charting.h"
#include "cli/flows.h"
#include "cli/output.h"
#include "cli/presets.h"

#include "flowgraph/listing.h"
#include "plots/report/report.h"
#include "symbolic/print.h"

/* Graphviz takes minutes over much more, and nobody could read the result. */
enum { MOST_BLOCKS_DRAWN = 1000 };

static const Option option_page = {.name = "--output",
                                   .letter = "-o",
                                   .value = "FILE.html",
                                   .help = "Where to write the page; - for standard output"};

static const char *const *counts_by_line(Context *context, const Derivation *derivation)
{
    const ListedFile file = listing_of(context->arena, derivation->graph, LIST_FOR_MARGIN).items[0];
    const char **counts = ARENA_ARRAY(context->arena, const char *, file.source->line_count);
    for (size_t i = 0; i < file.places.count; i++) {
        const ListedPlace *place = &file.places.items[i];
        const char **count = &counts[span_line(place->span) - 1];
        if (place->is_written && !*count)
            *count = expr_text(
                context->algebra,
                piece_apply(derivation->piece, flows_count(derivation->flows, place->block)));
    }
    return counts;
}

/* Counts are in the program's own names, which say more in a margin than their definitions would.
 */
static bool find_views(Context *context, const Derivation *derivation, ProgramViews *views)
{
    if (!derivation->graph)
        return true;
    views->counts = counts_by_line(context, derivation);
    if (derivation->graph->blocks.count > MOST_BLOCKS_DRAWN)
        return true;
    const Derivation *unbound = derivation_rebind(context->work, derivation, &(Bindings){0});
    Text dot = text_new(context->arena);
    if (!unbound || !flows_as_dot(context, unbound, &dot))
        return false;
    views->dot = dot.chars;
    return true;
}

static Status run(Context *context)
{
    if (!option_given(context, &option_page))
        return usage_error(context, "report needs -o FILE.html, the page to write");
    presume_range(context);
    ChartRequest charts;
    ReportRequest request = {.charts = &charts};
    if (!read_chart_request(context, &charts) ||
        !derive_varying(context, request_symbols(context->arena, &charts), &request.derivations))
        return STATUS_BAD_INPUT;
    ProgramViews *views = ARENA_ARRAY(context->arena, ProgramViews, request.derivations.count);
    for (size_t i = 0; i < request.derivations.count; i++)
        if (!find_views(context, request.derivations.items[i], &views[i]))
            return STATUS_BAD_INPUT;
    request.views = views;
    Text page = text_new(context->arena);
    if (!report_page(context->work, &request, &page))
        return STATUS_BAD_INPUT;
    context->out = page;
    return output_deliver(context);
}

const Command report_command = {
    .name = "report",
    .summary = "Write one self-contained web page: formulas, listings, charts and sliders",
    .usage = "SOURCE... -o FILE.html",
    .details = "Nothing need be bound. Formulas keep their symbols; charts and shares use example\n"
               "values, which the page names. Without --vary, a parameter is chosen to vary.",
    .example =
        "report lisp2 jonkers --machine pdp10 --with paper --vary alpha=0:1 -o compactors.html",
    .options = (const Option *const[]){&option_page, CHART_OPTIONS, DERIVE_OPTIONS, NULL},
    .least_operands = 1,
    .most_operands = ANY_NUMBER,
    .run = run,
};
