#include "prover/constants.h"

#include "prover/floors.h"

enum { WORD_BITS = 64, MOST_OPERATIONS = 20000 };

static const Expr *call(const Domains *domains, ExprFunction function, const Expr *first,
                        const Expr *second)
{
    return expr_call(domains->algebra, function, first, second);
}

static const Expr *two_to(Algebra *algebra, const Expr *exponent)
{
    return expr_pow(algebra, expr_integer(algebra, 2), exponent);
}

/* Towards zero: the floor of a positive quotient, and the ceiling of a negative one. */
static const Expr *truncated(const Domains *domains, const Expr *dividend, const Expr *divisor)
{
    const Expr *quotient = expr_div(domains->algebra, dividend, divisor);
    const Expr *down = floor_of(domains, quotient);
    if (expr_equal(down, quotient) || domains_interval(domains, quotient).low >= 0)
        return down;
    return call(
        domains, FUNCTION_MAX, down,
        call(domains, FUNCTION_MIN, expr_zero(), call(domains, FUNCTION_CEIL, quotient, NULL)));
}

/* 1 if the integer is not negative, and else 0. */
static const Expr *holds(const Domains *domains, const Expr *integer)
{
    const Expr *raised = expr_add(domains->algebra, integer, expr_one());
    return call(domains, FUNCTION_MAX, expr_zero(),
                call(domains, FUNCTION_MIN, expr_one(), raised));
}

static const Expr *is_zero(const Domains *domains, const Expr *integer)
{
    return holds(domains, expr_neg(domains->algebra, expr_mul(domains->algebra, integer, integer)));
}

static const Expr *common_bit(const Domains *domains, const Expr *left, const Expr *right,
                              const Expr *weight)
{
    Algebra *algebra = domains->algebra;
    const Expr *two = expr_integer(algebra, 2), *product = weight;
    const Expr *operands[] = {left, right};
    for (size_t i = 0; i < COUNT_OF(operands); i++)
        product = expr_mul(
            algebra, product,
            call(domains, FUNCTION_MOD,
                 call(domains, FUNCTION_FLOOR, expr_div(algebra, operands[i], weight), NULL), two));
    return product;
}

static const Expr *and_of_numbers(Algebra *algebra, const Expr *left, const Expr *right)
{
    mpq_t first, second;
    mpq_inits(first, second, NULL);
    expr_get_mpq(left, first);
    expr_get_mpq(right, second);
    mpz_and(mpq_numref(first), mpq_numref(first), mpq_numref(second));
    const Expr *result = expr_from_mpq(algebra, first);
    mpq_clears(first, second, NULL);
    return result;
}

/* In two's complement, where the last bit counts as negative. */
static const Expr *bitwise_and(const Domains *domains, const Expr *left, const Expr *right)
{
    Algebra *algebra = domains->algebra;
    long mask = 0;
    if (expr_is_integer(left) && expr_is_integer(right))
        return and_of_numbers(algebra, left, right);
    if (expr_get_long(left, &mask))
        return bitwise_and(domains, right, left);
    if (expr_get_long(right, &mask) && mask >= 0 &&
        ((unsigned long)mask & ((unsigned long)mask + 1)) == 0)
        return call(domains, FUNCTION_MOD, left, expr_add(algebra, right, expr_one()));
    const Expr *bit = expr_fresh_symbol(algebra, "bit"),
               *last = expr_integer(algebra, WORD_BITS - 1);
    const FiniteSum low_bits = {common_bit(domains, left, right, two_to(algebra, bit)), bit,
                                expr_zero(), expr_sub(algebra, last, expr_one())};
    return expr_sub(algebra, expr_finite_sum(algebra, low_bits),
                    common_bit(domains, left, right, two_to(algebra, last)));
}

static const Expr *division(const Domains *domains, Opcode opcode, const Expr *left,
                            const Expr *right)
{
    Algebra *algebra = domains->algebra;
    if (expr_is_zero(right) || (opcode == OP_MODULO && expr_sign(algebra, right) == SIGN_NEGATIVE))
        return NULL;
    if (opcode == OP_MODULO)
        return call(domains, FUNCTION_MOD, left, right);
    const Expr *quotient = truncated(domains, left, right);
    return opcode == OP_DIVIDE ? quotient
                               : expr_sub(algebra, left, expr_mul(algebra, quotient, right));
}

/* The processor looks only at the low bits of the count. */
static const Expr *shift(const Domains *domains, Opcode opcode, const Expr *left, const Expr *right)
{
    Algebra *algebra = domains->algebra;
    long count = 0;
    if (expr_is_number(right) && (!expr_get_long(right, &count) || count < 0 || count >= WORD_BITS))
        return NULL;
    const Expr *scale =
        two_to(algebra, call(domains, FUNCTION_MOD, right, expr_integer(algebra, WORD_BITS)));
    return opcode == OP_SHIFT_LEFT ? expr_mul(algebra, left, scale)
                                   : floor_quotient(domains, left, scale);
}

