/* Cuts a range into cells, in each of which every one of some curves keeps its sign.
 *
 * The zeros and poles of a quotient of polynomials are isolated exactly, and those of two curves
 * are told apart, or found to be the same, exactly too. Other curves are searched
 * (numeric_roots.h). */
#ifndef FORMULAS_COMPARE_SIGN_INTERVALS_H
#define FORMULAS_COMPARE_SIGN_INTERVALS_H

#include "formulas/compare/comparison.h"

typedef struct SignIntervals SignIntervals;

/* Each curve has no symbol but the range's. Test the algebra for failure afterwards. */
SignIntervals *sign_intervals_find(const Workspace *work, ExprList curves, Range range);

/* Cell i lies between points i and i + 1. The first and last points are the ends of the range. */
size_t sign_intervals_cell_count(const SignIntervals *cuts);
Boundary sign_intervals_point(const SignIntervals *cuts, size_t point);

/* SIGN_UNKNOWN where the curve has no value. */
ExprSign sign_intervals_sign(const SignIntervals *cuts, size_t curve, size_t cell);
/* Quicker for all curves, cell after cell: changes their signs from those in the cell before to
 * those in this one. For cell 0 it sets them all. */
void sign_intervals_enter(const SignIntervals *cuts, size_t cell, ExprSign *signs);
bool sign_intervals_is_zero_at(const SignIntervals *cuts, size_t curve, size_t point);

bool sign_intervals_is_exact(const SignIntervals *cuts, size_t curve);
void sign_intervals_searched(const SignIntervals *cuts, double *from, double *to);

#endif
