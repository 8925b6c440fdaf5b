#include "prover/sums.h"

#include "prover/arithmetic.h"
#include "prover/ranges.h"
#include "prover/recursion/recursive_sum.h"

typedef struct {
    Summer *summer;
    Solver *solver;
    Interpreter *interpreter;
    Paths *paths;
    Equation *equation;
    const char *why; /* it failed */
    RecursiveSum recursive;
    DataTerms *left; /* NULL if data is a failure */
    bool may_use_recurrences, has_tried_recurrences;
} Summing;

static bool add_sum(Summing *summing, const Block *block, Value amount);

Summer *summer_new(Settler *settler)
{
    Solver *solver = settler->forms->solver;
    Summer *summer = ARENA_NEW(solver->arena, Summer);
    *summer = (Summer){
        .settler = settler,
        .indicators = {.solver = solver},
        .recursions = {.settler = settler},
        .is_being_summed = ARENA_ARRAY(
            solver->arena, bool, settler->forms->interpreter->symbols->graph->routines.count)};
    return summer;
}

static bool fail(Summing *summing, const char *why)
{
    summing->why = why && *why ? why : "its bounds are not known";
    return false;
}

static Value as_value(const Case *term)
{
    return (Value){.cases = term};
}

static bool exclude(Summing *summing, const Hazard *hazards, const Block *block)
{
    summing->why =
        exclude_hazards_with(recursive_sum_handler(&summing->recursive), summing->summer->settler,
                             summing->equation, hazards, block);
    return !summing->why;
}

/* ---- Loops ---- */

const Block *block_of_finished_passes(const Paths *paths, const Loop *loop)
{
    const Block *test = loop->exits.count == 1 ? loop->exits.items[0].from : NULL;
    if (test && test->successors.count == 2 && control_equivalent(paths, test, loop->header))
        return test->successors.items[test->successors.items[0] == loop->exits.items[0].to];
    const Block *latch = loop->latches.items[0];
    return loop->latches.count == 1 && latch->successors.count == 1 ? latch : NULL;
}

static bool add_series_conditions(Summing *summing, SeriesConditions conditions, Region where,
                                  Value *sums)
{
    Solver *solver = summing->solver;
    for (size_t i = 0; i < conditions.count; i++) {
        const SumCondition one = conditions.items[i];
        const bool is_ratio = one.requirement == SUM_NEEDS_NONZERO;
        if (expr_varies(&summing->interpreter->placeholders, one.expr))
            value_add_hazard(
                solver, sums, region_and(solver, where, expr_neg(solver->algebra, one.expr)),
                (Danger){HAZARD_UNSOLVED, 0, "its sum must have a closed form at every pass"});
        else
            VECTOR_PUSH(solver->arena, summing->equation->needs,
                        (Condition){.expr = one.expr,
                                    .relation = is_ratio ? RELATION_NOT_ZERO : RELATION_POSITIVE,
                                    .span = summing->equation->span,
                                    .reason = "the loop's count is summed only there"});
    }
    return !sums->why || fail(summing, sums->why);
}

/* Over the passes from 0 to the trip count plus `offset`. */
static bool sum_over_passes(Summing *summing, const Loop *loop, Value terms, long offset)
{
    Solver *solver = summing->solver;
    const Expr *pass = pass_symbol(&summing->interpreter->placeholders, loop);
    const Value count = settle(summing->summer->settler,
                               trip_count(summing->summer->settler->forms, loop), loop->preheader);
    Value sums = {.hazards = count.hazards, .why = count.why, .marks = count.marks};
    for (const Case *trips = count.cases; trips; trips = trips->next) {
        const Expr *last =
            expr_add(solver->algebra, trips->expr, expr_integer(solver->algebra, offset));
        for (const Case *term = terms.cases;
             term && expr_sign(solver->algebra, last) != SIGN_NEGATIVE; term = term->next) {
            SeriesConditions conditions = {0};
            const Value part = range_sum(
                solver, (Case){region_meet(solver, trips->where, term->where), term->expr, NULL},
                pass, last, &conditions);
            value_inherit(solver, &sums, part, (Region){0});
            for (const Case *at = part.cases; at; at = at->next)
                value_add_case(solver, &sums, at->where, at->expr);
            if (!add_series_conditions(summing, conditions, trips->where, &sums))
                return false;
        }
    }
    return add_sum(summing, loop->preheader, value_collected(solver, sums));
}

/* ---- Calls ---- */

static const char *why_it_varies(const Summing *summing, const Case *term)
{
    const PlaceholderList used =
        placeholders_in(&summing->interpreter->placeholders, as_value(term), false);
    return used.count ? why_unsettled(summing->summer->settler, used.items[0]) : NULL;
}

