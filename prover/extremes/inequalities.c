#include "prover/extremes/inequalities.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_COLUMNS = 40, MOST_ROWS = 160 };

/* ---- Conjunctions ---- */

static uint64_t hash_of(const Fact *facts)
{
    return facts ? facts->hash : 0;
}

static const Fact *with_form(Inequalities *self, const Fact *facts, const LinearForm *form)
{
    for (const Fact *at = facts; at; at = at->before)
        if (at->form == form)
            return facts;
    if (form->fits && !form->terms.count && form->constant >= 0)
        return facts;
    const Fact fact = {form->expr, form, facts, hash_of(facts) + hash_mix((uintptr_t)form)};
    return arena_copy(self->solver->arena, &fact, sizeof fact);
}

const Fact *facts_and(Inequalities *self, const Fact *facts, const Expr *expr)
{
    return with_form(self, facts, form_of(self, expr));
}

const Fact *facts_and_equal(Inequalities *self, const Fact *facts, const Expr *left,
                            const Expr *right)
{
    const Expr *gap = expr_sub(self->solver->algebra, left, right);
    return facts_and(self, facts_and(self, facts, gap), expr_neg(self->solver->algebra, gap));
}

const Fact *facts_and_all(Inequalities *self, const Fact *facts, const Fact *more)
{
    return !facts  ? more
           : !more ? facts
                   : with_form(self, facts_and_all(self, facts, more->before), more->form);
}

const Fact *facts_and_region(Inequalities *self, const Fact *facts, Region region)
{
    const Constraints all = region_constraints(region);
    for (size_t i = 0; i < all.count; i++)
        facts = facts_and(self, facts, all.items[i]->expr);
    return region.is_empty ? facts_and(self, facts, expr_integer(self->solver->algebra, -1))
                           : facts;
}

/* ---- Matrices ---- */

typedef struct {
    long constant;
    uint64_t hash; /* of the cells, and linear in them, so that opposite rows show */
    bool is_equality;
    long cells[MOST_COLUMNS];
} Inequality;

typedef struct {
    int count, columns;
    bool is_empty;
    const Expr *monomials[MOST_COLUMNS]; /* NULL for an objective */
    bool is_kept[MOST_COLUMNS], is_gone[MOST_COLUMNS];
    Inequality rows[MOST_ROWS];
} Matrix;

static void copy_row(const Matrix *matrix, Inequality *to, const Inequality *from)
{
    memmove(to, from, offsetof(Inequality, cells) + (size_t)matrix->columns * sizeof(long));
}

static long gcd(long first, long second)
{
    while (second) {
        const long rest = first % second;
        first = second;
        second = rest;
    }
    return first;
}

static long floor_div(long dividend, long divisor)
{
    return dividend / divisor - (dividend % divisor < 0);
}

static bool is_multiple(const Matrix *matrix, const Inequality *row, const Inequality *other,
                        long sign)
{
    for (int i = 0; i < matrix->columns; i++)
        if (row->cells[i] != sign * other->cells[i])
            return false;
    return true;
}

/* Rounds the constant, as integers allow, and keeps only the stronger of two parallel rows. */
static void insert(Matrix *matrix, Inequality *row)
{
    long divisor = 0;
    for (int i = 0; i < matrix->columns && divisor != 1; i++)
        divisor = row->cells[i] ? gcd(labs(row->cells[i]), divisor) : divisor;
    matrix->is_empty |= !divisor && row->constant < 0;
    if (!divisor)
        return;
    row->constant = divisor > 1 ? floor_div(row->constant, divisor) : row->constant;
    row->hash = 0;
    for (int i = 0; i < matrix->columns; i++) {
        row->cells[i] = divisor > 1 ? row->cells[i] / divisor : row->cells[i];
        row->hash = row->hash * 1000003 + (uint64_t)row->cells[i];
    }
    Inequality *same = NULL, *opposite = NULL;
    for (Inequality *other = matrix->rows; other < matrix->rows + matrix->count; other++) {
        if (other->hash == row->hash && is_multiple(matrix, row, other, 1))
            same = other;
        else if (other->hash == -row->hash && is_multiple(matrix, row, other, -1))
            opposite = other;
    }
    if (same ? same->constant <= row->constant : matrix->count == MOST_ROWS)
        return;
    row->is_equality = opposite && opposite->constant + row->constant == 0;
    matrix->is_empty |= opposite && opposite->constant + row->constant < 0;
    if (opposite)
        opposite->is_equality = row->is_equality;
    copy_row(matrix, same ? same : &matrix->rows[matrix->count++], row);
}

/* -1 if there is no room. */
static int column_of(Matrix *matrix, const Expr *monomial)
{
    for (int i = 0; i < matrix->columns; i++)
        if (matrix->monomials[i] == monomial)
            return i;
    if (matrix->columns == MOST_COLUMNS)
        return -1;
    matrix->monomials[matrix->columns] = monomial;
    matrix->is_kept[matrix->columns] = !monomial;
    matrix->is_gone[matrix->columns] = false;
    return matrix->columns++;
}

