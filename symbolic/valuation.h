/* A point at which expressions are evaluated in floating point. Only symbolic/ includes this. */
#ifndef SYMBOLIC_VALUATION_H
#define SYMBOLIC_VALUATION_H

#include "symbolic/ball.h"
#include "symbolic/substitute.h"

typedef struct {
    Algebra *algebra;
    const SymbolValue *values;
    size_t count;
    uint64_t pass;
    bool proving; /* then a close call widens the bound; otherwise it counts as a tie */
    long terms_left;
    Ball indices[MAX_NESTED_SUMS + 1]; /* by level */
    struct Estimation *estimation;     /* inside a function: where its recursive calls are found */
} Valuation;

void valuation_begin(Valuation *point, Algebra *algebra, const SymbolValue *values, size_t count,
                     long terms);
Ball valuation_of(const Expr *expr, Valuation *point);
Ball estimate_application(const Variable *atom, Valuation *point);

#endif
