/* Many bounds are guessed, those that some step may break are dropped until the rest support each
 * other, and then as many of those are dropped as can be spared. */
#include "prover/recursion/invariant.h"

#include "prover/hazards.h"
#include "prover/recursion/termination.h"

enum { MOST_BOUNDS = 64, MOST_BASES = 3 };

/* `expr` >= 0 on entry to a member. */
typedef struct {
    size_t member;
    const Expr *expr;
} Bound;

/* One bit for each bound. */
typedef uint64_t BoundSet;

typedef struct {
    const Steps *steps;
    Solver *solver;
    Rankings rankings;
    Bound bounds[MOST_BOUNDS];
    size_t count;
} Guesses;

typedef struct {
    Region of[MOST_MEMBERS];
} Domain;

static BoundSet only(size_t bound)
{
    return (BoundSet)1 << bound;
}

static Domain domain_of(const Guesses *guesses, BoundSet set)
{
    Domain domain = {0};
    for (size_t i = 0; i < guesses->count; i++) {
        Region *own = &domain.of[guesses->bounds[i].member];
        *own = set & only(i) ? region_and(guesses->solver, *own, guesses->bounds[i].expr) : *own;
    }
    return domain;
}

static bool is_possible(const Guesses *guesses, const CallStep *step, const Domain *domain)
{
    return !region_meet(guesses->solver, step->where, domain->of[step->from]).is_empty;
}

/* ---- Guessing ---- */

/* A bound is of no use if it faces another, or leaves its member no call to make. */
static void guess(Guesses *guesses, size_t member, const Expr *expr)
{
    const Steps *steps = guesses->steps;
    for (size_t i = 0; i < guesses->count; i++)
        if (guesses->bounds[i].member == member &&
            (expr_equal(guesses->bounds[i].expr, expr) ||
             expr_is_number(expr_add(guesses->solver->algebra, guesses->bounds[i].expr, expr))))
            return;
    if (guesses->count == MOST_BOUNDS)
        return;
    Domain domain = domain_of(guesses, ~(BoundSet)0);
    domain.of[member] = region_and(guesses->solver, domain.of[member], expr);
    bool makes_a_call = false;
    for (size_t i = 0; i < steps->all.count && !makes_a_call; i++)
        makes_a_call = steps->all.items[i].from == member &&
                       is_possible(guesses, &steps->all.items[i], &domain);
    if (makes_a_call)
        guesses->bounds[guesses->count++] = (Bound){member, expr};
}

/* Whether the member's calls of itself move away from where a guard fails, and none towards it. */
static bool only_rises(const Guesses *guesses, size_t member, const Expr *guard)
{
    const Steps *steps = guesses->steps;
    Algebra *algebra = guesses->solver->algebra;
    bool rises = false;
    for (size_t i = 0; i < steps->all.count; i++) {
        const CallStep *step = &steps->all.items[i];
        if (step->from != member || step->to != member)
            continue;
        if (!step_ensures(steps, step, (Region){0}, guard, expr_neg(algebra, guard)))
            return false;
        rises |= step_ensures(steps, step, (Region){0}, guard, negation(algebra, guard));
    }
    return rises;
}

/* A cutoff, a step or a divisor that is a named constant may need to be 0, 1 or 2 at least. */
static void guess_bounds_of_symbols(Guesses *guesses, size_t member)
{
    Algebra *algebra = guesses->solver->algebra;
    Sample *sample = &guesses->steps->recursion->settler->forms->interpreter->symbols->sample;
    const ExprVector symbols = guesses->steps->fixed_symbols;
    for (size_t i = 0; i < symbols.count; i++) {
        for (long least = 0; least <= 2; least++) {
            const Expr *bound = expr_sub(algebra, symbols.items[i], expr_integer(algebra, least));
            if (sample_sign(sample, bound, &(bool){false}) != SIGN_NEGATIVE)
                guess(guesses, member, bound);
        }
    }
}

/* The test n <> 0 gives guards on both sides, of which only one can be taken. Each base case
 * that is tested for equality lies one further below a guard, and `bases` of them are tried. */
