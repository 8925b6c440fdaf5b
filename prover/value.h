/* What an integer of the program is: a formula for each of some regions that do not overlap.
 *
 * The regions cover everything but the hazards. Those are where the value is not what the cases
 * say, because it overflows, or a loop does not end, or it is beyond our methods. A condition is a
 * value with only the cases in which it is true. */
#ifndef PROVER_VALUE_H
#define PROVER_VALUE_H

#include "prover/region.h"

typedef struct Case {
    Region where;
    const Expr *expr;
    const struct Case *next;
} Case;

typedef enum {
    HAZARD_OVERFLOW,
    HAZARD_NO_RESULT, /* the run does not end, or ends with an error */
    HAZARD_UNSOLVED
} HazardKind;

/* How far an overflow lies from usual values. */
typedef enum {
    DISTANCE_NEAR,
    DISTANCE_ZERO,             /* an unsigned type wraps at its low end, however wide it is */
    DISTANCE_REMOTE_FOR_SIZES, /* the type is wide, but programs rely on its wrapping, as in C */
    DISTANCE_REMOTE
} Distance;

/* Why a region is left out. */
typedef struct {
    HazardKind kind;
    Distance distance;
    const char *reason;
} Danger;

/* Whether sizes and counters are taken not to meet it; and whether data is taken not to either. */
bool danger_is_remote(Danger danger);
bool danger_spares_data(Danger danger);

typedef struct Hazard {
    Region where;
    Danger danger;
    const struct Hazard *next;
} Hazard;

enum {
    /* Release 1 could not have found it. Such proofs come after the open flows are named, so that
     * the names stay as they were. */
    MARK_ADVANCED = 1,
    MARK_UNTYPED = 2, /* it rests on a name that a sketch does not declare */
    MARK_DOUBTFUL = 4 /* a test of such names alone, which may not be integers or stay the same */
};

typedef struct {
    const Case *cases;
    const Hazard *hazards;
    const char *why; /* it is unknown; NULL if it is known */
    unsigned marks;
} Value;

Value value_known(Solver *solver, const Expr *expr);
Value value_unknown(Solver *solver, const char *format, ...) PRINTF_LIKE(2, 3);
/* The formula in a region, and 0 outside it. */
Value value_or_zero(Solver *solver, Region where, const Expr *expr);
Value value_marked(Value value, unsigned marks);
/* Its formula if it has just one, everywhere but in its hazards; else NULL. */
const Expr *value_formula(Value value);

/* Building one. Empty regions are dropped. */
void value_add_case(Solver *solver, Value *value, Region where, const Expr *expr);
void value_add_hazard(Solver *solver, Value *value, Region where, Danger danger);
/* Takes on another's marks, its hazards within a region, and its reason if it is unknown. */
void value_inherit(Solver *solver, Value *value, Value other, Region within);
/* Merges cases that can be one. Unknown if there are too many, or the budget is spent. */
Value value_finish(Solver *solver, Value value);
/* The same for cases that overlap and are to be added up. */
Value value_collected(Solver *solver, Value terms);

/* Adds the cases and hazards of an operation on two formulas, within a region. */
typedef void CaseRule(Solver *solver, Value *result, Region where, const Expr *left,
                      const Expr *right);

Value value_combine(Solver *solver, CaseRule *rule, Value left, Value right);
Value value_add(Solver *solver, Value left, Value right);
Value value_subtract(Solver *solver, Value left, Value right);
Value value_multiply(Solver *solver, Value left, Value right);
Value value_plus(Solver *solver, Value value, long amount);

Value value_substitute(Solver *solver, Value value, const Expr *symbol, Value replacement);
bool value_depends_on(Value value, const Expr *symbol); /* its cases; not its hazards */
bool value_equal(Value first, Value second);            /* likewise */

/* Calls `visit` on each formula and constraint, those of hazards too if asked. */
typedef void ExprVisitor(void *context, const Expr *expr);
void value_visit(Value value, bool with_hazards, ExprVisitor *visit, void *context);

#endif
