#include "formulas/input.h"

#include "flowgraph/from_c/module.h"
#include "flowgraph/from_pascal/module.h"
#include "formulas/builtin.h"
#include "support/nearest.h"

#include <ctype.h>
#include <string.h>

static const char *after(const char *text, const char *closing)
{
    const char *found = strstr(text, closing);
    return found ? found + strlen(closing) : text + strlen(text);
}

static const char *skip_blanks_and_comments(const char *at)
{
    for (;;) {
        if (isspace((unsigned char)*at))
            at++;
        else if (starts_with(at, "\u00A0"))
            at += strlen("\u00A0");
        else if (*at == '{')
            at = after(at, "}");
        else if (starts_with(at, "(*"))
            at = after(at + 2, "*)");
        else if (starts_with(at, "//"))
            at = after(at, "\n");
        else
            return at;
    }
}

/* Pascal opens with a keyword, and a formula file with "NAME :=" or "NAME(n) :=". */
static bool is_formula_file(const Source *source)
{
    const char *name = source->name;
    if (ends_with(name, ".tf") || ends_with(name, ".pas") || ends_with(name, ".pp"))
        return ends_with(name, ".tf");
    const char *at = skip_blanks_and_comments(source->text);
    while (isalnum((unsigned char)*at) || *at == '_' || (unsigned char)*at > 127)
        at++;
    at = skip_blanks_and_comments(at);
    if (*at == '(' && at[strcspn(at, ");")] == ')')
        at = skip_blanks_and_comments(strchr(at, ')') + 1);
    return starts_with(at, ":=");
}

/* No Pascal opens with a directive, a comment or a type of C. */
static bool is_c(const Source *source)
{
    static const char *const openings[] = {
        "/*",        "void ",      "int ",        "long ",          "short ",    "char ",
        "unsigned ", "signed ",    "float ",      "double ",        "static ",   "extern ",
        "typedef ",  "struct ",    "union ",      "enum ",          "volatile ", "inline ",
        "_Bool ",    "const int ", "const char ", "const unsigned "};
    const char *name = source->name, *at = skip_blanks_and_comments(source->text);
    if (ends_with(name, ".c") || ends_with(name, ".h") || ends_with(name, ".i"))
        return true;
    if (ends_with(name, ".pas") || ends_with(name, ".pp") || is_formula_file(source))
        return false;
    for (size_t i = 0; i < COUNT_OF(openings); i++)
        if (starts_with(at, openings[i]))
            return !starts_with(at, "const") || !strchr("=:", at[strlen(openings[i])]);
    return at[0] == '#' && at[1] != '!';
}

const Input *input_parse(const Workspace *work, const char *name, const Source *source)
{
    Input *subject = ARENA_NEW(work->arena, Input);
    *subject = (Input){.name = name, .source = source};
    if (is_c(source))
        subject->program = c_module(work->arena, source, work->reading, work->diagnostics);
    else if (work->reading.more_file_count)
        report_error(work->diagnostics, NOWHERE, "%s is not C, so it makes no program with %s",
                     name, work->reading.more_files[0]);
    else if (is_formula_file(source))
        subject->formulas = formula_parse_file(work->arena, source, work->diagnostics);
    else
        subject->program = pascal_module(work->arena, source, work->reading, work->diagnostics);
    if (subject->formulas)
        subject->clocked = clocked_file_unit(source);
    return subject->formulas || subject->program ? subject : NULL;
}

const Input *input_load(const Workspace *work, const char *name)
{
    const Source *source = builtin_or_file(work, BUILTIN_PROGRAM, name);
    if (!source)
        return NULL;
    const bool is_builtin = builtin_exists(work->arena, BUILTIN_PROGRAM, name);
    if (!is_builtin)
        return input_parse(work, source->name, source);
    Workspace plain = *work;
    plain.reading = (ReadOptions){.more_files = work->reading.more_files,
                                  .more_file_count = work->reading.more_file_count};
    return input_parse(&plain, name, source);
}

static void report_no_entry(const Workspace *work, const Input *subject, const char *noun,
                            const char *name, NameList candidates)
{
    enum { SHOWN = 12 };
    if (!name || !candidates.count) {
        report_error(work->diagnostics, NOWHERE, "%s has no %s to analyse", subject->name, noun);
        return;
    }
    Nearest nearest = nearest_to(name);
    for (size_t i = 0; i < candidates.count; i++)
        nearest_offer(&nearest, candidates.items[i]);
    report_error(work->diagnostics, NOWHERE, "%s has no %s '%s'%s", subject->name, noun, name,
                 nearest_hint(work->arena, &nearest));
    if (!nearest.best)
        report_note(work->diagnostics, NOWHERE, "it has %s",
                    names_joined(work->arena, candidates, SHOWN));
}

FlowGraph *input_graph(const Workspace *work, const Input *subject, const char *name,
                       GraphOptions options)
{
    const Module *program = subject->program;
    if (!program) {
        report_error(work->diagnostics, NOWHERE, "%s is a formula file, and this needs a program",
                     subject->name);
        return NULL;
    }
    const int entry = program->find_routine(program, name);
    if (entry != NO_ROUTINE)
        return program->lower(program, work->arena, entry, options, work->diagnostics);
    const NameList candidates = {program->routine_names.items, program->routine_names.count, 0};
    report_no_entry(work, subject, "routine", name, candidates);
    return NULL;
}

const FormulaDefinition *input_definition(const Workspace *work, const Input *subject,
                                          const char *name)
{
    NameList candidates = {0};
    for (int i = 0; subject->formulas && i < subject->formulas->count; i++) {
        const FormulaDefinition *definition = subject->formulas->items[i];
        if (!name || formula_definition_is_named(definition, name))
            return definition;
        VECTOR_PUSH(work->arena, candidates, definition->name);
    }
    report_no_entry(work, subject, "definition", name, candidates);
    return NULL;
}

const FormulaDefinition *input_case(Arena *arena, const Input *subject, const char *name,
                                    Extreme extreme)
{
    const char *wanted = clocked_file_case(arena, name, extreme);
    for (int i = 0; subject->clocked.unit && i < subject->formulas->count; i++)
        if (formula_definition_is_named(subject->formulas->items[i], wanted))
            return subject->formulas->items[i];
    return NULL;
}
