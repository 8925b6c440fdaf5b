/* The definitions are changed in copies of the user's files, and the unit is preprocessed again, so
 * that the new values reach the sizes of arrays and other macros too. The two texts are then read
 * in step, and each token that differs becomes an edit of the first, to which the tree refers.
 *
 * A decimal number is replaced by another, which # can still make a string of. Any other value OLD
 * becomes (1 ? NEW : OLD), which keeps both its type and its tokens. */
#include "measure/instrument/c/constants.h"

#include "parser/c/c.h"
#include "support/files.h"
#include "symbolic/print.h"

#include <ctype.h>
#include <limits.h>
#include <string.h>

static const char opening[] = "(0x00000000000001?";

typedef struct {
    Arena *arena;
    const Instrumentation *plan;
    const CUnit *unit;
    Rewrite definitions;
    VECTOR(const Source *) sources; /* that are changed */
    WordList flags;
    Diagnostics *diagnostics;
} Changer;

/* ---- The definitions ---- */

static bool fits(const CDeclaration *constant, long value)
{
    const CType *type = constant->type;
    if (!type->is_signed && value < 0)
        return false;
    if (constant->kind == C_MACRO || type->size >= (int64_t)sizeof value)
        return true;
    const long end = 1L << (type->size * CHAR_BIT - type->is_signed);
    return value >= -end && value < end;
}

/* NULL if the constant cannot have the value. */
static const char *new_text(const Changer *self, ConstantChange change, const char *old)
{
    const CDeclaration *constant = change.variable->syntax;
    if (constant->type->kind == C_TYPE_REAL && expr_is_number(change.value)) {
        ExprPrinter *printer =
            expr_printer_new(self->plan->algebra, (PrintStyle){.numbers = NUMBERS_FRACTION});
        return arena_printf(self->arena, "%s1.0*%s:%s)", opening, expr_print(printer, change.value),
                            old);
    }
    long value;
    if (!expr_get_long(change.value, &value) || !fits(constant, value))
        return NULL;
    const char *suffix = old + strspn(old, "0123456789");
    if (value >= 0 && suffix > old && !suffix[strspn(suffix, "uUlL")])
        return arena_printf(self->arena, "%ld%s", value, suffix);
    return arena_printf(self->arena, "%s%ld:%s)", opening, value, old);
}

/* What the last -D for this name gives it; NULL if there is none. */
static const char *defined_by_flag(const CUnit *unit, const char *name)
{
    const char *value = NULL;
    const WordList flags = unit->clang_flags;
    for (size_t i = 0; i < flags.count; i++) {
        if (!starts_with(flags.items[i], "-D"))
            continue;
        const bool is_apart = !flags.items[i][2] && i + 1 < flags.count;
        const char *definition = is_apart ? flags.items[++i] : flags.items[i] + 2;
        const char *rest = starts_with(definition, name) ? definition + strlen(name) : "?";
        if (!*rest || *rest == '=')
            value = *rest ? rest + 1 : "1";
    }
    return value;
}

/* Nowhere if the value is not written after the name, as when one macro makes both. */
static Span value_span(const CDeclaration *constant)
{
    if (constant->kind == C_MACRO)
        return constant->text;
    const Span span = constant->initial ? constant->initial->span : NOWHERE;
    return span.source == constant->span.source && span.start >= constant->span.end ? span
                                                                                    : NOWHERE;
}

static bool change_definition(Changer *self, ConstantChange change)
{
    const CDeclaration *constant = change.variable->syntax;
    const Span span = value_span(constant);
    const bool is_flag = constant->kind == C_MACRO && !span.source;
    if (!is_flag && !span.source) {
        report_error(self->diagnostics, constant->span,
                     "'%s' cannot be given another value, since it has none written after it",
                     constant->name);
        return false;
    }
    char *written = is_flag ? NULL : span_text(self->arena, span);
    for (char *at = written; at && (at = strchr(at, '\n')); at++)
        if (at > written && at[-1] == '\\')
            at[-1] = *at = ' ';
    const char *old = is_flag ? defined_by_flag(self->unit, constant->name) : written;
    if (!old)
        return true;
    const char *text = new_text(self, change, old);
    if (!text) {
        report_error(self->diagnostics, constant->span,
                     "the constant '%s' cannot be given the value %s", constant->name,
                     expr_text(self->plan->algebra, change.value));
        return false;
    }
    if (is_flag) {
        VECTOR_PUSH(self->arena, self->flags, arena_printf(self->arena, "-U%s", constant->name));
        VECTOR_PUSH(self->arena, self->flags,
                    arena_printf(self->arena, "-D%s=%s", constant->name, text));
        return true;
    }
    rewrite_replace(&self->definitions, span, text);
    for (size_t i = 0; i < self->sources.count; i++)
        if (self->sources.items[i] == span.source)
            return true;
    VECTOR_PUSH(self->arena, self->sources, span.source);
    return true;
}

