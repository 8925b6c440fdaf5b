/* The cost model charges a call once where it is written. These are the known places in which Free
 * Pascal makes it twice or not at all; `check` finds any others by counting. */
#include "parser/pascal/resolver.h"

/* Deeper calls get no warning, so that a long chain of operators is not walked again and again. */
enum { DEEPEST_CALL = 8 };

static const Expression *find_call(const Expression *node, int depth)
{
    if (!node || node->is_constant || depth > DEEPEST_CALL)
        return NULL;
    if (node->call == CALL_ROUTINE || node->call == CALL_VARIABLE)
        return node;
    const Expression *call = find_call(node->left, depth + 1);
    call = call ? call : find_call(node->right, depth + 1);
    for (int i = 0; !call && i < node->arguments.count; i++)
        call = find_call(node->arguments.items[i], depth + 1);
    return call;
}

static void warn_of_call_in(Resolver *resolver, const Expression *node, const char *fate)
{
    const Expression *call = find_call(node, 0);
    if (call)
        report_warning(resolver->diagnostics, call->span,
                       "this call is counted once, but Free Pascal %s; assign its result to a "
                       "variable first",
                       fate);
}

void warn_of_miscounted_operand(Resolver *resolver, const Expression *node)
{
    static const char twice[] = "makes it twice", never[] = "leaves it out";
    const Expression *right = node->right;
    if (node->kind == EXPRESSION_BINARY && node->op == OPERATOR_MOD) {
        if (right->has_value && right->value == 1)
            warn_of_call_in(resolver, node->left, never);
        else if (resolver->program->dialect == DIALECT_ISO)
            warn_of_call_in(resolver, node, "may repeat it in ISO's mod");
    } else if (node->kind == EXPRESSION_BINARY && node->op == OPERATOR_IN) {
        if (right->kind == EXPRESSION_SET && right->arguments.count == 0)
            warn_of_call_in(resolver, node->left, never);
    } else if (node->kind == EXPRESSION_INDEX) {
        for (int i = 0; i < node->arguments.count; i++)
            if (node->arguments.items[i]->kind == EXPRESSION_RANGE)
                warn_of_call_in(resolver, node->arguments.items[i]->left, twice);
    }
}

void warn_of_miscounted_target(Resolver *resolver, const Statement *assignment)
{
    if (assignment->op != OPERATOR_NONE)
        warn_of_call_in(resolver, assignment->target, "makes it twice");
}