static bool sum_over_callers(Summing *summing, const RoutineGraph *routine, Value terms)
{
    bool *is_being_summed = &summing->summer->is_being_summed[routine->id];
    if (routine == summing->interpreter->symbols->graph->entry || *is_being_summed)
        return fail(summing, why_it_varies(summing, terms.cases));
    bool summed = true;
    *is_being_summed = true;
    for (size_t i = 0; summed && i < routine->callers.count; i++) {
        const CallSite *site = routine->callers.items[i];
        summed = !may_run(summing->paths, site->block) ||
                 add_sum(summing, site->block, value_at_call(summing->interpreter, terms, site));
    }
    *is_being_summed = false;
    return summed;
}

/* ---- Recursions ---- */

/* What a sum had come to, for trying another way. */
typedef struct {
    Summing summing;
    Equation equation;
    const Expr *last_weight;
} Checkpoint;

static Checkpoint checkpoint_of(const Summing *summing)
{
    const WeightedSum terms = summing->equation->terms;
    return (Checkpoint){*summing, *summing->equation,
                        terms.count ? VECTOR_LAST(terms).weight : NULL};
}

static void go_back(Summing *summing, const Checkpoint *checkpoint)
{
    *summing = checkpoint->summing;
    *summing->equation = checkpoint->equation;
    if (checkpoint->last_weight)
        VECTOR_LAST(summing->equation->terms).weight = checkpoint->last_weight;
}

static bool sum_by_recurrences(Summing *summing, const Checkpoint *start, SolvedRecursion way,
                               const RoutineGraph *routine, Value terms)
{
    go_back(summing, start);
    summing->has_tried_recurrences = true;
    summing->why = recursive_sum_add(&summing->recursive, way, routine, terms);
    return !summing->why;
}

static bool is_within_sum(const Summer *summer, const Recursion *recursion)
{
    for (size_t i = 0; i < recursion->members.count; i++)
        if (summer->is_being_summed[recursion->members.items[i]->id])
            return true;
    return false;
}

/* One that always ends is also tried without its invariant, which its first call may break. */
static bool sum_over_recursion(Summing *summing, const Checkpoint *start,
                               const RoutineGraph *routine, Value terms)
{
    static const Invariant none = {.always_ends = true};
    Recursion *recursion = recursion_of(&summing->summer->recursions, routine);
    if (!recursion || !budget_spend(&summing->solver->budget, (long)recursion->members.count) ||
        is_within_sum(summing->summer, recursion))
        return fail(summing, summing->why);
    const Invariant *invariant = invariant_of(recursion);
    return sum_by_recurrences(summing, start, (SolvedRecursion){recursion, invariant}, routine,
                              terms) ||
           (invariant->always_ends && invariant->is_needed &&
            sum_by_recurrences(summing, start, (SolvedRecursion){recursion, &none}, routine,
                               terms));
}

/* A recursion whose own calls pass fixed values needs no recurrence. */
static bool sum_over_calls(Summing *summing, const RoutineGraph *routine, Value terms)
{
    Value *in_one_call = summing->recursive.in_one_call;
    if (in_one_call) {
        *in_one_call = condition_or(summing->solver, *in_one_call, terms);
        return true;
    }
    if (!value_varies(&summing->interpreter->placeholders, terms))
        return add_sum(summing, routine->entry, terms);
    const Checkpoint start = checkpoint_of(summing);
    if (sum_over_callers(summing, routine, terms))
        return true;
    return summing->may_use_recurrences && sum_over_recursion(summing, &start, routine, terms);
}

/* ---- Annotations ---- */

void summer_add_link(Summer *summer, const Block *block, Link link)
{
    const Paths *paths = summer->settler->forms->paths;
    Arena *arena = paths->interpreter->solver->arena;
    if (may_run(paths, block) && !control_equivalent(paths, block, link.base))
        keymap_put(arena, &summer->links, paths->turn_of[block->id],
                   arena_copy(arena, &link, sizeof link));
}

static const Link *link_for(const Summing *summing, const Block *block, const Case *term)
{
    const Link *link = keymap_get(&summing->summer->links, summing->paths->turn_of[block->id]);
    const PlaceholderList used =
        placeholders_in(&summing->interpreter->placeholders, as_value(term), false);
    link = used.count ? link : NULL;
    for (size_t i = 0; link && i < used.count; i++)
        if (is_data_at(summing->summer->settler, used.items[i], link->base) ||
            !expr_depends_on(link->factor, used.items[i]->symbol))
            return NULL;
    return link;
}

