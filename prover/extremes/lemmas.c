#include "prover/extremes/lemmas.h"

#include "prover/floors.h"

enum { MOST_DESCRIBED = 48, LARGEST_CORNER = 1 << 20 };

typedef struct {
    Inequalities *inequalities;
    Algebra *algebra;
    const Fact *facts;
    const Expr *described[MOST_DESCRIBED];
    size_t count;
} Lemmas;

static void describe_terms(Lemmas *self, const Expr *expr);

static void state(Lemmas *self, const Expr *larger, const Expr *smaller)
{
    self->facts =
        facts_and(self->inequalities, self->facts, expr_sub(self->algebra, larger, smaller));
}

/* NULL if it has none of a useful size. */
static const Expr *least_of(const Lemmas *self, const Expr *expr)
{
    const long least = facts_least(self->inequalities, self->facts, expr);
    return least > -LARGEST_CORNER && least < LARGEST_CORNER ? expr_integer(self->algebra, least)
                                                             : NULL;
}

static bool is_positive(const Lemmas *self, const Expr *expr)
{
    return facts_imply(self->inequalities, self->facts, expr_sub(self->algebra, expr, expr_one()));
}

static bool is_new(Lemmas *self, const Expr *monomial)
{
    for (size_t i = 0; i < self->count; i++)
        if (expr_equal(self->described[i], monomial))
            return false;
    if (self->count == MOST_DESCRIBED)
        return false;
    self->described[self->count++] = monomial;
    return true;
}

/* The prover takes a logarithm only of 1 or more. */
static void describe_logarithm(Lemmas *self, const Expr *rounded, Logarithm logarithm)
{
    state(self, rounded, expr_zero());
    if (!has_no_atoms(logarithm.argument) || !expr_is_integer(logarithm.base) ||
        !is_positive(self, logarithm.argument))
        return;
    const Expr *least = least_of(self, logarithm.argument);
    state(self, logarithm.argument, expr_add(self->algebra, rounded, expr_one()));
    if (least && expr_sign(self->algebra, least) == SIGN_POSITIVE)
        state(self, rounded,
              expr_call(self->algebra, FUNCTION_FLOOR,
                        expr_call(self->algebra, FUNCTION_LOG, least, logarithm.base), NULL));
}

/* q = floor(x / d) has x - d*q from 0 to d - 1. */
static void describe_floor(Lemmas *self, const Expr *quotient, const Expr *inside)
{
    Algebra *algebra = self->algebra;
    const Expr *scale = common_denominator(algebra, expr_numerator(inside), NULL);
    const Expr *dividend = expr_mul(algebra, scale, expr_numerator(inside));
    const Expr *divisor = expr_mul(algebra, scale, expr_denominator(inside));
    ExprCall power;
    if (expr_get_call(expr_denominator(inside), &power) && power.function == FUNCTION_POWER) {
        if (facts_imply(self->inequalities, self->facts, dividend)) {
            state(self, quotient, expr_zero());
            state(self, dividend, quotient);
        }
        return;
    }
    describe_terms(self, dividend);
    if (!is_integer_form(self->inequalities, dividend) ||
        (!expr_is_number(divisor) && !is_positive(self, divisor)))
        return;
    const Expr *rest = expr_sub(algebra, dividend, expr_mul(algebra, divisor, quotient));
    state(self, rest, expr_zero());
    state(self, divisor, expr_add(algebra, rest, expr_one()));
    if (!expr_is_number(divisor) && facts_imply(self->inequalities, self->facts, dividend)) {
        state(self, quotient, expr_zero());
        state(self, dividend, quotient);
    }
}

static void describe_base(Lemmas *self, const Expr *base)
{
    ExprCall call;
    Logarithm logarithm;
    if (!expr_get_call(base, &call)) {
        const ScalarType type = domains_type(&self->inequalities->solver->domains, base);
        if (scalar_equal(type, SCALAR_LENGTH) || type.bits == 1)
            state(self, base, expr_zero());
        if (type.bits == 1)
            state(self, expr_one(), base);
    } else if (call.function == FUNCTION_POWER) {
        if (expr_is_integer(call.first) && expr_sign(self->algebra, call.first) == SIGN_POSITIVE)
            state(self, base, expr_one());
    } else if (call.function == FUNCTION_FLOOR || call.function == FUNCTION_CEIL) {
        if (as_logarithm(self->algebra, call.first, &logarithm))
            describe_logarithm(self, base, logarithm);
        else if (call.function == FUNCTION_FLOOR)
            describe_floor(self, base, call.first);
    }
}

/* McCormick's inequality: (x - a)(y - b) is not negative. A square is at least its root. */
static void describe_product(Lemmas *self, const Expr *first, const Expr *second)
{
    Algebra *algebra = self->algebra;
    describe_terms(self, first);
    describe_terms(self, second);
    const Expr *first_least = least_of(self, first), *second_least = least_of(self, second);
    if (first == second)
        state(self, expr_mul(algebra, first, first), first);
    if (!first_least || !second_least)
        return;
    const Expr *excess = expr_sub(algebra, first, first_least);
    state(self, expr_mul(algebra, excess, expr_sub(algebra, second, second_least)),
          first == second ? excess : expr_zero());
}

static void describe_terms(Lemmas *self, const Expr *expr)
{
    Algebra *algebra = self->algebra;
    for (size_t term = 0; expr_is_polynomial(expr) && term < expr_term_count(expr); term++) {
        if (!expr_factor_count(expr, term))
            continue;
        const ExprFactor first = expr_factor(expr, term, 0);
        if (expr_factor_count(expr, term) == 1 && first.exponent == 1) {
            if (is_new(self, first.base))
                describe_base(self, first.base);
            continue;
        }
        const Expr *monomial =
            expr_div(algebra, expr_term(algebra, expr, term), expr_term_coefficient(expr, term));
        if (!algebra_failed(algebra) && is_new(self, monomial))
            describe_product(self, first.base, expr_div(algebra, monomial, first.base));
    }
}

static void describe_facts(Lemmas *self, const Fact *facts)
{
    if (!facts)
        return;
    describe_facts(self, facts->before);
    describe_terms(self, facts->expr);
}

const Fact *facts_with_lemmas(Inequalities *inequalities, const Fact *facts, const Expr *also)
{
    Lemmas self = {inequalities, inequalities->solver->algebra, facts, .count = 0};
    describe_facts(&self, facts);
    if (also)
        describe_terms(&self, also);
    return self.facts;
}

const Fact *facts_with_lemmas_of(Inequalities *inequalities, const Fact *facts, const Expr *also)
{
    Lemmas self = {inequalities, inequalities->solver->algebra, facts, .count = 0};
    describe_terms(&self, also);
    return self.facts;
}

const Fact *plain_facts(Inequalities *inequalities, const Fact *facts)
{
    const Fact *plain = NULL;
    for (; facts; facts = facts->before)
        plain = has_no_atoms(facts->expr) ? facts_and(inequalities, plain, facts->expr) : plain;
    return plain;
}
