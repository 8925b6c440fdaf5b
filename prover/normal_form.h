/* One spelling for a constraint "integer >= 0": whole coefficients with no common factor, and no
 * floor that can be done without. */
#ifndef PROVER_NORMAL_FORM_H
#define PROVER_NORMAL_FORM_H

#include "prover/region.h"

/* It is negative just where `integer` is, within the region. If `freed` is not NULL, floors that
 * hold that symbol go even where the result is less plain. */
const Expr *normal_form(Solver *solver, Region region, const Expr *integer, const Expr *freed);

#endif
