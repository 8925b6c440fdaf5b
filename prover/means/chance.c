#include "prover/means/chance.h"

#include "prover/arithmetic.h"
#include "prover/floors.h"
#include "prover/reading.h"
#include "symbolic/collect.h"

typedef VECTOR(const Block *) Pending;

static ClosedForms *forms_of(const Chance *chance)
{
    return chance->summer->settler->forms;
}

/* ---- What may come after it ---- */

static void reach(const Chance *chance, Pending *pending, const Block *block)
{
    if (!block->is_reachable || chance->follows_chance[block->id])
        return;
    chance->follows_chance[block->id] = true;
    VECTOR_PUSH(chance->interpreter->solver->arena, *pending, block);
}

static void reach_beyond(const Chance *chance, Pending *pending, const Block *block)
{
    if (block->site)
        reach(chance, pending, block->site->callee->entry);
    const bool is_ending = block_is_ending(block);
    for (size_t i = 0; !is_ending && i < block->successors.count; i++)
        reach(chance, pending, block->successors.items[i]);
    for (size_t i = 0; is_ending && i < block->owner->callers.count; i++) {
        const BlockList *next = &block->owner->callers.items[i]->block->successors;
        for (size_t j = 0; j < next->count; j++)
            reach(chance, pending, next->items[j]);
    }
}

static void add_source(const Chance *chance, const Block *block)
{
    Arena *arena = chance->interpreter->solver->arena;
    Pending pending = {0};
    reach_beyond(chance, &pending, block);
    while (pending.count)
        reach_beyond(chance, &pending, VECTOR_POP(pending));
    VECTOR_PUSH(arena, pending, block);
    while (pending.count) {
        const RoutineGraph *routine = VECTOR_POP(pending)->owner;
        for (size_t i = 0; !chance->has_chance[routine->id] && i < routine->callers.count; i++)
            VECTOR_PUSH(arena, pending, routine->callers.items[i]->block);
        chance->has_chance[routine->id] = true;
    }
}

Chance *chance_of(Summer *summer)
{
    Interpreter *interpreter = summer->settler->forms->interpreter;
    const FlowGraph *graph = interpreter->symbols->graph;
    Arena *arena = interpreter->solver->arena;
    Chance chance = {.summer = summer, .interpreter = interpreter, .graph = graph};
    Pending sources = {0};
    for (size_t i = 0; i < graph->draws.count; i++)
        VECTOR_PUSH(arena, sources, graph->draws.items[i].store->block);
    for (size_t i = 0; i < graph->claims.count; i++) {
        const Claim *claim = &graph->claims.items[i];
        if (claim->annotation->kind != ANNOTATION_PROBABILITY)
            continue;
        if (!keymap_get(&chance.claims, claim->block->id))
            keymap_put(arena, &chance.claims, claim->block->id, claim);
        VECTOR_PUSH(arena, sources, claim->base);
    }
    if (!sources.count)
        return NULL;
    chance.follows_chance = ARENA_ARRAY(arena, bool, graph->blocks.count);
    chance.has_chance = ARENA_ARRAY(arena, bool, graph->routines.count);
    for (size_t i = 0; i < sources.count; i++)
        if (may_run(forms_of(&chance)->paths, sources.items[i]))
            add_source(&chance, sources.items[i]);
    return arena_copy(arena, &chance, sizeof chance);
}

bool may_follow_chance(const Chance *chance, const Block *block, Span span)
{
    bool follows = chance->follows_chance[block->id];
    for (size_t i = 0; !follows && i < chance->uniforms.count; i++) {
        const Instruction *store = chance->uniforms.items[i].draw->store;
        follows = store->block == block &&
                  (span.source != store->span.source || span.start >= store->span.start);
    }
    return follows;
}

/* ---- A uniform counter ---- */

static Value definition_but_of_pass(void *forms, Placeholder *placeholder, bool is_in_a_case)
{
    (void)is_in_a_case;
    const bool stays =
        placeholder->kind == PLACEHOLDER_PASS || placeholder->kind == PLACEHOLDER_ENTRY;
    return stays ? (Value){.why = NOT_FOLLOWED} : definition_of(forms, placeholder);
}

