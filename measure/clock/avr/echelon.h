/* Gaussian elimination over the rationals, a row at a time. Only the first columns hold pivots; the
 * others are carried along, and say what a row is in terms of something else. */
#ifndef MEASURE_CLOCK_AVR_ECHELON_H
#define MEASURE_CLOCK_AVR_ECHELON_H

#include "support/vector.h"
#include "symbolic/expr.h"

typedef struct {
    mpq_ptr *cells; /* NULL is zero */
    size_t pivot;
} EchelonRow;

typedef struct {
    Arena *arena;
    size_t pivot_columns, width;
    VECTOR(EchelonRow) rows;
    VECTOR(mpq_ptr) numbers;
} Echelon;

Echelon *echelon_new(Arena *arena, size_t pivot_columns, size_t other_columns);

/* Its rows so far without their other columns, to ask of many rows whether they depend on them. */
Echelon *echelon_view(Arena *arena, const Echelon *self);

/* A row of zeros. */
EchelonRow echelon_row(const Echelon *self);
void echelon_add_to(Echelon *self, EchelonRow row, size_t column, long value);
void echelon_add_number(Echelon *self, EchelonRow row, size_t column, const Expr *value);

/* Subtracts the rows so far. Says whether it depends on them: its first columns are then zero. */
bool echelon_reduce(Echelon *self, EchelonRow *row);
/* Keeps a row that was reduced, and does not depend on the others. */
void echelon_insert(Echelon *self, EchelonRow row);

/* These count from the first of the other columns. */
const Expr *echelon_other(const Echelon *self, Algebra *algebra, EchelonRow row, size_t column);
bool echelon_others_are_zero(const Echelon *self, EchelonRow row);

#endif
