/* Giving symbols values: exactly, by substitution, or in floating point, for charts. */
#ifndef SYMBOLIC_SUBSTITUTE_H
#define SYMBOLIC_SUBSTITUTE_H

#include "symbolic/expr.h"

/* A reusable map from symbols to values. It belongs to the algebra and is cheap to make. */
typedef struct Substitution Substitution;

Substitution *substitution_new(Algebra *algebra);
/* Replaces any earlier value; NULL unbinds the symbol. */
void substitution_set(Substitution *substitution, const Expr *symbol, const Expr *value);
/* NULL if the symbol is unbound. */
const Expr *substitution_get(const Substitution *substitution, const Expr *symbol);
/* Replaces all bound symbols at once, inside atoms too; values are not substituted into again.
 * The time depends on the expression and the result, not on the size of the map. */
const Expr *substitution_apply(Substitution *substitution, const Expr *expr);

/* Replaces one symbol. */
const Expr *expr_substitute(Algebra *algebra, const Expr *expr, const Expr *symbol,
                            const Expr *value);

typedef struct {
    const Expr *symbol;
    double value;
} SymbolValue;

/* The value at a point: NaN at a pole, outside a function's domain, if a symbol has no value, or if
 * its sums have too many terms, or its recurrences too many calls. It never fails the algebra.
 * `values` is searched linearly. */
double expr_evaluate(Algebra *algebra, const Expr *expr, const SymbolValue *values, size_t count);
/* Whether that takes no more than so many terms of sums. */
bool expr_evaluates_within(Algebra *algebra, const Expr *expr, SymbolValue value, long terms);
/* The value of a constant; NaN if `expr` has a symbol. */
double expr_to_double(Algebra *algebra, const Expr *expr);

#endif