static bool follow_link(Summing *summing, const Link *link, const Case *term)
{
    if (link->is_probability)
        summing->equation->kind = EQUATION_AVERAGE;
    return add_sum(
        summing, link->base,
        as_value(&(Case){term->where, expr_mul(summing->solver->algebra, term->expr, link->factor),
                         NULL}));
}

/* ---- One step outwards ---- */

static bool fail_at_test(Summing *summing, const Block *block, const Case *term)
{
    const PlaceholderList used =
        placeholders_in(&summing->interpreter->placeholders, as_value(term), false);
    if (summing->recursive.in_one_call)
        return fail(summing,
                    "a test that cannot be followed decides which calls its recursion makes");
    if (used.items[0]->kind == PLACEHOLDER_PASS)
        return fail(summing, "it depends on an index, and a test decides at which passes it runs");
    return fail(summing, block->owner->callers.count < 2
                             ? why_it_varies(summing, term)
                             : "it changes from call to call, and a test decides in which it runs");
}

/* The term, for each execution of `top`. */
static Value under_tests(Summing *summing, const Block *top, const Block *block, const Case *term)
{
    Settler *settler = summing->summer->settler;
    const Naming naming = settler->naming;
    settler->naming = NAMING_INPUT;
    Value tests = settle(settler, path_condition(summing->paths, top, block), top);
    settler->naming = naming;
    const PlaceholderList used = placeholders_in(&summing->interpreter->placeholders, tests, false);
    for (size_t i = 0; i < used.count; i++)
        tests.why = is_data_at(settler, used.items[i], top) ? NOT_FOLLOWED : tests.why;
    if (tests.why || tests.marks & MARK_DOUBTFUL)
        return (Value){.why = NOT_FOLLOWED};
    return value_marked(condition_and(summing->solver, tests, as_value(term)), MARK_ADVANCED);
}

static bool move_outwards(Summing *summing, const Block *block, const Case *term)
{
    Ssa *ssa = summing->interpreter->ssa;
    const Loop *loop = ssa_loop_of(ssa, block);
    const Block *finished =
        loop && loop->preheader ? block_of_finished_passes(summing->paths, loop) : NULL;
    const bool is_finished =
        finished && (control_equivalent(summing->paths, block, finished) ||
                     dominates(ssa_dominators(ssa, block->owner), finished, block));
    const Block *top = is_finished ? finished : loop ? loop->header : block->owner->entry;
    const bool is_each_time = control_equivalent(summing->paths, block, top);
    const bool has_count = !loop || !trip_count(summing->summer->settler->forms, loop).why;
    const Link *link = is_each_time && has_count ? NULL : link_for(summing, block, term);
    if (link)
        return follow_link(summing, link, term);
    if (!has_count)
        return fail(
            summing,
            arena_printf(summing->solver->arena,
                         "it changes within the loop on line %u, whose passes are not known",
                         span_line(loop->header->statement->span)));
    const Value terms = is_each_time ? as_value(term) : under_tests(summing, top, block, term);
    if (terms.why)
        return *terms.why ? fail(summing, terms.why) : fail_at_test(summing, block, term);
    summing->equation->is_advanced |= terms.marks & MARK_ADVANCED;
    if (!exclude(summing, terms.hazards, top) || !terms.cases)
        return !summing->why;
    return loop ? sum_over_passes(summing, loop, as_value(terms.cases), is_finished ? -1 : 0)
                : sum_over_calls(summing, block->owner, as_value(terms.cases));
}

/* Whether the block runs in every pass of a loop that is counted, and that leaves the term's data
 * alone. */
static bool can_leave_loop(const Summing *summing, const Block *block, const PlaceholderList *used)
{
    const Loop *loop = ssa_loop_of(summing->interpreter->ssa, block);
    if (!loop || trip_count(summing->summer->settler->forms, loop).why)
        return false;
    for (size_t i = 0; i < used->count; i++)
        if (loop_is_within(used->items[i]->loop, loop) &&
            is_data_at(summing->summer->settler, used->items[i], block))
            return false;
    const Block *finished = block_of_finished_passes(summing->paths, loop);
    return control_equivalent(summing->paths, block, loop->header) ||
           (finished && control_equivalent(summing->paths, block, finished));
}

