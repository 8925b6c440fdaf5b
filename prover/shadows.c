#include "prover/shadows.h"

#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Inequalities kept; /* none of them is constant, and no two differ only in their constants */
    bool is_empty;     /* a row was a negative constant */
    bool is_too_large; /* a row was left out, so there may be fewer solutions than it seems */
} Shadow;

static void begin(Shadow *shadow, int columns)
{
    shadow->kept.rows = 0;
    shadow->kept.columns = columns;
    shadow->is_empty = false;
    shadow->is_too_large = false;
}

static long common_divisor(const long *row, int columns)
{
    long divisor = 0;
    for (int column = 1; column < columns && divisor != 1; column++) {
        for (long other = labs(row[column]); other;) {
            const long rest = divisor % other;
            divisor = other;
            other = rest;
        }
    }
    return divisor;
}

/* Among integers, 2x - 1 >= 0 is x - 1 >= 0. */
static void divide_row(long *row, int columns, long divisor)
{
    row[0] = row[0] / divisor - (row[0] % divisor < 0);
    for (int column = 1; column < columns; column++)
        row[column] /= divisor;
}

static void add_row(Shadow *shadow, long *row)
{
    Inequalities *kept = &shadow->kept;
    const size_t size = (size_t)kept->columns * sizeof *row;
    const long divisor = common_divisor(row, kept->columns);
    if (divisor == 0) {
        shadow->is_empty |= row[0] < 0;
        return;
    }
    if (divisor > 1)
        divide_row(row, kept->columns, divisor);
    for (int i = 0; i < kept->rows; i++) {
        long *other = kept->cells[i];
        if (other[1] == row[1] && memcmp(other + 1, row + 1, size - sizeof *row) == 0) {
            other[0] = row[0] < other[0] ? row[0] : other[0];
            return;
        }
    }
    if (kept->rows == MOST_ROWS)
        shadow->is_too_large = true;
    else
        memcpy(kept->cells[kept->rows++], row, size);
}

static void add_copy(Shadow *shadow, const long *original)
{
    long row[MOST_COLUMNS];
    memcpy(row, original, (size_t)shadow->kept.columns * sizeof *row);
    add_row(shadow, row);
}

/* The sum of multiples of a lower and an upper bound in which the variable cancels. */
static void add_combination(Shadow *shadow, const long *lower, const long *upper, int variable)
{
    long row[MOST_COLUMNS] = {0};
    for (int column = 0; column < shadow->kept.columns; column++) {
        long first = 0, second = 0;
        if (__builtin_mul_overflow(lower[column], -upper[variable], &first) ||
            __builtin_mul_overflow(upper[column], lower[variable], &second) ||
            __builtin_add_overflow(first, second, &row[column]) || row[column] == LONG_MIN) {
            shadow->is_too_large = true;
            return;
        }
    }
    add_row(shadow, row);
}

static void eliminate(const Inequalities *from, int variable, Shadow *shadow)
{
    for (int i = 0; i < from->rows; i++)
        if (from->cells[i][variable] == 0)
            add_copy(shadow, from->cells[i]);
    for (int lower = 0; lower < from->rows; lower++)
        for (int upper = 0; from->cells[lower][variable] > 0 && upper < from->rows; upper++)
            if (from->cells[upper][variable] < 0)
                add_combination(shadow, from->cells[lower], from->cells[upper], variable);
}

/* The variable with an exact shadow that adds the fewest rows; 0 if there is none. */
static int easiest_variable(const Inequalities *inequalities)
{
    int easiest = 0, fewest = INT_MAX;
    for (int column = 1; column < inequalities->columns; column++) {
        int lower = 0, upper = 0;
        bool has_steep_lower = false, has_steep_upper = false;
        for (int row = 0; row < inequalities->rows; row++) {
            const long cell = inequalities->cells[row][column];
            lower += cell > 0;
            upper += cell < 0;
            has_steep_lower |= cell > 1;
            has_steep_upper |= cell < -1;
        }
        const int added = lower * upper - lower - upper;
        if (lower + upper > 0 && !(has_steep_lower && has_steep_upper) && added < fewest) {
            easiest = column;
            fewest = added;
        }
    }
    return easiest;
}

Solutions solutions_by_shadows(const Inequalities *inequalities)
{
    Shadow both[2]; /* too large to clear for every question */
    Shadow *shadow = &both[0];
    begin(shadow, inequalities->columns);
    for (int row = 0; row < inequalities->rows; row++)
        add_copy(shadow, inequalities->cells[row]);
    while (!shadow->is_empty) {
        const int variable = easiest_variable(&shadow->kept);
        if (shadow->is_too_large || !variable)
            return shadow->is_too_large || shadow->kept.rows ? SOLUTIONS_UNDECIDED : SOLUTIONS_SOME;
        Shadow *next = &both[shadow == &both[0]];
        begin(next, inequalities->columns);
        eliminate(&shadow->kept, variable, next);
        shadow = next;
    }
    return SOLUTIONS_NONE;
}
