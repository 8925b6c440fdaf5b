/* How an expression changes with one symbol. The first two functions decline by returning NULL,
 * which does not fail the algebra. */
#ifndef SYMBOLIC_CALCULUS_H
#define SYMBOLIC_CALCULUS_H

#include "symbolic/expr.h"

/* Passes through powers, logarithms and the term of a sum; declines for any other function. */
const Expr *expr_derivative(Algebra *algebra, const Expr *expr, const Expr *symbol);

/* The part that dominates as the symbol grows, with its coefficient: expr / result tends to 1
 * wherever that coefficient is not zero. 3*N^2 + a*N^2 + N*log2(N) gives (3 + a)*N^2. H(N) counts
 * as ln(N), and floor(N/2) as N/2. Declines where the order depends on another symbol, as in
 * N^k + N, or where the largest parts cancel, as in N - floor(N). */
const Expr *expr_leading_term(Algebra *algebra, const Expr *expr, const Expr *symbol);
/* The sign that `expr` keeps once the symbol is large enough, if its leading term shows it. */
ExprSign expr_eventual_sign(Algebra *algebra, const Expr *expr, const Expr *symbol);

#endif
