/* The language's arithmetic as one formula that is right for all values of the operands. It gives
 * every constant that is defined by others, and every operation on numbers. */
#ifndef PROVER_CONSTANTS_H
#define PROVER_CONSTANTS_H

#include "prover/domains.h"

/* The result before it is converted to a type; NULL if it has none. `right` is NULL for an
 * operation with one operand. */
const Expr *exact_operation(const Domains *domains, Opcode opcode, const Expr *left,
                            const Expr *right);

/* What a type holds of a value; NULL if that is not certain. */
const Expr *exact_conversion(const Domains *domains, const Expr *value, ScalarType type);

/* The value of a named constant, or NULL. */
typedef const Expr *ConstantValue(void *context, const Variable *constant);

/* The value of an instruction that is made of constants, or NULL. */
const Expr *exact_value(const Domains *domains, const Instruction *instruction,
                        ConstantValue *constant_value, void *context);

#endif
