/* Two neighbours become one if the counts of one hold in both, and together they are all that their
 * common constraints allow. The slivers that remain, along diagonals and in corners, mostly have
 * their neighbours' counts in another form: a wide area takes them one layer at a time. */
#include "formulas/merging.h"

#include "prover/floors.h"
#include "symbolic/collect.h"

/* An area is a sliver if one of its constraints is never above this. */
enum { SLIVER = 3 };

typedef struct {
    Inquiry *inquiry;
    Arena *arena;
    Algebra *algebra;
    Area *areas;
    size_t count;
} Merger;

static bool is_at_most(const Merger *merger, ConstraintList list, const Expr *integer, long most)
{
    return constraints_imply(
        merger->inquiry, list,
        expr_sub(merger->algebra, expr_integer(merger->algebra, most), integer));
}

static ConstraintList both(const Merger *merger, ConstraintList first, ConstraintList second)
{
    for (size_t i = 0; i < second.count; i++)
        if (!constraints_have(first, second.items[i]))
            first = constraints_and(merger->arena, first, second.items[i]);
    return first;
}

/* ---- Equal counts ---- */

/* Solves `zero = 0` for one of its symbols, if it is linear in one. */
static void eliminate(const Merger *merger, Substitution *values, ConstraintList *solved,
                      const Expr *zero)
{
    Algebra *algebra = merger->algebra;
    const ExprList symbols = expr_symbols(algebra, zero);
    for (size_t i = 0; i < symbols.count; i++) {
        const Expr *symbol = symbols.items[i];
        ExprList line;
        if (expr_degree(zero, symbol) != 1 || !expr_coefficients(algebra, zero, symbol, &line) ||
            !expr_is_number(line.items[1]))
            continue;
        const Expr *value = expr_neg(algebra, expr_div(algebra, line.items[0], line.items[1]));
        for (size_t j = 0; j < solved->count; j++)
            substitution_set(values, solved->items[j],
                             expr_substitute(algebra, substitution_get(values, solved->items[j]),
                                             symbol, value));
        substitution_set(values, symbol, value);
        VECTOR_PUSH(merger->arena, *solved, symbol);
        return;
    }
}

/* What a region of no width says of its symbols, as n = 0 or n = m. */
static Substitution *equalities_of(const Merger *merger, ConstraintList where)
{
    Substitution *values = substitution_new(merger->algebra);
    ConstraintList solved = {0};
    for (size_t i = 0; i < where.count; i++)
        if (is_at_most(merger, where, where.items[i], 0))
            eliminate(merger, values, &solved, substitution_apply(values, where.items[i]));
    return values;
}

static const Expr *count_of(const Derivation *derivation, const Expr *operation)
{
    for (size_t i = 0; i < derivation->operations.count; i++)
        if (derivation->operations.items[i].symbol == operation)
            return derivation->operations.items[i].count;
    return expr_zero();
}

/* A factor of 0 would hide that log2(n) has no value at n = 0, and m = n that log2(m/n) has none.
 * So a factor that may have none is tried alone, and only with numbers. */
static bool has_value_at(Algebra *algebra, Substitution *values, const Expr *expr)
{
    for (size_t term = 0; term < expr_term_count(expr); term++) {
        for (size_t i = 0; i < expr_factor_count(expr, term); i++) {
            const Expr *base = expr_factor(expr, term, i).base;
            const ExprList symbols = is_total(base) ? (ExprList){0} : expr_symbols(algebra, base);
            for (size_t j = 0; j < symbols.count; j++)
                if (!expr_is_number(substitution_apply(values, symbols.items[j])))
                    return false;
            substitution_apply(values, base);
        }
    }
    return !algebra_failed(algebra);
}

static bool are_equal_at(Algebra *algebra, Substitution *values, const Expr *first,
                         const Expr *second)
{
    return expr_equal(first, second) ||
           (has_value_at(algebra, values, expr_sub(algebra, first, second)) &&
            expr_equal(substitution_apply(values, first), substitution_apply(values, second)));
}

