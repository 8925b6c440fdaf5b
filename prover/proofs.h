/* The equations that need no annotation. */
#ifndef PROVER_PROOFS_H
#define PROVER_PROOFS_H

#include "prover/counters.h"

typedef struct {
    Summer *summer;
    EquationList *equations;
    Diagnostics *diagnostics;
    KeyMap reasons;                  /* by Block.id: why a count is not known */
    VECTOR(const Block *) uncounted; /* the bodies of those loops */
    TallyValues tallies;
    bool leaves_values_unnamed; /* a value that loops compute is to be bounded, and gets no name */
} Proofs;

/* From loop bounds, from routines passed as arguments, and for what lies behind a place that never
 * runs. */
void prove_loops(Proofs *proofs);
/* Then, with more values named: the loops that are left, counters' net changes, and tests. */
void prove_the_rest(Proofs *proofs);

/* Why a count is not known, and the annotation that would give it; NULL if nothing was tried. */
const char *why_open(const Proofs *proofs, const Block *block);

/* How many items a copy moves: a symbol of its own if that is not known. */
const Expr *items_copied(Summer *summer, const Charge *copy);

#endif
