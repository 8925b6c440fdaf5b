/* Changes are found in the text of the graph's routines. A variable whose address is taken
 * anywhere, or that any var parameter might stand for, is not watched. */
#include "measure/watch.h"

#include "flowgraph/walk.h"
#include "measure/visit.h"

#include <strings.h>

typedef struct {
    const Declaration *variable;
    bool in_graph, has_alias;
    int changes;
    Watch last;
} Search;

static bool names(const Expression *expression, const Declaration *variable)
{
    expression = expression ? without_casts(expression) : NULL;
    return expression && expression->kind == EXPRESSION_NAME && expression->declaration == variable;
}

static bool is_read(const Expression *call)
{
    return call_library(call) == LIBRARY_READ || call_library(call) == LIBRARY_READLN;
}

static void search_statement(void *context, const Statement *statement)
{
    Search *search = context;
    if (!search->in_graph)
        return;
    if (names(statement->target, search->variable)) {
        search->changes += statement->kind == STATEMENT_ASSIGN ? 1 : 2;
        search->last = (Watch){WATCH_AFTER_SETTING, statement};
    }
    if (statement->kind != STATEMENT_CALL || !is_read(statement->value))
        return;
    for (int i = 0; i < statement->value->arguments.count; i++) {
        if (names(statement->value->arguments.items[i], search->variable)) {
            search->changes++;
            search->last = (Watch){WATCH_AFTER_READ, statement};
        }
    }
}

static void search_expression(void *context, const Expression *expression)
{
    Search *search = context;
    if (expression->kind == EXPRESSION_ADDRESS && names(expression->left, search->variable))
        search->has_alias = true;
    if (expression->kind != EXPRESSION_CALL || is_read(expression))
        return;
    const bool can_reach_run = search->in_graph || expression->call != CALL_LIBRARY;
    for (int i = 0; i < expression->arguments.count; i++)
        if (can_reach_run && names(expression->arguments.items[i], search->variable) &&
            call_may_write(expression, i))
            search->has_alias = true;
}

static bool list_has(DeclarationList list, const char *name)
{
    for (int i = 0; i < list.count; i++)
        if (strcasecmp(list.items[i]->name, name) == 0)
            return true;
    return false;
}

bool routine_declares(const Routine *routine, const char *name)
{
    return list_has(routine->signature.parameters, name) || list_has(routine->locals, name);
}

static bool is_visible_in(const Routine *routine, const Declaration *variable)
{
    const Span body = routine->body->span;
    if (variable->span.source != body.source || variable->span.start > body.start)
        return false;
    for (; routine != variable->owner; routine = routine->parent)
        if (!routine || routine_declares(routine, variable->name) ||
            strcasecmp(routine->name, variable->name) == 0)
            return false;
    return true;
}

Watch watch_find(const FlowGraph *graph, const Declaration *variable)
{
    const Routine *entry = graph->entry->routine;
    const bool is_argument =
        variable->kind == DECLARATION_PARAMETER || variable->kind == DECLARATION_BOUND;
    if (variable->type->kind != TYPE_INTEGER || variable->is_aliased)
        return (Watch){WATCH_NOWHERE, NULL};
    if (is_argument && variable->owner == entry && variable->mode != PASS_OUT)
        return (Watch){WATCH_AT_ENTRY, NULL};
    if (variable->kind != DECLARATION_VARIABLE)
        return (Watch){WATCH_NOWHERE, NULL};
    Search search = {.variable = variable};
    const Visitor visitor = {&search, search_statement, NULL, search_expression, NULL};
    for (int i = 0; i < graph->program->routines.count; i++) {
        search.in_graph = graph->by_routine[i] != NULL;
        visit_statement(&visitor, graph->program->routines.items[i]->body);
    }
    if (search.has_alias || search.changes > 1)
        return (Watch){WATCH_NOWHERE, NULL};
    if (search.changes == 1)
        return search.last;
    const bool is_set_before = variable->owner != entry && is_visible_in(entry, variable);
    return (Watch){is_set_before ? WATCH_AT_ENTRY : WATCH_NOWHERE, NULL};
}
