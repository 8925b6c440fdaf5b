/* Regions, and the signs of formulas within them, decided with inequalities.h and its lemmas. */
#ifndef PROVER_EXTREMES_SIGNS_H
#define PROVER_EXTREMES_SIGNS_H

#include "prover/extremes/inequalities.h"

typedef struct {
    Solver *solver;
    Inequalities *inequalities;
    KeyMap facts; /* by a region's last constraint */
    bool
        has_unknown_calls; /* bounds hold a recurrence that is being written, and is not negative */
} Envelopes;

/* With lemmas. */
const Fact *facts_of_region(Envelopes *self, Region region);
Region region_of_facts(Envelopes *self, const Fact *facts);
Region regions_meet(Envelopes *self, Region first, Region second);
bool is_not_negative_in(Envelopes *self, Region region, const Expr *expr);
/* The parts where an integer is not negative and where it is. A polynomial in one symbol that
 * changes its sign once is split by a line. */
Split split_by_sign(Envelopes *self, Region region, const Expr *expr);

/* The constraint must be in normal form. */
Region region_narrowed(Envelopes *self, Region region, const Expr *constraint, bool is_range);

#endif
