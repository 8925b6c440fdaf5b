/* The tests are by name and err towards no: a variable that is not watched is solved for. */
#include "measure/instrument/pascal/visibility.h"

#include <strings.h>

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

bool program_has_field(const Program *program, const char *name)
{
    for (int i = 0; i < program->declarations.count; i++) {
        const Declaration *declaration = program->declarations.items[i];
        if (declaration->kind == DECLARATION_FIELD && strcasecmp(declaration->name, name) == 0)
            return true;
    }
    return false;
}

static bool is_visible_in(const Program *program, const Routine *routine,
                          const Declaration *variable)
{
    const Span body = routine->body->span;
    if (routine == program->main)
        return !variable->owner;
    if (variable->owner != routine &&
        (variable->span.source != body.source || variable->span.start > body.start))
        return false;
    for (; routine != variable->owner; routine = routine->parent)
        if (!routine || routine_declares(routine, variable->name) ||
            strcasecmp(routine->name, variable->name) == 0)
            return false;
    return true;
}

static bool is_inside_with(const Construct *statement)
{
    do
        statement = statement->parent;
    while (statement && statement->kind != CONSTRUCT_SCOPE);
    return statement != NULL;
}

bool variable_is_watchable(const FlowGraph *graph, Watch watch)
{
    const Declaration *variable = watch.variable->syntax;
    if (!variable || variable->type->kind != TYPE_INTEGER ||
        watch.variable->kind == VARIABLE_CONSTANT || variable->kind == DECLARATION_RESULT)
        return false;
    if (!watch.after)
        return is_visible_in(graph->syntax, graph->entry->syntax, variable);
    const RoutineGraph *routine = watch.after->start->owner;
    if (!routine->is_reached || watch.after->kind != CONSTRUCT_SIMPLE)
        return false;
    const bool may_be_hidden =
        program_has_field(graph->syntax, variable->name) && is_inside_with(watch.after);
    return !may_be_hidden && is_visible_in(graph->syntax, routine->syntax, variable);
}
