/* Only a constraint that falls is solved directly. One that rises holds from the pass after the
 * last at which its negation does. */
#include "prover/inversion.h"

#include "prover/floors.h"
#include "symbolic/collect.h"
#include "symbolic/substitute.h"

typedef struct {
    Solver *solver;
    Algebra *algebra;
    const Expr *pass;
    bool is_negated;
    const Bound *found;
} Inversion;

static void add(Inversion *self, Region where, BoundKind kind, const Expr *pass)
{
    static const BoundKind negations[] = {[BOUND_UP_TO] = BOUND_FROM,
                                          [BOUND_ALWAYS] = BOUND_NEVER,
                                          [BOUND_NEVER] = BOUND_ALWAYS,
                                          [BOUND_UNSOLVED] = BOUND_UNSOLVED};
    const Bound bound = {where, self->is_negated ? negations[kind] : kind,
                         self->is_negated && pass ? expr_add(self->algebra, pass, expr_one())
                                                  : pass,
                         self->found, NULL};
    if (!where.is_empty)
        self->found = arena_copy(self->solver->arena, &bound, sizeof bound);
}

/* For rest - scale * shape >= 0, with a scale above 0 and a shape that rises with the pass. */
typedef void FallingRule(Inversion *self, Region where, const Expr *rest, const Expr *scale,
                         const Expr *shape);

static void by_sign(Inversion *self, Region where, const Expr *rest, const Expr *scale,
                    const Expr *shape, FallingRule *rule)
{
    Solver *solver = self->solver;
    const Split rises = region_split(solver, where, expr_sub(self->algebra, scale, expr_one()));
    const Split is_flat = region_split(solver, rises.no, scale);
    const Split holds = region_split(solver, is_flat.yes, rest);
    add(self, holds.yes, BOUND_ALWAYS, NULL);
    add(self, holds.no, BOUND_NEVER, NULL);
    if (!is_flat.no.is_empty)
        rule(self, is_flat.no, rest, expr_neg(self->algebra, scale), shape);
    self->is_negated = true;
    if (!rises.yes.is_empty)
        rule(self, rises.yes, negation(self->algebra, rest), scale, shape);
}

/* ---- Lines ---- */

static void line(Inversion *self, Region where, const Expr *rest, const Expr *scale,
                 const Expr *shape)
{
    (void)shape;
    const Expr *shift = self->is_negated ? scale : expr_zero();
    const Expr *last =
        floor_quotient(&self->solver->domains, expr_add(self->algebra, rest, shift), scale);
    add(self, where, BOUND_UP_TO,
        self->is_negated ? expr_sub(self->algebra, last, expr_one()) : last);
}

/* ---- Geometric terms: the shape is the ratio ---- */

static const Expr *rounded_log(Algebra *algebra, ExprFunction rounding, const Expr *argument,
                               const Expr *base)
{
    return expr_call(algebra, rounding, expr_call(algebra, FUNCTION_LOG, argument, base), NULL);
}

/* floor(log(x - 1)) is ceil(log(x)) - 1, which is plainer if x has no constant term. */
static void geometric(Inversion *self, Region where, const Expr *rest, const Expr *scale,
                      const Expr *ratio)
{
    Algebra *algebra = self->algebra;
    long powers = 0;
    for (; expr_is_number(ratio) && !expr_is_zero(scale) && !algebra_failed(algebra) &&
           expr_is_integer(expr_div(algebra, scale, ratio));
         powers++)
        scale = expr_div(algebra, scale, ratio);
    const Expr *above = expr_add(algebra, rest, expr_one());
    const bool rounds_up = !expr_is_number(rest) && expr_is_zero(expr_constant_term(above));
    const Expr *top = rounds_up ? above : rest;
    const Split has_log = region_split_range(self->solver, where, expr_sub(algebra, top, scale));
    add(self, has_log.no, BOUND_NEVER, NULL);
    if (has_log.yes.is_empty)
        return;
    const Expr *last = rounded_log(algebra, rounds_up ? FUNCTION_CEIL : FUNCTION_FLOOR,
                                   expr_div(algebra, top, scale), ratio);
    add(self, has_log.yes, BOUND_UP_TO,
        expr_sub(algebra, last, expr_integer(algebra, powers + rounds_up)));
}

