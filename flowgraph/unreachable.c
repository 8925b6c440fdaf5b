/* One warning for each stretch of code that cannot run. */
#include "flowgraph/builder.h"

#include "flowgraph/walk.h"

typedef struct {
    const FlowGraph *graph;
    Diagnostics *diagnostics;
    bool is_reported; /* nothing reachable has been seen since the last warning */
} Reporter;

static void visit(void *context, const Statement *statement)
{
    Reporter *reporter = context;
    const bool does_something = statement->kind != STATEMENT_EMPTY &&
                                statement->kind != STATEMENT_COMPOUND &&
                                statement->kind != STATEMENT_LABELED;
    if (reporter->graph->statements[statement->id].start->is_reachable) {
        reporter->is_reported = false;
    } else if (does_something && !reporter->is_reported) {
        report_warning(reporter->diagnostics, statement->span,
                       "this code is unreachable; its count is 0");
        reporter->is_reported = true;
    }
    for_each_child(statement, visit, context);
}

static bool is_stray(const FlowGraph *graph, const Routine *routine)
{
    const bool is_whole_run =
        graph->program->kind == PROGRAM_COMPLETE && graph->entry->routine == graph->program->main;
    return is_whole_run && routine->body && !graph->by_routine[routine->id] &&
           (!routine->parent || graph->by_routine[routine->parent->id]);
}

void warn_of_unreachable(const FlowGraph *graph, Diagnostics *diagnostics)
{
    for (int i = 0; i < graph->program->routines.count; i++) {
        const Routine *routine = graph->program->routines.items[i];
        if (graph->by_routine[routine->id])
            visit(&(Reporter){graph, diagnostics, false}, routine->body);
        else if (is_stray(graph, routine))
            report_warning(diagnostics, routine->name_span,
                           routine->is_used_as_value
                               ? "no call of '%s' is in view; if a library calls it, that time is "
                                 "the library's"
                               : "'%s' is unreachable: nothing calls it, so its count is 0",
                           routine->name);
    }
}
