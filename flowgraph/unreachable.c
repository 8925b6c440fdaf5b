/* One warning for each stretch of code that cannot run. */
#include "flowgraph/passes.h"

typedef struct {
    Diagnostics *diagnostics;
    bool is_reported; /* nothing reachable has been seen since the last warning */
} Reporter;

static void visit(Reporter *reporter, const Construct *statement)
{
    const bool does_something = statement->kind != CONSTRUCT_EMPTY &&
                                statement->kind != CONSTRUCT_SEQUENCE &&
                                statement->kind != CONSTRUCT_LABEL;
    if (statement->start->is_reachable) {
        reporter->is_reported = false;
    } else if (does_something && !statement->may_be_dead && !reporter->is_reported) {
        report_warning(reporter->diagnostics, statement->span,
                       "this code is unreachable; its count is 0");
        reporter->is_reported = true;
    }
    for (const Construct *child = statement->body; child; child = child->next)
        visit(reporter, child);
}

void warn_of_unreachable(const FlowGraph *graph, Diagnostics *diagnostics)
{
    for (size_t i = 0; i < graph->all_routines.count; i++) {
        const RoutineGraph *routine = graph->all_routines.items[i];
        if (routine->is_reached)
            visit(&(Reporter){diagnostics, false}, routine->body);
        else if (graph->language == LANGUAGE_C && routine->name_span.source != graph->source)
            continue; /* a header or another file serves other programs too */
        else if (graph->is_whole_run && (!routine->parent || routine->parent->is_reached))
            report_warning(diagnostics, routine->name_span,
                           routine->is_used_as_value
                               ? "no call of '%s' is in view; if a library calls it, that time is "
                                 "the library's"
                               : "'%s' is unreachable: nothing calls it, so its count is 0",
                           routine->name);
    }
}
