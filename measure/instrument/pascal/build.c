/* Builds the counted copy of a program. */
#include "measure/instrument/pascal/branches.h"
#include "measure/instrument/pascal/builder.h"
#include "measure/instrument/pascal/instrument.h"
#include "measure/instrument/pascal/visibility.h"

static void add_path(Text *text, const char *name, const char *path)
{
    text_printf(text, "%s: rawbytestring = ", name);
    for (; *path; path++)
        text_printf(text, "#%d", (unsigned char)*path);
    text_add(text, ";\n");
}

static Text settings_text(const Builder *builder)
{
    const Instrumentation *plan = builder->plan;
    Text text = text_new(builder->arena);
    text_printf(&text, "{$H+} const CounterCount = %zu; ValueCount = %zu; Capacity = %zu;\n",
                plan->counted.count, plan->options->watched.count, plan->capacity);
    add_path(&text, "ResultsPath", plan->results);
    add_path(&text, "SeedPath", plan->seed);
    return text;
}

static const char *compile_counted(const Builder *builder, Diagnostics *diagnostics)
{
    Arena *arena = builder->arena;
    Rewrite rewrite = {.arena = arena};
    builder_change_text(builder, &rewrite);
    branches_hide_debugging(builder->program, &rewrite);
    branches_guard(builder->program, &rewrite);
    instrument_program(builder->plan, builder->prefix, &rewrite);
    builder_add_sources(builder, &rewrite);
    builder_add_file(builder, arena_printf(arena, "%ssettings.inc", builder->prefix),
                     settings_text(builder), NULL);
    const char *load_unit = builder_add_unit(builder, "counters");
    return builder_compile(builder, (const char *[]){"-Xs-", load_unit, NULL}, diagnostics);
}

/* The copy without counters has the user's columns, and shows whose fault the failure is. */
static void explain_failure(Builder *builder, Rewrite *plain)
{
    builder_add_sources(builder, plain);
    if (!builder_compile(builder, NULL, builder->diagnostics))
        return;
    builder->mode = fpc_mode_used(builder->fpc);
    branches_guard(builder->program, plain);
    builder_add_sources(builder, plain);
    if (!builder_compile(builder, NULL, builder->diagnostics)) {
        report_note(builder->diagnostics, NOWHERE,
                    "the condition may depend on the mode, which --mode %s would settle; on a "
                    "constant that was given another value; or on the compiler's version or "
                    "configuration",
                    builder->mode);
        return;
    }
    report_error(builder->diagnostics, NOWHERE, "%s compiles, but not once it has counters",
                 builder->program->source->name);
    compile_counted(builder, builder->diagnostics);
}

static CountedProgram build(Arena *arena, const Instrumentation *plan, Diagnostics *diagnostics)
{
    Builder builder = builder_new(arena, plan, diagnostics);
    Rewrite plain = {.arena = arena};
    if (!builder_is_complete(&builder) || !builder_change_text(&builder, &plain))
        return (CountedProgram){0};
    Diagnostics quiet = diagnostics_silenced(diagnostics);
    const char *executable = compile_counted(&builder, &quiet);
    if (!executable)
        explain_failure(&builder, &plain);
    return (CountedProgram){executable, builder.copy};
}

const Instrumenter pascal_instrumenter = {
    .can_count = instrument_can_count,
    .can_watch = variable_is_watchable,
    .build = build,
    .describe_error = pascal_run_time_error,
    .brackets = {{"{", "}"}, {"begin", "end"}},
};
