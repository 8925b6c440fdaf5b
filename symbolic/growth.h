/* Orders of growth, and their arithmetic. Only symbolic/ includes this. */
#ifndef SYMBOLIC_GROWTH_H
#define SYMBOLIC_GROWTH_H

#include "symbolic/internal.h"

enum { BY_FACTORIAL, BY_RATIO, BY_POWER, BY_LOG, BY_LOG_LOG, SCALES };

typedef enum {
    TENDS_TO, /* the coefficient is a constant */
    OF_ORDER, /* it has the symbol, and stays between two constants of one sign */
    UP_TO,    /* it has the symbol, and stays between zero and a constant */
    AT_MOST   /* only the order counts, and it is an upper bound */
} Closeness;

/* coefficient * N!^order[0] * order[1]^N * N^order[2] * ln(N)^order[3] * ln(ln(N))^order[4]. The
 * coefficient is NULL if the growth is not known. */
typedef struct {
    const Expr *coefficient, *order[SCALES];
    Closeness closeness;
} Growth;

#define UNKNOWN ((Growth){0})

Growth growth_steady(const Expr *coefficient);

Growth growth_by(const Expr *coefficient, int scale, const Expr *order);

/* x * y^exponent */
Growth growth_times_power(Algebra *algebra, Growth x, Growth y, const Expr *exponent);

Growth growth_at_most(Growth growth);

bool growth_is_unbounded(Algebra *algebra, Growth growth);

/* What may cancel is only bounded. */
Growth growth_plus(Algebra *algebra, Growth x, Growth y);

/* For a call of which the order is known and the constant is not: it stands for itself. */
Growth growth_of_order(Algebra *algebra, Growth growth, const Expr *call, const Expr *symbol);

/* The same for a call that is never negative, and has this order at most. */
Growth growth_up_to(Algebra *algebra, Growth growth, const Expr *call, const Expr *symbol);

/* The growth as an expression in a logarithmic `function`, where ln(x) is `unit` times that of x.
 */
const Expr *growth_in(Algebra *algebra, Growth growth, const Expr *symbol, ExprFunction function,
                      const Expr *unit);

Growth growth_of_ln(Algebra *algebra, Growth x);

#endif
