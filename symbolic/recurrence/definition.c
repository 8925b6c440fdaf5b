/* Defining functions. Closing one sorts all that it reaches into groups that call each other,
 * innermost first, and gives each group its parameters. */
#include "symbolic/recurrence/definition.h"

#include "symbolic/substitute.h"

enum { MOST_OPEN_FUNCTIONS = 256, ESTIMATED_STEPS = 1 << 25 };

static const Expr *bound_symbol(Algebra *algebra, const Expr *model, size_t place)
{
    const Expr *symbol = expr_fresh_symbol(algebra, expr_symbol_name(model));
    variable_of(symbol)->place = (uint32_t)place;
    return symbol;
}

static ExprList bound_symbols(Algebra *algebra, ExprList models)
{
    const ExprList symbols = {ARENA_ARRAY(algebra->arena, const Expr *, models.count),
                              models.count};
    for (size_t i = 0; i < models.count; i++)
        symbols.items[i] = bound_symbol(algebra, models.items[i], i + 1);
    return symbols;
}

Recurrence *recurrence_new(Algebra *algebra, const char *name, ExprList arguments)
{
    if (arguments.count > MOST_ARGUMENTS) {
        algebra_too_large(algebra, "arguments", MOST_ARGUMENTS);
        arguments.count = MOST_ARGUMENTS;
    }
    Recurrence *function = ARENA_NEW(algebra->arena, Recurrence);
    arguments.items = arena_copy(algebra->arena, arguments.items, arguments.count * sizeof(Expr *));
    *function = (Recurrence){.algebra = algebra,
                             .name = arena_strdup(algebra->arena, name),
                             .number = (long)algebra->functions.count,
                             .given = arguments,
                             .arguments = bound_symbols(algebra, arguments)};
    VECTOR_PUSH(algebra->arena, algebra->functions, function);
    return function;
}

ExprList recurrence_arguments(const Recurrence *function)
{
    return function->given;
}

bool guard_accepts(GuardRelation relation, ExprSign sign)
{
    if (sign == SIGN_ZERO)
        return relation == GUARD_NOT_NEGATIVE || relation == GUARD_ZERO;
    return relation == GUARD_NOT_ZERO || (sign == SIGN_POSITIVE && relation != GUARD_ZERO);
}

bool guards_add(Algebra *algebra, ClauseGuards *guards, ClauseGuard guard)
{
    const ExprSign sign = expr_sign(algebra, guard.expr);
    if (sign == SIGN_UNKNOWN)
        guards->items[guards->count++] = guard;
    return sign == SIGN_UNKNOWN || guard_accepts(guard.relation, sign);
}

void recurrence_add_guarded_clause(Recurrence *function, ClauseGuards guards, const Expr *formula)
{
    Algebra *algebra = function->algebra;
    if (function->clauses.count && !VECTOR_LAST(function->clauses).guards.count)
        return;
    Substitution *renaming = substitution_new(algebra);
    for (size_t i = 0; i < function->given.count; i++)
        substitution_set(renaming, function->given.items[i], function->arguments.items[i]);
    Clause clause = {{ARENA_ARRAY(algebra->arena, ClauseGuard, guards.count), 0},
                     substitution_apply(renaming, formula)};
    for (size_t i = 0; i < guards.count; i++)
        if (!guards_add(algebra, &clause.guards,
                        (ClauseGuard){substitution_apply(renaming, guards.items[i].expr),
                                      guards.items[i].relation}))
            return;
    VECTOR_PUSH(algebra->arena, function->clauses, clause);
}

void recurrence_add_clause(Recurrence *function, ExprList conditions, const Expr *formula)
{
    const ClauseGuards guards = {
        ARENA_ARRAY(function->algebra->arena, ClauseGuard, conditions.count), conditions.count};
    for (size_t i = 0; i < conditions.count; i++)
        guards.items[i] = (ClauseGuard){conditions.items[i], GUARD_NOT_NEGATIVE};
    recurrence_add_guarded_clause(function, guards, formula);
}

/* ---- Closing ---- */

typedef VECTOR(const Expr **) Slots;

/* Where its guards and formulas are kept. */
static Slots slots_of(const Recurrence *function)
{
    Slots slots = {0};
    for (size_t i = 0; i < function->clauses.count; i++) {
        Clause *clause = &function->clauses.items[i];
        VECTOR_PUSH(function->algebra->arena, slots, &clause->formula);
        for (size_t j = 0; j < clause->guards.count; j++)
            VECTOR_PUSH(function->algebra->arena, slots, &clause->guards.items[j].expr);
    }
    return slots;
}

Applications applications_of(const Recurrence *function)
{
    Algebra *algebra = function->algebra;
    const Slots slots = slots_of(function);
    Applications calls = {0};
    for (size_t i = 0; i < slots.count; i++) {
        const Variables atoms = atoms_with_applications(algebra, *slots.items[i]);
        Application call;
        for (size_t j = 0; j < atoms.count; j++)
            if (get_application(algebra, atoms.items[j]->expr, &call))
                VECTOR_PUSH(algebra->arena, calls, call);
    }
    return calls;
}

static const Expr *close_outside_call(const Application *call, void *group)
{
    return call->parameters || call->function->group == group
               ? NULL
               : recurrence_apply(call->function, call->arguments);
}

