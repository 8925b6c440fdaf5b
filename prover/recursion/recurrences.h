/* From what one call adds, in terms of the calls that it makes, to the total of a call.
 *
 * The caller writes each function's right side in placeholders, and need not know which of them
 * matter. This finds the sizes that do, such as last - first + 1, defines a recurrence in those,
 * and solves it if it can. The functions may stand for routines, or for what is left of a loop. */
#ifndef PROVER_RECURSION_RECURRENCES_H
#define PROVER_RECURSION_RECURRENCES_H

#include "prover/placeholders.h"

/* `unknowns[i]` is the total of function i in its own placeholders: substitute for those to make a
 * call. It may be weighted, and summed with range_sum. The cases of the result may overlap and are
 * added up; its hazards are ignored. It is asked for several times, with other unknowns. */
typedef Value RightSide(void *context, size_t function, const Expr *const *unknowns);

typedef struct {
    size_t count;
    const char *const *names; /* for the user, if a recurrence stays unsolved */
    const Region *domains;    /* in which each function is needed; NULL for everywhere */
    RightSide *right_side;
    void *context;
} RecurrenceSystem;

/* Fills in each function's total, in its own placeholders and right within its domain. The caller
 * must know that calls stay within the domains, and come to an end. Returns NULL, or why not. */
const char *recurrences_solve(Placeholders *table, const RecurrenceSystem *system, Value *totals);

#endif
