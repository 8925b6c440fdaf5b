/* Calls. One of a routine that we see ends its block. The library's are known to write only what
 * its table says. Any other may write all that it is given, and call back into the program. */
#include "flowgraph/from_pascal/lowering.h"

#include <strings.h>

static TargetFinder *target_finder(Lowering *lowering)
{
    if (!lowering->target_finder)
        lowering->target_finder =
            target_finder_new(lowering->builder.arena, lowering->program, lowering->entry);
    return lowering->target_finder;
}

/* ---- Arguments ---- */

typedef struct {
    Lowering *lowering;
    const Expression *call;
    ArgumentList arguments;
} Passing;

static void pass(Passing *passing, Argument argument)
{
    Arena *arena = passing->lowering->builder.arena;
    if (!passing->arguments.capacity)
        VECTOR_RESERVE(arena, passing->arguments, (size_t)passing->call->arguments.count);
    VECTOR_PUSH(arena, passing->arguments, argument);
}

static const Instruction *no_value(const Passing *passing)
{
    return emit_unknown(&passing->lowering->builder, passing->call->span, NULL);
}

/* Field by field, if it is a record. `actual` is NULL for what lies in memory. */
static void pass_storage(Passing *passing, const Storage *formal, const Storage *actual)
{
    Variable *parameter = formal->variable;
    const Variable *variable = actual ? actual->variable : NULL;
    if (parameter && parameter->is_reference && variable)
        pass(passing, (Argument){parameter, NULL, variable});
    else if (parameter && parameter->is_reference)
        parameter->has_other_homes = true;
    else if (parameter && variable && variable->type.kind != SCALAR_NONE)
        pass(passing,
             (Argument){parameter,
                        emit_load(&passing->lowering->builder, variable, passing->call->span),
                        NULL});
    for (int i = 0; formal->fields && i < formal->type->members.count; i++)
        pass_storage(passing, &formal->fields[i],
                     actual && actual->fields ? &actual->fields[i] : NULL);
}

static bool has_same_fields(const Storage *first, const Storage *second)
{
    if (!first->fields != !second->fields)
        return false;
    for (int i = 0; first->fields && i < first->type->members.count; i++)
        if (!has_same_fields(&first->fields[i], &second->fields[i]))
            return false;
    return true;
}

/* Whether the parameter reads the argument's bytes as what they are. */
static bool is_same_shape(const Storage *formal, const Storage *actual)
{
    const TypeKind first = formal->type->kind, second = actual->type->kind;
    if (formal->fields || actual->fields)
        return formal->type == actual->type && has_same_fields(formal, actual);
    return first == second || first == TYPE_UNKNOWN || second == TYPE_UNKNOWN;
}

static bool is_temporary(const Expression *argument)
{
    return argument->is_constant || argument->kind == EXPRESSION_CALL ||
           argument->kind == EXPRESSION_BINARY;
}

static void pass_reference(Passing *passing, const Declaration *parameter, const Storage *formal,
                           const Expression *argument)
{
    Lowering *lowering = passing->lowering;
    const Storage *actual = argument->may_be_field ? NULL : storage_of(lowering, argument);
    const bool is_read_only = parameter->mode == PASS_CONST || parameter->mode == PASS_CONSTREF;
    if (is_read_only && is_temporary(argument)) {
        pass(passing,
             (Argument){formal->variable, value_as(lowering, argument, formal->type), NULL});
    } else if (actual && is_same_shape(formal, actual) && passing->call->call == CALL_ROUTINE) {
        pass_storage(passing, formal, actual);
        /* A string of another type may be cut short as it is converted. */
        const bool is_unread = parameter->mode == PASS_OUT || formal->type != actual->type;
        if (is_unread && actual->variable && formal->variable->is_length)
            VECTOR_LAST(passing->arguments).value = no_value(passing);
        if (parameter->mode == PASS_OUT)
            overwrite(lowering, argument, passing->call);
    } else {
        pass_storage(passing, formal, NULL);
        if (!is_read_only && argument->kind == EXPRESSION_INDEX &&
            argument->left->type->kind == TYPE_STRING)
            overwrite(lowering, argument, passing->call);
        else if (!is_read_only)
            take_address(lowering, argument);
    }
}