static bool row_of(Matrix *matrix, const LinearForm *form, long sign, Inequality *row)
{
    if (!form->fits)
        return false;
    *row = (Inequality){.constant = sign * form->constant};
    for (size_t i = 0; i < form->terms.count; i++) {
        const int column = column_of(matrix, form->terms.items[i].monomial);
        if (column < 0)
            return false;
        row->cells[column] = sign * form->terms.items[i].coefficient;
    }
    return true;
}

static void matrix_begin(Matrix *matrix)
{
    matrix->count = matrix->columns = 0;
    matrix->is_empty = false;
}

/* The hashes depend on the number of columns, so all columns come first. */
static void matrix_fill(Matrix *matrix, const Fact *facts, Inequality *first)
{
    Inequality row;
    for (const Fact *at = facts; at; at = at->before)
        for (size_t i = 0; at->form->fits && i < at->form->terms.count; i++)
            column_of(matrix, at->form->terms.items[i].monomial);
    if (first)
        insert(matrix, first);
    for (const Fact *at = facts; at && !matrix->is_empty; at = at->before)
        if (row_of(matrix, at->form, 1, &row))
            insert(matrix, &row);
}

/* ---- Elimination ---- */

static bool combine_cell(long first, long scale, long second, long other_scale, long *result)
{
    return !__builtin_mul_overflow(first, scale, &first) &&
           !__builtin_mul_overflow(second, other_scale, &second) &&
           !__builtin_add_overflow(first, second, result) &&
           *result<LARGEST_ENTRY && * result> - LARGEST_ENTRY;
}

static void insert_sum(Matrix *matrix, const Inequality *lower, const Inequality *upper, int column)
{
    const long scale = -upper->cells[column], other = lower->cells[column];
    Inequality sum;
    bool fits = combine_cell(lower->constant, scale, upper->constant, other, &sum.constant);
    for (int i = 0; fits && i < matrix->columns; i++)
        fits = combine_cell(lower->cells[i], scale, upper->cells[i], other, &sum.cells[i]);
    if (fits)
        insert(matrix, &sum);
}

/* The one whose elimination makes the fewest rows; -1 if none is left. */
static int cheapest_column(const Matrix *matrix)
{
    int best = -1;
    long least = LONG_MAX;
    for (int column = 0; column < matrix->columns; column++) {
        long lowers = 0, uppers = 0, pivot = 0;
        for (int i = 0; !matrix->is_kept[column] && !matrix->is_gone[column] && i < matrix->count;
             i++) {
            const long cell = matrix->rows[i].cells[column];
            lowers += cell > 0;
            uppers += cell < 0;
            pivot = cell > 0 && matrix->rows[i].is_equality && pivot != 1 ? cell : pivot;
        }
        if (!lowers != !uppers || pivot == 1)
            return column;
        const long cost = pivot ? -2 : lowers * uppers - lowers - uppers;
        if (lowers && cost < least) {
            least = cost;
            best = column;
        }
    }
    return best;
}

/* An equality is simply substituted. */
static long eliminate(Matrix *matrix, int column)
{
    Inequality taken[MOST_ROWS];
    const Inequality *pivot = NULL;
    int count = 0;
    matrix->is_gone[column] = true;
    for (int i = matrix->count; i-- > 0;) {
        if (!matrix->rows[i].cells[column])
            continue;
        copy_row(matrix, &taken[count], &matrix->rows[i]);
        copy_row(matrix, &matrix->rows[i], &matrix->rows[--matrix->count]);
        const Inequality *row = &taken[count++];
        if (row->is_equality && row->cells[column] > 0 &&
            (!pivot || row->cells[column] < pivot->cells[column]))
            pivot = row;
    }
    long made = 0;
    for (const Inequality *lower = taken; lower < taken + count; lower++) {
        for (const Inequality *upper = taken; lower->cells[column] > 0 && upper < taken + count;
             upper++) {
            if (upper->cells[column] > 0 ||
                (pivot && lower != pivot && !(upper->is_equality && upper->hash == -pivot->hash)))
                continue;
            insert_sum(matrix, lower, upper, column);
            made++;
        }
    }
    return made;
}

static bool eliminate_all(Inequalities *self, Matrix *matrix)
{
    for (int column; !matrix->is_empty && (column = cheapest_column(matrix)) >= 0;)
        self->work +=
            (eliminate(matrix, column) + matrix->count) * (long)(matrix->columns + matrix->count);
    return !matrix->is_empty;
}

/* ---- Questions ---- */