static bool agree_at(const Merger *merger, const Derivation *const pair[2], Substitution *values)
{
    merger->inquiry->spent += expr_size(pair[0]->formula);
    bool agree = are_equal_at(merger->algebra, values, pair[0]->formula, pair[1]->formula);
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = 0; agree && i < pair[side]->operations.count; i++) {
            const OperationTime *operation = &pair[side]->operations.items[i];
            agree = are_equal_at(merger->algebra, values, operation->count,
                                 count_of(pair[!side], operation->symbol));
        }
    }
    agree &= !algebra_failed(merger->algebra);
    algebra_clear_failure(merger->algebra);
    return agree;
}

/* A sliver is taken layer by layer. */
static bool agree_in(const Merger *merger, const Derivation *const pair[2], ConstraintList where)
{
    if (!constraints_allow(merger->inquiry, where, NULL, NULL) ||
        agree_at(merger, pair, equalities_of(merger, where)))
        return true;
    for (size_t i = 0; i < where.count; i++) {
        const Expr *edge = where.items[i];
        if (!is_at_most(merger, where, edge, SLIVER) || is_at_most(merger, where, edge, 0))
            continue;
        const ConstraintList rest = constraints_and(merger->arena, where, expr_zero());
        rest.items[i] = expr_sub(merger->algebra, edge, expr_one());
        return !inquiry_is_spent(merger->inquiry) &&
               agree_in(merger, pair,
                        constraints_and(merger->arena, where, expr_neg(merger->algebra, edge))) &&
               agree_in(merger, pair, rest);
    }
    return false;
}

/* Whether the first area's formulas and other conditions serve in this part of the second. */
static bool serves_in(const Merger *merger, const Area *first, const Area *second,
                      ConstraintList part)
{
    size_t shared = 0;
    for (size_t i = 0; i < first->others.count; i++)
        for (size_t j = 0; j < second->others.count; j++)
            shared += first->others.items[i].relation == second->others.items[j].relation &&
                      expr_equal(first->others.items[i].expr, second->others.items[j].expr);
    return shared == first->others.count && shared == second->others.count &&
           agree_in(merger, (const Derivation *const[]){first->derivation, second->derivation},
                    part);
}

/* ---- Joining two ---- */

static bool are_neighbours(Algebra *algebra, const Area *first, const Area *second)
{
    for (size_t i = 0; first->derivation && second->derivation && i < first->constraints.count; i++)
        if (constraints_have(second->constraints, negation(algebra, first->constraints.items[i])))
            return true;
    return false;
}

/* Adds to `hull` the constraints that hold in the other area too. Returns those that do not. */
static ConstraintList widen(const Merger *merger, ConstraintList own, ConstraintList other,
                            ConstraintList *hull)
{
    ConstraintList broken = {0};
    for (size_t i = 0; i < own.count; i++) {
        ConstraintList *list =
            constraints_imply(merger->inquiry, other, own.items[i]) ? hull : &broken;
        VECTOR_PUSH(merger->arena, *list, own.items[i]);
    }
    return broken;
}

static bool join(const Merger *merger, Area *first, Area *second)
{
    if (!are_neighbours(merger->algebra, first, second))
        return false;
    const Area *kept = serves_in(merger, first, second, second->constraints)  ? first
                       : serves_in(merger, second, first, first->constraints) ? second
                                                                              : NULL;
    if (!kept)
        return false;
    ConstraintList hull = {0};
    const ConstraintList left = widen(merger, first->constraints, second->constraints, &hull);
    const ConstraintList right = widen(merger, second->constraints, first->constraints, &hull);
    for (size_t i = 0; i < left.count; i++)
        for (size_t j = 0; j < right.count; j++)
            if (constraints_allow(merger->inquiry, hull, negation(merger->algebra, left.items[i]),
                                  negation(merger->algebra, right.items[j])))
                return false;
    *first = (Area){kept->derivation, constraints_minimal(merger->inquiry, hull), first->others};
    second->derivation = NULL;
    return true;
}