/* A conformant array's bounds are those in the same places of the argument's type. */
static void pass_bounds(Passing *passing, const Type *formal, const Type *actual)
{
    Lowering *lowering = passing->lowering;
    for (; formal->is_conformant && actual->kind == TYPE_ARRAY && actual->index;
         formal = formal->element, actual = actual->element) {
        const Expression *ends[] = {formal->index->low, formal->index->high};
        for (size_t i = 0; i < COUNT_OF(ends); i++) {
            const Storage *bound = ends[i] ? storage_of(lowering, ends[i]) : NULL;
            if (bound)
                pass(passing,
                     (Argument){bound->variable, bound_of(lowering, actual->index, i), NULL});
        }
    }
}

static void pass_argument(Passing *passing, const Declaration *parameter,
                          const Expression *argument)
{
    Lowering *lowering = passing->lowering;
    const Storage *formal = storage_of_declaration(lowering, parameter);
    const TypeKind kind = argument->type->kind;
    pass_bounds(passing, parameter->type, argument->type);
    if (formal->variable->is_reference) {
        pass_reference(passing, parameter, formal, argument);
    } else if (formal->fields) {
        const Storage *actual = argument->may_be_field ? NULL : storage_of(lowering, argument);
        pass_storage(passing, formal, actual && is_same_shape(formal, actual) ? actual : NULL);
    } else {
        pass(passing,
             (Argument){formal->variable, value_as(lowering, argument, formal->type), NULL});
        /* One variable may be passed as an open array of one. */
        if (parameter->type->is_open && parameter->mode != PASS_VALUE && kind != TYPE_ARRAY &&
            kind != TYPE_DYNAMIC_ARRAY)
            take_address(lowering, argument);
    }
}

/* ---- Routines that we see ---- */

static const Instruction *call_routine(Lowering *lowering, const Expression *call,
                                       const Routine *routine, Block *returned)
{
    Builder *builder = &lowering->builder;
    const bool is_indirect = call->call == CALL_VARIABLE;
    const DeclarationList parameters = routine->signature.parameters;
    Passing passing = {.lowering = lowering, .call = call};
    for (int i = 0; i < parameters.count; i++)
        if (call_argument(call, i))
            pass_argument(&passing, parameters.items[i], call_argument(call, i));
    if (!routine->is_inline || is_indirect)
        charge(builder, OPERATION_CALLOH, call->span, NULL);
    const Instruction *made =
        emit_call(builder, (CallSite){.returned = returned,
                                      .callee = lowering->routines[routine->id],
                                      .part = part_of(lowering, call),
                                      .arguments = passing.arguments,
                                      .is_indirect = is_indirect});
    if (!is_whole_statement(lowering, call))
        mark_unsequenced(builder, made);
    return made;
}

static Block *block_after_call(Lowering *lowering, const Expression *call)
{
    return is_whole_statement(lowering, call)
               ? block_here(&lowering->builder, BLOCK_AFTER, NULL)
               : block_here(&lowering->builder, BLOCK_RETURN, part_of(lowering, call));
}

/* ---- Code that we do not see ---- */

void call_out(Lowering *lowering, const Expression *call)
{
    const Instruction *made = emit_call_out(&lowering->builder, call->span);
    if (!is_whole_statement(lowering, call))
        mark_unsequenced(&lowering->builder, made);
}

/* The language forbids passing a for loop's index as a variable, so an unknown routine cannot. */
static bool is_index_here(Lowering *lowering, const Expression *argument)
{
    const Storage *storage = storage_of(lowering, argument);
    for (const Construct *loop = construct_loop_around(lowering->builder.statement);
         storage && storage->variable && loop; loop = construct_loop_around(loop))
        if (loop->control->index == storage->variable)
            return true;
    return false;
}

