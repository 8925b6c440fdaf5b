#include "prover/recursion/recursive_sum.h"

#include "prover/arithmetic.h"
#include "prover/floors.h"
#include "prover/recursion/calls.h"
#include "prover/recursion/clauses.h"
#include "prover/recursion/origins.h"
#include "prover/recursion/totals.h"
#include "symbolic/recurrence/recurrence.h"

#include <string.h>

static Interpreter *interpreter_of(const RecursiveSum *sum)
{
    return sum->recursions->settler->forms->interpreter;
}

/* ---- Calls from outside ---- */

static Value at_start_of_run(const RecursiveSum *sum, Value value)
{
    Interpreter *interpreter = interpreter_of(sum);
    const PlaceholderList used = placeholders_in(&interpreter->placeholders, value, true);
    for (size_t i = 0; i < used.count; i++)
        value =
            value_substitute(interpreter->solver, value, used.items[i]->symbol,
                             value_from_outside(sum->recursions->settler, used.items[i]->variable));
    return value;
}

/* The run's own call of the entry has no block: it is the entry's count less its callers'. */
static const char *add_first_call(const RecursiveSum *sum, const RoutineGraph *entry, Value total)
{
    Solver *solver = interpreter_of(sum)->solver;
    total = at_start_of_run(sum, total);
    const char *why = sum->add(sum->context, entry->entry, total);
    const Value taken_back =
        value_subtract(solver, value_known(solver, expr_zero()), (Value){.cases = total.cases});
    for (size_t i = 0; !why && i < entry->callers.count; i++)
        why = sum->add(sum->context, entry->callers.items[i]->block, taken_back);
    return why;
}

/* Adds a value for each call that comes to a member from outside its recursion. */
static const char *add_starts(const RecursiveSum *sum, const Recursion *recursion, size_t member,
                              Value total)
{
    Interpreter *interpreter = interpreter_of(sum);
    const RoutineGraph *routine = recursion->members.items[member];
    const char *why =
        routine == interpreter->symbols->graph->entry ? add_first_call(sum, routine, total) : NULL;
    for (size_t i = 0; !why && i < recursion->starts.count; i++) {
        const CallSite *site = recursion->starts.items[i];
        if (site->callee == routine)
            why = sum->add(sum->context, site->block, value_at_call(interpreter, total, site));
    }
    return why;
}

/* ---- Totals ---- */

typedef struct {
    RecursiveSum *sum;
    SolvedRecursion way;
    const RoutineGraph *routine;
    Value terms;
} Question;

/* A question whose totals have no closed form, and those before it. */
typedef struct UnsolvedTotal {
    const Invariant *invariant;
    const RoutineGraph *routine;
    Value terms, totals[MOST_MEMBERS];
    const struct UnsolvedTotal *earlier;
} UnsolvedTotal;

static Value right_side(void *context, size_t member, const Expr *const *unknowns)
{
    const Question *question = context;
    RecursiveSum *sum = question->sum;
    const bool is_own = question->way.recursion->members.items[member] == question->routine;
    Value side = is_own ? question->terms : (Value){0};
    const BlockAmounts calls = calls_of_member(question->way.recursion, member, unknowns);
    const char *why = NULL;
    sum->in_one_call = &side;
    for (size_t i = 0; i < calls.count && !why; i++)
        why = sum->add(sum->context, calls.items[i].block, calls.items[i].amount);
    sum->in_one_call = NULL;
    return why ? (Value){.why = why} : value_collected(interpreter_of(sum)->solver, side);
}

static const char *answer(Question question, Value *totals)
{
    return recursion_totals(question.way.recursion, question.way.invariant,
                            (CallAmount){right_side, &question, question.sum->equation->span},
                            totals);
}

static bool are_closed(const Recursion *recursion, const Value *totals)
{
    for (size_t i = 0; i < recursion->members.count; i++)
        for (const Case *at = totals[i].cases; at; at = at->next)
            if (expr_has_application(at->expr))
                return false;
    return true;
}

static bool has_atoms(Value terms)
{
    for (const Case *at = terms.cases; at; at = at->next)
        if (!has_no_atoms(at->expr))
            return true;
    return false;
}

/* Totals are linear in the terms. So if these are an earlier question's times a sign, but for a
 * polynomial, one recurrence serves both: the loops over two halves then add up in closed form. */
static bool answer_by(const UnsolvedTotal *known, long sign, Question question, Value *totals)
{
    const Recursion *recursion = question.way.recursion;
    Solver *solver = recursion->settler->forms->solver;
    const Region domain = known->invariant->domains[member_index(recursion, question.routine)];
    const Value factor = value_known(solver, expr_integer(solver->algebra, sign));
    const Value opposite = value_known(solver, expr_integer(solver->algebra, -sign));
    const Value rest =
        condition_or(solver, question.terms, value_multiply(solver, known->terms, opposite));
    question.terms =
        terms_within(solver, value_collected(solver, terms_within(solver, rest, domain)), domain);
    if (has_atoms(question.terms))
        return false;
    Value parts[MOST_MEMBERS] = {0};
    if (question.terms.why ||
        (question.terms.cases && (answer(question, parts) || !are_closed(recursion, parts))))
        return false;
    for (size_t i = 0; i < recursion->members.count; i++)
        totals[i] =
            condition_or(solver, parts[i], value_multiply(solver, known->totals[i], factor));
    return true;
}

