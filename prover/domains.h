/* Which symbols stand for integers of the program, and the range of each one's type. The symbols
 * that only annotations use may be means, and so are not among them. */
#ifndef PROVER_DOMAINS_H
#define PROVER_DOMAINS_H

#include "flowgraph/instruction.h"
#include "support/vector.h"
#include "symbolic/expr.h"

typedef struct {
    Arena *arena;
    Algebra *algebra;
    VECTOR(ScalarType) types; /* by symbol id */
} Domains;

void domains_declare(Domains *domains, const Expr *symbol, ScalarType type);
/* SCALAR_NONE unless `expr` is such a symbol. */
ScalarType domains_type(const Domains *domains, const Expr *expr);
/* Whether each symbol of the expression is declared as an integer. */
bool domains_are_integers(const Domains *domains, const Expr *expr);

/* The ends of a type; NULL for an end that it does not have. */
const Expr *type_least(Algebra *algebra, ScalarType type);
const Expr *type_greatest(Algebra *algebra, ScalarType type);

/* False only for a number that lies beyond them. `value` may be NULL. */
bool type_holds(Algebra *algebra, ScalarType type, const Expr *value);

typedef struct {
    long double low, high; /* infinite where there is no bound */
} Interval;

Interval type_interval(ScalarType type);
/* Holds every value that the expression can have, by its symbols' types alone. */
Interval domains_interval(const Domains *domains, const Expr *expr);

#endif
