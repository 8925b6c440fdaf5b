/* The flows are solved twice. Solved as `derive` does, they name the open flows.
 * Solved with the constants pinned, they give the predictions for this very run.
 *
 * A prediction is first bound to the user's definitions, once, and then to the values of each call:
 * those that were seen, its open flows, and the parameters that were solved. */
#include "measure/check/check.h"

#include "flowgraph/listing.h"
#include "formulas/advice.h"
#include "formulas/expansion.h"
#include "measure/check/setup.h"
#include "measure/check/totals.h"
#include "measure/check/unknowns.h"
#include "symbolic/print.h"

static const Expr *bound(Checker *checker, const Expr *expr)
{
    const Expr *value =
        expansion_counts(checker->expansion, substitution_apply(checker->anonymous, expr));
    if (!value && !checker->failed)
        expansion_report(checker->expansion, checker->work, checker->subject->name);
    checker->failed = checker->failed || !value;
    return value ? value : expr_zero();
}

/* The same, but NULL with no message where it has no value. */
static const Expr *defined(void *context, const Expr *expr)
{
    const Checker *checker = context;
    return expansion_try(checker->expansion,
                         value_under(checker->work->algebra, checker->anonymous, expr));
}

/* ---- Before the run ---- */

static bool solve_flows(Checker *checker, Substitution *numbers, const Bindings *bindings)
{
    const Workspace *work = checker->work;
    Diagnostics quiet = diagnostics_to(NULL);
    const Map names = bindings_names(work->arena, bindings);
    FlowOptions options = {.hints = numbers, .defined = &names, .tolerant = true};
    checker->named =
        flows_solve(work->arena, work->algebra, checker->check->graph, options, &quiet);
    options.pin_constants = options.keeps_flows_open = true;
    checker->pinned =
        flows_solve(work->arena, work->algebra, checker->check->graph, options, work->diagnostics);
    checker->named = checker->named ? checker->named : checker->pinned;
    checker->tally = checker->pinned ? operation_counts_of_flows(work, checker->pinned) : NULL;
    return checker->tally != NULL;
}

static bool prepare_definitions(Checker *checker, const Bindings *bindings)
{
    const Workspace *work = checker->work;
    checker->tally =
        operation_counts_for_machine(work, checker->tally, checker->pinned, bindings->machine);
    checker->bindings = bindings_copy(work->arena, bindings);
    for (size_t i = 0; i < checker->pinned->symbols.count; i++) {
        const ProgramSymbol own = checker->pinned->symbols.items[i];
        if (own.definition)
            VECTOR_PUSH(work->arena, checker->bindings.definitions,
                        (Definition){expr_symbol_name(own.symbol), RANK_SOURCE, own.variable->span,
                                     NULL, own.definition});
    }
    checker->anonymous = substitution_new(work->algebra);
    for (size_t i = 0; i < checker->pinned->open.count; i++)
        substitution_set(checker->anonymous, checker->pinned->open.items[i].symbol,
                         expr_fresh_symbol(work->algebra, "(open flow)"));
    checker->expansion = expansion_new(work, checker->tally, NULL, &checker->bindings);
    return checker->expansion != NULL;
}

/* In the usual piece, which is enough to see which definitions an expression needs. */
static const Expr *without_regions(Checker *checker, const Expr *expr)
{
    const PieceRequest request = {defined, checker, {0}};
    return piece_apply(piece_choose(&checker->pinned->pieces, request, (ExprList){&expr, 1}), expr);
}

static void add_equation(Checker *checker, const Equation *equation, CountRelation relation)
{
    bound(checker,
          without_regions(checker, equation->constant)); /* for a definition that has no value */
    for (size_t i = 0; !equation->is_proved && i < equation->terms.count; i++)
        bound(checker, without_regions(checker, equation->terms.items[i].weight));
    checker->check->has_averages |= equation->kind == EQUATION_AVERAGE;
    equation_check_add_equation(&checker->check->holding, *equation, relation);
}

/* A loop whose count is stated for each entry has a proof that only repeats the annotation. */
static bool repeats_a_claim(const FlowGraph *graph, const Equation *equation)
{
    for (size_t i = 0; equation->kind == EQUATION_BOUNDS && i < graph->claims.count; i++) {
        const Claim *claim = &graph->claims.items[i];
        if (claim->annotation->upper && claim->annotation->kind == ANNOTATION_PER_ENTRY &&
            claim->statement->span.source == equation->span.source &&
            claim->statement->span.start == equation->span.start)
            return true;
    }
    return false;
}

/* Bounds come first, so that parameters are solved from what is proved where they can be. An open
 * flow that the user has bound is a claim like an annotation. */
