/* The steps of a recursion: each way in which a call of one member may lead to a call of another.
 *
 * A step's region is in the caller's entry values, the passes of the loops around the call, and
 * data, which may be anything. Tests that cannot be followed are left out, so the steps allow at
 * least what a run does, as long as it meets no hazard. */
#ifndef PROVER_RECURSION_STEPS_H
#define PROVER_RECURSION_STEPS_H

#include "prover/recursion/cycles.h"

enum { MOST_STEPS = 64 };

typedef struct {
    size_t from, to; /* members */
    const CallSite *site;
    Region where;
    bool is_unusual; /* it lies where a range or a dividend is negative */
} CallStep;

typedef VECTOR(const Expr *) ExprVector;

typedef struct Steps {
    const Recursion *recursion;
    Solver *solver;
    VECTOR(CallStep) all;
    ExprVector variables[MOST_MEMBERS]; /* the entry values that decide which calls are made */
    ExprVector fixed_symbols;           /* the user's symbols that do */
    KeyMap *passed;
    const char *why; /* they are not known */
} Steps;

const Steps *steps_of(Recursion *recursion);

/* An expression in the callee's entry values, in the caller's placeholders. */
Value step_passes(const Steps *steps, const CallStep *step, const Expr *expr);

/* The condition that the step is taken, and that the callee's entry values lie in a region. */
Value step_leads_into(const Steps *steps, const CallStep *step, Region region);

/* Whether `in_callee` + `in_caller` is never negative when the step is taken within a region. */
bool step_ensures(const Steps *steps, const CallStep *step, Region within, const Expr *in_callee,
                  const Expr *in_caller);

/* Whether its placeholders are entry values of this member, and it has some. */
bool is_of_entry_values(const Steps *steps, size_t member, const Expr *expr);

/* Adds it unless it is there; says whether it was new. */
bool exprs_add(Arena *arena, ExprVector *list, const Expr *expr);

#endif
