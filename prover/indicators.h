/* Indicators: symbols that are 1 in a region of the user's symbols, and 0 outside it. With them a
 * count that has several formulas is one expression, and Kirchhoff's law is solved only once. */
#ifndef PROVER_INDICATORS_H
#define PROVER_INDICATORS_H

#include "prover/region.h"

typedef struct {
    const Expr *symbol;
    Region where;
    Span span; /* of the first count that needed it */
} Indicator;

typedef struct {
    Solver *solver;
    VECTOR(const Indicator *) all;
    KeyMap by_region, by_symbol;
} Indicators;

/* A truth value is its own indicator, so the result may be a product. */
const Expr *indicator_for(Indicators *indicators, Region where, Span span);
/* NULL unless the symbol is one. */
const Indicator *indicator_of(const Indicators *indicators, const Expr *symbol);

#endif
