#include "measure/clock/avr/terms.h"

#include "measure/check/unknowns.h"
#include "symbolic/collect.h"

/* A path flow that fewer calls have could match a machine's flow by chance. */
enum { LEAST_CALLS_WITH_PATH = 3 };

const Expr *term_count(const Flows *flows, const CycleTerm *term)
{
    switch (term->kind) {
    case TERM_CALL:
        return expr_one();
    case TERM_BLOCK:
        return flows_count(flows, term->block);
    case TERM_ENTERED:
        return expr_call(flows->algebra, FUNCTION_MIN, flows_count(flows, term->other),
                         flows_count(flows, term->block));
    case TERM_LENGTH:
        return flows_total(flows, &term->charge, 1);
    default:
        return term->symbol;
    }
}

const Expr *term_in_piece(const ClockedProgram *program, const Expr *count, Substitution *values)
{
    const Piece *piece =
        clocked_piece(program->flows, program->expansion, values, (ExprList){&count, 1});
    return expansion_try(program->expansion, piece_apply(piece, count));
}

bool block_count_is_closed(const Flows *flows, const Block *block)
{
    const Expr *count = flows_count(flows, block);
    for (size_t i = 0; i < flows->open.count; i++)
        if (expr_depends_on(count, flows->open.items[i].symbol))
            return false;
    return true;
}

/* ---- The source's terms ---- */

/* COUNT_UNSEEN if it has none. */
static long value_in(const Evidence *evidence, const CycleTerm *term, const ObservedCall *call)
{
    const ClockedProgram *program = evidence->program;
    long value = 1;
    if (term->kind == TERM_BLOCK || term->kind == TERM_ENTERED)
        value = call->blocks[term->block->id];
    if (term->kind == TERM_ENTERED && call->blocks[term->other->id] < value)
        value = call->blocks[term->other->id];
    if (term->kind == TERM_PATH)
        value = term->path->id < call->paths.count ? call->paths.items[term->path->id] : 0;
    if (term->kind != TERM_LENGTH)
        return value;
    const Expr *length =
        value_under(program->work->algebra, call->values,
                    term_in_piece(program, term_count(program->flows, term), call->values));
    return length && expr_get_long(length, &value) ? value : COUNT_UNSEEN;
}

static void add_term(const Evidence *evidence, CycleTerms *terms, CycleTerm term)
{
    Arena *arena = evidence->program->work->arena;
    size_t nonzero = 0;
    term.values = ARENA_ARRAY(arena, long, evidence->calls.count);
    for (size_t i = 0; i < evidence->calls.count; i++) {
        term.values[i] = value_in(evidence, &term, evidence->calls.items[i]);
        nonzero += term.values[i] > 0;
        if (term.values[i] == COUNT_UNSEEN)
            return;
    }
    if (term.kind != TERM_PATH || nonzero >= LEAST_CALLS_WITH_PATH)
        VECTOR_PUSH(arena, *terms, term);
}

/* The lesser of passes and arrivals is the number of arrivals that make a pass if there is at most
 * one arrival, or if all make equally many passes. A mean of either says nothing of it. */
static bool has_formula_for_entries(const ClockedProgram *program, const Construct *loop)
{
    const RoutineGraph *owner = loop->start->owner;
    const Flows *flows = program->flows;
    const bool is_once =
        (owner == program->graph->entry && !owner->callers.count && !construct_loop_around(loop)) ||
        expr_is_one(flows_count(flows, loop->start));
    if (program->is_mean || loop->kind == CONSTRUCT_REPEAT)
        return false;
    if (is_once || !block_count_is_closed(flows, loop->control->body))
        return is_once;
    const Expr *arrivals = term_in_piece(program, flows_count(flows, loop->start), NULL);
    const Expr *passes = term_in_piece(program, flows_count(flows, loop->control->body), NULL);
    if (!arrivals || !passes || expr_is_zero(arrivals))
        return false;
    const Expr *each = expr_div(program->work->algebra, passes, arrivals);
    const ExprList symbols = expr_symbols(program->work->algebra, arrivals);
    for (size_t i = 0; i < symbols.count; i++)
        if (expr_depends_on(each, symbols.items[i]))
            return false;
    return !expr_is_constant(each);
}

