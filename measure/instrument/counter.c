/* Builds the counted copy of a program: its text and include files, changed in place, and the
 * run-time unit, which fpc loads by an option so that no uses clause is needed. */
#include "measure/instrument/counter.h"

#include "measure/instrument/branches.h"
#include "measure/instrument/instrument.h"
#include "support/embedded.h"
#include "support/files.h"
#include "symbolic/print.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { MOST_CALLS_KEPT = 4096, MOST_CELLS_KEPT = 1 << 20, LONGEST_NAME = 60 };

typedef struct {
    Arena *arena;
    Counter *counter;
    const Program *program;
    const CounterOptions *options;
    FpcFolder *fpc;
    const char *prefix;
    const char *mode; /* for the compiler; NULL if it is not settled */
    Diagnostics *diagnostics;
} Builder;

static bool mentions(const Source *source, const char *word)
{
    for (const char *at = source->text; *at; at++)
        if (strncasecmp(at, word, strlen(word)) == 0)
            return true;
    return false;
}

static const char *unused_prefix(Arena *arena, const Program *program)
{
    for (unsigned number = 0;; number++) {
        const char *prefix = arena_printf(arena, "tf%u_", number);
        bool is_used = mentions(program->source, prefix);
        for (int i = 0; i < program->includes.count; i++)
            is_used = is_used || mentions(program->includes.items[i]->source, prefix);
        if (!is_used)
            return prefix;
    }
}

static bool is_complete(const Program *program, Diagnostics *diagnostics)
{
    if (program->kind != PROGRAM_COMPLETE)
        report_error(diagnostics, NOWHERE,
                     "%s has no main program, so it cannot be run; write one that calls the "
                     "routine, and name that routine with --entry",
                     program->source->name);
    return program->kind == PROGRAM_COMPLETE;
}

/* Calls are hidden from the counters a statement at a time. */
static bool can_hide_calls(Arena *arena, const FlowGraph *graph, Diagnostics *diagnostics)
{
    bool *hides = ARENA_ARRAY(arena, bool, (size_t)graph->construct_count);
    for (size_t i = 0; i < graph->hidden_calls.count; i++)
        hides[graph->hidden_calls.items[i]->call->statement->id] = true;
    for (size_t i = 0; i < graph->routines.count; i++) {
        const RoutineGraph *routine = graph->routines.items[i];
        for (size_t j = 0; j < routine->callers.count; j++) {
            const CallSite *site = routine->callers.items[j];
            if (site->is_replaced || !hides[site->call->statement->id] ||
                !(routine->has_hidden_callers || routine == graph->entry))
                continue;
            report_error(diagnostics, site->call->span,
                         "this call cannot be counted apart from one in the same statement whose "
                         "cost is stated; put them in separate statements");
            return false;
        }
    }
    return true;
}

static void add_substitutes_in(Arena *arena, Counter *counter, const Construct *statement,
                               const Expr **counts)
{
    for (const Construct *child = statement->body; child; child = child->next)
        add_substitutes_in(arena, counter, child, counts);
    const bool has_condition =
        statement->kind == CONSTRUCT_WHILE || statement->kind == CONSTRUCT_REPEAT;
    const Block *places[] = {statement->start, has_condition ? statement->control->test : NULL};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        if (!places[i] || expr_is_number(counts[places[i]->id]))
            continue;
        VECTOR_PUSH(arena, counter->counted, places[i]);
        counts[places[i]->id] = expr_zero();
    }
}

/* Some probes can hold no counter, as between two calls that may each not return. The statements
 * and loop tests whose counts depend on those are counted instead. */
static void add_substitutes(Arena *arena, Counter *counter)
{
    const FlowGraph *graph = counter->graph;
    const Probes *probes = counter->probes;
    const Expr **values = ARENA_ARRAY(arena, const Expr *, probes->blocks.count);
    for (size_t i = 0; i < probes->blocks.count; i++)
        values[i] = instrument_can_count(probes->blocks.items[i])
                        ? expr_zero()
                        : expr_fresh_symbol(counter->algebra, "unseen");
    const Counts counts = probes_recover(arena, probes, values);
    for (size_t i = 0; i < graph->routines.count; i++)
        add_substitutes_in(arena, counter, graph->routines.items[i]->body, counts.blocks);
}

static bool may_be_miscounted(const RoutineGraph *routine)
{
    return routine->result || routine->is_used_as_value;
}

