#include "prover/settle.h"

#include "prover/arithmetic.h"

#include <strings.h>

/* A variable that has more cases than this is clearer as a name. */
enum { MOST_CASES_UNNAMED = 8 };
/* Each call is visited once for each of its values, so the visit earns the steps that it takes. */
enum { STEPS_PER_CALL = 12 };

typedef struct {
    Value value; /* unknown if the placeholder has to stay */
    Progress progress;
    Naming naming; /* under which it was found */
    size_t last_search;
} Settled;

typedef struct {
    Settler *settler;
    const Block *block;
} View;

Settler *settler_new(ClosedForms *forms)
{
    const FlowGraph *graph = forms->interpreter->symbols->graph;
    Settler *settler = ARENA_NEW(forms->solver->arena, Settler);
    *settler =
        (Settler){.forms = forms, .naming = NAMING_SET_ONCE, .starts_zeroed = graph->is_whole_run};
    for (size_t i = 0; settler->starts_zeroed && i < graph->writes.count; i++)
        settler->starts_zeroed = graph->writes.items[i]->opcode != OP_CALL_OUT;
    return settler;
}

/* A failure is tried again once more values may be named. */
static Settled *record_of(Settler *settler, const Placeholder *placeholder)
{
    Arena *arena = settler->forms->solver->arena;
    Settled *record = keymap_get(&settler->settled, expr_symbol_id(placeholder->symbol));
    if (!record) {
        record = ARENA_NEW(arena, Settled);
        record->value.why = TOO_MUCH_WORK;
        keymap_put(arena, &settler->settled, expr_symbol_id(placeholder->symbol), record);
    }
    if (record->progress == PROGRESS_DONE && record->value.why && record->naming < settler->naming)
        record->progress = PROGRESS_NOT_BEGUN;
    return record;
}

static void finish(const Settler *settler, Settled *record, Value value)
{
    record->value = value;
    record->naming = settler->naming;
    record->progress =
        budget_spend(&settler->forms->solver->budget, 0) ? PROGRESS_DONE : PROGRESS_NOT_BEGUN;
}

bool is_data_at(const Settler *settler, const Placeholder *placeholder, const Block *block)
{
    if (placeholder->kind == PLACEHOLDER_PASS)
        return !ssa_loop_holds(settler->forms->interpreter->ssa, placeholder->loop, block);
    return placeholder->kind != PLACEHOLDER_ENTRY || placeholder->block->owner != block->owner;
}

const char *why_unsettled(const Settler *settler, const Placeholder *placeholder)
{
    const Settled *record = keymap_get(&settler->settled, expr_symbol_id(placeholder->symbol));
    const char *why = record && record->value.why ? record->value.why : placeholder->definition.why;
    if (placeholder->kind == PLACEHOLDER_PASS)
        return arena_printf(settler->forms->solver->arena,
                            "it depends on the passes of the loop on line %u, which are not known",
                            span_line(placeholder->block->statement->span));
    return why && *why ? why : "its bounds are not known";
}

/* Unknown unless it is free of placeholders. */
static Value if_fixed(const Settler *settler, Value value)
{
    const Placeholders *table = &settler->forms->interpreter->placeholders;
    const PlaceholderList left = placeholders_in(table, value, false);
    Value fixed = {.cases = value.cases,
                   .why = left.count ? why_unsettled(settler, left.items[0]) : value.why,
                   .marks = value.marks};
    for (const Hazard *at = value.hazards; at && !fixed.why; at = at->next) {
        const bool varies = region_varies(table, at->where);
        if (!varies && (at->where.last || at->danger.kind != HAZARD_UNSOLVED))
            value_add_hazard(settler->forms->solver, &fixed, at->where, at->danger);
        else if (!danger_spares_data(at->danger))
            fixed.why = at->danger.reason;
    }
    return fixed.why ? (Value){.why = fixed.why} : fixed;
}

/* ---- Names ---- */

static bool can_be_named(const Variable *variable)
{
    return variable && variable->kind != VARIABLE_TEMPORARY && !variable->is_pointer &&
           scalar_is_integer(variable->type);
}

static Value named_elsewhere(Settler *settler, const Placeholder *placeholder, Span span,
                             Value failure)
{
    Symbols *symbols = settler->forms->interpreter->symbols;
    if (settler->naming < NAMING_ANY || !can_be_named(placeholder->variable) ||
        placeholder->variable->type.bits == 1)
        return failure;
    const Expr *symbol = symbols_elsewhere(symbols, placeholder->variable, span);
    symbols_note_unknown(symbols, (OpenFlow){symbol, placeholder->block, span,
                                             "a variable whose value here we cannot compute"});
    VECTOR_PUSH(symbols->solver->arena, settler->named, (NamedValue){placeholder, symbol});
    return value_marked(value_known(symbols->solver, symbol), MARK_ADVANCED);
}

static bool is_input(const Writes *writes, const Instruction *write)
{
    return write->opcode == OP_STORE ? write->left->opcode == OP_INPUT
                                     : write->opcode == OP_CALL && writes->is_only_input;
}

