#include "prover/sample.h"

enum { GUESSED_VALUE = 1000 };

Sample sample_new(const Domains *domains, const Substitution *given)
{
    return (Sample){domains, given, substitution_new(domains->algebra), {{0}}};
}

const Expr *sample_given(const Sample *sample, const Expr *symbol)
{
    const Expr *value = sample->given ? substitution_get(sample->given, symbol) : NULL;
    return value && expr_is_number(value) ? value : NULL;
}

static void mark_guessed(Sample *sample, const Expr *symbol)
{
    keymap_put(sample->domains->arena, &sample->guessed, expr_symbol_id(symbol), symbol);
}

static const Expr *guess(Sample *sample, const Expr *symbol)
{
    const long double most = type_interval(domains_type(sample->domains, symbol)).high;
    mark_guessed(sample, symbol);
    return expr_integer(sample->domains->algebra,
                        most < GUESSED_VALUE ? ((long)most + 1) / 2 : GUESSED_VALUE);
}

const Expr *sample_value(Sample *sample, const Expr *expr, bool *is_guess)
{
    Algebra *algebra = sample->domains->algebra;
    if (algebra_failed(algebra))
        return NULL;
    const ExprList symbols = expr_symbols(algebra, expr);
    for (size_t i = 0; i < symbols.count; i++) {
        const Expr *symbol = symbols.items[i], *given = sample_given(sample, symbol);
        if (!substitution_get(sample->values, symbol))
            substitution_set(sample->values, symbol, given ? given : guess(sample, symbol));
        *is_guess |= keymap_get(&sample->guessed, expr_symbol_id(symbol)) != NULL;
    }
    const Expr *value = substitution_apply(sample->values, expr);
    if (!algebra_failed(algebra))
        return value;
    algebra_clear_failure(algebra);
    return NULL;
}

ExprSign sample_sign(Sample *sample, const Expr *expr, bool *is_guess)
{
    const Expr *value = sample_value(sample, expr, is_guess);
    return value ? expr_sign(sample->domains->algebra, value) : SIGN_UNKNOWN;
}

void sample_declare(Sample *sample, const Expr *symbol, const Expr *definition)
{
    bool is_guess = false;
    if (sample_given(sample, symbol) || substitution_get(sample->values, symbol))
        return;
    substitution_set(sample->values, symbol, sample_value(sample, definition, &is_guess));
    if (is_guess && substitution_get(sample->values, symbol))
        mark_guessed(sample, symbol);
}
