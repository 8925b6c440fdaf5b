#include "prover/budget.h"

enum {
    DEEPEST_QUESTION = 1000,
    RESERVE_OF_STEPS = 1000000,
    STEPS_PER_QUESTION = 200000,
    LEAST_STEPS = 400, /* once the reserve is spent */
    EASY_STEPS = 150
};

Budget budget_new(const Algebra *algebra)
{
    return (Budget){.algebra = algebra, .reserve = RESERVE_OF_STEPS};
}

void budget_begin_question(Budget *budget)
{
    budget->reserve += budget->fuel > 0 ? budget->fuel : 0;
    budget->reserve = budget->reserve < RESERVE_OF_STEPS ? budget->reserve : RESERVE_OF_STEPS;
    budget->fuel = budget->reserve < STEPS_PER_QUESTION ? budget->reserve : STEPS_PER_QUESTION;
    budget->reserve -= budget->fuel;
    budget->fuel = budget->is_exhausted ? EASY_STEPS : budget->fuel + LEAST_STEPS;
}

bool budget_spend(Budget *budget, long steps)
{
    budget->fuel -= steps;
    return budget->fuel >= 0 && !algebra_failed(budget->algebra);
}

bool budget_enter(Budget *budget)
{
    if (budget->depth >= DEEPEST_QUESTION || !budget_spend(budget, 1))
        return false;
    budget->depth++;
    return true;
}

void budget_leave(Budget *budget)
{
    budget->depth--;
}
