/* What a variable holds at a point, from the last write before it.
 *
 * That write decides if control must pass through it, and no goto or loop brings another value in
 * between. In a loop that writes the variable, its value at the head of a pass is known only for a
 * for loop's index, and for a counter that each pass steps by the same amount. */
#include "kirchhoff/analysis.h"

static const Place *place_of(const Analysis *analysis, const Statement *statement)
{
    return effects_place(analysis->effects, statement);
}

static const StatementBlocks *blocks_of(const Analysis *analysis, const Statement *statement)
{
    return &analysis->graph->statements[statement->id];
}

static Value changed_by(Analysis *analysis, const Declaration *variable, const Write *write)
{
    const bool is_nested = write->position < place_of(analysis, write->statement)->own + AT_EFFECT;
    const char *how =
        write->kind == WRITE_CALL || write->statement->kind == STATEMENT_CALL || is_nested
            ? "may be changed by the call"
            : "is changed";
    if (write->kind == WRITE_INPUT || write->kind == WRITE_STEP)
        how = write->kind == WRITE_INPUT ? "is read" : "is changed";
    return unknown(analysis, "'%s' %s on line %u", variable->name, how,
                   span_line(write->statement->span));
}

static Value lost_at_label(Analysis *analysis, const Declaration *variable)
{
    return unknown(analysis, "a goto may bring another value of '%s'", variable->name);
}

static Value step_of(Analysis *analysis, const Write *write)
{
    const Value amount = write->amount ? value_of(analysis, write->amount,
                                                  point_of_reading(analysis, write->statement))
                                       : known(expr_one());
    return value_apply(analysis, write->subtracts ? expr_sub : expr_add, known(expr_zero()),
                       amount);
}

static Value compute_written(Analysis *analysis, const Write *write)
{
    const Point point = point_of_reading(analysis, write->statement);
    const Declaration *variable = write->variable;
    if (write->kind == WRITE_STEP) {
        const Value before = variable_value(analysis, variable, point);
        return value_fitted(analysis,
                            value_apply(analysis, expr_add, before, step_of(analysis, write)),
                            variable->type);
    }
    return write->statement->kind == STATEMENT_ASSIGN
               ? value_as(analysis, write->amount, variable->type, point)
               : value_of(analysis, write->amount, point);
}

static Value value_written(Analysis *analysis, const Write *write)
{
    Value *memo = keymap_get(&analysis->assigned, write->position);
    if (!memo) {
        memo = ARENA_NEW(analysis->arena, Value);
        *memo = (Value){.why = "a counter's step depends on the counter"};
        keymap_put(analysis->arena, &analysis->assigned, write->position, memo);
        *memo = compute_written(analysis, write);
    }
    return *memo;
}

static bool steps_each_pass(const Analysis *analysis, const Write *write, const Statement *loop)
{
    return write->kind == WRITE_STEP && loop_around(analysis, write->statement) == loop &&
           run_in_turn(analysis, blocks_of(analysis, write->statement)->start,
                       blocks_of(analysis, loop)->body);
}

/* What the writes from `first` to the end of the loop add to the variable in each pass. */
static Value stride_of(Analysis *analysis, const Declaration *variable, const Writes *writes,
                       size_t first, const Statement *loop)
{
    const size_t end = writes_from(writes, place_of(analysis, loop)->end);
    Value stride = known(expr_zero());
    for (size_t i = first; i < end && stride.expr; i++) {
        const Write *write = &writes->all.items[i];
        if (write->variable != variable || !steps_each_pass(analysis, write, loop))
            return changed_by(analysis, variable, write);
        stride = value_apply(analysis, expr_add, stride, step_of(analysis, write));
        if (stride.expr && expr_depends_on(stride.expr, pass_symbol(analysis, loop)))
            return changed_by(analysis, variable, write);
    }
    return stride;
}

static Value value_at_head(Analysis *analysis, const Declaration *variable, const Writes *writes,
                           const Statement *loop)
{
    const Place *place = place_of(analysis, loop);
    const size_t first = writes_from(writes, place->cycle);
    const Write *write = &writes->all.items[first];
    Value start = {0}, stride = {0};
    if (effects_entered_by_goto(analysis->effects, place->start, place->start, place->end))
        return lost_at_label(analysis, variable);
    if (write->statement == loop && write->kind == WRITE_INDEX && loop->kind == STATEMENT_FOR &&
        write->variable == variable) {
        if (writes_from(writes, place->end) > first + 1)
            return changed_by(analysis, variable, write + 1);
        start = value_as(analysis, loop->value, variable->type, point_of_reading(analysis, loop));
        stride = known(expr_integer(analysis->algebra, loop->downward ? -1 : 1));
    } else {
        const Point arrival = {place->cycle, place->loop, place->routine};
        stride = stride_of(analysis, variable, writes, first, loop);
        start = stride.expr ? variable_value(analysis, variable, arrival) : stride;
    }
    const Value passes = known(pass_symbol(analysis, loop));
    return value_apply(analysis, expr_add, start, value_apply(analysis, expr_mul, stride, passes));
}

