#include "prover/extension.h"

#include "prover/floors.h"

typedef struct {
    Solver *solver;
    Region where;
    bool has_failed;
} Extension;

static const Expr *extend(Extension *self, const Expr *expr);

static bool is_positive(const Extension *self, const Expr *expr)
{
    return region_implies(self->solver, self->where, less_one(self->solver->algebra, expr));
}

/* Its denominator is positive, so where it has a logarithm its whole numerator is 1 or more. */
static const Expr *positive_argument(Extension *self, const Expr *argument)
{
    Algebra *algebra = self->solver->algebra;
    const Expr *top = expr_numerator(argument);
    top = expr_mul(algebra, top, common_denominator(algebra, top, NULL));
    if (is_positive(self, top))
        return argument;
    self->has_failed |= !has_no_atoms(top) || !domains_are_integers(&self->solver->domains, top);
    return expr_mul(algebra, expr_div(algebra, argument, top),
                    expr_call(algebra, FUNCTION_MAX, expr_one(), top));
}

static const Expr *extend_base(void *context, const Expr *base)
{
    Extension *self = context;
    Algebra *algebra = self->solver->algebra;
    ExprCall call;
    if (!expr_get_call(base, &call) || is_total(base))
        return base;
    const bool is_root = call.function == FUNCTION_SQRT ||
                         (call.function == FUNCTION_POWER && expr_is_number(call.second) &&
                          expr_sign(algebra, call.second) == SIGN_POSITIVE);
    const bool is_logarithm = call.function == FUNCTION_LOG2 ||
                              (call.function == FUNCTION_LOG && expr_is_number(call.second));
    self->has_failed |= !is_root && !is_logarithm && call.function != FUNCTION_FLOOR &&
                        call.function != FUNCTION_CEIL && call.function != FUNCTION_MIN &&
                        call.function != FUNCTION_MAX &&
                        !(call.function == FUNCTION_POWER && expr_is_number(call.first));
    if (self->has_failed)
        return base;
    const Expr *first = extend(self, call.first),
               *second = call.second ? extend(self, call.second) : NULL;
    first = is_root        ? expr_call(algebra, FUNCTION_MAX, expr_zero(), first)
            : is_logarithm ? positive_argument(self, first)
                           : first;
    return call.function == FUNCTION_POWER ? expr_pow(algebra, first, second)
                                           : expr_call(algebra, call.function, first, second);
}

static const Expr *extend(Extension *self, const Expr *expr)
{
    const Expr *bottom = expr_denominator(expr);
    self->has_failed |= !expr_is_one(bottom) && !(is_total(bottom) && is_positive(self, bottom));
    return with_bases_replaced(self->solver->algebra, expr, extend_base, self);
}

const Expr *extended(Solver *solver, Region where, const Expr *expr)
{
    Extension self = {solver, where, false};
    const Expr *result = is_total(expr) ? expr : extend(&self, expr);
    return self.has_failed ? NULL : result;
}
