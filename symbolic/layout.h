/* A polynomial in the order and shape in which it is printed. Only symbolic/ includes this. */
#ifndef SYMBOLIC_LAYOUT_H
#define SYMBOLIC_LAYOUT_H

#include "symbolic/internal.h"

typedef struct {
    const Variable *variable;
    uint32_t rank;
    int32_t exponent; /* negative below the fraction bar */
} Piece;

typedef struct {
    const Expr *coefficient;
    Piece *pieces; /* by rising rank */
    uint32_t count;
    int32_t power; /* of the collected variable */
} Row;

typedef struct {
    Row *items;
    size_t count;
} Rows;

/* The terms of poly / below, by falling power of `collected`, if that is not NULL, and then in the
 * lexicographic order of the variables' names. */
Rows layout_rows(Algebra *algebra, Arena *arena, const Expr *poly, const Monomial *below,
                 const Variable *collected);
/* If the rows times `sign` start with a minus, and have no square and no group, the positive ones
 * move to the front: N - A - 1 reads better than -A + N - 1. */
Rows layout_positives_first(Arena *arena, Rows rows, int sign);
/* The symbol to collect by: that of highest degree, then in most terms. NULL if there is none. */
const Variable *layout_main_symbol(Algebra *algebra, Arena *arena, const Expr *poly);

#endif
