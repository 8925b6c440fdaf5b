/* Cuts a range into cells, in each of which every one of some curves keeps its sign.
 *
 * The zeros and poles of a quotient of polynomials are isolated exactly, and those of two curves
 * are told apart, or found to be the same, exactly too. Other curves are searched (search.h). */
#ifndef FORMULAS_CUTS_H
#define FORMULAS_CUTS_H

#include "formulas/comparison.h"

typedef struct Cuts Cuts;

/* Each curve has no symbol but the range's. Test the algebra for failure afterwards. */
Cuts *cuts_find(const Workspace *work, ExprList curves, Range range);

/* Cell i lies between points i and i + 1. The first and last points are the ends of the range. */
size_t cuts_cell_count(const Cuts *cuts);
Point cuts_point(const Cuts *cuts, size_t point);

/* SIGN_UNKNOWN where the curve has no value. */
ExprSign cuts_sign(const Cuts *cuts, size_t curve, size_t cell);
bool cuts_is_zero_at(const Cuts *cuts, size_t curve, size_t point);

bool cuts_is_exact(const Cuts *cuts, size_t curve);
void cuts_searched(const Cuts *cuts, double *from, double *to);

#endif