static bool add_term(Summing *summing, const Block *block, Case term)
{
    Solver *solver = summing->solver;
    term.next = NULL;
    const PlaceholderList used =
        placeholders_in(&summing->interpreter->placeholders, as_value(&term), false);
    if (summing->left && used.count && !can_leave_loop(summing, block, &used)) {
        VECTOR_PUSH(solver->arena, *summing->left, (DataTerm){block, term.where, term.expr});
        return true;
    }
    for (size_t i = 0; i < used.count && !summing->left; i++)
        if (is_data_at(summing->summer->settler, used.items[i], block))
            return fail(summing, why_unsettled(summing->summer->settler, used.items[i]));
    if (used.count || summing->recursive.in_one_call)
        return move_outwards(summing, block, &term);
    const Expr *weight = value_in_one(summing->summer, as_value(&term), summing->equation->span);
    WeightedSum *terms = &summing->equation->terms;
    if (terms->count && VECTOR_LAST(*terms).block == block)
        VECTOR_LAST(*terms).weight = expr_add(solver->algebra, VECTOR_LAST(*terms).weight, weight);
    else
        VECTOR_PUSH(solver->arena, *terms, (Weighted){block, weight});
    return true;
}

static bool add_sum(Summing *summing, const Block *block, Value amount)
{
    Budget *budget = &summing->solver->budget;
    if (!may_run(summing->paths, block))
        return true;
    if (!budget_enter(budget))
        return fail(summing, TOO_MUCH_WORK);
    amount = settle(summing->summer->settler, amount, block);
    bool summed = !amount.why || fail(summing, amount.why);
    summing->equation->is_advanced |= amount.marks & MARK_ADVANCED;
    for (const Case *term = amount.cases; term && summed; term = term->next)
        summed = expr_is_zero(term->expr) || add_term(summing, block, *term);
    summed = summed && exclude(summing, amount.hazards, block);
    budget_leave(budget);
    return summed;
}

const Expr *value_in_one(Summer *summer, Value value, Span span)
{
    Algebra *algebra = summer->indicators.solver->algebra;
    const Expr *sum = expr_zero();
    for (const Case *at = value.cases; at; at = at->next)
        if (!expr_is_zero(at->expr))
            sum = expr_add(
                algebra, sum,
                expr_mul(algebra, at->expr, indicator_for(&summer->indicators, at->where, span)));
    return sum;
}

static const char *add_to_sum(void *context, const Block *block, Value amount)
{
    Summing *summing = context;
    return add_sum(summing, block, amount) ? NULL : summing->why;
}

static void begin_sum(Summing *summing, Summer *summer, Equation *equation,
                      bool may_use_recurrences)
{
    ClosedForms *forms = summer->settler->forms;
    *summing =
        (Summing){summer,
                  forms->solver,
                  forms->interpreter,
                  forms->paths,
                  equation,
                  .recursive = {&summer->recursions, equation, add_to_sum, .context = summing},
                  .may_use_recurrences = may_use_recurrences};
}

static const char *end_sum(Summing *summing, bool summed)
{
    Solver *solver = summing->solver;
    const char *why = summed ? recursive_sum_finish(&summing->recursive) : summing->why;
    if (algebra_failed(solver->algebra)) {
        solver->budget.is_exhausted |= algebra_status(solver->algebra) == ALGEBRA_LIMIT;
        why = arena_strdup(solver->arena, algebra_error(solver->algebra));
        algebra_clear_failure(solver->algebra);
    }
    if (why && summing->has_tried_recurrences)
        keymap_put(solver->arena, &summing->summer->reasons,
                   summing->equation->block->statement->id, why);
    return why;
}

/* A routine that is called through a variable is no number to put in a recurrence. */
const char *sum_over(Summer *summer, Equation *equation, const Block *block, Value amount)
{
    Summing summing;
    begin_sum(&summing, summer, equation,
              equation->is_proved && equation->block->role != BLOCK_TARGET);
    return end_sum(&summing, add_sum(&summing, block, amount));
}

const char *sum_over_data(Summer *summer, Equation *equation, const Block *block, Value amount,
                          DataTerms *left)
{
    Summing summing;
    begin_sum(&summing, summer, equation, false);
    summing.left = left;
    return end_sum(&summing, add_sum(&summing, block, amount));
}

const char *sum_over_recursions(Summer *summer, Equation *equation, const Block *block,
                                Value amount)
{
    Summing summing;
    begin_sum(&summing, summer, equation, true);
    return end_sum(&summing, add_sum(&summing, block, amount));
}

const char *count_by_recurrences(Summer *summer, Equation *equation)
{
    Summing summing;
    Value terms = {0};
    begin_sum(&summing, summer, equation, true);
    summing.recursive.in_one_call = &terms;
    const bool is_followed =
        add_sum(&summing, equation->block, value_known(summing.solver, expr_one()));
    summing.recursive.in_one_call = NULL;
    const Checkpoint start = checkpoint_of(&summing);
    return end_sum(&summing, is_followed && sum_over_recursion(&summing, &start,
                                                               equation->block->owner, terms));
}

const char *why_recursion_is_open(const Summer *summer, const Block *block)
{
    return keymap_get(&summer->reasons, block->statement->id);
}
