/* Statements: numbering them, resolving their parts, and handing each its annotations. */
#include "parser/pascal/resolver.h"

static void resolve_statement(Resolver *resolver, Statement *node, const AnnotationSite *parent,
                              int index);

static bool is_assignable(const Expression *target)
{
    if (target->kind == EXPRESSION_NAME) {
        const DeclarationKind kind = target->declaration->kind;
        return kind == DECLARATION_VARIABLE || kind == DECLARATION_PARAMETER ||
               kind == DECLARATION_RESULT || kind == DECLARATION_FIELD ||
               kind == DECLARATION_UNDECLARED;
    }
    if (target->kind == EXPRESSION_CALL) /* the paper's LINK(P) := x */
        return target->arguments.count > 0 || target->call == CALL_UNDEFINED;
    return target->kind == EXPRESSION_FIELD || target->kind == EXPRESSION_INDEX ||
           target->kind == EXPRESSION_DEREFERENCE || target->kind == EXPRESSION_CAST;
}

static void resolve_target(Resolver *resolver, Expression *target)
{
    resolve_expression(resolver, target, USE_TARGET);
    if (!is_assignable(target))
        report_error(resolver->diagnostics, target->span, "this cannot be assigned to");
    /* With an unknown unit, it may be a cast to one of its types. */
    if (target->kind == EXPRESSION_CALL && !resolver->program->uses_unknown_unit)
        resolver->program->uses_sketch_forms = true;
}

/* With an overloaded operator, a += b is a := a + b, and the two a's share their parts. */
static void expand_update(Resolver *resolver, Statement *node)
{
    Expression sum = {.kind = EXPRESSION_BINARY,
                      .op = node->op,
                      .span = node->span,
                      .height = node->height - 1,
                      .left = node->target,
                      .right = node->value};
    if (!apply_overloaded_operator(resolver, &sum))
        return;
    sum.id = resolver->program->expression_count++;
    node->value = arena_copy(resolver->arena, &sum, sizeof sum);
    node->op = OPERATOR_NONE;
}

static void resolve_assignment(Resolver *resolver, Statement *node)
{
    resolver->assignment = node;
    resolve_target(resolver, node->target);
    const Type *type = node->target->type;
    resolve_expression(resolver, node->value, type->kind == TYPE_ROUTINE ? USE_ROUTINE : USE_VALUE);
    if (node->op != OPERATOR_NONE)
        expand_update(resolver, node);
    warn_of_miscounted_target(resolver, node);
    convert_to(resolver, node->value, type);
    resolver->assignment = NULL;
}

static void resolve_call_statement(Resolver *resolver, Statement *node)
{
    Expression *call = node->value;
    resolve_expression(resolver, call, USE_STATEMENT);
    if (call->kind == EXPRESSION_CAST && call->left->kind == EXPRESSION_CALL)
        call = node->value = call->left;
    const LibraryId id = call_library(call);
    if (call->kind != EXPRESSION_CALL)
        report_error(resolver->diagnostics, call->span,
                     "this is not a statement: expected ':=' after it, or a procedure's name");
    else if ((id == LIBRARY_BREAK || id == LIBRARY_CONTINUE) && resolver->loop_depth == 0)
        report_error(resolver->diagnostics, call->span, "'%s' is not inside a loop", call->text);
}

static void resolve_goto(Resolver *resolver, Statement *node)
{
    node->label = label_find(resolver, node->target->name);
    if (!node->label || !node->label->statement)
        report_error(resolver->diagnostics, node->target->span,
                     "no statement of this routine, or of one around it, has the label %s",
                     node->target->text);
    node->target = NULL;
}

/* A label is a constant, so it is no field of a record in a with. */
static void resolve_labels(Resolver *resolver, ExpressionList labels)
{
    const size_t with_count = resolver->with_records.count;
    resolver->with_records.count = 0;
    for (int i = 0; i < labels.count; i++)
        resolve_expression(resolver, labels.items[i], USE_VALUE);
    resolver->with_records.count = with_count;
}

