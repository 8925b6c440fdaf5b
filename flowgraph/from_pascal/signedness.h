/* Free Pascal adds and multiplies two unsigned values as qwords, however narrow they are, and goes
 * on in qwords until it meets an int64. A negative value among them is then a huge one. That shows
 * only in an order or a quotient, since sums and products are the same modulo 2^64. */
#ifndef FLOWGRAPH_FROM_PASCAL_SIGNEDNESS_H
#define FLOWGRAPH_FROM_PASCAL_SIGNEDNESS_H

#include "flowgraph/instruction.h"

/* Whether this is an order or a division that takes both operands as qwords. */
bool is_unsigned_operation(Opcode opcode, const Instruction *left, const Instruction *right);

#endif
