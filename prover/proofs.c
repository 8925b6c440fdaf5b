#include "prover/proofs.h"

#include "prover/closing.h"
#include "prover/unknown_sums.h"

#include <string.h>

static ClosedForms *forms_of(const Proofs *proofs)
{
    return proofs->summer->settler->forms;
}

static void state(const Proofs *proofs, Equation equation)
{
    VECTOR_PUSH(forms_of(proofs)->solver->arena, *proofs->equations, equation);
}

static void begin_question(Solver *solver)
{
    if (algebra_failed(solver->algebra))
        algebra_clear_failure(solver->algebra);
    budget_begin_question(&solver->budget);
}

/* ---- Loops ---- */

/* The loop of a loop's body or of a label; NULL if control never comes back to it. */
static const Loop *loop_at(const Proofs *proofs, const Block *block)
{
    const Loop *loop = ssa_loop_of(forms_of(proofs)->interpreter->ssa, block);
    return loop && loop->header->statement == block->statement ? loop : NULL;
}

static bool calls_unseen_code(const FlowGraph *graph, const Construct *loop)
{
    const Writes all = {.all = {graph->writes.items, graph->writes.count, 0}};
    for (size_t i = writes_from(&all, loop->position); i < all.all.count; i++) {
        const Construct *at = all.all.items[i]->statement;
        while (at && at != loop)
            at = at->parent;
        if (!at || all.all.items[i]->opcode == OP_CALL_OUT)
            return at != NULL;
    }
    return false;
}

/* A sketch's `while n > 0 do Advance` leaves the change to a routine that it does not show. */
static void warn_if_stuck(const Proofs *proofs, const Loop *loop, const char *why)
{
    const Construct *statement = loop->header->statement;
    if (strcmp(why, NO_PASS_CHANGES_ITS_TEST) == 0 && loop->exits.count == 1 &&
        construct_is_loop(statement) &&
        !calls_unseen_code(forms_of(proofs)->interpreter->symbols->graph, statement))
        report_warning(proofs->diagnostics, statement->span,
                       "no pass changes this loop's test: once it repeats, it cannot end");
}

/* Returns NULL, or why it could not. */
static const char *state_loop(Proofs *proofs, const Block *body, const Loop *loop)
{
    ClosedForms *forms = forms_of(proofs);
    const Value count = trip_count(forms, loop);
    if (count.why)
        return count.why;
    const Block *finished =
        body == loop->header ? NULL : block_of_finished_passes(forms->paths, loop);
    Equation equation = proved_equation(finished ? finished : loop->header, body->statement->span);
    const char *why = sum_over(proofs->summer, &equation, loop->preheader, count);
    if (!finished)
        VECTOR_PUSH(forms->solver->arena, equation.terms, (Weighted){loop->preheader, expr_one()});
    if (!why)
        state(proofs, equation);
    keymap_put(forms->solver->arena, &proofs->reasons, body->id, why);
    return why;
}

/* Advanced proofs wait, so that the others have the first choice of names. */
static void prove_loop(Proofs *proofs, const Block *body)
{
    Arena *arena = forms_of(proofs)->solver->arena;
    const Loop *loop = loop_at(proofs, body);
    const bool can_wait = loop && trip_count(forms_of(proofs), loop).marks & MARK_ADVANCED;
    const char *why = can_wait ? "" : loop ? state_loop(proofs, body, loop) : NULL;
    if (!why)
        return;
    warn_if_stuck(proofs, loop, why);
    keymap_put(arena, &proofs->reasons, body->id, why);
    VECTOR_PUSH(arena, proofs->uncounted, body);
}

/* Each routine is a symbol, so the sum of the value called has each one's calls as a coefficient.
 */
static void prove_target(const Proofs *proofs, const Block *target, const Block *choice)
{
    Interpreter *interpreter = forms_of(proofs)->interpreter;
    Algebra *algebra = interpreter->solver->algebra;
    Equation equation = proved_equation(target, target->part->span);
    if (!target->site || choice->test->type.kind != SCALAR_ROUTINE ||
        sum_over(proofs->summer, &equation, choice, instruction_value(interpreter, choice->test)))
        return;
    const Expr *routine = symbols_of_routine(interpreter->symbols, target->site->callee);
    for (size_t i = 0; i < equation.terms.count; i++) {
        const Expr **weight = &equation.terms.items[i].weight;
        *weight = expr_sub(algebra, expr_substitute(algebra, *weight, routine, expr_one()),
                           expr_substitute(algebra, *weight, routine, expr_zero()));
    }
    state(proofs, equation);
}

