#include "prover/closed_forms.h"

#include "prover/arithmetic.h"
#include "prover/facts.h"
#include "prover/induction.h"
#include "prover/ranges.h"
#include "prover/recursion/restored.h"
#include "prover/simulation.h"

enum {
    MOST_JOINED = 32,
};

ClosedForms *closed_forms_new(Paths *paths)
{
    Solver *solver = paths->interpreter->solver;
    ClosedForms *forms = ARENA_NEW(solver->arena, ClosedForms);
    *forms = (ClosedForms){.solver = solver,
                           .interpreter = paths->interpreter,
                           .paths = paths,
                           .never = expr_fresh_symbol(solver->algebra, "never")};
    return forms;
}

static Value changed(const ClosedForms *forms, const Placeholder *phi)
{
    const Instruction *write = last_write(forms->interpreter->ssa, phi->version);
    return write ? changed_by(forms->interpreter, phi->variable, write)
                 : value_unknown(forms->solver, "'%s' is changed on the way here",
                                 phi->variable->name);
}

/* ---- Replacing ---- */

/* Definitions bring in passes and entry values, so those go last. */
static uint32_t lateness(const ClosedForms *forms, const Placeholder *placeholder)
{
    if (placeholder->kind == PLACEHOLDER_ENTRY || placeholder->kind == PLACEHOLDER_PASS)
        return placeholder->kind == PLACEHOLDER_PASS;
    return 2 + ssa_node(forms->interpreter->ssa, placeholder->block)->rank;
}

static bool is_listed(const PlaceholderList *list, const Placeholder *placeholder)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] == placeholder)
            return true;
    return false;
}

Value replace_placeholders(ClosedForms *forms, Value value, Replacement *replacement, void *context)
{
    Solver *solver = forms->solver;
    PlaceholderList staying;
    staying.count = 0;
    while (!value.why) {
        const PlaceholderList used =
            placeholders_in(&forms->interpreter->placeholders, value, true);
        Placeholder *latest = NULL;
        for (size_t i = 0; i < used.count; i++)
            if (!is_listed(&staying, used.items[i]) &&
                (!latest || lateness(forms, used.items[i]) > lateness(forms, latest)))
                latest = used.items[i];
        if (!latest)
            break;
        if (staying.count == MOST_PLACEHOLDERS || !budget_enter(&solver->budget))
            return (Value){.why = TOO_MUCH_WORK};
        const Value by = replacement(context, latest, value_depends_on(value, latest->symbol));
        budget_leave(&solver->budget);
        if (by.why)
            staying.items[staying.count++] = latest;
        else
            value = value_substitute(solver, value, latest->symbol, by);
    }
    return budget_spend(&solver->budget, 0) ? value : (Value){.why = TOO_MUCH_WORK};
}

bool is_defined_at(ClosedForms *forms, Placeholder *placeholder, const Block *block)
{
    if (placeholder->kind == PLACEHOLDER_PASS &&
        ssa_loop_holds(forms->interpreter->ssa, placeholder->loop, block))
        return false;
    return !definition_of(forms, placeholder).why;
}

/* The placeholders of one loop, or of one whole routine, as a block sees them. */
typedef struct {
    ClosedForms *forms;
    const Loop *loop;
    const Block *block;
    const Placeholder *unknown; /* that is being solved for */
} Scope;

static bool is_in_scope(const Scope *scope, const Placeholder *placeholder)
{
    return placeholder->kind != PLACEHOLDER_ENTRY &&
           placeholder->block->owner == scope->block->owner &&
           loop_is_within(placeholder->loop, scope->loop);
}

static Value definition_in_scope(void *context, Placeholder *placeholder, bool is_in_a_case)
{
    (void)is_in_a_case;
    const Scope *scope = context;
    const bool goes = placeholder != scope->unknown && is_in_scope(scope, placeholder) &&
                      is_defined_at(scope->forms, placeholder, scope->block);
    return goes ? placeholder->definition : (Value){.why = NOT_FOLLOWED};
}

static const Placeholder *leftover_in(const Scope *scope, Value value)
{
    const PlaceholderList left =
        placeholders_in(&scope->forms->interpreter->placeholders, value, false);
    for (size_t i = 0; i < left.count; i++) {
        const Placeholder *one = left.items[i];
        if (one != scope->unknown && is_in_scope(scope, one) &&
            !(one->kind == PLACEHOLDER_PASS && one->loop == scope->loop))
            return one;
    }
    return NULL;
}

/* Unknown unless all of the scope's placeholders go, but for its own pass. Data is taken not to
 * overflow a wide type. */
