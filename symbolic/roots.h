/* The real zeros and poles of a quotient of polynomials in one symbol, isolated exactly. */
#ifndef SYMBOLIC_ROOTS_H
#define SYMBOLIC_ROOTS_H

#include "symbolic/expr.h"

typedef struct {
    /* Rationals. A rational root has low equal to high; any other lies strictly between them. */
    const Expr *low, *high;
    int multiplicity; /* the sign changes here if it is odd */
    bool is_pole;     /* a root of the denominator */
    ExprList factor;  /* by power, the coefficients of a polynomial with this as a simple root */
} Root;

typedef struct {
    Root *items; /* they belong to the algebra */
    size_t count;
} RootList;

/* Every zero and pole in the closed interval from `low` to `high`, which are rationals, or NULL for
 * an infinite end. They ascend, and each one's `high` is below the next one's `low`, so any point
 * between the two shows the sign there. Zero itself is given no roots. Returns false if `expr` has
 * an atom or another symbol (no failure), or if a limit is passed (a failure). */
bool expr_real_roots(Algebra *algebra, const Expr *expr, const Expr *symbol, const Expr *low,
                     const Expr *high, RootList *roots);

bool root_is_exact(const Root *root);
/* Narrows the root until high - low <= width, a positive rational. */
void root_refine(Algebra *algebra, Root *root, const Expr *width);
/* The root to the precision of a double. */
double root_value(Algebra *algebra, const Root *root);

#endif
