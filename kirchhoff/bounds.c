/* Equations that need no annotation: from loop bounds, from routines passed as arguments, and for
 * what lies behind a place that never runs. */
#include "kirchhoff/analysis.h"

#include "flowgraph/walk.h"

static Equation equation_for(const Block *block, Span span)
{
    return (Equation){
        .kind = EQUATION_BOUNDS, .span = span, .block = block, .constant = expr_zero()};
}

static void find_undefined_call(void *found, const Expression *expression)
{
    *(bool *)found |= expression->call == CALL_UNDEFINED;
}

static void find_undefined_call_in(void *found, const Statement *statement)
{
    walk_own_expressions(statement, find_undefined_call, found);
    for_each_child(statement, find_undefined_call_in, found);
}

/* A sketch's `while n > 0 do Advance` leaves the change to a routine that it does not show. */
static void warn_of_stuck_loop(Analysis *analysis, const Statement *loop)
{
    bool may_be_changed_unseen = false;
    find_undefined_call_in(&may_be_changed_unseen, loop);
    if (!may_be_changed_unseen)
        report_warning(analysis->diagnostics, loop->span,
                       "no pass changes this loop's test: once it repeats, it cannot end");
}

static void state_loop(Analysis *analysis, const Block *body)
{
    const Statement *statement = body->statement;
    const Loop *loop = loop_of(analysis, statement);
    const Spot arrivals = {analysis->graph->statements[statement->id].start,
                           loop_around(analysis, statement)};
    Equation equation = equation_for(body, statement->span);
    const char *why =
        loop->leak && (loop->passes.expr || loop->is_stuck) ? loop->leak : loop->passes.why;
    if (loop->is_stuck && !loop->leak)
        warn_of_stuck_loop(analysis, statement);
    if (!why)
        why = sum_over(analysis, &equation, arrivals, loop->passes, loop->room);
    if (why)
        keymap_put(analysis->arena, &analysis->reasons, body->id, why);
    else
        VECTOR_PUSH(analysis->arena, analysis->flows->equations, equation);
}

/* Each routine is a symbol, so the sum of the value called has each one's calls as a coefficient.
 */
static void state_target(Analysis *analysis, const Block *target, const Block *choice)
{
    const Expression *callee = target->expression->left;
    const Point point = point_of_reading(analysis, target->statement);
    Equation equation = equation_for(target, target->expression->span);
    if (!target->site || callee->type->kind != TYPE_ROUTINE ||
        sum_over(analysis, &equation, (Spot){choice, point.loop},
                 value_as(analysis, callee, callee->type, point), NULL))
        return;
    const Expr *routine = routine_symbol(analysis, target->site->routine->declaration);
    for (size_t i = 0; i < equation.terms.count; i++) {
        const Expr **weight = &equation.terms.items[i].weight;
        *weight = expr_sub(analysis->algebra,
                           expr_substitute(analysis->algebra, *weight, routine, expr_one()),
                           expr_substitute(analysis->algebra, *weight, routine, expr_zero()));
    }
    VECTOR_PUSH(analysis->arena, analysis->flows->equations, equation);
}

void state_bounds(Analysis *analysis)
{
    const BlockList *blocks = &analysis->graph->blocks;
    for (size_t i = 0; i < blocks->count; i++) {
        const Block *block = blocks->items[i];
        const BlockList *next = &block->successors;
        begin_question(analysis);
        if (block->is_reachable && !may_run(analysis, block))
            VECTOR_PUSH(analysis->arena, analysis->flows->equations,
                        equation_for(block, block_span(block)));
        else if (block->role == BLOCK_LOOP_BODY && block->is_reachable)
            state_loop(analysis, block);
        for (size_t j = 0; next->count > 1 && j < next->count; j++)
            if (next->items[j]->role == BLOCK_TARGET)
                state_target(analysis, next->items[j], block);
        if (algebra_failed(analysis->algebra))
            algebra_clear_failure(analysis->algebra);
    }
}

static Value items_in(Analysis *analysis, const Type *type, Point point)
{
    if (!step_in(analysis))
        return too_involved(analysis);
    Value items = known(type->kind == TYPE_RECORD ? expr_zero() : expr_one());
    if (type->kind == TYPE_ARRAY && type->index)
        items = value_apply(analysis, expr_mul, values_in(analysis, type->index, point),
                            items_in(analysis, type->element, point));
    for (int i = 0; type->kind == TYPE_RECORD && i < type->members.count; i++)
        items = value_apply(analysis, expr_add, items,
                            items_in(analysis, type->members.items[i]->type, point));
    step_out(analysis);
    return items;
}

const Expr *items_of(Analysis *analysis, const Charge *copy)
{
    begin_question(analysis);
    const Value items = settled(
        analysis, items_in(analysis, copy->copied, point_of_reading(analysis, copy->statement)));
    if (items.expr && !varies(analysis, items.expr))
        return items.expr;
    const Expr *symbol =
        unused_symbol(analysis, arena_printf(analysis->arena, "ITEMS_%u", span_line(copy->span)));
    note_unknown(analysis, (OpenFlow){symbol, copy->block, copy->span,
                                      "the mean number of items in this copy"});
    return symbol;
}
