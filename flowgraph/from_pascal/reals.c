/* Reals that only stand between integers, as in `trunc(sqrt(n))` and `i <= n / 2`. A root or a
 * quotient of 32-bit integers is never so near a whole number that rounding errors could matter. */
#include "flowgraph/from_pascal/lowering.h"

#include <strings.h>

static const ScalarType INT32 = {SCALAR_INTEGER, true, false, 32};

/* The square root of `operand`, or its quotient by `divisor`. */
typedef struct {
    Builder *builder;
    Span span;
    const Instruction *operand, *divisor;
} Real;

static bool calls(const Expression *call, const char *name)
{
    return call->kind == EXPRESSION_CALL && call->call == CALL_LIBRARY &&
           call->arguments.count == 1 && strcasecmp(call->text, name) == 0;
}

static bool is_integer(const Expression *expression)
{
    return expression->type->kind == TYPE_INTEGER;
}

static bool get_real(Lowering *lowering, const Expression *expression, Real *real)
{
    const bool is_root = calls(expression, "sqrt");
    const bool is_quotient = expression->kind == EXPRESSION_BINARY &&
                             expression->op == OPERATOR_DIVIDE &&
                             expression->right->kind == EXPRESSION_INTEGER &&
                             expression->right->value > 0 && expression->right->value <= INT16_MAX;
    const Expression *operand = is_root ? expression->arguments.items[0] : expression->left;
    if (!(is_root || is_quotient) || !is_integer(operand))
        return false;
    Builder *builder = &lowering->builder;
    *real = (Real){builder, expression->span,
                   emit_operation(builder, OP_CONVERT, INT32, operand->span,
                                  value_of(lowering, operand), NULL),
                   is_root ? NULL : value_of(lowering, expression->right)};
    return true;
}

static const Instruction *apply(Real real, Opcode opcode, const Instruction *left,
                                const Instruction *right)
{
    return emit_operation(real.builder, opcode, SCALAR_UNBOUNDED, real.span, left, right);
}

static const Instruction *with_number(Real real, Opcode opcode, const Instruction *left,
                                      int64_t right)
{
    return apply(real, opcode, left, emit_number(real.builder, right));
}

static const Instruction *rounded_down(Real real, const Instruction *operand)
{
    return apply(real, real.divisor ? OP_DIVIDE_DOWN : OP_ROOT, operand, real.divisor);
}

/* One more than for the integer below; but 0 has no root below it. */
static const Instruction *rounded_up(Real real)
{
    const Instruction *below = with_number(real, OP_SUBTRACT, real.operand, 1);
    if (real.divisor)
        return with_number(real, OP_ADD, rounded_down(real, below), 1);
    return apply(real, OP_ADD, rounded_down(real, with_number(real, OP_MAX, below, 0)),
                 with_number(real, OP_MIN, real.operand, 1));
}

/* A root is never half way between two integers. A quotient may be, and then goes to the even one,
 * which is not followed. */
const Instruction *rounded_real(Lowering *lowering, const Expression *call)
{
    Real real;
    if (!(calls(call, "trunc") || calls(call, "round") || calls(call, "floor") ||
          calls(call, "ceil")) ||
        !get_real(lowering, call->arguments.items[0], &real))
        return NULL;
    if (calls(call, "ceil"))
        return rounded_up(real);
    if (calls(call, "round") && real.divisor)
        return NULL;
    if (calls(call, "round")) {
        const Instruction *twice =
            rounded_down(real, with_number(real, OP_MULTIPLY, real.operand, 4));
        return with_number(real, OP_DIVIDE_DOWN, with_number(real, OP_ADD, twice, 1), 2);
    }
    if (calls(call, "floor") || !real.divisor)
        return rounded_down(real, real.operand);
    const Instruction *whole = apply(real, OP_DIVIDE, real.operand, real.divisor);
    return with_number(real, OP_DIVIDE_DOWN, whole, 1); /* which marks it as a real's */
}

const Instruction *comparison_with_real(Lowering *lowering, const Expression *test)
{
    const bool is_reversed = test->op == OPERATOR_GREATER || test->op == OPERATOR_GREATER_EQUAL;
    const bool is_strict = test->op == OPERATOR_LESS || test->op == OPERATOR_GREATER;
    const Expression *lesser = is_reversed ? test->right : test->left,
                     *greater = is_reversed ? test->left : test->right;
    const bool is_real_greater = is_integer(lesser);
    Real real;
    if (!(is_reversed || is_strict || test->op == OPERATOR_LESS_EQUAL) ||
        is_real_greater == is_integer(greater) ||
        !get_real(lowering, is_real_greater ? greater : lesser, &real))
        return NULL;
    const Instruction *bound =
        is_strict == is_real_greater ? rounded_up(real) : rounded_down(real, real.operand);
    return emit_operation(real.builder, is_strict ? OP_LESS : OP_AT_MOST, SCALAR_TRUTH, test->span,
                          is_real_greater ? value_of(lowering, lesser) : bound,
                          is_real_greater ? bound : value_of(lowering, greater));
}
