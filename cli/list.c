/* timeformula list: what is built in, or the text of one of them to copy and change. */
#include "cli/output.h"

#include "formulas/builtin.h"
#include "support/nearest.h"
#include "support/table.h"

#include <string.h>

static const char *const headings[] = {
    [BUILTIN_PROGRAM] = "Compactors (as a SOURCE)",
    [BUILTIN_MACHINE] = "Machines (for --machine)",
    [BUILTIN_ASSUMPTIONS] = "Assumptions (for --with)",
};

static const char *const keys[] = {
    [BUILTIN_PROGRAM] = "compactors",
    [BUILTIN_MACHINE] = "machines",
    [BUILTIN_ASSUMPTIONS] = "assumptions",
};

/* Each built-in opens with a comment or title, whose first sentence describes it. */
static const char *description(const Context *context, BuiltinKind kind, const char *name)
{
    const char *text = builtin_or_file(context->work, kind, name)->text;
    const bool is_table = kind == BUILTIN_MACHINE;
    text += is_table ? 0 : strcspn(text, "{(");
    text += strspn(text, "{(*# \n");
    Text sentence = text_new(context->arena);
    for (; *text && *text != '}' && !starts_with(text, "*)"); text++) {
        const bool is_space = *text == ' ' || *text == '\n';
        if ((*text == '.' && strchr(" \n", text[1])) || (*text == '\n' && is_table))
            break;
        if (!is_space || !strchr(" \n}*", text[1]))
            text_add_char(&sentence, (char)(is_space ? ' ' : *text));
    }
    return sentence.chars;
}

/* The kind that the operand names, as "machines" does; else all of them. */
static bool is_wanted(const Context *context, BuiltinKind kind)
{
    return !context->operands.count || strcmp(context->operands.items[0], keys[kind]) == 0;
}

static void list_text(Context *context)
{
    for (BuiltinKind kind = 0; kind < COUNT_OF(headings); kind++) {
        if (!is_wanted(context, kind))
            continue;
        const NameList names = builtin_names(context->arena, kind);
        Table table = table_new(context->arena, "ll");
        for (size_t i = 0; i < names.count; i++) {
            table_add(&table, names.items[i]);
            table_add(&table, description(context, kind, names.items[i]));
        }
        text_printf(&context->out, "%s%s\n", context->out.length ? "\n" : "", headings[kind]);
        table_print(&table, "  ", &context->out);
    }
}

static void list_json(Context *context)
{
    json_t *document = output_json_new();
    for (BuiltinKind kind = 0; kind < COUNT_OF(keys); kind++) {
        if (!is_wanted(context, kind))
            continue;
        const NameList names = builtin_names(context->arena, kind);
        json_t *array = json_array();
        for (size_t i = 0; i < names.count; i++)
            json_array_append_new(array, json_pack("{ssss}", "name", names.items[i], "description",
                                                   description(context, kind, names.items[i])));
        json_object_set_new(document, keys[kind], array);
    }
    output_json(context, document);
}

static Status show_one(Context *context, const char *name)
{
    Nearest nearest = nearest_to(name);
    for (BuiltinKind kind = 0; kind < COUNT_OF(keys); kind++) {
        if (builtin_exists(context->arena, kind, name)) {
            text_add(&context->out, builtin_or_file(context->work, kind, name)->text);
            return STATUS_OK;
        }
        const NameList names = builtin_names(context->arena, kind);
        for (size_t i = 0; i < names.count; i++)
            nearest_offer(&nearest, names.items[i]);
        nearest_offer(&nearest, keys[kind]);
    }
    report_error(context->diagnostics, NOWHERE, "nothing built in is called '%s'%s", name,
                 nearest_hint(context->arena, &nearest));
    return STATUS_BAD_INPUT;
}

static Status run(Context *context)
{
    bool is_listing = false;
    for (BuiltinKind kind = 0; kind < COUNT_OF(keys); kind++)
        is_listing |= is_wanted(context, kind);
    if (!is_listing && format_is(context, "json"))
        return usage_error(context, "a built-in is shown as it is written, not as JSON");
    if (!is_listing)
        return show_one(context, context->operands.items[0]);
    if (format_is(context, "json"))
        list_json(context);
    else
        list_text(context);
    return STATUS_OK;
}

const Command list_command = {
    .name = "list",
    .summary = "List the built-in compactors, machines and assumptions",
    .usage = "[NAME|compactors|machines|assumptions]",
    .details = "With a NAME, prints that one's text, to read or to copy and change.",
    .example = "list pdp10",
    .formats = "text|json",
    .most_operands = 1,
    .run = run,
};
