#include "formulas/implied.h"

#include "formulas/compare/sign_intervals.h"
#include "formulas/constraints.h"
#include "symbolic/collect.h"

enum { MOST_CONDITIONS = 50, MOST_TERMS = 10, HIGHEST_DEGREE = 6 };

/* The conditions in one symbol, and the cells that their roots cut the whole line into. */
typedef struct {
    VECTOR(Condition *) conditions;
    const SignIntervals *cuts;
} Family;

/* NULL unless the condition is a listed one of the kind that can be decided. */
static const Expr *only_symbol(Algebra *algebra, const Condition *condition)
{
    if (condition->is_obvious || condition->relation != RELATION_NOT_NEGATIVE)
        return NULL;
    const ExprList symbols = expr_symbols(algebra, condition->expr);
    const long degree = symbols.count == 1 ? expr_degree(condition->expr, symbols.items[0]) : -1;
    return degree > 0 && degree <= HIGHEST_DEGREE ? symbols.items[0] : NULL;
}

/* In a cell, or at the point where it starts. */
static bool holds(const Family *family, size_t member, size_t cell, bool at_start)
{
    return (at_start && sign_intervals_is_zero_at(family->cuts, member, cell)) ||
           sign_intervals_sign(family->cuts, member, cell) == SIGN_POSITIVE;
}

static bool fails_alone(const Family *family, size_t member, size_t cell, bool at_start)
{
    if (holds(family, member, cell, at_start))
        return false;
    for (size_t i = 0; i < family->conditions.count; i++)
        if (i != member && !family->conditions.items[i]->is_obvious &&
            !holds(family, i, cell, at_start))
            return false;
    return true;
}

static bool is_implied(const Family *family, size_t member)
{
    for (size_t cell = 0; cell < sign_intervals_cell_count(family->cuts); cell++)
        if (fails_alone(family, member, cell, false) || fails_alone(family, member, cell, true))
            return false;
    return true;
}

/* The highest degrees go first, so that the plainest conditions stay. */
static void thin_out(const Workspace *work, Family *family, const Expr *symbol)
{
    const size_t count = family->conditions.count;
    const ExprList curves = {ARENA_ARRAY(work->arena, const Expr *, count), count};
    for (size_t i = 0; i < count; i++)
        curves.items[i] = family->conditions.items[i]->expr;
    family->cuts = sign_intervals_find(work, curves, (Range){symbol, NULL, NULL});
    for (size_t i = 0; i < count; i++)
        if (!sign_intervals_is_exact(family->cuts, i))
            return;
    for (long degree = HIGHEST_DEGREE; degree > 0; degree--)
        for (size_t i = 0; i < count; i++)
            if (expr_degree(curves.items[i], symbol) == degree && is_implied(family, i))
                family->conditions.items[i]->is_obvious = true;
}

/* Scaled so that two which differ only in their constants do so visibly. */
static const Expr *scaled(Algebra *algebra, const Condition *condition)
{
    if (condition->relation != RELATION_NOT_NEGATIVE || !expr_is_polynomial(condition->expr) ||
        expr_term_count(condition->expr) > MOST_TERMS)
        return NULL;
    const Expr *first = expr_term_coefficient(condition->expr, 0);
    return expr_div(algebra, condition->expr,
                    expr_sign(algebra, first) == SIGN_NEGATIVE ? expr_neg(algebra, first) : first);
}

static void mark_weaker(Algebra *algebra, Condition *const *conditions, size_t count)
{
    const Expr *forms[MOST_CONDITIONS];
    for (size_t i = 0; i < count; i++)
        forms[i] = scaled(algebra, conditions[i]);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; forms[i] && j < count && !conditions[i]->is_obvious; j++)
            conditions[i]->is_obvious =
                forms[j] &&
                expr_sign(algebra, expr_sub(algebra, forms[i], forms[j])) == SIGN_POSITIVE;
}

void mark_implied_conditions(const Workspace *work, ConditionList list)
{
    const size_t count = list.count;
    Condition *conditions[MOST_CONDITIONS];
    if (count > MOST_CONDITIONS)
        return;
    for (size_t i = 0; i < count; i++)
        conditions[i] = &list.items[i];
    mark_weaker(work->algebra, conditions, count);
    const Expr *symbols[MOST_CONDITIONS];
    for (size_t i = 0; i < count; i++)
        symbols[i] = only_symbol(work->algebra, conditions[i]);
    for (size_t first = 0; first < count; first++) {
        const Expr *symbol = symbols[first];
        Family family = {0};
        for (size_t i = first; symbol && i < count; i++) {
            if (symbols[i] == symbol) {
                VECTOR_PUSH(work->arena, family.conditions, conditions[i]);
                symbols[i] = NULL;
            }
        }
        if (symbol)
            thin_out(work, &family, symbol);
    }
}

void mark_implied_boundaries(const Flows *flows, ConditionList list)
{
    Inquiry inquiry = inquiry_about(flows);
    ConstraintList all = {0};
    for (size_t i = 0; i < list.count; i++) {
        const Condition *condition = &list.items[i];
        if (condition->is_boundary && !condition->is_obvious &&
            is_of_integers(inquiry.solver, condition->expr))
            VECTOR_PUSH(inquiry.solver->arena, all, condition->expr);
    }
    if (all.count < 2 || all.count > MOST_CONDITIONS)
        return;
    const ConstraintList needed = constraints_minimal(&inquiry, all);
    for (size_t i = 0; i < list.count; i++) {
        Condition *condition = &list.items[i];
        condition->is_obvious |= condition->is_boundary && constraints_have(all, condition->expr) &&
                                 !constraints_have(needed, condition->expr);
    }
}
