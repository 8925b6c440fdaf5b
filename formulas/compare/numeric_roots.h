/* Where a curve that is no quotient of polynomials changes sign, in floating point.
 *
 * It is sampled on an even grid, and on geometric ones that close in on zero and on each end. A
 * change between neighbours is bisected. A dip towards zero is followed to its bottom, where the
 * curve may touch or cross twice. Changes that leave no trace on the grid are missed. */
#ifndef FORMULAS_COMPARE_NUMERIC_ROOTS_H
#define FORMULAS_COMPARE_NUMERIC_ROOTS_H

#include "formulas/workspace.h"

typedef struct {
    Algebra *algebra;
    const Expr *expr, *symbol;
} Curve;

double curve_at(Curve curve, double x);
ExprSign curve_sign(Curve curve, double x); /* SIGN_UNKNOWN where it has no value */

/* How far from `start` towards `end` the curve can be followed before it overflows. */
double search_reach(Curve curve, double start, double end);

typedef struct {
    double at;
    bool is_zero; /* else a pole, a jump or an end of its domain */
} SignChange;

typedef VECTOR(SignChange) SignChanges;

SignChanges search_sign_changes(Arena *arena, Curve curve, double from, double to);

#endif
