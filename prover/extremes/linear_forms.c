#include "prover/extremes/linear_forms.h"

#include "prover/floors.h"

static bool is_integer_base(const Solver *solver, const Expr *base)
{
    ExprCall call;
    if (!expr_get_call(base, &call))
        return scalar_is_integer(domains_type(&solver->domains, base));
    return call.function == FUNCTION_FLOOR || call.function == FUNCTION_CEIL ||
           call.function == FUNCTION_POPCOUNT ||
           (call.function == FUNCTION_POWER && expr_is_integer(call.first));
}

static const Expr *interned(Inequalities *self, const Expr *monomial)
{
    for (uint64_t key = expr_hash(monomial);; key++) {
        const Expr *known = keymap_get(&self->monomials, key);
        if (!known)
            keymap_put(self->solver->arena, &self->monomials, key, known = monomial);
        if (expr_equal(known, monomial))
            return known;
    }
}

static void fill_form(Inequalities *self, LinearForm *form)
{
    Algebra *algebra = self->solver->algebra;
    const Expr *expr = form->expr, *scale = common_denominator(algebra, expr, NULL);
    form->is_scaled = !expr_is_one(scale);
    for (size_t term = 0; term < expr_term_count(expr); term++) {
        const Expr *coefficient = expr_term_coefficient(expr, term);
        long number = 0;
        form->fits &= expr_get_long(expr_mul(algebra, scale, coefficient), &number) &&
                      number < LARGEST_ENTRY && number > -LARGEST_ENTRY;
        for (size_t i = 0; i < expr_factor_count(expr, term); i++)
            form->is_integer &= is_integer_base(self->solver, expr_factor(expr, term, i).base);
        if (!expr_factor_count(expr, term)) {
            form->constant = number;
            continue;
        }
        const Expr *monomial = expr_div(algebra, expr_term(algebra, expr, term), coefficient);
        VECTOR_PUSH(self->solver->arena, form->terms,
                    (LinearTerm){interned(self, monomial), number});
    }
    form->fits &= form->is_integer && !algebra_failed(algebra);
}

const LinearForm *form_of(Inequalities *self, const Expr *expr)
{
    LinearForm *form = keymap_get(&self->forms, expr_hash(expr));
    self->work += WORK_PER_FORM;
    if (form && expr_equal(form->expr, expr))
        return form;
    form = ARENA_NEW(self->solver->arena, LinearForm);
    form->expr = expr;
    form->is_integer = form->fits = expr_is_polynomial(expr);
    if (form->fits)
        fill_form(self, form);
    keymap_put(self->solver->arena, &self->forms, expr_hash(expr), form);
    return form;
}

bool is_integer_form(Inequalities *self, const Expr *expr)
{
    return form_of(self, expr)->is_integer;
}
