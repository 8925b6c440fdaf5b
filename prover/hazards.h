/* Showing that a run meets no hazard, or stating the conditions on the symbols under which it does
 * not. A hazard is carried out through the tests, loops and calls around its block. Whatever cannot
 * be followed on the way only makes its region larger. */
#ifndef PROVER_HAZARDS_H
#define PROVER_HAZARDS_H

#include "kirchhoff/equation.h"
#include "prover/settle.h"

/* Adds the conditions to the equation's needs. Returns NULL, or why the equation cannot be used: a
 * hazard is certain, or depends on data, or is met at the values that the symbols are known to
 * have.
 */
const char *exclude_hazards(Settler *settler, Equation *equation, const Hazard *hazards,
                            const Block *block);

/* Is offered each hazard that reaches a routine's entry; true if it will see to that one. */
typedef struct {
    bool (*takes)(void *context, const RoutineGraph *routine, Hazard hazard);
    void *context;
} HazardHandler;

const char *exclude_hazards_with(HazardHandler handler, Settler *settler, Equation *equation,
                                 const Hazard *hazards, const Block *block);

#endif
