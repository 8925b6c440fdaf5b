#include "measure/clock/clocked_program.h"

#include "measure/check/unknowns.h"

static void choose_watches(ClockedProgram *program)
{
    Arena *arena = program->work->arena;
    for (size_t i = 0; i < program->flows->symbols.count; i++) {
        const ProgramSymbol own = program->flows->symbols.items[i];
        const Watch watch = {own.variable, own.set_by};
        if (!own.definition && !own.is_elusive && watch_is_possible(program->graph, watch)) {
            VECTOR_PUSH(arena, program->watches, watch);
            VECTOR_PUSH(arena, program->watched, own.symbol);
        }
    }
}

static bool is_taken(const ClockedProgram *program, const char *name)
{
    const Expr *symbol = expr_find_symbol(program->work->algebra, name);
    const ProgramSymbols symbols = program->flows->symbols;
    for (size_t i = 0; i < symbols.count; i++)
        if (symbols.items[i].symbol == symbol)
            return true;
    return symbol && program->graph->claims.count;
}

/* A bound may be in a parameter that no count is in, as that of a binary search is. */
static void watch_other_parameters(ClockedProgram *program)
{
    const Workspace *work = program->work;
    const FlowGraph *graph = program->graph;
    for (size_t i = 0; i < graph->variables.count; i++) {
        const Watch watch = {graph->variables.items[i], NULL};
        const Variable *own = watch.variable;
        if (own->kind != VARIABLE_PARAMETER || own->owner != graph->entry || !own->is_number ||
            own->is_field || !scalar_is_integer(own->type) || is_taken(program, own->name) ||
            !watch_is_possible(graph, watch))
            continue;
        VECTOR_PUSH(work->arena, program->watches, watch);
        VECTOR_PUSH(work->arena, program->watched, expr_symbol(work->algebra, own->name));
    }
}

ClockedProgram *clocked_program_new(const Workspace *work, const Input *subject,
                                    DeriveOptions options, const Bindings *bindings)
{
    ClockedProgram *program = ARENA_NEW(work->arena, ClockedProgram);
    const Map defined = bindings_names(work->arena, bindings);
    *program =
        (ClockedProgram){work, subject, bindings, .graph = setup_graph(work, subject, options)};
    program->flow_options =
        (FlowOptions){.hints = program->graph ? expansion_numbers(work, bindings) : NULL,
                      .defined = arena_copy(work->arena, &defined, sizeof defined)};
    if (!program->flow_options.hints)
        return NULL;
    const Flows *flows = flows_solve(work->arena, work->algebra, program->graph,
                                     program->flow_options, work->diagnostics);
    if (!flows || !workspace_check(work, subject->name))
        return NULL;
    program->flows = flows;
    program->is_mean = flows->is_mean;
    for (size_t i = 0; i < flows->equations.count; i++)
        program->is_mean |= flows->equations.items[i].kind == EQUATION_AVERAGE;
    choose_watches(program);
    if (flows->open.count)
        watch_other_parameters(program);
    return program;
}

Expansion *clocked_program_expansion(const ClockedProgram *program, const Flows *flows)
{
    const Workspace *work = program->work;
    Bindings *bindings = ARENA_NEW(work->arena, Bindings);
    *bindings = bindings_copy(work->arena, program->bindings);
    for (size_t i = 0; i < flows->symbols.count; i++) {
        const ProgramSymbol own = flows->symbols.items[i];
        if (own.definition)
            VECTOR_PUSH(work->arena, bindings->definitions,
                        (Definition){expr_symbol_name(own.symbol), RANK_SOURCE, own.variable->span,
                                     NULL, own.definition});
    }
    for (size_t i = 0; i < program->variation.axes.count; i++)
        bindings_leave_free(work->arena, bindings,
                            expr_symbol_name(program->variation.axes.items[i].symbol));
    const OperationCounts *tally = operation_counts_of_flows(work, flows);
    return tally ? expansion_new(work, tally, NULL, bindings) : NULL;
}

bool clocked_program_vary(ClockedProgram *program, Variation variation)
{
    program->variation = variation;
    if (!variation_constants(program->work, &variation, program->flows, &program->constants))
        return false;
    program->expansion = clocked_program_expansion(program, program->flows);
    return program->expansion != NULL;
}

bool clocked_program_options(const ClockedProgram *program, const long *point,
                             CounterOptions *options)
{
    if (!variation_counter(program->work, &program->variation, program->bindings,
                           program->constants, point, options))
        return false;
    for (size_t i = 0; i < program->watches.count; i++)
        VECTOR_PUSH(program->work->arena, options->watched, program->watches.items[i]);
    return true;
}

