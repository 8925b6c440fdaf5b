/* Functions that are defined by clauses and may recur, and their closed forms.
 *
 *     Recurrence *t = recurrence_new(algebra, "T", (ExprList){&n, 1});
 *     recurrence_add_clause(t, (ExprList){&minus_n, 1}, zero);          T(n) := 0 if n <= 0
 *     recurrence_add_clause(t, (ExprList){0}, ... recurrence_apply(t, &n_less_one) ...);
 *     recurrence_close(t);
 *     SolutionRegions solution = expr_regions(algebra, recurrence_apply(t, &size), MOST_REGIONS);
 *
 * An application is an atom. Any symbol in the clauses that is no argument is a parameter: the
 * application depends on it, and substitution replaces it. An application is evaluated as soon as
 * its conditions can be decided, unless that is too much work. If it has no clause, or never
 * reaches a base case, the algebra fails. To print the clauses, see expr_printer_definitions. */
#ifndef SYMBOLIC_RECURRENCE_RECURRENCE_H
#define SYMBOLIC_RECURRENCE_RECURRENCE_H

#include "symbolic/expr.h"

enum { MOST_ARGUMENTS = 16, MOST_REGIONS = 64 };

typedef struct Recurrence Recurrence;

/* ---- Defining ---- */

/* The arguments are distinct symbols, from one to MOST_ARGUMENTS of them, which are bound in the
 * clauses. The name need not be unique: printing makes it so. */
Recurrence *recurrence_new(Algebra *algebra, const char *name, ExprList arguments);

ExprList recurrence_arguments(const Recurrence *function);

/* The formula holds where each condition is >= 0 and no earlier clause holds. It may apply any
 * function, also inside a finite sum. */
void recurrence_add_clause(Recurrence *function, ExprList conditions, const Expr *formula);

typedef enum { GUARD_NOT_NEGATIVE, GUARD_POSITIVE, GUARD_ZERO, GUARD_NOT_ZERO } GuardRelation;

typedef struct {
    const Expr *expr;
    GuardRelation relation;
} ClauseGuard;

typedef struct {
    ClauseGuard *items;
    size_t count;
} ClauseGuards;

bool guard_accepts(GuardRelation relation, ExprSign sign);

/* The same, with any comparisons. */
void recurrence_add_guarded_clause(Recurrence *function, ClauseGuards guards, const Expr *formula);

/* Ends the definition of the function and of all that it reaches. */
void recurrence_close(Recurrence *function);

/* ---- Applying ---- */

/* One that is made before the function is closed may be used in clauses only. */
const Expr *recurrence_apply(Recurrence *function, const Expr *const *arguments);

/* The value by the clauses alone, with no closed form; NULL if it cannot be had. */
const Expr *recurrence_evaluate(Recurrence *function, const Expr *const *arguments);

/* The name of a function that `expr` applies, at once or through others, and that has no base case,
 * or reaches none from any of several trial arguments; else NULL. */
const char *expr_endless_function(Algebra *algebra, const Expr *expr);

/* Whether there is an application in `expr`, at any depth. */
bool expr_has_application(const Expr *expr);

/* ---- Solving ---- */

typedef struct {
    ExprList conditions; /* each is >= 0 */
    const Expr *formula;
} SolutionRegion;

typedef struct {
    SolutionRegion *items; /* they belong to the algebra */
    size_t count;
} SolutionRegions;

/* `expr` with its applications in closed form, where the symbols that conditions test are whole.
 * The regions are disjoint and cover all such values; some may be empty. The first is the one for
 * large arguments. What is unsolved stays an application, and so does what would pass `most`
 * regions, of which there is always one. With `most` 1, only the first region is given. A closed
 * form may hold a finite sum. */
SolutionRegions expr_regions(Algebra *algebra, const Expr *expr, size_t most);
/* The first region, but a function that does not recur, or is unsolved there, stays as it is. */
SolutionRegion expr_closed_form(Algebra *algebra, const Expr *expr);

#endif
