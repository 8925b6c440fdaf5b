/* Sums of variables that loops test, and what each block adds to one. */
#ifndef PROVER_EXTREMES_QUANTITIES_H
#define PROVER_EXTREMES_QUANTITIES_H

#include "prover/extremes/program_bounds.h"

enum { MOST_SUMMANDS = 4 };

typedef struct {
    const Variable *variables[MOST_SUMMANDS];
    long factors[MOST_SUMMANDS];
    size_t count;
} Quantity;

bool is_changed_in(Ssa *ssa, const Loop *loop, const Variable *variable);

/* What a fork compares, of the variables that its loop changes. */
Quantity quantity_tested(ProgramBounds *program, const Loop *loop, const Block *fork);

/* A variable that a fork's value rests on and that a loop changes, the fork's own or one around. */
Quantity quantity_behind(ProgramBounds *program, const Loop *loop, const Block *fork);

/* The part of a callee's quantity that its caller sees, under the caller's names. */
Quantity quantity_in_caller(Quantity quantity, const CallSite *site);

/* The steps of one quantity, found as they are asked for. */
typedef struct {
    ProgramBounds *program;
    Quantity quantity;
    KeyMap changes, callees; /* by the Block.id of a block, and of a call */
} QuantitySteps;

const Expr *quantity_at(const QuantitySteps *self, const Block *block, bool is_at_end);

/* Whether what the block adds has a bound on either side, or is made of such steps in a callee. */
bool quantity_is_stepped(QuantitySteps *self, const Block *block);

/* The negative of the least that some blocks of a routine add to the quantity in a run, or take
 * from it with `is_loss`. `is_chosen` is by Block.index. False if there is no least. */
bool quantity_least_steps(QuantitySteps *self, const RoutineGraph *routine, const bool *is_chosen,
                          bool is_loss, WeightedSum *sum);

#endif