static void resolve_case(Resolver *resolver, const AnnotationSite *place)
{
    const Statement *node = place->statement;
    resolve_expression(resolver, node->value, USE_VALUE);
    for (int i = 0; i < node->arms.count; i++) {
        const CaseArm *arm = node->arms.items[i];
        place_on_statement(resolver, &(AnnotationSite){arm->body, place, 0},
                           arm->labels.items[0]->first_token);
        resolve_labels(resolver, arm->labels);
        resolve_statement(resolver, arm->body, place, 0);
    }
}

static void resolve_loop(Resolver *resolver, const AnnotationSite *place)
{
    const Statement *node = place->statement;
    const size_t index_count = resolver->indexes.count;
    if (node->kind == STATEMENT_FOR && node->target->kind == EXPRESSION_NAME)
        VECTOR_PUSH(resolver->scratch, resolver->indexes,
                    (LoopIndex){node->target->name, resolver->with_records.count});
    if (node->target)
        resolve_target(resolver, node->target);
    if (node->value && node->kind != STATEMENT_REPEAT)
        resolve_expression(resolver, node->value,
                           node->kind == STATEMENT_WHILE    ? USE_CONDITION
                           : node->kind == STATEMENT_FOR_IN ? USE_VALUE_OR_TYPE
                                                            : USE_VALUE);
    if (node->limit)
        resolve_expression(resolver, node->limit, USE_VALUE);
    resolver->loop_depth++;
    resolve_statement(resolver, node->body, place, 0);
    resolver->loop_depth--;
    resolver->indexes.count = index_count;
    if (node->kind == STATEMENT_REPEAT)
        resolve_expression(resolver, node->value, USE_CONDITION);
}

static void resolve_with(Resolver *resolver, const AnnotationSite *place)
{
    const Statement *node = place->statement;
    resolve_expression(resolver, node->value, USE_TARGET);
    VECTOR_PUSH(resolver->scratch, resolver->with_records, node->value);
    resolve_statement(resolver, node->body, place, 0);
    resolver->with_records.count--;
}

static void resolve_parts(Resolver *resolver, const AnnotationSite *place)
{
    Statement *node = place->statement;
    switch (node->kind) {
    case STATEMENT_EMPTY:
        break;
    case STATEMENT_ASSIGN:
        resolve_assignment(resolver, node);
        break;
    case STATEMENT_CALL:
        resolve_call_statement(resolver, node);
        break;
    case STATEMENT_COMPOUND:
        for (int i = 0; i < node->statements.count; i++)
            resolve_statement(resolver, node->statements.items[i], place, i);
        break;
    case STATEMENT_IF:
        resolve_expression(resolver, node->value, USE_CONDITION);
        resolve_statement(resolver, node->body, place, 0);
        break;
    case STATEMENT_CASE:
        resolve_case(resolver, place);
        break;
    case STATEMENT_WITH:
        resolve_with(resolver, place);
        break;
    case STATEMENT_GOTO:
        resolve_goto(resolver, node);
        break;
    case STATEMENT_LABELED:
        resolve_statement(resolver, node->body, place, 0);
        break;
    default:
        resolve_loop(resolver, place);
        break;
    }
    if (node->otherwise)
        resolve_statement(resolver, node->otherwise, place, 0);
}

static void resolve_statement(Resolver *resolver, Statement *node, const AnnotationSite *parent,
                              int index)
{
    const AnnotationSite place = {node, parent, index};
    node->id = resolver->program->statement_count++;
    if (!node->is_bare) /* it starts where its first statement does */
        place_on_statement(resolver, &place, node->first_token);
    resolve_parts(resolver, &place);
}

void resolve_body(Resolver *resolver, Statement *body)
{
    resolve_statement(resolver, body, NULL, 0);
}
