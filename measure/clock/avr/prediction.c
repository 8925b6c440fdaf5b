#include "measure/clock/avr/prediction.h"

#include "measure/check/unknowns.h"

/* NULL unless the values make it a number. */
static const Expr *value_of(Algebra *algebra, ClockPieces pieces, Substitution *values)
{
    for (size_t i = 0; i < pieces.count; i++) {
        const Boundaries boundaries = pieces.items[i].boundaries;
        ExprSign sign = SIGN_ZERO;
        for (size_t j = 0; i + 1 < pieces.count && j < boundaries.count && sign != SIGN_NEGATIVE;
             j++) {
            const Expr *boundary = value_under(algebra, values, boundaries.items[j]);
            sign = boundary ? expr_sign(algebra, boundary) : SIGN_NEGATIVE;
            if (sign == SIGN_UNKNOWN)
                return NULL;
        }
        const Expr *time =
            sign == SIGN_NEGATIVE ? NULL : value_under(algebra, values, pieces.items[i].formula);
        if (sign != SIGN_NEGATIVE)
            return time && expr_is_number(time) ? time : NULL;
    }
    return NULL;
}

/* A mean is not the time of one call, and values that the program computes are only inferred from
 * the counts. There the terms' own counts are used. */
static const Expr *prediction_of(const AvrFormula *formula, const CodeVersion *version,
                                 size_t index)
{
    const ClockedProgram *program = version->evidence.program;
    Algebra *algebra = program->work->algebra;
    const ObservedCall *call = version->evidence.calls.items[index];
    const CycleTerms terms = version->explanation.terms;
    const Expr *sum = expr_zero();
    for (size_t i = 0; i < terms.count; i++) {
        const Expr *count = expr_integer(algebra, terms.items[i].values[index]);
        sum = expr_add(algebra, sum, expr_mul(algebra, version->explanation.time[i], count));
        if (terms.items[i].symbol)
            substitution_set(call->values, terms.items[i].symbol, count);
    }
    if (version->boundaries.count) {
        const size_t axis =
            (size_t)(formula->observations->code_axis - program->variation.axes.items);
        substitution_set(call->values, formula->constant, expr_integer(algebra, call->point[axis]));
    }
    const Expr *time = program->is_mean || program->flows->unknowns.count
                           ? NULL
                           : value_of(algebra, formula->formula.time, call->values);
    return time ? time : sum;
}

void predict_calls(AvrFormula *formula, CodeVersion *version)
{
    const Workspace *work = version->evidence.program->work;
    const ObservedCalls calls = version->evidence.calls;
    version->predicted = ARENA_ARRAY(work->arena, double, calls.count);
    for (size_t i = 0; i < calls.count; i++) {
        const Expr *time = prediction_of(formula, version, i);
        version->predicted[i] = expr_to_double(work->algebra, time);
        if (!expr_equal(time, expr_integer(work->algebra, calls.items[i]->machine.cycles)))
            formula->misses += calls.items[i]->times;
    }
}
