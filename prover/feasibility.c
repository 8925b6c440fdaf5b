/* Most questions are settled by dropping the rows whose variable can grow without harm to any
 * other, and most of the rest by exact shadows. What is left goes to isl. Leaving a row out can
 * only turn a no into a yes, so every limit does that. */
#include "prover/feasibility.h"

#include "prover/floors.h"
#include "prover/shadows.h"

#include <isl/ctx.h>
#include <isl/mat.h>
#include <isl/options.h>
#include <isl/set.h>
#include <isl/space.h>
#include <isl/val.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_LEASTS = 64,
    ISL_OPERATIONS = 200000,
    ISL_STEPS = 20,
    LARGE_NUMBER = 100,
    LARGE_NUMBER_STEPS = 20
};

/* Each row is a constraint, and each column a monomial. */
typedef struct {
    Feasibility *feasibility;
    const Expr *const *constraints;
    size_t constraint_count;
    uint64_t keys[MOST_COLUMNS];
    Inequalities table;
    int least_count; /* of the answers of least_of_base, which nested atoms need again and again */
    struct {
        const Expr *base;
        long least;
    } leasts[MOST_LEASTS];
} Matrix;

typedef struct {
    long cells[MOST_COLUMNS];
    bool is_lost; /* it has too many columns, or a number that is too large */
} Row;

static void add_scaled(Matrix *matrix, Row *row, const Expr *polynomial, const Expr *scale);

static void keep(Matrix *matrix, const Row *row)
{
    if (!row->is_lost && matrix->table.rows < MOST_ROWS)
        memcpy(matrix->table.cells[matrix->table.rows++], row->cells, sizeof row->cells);
}

static void keep_bound(Matrix *matrix, int column, long sign, long constant)
{
    Row row = {.cells = {constant}};
    row.cells[column] = sign;
    keep(matrix, &row);
}

/* ---- What is known of a column ---- */

static long least_of(Matrix *matrix, const Expr *expr);

/* A column is an integer, which a power is only if its exponent is not negative. */
static bool has_whole_factors(Matrix *matrix, const Expr *polynomial)
{
    for (size_t term = 0; term < expr_term_count(polynomial); term++) {
        for (size_t i = 0; i < expr_factor_count(polynomial, term); i++) {
            ExprCall call;
            if (expr_get_call(expr_factor(polynomial, term, i).base, &call) &&
                call.function == FUNCTION_POWER && least_of(matrix, call.second) < 0)
                return false;
        }
    }
    return true;
}

/* From a constraint "base - c >= 0". */
static long stated_least(const Matrix *matrix, const Expr *base)
{
    for (size_t i = 0; i < matrix->constraint_count; i++) {
        const Expr *constraint = matrix->constraints[i];
        long constant = 0;
        if (expr_is_polynomial(constraint) &&
            expr_get_long(expr_constant_term(constraint), &constant) && constant <= 0 &&
            expr_term_count(constraint) == 1 + (size_t)(constant != 0) &&
            expr_factor_count(constraint, 0) == 1 && expr_factor(constraint, 0, 0).base == base &&
            expr_factor(constraint, 0, 0).exponent == 1 &&
            expr_is_one(expr_term_coefficient(constraint, 0)))
            return constant < 0;
    }
    return -1;
}

static bool may_differ_by_a_number(const Expr *first, const Expr *second)
{
    return expr_term_count(first) - !expr_is_zero(expr_constant_term(first)) ==
           expr_term_count(second) - !expr_is_zero(expr_constant_term(second));
}

/* Of the argument of a logarithm, which is positive. The algebra takes powers of the base out of
 * it, so a fraction is 1 or more only if a constraint says so. */
static bool is_one_or_more(Matrix *matrix, const Expr *argument)
{
    Algebra *algebra = matrix->feasibility->domains->algebra;
    const Expr *top = expr_numerator(argument), *bottom = expr_denominator(argument);
    const Expr *scale = common_denominator(algebra, top, NULL);
    if (expr_is_polynomial(argument) && expr_is_one(scale) && has_whole_factors(matrix, top))
        return true;
    const Expr *excess = expr_mul(algebra, scale, expr_sub(algebra, top, bottom));
    if (least_of(matrix, bottom) < 0)
        return false;
    for (size_t i = 0; i < matrix->constraint_count; i++) {
        if (!may_differ_by_a_number(excess, matrix->constraints[i]))
            continue;
        const Expr *slack = expr_sub(algebra, excess, matrix->constraints[i]);
        if (expr_is_number(slack) && expr_sign(algebra, slack) != SIGN_NEGATIVE)
            return true;
    }
    return false;
}