/* What lies around a point, as far as one variable is concerned. */
typedef struct {
    const Write *last;     /* before the point, in its routine; or NULL */
    const Statement *loop; /* the innermost around the point that writes the variable; or NULL */
    Position reach;        /* the end of the loops inside that one, or else the point */
    Position quiet_until;  /* the end of the routine if nothing later writes it, or else `reach` */
} Surroundings;

static Surroundings surroundings_of(const Analysis *analysis, const Writes *writes, Point point)
{
    const Place *body = place_of(analysis, point.routine->body);
    const size_t next = writes_from(writes, point.position);
    Surroundings around = {.loop = point.loop, .reach = point.position + 1};
    if (next && writes->all.items[next - 1].position >= body->start)
        around.last = &writes->all.items[next - 1];
    for (; around.loop; around.loop = loop_around(analysis, around.loop)) {
        const Place *place = place_of(analysis, around.loop);
        if (writes_in_loop(writes, place))
            break;
        around.reach = place->end;
    }
    const bool is_last = !around.loop && writes_from(writes, body->end) == next;
    around.quiet_until = is_last ? body->end : around.reach;
    return around;
}

/* Whether a goto can arrive between `start` and the point, other than from after `origin` and
 * before any later write. */
static bool is_interrupted(const Analysis *analysis, const Surroundings *around, Position origin,
                           Position start, Position scope)
{
    const Position quiet_until = around->quiet_until < scope ? around->quiet_until : scope;
    return effects_entered_by_goto(analysis->effects, origin, start, around->reach) &&
           (quiet_until <= around->reach ||
            effects_entered_by_goto(analysis->effects, origin, start, quiet_until));
}

/* The test of a repeat is outside the scope of its body's statements: continue can skip them. */
static bool must_pass_through(const Analysis *analysis, const Write *write, Point point)
{
    const Place *place = place_of(analysis, write->statement);
    const bool is_whole_statement = write->position == place->own + AT_EFFECT;
    return is_whole_statement &&
           (point.position < place->scope ||
            (place->loop && place->loop == point.loop && point.loop->kind == STATEMENT_REPEAT &&
             point.position >= place_of(analysis, point.loop)->own &&
             run_in_turn(analysis, blocks_of(analysis, write->statement)->start,
                         blocks_of(analysis, point.loop)->test)));
}

/* The loop that makes a step, if that loop is over by the point and control must come through it.
 */
static const Statement *finished_loop(const Analysis *analysis, const Write *write, Point point)
{
    const Statement *loop =
        write->kind == WRITE_STEP ? loop_around(analysis, write->statement) : NULL;
    return loop && place_of(analysis, loop)->end <= point.position &&
                   point.position < place_of(analysis, loop)->scope
               ? loop
               : NULL;
}

/* A counter is left as the pass after the last would have found it. */
static Value value_left_by(Analysis *analysis, const Declaration *variable, const Write *write,
                           const Statement *statement)
{
    const Value head =
        value_at_head(analysis, variable, effects_writes(analysis->effects, variable), statement);
    const Loop *loop = head.expr ? loop_of(analysis, statement) : NULL;
    if (!loop || loop->leak || !loop->passes.expr)
        return changed_by(analysis, variable, write);
    const Value passes = passes_made(analysis, loop);
    if (!passes.expr)
        return passes;
    const Expr *last = expr_substitute(analysis->algebra, head.expr,
                                       pass_symbol(analysis, statement), passes.expr);
    return value_fitted(analysis, made_from(analysis, last, head, passes), variable->type);
}

static Value value_after(Analysis *analysis, const Declaration *variable, const Write *write,
                         const Surroundings *around, Point point)
{
    const Statement *loop = finished_loop(analysis, write, point);
    const Place *after = loop ? place_of(analysis, loop) : NULL;
    if (loop && !is_interrupted(analysis, around, after->end, after->end, after->scope))
        return value_left_by(analysis, variable, write, loop);
    const bool is_plain = write->kind == WRITE_ASSIGN || write->kind == WRITE_STEP;
    if (!is_plain || write->variable != variable || !must_pass_through(analysis, write, point))
        return changed_by(analysis, variable, write);
    if (is_interrupted(analysis, around, write->position, write->position,
                       place_of(analysis, write->statement)->scope))
        return lost_at_label(analysis, variable);
    return value_written(analysis, write);
}

