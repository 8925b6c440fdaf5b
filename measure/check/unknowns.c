/* Elimination, one unknown at a time, taking the easiest equation first. An equation with several
 * solutions is a fork: each is followed to the end, and the one with the fewest failures wins. */
#include "measure/check/unknowns.h"

#include "symbolic/collect.h"
#include "symbolic/roots.h"

#include <math.h>

enum {
    SCAN_END = 1024,  /* whole numbers up to here are tried one by one */
    SEARCH_BITS = 52, /* beyond that, by bisection, as far as a double is exact */
    MOST_CANDIDATES = 32,
    MOST_FORKS = 4096,
    MOST_SUSPECTS = 16
};
static const double closeness = 1e-9;

typedef struct {
    Unknowns result;
    const Expr **pending; /* by equation; NULL once it is used, or of no more use */
    bool *is_withheld;    /* by equation: it is tested, but nothing is solved from it */
} State;

typedef struct {
    Arena *arena;
    Algebra *algebra;
    size_t count, forks;
} Solver;

typedef struct {
    VECTOR(const Expr *) values;
    bool is_complete;
} Candidates;

static const Expr *unless_failed(Algebra *algebra, const Expr *result)
{
    const bool failed = algebra_failed(algebra);
    algebra_clear_failure(algebra);
    return failed ? NULL : result;
}

const Expr *value_under(Algebra *algebra, Substitution *values, const Expr *expr)
{
    return expr ? unless_failed(algebra, substitution_apply(values, expr)) : NULL;
}

const Expr *value_in_call(Algebra *algebra, Substitution *seen, Substitution *solved,
                          const Expr *expr)
{
    return value_under(algebra, solved, value_under(algebra, seen, expr));
}

bool is_surely_nonzero(Algebra *algebra, const Expr *expr)
{
    const ExprSign sign = expr ? expr_sign(algebra, expr) : SIGN_UNKNOWN;
    return sign == SIGN_POSITIVE || sign == SIGN_NEGATIVE;
}

static const Expr *value_at(const Solver *solver, const Expr *expr, const Expr *symbol,
                            const Expr *value)
{
    if (!expr || !expr_depends_on(expr, symbol))
        return expr;
    return unless_failed(solver->algebra, expr_substitute(solver->algebra, expr, symbol, value));
}

/* ---- The solutions of one equation in one unknown ---- */

static bool find_rational_roots(const Solver *solver, const Expr *equation, const Expr *symbol,
                                Candidates *candidates)
{
    RootList roots;
    if (!expr_real_roots(solver->algebra, equation, symbol, NULL, NULL, &roots)) {
        algebra_clear_failure(solver->algebra);
        return false;
    }
    for (size_t i = 0; i < roots.count; i++)
        if (root_is_exact(&roots.items[i]) && !roots.items[i].is_pole)
            VECTOR_PUSH(solver->arena, candidates->values, roots.items[i].low);
    return true;
}

static double estimate(const Solver *solver, const Expr *equation, const Expr *symbol, long at)
{
    return expr_evaluate(solver->algebra, equation, &(SymbolValue){symbol, (double)at}, 1);
}

static bool is_root(const Solver *solver, const Expr *equation, const Expr *symbol, long at)
{
    const Expr *value = value_at(solver, equation, symbol, expr_integer(solver->algebra, at));
    return value && expr_is_zero(value);
}

/* The first number past `low` at which the sign is not what it is at `low`; `high` is one. */
static long first_change(const Solver *solver, const Expr *equation, const Expr *symbol, long low,
                         long high)
{
    const double start = estimate(solver, equation, symbol, low);
    while (high - low > 1) {
        const long middle = low + (high - low) / 2;
        if (estimate(solver, equation, symbol, middle) * start > 0)
            low = middle;
        else
            high = middle;
    }
    return high;
}

static void add_if_root(const Solver *solver, const Expr *equation, const Expr *symbol, long at,
                        Candidates *candidates)
{
    if (!is_root(solver, equation, symbol, at))
        return;
    if (candidates->values.count < MOST_CANDIDATES)
        VECTOR_PUSH(solver->arena, candidates->values, expr_integer(solver->algebra, at));
    else
        candidates->is_complete = false;
}

