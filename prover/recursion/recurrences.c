/* A choice of sizes is right if no placeholder is left once the right sides are written in them.
 * Any that is left becomes one more argument. Several choices are drafted, and the first that can
 * be solved is taken, or else the simplest. */
#include "prover/recursion/recurrences.h"

#include "prover/recursion/clauses.h"
#include "prover/recursion/parity.h"
#include "prover/recursion/sizes.h"
#include "symbolic/print.h"

#include <string.h>

enum { MOST_PIECES = 24 };

typedef struct {
    Sizes sizes;
    Recurrence *recurrence;

    Value terms;    /* its right side, in placeholders */
    Value in_sizes; /* the same in the sizes' symbols */
    Value total;    /* in the sizes' symbols */
} Function;

typedef struct {
    Placeholders *table;
    Solver *solver;
    const RecurrenceSystem *system;
    Function *functions;
    const char *why; /* it has failed */
    bool is_solved;
    size_t arguments, length; /* of all its functions, and of their clauses in print */
} Draft;

static Draft draft_new(Placeholders *table, const RecurrenceSystem *system)
{
    return (Draft){table, table->solver, system,
                   .functions = ARENA_ARRAY(table->solver->arena, Function, system->count)};
}

static Region domain_of(const Draft *draft, size_t function)
{
    return draft->system->domains ? draft->system->domains[function] : (Region){0};
}

/* ---- Right sides ---- */

/* One that depends on nothing still needs an argument. */
static const Expr *new_unknown(const Draft *draft, size_t index)
{
    Function *function = &draft->functions[index];
    Algebra *algebra = draft->solver->algebra;
    const size_t count = function->sizes.count;
    const Expr *symbols[MOST_ARGUMENTS] = {count ? NULL : expr_fresh_symbol(algebra, "n")};
    const Expr *lines[MOST_ARGUMENTS] = {expr_zero()};
    for (size_t i = 0; i < count; i++) {
        symbols[i] = function->sizes.items[i].symbol;
        lines[i] = function->sizes.items[i].line;
    }
    function->recurrence = recurrence_new(algebra, draft->system->names[index],
                                          (ExprList){symbols, count ? count : 1});
    return recurrence_apply(function->recurrence, lines);
}

/* Says whether the function needs more arguments than it had. */
static bool write_right_side(Draft *draft, size_t index, const Expr *const *unknowns)
{
    Function *function = &draft->functions[index];
    const Value terms = draft->system->right_side(draft->system->context, index, unknowns);
    function->terms = terms_within(draft->solver, terms, domain_of(draft, index));
    function->in_sizes = value_in_sizes(draft->solver, &function->sizes, function->terms);
    draft->why = function->in_sizes.why;
    const PlaceholderList left = placeholders_in(draft->table, function->in_sizes, false);
    for (size_t i = 0; i < left.count && !draft->why; i++)
        if (!sizes_add_variable(draft->table, &function->sizes, left.items[i]))
            draft->why = "its recursion depends on too many variables";
    return left.count > 0;
}

static void write_right_sides(Draft *draft)
{
    const size_t count = draft->system->count;
    const Expr **unknowns = ARENA_ARRAY(draft->solver->arena, const Expr *, count);
    for (bool has_grown = true; has_grown && !draft->why;) {
        has_grown = false;
        for (size_t i = 0; i < count; i++)
            unknowns[i] = new_unknown(draft, i);
        for (size_t i = 0; i < count && !draft->why; i++)
            has_grown |= write_right_side(draft, i, unknowns);
        if (!draft->why && !budget_spend(&draft->solver->budget, 1))
            draft->why = TOO_MUCH_WORK;
    }
}

/* ---- Solving ---- */

static Region domain_in_sizes(const Draft *draft, size_t index)
{
    const Case whole = {domain_of(draft, index), expr_one(), NULL};
    const Value value =
        value_in_sizes(draft->solver, &draft->functions[index].sizes, (Value){.cases = &whole});
    return value.cases ? value.cases->where : (Region){0};
}

/* What is rounded does not count: T(floor((n + 1)/2)) is as plain as T(floor(n/2)). */
static size_t length_in_print(Algebra *algebra, const Expr *formula)
{
    size_t length = 0;
    int depth = 0;
    for (const char *at = expr_text(algebra, formula); *at; at++) {
        const bool opens = !depth && strncmp(at, "floor(", strlen("floor(")) == 0;
        at = opens ? strchr(at, '(') : at;
        length += !depth;
        depth += depth || opens ? (*at == '(') - (*at == ')') : 0;
    }
    return length;
}

static size_t recursive_clauses(Value clauses)
{
    size_t count = 0;
    for (const Case *clause = clauses.cases; clause; clause = clause->next)
        count += expr_has_application(clause->expr);
    return count;
}