static void overwrite_arguments(Lowering *lowering, const Expression *call)
{
    for (int i = 0; i < call->arguments.count; i++) {
        const Expression *argument = call->arguments.items[i];
        const bool is_undefined = call->call == CALL_UNDEFINED;
        if (!call_may_write(call, i) || (is_undefined && is_index_here(lowering, argument)))
            continue;
        overwrite(lowering, argument, call);
        if (is_undefined ? lowering->program->uses_unknown_unit : call->call != CALL_LIBRARY)
            lend(lowering, argument);
    }
}

static void call_unseen(Lowering *lowering, const Expression *call)
{
    charge_routine(&lowering->builder, call);
    call_out(lowering, call);
    overwrite_arguments(lowering, call);
    if (call->call == CALL_UNDEFINED && call->left) /* a method may change its object */
        overwrite(lowering, call->left, call);
}

static void call_indirectly(Lowering *lowering, const Expression *call)
{
    Builder *builder = &lowering->builder;
    const Targets *targets = targets_of_call(target_finder(lowering), call);
    Block *start = builder->current, *returned = block_after_call(lowering, call);
    start->test = value_of(lowering, call->left);
    for (size_t i = 0; i < targets->routines.count + targets->has_unknown; i++) {
        builder->current = start;
        block_enter(builder, block_here(builder, BLOCK_TARGET, part_of(lowering, call)));
        if (i < targets->routines.count) {
            call_routine(lowering, call, targets->routines.items[i], returned);
        } else {
            call_unseen(lowering, call);
            block_enter(builder, returned);
        }
    }
}

/* ---- The library ---- */

static void jump_in_loop(Lowering *lowering, const Expression *call, bool leaves)
{
    Builder *builder = &lowering->builder;
    OpenLoop *loop = lowering->loop;
    if (!loop) {
        report_error(builder->diagnostics, call->span, "'%s' is not inside a loop", call->text);
        return;
    }
    if (leaves && !loop->after)
        loop->after = block_new(builder, builder->routine, BLOCK_AFTER, loop->statement, NULL);
    charge(builder, OPERATION_GOTOOH, call->span, NULL);
    block_jump(builder, leaves ? loop->after : loop->again);
}

static void leave_routine(Lowering *lowering, const Expression *call)
{
    Builder *builder = &lowering->builder;
    const Declaration *result = ((const Routine *)builder->routine->syntax)->result;
    if (call->arguments.count && result) {
        const Storage *storage = storage_of_declaration(lowering, result);
        if (storage->fields)
            copy_record(lowering, storage, NULL, call->span);
        const Instruction *store =
            emit_store(builder, storage->variable,
                       value_as(lowering, call->arguments.items[0], result->type), call->span);
        charge_assignment(lowering, result, result->type, OPERATOR_NONE, call->span, store);
    }
    charge(builder, OPERATION_GOTOOH, call->span, NULL);
    block_jump(builder, builder->routine->exit);
}

static void step(Lowering *lowering, const Expression *call, bool adds)
{
    Builder *builder = &lowering->builder;
    const ExpressionList arguments = call->arguments;
    const Instruction *stepped = NULL;
    Instruction *store = NULL;
    if (arguments.count) {
        const Instruction *amount =
            arguments.count > 1 ? value_of(lowering, arguments.items[1]) : emit_number(builder, 1);
        stepped = emit_operation(builder, adds ? OP_ADD : OP_SUBTRACT, SCALAR_UNBOUNDED, call->span,
                                 value_of(lowering, arguments.items[0]), amount);
        store = write_to(lowering, arguments.items[0], stepped, call->span);
    }
    if (store)
        store->is_update = true;
    charge(builder, adds ? OPERATION_ADDITION : OPERATION_SUBTRACT, call->span, stepped);
    charge(builder, OPERATION_ASSIGN, call->span, store);
}

