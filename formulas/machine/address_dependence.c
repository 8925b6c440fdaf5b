/* One walk notes what each variable is given, and which variables feed which in each loop. The
 * questions are answered from those notes, and remembered. */
#include "formulas/machine/address_dependence.h"

#include "flowgraph/walk.h"

/* Calls and copies are followed this deep, and arguments past the width of a mask not at all. */
enum { DEPTH_LIMIT = 12, MASK_BITS = 64 };

typedef struct {
    VECTOR(const Expression *) values; /* assigned or passed to it */
    bool is_index;                     /* of a for loop */
    bool knows_fetched, is_fetched;
    bool knows_addresses;
    uint64_t addresses; /* of a result: the parameters at which the function reads memory */
} Variable;

struct Dependence {
    Arena *arena;
    Variable *variables; /* by Declaration.id */
    KeyMap **feeds;      /* by Statement.id, shared in a loop: pairs of a target and what it uses */
    KeyMap *loop;        /* during the walk */
    int depth;
};

static const Declaration *variable_of(const Expression *expression)
{
    expression = expression ? without_casts(expression) : NULL;
    return expression && expression->kind == EXPRESSION_NAME && !expression->is_constant
               ? expression->declaration
               : NULL;
}

static const Routine *routine_called(const Expression *expression)
{
    return expression->kind == EXPRESSION_CALL && expression->call == CALL_ROUTINE
               ? expression->declaration->routine
               : NULL;
}

static bool is_read_of_memory(const Expression *expression)
{
    return expression->kind == EXPRESSION_INDEX || expression->kind == EXPRESSION_DEREFERENCE;
}

/* ---- The walk ---- */

typedef struct {
    Dependence *dependence;
    const Declaration *target;
} Feeding;

static void note_feed(void *context, const Expression *expression)
{
    const Feeding *feeding = context;
    const Declaration *used = variable_of(expression);
    if (used)
        keymap_put(feeding->dependence->arena, feeding->dependence->loop,
                   key_of_pair((uint32_t)feeding->target->id, (uint32_t)used->id), used);
}

static void note_value(Dependence *dependence, const Declaration *target, const Expression *value)
{
    if (value)
        VECTOR_PUSH(dependence->arena, dependence->variables[target->id].values, value);
}

static void note_arguments(void *dependence, const Expression *expression)
{
    const Routine *routine = routine_called(expression);
    for (int i = 0; routine && i < routine->signature.parameters.count; i++)
        note_value(dependence, routine->signature.parameters.items[i],
                   call_argument(expression, i));
}

static void note_statement(void *context, const Statement *statement)
{
    Dependence *dependence = context;
    KeyMap *outer = dependence->loop;
    const Declaration *target = variable_of(statement->target);
    dependence->feeds[statement->id] = outer;
    if (statement_is_loop(statement)) {
        dependence->loop = ARENA_NEW(dependence->arena, KeyMap);
        if (target)
            dependence->variables[target->id].is_index = true;
    } else if (target) {
        note_value(dependence, target, statement->value);
        walk_expression(statement->value, note_feed, &(Feeding){dependence, target});
    }
    walk_own_expressions(statement, note_arguments, dependence);
    for_each_child(statement, note_statement, dependence);
    dependence->loop = outer;
}

Dependence *dependence_of(Arena *arena, const FlowGraph *graph)
{
    const Program *program = graph->program;
    Dependence *dependence = ARENA_NEW(arena, Dependence);
    *dependence =
        (Dependence){.arena = arena,
                     .variables = ARENA_ARRAY(arena, Variable, (size_t)program->declarations.count),
                     .feeds = ARENA_ARRAY(arena, KeyMap *, (size_t)program->statement_count)};
    for (size_t i = 0; i < graph->routines.count; i++) {
        dependence->loop = ARENA_NEW(arena, KeyMap);
        note_statement(dependence, graph->routines.items[i]->routine->body);
    }
    return dependence;
}

/* ---- Chases ---- */