static bool invert_geometric(Inversion *self, Region where, const Expr *constraint)
{
    Algebra *algebra = self->algebra;
    const Expr *moving = expr_zero();
    for (size_t term = 0; term < expr_term_count(constraint); term++)
        if (expr_depends_on(expr_term(algebra, constraint, term), self->pass))
            moving = expr_add(algebra, moving, expr_term(algebra, constraint, term));
    const Expr *next =
        expr_substitute(algebra, moving, self->pass, expr_add(algebra, self->pass, expr_one()));
    const Expr *ratio = expr_div(algebra, next, moving);
    if (!expr_is_polynomial(constraint) || expr_depends_on(ratio, self->pass) ||
        !expr_is_polynomial(ratio) || !expr_is_one(common_denominator(algebra, ratio, NULL)))
        return false;
    const Split grows =
        region_split_range(self->solver, where, expr_sub(algebra, ratio, expr_integer(algebra, 2)));
    add(self, grows.no, BOUND_UNSOLVED, NULL);
    by_sign(self, grows.yes, expr_sub(algebra, constraint, moving),
            tidy_substitute(&self->solver->domains, moving, self->pass, expr_zero()), ratio,
            geometric);
    return true;
}

/* ---- Powers whose exponent is itself geometric: the shape is that power ---- */

static void tower(Inversion *self, Region where, const Expr *rest, const Expr *scale,
                  const Expr *shape)
{
    Algebra *algebra = self->algebra;
    const ExprFactor factor = expr_factor(shape, 0, 0);
    ExprCall call;
    expr_get_call(factor.base, &call);
    const Split grows = region_split_range(self->solver, where,
                                           expr_sub(algebra, call.first, expr_integer(algebra, 2)));
    const Split has_log =
        region_split_range(self->solver, grows.yes, expr_sub(algebra, rest, scale));
    add(self, grows.no, BOUND_UNSOLVED, NULL);
    add(self, has_log.no, BOUND_NEVER, NULL);
    if (has_log.yes.is_empty)
        return;
    const Expr *room = expr_sub(
        algebra, rounded_log(algebra, FUNCTION_FLOOR, expr_div(algebra, rest, scale), call.first),
        expr_mul(algebra, call.second, expr_integer(algebra, factor.exponent)));
    for (const Bound *at = invert(self->solver, has_log.yes, room, self->pass); at; at = at->next)
        add(self, at->where,
            at->kind == BOUND_FROM || at->kind == BOUND_BETWEEN ? BOUND_UNSOLVED : at->kind,
            at->kind == BOUND_UP_TO ? at->pass : NULL);
}

static bool invert_tower(Inversion *self, Region where, const Expr *constraint)
{
    Algebra *algebra = self->algebra;
    for (size_t i = 0; expr_is_polynomial(constraint) && i < expr_term_count(constraint); i++) {
        const Expr *term = expr_term(algebra, constraint, i),
                   *rest = expr_sub(algebra, constraint, term);
        ExprCall call;
        if (expr_factor_count(term, 0) != 1 || expr_depends_on(rest, self->pass) ||
            !expr_get_call(expr_factor(term, 0, 0).base, &call) ||
            call.function != FUNCTION_POWER || expr_depends_on(call.first, self->pass) ||
            expr_degree(call.second, self->pass) >= 0)
            continue;
        const Expr *scale = expr_term_coefficient(term, 0);
        by_sign(self, where, rest, scale, expr_div(algebra, term, scale), tower);
        return true;
    }
    return false;
}

/* ---- Powers of pass + shift: the shape is that power ---- */

static const Expr *root_of(Algebra *algebra, const Expr *rest, const Expr *scale, long degree)
{
    return expr_pow(algebra, expr_div(algebra, rest, scale), expr_ratio(algebra, 1, degree));
}

