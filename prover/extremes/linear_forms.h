/* A polynomial as a line with integer coefficients, each of its monomials a variable. */
#ifndef PROVER_EXTREMES_LINEAR_FORMS_H
#define PROVER_EXTREMES_LINEAR_FORMS_H

#include "prover/region.h"

#include <limits.h>

/* Two of these can be multiplied and added to a constant without overflow going unseen. */
#define LARGEST_ENTRY (LONG_MAX / 4)

typedef struct {
    const Expr *monomial; /* interned, so that == compares */
    long coefficient;
} LinearTerm;

typedef struct LinearForm {
    const Expr *expr;
    bool is_integer; /* as is_integer_form says */
    bool fits;       /* and its numbers, scaled to integers, are small enough */
    bool is_scaled;
    long constant;
    VECTOR(LinearTerm) terms;
} LinearForm;

typedef struct {
    Solver *solver;
    KeyMap forms, monomials, answers; /* by hash */
    long work; /* cells that have been looked at, roughly, less WORK_PER_BLOCK for each block */
} Inequalities;

/* About a second, and 100 megabytes. Past it, no more bounds are sought. */
enum { MOST_WORK = 1000000000, WORK_PER_BLOCK = 200000, WORK_PER_FORM = 700 };

const LinearForm *form_of(Inequalities *self, const Expr *expr);

/* Whether its value is a whole multiple of some fraction, for all values of its symbols. */
bool is_integer_form(Inequalities *self, const Expr *expr);

#endif
