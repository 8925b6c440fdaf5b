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
    int depth; /* of the with statements around the walk */
    bool is_inside;
} WithSearch;

static void enter_statement(void *context, const Statement *statement)
{
    WithSearch *search = context;
    search->is_inside |= statement == search->wanted && search->depth > 0;
    search->depth += statement->kind == STATEMENT_WITH;
}

static void leave_statement(void *context, const Statement *statement)
{
    ((WithSearch *)context)->depth -= statement->kind == STATEMENT_WITH;
}

static bool is_inside_with(const Routine *routine, const Statement *statement)
{
    WithSearch search = {.wanted = statement};
    visit_statement(&(Visitor){.context = &search,
                               .enter_statement = enter_statement,
                               .leave_statement = leave_statement},
                    routine->body);
    return search.is_inside;
}

bool watch_is_possible(const FlowGraph *graph, Watch watch)
{
    const Declaration *variable = watch.variable;
    const bool is_argument =
        variable->kind == DECLARATION_PARAMETER || variable->kind == DECLARATION_BOUND;
    if (variable->type->kind != TYPE_INTEGER ||
        (!is_argument && variable->kind != DECLARATION_VARIABLE))
        return false;
    if (!watch.after)
        return is_visible_in(graph->program, graph->entry->routine, variable);
    const Block *start = graph->statements[watch.after->id].start;
    if (!start || (watch.after->kind != STATEMENT_ASSIGN && watch.after->kind != STATEMENT_CALL))
        return false;
    const Routine *routine = start->owner->routine;
    const bool may_be_hidden =
        program_has_field(graph->program, variable->name) && is_inside_with(routine, watch.after);
    return !may_be_hidden && is_visible_in(graph->program, routine, variable);
}
