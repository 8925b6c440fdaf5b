#include "flowgraph/from_pascal/targets.h"

#include "parser/pascal/walk.h"

/* A variable or parameter that may hold a routine. */
typedef struct {
    VECTOR(const Expression *) sources;
    bool is_exposed; /* it can be written in ways that we do not follow */
    size_t last_search;
    const Targets *targets;
} Holder;

struct TargetFinder {
    Arena *arena;
    const Program *program;
    const Routine *entry;
    Holder *holders; /* by Declaration.id */
    VECTOR(const Routine *) used_as_values;
    bool uses_unknown_as_value, library_has_hooks;
    size_t searches;
};

typedef struct {
    Targets *targets;
    VECTOR(const Expression *) pending;
    bool is_unbounded;
} Search;

static const Expression *without_address(const Expression *expression)
{
    expression = without_casts(expression);
    return expression->kind == EXPRESSION_ADDRESS ? expression->left : expression;
}

const Declaration *routine_named_by(const Expression *expression)
{
    expression = without_address(expression);
    const Declaration *named = expression->kind == EXPRESSION_NAME ? expression->declaration : NULL;
    return named && (named->kind == DECLARATION_ROUTINE || named->kind == DECLARATION_LIBRARY)
               ? named
               : NULL;
}

static bool is_routine_value(const Expression *expression)
{
    return routine_named_by(expression) || without_casts(expression)->type->kind == TYPE_ROUTINE;
}

static const Routine *with_body(const Declaration *declaration)
{
    return declaration->routine && declaration->routine->body ? declaration->routine : NULL;
}

static const Declaration *holder_named_by(const Expression *expression)
{
    expression = without_casts(expression);
    const Declaration *named = expression->kind == EXPRESSION_NAME ? expression->declaration : NULL;
    return named && named->type->kind == TYPE_ROUTINE &&
                   (named->kind == DECLARATION_VARIABLE || named->kind == DECLARATION_PARAMETER)
               ? named
               : NULL;
}

static void add_source(TargetFinder *finder, const Declaration *holder, const Expression *source)
{
    if (holder && source && holder->type->kind == TYPE_ROUTINE)
        VECTOR_PUSH(finder->arena, finder->holders[holder->id].sources, source);
}

static void expose(TargetFinder *finder, const Expression *expression)
{
    const Declaration *holder = holder_named_by(expression);
    if (holder)
        finder->holders[holder->id].is_exposed = true;
}

static void scan_expression(void *context, const Expression *expression)
{
    TargetFinder *finder = context;
    const Declaration *named = routine_named_by(expression);
    finder->uses_unknown_as_value |= named && !with_body(named);
    if (expression->kind == EXPRESSION_ADDRESS)
        expose(finder, expression->left);
    if (expression->kind != EXPRESSION_CALL)
        return;
    const bool is_seen = expression->call == CALL_VARIABLE ||
                         (expression->call == CALL_ROUTINE && with_body(expression->declaration));
    for (int i = 0; i < expression->arguments.count; i++) {
        if (call_may_write(expression, i))
            expose(finder, expression->arguments.items[i]);
        finder->library_has_hooks |= !is_seen && call_library(expression) != LIBRARY_ASSIGNED &&
                                     is_routine_value(expression->arguments.items[i]);
    }
    if (expression->call != CALL_ROUTINE)
        return;
    const DeclarationList parameters = expression->declaration->routine->signature.parameters;
    for (int i = 0; i < parameters.count; i++)
        add_source(finder, parameters.items[i], call_argument(expression, i));
}

static void scan_statement(void *context, const Statement *statement)
{
    TargetFinder *finder = context;
    if (statement->kind == STATEMENT_FOR_IN)
        expose(finder, statement->target);
    if (statement->kind != STATEMENT_ASSIGN)
        return;
    const Declaration *holder = holder_named_by(statement->target);
    add_source(finder, holder, statement->value);
    const bool is_ours = holder ? !holder->is_predefined && !holder->is_imported
                                : statement->target->type->kind == TYPE_ROUTINE;
    finder->library_has_hooks |= !is_ours && is_routine_value(statement->value);
}

