/* What the solvers share: a recurrence in one whole size, and its formula for large sizes.
 *
 * A solver that meets a condition on the parameters which the assumptions do not decide asks about
 * it and declines. It is then run again on each side. */
#ifndef SYMBOLIC_RECURRENCE_PROBLEM_H
#define SYMBOLIC_RECURRENCE_PROBLEM_H

#include "symbolic/recurrence/regions.h"
#include "symbolic/substitute.h"

#include <limits.h>

#define NO_START LONG_MIN

typedef struct {
    Algebra *algebra;
    Application original; /* at symbols that are whole where they are tested */
    bool stays_whole;     /* every recursive call is seen to keep them so */
    ExprList assumptions; /* each is >= 0 */
    const Expr *question;

    /* Set by reduce_to_size. */
    Recurrence *target; /* of the size alone */
    const Expr *size;   /* in the original's arguments */

    const Expr *n;        /* a whole symbol for the size */
    const Expr *m;        /* another, which is taken to be large; NULL if nothing is */
    long period, offset;  /* the size is period * m + offset */
    long start;           /* the least size from which all that has been decided holds */
    bool inlines;         /* calls of the target's partners are replaced by their formulas */
    int depth;            /* of that */
    const Expr *restated; /* a formula in n that takes the place of the target's clauses */
    const Expr *proviso;  /* a further condition of the solution, or NULL */
} Problem;

typedef enum { TRUTH_NO, TRUTH_YES, TRUTH_UNKNOWN } Truth;

/* A recursive call, or a sum of them, with its coefficient. */
typedef struct {
    Recurrence *function; /* NULL for a sum, which is then the argument */
    const Expr *argument, *coefficient;
} LinearCall;

typedef struct {
    VECTOR(LinearCall) calls;
    const Expr *toll; /* the rest */
} LinearForm;

/* ---- problem.c ---- */

const Expr *whole_symbol(Algebra *algebra, const char *hint);
Problem problem_new(Recurrence *function);
/* From the problem's symbols back to the function's own. */
const Expr *problem_restore(const Problem *problem, const Expr *expr);
/* For large m, which raises `start`, or by the assumptions. */
Truth decide(Problem *problem, ClauseGuard guard);
/* The formula of the clause that so holds; NULL if that is undecided, or if there is none. */
const Expr *formula_that_holds(Problem *problem, const Application *call);
/* Without the min, max and solved applications that large m decides. */
const Expr *for_large_sizes(Problem *problem, const Expr *expr);
/* The same, by the assumptions alone, and with no question. */
const Expr *under_assumptions(const Problem *problem, const Expr *expr);
/* The formula that holds, so simplified, for the size period * m + offset. */
const Expr *tail_of(Problem *problem, Recurrence *member, long period, long offset);
/* False for NULL, and unless it is linear in recursive calls. */
bool linear_form_of(Algebra *algebra, const Expr *formula, LinearForm *form);
/* The target's value, by its clauses; NULL if it has none. */
const Expr *target_value(const Problem *problem, long size);
/* A formula in n at a number; NULL if it has no value there. */
const Expr *formula_value(const Problem *problem, const Expr *formula, long size);
/* Whether both are values, and equal. */
bool are_same(Algebra *algebra, const Expr *left, const Expr *right);

/* ---- sizes.c ---- */

ExprVector possible_sizes(const Problem *problem);
/* False unless the clauses depend on the arguments that change through this size alone. */
bool reduce_to_size(Problem *problem, const Expr *size);

/* ---- linear.c ---- */

typedef struct {
    const Expr **cells;
    size_t rows, columns;
} ExprMatrix;

ExprMatrix expr_matrix_new(Algebra *algebra, size_t rows, size_t columns);
const Expr **expr_matrix_row(ExprMatrix matrix, size_t row);
/* Both overwrite the matrix. */
const Expr *expr_matrix_determinant(Algebra *algebra, ExprMatrix matrix);
/* The last column is the right side. Unknowns that are free are zero. NULL if there is none. */
const Expr **expr_matrix_solve(Algebra *algebra, ExprMatrix matrix);

/* ---- The solvers. Each gives a formula in n that holds from `start` on, or NULL. ---- */

const Expr *solve_constant_coefficients(Problem *problem);
const Expr *solve_first_order(Problem *problem);
const Expr *solve_divide_and_conquer(Problem *problem);
const Expr *solve_unrounded_division(Problem *problem);
/* Sets `restated` and `start` if it can rid the target of its sums over all smaller sizes. */
bool restate_full_history(Problem *problem);
/* For two arguments; the formula holds where both `bounds` are >= 0. */
const Expr *solve_lattice_paths(Problem *problem, const Expr *bounds[2]);

/* The monic characteristic polynomial, in n, of the target's group; NULL unless its coefficients
 * are the same numbers for all sizes period * m + r. It appends their tolls, and sets *reach to the
 * sum of the members' longest steps. */
const Expr *characteristic_of(Problem *problem, long period, ExprVector *tolls, long *reach);

#endif
