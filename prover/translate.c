#include "prover/translate.h"

#include "support/nearest.h"

#include <strings.h>

/* Inside a finite sum, it has that sum's index and the reading outside. */
typedef struct Reading {
    const Translator *translator;
    const LocalNames *locals;
    const char *name;
    const Expr *index;
    const struct Reading *outer;
} Reading;

static const Expr *translate_checked(const Reading *reading, const FormulaNode *formula);

static const Expr *translate_sum(const Reading *reading, const FormulaNode *formula)
{
    const Expr *minus_one = expr_integer(reading->translator->algebra, -1);
    ExprSum *sum = expr_sum_begin(reading->translator->algebra);
    for (int i = 0; i < formula->operands.count; i++) {
        const FormulaNode *operand = formula->operands.items[i];
        const Expr *term = translate_checked(reading, operand);
        if (!term)
            return NULL;
        expr_sum_add_product(sum, operand->inverted ? minus_one : expr_one(), term);
    }
    return expr_sum_end(sum);
}

/* By halves, so that a long product is not quadratic. */
static const Expr *translate_factors(const Reading *reading, FormulaNode *const *factors, int count)
{
    Algebra *algebra = reading->translator->algebra;
    if (count == 1) {
        const Expr *factor = translate_checked(reading, factors[0]);
        return factor && factors[0]->inverted ? expr_div(algebra, expr_one(), factor) : factor;
    }
    const Expr *left = translate_factors(reading, factors, count / 2);
    if (!left || algebra_failed(algebra))
        return left;
    const Expr *right = translate_factors(reading, factors + count / 2, count - count / 2);
    return right ? expr_mul(algebra, left, right) : NULL;
}

static void report_unknown_function(const Reading *reading, const FormulaNode *call)
{
    Nearest nearest = nearest_to(call->text);
    for (ExprFunction function = 0; function < FUNCTION_POWER; function++)
        nearest_offer(&nearest, expr_function_name(function));
    Arena *arena = arena_new();
    report_error(reading->translator->diagnostics, call->span, "there is no function '%s'%s",
                 call->text,
                 nearest.best ? nearest_hint(arena, &nearest) : "; a product needs its '*'");
    arena_free(arena);
}

static bool find_function(const Reading *reading, const FormulaNode *call, ExprFunction *function)
{
    if (!expr_function_named(call->text, function)) {
        report_unknown_function(reading, call);
        return false;
    }
    static const char *const COUNTS[] = {
        [1] = "one argument",
        [2] = "two arguments",
        [4] = "four arguments: the term, its index, and the first and last values of that"};
    const int arity = expr_function_arity(*function);
    const bool takes_many = *function == FUNCTION_MIN || *function == FUNCTION_MAX;
    if (takes_many ? call->operands.count >= arity : call->operands.count == arity)
        return true;
    report_error(reading->translator->diagnostics, call->span, "%s takes %s%s",
                 expr_function_name(*function),
                 takes_many ? "two or more arguments" : COUNTS[arity],
                 *function == FUNCTION_LOG ? ", as in log(N, 10); or write log2 or ln" : "");
    return false;
}

/* The term of an empty sum need not have a value. */
static const Expr *translate_finite_sum(const Reading *reading, const FormulaNode *call)
{
    Algebra *algebra = reading->translator->algebra;
    FormulaNode *const *parts = call->operands.items;
    if (parts[1]->kind != FORMULA_INDEX) {
        report_error(reading->translator->diagnostics, parts[1]->span,
                     "the index of a sum must be a name");
        return NULL;
    }
    FiniteSum sum = {.first = translate_checked(reading, parts[2])};
    sum.last = sum.first ? translate_checked(reading, parts[3]) : NULL;
    if (!sum.last)
        return NULL;
    if (expr_sign(algebra, expr_sub(algebra, sum.last, sum.first)) == SIGN_NEGATIVE)
        return expr_zero();
    sum.index = expr_fresh_symbol(algebra, parts[1]->text);
    sum.term = translate_checked(
        &(Reading){reading->translator, reading->locals, parts[1]->text, sum.index, reading},
        parts[0]);
    return sum.term ? expr_finite_sum(algebra, sum) : NULL;
}