/* What unseen code does to its argument is no assignment. */
static bool is_set_once(Ssa *ssa, const Writes *writes)
{
    const Instruction *only = writes->only;
    return only && !only->is_update && !only->fits && !store_is_clobber(only) &&
           !only->variable->is_field &&
           (!only->block->owner->is_reached || !ssa_loop_of(ssa, only->block));
}

static bool tests_unknowns(const Settler *settler, Value value)
{
    const Symbols *symbols = settler->forms->interpreter->symbols;
    size_t cases = 0;
    for (const Case *at = value.cases; at; at = at->next, cases++) {
        for (const Constraint *one = at->where.last; one; one = one->before) {
            const ExprList used = expr_symbols(symbols->solver->algebra, one->expr);
            for (size_t i = 0; i < used.count; i++)
                if (keymap_get(&symbols->noted, expr_symbol_id(used.items[i])))
                    return true;
        }
    }
    return cases > MOST_CASES_UNNAMED;
}

/* What the one call of a routine reads into a variable is one value, inside it and after it. */
static void lend_name(Interpreter *interpreter, const Placeholder *placeholder)
{
    const Variable *variable =
        placeholder->kind == PLACEHOLDER_CALLED ? placeholder->variable : NULL;
    const Instruction *only = variable ? ssa_writes(interpreter->ssa, variable)->only : NULL;
    if (only && only->block->owner->is_reached &&
        ssa_is_entered_once(interpreter->ssa, only->block->owner) &&
        scalar_equal(only->type, variable->type))
        symbols_lend_name(interpreter->symbols, only, placeholder->version);
}

static bool has_namesake_that_is_read(Interpreter *interpreter, const Variable *variable)
{
    const FlowGraph *graph = interpreter->symbols->graph;
    for (size_t i = 0; i < graph->variables.count; i++) {
        const Variable *other = graph->variables.items[i];
        if (other != variable && other->name && strcasecmp(other->name, variable->name) == 0 &&
            ssa_writes(interpreter->ssa, other)->all.count &&
            ssa_writes(interpreter->ssa, other)->is_only_input)
            return true;
    }
    return false;
}

/* A name that the user gives wins over a value that only the newer methods find. */
static Value computed_or_named(Settler *settler, Placeholder *placeholder)
{
    Interpreter *interpreter = settler->forms->interpreter;
    const Variable *variable = placeholder->variable;
    lend_name(interpreter, placeholder);
    Value value = if_fixed(
        settler, settle(settler, definition_of(settler->forms, placeholder), placeholder->block));
    const Instruction *write =
        placeholder->version ? last_write(interpreter->ssa, placeholder->version) : NULL;
    if (!write || !can_be_named(variable) || !budget_spend(&interpreter->solver->budget, 0))
        return value;
    if (placeholder->kind == PLACEHOLDER_JOIN && !value.why && tests_unknowns(settler, value))
        value = changed_by(interpreter, variable, write);
    const Writes *writes = ssa_writes(interpreter->ssa, variable);
    const bool is_read = is_input(writes, write) && !variable->is_field;
    if (!is_read && !is_set_once(interpreter->ssa, writes))
        return value.why ? named_elsewhere(settler, placeholder, write->statement->span, value)
                         : value;
    const bool is_new = value.marks & MARK_ADVANCED || (placeholder->kind == PLACEHOLDER_CALLED &&
                                                        !is_read && writes->only->left->block);
    const bool is_passed_in = variable->kind == VARIABLE_PARAMETER &&
                              variable->owner == interpreter->symbols->graph->entry;
    const bool is_overruled = is_new && !is_passed_in &&
                              symbols_is_given(interpreter->symbols, variable) &&
                              !has_namesake_that_is_read(interpreter, variable);
    if (!value.why && !is_overruled) {
        value.marks &= ~(unsigned)MARK_ADVANCED;
        return value;
    }
    if (!is_read && settler->naming < NAMING_SET_ONCE)
        return value;
    const Expr *symbol = symbols_after(interpreter->symbols, variable, write, writes->only);
    if (!is_read)
        symbols_note_unknown(
            interpreter->symbols,
            (OpenFlow){symbol, write->statement->start, write->statement->span,
                       "a variable that is set once, to a value we cannot compute"});
    return value_known(interpreter->solver, symbol);
}

/* ---- Entry values ---- */

Value value_from_outside(const Settler *settler, const Variable *variable)
{
    Interpreter *interpreter = settler->forms->interpreter;
    Symbols *symbols = interpreter->symbols;
    const bool is_written =
        ssa_writes(interpreter->ssa, variable)->all.count || variable->is_exposed;
    const bool is_whole_run = symbols->graph->is_whole_run;
    if (variable->initial && !is_written && variable->is_number &&
        variable->type.kind == SCALAR_INTEGER && !variable->is_field &&
        (variable->is_setting || symbols_is_given(symbols, variable)))
        return value_known(interpreter->solver, symbols_of_constant(symbols, variable));
    if (variable->initial && (is_whole_run || !is_written))
        return value_stored(interpreter, instruction_value(interpreter, variable->initial),
                            variable);
    if (variable->type.kind == SCALAR_INTEGER && is_written && settler->starts_zeroed &&
        !variable->is_exposed)
        return value_marked(value_known(interpreter->solver, expr_zero()), MARK_ADVANCED);
    if (variable->type.kind == SCALAR_ROUTINE ||
        (is_whole_run && is_written && !variable->is_exposed))
        return value_unknown(interpreter->solver, "'%s' has not been set", variable->name);
    return value_known(interpreter->solver, symbols_on_entry(symbols, variable));
}

