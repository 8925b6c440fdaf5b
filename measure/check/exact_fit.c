/* A family is a list of terms in order of rising degree. Elimination over the rationals takes them
 * one at a time until the counts are a combination of those taken.
 *
 * Enough terms fit anything, so a fit counts only if its coefficients can be found without the
 * greatest value of any symbol, or of a logarithm's step, and leave enough points to confirm it. */
#include "measure/check/exact_fit.h"

#include "measure/check/unknowns.h"

enum {
    MOST_DEGREE = 8,
    MOST_TERMS = 100,
    GREATEST_EXPONENT = 200,
    GREATEST_SUM = 1000000,
    FAMILY_ATOMS = 2
};

typedef struct {
    const Expr *formula;
    const Expr **values; /* by point */
} Term;

typedef VECTOR(Term) TermList;

typedef struct {
    Term term;
    Term companion; /* comes with it, as 2^L does with a rounded logarithm L; may have no formula */
    bool has_steps; /* it stays the same over long runs of points */
} Atom;

typedef struct {
    Arena *arena;
    Algebra *algebra;
    const Samples *samples;
    const Expr *const *counts;
    TermList monomials[MOST_DEGREE + 1]; /* by degree */
    VECTOR(Atom) atoms;
} Fitter;

/* ---- Terms ---- */

/* A term with no formula if its value is not rational at some point. */
static Term term_of(const Fitter *fitter, const Expr *formula)
{
    const Samples *samples = fitter->samples;
    Algebra *algebra = fitter->algebra;
    Term term = {formula, ARENA_ARRAY(fitter->arena, const Expr *, samples->count)};
    Substitution *point = substitution_new(algebra);
    for (size_t i = 0; i < samples->count; i++) {
        for (size_t j = 0; j < samples->symbols.count; j++)
            substitution_set(point, samples->symbols.items[j],
                             expr_integer(algebra, samples->points[i][j]));
        term.values[i] = value_under(algebra, point, formula);
        if (!term.values[i] || !expr_is_number(term.values[i]))
            return (Term){NULL, term.values};
    }
    return term;
}

static Term product_of(const Fitter *fitter, Term left, Term right)
{
    Term product = {expr_mul(fitter->algebra, left.formula, right.formula),
                    ARENA_ARRAY(fitter->arena, const Expr *, fitter->samples->count)};
    for (size_t i = 0; i < fitter->samples->count; i++)
        product.values[i] = expr_mul(fitter->algebra, left.values[i], right.values[i]);
    return product;
}

/* Each monomial is made once, since its symbols are multiplied in order. */
static void add_monomials(Fitter *fitter, Term monomial, size_t degree, size_t first_symbol)
{
    if (fitter->monomials[degree].count == MOST_TERMS)
        return;
    VECTOR_PUSH(fitter->arena, fitter->monomials[degree], monomial);
    const ExprList symbols = fitter->samples->symbols;
    for (size_t i = first_symbol; degree < MOST_DEGREE && i < symbols.count; i++)
        add_monomials(fitter, product_of(fitter, monomial, term_of(fitter, symbols.items[i])),
                      degree + 1, i);
}

static void add_atom(Fitter *fitter, const Expr *formula, const Expr *companion, bool has_steps)
{
    Atom atom = {.term = term_of(fitter, formula), .has_steps = has_steps};
    if (companion)
        atom.companion = term_of(fitter, companion);
    if (atom.term.formula)
        VECTOR_PUSH(fitter->arena, fitter->atoms, atom);
}

static void add_logarithms(Fitter *fitter, const Expr *symbol, long base)
{
    Algebra *algebra = fitter->algebra;
    const Expr *number = expr_integer(algebra, base);
    const Expr *logarithm = expr_call(algebra, FUNCTION_LOG, symbol, number);
    for (ExprFunction round = FUNCTION_FLOOR; round <= FUNCTION_CEIL; round++) {
        const Expr *steps = expr_call(algebra, round, logarithm, NULL);
        add_atom(fitter, steps, expr_pow(algebra, number, steps), true);
    }
}

