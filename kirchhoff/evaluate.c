#include "kirchhoff/evaluate.h"

enum { SHORT_VALUE = 24, LONG_VALUE_ALLOWANCE = 200000 }; /* in terms */

/* The terms that its definition would add up, or SIZE_MAX if one of them has no value. */
static size_t length_of(const Row *row, const Expr *const *values)
{
    size_t terms = 0;
    for (uint32_t i = 0; i < row->length; i++) {
        if (!values[row->definition[i].variable])
            return SIZE_MAX;
        terms += expr_term_count(values[row->definition[i].variable]);
    }
    return terms;
}

static const Expr *value_of(Algebra *algebra, const Row *row, const Expr *const *values)
{
    if (row->length == 1)
        return expr_mul(algebra, row->definition->coefficient, values[row->definition->variable]);
    ExprSum *sum = expr_sum_begin(algebra);
    for (uint32_t i = 0; i < row->length; i++)
        expr_sum_add_product(sum, row->definition[i].coefficient,
                             values[row->definition[i].variable]);
    return expr_sum_end(sum);
}

Evaluator *evaluator_new(const System *system, const Expr **values)
{
    size_t allowance = LONG_VALUE_ALLOWANCE;
    values[system->constant] = expr_one();
    for (size_t rank = system->pivots.count; rank-- > 0;) {
        const Row *row = system->pivots.items[rank];
        const size_t length = length_of(row, values);
        if (length > SHORT_VALUE && length > allowance)
            continue;
        allowance -= length > SHORT_VALUE ? length : 0;
        values[row->solved] = value_of(system->algebra, row, values);
    }
    Evaluator *evaluator = ARENA_NEW(system->arena, Evaluator);
    *evaluator = (Evaluator){.system = system, .values = values};
    evaluator->weights = ARENA_ARRAY(system->arena, const Expr *, system->constant);
    return evaluator;
}

void evaluator_add(Evaluator *evaluator, FlowId variable, const Expr *weight)
{
    const System *system = evaluator->system;
    if (!evaluator->sum)
        evaluator->sum = expr_sum_begin(system->algebra);
    if (evaluator->values[variable]) {
        expr_sum_add_product(evaluator->sum, weight, evaluator->values[variable]);
    } else if (evaluator->weights[variable]) {
        evaluator->weights[variable] =
            expr_add(system->algebra, evaluator->weights[variable], weight);
    } else {
        evaluator->weights[variable] = weight;
        queue_push(system->arena, &evaluator->waiting, system->solved_by[variable]->rank);
    }
}

const Expr *evaluator_total(Evaluator *evaluator)
{
    const System *system = evaluator->system;
    while (evaluator->waiting.count) {
        const Row *row = system->pivots.items[queue_pop(&evaluator->waiting)];
        const Expr *weight = evaluator->weights[row->solved];
        evaluator->weights[row->solved] = NULL;
        for (uint32_t i = 0; i < row->length && !expr_is_zero(weight); i++)
            evaluator_add(evaluator, row->definition[i].variable,
                          expr_mul(system->algebra, weight, row->definition[i].coefficient));
    }
    const Expr *total = evaluator->sum ? expr_sum_end(evaluator->sum) : expr_zero();
    evaluator->sum = NULL;
    return total;
}

const Expr *evaluator_value(Evaluator *evaluator, FlowId variable)
{
    if (variable == NO_FLOW)
        return expr_zero();
    if (evaluator->values[variable])
        return evaluator->values[variable];
    evaluator_add(evaluator, variable, expr_one());
    return evaluator_total(evaluator);
}