static const char *find_totals(Question question, Value *totals)
{
    Recursion *recursion = question.way.recursion;
    const char *why = answer(question, totals);
    if (why || are_closed(recursion, totals))
        return why;
    for (const UnsolvedTotal *known = recursion->unsolved; known; known = known->earlier) {
        const bool may_serve =
            known->routine == question.routine && known->invariant == question.way.invariant &&
            (has_atoms(question.terms) || value_equal(known->terms, question.terms));
        if (may_serve &&
            (answer_by(known, 1, question, totals) || answer_by(known, -1, question, totals)))
            return NULL;
    }
    Solver *solver = interpreter_of(question.sum)->solver;
    UnsolvedTotal *own = ARENA_NEW(solver->arena, UnsolvedTotal);
    *own =
        (UnsolvedTotal){question.way.invariant, question.routine, .earlier = recursion->unsolved};
    for (const Case *at = question.terms.cases; at; at = at->next) /* they may be on the stack */
        value_add_case(solver, &own->terms, at->where, at->expr);
    memcpy(own->totals, totals, recursion->members.count * sizeof *totals);
    if (budget_spend(&solver->budget, 1))
        recursion->unsolved = own;
    return NULL;
}

/* The invariant was shown for integers that do not overflow, and may speak of variables that the
 * recurrences lack. */
static const char *exclude_hazards_of_invariant(const RecursiveSum *sum, SolvedRecursion way)
{
    const CallSites sites = way.recursion->inner_calls;
    const char *why = NULL;
    for (size_t i = 0; i < sites.count && way.invariant->is_needed && !why; i++) {
        const CallSite *site = sites.items[i];
        const Case inside = {way.invariant->domains[member_index(way.recursion, site->callee)],
                             expr_zero(), NULL};
        why = sum->add(sum->context, site->block,
                       value_at_call(interpreter_of(sum), (Value){.cases = &inside}, site));
    }
    return why;
}

/* An argument that we cannot compute is worth a name here, as a loop's bound is. */
const char *recursive_sum_add(RecursiveSum *sum, SolvedRecursion way, const RoutineGraph *routine,
                              Value terms)
{
    Settler *settler = sum->recursions->settler;
    Value totals[MOST_MEMBERS];
    const char *why = find_totals((Question){sum, way, routine, terms}, totals);
    why = why ? why : exclude_hazards_of_invariant(sum, way);
    const Naming naming = settler->naming;
    settler->naming = naming < NAMING_SET_ONCE ? NAMING_SET_ONCE : naming;
    for (size_t i = 0; !why && i < way.recursion->members.count; i++)
        why = add_starts(sum, way.recursion, i, totals[i]);
    settler->naming = naming;
    sum->equation->is_advanced = true;
    VECTOR_PUSH(interpreter_of(sum)->solver->arena, sum->solved, way);
    return why;
}

/* ---- Hazards ---- */

static bool postpones(void *context, const RoutineGraph *routine, Hazard hazard)
{
    RecursiveSum *sum = context;
    if (!region_varies(&interpreter_of(sum)->placeholders, hazard.where) ||
        !recursion_of(sum->recursions, routine))
        return false;
    for (size_t i = 0; i < sum->postponed.count; i++) {
        const Hazard *known = &sum->postponed.items[i].hazard;
        if (known->danger.kind == hazard.danger.kind && region_equal(known->where, hazard.where))
            return true;
    }
    VECTOR_PUSH(interpreter_of(sum)->solver->arena, sum->postponed,
                (HazardAtEntry){routine, hazard});
    return true;
}

HazardHandler recursive_sum_handler(RecursiveSum *sum)
{
    return (HazardHandler){postpones, sum};
}

/* The way that assumes the least; its invariant is NULL if the recursion was not solved. */
static SolvedRecursion way_of(const RecursiveSum *sum, const RoutineGraph *routine)
{
    SolvedRecursion way = {recursion_of(sum->recursions, routine), NULL};
    for (size_t i = 0; i < sum->solved.count; i++)
        if (sum->solved.items[i].recursion == way.recursion &&
            (!way.invariant || way.invariant->is_needed))
            way = sum->solved.items[i];
    return way;
}

static const char *exclude(const RecursiveSum *sum, HazardAtEntry own)
{
    const SolvedRecursion way = way_of(sum, own.routine);
    if (!way.invariant)
        return exclude_hazards(sum->recursions->settler, sum->equation, &own.hazard,
                               own.routine->entry);
    const size_t member = member_index(way.recursion, own.routine);
    const char *why = NULL;
    for (size_t i = 0; !why && i < way.recursion->members.count; i++)
        if (is_started_at(way.recursion, i))
            why = add_starts(sum, way.recursion, i,
                             hazard_origins(way.recursion, way.invariant, own.hazard, member, i));
    return why;
}

/* A hazard that leaves one recursion may be postponed in another. */
const char *recursive_sum_finish(RecursiveSum *sum)
{
    const char *why = NULL;
    for (size_t i = 0; !why && i < sum->postponed.count; i++)
        why = exclude(sum, sum->postponed.items[i]);
    return why;
}
