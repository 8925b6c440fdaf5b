#include "measure/fit/parameters.h"

#include "support/map.h"
#include "symbolic/substitute.h"

/* Where a formula is sampled: unlikely to be poles. */
enum { FIRST_SAMPLE = 101, SAMPLE_STEP = 102 };

/* The factor of a symbol in an expression that is linear in it; else NULL. */
static const Expr *slope_of(Algebra *algebra, const Expr *expr, const Expr *symbol)
{
    const Expr *at[2];
    for (long i = 0; i < 2; i++)
        at[i] = expr_substitute(algebra, expr, symbol,
                                expr_ratio(algebra, FIRST_SAMPLE + i * SAMPLE_STEP, 1));
    const Expr *slope =
        expr_div(algebra, expr_sub(algebra, at[1], at[0]), expr_ratio(algebra, SAMPLE_STEP, 1));
    const Expr *rest = expr_sub(algebra, expr, expr_mul(algebra, slope, symbol));
    const bool is_linear = !algebra_failed(algebra) && !expr_depends_on(rest, symbol);
    algebra_clear_failure(algebra);
    return is_linear ? slope : NULL;
}

static void add_once(Arena *arena, Map *settled, NameList *names, const Expr *symbol)
{
    const char *name = expr_symbol_name(symbol);
    if (!map_get(settled, name))
        VECTOR_PUSH(arena, *names, name);
    map_put(arena, settled, name, name);
}

static bool has_unsettled(Algebra *algebra, const Expr *expr, const Map *settled)
{
    const ExprList symbols = expr_symbols(algebra, expr);
    for (size_t i = 0; i < symbols.count; i++)
        if (!map_get(settled, expr_symbol_name(symbols.items[i])))
            return true;
    return false;
}

Parameters parameters_without_value(const Workspace *work, const Derivation *derivation)
{
    Arena *arena = work->arena;
    Algebra *algebra = work->algebra;
    Parameters found = {0};
    Map settled = {0};
    for (size_t i = 0; i < derivation->constants.count; i++)
        add_once(arena, &settled, &(NameList){0}, derivation->constants.items[i].symbol);
    for (size_t i = 0; i < derivation->operations.count; i++) {
        const ExprList symbols = expr_symbols(algebra, derivation->operations.items[i].count);
        for (size_t j = 0; j < symbols.count; j++)
            add_once(arena, &settled, &found.certain, symbols.items[j]);
    }
    const ExprList others = expr_symbols(algebra, derivation->other);
    const Expr **slopes = ARENA_ARRAY(arena, const Expr *, others.count);
    for (size_t i = 0; i < others.count; i++) {
        slopes[i] = slope_of(algebra, derivation->other, others.items[i]);
        if (!slopes[i])
            add_once(arena, &settled, &found.certain, others.items[i]);
    }
    for (size_t i = 0; i < others.count; i++) {
        const char *name = expr_symbol_name(others.items[i]);
        if (!map_get(&settled, name) && has_unsettled(algebra, slopes[i], &settled))
            VECTOR_PUSH(arena, found.undecided, name);
    }
    return found;
}