void prove_loops(Proofs *proofs)
{
    const ClosedForms *forms = forms_of(proofs);
    const BlockList *blocks = &forms->interpreter->symbols->graph->blocks;
    for (size_t i = 0; i < blocks->count; i++) {
        const Block *block = blocks->items[i];
        const BlockList *next = &block->successors;
        if (!may_run(forms->paths, block)) {
            if (block->is_reachable)
                state(proofs, proved_equation(block, block_span(block)));
            continue;
        }
        begin_question(forms->solver);
        if (block->role == BLOCK_LOOP_BODY || block->role == BLOCK_LABEL)
            prove_loop(proofs, block);
        for (size_t j = 0; next->count > 1 && j < next->count; j++)
            if (next->items[j]->role == BLOCK_TARGET)
                prove_target(proofs, next->items[j], block);
    }
    begin_question(forms->solver);
}

/* ---- Loops that are left ---- */

/* Loops whose bounds are the same data may give each other's counts, whatever that data is. */
static void tie_to_others(const Proofs *proofs, const Loop *loop, UnknownSums *sums)
{
    ClosedForms *forms = forms_of(proofs);
    const Block *finished = block_of_finished_passes(forms->paths, loop);
    Equation equation = proved_equation(finished, loop->header->statement->span);
    DataTerms left = {0};
    equation.is_advanced = true;
    if (finished &&
        !sum_over_data(proofs->summer, &equation, loop->preheader, trip_count(forms, loop),
                       &left) &&
        eliminate_unknown_sums(sums, forms->paths, &equation, left))
        state(proofs, equation);
}

static void prove_loops_again(Proofs *proofs)
{
    ClosedForms *forms = forms_of(proofs);
    UnknownSums sums = {0};
    for (size_t i = 0; i < proofs->uncounted.count; i++) {
        const Block *body = proofs->uncounted.items[i];
        const Loop *loop = loop_at(proofs, body);
        Equation equation;
        begin_question(forms->solver);
        if (trip_count(forms, loop).why) {
            if (net_change_at_exit(proofs->summer, loop, &equation))
                state(proofs, equation);
        } else if (state_loop(proofs, body, loop)) {
            tie_to_others(proofs, loop, &sums);
        } else {
            VECTOR_LAST(*proofs->equations).is_advanced = true;
        }
    }
}

/* ---- Tests ---- */

static size_t case_count(Value value)
{
    size_t count = 0;
    for (const Case *at = value.cases; at; at = at->next)
        count++;
    return count;
}

/* Any arm may be the one that gets the name. A loop's body keeps its own reason. */
static void explain_arms(Proofs *proofs, const Block *fork, const char *why)
{
    for (size_t i = 0; *why && i < fork->successors.count; i++)
        if (!keymap_get(&proofs->reasons, fork->successors.items[i]->id))
            keymap_put(forms_of(proofs)->solver->arena, &proofs->reasons,
                       fork->successors.items[i]->id, why);
}

static bool prove_arm(Proofs *proofs, const Block *fork, const Block *arm, Value condition)
{
    Equation equation = proved_equation(arm, open_flow_span(arm));
    equation.is_advanced = true;
    const char *why = condition.why ? condition.why
                      : condition.marks & MARK_DOUBTFUL
                          ? "it tests names that are not declared"
                          : sum_over(proofs->summer, &equation, fork, condition);
    if (why)
        explain_arms(proofs, fork, why);
    else
        state(proofs, equation);
    return !why;
}

/* Its tests would prove that it is never left, which Kirchhoff's law would take for an error. */
static bool is_stuck(const Proofs *proofs, const Loop *loop)
{
    const char *why = loop ? trip_count(forms_of(proofs), loop).why : NULL;
    return why && (strcmp(why, MAY_NEVER_END) == 0 || strcmp(why, NO_PASS_CHANGES_ITS_TEST) == 0);
}

/* The test that is a loop's only way out has been dealt with. So has one that is annotated. */
static bool needs_proof(const Proofs *proofs, const Block *fork, const bool *is_annotated)
{
    const ClosedForms *forms = forms_of(proofs);
    if (fork->successors.count < 2 || !fork->test || fork->site || !may_run(forms->paths, fork))
        return false;
    const Loop *loop = ssa_loop_of(forms->interpreter->ssa, fork);
    if (fork->is_switch || fork->successors.count > 2)
        return fork->is_switch;
    return !(loop && loop->exits.count == 1 && loop->exits.items[0].from == fork) &&
           !is_annotated[forms->paths->turn_of[fork->successors.items[0]->id]] &&
           !is_annotated[forms->paths->turn_of[fork->successors.items[1]->id]];
}

