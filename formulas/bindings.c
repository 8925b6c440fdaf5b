#include "formulas/bindings.h"

#include "formulas/builtin.h"

#include <string.h>

static NameList names_copy(Arena *arena, NameList names)
{
    NameList copy = {0};
    for (size_t i = 0; i < names.count; i++)
        VECTOR_PUSH(arena, copy, names.items[i]);
    return copy;
}

Bindings bindings_copy(Arena *arena, const Bindings *bindings)
{
    Bindings copy = {.machine = bindings->machine,
                     .unit = bindings->unit,
                     .assumptions = names_copy(arena, bindings->assumptions),
                     .settings = names_copy(arena, bindings->settings),
                     .declared = names_copy(arena, bindings->declared)};
    for (size_t i = 0; i < bindings->definitions.count; i++)
        VECTOR_PUSH(arena, copy.definitions, bindings->definitions.items[i]);
    return copy;
}

const char *function_key(Arena *arena, const char *name)
{
    return arena_printf(arena, "%s()", name);
}

const FormulaFunction *definition_function(const Definition *definition)
{
    return definition->formula ? definition->formula->function : NULL;
}

bool bindings_add_file(const Workspace *work, Bindings *bindings, const FormulaFile *file,
                       Rank rank)
{
    const size_t errors = work->diagnostics->errors;
    Map seen = {0};
    for (int i = 0; i < file->count; i++) {
        const FormulaDefinition *item = file->items[i], *earlier = map_get(&seen, item->name);
        if (earlier)
            report_error(work->diagnostics, item->name_span,
                         "%s is defined twice: here and on line %u", item->name,
                         span_line(earlier->name_span));
        else
            map_put(work->arena, &seen, item->name, item);
        VECTOR_PUSH(work->arena, bindings->definitions,
                    (Definition){item->name, rank, item->name_span, item->formula, NULL});
    }
    for (int i = 0; i < file->functions.count; i++) {
        const FormulaFunction *function = file->functions.items[i];
        const FormulaNode whole = {
            .kind = FORMULA_CALL, .text = function->name, .function = function};
        VECTOR_PUSH(work->arena, bindings->definitions,
                    (Definition){.name = function_key(work->arena, function->name),
                                 .rank = rank,
                                 .span = function->clauses.items[0]->name_span,
                                 .formula = arena_copy(work->arena, &whole, sizeof whole)});
    }
    return work->diagnostics->errors == errors;
}

bool bindings_with(const Workspace *work, Bindings *bindings, const char *name)
{
    const Source *source = builtin_or_file(work, BUILTIN_ASSUMPTIONS, name);
    const FormulaFile *file =
        source ? formula_parse_file(work->arena, source, work->diagnostics) : NULL;
    VECTOR_PUSH(work->arena, bindings->assumptions, name);
    return file && bindings_add_file(work, bindings, file, RANK_WITH);
}

bool setting_split(const Workspace *work, const char *option, const char *text, const char **name,
                   Span *rest)
{
    Diagnostics quiet = diagnostics_to(NULL);
    const Source *source = source_from_bytes(work->arena, option, text, strlen(text), &quiet);
    const char *equals = source ? strchr(source->text, '=') : NULL;
    if (!equals || equals == source->text)
        return false;
    const uint32_t place = (uint32_t)(equals - source->text);
    const Span left = {source, 0, place - (equals[-1] == ':')};
    const FormulaNode *node = formula_parse_expression(work->arena, left, &quiet);
    if (!node || node->kind != FORMULA_NAME)
        return false;
    *name = node->text;
    *rest = (Span){source, place + 1, source->length};
    return true;
}

bool bindings_set(const Workspace *work, Bindings *bindings, const char *setting)
{
    Definition definition = {.rank = RANK_SET};
    Span rest;
    if (!setting_split(work, "--set", setting, &definition.name, &rest)) {
        report_error(work->diagnostics, NOWHERE, "--set takes NAME=EXPR, not '%s'", setting);
        return false;
    }
    definition.span = (Span){rest.source, 0, rest.start - 1};
    definition.formula = formula_parse_expression(work->arena, rest, work->diagnostics);
    if (!definition.formula)
        return false;
    VECTOR_PUSH(work->arena, bindings->definitions, definition);
    VECTOR_PUSH(work->arena, bindings->settings, setting);
    return true;
}

void bindings_define(Arena *arena, Bindings *bindings, const char *name, const Expr *value)
{
    VECTOR_PUSH(arena, bindings->definitions,
                (Definition){.name = name, .rank = RANK_CODE, .value = value});
}

void bindings_leave_free(Arena *arena, Bindings *bindings, const char *name)
{
    bindings_define(arena, bindings, name, NULL);
}

Map bindings_names(Arena *arena, const Bindings *bindings)
{
    Map names = {0};
    for (size_t i = 0; i < bindings->definitions.count; i++)
        map_put(arena, &names, bindings->definitions.items[i].name,
                &bindings->definitions.items[i]);
    return names;
}
