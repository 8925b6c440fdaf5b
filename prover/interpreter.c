#include "prover/interpreter.h"

#include "prover/arithmetic.h"
#include "prover/constants.h"

enum { LONGEST_QUOTE = 40 };

Interpreter *interpreter_new(Symbols *symbols, Ssa *ssa)
{
    Solver *solver = symbols->solver;
    solver->wraps_by_design = symbols->graph->language == LANGUAGE_C;
    Interpreter *interpreter = ARENA_NEW(solver->arena, Interpreter);
    *interpreter = (Interpreter){
        .solver = solver, .ssa = ssa, .symbols = symbols, .placeholders = {.solver = solver}};
    return interpreter;
}

/* ---- Reasons ---- */

static Value not_followed(Solver *solver, Span span)
{
    const char *text = span.source ? span.source->text : "";
    uint32_t end = span.start;
    while (end < span.end && end - span.start < LONGEST_QUOTE && text[end] >= ' ' &&
           text[end] < 0x7F)
        end++;
    return value_unknown(solver, "the value of '%.*s%s' on line %u is not known",
                         (int)(end - span.start), text + span.start, end < span.end ? "..." : "",
                         span_line(span));
}

Value changed_by(Interpreter *interpreter, const Variable *variable, const Instruction *write)
{
    const bool is_call = write->opcode != OP_STORE;
    const char *how = is_call                           ? "may be changed by the call"
                      : write->variable != variable     ? "may be changed under another name"
                      : write->left->opcode == OP_INPUT ? "is read"
                      : store_is_clobber(write)         ? "may be changed"
                                                        : "is changed";
    return value_unknown(interpreter->solver, "'%s' %s on line %u", variable->name, how,
                         span_line(write->span));
}

/* ---- Variables ---- */

static Placeholder *placeholder_for(Interpreter *interpreter, PlaceholderKind kind,
                                    const Version *version)
{
    return placeholder_new(
        &interpreter->placeholders,
        (Placeholder){.kind = kind,
                      .block = version->block,
                      .loop = ssa_loop_of(interpreter->ssa, version->block),
                      .variable = version->variable,
                      .version = version,
                      .call = kind == PLACEHOLDER_CALLED ? version->write : NULL},
        version->variable->type);
}

static Placeholder *defined_as(Placeholder *placeholder, Value definition)
{
    placeholder->definition = definition;
    placeholder->progress = PROGRESS_DONE;
    return placeholder;
}

Value value_stored(Interpreter *interpreter, Value value, const Variable *variable)
{
    if (!variable->low || value.why)
        return value_converted(interpreter->solver, value, variable->type, variable->name);
    return value_in_subrange(interpreter->solver, value,
                             instruction_value(interpreter, variable->low),
                             instruction_value(interpreter, variable->high), variable->name);
}

/* Whether it may turn out to be unknown, or known only by a newer method. */
static bool may_need_name(const Interpreter *interpreter, Value value)
{
    const PlaceholderList used = placeholders_in(&interpreter->placeholders, value, false);
    for (size_t i = 0; i < used.count; i++)
        if (used.items[i]->kind != PLACEHOLDER_ENTRY ||
            used.items[i]->block->owner != interpreter->symbols->graph->entry)
            return true;
    return value.marks & MARK_ADVANCED;
}

static bool loads(const Instruction *operand, const Variable *variable)
{
    while (operand->opcode == OP_CONVERT)
        operand = operand->left;
    return operand->opcode == OP_LOAD && operand->variable == variable;
}

bool is_meant_to_wrap(const Loop *loop, const Variable *variable)
{
    const ScalarType type = variable->type;
    if (!loop || !type.wraps || variable->low ||
        (type.bits != 8 && (type.bits != 16 || type.is_signed)))
        return false;
    for (size_t i = 0; i < loop->exits.count; i++) {
        const Instruction *test = loop->exits.items[i].from->test;
        if (test && (test->opcode == OP_EQUAL || test->opcode == OP_UNEQUAL) &&
            (loads(test->left, variable) || loads(test->right, variable)))
            return true;
    }
    return false;
}

