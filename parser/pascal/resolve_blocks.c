/* Blocks: their constants, variables, labels and routines, and the program as a whole. */
#include "parser/pascal/resolver.h"

#include "parser/list.h"

static void resolve_block(Resolver *resolver, const BlockSyntax *block);

static uint64_t label_key(const Routine *routine, const Name *name)
{
    return key_of_pair(routine ? (uint32_t)routine->declaration->id + 1 : 0, name->id);
}

Declaration *label_find(const Resolver *resolver, const Name *name)
{
    for (const Routine *routine = resolver->routine;; routine = routine->parent) {
        Declaration *label = keymap_get(&resolver->labels, label_key(routine, name));
        if (label || !routine)
            return label;
    }
}

/* The block's own label of that name. A sketch need not have declared it. */
static Declaration *declare_label(Resolver *resolver, const Expression *name)
{
    const uint64_t key = label_key(resolver->routine, name->name);
    Declaration *label = keymap_get(&resolver->labels, key);
    if (!label) {
        label = declaration_new(resolver, DECLARATION_LABEL, name, NULL);
        label->owner = resolver->routine ? resolver->routine : resolver->program->main;
        keymap_put(resolver->scratch, &resolver->labels, key, label);
    }
    return label;
}

static void set_label(Resolver *resolver, Statement *statement)
{
    Declaration *label = declare_label(resolver, statement->target);
    if (label->statement) {
        report_error(resolver->diagnostics, statement->target->span,
                     "the label %s is on two statements", label->name);
        report_note(resolver->diagnostics, label->statement->span, "the first is here");
    }
    label->statement = statement;
    statement->label = label;
    statement->target = NULL;
}

static void declare_constant(Resolver *resolver, const Item *item)
{
    const Expression *name = item->names.items[0];
    resolve_expression(resolver, item->value, USE_VALUE);
    Declaration *constant =
        declaration_new(resolver, DECLARATION_CONSTANT, name, item->value->type);
    constant->initial = item->value;
    constant->has_value = item->value->has_value;
    constant->value = constant->has_value ? item->value->value : 0;
    scope_declare_local(resolver, constant, name->first_token);
}

static void alias_variable(Declaration *variable, const Expression *address)
{
    while (address->kind != EXPRESSION_NAME && address->left)
        address = address->left;
    variable->is_aliased = true;
    if (address->kind == EXPRESSION_NAME && !address->is_constant) {
        variable->alias = address->declaration;
        variable->alias->is_aliased = true;
    }
}

/* The initial value comes last, as it may hold the variable's own address. */
static void declare_variables(Resolver *resolver, const Item *item)
{
    const Type *type = resolve_type(resolver, item->type, NULL);
    if (item->absolute)
        resolve_expression(resolver, item->absolute, USE_TARGET);
    for (int i = 0; i < item->names.count; i++) {
        const Expression *name = item->names.items[i];
        Declaration *variable = declaration_new(resolver, DECLARATION_VARIABLE, name, type);
        variable->is_static = item->kind == ITEM_CONSTANT;
        variable->initial = item->value;
        if (item->absolute)
            alias_variable(variable, item->absolute);
        scope_declare_local(resolver, variable, name->first_token);
    }
    if (item->value) {
        resolve_expression(resolver, item->value,
                           type->kind == TYPE_ROUTINE ? USE_ROUTINE : USE_VALUE);
        convert_to(resolver, item->value, type);
    }
}

/* The routine that a heading repeats: one announced earlier in this block, or else a duplicate. */
static Binding *find_announced(const Resolver *resolver, const RoutineSyntax *syntax,
                               Signature signature)
{
    const bool is_abridged = signature.parameters.count == 0 && !signature.result;
    Binding *likeliest = NULL;
    for (Binding *binding = syntax->name->name->binding;
         binding && binding->scope == resolver->scope &&
         binding->declaration->kind == DECLARATION_ROUTINE;
         binding = binding->outer) {
        const Signature earlier = binding->declaration->routine->signature;
        if (signatures_match(earlier, signature, true))
            return binding;
        if (binding->awaits_block && syntax->block && !syntax->is_overload &&
            (is_abridged || signatures_match(earlier, signature, false)))
            likeliest = binding;
    }
    return likeliest;
}

