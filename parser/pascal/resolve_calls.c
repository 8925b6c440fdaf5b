/* Calls, and the casts that look like them. The callee is found first, since its parameters say
 * how each argument is used; then the arguments choose among its overloads. */
#include "parser/pascal/resolver.h"

static Use use_for_parameter(Signature signature, int index)
{
    if (index >= signature.parameters.count)
        return USE_VALUE;
    const Declaration *parameter = signature.parameters.items[index];
    if (parameter->mode == PASS_VAR || parameter->mode == PASS_OUT)
        return USE_TARGET;
    if (parameter->type->kind == TYPE_POINTER)
        return USE_POINTER;
    return parameter->type->kind == TYPE_ROUTINE ? USE_ROUTINE : USE_VALUE;
}

static Use use_for_overloads(const Binding *binding, int index)
{
    Use use = USE_VALUE;
    for (; binding && use == USE_VALUE; binding = next_overload(binding))
        use = use_for_parameter(binding->declaration->routine->signature, index);
    return use;
}

static void complete_call(Resolver *resolver, Expression *node, CallKind kind, Signature signature)
{
    node->kind = EXPRESSION_CALL;
    node->call = kind;
    node->type = signature.result ? signature.result : type_of(resolver, STANDARD_UNKNOWN);
    for (int i = 0; i < node->arguments.count && i < signature.parameters.count; i++)
        convert_to(resolver, node->arguments.items[i], signature.parameters.items[i]->type);
}

/* For a routine whose parameters are not known. */
static void resolve_plain_arguments(Resolver *resolver, const Expression *node)
{
    for (int i = 0; i < node->arguments.count; i++)
        resolve_expression(resolver, node->arguments.items[i], USE_POINTER);
}

void resolve_undefined_call(Resolver *resolver, Expression *node, Name *name)
{
    node->declaration = scope_undeclared(resolver, name, node);
    resolve_plain_arguments(resolver, node);
    complete_call(resolver, node, CALL_UNDEFINED, (Signature){0});
}

void resolve_variable_call(Resolver *resolver, Expression *node)
{
    const Signature signature = node->left->type->signature;
    node->text = node->left->text ? node->left->text : "indirect";
    for (int i = 0; i < node->arguments.count; i++)
        resolve_expression(resolver, node->arguments.items[i], use_for_parameter(signature, i));
    complete_call(resolver, node, CALL_VARIABLE, signature);
}

static bool takes_argument_count(const Routine *routine, int count)
{
    return count >= required_parameters(routine->signature) &&
           count <= routine->signature.parameters.count;
}

/* An external routine may be variadic, and a sketch is forgiven. */
static void check_argument_count(Resolver *resolver, const Expression *node)
{
    const Routine *routine = node->declaration->routine;
    if (!routine->body || takes_argument_count(routine, node->arguments.count))
        return;
    const int count = routine->signature.parameters.count;
    (resolver->is_sketch ? report_warning : report_error)(
        resolver->diagnostics, node->span, "'%s' has %d parameter%s, but is given %d",
        routine->name, count, count == 1 ? "" : "s", node->arguments.count);
    report_note(resolver->diagnostics, routine->name_span, "it is declared here");
}

static void complete_library_call(Resolver *resolver, Expression *node, Name *name)
{
    node->declaration = scope_builtin(resolver, name);
    node->may_be_field &= node->declaration->library->id == LIBRARY_OTHER;
    const bool is_generic = name->predefined->type == STANDARD_OF_ARGUMENTS;
    const Type *type =
        is_generic ? library_result_type(resolver, node, name) : node->declaration->type;
    complete_call(resolver, node, CALL_LIBRARY, (Signature){.result = type});
}

static bool may_be_elsewhere(const Resolver *resolver, const Meaning *meaning)
{
    return meaning->binding->is_overload &&
           (meaning->name->predefined ? meaning->name->predefined->kind == DECLARATION_LIBRARY
                                      : resolver->program->uses_unknown_unit);
}