static void guess_bounds(Guesses *guesses, bool is_reversed, long bases)
{
    Algebra *algebra = guesses->solver->algebra;
    guesses->count = 0;
    for (size_t member = 0; member < guesses->steps->recursion->members.count; member++) {
        const ExprVector guards = guesses->rankings.guards[member],
                         variables = guesses->steps->variables[member];
        for (size_t i = 0; i < guards.count; i++) {
            const Expr *guard = guards.items[is_reversed ? guards.count - 1 - i : i];
            if (only_rises(guesses, member, guard))
                continue;
            for (long below = bases; below >= 0; below--)
                guess(guesses, member, expr_add(algebra, guard, expr_integer(algebra, below)));
        }
        for (size_t i = 0; i < variables.count; i++) {
            guess(guesses, member, variables.items[i]);
            guess(guesses, member, expr_sub(algebra, variables.items[i], expr_one()));
            guess(guesses, member, expr_sub(algebra, variables.items[i], expr_integer(algebra, 2)));
        }
        guess_bounds_of_symbols(guesses, member);
    }
}

/* ---- Dropping ---- */

/* The greatest part of the set that no step breaks. */
static BoundSet inductive_part(const Guesses *guesses, BoundSet set)
{
    const Steps *steps = guesses->steps;
    for (BoundSet before = 0; set != before;) {
        const Domain domain = domain_of(guesses, before = set);
        for (size_t i = 0; i < guesses->count; i++) {
            for (size_t j = 0; j < steps->all.count && set & only(i); j++) {
                const CallStep *step = &steps->all.items[j];
                if (step->to == guesses->bounds[i].member &&
                    !step_ensures(steps, step, domain.of[step->from], guesses->bounds[i].expr,
                                  expr_zero()))
                    set &= ~only(i);
            }
        }
    }
    return set;
}

static size_t unusual_steps(const Guesses *guesses, BoundSet set)
{
    const Steps *steps = guesses->steps;
    const Domain domain = domain_of(guesses, set);
    size_t count = 0;
    for (size_t i = 0; i < steps->all.count; i++)
        count +=
            steps->all.items[i].is_unusual && is_possible(guesses, &steps->all.items[i], &domain);
    return count;
}

/* An unsigned argument that would go below 0 wraps round, and so is no floor to stop at. */
static bool stays_unsigned(const Guesses *guesses, const CallStep *step, Region within)
{
    const Steps *steps = guesses->steps;
    const ExprVector variables = steps->variables[step->to];
    for (size_t i = 0; i < variables.count; i++)
        if (type_interval(domains_type(&guesses->solver->domains, variables.items[i])).low == 0 &&
            !step_passes(steps, step, variables.items[i]).why &&
            !step_ensures(steps, step, within, variables.items[i], expr_zero()))
            return false;
    return true;
}

static bool ends_within(const Guesses *guesses, BoundSet set)
{
    const Domain domain = domain_of(guesses, set);
    for (size_t i = 0; i < guesses->steps->all.count; i++) {
        const CallStep *step = &guesses->steps->all.items[i];
        if (!stays_unsigned(guesses, step, domain.of[step->from]))
            return false;
    }
    return steps_terminate(&guesses->rankings, domain.of);
}

/* Whether every call from outside meets it, with no condition. */
static bool holds_at_starts(const Guesses *guesses, Bound bound)
{
    const Recursion *recursion = guesses->steps->recursion;
    Interpreter *interpreter = recursion->settler->forms->interpreter;
    const RoutineGraph *routine = recursion->members.items[bound.member];
    Value broken = {0};
    value_add_hazard(
        guesses->solver, &broken,
        region_and(guesses->solver, (Region){0}, negation(guesses->solver->algebra, bound.expr)),
        (Danger){HAZARD_NO_RESULT, 0, "its arguments must be within bounds"});
    for (size_t i = 0; i < recursion->starts.count; i++) {
        const CallSite *site = recursion->starts.items[i];
        Equation scratch = {0};
        const Value there =
            site->callee == routine ? value_at_call(interpreter, broken, site) : (Value){0};
        if (there.why ||
            exclude_hazards(recursion->settler, &scratch, there.hazards, site->block) ||
            scratch.needs.count)
            return false;
    }
    return routine != interpreter->symbols->graph->entry;
}