static Value expanded(const Scope *scope, Value value)
{
    Solver *solver = scope->forms->solver;
    value = replace_placeholders(scope->forms, value, definition_in_scope, (void *)scope);
    const Placeholder *left = leftover_in(scope, value);
    Value kept = {.cases = value.cases, .why = value.why, .marks = value.marks};
    for (const Hazard *at = value.hazards; at && !left; at = at->next) {
        const Placeholder *own =
            leftover_in(scope, (Value){.cases = &(Case){at->where, expr_one(), NULL}});
        if (!own)
            value_add_hazard(solver, &kept, at->where, at->danger);
        else if (!danger_spares_data(at->danger))
            left = own;
    }
    return !left ? kept
                 : (Value){.why = left->definition.why ? left->definition.why : NOT_FOLLOWED};
}

/* ---- Joins ---- */

/* A join under the same test that needs no choice is no obstacle to seeing that two arms agree. */
static Value plain_inner_join(void *context, Placeholder *placeholder, bool is_in_a_case)
{
    const Scope *scope = context;
    Ssa *ssa = scope->forms->interpreter->ssa;
    const bool is_inner =
        is_in_a_case && placeholder->kind == PLACEHOLDER_JOIN &&
        placeholder->block != scope->block && placeholder->block->owner == scope->block->owner &&
        dominates(ssa_dominators(ssa, scope->block->owner), scope->block, placeholder->block);
    return is_inner && value_formula(definition_of(scope->forms, placeholder))
               ? placeholder->definition
               : (Value){.why = NOT_FOLLOWED};
}

static Value value_leaving(ClosedForms *forms, const Variable *variable, const Block *block,
                           const Block *top)
{
    return replace_placeholders(forms,
                                variable_value(forms->interpreter, variable, block, AT_BLOCK_END),
                                plain_inner_join, &(Scope){forms, NULL, top, NULL});
}

/* The variable's value on whichever of these arcs to `join` is taken. `top` dominates them all. */
static Value chosen(ClosedForms *forms, const Variable *variable, Blocks arcs, const Block *join,
                    const Block *top)
{
    Solver *solver = forms->solver;
    Value values[MOST_JOINED], result = {.marks = arcs.count > 1 ? MARK_ADVANCED : 0};
    bool agree = true;
    if (arcs.count > MOST_JOINED)
        return (Value){.why = NOT_FOLLOWED};
    for (uint32_t i = 0; i < arcs.count; i++) {
        values[i] = value_leaving(forms, variable, arcs.items[i], top);
        if (values[i].why)
            return values[i];
        agree = agree && value_equal(values[0], values[i]);
    }
    for (uint32_t i = 0; i < arcs.count && !result.why; i++) {
        if (agree) {
            value_inherit(solver, &result, values[i], (Region){0});
            result.cases = values[i].cases;
            result.marks = i ? result.marks : values[i].marks;
            continue;
        }
        const Value taken = condition_and(solver, path_condition(forms->paths, top, arcs.items[i]),
                                          arc_condition(forms->paths, arcs.items[i], join));
        result = condition_or(solver, result, condition_and(solver, taken, values[i]));
    }
    return result.marks & MARK_DOUBTFUL ? (Value){.why = NOT_FOLLOWED} : result;
}

static Value join_definition(ClosedForms *forms, const Placeholder *phi)
{
    const DominatorNode *node = ssa_node(forms->interpreter->ssa, phi->block);
    const Value value =
        phi->loop && phi->loop->side_entries.count
            ? (Value){.why = NOT_FOLLOWED}
            : chosen(forms, phi->variable, node->predecessors, phi->block, node->dominator);
    return value.why ? changed(forms, phi) : value_marked(value, MARK_ADVANCED);
}

/* ---- Counters ---- */

static Value counter_definition(ClosedForms *forms, const Placeholder *phi)
{
    Interpreter *interpreter = forms->interpreter;
    Solver *solver = forms->solver;
    const Loop *loop = phi->loop;
    const Variable *index = phi->variable->index;
    if (!loop->preheader)
        return value_unknown(solver, "a goto may bring another value of '%s'",
                             (index ? index : phi->variable)->name);
    if (index && ssa_writes(interpreter->ssa, index)->is_untracked)
        return variable_value(interpreter, index, phi->block, 0);
    const Instruction *intruder = index ? write_to_index(interpreter->ssa, phi) : NULL;
    if (intruder)
        return changed_by(interpreter, index, intruder);
    const Blocks latches = {loop->latches.items, (uint32_t)loop->latches.count};
    Value next = chosen(forms, phi->variable, latches, loop->header, loop->header);
    const Scope scope = {forms, loop, loop->header, phi};
    const bool is_plain = value_formula(next) && !next.hazards && !leftover_in(&scope, next);
    const Region facts = is_plain || next.why ? (Region){0} : facts_of_a_pass(forms->paths, loop);
    const Expr *whole = value_formula(next);
    if (whole && expr_is_symbol(whole) && whole != phi->symbol)
        next = with_flag_known(solver, next, whole, facts);
    next = expanded(&scope, given_facts(solver, next, facts));
    if (next.why)
        return changed(forms, phi);
    const Induction induction = {
        phi->symbol, pass_symbol(&interpreter->placeholders, loop),
        variable_value(interpreter, phi->variable, loop->preheader, AT_BLOCK_END),
        with_flag_known(solver, given_facts(solver, next, facts), phi->symbol, facts),
        is_meant_to_wrap(loop, phi->variable)};
    Value closed = induction_solve(solver, &induction);
    if (closed.why)
        return *closed.why ? closed : changed(forms, phi);
    if (induction.wraps && !(next.marks & MARK_ADVANCED))
        closed.marks &= induction.start.marks | ~(unsigned)MARK_ADVANCED;
    return value_marked(closed, has_plain_steps(interpreter->ssa, phi) ? 0 : MARK_ADVANCED);
}

