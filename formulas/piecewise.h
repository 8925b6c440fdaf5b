/* A derivation in all its pieces. One derivation holds the formulas of one region of the
 * parameters; whatever varies a name, or asks about large values of it, needs the others too. */
#ifndef FORMULAS_PIECEWISE_H
#define FORMULAS_PIECEWISE_H

#include "formulas/definitions.h"
#include "symbolic/substitute.h"

typedef struct {
    const Expr *symbol;
    const Expr *low, *high; /* rationals with low < high; NULL for an open end */
} Range;

typedef struct {
    Derivation *derivation; /* NULL if there is no time here, */
    const char *obstacle;   /* for this reason */
    ExprList boundaries;    /* after binding: whole numbers that are not negative in the piece */
} BoundPiece;

enum { MOST_PIECES = 256 };

typedef struct {
    VECTOR(BoundPiece) pieces; /* they do not overlap; the usual one is the first */
    bool is_complete;          /* else a limit on their number or on work was reached */
} Piecewise;

Piecewise piecewise_all(const Workspace *work, const Derivation *derivation);

/* The pieces that the ranges may run through, with the program's other constants as declared. A
 * boundary that holds another name is not crossed, and a piece that needs a value for one has no
 * time. */
Piecewise piecewise_along(const Workspace *work, const Derivation *derivation, const Range *ranges,
                          size_t count);

/* A point that lies between the whole numbers of two pieces belongs to the nearer, so a boundary
 * is crossed where it falls below this. */
#define BOUNDARY_CROSSED (-0.5)

/* Never NULL: past the limit, the piece is one without a time. */
const BoundPiece *piecewise_at(Algebra *algebra, const Piecewise *piecewise,
                               const SymbolValue *values, size_t count);

/* Whether the piece's boundary, before or after binding, is known to be negative. */
typedef bool BoundaryTest(void *context, const Expr *written, const Expr *bound);

/* The piece that has no such boundary. NULL after reporting a condition that fails in it. */
Derivation *derivation_beyond(const Workspace *work, const Derivation *derivation,
                              BoundaryTest *is_crossed, void *context);

/* definitions_show for every piece. */
void piecewise_show(Arena *arena, ShownExprs *shown, const Piecewise *piecewise);

/* Whether the symbol stands for one of the program's integers. */
bool derivation_has_integer(const Derivation *derivation, const Expr *symbol);

/* Whether the expression has no symbol but those of the ranges. */
bool is_in_ranges_only(Algebra *algebra, const Expr *expr, const Range *ranges, size_t count);

#endif
