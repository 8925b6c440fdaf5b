#include "prover/symbols.h"

#include "prover/constants.h"

static void reserve(Symbols *symbols, const char *name, const Variable *holder)
{
    map_put(symbols->solver->arena, &symbols->names.holders, name, holder);
}

Symbols *symbols_new(Solver *solver, const FlowGraph *graph, const Substitution *given,
                     bool pins_constants)
{
    Symbols *symbols = ARENA_NEW(solver->arena, Symbols);
    *symbols =
        (Symbols){.solver = solver,
                  .graph = graph,
                  .pins_constants = pins_constants,
                  .sample = sample_new(&solver->domains, given),
                  .names = {.arena = solver->arena, .algebra = solver->algebra, .graph = graph}};
    for (size_t i = 0; i < graph->variables.count; i++) {
        const Variable *variable = graph->variables.items[i];
        if (variable->kind == VARIABLE_CONSTANT && !variable->owner &&
            (!variable->is_exposed || !map_get(&symbols->names.holders, variable->name)))
            reserve(symbols, variable->name, variable);
    }
    for (size_t i = 0; i < graph->variables.count; i++) {
        const Variable *variable = graph->variables.items[i];
        if (variable->kind == VARIABLE_PARAMETER && variable->owner == graph->entry &&
            scalar_is_integer(variable->type) && !variable->is_length)
            reserve(symbols, variable->name, variable);
    }
    return symbols;
}

static bool is_same_constant(const Variable *first, const Variable *second)
{
    return first->kind == VARIABLE_CONSTANT && second->kind == VARIABLE_CONSTANT &&
           first->initial && first->initial == second->initial &&
           first->initial->opcode == OP_NUMBER;
}

static const Expr *claim_name(Symbols *symbols, const Variable *named, const char *name, Span span,
                              bool may_share)
{
    Arena *arena = symbols->solver->arena;
    const Variable *holder = map_get(&symbols->names.holders, name);
    const bool is_spared =
        symbols->spares_annotations && !may_share && map_get(&symbols->names.in_use, name);
    const bool is_free = (!holder && !is_spared) || (holder && is_same_constant(holder, named)) ||
                         (holder == named && !keymap_get(&symbols->issued, named->id));
    if (!is_free || operation_is_named(name) || map_get(&symbols->graph->called_operations, name))
        return names_unused(&symbols->names, arena_printf(arena, "%s_%u", name, span_line(span)));
    reserve(symbols, name, holder ? holder : named);
    keymap_put(arena, &symbols->issued, named->id, named);
    return names_plain(&symbols->names, name);
}

bool symbols_is_given(Symbols *symbols, const Variable *variable)
{
    const Variable *holder = map_get(&symbols->names.holders, variable->name);
    const Expr *symbol = expr_find_symbol(symbols->solver->algebra, variable->name);
    return (!holder || holder == variable) && symbol && sample_given(&symbols->sample, symbol);
}

static const Expr *new_symbol(Symbols *symbols, ProgramSymbol made, Span span, bool may_share)
{
    Solver *solver = symbols->solver;
    const Variable *named = made.variable;
    const char *name =
        named->is_length ? arena_printf(solver->arena, "length_%s", named->name) : named->name;
    made.symbol = claim_name(symbols, named, name, span, may_share);
    domains_declare(&solver->domains, made.symbol, named->type);
    if (made.definition)
        sample_declare(&symbols->sample, made.symbol, made.definition);
    VECTOR_PUSH(solver->arena, symbols->listed, made);
    return made.symbol;
}

void symbols_lend_name(Symbols *symbols, const Instruction *store, const Version *after_call)
{
    if (!keymap_get(&symbols->lenders, store->id))
        keymap_put(symbols->solver->arena, &symbols->lenders, store->id, after_call);
}

const Expr *symbols_after(Symbols *symbols, const Variable *variable, const Instruction *write,
                          bool is_only)
{
    const uint64_t key = key_of_pair(variable->id, write ? write->id + 1 : 0);
    const Expr *symbol = keymap_get(&symbols->made, key);
    if (symbol)
        return symbol;
    const Version *lender = write ? keymap_get(&symbols->lenders, write->id) : NULL;
    const Construct *set_by = lender ? lender->write->statement : write ? write->statement : NULL;
    symbol = new_symbol(
        symbols,
        (ProgramSymbol){.variable = lender ? lender->variable : variable, .set_by = set_by},
        set_by ? set_by->span : variable->span, is_only);
    keymap_put(symbols->solver->arena, &symbols->made, key, symbol);
    return symbol;
}