/* ---- Trip counts ---- */

/* With one way out, the tests inside the loop matter only if they lie on the way to it. */
static Value leaving_condition(ClosedForms *forms, const Loop *loop)
{
    Solver *solver = forms->solver;
    const Scope scope = {forms, loop, loop->header, NULL};
    Value leaves = {.why = loop->has_unlisted_exits ? "it has too many ways out" : NULL};
    for (size_t i = 0; i < loop->exits.count && !leaves.why; i++) {
        const Arc exit = loop->exits.items[i];
        const Value last = arc_condition(forms->paths, exit.from, exit.to);
        const Value one =
            last.why ? last
                     : condition_and(solver, path_condition(forms->paths, loop->header, exit.from),
                                     last);
        leaves = condition_or(solver, leaves, one.why ? one : expanded(&scope, one));
    }
    return leaves;
}

static bool has_hazard_in(Value value, const Expr *pass)
{
    for (const Hazard *at = value.hazards; at; at = at->next)
        if (region_depends_on(at->where, pass))
            return true;
    return false;
}

/* A loop may seem not to end only because its test is beyond our methods in some passes. */
static Danger why_never_left(Solver *solver, Value leaves, Region where)
{
    for (const Hazard *at = leaves.hazards; at; at = at->next)
        if (at->danger.kind == HAZARD_UNSOLVED && !region_meet(solver, where, at->where).is_empty)
            return at->danger;
    return (Danger){HAZARD_NO_RESULT, 0, "its counter must meet its bound"};
}

static Value compute_trip_count(ClosedForms *forms, const Loop *loop, const Expr *pass)
{
    Solver *solver = forms->solver;
    if (!loop->preheader)
        return (Value){.why = "a goto may enter it"};
    const Value leaves = leaving_condition(forms, loop);
    if (leaves.why)
        return leaves;
    const bool is_stuck = !value_depends_on(leaves, pass);
    if (is_stuck && (!leaves.cases || leaves.cases->where.last))
        return (Value){.why = leaves.marks & MARK_ADVANCED || has_hazard_in(leaves, pass)
                                  ? MAY_NEVER_END
                                  : NO_PASS_CHANGES_ITS_TEST};
    if (leaves.marks & MARK_DOUBTFUL)
        return (Value){.why = "it tests names that are not declared"};
    Value first =
        value_marked(value_known(solver, forms->never),
                     leaves.marks | (is_plain_loop(forms->paths, loop) ? 0 : MARK_ADVANCED));
    for (const Case *at = leaves.cases; at; at = at->next)
        first = range_first(solver, first, at->where, pass, forms->never);
    Value count = {.hazards = first.hazards, .why = first.why, .marks = first.marks};
    for (const Case *at = first.cases; at; at = at->next) {
        if (at->expr == forms->never) {
            value_add_hazard(solver, &count, at->where, why_never_left(solver, leaves, at->where));
            continue;
        }
        value_add_case(solver, &count, at->where, at->expr);
        for (const Hazard *hazard = leaves.hazards; hazard; hazard = hazard->next)
            range_project(
                solver, &count,
                &(Hazard){region_meet(solver, at->where, hazard->where), hazard->danger, NULL},
                pass, at->expr);
    }
    if (!count.cases && !count.why)
        return (Value){.why = first.cases
                                  ? "its counter moves away from the bound, or steps over it"
                                  : "its test cannot be solved for the pass"};
    return value_finish(solver, count);
}

Value trip_count(ClosedForms *forms, const Loop *loop)
{
    Placeholders *table = &forms->interpreter->placeholders;
    Placeholder *pass = placeholder_of(table, pass_symbol(table, loop));
    return pass ? definition_of(forms, pass) : (Value){.why = TOO_MUCH_WORK};
}