/* A for loop leaves its index undefined, but its counter goes one past the last value. */
static const Variable *counter_behind(const Construct *statement, const Variable *variable)
{
    const Instruction *test = statement->control && statement->control->index == variable
                                  ? statement->control->test->test
                                  : NULL;
    const Instruction *sides[] = {test ? test->left : NULL, test ? instruction_right(test) : NULL};
    for (size_t i = 0; i < COUNT_OF(sides); i++)
        if (sides[i] && sides[i]->opcode == OP_LOAD && sides[i]->variable->index == variable)
            return sides[i]->variable;
    return NULL;
}

/* What the statement itself has left in the variable, in terms of the passes of its loops. */
static const Expr *computed_value(const Chance *chance, const Instruction *store)
{
    const Variable *counter = counter_behind(store->statement, store->variable);
    const Block *test = counter ? store->statement->control->test : NULL;
    const Value value =
        counter ? variable_value(chance->interpreter, counter, test, 0)
                : variable_value(chance->interpreter, store->variable, store->block, store->id);
    return value_formula(replace_placeholders(forms_of(chance),
                                              (Value){.cases = value.cases, .why = value.why},
                                              definition_but_of_pass, forms_of(chance)));
}

static bool is_inside(const Construct *inner, const Construct *outer)
{
    while (inner && inner != outer)
        inner = inner->parent;
    return inner != NULL;
}

/* Whether the loop runs once each time that the statement does, and waits for data. */
static bool is_decided_by(const Chance *chance, const Loop *loop, const Uniform *uniform)
{
    const Construct *statement = uniform->draw->store->statement;
    return loop->preheader && is_inside(loop->header->statement, statement) &&
           uniform->block == statement->start &&
           control_equivalent(forms_of(chance)->paths, loop->preheader, uniform->block) &&
           chance_trips(chance, loop).why;
}

/* Solves "the counter in the last pass = the uniform value" for that pass. */
static void infer_trips(Chance *chance, const Uniform *uniform)
{
    Solver *solver = chance->interpreter->solver;
    Algebra *algebra = solver->algebra;
    const Expr *computed = computed_value(chance, uniform->draw->store);
    if (!computed)
        return;
    const PlaceholderList used =
        placeholders_in(&chance->interpreter->placeholders, value_known(solver, computed), false);
    for (size_t i = 0; i < used.count; i++) {
        const Placeholder *pass = used.items[i];
        ExprList line = {0};
        if (pass->kind != PLACEHOLDER_PASS || !is_decided_by(chance, pass->loop, uniform) ||
            !expr_coefficients(algebra, computed, pass->symbol, &line) || line.count != 2 ||
            !expr_is_one(expr_mul(algebra, line.items[1], line.items[1])))
            continue;
        const Expr *passes =
            expr_mul(algebra, line.items[1], expr_sub(algebra, uniform->symbol, line.items[0]));
        const Split is_met = region_split_range(solver, (Region){0}, passes);
        Value trips = {0};
        value_add_case(solver, &trips, is_met.yes, passes);
        value_add_hazard(
            solver, &trips, is_met.no,
            (Danger){HAZARD_NO_RESULT, 0, "the loop must be able to leave each uniform value"});
        keymap_put(solver->arena, &chance->trips, pass->block->id,
                   arena_copy(solver->arena, &trips, sizeof trips));
        return;
    }
}

Value chance_trips(const Chance *chance, const Loop *loop)
{
    const Value *inferred = keymap_get(&chance->trips, loop->header->id);
    return inferred ? *inferred : trip_count(forms_of(chance), loop);
}

/* ---- Uniform values ---- */

