/* The symbols that stand in counts for a program's constants and variables.
 *
 * Each has the name that the program gives it. When two different things would share a name, the
 * entry's parameters and the global constants keep it, and the other gets its line added. */
#include "kirchhoff/analysis.h"

/* The sample of a symbol that nothing gives a value: large, as sizes are when formulas matter. */
enum { GUESSED_VALUE = 1000 };

void reserve_names(Analysis *analysis)
{
    const DeclarationList globals = analysis->graph->program->globals;
    const DeclarationList parameters = analysis->graph->entry->routine->signature.parameters;
    for (int i = 0; i < globals.count; i++)
        if (globals.items[i]->kind == DECLARATION_CONSTANT)
            map_put(analysis->arena, &analysis->name_holders, globals.items[i]->name,
                    globals.items[i]);
    for (int i = 0; i < parameters.count; i++)
        if (type_is_ordinal(parameters.items[i]->type) ||
            parameters.items[i]->type->kind == TYPE_UNKNOWN)
            map_put(analysis->arena, &analysis->name_holders, parameters.items[i]->name,
                    parameters.items[i]);
}

const Expr *plain_symbol(Analysis *analysis, const char *name)
{
    const Expr *symbol = expr_symbol(analysis->algebra, name);
    map_put(analysis->arena, &analysis->names_in_use, name, symbol);
    return symbol;
}

static bool is_time_variable(const Analysis *analysis, const char *name)
{
    return operation_is_named(name) || map_get(&analysis->graph->called_operations, name);
}

const Expr *unused_symbol(Analysis *analysis, const char *name)
{
    size_t *repeats = map_get(&analysis->name_repeats, name);
    const char *tried = name;
    while (map_get(&analysis->names_in_use, tried) || map_get(&analysis->name_holders, tried) ||
           map_get(&analysis->graph->called_operations, tried)) {
        if (!repeats) {
            repeats = ARENA_NEW(analysis->arena, size_t);
            map_put(analysis->arena, &analysis->name_repeats, name, repeats);
        }
        tried = arena_printf(analysis->arena, "%s_%zu", name, ++*repeats + 1);
    }
    return plain_symbol(analysis, tried);
}

static bool is_same_constant(const Declaration *first, const Declaration *second)
{
    return first->kind == DECLARATION_CONSTANT && second->kind == DECLARATION_CONSTANT &&
           first->has_value && second->has_value && first->value == second->value &&
           first->initial && first->initial->kind == EXPRESSION_INTEGER && second->initial &&
           second->initial->kind == EXPRESSION_INTEGER;
}

static const Expr *claim_name(Analysis *analysis, const Declaration *named, const char *name,
                              Span span)
{
    const Declaration *holder = map_get(&analysis->name_holders, name);
    const uint64_t issued = key_of_pair((uint32_t)named->id, UINT32_MAX);
    const bool is_free = !holder || is_same_constant(holder, named) ||
                         (holder == named && !keymap_get(&analysis->symbols, issued));
    if (!is_free || is_time_variable(analysis, name))
        return unused_symbol(analysis,
                             arena_printf(analysis->arena, "%s_%u", name, span_line(span)));
    map_put(analysis->arena, &analysis->name_holders, name, holder ? holder : named);
    keymap_put(analysis->arena, &analysis->symbols, issued, named);
    return plain_symbol(analysis, name);
}

static const Expr *hint_for(const Analysis *analysis, const Expr *symbol)
{
    const Expr *hint =
        analysis->options.hints ? substitution_get(analysis->options.hints, symbol) : NULL;
    return hint && expr_is_number(hint) ? hint : NULL;
}

bool is_bound_by_user(Analysis *analysis, const Declaration *variable)
{
    const Declaration *holder = map_get(&analysis->name_holders, variable->name);
    return (!holder || holder == variable) &&
           hint_for(analysis, expr_symbol(analysis->algebra, variable->name));
}

static const Expr *sample_of(Analysis *analysis, const Expr *expr, bool *is_guess)
{
    const ExprList symbols = expr_symbols(analysis->algebra, expr);
    for (size_t i = 0; i < symbols.count; i++) {
        const Expr *symbol = symbols.items[i], *hint = hint_for(analysis, symbol);
        if (!hint && !substitution_get(analysis->sample, symbol)) {
            hint = expr_integer(analysis->algebra, GUESSED_VALUE);
            keymap_put(analysis->arena, &analysis->guessed, expr_symbol_id(symbol), symbol);
        }
        if (hint)
            substitution_set(analysis->sample, symbol, hint);
        *is_guess |= keymap_get(&analysis->guessed, expr_symbol_id(symbol)) != NULL;
    }
    return substitution_apply(analysis->sample, expr);
}