static const Expr *index_named(const Reading *reading, const char *name)
{
    while (reading->outer && strcasecmp(reading->name, name) != 0)
        reading = reading->outer;
    for (size_t i = 0; !reading->outer && i < reading->locals->values.count; i++)
        if (reading->locals->names[i] && strcasecmp(reading->locals->names[i], name) == 0)
            return reading->locals->values.items[i];
    return reading->index;
}

static const Expr *translate_application(const Reading *reading, const FormulaNode *call,
                                         Recurrence *function)
{
    const Expr *arguments[MOST_ARGUMENTS];
    const size_t count = recurrence_arguments(function).count;
    if ((size_t)call->operands.count != count) {
        report_error(reading->translator->diagnostics, call->span, "%s takes %zu argument%s",
                     call->text, count, count == 1 ? "" : "s");
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        arguments[i] = translate_checked(reading, call->operands.items[i]);
        if (!arguments[i])
            return NULL;
    }
    return recurrence_apply(function, arguments);
}

static const Expr *translate_call(const Reading *reading, const FormulaNode *formula)
{
    Algebra *algebra = reading->translator->algebra;
    ExprFunction function = FUNCTION_POWER;
    Recurrence *own =
        formula->kind == FORMULA_CALL && reading->locals->function_named
            ? reading->locals->function_named(reading->translator->context, formula->text)
            : NULL;
    if (own)
        return translate_application(reading, formula, own);
    if (formula->kind == FORMULA_CALL && !find_function(reading, formula, &function))
        return NULL;
    if (function == FUNCTION_SUM)
        return translate_finite_sum(reading, formula);
    const Expr *value = translate_checked(reading, formula->operands.items[0]);
    if (value && formula->operands.count == 1)
        return expr_call(algebra, function, value, NULL);
    for (int i = 1; value && i < formula->operands.count && !algebra_failed(algebra); i++) {
        const Expr *next = translate_checked(reading, formula->operands.items[i]);
        if (!next)
            return NULL;
        value = function == FUNCTION_POWER ? expr_pow(algebra, value, next)
                                           : expr_call(algebra, function, value, next);
    }
    return value;
}

static const Expr *translate_node(const Reading *reading, const FormulaNode *formula)
{
    switch (formula->kind) {
    case FORMULA_NUMBER:
        return expr_decimal(reading->translator->algebra, formula->text);
    case FORMULA_NAME:
        return reading->translator->name_value
                   ? reading->translator->name_value(reading->translator->context, formula)
                   : expr_symbol(reading->translator->algebra, formula->text);
    case FORMULA_INDEX:
        return index_named(reading, formula->text);
    case FORMULA_SUM:
        return translate_sum(reading, formula);
    case FORMULA_PRODUCT:
        return translate_factors(reading, formula->operands.items, formula->operands.count);
    default:
        return translate_call(reading, formula);
    }
}

static const Expr *translate_checked(const Reading *reading, const FormulaNode *formula)
{
    const Expr *value = translate_node(reading, formula);
    if (!algebra_failed(reading->translator->algebra))
        return value;
    report_error(reading->translator->diagnostics, formula->span, "%s",
                 algebra_error(reading->translator->algebra));
    algebra_clear_failure(reading->translator->algebra);
    return NULL;
}

/* If a logarithm without a value turns out to matter, a strict reading finds its place. */
const Expr *translate_with(const Translator *translator, const LocalNames *locals,
                           const FormulaNode *formula)
{
    Algebra *algebra = translator->algebra;
    const Reading reading = {.translator = translator, .locals = locals};
    algebra_begin_lenient(algebra);
    const Expr *value = algebra_end_lenient(algebra, translate_checked(&reading, formula));
    if (!algebra_failed(algebra))
        return value;
    const char *reason = algebra_error(algebra);
    algebra_clear_failure(algebra);
    if (translate_checked(&reading, formula))
        report_error(translator->diagnostics, formula->span, "%s", reason);
    return NULL;
}

const Expr *translate_formula(const Translator *translator, const FormulaNode *formula)
{
    return translate_with(translator, &(LocalNames){0}, formula);
}
