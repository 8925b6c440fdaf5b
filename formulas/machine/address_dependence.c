/* One pass notes what each variable is given, and which variables feed which in each loop. The
 * questions are answered from those notes, and remembered. */
#include "formulas/machine/address_dependence.h"

/* Calls and copies are followed this deep. */
enum { DEPTH_LIMIT = 12 };

typedef VECTOR(const Variable *) VariableList;

typedef struct {
    VECTOR(const Instruction *) values; /* assigned or passed to it */
    bool is_index;                      /* of a for loop */
    bool knows_fetched, is_fetched;
    bool knows_addresses;
    VariableList addresses; /* of a result: the variables by which the function reads memory */
} VariableUse;

struct Dependence {
    Arena *arena;
    VariableUse *variables; /* by Variable.id */
    KeyMap feeds;           /* for each loop, a target and a variable that it is made from */
    int depth;
};

static const Instruction *without_conversions(const Instruction *value)
{
    while (value->opcode == OP_CONVERT)
        value = value->left;
    return value;
}

static bool is_read_of_memory(const Instruction *value)
{
    return value->opcode == OP_ELEMENT || value->opcode == OP_POINTEE;
}

static uint64_t key_of_feed(const Instruction *store, const Variable *target, const Variable *used)
{
    const Construct *loop = construct_loop_around(store->statement);
    return hash_mix(loop ? (uintptr_t)loop : (uintptr_t)store->block->owner) ^
           key_of_pair(target->id, used->id);
}

static bool is_address_in(Dependence *dependence, const Variable *result,
                          const Variable *parameter);

/* Adds the variables that decide where a value reads memory; or all that it uses. */
static void find_variables(Dependence *dependence, const Instruction *value, bool is_address,
                           VariableList *found)
{
    if (!value || !value->block)
        return;
    if (is_address && value->opcode == OP_LOAD)
        VECTOR_PUSH(dependence->arena, *found, value->variable);
    const CallSite *site = value->opcode == OP_CALL ? value->site : NULL;
    for (size_t i = 0; site && i < site->arguments.count; i++) {
        const Argument argument = site->arguments.items[i];
        const bool leads_to_read =
            is_address || is_address_in(dependence, site->callee->result, argument.parameter);
        if (leads_to_read && argument.reference)
            VECTOR_PUSH(dependence->arena, *found, argument.reference);
        find_variables(dependence, argument.value, leads_to_read, found);
    }
    is_address |= is_read_of_memory(value);
    find_variables(dependence, value->left, is_address, found);
    if (instruction_right(value) != value->left)
        find_variables(dependence, instruction_right(value), is_address, found);
}

static bool is_address_in(Dependence *dependence, const Variable *result, const Variable *parameter)
{
    if (!result || dependence->depth == DEPTH_LIMIT)
        return false;
    VariableUse *use = &dependence->variables[result->id];
    if (!use->knows_addresses) {
        VariableList found = {0};
        use->knows_addresses = true;
        dependence->depth++;
        for (size_t i = 0; i < use->values.count; i++)
            find_variables(dependence, use->values.items[i], false, &found);
        dependence->depth--;
        use->addresses = found;
    }
    for (size_t i = 0; i < use->addresses.count; i++)
        if (use->addresses.items[i] == parameter)
            return true;
    return false;
}

/* ---- The notes ---- */

static void note_value(Dependence *dependence, const Variable *target, const Instruction *value)
{
    if (value)
        VECTOR_PUSH(dependence->arena, dependence->variables[target->id].values, value);
}

static void note_store(Dependence *dependence, const Instruction *store)
{
    dependence->variables[store->variable->id].is_index |= store->fits;
    if (store->is_update || store->left->opcode == OP_INPUT || store_is_clobber(store))
        return;
    VariableList used = {0};
    note_value(dependence, store->variable, store->left);
    find_variables(dependence, store->left, true, &used);
    for (size_t i = 0; i < used.count; i++)
        keymap_put(dependence->arena, &dependence->feeds,
                   key_of_feed(store, store->variable, used.items[i]), store);
}

Dependence *dependence_of(Arena *arena, const FlowGraph *graph)
{
    Dependence *dependence = ARENA_NEW(arena, Dependence);
    *dependence = (Dependence){
        .arena = arena, .variables = ARENA_ARRAY(arena, VariableUse, graph->variables.count)};
    for (size_t i = 0; i < graph->writes.count; i++) {
        const Instruction *write = graph->writes.items[i];
        if (!write->block->owner->is_reached)
            continue;
        if (write->opcode == OP_STORE)
            note_store(dependence, write);
        for (size_t j = 0; write->opcode == OP_CALL && j < write->site->arguments.count; j++)
            note_value(dependence, write->site->arguments.items[j].parameter,
                       write->site->arguments.items[j].value);
    }
    return dependence;
}

/* ---- Chases ---- */

bool dependence_is_chase(Dependence *dependence, const Instruction *store)
{
    VariableList found = {0};
    find_variables(dependence, store->is_update ? NULL : store->left, false, &found);
    for (size_t i = 0; i < found.count; i++)
        if (found.items[i] == store->variable ||
            keymap_get(&dependence->feeds, key_of_feed(store, found.items[i], store->variable)))
            return true;
    return false;
}

/* ---- Fetched addresses ---- */

/* It is given something other than constants, and all of that is fetched. */
static bool holds_fetched(Dependence *dependence, const Variable *variable)
{
    VariableUse *use = &dependence->variables[variable->id];
    if (use->knows_fetched || use->is_index || dependence->depth == DEPTH_LIMIT)
        return use->is_fetched;
    use->knows_fetched = true;
    size_t fetched = 0, constant = 0;
    dependence->depth++;
    for (size_t i = 0; i < use->values.count; i++) {
        if (!use->values.items[i]->block)
            constant++;
        else
            fetched += dependence_is_fetched(dependence, use->values.items[i]);
    }
    dependence->depth--;
    use->is_fetched = fetched && fetched + constant == use->values.count;
    return use->is_fetched;
}

bool dependence_is_fetched(Dependence *dependence, const Instruction *address)
{
    address = without_conversions(address);
    const Instruction *left = address->left, *right = instruction_right(address);
    if (address->opcode == OP_LOAD)
        return holds_fetched(dependence, address->variable);
    if (address->opcode == OP_CALL)
        return address->site->callee->result &&
               holds_fetched(dependence, address->site->callee->result);
    if (address->opcode == OP_FIELD)
        return is_read_of_memory(left) ||
               (left->opcode == OP_FIELD && dependence_is_fetched(dependence, left));
    if (!is_read_of_memory(address) && left && right && (!left->block || !right->block))
        return dependence_is_fetched(dependence, left->block ? left : right);
    return is_read_of_memory(address);
}
