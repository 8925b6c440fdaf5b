#include "formulas/constraints.h"

enum { MOST_WORK = 40000 };

Inquiry inquiry_about(const Flows *flows)
{
    return (Inquiry){flows->pieces.indicators->solver, 0};
}

bool inquiry_is_spent(const Inquiry *inquiry)
{
    return inquiry->spent > MOST_WORK;
}

bool constraints_have(ConstraintList list, const Expr *constraint)
{
    for (size_t i = 0; i < list.count; i++)
        if (expr_equal(list.items[i], constraint))
            return true;
    return false;
}

ConstraintList constraints_and(Arena *arena, ConstraintList list, const Expr *constraint)
{
    ConstraintList longer = {0};
    for (size_t i = 0; i < list.count; i++)
        VECTOR_PUSH(arena, longer, list.items[i]);
    VECTOR_PUSH(arena, longer, constraint);
    return longer;
}

bool constraints_allow(Inquiry *inquiry, ConstraintList list, const Expr *first, const Expr *second)
{
    if (list.count + 2 > MOST_CONSTRAINTS || inquiry_is_spent(inquiry))
        return true;
    const Expr *all[MOST_CONSTRAINTS] = {first ? first : expr_zero(),
                                         second ? second : expr_zero()};
    for (size_t i = 0; i < list.count; i++)
        all[i + 2] = list.items[i];
    inquiry->spent += list.count + 2;
    budget_begin_question(&inquiry->solver->budget);
    return is_feasible(&inquiry->solver->feasibility, all, list.count + 2);
}

bool constraints_imply(Inquiry *inquiry, ConstraintList list, const Expr *constraint)
{
    return constraints_have(list, constraint) ||
           !constraints_allow(inquiry, list, negation(inquiry->solver->algebra, constraint), NULL);
}

/* The later ones go first, as they tend to be the less plain. */
ConstraintList constraints_minimal(Inquiry *inquiry, ConstraintList list)
{
    list = constraints_and(inquiry->solver->arena, list, expr_zero());
    for (size_t i = --list.count; i-- > 0;) {
        const Expr *candidate = list.items[i];
        list.items[i] = expr_zero();
        if (!constraints_imply(inquiry, list, candidate))
            list.items[i] = candidate;
    }
    size_t kept = 0;
    for (size_t i = 0; i < list.count; i++)
        if (!expr_is_zero(list.items[i]))
            list.items[kept++] = list.items[i];
    list.count = kept;
    return list;
}
