/* Pieces: the regions of the user's symbols in each of which all counts have one formula.
 *
 * A piece is found by deciding the indicators' constraints one by one. Values that are bound decide
 * for themselves. Where both ways are possible, the piece follows the declared values; failing
 * those it takes ranges as not empty, and then sizes as large. */
#ifndef PROVER_PIECES_H
#define PROVER_PIECES_H

#include "kirchhoff/conditions.h"
#include "prover/indicators.h"
#include "prover/sample.h"

/* A symbol of the program that the solution has found a formula for. */
typedef struct {
    const Expr *symbol, *value;
} SolvedValue;

/* All the pieces of one program's counts. */
typedef struct {
    const Indicators *indicators;
    Sample *sample;
    VECTOR(const Indicator *) used;
    VECTOR(SolvedValue) solved;
    VECTOR(const Expr *) assumed; /* conditions that every piece has */
} Pieces;

typedef VECTOR(bool) Choices;

/* The same up to this place, where it goes the other way and ends. */
Choices choices_turned_at(Arena *arena, Choices choices, size_t place);

typedef struct {
    /* The expression under the user's definitions; NULL if it has no value. */
    const Expr *(*bind)(void *context, const Expr *expr);
    void *context;
    Choices
        forced; /* for the first places where both ways are possible: whether to go the usual way */
} PieceRequest;

typedef struct {
    Substitution *indicators, *values; /* applied in that order */
    ConditionList boundaries;          /* in the symbols as they are before binding */
    Choices choices; /* that were made. To get another piece, turn one and drop the rest */
    bool is_trivial; /* it changes nothing */
} Piece;

/* Decides all the indicators that are used, or if `only` has items just those in these expressions.
 */
Piece *piece_choose(const Pieces *pieces, PieceRequest request, ExprList only);

/* Whether it has whole coefficients, and only the program's integers for symbols. */
bool is_of_integers(const Solver *solver, const Expr *expr);

/* An expression as it is in the piece. */
const Expr *piece_apply(const Piece *piece, const Expr *expr);

#endif