TargetFinder *target_finder_new(Arena *arena, const Program *program, const Routine *entry)
{
    TargetFinder *finder = ARENA_NEW(arena, TargetFinder);
    *finder = (TargetFinder){.arena = arena, .program = program, .entry = entry};
    finder->holders = ARENA_ARRAY(arena, Holder, (size_t)program->declarations.count);
    for (int i = 0; i < program->declarations.count; i++)
        add_source(finder, program->declarations.items[i], program->declarations.items[i]->initial);
    for (int i = 0; i < program->routines.count; i++) {
        const Routine *routine = program->routines.items[i];
        if (routine->body)
            visit_statement(&(Visitor){finder, scan_statement, NULL, scan_expression, NULL},
                            routine->body);
        if (routine->body && routine->is_used_as_value)
            VECTOR_PUSH(arena, finder->used_as_values, routine);
    }
    return finder;
}

bool library_may_call_back(const TargetFinder *finder)
{
    return finder->library_has_hooks;
}

static void add_target(TargetFinder *finder, Targets *targets, const Routine *routine)
{
    if (!routine) {
        targets->has_unknown = true;
        return;
    }
    Holder *seen = &finder->holders[routine->declaration->id];
    if (seen->last_search != finder->searches)
        VECTOR_PUSH(finder->arena, targets->routines, routine);
    seen->last_search = finder->searches;
}

/* What the main block passes to another entry is no part of that entry's run. */
static bool is_in_main_block(const Program *program, const Expression *expression)
{
    const Span block = program->main ? program->main->body->span : (Span){0};
    return expression->span.source == block.source && expression->span.start >= block.start &&
           expression->span.end <= block.end;
}

static void follow_holder(TargetFinder *finder, Search *search, const Declaration *declaration)
{
    Holder *holder = &finder->holders[declaration->id];
    if (holder->last_search == finder->searches)
        return;
    holder->last_search = finder->searches;
    const bool is_parameter = declaration->kind == DECLARATION_PARAMETER;
    const bool from_outside = is_parameter && declaration->owner == finder->entry;
    search->targets->has_unknown |= from_outside || declaration->is_imported;
    search->is_unbounded |=
        holder->is_exposed || declaration->is_aliased || declaration->is_imported ||
        (is_parameter && (declaration->mode == PASS_VAR || !declaration->owner ||
                          declaration->owner->is_used_as_value));
    for (size_t i = 0; i < holder->sources.count; i++)
        if (!from_outside || !is_in_main_block(finder->program, holder->sources.items[i]))
            VECTOR_PUSH(finder->arena, search->pending, holder->sources.items[i]);
}

static void follow(TargetFinder *finder, Search *search, const Expression *source)
{
    if (routine_named_by(source))
        add_target(finder, search->targets, with_body(routine_named_by(source)));
    else if (holder_named_by(source))
        follow_holder(finder, search, holder_named_by(source));
    else if (source->kind != EXPRESSION_NIL)
        search->is_unbounded = true;
}

static bool fits(const Routine *routine, const Type *type)
{
    if (type->kind != TYPE_ROUTINE)
        return true;
    const Signature *own = &routine->signature, *wanted = &type->signature;
    if (own->parameters.count != wanted->parameters.count || !own->result != !wanted->result)
        return false;
    for (int i = 0; i < own->parameters.count; i++) {
        const TypeKind first = own->parameters.items[i]->type->kind;
        const TypeKind second = wanted->parameters.items[i]->type->kind;
        if (first != second && first != TYPE_UNKNOWN && second != TYPE_UNKNOWN)
            return false;
    }
    return true;
}

static const Targets *search_from(TargetFinder *finder, const Expression *callee)
{
    Search search = {.targets = ARENA_NEW(finder->arena, Targets)};
    finder->searches++;
    follow(finder, &search, callee);
    while (search.pending.count)
        follow(finder, &search, VECTOR_POP(search.pending));
    for (size_t i = 0; search.is_unbounded && i < finder->used_as_values.count; i++)
        if (fits(finder->used_as_values.items[i], callee->type))
            add_target(finder, search.targets, finder->used_as_values.items[i]);
    search.targets->has_unknown |=
        !search.targets->routines.count || (search.is_unbounded && finder->uses_unknown_as_value);
    return search.targets;
}

const Targets *targets_of_call(TargetFinder *finder, const Expression *call)
{
    const Declaration *named = holder_named_by(call->left);
    if (!named)
        return search_from(finder, call->left);
    Holder *holder = &finder->holders[named->id];
    if (!holder->targets)
        holder->targets = search_from(finder, call->left);
    return holder->targets;
}