static long greatest_of(const Samples *samples, size_t symbol)
{
    long greatest = samples->points[0][symbol];
    for (size_t i = 1; i < samples->count; i++)
        greatest = samples->points[i][symbol] > greatest ? samples->points[i][symbol] : greatest;
    return greatest;
}

static void add_common_atoms(Fitter *fitter, size_t index)
{
    Algebra *algebra = fitter->algebra;
    const Expr *symbol = fitter->samples->symbols.items[index];
    add_atom(fitter, expr_call(algebra, FUNCTION_LOG2, symbol, NULL), NULL, false);
    for (long base = 2; base <= 3; base++) {
        const Expr *number = expr_integer(algebra, base);
        if (greatest_of(fitter->samples, index) <= GREATEST_EXPONENT)
            add_atom(fitter, expr_pow(algebra, number, symbol), NULL, false);
        add_atom(fitter,
                 expr_call(algebra, FUNCTION_FLOOR, expr_div(algebra, symbol, number), NULL), NULL,
                 false);
    }
    add_logarithms(fitter, symbol, 2);
}

static void add_exponential_atoms(Fitter *fitter, const Expr *symbol)
{
    Algebra *algebra = fitter->algebra;
    const Expr *next = expr_add(algebra, symbol, expr_one()),
               *twice = expr_add(algebra, symbol, symbol);
    const Expr *central = expr_call(algebra, FUNCTION_BINOMIAL, twice, symbol);
    add_atom(fitter, expr_call(algebra, FUNCTION_FIB, symbol, NULL),
             expr_call(algebra, FUNCTION_FIB, next, NULL), false);
    add_atom(fitter, expr_call(algebra, FUNCTION_FACTORIAL, symbol, NULL), NULL, false);
    add_atom(fitter, central, expr_div(algebra, central, next), false);
    for (size_t i = 0; i < fitter->samples->symbols.count; i++)
        if (fitter->samples->symbols.items[i] != symbol &&
            greatest_of(fitter->samples, i) <= GREATEST_EXPONENT)
            add_atom(
                fitter,
                expr_call(algebra, FUNCTION_BINOMIAL, symbol, fitter->samples->symbols.items[i]),
                NULL, false);
}

static void add_rare_atoms(Fitter *fitter, size_t index)
{
    Algebra *algebra = fitter->algebra;
    const Expr *symbol = fitter->samples->symbols.items[index],
               *i = expr_fresh_symbol(algebra, "i");
    const long greatest = greatest_of(fitter->samples, index);
    add_logarithms(fitter, symbol, 3);
    add_logarithms(fitter, symbol, 10);
    for (ExprFunction round = FUNCTION_FLOOR; round <= FUNCTION_CEIL; round++)
        add_atom(fitter,
                 expr_call(algebra, round, expr_call(algebra, FUNCTION_SQRT, symbol, NULL), NULL),
                 NULL, true);
    for (long modulus = 4; modulus <= 5; modulus++)
        add_atom(fitter, expr_call(algebra, FUNCTION_MOD, symbol, expr_integer(algebra, modulus)),
                 NULL, true);
    add_atom(fitter, expr_call(algebra, FUNCTION_POPCOUNT, symbol, NULL), NULL, true);
    if (greatest <= GREATEST_EXPONENT)
        add_exponential_atoms(fitter, symbol);
    const Expr *quotient = expr_call(algebra, FUNCTION_FLOOR, expr_div(algebra, symbol, i), NULL);
    if (greatest <= GREATEST_SUM)
        add_atom(fitter, expr_finite_sum(algebra, (FiniteSum){quotient, i, expr_one(), symbol}),
                 NULL, false);
}

typedef struct {
    const Atom *atoms[FAMILY_ATOMS];
    size_t count;
} Family;

