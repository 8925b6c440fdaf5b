#include "prover/indicators.h"

const Indicator *indicator_of(const Indicators *indicators, const Expr *symbol)
{
    return keymap_get(&indicators->by_symbol, expr_symbol_id(symbol));
}

/* A constraint on one truth value that is neither always nor never met; else NULL. */
static const Expr *as_truth_value(const Solver *solver, const Expr *constraint)
{
    Algebra *algebra = solver->algebra;
    const Expr *raised = expr_add(algebra, constraint, expr_one());
    return domains_type(&solver->domains, raised).bits == 1 ||
                   domains_type(&solver->domains, expr_neg(algebra, constraint)).bits == 1
               ? raised
               : NULL;
}

static const Expr *symbol_for(Indicators *indicators, Region where, Span span)
{
    Solver *solver = indicators->solver;
    uint64_t key = 0;
    for (const Constraint *at = where.last; at; at = at->before)
        key = hash_mix(key + 1) ^ expr_hash(at->expr);
    const Indicator *known = keymap_get(&indicators->by_region, key);
    if (known && region_equal(known->where, where))
        return known->symbol;
    const Indicator made = {expr_fresh_symbol(solver->algebra, "(region)"), where, span};
    if (!expr_is_symbol(made.symbol)) /* the algebra has failed */
        return made.symbol;
    known = arena_copy(solver->arena, &made, sizeof made);
    keymap_put(solver->arena, &indicators->by_region, key, known);
    keymap_put(solver->arena, &indicators->by_symbol, expr_symbol_id(made.symbol), known);
    VECTOR_PUSH(solver->arena, indicators->all, known);
    return made.symbol;
}

const Expr *indicator_for(Indicators *indicators, Region where, Span span)
{
    Solver *solver = indicators->solver;
    const Constraints all = region_constraints(where);
    const Expr *product = expr_one();
    Region rest = {0};
    for (size_t i = 0; i < all.count; i++) {
        const Expr *truth = as_truth_value(solver, all.items[i]->expr);
        if (truth)
            product = expr_mul(solver->algebra, product, truth);
        else
            rest = region_extended(solver, rest, all.items[i]->expr, all.items[i]->is_range);
    }
    return rest.last ? expr_mul(solver->algebra, product, symbol_for(indicators, rest, span))
                     : product;
}