/* Whether it is an integer wherever its symbols are. */
static bool is_whole(Algebra *algebra, const Expr *expr)
{
    bool whole = expr_is_polynomial(expr) && expr_is_one(common_denominator(algebra, expr, NULL));
    for (size_t term = 0; whole && term < expr_term_count(expr); term++) {
        for (size_t i = 0; i < expr_factor_count(expr, term); i++) {
            ExprCall call;
            if (!expr_get_call(expr_factor(expr, term, i).base, &call) ||
                call.function == FUNCTION_FLOOR || call.function == FUNCTION_CEIL)
                continue;
            whole &= (call.function == FUNCTION_MIN || call.function == FUNCTION_MAX ||
                      call.function == FUNCTION_MOD || call.function == FUNCTION_POWER) &&
                     is_whole(algebra, call.first) && is_whole(algebra, call.second);
        }
    }
    return whole;
}

static bool read_end(const Chance *chance, const Draw *draw, const FormulaNode *formula, Value *end,
                     Diagnostics *diagnostics)
{
    const Construct *statement = draw->store->statement;
    Reading reading =
        reading_at(chance->summer, diagnostics, draw->annotation, statement, statement->start);
    reading.formula = formula;
    *end = read_formula(&reading);
    const Expr *expr = value_formula(*end);
    if (!expr || is_whole(chance->interpreter->solver->algebra, expr))
        return !end->why || *end->why;
    report_error(diagnostics, formula->span,
                 "the ends of a uniform range must be whole; use floor or ceil");
    return false;
}

static bool is_surely_empty(Algebra *algebra, const Uniform *uniform)
{
    const Expr *low = value_formula(uniform->low), *high = value_formula(uniform->high);
    return low && high && expr_sign(algebra, expr_sub(algebra, high, low)) == SIGN_NEGATIVE;
}

static bool read_uniform(Chance *chance, const Draw *draw, Diagnostics *diagnostics)
{
    Interpreter *interpreter = chance->interpreter;
    const Instruction *store = draw->store;
    const Block *start = store->statement->start;
    const bool always_ends =
        control_equivalent(forms_of(chance)->paths, start, store->block) &&
        ssa_loop_of(interpreter->ssa, start) == ssa_loop_of(interpreter->ssa, store->block);
    Uniform uniform = {.draw = draw, .block = always_ends ? start : store->block};
    if (!read_end(chance, draw, draw->annotation->formula, &uniform.low, diagnostics) ||
        !read_end(chance, draw, draw->annotation->upper, &uniform.high, diagnostics))
        return false;
    if (is_surely_empty(interpreter->solver->algebra, &uniform)) {
        report_error(diagnostics, draw->annotation->span,
                     "the range of this uniform value is empty");
        return false;
    }
    const Value drawn = variable_value(interpreter, store->variable, store->block, store->id + 1);
    uniform.symbol = value_formula(drawn);
    if (!uniform.symbol) {
        report_warning(diagnostics, draw->annotation->span, "this annotation is not used: %s",
                       drawn.why);
        return true;
    }
    VECTOR_PUSH(interpreter->solver->arena, chance->uniforms, uniform);
    infer_trips(chance, &uniform);
    return true;
}

bool chance_read_uniforms(Chance *chance, Diagnostics *diagnostics)
{
    bool readable = true;
    for (size_t i = 0; i < chance->graph->draws.count; i++) {
        const Draw *draw = &chance->graph->draws.items[i];
        budget_begin_question(&chance->interpreter->solver->budget);
        if (may_run(forms_of(chance)->paths, draw->store->block))
            readable &= read_uniform(chance, draw, diagnostics);
    }
    return readable;
}

const Uniform *uniform_of(const Chance *chance, const Placeholder *placeholder)
{
    for (size_t i = 0; placeholder->kind == PLACEHOLDER_DATA && i < chance->uniforms.count; i++)
        if (chance->uniforms.items[i].symbol == placeholder->symbol)
            return &chance->uniforms.items[i];
    return NULL;
}

/* ---- Probabilities ---- */

/* The other way out of a test, which may be made of several. NULL if it has none, or more. */
static const Block *other_arm(const Block *arm)
{
    const Control *control = arm->statement ? arm->statement->control : NULL;
    if (control && arm->statement->kind != CONSTRUCT_CASE) {
        const ConstructKind kind = arm->statement->kind;
        const Block *first = kind == CONSTRUCT_REPEAT ? control->other_arm : control->body;
        const Block *second = kind == CONSTRUCT_IF ? control->other_arm : control->done;
        if (arm == first || arm == second)
            return arm == first ? second : first;
    }
    return NULL;
}