static void resolve_routine_call(Resolver *resolver, Expression *node, Meaning meaning)
{
    const Binding *binding = meaning.binding;
    for (int i = 0; i < node->arguments.count; i++)
        resolve_expression(resolver, node->arguments.items[i], use_for_overloads(binding, i));
    const bool has_choice = next_overload(binding) || may_be_elsewhere(resolver, &meaning);
    node->declaration = has_choice ? choose_overload(resolver, binding, node) : NULL;
    if (!node->declaration && may_be_elsewhere(resolver, &meaning)) {
        if (meaning.name->predefined) {
            complete_library_call(resolver, node, meaning.name);
        } else {
            node->declaration = scope_undeclared(resolver, meaning.name, node);
            complete_call(resolver, node, CALL_UNDEFINED, (Signature){0});
        }
        return;
    }
    if (!node->declaration) {
        while (!takes_argument_count(binding->declaration->routine, node->arguments.count) &&
               next_overload(binding))
            binding = next_overload(binding);
        node->declaration = binding->declaration;
        if (has_choice)
            report_warning(resolver->diagnostics, node->span,
                           "no '%s' fits these arguments; the one at line %u is taken", node->text,
                           span_line(node->declaration->span));
    }
    check_argument_count(resolver, node);
    complete_call(resolver, node, CALL_ROUTINE, node->declaration->routine->signature);
}

static Use use_for_library(const Resolver *resolver, const Library *library, int index)
{
    if (library->writes >> (index < 31 ? index : 31) & 1)
        return USE_TARGET;
    switch (library->id) {
    case LIBRARY_ADDR:
        return USE_ADDRESS;
    case LIBRARY_ASSIGNED:
        return USE_POINTER;
    case LIBRARY_LOW:
    case LIBRARY_HIGH:
    case LIBRARY_SIZEOF:
        return USE_VALUE_OR_TYPE;
    case LIBRARY_EXIT:
        return resolver->routine && resolver->routine->result &&
                       resolver->routine->result->type->kind == TYPE_ROUTINE
                   ? USE_ROUTINE
                   : USE_VALUE;
    default:
        return USE_VALUE;
    }
}

/* UCSD and Mac Pascal name the routine to leave: exit(Search). */
static void drop_routine_to_exit(Resolver *resolver, Expression *node)
{
    const Expression *argument = node->arguments.count == 1 ? node->arguments.items[0] : NULL;
    if (!argument || argument->kind != EXPRESSION_NAME || !resolver->routine)
        return;
    for (const Routine *routine = resolver->routine; routine; routine = routine->parent) {
        if (!name_is(argument->name, routine->name) ||
            (routine->result && resolver->program->dialect != DIALECT_MACPAS) ||
            (resolver->routine->result && routine != resolver->routine))
            continue;
        if (routine != resolver->routine)
            report_error(resolver->diagnostics, node->span,
                         "an exit from an outer routine is not supported; use a goto");
        node->arguments.count = 0;
        return;
    }
}

static void warn_if_defined_later(Resolver *resolver, const Expression *node, const Name *name)
{
    const Binding *later = name->binding;
    if (later && later->position > node->first_token && !resolver->program->name &&
        later->declaration->kind == DECLARATION_ROUTINE) {
        report_warning(resolver->diagnostics, node->span,
                       "this calls the library's '%s', as the program's own comes later",
                       node->text);
        report_note(resolver->diagnostics, later->declaration->span,
                    "declare this one first, or 'forward', to call it");
    }
}

static void resolve_library_call(Resolver *resolver, Expression *node, Meaning meaning)
{
    const Library *library = meaning.declaration->library;
    if (library->id == LIBRARY_EXIT)
        drop_routine_to_exit(resolver, node);
    for (int i = 0; i < node->arguments.count; i++)
        resolve_expression(resolver, node->arguments.items[i],
                           use_for_library(resolver, library, i));
    if (library->id == LIBRARY_EXIT && node->arguments.count == 1 && resolver->routine &&
        resolver->routine->result)
        convert_to(resolver, node->arguments.items[0], resolver->routine->result->type);
    if (library->id == LIBRARY_ASSERT && !node->checks_assertions)
        node->arguments.count = 0;
    warn_if_defined_later(resolver, node, meaning.name);
    complete_library_call(resolver, node, meaning.name);
}

