/* Numbers the statements, and notes each direct write, call, reference and goto. */
#include "flowgraph/scan.h"

#include "flowgraph/targets.h"
#include "flowgraph/walk.h"

typedef struct {
    Scan scan;
    const Routine *routine;
    const Statement *statement, *loop;
    Position next;
    Landing *labels; /* by Declaration.id */
} Scanner;

bool is_passed_by_reference(const Declaration *variable)
{
    return variable->kind == DECLARATION_PARAMETER && variable->mode != PASS_VALUE &&
           (variable->mode != PASS_CONST || variable->type->kind == TYPE_STRING);
}

static const Declaration *variable_named_by(const Expression *expression)
{
    expression = without_casts(expression);
    return expression->kind == EXPRESSION_NAME ? expression->declaration : NULL;
}

static VariableFacts *facts_of(const Scanner *scanner, const Declaration *variable)
{
    return &scanner->scan.variables[variable->id];
}

static Write write_here(const Scanner *scanner, const Expression *call, WriteKind kind)
{
    const Statement *statement = scanner->statement;
    const bool is_last = !call || (statement->kind == STATEMENT_CALL && statement->value == call);
    const Position own = scanner->scan.places[statement->id].own;
    return (Write){.position = own + (is_last ? AT_EFFECT : AT_NESTED_CALLS),
                   .kind = kind,
                   .statement = statement};
}

/* The length of a short string is its element 0. */
static bool may_be_length_byte(const Expression *target)
{
    if (target->kind != EXPRESSION_INDEX || target->left->type->kind != TYPE_STRING)
        return false;
    const Expression *index = target->arguments.items[0];
    return index->has_value && index->value == 0;
}

static void add_write(Scanner *scanner, const Expression *target, Write write)
{
    const bool is_length_byte = may_be_length_byte(without_casts(target));
    write.variable = variable_named_by(is_length_byte ? without_casts(target)->left : target);
    if (target->kind != EXPRESSION_NAME)
        write.kind = WRITE_OTHER;
    if (write.variable)
        VECTOR_PUSH(scanner->scan.arena, facts_of(scanner, write.variable)->direct, write);
}

static bool is_same_variable(const Expression *expression, const Expression *target)
{
    return expression->kind == EXPRESSION_NAME && expression->declaration == target->declaration;
}

static Write as_step(Write write, const Expression *amount, bool subtracts)
{
    write.kind = WRITE_STEP;
    write.amount = amount;
    write.subtracts = subtracts;
    return write;
}

static Write classify_assignment(const Statement *statement, Write write)
{
    const Expression *target = statement->target, *value = statement->value;
    const Operator op = statement->op ? statement->op : value->op;
    const bool adds = op == OPERATOR_ADD, subtracts = op == OPERATOR_SUBTRACT;
    const LibraryId library = call_library(value);
    write.amount = value;
    if (!type_is_ordinal(target->type) && target->type->kind != TYPE_UNKNOWN)
        write.kind = statement->op ? WRITE_OTHER : WRITE_ASSIGN;
    else if (statement->op && (adds || subtracts))
        return as_step(write, value, subtracts);
    else if (statement->op)
        write.kind = WRITE_OTHER;
    else if (value->right && (adds || subtracts) && is_same_variable(value->left, target))
        return as_step(write, value->right, subtracts);
    else if (value->right && adds && is_same_variable(value->right, target))
        return as_step(write, value->left, false);
    else if ((library == LIBRARY_SUCC || library == LIBRARY_PRED) && value->arguments.count == 1 &&
             is_same_variable(value->arguments.items[0], target))
        return as_step(write, NULL, library == LIBRARY_PRED);
    return write;
}

static Write classify_argument(const Scanner *scanner, const Expression *call)
{
    const LibraryId library = call_library(call);
    Write write = write_here(scanner, call, WRITE_OTHER);
    if (library == LIBRARY_INC || library == LIBRARY_DEC)
        return as_step(write, call->arguments.count > 1 ? call->arguments.items[1] : NULL,
                       library == LIBRARY_DEC);
    if (library == LIBRARY_READ || library == LIBRARY_READLN)
        write.kind = WRITE_INPUT;
    if (library == LIBRARY_SETLENGTH && call->arguments.count > 1 &&
        call->arguments.items[0]->type->kind == TYPE_DYNAMIC_ARRAY) {
        write.kind = WRITE_ASSIGN;
        write.amount = call->arguments.items[1];
    }
    return write;
}

