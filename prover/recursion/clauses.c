#include "prover/recursion/clauses.h"

#include "prover/floors.h"
#include "symbolic/recurrence/recurrence.h"

enum { MOST_CELLS = 64 };

/* The region without one of its constraints. */
static Region without(Solver *solver, Region region, const Expr *dropped)
{
    const Constraints all = region_constraints(region);
    Region rest = {0};
    for (size_t i = 0; i < all.count; i++)
        if (all.items[i]->expr != dropped)
            rest = region_extended(solver, rest, all.items[i]->expr, all.items[i]->is_range);
    return rest;
}

Value terms_within(Solver *solver, Value terms, Region domain)
{
    Value kept = {.why = terms.why, .marks = terms.marks};
    for (const Case *term = terms.cases; term; term = term->next) {
        Region where = term->where;
        if (expr_is_zero(term->expr) || region_meet(solver, domain, where).is_empty)
            continue;
        for (const Constraint *at = term->where.last; at; at = at->before) {
            const Region rest = without(solver, where, at->expr);
            where =
                region_implies(solver, region_meet(solver, domain, rest), at->expr) ? rest : where;
        }
        value_add_case(solver, &kept, where, term->expr);
    }
    return kept;
}

/* ---- Cells: regions that do not overlap, each with the sum of the terms that hold in it ---- */

typedef struct {
    Solver *solver;
    const Case *terms;
    Region domain;
    VECTOR(Case) cells;
} Partition;

/* Whether it asks for one of two remainders, so that it is either -1 or 0. */
static bool is_parity(Solver *solver, const Expr *constraint)
{
    return !has_no_atoms(constraint) &&
           region_implies(solver, (Region){0}, expr_neg(solver->algebra, constraint)) &&
           region_implies(solver, (Region){0}, expr_add(solver->algebra, constraint, expr_one()));
}

/* A constraint that cuts through the region, a parity only if there is no other; or else NULL, and
 * the sum of the terms that hold there. */
static const Expr *next_cut(const Partition *self, Region region, const Expr **sum)
{
    Solver *solver = self->solver;
    const Expr *parity = NULL;
    *sum = expr_zero();
    for (const Case *term = self->terms; term; term = term->next) {
        if (region_meet(solver, region, term->where).is_empty)
            continue;
        *sum = expr_add(solver->algebra, *sum, term->expr);
        const Constraints all = region_constraints(term->where);
        for (size_t i = 0; i < all.count; i++) {
            if (region_implies(solver, region, all.items[i]->expr))
                continue;
            if (!is_parity(solver, all.items[i]->expr))
                return all.items[i]->expr;
            parity = all.items[i]->expr;
        }
    }
    return parity;
}

/* One formula for the cells on both sides of a cut; NULL if there is none. */
static const Expr *on_both_sides(Solver *solver, const Expr *cut, const Expr *yes, const Expr *no)
{
    Algebra *algebra = solver->algebra;
    const Expr *gain = expr_sub(algebra, yes, no);
    if (!expr_is_zero(gain) &&
        (expr_has_application(gain) || !is_total(gain) || !is_parity(solver, cut)))
        return NULL;
    return expr_add(algebra, yes, expr_mul(algebra, cut, gain));
}

static bool cut_into_cells(Partition *self, Region where)
{
    Solver *solver = self->solver;
    const Expr *sum = NULL, *cut = next_cut(self, region_meet(solver, self->domain, where), &sum);
    const size_t first = self->cells.count;
    if (first >= MOST_CELLS || !budget_spend(&solver->budget, 1))
        return false;
    if (cut) {
        if (!cut_into_cells(self, region_extended(solver, where, cut, false)) ||
            !cut_into_cells(self,
                            region_extended(solver, where, negation(solver->algebra, cut), false)))
            return false;
        const Case *parts = &self->cells.items[first];
        sum = self->cells.count == first + 2
                  ? on_both_sides(solver, cut, parts[0].expr, parts[1].expr)
                  : NULL;
    }
    if (sum) {
        self->cells.count = first;
        VECTOR_PUSH(solver->arena, self->cells, (Case){where, sum, NULL});
    }
    return true;
}

/* ---- Clauses ---- */

/* In a cell where a symbol has one value, that is put in, so that equal bases look alike. */
static void put_in_fixed_values(const Partition *self, Case *cell)
{
    Solver *solver = self->solver;
    Algebra *algebra = solver->algebra;
    for (const Constraint *at = cell->where.last; at && !expr_has_application(cell->expr);
         at = at->before) {
        const Expr *constant = expr_constant_term(at->expr),
                   *symbol = expr_sub(algebra, at->expr, constant);
        if (expr_is_symbol(symbol) && expr_depends_on(cell->expr, symbol) &&
            region_implies(solver, cell->where, expr_neg(algebra, at->expr)))
            cell->expr =
                tidy_substitute(&solver->domains, cell->expr, symbol, expr_neg(algebra, constant));
    }
}

static void put_bases_first(Partition *self)
{
    Case *cells = self->cells.items;
    for (size_t i = 1; i < self->cells.count; i++) {
        for (size_t j = i; j > 0 && expr_has_application(cells[j - 1].expr) &&
                           !expr_has_application(cells[j].expr);
             j--) {
            const Case earlier = cells[j - 1];
            cells[j - 1] = cells[j];
            cells[j] = earlier;
        }
    }
}

static bool meets_another_formula(const Partition *self, size_t own, Region where)
{
    const Case *cells = self->cells.items;
    where = region_meet(self->solver, self->domain, where);
    for (size_t i = own + 1; i < self->cells.count; i++)
        if (!expr_equal(cells[i].expr, cells[own].expr) &&
            !region_meet(self->solver, where, cells[i].where).is_empty)
            return true;
    return false;
}

static bool lies_in(const Partition *self, Region inner, Region outer)
{
    inner = region_meet(self->solver, self->domain, inner);
    for (const Constraint *at = outer.last; at; at = at->before)
        if (!region_implies(self->solver, inner, at->expr))
            return false;
    return true;
}

/* A clause may spread over the cells before it, and over those that have its formula. */
static void widen(Partition *self, size_t own)
{
    Case *cells = self->cells.items;
    const Constraints all = region_constraints(cells[own].where);
    for (size_t i = 0; i < all.count; i++) {
        const Region wider = without(self->solver, cells[own].where, all.items[i]->expr);
        cells[own].where = meets_another_formula(self, own, wider) ? cells[own].where : wider;
    }
    size_t kept = own + 1;
    for (size_t i = own + 1; i < self->cells.count; i++)
        if (!lies_in(self, cells[i].where, cells[own].where))
            cells[kept++] = cells[i];
    self->cells.count = kept;
}

Value clauses_of(Solver *solver, Value terms, Region domain)
{
    Partition self = {solver, terms.cases, domain, {0}};
    if (!cut_into_cells(&self, (Region){0}))
        return (Value){.why = "its recurrence has too many cases"};
    for (size_t i = 0; i < self.cells.count; i++)
        put_in_fixed_values(&self, &self.cells.items[i]);
    put_bases_first(&self);
    for (size_t i = 0; i < self.cells.count; i++)
        widen(&self, i);
    for (size_t i = 1; i < self.cells.count; i++)
        self.cells.items[i - 1].next = &self.cells.items[i];
    return budget_spend(&solver->budget, 0) ? (Value){.cases = self.cells.items}
                                            : (Value){.why = TOO_MUCH_WORK};
}