static void set_signature(Resolver *resolver, Routine *routine, Signature signature)
{
    Type *type = type_new(resolver, TYPE_ROUTINE, NULL);
    type->signature = signature;
    routine->signature = signature;
    routine->declaration->type = type;
    for (int i = 0; i < signature.parameters.count; i++)
        signature.parameters.items[i]->owner = routine;
}

/* A second heading may leave out the parameters, or just their defaults. */
static void repeat_signature(Resolver *resolver, Routine *routine, Signature signature)
{
    const DeclarationList announced = routine->signature.parameters;
    if (signature.parameters.count != announced.count || announced.count == 0)
        return;
    for (int i = 0; i < announced.count; i++)
        if (!signature.parameters.items[i]->initial)
            signature.parameters.items[i]->initial = announced.items[i]->initial;
    signature.result = routine->signature.result;
    set_signature(resolver, routine, signature);
}

static Binding *add_routine(Resolver *resolver, const RoutineSyntax *syntax, Signature signature)
{
    Routine *routine = ARENA_NEW(resolver->arena, Routine);
    routine->parent = resolver->routine;
    routine->declaration = declaration_new(resolver, DECLARATION_ROUTINE, syntax->name, NULL);
    routine->declaration->routine = routine;
    if (syntax->is_function && !signature.result)
        signature.result = type_of(resolver, STANDARD_UNKNOWN);
    set_signature(resolver, routine, signature);
    if (signature.result) {
        routine->result =
            declaration_new(resolver, DECLARATION_RESULT, syntax->name, signature.result);
        routine->result->owner = routine->result->routine = routine;
    }
    VECTOR_PUSH(resolver->scratch, resolver->first_headings, syntax);
    return scope_declare_local(resolver, routine->declaration, syntax->first_token);
}

static void declare_routine(Resolver *resolver, RoutineSyntax *syntax)
{
    const Signature signature = resolve_signature(resolver, syntax->parameters, syntax->result);
    Binding *binding = find_announced(resolver, syntax, signature);
    if (binding && binding->declaration->routine->body && syntax->block)
        report_duplicate(resolver, syntax->name->span, binding->declaration);
    if (binding)
        repeat_signature(resolver, binding->declaration->routine, signature);
    else
        binding = add_routine(resolver, syntax, signature);
    Routine *routine = syntax->routine = binding->declaration->routine;
    if (!routine->body) {
        routine->name = syntax->name->text;
        routine->name_span = syntax->name->span;
        routine->span = syntax->span;
        routine->body = syntax->block ? syntax->block->body : NULL;
    }
    routine->is_inline |= syntax->is_inline;
    routine->is_exported |= syntax->is_exported;
    binding->is_overload |= syntax->is_overload || syntax->is_operator;
    binding->awaits_block = !routine->body && !syntax->is_external;
    resolver->has_operators |= syntax->is_operator;
}

static void declare_item(Resolver *resolver, const Item *item)
{
    if (item->kind == ITEM_LABEL) {
        for (int i = 0; i < item->names.count; i++)
            declare_label(resolver, item->names.items[i]);
    } else if (item->kind == ITEM_TYPE) {
        resolve_type_definition(resolver, item);
    } else if (item->kind == ITEM_ROUTINE) {
        declare_routine(resolver, item->routine);
    } else if (item->type) {
        declare_variables(resolver, item);
    } else {
        declare_constant(resolver, item);
    }
}

/* Unless the dialect defines "result", it stands for the result only where it means nothing else.
 */
static void bind_result(Resolver *resolver, const RoutineSyntax *syntax)
{
    Declaration *result = syntax->routine->result;
    Name *alias = names_intern(resolver->names, "result");
    const Declaration *rival = alias->binding && alias->binding->position < syntax->first_token
                                   ? alias->binding->declaration
                                   : NULL;
    if (resolver->has_result_variable || !rival || rival->kind == DECLARATION_RESULT)
        scope_bind(resolver, alias, result, 0);
    if (syntax->result_name)
        scope_bind(resolver, syntax->result_name->name, result, 0);
    else if (!syntax->is_operator)
        scope_bind(resolver, syntax->name->name, result, 0)->is_function_name = true;
}

