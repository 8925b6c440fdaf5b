/* Builds the counted copy of a C program from the preprocessed text that was analysed. */
#include "measure/instrument/c/compiler.h"
#include "measure/instrument/c/constants.h"
#include "measure/instrument/c/instrument.h"
#include "support/embedded.h"
#include "support/files.h"

#include <string.h>

typedef struct {
    Arena *arena;
    const Instrumentation *plan;
    const CProgram *program;
    const char *prefix;
    Diagnostics *diagnostics;
} Builder;

static bool defines(const CProgram *program, const char *name)
{
    for (size_t i = 0; i < program->declarations.count; i++) {
        const CDeclaration *declaration = program->declarations.items[i];
        if (declaration->is_defined && !declaration->owner && strcmp(declaration->name, name) == 0)
            return true;
    }
    return false;
}

static void add_builtin(const Builder *builder, Text *text, const char *path)
{
    text_add(text, with_prefix(builder->arena, embedded_find(path)->bytes, builder->prefix));
}

/* The run-time support stands in for some of the library's functions. */
static Text unit_heading(const Builder *builder)
{
    static const char *const renamed[] = {"_exit", "_Exit", "srand", "srandom", "srand48"};
    Text text = text_new(builder->arena);
    c_add_float_names(&text);
    add_builtin(builder, &text, "measure/instrument/builtin/counters.h");
    for (size_t i = 0; i < COUNT_OF(renamed); i++)
        if (!defines(builder->program, renamed[i]))
            text_printf(&text, "#define %s %s%s\n", renamed[i], builder->prefix, renamed[i]);
    return text;
}

/* These want a loop of a set form right after them, and change no count. */
static void drop_loop_pragmas(const Source *text, Rewrite *rewrite)
{
    static const char *const names[] = {"omp ",       "acc ",       "unroll",    "nounroll",
                                        "clang loop", "GCC unroll", "GCC ivdep", "GCC novector"};
    static const char pragma[] = "\n#pragma ";
    for (const char *at = text->text; (at = strstr(at, pragma)); at++) {
        const uint32_t start = (uint32_t)(at + 1 - text->text);
        for (size_t i = 0; i < COUNT_OF(names); i++)
            if (starts_with(at + strlen(pragma), names[i]))
                rewrite_replace(rewrite,
                                (Span){text, start, start + (uint32_t)strcspn(at + 1, "\n")}, "");
    }
}

static const char *write_text(const Builder *builder, const char *name, Text text)
{
    const char *path = arena_printf(builder->arena, "%s/%s", builder->plan->folder, name);
    return file_write(path, text.chars, text.length, builder->diagnostics) ? path : NULL;
}

static const char *write_unit(const Builder *builder, const Additions *additions, size_t index,
                              const Source *text)
{
    const CUnit *unit = builder->program->units.items[index];
    Rewrite rewrite = {.arena = builder->arena};
    if (!c_change_constants(builder->plan, unit, text, &rewrite, builder->diagnostics))
        return NULL;
    drop_loop_pragmas(text, &rewrite);
    additions_write(additions, builder->program, unit, text, &rewrite);
    Text whole = unit_heading(builder);
    text_printf(&whole, "%s\n", rewrite_apply(&rewrite, text, ENCODING_UTF8).chars);
    return write_text(builder, arena_printf(builder->arena, "unit%zu.c", index), whole);
}

static const char *write_support(const Builder *builder)
{
    const Instrumentation *plan = builder->plan;
    Text text = text_new(builder->arena);
    add_builtin(builder, &text, "measure/instrument/builtin/counters.h");
    text_printf(&text,
                "enum { COUNTERS = %zu, VALUES = %zu, CAPACITY = %zu, ENDING_NORMAL = %d };\n",
                plan->counted.count, plan->options->watched.count, plan->capacity, ENDING_NORMAL);
    define_path(&text, "RESULTS_PATH", plan->results);
    define_path(&text, "SEED_PATH", plan->seed);
    add_builtin(builder, &text, "measure/instrument/builtin/counters.c");
    return write_text(builder, "counters.c", text);
}

static CountedProgram build(Arena *arena, const Instrumentation *plan, Diagnostics *diagnostics)
{
    const CProgram *program = plan->graph->syntax;
    if (!defines(program, "main")) {
        report_error(diagnostics, NOWHERE,
                     "%s has no main function, so it cannot be run; give a file with one that "
                     "calls the function, and name that function with --entry",
                     plan->graph->source->name);
        return (CountedProgram){0};
    }
    const size_t count = program->units.count;
    const Source **texts = ARENA_ARRAY(arena, const Source *, count);
    for (size_t i = 0; i < count; i++) {
        const Source text = {.text = program->units.items[i]->text,
                             .length = program->units.items[i]->length};
        texts[i] = arena_copy(arena, &text, sizeof text);
    }
    const Builder builder = {arena, plan, program, unused_prefix(arena, texts, count), diagnostics};
    const Additions additions = c_plan_additions(arena, plan, builder.prefix);
    const char **paths = ARENA_ARRAY(arena, const char *, count);
    for (size_t i = 0; i < count; i++) {
        paths[i] = write_unit(&builder, &additions, i, texts[i]);
        if (!paths[i])
            return (CountedProgram){0};
    }
    const CBuild files = {program, plan->folder, paths, write_support(&builder), false};
    return (CountedProgram){files.support ? c_compile(arena, &files, diagnostics) : NULL, NULL};
}

/* A body that is all of a macro has a place, as has one that follows a macro's heading. At a case
 * label, an annotation counts what falls into it too. */
static bool can_annotate(const Block *block)
{
    if (block->role == BLOCK_OPERAND)
        return !((const CNode *)block->part->syntax)->is_in_macro;
    if (block->role == BLOCK_CASE_ARM && block->statement->start != block)
        return false;
    const CNode *node = block->statement->syntax;
    const CNode *part = block->role == BLOCK_ELSE ? node->otherwise : node->body;
    return !node->is_in_macro || (part && !part->is_in_macro);
}

const Instrumenter c_instrumenter = {
    .can_count = c_can_count,
    .can_watch = c_can_watch,
    .can_annotate = can_annotate,
    .build = build,
    .doubts_every_call = true,
    .brackets = {{"/*", "*/"}, {"{", "}"}},
};