CycleTerms terms_of_source(const Evidence *evidence)
{
    const ClockedProgram *program = evidence->program;
    const FlowGraph *graph = program->graph;
    CycleTerms terms = {0};
    add_term(evidence, &terms, (CycleTerm){.kind = TERM_CALL});
    for (size_t i = 0; i < graph->blocks.count; i++) {
        const Block *block = graph->blocks.items[i];
        if (block->is_reachable && block->role != BLOCK_STOP)
            add_term(evidence, &terms, (CycleTerm){TERM_BLOCK, .block = block});
    }
    for (size_t i = 0; i < graph->blocks.count; i++) {
        const Block *block = graph->blocks.items[i];
        if (block->is_reachable && block->role == BLOCK_LOOP_BODY &&
            has_formula_for_entries(program, block->statement))
            add_term(evidence, &terms,
                     (CycleTerm){TERM_ENTERED, .block = block, .other = block->statement->start});
    }
    for (size_t i = 0; i < graph->charges.count; i++)
        if (graph->charges.items[i].is_by_length)
            add_term(evidence, &terms,
                     (CycleTerm){TERM_LENGTH, .charge = &graph->charges.items[i]});
    for (PathKind kind = 0; evidence->paths && kind < PATH_KINDS; kind++)
        for (size_t i = 0; i < path_flow_count(evidence->paths); i++)
            if (path_flow_at(evidence->paths, i)->kind == kind)
                add_term(evidence, &terms,
                         (CycleTerm){TERM_PATH, .path = path_flow_at(evidence->paths, i)});
    return terms;
}

/* ---- Relations ---- */

bool terms_reduce(Echelon *basis, const long *values, EchelonRow *row)
{
    *row = echelon_row(basis);
    for (size_t i = 0; i < basis->pivot_columns; i++)
        echelon_add_to(basis, *row, i, values[i]);
    return echelon_reduce(basis, row);
}

bool terms_insert(Echelon *basis, CycleTerms terms, size_t index, EchelonRow *row)
{
    const bool is_new = !terms_reduce(basis, terms.items[index].values, row);
    echelon_add_to(basis, *row, basis->pivot_columns + index, 1);
    if (is_new)
        echelon_insert(basis, *row);
    return is_new;
}

/* Removes the symbols that earlier relations have fixed, so that none is listed twice. */
static void add_relation(const Workspace *work, ConditionList *known, Substitution *solved,
                         const Expr *zero)
{
    Algebra *algebra = work->algebra;
    const Expr *rest = zero;
    for (size_t i = 0; rest && i < known->count; i++)
        rest = value_under(algebra, solved, rest);
    if (!rest || expr_is_constant(rest))
        return;
    VECTOR_PUSH(work->arena, *known,
                (Condition){expr_primitive(algebra, rest), .relation = RELATION_ZERO});
    const ExprList symbols = expr_symbols(algebra, rest);
    for (size_t i = symbols.count; i-- > 0;) {
        ExprList parts;
        if (expr_coefficients(algebra, rest, symbols.items[i], &parts) && parts.count == 2 &&
            expr_is_number(parts.items[1])) {
            substitution_set(solved, symbols.items[i],
                             expr_neg(algebra, expr_div(algebra, parts.items[0], parts.items[1])));
            return;
        }
    }
}

/* A loop that was entered at each arrival gives an inequality, which is easier to read. */
static bool add_entered(const Evidence *evidence, ConditionList *known, const CycleTerm *term)
{
    const ClockedProgram *program = evidence->program;
    for (size_t i = 0; i < evidence->calls.count; i++)
        if (term->values[i] != evidence->calls.items[i]->blocks[term->other->id])
            return false;
    const Expr *spare =
        term_in_piece(program,
                      expr_sub(program->work->algebra, flows_count(program->flows, term->block),
                               flows_count(program->flows, term->other)),
                      NULL);
    bool is_new = spare && !expr_is_constant(spare);
    spare = is_new ? expr_primitive(program->work->algebra, spare) : NULL;
    for (size_t i = 0; is_new && i < known->count; i++)
        is_new = !expr_equal(known->items[i].expr, spare);
    if (is_new)
        VECTOR_PUSH(program->work->arena, *known,
                    (Condition){spare, .relation = RELATION_NOT_NEGATIVE});
    return true;
}

ConditionList terms_coincidences(const Evidence *evidence, CycleTerms terms)
{
    const ClockedProgram *program = evidence->program;
    Algebra *algebra = program->work->algebra;
    Arena *scratch = arena_new();
    Echelon *basis = echelon_new(scratch, evidence->calls.count, terms.count);
    Substitution *solved = substitution_new(algebra);
    ConditionList known = {0};
    for (size_t i = 0; i < terms.count && terms.items[i].kind < TERM_PATH; i++) {
        EchelonRow row;
        if (terms_insert(basis, terms, i, &row) ||
            (terms.items[i].kind == TERM_ENTERED && add_entered(evidence, &known, &terms.items[i])))
            continue;
        const Expr *zero = expr_zero();
        for (size_t j = 0; j <= i; j++) {
            const Expr *factor = echelon_other(basis, algebra, row, j);
            if (!expr_is_zero(factor))
                zero = expr_add(
                    algebra, zero,
                    expr_mul(algebra, factor, term_count(program->flows, &terms.items[j])));
        }
        if (!expr_is_zero(zero))
            add_relation(program->work, &known, solved, term_in_piece(program, zero, NULL));
    }
    arena_free(scratch);
    return known;
}
