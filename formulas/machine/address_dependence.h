/* Where a program's addresses come from, as far as its assignments show.
 *
 * These are rules of thumb for the optional time-variables. They follow plain variables, arguments
 * and results, ignore the order of statements, and enter no count of the cost model. */
#ifndef FORMULAS_MACHINE_ADDRESS_DEPENDENCE_H
#define FORMULAS_MACHINE_ADDRESS_DEPENDENCE_H

#include "flowgraph/graph.h"

typedef struct Dependence Dependence;

Dependence *dependence_of(Arena *arena, const FlowGraph *graph);

/* Whether a store reads memory at an address that the same loop makes of its result, as in
 * p := p^.next or p := p + M[p + 1]. Each execution must then wait for the one before. */
bool dependence_is_chase(Dependence *dependence, const Instruction *store);

/* Whether a subscript or pointer was itself read from memory, but for arithmetic with constants. */
bool dependence_is_fetched(Dependence *dependence, const Instruction *address);

#endif
