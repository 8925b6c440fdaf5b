/* The tests are by name and err towards no: a variable that is not watched is solved for. */
#include "measure/instrument/visibility.h"

#include "measure/instrument/visit.h"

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

typedef struct {
    const Statement *wanted;
    const char *name;
    int depth; /* of the with statements around the walk that may hide the name */
    bool is_hidden;
} WithSearch;

static bool may_hide(const Statement *statement, const char *name)
{
    if (statement->kind != STATEMENT_WITH)
        return false;
    const DeclarationList fields = statement->value->type->members;
    return fields.count == 0 || list_has(fields, name);
}

static void enter_statement(void *context, const Statement *statement)
{
    WithSearch *search = context;
    search->is_hidden |= statement == search->wanted && search->depth > 0;
    search->depth += may_hide(statement, search->name);
}

static void leave_statement(void *context, const Statement *statement)
{
    WithSearch *search = context;
    search->depth -= may_hide(statement, search->name);
}

static bool may_be_field(const Routine *routine, const Statement *statement, const char *name)
{
    WithSearch search = {.wanted = statement, .name = name};
    visit_statement(&(Visitor){.context = &search,
                               .enter_statement = enter_statement,
                               .leave_statement = leave_statement},
                    routine->body);
    return search.is_hidden;
}

bool watch_is_possible(const FlowGraph *graph, Watch watch)
{
    const Declaration *variable = watch.variable;
    const bool is_argument =
        variable->kind == DECLARATION_PARAMETER || variable->kind == DECLARATION_BOUND;
    if (variable->type->kind != TYPE_INTEGER || variable->is_imported ||
        (!is_argument && variable->kind != DECLARATION_VARIABLE))
        return false;
    if (!watch.after)
        return is_visible_in(graph->program, graph->entry->routine, variable);
    const Block *start = graph->statements[watch.after->id].start;
    if (!start || (watch.after->kind != STATEMENT_ASSIGN && watch.after->kind != STATEMENT_CALL))
        return false;
    const Routine *routine = start->owner->routine;
    return !may_be_field(routine, watch.after, variable->name) &&
           is_visible_in(graph->program, routine, variable);
}
