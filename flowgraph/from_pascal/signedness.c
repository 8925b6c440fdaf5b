#include "flowgraph/from_pascal/signedness.h"

enum { DEEPEST_OPERAND = 64 };

/* In the order in which one prevails over another. */
typedef enum { RANK_UNSIGNED, RANK_SIGNED, RANK_QWORD, RANK_INT64 } Rank;

static Rank rank_of(const Instruction *value, int depth);

/* A constant has the first type that holds it, and a signed one comes before its unsigned twin. */
static Rank rank_of_number(int64_t number)
{
    if (number < INT32_MIN || number > UINT32_MAX)
        return RANK_INT64;
    return (number > INT8_MAX && number <= UINT8_MAX) ||
                   (number > INT16_MAX && number <= UINT16_MAX) || number > INT32_MAX
               ? RANK_UNSIGNED
               : RANK_SIGNED;
}

static Rank rank_of_type(ScalarType type)
{
    if (!type.bits || type.bits == 64)
        return type.bits && !type.is_signed ? RANK_QWORD : RANK_INT64;
    return type.is_signed ? RANK_SIGNED : RANK_UNSIGNED;
}

/* A division takes a constant as unsigned, and a signed variable makes it one of int64s. */
static Rank common_rank(Opcode opcode, const Instruction *left, const Instruction *right, int depth)
{
    const Rank first = rank_of(left, depth + 1), second = rank_of(right, depth + 1);
    const bool has_signed_variable =
        (first == RANK_SIGNED && left->block) || (second == RANK_SIGNED && right->block);
    if ((opcode == OP_DIVIDE || opcode == OP_REMAINDER) && has_signed_variable)
        return RANK_INT64;
    return first > second ? first : second;
}

static Rank rank_of_arithmetic(const Instruction *value, int depth)
{
    const Rank common = common_rank(value->opcode, value->left, value->right, depth);
    const bool stays_unsigned = value->opcode == OP_ADD || value->opcode == OP_MULTIPLY;
    return common == RANK_QWORD || (common == RANK_UNSIGNED && stays_unsigned) ? RANK_QWORD
                                                                               : RANK_INT64;
}

static Rank rank_of(const Instruction *value, int depth)
{
    if (value->opcode == OP_CONSTANT && value->variable->initial)
        value = value->variable->initial;
    if (value->opcode == OP_NUMBER)
        return rank_of_number(value->number);
    if (!value->block)
        return RANK_SIGNED;
    if (depth == DEEPEST_OPERAND)
        return rank_of_type(value->type);
    const bool is_narrow = value->type.bits && value->type.bits < 64;
    switch (value->opcode) {
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_MULTIPLY:
    case OP_DIVIDE:
    case OP_REMAINDER:
        if (is_narrow ||
            (value->left == value->right && value->type.bits && !value->type.is_signed))
            return rank_of_type(value->type); /* succ, pred and sqr */
        return rank_of_arithmetic(value, depth);
    case OP_AND:
    case OP_OR:
    case OP_XOR:
    case OP_MIN:
    case OP_MAX:
        return is_narrow ? rank_of_type(value->type)
                         : common_rank(value->opcode, value->left, value->right, depth);
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
        return rank_of(value->left, depth + 1);
    case OP_CONVERT:
        return value->type.bits ? rank_of_type(value->type) : rank_of(value->left, depth + 1);
    default:
        return rank_of_type(value->type);
    }
}

bool is_unsigned_operation(Opcode opcode, const Instruction *left, const Instruction *right)
{
    return (opcode == OP_LESS || opcode == OP_AT_MOST || opcode == OP_DIVIDE ||
            opcode == OP_REMAINDER) &&
           common_rank(opcode, left, right, 0) == RANK_QWORD;
}
