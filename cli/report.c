/* timeformula report: formulas, listings, charts and sliders on one page. */
#include "cli/charting.h"
#include "cli/output.h"
#include "cli/presets.h"

#include "flowgraph/dot.h"
#include "flowgraph/listing.h"
#include "plots/report/report.h"
#include "symbolic/print.h"

/* Graphviz takes minutes over much more, and nobody could read the result. */
enum { MOST_BLOCKS_DRAWN = 1000 };

static const Option option_page = {.name = "--output",
                                   .letter = "-o",
                                   .value = "FILE.html",
                                   .help = "Where to write the page; - for standard output"};

typedef struct {
    const Workspace *work;
    const Derivation *derivation;
} Counter;

/* Counts are in the program's own names, which say more in a margin than their definitions would.
 */
static const char *count_text(void *context, const Block *block)
{
    const Counter *counter = context;
    const Derivation *derivation = counter->derivation;
    return expr_text(counter->work->algebra,
                     piece_apply(derivation->piece, flows_count(derivation->flows, block)));
}

static const char *const *counts_by_line(Counter *counter)
{
    Arena *arena = counter->work->arena;
    const ListedFile file = listing_of(arena, counter->derivation->graph, LIST_FOR_MARGIN).items[0];
    const char **counts = ARENA_ARRAY(arena, const char *, file.source->line_count);
    for (size_t i = 0; i < file.places.count; i++) {
        const ListedPlace *place = &file.places.items[i];
        const char **count = &counts[span_line(place->span) - 1];
        if (place->is_written && !*count)
            *count = count_text(counter, place->block);
    }
    return counts;
}

static ProgramViews find_views(const Workspace *work, const Derivation *derivation)
{
    if (!derivation->graph)
        return (ProgramViews){0};
    Counter counter = {work, derivation};
    if (derivation->graph->blocks.count > MOST_BLOCKS_DRAWN)
        return (ProgramViews){counts_by_line(&counter), NULL};
    Text dot = text_new(work->arena);
    dot_write(derivation->graph, count_text, &counter, &dot);
    return (ProgramViews){counts_by_line(&counter), dot.chars};
}

static Status run(Context *context)
{
    if (!option_given(context, &option_page))
        return usage_error(context, "report needs -o FILE.html, the page to write");
    presume_range(context);
    ChartRequest charts;
    ReportRequest request = {.find_views = find_views, .charts = &charts};
    if (!read_chart_request(context, &charts) ||
        !derive_varying(context, request_symbols(context->arena, &charts), &request.derivations))
        return STATUS_BAD_INPUT;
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
