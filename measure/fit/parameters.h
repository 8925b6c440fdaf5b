/* The names that a timed run must give values to, told from the costs that are to be fitted. */
#ifndef MEASURE_FIT_PARAMETERS_H
#define MEASURE_FIT_PARAMETERS_H

#include "formulas/derivation.h"

typedef struct {
    NameList certain;   /* in a count, or else in the time but not as a factor */
    NameList undecided; /* factors of one product, of which only one can be a cost */
} Parameters;

/* Those that have no value, not even in the source. */
Parameters parameters_without_value(const Workspace *work, const Derivation *derivation);

#endif
