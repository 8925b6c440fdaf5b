/* Builds the timed copy of a Pascal program. A routine with the entry's heading follows the entry,
 * and gets the calls from outside. */
#include "measure/instrument/timed_build.h"

#include "measure/instrument/pascal/builder.h"
#include "parser/pascal/walk.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const Builder *builder;
    const Routine *entry;
    Rewrite *rewrite;
} Redirector;

static void redirect(void *context, const Expression *call)
{
    const Redirector *self = context;
    if (call->call != CALL_ROUTINE || call->declaration->routine != self->entry)
        return;
    const size_t length = strlen(self->entry->name);
    Span name = call->span;
    name.start += (uint32_t)strspn(name.source->text + name.start, "( \t\n");
    name.end = name.start + (uint32_t)length;
    const bool is_declared = call->first_token > self->entry->body->first_token;
    if (is_declared && strncasecmp(name.source->text + name.start, self->entry->name, length) == 0)
        rewrite_replace(self->rewrite, name,
                        with_prefix(self->builder->arena, "tf_timed", self->builder->prefix));
}

static bool is_inside(const Routine *routine, const Routine *outer)
{
    while (routine && routine != outer)
        routine = routine->parent;
    return routine != NULL;
}

static void redirect_outside_calls(Redirector *self)
{
    const FlowGraph *graph = self->builder->plan->graph;
    for (size_t i = 0; i < graph->all_routines.count; i++) {
        const RoutineGraph *routine = graph->all_routines.items[i];
        if (!routine->is_reached && !is_inside(routine->syntax, self->entry))
            visit_statement(&(Visitor){self, .enter_expression = redirect},
                            ((const Routine *)routine->syntax)->body);
    }
}

/* The length of the comment or string that starts here, or 0. */
static size_t enclosed_length(const char *at)
{
    static const char *const brackets[][2] = {{"{", "}"}, {"(*", "*)"}, {"//", "\n"}, {"'", "'"}};
    for (size_t i = 0; i < COUNT_OF(brackets); i++) {
        const char *end = starts_with(at, brackets[i][0])
                              ? strstr(at + strlen(brackets[i][0]), brackets[i][1])
                              : NULL;
        if (end)
            return (size_t)(end - at) + strlen(brackets[i][1]);
    }
    return 0;
}

/* What follows the name in the first heading, up to its semicolon, on one line. */
static const char *signature_of(Arena *arena, const Routine *routine)
{
    const Span name = routine->declaration->span;
    Text text = text_new(arena);
    int depth = 0;
    for (const char *at = name.source->text + name.end; *at && (*at != ';' || depth);) {
        const size_t enclosed = enclosed_length(at);
        depth += enclosed ? 0 : (*at == '(') - (*at == ')');
        if (enclosed && *at == '\'')
            text_add_bytes(&text, at, enclosed);
        else
            text_add_char(&text, (char)(enclosed || isspace((unsigned char)*at) ? ' ' : *at));
        at += enclosed ? enclosed : 1;
    }
    return text.chars;
}

/* The compiler may keep any other result in a counted temporary, which restoring would spoil. */
static bool may_repeat(const Routine *entry)
{
    const Type *result = entry->signature.result;
    return !result || type_is_ordinal(result) || result->kind == TYPE_REAL ||
           result->kind == TYPE_POINTER;
}

static const char *timing_routine(const Builder *builder, const Routine *entry)
{
    Arena *arena = builder->arena;
    const DeclarationList parameters = entry->signature.parameters;
    const char *prefix = builder->prefix;
    Text call = text_new(arena);
    if (entry->signature.result)
        text_printf(&call, "%stimed := ", prefix);
    text_add(&call, entry->name);
    for (int i = 0; i < parameters.count; i++)
        text_printf(&call, "%s%s%s", i ? ", " : "(", parameters.items[i]->name,
                    i + 1 < parameters.count ? "" : ")");
    return arena_printf(arena,
                        "; %s %stimed%s; begin if %sbegin(system.get_frame, %d) = 0 then %s else "
                        "repeat %s until %sagain = 0 end",
                        entry->signature.result ? "function" : "procedure", prefix,
                        signature_of(arena, entry), prefix, may_repeat(entry), call.chars,
                        call.chars, prefix);
}

const char *pascal_build_timed(Arena *arena, const Instrumentation *plan, const char *const *flags,
                               Diagnostics *diagnostics)
{
    const Builder builder = builder_new(arena, plan, diagnostics);
    const Routine *entry = plan->graph->entry->syntax;
    Rewrite rewrite = {.arena = arena};
    if (!builder_is_complete(&builder) || !builder_change_text(&builder, &rewrite))
        return NULL;
    if (entry == builder.program->main) {
        rewrite_before(&rewrite, entry->body->statements.items[0]->span,
                       with_prefix(arena, " if tf_begin(nil, 0) = 0 then; ", builder.prefix));
    } else {
        rewrite_after(&rewrite, entry->body->span, timing_routine(&builder, entry));
        redirect_outside_calls(&(Redirector){&builder, entry, &rewrite});
    }
    builder_add_sources(&builder, &rewrite);
    VECTOR(const char *) options = {0};
    VECTOR_PUSH(arena, options, builder_add_unit(&builder, "timer"));
#ifdef __linux__ /* as for C: no lazy binding */
    VECTOR_PUSH(arena, options, "-k-znow");
#endif
    for (; *flags; flags++)
        VECTOR_PUSH(arena, options, *flags);
    VECTOR_PUSH(arena, options, NULL);
    return builder_compile(&builder, options.items, diagnostics);
}