/* Finds whether an entry value is one thing in every call. Values that are only handed on are
 * followed without recursion, so circles of calls and long chains are no obstacle. */
typedef struct {
    const Variable *variable;
    VECTOR(Placeholder *) visited;
    Value common; /* it has no cases until the first source is seen */
    size_t number;
} Search;

static void meet(Settler *settler, Search *search, Value source, const Block *block)
{
    Solver *solver = settler->forms->solver;
    source = settle(settler, source, block);
    const PlaceholderList left =
        placeholders_in(&settler->forms->interpreter->placeholders, source, false);
    const bool differs =
        left.count ? !is_data_at(settler, left.items[0], block)
                   : search->common.cases && !source.why && !value_equal(search->common, source);
    source = differs
                 ? value_unknown(solver, "'%s' changes from call to call", search->variable->name)
                 : if_fixed(settler, source);
    value_inherit(solver, &search->common, source, (Region){0});
    search->common.cases = source.cases;
}

static void visit_source(Settler *settler, Search *search, Value source, const Block *block)
{
    const Expr *formula = source.hazards ? NULL : value_formula(source);
    Placeholder *handed_on =
        formula ? placeholder_of(&settler->forms->interpreter->placeholders, formula) : NULL;
    Settled *record =
        handed_on && handed_on->kind == PLACEHOLDER_ENTRY ? record_of(settler, handed_on) : NULL;
    search->common.marks |= source.marks;
    if (!record || record->progress == PROGRESS_DONE) {
        meet(settler, search, source, block);
    } else if (record->last_search != search->number) {
        record->last_search = search->number;
        VECTOR_PUSH(settler->forms->solver->arena, search->visited, handed_on);
    }
}

static Value common_entry_value(Settler *settler, Placeholder *entry)
{
    Interpreter *interpreter = settler->forms->interpreter;
    Search search = {.variable = entry->variable, .number = ++settler->searches};
    visit_source(settler, &search, value_known(interpreter->solver, entry->symbol), entry->block);
    for (size_t i = 0; i < search.visited.count && !search.common.why; i++) {
        const Placeholder *next = search.visited.items[i];
        const RoutineGraph *routine = next->block->owner;
        if (routine == interpreter->symbols->graph->entry)
            meet(settler, &search, value_from_outside(settler, next->variable), routine->entry);
        for (size_t j = 0; j < routine->callers.count && !search.common.why; j++) {
            const CallSite *site = routine->callers.items[j];
            interpreter->solver->budget.fuel +=
                budget_spend(&interpreter->solver->budget, 0) ? STEPS_PER_CALL : 0;
            if (may_run(settler->forms->paths, site->block))
                visit_source(settler, &search, value_passed(interpreter, next->variable, site),
                             site->block);
        }
    }
    if (search.common.why || !search.common.cases) {
        const Value failure = {.why = search.common.why ? search.common.why
                                                        : "its routine is never called"};
        return ssa_is_entered_once(interpreter->ssa, entry->block->owner)
                   ? named_elsewhere(settler, entry, entry->variable->span, failure)
                   : failure;
    }
    for (size_t i = 1; i < search.visited.count; i++)
        finish(settler, record_of(settler, search.visited.items[i]), search.common);
    return search.common;
}

/* ---- Any placeholder ---- */

static Value replacement_at(void *context, Placeholder *placeholder, bool is_in_a_case)
{
    const View *view = context;
    Settler *settler = view->settler;
    const bool is_entry = placeholder->kind == PLACEHOLDER_ENTRY;
    if (!is_entry &&
        (placeholder->loop || !ssa_runs_once(settler->forms->interpreter->ssa, placeholder->block)))
        return is_defined_at(settler->forms, placeholder, view->block)
                   ? placeholder->definition
                   : (Value){.why = NOT_FOLLOWED};
    const Naming naming = settler->naming;
    settler->naming = is_in_a_case ? naming : NAMING_INPUT;
    Settled *record = record_of(settler, placeholder);
    if (record->progress == PROGRESS_NOT_BEGUN) {
        record->progress = PROGRESS_UNDER_WAY;
        finish(settler, record,
               is_entry ? common_entry_value(settler, placeholder)
                        : computed_or_named(settler, placeholder));
    }
    settler->naming = naming;
    return record->value;
}

Value settle(Settler *settler, Value value, const Block *block)
{
    return replace_placeholders(settler->forms, value, replacement_at, &(View){settler, block});
}
