#include "formulas/derivation.h"

#include "formulas/cases.h"
#include "formulas/conditions.h"
#include "formulas/expansion.h"
#include "formulas/pricing.h"
#include "symbolic/print.h"

#include <stdlib.h>

/* ---- Analysis ---- */

static bool count_flows(const Workspace *work, Derivation *derivation, const Bindings *bindings)
{
    const Map defined = bindings_names(work->arena, bindings);
    const FlowOptions options = {.hints = expansion_numbers(work, bindings),
                                 .defined = &defined,
                                 .pin_constants = derivation->pins_constants};
    if (options.hints && derivation->extreme) {
        derivation->cases = case_analysis_of(work, derivation->graph, options, derivation->extreme,
                                             derivation->bounds_blocks);
        derivation->flows = derivation->cases ? derivation->cases->flows : NULL;
        derivation->tally = derivation->cases ? derivation->cases->tally : NULL;
        return derivation->cases != NULL;
    }
    derivation->flows = options.hints ? flows_solve(work->arena, work->algebra, derivation->graph,
                                                    options, work->diagnostics)
                                      : NULL;
    derivation->tally =
        derivation->flows ? operation_counts_of_flows(work, derivation->flows) : NULL;
    return derivation->tally != NULL;
}

static bool analyse_program(const Workspace *work, Derivation *derivation, DeriveOptions options,
                            const Bindings *bindings)
{
    derivation->graph = input_graph(work, derivation->subject, options.entry,
                                    (GraphOptions){.full_boolean = options.full_boolean});
    if (!derivation->graph)
        return false;
    derivation->entry = derivation->graph->entry->name;
    derivation->pins_constants = options.pin_constants;
    derivation->extreme = options.extreme;
    derivation->bounds_blocks = options.bounds_blocks;
    return count_flows(work, derivation, bindings);
}

/* Only a file that `clock` wrote has cases. */
static bool tally_formulas(const Workspace *work, Derivation *derivation, Extreme extreme)
{
    const Input *subject = derivation->subject;
    const FormulaDefinition *own = input_case(work->arena, subject, derivation->entry, extreme);
    derivation->extreme = own ? extreme : EXTREME_NONE;
    derivation->tally =
        operation_counts_of_formulas(work, subject->formulas, own ? own->name : derivation->entry);
    return derivation->tally != NULL;
}

static bool analyse_formulas(const Workspace *work, Derivation *derivation, DeriveOptions options)
{
    const FormulaDefinition *entry = input_definition(work, derivation->subject, options.entry);
    if (!entry)
        return false;
    derivation->entry = entry->name;
    return tally_formulas(work, derivation, options.extreme);
}

Derivation *derive(const Workspace *work, const Input *subject, DeriveOptions options,
                   const Bindings *bindings)
{
    Derivation analysis = {.subject = subject, .label = subject->name};
    const bool is_analysed = subject->program ? analyse_program(work, &analysis, options, bindings)
                                              : analyse_formulas(work, &analysis, options);
    return is_analysed ? derivation_rebind(work, &analysis, bindings) : NULL;
}

/* ---- Binding ---- */

static int by_id(const void *left, const void *right)
{
    return ORDER_OF(expr_symbol_id(*(const Expr *const *)left),
                    expr_symbol_id(*(const Expr *const *)right));
}

static bool is_among(ExprList symbols, const Expr *symbol)
{
    return symbols.count && bsearch(&symbol, symbols.items, symbols.count, sizeof symbol, by_id);
}

static void list_if_unbound(Arena *arena, Derivation *derivation, OpenFlow flow, bool matters)
{
    Entry *entry = scope_entry_of(expansion_scope(derivation->expansion), flow.symbol);
    entry->is_mentioned = true;
    if (matters && !entry_is_defined(entry))
        VECTOR_PUSH(arena, derivation->open, flow);
}

static bool bounds_the_piece(const Derivation *derivation, const Expr *symbol)
{
    for (size_t i = 0;
         i < derivation->conditions.count && derivation->conditions.items[i].is_boundary; i++)
        if (expr_depends_on(derivation->conditions.items[i].expr, symbol))
            return true;
    return false;
}