/* An atom has degree 1. There is no use for more terms than points. */
static TermList terms_of(const Fitter *fitter, Family family)
{
    TermList terms = {0};
    VECTOR_RESERVE(fitter->arena, terms, MOST_TERMS);
    for (size_t degree = 0; degree <= MOST_DEGREE && terms.count < MOST_TERMS; degree++) {
        for (size_t i = 0; i < fitter->monomials[degree].count; i++)
            VECTOR_PUSH(fitter->arena, terms, fitter->monomials[degree].items[i]);
        for (size_t i = 0; degree > 0 && i < family.count; i++) {
            const TermList *factors = &fitter->monomials[degree - 1];
            for (size_t j = 0; j < factors->count; j++)
                VECTOR_PUSH(fitter->arena, terms,
                            product_of(fitter, family.atoms[i]->term, factors->items[j]));
            if (degree == 1 && family.atoms[i]->companion.formula)
                VECTOR_PUSH(fitter->arena, terms, family.atoms[i]->companion);
        }
        if (terms.count >= 2 * fitter->samples->count)
            break;
    }
    return terms;
}

/* ---- Elimination ---- */

typedef struct {
    mpq_t *cells; /* by row; the last column has the counts */
    size_t rows, columns, rank;
    size_t *pivots; /* by row below `rank`: its column */
} Matrix;

static mpq_ptr cell(const Matrix *matrix, size_t row, size_t column)
{
    return matrix->cells[row * (matrix->columns + 1) + column];
}

static void matrix_release(Matrix *matrix)
{
    for (size_t i = 0; i < matrix->rows * (matrix->columns + 1); i++)
        mpq_clear(matrix->cells[i]);
}

/* `is_left_out` may be NULL. */
static Matrix matrix_of(const Fitter *fitter, TermList terms, const bool *is_left_out)
{
    const size_t points = fitter->samples->count;
    Matrix matrix = {.cells = ARENA_ARRAY(fitter->arena, mpq_t, points * (terms.count + 1)),
                     .columns = terms.count,
                     .pivots = ARENA_ARRAY(fitter->arena, size_t, points)};
    for (size_t i = 0; i < points; i++) {
        if (is_left_out && is_left_out[i])
            continue;
        for (size_t j = 0; j <= terms.count; j++) {
            mpq_init(cell(&matrix, matrix.rows, j));
            expr_get_mpq(j < terms.count ? terms.items[j].values[i] : fitter->counts[i],
                         cell(&matrix, matrix.rows, j));
        }
        matrix.rows++;
    }
    return matrix;
}

static void subtract_multiple(const Matrix *matrix, size_t row, size_t pivot_row, size_t column)
{
    mpq_t factor, product;
    mpq_inits(factor, product, NULL);
    mpq_div(factor, cell(matrix, row, column), cell(matrix, pivot_row, column));
    for (size_t j = column; mpq_sgn(factor) && j <= matrix->columns; j++) {
        mpq_mul(product, factor, cell(matrix, pivot_row, j));
        mpq_sub(cell(matrix, row, j), cell(matrix, row, j), product);
    }
    mpq_clears(factor, product, NULL);
}

static void take_column(Matrix *matrix, size_t column)
{
    size_t row = matrix->rank;
    while (row < matrix->rows && !mpq_sgn(cell(matrix, row, column)))
        row++;
    if (row == matrix->rows)
        return;
    for (size_t j = 0; j <= matrix->columns; j++)
        mpq_swap(cell(matrix, row, j), cell(matrix, matrix->rank, j));
    for (size_t i = 0; i < matrix->rows; i++)
        if (i != matrix->rank)
            subtract_multiple(matrix, i, matrix->rank, column);
    matrix->pivots[matrix->rank++] = column;
}

static bool is_solved(const Matrix *matrix)
{
    for (size_t i = matrix->rank; i < matrix->rows; i++)
        if (mpq_sgn(cell(matrix, i, matrix->columns)))
            return false;
    return true;
}

/* The formula, and the terms that it has. */
static const Expr *read_solution(const Fitter *fitter, const Matrix *matrix, TermList terms,
                                 TermList *used)
{
    ExprSum *sum = expr_sum_begin(fitter->algebra);
    for (size_t i = 0; i < matrix->rank; i++) {
        mpq_ptr coefficient = cell(matrix, i, matrix->columns);
        if (!mpq_sgn(coefficient))
            continue;
        const Term term = terms.items[matrix->pivots[i]];
        mpq_div(coefficient, coefficient, cell(matrix, i, matrix->pivots[i]));
        expr_sum_add_product(sum, expr_from_mpq(fitter->algebra, coefficient), term.formula);
        VECTOR_PUSH(fitter->arena, *used, term);
    }
    return expr_sum_end(sum);
}

