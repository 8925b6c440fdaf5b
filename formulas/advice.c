#include "formulas/advice.h"

#include "flowgraph/operation.h"
#include "formulas/builtin.h"
#include "formulas/conditions.h"
#include "formulas/expansion.h"
#include "support/nearest.h"
#include "symbolic/collect.h"
#include "symbolic/print.h"

#include <string.h>
#include <strings.h>

enum { NAMES_SHOWN = 30, SHORTEST_MISSPELLING = 4 };

/* ---- Names that occur nowhere ---- */

static bool is_in_use(const Entry *entry)
{
    return entry && (entry->is_mentioned || entry->walk == WALK_DONE);
}

bool name_occurs(DerivationList derivations, const char *name)
{
    for (size_t i = 0; i < derivations.count; i++) {
        const Derivation *derivation = derivations.items[i];
        const Machine *machine = derivation->bindings.machine;
        const Module *program = derivation->subject->program;
        if (is_in_use(map_get(&expansion_scope(derivation->expansion)->by_name, name)) ||
            (machine && machine_row(machine, name)) ||
            (program && program->has_constant(program, name)))
            return true;
    }
    return false;
}

static const char *hint_for(Arena *arena, DerivationList derivations, const char *name)
{
    Nearest nearest = nearest_to(name);
    for (size_t i = 0; i < derivations.count; i++) {
        const EntryList entries = expansion_scope(derivations.items[i]->expansion)->entries;
        for (size_t j = 0; j < entries.count; j++)
            if (is_in_use(entries.items[j]))
                nearest_offer(&nearest, entries.items[j]->name);
    }
    return nearest_hint(arena, &nearest);
}

static NameList symbols_left(const Workspace *work, DerivationList derivations, ExprList allowed)
{
    Map seen = {0};
    for (size_t i = 0; i < allowed.count; i++)
        map_put(work->arena, &seen, expr_symbol_name(allowed.items[i]), allowed.items[i]);
    NameList names = {0};
    for (size_t i = 0; i < derivations.count; i++) {
        const ExprList symbols = expr_symbols(work->algebra, derivations.items[i]->formula);
        for (size_t j = 0; j < symbols.count; j++) {
            const char *name = expr_symbol_name(symbols.items[j]);
            if (!map_get(&seen, name))
                VECTOR_PUSH(work->arena, names, name);
            map_put(work->arena, &seen, name, name);
        }
    }
    return names;
}

/* Points to --with paper, if it could help. */
static void advise_of_paper(const Workspace *work, DerivationList derivations)
{
    bool helps = false;
    for (size_t i = 0; i < derivations.count; i++)
        helps |= !derivations.items[i]->bindings.assumptions.count &&
                 builtin_exists(work->arena, BUILTIN_PROGRAM, derivations.items[i]->subject->name);
    if (helps)
        report_note(work->diagnostics, NOWHERE,
                    "--with paper puts a compactor's formula in terms of alpha and beta");
}

void advise_of_unused_settings(const Workspace *work, DerivationList derivations)
{
    if (!derivations.count)
        return;
    const DefinitionList definitions = derivations.items[0]->bindings.definitions;
    for (size_t i = 0; i < definitions.count; i++) {
        const Definition *definition = &definitions.items[i];
        if (definition->rank != RANK_SET || strcasecmp(definition->name, TOLERANCE_NAME) == 0 ||
            name_occurs(derivations, definition->name))
            continue;
        const char *hint = hint_for(work->arena, derivations, definition->name);
        report_warning(work->diagnostics, NOWHERE, "'%s' is set but occurs nowhere%s",
                       definition->name, hint);
        const NameList left =
            *hint ? (NameList){0} : symbols_left(work, derivations, (ExprList){0});
        if (left.count)
            report_note(work->diagnostics, NOWHERE, "the names that have no value are %s",
                        names_joined(work->arena, left, NAMES_SHOWN));
        advise_of_paper(work, derivations);
    }
}

/* ---- Values that a variable cannot have ---- */