/* An even power is small enough only within a root of its lowest point, which is at -shift. */
static void around_lowest_point(Inversion *self, Region where, const Expr *rest, const Expr *scale,
                                const Expr *shift, long degree)
{
    Solver *solver = self->solver;
    Algebra *algebra = self->algebra;
    const Split has_root = region_split_range(solver, where, rest);
    add(self, has_root.no, BOUND_NEVER, NULL);
    if (has_root.yes.is_empty)
        return;
    const Expr *root = root_of(algebra, rest, scale, degree);
    const Bound bound = {
        has_root.yes, BOUND_BETWEEN,
        expr_neg(algebra, floor_of(&solver->domains, expr_add(algebra, root, shift))), self->found,
        floor_of(&solver->domains, expr_sub(algebra, root, shift))};
    self->found = arena_copy(solver->arena, &bound, sizeof bound);
}

/* An even power falls at first if the shift is negative. Then only a constraint that holds at pass
 * 0 has one end. */
static void power(Inversion *self, Region where, const Expr *rest, const Expr *scale,
                  const Expr *shape)
{
    Algebra *algebra = self->algebra;
    ExprList powers = {0};
    expr_coefficients(algebra, shape, self->pass, &powers);
    const long degree = (long)powers.count - 1;
    const Expr *shift = expr_div(algebra, powers.items[degree - 1], expr_integer(algebra, degree));
    const Split at_first = region_split_range(
        self->solver, where, expr_sub(algebra, rest, expr_mul(algebra, scale, powers.items[0])));
    const Split is_past = region_split(self->solver, at_first.no, shift);
    const Split has_root = degree % 2 ? region_split(self->solver, at_first.yes, shift)
                                      : (Split){at_first.yes, NOWHERE_REGION};
    add(self, is_past.yes, BOUND_NEVER, NULL);
    if (degree % 2 || self->is_negated)
        add(self, is_past.no, BOUND_UNSOLVED, NULL);
    else
        around_lowest_point(self, is_past.no, rest, scale, shift, degree);
    add(self, has_root.no, BOUND_UNSOLVED, NULL);
    if (has_root.yes.is_empty)
        return;
    const Expr *root = root_of(algebra, rest, scale, degree);
    add(self, has_root.yes, BOUND_UP_TO,
        floor_of(&self->solver->domains, expr_sub(algebra, root, shift)));
}

static bool invert_power(Inversion *self, Region where, const Expr *constraint, ExprList powers)
{
    Algebra *algebra = self->algebra;
    const Expr *degree = expr_integer(algebra, (long)powers.count - 1),
               *scale = powers.items[powers.count - 1];
    if (!expr_is_number(scale))
        return false;
    const Expr *shift =
        expr_div(algebra, powers.items[powers.count - 2], expr_mul(algebra, degree, scale));
    const Expr *shape = expr_pow(algebra, expr_add(algebra, self->pass, shift), degree);
    const Expr *rest = expr_sub(algebra, constraint, expr_mul(algebra, scale, shape));
    if (expr_depends_on(rest, self->pass))
        return false;
    by_sign(self, where, rest, scale, shape, power);
    return true;
}

const Bound *invert(Solver *solver, Region where, const Expr *constraint, const Expr *pass)
{
    Inversion self = {solver, solver->algebra, pass, false, NULL};
    ExprList powers = {0};
    const bool is_polynomial = expr_is_polynomial(constraint) &&
                               expr_coefficients(solver->algebra, constraint, pass, &powers);
    if (is_polynomial && powers.count <= 2)
        by_sign(&self, where, powers.items[0], powers.count == 2 ? powers.items[1] : expr_zero(),
                NULL, line);
    else if (is_polynomial ? !invert_power(&self, where, constraint, powers)
                           : !invert_tower(&self, where, constraint) &&
                                 !invert_geometric(&self, where, constraint))
        add(&self, where, BOUND_UNSOLVED, NULL);
    return self.found;
}
