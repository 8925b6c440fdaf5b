#include "prover/value.h"

#include "prover/floors.h"

enum { MOST_CASES = 48, MOST_HAZARDS = 96, MOST_TERMS = 256 };

bool danger_is_remote(Danger danger)
{
    return danger.distance >= DISTANCE_REMOTE_FOR_SIZES;
}

bool danger_spares_data(Danger danger)
{
    return danger.distance == DISTANCE_REMOTE;
}

Value value_known(Solver *solver, const Expr *expr)
{
    Value value = {0};
    value_add_case(solver, &value, (Region){0}, expr);
    return value;
}

Value value_unknown(Solver *solver, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const Value value = {.why = arena_vprintf(solver->arena, format, arguments)};
    va_end(arguments);
    return value;
}

Value value_or_zero(Solver *solver, Region where, const Expr *expr)
{
    const Constraints all = region_constraints(where);
    Value value = {0};
    Region inside = {0};
    for (size_t i = 0; i < all.count; i++) {
        const Split split = region_split(solver, inside, all.items[i]->expr);
        value_add_case(solver, &value, split.no, expr_zero());
        inside = split.yes;
    }
    value_add_case(solver, &value, where, expr);
    return value;
}

Value value_marked(Value value, unsigned marks)
{
    value.marks |= marks;
    return value;
}

const Expr *value_formula(Value value)
{
    const Case *only = value.why ? NULL : value.cases;
    return only && !only->next && !only->where.last ? only->expr : NULL;
}

/* ---- Building ---- */

void value_add_case(Solver *solver, Value *value, Region where, const Expr *expr)
{
    if (where.is_empty)
        return;
    const Case added = {where, expr, value->cases};
    value->cases = arena_copy(solver->arena, &added, sizeof added);
}

void value_add_hazard(Solver *solver, Value *value, Region where, Danger danger)
{
    size_t count = 0;
    for (const Hazard *known = value->hazards; known; known = known->next, count++)
        if (known->danger.kind == danger.kind && known->danger.distance <= danger.distance &&
            region_equal(known->where, where))
            return;
    if (where.is_empty)
        return;
    const Hazard added = {where, danger, value->hazards};
    value->hazards = arena_copy(solver->arena, &added, sizeof added);
    value->why = count < MOST_HAZARDS || value->why ? value->why : TOO_MUCH_WORK;
}

void value_inherit(Solver *solver, Value *value, Value other, Region within)
{
    value->marks |= other.marks;
    value->why = value->why ? value->why : other.why;
    if (!value->hazards && !within.last && !within.is_empty) {
        value->hazards = other.hazards;
        return;
    }
    for (const Hazard *hazard = other.hazards; hazard && !value->why; hazard = hazard->next)
        value_add_hazard(solver, value, region_meet(solver, within, hazard->where), hazard->danger);
}

/* The union of two regions that differ only in that one constraint is negated; else empty. */
static Region joined(Solver *solver, Region first, Region second)
{
    const Constraints left = region_constraints(first), right = region_constraints(second);
    size_t differing = SIZE_MAX;
    if (left.count != right.count)
        return NOWHERE_REGION;
    for (size_t i = 0; i < left.count; i++) {
        if (expr_equal(left.items[i]->expr, right.items[i]->expr))
            continue;
        if (differing != SIZE_MAX ||
            !expr_equal(negation(solver->algebra, left.items[i]->expr), right.items[i]->expr))
            return NOWHERE_REGION;
        differing = i;
    }
    if (differing == SIZE_MAX)
        return NOWHERE_REGION;
    Region both = {left.items[differing]->before, false};
    for (size_t i = differing + 1; i < left.count; i++)
        both = region_and_range(solver, both, left.items[i]->expr, left.items[i]->is_range);
    return both;
}

static bool merge_a_pair(Solver *solver, Case *cases, size_t *count)
{
    for (size_t i = 0; i < *count; i++) {
        for (size_t j = i + 1; j < *count; j++) {
            const Region both = expr_equal(cases[i].expr, cases[j].expr)
                                    ? joined(solver, cases[i].where, cases[j].where)
                                    : NOWHERE_REGION;
            if (both.is_empty)
                continue;
            cases[i].where = both;
            cases[j] = cases[--*count];
            return true;
        }
    }
    return false;
}

Value value_finish(Solver *solver, Value value)
{
    Case cases[MOST_CASES];
    size_t count = 0;
    if (value.why)
        return (Value){.why = value.why};
    for (const Case *at = value.cases; at; at = at->next) {
        if (count == MOST_CASES)
            return (Value){.why = "its count has too many pieces"};
        if (expr_term_count(at->expr) > MOST_TERMS)
            return (Value){.why = TOO_MUCH_WORK};
        cases[count++] = *at;
    }
    bool is_merged = false;
    while (merge_a_pair(solver, cases, &count))
        is_merged = true;
    if (is_merged)
        for (value.cases = NULL; count-- > 0;)
            value_add_case(solver, &value, cases[count].where, cases[count].expr);
    return budget_spend(&solver->budget, 1) ? value : (Value){.why = TOO_MUCH_WORK};
}