ExprSign likely_sign(Analysis *analysis, const Expr *expr, bool *is_guess)
{
    if (algebra_failed(analysis->algebra))
        return SIGN_UNKNOWN;
    const ExprSign sign = expr_sign(analysis->algebra, sample_of(analysis, expr, is_guess));
    if (!algebra_failed(analysis->algebra))
        return sign;
    algebra_clear_failure(analysis->algebra);
    return SIGN_UNKNOWN;
}

static const Expr *new_symbol(Analysis *analysis, const Declaration *named, Span span,
                              const Expr *definition)
{
    const bool is_length =
        named->type->kind == TYPE_STRING || named->type->kind == TYPE_DYNAMIC_ARRAY;
    const char *name =
        is_length ? arena_printf(analysis->arena, "length_%s", named->name) : named->name;
    const Expr *symbol = claim_name(analysis, named, name, span);
    bool is_guess = false;
    if (definition && !substitution_get(analysis->sample, symbol))
        substitution_set(analysis->sample, symbol, sample_of(analysis, definition, &is_guess));
    VECTOR_PUSH(analysis->arena, analysis->flows->symbols,
                (ProgramSymbol){symbol, named, definition, NULL});
    return symbol;
}

/* What the one call of a routine reads into a variable is one value, inside it and after it. */
static uint64_t key_of_value(Analysis *analysis, const Declaration *variable, const Write *write)
{
    const Write *only = write && write->kind == WRITE_CALL && write->variable == variable
                            ? effects_writes(analysis->effects, variable)->only
                            : NULL;
    const Routine *setter =
        only ? effects_place(analysis->effects, only->statement)->routine : NULL;
    if (setter && analysis->graph->by_routine[setter->id] && runs_at_most_once(analysis, setter) &&
        only->variable->type == variable->type)
        return key_of_pair((uint32_t)only->variable->id, only->position);
    return key_of_pair((uint32_t)variable->id, write ? write->position : 0);
}

const Expr *variable_symbol(Analysis *analysis, const Declaration *variable, const Write *write)
{
    const uint64_t key = key_of_value(analysis, variable, write);
    const Expr *symbol = keymap_get(&analysis->symbols, key);
    if (!symbol) {
        symbol =
            new_symbol(analysis, variable, write ? write->statement->span : variable->span, NULL);
        VECTOR_LAST(analysis->flows->symbols).set_by = write ? write->statement : NULL;
        keymap_put(analysis->arena, &analysis->symbols, key, symbol);
    }
    return symbol;
}

void note_unknown(Analysis *analysis, OpenFlow listed)
{
    if (!keymap_get(&analysis->noted, expr_symbol_id(listed.symbol)))
        VECTOR_PUSH(analysis->arena, analysis->flows->unknowns, listed);
    keymap_put(analysis->arena, &analysis->noted, expr_symbol_id(listed.symbol), listed.symbol);
}

const Expr *routine_symbol(Analysis *analysis, const Declaration *routine)
{
    const uint64_t key = key_of_pair((uint32_t)routine->id, 0);
    const Expr *symbol = keymap_get(&analysis->symbols, key);
    if (!symbol) {
        symbol = expr_fresh_symbol(analysis->algebra, routine->name);
        keymap_put(analysis->arena, &analysis->symbols, key, symbol);
    }
    return symbol;
}

static const Expr *definition_of(Analysis *analysis, const Declaration *constant)
{
    const Expression *initial = constant->initial;
    if (initial && initial->kind == EXPRESSION_REAL)
        return expr_decimal(analysis->algebra, initial->text);
    const Value value = initial ? value_of(analysis, initial, (Point){0}) : (Value){0};
    if (value.expr)
        return value.expr;
    return constant->has_value ? expr_integer(analysis->algebra, constant->value) : NULL;
}

Value constant_value(Analysis *analysis, const Declaration *constant)
{
    const bool is_size = constant->type->kind == TYPE_INTEGER || constant->type->kind == TYPE_REAL;
    if (constant->has_value && (constant->is_predefined || !is_size))
        return known(expr_integer(analysis->algebra, constant->value));
    const uint64_t key = key_of_pair((uint32_t)constant->id, 0);
    const Expr *value = keymap_get(&analysis->symbols, key);
    if (value)
        return known(value);
    const Expr *definition = definition_of(analysis, constant);
    if (algebra_failed(analysis->algebra))
        return too_involved(analysis);
    value = new_symbol(analysis, constant, constant->span, definition);
    if (analysis->options.pin_constants && (hint_for(analysis, value) || definition))
        value = hint_for(analysis, value) ? hint_for(analysis, value) : definition;
    keymap_put(analysis->arena, &analysis->symbols, key, value);
    return known(value);
}
