#include "prover/extremes/geometric.h"

#include "prover/floors.h"
#include "symbolic/collect.h"

enum { LARGEST_RATIO = 1024, LARGEST_OFFSET = 2 };

typedef struct {
    const Transition *transition;
    Knowledge *knowledge;
    Algebra *algebra;
    bool is_flagged;
    long least_divisor, greatest_divisor, least_factor, greatest_factor; /* 0 if there is none */
    const Fact *found, *slowest;
} Scaling;

static void widen(long *least, long *greatest, const Expr *expr)
{
    long ratio = 0;
    if (!expr_get_long(expr, &ratio) || ratio < 2 || ratio > LARGEST_RATIO)
        return;
    *least = *least && *least < ratio ? *least : ratio;
    *greatest = *greatest > ratio ? *greatest : ratio;
}

static void note_ratios(Scaling *self, const Expr *counter, const Expr *formula)
{
    ExprList line = {0};
    if (expr_coefficients(self->algebra, formula, counter, &line) && line.count == 2)
        widen(&self->least_factor, &self->greatest_factor, line.items[1]);
    for (size_t term = 0; term < expr_term_count(formula); term++) {
        const Expr *inside =
            expr_factor_count(formula, term) ? floored(expr_factor(formula, term, 0).base) : NULL;
        if (inside && expr_is_polynomial(inside))
            widen(&self->least_divisor, &self->greatest_divisor,
                  common_denominator(self->algebra, inside, NULL));
    }
}

/* A steady expression that is at least this one's first value; NULL if none is found. */
static const Expr *start_at_most(const Scaling *self, const Expr *expr)
{
    Knowledge *knowledge = self->knowledge;
    const Loop *loop = self->transition->loop->loop;
    const Expr *start = substitution_apply(self->transition->start, expr);
    Question question = {loop->preheader, loop->parent, .about = {start}};
    if (is_steady(knowledge, &question, start))
        return start;
    const Expr *symbol = value_as_expr(knowledge->operands, (Value){.why = "any"}, loop->preheader);
    question.given = facts_and_equal(knowledge->inequalities, NULL, symbol, start);
    const Disjunction all =
        steady_situations_at(knowledge, &question, (ExprList){&symbol, 1}, NULL);
    const Disjunction in_full = situations_at(knowledge, &question); /* with their lemmas */
    for (size_t i = 0; i < all.count; i++) {
        for (const Fact *at = all.items[i]; at; at = at->before) {
            const Expr *bound = expr_add(self->algebra, at->expr, symbol);
            if (!expr_depends_on(bound, symbol) && holds_in(knowledge, in_full, at->expr))
                return bound;
        }
    }
    return NULL;
}

static const Expr *times(const Scaling *self, long factor, const Expr *expr)
{
    return expr_mul(self->algebra, expr_integer(self->algebra, factor), expr);
}

static const Expr *power_of_pass(const Scaling *self, long ratio)
{
    return expr_pow(self->algebra, expr_integer(self->algebra, ratio), self->transition->pass);
}

/* The greatest small c such that `after` + `before` is at least (ratio - 1)*c; else NULL. */
static const Expr *offset_for(const Scaling *self, const Expr *after, const Expr *before,
                              long ratio)
{
    const long least = transition_least(self->transition, after, before, self->is_flagged);
    if (least == NO_LEAST || least == NO_SOLUTION)
        return NULL;
    const long offset = least / (ratio - 1) - (least % (ratio - 1) < 0);
    return offset < -LARGEST_OFFSET
               ? NULL
               : expr_integer(self->algebra, offset < LARGEST_OFFSET ? offset : LARGEST_OFFSET);
}

static void state(Scaling *self, const Expr *larger, const Expr *smaller)
{
    self->found = facts_and(self->knowledge->inequalities, self->found,
                            expr_sub(self->algebra, larger, smaller));
}

/* From r*f' <= f follows f <= floor(f0/r^k). */
static bool find_shrinking(Scaling *self, const Expr *size, long ratio)
{
    const Expr *offset = offset_for(self, times(self, -ratio, size), size, ratio);
    const Expr *upper = offset ? expr_add(self->algebra, size, offset) : NULL;
    if (!upper || transition_least(self->transition, expr_zero(), upper, self->is_flagged) < 1)
        return false;
    const Expr *most = start_at_most(self, upper);
    if (most)
        state(self,
              floor_quotient(&self->knowledge->solver->domains, most, power_of_pass(self, ratio)),
              upper);
    return most != NULL;
}

/* From r*f' >= f follows f > floor((f0 - 1)/r^k). Steps that are numbers say more. */
static void find_slowest_shrinking(Scaling *self, const Expr *size, long ratio)
{
    Algebra *algebra = self->algebra;
    const Expr *loss = expr_neg(algebra, size);
    if (transition_least(self->transition, size, loss, self->is_flagged) != NO_LEAST ||
        transition_least(self->transition, expr_zero(), size, self->is_flagged) < -LARGEST_OFFSET)
        return;
    const Expr *offset = offset_for(self, times(self, ratio, size), loss, ratio);
    const Expr *lower = offset ? expr_sub(algebra, size, offset) : NULL;
    const Expr *least = lower ? start_at_most(self, expr_neg(algebra, lower)) : NULL;
    if (least)
        self->slowest = facts_and(
            self->knowledge->inequalities, self->slowest,
            expr_sub(algebra, expr_sub(algebra, lower, expr_one()),
                     floor_quotient(&self->knowledge->solver->domains, negation(algebra, least),
                                    power_of_pass(self, ratio))));
}

/* From f' >= r*f follows f >= f0*r^k. */
static bool find_growth(Scaling *self, const Expr *size, long ratio)
{
    Algebra *algebra = self->algebra;
    const Expr *offset = offset_for(self, size, times(self, -ratio, size), ratio);
    const Expr *lower = offset ? expr_add(algebra, size, offset) : NULL;
    const Expr *least = lower ? start_at_most(self, expr_neg(algebra, lower)) : NULL;
    if (least)
        state(self, lower, expr_mul(algebra, expr_neg(algebra, least), power_of_pass(self, ratio)));
    return least != NULL;
}

GeometricInvariants geometric_invariants(const Transition *transition, bool is_flagged)
{
    Scaling self = {transition, transition->knowledge, transition->algebra, is_flagged, .found = 0};
    for (size_t i = 0; i < transition->counters.count; i++) {
        const Expr *counter = transition->counters.items[i];
        const Templates formulas =
            next_formulas(self.knowledge, transition->loop->counters.items[i]);
        self.least_factor = self.greatest_factor = 0;
        for (size_t j = 0; j < formulas.count; j++)
            note_ratios(&self, counter, formulas.items[j]);
        if (self.least_factor && find_growth(&self, counter, self.least_factor))
            find_growth(&self, expr_neg(self.algebra, counter), self.greatest_factor);
    }
    for (size_t i = 0; self.least_divisor && i < transition->tests.count; i++) {
        const Expr *test = transition->tests.items[i];
        const Expr *sizes[] = {expr_sub(self.algebra, test, expr_constant_term(test)),
                               expr_sub(self.algebra, expr_constant_term(test), test)};
        for (size_t j = 0; j < COUNT_OF(sizes); j++) {
            if (!find_shrinking(&self, sizes[j], self.least_divisor) && self.least_divisor > 2)
                find_shrinking(&self, sizes[j], 2);
            find_slowest_shrinking(&self, sizes[j], self.greatest_divisor);
        }
    }
    return (GeometricInvariants){self.found, self.slowest};
}
