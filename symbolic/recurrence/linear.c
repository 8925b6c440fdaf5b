/* Small dense systems of linear equations, by Gauss-Jordan elimination. */
#include "symbolic/recurrence/problem.h"

ExprMatrix expr_matrix_new(Algebra *algebra, size_t rows, size_t columns)
{
    const ExprMatrix matrix = {ARENA_ARRAY(algebra->arena, const Expr *, rows *columns), rows,
                               columns};
    for (size_t i = 0; i < rows * columns; i++)
        matrix.cells[i] = ZERO;
    return matrix;
}

const Expr **expr_matrix_row(ExprMatrix matrix, size_t row)
{
    return matrix.cells + row * matrix.columns;
}

/* Leaves a 1 at the place and zeros in the rest of its column. Returns the factor that this took
 * from the determinant: zero if no row from this one on has a pivot. */
static const Expr *pivot_on(Algebra *algebra, ExprMatrix matrix, size_t row, size_t column)
{
    size_t found = row;
    while (found < matrix.rows && expr_matrix_row(matrix, found)[column] == ZERO)
        found++;
    if (found == matrix.rows)
        return ZERO;
    const Expr **top = expr_matrix_row(matrix, row), **source = expr_matrix_row(matrix, found);
    const Expr *pivot = source[column];
    for (size_t j = 0; j < matrix.columns; j++) {
        const Expr *scaled = expr_div(algebra, source[j], pivot);
        source[j] = top[j];
        top[j] = scaled;
    }
    for (size_t i = 0; i < matrix.rows; i++) {
        const Expr **other = expr_matrix_row(matrix, i), *factor = other[column];
        for (size_t j = column; i != row && factor != ZERO && j < matrix.columns; j++)
            other[j] = expr_sub(algebra, other[j], expr_mul(algebra, factor, top[j]));
    }
    return found == row ? pivot : expr_neg(algebra, pivot);
}

const Expr *expr_matrix_determinant(Algebra *algebra, ExprMatrix matrix)
{
    const Expr *product = ONE;
    for (size_t i = 0; i < matrix.rows && product != ZERO; i++)
        product = expr_mul(algebra, product, pivot_on(algebra, matrix, i, i));
    return product;
}

const Expr **expr_matrix_solve(Algebra *algebra, ExprMatrix matrix)
{
    const size_t unknowns = matrix.columns - 1;
    const Expr **values = expr_matrix_new(algebra, 1, unknowns).cells;
    size_t *columns = ARENA_ARRAY(algebra->arena, size_t, matrix.rows), rank = 0;
    for (size_t column = 0; column < unknowns; column++)
        if (pivot_on(algebra, matrix, rank, column) != ZERO)
            columns[rank++] = column;
    for (size_t row = 0; row < matrix.rows; row++) {
        const Expr *right = expr_matrix_row(matrix, row)[unknowns];
        if (row < rank)
            values[columns[row]] = right;
        else if (right != ZERO)
            return NULL;
    }
    return algebra->status ? NULL : values;
}
