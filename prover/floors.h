/* Rounding, as div, steps of more than 1, logarithms and roots bring it in. */
#ifndef PROVER_FLOORS_H
#define PROVER_FLOORS_H

#include "prover/domains.h"

/* floor(dividend / divisor), with the whole parts taken out. */
const Expr *floor_quotient(const Domains *domains, const Expr *dividend, const Expr *divisor);
/* The same of any expression. */
const Expr *floor_of(const Domains *domains, const Expr *expr);

/* Gives what an atom is to be replaced by. It must leave a symbol as it is. */
typedef const Expr *BaseRule(void *context, const Expr *base);
const Expr *with_bases_replaced(Algebra *algebra, const Expr *expr, BaseRule *rule, void *context);

/* Tidies the floors and ceilings after a substitution. */
const Expr *tidy_floors(const Domains *domains, const Expr *expr);
/* Replaces a symbol, and tidies. */
const Expr *tidy_substitute(const Domains *domains, const Expr *expr, const Expr *symbol,
                            const Expr *value);

/* The x of floor(x); NULL for any other factor. */
const Expr *floored(const Expr *base);

/* A logarithm of `argument` to `base`. */
typedef struct {
    const Expr *argument, *base;
} Logarithm;

bool as_logarithm(Algebra *algebra, const Expr *expr, Logarithm *logarithm);

/* The least common denominator of the terms that hold `symbol`, or of all if that is NULL. */
const Expr *common_denominator(Algebra *algebra, const Expr *polynomial, const Expr *symbol);

/* The period in `symbol` of an innermost floor of a line in it; 0 if there is no such floor. */
long floor_period(Algebra *algebra, const Expr *expr, const Expr *symbol);

/* Whether it is a polynomial in symbols alone. */
bool has_no_atoms(const Expr *expr);
/* Whether it has a value wherever its symbols are integers. */
bool is_total(const Expr *expr);
/* Whether a function in it, other than H, is given what may have no value. */
bool has_partial_floor(const Expr *expr);

#endif
