#include "measure/check/setup.h"

#include <strings.h>

const FlowGraph *setup_graph(const Workspace *work, const Input *subject, DeriveOptions options)
{
    if (!subject->program) {
        report_error(work->diagnostics, NOWHERE,
                     "%s is a formula file, and only a program can be run", subject->name);
        return NULL;
    }
    return input_graph(work, subject, options.entry,
                       (GraphOptions){.full_boolean = options.full_boolean});
}

static bool is_adjustable(Ssa *ssa, const Variable *variable)
{
    if (!variable->initial || !variable->is_number || variable->is_field)
        return false;
    return variable->kind == VARIABLE_CONSTANT ||
           (variable->kind == VARIABLE_STATIC && !variable->is_untracked &&
            !ssa_writes(ssa, variable)->all.count);
}

/* A constant that no count depends on goes by its own name, unless something else has that. */
AdjustableList setup_constants(const Workspace *work, const Flows *flows)
{
    const FlowGraph *graph = flows->graph;
    const Expr **symbols = ARENA_ARRAY(work->arena, const Expr *, graph->variables.count);
    Map taken = {0};
    for (size_t i = 0; i < flows->symbols.count; i++) {
        const ProgramSymbol own = flows->symbols.items[i];
        symbols[own.variable->id] = own.symbol;
        map_put(work->arena, &taken, expr_symbol_name(own.symbol), own.variable);
    }
    for (size_t i = 0; i < graph->variables.count; i++) {
        const Variable *variable = graph->variables.items[i];
        if (!variable->owner && !variable->is_exposed && is_adjustable(flows->ssa, variable))
            map_put(work->arena, &taken, variable->name, variable);
    }
    AdjustableList constants = {0};
    for (size_t i = 0; i < graph->variables.count; i++) {
        const Variable *variable = graph->variables.items[i],
                       *holder = map_get(&taken, variable->name);
        if (is_adjustable(flows->ssa, variable) && (symbols[i] || !holder || holder == variable))
            VECTOR_PUSH(work->arena, constants,
                        (Adjustable){variable, symbols[i]
                                                   ? symbols[i]
                                                   : expr_symbol(work->algebra, variable->name)});
    }
    return constants;
}

bool setup_add_hidden_constant(const Workspace *work, const Flows *flows, const Expr *symbol,
                               AdjustableList *constants)
{
    for (size_t i = 0; i < flows->graph->variables.count; i++) {
        const Variable *variable = flows->graph->variables.items[i];
        bool is_new = strcasecmp(variable->name, expr_symbol_name(symbol)) == 0 &&
                      is_adjustable(flows->ssa, variable);
        for (size_t j = 0; is_new && j < constants->count; j++)
            is_new = constants->items[j].variable != variable;
        if (is_new) {
            VECTOR_PUSH(work->arena, *constants, (Adjustable){variable, symbol});
            return true;
        }
    }
    return false;
}

CounterOptions setup_counter(const Workspace *work, AdjustableList constants,
                             const Substitution *numbers, DeriveOptions options)
{
    CounterOptions counter = {.full_boolean = options.full_boolean};
    for (size_t i = 0; i < constants.count; i++) {
        const Expr *value = substitution_get(numbers, constants.items[i].symbol);
        if (value)
            VECTOR_PUSH(work->arena, counter.changes,
                        (ConstantChange){constants.items[i].variable, value});
    }
    return counter;
}