static Value simplest_clauses(const Draft *draft, size_t index)
{
    Solver *solver = draft->solver;
    const Function *function = &draft->functions[index];
    const Region domain = domain_in_sizes(draft, index);
    const Value plain = clauses_of(solver, function->in_sizes, domain);
    if (function->sizes.count != 1 || recursive_clauses(plain) < 2)
        return plain;
    const Expr *size = function->sizes.items[0].symbol;
    Value halved = calls_by_halves(solver, function->in_sizes,
                                   recurrence_apply(function->recurrence, &size), size);
    halved = halved.why ? halved : clauses_of(solver, halved, domain);
    return !halved.why && recursive_clauses(halved) < recursive_clauses(plain) ? halved : plain;
}

static void add_clauses(Draft *draft, size_t index)
{
    Function *function = &draft->functions[index];
    const Value clauses = simplest_clauses(draft, index);
    draft->why = clauses.why;
    draft->arguments += function->sizes.count;
    for (const Case *clause = clauses.cases; clause; clause = clause->next) {
        const Constraints all = region_constraints(clause->where);
        const Expr *conditions[MOST_CONSTRAINTS];
        for (size_t i = 0; i < all.count; i++) {
            conditions[i] = all.items[i]->expr;
            draft->length += expr_size(conditions[i]);
        }
        draft->length += length_in_print(draft->solver->algebra, clause->expr);
        recurrence_add_clause(function->recurrence, (ExprList){conditions, all.count},
                              clause->expr);
    }
}

/* The first piece is for large sizes, which is the usual case. */
static void solve_function(Draft *draft, size_t index)
{
    Solver *solver = draft->solver;
    Function *function = &draft->functions[index];
    const Expr *symbols[MOST_ARGUMENTS] = {expr_zero()};
    for (size_t i = 0; i < function->sizes.count; i++)
        symbols[i] = function->sizes.items[i].symbol;
    const Expr *applied = recurrence_apply(function->recurrence, symbols);
    const SolutionRegions pieces = expr_regions(solver->algebra, applied, MOST_PIECES);
    const Region domain = domain_in_sizes(draft, index);
    if (!pieces.count || expr_has_application(pieces.items[0].formula)) {
        function->total = value_known(solver, applied);
        draft->is_solved = false;
        return;
    }
    for (size_t i = 0; i < pieces.count; i++) {
        Region where = {0};
        for (size_t j = 0; j < pieces.items[i].conditions.count; j++)
            where = region_and_range(solver, where, pieces.items[i].conditions.items[j], i == 0);
        if (!region_meet(solver, domain, where).is_empty)
            value_add_case(solver, &function->total, where, pieces.items[i].formula);
    }
}

static void solve(Draft *draft)
{
    const size_t count = draft->system->count;
    for (size_t i = 0; i < count && !draft->why; i++)
        add_clauses(draft, i);
    for (size_t i = 0; i < count && !draft->why; i++)
        recurrence_close(draft->functions[i].recurrence);
    draft->is_solved = !draft->why;
    for (size_t i = 0; i < count && !draft->why; i++)
        solve_function(draft, i);
}

/* ---- Choosing ---- */

/* A draft in the lines that another one's right sides test; it fails if there are none. */
static Draft draft_in_lines(const Draft *plain, long offset)
{
    Draft draft = draft_new(plain->table, plain->system);
    draft.why = "it tests no line";
    for (size_t i = 0; i < plain->system->count; i++) {
        draft.functions[i].sizes = sizes_tested_by(plain->table, plain->functions[i].terms, offset);
        draft.why = draft.functions[i].sizes.count ? NULL : draft.why;
    }
    write_right_sides(&draft);
    return draft;
}

static bool is_better(const Draft *draft, const Draft *other)
{
    if (draft->why || other->why)
        return !draft->why;
    if (draft->is_solved != other->is_solved)
        return draft->is_solved;
    return draft->arguments != other->arguments ? draft->arguments < other->arguments
                                                : draft->length < other->length;
}

const char *recurrences_solve(Placeholders *table, const RecurrenceSystem *system, Value *totals)
{
    Draft plain = draft_new(table, system), best = {.why = TOO_MUCH_WORK};
    write_right_sides(&plain);
    if (plain.why)
        return plain.why;
    for (long offset = 1; offset >= 0 && !best.is_solved; offset--) {
        Draft draft = draft_in_lines(&plain, offset);
        solve(&draft);
        best = is_better(&draft, &best) ? draft : best;
    }
    if (!best.is_solved) {
        solve(&plain);
        best = best.why || is_better(&plain, &best) ? plain : best;
    }
    for (size_t i = 0; i < system->count && !best.why; i++) {
        const Function *function = &best.functions[i];
        totals[i] = value_finish(best.solver,
                                 value_from_sizes(best.solver, &function->sizes, function->total));
        totals[i].marks |= MARK_ADVANCED;
        best.why = totals[i].why;
    }
    return best.why;
}
