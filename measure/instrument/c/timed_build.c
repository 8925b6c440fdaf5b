/* Builds the timed copy of a C program. The entry and its timing routine are both reached through
 * volatile pointers, so the compiler can neither inline them nor fit them to their arguments. */
#include "measure/instrument/timed_build.h"

#include "measure/instrument/c/compiler.h"
#include "measure/instrument/c/constants.h"
#include "support/files.h"

#include <ctype.h>
#include <string.h>

static const char declarations[] = "int timeformula_begin(void *, int), timeformula_again(void);\n";

typedef struct {
    Arena *arena;
    const CDeclaration *entry;
    const Source *text;
    Rewrite *rewrite;
} Redirector;

static void redirect(void *context, CNode *node)
{
    const Redirector *self = context;
    const char *name = self->entry->name;
    if (node->kind == C_NAME && node->declaration == self->entry)
        rewrite_replace(
            self->rewrite, (Span){self->text, node->start, node->end},
            arena_printf(self->arena,
                         "(*({ extern __typeof__(%s) timeformula_timed; __typeof__(%s) *volatile "
                         "timeformula_pointer = timeformula_timed; timeformula_pointer; }))",
                         name, name));
    else
        c_visit_parts(node, redirect, context);
}

static void redirect_outside_calls(const FlowGraph *graph, const CUnit *unit, Redirector *self)
{
    const CProgram *program = graph->syntax;
    KeyMap reached = {0};
    for (size_t i = 0; i < graph->routines.count; i++)
        keymap_put(self->arena, &reached, (uintptr_t)graph->routines.items[i]->syntax, self);
    for (size_t i = 0; i < program->functions.count; i++) {
        const CDeclaration *function = program->functions.items[i];
        if (function->unit == unit && !keymap_get(&reached, (uintptr_t)function))
            redirect(self, function->body);
    }
}

static size_t word_length(const char *at)
{
    size_t length = 0;
    while (isalnum((unsigned char)at[length]) || at[length] == '_' || at[length] == '$' ||
           (unsigned char)at[length] > 127)
        length++;
    return length;
}

/* The entry's own, under another name and with external linkage. */
static void add_heading(Text *out, const CDeclaration *entry)
{
    static const char dropped[] = " static inline __inline __inline__ ";
    const char *at = entry->unit->text + entry->start,
               *end = entry->unit->text + entry->body->start;
    while (at < end) {
        const size_t length = *at == '#'        ? strcspn(at, "\n")
                              : word_length(at) ? word_length(at)
                                                : 1;
        const char *word = arena_strndup(out->arena, at, length);
        at += length;
        if (strcmp(word, entry->name) == 0 && strchr("()", at[strspn(at, " \t\n")])) {
            text_add(out, "timeformula_timed");
            break;
        }
        if (!word_length(word) || !strstr(dropped, arena_printf(out->arena, " %s ", word)))
            text_add(out, word);
    }
    text_add_bytes(out, at, (size_t)(end - at));
}

static void add_timing_routine(Text *out, const CDeclaration *entry)
{
    Text call = text_new(out->arena);
    text_add(&call, "timeformula_entry(");
    for (size_t i = 0; i < entry->parameters.count; i++)
        text_printf(&call, "%s%s", i ? ", " : "", entry->parameters.items[i]->name);
    text_add(&call, ")");
    text_printf(out, "static __typeof__(%s) *volatile timeformula_entry = %s;\n", entry->name,
                entry->name);
    add_heading(out, entry);
    text_printf(out, "{\nif (!timeformula_begin(__builtin_dwarf_cfa(), 1)) return %s;\n",
                call.chars);
    if (entry->type->target->kind == C_TYPE_VOID)
        text_printf(out, "do %s; while (timeformula_again());\n}\n", call.chars);
    else
        text_printf(out,
                    "for (;;) { __typeof__(%s) timeformula_result = %s;\n"
                    "if (!timeformula_again()) return timeformula_result; }\n}\n",
                    call.chars, call.chars);
}

static const char *write_unit(Arena *arena, const Instrumentation *plan, size_t index,
                              Diagnostics *diagnostics)
{
    const CUnit *unit = ((const CProgram *)plan->graph->syntax)->units.items[index];
    const CDeclaration *entry = plan->graph->entry->syntax;
    const bool is_main = strcmp(entry->name, "main") == 0;
    const Source text = {.text = unit->text, .length = unit->length};
    Rewrite rewrite = {.arena = arena};
    if (!c_change_constants(plan, unit, &text, &rewrite, diagnostics))
        return NULL;
    if (!is_main)
        redirect_outside_calls(plan->graph, unit, &(Redirector){arena, entry, &text, &rewrite});
    else if (entry->unit == unit)
        rewrite_after(&rewrite, (Span){&text, entry->body->start, entry->body->start + 1},
                      " int timeformula_begun = timeformula_begin(0, 0); ");
    Text whole = text_new(arena);
    c_add_float_names(&whole);
    text_printf(&whole, "%s%s\n", declarations,
                rewrite_apply(&rewrite, &text, ENCODING_UTF8).chars);
    if (!is_main && entry->unit == unit)
        add_timing_routine(&whole, entry);
    const char *path = arena_printf(arena, "%s/unit%zu.c", plan->folder, index);
    return file_write(path, whole.chars, whole.length, diagnostics) ? path : NULL;
}

static bool takes_any_arguments(Arena *arena, const CDeclaration *entry)
{
    return strstr(arena_strndup(arena, entry->unit->text + entry->start,
                                entry->body->start - entry->start),
                  "...)") != NULL;
}

const char *c_build_timed(Arena *arena, const Instrumentation *plan, Diagnostics *diagnostics)
{
    const CProgram *program = plan->graph->syntax;
    const CDeclaration *entry = plan->graph->entry->syntax;
    if (takes_any_arguments(arena, entry)) {
        report_error(diagnostics, entry->span,
                     "'%s' takes any number of arguments, so it cannot be timed; name a function "
                     "that calls it",
                     entry->name);
        return NULL;
    }
    const char **paths = ARENA_ARRAY(arena, const char *, program->units.count);
    for (size_t i = 0; i < program->units.count; i++) {
        paths[i] = write_unit(arena, plan, i, diagnostics);
        if (!paths[i])
            return NULL;
    }
    const CBuild build = {.program = program,
                          .folder = plan->folder,
                          .paths = paths,
                          .support = arena_printf(arena, "%s/" TIMER_OBJECT, plan->folder),
                          .is_timed = true};
    return c_compile(arena, &build, diagnostics);
}

bool c_build_timer(Arena *arena, const char *folder, Text text, Diagnostics *diagnostics)
{
    const char *path = arena_printf(arena, "%s/timer.c", folder);
    return file_write(path, text.chars, text.length, diagnostics) &&
           c_compile_object(arena, path, arena_printf(arena, "%s/" TIMER_OBJECT, folder),
                            diagnostics);
}