static void read_arguments(Lowering *lowering, const Expression *call)
{
    for (int i = 0; i < call->arguments.count; i++) {
        const Expression *argument = call->arguments.items[i];
        if (argument->type->kind != TYPE_FILE)
            write_to(
                lowering, argument,
                emit(&lowering->builder, (Instruction){.opcode = OP_INPUT, .span = call->span}),
                call->span);
    }
}

static bool is_deletion_from_string(Lowering *lowering, const Expression *call)
{
    const Expression *string = call->arguments.count == 3 ? call->arguments.items[0] : NULL;
    return string && strcasecmp(call->text, "delete") == 0 && string->type->kind == TYPE_STRING &&
           !string->may_be_field && storage_of(lowering, string);
}

static void call_library_routine(Lowering *lowering, const Expression *call)
{
    Builder *builder = &lowering->builder;
    const LibraryId id = call_library(call);
    const ExpressionList arguments = call->arguments;
    charge_routine(builder, call);
    if (lowering->has_routine_values && !call->declaration->library->is_folded &&
        library_may_call_back(target_finder(lowering)))
        call_out(lowering, call);
    if (id == LIBRARY_READ || id == LIBRARY_READLN)
        read_arguments(lowering, call);
    else if (id == LIBRARY_SETLENGTH && arguments.count > 1)
        write_to(lowering, arguments.items[0],
                 arguments.items[0]->type->kind == TYPE_DYNAMIC_ARRAY
                     ? value_of(lowering, arguments.items[1])
                     : NULL,
                 call->span);
    else if (is_deletion_from_string(lowering, call))
        write_to(lowering, arguments.items[0], length_after_delete(lowering, call), call->span);
    else if (id == LIBRARY_NEW || id == LIBRARY_DISPOSE)
        for (int i = 0; i < arguments.count; i++)
            write_to(lowering, arguments.items[i], NULL, call->span);
    else if (id == LIBRARY_ADDR && arguments.count)
        take_address(lowering, arguments.items[0]);
    else
        overwrite_arguments(lowering, call);
    if (id == LIBRARY_HALT || id == LIBRARY_RUNERROR)
        block_jump(builder, block_of_escape(builder, builder->routine, NULL));
}

static void call_library_statement(Lowering *lowering, const Expression *call)
{
    const LibraryId id = call_library(call);
    if (id == LIBRARY_EXIT)
        leave_routine(lowering, call);
    else if (id == LIBRARY_BREAK || id == LIBRARY_CONTINUE)
        jump_in_loop(lowering, call, id == LIBRARY_BREAK);
    else if (id == LIBRARY_INC || id == LIBRARY_DEC)
        step(lowering, call, id == LIBRARY_INC);
    else if (id == LIBRARY_LONGJMP)
        report_error(lowering->builder.diagnostics, call->span,
                     "longjmp is not supported: where it lands cannot be told from the text");
    else
        call_library_routine(lowering, call);
}

const Instruction *lower_call(Lowering *lowering, const Expression *call)
{
    const Routine *routine = call->call == CALL_ROUTINE ? call->declaration->routine : NULL;
    if (call->may_be_field)
        call_out(lowering, call);
    if (routine && routine->body) {
        const Instruction *result =
            call_routine(lowering, call, routine, block_after_call(lowering, call));
        if (!call->may_be_field && !(routine->result && result->site->callee->result->is_length))
            return result;
    } else if (call->call == CALL_VARIABLE) {
        call_indirectly(lowering, call);
    } else if (call->call == CALL_LIBRARY) {
        call_library_statement(lowering, call);
    } else {
        call_unseen(lowering, call);
    }
    if (is_whole_statement(lowering, call))
        return NULL;
    return call->may_be_field ? emit_unknown(&lowering->builder, call->span, NULL)
                              : compute(lowering, call);
}
