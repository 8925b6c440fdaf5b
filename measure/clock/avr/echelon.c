#include "measure/clock/avr/echelon.h"

#include <stdlib.h>

static void clear_numbers(void *echelon)
{
    const Echelon *self = echelon;
    for (size_t i = 0; i < self->numbers.count; i++)
        mpq_clear(self->numbers.items[i]);
}

Echelon *echelon_new(Arena *arena, size_t pivot_columns, size_t other_columns)
{
    Echelon *self = ARENA_NEW(arena, Echelon);
    *self = (Echelon){arena, pivot_columns, .width = pivot_columns + other_columns};
    arena_defer(arena, clear_numbers, self);
    return self;
}

Echelon *echelon_view(Arena *arena, const Echelon *self)
{
    Echelon *view = echelon_new(arena, self->pivot_columns, 0);
    view->rows = self->rows;
    return view;
}

EchelonRow echelon_row(const Echelon *self)
{
    return (EchelonRow){ARENA_ARRAY(self->arena, mpq_ptr, self->width), 0};
}

static bool is_zero(mpq_srcptr cell)
{
    return !cell || mpq_sgn(cell) == 0;
}

static mpq_ptr cell_at(Echelon *self, EchelonRow row, size_t column)
{
    if (!row.cells[column]) {
        row.cells[column] = arena_alloc(self->arena, sizeof(mpq_t));
        mpq_init(row.cells[column]);
        VECTOR_PUSH(self->arena, self->numbers, row.cells[column]);
    }
    return row.cells[column];
}

void echelon_add_to(Echelon *self, EchelonRow row, size_t column, long value)
{
    if (!value)
        return;
    mpq_ptr cell = cell_at(self, row, column);
    (value > 0 ? mpz_addmul_ui : mpz_submul_ui)(mpq_numref(cell), mpq_denref(cell),
                                                (unsigned long)labs(value));
}

void echelon_add_number(Echelon *self, EchelonRow row, size_t column, const Expr *value)
{
    mpq_ptr cell = cell_at(self, row, column);
    mpq_t number;
    mpq_init(number);
    expr_get_mpq(value, number);
    mpq_add(cell, cell, number);
    mpq_clear(number);
}

bool echelon_reduce(Echelon *self, EchelonRow *row)
{
    mpq_t factor, product;
    mpq_inits(factor, product, NULL);
    for (size_t i = 0; i < self->rows.count; i++) {
        const EchelonRow known = self->rows.items[i];
        if (is_zero(row->cells[known.pivot]))
            continue;
        mpq_div(factor, row->cells[known.pivot], known.cells[known.pivot]);
        for (size_t j = known.pivot; j < self->width; j++) {
            if (is_zero(known.cells[j]))
                continue;
            mpq_ptr cell = cell_at(self, *row, j);
            mpq_mul(product, factor, known.cells[j]);
            mpq_sub(cell, cell, product);
        }
    }
    mpq_clears(factor, product, NULL);
    for (row->pivot = 0; row->pivot < self->pivot_columns; row->pivot++)
        if (!is_zero(row->cells[row->pivot]))
            return false;
    return true;
}

void echelon_insert(Echelon *self, EchelonRow row)
{
    VECTOR_PUSH(self->arena, self->rows, row);
}

const Expr *echelon_other(const Echelon *self, Algebra *algebra, EchelonRow row, size_t column)
{
    mpq_srcptr cell = row.cells[self->pivot_columns + column];
    return cell ? expr_from_mpq(algebra, cell) : expr_zero();
}

bool echelon_others_are_zero(const Echelon *self, EchelonRow row)
{
    for (size_t j = self->pivot_columns; j < self->width; j++)
        if (!is_zero(row.cells[j]))
            return false;
    return true;
}