static Value stored_value(Interpreter *interpreter, const Version *version)
{
    Solver *solver = interpreter->solver;
    const Instruction *store = version->write;
    Value value = instruction_value(interpreter, store->left);
    if (!store->fits &&
        is_meant_to_wrap(ssa_loop_of(interpreter->ssa, store->block), version->variable))
        value = value_wrapped(solver, value, version->variable->type);
    value = store->fits ? value : value_stored(interpreter, value, version->variable);
    if (value.why && (store->left->opcode == OP_INPUT || store_is_clobber(store)))
        value = changed_by(interpreter, version->variable, store);
    if (version->variable->is_length && store->left->opcode == OP_CONVERT)
        value.marks |= MARK_ADVANCED; /* the length of a text that is put together */
    const bool is_named =
        version->variable->kind != VARIABLE_TEMPORARY && !version->variable->is_pointer;
    if (!value.why && !(is_named && ssa_runs_once(interpreter->ssa, store->block) &&
                        may_need_name(interpreter, value)))
        return value;
    const PlaceholderKind kind = value.why ? PLACEHOLDER_DATA : PLACEHOLDER_ALIAS;
    return value_known(solver,
                       defined_as(placeholder_for(interpreter, kind, version), value)->symbol);
}

static Value value_on_entry(Interpreter *interpreter, const Variable *variable,
                            const RoutineGraph *routine)
{
    const bool is_own = variable->owner == routine &&
                        (variable->kind == VARIABLE_LOCAL || variable->kind == VARIABLE_TEMPORARY);
    if (!is_own)
        return value_known(interpreter->solver,
                           entry_symbol(&interpreter->placeholders, routine, variable));
    if (variable->kind == VARIABLE_TEMPORARY)
        return (Value){.why = "a goto may enter it"};
    return variable->initial
               ? value_stored(interpreter, instruction_value(interpreter, variable->initial),
                              variable)
               : value_unknown(interpreter->solver, "'%s' has not been set", variable->name);
}

static Value compute_version(Interpreter *interpreter, const Version *version)
{
    const Instruction *write = version->write;
    const Loop *loop = ssa_loop_of(interpreter->ssa, version->block);
    Placeholder *made = NULL;
    if (version->kind == VERSION_ENTRY)
        return value_on_entry(interpreter, version->variable, version->block->owner);
    if (version->kind == VERSION_PHI)
        made = placeholder_for(interpreter,
                               loop && loop->header == version->block ? PLACEHOLDER_COUNTER
                                                                      : PLACEHOLDER_JOIN,
                               version);
    else if (write->opcode == OP_STORE && write->variable == version->variable)
        return stored_value(interpreter, version);
    else if (write->opcode == OP_CALL)
        made = placeholder_for(interpreter, PLACEHOLDER_CALLED, version);
    else
        made = defined_as(placeholder_for(interpreter, PLACEHOLDER_DATA, version),
                          changed_by(interpreter, version->variable, write));
    return value_known(interpreter->solver, made->symbol);
}

/* What was cut short for lack of work is not remembered: the next question has its own allowance.
 */
static Value remember(Interpreter *interpreter, KeyMap *table, uint64_t key, Value value)
{
    Solver *solver = interpreter->solver;
    if (budget_spend(&solver->budget, 0))
        keymap_put(solver->arena, table, key, arena_copy(solver->arena, &value, sizeof value));
    return value;
}

Value version_value(Interpreter *interpreter, const Version *version)
{
    const Value *known = keymap_get(&interpreter->versions, version->id);
    return known ? *known
                 : remember(interpreter, &interpreter->versions, version->id,
                            compute_version(interpreter, version));
}

/* The value that a loop leaves is a value of its own, if the run has only one. */
static Value value_left(Interpreter *interpreter, const Version *version, const Block *reader)
{
    const Value value = version_value(interpreter, version);
    const Loop *loop = ssa_loop_of(interpreter->ssa, version->block);
    while (loop && loop->parent)
        loop = loop->parent;
    if (!loop || version->variable->is_pointer || ssa_loop_holds(interpreter->ssa, loop, reader) ||
        !ssa_is_entered_once(interpreter->ssa, reader->owner) || !may_need_name(interpreter, value))
        return value;
    const Value *known = keymap_get(&interpreter->exits, version->id);
    if (known)
        return *known;
    Placeholder *left = defined_as(placeholder_for(interpreter, PLACEHOLDER_ALIAS, version), value);
    left->loop = NULL;
    left->block = reader;
    for (loop = ssa_loop_of(interpreter->ssa, reader); loop;
         loop = ssa_loop_of(interpreter->ssa, left->block))
        left->block = ssa_node(interpreter->ssa, loop->header)->dominator;
    return remember(interpreter, &interpreter->exits, version->id,
                    value_known(interpreter->solver, left->symbol));
}