/* ---- Calls ---- */

/* What a routine leaves in a variable, in terms of what it is entered with. The placeholders of a
 * routine that runs only once keep their meaning outside it. */
static Value summary_of(ClosedForms *forms, const RoutineGraph *routine, const Variable *variable)
{
    Solver *solver = forms->solver;
    Ssa *ssa = forms->interpreter->ssa;
    const uint64_t key = key_of_pair(routine->id, variable->id);
    Value *summary = keymap_get(&forms->summaries, key);
    if (summary)
        return *summary;
    summary = ARENA_NEW(solver->arena, Value);
    summary->why = NOT_FOLLOWED;
    keymap_put(solver->arena, &forms->summaries, key, summary);
    bool has_other_ends = !may_run(forms->paths, routine->exit);
    for (size_t i = 0; i < routine->escapes.count; i++)
        has_other_ends |= routine->escapes.items[i]->label != NULL;
    if (has_other_ends)
        return *summary;
    if (is_restored_by_recursion(forms->interpreter, routine, variable)) {
        const Expr *entry = entry_symbol(&forms->interpreter->placeholders, routine, variable);
        return *summary = value_marked(value_known(solver, entry), MARK_ADVANCED);
    }
    const Value left = variable_value(forms->interpreter, variable, routine->exit, 0);
    return *summary = ssa_is_entered_once(ssa, routine)
                          ? left
                          : expanded(&(Scope){forms, NULL, routine->exit, NULL}, left);
}

const Variable *name_in_callee(const CallSite *site, const Variable *variable)
{
    const Variable *name = NULL;
    for (size_t i = 0; i < site->arguments.count; i++) {
        const Argument argument = site->arguments.items[i];
        if (argument.reference == variable &&
            (name || argument.value || !scalar_equal(argument.parameter->type, variable->type)))
            return NULL;
        name = argument.reference == variable ? argument.parameter : name;
    }
    const bool is_shared = variable->kind == VARIABLE_STATIC ||
                           (variable->owner != site->callee && !site->is_indirect);
    return name ? name : is_shared ? variable : NULL;
}

static Value call_definition(ClosedForms *forms, const Placeholder *called)
{
    Interpreter *interpreter = forms->interpreter;
    const CallSite *site = called->call->site;
    const Variable *variable = called->variable,
                   *inner = variable ? name_in_callee(site, variable) : site->callee->result;
    const Writes *writes = variable ? ssa_writes(interpreter->ssa, variable) : NULL;
    for (const Unsequenced *other = called->call->statement->unsequenced; other && writes;
         other = other->next)
        inner = other->write != called->call && writes_include(writes, other->write) ? NULL : inner;
    const Value left =
        inner ? value_at_call(interpreter, summary_of(forms, site->callee, inner), site)
              : (Value){.why = NOT_FOLLOWED};
    if (!left.why)
        return value_marked(left, writes && writes->only ? 0 : MARK_ADVANCED);
    return variable ? changed_by(interpreter, variable, called->call)
                    : value_unknown(forms->solver, "the result of '%s' on line %u is not known",
                                    site->callee->name, span_line(called->call->span));
}

/* ---- Any placeholder ---- */

static Value compute_definition(ClosedForms *forms, const Placeholder *placeholder)
{
    switch (placeholder->kind) {
    case PLACEHOLDER_PASS: {
        const Value count = compute_trip_count(forms, placeholder->loop, placeholder->symbol);
        return count.why ? simulated_trip_count(forms->paths, placeholder->loop, count) : count;
    }
    case PLACEHOLDER_COUNTER:
        return counter_definition(forms, placeholder);
    case PLACEHOLDER_JOIN:
        return join_definition(forms, placeholder);
    case PLACEHOLDER_CALLED:
        return call_definition(forms, placeholder);
    default:
        return value_unknown(forms->solver, "'%s' changes from call to call",
                             placeholder->variable->name);
    }
}

Value definition_of(ClosedForms *forms, Placeholder *placeholder)
{
    Budget *budget = &forms->solver->budget;
    if (placeholder->progress != PROGRESS_NOT_BEGUN)
        return placeholder->definition;
    placeholder->definition = (Value){.why = TOO_MUCH_WORK};
    if (!budget_enter(budget))
        return placeholder->definition;
    placeholder->progress = PROGRESS_UNDER_WAY;
    placeholder->definition = (Value){.why = "its counters depend on each other"};
    const Value definition = compute_definition(forms, placeholder);
    budget_leave(budget);
    placeholder->progress = PROGRESS_DONE;
    return placeholder->definition =
               budget_spend(budget, 0) ? definition : (Value){.why = TOO_MUCH_WORK};
}