static void join_all(const Merger *merger)
{
    for (bool has_joined = true; has_joined;) {
        has_joined = false;
        for (size_t i = 0; i < merger->count; i++)
            for (size_t j = i + 1; j < merger->count && !inquiry_is_spent(merger->inquiry); j++)
                has_joined |= join(merger, &merger->areas[i], &merger->areas[j]);
    }
}

/* ---- Taking a layer from slivers ---- */

static bool is_sliver(const Merger *merger, const Area *area)
{
    for (size_t i = 0; i < area->constraints.count; i++)
        if (is_at_most(merger, area->constraints, area->constraints.items[i], SLIVER))
            return true;
    return false;
}

/* Whether the areas from `first` on hold all of the part. */
static bool is_covered(const Merger *merger, ConstraintList part, size_t first)
{
    if (!constraints_allow(merger->inquiry, part, NULL, NULL))
        return true;
    for (size_t i = first; i < merger->count && !inquiry_is_spent(merger->inquiry); i++) {
        const ConstraintList own = merger->areas[i].constraints;
        if (!merger->areas[i].derivation ||
            !constraints_allow(merger->inquiry, both(merger, part, own), NULL, NULL))
            continue;
        for (size_t j = 0; j < own.count; j++) {
            const Expr *outside = negation(merger->algebra, own.items[j]);
            if (!is_covered(merger, constraints_and(merger->arena, part, outside), i + 1))
                return false;
            part = constraints_and(merger->arena, part, own.items[j]);
        }
        return true;
    }
    return false;
}

/* Cuts the area down to what lies outside `taken`. False if that is not one area. */
static bool give_up(const Merger *merger, Area *area, ConstraintList taken)
{
    ConstraintList met = {0};
    const ConstraintList broken = widen(merger, taken, area->constraints, &met);
    if (broken.count == 1)
        area->constraints = constraints_minimal(
            merger->inquiry, constraints_and(merger->arena, area->constraints,
                                             negation(merger->algebra, broken.items[0])));
    else
        area->derivation = NULL;
    return broken.count <= 1;
}

/* Moves one edge of the area outward by one, if nothing is lost by that. */
static bool take_layer(const Merger *merger, size_t taker, size_t edge)
{
    const Area *area = &merger->areas[taker];
    const Expr *old = area->constraints.items[edge];
    ConstraintList grown = constraints_and(merger->arena, area->constraints, expr_zero());
    grown.count--;
    grown.items[edge] = expr_add(merger->algebra, old, expr_one());
    const ConstraintList layer =
        constraints_and(merger->arena, grown, negation(merger->algebra, old));
    Area *after = arena_copy(merger->arena, merger->areas, merger->count * sizeof *after);
    bool takes_some = false;
    for (size_t i = 0; i < merger->count; i++) {
        if (i == taker || !after[i].derivation)
            continue;
        const ConstraintList shared = both(merger, layer, after[i].constraints);
        if (!constraints_allow(merger->inquiry, shared, NULL, NULL))
            continue;
        if (!is_sliver(merger, &after[i]) || !serves_in(merger, area, &after[i], shared) ||
            !give_up(merger, &after[i], grown))
            return false;
        takes_some = true;
    }
    if (!takes_some || !is_covered(merger, layer, 0))
        return false;
    after[taker].constraints = constraints_minimal(merger->inquiry, grown);
    for (size_t i = 0; i < merger->count; i++)
        merger->areas[i] = after[i];
    return true;
}

static bool take_layers(const Merger *merger)
{
    bool has_taken = false;
    for (size_t i = 0; i < merger->count && !inquiry_is_spent(merger->inquiry); i++) {
        const Area *area = &merger->areas[i];
        if (!area->derivation || is_sliver(merger, area))
            continue;
        for (size_t edge = 0; edge < area->constraints.count; edge++)
            has_taken |= take_layer(merger, i, edge);
    }
    return has_taken;
}

void areas_merge(Inquiry *inquiry, Area *areas, size_t count)
{
    const Merger merger = {inquiry, inquiry->solver->arena, inquiry->solver->algebra, areas, count};
    join_all(&merger);
    for (int round = 0; round <= 2 * SLIVER && take_layers(&merger); round++)
        join_all(&merger);
}
