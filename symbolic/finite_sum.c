/* sum(E, i, first, last) as a value.
 *
 * The index of a sum that stays is renamed to the algebra's own index of its level, which is one
 * above that of any sum in its term. So sums that differ only in the name are one atom. No caller
 * sees those indices: a sum is opened with a fresh symbol. */
#include "symbolic/internal.h"
#include "symbolic/substitute.h"
#include "symbolic/summation.h"

/* A sum makes fresh symbols, which earn work, so it must cost more than they earn. */
enum { FEW_TERMS = 16, WORK_PER_SUM = 4 * WORK_PER_INPUT };

typedef struct {
    Algebra *algebra;
    FiniteSum sum;
    const Expr *span;  /* floor(last - first) */
    const Expr *count; /* of terms */
} Summing;

static const Expr *at(const Summing *summing, const Expr *expr, const Expr *value)
{
    return expr_substitute(summing->algebra, expr, summing->sum.index, value);
}

bool sum_is_empty(Algebra *algebra, const Expr *first, const Expr *last)
{
    return expr_sign(algebra, expr_sub(algebra, last, first)) == SIGN_NEGATIVE;
}

/* ---- What the range tells of the term ---- */

/* The coefficient of the index in an expression that is linear in it; else NULL. */
static const Expr *slope_of(const Summing *summing, const Expr *expr)
{
    ExprList line;
    return expr_degree(expr, summing->sum.index) == 1 &&
                   expr_coefficients(summing->algebra, expr, summing->sum.index, &line) &&
                   line.count == 2
               ? line.items[1]
               : NULL;
}

static bool is_never_negative(const Summing *summing, const Expr *line)
{
    Algebra *algebra = summing->algebra;
    const Expr *slope = slope_of(summing, line), *first = summing->sum.first;
    if (!slope || !expr_is_number(slope))
        return false;
    const Expr *end = number_sign(slope) > 0 ? first : expr_add(algebra, first, summing->span);
    const ExprSign sign = expr_sign(algebra, at(summing, line, end));
    return sign == SIGN_ZERO || sign == SIGN_POSITIVE;
}

static FactorRule simplify_factor;

static const Expr *simplified(const Summing *summing, const Expr *expr)
{
    return expr_rewrite(summing->algebra, expr, simplify_factor, (void *)summing);
}

/* A whole index moves out of floor and ceil, and min and max are decided where the range does so.
 * That is what the count of an inner sum needs to be summed in its turn. */
static const Expr *simplified_call(const Summing *summing, ExprCall call)
{
    Algebra *algebra = summing->algebra;
    const Expr *first = simplified(summing, call.first);
    if (call.second) {
        const Expr *second = simplified(summing, call.second);
        const bool is_max = call.function == FUNCTION_MAX;
        if (is_never_negative(summing, expr_sub(algebra, first, second)))
            return is_max ? first : second;
        if (is_never_negative(summing, expr_sub(algebra, second, first)))
            return is_max ? second : first;
        return expr_call(algebra, call.function, first, second);
    }
    const Expr *slope = slope_of(summing, first), *whole = ZERO;
    if (slope && expr_is_integer(slope) && expr_is_whole_valued(summing->sum.first))
        whole = expr_mul(algebra, slope, summing->sum.index);
    return expr_add(algebra, whole,
                    expr_call(algebra, call.function, expr_sub(algebra, first, whole), NULL));
}

static const Expr *simplify_factor(Factor factor, void *context)
{
    const Summing *summing = context;
    if (!is_atom_with_symbol(factor.variable, summing->sum.index) ||
        !algebra_spend(summing->algebra, 1000))
        return NULL;
    const ExprCall call = factor.variable->atom->call;
    if (call.function != FUNCTION_FLOOR && call.function != FUNCTION_CEIL &&
        call.function != FUNCTION_MIN && call.function != FUNCTION_MAX)
        return NULL;
    return quotient_power(summing->algebra, simplified_call(summing, call), factor.exponent);
}

/* ---- Terms that change in steps ---- */