static bool has_doubtful_call(const RoutineGraph *routine)
{
    for (size_t i = 0; i < routine->calls.count; i++)
        if (may_be_miscounted(routine->calls.items[i]->callee))
            return true;
    return false;
}

/* With its entries, these determine every count in a routine. */
static bool is_branch_target(const Block *block)
{
    return block->is_reachable && instrument_can_count(block) && block->role != BLOCK_ELSE &&
           block->role != BLOCK_AFTER;
}

/* Kirchhoff's law fails for a routine that a library calls back, and for a function whose call the
 * compiler repeats, drops, or makes out of turn in an expression that is never finished. To show
 * these, the entries of such routines and the places that call them are both counted. */
static void add_safeguards(Arena *arena, Counter *counter)
{
    const FlowGraph *graph = counter->graph;
    bool *is_counted = ARENA_ARRAY(arena, bool, graph->blocks.count);
    for (size_t i = 0; i < counter->counted.count; i++)
        is_counted[counter->counted.items[i]->id] = true;
    for (size_t i = 0; i < graph->routines.count; i++) {
        const RoutineGraph *routine = graph->routines.items[i];
        const bool is_callee = may_be_miscounted(routine);
        const bool is_caller = has_doubtful_call(routine);
        for (size_t j = 0; j < routine->blocks.count; j++) {
            const Block *block = routine->blocks.items[j];
            if (!is_counted[block->id] &&
                ((is_callee && block == routine->entry) || (is_caller && is_branch_target(block))))
                VECTOR_PUSH(arena, counter->counted, block);
        }
    }
}

static void choose_counted(Arena *arena, Counter *counter)
{
    for (size_t i = 0; i < counter->probes->blocks.count; i++)
        if (instrument_can_count(counter->probes->blocks.items[i]))
            VECTOR_PUSH(arena, counter->counted, counter->probes->blocks.items[i]);
    if (counter->counted.count < counter->probes->blocks.count)
        add_substitutes(arena, counter);
    add_safeguards(arena, counter);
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
        expr_printer_new(builder->counter->algebra, (PrintStyle){.numbers = NUMBERS_FRACTION});
    return arena_printf(builder->arena, " (%s / 1) ", expr_print(printer, value));
}