static void list_symbols(const Workspace *work, Derivation *derivation)
{
    const Flows *flows = derivation->flows;
    const ExprList in_formula = expr_symbols(work->algebra, derivation->formula);
    const Piece *piece = derivation->piece;
    VECTOR_RESERVE(work->arena, derivation->open, flows->open.count);
    for (size_t i = 0; i < flows->open.count; i++) {
        const OpenFlow flow = flows->open.items[i];
        list_if_unbound(work->arena, derivation, flow,
                        ((!flow.block->is_replaced && !derivation->cases) ||
                         is_among(in_formula, flow.symbol)) &&
                            !substitution_get(piece->values, flow.symbol));
    }
    derivation->open_counts = derivation->open.count;
    for (size_t i = 0; i < flows->unknowns.count; i++) {
        const OpenFlow unknown = flows->unknowns.items[i];
        list_if_unbound(work->arena, derivation, unknown,
                        is_among(in_formula, unknown.symbol) ||
                            bounds_the_piece(derivation, unknown.symbol));
    }
    for (size_t i = 0; i < flows->symbols.count; i++) {
        const ProgramSymbol constant = flows->symbols.items[i];
        if (constant.definition && (is_among(in_formula, constant.symbol) ||
                                    bounds_the_piece(derivation, constant.symbol)))
            VECTOR_PUSH(work->arena, derivation->constants, constant);
    }
}

/* Whether the bindings give a count to a flow that the analysis has proved. */
static bool overrules_a_proof(const Workspace *work, const Flows *flows, const Bindings *bindings)
{
    const Map defined =
        flows && flows->proved.count ? bindings_names(work->arena, bindings) : (Map){0};
    for (size_t i = 0; defined.count && i < flows->proved.count; i++)
        if (map_get(&defined, expr_symbol_name(flows->proved.items[i].symbol)))
            return true;
    return false;
}

/* Whether its own formulas break a condition, whatever the names stand for. Then it holds no run
 * that ends, or no point at all, which nonlinear boundaries can hide. */
static bool is_impossible(const Workspace *work, const Flows *flows, const Piece *piece)
{
    for (size_t i = 0; piece->choices.count && i < flows->conditions.count; i++) {
        const Condition *condition = &flows->conditions.items[i];
        if (!condition->unless.count &&
            condition_verdict(work->algebra, piece_apply(piece, condition->expr),
                              condition->relation) == VERDICT_FAILS)
            return true;
    }
    return false;
}

/* The way to the possible piece that has the fewest unusual choices; none if none is near. */
static Choices way_round(const Workspace *work, const Derivation *bound)
{
    enum { MOST_TURNS = 32, MOST_TRIALS = 96 };
    VECTOR(Choices) ways = {0};
    VECTOR_PUSH(work->arena, ways, (Choices){0});
    for (size_t i = 0; i < ways.count; i++) {
        const Choices way = ways.items[i];
        Expansion *trial = expansion_new(work, bound->tally, bound->flows, &bound->bindings);
        const Piece *piece = expansion_choose_piece(trial, bound->flows, way);
        if (!is_impossible(work, bound->flows, piece))
            return way;
        const Choices made = piece->choices;
        for (size_t turns = 1;
             way.count + turns <= made.count && turns <= MOST_TURNS && ways.count < MOST_TRIALS;
             turns++)
            VECTOR_PUSH(work->arena, ways,
                        choices_turned_at(work->arena, made, made.count - turns));
    }
    return (Choices){0};
}

static Derivation *bind(const Workspace *work, const Derivation *derivation,
                        const Bindings *bindings, Choices choices)
{
    if (!workspace_check(work, derivation->subject->name))
        return NULL;
    algebra_clear_failure(work->algebra); /* each binding has its own allowance of work */
    Derivation *bound = ARENA_NEW(work->arena, Derivation);
    *bound = (Derivation){.subject = derivation->subject,
                          .label = derivation->label,
                          .entry = derivation->entry,
                          .graph = derivation->graph,
                          .flows = derivation->flows,
                          .pins_constants = derivation->pins_constants,
                          .tally = derivation->tally,
                          .extreme = derivation->extreme,
                          .bounds_blocks = derivation->bounds_blocks,
                          .cases = derivation->cases,
                          .bindings = bindings_copy(work->arena, bindings)};
    if (overrules_a_proof(work, bound->flows, bindings) && !count_flows(work, bound, bindings))
        return NULL;
    bound->is_mean = bound->flows && bound->flows->is_mean;
    bound->tally =
        operation_counts_for_machine(work, bound->tally, bound->flows, bindings->machine);
    if (bound->cases)
        bound->tally = case_surcharges(work, bound->cases, bound->tally);
    bound->expansion = expansion_new(work, bound->tally, bound->flows, &bound->bindings);
    const CountBound time = bound->expansion && bound->cases
                                ? case_time(work, bound->cases, bound->tally, bound->expansion)
                                : (CountBound){0};
    if (bound->expansion && bound->flows)
        bound->piece = expansion_choose_piece(bound->expansion, bound->flows, choices);
    if (bound->piece && !choices.count && is_impossible(work, bound->flows, bound->piece)) {
        const Choices others = way_round(work, bound);
        if (others.count)
            return bind(work, derivation, bindings, others);
    }
    if (!bound->expansion || !conditions_bind(work, bound) || !pricing_apply(work, bound))
        return NULL;
    bound->reach = time.reach;
    if (time.expr && !(bound->formula = derivation_time(work, bound, time.expr)))
        return NULL;
    expansion_add_conditions(bound->expansion, &bound->stated, &bound->conditions);
    if (bound->flows)
        list_symbols(work, bound);
    return bound;
}

