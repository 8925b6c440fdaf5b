/* How functions and their applications are kept. Only symbolic/ includes this.
 *
 * An application is the atom APPLY(head, arguments), where a list is a balanced tree of PAIR atoms,
 * so that every walk over atoms passes through it unaided. The head is PAIR(number of the function,
 * values of its parameters). In the clauses of functions that call each other the head is the bare
 * number: such a recursive call has the parameters of its caller. */
#ifndef SYMBOLIC_RECURRENCE_DEFINITION_H
#define SYMBOLIC_RECURRENCE_DEFINITION_H

#include "symbolic/internal.h"
#include "symbolic/recurrence/recurrence.h"

typedef struct {
    ClauseGuards guards;
    const Expr *formula;
} Clause;

typedef VECTOR(Clause) Clauses;
typedef VECTOR(Recurrence *) Recurrences;

/* Functions that all reach each other, or one that does not recur. */
typedef struct {
    Recurrences members;
    ExprList parameters;
    ExprList stand_ins;     /* a bound symbol for each parameter, for printing it as an argument */
    uint32_t tested_places; /* a bit for each argument */
    KeyMap tested_parameters; /* by id */
    bool recurs;
    int depth;           /* of the groups that it applies, one inside another */
    long estimates_left; /* steps in floating point */
} Group;

struct Recurrence {
    Algebra *algebra;
    const char *name;
    long number;
    ExprList given, arguments; /* the caller's symbols, and our own that replace them */
    Clauses clauses;
    Group *group;             /* once it is closed */
    SolutionRegions solution; /* in the arguments and parameters, once it has been sought */
    const Expr *constant;     /* the symbol for the unknown factor in its order of growth */
    const char *endless;      /* as expr_endless_function gives it, once inspected */
    bool is_solved, is_inspected;
    bool is_internal; /* the solver's own, whose values are always by its clauses */
    bool has_overrun; /* some value was too much work */
    uint64_t mark;    /* scratch: the last pass to reach it */
};

typedef struct {
    Recurrence *function;
    const Expr *arguments[MOST_ARGUMENTS];
    const Expr *parameters; /* their list; NULL in a recursive call */
} Application;

typedef VECTOR(Application) Applications;

/* ---- application.c ---- */

const Expr *list_pack(Algebra *algebra, const Expr *const *items, size_t count);
void list_unpack(const Expr *list, const Expr **items, size_t count);
/* The values in the list of a group's parameters. */
ExprList parameter_values(Algebra *algebra, const Group *group, const Expr *list);
/* Whether `expr` is exactly one application, and if so its parts. */
bool get_application(const Algebra *algebra, const Expr *expr, Application *application);
/* What expr_call does for FUNCTION_APPLY. */
const Expr *application_call(Algebra *algebra, ExprCall call);
/* Evaluated if it can be; and the atom as it stands. */
const Expr *application_value(const Application *application);
const Expr *application_atom(const Application *application);
/* An expression in the function's arguments and parameters, at those of the application, or as
 * it is if that has no function. */
const Expr *instantiate(const Application *application, const Expr *expr);
/* Filters without a context: what is or holds a recursive call, and what is one. */
VariableFilter is_recursive, is_recursive_call;
bool expr_recurs(const Expr *expr);
/* Every atom in `expr` that is or holds an application, at any depth. */
Variables atoms_with_applications(Algebra *algebra, const Expr *expr);

/* What replaces an application whose arguments have been rewritten; NULL keeps it. */
typedef const Expr *ApplicationRule(const Application *application, void *context);

const Expr *rewrite_applications(Algebra *algebra, const Expr *expr, ApplicationRule *rule,
                                 void *context);

/* ---- definition.c ---- */

/* Appends one that is not decided, where there is room for it. False if it fails. */
bool guards_add(Algebra *algebra, ClauseGuards *guards, ClauseGuard guard);
/* All that stand in its clauses. */
Applications applications_of(const Recurrence *function);
/* Whether a guard of the group, or of a function that it applies, tests this parameter, or the
 * argument at this one's place. */
bool is_tested(const Group *group, const Expr *symbol);

/* ---- value.c, estimate.c, regions.c, solve.c, order.c ---- */

/* A chart passes between the integers. A size that is whole at them keeps its value to the next. */
bool chart_rounds_down(const Application *call, size_t place);
/* NULL if a guard cannot be decided, or if it is too much work, which sets *is_too_long. */
const Expr *value_by_clauses(const Application *application, bool *is_too_long);
/* The value by a solution that has no sum; NULL if there is none for these arguments. */
const Expr *value_by_solution(const Application *application);
/* Whether it is whole wherever its symbols are whole and not negative. */
bool is_whole_with_symbols(const Expr *expr);
/* No regions if it is unsolved, and no formula in a region where it is. */
SolutionRegions solution_of(Recurrence *function);
/* An expression that grows with the symbol as the application does; NULL if none is known. */
const Expr *application_order(Algebra *algebra, const Expr *atom, const Expr *symbol);

#endif
