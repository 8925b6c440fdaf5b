/* Whether small linear inequalities have an integer solution, where that is easy to tell.
 *
 * Fourier-Motzkin elimination of a variable leaves the real shadow of the solutions. As in Pugh's
 * Omega test, that is their exact shadow if the variable has the coefficient 1 in all its lower
 * bounds, or in all its upper ones. Bounds of loops and of types nearly always do. */
#ifndef PROVER_SHADOWS_H
#define PROVER_SHADOWS_H

enum { MOST_COLUMNS = 32, MOST_ROWS = 96 };

/* Each row is not negative. Column 0 has the constants, and no cell is LONG_MIN. */
typedef struct {
    int rows, columns;
    long cells[MOST_ROWS][MOST_COLUMNS];
} Inequalities;

typedef enum { SOLUTIONS_NONE, SOLUTIONS_SOME, SOLUTIONS_UNDECIDED } Solutions;

Solutions solutions_by_shadows(const Inequalities *inequalities);

#endif
