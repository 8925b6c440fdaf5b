#include "prover/unknown_sums.h"

typedef struct {
    uint64_t place;
    Region where;
    const Expr *monomial, *symbol;
} UnknownSum;

/* A sum of counts that equals `unknown`, which is linear in the symbols of unknown sums. */
typedef struct {
    const Expr *unknown;
    WeightedSum counts;
    ConditionList needs;
} Pivot;

/* Blocks that run in turn in one loop see the same data. */
static const Expr *symbol_for(UnknownSums *sums, const Paths *paths, const DataTerm *term,
                              const Expr *monomial)
{
    Solver *solver = paths->interpreter->solver;
    const uint64_t place = key_of_turn(paths, term->block);
    const uint64_t key = hash_mix(hash_mix(place) ^ region_hash(term->where)) ^ expr_hash(monomial);
    const UnknownSum *known = keymap_get(&sums->symbols, key);
    if (known && known->place == place && region_equal(known->where, term->where) &&
        expr_equal(known->monomial, monomial))
        return known->symbol;
    const UnknownSum made = {place, term->where, monomial,
                             expr_fresh_symbol(solver->algebra, "sum")};
    keymap_put(solver->arena, &sums->symbols, key, arena_copy(solver->arena, &made, sizeof made));
    return made.symbol;
}

static const Expr *in_symbols(UnknownSums *sums, const Paths *paths, DataTerms terms)
{
    Algebra *algebra = paths->interpreter->solver->algebra;
    const Expr *total = expr_zero();
    for (size_t i = 0; i < terms.count; i++) {
        const Expr *top = expr_numerator(terms.items[i].amount),
                   *bottom = expr_denominator(terms.items[i].amount);
        for (size_t term = 0; term < expr_term_count(top); term++) {
            const Expr *coefficient = expr_term_coefficient(top, term);
            const Expr *monomial = expr_div(algebra, expr_term(algebra, top, term),
                                            expr_mul(algebra, coefficient, bottom));
            total = expr_add(
                algebra, total,
                expr_mul(algebra, coefficient, symbol_for(sums, paths, &terms.items[i], monomial)));
        }
    }
    return total;
}

static void add_counts(Solver *solver, WeightedSum *sum, WeightedSum added, const Expr *factor)
{
    for (size_t i = 0; i < added.count; i++) {
        const Weighted own = {added.items[i].block,
                              expr_mul(solver->algebra, factor, added.items[i].weight)};
        size_t same = 0;
        while (same < sum->count && sum->items[same].block != own.block)
            same++;
        if (same == sum->count)
            VECTOR_PUSH(solver->arena, *sum, own);
        else
            sum->items[same].weight =
                expr_add(solver->algebra, sum->items[same].weight, own.weight);
    }
}

static uint64_t leading_key(const Expr *unknown)
{
    return expr_symbol_id(expr_factor(unknown, 0, 0).base);
}

bool eliminate_unknown_sums(UnknownSums *sums, const Paths *paths, Equation *equation,
                            DataTerms terms)
{
    Solver *solver = paths->interpreter->solver;
    Algebra *algebra = solver->algebra;
    const Expr *unknown = in_symbols(sums, paths, terms);
    while (budget_spend(&solver->budget, (long)equation->terms.count)) {
        if (expr_is_zero(unknown))
            return true;
        const Pivot *pivot = keymap_get(&sums->pivots, leading_key(unknown));
        if (!pivot) {
            Pivot *made = ARENA_NEW(solver->arena, Pivot);
            *made = (Pivot){unknown, .needs = equation->needs};
            VECTOR_PUSH(solver->arena, made->counts, (Weighted){equation->block, expr_one()});
            add_counts(solver, &made->counts, equation->terms, expr_integer(algebra, -1));
            keymap_put(solver->arena, &sums->pivots, leading_key(unknown), made);
            return false;
        }
        const Expr *factor = expr_div(algebra, expr_term_coefficient(unknown, 0),
                                      expr_term_coefficient(pivot->unknown, 0));
        unknown = expr_sub(algebra, unknown, expr_mul(algebra, factor, pivot->unknown));
        add_counts(solver, &equation->terms, pivot->counts, factor);
        for (size_t i = 0; i < pivot->needs.count; i++)
            VECTOR_PUSH(solver->arena, equation->needs, pivot->needs.items[i]);
    }
    return false;
}
