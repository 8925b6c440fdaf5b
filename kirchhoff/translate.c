#include "kirchhoff/translate.h"

#include "support/nearest.h"

static const Expr *translate_sum(const Translator *translator, const FormulaNode *formula)
{
    const Expr *minus_one = expr_integer(translator->algebra, -1);
    ExprSum *sum = expr_sum_begin(translator->algebra);
    for (int i = 0; i < formula->operands.count; i++) {
        const FormulaNode *operand = formula->operands.items[i];
        const Expr *term = translate_formula(translator, operand);
        if (!term)
            return NULL;
        expr_sum_add_product(sum, operand->inverted ? minus_one : expr_one(), term);
    }
    return expr_sum_end(sum);
}

/* By halves, so that a long product is not quadratic. */
static const Expr *translate_factors(const Translator *translator, FormulaNode *const *factors,
                                     int count)
{
    Algebra *algebra = translator->algebra;
    if (count == 1) {
        const Expr *factor = translate_formula(translator, factors[0]);
        return factor && factors[0]->inverted ? expr_div(algebra, expr_one(), factor) : factor;
    }
    const Expr *left = translate_factors(translator, factors, count / 2);
    if (!left || algebra_failed(algebra))
        return left;
    const Expr *right = translate_factors(translator, factors + count / 2, count - count / 2);
    return right ? expr_mul(algebra, left, right) : NULL;
}

static void report_unknown_function(const Translator *translator, const FormulaNode *call)
{
    Nearest nearest = nearest_to(call->text);
    for (ExprFunction function = 0; function < FUNCTION_POWER; function++)
        nearest_offer(&nearest, expr_function_name(function));
    Arena *arena = arena_new();
    report_error(translator->diagnostics, call->span, "there is no function '%s'%s", call->text,
                 nearest.best ? nearest_hint(arena, &nearest) : "; a product needs its '*'");
    arena_free(arena);
}

static bool find_function(const Translator *translator, const FormulaNode *call,
                          ExprFunction *function)
{
    if (!expr_function_named(call->text, function)) {
        report_unknown_function(translator, call);
        return false;
    }
    const bool takes_many = expr_function_arity(*function) > 1;
    if (takes_many ? call->operands.count > 1 : call->operands.count == 1)
        return true;
    report_error(translator->diagnostics, call->span, "%s takes %s", expr_function_name(*function),
                 takes_many ? "two or more arguments" : "one argument");
    return false;
}

static const Expr *translate_call(const Translator *translator, const FormulaNode *formula)
{
    Algebra *algebra = translator->algebra;
    ExprFunction function = FUNCTION_POWER;
    if (formula->kind == FORMULA_CALL && !find_function(translator, formula, &function))
        return NULL;
    const Expr *value = translate_formula(translator, formula->operands.items[0]);
    if (value && formula->operands.count == 1)
        return expr_call(algebra, function, value, NULL);
    for (int i = 1; value && i < formula->operands.count && !algebra_failed(algebra); i++) {
        const Expr *next = translate_formula(translator, formula->operands.items[i]);
        if (!next)
            return NULL;
        value = function == FUNCTION_POWER ? expr_pow(algebra, value, next)
                                           : expr_call(algebra, function, value, next);
    }
    return value;
}

static const Expr *translate_node(const Translator *translator, const FormulaNode *formula)
{
    switch (formula->kind) {
    case FORMULA_NUMBER:
        return expr_decimal(translator->algebra, formula->text);
    case FORMULA_NAME:
        return translator->name_value ? translator->name_value(translator->context, formula)
                                      : expr_symbol(translator->algebra, formula->text);
    case FORMULA_SUM:
        return translate_sum(translator, formula);
    case FORMULA_PRODUCT:
        return translate_factors(translator, formula->operands.items, formula->operands.count);
    default:
        return translate_call(translator, formula);
    }
}

const Expr *translate_formula(const Translator *translator, const FormulaNode *formula)
{
    const Expr *value = translate_node(translator, formula);
    if (!algebra_failed(translator->algebra))
        return value;
    report_error(translator->diagnostics, formula->span, "%s", algebra_error(translator->algebra));
    algebra_clear_failure(translator->algebra);
    return NULL;
}
