/* What a bare name in an expression stands for: a declaration, a function's result, or a call. */
#include "parser/pascal/resolver.h"

bool wants_result(Use use)
{
    return use == USE_VALUE || use == USE_CONDITION || use == USE_VALUE_OR_TYPE ||
           use == USE_POINTER;
}

bool has_fpc_rules(const Resolver *resolver)
{
    const Dialect dialect = resolver->program->dialect;
    return dialect == DIALECT_FPC || dialect == DIALECT_OBJFPC;
}

/* With no {$mode}, the bare name is the result if it has been assigned, as Free Pascal has it.
 * Otherwise only ISO's reading makes sense. */
static bool guess_recursion(Resolver *resolver, const Expression *node, const Binding *binding)
{
    const bool is_assigned =
        binding->is_assigned &&
        !(resolver->assignment && resolver->assignment == binding->first_assignment);
    if (!is_assigned && !resolver->is_sketch)
        report_warning(resolver->diagnostics, node->span,
                       "'%s' is taken for a recursive call, as in ISO Pascal; Free Pascal needs "
                       "'%s()' or {$mode iso} for that",
                       node->text, node->text);
    else if (is_assigned && (resolver->has_iso_heading || resolver->is_sketch))
        report_warning(resolver->diagnostics, node->span,
                       "'%s' is taken for the function's result, as in Free Pascal; for a "
                       "recursive call write '%s()' or {$mode iso}",
                       node->text, node->text);
    return !is_assigned;
}

/* Inside a function, does its bare name stand for the function, and not for its result? */
static bool means_function(Resolver *resolver, const Expression *node, Binding *binding, Use use)
{
    const Signature signature = binding->declaration->routine->signature;
    const bool is_guessing = resolver->program->dialect == DIALECT_DEFAULT;
    if (use == USE_TARGET || use == USE_STATEMENT)
        return use == USE_STATEMENT;
    if (use == USE_ADDRESS)
        return !is_guessing && !has_fpc_rules(resolver);
    if (use == USE_ROUTINE)
        return signature.result->kind != TYPE_ROUTINE;
    if (has_fpc_rules(resolver) || required_parameters(signature) > 0)
        return false;
    return !is_guessing || guess_recursion(resolver, node, binding);
}

static bool is_called_by_name(const Binding *binding, Use use)
{
    if (use == USE_STATEMENT || use == USE_ADDRESS)
        return use == USE_STATEMENT;
    for (; binding; binding = next_overload(binding)) {
        const Signature signature = binding->declaration->routine->signature;
        if (signature.result && required_parameters(signature) == 0 &&
            (use != USE_ROUTINE || signature.result->kind == TYPE_ROUTINE ||
             signature.result->kind == TYPE_POINTER))
            return true;
    }
    return false;
}

/* A sketch may use "low", "pos" or "word" as variables without declaring them. */
static bool fits_predefined(const Resolver *resolver, const Meaning *meaning, Use use)
{
    const Name *name = meaning->name;
    if (meaning->declaration->kind == DECLARATION_TYPE)
        return !resolver->is_sketch || (use == USE_VALUE_OR_TYPE && !name->undeclared);
    if (meaning->declaration->kind == DECLARATION_CONSTANT)
        return !resolver->is_sketch || (!name->undeclared && use != USE_TARGET);
    if (meaning->declaration->kind != DECLARATION_LIBRARY)
        return true;
    if (wants_result(use))
        return name->predefined->needs_no_argument && !name->undeclared;
    return use != USE_TARGET;
}

static bool is_call(const Meaning *meaning, Use use)
{
    if (!meaning->declaration)
        return use == USE_STATEMENT;
    if (meaning->declaration->kind == DECLARATION_LIBRARY)
        return use == USE_STATEMENT || wants_result(use);
    return meaning->declaration->kind == DECLARATION_ROUTINE &&
           is_called_by_name(meaning->binding, use);
}

/* A name used as a value may be passed on with any of its overloads in mind. */
static void note_used_as_value(const Binding *binding)
{
    for (; binding; binding = next_overload(binding))
        binding->declaration->routine->is_used_as_value = true;
}

static void note_result_assigned(Resolver *resolver, const Declaration *result)
{
    Binding *binding = names_intern(resolver->names, result->name)->binding;
    if (binding && binding->declaration == result && !binding->is_assigned) {
        binding->is_assigned = true;
        binding->first_assignment = resolver->assignment;
    }
}

/* What is assigned to, and is no variable, can only be a field. */
static bool must_be_field(const Resolver *resolver, const Expression *node, const Meaning *meaning,
                          Use use)
{
    if (!meaning->may_be_field || !meaning->declaration || use != USE_TARGET)
        return false;
    const DeclarationKind kind = meaning->declaration->kind;
    return kind == DECLARATION_CONSTANT || kind == DECLARATION_ENUM_VALUE ||
           kind == DECLARATION_TYPE ||
           (kind == DECLARATION_ROUTINE && resolver->assignment &&
            resolver->assignment->target == node);
}

void resolve_name(Resolver *resolver, Expression *node, Meaning meaning, Use use)
{
    node->may_be_field = meaning.may_be_field;
    if (must_be_field(resolver, node, &meaning, use))
        meaning = (Meaning){.name = meaning.name};
    if (meaning.binding && meaning.binding->is_function_name &&
        means_function(resolver, node, meaning.binding, use))
        meaning = meaning_of_function(meaning);
    if (meaning.declaration &&
        (meaning.declaration->kind == DECLARATION_UNIT ||
         (meaning.declaration->is_predefined && !fits_predefined(resolver, &meaning, use))))
        meaning = (Meaning){.name = meaning.name};
    node->name = NULL;
    if (is_call(&meaning, use)) {
        if (node->may_be_field && meaning.binding && use != USE_STATEMENT)
            report_warning(
                resolver->diagnostics, node->span,
                "'%s' is taken for a call, but may be a field of the record of the with; "
                "write '%s()' if it is a call",
                node->text, node->text);
        resolve_named_call(resolver, node, meaning, use);
        return;
    }
    node->declaration =
        meaning.declaration ? meaning.declaration : scope_undeclared(resolver, meaning.name, node);
    node->type = node->declaration->type;
    node->with_record = meaning.with_record;
    node->may_be_field &= node->declaration->kind != DECLARATION_TYPE;
    if (node->declaration->kind == DECLARATION_ROUTINE)
        note_used_as_value(meaning.binding);
    else if (node->declaration->kind == DECLARATION_LIBRARY)
        node->type = type_of(resolver, STANDARD_PROCEDURE);
    else if (node->declaration->kind == DECLARATION_RESULT && use == USE_TARGET)
        note_result_assigned(resolver, node->declaration);
}