/* Assumptions describe the mean input, and a count that is linear in a value has its mean there. A
 * value that is solved from the counts is as much a mean as they are. */
static bool stands_for_a_mean(const Derivation *derivation, const ProgramSymbol *integer)
{
    const Entry *entry = scope_entry_of(expansion_scope(derivation->expansion), integer->symbol);
    if (integer->is_mean || !entry->definition)
        return true;
    bool is_linear = entry->definition->rank == RANK_WITH;
    for (size_t i = 0; is_linear && i < derivation->tally->items.count; i++) {
        const Expr *count =
            piece_apply(derivation->piece, derivation->tally->items.items[i]->count);
        const long degree = expr_degree(count, integer->symbol);
        is_linear = degree == 0 || degree == 1;
    }
    return is_linear;
}

static void warn_of_fractions(const Workspace *work, const Derivation *derivation)
{
    const ProgramSymbols symbols = derivation->flows->symbols;
    for (size_t i = 0; i < symbols.count; i++) {
        const ProgramSymbol *integer = &symbols.items[i];
        if (integer->variable->type.kind != SCALAR_INTEGER)
            continue;
        const Expr *value = expansion_try(derivation->expansion, integer->symbol);
        if (value && expr_is_number(value) && !expr_is_integer(value) &&
            !stands_for_a_mean(derivation, integer))
            report_warning(work->diagnostics, integer->variable->span,
                           "%s is an integer, but is given the value %s; no run has these counts",
                           expr_symbol_name(integer->symbol), expr_text(work->algebra, value));
    }
}

static void warn_of_overflow(const Workspace *work, const Derivation *derivation)
{
    const ProgramSymbol *integer = conditions_value_out_of_type(work, derivation);
    if (integer)
        report_warning(
            work->diagnostics, integer->variable->span,
            "%s is given the value %s, which its type cannot hold; the counts are those of "
            "integers that never overflow",
            expr_symbol_name(integer->symbol),
            expr_text(work->algebra, expansion_try(derivation->expansion, integer->symbol)));
}

void advise_of_impossible_values(const Workspace *work, DerivationList derivations)
{
    for (size_t i = 0; i < derivations.count; i++) {
        const Derivation *derivation = derivations.items[i];
        if (derivation->flows && derivation->bindings.definitions.count) {
            warn_of_fractions(work, derivation);
            warn_of_overflow(work, derivation);
        }
    }
}

/* ---- Rows that a table lacks ---- */

static void warn_of_missing(const Workspace *work, const Machine *machine, NameList missing)
{
    report_warning(work->diagnostics, NOWHERE,
                   "the machine table %s has no time for %s, which %s in the formula as %s",
                   machine->name, names_joined(work->arena, missing, NAMES_SHOWN),
                   missing.count == 1 ? "stays" : "stay", missing.count == 1 ? "a name" : "names");
    for (size_t i = 0; i < missing.count && i < NAMES_SHOWN; i++)
        report_note(work->diagnostics, NOWHERE, "add the row '%s,TIME', or give --set %s=TIME",
                    missing.items[i], missing.items[i]);
}

static bool is_priced(DerivationList derivations, const char *name)
{
    for (size_t i = 0; i < derivations.count; i++)
        for (size_t j = 0; j < derivations.items[i]->operations.count; j++)
            if (strcasecmp(derivations.items[i]->operations.items[j].name, name) == 0)
                return true;
    return false;
}

/* An unused row whose name is nearly one that the table lacks. Library routines with short names,
 * such as ORD, are near to operations by chance. */
static void warn_of_misspelt(const Workspace *work, DerivationList derivations,
                             const Machine *machine, NameList missing)
{
    for (size_t i = 0; machine && i < machine->rows.count; i++) {
        const MachineRow *row = machine->rows.items[i];
        if (!row->span.source || !row->span.source->path || operation_is_named(row->name) ||
            is_priced(derivations, row->name))
            continue;
        Nearest nearest = nearest_to(row->name);
        for (size_t j = 0; j < missing.count; j++)
            nearest_offer(&nearest, missing.items[j]);
        for (Operation operation = 0; operation < OPERATION_COUNT; operation++)
            if (strlen(row->name) >= SHORTEST_MISSPELLING &&
                !machine_row(machine, operation_name(operation)))
                nearest_offer(&nearest, operation_name(operation));
        if (nearest.best)
            report_warning(work->diagnostics, row->span, "%s is no operation, and is not used%s",
                           row->name, nearest_hint(work->arena, &nearest));
    }
}