/* Of two arms one is enough, and the one with fewer cases is tried first. */
static void prove_test(Proofs *proofs, const Block *fork)
{
    Paths *paths = forms_of(proofs)->paths;
    Block *const *arms = fork->successors.items;
    const Value first = arc_condition(paths, fork, arms[0]);
    if (first.why) {
        explain_arms(proofs, fork, first.why);
        return;
    }
    if (fork->is_switch) {
        for (size_t i = 0; i + 1 < fork->successors.count; i++)
            prove_arm(proofs, fork, arms[i], i ? arc_condition(paths, fork, arms[i]) : first);
        return;
    }
    const Value second = case_count(first) > 1 ? arc_condition(paths, fork, arms[1]) : first;
    if (second.why || case_count(first) <= case_count(second) ||
        !prove_arm(proofs, fork, arms[1], second))
        prove_arm(proofs, fork, arms[0], first);
}

static void prove_tests(Proofs *proofs)
{
    const ClosedForms *forms = forms_of(proofs);
    const FlowGraph *graph = forms->interpreter->symbols->graph;
    bool *is_annotated = ARENA_ARRAY(forms->solver->arena, bool, graph->blocks.count);
    for (size_t i = 0; i < graph->claims.count; i++)
        if (graph->claims.items[i].block->is_reachable)
            is_annotated[forms->paths->turn_of[graph->claims.items[i].block->id]] = true;
    for (size_t i = 0; i < graph->blocks.count; i++) {
        if (!needs_proof(proofs, graph->blocks.items[i], is_annotated))
            continue;
        begin_question(forms->solver);
        if (!is_stuck(proofs, ssa_loop_of(forms->interpreter->ssa, graph->blocks.items[i])))
            prove_test(proofs, graph->blocks.items[i]);
    }
}

void prove_the_rest(Proofs *proofs)
{
    Settler *settler = proofs->summer->settler;
    Solver *solver = settler->forms->solver;
    settler->naming = proofs->leaves_values_unnamed ? settler->naming : NAMING_ANY;
    settler->forms->interpreter->symbols->spares_annotations = true;
    prove_loops_again(proofs);
    settler->naming = NAMING_INPUT;
    prove_tests(proofs);
    for (size_t i = 0; i < settler->named.count; i++) {
        TallyValue tally;
        Equation equation;
        begin_question(solver);
        if (!net_change_of_tally(proofs->summer, settler->named.items[i], &tally, &equation))
            continue;
        tally.equation = proofs->equations->count;
        VECTOR_PUSH(solver->arena, proofs->tallies, tally);
        state(proofs, equation);
    }
    begin_question(solver);
}

const Expr *items_copied(Summer *summer, const Charge *copy)
{
    Interpreter *interpreter = summer->settler->forms->interpreter;
    Solver *solver = interpreter->solver;
    begin_question(solver);
    const Value items =
        settle(summer->settler, instruction_value(interpreter, copy->instruction), copy->block);
    if (!items.why && !value_varies(&interpreter->placeholders, items))
        return value_in_one(summer, items, copy->span);
    begin_question(solver);
    const Expr *symbol =
        names_unused(&interpreter->symbols->names,
                     arena_printf(solver->arena, "ITEMS_%u", span_line(copy->span)));
    symbols_note_unknown(interpreter->symbols, (OpenFlow){symbol, copy->block, copy->span,
                                                          "the mean number of items in this copy"});
    return symbol;
}

/* ---- What stays open ---- */

const char *why_open(const Proofs *proofs, const Block *block)
{
    const Interpreter *interpreter = forms_of(proofs)->interpreter;
    const char *why = keymap_get(&proofs->reasons, block->id);
    const bool is_c = interpreter->symbols->graph->language == LANGUAGE_C;
    if (!why || !block_is_outcome(block))
        return why;
    const bool is_unwritten = block->role == BLOCK_ELSE && !block->statement->control->otherwise;
    return arena_printf(
        interpreter->solver->arena, "%s; write %s %s %s before %s", why, is_c ? "/*@" : "{@",
        block->role == BLOCK_LOOP_BODY ? "E per entry" : "probability P", is_c ? "*/" : "}",
        block->role == BLOCK_LOOP_BODY ? "the body"
        : is_unwritten                 ? "the other arm"
                                       : "it");
}