/* ---- One call ---- */

typedef struct {
    Algebra *algebra;
    Expansion *expansion;
    Substitution *values;
} Binder;

static const Expr *bound(void *context, const Expr *expr)
{
    const Binder *binder = context;
    const Expr *defined = expansion_try(binder->expansion, expr);
    return binder->values ? value_under(binder->algebra, binder->values, defined) : defined;
}

const Piece *clocked_piece(const Flows *flows, Expansion *expansion, Substitution *values,
                           ExprList only)
{
    Binder binder = {flows->algebra, expansion, values};
    return piece_choose(&flows->pieces, (PieceRequest){bound, &binder, {0}}, only);
}

static void set_value(ClockedProgram *program, Substitution *values, const Expr *symbol,
                      const Expr *value)
{
    substitution_set(values, symbol, value);
    if (!symbols_include((ExprList){program->names.items, program->names.count}, symbol))
        VECTOR_PUSH(program->work->arena, program->names, symbol);
}

/* A varied name that is also a parameter's or an annotation's gets its value from the run. */
static Substitution *seen_values(ClockedProgram *program, const long *point,
                                 const CountedCall *call)
{
    Algebra *algebra = program->work->algebra;
    const Flows *flows = program->flows;
    Substitution *values = substitution_new(algebra);
    for (size_t i = 0; i < program->variation.axes.count; i++)
        for (size_t j = 0; j < flows->symbols.count; j++)
            if (flows->symbols.items[j].symbol == program->variation.axes.items[i].symbol &&
                flows->symbols.items[j].definition)
                set_value(program, values, flows->symbols.items[j].symbol,
                          expr_integer(algebra, point[i]));
    for (size_t i = 0; i < program->watched.count; i++)
        set_value(program, values, program->watched.items[i], call->values[i]);
    for (size_t i = 0; i < flows->open.count; i++)
        set_value(program, values, flows->open.items[i].symbol,
                  call->counts.blocks[flows->open.items[i].block->id]);
    return values;
}

/* Solves for the names that were not seen, and says whether each count then is what was counted. */
static bool solve_the_rest(ClockedProgram *program, const CountedCall *call, Substitution *values)
{
    const Workspace *work = program->work;
    const BlockList blocks = program->graph->blocks;
    const Piece *piece = clocked_piece(program->flows, program->expansion, values, (ExprList){0});
    Binder binder = {work->algebra, program->expansion, values};
    VECTOR(const Expr *) equations = {0};
    for (size_t i = 0; i < blocks.count; i++) {
        const Expr *counted = call->counts.blocks[i];
        if (!block_is_outcome(blocks.items[i]) || !expr_is_number(counted))
            continue;
        const Expr *count =
            bound(&binder, piece_apply(piece, flows_count(program->flows, blocks.items[i])));
        if (count && !expr_equal(count, counted))
            VECTOR_PUSH(work->arena, equations, expr_sub(work->algebra, count, counted));
    }
    const Unknowns unknowns = unknowns_solve(work, equations.items, equations.count);
    for (size_t i = 0; i < unknowns.found.count; i++)
        if (expr_is_number(unknowns.found.items[i].value))
            set_value(program, values, unknowns.found.items[i].symbol,
                      unknowns.found.items[i].value);
    /* Values that were not seen may have led to the wrong piece. */
    for (size_t i = 0; i < piece->boundaries.count; i++) {
        const Expr *boundary = bound(&binder, piece->boundaries.items[i].expr);
        const ExprSign sign = boundary ? expr_sign(work->algebra, boundary) : SIGN_UNKNOWN;
        if (sign == SIGN_NEGATIVE || sign == SIGN_UNKNOWN)
            return true;
    }
    return !unknowns.failures;
}

Substitution *clocked_program_values(ClockedProgram *program, const long *point,
                                     const CountedCall *call)
{
    const Workspace *work = program->work;
    Substitution *values = seen_values(program, point, call);
    const bool holds = solve_the_rest(program, call, values);
    if (!workspace_check(work, program->subject->name))
        return NULL;
    if (holds || program->is_mean)
        return values;
    program->is_contradicted = true;
    report_error(work->diagnostics, program->graph->entry->name_span,
                 "a call of '%s' did not have the counts that its annotations and loops give; "
                 "'timeformula check' shows which is false",
                 program->graph->entry->name);
    return NULL;
}
