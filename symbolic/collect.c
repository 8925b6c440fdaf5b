/* Collecting by variables: each monomial is cut into a chosen part and a rest, and the terms are
 * sorted by the one and then the other, which leaves every coefficient in order. */
#include "symbolic/internal.h"

#include <stdlib.h>

typedef struct {
    const Monomial *chosen;
    Term rest;
} CutTerm;

bool is_the_symbol(const Variable *variable, const void *symbol)
{
    return variable->expr == symbol;
}

bool involves_symbol(const Variable *variable, const void *symbol)
{
    return variable_depends_on(variable, symbol);
}

bool is_atom_with_symbol(const Variable *variable, const void *symbol)
{
    return variable->atom && variable_depends_on(variable, symbol);
}

static int compare_cuts(const void *left, const void *right)
{
    const CutTerm *x = left, *y = right;
    const int order = monomial_compare(y->chosen, x->chosen);
    return order ? order : monomial_compare(y->rest.monomial, x->rest.monomial);
}

static ExprParts group_cuts(Algebra *algebra, const CutTerm *cuts, size_t count)
{
    size_t groups = 0;
    for (size_t i = 0; i < count; i++)
        groups += i == 0 || monomial_compare(cuts[i - 1].chosen, cuts[i].chosen);
    ExprParts parts = {algebra_alloc(algebra, groups * sizeof(ExprPart)), 0};
    for (size_t i = 0; i < count;) {
        const Monomial *chosen = cuts[i].chosen;
        poly_start(algebra);
        for (; i < count && !monomial_compare(cuts[i].chosen, chosen); i++)
            poly_push(algebra, cuts[i].rest);
        parts.items[parts.count++] =
            (ExprPart){poly_of_monomial(algebra, chosen), poly_finish(algebra)};
    }
    return parts;
}

ExprParts poly_split(Algebra *algebra, const Expr *poly, VariableFilter *chosen,
                     const void *context)
{
    const size_t count = poly_count(poly);
    if (count > SHORT_TERMS && !algebra->status && !poly_has_variable(poly, chosen, context))
        return (ExprParts){arena_copy(algebra->arena, &(ExprPart){ONE, poly}, sizeof(ExprPart)), 1};
    CutTerm few[16];
    CutTerm *cuts = count > COUNT_OF(few) ? memory_or_exit(malloc(count * sizeof *cuts)) : few;
    bool sorted = true;
    for (size_t i = 0; i < count; i++) {
        const Term term = poly_term(poly, i);
        const Monomial *part = monomial_select(algebra, term.monomial, chosen, context);
        cuts[i] =
            (CutTerm){part, {monomial_divide(algebra, term.monomial, part), term.coefficient}};
        sorted = sorted && (i == 0 || compare_cuts(&cuts[i - 1], &cuts[i]) < 0);
    }
    if (!sorted)
        sort_array(cuts, count, sizeof *cuts, compare_cuts);
    const ExprParts parts = group_cuts(algebra, cuts, count);
    if (cuts != few)
        free(cuts);
    return algebra->status ? (ExprParts){0} : parts;
}

bool poly_has_variable(const Expr *poly, VariableFilter *test, const void *context)
{
    for (size_t i = 0; i < poly_count(poly); i++) {
        const Monomial *monomial = poly_term(poly, i).monomial;
        for (size_t j = 0; j < monomial->count; j++)
            if (test(monomial->factors[j].variable, context))
                return true;
    }
    return false;
}

long expr_degree(const Expr *expr, const Expr *symbol)
{
    if (expr_depends_on(expr_denominator(expr), symbol) ||
        poly_has_variable(expr_numerator(expr), is_atom_with_symbol, symbol))
        return -1;
    return poly_degree(expr_numerator(expr), variable_of(symbol));
}

bool expr_coefficients(Algebra *algebra, const Expr *expr, const Expr *symbol,
                       ExprList *coefficients)
{
    const long degree = expr_degree(expr, symbol);
    if (degree < 0)
        return false;
    const size_t count = (size_t)degree + 1;
    *coefficients = (ExprList){algebra_alloc(algebra, count * sizeof(Expr *)), count};
    for (size_t i = 0; i < count; i++)
        coefficients->items[i] = ZERO;
    const ExprParts parts = poly_split(algebra, expr_numerator(expr), is_the_symbol, symbol);
    for (size_t i = 0; i < parts.count; i++)
        coefficients->items[poly_degree(parts.items[i].monomial, variable_of(symbol))] =
            expr_div(algebra, parts.items[i].coefficient, expr_denominator(expr));
    return true;
}

typedef struct {
    SymbolFilter *chosen;
    void *context;
    uint64_t pass;
} Choice;

static bool is_chosen_symbol(const Variable *variable, const void *context)
{
    const Choice *choice = context;
    return !variable->atom && !variable->level && choice->chosen(variable->expr, choice->context);
}

static VariableFilter is_or_hides_chosen;

static bool has_chosen(const Expr *expr, const Choice *choice)
{
    return expr && (poly_has_variable(expr_numerator(expr), is_or_hides_chosen, choice) ||
                    poly_has_variable(expr_denominator(expr), is_or_hides_chosen, choice));
}

/* The search ends at the first find, so an atom that was entered before hides nothing. */
static bool hides_chosen(const Variable *variable, const void *context)
{
    const Choice *choice = context;
    Atom *atom = variable->atom;
    if (!atom || atom->search == choice->pass)
        return false;
    atom->search = choice->pass;
    return has_chosen(atom->call.first, choice) || has_chosen(atom->call.second, choice) ||
           has_chosen(atom->term, choice);
}

static bool is_or_hides_chosen(const Variable *variable, const void *context)
{
    return is_chosen_symbol(variable, context) || hides_chosen(variable, context);
}

bool expr_split(Algebra *algebra, const Expr *expr, SymbolFilter *chosen, void *context,
                ExprParts *parts)
{
    const Choice choice = {chosen, context, ++algebra->pass};
    const Expr *top = expr_numerator(expr), *bottom = expr_denominator(expr);
    if (has_chosen(bottom, &choice) || poly_has_variable(top, hides_chosen, &choice))
        return false;
    *parts = poly_split(algebra, top, is_chosen_symbol, &choice);
    for (size_t i = 0; bottom != ONE && i < parts->count; i++)
        parts->items[i].coefficient = expr_div(algebra, parts->items[i].coefficient, bottom);
    return true;
}