static void resolve_cast(Resolver *resolver, Expression *node, const Type *type, Use use)
{
    if (node->arguments.count != 1) {
        report_error(resolver->diagnostics, node->span, "a cast to '%s' takes one value",
                     node->text);
        node->kind = EXPRESSION_NIL;
        return;
    }
    node->kind = EXPRESSION_CAST;
    node->may_be_field = false;
    node->left = node->arguments.items[0];
    node->arguments = (ExpressionList){0};
    node->type = type;
    const bool keeps_routine = type->kind == TYPE_ROUTINE || type->kind == TYPE_POINTER;
    resolve_expression(resolver, node->left,
                       use == USE_TARGET ? USE_TARGET
                       : keeps_routine   ? USE_POINTER
                                         : USE_VALUE);
    if (use != USE_TARGET) {
        convert_with(resolver, "explicit", node->left, type);
        convert_to(resolver, node->left, type);
    }
}

/* Whether a call cannot mean the predefined name that it has: the paper's "while POINTER(T)" is no
 * cast, LENGTH(P) := x no library call, and TeX's break(term_out) leaves no loop. */
static bool only_shares_name(const Resolver *resolver, const Expression *node,
                             const Declaration *predefined, Use use)
{
    const int count = node->arguments.count;
    if (predefined->kind == DECLARATION_LIBRARY) {
        const LibraryId id = predefined->library->id;
        if (id == LIBRARY_BREAK || id == LIBRARY_CONTINUE)
            return count > 0;
        if (id == LIBRARY_INC || id == LIBRARY_DEC)
            return count != 1 && count != 2;
        return resolver->is_sketch && use == USE_TARGET;
    }
    return resolver->is_sketch &&
           (predefined->kind != DECLARATION_TYPE || count != 1 || use == USE_STATEMENT ||
            use == USE_TARGET || predefined->type->kind == TYPE_FILE ||
            (use == USE_CONDITION && predefined->type->kind != TYPE_BOOLEAN));
}

void resolve_named_call(Resolver *resolver, Expression *node, Meaning meaning, Use use)
{
    const Declaration *callee = meaning.declaration;
    if (!callee || callee->kind == DECLARATION_UNIT ||
        (callee->is_predefined && only_shares_name(resolver, node, callee, use)))
        resolve_undefined_call(resolver, node, meaning.name);
    else if (callee->kind == DECLARATION_LIBRARY)
        resolve_library_call(resolver, node, meaning);
    else if (callee->kind == DECLARATION_TYPE)
        resolve_cast(resolver, node, callee->type, use);
    else if (meaning.binding)
        resolve_routine_call(resolver, node, meaning);
}

static bool is_called_directly(const Resolver *resolver, const Declaration *callee)
{
    return !callee || callee->kind == DECLARATION_ROUTINE || callee->kind == DECLARATION_LIBRARY ||
           callee->kind == DECLARATION_TYPE || callee->kind == DECLARATION_UNIT ||
           (callee->is_predefined && resolver->is_sketch);
}

/* The callee is a value, or a member of something that is not known. */
static void resolve_indirect_call(Resolver *resolver, Expression *node, Name *member)
{
    Expression *callee = node->left;
    node->text = callee->text;
    const bool is_unknown_member = member && (!callee->declaration || callee->call != CALL_NONE);
    if (is_unknown_member) {
        node->left = callee->left;
        resolve_undefined_call(resolver, node, member);
        return;
    }
    if (callee->type->kind != TYPE_ROUTINE && callee->type->kind != TYPE_UNKNOWN)
        report_error(resolver->diagnostics, callee->span, "this is not a routine%s",
                     callee->type->element ? "; a subscript goes in square brackets" : "");
    resolve_variable_call(resolver, node);
}

void resolve_call(Resolver *resolver, Expression *node, Use use)
{
    Expression *callee = node->left;
    Meaning meaning;
    if (!scope_meaning(resolver, callee, &meaning)) {
        Name *member = callee->kind == EXPRESSION_FIELD ? callee->name : NULL;
        resolve_expression(resolver, callee, USE_ROUTINE);
        resolve_indirect_call(resolver, node, member);
        return;
    }
    if (meaning.binding && meaning.binding->is_function_name)
        meaning = meaning_of_function(meaning);
    if (is_called_directly(resolver, meaning.declaration)) {
        node->left = NULL;
        node->text = callee->text;
        node->checks_assertions = callee->checks_assertions;
        node->may_be_field = meaning.may_be_field;
        resolve_named_call(resolver, node, meaning, use);
    } else {
        resolve_expression(resolver, callee, USE_ROUTINE);
        resolve_indirect_call(resolver, node, NULL);
    }
}
