/* A shared variable that a recursive routine steps and then steps back, as a search does with its
 * depth. By induction on the calls, each of them leaves it as it was. */
#ifndef PROVER_RECURSION_RESTORED_H
#define PROVER_RECURSION_RESTORED_H

#include "prover/interpreter.h"

/* False unless the proof needs that induction. */
bool is_restored_by_recursion(Interpreter *interpreter, const RoutineGraph *routine,
                              const Variable *variable);

#endif