static void bind_bounds(Resolver *resolver, const Declaration *parameter)
{
    for (const Type *array = parameter->type; array->is_conformant; array = array->element) {
        const Expression *bounds[] = {array->index->low, array->index->high};
        for (size_t i = 0; i < COUNT_OF(bounds); i++) {
            /* Parameters that are declared together share their bounds. */
            if (bounds[i] && !bounds[i]->declaration->owner) {
                bounds[i]->declaration->position = parameter->position;
                scope_declare(resolver, bounds[i]->declaration, 0);
            }
        }
    }
}

static void resolve_routine(Resolver *resolver, const RoutineSyntax *syntax)
{
    Routine *routine = syntax->routine;
    if (resolver->routine_depth >= PARSER_MAX_ROUTINE_DEPTH) {
        report_error(resolver->diagnostics, routine->name_span,
                     "routines are nested more than %d deep", PARSER_MAX_ROUTINE_DEPTH);
        return;
    }
    resolver->routine_depth++;
    resolver->routine = routine;
    scope_open(resolver);
    if (routine->result)
        bind_result(resolver, syntax);
    scope_open(resolver);
    for (int i = 0; i < routine->signature.parameters.count; i++) {
        scope_declare(resolver, routine->signature.parameters.items[i], 0);
        bind_bounds(resolver, routine->signature.parameters.items[i]);
    }
    place_on_routine(resolver, syntax);
    resolve_block(resolver, syntax->block);
    scope_close(resolver);
    scope_close(resolver);
    resolver->routine = routine->parent;
    resolver->routine_depth--;
}

void declare_items(Resolver *resolver, ItemList items)
{
    for (int i = 0; i < items.count; i++)
        declare_item(resolver, items.items[i]);
    resolve_pointers(resolver);
}

static void resolve_block(Resolver *resolver, const BlockSyntax *block)
{
    declare_items(resolver, block->items);
    for (int i = 0; i < block->labeled.count; i++)
        set_label(resolver, block->labeled.items[i]);
    for (int i = 0; i < block->items.count; i++) {
        const RoutineSyntax *routine = block->items.items[i]->routine;
        if (routine && routine->block)
            resolve_routine(resolver, routine);
    }
    if (block->body)
        resolve_body(resolver, block->body);
}

static Routine *make_main(Resolver *resolver, Statement *body)
{
    const Program *program = resolver->program;
    Routine *main = ARENA_NEW(resolver->arena, Routine);
    main->name = program->name ? program->name : "main";
    main->name_span = program->name ? program->heading : body->span;
    main->span = body->span;
    main->body = body;
    return main;
}

static int compare_headings(const void *left, const void *right)
{
    return ORDER_OF((*(const RoutineSyntax *const *)left)->first_token,
                    (*(const RoutineSyntax *const *)right)->first_token);
}

void list_routines(Resolver *resolver)
{
    Program *program = resolver->program;
    VECTOR_SORT(resolver->first_headings, compare_headings);
    for (size_t i = 0; i < resolver->first_headings.count; i++)
        LIST_APPEND(resolver->arena, program->routines, resolver->first_headings.items[i]->routine);
    resolver->first_headings.count = 0;
    if (program->main) {
        program->main->locals = program->globals;
        LIST_APPEND(resolver->arena, program->routines, program->main);
    }
    for (int i = 0; i < program->routines.count; i++)
        program->routines.items[i]->id = i;
}

void resolve_program(Reader *reader)
{
    Program *program = reader->program;
    Resolver resolver = {.arena = reader->arena,
                         .scratch = reader->scratch,
                         .diagnostics = reader->diagnostics,
                         .program = program,
                         .names = &reader->names,
                         .comments = reader->comments,
                         .is_sketch = program->kind == PROGRAM_SKETCH || program->uses_sketch_forms,
                         .has_iso_heading = reader->has_program_parameters,
                         .has_result_variable = reader->has_result_switch,
                         .units = reader->units_read};
    resolve_units(&resolver, reader->units);
    if (reader->block->body)
        program->main = make_main(&resolver, reader->block->body);
    scope_open(&resolver);
    resolve_block(&resolver, reader->block);
    list_routines(&resolver);
    placement_finish(&resolver);
}
