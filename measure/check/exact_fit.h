/* The simplest formula that gives a table of counts exactly, if there is one that the table itself
 * confirms. */
#ifndef MEASURE_CHECK_EXACT_FIT_H
#define MEASURE_CHECK_EXACT_FIT_H

#include "formulas/workspace.h"

/* Points at which something was counted. */
typedef struct {
    ExprList symbols;
    const long *const *points; /* by point, then by symbol */
    size_t count;
} Samples;

typedef struct {
    const Expr *formula; /* NULL if nothing fits */
    size_t fitted;       /* points that its coefficients need; all the others confirm it */
} ExactFit;

/* Tries polynomials, alone and times one or two of 2^x, 3^x, floor(x/2), floor(x/3), log2(x),
 * floor(log2(x)) and ceil(log2(x)), the last two with their powers of 2. `values` are numbers. */
ExactFit exact_fit(const Workspace *work, const Samples *samples, const Expr *const *values);

#endif