static void add_equations(Checker *checker)
{
    const Flows *pinned = checker->pinned;
    for (int pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < pinned->equations.count; i++)
            if ((pinned->equations.items[i].kind == EQUATION_BOUNDS) == (pass == 0) &&
                !repeats_a_claim(pinned->graph, &pinned->equations.items[i]))
                add_equation(checker, &pinned->equations.items[i], COUNT_EQUAL);
    for (size_t i = 0; i < pinned->ranges.count; i++) {
        add_equation(checker, &pinned->ranges.items[i].least, COUNT_AT_LEAST);
        add_equation(checker, &pinned->ranges.items[i].most, COUNT_AT_MOST);
    }
    for (size_t i = 0; i < checker->named->open.count; i++) {
        const OpenFlow flow = checker->named->open.items[i];
        const Expr *value = expansion_counts(checker->expansion, flow.symbol);
        if (value && value != flow.symbol)
            equation_check_add_equation(
                &checker->check->holding,
                (Equation){EQUATION_COUNT, flow.span, flow.block, .constant = value}, COUNT_EQUAL);
    }
}

static Forecast forecast_of(Checker *checker, const Expr *formula)
{
    bound(checker, without_regions(checker, formula));
    return (Forecast){formula, expr_zero()};
}

static void prepare_forecasts(Checker *checker)
{
    Arena *arena = checker->work->arena;
    const Check *check = checker->check;
    const OperationCounts *tally = checker->tally;
    checker->lines = ARENA_ARRAY(arena, Forecast, check->lines.count);
    for (size_t i = 0; i < check->lines.count; i++)
        checker->lines[i] =
            forecast_of(checker, flows_count(checker->pinned, check->lines.items[i].block));
    checker->items = ARENA_ARRAY(arena, Forecast, tally->items.count + 1);
    for (size_t i = 0; i < tally->items.count; i++)
        checker->items[i] = forecast_of(checker, tally->items.items[i]->count);
    checker->items[tally->items.count] = forecast_of(checker, tally->rest);
}

/* A stated cost that changes from one execution to the next cannot be counted, only summed. */
static void prepare_charges(Checker *checker)
{
    const FlowGraph *graph = checker->check->graph;
    checker->weights = ARENA_ARRAY(checker->work->arena, const Expr *, graph->charges.count);
    checker->charged = ARENA_ARRAY(checker->work->arena, const Expr *, graph->charges.count);
    for (size_t i = 0; i < graph->charges.count; i++) {
        const Expr *weight = flows_charge_weight(checker->pinned, &graph->charges.items[i]);
        checker->weights[i] = weight && expr_equal(without_regions(checker, weight), weight)
                                  ? bound(checker, weight)
                                  : weight;
        checker->charged[i] = expr_zero();
    }
}

/* The statements and tests of the listing, routine by routine. */
static void choose_lines(Arena *arena, Check *check)
{
    const Listing listing = listing_of(arena, check->graph, LIST_STATEMENTS);
    for (size_t i = 0; i < listing.count; i++) {
        for (size_t j = 0; j < listing.items[i].places.count; j++) {
            const ListedPlace *place = &listing.items[i].places.items[j];
            VECTOR_PUSH(
                arena, check->lines,
                (LineCount){.span = place->span, .block = place->block, .place = place->what});
        }
    }
}

static void choose_watched(Checker *checker)
{
    Arena *arena = checker->work->arena;
    for (size_t i = 0; i < checker->pinned->symbols.count; i++) {
        const ProgramSymbol own = checker->pinned->symbols.items[i];
        const Watch watch = {own.variable, own.set_by};
        if (!own.definition && !own.is_elusive && watch_is_possible(checker->check->graph, watch)) {
            VECTOR_PUSH(arena, checker->counter.watched, watch);
            VECTOR_PUSH(arena, checker->watched_symbols, own.symbol);
        }
    }
}

static bool run_program(Checker *checker, const RunOptions *options, uint32_t seeds)
{
    const Workspace *work = checker->work;
    Arena *scratch = arena_new();
    const Counter *counter = counter_build(scratch, work->algebra, checker->check->graph,
                                           &checker->counter, work->diagnostics);
    const Runs *runs =
        counter ? runs_make(work, counter, checker->check->graph, *options, seeds) : NULL;
    checker->check->runs = runs;
    checker->check->run = runs ? &runs->all : NULL;
    checker->check->holding.run = checker->check->run;
    arena_free(scratch);
    return checker->check->run != NULL;
}

/* ---- Each call ---- */

typedef struct {
    Algebra *algebra;
    Checker *checker;
    Substitution *seen, *solved;
    const Piece *piece;
} CallValues;

static const Expr *with_values(void *context, const Expr *expr)
{
    const CallValues *values = context;
    return value_in_call(values->algebra, values->seen, values->solved,
                         defined(values->checker, expr));
}

static const Expr *in_call(const CallValues *values, const Expr *expr)
{
    return with_values((void *)values, piece_apply(values->piece, expr));
}

static void add_forecasts(const CallValues *values, uint64_t times, Forecast *forecasts,
                          size_t count)
{
    for (size_t i = 0; i < count; i++)
        forecasts[i].sum = add_times(values->algebra, forecasts[i].sum, times,
                                     in_call(values, forecasts[i].formula));
}

