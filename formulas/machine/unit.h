/* Units of time. Seconds and their fractions convert; cycles do not. */
#ifndef FORMULAS_MACHINE_UNIT_H
#define FORMULAS_MACHINE_UNIT_H

#include "symbolic/expr.h"

typedef enum { UNIT_NONE, UNIT_S, UNIT_MS, UNIT_US, UNIT_NS, UNIT_CYCLES } Unit;

/* "s", "ms", "us", "ns" or "cycles"; "" for UNIT_NONE. */
const char *unit_name(Unit unit);

/* Also reads "μs", "usec", "microseconds" and the like, in any case. UNIT_NONE for other text. */
Unit unit_named(const char *name);

/* The unit that a heading such as "time (us)", "time [ms]" or "time_ns" gives, or UNIT_NONE. */
Unit unit_in_heading(const char *heading);

/* What a time in `from` is multiplied by to be in `to`; NULL if it cannot be converted. */
const Expr *unit_factor(Algebra *algebra, Unit from, Unit to);

#endif