/* It is kept, since taking a sum apart makes a symbol. */
static const Expr *term_of_sum(Feasibility *feasibility, const Expr *base)
{
    FiniteSum sum = {.term = keymap_get(&feasibility->terms, (uintptr_t)base)};
    if (!sum.term && expr_get_finite_sum(feasibility->domains->algebra, base, &sum))
        keymap_put(feasibility->domains->arena, &feasibility->terms, (uintptr_t)base, sum.term);
    return sum.term ? sum.term : expr_integer(feasibility->domains->algebra, -1);
}

static long find_least(Matrix *matrix, const Expr *base)
{
    const Domains *domains = matrix->feasibility->domains;
    const ScalarType type = domains_type(domains, base);
    const long stated = stated_least(matrix, base);
    ExprCall call;
    Logarithm logarithm;
    if (stated >= 0 || !expr_get_call(base, &call))
        return stated < 0 && type.kind == SCALAR_INTEGER && !type.is_signed ? 0 : stated;
    if (call.function == FUNCTION_POWER) {
        const long least = least_of(matrix, call.first);
        return least > 0 && least_of(matrix, call.second) < 0 ? 0 : least;
    }
    if (call.function == FUNCTION_SUM)
        return least_of(matrix, term_of_sum(matrix->feasibility, base)) < 0 ? -1 : 0;
    if (call.function == FUNCTION_MAX)
        return least_of(matrix, call.first) < 0 && least_of(matrix, call.second) < 0 ? -1 : 0;
    if (call.function != FUNCTION_FLOOR && call.function != FUNCTION_CEIL)
        return call.function == FUNCTION_SQRT || call.function == FUNCTION_POPCOUNT ? 0 : -1;
    if (as_logarithm(domains->algebra, call.first, &logarithm))
        return is_one_or_more(matrix, logarithm.argument) ? 0 : -1;
    return least_of(matrix, expr_numerator(call.first)) >= 0 &&
                   least_of(matrix, expr_denominator(call.first)) >= 0
               ? 0
               : -1;
}

/* 1 or 0 if it is at least that, and else -1. */
static long least_of_base(Matrix *matrix, const Expr *base)
{
    for (int i = 0; i < matrix->least_count; i++)
        if (matrix->leasts[i].base == base)
            return matrix->leasts[i].least;
    const long least = find_least(matrix, base);
    if (matrix->least_count < MOST_LEASTS) {
        matrix->leasts[matrix->least_count].base = base;
        matrix->leasts[matrix->least_count++].least = least;
    }
    return least;
}

static long least_of_monomial(Matrix *matrix, const Expr *polynomial, size_t term)
{
    long least = 1;
    for (size_t i = 0; i < expr_factor_count(polynomial, term); i++) {
        const ExprFactor factor = expr_factor(polynomial, term, i);
        long own = least_of_base(matrix, factor.base);
        own = own < 0 && factor.exponent % 2 == 0 ? 0 : own;
        least = own < least ? own : least;
    }
    return least;
}

static long least_of(Matrix *matrix, const Expr *expr)
{
    long least = expr_is_polynomial(expr) ? 0 : -1;
    for (size_t term = 0; least >= 0 && term < expr_term_count(expr); term++) {
        const Expr *coefficient = expr_term_coefficient(expr, term);
        const long own =
            expr_sign(matrix->feasibility->domains->algebra, coefficient) == SIGN_POSITIVE
                ? least_of_monomial(matrix, expr, term)
                : -1;
        least = own < 0 ? -1 : own && expr_is_integer(coefficient) ? 1 : least;
    }
    return least;
}

/* q = floor(x / d) has x - d*q from 0 to d - 1. */
static void describe_floor(Matrix *matrix, int column, const Expr *inside)
{
    const Expr *scale = common_denominator(matrix->feasibility->domains->algebra, inside, NULL);
    long divisor = 0;
    Row row = {.is_lost = !expr_get_long(scale, &divisor)};
    add_scaled(matrix, &row, inside, scale);
    row.cells[column] = -divisor;
    keep(matrix, &row);
    for (int i = 0; i < matrix->table.columns; i++)
        row.cells[i] = -row.cells[i];
    row.is_lost |= __builtin_add_overflow(row.cells[0], divisor - 1, &row.cells[0]);
    keep(matrix, &row);
}

