#include "formulas/display.h"

#include "symbolic/print.h"

#include <math.h>
#include <string.h>

enum { DIGITS = 6, MOST_TERMS_ROUNDED = 40 };

static const char *printed(const Workspace *work, const Expr *expr, PrintStyle style)
{
    return expr_print(expr_printer_new(work->algebra, style), expr);
}

const char *display_decimal(const Workspace *work, const Expr *expr)
{
    const PrintStyle style = {.numbers = NUMBERS_DECIMAL};
    return expr ? expr_print(expr_printer_new(work->algebra, style), expr) : "";
}

const char *display_time(const Workspace *work, const Expr *time, Unit unit)
{
    return printed(
        work, time,
        (PrintStyle){.numbers = unit ? NUMBERS_DECIMAL : NUMBERS_NATURAL, .collect = true});
}

static void add_summand(Text *sum, const char *summand)
{
    const bool is_negative = *summand == '-';
    text_add(sum, !sum->length ? "" : is_negative ? " - " : " + ");
    text_add(sum, summand + (sum->length && is_negative));
}

static const char *product_text(const Workspace *work, const OperationTime *operation, Unit unit)
{
    const Expr *weight = expr_div(work->algebra, operation->time, operation->symbol);
    if (expr_term_count(weight) == 1)
        return display_time(work, operation->time, unit);
    const PrintStyle style = {.numbers = unit ? NUMBERS_DECIMAL : NUMBERS_NATURAL};
    return arena_printf(work->arena, "(%s)*%s", printed(work, weight, style),
                        expr_symbol_name(operation->symbol));
}

const char *display_formula(const Workspace *work, const Derivation *derivation)
{
    Text products = text_new(work->arena);
    ExprSum *sum = expr_sum_begin(work->algebra);
    expr_sum_add(sum, derivation->other);
    for (size_t i = 0; i < derivation->operations.count; i++) {
        const OperationTime *operation = &derivation->operations.items[i];
        if (operation->cost == operation->symbol)
            add_summand(&products, product_text(work, operation, derivation->unit));
        else
            expr_sum_add(sum, operation->time);
    }
    const Expr *rest = expr_sum_end(sum);
    Text whole = text_new(work->arena);
    if (!expr_is_zero(rest) || !products.length)
        add_summand(&whole, display_time(work, rest, derivation->unit));
    if (products.length)
        add_summand(&whole, products.chars);
    return whole.chars;
}

/* The polynomial with its constant atoms replaced by numbers near them. */
static const Expr *without_constants(const Workspace *work, const Expr *polynomial)
{
    Algebra *algebra = work->algebra;
    ExprSum *sum = expr_sum_begin(algebra);
    for (size_t i = 0; i < expr_term_count(polynomial); i++) {
        const Expr *term = expr_term_coefficient(polynomial, i);
        for (size_t j = 0; j < expr_factor_count(polynomial, i); j++) {
            const ExprFactor factor = expr_factor(polynomial, i, j);
            const double value = expr_to_double(algebra, factor.base);
            const Expr *base =
                isfinite(value) ? expr_decimal(algebra, arena_printf(work->arena, "%.17g", value))
                                : factor.base;
            term = expr_mul(algebra, term,
                            expr_pow(algebra, base, expr_integer(algebra, factor.exponent)));
        }
        expr_sum_add(sum, term);
    }
    return expr_sum_end(sum);
}

const char *display_rounded(const Workspace *work, const Expr *time, Unit unit)
{
    if (!unit || expr_is_constant(time) || expr_term_count(time) > MOST_TERMS_ROUNDED)
        return NULL;
    const Expr *near = expr_div(work->algebra, without_constants(work, expr_numerator(time)),
                                expr_denominator(time));
    const char *text = printed(
        work, near, (PrintStyle){.numbers = NUMBERS_DECIMAL, .digits = DIGITS, .collect = true});
    const char *exact = display_time(work, time, unit);
    const bool mixes_forms = strchr(exact, '.') && strchr(exact, '/') && !strchr(text, '/');
    return mixes_forms || 3 * strlen(text) < 2 * strlen(exact) ? text : NULL;
}