static bool is_index_here(const Scanner *scanner, const Declaration *variable)
{
    for (const Statement *loop = scanner->loop; loop; loop = scanner->scan.places[loop->id].loop)
        if (loop->target && variable_named_by(loop->target) == variable)
            return true;
    return false;
}

static void join_aliases(Scanner *scanner, const Declaration *first, const Declaration *second)
{
    if (!partition_join(&scanner->scan.aliases, (uint32_t)first->id, (uint32_t)second->id))
        return;
    const Declaration **after_first = &facts_of(scanner, first)->next_alias;
    const Declaration **after_second = &facts_of(scanner, second)->next_alias;
    const Declaration *followed_first = *after_first ? *after_first : first;
    *after_first = *after_second ? *after_second : second;
    *after_second = followed_first;
}

static void bind_reference(Scanner *scanner, const Expression *call, const Declaration *parameter,
                           const Expression *argument)
{
    Write write = write_here(scanner, call, WRITE_CALL);
    write.variable = variable_named_by(argument);
    write.callee = call->declaration->routine;
    if (!write.variable || write.variable->kind == DECLARATION_FIELD) {
        facts_of(scanner, parameter)->has_other_homes = true;
        return;
    }
    join_aliases(scanner, write.variable, parameter);
    VECTOR_PUSH(scanner->scan.arena, facts_of(scanner, parameter)->bindings, write);
    if (parameter->mode == PASS_OUT)
        add_write(scanner, argument, write);
}

static void scan_defined_call(Scanner *scanner, const Expression *call)
{
    const Routine *callee = call->declaration->routine;
    Write write = write_here(scanner, call, WRITE_CALL);
    write.callee = callee;
    VECTOR_PUSH(scanner->scan.arena, scanner->scan.calls_of[callee->id], write);
    const DeclarationList parameters = callee->signature.parameters;
    for (int i = 0; i < call->arguments.count && i < parameters.count; i++)
        if (is_passed_by_reference(parameters.items[i]))
            bind_reference(scanner, call, parameters.items[i], call->arguments.items[i]);
}

/* The language forbids passing a for loop's index as a variable, so an unknown routine cannot. */
static void scan_other_call(Scanner *scanner, const Expression *call)
{
    bool may_call_back = call->call == CALL_VARIABLE;
    for (int i = 0; i < call->arguments.count; i++) {
        const Expression *argument = call->arguments.items[i];
        const Declaration *variable = variable_named_by(argument);
        may_call_back |= routine_named_by(argument) || argument->type->kind == TYPE_ROUTINE;
        if (!call_may_write(call, i) ||
            (call->call == CALL_UNDEFINED && variable && is_index_here(scanner, variable)))
            continue;
        add_write(scanner, argument, classify_argument(scanner, call));
        if (variable && call->call == CALL_VARIABLE) /* an alias that we cannot name */
            facts_of(scanner, variable)->is_untracked = true;
    }
    if (may_call_back)
        VECTOR_PUSH(scanner->scan.arena, scanner->scan.indirect_calls,
                    write_here(scanner, call, WRITE_CALL));
}

static void take_address(const Scanner *scanner, const Expression *addressed)
{
    const Declaration *variable =
        variable_named_by(may_be_length_byte(addressed) ? addressed->left : addressed);
    if (variable)
        facts_of(scanner, variable)->is_untracked = true;
}

static void scan_expression(void *context, const Expression *expression)
{
    Scanner *scanner = context;
    if (expression->kind == EXPRESSION_ADDRESS)
        take_address(scanner, expression->left);
    else if (call_library(expression) == LIBRARY_ADDR && expression->arguments.count)
        take_address(scanner, expression->arguments.items[0]);
    if (expression->call == CALL_ROUTINE && expression->declaration->routine->body)
        scan_defined_call(scanner, expression);
    else if (expression->kind == EXPRESSION_CALL)
        scan_other_call(scanner, expression);
}

