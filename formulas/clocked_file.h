/* What sets the formula files of `clock` apart from others: a first comment that gives their unit,
 * and definitions for the best and the worst case.
 *
 *     (* Clocked in cycles of 16000000 Hz. *)
 *     Time := 9*n + 2*IF_5 + 14;
 *     Time_best := 9*n + 14;
 *     Time_worst := 11*n + 14;
 */
#ifndef FORMULAS_CLOCKED_FILE_H
#define FORMULAS_CLOCKED_FILE_H

#include "formulas/machine/unit.h"
#include "prover/extremes/count_bound.h"
#include "support/text.h"

typedef struct {
    Unit unit;  /* UNIT_NONE if it is no such file */
    long hertz; /* cycles in a second; 0 if that is not known */
} ClockedUnit;

void clocked_file_add_unit(Text *out, ClockedUnit unit);
ClockedUnit clocked_file_unit(const Source *source);

/* As unit_factor, but the clock rate gives a cycle its length. */
const Expr *clocked_unit_factor(Algebra *algebra, ClockedUnit from, Unit to);

/* The name of the definition that gives this case of the one that is named. */
const char *clocked_file_case(Arena *arena, const char *name, Extreme extreme);

#endif
