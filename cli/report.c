/* timeformula report: formulas, listings, charts and sliders on one page. */
#include "cli/charting.h"
#include "cli/output.h"

#include "flowgraph/dot.h"
#include "plots/layout.h"
#include "plots/report.h"
#include "symbolic/print.h"

/* Graphviz takes minutes over much more, and nobody could read the result. */
enum { MOST_BLOCKS_DRAWN = 1000, LONGEST_LABEL = 48 };

static const Option option_page = {.name = "--output",
                                   .letter = "-o",
                                   .value = "FILE.html",
                                   .help = "Where to write the page; - for standard output"};

typedef struct {
    Arena *arena;
    const Flows *flows;
} Counter;

/* In the program's own names, which say more in a margin than their definitions would. */
static const char *count_text(void *context, const Block *block)
{
    const Counter *counter = context;
    const char *text = expr_text(counter->flows->algebra, flows_count(counter->flows, block));
    return text_shortened(counter->arena, text, LONGEST_LABEL);
}

static ProgramViews views_of(Arena *arena, const Derivation *derivation)
{
    ProgramViews views = {0};
    if (!derivation->graph)
        return views;
    Counter counter = {arena, derivation->flows};
    if (derivation->graph->blocks.count <= MOST_BLOCKS_DRAWN) {
        Text dot = text_new(arena);
        dot_write(derivation->graph, count_text, &counter, &dot);
        views.dot = dot.chars;
    }
    return views;
}

static Status run(Context *context)
{
    if (!option_given(context, &option_page))
        return usage_error(context, "report needs -o FILE.html, the page to write");
    ChartRequest charts;
    ReportRequest request = {.charts = &charts};
    if (!read_chart_request(context, &charts) ||
        !derive_for_chart(context, &charts, &request.derivations))
        return STATUS_BAD_INPUT;
    ProgramViews *views = ARENA_ARRAY(context->arena, ProgramViews, request.derivations.count);
    for (size_t i = 0; i < request.derivations.count; i++)
        views[i] = views_of(context->arena, request.derivations.items[i]);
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
