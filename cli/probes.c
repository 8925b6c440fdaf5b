/* timeformula probes: the fewest places to count, and every other count in terms of them. */
#include "kirchhoff/probes.h"

#include "cli/inputs.h"
#include "cli/output.h"
#include "flowgraph/listing.h"
#include "support/table.h"
#include "symbolic/print.h"

/* A probe, whose count is its own name, or a place whose count follows from the probes. */
typedef struct {
    Span span;
    const char *what, *count;
} Counted;

typedef VECTOR(Counted) CountedList;

typedef struct {
    const FlowGraph *graph;
    CountedList probes, others;
} Plan;

/* Each block is listed once, at its first place. */
static Plan plan_probes(const Context *context, const FlowGraph *graph)
{
    Arena *arena = context->arena;
    const Probes *probes = probes_place(arena, context->algebra, graph);
    const Expr **symbols = ARENA_ARRAY(arena, const Expr *, probes->blocks.count);
    bool *is_listed = ARENA_ARRAY(arena, bool, graph->blocks.count);
    Plan plan = {.graph = graph};
    for (size_t i = 0; i < probes->blocks.count; i++) {
        const Block *block = probes->blocks.items[i];
        const char *name = arena_printf(arena, "P%zu", i + 1);
        symbols[i] = expr_symbol(context->algebra, name);
        is_listed[block->id] = true;
        VECTOR_PUSH(arena, plan.probes,
                    (Counted){block_span(block), block_description(block), name});
    }
    const Counts counts = probes_recover(arena, probes, symbols);
    const Listing listing = listing_of(arena, graph, LIST_FOR_MARGIN);
    for (size_t i = 0; i < listing.count; i++) {
        for (size_t j = 0; j < listing.items[i].places.count; j++) {
            const ListedPlace place = listing.items[i].places.items[j];
            if (!is_listed[place.block->id])
                VECTOR_PUSH(arena, plan.others,
                            (Counted){place.span, place.what,
                                      expr_text(context->algebra, counts.blocks[place.block->id])});
            is_listed[place.block->id] = true;
        }
    }
    return plan;
}

static void write_section(Context *context, const Plan *plan, const CountedList *list)
{
    Table table = table_new(context->arena, "lll");
    for (size_t i = 0; i < list->count; i++) {
        const Span span = list->items[i].span;
        const bool is_included = span.source != plan->graph->source;
        table_addf(&table, "%s%s%u:%u", is_included ? span.source->name : "",
                   is_included ? ":" : "", span_line(span), span_column(span));
        table_add(&table, list->items[i].what);
        table_add(&table, list->items[i].count);
    }
    table_print(&table, "  ", &context->out);
}

static void write_text(Context *context, const Plan *plan)
{
    text_printf(&context->out, "Count at %zu place%s (line:column):\n", plan->probes.count,
                plan->probes.count == 1 ? "" : "s");
    write_section(context, plan, &plan->probes);
    if (plan->others.count)
        text_add(&context->out, "\nThe other counts follow:\n");
    write_section(context, plan, &plan->others);
}

static void add_csv_rows(Table *table, const CountedList *list, const char *is_probe)
{
    for (size_t i = 0; i < list->count; i++) {
        table_add(table, list->items[i].span.source->name);
        table_addf(table, "%u", span_line(list->items[i].span));
        table_addf(table, "%u", span_column(list->items[i].span));
        table_add(table, list->items[i].what);
        table_add(table, list->items[i].count);
        table_add(table, is_probe);
    }
}

static void write_csv(Context *context, const Plan *plan)
{
    Table table = table_new(context->arena, "llllll");
    add_csv_rows(&table, &plan->probes, "yes");
    add_csv_rows(&table, &plan->others, "no");
    text_add(&context->out, "file,line,column,counts,count,probe\n");
    table_print_csv(&table, &context->out);
}

static json_t *list_json(const Context *context, const Plan *plan, const CountedList *list,
                         const char *key)
{
    json_t *array = json_array();
    for (size_t i = 0; i < list->count; i++) {
        json_t *place = output_json_place(context, plan->graph->source, list->items[i].span);
        json_object_set_new(place, "counts", output_json_text(context, list->items[i].what));
        json_object_set_new(place, key, json_string(list->items[i].count));
        json_array_append_new(array, place);
    }
    return array;
}

static void write_json(Context *context, const Plan *plan)
{
    json_t *document = output_json_new();
    json_object_set_new(document, "entry", output_json_text(context, plan->graph->entry->name));
    json_object_set_new(document, "probes", list_json(context, plan, &plan->probes, "name"));
    json_object_set_new(document, "flows", list_json(context, plan, &plan->others, "count"));
    output_json(context, document);
}

static Status run(Context *context)
{
    DeriveOptions options = read_derive_options(context);
    const Input *subject = input_load(
        context->work, split_routine(context->arena, context->operands.items[0], &options));
    const FlowGraph *graph = subject ? input_graph(context->work, subject, options.entry,
                                                   (GraphOptions){options.full_boolean})
                                     : NULL;
    if (!graph)
        return STATUS_BAD_INPUT;
    const Plan plan = plan_probes(context, graph);
    if (!workspace_check(context->work, subject->name))
        return STATUS_BAD_INPUT;
    if (format_is(context, "json"))
        write_json(context, &plan);
    else if (format_is(context, "csv"))
        write_csv(context, &plan);
    else
        write_text(context, &plan);
    return output_deliver(context);
}

const Command probes_command = {
    .name = "probes",
    .summary = "Find the fewest places to count, and every other count in terms of them",
    .usage = "SOURCE",
    .details = "Only the program's structure is used: annotations and loop bounds are not trusted.",
    .example = "probes lisp2",
    .formats = "text|json|csv",
    .options = (const Option *const[]){PROGRAM_OPTIONS, &option_output, NULL},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
