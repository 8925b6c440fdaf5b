/* timeformula flows: the listing with each line's count in the margin, or the graph. */
#include "cli/inputs.h"
#include "cli/output.h"
#include "flowgraph/dot.h"
#include "flowgraph/dump.h"
#include "flowgraph/listing.h"
#include "formulas/conditions.h"
#include "formulas/definitions.h"
#include "support/table.h"
#include "symbolic/print.h"

#include <string.h>

static const char *const origin_names[] = {[ORIGIN_ANNOTATED] = "annotated",
                                           [ORIGIN_BOUNDS] = "derived",
                                           [ORIGIN_DERIVED] = "derived",
                                           [ORIGIN_OPEN] = "open",
                                           [ORIGIN_UNREACHABLE] = "unreachable"};

typedef struct {
    const Context *context;
    const Derivation *derivation;
    bool failed;
    ShownExprs shown;
} Counter;

static const char *count_text(void *data, const Block *block)
{
    Counter *counter = data;
    const Derivation *derivation = counter->derivation;
    const Expr *count = counter->failed ? NULL
                                        : derivation_count(counter->context->work, derivation,
                                                           flows_count(derivation->flows, block));
    const char *text = count ? expr_text(counter->context->algebra, count) : "";
    if (count)
        VECTOR_PUSH(counter->context->arena, counter->shown, count);
    counter->failed = !count || !workspace_check(counter->context->work, derivation->subject->name);
    return text;
}

static const char *origin_text(const Counter *counter, const Block *block)
{
    return origin_names[flows_origin(counter->derivation->flows, block)];
}

static void add_row(Counter *counter, Table *table, const ListedPlace *place, const char *number,
                    const char *text)
{
    table_add(table, place ? count_text(counter, place->block) : "");
    table_add(table, place ? origin_text(counter, place->block) : "");
    table_add(table, number);
    table_add(table, text);
}

/* Tabs would line up differently beside the margin, so each becomes a fixed indent. */
static Text without_tabs(Arena *arena, Span span)
{
    enum { TAB_WIDTH = 4 };
    Text text = text_new(arena);
    for (uint32_t at = span.start; at < span.end; at++) {
        const char character = span.source->text[at];
        text_repeat(&text, (char)(character == '\t' ? ' ' : character),
                    character == '\t' ? TAB_WIDTH : 1);
    }
    return text;
}

static const char *pointer_to(Arena *arena, Span line, const ListedPlace *place)
{
    enum { FARTHEST = 120 };
    line.end =
        place->span.start - line.start < FARTHEST ? place->span.start : line.start + FARTHEST;
    const Text before = without_tabs(arena, line);
    return arena_printf(arena, "%*s^ %s", (int)utf8_width(before.chars, before.length), "",
                        place->what);
}

static void list_file(Counter *counter, const ListedFile *file, Text *out)
{
    Table table = table_new(out->arena, "rlrl");
    size_t next = 0;
    for (uint32_t number = 1; number <= file->source->line_count; number++) {
        const Span line = source_line(file->source, number);
        const ListedPlace *places = file->places.items;
        const bool has_count = next < file->places.count && places[next].span.start <= line.end &&
                               places[next].is_written;
        add_row(counter, &table, has_count ? &places[next++] : NULL,
                arena_printf(out->arena, "%u", number), without_tabs(out->arena, line).chars);
        for (; next < file->places.count && places[next].span.start <= line.end; next++)
            add_row(counter, &table, &places[next], "",
                    pointer_to(out->arena, line, &places[next]));
    }
    table_print(&table, "", out);
}

static void write_text(Counter *counter, const Listing *listing, Text *out)
{
    for (size_t i = 0; i < listing->count; i++) {
        if (i)
            text_printf(out, "\n%s:\n", listing->items[i].source->name);
        list_file(counter, &listing->items[i], out);
    }
}

static void write_csv(Counter *counter, const Listing *listing, Text *out)
{
    Table table = table_new(out->arena, "llllll");
    text_add(out, "file,line,column,counts,count,origin\n");
    for (size_t i = 0; i < listing->count; i++) {
        for (size_t j = 0; j < listing->items[i].places.count; j++) {
            const ListedPlace *place = &listing->items[i].places.items[j];
            table_add(&table, place->span.source->name);
            table_addf(&table, "%u", span_line(place->span));
            table_addf(&table, "%u", span_column(place->span));
            table_add(&table, place->what);
            table_add(&table, count_text(counter, place->block));
            table_add(&table, origin_text(counter, place->block));
        }
    }
    table_print_csv(&table, out);
}

