/* An expression seen as a polynomial in some of its symbols.
 *
 * Each function declines, without failing the algebra, when one of those symbols stands in an atom
 * or in the denominator. Coefficients are free of the symbols, and may be quotients. */
#ifndef SYMBOLIC_COLLECT_H
#define SYMBOLIC_COLLECT_H

#include "symbolic/expr.h"

/* 0 if the symbol is absent, also for zero; -1 to decline. */
long expr_degree(const Expr *expr, const Expr *symbol);
/* Item k multiplies symbol^k. There are degree + 1 items. */
bool expr_coefficients(Algebra *algebra, const Expr *expr, const Expr *symbol,
                       ExprList *coefficients);

typedef struct {
    const Expr *monomial; /* a product of chosen symbols: in a linear form, a symbol or 1 */
    const Expr *coefficient;
} ExprPart;

typedef struct {
    ExprPart *items;
    size_t count;
} ExprParts;

typedef bool SymbolFilter(const Expr *symbol, void *context);

/* Writes `expr` as a sum of monomial * coefficient over the symbols that `chosen` accepts, in one
 * pass. No coefficient is zero. The part with monomial 1, if there is one, comes last. */
bool expr_split(Algebra *algebra, const Expr *expr, SymbolFilter *chosen, void *context,
                ExprParts *parts);

#endif