/* ---- Confirmation ---- */

static void mark_greatest(const Fitter *fitter, const Expr *const *values, bool *marks)
{
    Algebra *algebra = fitter->algebra;
    const Expr *greatest = values[0];
    for (size_t i = 1; i < fitter->samples->count; i++)
        if (expr_sign(algebra, expr_sub(algebra, values[i], greatest)) == SIGN_POSITIVE)
            greatest = values[i];
    for (size_t i = 0; i < fitter->samples->count; i++)
        marks[i] = marks[i] || expr_equal(values[i], greatest);
}

static size_t confirmations_needed(Family family, size_t terms)
{
    const size_t least = family.count ? 3 : 2, share = family.count ? terms : terms / 2;
    return share > least ? share : least;
}

static bool is_confirmed(const Fitter *fitter, Family family, TermList used)
{
    const size_t points = fitter->samples->count;
    if (points < used.count + confirmations_needed(family, used.count))
        return false;
    bool *is_left_out = ARENA_ARRAY(fitter->arena, bool, points);
    for (size_t i = 0; i < fitter->monomials[1].count; i++)
        mark_greatest(fitter, fitter->monomials[1].items[i].values, is_left_out);
    for (size_t i = 0; i < family.count; i++)
        if (family.atoms[i]->has_steps)
            mark_greatest(fitter, family.atoms[i]->term.values, is_left_out);
    Matrix matrix = matrix_of(fitter, used, is_left_out);
    for (size_t column = 0; column < used.count; column++)
        take_column(&matrix, column);
    matrix_release(&matrix);
    return matrix.rank == used.count;
}

/* Keeps the fit with the fewest terms. A full rank is interpolation, which confirms nothing. */
static void try_family(const Fitter *outer, Family family, ExactFit *best)
{
    Fitter fitter = *outer;
    fitter.arena = arena_new();
    const TermList terms = terms_of(&fitter, family);
    Matrix matrix = matrix_of(&fitter, terms, NULL);
    for (size_t column = 0; column < terms.count && !is_solved(&matrix); column++)
        take_column(&matrix, column);
    TermList used = {0};
    const Expr *formula = is_solved(&matrix) && matrix.rank < matrix.rows
                              ? read_solution(&fitter, &matrix, terms, &used)
                              : NULL;
    matrix_release(&matrix);
    if (formula && (!best->formula || used.count < best->fitted) &&
        is_confirmed(&fitter, family, used))
        *best = (ExactFit){formula, used.count};
    arena_free(fitter.arena);
}

/* Unless there is a fit already, tries each atom that `add` gives, by itself. */
static void try_atoms(Fitter *fitter, void add(Fitter *, size_t), ExactFit *best)
{
    fitter->atoms.count = 0;
    for (size_t i = 0; !best->formula && i < fitter->samples->symbols.count; i++)
        add(fitter, i);
    for (size_t i = 0; i < fitter->atoms.count; i++)
        try_family(fitter, (Family){{&fitter->atoms.items[i]}, 1}, best);
}

ExactFit exact_fit(const Workspace *work, const Samples *samples, const Expr *const *values)
{
    Fitter fitter = {
        .arena = arena_new(), .algebra = work->algebra, .samples = samples, .counts = values};
    add_monomials(&fitter, term_of(&fitter, expr_one()), 0, 0);
    ExactFit best = {0};
    try_family(&fitter, (Family){0}, &best);
    try_atoms(&fitter, add_common_atoms, &best);
    const Atom *atoms = fitter.atoms.items;
    for (size_t i = 0; !best.formula && i < fitter.atoms.count; i++)
        for (size_t j = i + 1; j < fitter.atoms.count; j++)
            try_family(&fitter, (Family){{&atoms[i], &atoms[j]}, 2}, &best);
    try_atoms(&fitter, add_rare_atoms, &best);
    arena_free(fitter.arena);
    return best;
}