Value value_collected(Solver *solver, Value terms)
{
    VECTOR(Case) sums = {0};
    for (const Case *at = terms.cases; at && budget_spend(&solver->budget, 1); at = at->next) {
        size_t same = 0;
        while (same < sums.count && !region_equal(sums.items[same].where, at->where))
            same++;
        if (same < sums.count)
            sums.items[same].expr = expr_add(solver->algebra, sums.items[same].expr, at->expr);
        else
            VECTOR_PUSH(solver->arena, sums, *at);
    }
    for (size_t i = 0; i < sums.count; i++)
        sums.items[i].next = i + 1 < sums.count ? &sums.items[i + 1] : NULL;
    terms.cases = sums.items;
    return value_finish(solver, terms);
}

/* ---- Operations ---- */

Value value_combine(Solver *solver, CaseRule *rule, Value left, Value right)
{
    Value result = {0};
    value_inherit(solver, &result, left, (Region){0});
    value_inherit(solver, &result, right, (Region){0});
    for (const Case *first = left.cases; first && !result.why; first = first->next) {
        for (const Case *second = right.cases; second && budget_spend(&solver->budget, 1);
             second = second->next) {
            const Region both = region_meet(solver, first->where, second->where);
            if (!both.is_empty)
                rule(solver, &result, both, first->expr, second->expr);
        }
    }
    return value_finish(solver, result);
}

static void add(Solver *solver, Value *result, Region where, const Expr *left, const Expr *right)
{
    value_add_case(solver, result, where, expr_add(solver->algebra, left, right));
}

static void subtract(Solver *solver, Value *result, Region where, const Expr *left,
                     const Expr *right)
{
    value_add_case(solver, result, where, expr_sub(solver->algebra, left, right));
}

static void multiply(Solver *solver, Value *result, Region where, const Expr *left,
                     const Expr *right)
{
    value_add_case(solver, result, where, expr_mul(solver->algebra, left, right));
}

Value value_add(Solver *solver, Value left, Value right)
{
    return value_combine(solver, add, left, right);
}

Value value_subtract(Solver *solver, Value left, Value right)
{
    return value_combine(solver, subtract, left, right);
}

Value value_multiply(Solver *solver, Value left, Value right)
{
    return value_combine(solver, multiply, left, right);
}

Value value_plus(Solver *solver, Value value, long amount)
{
    return value_add(solver, value, value_known(solver, expr_integer(solver->algebra, amount)));
}

/* ---- Substitution ---- */

static void substitute_in_case(Solver *solver, Value *result, const Case *own, const Expr *symbol,
                               Value replacement)
{
    if (!region_depends_on(own->where, symbol) && !expr_depends_on(own->expr, symbol)) {
        value_add_case(solver, result, own->where, own->expr);
        return;
    }
    const Region outside = region_without(solver, own->where, symbol);
    value_inherit(solver, result, replacement, outside);
    for (const Case *at = replacement.cases; at && budget_spend(&solver->budget, 1);
         at = at->next) {
        const Region where = region_substitute(solver, at->where, own->where, symbol, at->expr);
        if (!where.is_empty)
            value_add_case(solver, result, where,
                           tidy_substitute(&solver->domains, own->expr, symbol, at->expr));
    }
}

static void substitute_in_hazard(Solver *solver, Value *result, const Hazard *own,
                                 const Expr *symbol, Value replacement)
{
    if (!region_depends_on(own->where, symbol)) {
        value_add_hazard(solver, result, own->where, own->danger);
        return;
    }
    value_inherit(solver, result, (Value){.hazards = replacement.hazards, .why = replacement.why},
                  region_without(solver, own->where, symbol));
    for (const Case *at = replacement.cases; at && budget_spend(&solver->budget, 1); at = at->next)
        value_add_hazard(solver, result,
                         region_substitute(solver, at->where, own->where, symbol, at->expr),
                         own->danger);
}

Value value_substitute(Solver *solver, Value value, const Expr *symbol, Value replacement)
{
    Value result = {.why = value.why, .marks = value.marks};
    for (const Case *own = value.cases; own && !result.why; own = own->next)
        substitute_in_case(solver, &result, own, symbol, replacement);
    for (const Hazard *own = value.hazards; own && !result.why; own = own->next)
        substitute_in_hazard(solver, &result, own, symbol, replacement);
    return value_finish(solver, result);
}

/* ---- Questions ---- */

bool value_depends_on(Value value, const Expr *symbol)
{
    for (const Case *at = value.cases; at; at = at->next)
        if (expr_depends_on(at->expr, symbol) || region_depends_on(at->where, symbol))
            return true;
    return false;
}

static bool has_case(Value value, const Case *wanted)
{
    for (const Case *at = value.cases; at; at = at->next)
        if (expr_equal(at->expr, wanted->expr) && region_equal(at->where, wanted->where))
            return true;
    return false;
}

bool value_equal(Value first, Value second)
{
    const Case *left = first.cases, *right = second.cases;
    for (; left && right; left = left->next, right = right->next)
        if (!has_case(second, left))
            return false;
    return !left && !right && !first.why && !second.why;
}

static void visit_region(Region region, ExprVisitor *visit, void *context)
{
    for (const Constraint *at = region.last; at; at = at->before)
        visit(context, at->expr);
}

void value_visit(Value value, bool with_hazards, ExprVisitor *visit, void *context)
{
    for (const Case *at = value.cases; at; at = at->next) {
        visit(context, at->expr);
        visit_region(at->where, visit, context);
    }
    for (const Hazard *at = value.hazards; at && with_hazards; at = at->next)
        visit_region(at->where, visit, context);
}