const Expr *symbols_on_entry(Symbols *symbols, const Variable *variable)
{
    return symbols_after(symbols, variable, NULL, true);
}

const Expr *symbols_of_mean(Symbols *symbols, const Variable *parameter)
{
    const size_t known = symbols->listed.count;
    const Expr *symbol = symbols_on_entry(symbols, parameter);
    if (symbols->listed.count > known)
        VECTOR_LAST(symbols->listed).is_mean = true;
    return symbol;
}

/* The plain name of an entry's parameter means what is passed, even if no count has that. */
const Expr *symbols_elsewhere(Symbols *symbols, const Variable *variable, Span span)
{
    if (variable->kind == VARIABLE_PARAMETER && variable->owner == symbols->graph->entry)
        symbols_on_entry(symbols, variable);
    return new_symbol(symbols, (ProgramSymbol){.variable = variable, .is_elusive = true}, span,
                      false);
}

void symbols_note_unknown(Symbols *symbols, OpenFlow listed)
{
    Arena *arena = symbols->solver->arena;
    if (!keymap_get(&symbols->noted, expr_symbol_id(listed.symbol)))
        VECTOR_PUSH(arena, symbols->unknowns, listed);
    keymap_put(arena, &symbols->noted, expr_symbol_id(listed.symbol), listed.symbol);
}

const Expr *symbols_of_routine(Symbols *symbols, const RoutineGraph *routine)
{
    const uint64_t key = routine ? routine->number + 1 : 0;
    const Expr *symbol = keymap_get(&symbols->routines, key);
    if (!symbol) {
        symbol = expr_fresh_symbol(symbols->solver->algebra, routine ? routine->name : "routine");
        keymap_put(symbols->solver->arena, &symbols->routines, key, symbol);
    }
    return symbol;
}

static const Expr *constant_in_definition(void *context, const Variable *constant)
{
    Symbols *symbols = context;
    if (!budget_enter(&symbols->solver->budget))
        return NULL;
    const Expr *value = symbols_of_constant(symbols, constant);
    budget_leave(&symbols->solver->budget);
    return value;
}

static const Expr *definition_of(Symbols *symbols, const Variable *constant)
{
    Solver *solver = symbols->solver;
    if (constant->decimal)
        return expr_decimal(solver->algebra, constant->decimal);
    if (!constant->initial || algebra_failed(solver->algebra))
        return NULL;
    const Expr *definition =
        exact_value(&solver->domains, constant->initial, constant_in_definition, symbols);
    if (algebra_failed(solver->algebra))
        algebra_clear_failure(solver->algebra);
    return definition;
}

const Expr *symbols_of_constant(Symbols *symbols, const Variable *constant)
{
    const uint64_t key = key_of_pair(constant->id, 0);
    const Expr *value = keymap_get(&symbols->made, key);
    if (value)
        return value;
    const Expr *definition = definition_of(symbols, constant);
    value = new_symbol(symbols, (ProgramSymbol){.variable = constant, .definition = definition},
                       constant->span, true);
    const Expr *given = sample_given(&symbols->sample, value);
    const bool is_users = symbols->defined && map_get(symbols->defined, expr_symbol_name(value));
    const bool is_pinned = symbols->pins_constants || (constant->is_pinned && (given || !is_users));
    if (is_pinned && (given || definition))
        value = given ? given : definition;
    keymap_put(symbols->solver->arena, &symbols->made, key, value);
    return value;
}

bool symbols_has_value_out_of_type(const Symbols *symbols)
{
    for (size_t i = 0; i < symbols->listed.count; i++) {
        const ProgramSymbol *own = &symbols->listed.items[i];
        if (!type_holds(symbols->solver->algebra, own->variable->type,
                        sample_given(&symbols->sample, own->symbol)))
            return true;
    }
    return false;
}
