#include "cli/output.h"

#include "cli/inputs.h"
#include "formulas/export.h"
#include "support/files.h"
#include "support/terminal.h"
#include "symbolic/print.h"

#include <math.h>
#include <string.h>

enum { JSON_FORMAT = 1, JSON_DIGITS = 15, JSON_STEP = 2, LINE_WIDTH = 100, CONTINUATION = 4 };

const Option option_output = {.name = "--output",
                              .letter = "-o",
                              .value = "FILE",
                              .help =
                                  "Where to write the result; its extension can stand for --format",
                              .names_format = true};

static void expect_inputs(const Context *context, NameList paths)
{
    for (size_t i = 0; i < paths.count; i++)
        input_files_add_path(context->diagnostics->inputs, paths.items[i]);
}

bool output_is_safe(Context *context, const char *path)
{
    static const char *const readers[] = {"--with", "--machine", "--points", "--input"};
    expect_inputs(context, context->operands);
    for (size_t i = 0; i < COUNT_OF(readers); i++)
        expect_inputs(context, option_values(context, &(Option){.name = readers[i]}));
    return strcmp(path, "-") == 0 || file_may_write(path, context->diagnostics);
}

Status output_deliver(Context *context)
{
    const char *path = option_value(context, &option_output);
    if (!path || strcmp(path, "-") == 0)
        return STATUS_OK;
    const Text result = context->out;
    context->out = text_new(context->arena);
    const bool written = workspace_check(context->work, path) &&
                         file_write(path, result.chars, result.length, context->diagnostics);
    return written ? STATUS_OK : STATUS_BAD_INPUT;
}

json_t *output_json_new(void)
{
    return memory_or_exit(json_pack("{si}", "format", JSON_FORMAT));
}

typedef struct {
    Text *out;
    size_t indent;
} JsonDump;

/* A line feed within a string is escaped, so each one here starts a line. */
static int add_bytes(const char *bytes, size_t length, void *context)
{
    const JsonDump *dump = context;
    for (const char *feed; dump->indent && (feed = memchr(bytes, '\n', length));) {
        const size_t line = (size_t)(feed - bytes) + 1;
        text_add_bytes(dump->out, bytes, line);
        text_repeat(dump->out, ' ', dump->indent);
        bytes += line;
        length -= line;
    }
    text_add_bytes(dump->out, bytes, length);
    return 0;
}

static void dump_json(Text *out, json_t *value, size_t depth, size_t flags)
{
    json_dump_callback(value, add_bytes, &(JsonDump){out, depth * JSON_STEP},
                       JSON_INDENT(JSON_STEP) | JSON_REAL_PRECISION(JSON_DIGITS) | flags);
    json_decref(value);
}

void output_json(Context *context, json_t *document)
{
    dump_json(&context->out, document, 0, 0);
    text_add_char(&context->out, '\n');
}

void output_json_around(Context *context, json_t *before, JsonArray array, json_t *after)
{
    Text *out = &context->out;
    dump_json(out, before, 0, 0);
    text_truncate(out, out->length - strlen("\n}"));
    text_printf(out, ",\n  \"%s\": [", array.key);
    for (size_t i = 0; i < array.count; i++) {
        text_add(out, i ? ",\n    " : "\n    ");
        dump_json(out, array.item(context, array.subject, i), 2, JSON_ENCODE_ANY);
    }
    text_add(out, array.count ? "\n  ]," : "],");
    dump_json(out, after, 0, JSON_EMBED);
    text_add(out, "}\n");
}

json_t *output_json_text(const Context *context, const char *text)
{
    if (!text || !*text)
        return json_null();
    json_t *string = json_string(text);
    return string ? string : json_string(encoding_repair(context->arena, text));
}

json_t *output_json_expr(const Context *context, const Expr *expr)
{
    return expr ? json_string_nocheck(expr_text(context->algebra, expr)) : json_null();
}

json_t *output_json_real(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *output_json_place(const Context *context, const Source *own, Span span)
{
    json_t *place =
        json_pack("{sisi}", "line", (int)span_line(span), "column", (int)span_column(span));
    if (span.source && span.source != own)
        json_object_set_new(place, "file", output_json_text(context, span.source->name));
    return place;
}

json_t *output_json_names(const Context *context, NameList names)
{
    json_t *array = json_array();
    for (size_t i = 0; i < names.count; i++)
        json_array_append_new(array, output_json_text(context, names.items[i]));
    return array;
}

void output_json_premises(const Context *context, json_t *document, const Bindings *bindings,
                          Unit unit)
{
    json_object_set_new(
        document, "machine",
        output_json_text(context, bindings->machine ? bindings->machine->name : NULL));
    json_object_set_new(document, "assumptions", output_json_names(context, bindings->assumptions));
    json_object_set_new(document, "settings", output_json_names(context, bindings->settings));
    json_object_set_new(document, "unit", output_json_text(context, unit_name(unit)));
    if (option_given(context, &option_case))
        json_object_set_new(document, "case", json_string(option_value(context, &option_case)));
}

Table output_table(Arena *arena, const char *alignments, const char *const *headings)
{
    Table table = table_new(arena, alignments);
    for (size_t i = 0; alignments[i]; i++)
        table_add(&table, headings[i]);
    return table;
}

void output_csv_real(Table *table, int digits, double value)
{
    table_add(table, isfinite(value) ? arena_printf(table->arena, "%.*g", digits, value) : "");
}

void output_premises(Context *context, const Bindings *bindings)
{
    const NameList premises = export_premises(context->work, bindings);
    for (size_t i = 0; i < premises.count; i++)
        output_wrapped(&context->out, "", premises.items[i]);
    if (option_given(context, &option_case))
        output_wrapped(&context->out, "Case: ", option_value(context, &option_case));
}

/* The length of the first line: to the last of the least bracketed breaks that fit, else to the
 * first that does not. */
static size_t first_line(const char *text, size_t room, bool only_at_signs)
{
    size_t best = 0, i = 0;
    for (long depth = 0, best_depth = 0; text[i] && (i <= room || !best); i++) {
        depth += only_at_signs ? (text[i] == '(') - (text[i] == ')') : 0;
        const bool may_break =
            text[i] == ' ' && (!only_at_signs || text[i + 1] == '+' || text[i + 1] == '-');
        if (may_break && (!best || depth <= best_depth)) {
            best = i;
            best_depth = depth;
        }
    }
    return text[i] || (i > room && best) ? best : i;
}

static void wrap(Text *out, const char *lead, const char *text, bool only_at_signs)
{
    size_t used = utf8_width(lead, strlen(lead));
    terminal_add_printable(out, lead, strlen(lead));
    for (;;) {
        const size_t room = used < LINE_WIDTH ? LINE_WIDTH - used : 0;
        const size_t length = first_line(text, room, only_at_signs);
        terminal_add_printable(out, text, length);
        text_add_char(out, '\n');
        if (!text[length])
            return;
        text += length + 1;
        used = strspn(lead, " ") + CONTINUATION;
        text_repeat(out, ' ', used);
    }
}

void output_wrapped(Text *out, const char *lead, const char *text)
{
    wrap(out, lead, text, false);
}

void output_formula(Text *out, const char *lead, const char *formula)
{
    wrap(out, lead, formula, true);
}