Value variable_value(Interpreter *interpreter, const Variable *variable, const Block *block,
                     uint32_t id)
{
    Solver *solver = interpreter->solver;
    if (ssa_writes(interpreter->ssa, variable)->is_untracked)
        return value_unknown(solver,
                             variable->is_undeclared
                                 ? "'%s' belongs to a unit that we do not know"
                                 : "'%s' may be changed through a pointer or another name",
                             variable->name);
    const Version *version = ssa_version_at(interpreter->ssa, variable, block, id);
    if (!version || !budget_enter(&solver->budget))
        return (Value){.why = TOO_MUCH_WORK};
    const Value value = value_left(interpreter, version, block);
    budget_leave(&solver->budget);
    return value_marked(value, (variable->is_field ? MARK_ADVANCED : 0) |
                                   (variable->type.kind == SCALAR_UNTYPED ? MARK_UNTYPED : 0));
}

Value variable_read_by(Interpreter *interpreter, const Variable *variable,
                       const Instruction *reader)
{
    const Writes *writes = ssa_writes(interpreter->ssa, variable);
    for (const Unsequenced *other = reader->statement->unsequenced; other; other = other->next) {
        if (!budget_spend(&interpreter->solver->budget, 1))
            return (Value){.why = TOO_MUCH_WORK};
        if (other->write != reader && writes_include(writes, other->write))
            return changed_by(interpreter, variable, other->write);
    }
    return variable_value(interpreter, variable, reader->block, reader->id);
}

/* ---- Instructions ---- */

static Value result_of(Interpreter *interpreter, const Instruction *call)
{
    const Value *known = keymap_get(&interpreter->results, call->id);
    if (known)
        return *known;
    const Placeholder result = {.kind = PLACEHOLDER_CALLED,
                                .block = call->block,
                                .loop = ssa_loop_of(interpreter->ssa, call->block),
                                .call = call};
    return remember(
        interpreter, &interpreter->results, call->id,
        value_known(interpreter->solver,
                    placeholder_new(&interpreter->placeholders, result, call->type)->symbol));
}

/* On numbers the exact arithmetic does what the cases cannot, such as wrapping round. */
static const Expr *on_numbers(const Solver *solver, const Instruction *operation, Value left,
                              Value right)
{
    const Expr *first = value_formula(left), *second = value_formula(right);
    long count = 0;
    if (!first || !second || !expr_is_integer(first) || !expr_is_integer(second) || left.hazards ||
        right.hazards)
        return NULL;
    const bool shifts = operation->opcode == OP_SHIFT_LEFT || operation->opcode == OP_SHIFT_RIGHT;
    if (operation->opcode == OP_ROOT || operation->opcode == OP_DIVIDE_DOWN)
        return NULL;
    if (shifts && operation->type.bits &&
        (!expr_get_long(second, &count) || count >= operation->type.bits))
        return NULL;
    return exact_operation(&solver->domains, operation->opcode, first, second);
}

/* Such as nil, a real number or a text. Its own value is no mystery to the user. */
static bool is_other_literal(const Instruction *operand)
{
    return operand && operand->opcode == OP_UNKNOWN && !operand->left && !operand->why;
}