typedef VECTOR(const Declaration *) DeclarationVector;

static uint64_t addresses_of_function(Dependence *dependence, const Routine *function);

/* Adds the variables that decide where an expression reads memory. */
static void find_addresses(Dependence *dependence, const Expression *expression, bool is_address,
                           DeclarationVector *found)
{
    if (!expression)
        return;
    if (is_address && expression->kind == EXPRESSION_NAME && variable_of(expression))
        VECTOR_PUSH(dependence->arena, *found, expression->declaration);
    const Routine *function = routine_called(expression);
    const uint64_t mask = function ? addresses_of_function(dependence, function) : 0;
    is_address |= is_read_of_memory(expression);
    find_addresses(dependence, expression->left, is_address, found);
    find_addresses(dependence, expression->right, is_address, found);
    for (int i = 0; i < expression->arguments.count; i++)
        find_addresses(dependence, expression->arguments.items[i],
                       is_address || (i < MASK_BITS && (mask >> i & 1)), found);
}

static uint64_t addresses_of_function(Dependence *dependence, const Routine *function)
{
    if (!function->result || dependence->depth == DEPTH_LIMIT)
        return 0;
    Variable *result = &dependence->variables[function->result->id];
    if (result->knows_addresses)
        return result->addresses;
    result->knows_addresses = true;
    DeclarationVector found = {0};
    dependence->depth++;
    for (size_t i = 0; i < result->values.count; i++)
        find_addresses(dependence, result->values.items[i], false, &found);
    dependence->depth--;
    for (size_t i = 0; i < found.count; i++) {
        const Declaration *used = found.items[i];
        if (used->kind == DECLARATION_PARAMETER && used->owner == function &&
            used->position < MASK_BITS)
            result->addresses |= (uint64_t)1 << used->position;
    }
    return result->addresses;
}

bool dependence_is_chase(Dependence *dependence, const Statement *assignment)
{
    const Declaration *target = variable_of(assignment->target);
    if (assignment->kind != STATEMENT_ASSIGN || !target)
        return false;
    DeclarationVector found = {0};
    find_addresses(dependence, assignment->value, false, &found);
    for (size_t i = 0; i < found.count; i++)
        if (found.items[i] == target ||
            keymap_get(dependence->feeds[assignment->id],
                       key_of_pair((uint32_t)found.items[i]->id, (uint32_t)target->id)))
            return true;
    return false;
}

/* ---- Fetched addresses ---- */

/* It is given something other than constants, and all of that is fetched. */
static bool holds_fetched(Dependence *dependence, const Declaration *declaration)
{
    Variable *variable = &dependence->variables[declaration->id];
    if (variable->knows_fetched || variable->is_index || dependence->depth == DEPTH_LIMIT)
        return variable->is_fetched;
    variable->knows_fetched = true;
    size_t fetched = 0, constant = 0;
    dependence->depth++;
    for (size_t i = 0; i < variable->values.count; i++) {
        const Expression *value = variable->values.items[i];
        if (value->is_constant || value->kind == EXPRESSION_NIL)
            constant++;
        else
            fetched += dependence_is_fetched(dependence, value);
    }
    dependence->depth--;
    variable->is_fetched = fetched && fetched + constant == variable->values.count;
    return variable->is_fetched;
}

bool dependence_is_fetched(Dependence *dependence, const Expression *address)
{
    address = without_casts(address);
    const Routine *function = routine_called(address);
    const Declaration *variable = function ? function->result : variable_of(address);
    if (variable)
        return holds_fetched(dependence, variable);
    if (address->kind == EXPRESSION_FIELD)
        return is_read_of_memory(address->left) ||
               (address->left->kind == EXPRESSION_FIELD &&
                dependence_is_fetched(dependence, address->left));
    if (address->kind == EXPRESSION_BINARY &&
        (address->left->is_constant || address->right->is_constant))
        return dependence_is_fetched(dependence,
                                     address->left->is_constant ? address->right : address->left);
    return is_read_of_memory(address);
}
