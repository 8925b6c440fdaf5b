#include "prover/recursion/sizes.h"

#include "prover/floors.h"
#include "symbolic/collect.h"

/* The coefficient of a symbol in a line if it is 1 or -1, and else 0. */
static long unit_slope(Algebra *algebra, const Expr *line, const Expr *symbol)
{
    ExprList powers = {0};
    long slope = 0;
    if (!expr_coefficients(algebra, line, symbol, &powers) || powers.count != 2 ||
        !expr_get_long(powers.items[1], &slope))
        return 0;
    return slope == 1 || slope == -1 ? slope : 0;
}

static bool add_size(Solver *solver, Sizes *sizes, const Expr *line, const Placeholder *replaced)
{
    if (sizes->count == MOST_ARGUMENTS)
        return false;
    const bool is_named = (line == replaced->symbol || sizes->count) && replaced->variable;
    const Expr *symbol =
        expr_fresh_symbol(solver->algebra, is_named ? replaced->variable->name : "n");
    domains_declare(&solver->domains, symbol,
                    line == replaced->symbol ? domains_type(&solver->domains, line)
                                             : SCALAR_UNBOUNDED);
    const uint32_t rank = replaced->variable ? replaced->variable->id : UINT32_MAX;
    size_t place = sizes->count++;
    for (; place > 0 && sizes->items[place - 1].rank > rank; place--)
        sizes->items[place] = sizes->items[place - 1];
    sizes->items[place] = (Size){symbol, line, replaced->symbol, rank};
    return true;
}

bool sizes_add_variable(Placeholders *table, Sizes *sizes, const Placeholder *variable)
{
    return add_size(table->solver, sizes, variable->symbol, variable);
}

/* ---- Lines that are tested ---- */

static bool is_in_a_size(const Sizes *sizes, const Expr *symbol)
{
    for (size_t i = 0; i < sizes->count; i++)
        if (expr_depends_on(sizes->items[i].line, symbol))
            return true;
    return false;
}

/* Whether some call is made only above a number. */
static bool counts_down(Algebra *algebra, Value terms, const Expr *symbol)
{
    for (const Case *term = terms.cases; term; term = term->next)
        for (const Constraint *at = term->where.last; at; at = at->before)
            if (expr_has_application(term->expr) &&
                expr_is_number(expr_sub(algebra, at->expr, symbol)))
                return true;
    return false;
}

static bool is_tested_alone(Value terms, const Expr *symbol)
{
    for (const Case *term = terms.cases; term; term = term->next)
        for (const Constraint *at = term->where.last; at; at = at->before)
            if (has_no_atoms(at->expr) && expr_depends_on(at->expr, symbol) &&
                expr_term_count(at->expr) ==
                    1 + (size_t)!expr_is_zero(expr_constant_term(at->expr)))
                return true;
    return false;
}

/* The placeholder that a line is to replace: one that is not tested by itself, and that it rises
 * with, if there is a choice. NULL if there is none. */
static const Placeholder *best_to_replace(const Placeholders *table, const Sizes *sizes,
                                          const Expr *line, Value terms)
{
    const PlaceholderList used =
        placeholders_in(table, (Value){.cases = &(Case){.expr = line}}, false);
    const Placeholder *best = NULL;
    int most = -1;
    for (size_t i = 0; i < sizes->count; i++)
        if (expr_depends_on(line, sizes->items[i].replaced))
            return NULL;
    for (size_t i = 0; i < used.count; i++) {
        const Expr *symbol = used.items[i]->symbol;
        const long slope = unit_slope(table->solver->algebra, line, symbol);
        const int merit = 2 * !is_tested_alone(terms, symbol) + (slope > 0);
        if (slope && !is_in_a_size(sizes, symbol) && merit > most) {
            best = used.items[i];
            most = merit;
        }
    }
    return best;
}

/* A counter that rises to a number is measured by what is left. */
static void try_guard(Placeholders *table, Sizes *sizes, const Expr *guard, Value terms,
                      long offset)
{
    Algebra *algebra = table->solver->algebra;
    if (!has_no_atoms(guard))
        return;
    const Expr *line = expr_sub(algebra, guard, expr_constant_term(guard));
    const bool counts_up = expr_is_symbol(expr_neg(algebra, line));
    if (expr_is_symbol(line) || (counts_up && counts_down(algebra, terms, expr_neg(algebra, line))))
        return;
    line = counts_up ? expr_add(algebra, guard, expr_one()) : line;
    const Placeholder *replaced = best_to_replace(table, sizes, line, terms);
    if (replaced)
        add_size(table->solver, sizes, expr_add(algebra, line, expr_integer(algebra, offset)),
                 replaced);
}

/* The tests before calls come first, since they tell which way a size points. */
Sizes sizes_tested_by(Placeholders *table, Value terms, long offset)
{
    Sizes sizes = {.count = 0};
    const PlaceholderList used = placeholders_in(table, terms, false);
    for (int of_calls = 1; of_calls >= 0; of_calls--) {
        for (const Case *term = terms.cases; term; term = term->next) {
            const Constraints all = region_constraints(term->where);
            for (size_t i = 0; i < all.count && expr_has_application(term->expr) == of_calls; i++)
                if (of_calls || expr_symbols(table->solver->algebra, all.items[i]->expr).count > 1)
                    try_guard(table, &sizes, all.items[i]->expr, terms, offset);
        }
    }
    if (!sizes.count && used.count == 2 && !is_tested_alone(terms, used.items[0]->symbol) &&
        !is_tested_alone(terms, used.items[1]->symbol)) {
        const size_t later = used.items[0]->variable && used.items[1]->variable &&
                             used.items[0]->variable->id < used.items[1]->variable->id;
        try_guard(
            table, &sizes,
            expr_sub(table->solver->algebra, used.items[later]->symbol, used.items[!later]->symbol),
            terms, offset);
    }
    return sizes;
}

/* ---- Changing variables ---- */

Value value_in_sizes(Solver *solver, const Sizes *sizes, Value value)
{
    Algebra *algebra = solver->algebra;
    for (size_t i = 0; i < sizes->count; i++) {
        const Size size = sizes->items[i];
        const Expr *slope = expr_integer(algebra, unit_slope(algebra, size.line, size.replaced));
        const Expr *inverse =
            expr_add(algebra, size.replaced,
                     expr_mul(algebra, slope, expr_sub(algebra, size.symbol, size.line)));
        value = value_substitute(solver, value, size.replaced, value_known(solver, inverse));
    }
    return value;
}

Value value_from_sizes(Solver *solver, const Sizes *sizes, Value value)
{
    for (size_t i = 0; i < sizes->count; i++)
        value = value_substitute(solver, value, sizes->items[i].symbol,
                                 value_known(solver, sizes->items[i].line));
    return value;
}