static Value operation_value(Interpreter *interpreter, const Instruction *operation)
{
    Solver *solver = interpreter->solver;
    if (operation->opcode >= OP_EQUAL && operation->opcode <= OP_AT_MOST &&
        (is_other_literal(operation->left) || is_other_literal(operation->right)))
        return not_followed(solver, operation->span);
    const Value left = instruction_value(interpreter, operation->left);
    const Value right =
        operation->right && !left.why ? instruction_value(interpreter, operation->right) : left;
    if (right.why)
        return right;
    const Expr *number = on_numbers(solver, operation, left, right);
    const Value value = number ? value_marked(value_known(solver, number), left.marks | right.marks)
                               : value_operate(solver, operation, left, right);
    if (value.why)
        return *value.why ? value : not_followed(solver, operation->span);
    if (operation->opcode == OP_CONVERT && operation->variable)
        return value_stored(interpreter, value, operation->variable);
    const bool is_truth = operation->type.bits == 1 && operation->opcode >= OP_MODULO;
    return is_truth ? value : value_converted(solver, value, operation->type, NULL);
}

static Value compute(Interpreter *interpreter, const Instruction *instruction)
{
    Solver *solver = interpreter->solver;
    if (instruction->opcode == OP_UNKNOWN && instruction->why)
        return (Value){.why = instruction->why};
    if (instruction->type.kind == SCALAR_NONE)
        return not_followed(solver, instruction->span);
    switch (instruction->opcode) {
    case OP_NUMBER:
        return value_known(solver, expr_integer(solver->algebra, instruction->number));
    case OP_CONSTANT:
        return value_known(solver,
                           symbols_of_constant(interpreter->symbols, instruction->variable));
    case OP_ROUTINE:
        return value_known(solver, symbols_of_routine(interpreter->symbols, instruction->routine));
    case OP_LOAD:
        return variable_read_by(interpreter, instruction->variable, instruction);
    case OP_CALL:
        return result_of(interpreter, instruction);
    default:
        return instruction->opcode >= OP_CONVERT ? operation_value(interpreter, instruction)
                                                 : not_followed(solver, instruction->span);
    }
}

Value instruction_value(Interpreter *interpreter, const Instruction *instruction)
{
    Budget *budget = &interpreter->solver->budget;
    if (!budget_enter(budget))
        return (Value){.why = TOO_MUCH_WORK};
    const Value value = compute(interpreter, instruction);
    budget_leave(budget);
    return value;
}

/* ---- Calls ---- */

Value value_passed(Interpreter *interpreter, const Variable *variable, const CallSite *site)
{
    Solver *solver = interpreter->solver;
    if (variable->owner != site->callee || variable->kind == VARIABLE_STATIC)
        return !site->is_indirect || variable->kind == VARIABLE_STATIC
                   ? variable_read_by(interpreter, variable, site->call)
                   : value_unknown(solver, "'%s' may belong to another call", variable->name);
    for (size_t i = 0; i < site->arguments.count; i++) {
        const Argument argument = site->arguments.items[i];
        if (argument.parameter == variable)
            return value_stored(interpreter,
                                argument.value
                                    ? instruction_value(interpreter, argument.value)
                                    : variable_read_by(interpreter, argument.reference, site->call),
                                variable);
    }
    return value_unknown(solver, "'%s' is given no value that we know on line %u", variable->name,
                         span_line(site->part->span));
}

/* In a recursion the arguments hold the very placeholders that they replace, so all of those are
 * first put aside under other symbols. */
Value value_at_call(Interpreter *interpreter, Value value, const CallSite *site)
{
    Solver *solver = interpreter->solver;
    const PlaceholderList used = placeholders_in(&interpreter->placeholders, value, true);
    const Expr *symbols[MOST_PLACEHOLDERS];
    for (size_t i = 0; i < used.count; i++) {
        const Placeholder *entry = used.items[i];
        symbols[i] = entry->kind == PLACEHOLDER_ENTRY && entry->block->owner == site->callee
                         ? entry->symbol
                         : NULL;
        if (!symbols[i] || site->block->owner != site->callee)
            continue;
        symbols[i] = expr_fresh_symbol(solver->algebra, entry->variable->name);
        domains_declare(&solver->domains, symbols[i], entry->variable->type);
        value = value_substitute(solver, value, entry->symbol, value_known(solver, symbols[i]));
    }
    for (size_t i = 0; i < used.count; i++)
        if (symbols[i])
            value = value_substitute(solver, value, symbols[i],
                                     value_passed(interpreter, used.items[i]->variable, site));
    return value;
}