void advise_of_missing_rows(const Workspace *work, DerivationList derivations)
{
    NameList missing = {0};
    Map seen = {0};
    for (size_t i = 0; i < derivations.count; i++) {
        const Derivation *derivation = derivations.items[i];
        for (size_t j = 0; j < derivation->operations.count; j++) {
            const OperationTime *operation = &derivation->operations.items[j];
            if (operation->is_missing && !map_get(&seen, operation->name)) {
                VECTOR_PUSH(work->arena, missing, operation->name);
                map_put(work->arena, &seen, operation->name, operation);
            }
        }
        const Machine *machine = derivation->bindings.machine;
        if (i + 1 < derivations.count && derivations.items[i + 1]->bindings.machine == machine)
            continue;
        if (missing.count)
            warn_of_missing(work, machine, missing);
        warn_of_misspelt(work, derivations, machine, missing);
        missing = (NameList){0};
        seen = (Map){0};
    }
}

/* ---- Open flows of one name ---- */

void advise_of_shared_flows(const Workspace *work, DerivationList derivations)
{
    Map owners = {0};
    for (size_t i = 0; derivations.count > 1 && i < derivations.count; i++) {
        const Derivation *derivation = derivations.items[i];
        for (size_t j = 0; derivation->flows && j < derivation->flows->open.count; j++) {
            const OpenFlow *flow = &derivation->flows->open.items[j];
            const char *name = expr_symbol_name(flow->symbol);
            const Derivation *owner = map_get(&owners, name);
            if (owner)
                report_warning(
                    work->diagnostics, flow->span,
                    "%s is also an open flow of %s, so the two counts are taken as equal; "
                    "annotate one with a name of its own",
                    name, owner->label);
            else
                map_put(work->arena, &owners, name, derivation);
        }
    }
}

/* ---- Names that must have values ---- */

static void report_unbound(const Workspace *work, const Derivation *first, NameList names)
{
    report_error(work->diagnostics, NOWHERE, "%s %s no value",
                 names_joined(work->arena, names, NAMES_SHOWN), names.count == 1 ? "has" : "have");
    Text advice = text_new(work->arena);
    bool needs_machine = false;
    for (size_t i = 0, shown = 0; i < names.count; i++) {
        if (!first->bindings.machine &&
            expansion_is_time_variable(first->expansion, names.items[i]))
            needs_machine = true;
        else if (shown++ < NAMES_SHOWN)
            text_printf(&advice, " --set %s=VALUE", names.items[i]);
    }
    report_note(work->diagnostics, NOWHERE, "give%s%s, or define them in a file for --with",
                needs_machine ? " --machine pdp10 (or a table of your own)" : "", advice.chars);
    if (first->open_counts && first->extreme == EXTREME_NONE)
        report_note(work->diagnostics, NOWHERE,
                    "--case best or --case worst closes the open flows that have bounds");
}

bool require_occurrence(const Workspace *work, DerivationList derivations, const char *name)
{
    if (name_occurs(derivations, name))
        return true;
    report_error(work->diagnostics, NOWHERE, "'%s' occurs nowhere%s", name,
                 hint_for(work->arena, derivations, name));
    advise_of_paper(work, derivations);
    return false;
}

bool require_only_symbols(const Workspace *work, DerivationList derivations, ExprList symbols)
{
    for (size_t i = 0; i < symbols.count; i++)
        if (!require_occurrence(work, derivations, expr_symbol_name(symbols.items[i])))
            return false;
    const NameList left = symbols_left(work, derivations, symbols);
    if (!left.count)
        return true;
    report_unbound(work, derivations.items[0], left);
    advise_of_paper(work, derivations);
    return false;
}
