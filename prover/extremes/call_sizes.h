/* A size of a routine's arguments that is at least 1 wherever the routine calls itself, and how the
 * sizes of those calls compare with the caller's. */
#ifndef PROVER_EXTREMES_CALL_SIZES_H
#define PROVER_EXTREMES_CALL_SIZES_H

#include "prover/extremes/program_bounds.h"

typedef VECTOR(const Expr *) Sizes;

typedef struct {
    ProgramBounds *program;
    const RoutineGraph *routine;
    VECTOR(const CallSite *) sites;
    const Expr *size; /* in the entry values */
    Sizes passed;     /* at each site */
} SizedCalls;

/* With no size yet. */
SizedCalls calls_of_itself(ProgramBounds *program, const RoutineGraph *routine);

/* What the tests above the calls suggest. */
Sizes candidate_sizes(const SizedCalls *calls);

/* False if it may be less than 1 at a call. */
bool calls_take_size(SizedCalls *calls, const Expr *size);

/* Assumes that entry values are not negative, if that makes the size fall. */
void calls_assume_no_negatives(SizedCalls *calls);

/* Whether the size is a limit less `index_part`, and each call at least doubles that part. */
bool calls_double_an_index(const SizedCalls *calls, const Expr **index_part);

/* The least of own*size + passed*(the call's size) over all calls, or NO_LEAST. */
long least_at_calls(const SizedCalls *calls, long own, long passed);

/* Whether some call's size is the caller's less a bounded amount. */
bool calls_include_a_short_step(const SizedCalls *calls);

/* As least_at_calls, with the sum of two calls' sizes, if there are just two and no loop holds
 * them. */
long least_at_pair(const SizedCalls *calls, long own, long passed);

#endif
