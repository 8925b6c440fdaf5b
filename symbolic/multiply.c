/* Products and powers of polynomials.
 *
 * With few variables and word-sized coefficients, Kronecker's substitution turns each monomial into
 * an index, so that multiplying two is one addition, and products accumulate in a dense array of
 * 128-bit cells. The array is filled one slab at a time, for each power of the first variable, so
 * that it stays in the cache. Everything else goes through the hash accumulator. */
#include "symbolic/internal.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_AXES = 16, MOST_SLAB_CELLS = 1 << 21, FEWEST_PAIRS = 256, CELLS_PER_PAIR = 8 };

__extension__ typedef __int128 Cell;
__extension__ typedef unsigned __int128 CellMagnitude;

typedef struct {
    Variable *variable;
    uint32_t degree[2]; /* in each operand */
    size_t stride;
} Axis;

typedef struct {
    Axis axes[MOST_AXES]; /* by rising id, so that the order of cells is that of terms */
    size_t count, cells;
} Grid;

typedef struct {
    long coefficient;
    size_t cell; /* within its slab */
} Packed;

/* The terms with one power of the first variable. */
typedef struct {
    const Packed *terms;
    size_t count;
} Slab;

/* Finds or inserts the variable's axis; NULL if there would be too many. */
static Axis *axis_of(Grid *grid, Variable *variable)
{
    size_t at = 0;
    while (at < grid->count && grid->axes[at].variable->id < variable->id)
        at++;
    if (at < grid->count && grid->axes[at].variable == variable)
        return &grid->axes[at];
    if (grid->count == MOST_AXES)
        return NULL;
    for (size_t i = grid->count++; i > at; i--)
        grid->axes[i] = grid->axes[i - 1];
    grid->axes[at] = (Axis){.variable = variable};
    return &grid->axes[at];
}

static bool add_axes(Grid *grid, const Expr *poly, int side)
{
    for (size_t i = 0; i < poly_count(poly); i++) {
        const Monomial *monomial = poly_term(poly, i).monomial;
        for (size_t j = 0; j < monomial->count; j++) {
            Axis *axis = axis_of(grid, monomial->factors[j].variable);
            if (!axis)
                return false;
            if (monomial->factors[j].exponent > axis->degree[side])
                axis->degree[side] = monomial->factors[j].exponent;
        }
    }
    return true;
}

static bool plan_grid(Grid *grid, const Expr *left, const Expr *right)
{
    const size_t pairs = poly_count(left) * poly_count(right);
    grid->count = 0;
    grid->cells = 1;
    if (pairs < FEWEST_PAIRS || !add_axes(grid, left, 0) || !add_axes(grid, right, 1))
        return false;
    for (size_t i = grid->count; i-- > 0;) {
        if (grid->cells > MOST_SLAB_CELLS)
            return false;
        grid->axes[i].stride = grid->cells;
        grid->cells *= grid->axes[i].degree[0] + grid->axes[i].degree[1] + 1;
    }
    const size_t slab_pairs = (size_t)grid->axes[0].degree[0] * grid->axes[0].degree[1];
    return grid->cells + slab_pairs <= CELLS_PER_PAIR * pairs;
}

/* The sum of the coefficients' magnitudes; infinite unless all are small integers. */
static double norm(const Expr *poly)
{
    double total = 0;
    for (size_t i = 0; i < poly_count(poly); i++) {
        const Expr *coefficient = poly_term(poly, i).coefficient;
        total += is_small_integer(coefficient) ? fabs((double)small_value(coefficient)) : INFINITY;
    }
    return total;
}

/* The slabs by power. Terms are in order, so those of a slab are adjacent. */
static Slab *pack(Arena *scratch, const Grid *grid, const Expr *poly, int side)
{
    Slab *slabs = ARENA_ARRAY(scratch, Slab, grid->axes[0].degree[side] + 1);
    Packed *packed = ARENA_ARRAY(scratch, Packed, poly_count(poly));
    for (size_t i = 0; i < poly_count(poly); i++) {
        const Term term = poly_term(poly, i);
        packed[i].coefficient = small_value(term.coefficient);
        for (const Axis *axis = grid->axes + 1; axis < grid->axes + grid->count; axis++)
            packed[i].cell += axis->stride * monomial_degree(term.monomial, axis->variable);
        Slab *slab = &slabs[monomial_degree(term.monomial, grid->axes[0].variable)];
        if (!slab->count++)
            slab->terms = &packed[i];
    }
    return slabs;
}

static Term unpack(Algebra *algebra, const Grid *grid, size_t cell, Cell value)
{
    Factor factors[MOST_AXES];
    for (size_t i = 0; i < grid->count; i++) {
        const Axis *axis = &grid->axes[i];
        factors[i] = (Factor){axis->variable, axis->variable->id, (uint32_t)(cell / axis->stride)};
        cell %= axis->stride;
    }
    const CellMagnitude size = (CellMagnitude)(value < 0 ? -value : value);
    const mp_limb_t limbs[2] = {(mp_limb_t)size, (mp_limb_t)(size >> 64)};
    mpz_t view;
    return (Term){monomial_new(algebra, factors, grid->count),
                  number_from_mpz(algebra, mpz_roinit_n(view, limbs, value < 0 ? -2 : 2))};
}

static void add_slab_product(Cell *cells, Slab x, Slab y)
{
    for (size_t i = 0; i < x.count; i++) {
        Cell *row = cells + x.terms[i].cell;
        const long scale = x.terms[i].coefficient;
        for (size_t j = 0; j < y.count; j++)
            row[y.terms[j].cell] += (Cell)scale * y.terms[j].coefficient;
    }
}

