#include "measure/instrument/pascal/builder.h"

#include "support/embedded.h"
#include "support/files.h"
#include "symbolic/print.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_NAME = 60 };

static const char *prefix_for(Arena *arena, const Program *program)
{
    VECTOR(const Source *) sources = {0};
    VECTOR_PUSH(arena, sources, program->source);
    for (int i = 0; i < program->includes.count; i++)
        VECTOR_PUSH(arena, sources, program->includes.items[i]->source);
    return unused_prefix(arena, sources.items, sources.count);
}

Builder builder_new(Arena *arena, const Instrumentation *plan, Diagnostics *diagnostics)
{
    const Program *program = plan->graph->syntax;
    PascalCopy *copy = ARENA_NEW(arena, PascalCopy);
    copy->program = program;
    return (Builder){.arena = arena,
                     .plan = plan,
                     .copy = copy,
                     .program = program,
                     .fpc = fpc_folder_in(arena, plan->folder),
                     .prefix = prefix_for(arena, program),
                     .mode = program->mode,
                     .diagnostics = diagnostics};
}

bool builder_is_complete(const Builder *builder)
{
    const Program *program = builder->program;
    if (program->kind != PROGRAM_COMPLETE)
        report_error(builder->diagnostics, NOWHERE,
                     "%s has no main program, so it cannot be run; write one that calls the "
                     "routine, and name that routine with --entry",
                     program->source->name);
    return program->kind == PROGRAM_COMPLETE;
}

/* NULL if a constant of this type cannot have the value. */
static const char *pascal_number(const Builder *builder, const Type *type, const Expr *value)
{
    long whole;
    const bool is_whole = expr_get_long(value, &whole);
    if (type->kind == TYPE_INTEGER && is_whole)
        return arena_printf(builder->arena, whole < 0 ? " (%ld) " : " %ld ", whole);
    if (type->kind != TYPE_REAL || !expr_is_number(value))
        return NULL;
    ExprPrinter *printer =
        expr_printer_new(builder->plan->algebra, (PrintStyle){.numbers = NUMBERS_FRACTION});
    return arena_printf(builder->arena, " (%s / 1) ", expr_print(printer, value));
}

bool builder_change_text(const Builder *builder, Rewrite *rewrite)
{
    if (builder->plan->options->full_boolean)
        rewrite_before(rewrite, (Span){builder->program->source, 0, 0}, "{$B+}");
    for (size_t i = 0; i < builder->plan->options->changes.count; i++) {
        const ConstantChange change = builder->plan->options->changes.items[i];
        const Declaration *constant = change.variable->syntax;
        if (constant->is_imported) {
            report_error(builder->diagnostics, constant->span,
                         "'%s' cannot be given another value, since a unit is compiled as it is",
                         constant->name);
            return false;
        }
        const char *text = pascal_number(builder, constant->type, change.value);
        if (!text) {
            report_error(builder->diagnostics, constant->span,
                         "the %s constant '%s' cannot be given the value %s",
                         type_kind_name(constant->type->kind), constant->name,
                         expr_text(builder->plan->algebra, change.value));
            return false;
        }
        rewrite_replace(rewrite, constant->initial->span, text);
    }
    return true;
}

/* The user's own name if it is plain, since a run-time error's trace shows it. */
static const char *main_file_name(const Builder *builder)
{
    const char *name = builder->program->source->path;
    name = name ? path_base(name) : "";
    bool is_plain = isalpha((unsigned char)*name) && strlen(name) < LONGEST_NAME &&
                    (ends_with(name, ".pas") || ends_with(name, ".pp"));
    for (const char *at = name; *at; at++)
        is_plain = is_plain && (isalnum((unsigned char)*at) || strchr("_-.", *at));
    for (int i = 0; i < builder->program->uses.count; i++)
        is_plain = is_plain && strncasecmp(name, builder->program->uses.items[i]->name,
                                           strcspn(name, ".")) != 0;
    return is_plain ? name : "program.pas";
}

static const char *include_name(const Builder *builder, int index)
{
    return arena_printf(builder->arena, "%sinclude%d.inc", builder->prefix, index);
}

void builder_add_file(const Builder *builder, const char *name, Text text, const Source *original)
{
    VECTOR_PUSH(builder->arena, builder->copy->files,
                (PascalFile){name, text.chars, text.length, original});
}

/* Free Pascal reads neither UTF-16 nor UTF-32. */
static void add_source(const Builder *builder, Rewrite *rewrite, const char *name,
                       const Source *source)
{
    const bool is_readable =
        source->encoding == ENCODING_EIGHT_BIT || source->encoding == ENCODING_UTF8_MARKED;
    builder_add_file(builder, name,
                     rewrite_apply(rewrite, source, is_readable ? source->encoding : ENCODING_UTF8),
                     source);
}

void builder_add_sources(const Builder *builder, Rewrite *rewrite)
{
    const IncludeList includes = builder->program->includes;
    for (int i = 0; i < includes.count; i++)
        rewrite_replace(rewrite, includes.items[i]->directive,
                        arena_printf(builder->arena, "{$i %s}", include_name(builder, i)));
    /* fpc crashes on "uses u in 'file'" together with -Fa, and the unit's folder is searched. */
    for (int i = 0; i < builder->program->unit_files.count; i++)
        rewrite_replace(rewrite, builder->program->unit_files.items[i]->span, "");
    builder->copy->files.count = 0;
    add_source(builder, rewrite, main_file_name(builder), builder->program->source);
    for (int i = 0; i < includes.count; i++)
        add_source(builder, rewrite, include_name(builder, i), includes.items[i]->source);
}

const char *builder_add_unit(const Builder *builder, const char *name)
{
    Arena *arena = builder->arena;
    const char *path = arena_printf(arena, "measure/instrument/builtin/%s.pas", name);
    Text text = text_new(arena);
    text_add(&text, with_prefix(arena, embedded_find(path)->bytes, builder->prefix));
    builder_add_file(builder, arena_printf(arena, "%s%s.pas", builder->prefix, name), text, NULL);
    return arena_printf(arena, "-Fa%s%s", builder->prefix, name);
}

const char *builder_compile(const Builder *builder, const char *const *options,
                            Diagnostics *diagnostics)
{
    const Program *program = builder->program;
    const PascalBuild build = {.files = builder->copy->files.items,
                               .file_count = builder->copy->files.count,
                               .mode = builder->mode,
                               .tries_modes = !builder->mode && program->dialect == DIALECT_DEFAULT,
                               .folders = program->folders.items,
                               .folder_count = (size_t)program->folders.count,
                               .options = options};
    return fpc_compile(builder->fpc, &build, diagnostics);
}