/* Has clang read a changed copy wherever it would read the file. */
static bool substitute_file(Changer *self, const Source *source, size_t number)
{
    const char *path = source == self->unit->source ? self->unit->path : source->path;
    if (!path)
        return true;
    const bool is_as_saved = source->path && file_is_same(path, source->path);
    const Text text =
        rewrite_apply(&self->definitions, source, is_as_saved ? source->encoding : ENCODING_UTF8);
    const char *copy = arena_printf(self->arena, "%s/changed%zu", self->plan->folder, number);
    const char *words[] = {"-Xclang", "-remap-file", "-Xclang",
                           arena_printf(self->arena, "%s;%s", path, copy)};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        VECTOR_PUSH(self->arena, self->flags, words[i]);
    return file_write(copy, text.chars, text.length, self->diagnostics);
}

/* ---- The two texts ---- */

typedef struct {
    const char *start, *end;
} Token;

static bool is_in_word(char character)
{
    return isalnum((unsigned char)character) || character == '_';
}

/* Passes over line markers and pragmas. An operator is read a character at a time. */
static Token token_at(const char *at)
{
    while (isspace((unsigned char)*at) || *at == '#')
        at += *at == '#' ? strcspn(at, "\n") : 1;
    const char *end = *at ? at + 1 : at;
    if (*at == '"' || *at == '\'') {
        while (*end && *end != *at)
            end += *end == '\\' && end[1] ? 2 : 1;
        end += *end != '\0';
    }
    while (is_in_word(*at) && is_in_word(*end))
        end++;
    return (Token){at, end};
}

static bool is_same(Token first, Token second)
{
    return first.end - first.start == second.end - second.start &&
           memcmp(first.start, second.start, (size_t)(first.end - first.start)) == 0;
}

static bool may_replace(Token old, Token new)
{
    return is_same(old, new) || (*old.start == '"' && *new.start == '"') ||
           (isdigit((unsigned char)*old.start) && isdigit((unsigned char)*new.start));
}

/* False if they differ in more than values. */
static bool copy_differences(const Source *text, const char *changed, Rewrite *rewrite)
{
    VECTOR(int)
    opened = {0}; /* the depth of parentheses inside each `opening` that is not closed */
    int depth = 0;
    for (Token old = token_at(text->text); *old.start; old = token_at(old.end)) {
        Token new = token_at(changed);
        const char *start = new.start;
        while (starts_with(new.start, opening) && !starts_with(old.start, opening)) {
            depth++;
            VECTOR_PUSH(rewrite->arena, opened, depth);
            new = token_at(new.start + strcspn(new.start, ":") + 1);
        }
        if (!may_replace(old, new))
            return false;
        depth += (*new.start == '(') - (*new.start == ')');
        changed = new.end;
        for (; opened.count && opened.items[opened.count - 1] == depth &&
               *token_at(changed).start == ')';
             opened.count--, depth--)
            changed = token_at(changed).end;
        const Span span = {text, (uint32_t)(old.start - text->text),
                           (uint32_t)(old.end - text->text)};
        if (!is_same(old, (Token){start, changed}))
            rewrite_replace(rewrite, span,
                            arena_strndup(rewrite->arena, start, (size_t)(changed - start)));
    }
    return !*token_at(changed).start;
}

bool c_change_constants(const Instrumentation *plan, const CUnit *unit, const Source *text,
                        Rewrite *rewrite, Diagnostics *diagnostics)
{
    Arena *arena = rewrite->arena;
    Changer self = {arena, plan, unit, .definitions.arena = arena, .diagnostics = diagnostics};
    for (size_t i = 0; i < plan->options->changes.count; i++)
        if (!change_definition(&self, plan->options->changes.items[i]))
            return false;
    for (size_t i = 0; i < self.sources.count; i++)
        if (!substitute_file(&self, self.sources.items[i], i))
            return false;
    if (!self.flags.count)
        return true;
    Text changed = text_new(arena);
    if (!c_preprocess(unit, self.flags, &changed, diagnostics))
        return false;
    if (copy_differences(text, changed.chars, rewrite))
        return true;
    report_error(diagnostics, NOWHERE,
                 "with the new values of its constants, %s is another program, through an #if or "
                 "a ##; change them in the source or with -D",
                 unit->source->name);
    return false;
}
