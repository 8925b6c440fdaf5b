/* From types as written to Types. A name gives the very Type that it was defined as, so identity
 * is equality of pointers. */
#include "parser/pascal/resolver.h"

#include "parser/list.h"

Type *type_new(Resolver *resolver, TypeKind kind, const char *name)
{
    Type *type = ARENA_NEW(resolver->arena, Type);
    type->kind = kind;
    type->name = name;
    return type;
}

static Type *type_of_elements(Resolver *resolver, TypeKind kind, const Type *element,
                              const char *name)
{
    Type *type = type_new(resolver, kind, name);
    type->element = element ? element : type_of(resolver, STANDARD_UNKNOWN);
    return type;
}

/* Each imported type is a Type of its own, which tells overloads apart. */
static const Type *imported_type(Resolver *resolver, Name *name, const Expression *use)
{
    Declaration *declaration = scope_undeclared(resolver, name, use);
    if (!declaration->type->name)
        declaration->type = type_new(resolver, TYPE_UNKNOWN, declaration->name);
    return declaration->type;
}

static const Type *type_named(Resolver *resolver, Expression *node)
{
    Meaning meaning;
    if (!scope_meaning(resolver, node, &meaning)) {
        if (node->kind == EXPRESSION_FIELD)
            return imported_type(resolver, node->name, node);
        report_error(resolver->diagnostics, node->span, "expected a type");
        return type_of(resolver, STANDARD_UNKNOWN);
    }
    /* In "procedure p(list: list)" or "var text: text", the type is the one further out. */
    const Binding *binding = meaning.binding;
    while (binding && binding->declaration->kind != DECLARATION_TYPE)
        binding = binding->outer;
    const Declaration *found =
        binding ? binding->declaration : scope_builtin(resolver, meaning.name);
    if (found && found->kind == DECLARATION_TYPE)
        return found->type;
    if (meaning.binding && !resolver->program->uses_unknown_unit)
        report_error(resolver->diagnostics, node->span, "'%s' is not a type", node->text);
    return imported_type(resolver, meaning.name, node);
}

/* A pointer's target may be defined further on, so it is looked up once the block is declared. */
void resolve_pointers(Resolver *resolver)
{
    for (size_t i = 0; i < resolver->pointers.count; i++) {
        PendingPointer pending = resolver->pointers.items[i];
        pending.target->first_token = INT32_MAX;
        pending.pointer->element = type_named(resolver, pending.target);
    }
    resolver->pointers.count = 0;
}

static void add_enum_value(Resolver *resolver, Type *type, Expression *entry, bool is_scoped)
{
    const bool is_given = entry->kind == EXPRESSION_BINARY && entry->op == OPERATOR_EQUAL;
    const Expression *name = is_given ? entry->left : entry;
    if (name->kind != EXPRESSION_NAME) {
        report_error(resolver->diagnostics, entry->span, "expected the name of a value");
        return;
    }
    const Declaration *previous =
        type->members.count > 0 ? type->members.items[type->members.count - 1] : NULL;
    Declaration *value = declaration_new(resolver, DECLARATION_ENUM_VALUE, name, type);
    if (is_given) {
        resolve_expression(resolver, entry->right, USE_VALUE);
        value->has_value = entry->right->has_value;
        value->value = value->has_value ? entry->right->value : 0;
    } else {
        value->has_value = !previous || (previous->has_value && previous->value < INT64_MAX);
        value->value = previous && value->has_value ? previous->value + 1 : 0;
    }
    type->has_range = value->has_value && (!previous || type->has_range);
    type->minimum = previous && type->minimum < value->value ? type->minimum : value->value;
    type->maximum = previous && type->maximum > value->value ? type->maximum : value->value;
    member_add(resolver, type, name->name, value);
    if (!is_scoped)
        scope_declare_local(resolver, value, name->first_token);
}

static const Type *resolve_enum(Resolver *resolver, ExpressionList values, bool is_scoped,
                                const char *name)
{
    Type *type = type_new(resolver, TYPE_ENUM, name);
    for (int i = 0; i < values.count; i++)
        add_enum_value(resolver, type, values.items[i], is_scoped);
    return type;
}