/* Moves a finished slab to the result, and leaves its cells zero. */
static void drain_slab(Algebra *algebra, const Grid *grid, Cell *cells, size_t power)
{
    const size_t size = grid->axes[0].stride;
    for (size_t cell = size; cell-- > 0;)
        if (cells[cell] && algebra_spend(algebra, 100)) {
            poly_push(algebra, unpack(algebra, grid, power * size + cell, cells[cell]));
            cells[cell] = 0;
        }
}

static const Expr *multiply_packed(Algebra *algebra, const Grid *grid, const Expr *left,
                                   const Expr *right)
{
    if (!algebra_spend(algebra, 2 * (poly_count(left) * poly_count(right) + grid->cells)))
        return ZERO;
    Arena *scratch = arena_new();
    const uint32_t *degree = grid->axes[0].degree;
    const Slab *x = pack(scratch, grid, left, 0), *y = pack(scratch, grid, right, 1);
    Cell *cells = ARENA_ARRAY(scratch, Cell, grid->axes[0].stride);
    poly_start(algebra);
    for (size_t power = degree[0] + degree[1] + 1; power-- > 0 && !algebra->status;) {
        for (size_t i = power > degree[1] ? power - degree[1] : 0; i <= power && i <= degree[0];
             i++)
            add_slab_product(cells, x[i], y[power - i]);
        drain_slab(algebra, grid, cells, power);
    }
    arena_free(scratch);
    return poly_finish(algebra);
}

/* NULL if the dense method does not suit. */
static const Expr *multiply_dense(Algebra *algebra, const Expr *left, const Expr *right)
{
    Grid grid;
    if (!plan_grid(&grid, left, right))
        return NULL;
    const Expr *left_content = poly_content(algebra, left);
    const Expr *right_content = poly_content(algebra, right);
    left = poly_divide(algebra, left, left_content);
    right = poly_divide(algebra, right, right_content);
    /* No cell can exceed the product of the norms. */
    if (algebra->status || norm(left) * norm(right) > 0x1p126)
        return NULL;
    return poly_scale(algebra, multiply_packed(algebra, &grid, left, right),
                      number_mul(algebra, left_content, right_content));
}

const Expr *poly_mul(Algebra *algebra, const Expr *left, const Expr *right)
{
    if (poly_count(left) < poly_count(right))
        return poly_mul(algebra, right, left);
    if (poly_count(right) <= 1)
        return poly_mul_term(algebra, left, poly_term(right, 0));
    const Expr *dense = multiply_dense(algebra, left, right);
    if (dense)
        return dense;
    /* Paying part in advance refuses a hopeless product at once. */
    algebra_spend(algebra, 20 * poly_count(left) * poly_count(right));
    ExprSum *sum = expr_sum_begin(algebra);
    for (size_t i = 0; i < poly_count(right); i++)
        sum_add_multiple(sum, left, poly_term(right, i));
    return sum_end_polynomial(sum);
}

/* The number of terms in a power of a linear polynomial, where none combine; else 0. */
static double linear_power_terms(const Expr *poly, unsigned long exponent)
{
    double terms = 1;
    for (size_t i = 0; i < poly_count(poly); i++) {
        const Monomial *monomial = poly_term(poly, i).monomial;
        if (monomial->count > 1 || (monomial->count && monomial->factors[0].exponent > 1))
            return 0;
        if (i > 0)
            terms *= (double)(exponent + i) / (double)i;
    }
    return terms;
}

/* (head + rest)^n by the binomial theorem. The powers of `rest` come one from another, which for
 * sparse polynomials beats squaring. */
static const Expr *binomial_power(Algebra *algebra, const Expr *poly, long n)
{
    const Term head = poly_term(poly, 0);
    const Expr *rest = poly_add_scaled(algebra, poly, SMALL(-1), poly_of_term(algebra, head));
    const Expr *scale = number_power(algebra, head.coefficient, (unsigned long)n), *power = ONE;
    ExprSum *sum = expr_sum_begin(algebra);
    for (long k = 0; k <= n && !algebra->status; k++) {
        sum_add_multiple(sum, power,
                         (Term){monomial_power(algebra, head.monomial, (uint64_t)(n - k)), scale});
        scale = expr_mul(
            algebra, scale,
            expr_div(algebra, SMALL(n - k), expr_mul(algebra, SMALL(k + 1), head.coefficient)));
        power = k < n ? poly_mul(algebra, power, rest) : power;
    }
    return sum_end_polynomial(sum);
}

const Expr *poly_power(Algebra *algebra, const Expr *poly, unsigned long exponent)
{
    if (kind_of(poly) == KIND_NUMBER)
        return number_power(algebra, poly, exponent);
    if (exponent > MAX_DEGREE)
        return algebra_too_large(algebra, "in the degree", MAX_DEGREE);
    if (poly_count(poly) == 1) {
        const Term term = poly_term(poly, 0);
        return poly_of_term(algebra, (Term){monomial_power(algebra, term.monomial, exponent),
                                            number_power(algebra, term.coefficient, exponent)});
    }
    if (linear_power_terms(poly, exponent) > MAX_TERMS + 0.5)
        return algebra_too_large(algebra, "terms", MAX_TERMS);
    if (exponent <= 2)
        return exponent == 2 ? poly_mul(algebra, poly, poly) : exponent ? poly : ONE;
    /* Integer coefficients need no gcds. */
    const Expr *content = poly_content(algebra, poly);
    const Expr *result =
        binomial_power(algebra, poly_divide(algebra, poly, content), (long)exponent);
    return poly_scale(algebra, result, number_power(algebra, content, exponent));
}
