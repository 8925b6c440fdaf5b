#include "formulas/suited_unit.h"

#include <math.h>
#include <string.h>

/* Each unit is a thousand of the next, from UNIT_S to UNIT_NS. */
static const double STEP = 1000;
static const double READABLE_FROM = 0.1, READABLE_BELOW = 10000;
static const double LEAST_COEFFICIENT = 0.01;

SuitedUnit unit_suiting_time(Unit own, double time)
{
    const double size = fabs(time);
    SuitedUnit suited = {own, 1};
    if (own < UNIT_S || own > UNIT_NS || !isnormal(size) ||
        (size >= READABLE_FROM && size < READABLE_BELOW))
        return suited;
    for (; suited.unit > UNIT_S && size * suited.factor >= STEP; suited.unit--)
        suited.factor /= STEP;
    for (; suited.unit < UNIT_NS && size * suited.factor < 1; suited.unit++)
        suited.factor *= STEP;
    return suited;
}

static bool has_named_cost(const Derivation *derivation)
{
    for (size_t i = 0; i < derivation->operations.count; i++)
        if (!expr_is_constant(derivation->operations.items[i].cost))
            return true;
    return false;
}

Unit unit_suiting_formulas(const Workspace *work, DerivationList derivations)
{
    const Unit own = derivations.items[0]->unit;
    double least = INFINITY, greatest = 0;
    for (size_t i = 0; i < derivations.count; i++) {
        const Expr *formula = derivations.items[i]->formula;
        const bool is_constant = expr_is_constant(formula);
        if (derivations.items[i]->unit != own || has_named_cost(derivations.items[i]) ||
            (!is_constant && !expr_is_polynomial(formula)))
            return own;
        for (size_t k = 0; k < (is_constant ? !expr_is_zero(formula) : expr_term_count(formula));
             k++) {
            const Expr *coefficient = is_constant ? formula : expr_term_coefficient(formula, k);
            const double size = fabs(expr_to_double(work->algebra, coefficient));
            least = fmin(least, size);
            greatest = fmax(greatest, size);
        }
    }
    SuitedUnit suited = unit_suiting_time(own, greatest);
    for (; suited.unit < own && least * suited.factor < LEAST_COEFFICIENT; suited.unit++)
        suited.factor *= STEP;
    return suited.unit;
}

const Derivation *derivation_shown_in(const Workspace *work, const Derivation *derivation,
                                      Unit unit)
{
    const Expr *factor = unit_factor(work->algebra, derivation->unit, unit);
    if (unit == derivation->unit || !factor)
        return derivation;
    Derivation *shown = arena_copy(work->arena, derivation, sizeof *derivation);
    shown->unit = unit;
    shown->formula = expr_mul(work->algebra, derivation->formula, factor);
    shown->other = expr_mul(work->algebra, derivation->other, factor);
    memset(&shown->operations, 0, sizeof shown->operations);
    for (size_t i = 0; i < derivation->operations.count; i++) {
        OperationTime operation = derivation->operations.items[i];
        operation.time = expr_mul(work->algebra, operation.time, factor);
        VECTOR_PUSH(work->arena, shown->operations, operation);
    }
    return shown;
}
