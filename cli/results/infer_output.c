/* Inferred counts as text or JSON, and as an annotated copy of the source. */
#include "cli/results/infer_output.h"

#include "cli/output.h"
#include "support/files.h"
#include "support/table.h"
#include "symbolic/print.h"

#include <string.h>

enum { COUNTS_SHOWN = 8, NAMES_SHOWN = 8 };

/* ---- Text ---- */

static const char *counts_text(const Context *context, const Samples *samples,
                               const Proposal *proposal)
{
    NameList counts = {0};
    for (size_t i = 0; i < samples->count; i++)
        VECTOR_PUSH(context->arena, counts, expr_text(context->algebra, proposal->counts[i]));
    return names_joined(context->arena, counts, COUNTS_SHOWN);
}

static const char *outcome_text(const Context *context, const Samples *samples,
                                const Proposal *proposal)
{
    Arena *arena = context->arena;
    if (!proposal->counts)
        return "no counter can see this flow";
    if (proposal->later_formula)
        return arena_printf(arena, "nothing fits exactly; from %s = %ld on, %s does",
                            expr_symbol_name(samples->symbols.items[0]),
                            samples->points[proposal->skipped][0],
                            expr_text(context->algebra, proposal->later_formula));
    if (!proposal->fit.formula)
        return arena_printf(arena, "nothing fits exactly; counted %s",
                            counts_text(context, samples, proposal));
    const char *advice = proposal_annotation(context->work, proposal);
    if (!advice)
        advice = arena_printf(arena, "--set '%s=%s'", expr_symbol_name(proposal->flow.symbol),
                              expr_text(context->algebra, proposal->fit.formula));
    return arena_printf(arena, "%s  fitted on %zu, confirmed on %zu", advice, proposal->fit.fitted,
                        samples->count - proposal->fit.fitted);
}

static size_t count_fitted(const Inference *inference)
{
    size_t fitted = 0;
    for (size_t i = 0; i < inference->proposals.count; i++)
        fitted += inference->proposals.items[i].fit.formula != NULL;
    return fitted;
}

static void print_text(Context *context, const Inference *inference)
{
    const FlowGraph *graph = inference->graph;
    text_printf(&context->out, "%s, in %s: ", graph->entry->name, graph->source->name);
    if (!inference->proposals.count) {
        text_add(&context->out, "no flow is open, so there is nothing to infer\n");
        return;
    }
    Table table = table_new(context->arena, "llll");
    for (size_t i = 0; i < inference->proposals.count; i++) {
        const Proposal *proposal = &inference->proposals.items[i];
        table_addf(&table, "line %u", span_line(block_span(proposal->flow.block)));
        table_add(&table, expr_symbol_name(proposal->flow.symbol));
        table_add(&table, block_description(proposal->flow.block));
        table_add(&table, outcome_text(context, &inference->samples, proposal));
    }
    text_printf(&context->out, "%zu runs\n\n", inference->samples.count);
    table_print(&table, "  ", &context->out);
    const size_t fitted = count_fitted(inference);
    text_printf(&context->out, "\nOpen flows with a formula: %zu of %zu.%s\n", fitted,
                inference->proposals.count,
                fitted ? " These are fitted, not proved: other sizes or data may differ." : "");
    if (fitted && inference->fixed.count)
        text_printf(&context->out,
                    "Not varied, so their values may be built into the formulas: %s.\n",
                    names_joined(context->arena, inference->fixed, NAMES_SHOWN));
}

/* ---- JSON ---- */

static json_t *json_proposal(const Context *context, const Samples *samples,
                             const Proposal *proposal)
{
    json_t *counts = json_array();
    for (size_t i = 0; proposal->counts && i < samples->count; i++)
        json_array_append_new(counts, output_json_expr(context, proposal->counts[i]));
    const Span span = block_span(proposal->flow.block);
    const size_t confirmed = proposal->fit.formula ? samples->count - proposal->fit.fitted : 0;
    return json_pack(
        "{sssosisisssososisiso}", "name", expr_symbol_name(proposal->flow.symbol), "file",
        output_json_text(context, span.source->name), "line", (int)span_line(span), "column",
        (int)span_column(span), "place", block_description(proposal->flow.block), "formula",
        output_json_expr(context, proposal->fit.formula), "annotation",
        output_json_text(context, proposal_annotation(context->work, proposal)), "fitted_on",
        (int)proposal->fit.fitted, "confirmed_on", (int)confirmed, "counts", counts);
}

static void print_json(Context *context, const Inference *inference)
{
    const Samples *samples = &inference->samples;
    json_t *runs = json_array(), *flows = json_array(), *document = output_json_new();
    for (size_t i = 0; inference->proposals.count && i < samples->count; i++) {
        json_t *point = json_object();
        for (size_t j = 0; j < samples->symbols.count; j++)
            json_object_set_new(point, expr_symbol_name(samples->symbols.items[j]),
                                json_integer(samples->points[i][j]));
        json_array_append_new(runs, point);
    }
    for (size_t i = 0; i < inference->proposals.count; i++)
        json_array_append_new(flows,
                              json_proposal(context, samples, &inference->proposals.items[i]));
    json_object_update_new(document,
                           json_pack("{sosbsoso}", "entry",
                                     output_json_text(context, inference->graph->entry->name),
                                     "proved", false, "runs", runs, "flows", flows));
    json_object_set_new(document, "not_varied", output_json_names(context, inference->fixed));
    output_json(context, document);
}

void inferred_print(Context *context, const Inference *inference)
{
    if (format_is(context, "json"))
        print_json(context, inference);
    else
        print_text(context, inference);
}

/* ---- The annotated copy ---- */

bool inferred_write_copy(Context *context, const Inference *inference, const char *path)
{
    for (size_t i = 0; i < inference->proposals.count; i++) {
        const Proposal *proposal = &inference->proposals.items[i];
        const Span span = block_span(proposal->flow.block);
        if (proposal->fit.formula && (span.source != inference->graph->source ||
                                      !proposal_annotation(context->work, proposal)))
            report_warning(context->diagnostics, span,
                           "the copy has no place for this count; give --set '%s=%s'",
                           expr_symbol_name(proposal->flow.symbol),
                           expr_text(context->algebra, proposal->fit.formula));
    }
    const Text copy = inference_annotated(context->work, inference);
    if (strcmp(path, "-") != 0)
        return file_write(path, copy.chars, copy.length, context->diagnostics);
    context->out = copy;
    return true;
}