/* The one variable of `expr` that has the index; NULL if there are more, or none. */
static const Variable *only_variable(const Summing *summing, const Expr *expr)
{
    Algebra *algebra = summing->algebra;
    Variables found = {0};
    const Variable *only = NULL;
    algebra->pass++;
    variables_gather(algebra, expr, algebra->arena, &found);
    for (size_t i = 0; i < found.count; i++) {
        if (!variable_depends_on(found.items[i], summing->sum.index))
            continue;
        if (only)
            return NULL;
        only = found.items[i];
    }
    return only;
}

static bool has_no_pole(const Summing *summing, const Expr *denominator)
{
    const Expr *slope = slope_of(summing, denominator);
    return slope && expr_is_number(slope) &&
           (int)expr_sign(summing->algebra, at(summing, denominator, summing->sum.first)) ==
               number_sign(slope);
}

static bool is_monotonic(const Summing *summing, const Expr *expr)
{
    const Expr *index = summing->sum.index, *bottom = expr_denominator(expr);
    const Variable *variable = only_variable(summing, expr);
    if (!variable || poly_degree(expr_numerator(expr), variable) > 1 ||
        (expr_depends_on(bottom, index) && !has_no_pole(summing, bottom)))
        return false;
    if (!variable->atom)
        return true;
    const ExprCall call = variable->atom->call;
    switch (call.function) {
    case FUNCTION_POWER:
        return expr_is_number(call.second) && number_sign(call.second) > 0 &&
               is_monotonic(summing, call.first);
    case FUNCTION_FLOOR:
    case FUNCTION_CEIL:
    case FUNCTION_LOG2:
    case FUNCTION_LN:
    case FUNCTION_LOG:
        return !expr_depends_on(call.second, index) && is_monotonic(summing, call.first);
    default:
        return false;
    }
}

static const Expr *step_of(const Summing *summing, const Expr *term)
{
    const Variable *variable = only_variable(summing, term);
    return variable && expr_is_whole_valued(variable->expr) && is_monotonic(summing, variable->expr)
               ? variable->expr
               : NULL;
}

/* Strides double until one passes the end of the run, and are then halved. */
long sum_run_length(StepValue *step, void *context, long from, long count)
{
    long value = 0, other = 0, length = 1;
    if (!step(context, from, &value))
        return 1;
    bool is_bounded = false;
    for (long stride = 1; stride > 0; stride = is_bounded ? stride / 2 : stride * 2) {
        if (stride <= count - from - length && step(context, from + length + stride - 1, &other) &&
            other == value)
            length += stride;
        else
            is_bounded = true;
    }
    return length;
}

/* ---- One product of factors that have the index ---- */

static const Expr *index_of_level(Algebra *algebra, uint32_t level)
{
    if (!algebra->indices[level]) {
        algebra->indices[level] =
            expr_fresh_symbol(algebra, arena_printf(algebra->arena, "i%u", level));
        variable_of(algebra->indices[level])->level = level;
    }
    return algebra->indices[level];
}

static const Expr *sum_atom(const Summing *summing, const Expr *term)
{
    Algebra *algebra = summing->algebra;
    const uint32_t level = expr_top_level(term) + 1;
    if (level > MAX_NESTED_SUMS)
        return algebra_too_large(algebra, "nested sums", MAX_NESTED_SUMS);
    Summing bound = *summing;
    bound.sum.index = index_of_level(algebra, level);
    bound.sum.term = at(summing, term, bound.sum.index);
    const Expr *result = atom_intern_sum(algebra, bound.sum);
    if (algebra->status)
        return ZERO;
    Atom *atom = variable_of(result)->atom;
    if (atom->total)
        return atom->total;
    atom->step = step_of(&bound, bound.sum.term);
    const Expr *total = expr_is_constant(result) && is_small_integer(summing->count)
                            ? sum_add_up(algebra, atom, small_value(summing->count))
                            : NULL;
    total = total ? total : result;
    atom->total = algebra->status ? NULL : total;
    return total;
}

