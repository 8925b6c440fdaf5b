/* Recursions: the sets of routines that all call each other, at once or through the others. */
#ifndef PROVER_RECURSION_CYCLES_H
#define PROVER_RECURSION_CYCLES_H

#include "prover/settle.h"

enum { MOST_MEMBERS = 8, MOST_CALLS = 64 }; /* a larger recursion is not analysed */

typedef VECTOR(const CallSite *) CallSites;

typedef struct {
    Settler *settler;
    VECTOR(const RoutineGraph *) members;
    CallSites inner_calls, starts;     /* those that may run, from its members and from elsewhere */
    const struct Steps *steps;         /* see steps.h */
    const struct Invariant *invariant; /* see invariant.h */
    const struct UnsolvedTotal *unsolved; /* see recursive_sum.c */
} Recursion;

typedef struct {
    Settler *settler;
    Recursion **by_routine; /* found when they are first asked for */
} Recursions;

/* NULL if the routine cannot call itself. */
Recursion *recursion_of(Recursions *recursions, const RoutineGraph *routine);

/* Its place among the members; their number if it is none of them. */
size_t member_index(const Recursion *recursion, const RoutineGraph *routine);

/* Whether the run, or a routine that is no member, calls this member. */
bool is_started_at(const Recursion *recursion, size_t member);

/* An expression in one member's entry values, in those of another that have the same name or else
 * the same place among the parameters. NULL if there are none such. */
const Expr *counterpart(const Recursion *recursion, const Expr *expr, size_t member);

#endif