static bool change_constants(const Builder *builder, Rewrite *rewrite)
{
    for (size_t i = 0; i < builder->options->changes.count; i++) {
        const ConstantChange change = builder->options->changes.items[i];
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
                         expr_text(builder->counter->algebra, change.value));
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

static void add_file(const Builder *builder, const char *name, Text text, const Source *original)
{
    VECTOR_PUSH(builder->arena, builder->counter->files,
                (PascalFile){name, text.chars, text.length, original});
}

/* Free Pascal reads neither UTF-16 nor UTF-32. */
static void add_source(const Builder *builder, Rewrite *rewrite, const char *name,
                       const Source *source)
{
    const bool is_readable =
        source->encoding == ENCODING_EIGHT_BIT || source->encoding == ENCODING_UTF8_MARKED;
    add_file(builder, name,
             rewrite_apply(rewrite, source, is_readable ? source->encoding : ENCODING_UTF8),
             source);
}

static void add_sources(const Builder *builder, Rewrite *rewrite)
{
    const IncludeList includes = builder->program->includes;
    for (int i = 0; i < includes.count; i++)
        rewrite_replace(rewrite, includes.items[i]->directive,
                        arena_printf(builder->arena, "{$i %s}", include_name(builder, i)));
    /* fpc crashes on "uses u in 'file'" together with -Fa, and the unit's folder is searched. */
    for (int i = 0; i < builder->program->unit_files.count; i++)
        rewrite_replace(rewrite, builder->program->unit_files.items[i]->span, "");
    builder->counter->files.count = 0;
    add_source(builder, rewrite, main_file_name(builder), builder->program->source);
    for (int i = 0; i < includes.count; i++)
        add_source(builder, rewrite, include_name(builder, i), includes.items[i]->source);
}

static Text unit_text(const Builder *builder)
{
    Text text = text_new(builder->arena);
    const char *rest = embedded_find("measure/instrument/builtin/counters.pas")->bytes;
    for (const char *mark; (mark = strstr(rest, "tf_")); rest = mark + strlen("tf_")) {
        text_add_bytes(&text, rest, (size_t)(mark - rest));
        text_add(&text, builder->prefix);
    }
    text_add(&text, rest);
    return text;
}

static Text settings_text(const Builder *builder)
{
    const Counter *counter = builder->counter;
    const size_t room = MOST_CELLS_KEPT / (counter->graph->blocks.count + 1) + 1;
    Text text = text_new(builder->arena);
    text_printf(&text, "{$H+} const CounterCount = %zu; ValueCount = %zu; Capacity = %zu;\n",
                counter->counted.count, counter->value_count,
                room < MOST_CALLS_KEPT ? room : (size_t)MOST_CALLS_KEPT);
    text_add(&text, "ResultsPath: rawbytestring = ");
    for (const char *at = counter->results; *at; at++)
        text_printf(&text, "#%d", (unsigned char)*at);
    text_add(&text, ";\n");
    return text;
}

static const char *compile(const Builder *builder, const char *const *options,
                           Diagnostics *diagnostics)
{
    const Program *program = builder->program;
    const PascalBuild build = {.files = builder->counter->files.items,
                               .file_count = builder->counter->files.count,
                               .mode = builder->mode,
                               .tries_modes = !builder->mode && program->dialect == DIALECT_DEFAULT,
                               .folders = program->folders.items,
                               .folder_count = (size_t)program->folders.count,
                               .options = options};
    return fpc_compile(builder->fpc, &build, diagnostics);
}

static const char *compile_counted(const Builder *builder, Diagnostics *diagnostics)
{
    Arena *arena = builder->arena;
    Counter *counter = builder->counter;
    Rewrite rewrite = {.arena = arena};
    if (builder->options->full_boolean)
        rewrite_before(&rewrite, (Span){builder->program->source, 0, 0}, "{$B+}");
    change_constants(builder, &rewrite);
    branches_hide_debugging(builder->program, &rewrite);
    branches_guard(builder->program, &rewrite);
    const Instrumentation plan = {counter->graph, builder->prefix, counter->counted.items,
                                  counter->counted.count, builder->options};
    counter->halts = instrument_program(&plan, &rewrite);
    add_sources(builder, &rewrite);
    add_file(builder, arena_printf(arena, "%scounters.pas", builder->prefix), unit_text(builder),
             NULL);
    add_file(builder, arena_printf(arena, "%ssettings.inc", builder->prefix),
             settings_text(builder), NULL);
    const char *load_unit = arena_printf(arena, "-Fa%scounters", builder->prefix);
    return compile(builder, (const char *[]){"-Xs-", load_unit, NULL}, diagnostics);
}

/* The copy without counters has the user's columns, and shows whose fault the failure is. */
static void explain_failure(Builder *builder, Rewrite *plain)
{
    add_sources(builder, plain);
    if (!compile(builder, NULL, builder->diagnostics))
        return;
    builder->mode = fpc_mode_used(builder->fpc);
    branches_guard(builder->program, plain);
    add_sources(builder, plain);
    if (!compile(builder, NULL, builder->diagnostics)) {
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

Counter *counter_build(Arena *arena, Algebra *algebra, const FlowGraph *graph,
                       const CounterOptions *options, Diagnostics *diagnostics)
{
    Counter *counter = ARENA_NEW(arena, Counter);
    *counter = (Counter){.algebra = algebra, .graph = graph, .value_count = options->watched.count};
    const Program *program = graph->syntax;
    Builder builder = {.arena = arena,
                       .counter = counter,
                       .program = program,
                       .options = options,
                       .prefix = unused_prefix(arena, program),
                       .mode = program->mode,
                       .diagnostics = diagnostics};
    Rewrite plain = {.arena = arena};
    if (options->full_boolean)
        rewrite_before(&plain, (Span){graph->source, 0, 0}, "{$B+}");
    if (!is_complete(program, diagnostics) || !can_hide_calls(arena, graph, diagnostics) ||
        !change_constants(&builder, &plain))
        return NULL;
    counter->probes = probes_place(arena, algebra, graph);
    choose_counted(arena, counter);
    builder.fpc = fpc_folder_open(arena, diagnostics);
    if (!builder.fpc)
        return NULL;
    counter->results = fpc_folder_path(builder.fpc, "counts");
    Diagnostics quiet = diagnostics_silenced(diagnostics);
    counter->executable = compile_counted(&builder, &quiet);
    if (!counter->executable)
        explain_failure(&builder, &plain);
    return counter->executable ? counter : NULL;
}