/* Floating point only says where to look. Whatever is offered has been verified exactly. */
static void find_whole_roots(const Solver *solver, const Expr *equation, const Expr *symbol,
                             Candidates *candidates)
{
    for (long at = 0; at <= SCAN_END && candidates->is_complete; at++) {
        const double here = fabs(estimate(solver, equation, symbol, at));
        const double next = fabs(estimate(solver, equation, symbol, at + 1));
        if (here <= closeness || (isfinite(next) && here <= closeness * next))
            add_if_root(solver, equation, symbol, at, candidates);
    }
    for (long low = SCAN_END; low < 1L << SEARCH_BITS && candidates->is_complete; low *= 2) {
        if (!(estimate(solver, equation, symbol, low) *
                  estimate(solver, equation, symbol, 2 * low) <=
              0))
            continue;
        const long change = first_change(solver, equation, symbol, low, 2 * low);
        for (long at = change - 1; at <= change + MOST_CANDIDATES; at++)
            if (at > low && at <= 2 * low)
                add_if_root(solver, equation, symbol, at, candidates);
    }
}

static Candidates candidates_for(const Solver *solver, const Expr *equation, const Expr *symbol)
{
    Candidates candidates = {.is_complete = true};
    if (!find_rational_roots(solver, equation, symbol, &candidates))
        find_whole_roots(solver, equation, symbol, &candidates);
    return candidates;
}

/* ---- Elimination ---- */

static State state_copy(const Solver *solver, const State *state)
{
    Arena *arena = solver->arena;
    State copy = {
        .result.is_impossible =
            arena_copy(arena, state->result.is_impossible, solver->count * sizeof(bool)),
        .pending = arena_copy(arena, state->pending, solver->count * sizeof(const Expr *)),
        .is_withheld = arena_copy(arena, state->is_withheld, solver->count * sizeof(bool))};
    for (size_t i = 0; i < state->result.found.count; i++)
        VECTOR_PUSH(arena, copy.result.found, state->result.found.items[i]);
    return copy;
}

static void adopt(const Solver *solver, State *state, Unknown unknown)
{
    state->pending[unknown.equation] = NULL;
    for (size_t i = 0; i < solver->count; i++)
        state->pending[i] = value_at(solver, state->pending[i], unknown.symbol, unknown.value);
    for (size_t i = 0; i < state->result.found.count; i++) {
        Unknown *earlier = &state->result.found.items[i];
        if (earlier->value && expr_depends_on(earlier->value, unknown.symbol))
            earlier->is_ambiguous = earlier->is_ambiguous || unknown.is_ambiguous;
        earlier->value = value_at(solver, earlier->value, unknown.symbol, unknown.value);
    }
    VECTOR_PUSH(solver->arena, state->result.found, unknown);
}

static ExprList usable_unknowns(const Solver *solver, const State *state, size_t equation)
{
    return state->pending[equation] && !state->is_withheld[equation]
               ? expr_symbols(solver->algebra, state->pending[equation])
               : (ExprList){0};
}

/* NULL unless the equation is linear in the symbol, with a coefficient that cannot be zero. */
static const Expr *linear_solution(const Solver *solver, const Expr *equation, const Expr *symbol)
{
    Algebra *algebra = solver->algebra;
    ExprList parts;
    if (expr_degree(equation, symbol) != 1 ||
        !expr_coefficients(algebra, equation, symbol, &parts) ||
        !is_surely_nonzero(algebra, parts.items[1]))
        return NULL;
    return unless_failed(algebra,
                         expr_neg(algebra, expr_div(algebra, parts.items[0], parts.items[1])));
}