bool share_of(const Chance *chance, const Block *arm, Share *share)
{
    Solver *solver = chance->interpreter->solver;
    const Claim *own = keymap_get(&chance->claims, arm->id);
    const Block *other = own ? NULL : other_arm(arm);
    const Claim *claim = other ? keymap_get(&chance->claims, other->id) : own;
    if (!claim)
        return false;
    Diagnostics quiet = diagnostics_to(NULL);
    Reading reading = reading_of(chance->summer, &quiet, claim);
    const Budget before = solver->budget;
    const Value stated = read_formula(&reading);
    solver->budget = before; /* reading begins questions of its own */
    *share = (Share){claim->base,
                     own ? stated : value_subtract(solver, value_known(solver, expr_one()), stated),
                     reading.follows_variables};
    return true;
}

/* ---- Values ---- */

typedef struct {
    Chance *chance;
    const Block *block;
} View;

static void find_unknown(void *context, const Expr *expr)
{
    const Symbols **symbols = context;
    const ExprList used =
        *symbols ? expr_symbols((*symbols)->solver->algebra, expr) : (ExprList){0};
    for (size_t i = 0; *symbols && i < used.count; i++)
        if (keymap_get(&(*symbols)->noted, expr_symbol_id(used.items[i])))
            *symbols = NULL;
}

/* A value that we cannot compute may depend on what was drawn before it, and so gets no name. */
static Value fixed_value(const Chance *chance, const Placeholder *placeholder)
{
    Settler *settler = chance->summer->settler;
    const Instruction *write =
        placeholder->version ? placeholder->version->write : placeholder->call;
    const bool is_entry = placeholder->kind == PLACEHOLDER_ENTRY;
    const bool may_be_named =
        !is_entry && !may_follow_chance(chance, placeholder->block, write ? write->span : NOWHERE);
    const Naming naming = settler->naming;
    settler->naming = may_be_named ? naming : NAMING_INPUT;
    const Value value = settle(
        settler, value_known(chance->interpreter->solver, placeholder->symbol), placeholder->block);
    settler->naming = naming;
    const Symbols *if_all_known = chance->interpreter->symbols;
    value_visit(value, false, find_unknown, (void *)&if_all_known);
    const bool is_fixed = !value_varies(&chance->interpreter->placeholders, value);
    return is_fixed && (may_be_named || if_all_known) ? value : (Value){.why = NOT_FOLLOWED};
}

static Value expansion_of(void *context, Placeholder *placeholder, bool is_in_a_case)
{
    (void)is_in_a_case;
    const View *view = context;
    const Chance *chance = view->chance;
    Ssa *ssa = chance->interpreter->ssa;
    const Value stays = {.why = NOT_FOLLOWED};
    const bool is_entry = placeholder->kind == PLACEHOLDER_ENTRY;
    if (uniform_of(chance, placeholder) || placeholder->block->owner != view->block->owner)
        return stays;
    if (is_entry || (!placeholder->loop && ssa_runs_once(ssa, placeholder->block))) {
        const Value fixed = fixed_value(chance, placeholder);
        if (is_entry || !fixed.why)
            return fixed;
    }
    if (placeholder->kind == PLACEHOLDER_CALLED &&
        chance->has_chance[placeholder->call->site->callee->id])
        return stays;
    if (placeholder->kind != PLACEHOLDER_PASS && placeholder->kind != PLACEHOLDER_COUNTER)
        return definition_of(forms_of(chance), placeholder);
    const Value trips = !placeholder->loop || ssa_loop_holds(ssa, placeholder->loop, view->block)
                            ? stays
                            : chance_trips(chance, placeholder->loop);
    return trips.why || placeholder->kind == PLACEHOLDER_PASS
               ? trips
               : definition_of(forms_of(chance), placeholder);
}

Value chance_expand(Chance *chance, Value value, const Block *block)
{
    return replace_placeholders(forms_of(chance), value, expansion_of, &(View){chance, block});
}
