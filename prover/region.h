/* Regions: the integer values of symbols at which each of some expressions is not negative. */
#ifndef PROVER_REGION_H
#define PROVER_REGION_H

#include "prover/feasibility.h"

/* What the work on regions and values needs. */
typedef struct {
    Arena *arena;
    Algebra *algebra;
    Budget budget;
    Domains domains;
    Feasibility feasibility;
    KeyMap divisions;     /* by the hash of a region and a constraint */
    bool wraps_by_design; /* as C's unsigned types do */
} Solver;

Solver *solver_new(Arena *arena, Algebra *algebra);

/* An expression may have a value only where the constraints before it hold. */
typedef struct Constraint {
    const Expr *expr;
    bool is_range; /* it is the usual case, as that a loop's range is not negative */
    const struct Constraint *before;
} Constraint;

/* A zeroed region is everywhere. */
typedef struct {
    const Constraint *last;
    bool is_empty;
} Region;

#define NOWHERE_REGION ((Region){NULL, true})

enum { MOST_CONSTRAINTS = 40 }; /* past so many, the budget is spent */

/* The constraints of a region, first to last. */
typedef struct {
    const Constraint *items[MOST_CONSTRAINTS];
    size_t count;
} Constraints;

Constraints region_constraints(Region region);

/* The parts where an integer is not negative, and where it is. */
typedef struct {
    Region yes, no;
} Split;

Split region_split(Solver *solver, Region region, const Expr *integer);
/* The same where not negative is the usual case. */
Split region_split_range(Solver *solver, Region region, const Expr *integer);
Region region_and(Solver *solver, Region region, const Expr *integer);
/* The same, marking the constraint as a range, or as another is marked. */
Region region_and_range(Solver *solver, Region region, const Expr *integer, bool is_range);
/* Adds a constraint that is in normal form, and asks nothing. */
Region region_extended(Solver *solver, Region region, const Expr *constraint, bool is_range);
Region region_meet(Solver *solver, Region first, Region second);
bool region_implies(Solver *solver, Region region, const Expr *integer);

Region region_substitute(Solver *solver, Region start, Region region, const Expr *symbol,
                         const Expr *value);
bool region_depends_on(Region region, const Expr *symbol);
/* Its constraints that are free of the symbol. */
Region region_without(Solver *solver, Region region, const Expr *symbol);
bool region_equal(Region first, Region second);
uint64_t region_hash(Region region);

const Expr *less_one(Algebra *algebra, const Expr *expr);
/* -1 - integer: not negative exactly where `integer` is negative. */
const Expr *negation(Algebra *algebra, const Expr *integer);

#endif