static void add_parameters(Algebra *algebra, const Expr *expr, ExprVector *parameters)
{
    const ExprList symbols = expr_symbols(algebra, expr);
    for (size_t i = 0; i < symbols.count; i++) {
        bool is_new = !variable_of(symbols.items[i])->place;
        for (size_t j = 0; is_new && j < parameters->count; j++)
            is_new = parameters->items[j] != symbols.items[i];
        if (is_new && algebra_spend(algebra, 5 * parameters->count))
            VECTOR_PUSH(algebra->arena, *parameters, symbols.items[i]);
    }
}

static void measure_group(Group *group, const Recurrence *member)
{
    const Applications calls = applications_of(member);
    for (size_t i = 0; i < calls.count; i++) {
        const Group *inner = calls.items[i].function->group;
        group->recurs |= inner == group;
        if (inner && inner != group && inner->depth >= group->depth)
            group->depth = inner->depth + 1;
    }
    if (group->depth > MAX_NESTING)
        algebra_too_large(member->algebra, "nested functions", MAX_NESTING);
}

static void mark_tested(Algebra *algebra, Group *group, const Expr *expr)
{
    const ExprList symbols = expr_symbols(algebra, expr);
    for (size_t i = 0; i < symbols.count; i++) {
        const Variable *symbol = variable_of(symbols.items[i]);
        if (symbol->place)
            group->tested_places |= 1U << (symbol->place - 1);
        else
            keymap_put(algebra->arena, &group->tested_parameters, symbol->id, symbol);
    }
}

static void mark_tested_in_call(Group *group, const Application *call)
{
    Algebra *algebra = call->function->algebra;
    const Group *inner = call->function->group;
    const ExprList values =
        call->parameters ? parameter_values(algebra, inner, call->parameters) : (ExprList){0};
    for (size_t i = 0; inner && i < call->function->arguments.count; i++)
        if (is_tested(inner, call->function->arguments.items[i]))
            mark_tested(algebra, group, call->arguments[i]);
    for (size_t i = 0; inner && i < values.count; i++)
        if (is_tested(inner, inner->parameters.items[i]))
            mark_tested(algebra, group, values.items[i]);
}

/* The ends of a sum that recurs are tested too, and so is what is passed to a tested place. */
static void find_tested(Group *group, const Recurrence *member)
{
    Algebra *algebra = member->algebra;
    for (size_t i = 0; i < member->clauses.count; i++) {
        const Clause *clause = &member->clauses.items[i];
        const Variables atoms = atoms_with_applications(algebra, clause->formula);
        for (size_t j = 0; j < clause->guards.count; j++)
            mark_tested(algebra, group, clause->guards.items[j].expr);
        for (size_t j = 0; j < atoms.count; j++)
            if (atoms.items[j]->atom->term && atoms.items[j]->atom->has_recursive_call) {
                mark_tested(algebra, group, atoms.items[j]->atom->call.first);
                mark_tested(algebra, group, atoms.items[j]->atom->call.second);
            }
    }
    const Applications calls = applications_of(member);
    for (size_t i = 0; i < calls.count; i++)
        mark_tested_in_call(group, &calls.items[i]);
}

static void close_group(Algebra *algebra, Recurrences members)
{
    Group *group = ARENA_NEW(algebra->arena, Group);
    *group = (Group){.members = members, .estimates_left = ESTIMATED_STEPS};
    for (size_t i = 0; i < members.count; i++)
        members.items[i]->group = group;
    ExprVector parameters = {0};
    for (size_t i = 0; i < members.count; i++) {
        const Slots slots = slots_of(members.items[i]);
        for (size_t j = 0; j < slots.count; j++) {
            *slots.items[j] =
                rewrite_applications(algebra, *slots.items[j], close_outside_call, group);
            add_parameters(algebra, *slots.items[j], &parameters);
        }
        measure_group(group, members.items[i]);
    }
    for (uint32_t known = ~0U; known != group->tested_places;) {
        known = group->tested_places;
        for (size_t i = 0; i < members.count; i++)
            find_tested(group, members.items[i]);
    }
    group->parameters = (ExprList){parameters.items, parameters.count};
    group->stand_ins = bound_symbols(algebra, group->parameters);
}

/* Tarjan's search for strong components. A function's mark is its place on the stack, from 1. */
static uint64_t close_from(Recurrence *function, Recurrences *stack)
{
    Algebra *algebra = function->algebra;
    VECTOR_PUSH(algebra->arena, *stack, function);
    uint64_t lowest = function->mark = stack->count;
    if (stack->count > MOST_OPEN_FUNCTIONS)
        algebra_too_large(algebra, "functions that call each other", MOST_OPEN_FUNCTIONS);
    const Applications calls = applications_of(function);
    for (size_t i = 0; i < calls.count && !algebra->status; i++) {
        Recurrence *callee = calls.items[i].function;
        const uint64_t reached = callee->group  ? lowest
                                 : callee->mark ? callee->mark
                                                : close_from(callee, stack);
        lowest = reached < lowest ? reached : lowest;
    }
    if (lowest == function->mark) {
        Recurrences members = {0};
        for (size_t i = lowest - 1; i < stack->count; i++)
            VECTOR_PUSH(algebra->arena, members, stack->items[i]);
        stack->count = lowest - 1;
        close_group(algebra, members);
    }
    return lowest;
}

void recurrence_close(Recurrence *function)
{
    if (!function->group)
        close_from(function, &(Recurrences){0});
}

bool is_tested(const Group *group, const Expr *symbol)
{
    const Variable *variable = variable_of(symbol);
    return variable->place ? group->tested_places >> (variable->place - 1) & 1
                           : keymap_get(&group->tested_parameters, variable->id) != NULL;
}