static bool take_linear_step(const Solver *solver, State *state, size_t most_unknowns)
{
    for (size_t i = 0; i < solver->count; i++) {
        const ExprList symbols = usable_unknowns(solver, state, i);
        for (size_t j = 0; symbols.count <= most_unknowns && j < symbols.count; j++) {
            const Expr *value = linear_solution(solver, state->pending[i], symbols.items[j]);
            if (value) {
                adopt(solver, state, (Unknown){symbols.items[j], value, i, false});
                return true;
            }
        }
    }
    return false;
}

static void eliminate(Solver *solver, State *state);

/* Counts are whole and not negative, so of two roots that do equally well that one is meant. */
static size_t demerits(const Solver *solver, const State *state, const Expr *value)
{
    return 4 * state->result.failures + 2 * (size_t)(expr_sign(solver->algebra, value) < 0) +
           !expr_is_integer(value);
}

/* The best of the states that the candidates lead to. There must be a candidate. */
static State follow(Solver *solver, const State *state, Unknown unknown, Candidates candidates)
{
    State best = *state;
    size_t least = SIZE_MAX, ties = 0;
    for (size_t i = 0; i < candidates.values.count; i++) {
        State tried = state_copy(solver, state);
        unknown.value = candidates.values.items[i];
        solver->forks++;
        adopt(solver, &tried, unknown);
        eliminate(solver, &tried);
        const size_t score = demerits(solver, &tried, unknown.value);
        ties = score < least ? 1 : ties + (score == least);
        best = score < least ? tried : best;
        least = score < least ? score : least;
    }
    /* Whatever was found after the choice may depend on it. */
    for (size_t i = state->result.found.count; i < best.result.found.count; i++)
        best.result.found.items[i].is_ambiguous |= ties > 1 || !candidates.is_complete;
    return best;
}

/* Where the candidates may not be all, a failure proves nothing, and the equation is set aside. */
static bool take_fork(Solver *solver, State *state, bool needs_all_candidates)
{
    for (size_t i = 0; i < solver->count && solver->forks < MOST_FORKS; i++) {
        const ExprList symbols = usable_unknowns(solver, state, i);
        if (symbols.count != 1)
            continue;
        const Candidates candidates = candidates_for(solver, state->pending[i], symbols.items[0]);
        if (needs_all_candidates && !candidates.is_complete)
            continue;
        if (!candidates.values.count) {
            state->result.is_impossible[i] = true;
            state->pending[i] = NULL;
            return true;
        }
        const State best =
            follow(solver, state, (Unknown){symbols.items[0], NULL, i, false}, candidates);
        if (candidates.is_complete || best.result.failures <= state->result.failures)
            *state = best;
        else
            state->is_withheld[i] = true;
        return true;
    }
    return false;
}

static void count_failures(const Solver *solver, State *state)
{
    state->result.failures = 0;
    for (size_t i = 0; i < solver->count; i++)
        state->result.failures +=
            state->result.is_impossible[i] || is_surely_nonzero(solver->algebra, state->pending[i]);
}

static void eliminate(Solver *solver, State *state)
{
    do
        count_failures(solver, state);
    while (take_linear_step(solver, state, 1) || take_fork(solver, state, true) ||
           take_linear_step(solver, state, SIZE_MAX) || take_fork(solver, state, false));
}

/* If the false equation is the one that a value was taken from, all the true ones fail. So each of
 * those is withheld in turn. */
Unknowns unknowns_solve(const Workspace *work, const Expr *const *equations, size_t count)
{
    Solver solver = {work->arena, work->algebra, count, 0};
    const State start = {.result.is_impossible = ARENA_ARRAY(work->arena, bool, count),
                         .pending = (const Expr **)equations,
                         .is_withheld = ARENA_ARRAY(work->arena, bool, count)};
    State first = state_copy(&solver, &start);
    eliminate(&solver, &first);
    Unknowns best = first.result;
    for (size_t i = 0; i < first.result.found.count && i < MOST_SUSPECTS && best.failures > 1;
         i++) {
        State other = state_copy(&solver, &start);
        other.is_withheld[first.result.found.items[i].equation] = true;
        eliminate(&solver, &other);
        if (other.result.failures && other.result.failures < best.failures)
            best = other.result;
    }
    return best;
}