const Expr *exact_operation(const Domains *domains, Opcode opcode, const Expr *left,
                            const Expr *right)
{
    Algebra *algebra = domains->algebra;
    switch (opcode) {
    case OP_CONVERT:
        return left;
    case OP_ADD:
        return expr_add(algebra, left, right);
    case OP_SUBTRACT:
        return expr_sub(algebra, left, right);
    case OP_MULTIPLY:
        return expr_mul(algebra, left, right);
    case OP_DIVIDE:
    case OP_REMAINDER:
    case OP_MODULO:
        return division(domains, opcode, left, right);
    case OP_DIVIDE_DOWN:
        return floor_quotient(domains, left, right);
    case OP_ROOT:
        return expr_sign(algebra, left) == SIGN_NEGATIVE
                   ? NULL
                   : floor_of(domains, expr_pow(algebra, left, expr_ratio(algebra, 1, 2)));
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
        return shift(domains, opcode, left, right);
    case OP_AND:
        return bitwise_and(domains, left, right);
    case OP_OR:
    case OP_XOR:
        return expr_sub(algebra, expr_add(algebra, left, right),
                        expr_mul(algebra, expr_integer(algebra, opcode == OP_OR ? 1 : 2),
                                 bitwise_and(domains, left, right)));
    case OP_MIN:
    case OP_MAX:
        return call(domains, opcode == OP_MIN ? FUNCTION_MIN : FUNCTION_MAX, left, right);
    case OP_EQUAL:
        return is_zero(domains, expr_sub(algebra, left, right));
    case OP_UNEQUAL:
        return expr_sub(algebra, expr_one(), is_zero(domains, expr_sub(algebra, left, right)));
    case OP_LESS:
        return holds(domains, expr_sub(algebra, expr_sub(algebra, right, left), expr_one()));
    case OP_AT_MOST:
        return holds(domains, expr_sub(algebra, right, left));
    case OP_NOT:
        return is_zero(domains, left);
    default:
        return opcode == OP_PROVIDED && expr_is_one(right) ? left : NULL;
    }
}

const Expr *exact_conversion(const Domains *domains, const Expr *value, ScalarType type)
{
    Algebra *algebra = domains->algebra;
    const Interval has = domains_interval(domains, value), room = type_interval(type);
    const Expr *least = type_least(algebra, type), *greatest = type_greatest(algebra, type);
    if (!scalar_is_integer(type))
        return NULL;
    if (has.low >= room.low && has.high <= room.high && (type.bits < WORD_BITS || !type.wraps))
        return value;
    if (!type.wraps)
        return NULL;
    const Expr *size = expr_add(algebra, expr_sub(algebra, greatest, least), expr_one());
    return expr_add(algebra, least,
                    call(domains, FUNCTION_MOD, expr_sub(algebra, value, least), size));
}

typedef struct {
    const Domains *domains;
    ConstantValue *constant_value;
    void *context;
    int operations_left;
} Evaluation;

/* A constant that does not fit a character or a truth value is refused by the compiler. */
static const Expr *evaluate(Evaluation *evaluation, const Instruction *instruction)
{
    const Domains *domains = evaluation->domains;
    if (instruction->opcode == OP_NUMBER)
        return expr_integer(domains->algebra, instruction->number);
    if (instruction->opcode == OP_CONSTANT && scalar_is_integer(instruction->type))
        return evaluation->constant_value(evaluation->context, instruction->variable);
    if (instruction->opcode < OP_CONVERT || evaluation->operations_left-- <= 0)
        return NULL;
    const Expr *left = evaluate(evaluation, instruction->left);
    const Expr *right =
        left && instruction->right ? evaluate(evaluation, instruction->right) : NULL;
    const Expr *result = left && (right || !instruction->right)
                             ? exact_operation(domains, instruction->opcode, left, right)
                             : NULL;
    if (!result || algebra_failed(domains->algebra))
        return NULL;
    const bool is_checked = scalar_is_integer(instruction->type) && !instruction->type.wraps;
    return is_checked && !expr_is_number(result)
               ? result
               : exact_conversion(domains, result, instruction->type);
}

const Expr *exact_value(const Domains *domains, const Instruction *instruction,
                        ConstantValue *constant_value, void *context)
{
    return evaluate(&(Evaluation){domains, constant_value, context, MOST_OPERATIONS}, instruction);
}
