/* timeformula survey: the parameters of a real heap, as a formula file for --with. */
#include "cli/output.h"
#include "cli/results/validate_output.h"
#include "cli/thread_options.h"

#include "measure/validate/dump_survey.h"
#include "symbolic/print.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

/* With nothing that could end a comment, or open one. */
static const char *plain_name(Arena *arena, const char *name)
{
    char *plain = arena_strdup(arena, name);
    for (char *at = plain; *at; at++)
        if (iscntrl((unsigned char)*at) || strchr("*{}", *at))
            *at = '?';
    return plain;
}

static void add_heading(Context *context, const Dump *dump)
{
    Text *out = &context->out;
    text_printf(out, "(* The heap of %s, for --with.\n   Format: %s\n",
                plain_name(context->arena, dump->name), dump->format);
    text_printf(out, "   Objects: %zu, of %" PRIu64 " bytes\n", dump->cells, dump->object_bytes);
    text_printf(out, "   Words: %" PRIu64 ", of %u bytes each\n", dump->words, dump->word_bytes);
    text_printf(out,
                "   Cells grown to hold a header and their pointers: %" PRIu64 ", by %" PRIu64
                " words\n",
                dump->grown_cells, dump->added_words);
    text_printf(out,
                "   Made nil: %" PRIu64 " weak references to garbage, %" PRIu64
                " pointers to no object *)\n",
                dump->cleared, dump->dangling);
}

static void add_definitions(Context *context, const char *heading, ParameterValues list)
{
    enum { COMMENT_COLUMN = 27 };
    text_printf(&context->out, "\n(* %s *)\n", heading);
    for (size_t i = 0; i < list.count; i++) {
        const char *definition = arena_printf(context->arena, "%s := %s;", list.items[i].name,
                                              expr_text(context->algebra, list.items[i].value));
        text_printf(&context->out, "%-*s (* %s *)\n", COMMENT_COLUMN, definition,
                    list.items[i].meaning);
    }
}

static void print_formulas(Context *context, const DumpSurvey *survey)
{
    add_heading(context, survey->dump);
    add_definitions(context, "Surveyed.", survey->surveyed);
    add_definitions(context, "Measured, by compacting this heap.", survey->measured);
    add_definitions(context, "In the paper's terms, rounded. Nothing above follows from these.",
                    survey->paper);
    text_add(&context->out, "\n");
    for (size_t i = 0; i < survey->refusals.count; i++)
        heap_file_add_refusal(&context->out, survey->refusals.items[i].compactor->name,
                              survey->refusals.items[i].reason);
    for (size_t i = 0; i < survey->collect_refusals.count; i++) {
        const Refusal refusal = survey->collect_refusals.items[i];
        heap_file_add_refusal(&context->out,
                              arena_printf(context->arena, "%s:%s", refusal.compactor->name,
                                           entry_names[ENTRY_COLLECT]),
                              refusal.reason);
    }
    heap_file_add_map(&context->out, &survey->map);
}

static json_t *parameters_json(const Context *context, ParameterValues list)
{
    json_t *object = json_object();
    for (size_t i = 0; i < list.count; i++)
        json_object_set_new(object, list.items[i].name,
                            output_json_expr(context, list.items[i].value));
    return object;
}

static void print_json(Context *context, const DumpSurvey *survey)
{
    const Dump *dump = survey->dump;
    const struct {
        const char *key;
        uint64_t value;
    } counts[] = {{"word_bytes", dump->word_bytes},
                  {"object_bytes", dump->object_bytes},
                  {"words", dump->words},
                  {"grown_cells", dump->grown_cells},
                  {"added_words", dump->added_words},
                  {"cleared", dump->cleared},
                  {"dangling", dump->dangling}};
    json_t *document = output_json_new();
    json_object_set_new(document, "heap", output_json_text(context, dump->name));
    json_object_set_new(document, "read_as", json_string(dump->format));
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        json_object_set_new(document, counts[i].key, json_integer((json_int_t)counts[i].value));
    json_object_set_new(document, "surveyed", parameters_json(context, survey->surveyed));
    json_object_set_new(document, "measured", parameters_json(context, survey->measured));
    json_object_set_new(document, "paper", parameters_json(context, survey->paper));
    json_object_set_new(document, "left_out", refusals_json(survey->refusals));
    output_json(context, document);
}

static Status run(Context *context)
{
    Word workers = 0;
    if (!read_workers(context, &workers))
        return STATUS_BAD_INPUT;
    const Dump *dump = dump_read(context->arena, context->operands.items[0], context->diagnostics);
    const DumpSurvey *survey = dump ? survey_dump(context->work, dump, workers) : NULL;
    if (!survey)
        return STATUS_BAD_INPUT;
    for (size_t i = 0; i < survey->refusals.count; i++)
        report_note(context->diagnostics, NOWHERE, "%s %s",
                    survey->refusals.items[i].compactor->name, survey->refusals.items[i].reason);
    if (format_is(context, "json"))
        print_json(context, survey);
    else
        print_formulas(context, survey);
    return output_deliver(context);
}

const Command survey_command = {
    .name = "survey",
    .summary = "Find the parameters of a real heap, as assumptions for --with",
    .usage = "DUMP -o HEAP.tf",
    .details = "DUMP is Java's HPROF, the output of Ruby's ObjectSpace.dump_all, or plain text:\n"
               "a line 'heap WORD-BYTES', lines 'root ADDRESS...' and\n"
               "'object ADDRESS BYTES POINTER...', and a line 'end'.",
    .example = "survey app.hprof -o app.tf",
    .formats = "text|json",
    .options = (const Option *const[]){&option_output, &option_threads, NULL},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