/* The same for a divisor that is no number, where d*q is a column too. */
static void describe_quotient(Matrix *matrix, const Expr *quotient)
{
    Algebra *algebra = matrix->feasibility->domains->algebra;
    const Expr *top = expr_numerator(floored(quotient)),
               *bottom = expr_denominator(floored(quotient));
    if (least_of(matrix, bottom) < 1)
        return;
    const Expr *scale = common_denominator(algebra, top, NULL);
    const Expr *rest =
        expr_mul(algebra, scale, expr_sub(algebra, top, expr_mul(algebra, bottom, quotient)));
    const Expr *sides[] = {rest, expr_sub(algebra, expr_mul(algebra, scale, bottom),
                                          expr_add(algebra, rest, expr_one()))};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        Row row = {0};
        add_scaled(matrix, &row, sides[i], expr_one());
        keep(matrix, &row);
    }
}

/* A product is at least each factor if all are positive, and a square is at least its root. */
static void describe_product(Matrix *matrix, int column, const Expr *polynomial, size_t term,
                             long least)
{
    const size_t factors = expr_factor_count(polynomial, term);
    for (size_t i = 0; i < factors; i++) {
        const ExprFactor factor = expr_factor(polynomial, term, i);
        if (floored(factor.base) && !expr_is_polynomial(floored(factor.base)))
            describe_quotient(matrix, factor.base);
        if (least < 1 && (factors > 1 || least < 0))
            continue;
        Row row = {0};
        add_scaled(matrix, &row, factor.base,
                   expr_integer(matrix->feasibility->domains->algebra, -1));
        row.cells[column] = 1;
        keep(matrix, &row);
    }
}

static void describe(Matrix *matrix, int column, const Expr *polynomial, size_t term)
{
    const ExprFactor first = expr_factor(polynomial, term, 0);
    const bool is_lone = expr_factor_count(polynomial, term) == 1 && first.exponent == 1;
    const Expr *inside = is_lone ? floored(first.base) : NULL;
    const long least = least_of_monomial(matrix, polynomial, term);
    if (least >= 0)
        keep_bound(matrix, column, 1, -least);
    if (is_lone && domains_type(matrix->feasibility->domains, first.base).bits == 1)
        keep_bound(matrix, column, -1, 1);
    if (inside && is_total(inside))
        describe_floor(matrix, column, inside);
    if (!is_lone)
        describe_product(matrix, column, polynomial, term, least);
}

/* ---- Rows ---- */

/* 0 for the constant term; -1 if there is no room. */
static int column_of(Matrix *matrix, const Expr *polynomial, size_t term)
{
    uint64_t key = 0;
    for (size_t i = 0; i < expr_factor_count(polynomial, term); i++) {
        const ExprFactor factor = expr_factor(polynomial, term, i);
        key = hash_mix(key ^ (uintptr_t)factor.base) + (uint64_t)factor.exponent;
    }
    for (int column = 0; column < matrix->table.columns; column++)
        if (matrix->keys[column] == key)
            return column;
    if (matrix->table.columns == MOST_COLUMNS)
        return -1;
    const int column = matrix->table.columns++;
    matrix->keys[column] = key;
    describe(matrix, column, polynomial, term);
    return column;
}

static void add_scaled(Matrix *matrix, Row *row, const Expr *polynomial, const Expr *scale)
{
    Algebra *algebra = matrix->feasibility->domains->algebra;
    row->is_lost |= !expr_is_polynomial(polynomial) || !has_whole_factors(matrix, polynomial);
    for (size_t term = 0; !row->is_lost && term < expr_term_count(polynomial); term++) {
        const int column = column_of(matrix, polynomial, term);
        const Expr *coefficient = expr_mul(algebra, scale, expr_term_coefficient(polynomial, term));
        row->is_lost = column < 0 || !expr_get_long(coefficient, &row->cells[column]) ||
                       row->cells[column] == LONG_MIN;
    }
}

/* ---- Deciding ---- */

static bool drop_free_column(Matrix *matrix, int column)
{
    bool rises = false, falls = false;
    for (int row = 0; row < matrix->table.rows; row++) {
        rises |= matrix->table.cells[row][column] > 0;
        falls |= matrix->table.cells[row][column] < 0;
    }
    if (rises == falls)
        return false;
    for (int row = matrix->table.rows; row-- > 0;)
        if (matrix->table.cells[row][column])
            memmove(matrix->table.cells[row], matrix->table.cells[--matrix->table.rows],
                    sizeof matrix->table.cells[row]);
    return true;
}