static NameList definitions_of(Counter *counter)
{
    definitions_show(counter->context->arena, &counter->shown, counter->derivation);
    return definitions_listed(counter->context->work, counter->shown, SYNTAX_FORMULA);
}

static void write_json(Context *context, Counter *counter, const Listing *listing)
{
    json_t *document = output_json_new(), *flows = json_array();
    for (size_t i = 0; i < listing->count; i++) {
        for (size_t j = 0; j < listing->items[i].places.count; j++) {
            const ListedPlace *place = &listing->items[i].places.items[j];
            json_t *flow =
                output_json_place(context, counter->derivation->subject->source, place->span);
            json_object_set_new(flow, "counts", output_json_text(context, place->what));
            json_object_set_new(flow, "count", json_string(count_text(counter, place->block)));
            json_object_set_new(flow, "origin", json_string(origin_text(counter, place->block)));
            json_array_append_new(flows, flow);
        }
    }
    json_object_set_new(document, "entry", output_json_text(context, counter->derivation->entry));
    json_object_set_new(document, "mean", json_boolean(counter->derivation->is_mean));
    json_object_set_new(document, "flows", flows);
    json_object_set_new(
        document, "conditions",
        output_json_names(context, conditions_listed(context->work, counter->derivation)));
    json_object_set_new(document, "definitions",
                        output_json_names(context, definitions_of(counter)));
    output_json(context, document);
}

/* A table or a graph has no place for it. */
static void name_the_piece(Context *context, const Derivation *derivation)
{
    const char *where = conditions_of_piece(context->work, derivation);
    if (where && format_is(context, "text"))
        output_wrapped(&context->out, "These counts are for ", where);
    else if (where && (format_is(context, "csv") || format_is(context, "dot")))
        report_note(context->diagnostics, NOWHERE, "these counts are for %s", where);
}

static void say_if_means(Context *context, const Derivation *derivation)
{
    if (derivation->is_mean && format_is(context, "text"))
        text_add(&context->out, "These counts are means.\n");
    else if (derivation->is_mean && (format_is(context, "csv") || format_is(context, "dot")))
        report_note(context->diagnostics, NOWHERE, "these counts are means");
}

static void show_definitions(Context *context, Counter *counter)
{
    const bool is_text = format_is(context, "text");
    if (!is_text && !format_is(context, "csv") && !format_is(context, "dot"))
        return;
    const NameList lines = definitions_of(counter);
    text_add(&context->out, is_text && lines.count ? "\nDefinitions:\n" : "");
    for (size_t i = 0; i < lines.count; i++) {
        if (is_text)
            output_formula(&context->out, "  ", lines.items[i]);
        else
            report_note(context->diagnostics, NOWHERE, "%s", lines.items[i]);
    }
}

static Status run(Context *context)
{
    Counter counter = {context, derive_operand(context), false, {0}};
    if (!counter.derivation ||
        (!counter.derivation->graph &&
         !input_graph(context->work, counter.derivation->subject, NULL, (GraphOptions){0})))
        return STATUS_BAD_INPUT;
    const Listing listing = listing_of(context->arena, counter.derivation->graph, LIST_FOR_MARGIN);
    if (format_is(context, "dot"))
        dot_write(counter.derivation->graph, count_text, &counter, &context->out);
    else if (format_is(context, "ir"))
        dump_write(counter.derivation->graph, &context->out);
    else if (format_is(context, "json"))
        write_json(context, &counter, &listing);
    else if (format_is(context, "csv"))
        write_csv(&counter, &listing, &context->out);
    else
        write_text(&counter, &listing, &context->out);
    say_if_means(context, counter.derivation);
    name_the_piece(context, counter.derivation);
    show_definitions(context, &counter);
    if (!counter.failed)
        return output_deliver(context);
    text_truncate(&context->out, 0);
    return STATUS_BAD_INPUT;
}

const Command flows_command = {
    .name = "flows",
    .summary = "List a program with each line's count, or draw its flow graph",
    .usage = "SOURCE",
    .details =
        "Each count is marked as annotated, derived or open. Arms and operands that share a\n"
        "line, and arms that are not written, follow on lines of their own.\n"
        "--format ir shows the intermediate form that the proofs work on.",
    .example = "flows lisp2",
    .formats = "text|json|csv|dot|ir",
    .options = (const Option *const[]){DERIVE_OPTIONS, &option_output, NULL},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