/* Whether the facts have a solution at which the form, unless that is NULL, is negative. */
static bool has_solution(Inequalities *self, const Fact *facts, const LinearForm *denied)
{
    static const bool answers[] = {false, true};
    const uint64_t key = hash_of(facts) + hash_mix(~(uintptr_t)denied);
    const bool *known = keymap_get(&self->answers, key);
    if (known)
        return *known;
    Matrix matrix;
    Inequality denial;
    matrix_begin(&matrix);
    if (denied && !row_of(&matrix, denied, -1, &denial))
        return true;
    if (denied)
        denial.constant--;
    matrix_fill(&matrix, facts, denied ? &denial : NULL);
    const bool answer = eliminate_all(self, &matrix);
    keymap_put(self->solver->arena, &self->answers, key, &answers[answer]);
    return answer;
}

bool facts_are_consistent(Inequalities *self, const Fact *facts)
{
    return has_solution(self, facts, NULL);
}

static bool implies_form(Inequalities *self, const Fact *facts, const LinearForm *form)
{
    for (const Fact *at = facts; at; at = at->before)
        if (at->form == form)
            return true;
    return !has_solution(self, facts, form);
}

bool facts_imply(Inequalities *self, const Fact *facts, const Expr *expr)
{
    return implies_form(self, facts, form_of(self, expr));
}

long facts_least(Inequalities *self, const Fact *facts, const Expr *expr)
{
    const LinearForm *form = form_of(self, expr);
    Matrix matrix;
    Inequality above;
    matrix_begin(&matrix);
    column_of(&matrix, NULL);
    if (form->is_scaled || !row_of(&matrix, form, -1, &above))
        return NO_LEAST;
    above.cells[0] = 1;
    matrix_fill(&matrix, facts, &above);
    if (!eliminate_all(self, &matrix))
        return NO_SOLUTION;
    return matrix.count ? -matrix.rows[0].constant : NO_LEAST;
}

bool facts_project(Inequalities *self, const Fact *facts, MonomialFilter *is_kept, void *context,
                   const Fact **projection)
{
    Algebra *algebra = self->solver->algebra;
    Matrix matrix;
    matrix_begin(&matrix);
    matrix_fill(&matrix, facts, NULL);
    for (int i = 0; i < matrix.columns; i++)
        matrix.is_kept[i] = is_kept(context, matrix.monomials[i]);
    *projection = NULL;
    if (!eliminate_all(self, &matrix))
        return false;
    for (const Inequality *row = matrix.rows; row < matrix.rows + matrix.count; row++) {
        ExprSum *sum = expr_sum_begin(algebra);
        expr_sum_add(sum, expr_integer(algebra, row->constant));
        for (int i = 0; i < matrix.columns; i++)
            if (row->cells[i])
                expr_sum_add_product(sum, expr_integer(algebra, row->cells[i]),
                                     matrix.monomials[i]);
        *projection = facts_and(self, *projection, expr_sum_end(sum));
    }
    return facts_are_consistent(self, *projection);
}

static size_t complexity_of(const LinearForm *form)
{
    size_t complexity = 0;
    for (size_t i = 0; i < form->terms.count; i++)
        complexity += (expr_is_symbol(form->terms.items[i].monomial) ? 2U : 5U) +
                      (labs(form->terms.items[i].coefficient) > 1);
    return complexity;
}

/* The list is kept with the most complex fact last. */
static const Fact *inserted(Inequalities *self, const Fact *sorted, const LinearForm *form)
{
    return !sorted || complexity_of(sorted->form) <= complexity_of(form)
               ? with_form(self, sorted, form)
               : with_form(self, inserted(self, sorted->before, form), sorted->form);
}

/* Of two that follow from each other, the simpler stays. */
const Fact *facts_reduced(Inequalities *self, const Fact *facts, const Fact *known)
{
    const Fact *kept = NULL, *sorted = NULL;
    for (const Fact *at = facts; at; at = at->before)
        sorted = inserted(self, sorted, at->form);
    for (const Fact *at = sorted; at; at = at->before)
        if (!implies_form(self, facts_and_all(self, facts_and_all(self, at->before, kept), known),
                          at->form))
            kept = with_form(self, kept, at->form);
    return kept;
}

static bool lies_within(Inequalities *self, const Fact *inner, const Fact *outer)
{
    for (const Fact *at = outer; at; at = at->before)
        if (!implies_form(self, inner, at->form))
            return false;
    return true;
}

void disjunction_add(Inequalities *self, Disjunction *disjunction, const Fact *alternative)
{
    size_t kept = 0;
    for (size_t i = 0; i < disjunction->count; i++)
        if (lies_within(self, alternative, disjunction->items[i]))
            return;
    for (size_t i = 0; i < disjunction->count; i++)
        if (!lies_within(self, disjunction->items[i], alternative))
            disjunction->items[kept++] = disjunction->items[i];
    disjunction->count = kept;
    VECTOR_PUSH(self->solver->arena, *disjunction, alternative);
}
