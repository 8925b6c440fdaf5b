/* The operations of the intermediate form on values, case by case. */
#ifndef PROVER_ARITHMETIC_H
#define PROVER_ARITHMETIC_H

#include "prover/value.h"

enum { NARROW_BITS = 16 }; /* up to so many, usual values may overflow a type */

/* The exact result of an operation. `right` is ignored if it has one operand. If it is beyond our
 * methods, `why` is NOT_FOLLOWED. */
Value value_operate(Solver *solver, const Instruction *operation, Value left, Value right);

#define NOT_FOLLOWED ""

/* As a type holds it. `name` is for messages, and may be NULL. */
Value value_converted(Solver *solver, Value value, ScalarType type, const char *name);
/* Brought back by one lap wherever it is past an end of the type. */
Value value_wrapped(Solver *solver, Value value, ScalarType type);
/* As a variable holds it, for a subrange with these ends, which is kept in the least type that
 * holds them. */
Value value_in_subrange(Solver *solver, Value value, Value low, Value high, const char *name);

/* The condition that it is 0, or that it is not. */
Value value_test(Solver *solver, Value value, bool is_zero);
/* Both of two conditions, or one of two that cannot hold together. */
Value condition_and(Solver *solver, Value first, Value second);
Value condition_or(Solver *solver, Value first, Value second);
/* The condition that it lies from low to high, or else that it does not. */
Value value_between(Solver *solver, Value value, Value low, Value high, bool is_inside);

#endif
