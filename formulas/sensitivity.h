/* How a time changes with one name. A name that has a value is freed for the purpose, so whatever
 * is defined by it changes with it. */
#ifndef FORMULAS_SENSITIVITY_H
#define FORMULAS_SENSITIVITY_H

#include "formulas/derivation.h"

/* The part of the time that dominates as the name grows. NULL after reporting why there is none.
 * `piece` gets the derivation for large values of the name, whose conditions the term needs. */
const Expr *leading_term_of(const Workspace *work, const Derivation *derivation, const char *name,
                            const Derivation **piece);

typedef struct {
    const char *name;
    bool is_time_variable;
    const Expr *value;      /* NULL if it is unbound */
    const Expr *derivative; /* of the time, at the values given; NULL where it has none */
    double elasticity;      /* per cent of time for one per cent of the name; NaN unless a number */
} Sensitivity;

enum { SENSITIVITY_LIMIT = 200 };

typedef struct {
    VECTOR(Sensitivity) rows; /* by falling size of elasticity, then parameters first, by name */
    size_t omitted;           /* names beyond the limit */
} Sensitivities;

/* For each time-variable, and each parameter that is unbound or is defined without other names.
 * Those whose derivative is zero are left out. */
const Sensitivities *sensitivities_of(const Workspace *work, const Derivation *derivation);

#endif
