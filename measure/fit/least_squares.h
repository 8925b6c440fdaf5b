/* Non-negative least squares, and what the equations leave undetermined. Knows nothing of times.
 *
 * Equations are added one at a time and reduced at once to a triangle, so memory and the cost of
 * solving depend only on the number of unknowns. */
#ifndef MEASURE_FIT_LEAST_SQUARES_H
#define MEASURE_FIT_LEAST_SQUARES_H

#include "support/arena.h"

#include <stdbool.h>

typedef struct {
    size_t unknowns, equations;
    double *triangle; /* unknowns + 1 rows and columns; the last column is the right-hand side */
    double *row;      /* room for one equation */
} LeastSquares;

LeastSquares least_squares_new(Arena *arena, size_t unknowns);
void least_squares_add(LeastSquares *system, const double *coefficients, double right);

/* An unknown is *apart* if its column is no combination of those of the others that are, to within
 * the scatter of the equations. One that is not has the value 0, and the values of the others stand
 * for sums: values[i] is that of x[i] plus shares[i][j] * x[j] for every j that is not apart. */
typedef struct {
    double *values;
    double *errors; /* standard errors of those that are apart; NaN with no equation to spare */
    bool *is_apart;
    double **shares;
} LeastSquaresSolution;

LeastSquaresSolution least_squares_solve(Arena *arena, const LeastSquares *system);

/* Only the values, for a system that determines them all. */
double *least_squares_values(Arena *arena, const LeastSquares *system);

#endif
