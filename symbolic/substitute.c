/* Substitution: one pass over the terms into an accumulator. An expression in which nothing changes
 * is returned as it is, and atoms and powers of sums are worked out once for each map. */
#include "symbolic/substitute.h"

#include "symbolic/internal.h"

enum { FACTORS_ON_STACK = 16 };

struct Substitution {
    Algebra *algebra;
    KeyMap values;       /* by symbol id */
    KeyMap known;        /* by variable id and exponent */
    Substitution *outer; /* inside a sum: what replaces the other symbols */
};

/* The product of what replaces the term's factors, or NULL; the other factors stay in *term. */
static const Expr *rewrite_term(Algebra *algebra, Term *term, FactorRule *rule, void *context)
{
    const Monomial *monomial = term->monomial;
    const Expr *product = NULL;
    Factor buffer[FACTORS_ON_STACK];
    Arena *scratch = monomial->count > FACTORS_ON_STACK ? arena_new() : NULL;
    Factor *kept = scratch ? ARENA_ARRAY(scratch, Factor, monomial->count) : buffer;
    size_t count = 0;
    for (size_t i = 0; i < monomial->count; i++) {
        const Expr *value = rule(monomial->factors[i], context);
        if (value)
            product = product ? expr_mul(algebra, product, value) : value;
        else
            kept[count++] = monomial->factors[i];
    }
    if (product)
        term->monomial = monomial_new(algebra, kept, count);
    arena_free(scratch);
    return product;
}

static const Expr *rewrite_polynomial(Algebra *algebra, const Expr *poly, FactorRule *rule,
                                      void *context)
{
    ExprSum *sum = NULL;
    for (size_t i = 0; i < poly_count(poly) && !algebra->status; i++) {
        Term term = poly_term(poly, i);
        const Expr *value = rewrite_term(algebra, &term, rule, context);
        if (value && !sum) {
            sum = expr_sum_begin(algebra);
            for (size_t j = 0; j < i; j++)
                sum_add_multiple(sum, ONE, poly_term(poly, j));
        }
        if (value && !expr_is_polynomial(value))
            expr_sum_add_product(sum, value, poly_of_term(algebra, term));
        else if (sum)
            sum_add_multiple(sum, value ? value : ONE, term);
    }
    return sum ? expr_sum_end(sum) : poly;
}

const Expr *expr_rewrite(Algebra *algebra, const Expr *expr, FactorRule *rule, void *context)
{
    const Expr *top = expr_numerator(expr), *bottom = expr_denominator(expr);
    const Expr *new_top = rewrite_polynomial(algebra, top, rule, context);
    const Expr *new_bottom = rewrite_polynomial(algebra, bottom, rule, context);
    return new_top == top && new_bottom == bottom ? expr : expr_div(algebra, new_top, new_bottom);
}

Substitution *substitution_new(Algebra *algebra)
{
    Substitution *substitution = algebra_alloc(algebra, sizeof *substitution);
    substitution->algebra = algebra;
    return substitution;
}

void substitution_set(Substitution *substitution, const Expr *symbol, const Expr *value)
{
    keymap_put(substitution->algebra->arena, &substitution->values, expr_symbol_id(symbol), value);
    substitution->known = (KeyMap){0};
}

const Expr *substitution_get(const Substitution *substitution, const Expr *symbol)
{
    return keymap_get(&substitution->values, expr_symbol_id(symbol));
}

static const Expr *remember(Substitution *substitution, uint64_t key, const Expr *value)
{
    if (!substitution->algebra->status)
        keymap_put(substitution->algebra->arena, &substitution->known, key, value);
    return value;
}

static const Expr *value_of(const Substitution *substitution, const Variable *symbol)
{
    const Expr *value = NULL;
    for (; substitution && !value; substitution = substitution->outer)
        value = keymap_get(&substitution->values, symbol->id);
    return value;
}

static bool changes_term(const Substitution *substitution, const Variable *sum)
{
    Algebra *algebra = substitution->algebra;
    for (uint32_t level = 1; level <= MAX_NESTED_SUMS; level++)
        if (sum->atom->free_levels >> (level - 1) & 1 &&
            value_of(substitution, variable_of(algebra->indices[level])))
            return true;
    const ExprList symbols = expr_symbols(algebra, sum->atom->term);
    for (size_t i = 0; i < symbols.count; i++)
        if (value_of(substitution, variable_of(symbols.items[i])))
            return true;
    return false;
}

/* The index becomes a fresh symbol, which no value can capture. An empty sum ignores its term. */
static const Expr *replace_sum(Substitution *substitution, const Variable *variable)
{
    Algebra *algebra = substitution->algebra;
    const Atom *atom = variable->atom;
    FiniteSum sum = {.first = substitution_apply(substitution, atom->call.first),
                     .last = substitution_apply(substitution, atom->call.second)};
    if (sum.first == atom->call.first && sum.last == atom->call.second &&
        !changes_term(substitution, variable))
        return variable->expr;
    if (sum_is_empty(algebra, sum.first, sum.last))
        return ZERO;
    Substitution inner = {.algebra = algebra, .outer = substitution};
    sum.index = expr_fresh_symbol(algebra, "i");
    substitution_set(&inner, atom->index->expr, sum.index);
    sum.term = substitution_apply(&inner, atom->term);
    return expr_finite_sum(algebra, sum);
}

/* NULL if the atom does not change. */
static const Expr *replace_atom(Substitution *substitution, const Variable *variable)
{
    const uint64_t key = key_of_pair(variable->id, 1);
    const Expr *value = keymap_get(&substitution->known, key);
    if (!value && variable->atom->term) {
        value = remember(substitution, key, replace_sum(substitution, variable));
    } else if (!value) {
        const ExprCall call = variable->atom->call;
        const Expr *first = substitution_apply(substitution, call.first);
        const Expr *second = call.second ? substitution_apply(substitution, call.second) : NULL;
        value = first == call.first && second == call.second
                    ? variable->expr
                    : expr_call(substitution->algebra, call.function, first, second);
        remember(substitution, key, value);
    }
    return value == variable->expr ? NULL : value;
}

static const Expr *replace_factor(Factor factor, void *context)
{
    Substitution *substitution = context;
    const Expr *value = factor.variable->atom ? replace_atom(substitution, factor.variable)
                                              : value_of(substitution, factor.variable);
    if (!value || factor.exponent == 1)
        return value;
    if (is_small(value))
        return number_power(substitution->algebra, value, factor.exponent);
    const uint64_t key = key_of_pair(factor.id, factor.exponent);
    const Expr *power = keymap_get(&substitution->known, key);
    return power ? power
                 : remember(substitution, key,
                            quotient_power(substitution->algebra, value, factor.exponent));
}

const Expr *substitution_apply(Substitution *substitution, const Expr *expr)
{
    Algebra *algebra = substitution->algebra;
    algebra_begin_lenient(algebra);
    const Expr *value = variable_of(expr)
                            ? replace_factor(poly_term(expr, 0).monomial->factors[0], substitution)
                            : expr_rewrite(algebra, expr, replace_factor, substitution);
    return algebra_end_lenient(algebra, value ? value : expr);
}

const Expr *expr_substitute(Algebra *algebra, const Expr *expr, const Expr *symbol,
                            const Expr *value)
{
    if (!expr_depends_on(expr, symbol))
        return expr;
    Substitution substitution = {.algebra = algebra};
    substitution_set(&substitution, symbol, value);
    return substitution_apply(&substitution, expr);
}