/* The types that read as an expression. */
static const Type *resolve_named(Resolver *resolver, Expression *node, const char *name)
{
    if (node->parenthesized)
        return resolve_enum(resolver, (ExpressionList){&node, 1}, false, name);
    if (node->kind == EXPRESSION_DEREFERENCE && node->right) {
        Type *pointer = type_of_elements(resolver, TYPE_POINTER, NULL, name);
        VECTOR_PUSH(resolver->scratch, resolver->pointers, (PendingPointer){pointer, node->right});
        return pointer;
    }
    if (node->kind == EXPRESSION_INDEX) /* string[20], which may cut another string short */
        return type_of_elements(resolver, TYPE_STRING, type_of(resolver, STANDARD_CHAR), name);
    if (node->kind == EXPRESSION_CALL) /* ansistring(1252) */
        return type_named(resolver, node->left);
    const Type *type = type_named(resolver, node);
    if (type != resolver->open_record)
        return type;
    report_error(resolver->diagnostics, node->span, "a record cannot contain itself");
    return type_of(resolver, STANDARD_UNKNOWN);
}

static const Type *subrange_of(Resolver *resolver, Expression *low, Expression *high,
                               const char *name)
{
    const Type *host = type_is_ordinal(low->type) ? low->type : high->type;
    Type *type = type_new(resolver, type_is_ordinal(host) ? host->kind : TYPE_INTEGER, name);
    type->members = type->kind == TYPE_ENUM ? host->members : (DeclarationList){0};
    type->low = low;
    type->high = high;
    type->has_range = low->has_value && high->has_value;
    type->minimum = type->has_range ? low->value : 0;
    type->maximum = type->has_range ? high->value : 0;
    return type;
}

static const Type *resolve_subrange(Resolver *resolver, const TypeSyntax *syntax, const char *name)
{
    resolve_expression(resolver, syntax->low, USE_VALUE);
    resolve_expression(resolver, syntax->high, USE_VALUE);
    return subrange_of(resolver, syntax->low, syntax->high, name);
}

static Expression *declare_bound(Resolver *resolver, Expression *name, const Type *type)
{
    if (name->kind != EXPRESSION_NAME) {
        report_error(resolver->diagnostics, name->span, "expected the name of a bound");
        return NULL;
    }
    name->declaration = declaration_new(resolver, DECLARATION_BOUND, name, type);
    name->name = NULL;
    name->type = type;
    name->id = resolver->program->expression_count++;
    return name;
}

static const Type *resolve_bounds(Resolver *resolver, const TypeSyntax *syntax)
{
    const Type *host = resolve_type(resolver, syntax->element, NULL);
    Type *type = type_new(resolver, host->kind, NULL);
    type->low = declare_bound(resolver, syntax->low, host);
    type->high = declare_bound(resolver, syntax->high, host);
    return type;
}

/* For parts that are held by reference, where a record may mention itself. */
static const Type *resolve_indirect(Resolver *resolver, const TypeSyntax *syntax)
{
    const Type *open_record = resolver->open_record;
    resolver->open_record = NULL;
    const Type *type = syntax ? resolve_type(resolver, syntax, NULL) : NULL;
    resolver->open_record = open_record;
    return type;
}

static const Type *resolve_array(Resolver *resolver, const TypeSyntax *syntax, const char *name)
{
    if (syntax->indexes.count == 0)
        return type_of_elements(resolver, TYPE_DYNAMIC_ARRAY,
                                resolve_indirect(resolver, syntax->element), name);
    const Type *array = NULL;
    const Type **innermost = &array;
    for (int i = 0; i < syntax->indexes.count; i++) {
        Type *dimension = type_new(resolver, TYPE_ARRAY, i == 0 ? name : NULL);
        dimension->index = resolve_type(resolver, syntax->indexes.items[i], NULL);
        dimension->is_conformant = syntax->indexes.items[i]->kind == SYNTAX_BOUNDS;
        *innermost = dimension;
        innermost = &dimension->element;
    }
    *innermost = resolve_type(resolver, syntax->element, NULL);
    return array;
}

static const Type *add_fields(Resolver *resolver, Type *record, ItemList items)
{
    for (int i = 0; i < items.count; i++) {
        const Item *item = items.items[i];
        const Type *type = resolve_type(resolver, item->type, NULL);
        record->has_variants |= item->kind == ITEM_VARIANT;
        for (int j = 0; j < item->names.count; j++) {
            const Expression *name = item->names.items[j];
            member_add(resolver, record, name->name,
                       declaration_new(resolver, DECLARATION_FIELD, name, type));
        }
    }
    return record;
}

const Type *open_array_of(Resolver *resolver, const Type *element)
{
    Type *type = type_of_elements(resolver, TYPE_DYNAMIC_ARRAY, element, NULL);
    type->is_open = true;
    return type;
}