/* Those that would be conditions on the user's symbols go first, and the later guesses. */
static BoundSet least_that_suffices(const Guesses *guesses, BoundSet set)
{
    const size_t unusual = unusual_steps(guesses, set);
    BoundSet certain = 0;
    for (size_t i = 0; i < guesses->count; i++)
        certain |= set & only(i) && holds_at_starts(guesses, guesses->bounds[i]) ? only(i) : 0;
    const BoundSet turns[] = {~certain, certain};
    for (size_t turn = 0; turn < COUNT_OF(turns); turn++) {
        for (size_t i = guesses->count; i-- > 0;) {
            if (!(set & turns[turn] & only(i)))
                continue;
            const BoundSet fewer = inductive_part(guesses, set & ~only(i));
            if (unusual_steps(guesses, fewer) == unusual && ends_within(guesses, fewer))
                set = fewer;
        }
    }
    return set;
}

/* Data in an argument is the likelier cause, if there is any. */
static const char *why_it_may_not_end(const Steps *steps)
{
    const Settler *settler = steps->recursion->settler;
    for (size_t i = 0; i < steps->all.count; i++) {
        const CallStep *step = &steps->all.items[i];
        const ExprVector variables = steps->variables[step->to];
        for (size_t j = 0; j < variables.count; j++) {
            const Value passed = step_passes(steps, step, variables.items[j]);
            const PlaceholderList used =
                placeholders_in(&settler->forms->interpreter->placeholders, passed, false);
            const char *why = passed.why;
            for (size_t k = 0; k < used.count; k++)
                if (is_data_at(settler, used.items[k], step->site->block))
                    why = why_unsettled(settler, used.items[k]);
            if (why && *why)
                return arena_printf(steps->solver->arena, "its recursion follows data: %s", why);
        }
    }
    return "its recursion cannot be shown to reach its base";
}

static const char *find_domains(Invariant *invariant, const Steps *steps)
{
    Guesses guesses = {steps, steps->solver, .rankings = rankings_of(steps)};
    invariant->always_ends = ends_within(&guesses, 0);
    if (invariant->always_ends && !unusual_steps(&guesses, 0))
        return NULL;
    for (int attempt = 0; attempt < 4; attempt++) {
        guess_bounds(&guesses, attempt % 2, attempt < 2 ? 1 : MOST_BASES);
        const BoundSet all = guesses.count ? ~(BoundSet)0 >> (MOST_BOUNDS - guesses.count) : 0;
        const BoundSet kept = inductive_part(&guesses, all);
        if (!ends_within(&guesses, kept))
            continue;
        const Domain domain = domain_of(&guesses, least_that_suffices(&guesses, kept));
        if (!budget_spend(&steps->solver->budget, 0))
            break;
        for (size_t member = 0; member < MOST_MEMBERS; member++) {
            invariant->domains[member] = domain.of[member];
            invariant->is_needed |= domain.of[member].last != NULL;
        }
        return NULL;
    }
    return invariant->always_ends ? NULL : why_it_may_not_end(steps);
}

/* It is a question of its own, whichever count happens to ask first. */
const Invariant *invariant_of(Recursion *recursion)
{
    if (recursion->invariant)
        return recursion->invariant;
    Solver *solver = recursion->settler->forms->solver;
    Invariant *invariant = ARENA_NEW(solver->arena, Invariant);
    const long fuel = solver->budget.fuel;
    solver->budget.fuel = 0;
    budget_begin_question(&solver->budget);
    const Steps *steps = steps_of(recursion);
    invariant->why = steps->why ? steps->why : find_domains(invariant, steps);
    solver->budget.reserve += solver->budget.fuel > 0 ? solver->budget.fuel : 0;
    solver->budget.fuel = fuel;
    return recursion->invariant = invariant;
}

const Hazard *hazards_outside(const Recursion *recursion, const Invariant *invariant, size_t member)
{
    Solver *solver = recursion->settler->forms->solver;
    const Danger danger = {HAZARD_NO_RESULT, 0,
                           invariant->always_ends ? "its recursion must divide no negative number"
                                                  : "its recursion must reach its base"};
    Value outside = {0};
    for (const Constraint *at = invariant->domains[member].last; at; at = at->before)
        value_add_hazard(solver, &outside,
                         region_and(solver, (Region){0}, negation(solver->algebra, at->expr)),
                         danger);
    return outside.hazards;
}