/* The closed form of a sum of H has H at the start of the range, which may have no value there if
 * the range is empty. */
static bool may_start_undefined(const Summing *summing, const Expr *term)
{
    const Monomial *factors = poly_term(expr_numerator(term), 0).monomial;
    for (size_t i = 0; i < factors->count && !expr_is_number(summing->count); i++) {
        const Atom *atom = factors->factors[i].variable->atom;
        if (atom && atom->call.function == FUNCTION_HARMONIC &&
            !expr_is_constant(at(summing, atom->call.first, summing->sum.first)))
            return true;
    }
    return false;
}

static const Expr *sum_kernel(const Summing *summing, const Expr *term)
{
    Algebra *algebra = summing->algebra;
    const FiniteSum sum = summing->sum;
    const Expr *last = expr_sub(algebra, expr_add(algebra, sum.first, summing->count), ONE);
    const Expr *closed = may_start_undefined(summing, term)
                             ? NULL
                             : summation_closed(algebra, term, sum.index, sum.first, last);
    return closed ? closed : sum_atom(summing, term);
}

/* ---- The whole sum ---- */

static const Expr *term_by_term(const Summing *summing, const Expr *term)
{
    Algebra *algebra = summing->algebra;
    ExprSum *total = expr_sum_begin(algebra);
    for (long i = 0;
         i < small_value(summing->count) && algebra_spend(algebra, 200 * expr_term_count(term));
         i++)
        expr_sum_add(total, at(summing, term, expr_add(algebra, summing->sum.first, SMALL(i))));
    return expr_sum_end(total);
}

static const Expr *part_by_part(const Summing *summing, const Expr *term)
{
    Algebra *algebra = summing->algebra;
    const ExprParts above =
        poly_split(algebra, expr_numerator(term), involves_symbol, summing->sum.index);
    const ExprParts below =
        poly_split(algebra, expr_denominator(term), involves_symbol, summing->sum.index);
    const Expr *outside = below.count == 1 ? below.items->coefficient : ONE;
    const Expr *inside = expr_div(algebra, expr_denominator(term), outside);
    ExprSum *total = expr_sum_begin(algebra);
    for (size_t i = 0; i < above.count && algebra_spend(algebra, WORK_PER_SUM); i++)
        expr_sum_add_product(
            total, above.items[i].coefficient,
            sum_kernel(summing, expr_div(algebra, above.items[i].monomial, inside)));
    return expr_div(algebra, expr_sum_end(total), outside);
}

const Expr *expr_finite_sum(Algebra *algebra, FiniteSum sum)
{
    if (!algebra_spend(algebra, WORK_PER_SUM) || sum_is_empty(algebra, sum.first, sum.last))
        return ZERO;
    if (expr_depends_on(sum.first, sum.index) || expr_depends_on(sum.last, sum.index)) {
        const Expr *other = expr_fresh_symbol(algebra, "i");
        sum.term = expr_substitute(algebra, sum.term, sum.index, other);
        sum.index = other;
    }
    Summing summing = {algebra, sum,
                       rounding(algebra, FUNCTION_FLOOR, expr_sub(algebra, sum.last, sum.first)),
                       NULL};
    summing.count = expr_call(algebra, FUNCTION_MAX, expr_add(algebra, summing.span, ONE), ZERO);
    if (is_small_integer(summing.count) && small_value(summing.count) <= FEW_TERMS)
        return term_by_term(&summing, sum.term);
    return part_by_part(&summing, simplified(&summing, sum.term));
}

bool expr_get_finite_sum(Algebra *algebra, const Expr *expr, FiniteSum *sum)
{
    const Variable *variable = variable_of(expr);
    const Atom *atom = variable ? variable->atom : NULL;
    if (!atom || !atom->term)
        return false;
    const Expr *index = expr_fresh_symbol(algebra, "i");
    *sum = (FiniteSum){expr_substitute(algebra, atom->term, atom->index->expr, index), index,
                       atom->call.first, atom->call.second};
    return true;
}