static void add_charges(Checker *checker, const CallValues *values, const CountedCall *call)
{
    const FlowGraph *graph = checker->check->graph;
    for (size_t i = 0; i < graph->charges.count; i++) {
        const Charge *charge = &graph->charges.items[i];
        const Expr *weight = checker->weights[i];
        if (weight && expr_is_number(weight))
            continue;
        const Expr *total =
            weight ? expr_mul(values->algebra, weight, call->counts.blocks[charge->block->id])
                   : flows_total(checker->pinned, &charge, 1);
        checker->charged[i] =
            add_times(values->algebra, checker->charged[i], call->times, in_call(values, total));
    }
}

static void add_call(Checker *checker, const CountedCall *call)
{
    Algebra *algebra = checker->work->algebra;
    CallValues values = {algebra, checker, substitution_new(algebra), NULL, NULL};
    for (size_t i = 0; i < checker->watched_symbols.count; i++)
        substitution_set(values.seen, checker->watched_symbols.items[i], call->values[i]);
    for (size_t i = 0; i < checker->pinned->open.count; i++) {
        const OpenFlow flow = checker->pinned->open.items[i];
        substitution_set(values.seen, substitution_get(checker->anonymous, flow.symbol),
                         call->counts.blocks[flow.block->id]);
    }
    values.solved = equation_check_add_call(&checker->check->holding, call, values.seen);
    values.piece = piece_choose(&checker->pinned->pieces, (PieceRequest){with_values, &values, {0}},
                                (ExprList){0});
    add_forecasts(&values, call->times, checker->lines, checker->check->lines.count);
    add_forecasts(&values, call->times, checker->items, checker->tally->items.count + 1);
    add_charges(checker, &values, call);
}

static void add_calls(Checker *checker)
{
    Check *check = checker->check;
    for (size_t run = 0, call = 0; run < check->runs->ends.count; run++) {
        for (; call < check->runs->ends.items[run]; call++)
            add_call(checker, &check->run->calls.items[call]);
        equation_check_end_run(&check->holding);
    }
    if (check->runs->do_vary)
        equation_check_test_means(&check->holding);
}

static void warn_of_other_values(Checker *checker)
{
    const Workspace *work = checker->work;
    const CountedCall *first = &checker->check->run->calls.items[0];
    for (size_t i = 0; i < checker->watched_symbols.count; i++) {
        const Variable *variable = checker->counter.watched.items[i].variable;
        const Expr *given = bound(checker, checker->watched_symbols.items[i]);
        if (first->values[i] && expr_is_number(given) && !expr_equal(given, first->values[i]))
            report_warning(work->diagnostics, variable->span,
                           "'%s' is set to %s, but it is not a constant, and in the run it was %s",
                           variable->name, expr_text(work->algebra, given),
                           expr_text(work->algebra, first->values[i]));
    }
}

static void warn_of_unused_settings(Checker *checker)
{
    for (size_t i = 0; i < checker->pinned->symbols.count; i++)
        bound(checker, checker->pinned->symbols.items[i].symbol);
    for (size_t i = 0; i < checker->tally->items.count; i++)
        bound(checker, checker->tally->items.items[i]->symbol);
    for (size_t i = 0; i < checker->counter.changes.count; i++)
        bound(checker, expr_symbol(checker->work->algebra,
                                   checker->counter.changes.items[i].variable->name));
    Derivation *names = ARENA_NEW(checker->work->arena, Derivation);
    *names = (Derivation){.subject = checker->subject,
                          .bindings = checker->bindings,
                          .formula = expr_zero(),
                          .expansion = checker->expansion};
    advise_of_unused_settings(checker->work, (DerivationList){&names, 1});
}

Check *check_program(const Workspace *work, const Input *subject, DeriveOptions options,
                     const Bindings *bindings, const RunOptions *run_options, uint32_t seeds)
{
    Check *check = ARENA_NEW(work->arena, Check);
    *check = (Check){.graph = setup_graph(work, subject, options), .holding.work = work};
    Checker checker = {.work = work, .subject = subject, .check = check};
    Substitution *numbers = check->graph ? expansion_numbers(work, bindings) : NULL;
    if (!numbers || !solve_flows(&checker, numbers, bindings) ||
        !prepare_definitions(&checker, bindings))
        return NULL;
    check->holding.pieces = &checker.pinned->pieces;
    check->holding.define = defined;
    check->holding.context = &checker;
    checker.counter = setup_counter(work, setup_constants(work, checker.pinned), numbers, options);
    choose_watched(&checker);
    choose_lines(work->arena, check);
    add_equations(&checker);
    prepare_forecasts(&checker);
    prepare_charges(&checker);
    warn_of_unused_settings(&checker);
    if (checker.failed || !workspace_check(work, subject->name) ||
        !run_program(&checker, run_options, seeds))
        return NULL;

    warn_of_other_values(&checker);
    add_calls(&checker);
    if (checker.failed || !checker_add_totals(&checker))
        return NULL;
    if (check->open.count || check->has_averages)
        check->band = band_of(work, &(BandRequest){subject, options, bindings, checker.pinned,
                                                   &checker.counter, check->run});
    return check;
}