/* A routine that always sets the variable to one constant, as an initialiser does. */
static Value value_set_by_callee(Analysis *analysis, const Declaration *variable, const Write *call,
                                 const Write *only)
{
    const Routine *setter = place_of(analysis, only->statement)->routine;
    const RoutineGraph *callee = analysis->graph->by_routine[setter->id];
    if (call->callee != setter || !callee || only->variable != variable || !only->amount ||
        !only->amount->is_constant ||
        !run_in_turn(analysis, blocks_of(analysis, only->statement)->start, callee->entry))
        return (Value){0};
    return value_written(analysis, only);
}

/* A value that we cannot compute can still be named, if the run has only one of it. */
static Value named_value(Analysis *analysis, const Declaration *variable, const Writes *writes,
                         const Surroundings *around, Point point)
{
    const Write *write = around->last, *only = writes->only;
    const bool is_input =
        write->kind == WRITE_INPUT || (write->kind == WRITE_CALL && writes->is_only_input);
    const bool is_set_once =
        only && only->kind == WRITE_ASSIGN && !loop_around(analysis, only->statement);
    const Place *body = place_of(analysis, point.routine->body);
    if ((!is_input && !is_set_once) || variable->type->kind == TYPE_ROUTINE || around->loop ||
        !runs_at_most_once(analysis, point.routine) ||
        effects_revisited_by_goto(analysis->effects, point.routine, write->position) ||
        is_interrupted(analysis, around, body->start, write->position, body->end))
        return (Value){0};
    if (is_set_once && must_pass_through(analysis, write, point) &&
        !is_interrupted(analysis, around, write->position, write->position, 0)) {
        const Value constant = value_set_by_callee(analysis, variable, write, only);
        if (constant.expr)
            return constant;
    }
    const Span span = write->statement->span;
    const Expr *symbol = variable_symbol(analysis, variable, write);
    if (!is_input)
        note_unknown(analysis,
                     (OpenFlow){symbol, blocks_of(analysis, write->statement)->start, span,
                                "a variable that is set once, to a value we cannot compute"});
    return known(symbol);
}

static Value value_on_entry(Analysis *analysis, const Declaration *variable, Point point)
{
    const bool is_local = variable->owner == point.routine && !variable->is_static &&
                          variable->kind != DECLARATION_PARAMETER &&
                          variable->kind != DECLARATION_BOUND;
    if (!is_local)
        return known(entry_symbol(analysis, point.routine, variable));
    return variable->initial ? value_as(analysis, variable->initial, variable->type, (Point){0})
                             : unknown(analysis, "'%s' has not been set", variable->name);
}

static Value look_back(Analysis *analysis, const Declaration *variable, const Writes *writes,
                       Point point)
{
    const Surroundings around = surroundings_of(analysis, writes, point);
    const Place *region = place_of(analysis, around.loop ? around.loop : point.routine->body);
    const Position start = around.loop ? region->cycle : region->start;
    if (around.last && around.last->position >= start && around.last->statement != around.loop) {
        const Value value = value_after(analysis, variable, around.last, &around, point);
        const Value named =
            value.expr ? value : named_value(analysis, variable, writes, &around, point);
        return named.expr ? named : value;
    }
    const bool is_steady = around.loop ? around.last && around.last->statement == around.loop
                                       : !around.last && around.quiet_until == region->end;
    if (!is_steady && is_interrupted(analysis, &around, start, start, region->end))
        return lost_at_label(analysis, variable);
    return around.loop ? value_at_head(analysis, variable, writes, around.loop)
                       : value_on_entry(analysis, variable, point);
}

Value variable_value(Analysis *analysis, const Declaration *variable, Point point)
{
    const Writes *writes = effects_writes(analysis->effects, variable);
    if (writes->is_untracked)
        return unknown(analysis, "'%s' may be changed through a pointer or another name",
                       variable->name);
    if (variable->kind == DECLARATION_UNDECLARED && analysis->graph->program->uses_unknown_unit)
        return unknown(analysis, "'%s' belongs to a unit that we do not know", variable->name);
    if (!step_in(analysis))
        return too_involved(analysis);
    const Value value = look_back(analysis, variable, writes, point);
    step_out(analysis);
    return value;
}