const Type *array_part_of(Resolver *resolver, const Type *element, Expression *low,
                          Expression *high)
{
    if (!high->has_value || (low && !low->has_value))
        return open_array_of(resolver, element);
    if (!low) {
        low = ARENA_NEW(resolver->arena, Expression);
        *low = (Expression){.kind = EXPRESSION_INTEGER,
                            .has_value = true,
                            .height = 1,
                            .span = high->span,
                            .value = 1};
        resolve_expression(resolver, low, USE_VALUE);
    }
    Type *type = type_of_elements(resolver, TYPE_ARRAY, element, NULL);
    type->index = subrange_of(resolver, low, high, NULL);
    return type;
}

static const Type *parameter_type(Resolver *resolver, const TypeSyntax *syntax)
{
    if (!syntax || syntax->kind != SYNTAX_ARRAY || syntax->indexes.count > 0)
        return resolve_indirect(resolver, syntax);
    return open_array_of(resolver, resolve_indirect(resolver, syntax->element));
}

Signature resolve_signature(Resolver *resolver, ItemList parameters, const TypeSyntax *result)
{
    Signature signature = {0};
    for (int i = 0; i < parameters.count; i++) {
        const Item *item = parameters.items[i];
        const Type *type = parameter_type(resolver, item->type);
        if (item->value)
            resolve_expression(resolver, item->value, USE_VALUE);
        for (int j = 0; j < item->names.count; j++) {
            Declaration *parameter =
                declaration_new(resolver, DECLARATION_PARAMETER, item->names.items[j], type);
            parameter->mode = item->mode;
            parameter->initial = item->value;
            parameter->position = signature.parameters.count;
            LIST_APPEND(resolver->arena, signature.parameters, parameter);
        }
    }
    signature.result = resolve_indirect(resolver, result);
    return signature;
}

static const Type *resolve_routine_type(Resolver *resolver, const TypeSyntax *syntax,
                                        const char *name)
{
    Type *type = type_new(resolver, TYPE_ROUTINE, name);
    type->signature = resolve_signature(resolver, syntax->items, syntax->element);
    return type;
}

static const Type *resolve_distinct(Resolver *resolver, const TypeSyntax *syntax, const char *name)
{
    const Type *original = resolve_type(resolver, syntax->element, NULL);
    if (original->kind == TYPE_POINTER) /* a copy would miss a target that is still pending */
        return original;
    Type *copy = arena_copy(resolver->arena, original, sizeof *original);
    copy->name = name;
    return copy;
}

const Type *resolve_type(Resolver *resolver, const TypeSyntax *syntax, const char *name)
{
    switch (syntax->kind) {
    case SYNTAX_NAMED:
        return resolve_named(resolver, syntax->low, name);
    case SYNTAX_SUBRANGE:
        return resolve_subrange(resolver, syntax, name);
    case SYNTAX_BOUNDS:
        return resolve_bounds(resolver, syntax);
    case SYNTAX_ENUM:
        return resolve_enum(resolver, syntax->values, syntax->is_scoped, name);
    case SYNTAX_ARRAY:
        return resolve_array(resolver, syntax, name);
    case SYNTAX_SET:
    case SYNTAX_FILE:
        return type_of_elements(resolver, syntax->kind == SYNTAX_SET ? TYPE_SET : TYPE_FILE,
                                resolve_indirect(resolver, syntax->element), name);
    case SYNTAX_RECORD:
        return add_fields(resolver, type_new(resolver, TYPE_RECORD, name), syntax->items);
    case SYNTAX_ROUTINE:
        return resolve_routine_type(resolver, syntax, name);
    default:
        return resolve_distinct(resolver, syntax, name);
    }
}

/* A record is declared before its fields, which may be dynamic arrays of it. */
void resolve_type_definition(Resolver *resolver, const Item *item)
{
    const Expression *name = item->names.items[0];
    Type *record =
        item->type->kind == SYNTAX_RECORD ? type_new(resolver, TYPE_RECORD, name->text) : NULL;
    const Type *type = record ? record : resolve_type(resolver, item->type, name->text);
    scope_declare_local(resolver, declaration_new(resolver, DECLARATION_TYPE, name, type),
                        name->first_token);
    resolver->open_record = record;
    if (record)
        add_fields(resolver, record, item->type->items);
    resolver->open_record = NULL;
}