/* A goto from another routine may come at any time. */
static void scan_goto(Scanner *scanner, const Statement *statement)
{
    Landing *landing = &scanner->labels[statement->label->id];
    const bool is_local = statement->label->owner == scanner->routine;
    const Position first = is_local ? scanner->next : 0, last = is_local ? first : UINT32_MAX;
    if (!landing->last_goto || first < landing->first_goto)
        landing->first_goto = first;
    if (last > landing->last_goto)
        landing->last_goto = last;
}

static void scan_own_part(Scanner *scanner, const Statement *statement)
{
    scanner->statement = statement;
    scanner->scan.places[statement->id].own = scanner->next;
    walk_own_expressions(statement, scan_expression, scanner);
    if (statement->kind == STATEMENT_ASSIGN)
        add_write(scanner, statement->target,
                  classify_assignment(statement, write_here(scanner, NULL, WRITE_ASSIGN)));
    else if (statement->target)
        add_write(scanner, statement->target, write_here(scanner, NULL, WRITE_INDEX));
    else if (statement->kind == STATEMENT_GOTO)
        scan_goto(scanner, statement);
    scanner->next += POSITIONS_PER_STATEMENT;
}

static void scan_statement(void *context, const Statement *statement)
{
    Scanner *scanner = context;
    Place *place = &scanner->scan.places[statement->id];
    *place = (Place){.start = scanner->next++, .loop = scanner->loop, .routine = scanner->routine};
    if (statement->kind != STATEMENT_REPEAT)
        scan_own_part(scanner, statement);
    const bool retests = statement->kind == STATEMENT_WHILE || statement->kind == STATEMENT_REPEAT;
    place->cycle = retests ? place->start + 1 : place->own + AT_EFFECT;
    scanner->loop = statement_is_loop(statement) ? statement : place->loop;
    for_each_child(statement, scan_statement, scanner);
    if (statement->kind == STATEMENT_REPEAT)
        scan_own_part(scanner, statement);
    scanner->loop = place->loop;
    place->end = scanner->next;
}

typedef struct {
    Scanner *scanner;
    Position scope; /* that of the parent, if control runs straight through it; else 0 */
} Scoping;

static void finish_statement(void *context, const Statement *statement)
{
    const Scoping *outer = context;
    Scanner *scanner = outer->scanner;
    Place *place = &scanner->scan.places[statement->id];
    place->scope = outer->scope ? outer->scope : place->end;
    if (statement->kind == STATEMENT_LABELED && scanner->labels[statement->label->id].last_goto) {
        Landing landing = scanner->labels[statement->label->id];
        landing.position = place->start;
        VECTOR_PUSH(scanner->scan.arena, scanner->scan.landings, landing);
    }
    const bool is_straight = statement->kind == STATEMENT_COMPOUND ||
                             statement->kind == STATEMENT_WITH ||
                             statement->kind == STATEMENT_LABELED;
    for_each_child(statement, finish_statement,
                   &(Scoping){scanner, is_straight ? place->scope : 0});
}

Scan scan_program(Arena *arena, const Program *program)
{
    const size_t declarations = (size_t)program->declarations.count;
    Scanner scanner = {.next = 1, .labels = ARENA_ARRAY(arena, Landing, declarations)};
    scanner.scan =
        (Scan){.arena = arena,
               .places = ARENA_ARRAY(arena, Place, (size_t)program->statement_count),
               .variables = ARENA_ARRAY(arena, VariableFacts, declarations),
               .aliases = partition_new(arena, declarations),
               .calls_of = ARENA_ARRAY(arena, WriteList, (size_t)program->routines.count)};
    for (int i = 0; i < program->routines.count; i++) {
        scanner.routine = program->routines.items[i];
        if (scanner.routine->body)
            scan_statement(&scanner, scanner.routine->body);
    }
    for (int i = 0; i < program->routines.count; i++)
        if (program->routines.items[i]->body)
            finish_statement(&(Scoping){&scanner, 0}, program->routines.items[i]->body);
    return scanner.scan;
}