static bool holds_at_zero(const Matrix *matrix)
{
    for (int row = 0; row < matrix->table.rows; row++)
        if (matrix->table.cells[row][0] < 0)
            return false;
    return true;
}

static void free_isl(void *context)
{
    isl_ctx_free(context);
}

static isl_ctx *isl_of(Feasibility *feasibility)
{
    if (!feasibility->isl) {
        feasibility->isl = memory_or_exit(isl_ctx_alloc());
        isl_options_set_on_error(feasibility->isl, ISL_ON_ERROR_CONTINUE);
        isl_ctx_set_max_operations(feasibility->isl, ISL_OPERATIONS);
        arena_defer(feasibility->domains->arena, free_isl, feasibility->isl);
    }
    isl_ctx_reset_operations(feasibility->isl);
    return feasibility->isl;
}

static bool ask_isl(const Matrix *matrix)
{
    isl_ctx *isl = isl_of(matrix->feasibility);
    const unsigned columns = (unsigned)matrix->table.columns;
    isl_mat *rows = isl_mat_alloc(isl, (unsigned)matrix->table.rows, columns);
    for (int row = 0; row < matrix->table.rows; row++)
        for (int column = 0; column < matrix->table.columns; column++)
            rows = isl_mat_set_element_val(
                rows, row, column, isl_val_int_from_si(isl, matrix->table.cells[row][column]));
    isl_basic_set *set = isl_basic_set_from_constraint_matrices(
        isl_space_set_alloc(isl, 0, columns - 1), isl_mat_alloc(isl, 0, columns), rows, isl_dim_cst,
        isl_dim_set, isl_dim_div, isl_dim_param);
    const isl_bool is_empty = isl_basic_set_is_empty(set);
    isl_basic_set_free(set);
    return is_empty != isl_bool_true;
}

/* Large coefficients make it search. */
static long cost_in_isl(const Matrix *matrix)
{
    long steps = ISL_STEPS;
    for (int row = 0; row < matrix->table.rows; row++)
        for (int column = 1; column < matrix->table.columns; column++)
            steps += labs(matrix->table.cells[row][column]) > LARGE_NUMBER
                         ? LARGE_NUMBER_STEPS
                         : matrix->table.cells[row][column] != 0;
    return steps * (1 + matrix->table.columns / 4);
}

static bool decide(Matrix *matrix)
{
    for (bool dropped = true; dropped;) {
        dropped = false;
        for (int column = 1; column < matrix->table.columns; column++)
            dropped |= drop_free_column(matrix, column);
    }
    if (holds_at_zero(matrix))
        return true;
    uint64_t key = (uint64_t)matrix->table.columns;
    for (int row = 0; row < matrix->table.rows; row++)
        for (int column = 0; column < matrix->table.columns; column++)
            key = hash_mix(key + 1) ^ (uint64_t)matrix->table.cells[row][column];
    Feasibility *feasibility = matrix->feasibility;
    const char *answer = keymap_get(&feasibility->answers, key);
    if (!answer && budget_spend(feasibility->budget, cost_in_isl(matrix))) {
        const Solutions solutions = solutions_by_shadows(&matrix->table);
        const bool has_some =
            solutions == SOLUTIONS_UNDECIDED ? ask_isl(matrix) : solutions == SOLUTIONS_SOME;
        answer = has_some ? "yes" : "no";
        keymap_put(feasibility->domains->arena, &feasibility->answers, key, answer);
    }
    return !answer || *answer == 'y';
}

bool is_feasible(Feasibility *feasibility, const Expr *const *constraints, size_t count)
{
    Matrix matrix; /* too large to clear for every question */
    matrix.feasibility = feasibility;
    matrix.constraints = constraints;
    matrix.constraint_count = count;
    matrix.least_count = 0;
    matrix.table.rows = 0;
    matrix.table.columns = 1;
    matrix.keys[0] = 0;
    budget_spend(feasibility->budget, 1);
    for (size_t i = 0; i < count; i++) {
        Row row = {0};
        add_scaled(&matrix, &row, constraints[i], expr_one());
        keep(&matrix, &row);
    }
    return decide(&matrix);
}