Derivation *derivation_rebind(const Workspace *work, const Derivation *derivation,
                              const Bindings *bindings)
{
    return bind(work, derivation, bindings, (Choices){0});
}

Derivation *derivation_in_piece(const Workspace *work, const Derivation *derivation,
                                Choices choices)
{
    return bind(work, derivation, &derivation->bindings, choices);
}

Derivation *derivation_in_case(const Workspace *work, const Derivation *derivation, Extreme extreme)
{
    Derivation analysis = *derivation;
    analysis.extreme = extreme;
    analysis.cases = NULL;
    if (analysis.graph ? !count_flows(work, &analysis, &analysis.bindings)
                       : !tally_formulas(work, &analysis, extreme))
        return NULL;
    return derivation_rebind(work, &analysis, &analysis.bindings);
}

bool symbols_include(ExprList symbols, const Expr *symbol)
{
    for (size_t i = 0; i < symbols.count; i++)
        if (symbols.items[i] == symbol)
            return true;
    return false;
}

static Derivation *with_own_constants(const Workspace *work, Derivation *derivation,
                                      ExprList varied)
{
    Bindings bindings = bindings_copy(work->arena, &derivation->bindings);
    for (size_t i = 0; i < derivation->constants.count; i++) {
        const ProgramSymbol *constant = &derivation->constants.items[i];
        const char *name = expr_symbol_name(constant->symbol);
        if (symbols_include(varied, constant->symbol))
            continue;
        bindings_define(work->arena, &bindings, name, constant->definition);
        VECTOR_PUSH(work->arena, bindings.declared,
                    arena_printf(work->arena, "%s=%s", name,
                                 expr_text(work->algebra, constant->definition)));
    }
    if (bindings.definitions.count == derivation->bindings.definitions.count)
        return derivation;
    /* A value may be written in other constants, which only now enter the formula. */
    Derivation *bound = derivation_rebind(work, derivation, &bindings);
    return bound ? with_own_constants(work, bound, varied) : NULL;
}

bool derivations_take_constants(const Workspace *work, DerivationList derivations, ExprList varied)
{
    for (size_t i = 0; i < derivations.count; i++) {
        derivations.items[i] = with_own_constants(work, derivations.items[i], varied);
        if (!derivations.items[i])
            return false;
    }
    return true;
}

const char *derivations_constants_note(Arena *arena, DerivationList derivations)
{
    enum { SHOWN = 12 };
    Text list = text_new(arena);
    for (size_t i = 0; i < derivations.count; i++) {
        const NameList declared = derivations.items[i]->bindings.declared;
        if (declared.count)
            text_printf(&list, "%s%s in %s", list.length ? "; " : "",
                        names_joined(arena, declared, SHOWN), derivations.items[i]->label);
    }
    return list.length ? arena_printf(arena, "Constants as declared: %s.", list.chars) : NULL;
}

static const Expr *reported(const Workspace *work, const Derivation *derivation, const Expr *result)
{
    if (!result)
        expansion_report(derivation->expansion, work, derivation->subject->name);
    return result;
}

const Expr *derivation_count(const Workspace *work, const Derivation *derivation, const Expr *expr)
{
    return reported(work, derivation, expansion_counts(derivation->expansion, expr));
}

const Expr *derivation_value(const Workspace *work, const Derivation *derivation, const Expr *expr)
{
    return reported(work, derivation, expansion_value(derivation->expansion, expr));
}

const Expr *derivation_time(const Workspace *work, const Derivation *derivation, const Expr *expr)
{
    const Expr *time = derivation_value(work, derivation, expr);
    const Expr *factor = pricing_factor(work->algebra, derivation);
    return time ? expr_mul(work->algebra, time, factor) : NULL;
}

bool open_flow_is_value(const Derivation *derivation, const OpenFlow *flow)
{
    return flow >= derivation->open.items + derivation->open_counts;
}

bool derivation_is_time_variable(const Derivation *derivation, const Expr *symbol)
{
    return expansion_is_time_variable(derivation->expansion, expr_symbol_name(symbol));
}
