/* A name in a stated cost or a formula file may be a parameter or a time-variable. If nothing gives
 * it a value, and no flow depends on it, it is taken for a time-variable. */
#include "measure/fit/timing_row.h"

#include "flowgraph/operation.h"
#include "formulas/expansion.h"

#include <math.h>
#include <strings.h>

enum { NAMES_SHOWN = 20 };

static void add_unknown(Arena *arena, Machine *machine, const char *name)
{
    if (!machine_row(machine, name))
        machine_add(arena, machine, (MachineRow){.name = name, .time = expr_one()});
}

const Machine *timing_row_machine(Arena *arena, const bool wanted[SURCHARGE_KINDS])
{
    Machine *machine = ARENA_NEW(arena, Machine);
    machine->name = "the fitted table";
    for (SurchargeKind kind = 0; kind < SURCHARGE_KINDS; kind++)
        if (wanted[kind])
            add_unknown(arena, machine, surcharge_name(kind));
    return machine;
}

static bool is_in_a_flow(const Derivation *derivation, const Expr *symbol)
{
    for (size_t i = 0; derivation->graph && i < derivation->graph->blocks.count; i++)
        if (expr_depends_on(
                piece_apply(derivation->piece,
                            flows_count(derivation->flows, derivation->graph->blocks.items[i])),
                symbol))
            return true;
    return false;
}

static const Derivation *with_stated_names(const Workspace *work, const Derivation *derivation)
{
    const ExprList symbols = expr_symbols(work->algebra, derivation->other);
    if (!symbols.count)
        return derivation;
    Bindings bindings = derivation->bindings;
    Machine *machine = ARENA_NEW(work->arena, Machine);
    machine->name = bindings.machine->name;
    for (size_t i = 0; i < bindings.machine->rows.count; i++)
        add_unknown(work->arena, machine, bindings.machine->rows.items[i]->name);
    for (size_t i = 0; i < symbols.count; i++)
        if (!is_in_a_flow(derivation, symbols.items[i]))
            add_unknown(work->arena, machine, expr_symbol_name(symbols.items[i]));
    bindings.machine = machine;
    const Derivation *widened = derivation_rebind(work, derivation, &bindings);
    /* A product of two such names is no count times a cost: report both as missing. */
    Substitution *zeros = substitution_new(work->algebra);
    for (size_t i = 0; widened && i < widened->operations.count; i++)
        substitution_set(zeros, widened->operations.items[i].symbol, expr_zero());
    return !widened || expr_equal(substitution_apply(zeros, derivation->other), widened->other)
               ? widened
               : derivation;
}

static bool is_defined(const Derivation *derivation, const char *name)
{
    return entry_is_defined(scope_entry(expansion_scope(derivation->expansion), name));
}

static void note_symbols(const Workspace *work, const Expr *expr, Map *seen, NameList *names)
{
    const ExprList symbols = expr_symbols(work->algebra, expr);
    for (size_t i = 0; i < symbols.count; i++) {
        const char *name = expr_symbol_name(symbols.items[i]);
        if (!map_get(seen, name))
            VECTOR_PUSH(work->arena, *names, name);
        map_put(work->arena, seen, name, name);
    }
}

static bool is_all_numbers(const Workspace *work, const Derivation *derivation, Span place)
{
    Map seen = {0};
    NameList names = {0};
    note_symbols(work, derivation->other, &seen, &names);
    for (size_t i = 0; i < derivation->operations.count; i++) {
        const OperationTime *operation = &derivation->operations.items[i];
        note_symbols(work, operation->count, &seen, &names);
        if (is_defined(derivation, operation->name))
            note_symbols(work, operation->cost, &seen, &names);
    }
    if (names.count)
        report_error(work->diagnostics, place,
                     "%s needs a value for %s; give each in a column of its name, or with --set",
                     derivation->label, names_joined(work->arena, names, NAMES_SHOWN));
    return !names.count;
}

static void add_tie(const Workspace *work, const Derivation *derivation, const char *name,
                    Timings *timings)
{
    for (size_t i = 0; i < timings->ties.count; i++)
        if (strcasecmp(timings->ties.items[i].name, name) == 0)
            return;
    if (!is_defined(derivation, name) || !expansion_is_time_variable(derivation->expansion, name))
        return;
    const Expr *symbol = expr_symbol(work->algebra, name);
    const Expr *meaning = derivation_count(work, derivation, symbol);
    const Expr *value = meaning == symbol ? derivation_value(work, derivation, symbol) : meaning;
    if (value)
        VECTOR_PUSH(work->arena, timings->ties, (Tie){name, value});
}

bool timing_row_add(const Workspace *work, const Derivation *derivation, Timing row, Span place,
                    Timings *timings)
{
    Derivation *bound = (Derivation *)derivation;
    if (!derivations_take_constants(work, (DerivationList){&bound, 1}, (ExprList){0}))
        return false;
    derivation = with_stated_names(work, bound);
    if (!derivation || !is_all_numbers(work, derivation, place))
        return false;
    double size = row.known = expr_to_double(work->algebra, derivation->other);
    for (size_t i = 0; i < derivation->operations.count; i++) {
        const OperationTime *operation = &derivation->operations.items[i];
        const double count = expr_to_double(work->algebra, operation->count);
        if (is_defined(derivation, operation->name))
            row.known += count * expr_to_double(work->algebra, operation->cost);
        else
            VECTOR_PUSH(work->arena, row.uses, (CostCount){operation->name, count});
        size += fabs(count);
    }
    if (!isfinite(size / row.time) || !isfinite(row.known)) {
        report_error(work->diagnostics, place, "the counts of this run are too large to fit");
        return false;
    }
    const DefinitionList definitions = derivation->bindings.definitions;
    for (size_t i = 0; i < definitions.count; i++)
        if (definitions.items[i].formula)
            add_tie(work, derivation, definitions.items[i].name, timings);
    VECTOR_PUSH(work->arena, timings->rows, row);
    return true;
}
