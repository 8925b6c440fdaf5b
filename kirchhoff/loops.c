/* How many passes a loop makes for each arrival, from its bounds or from its counters. */
#include "kirchhoff/analysis.h"

#include "flowgraph/walk.h"
#include "kirchhoff/floors.h"
#include "symbolic/collect.h"

static Loop with_passes(Value passes)
{
    return (Loop){.passes = passes, .room = passes.expr};
}

static Loop count_for(Analysis *analysis, const Statement *loop)
{
    const Point point = point_of_reading(analysis, loop);
    const Expression *index = loop->target;
    if (index->kind != EXPRESSION_NAME || index->declaration->kind == DECLARATION_FIELD)
        return with_passes(unknown(analysis, "its index is not a plain variable"));
    /* The index has a value in the body only if nothing else changes it. */
    const Value inside =
        variable_value(analysis, index->declaration, point_before(analysis, loop->body));
    if (!inside.expr)
        return with_passes(inside);
    const Value first = value_as(analysis, loop->value, index->type, point);
    const Value last = value_as(analysis, loop->limit, index->type, point);
    const Value span = loop->downward ? value_apply(analysis, expr_sub, first, last)
                                      : value_apply(analysis, expr_sub, last, first);
    return with_passes(value_plus(analysis, span, 1));
}

static Loop count_for_in(Analysis *analysis, const Statement *loop)
{
    const Expression *items = loop->value;
    const Point point = point_of_reading(analysis, loop);
    const Type *element = items->type->element;
    if (items->kind == EXPRESSION_NAME && items->declaration->kind == DECLARATION_TYPE &&
        type_is_ordinal(items->type))
        return with_passes(values_in(analysis, items->type, point));
    /* A loop over the rows of a matrix may run over the items of the rows. */
    if (element && element->kind == TYPE_ARRAY && loop->target->type != element)
        return with_passes(unknown(analysis, "it runs over the items of nested arrays"));
    return with_passes(length_of(analysis, items, point));
}

/* The loop goes on while `gap` is positive, or, if it must be exact, while it is not zero. */
typedef struct {
    Value gap;
    bool is_exact;
} Test;

static Operator opposite(Operator op)
{
    static const Operator opposites[] = {
        [OPERATOR_EQUAL] = OPERATOR_NOT_EQUAL,    [OPERATOR_NOT_EQUAL] = OPERATOR_EQUAL,
        [OPERATOR_LESS] = OPERATOR_GREATER_EQUAL, [OPERATOR_GREATER_EQUAL] = OPERATOR_LESS,
        [OPERATOR_GREATER] = OPERATOR_LESS_EQUAL, [OPERATOR_LESS_EQUAL] = OPERATOR_GREATER};
    return opposites[op];
}

static Test test_of(Analysis *analysis, const Statement *loop)
{
    const Expression *test = loop->value;
    bool goes_on_if = loop->kind == STATEMENT_WHILE;
    for (; test->kind == EXPRESSION_UNARY && test->op == OPERATOR_NOT; test = test->left)
        goes_on_if = !goes_on_if;
    const bool compares = test->kind == EXPRESSION_BINARY && operator_is_comparison(test->op);
    const Operator op = !compares ? OPERATOR_NONE : goes_on_if ? test->op : opposite(test->op);
    if (op == OPERATOR_NONE || op == OPERATOR_EQUAL)
        return (Test){.gap = {.why = "its test is not a comparison of a counter with a bound"}};
    const Point point = point_of_reading(analysis, loop);
    const Value left = value_of(analysis, test->left, point);
    const Value right = left.expr ? value_of(analysis, test->right, point) : left;
    const bool falls = op == OPERATOR_GREATER || op == OPERATOR_GREATER_EQUAL;
    const Value gap = value_apply(analysis, expr_sub, falls ? left : right, falls ? right : left);
    const bool inclusive = op == OPERATOR_LESS_EQUAL || op == OPERATOR_GREATER_EQUAL;
    return (Test){settled(analysis, value_plus(analysis, gap, inclusive)),
                  op == OPERATOR_NOT_EQUAL};
}

/* A counter that steps over its bound, or away from it, would have to wrap round. */
static Loop count_to_equality(Analysis *analysis, Value gap, const Expr *rate)
{
    Algebra *algebra = analysis->algebra;
    if (!expr_is_number(rate))
        return with_passes(unknown(analysis, "its counter might step over the bound"));
    const Expr *exact = expr_div(algebra, gap.expr, rate);
    if (!expr_equal(exact, floor_quotient(algebra, gap.expr, rate)))
        return with_passes(unknown(analysis, "its counter might step over the bound"));
    return (Loop){.passes = needing(analysis, made_from(analysis, exact, gap, gap), exact)};
}

static Loop count_to_bound(Analysis *analysis, Value gap, const Expr *rate)
{
    Algebra *algebra = analysis->algebra;
    if (expr_sign(algebra, rate) == SIGN_NEGATIVE)
        return with_passes(unknown(analysis, "its counter moves away from the bound"));
    const Expr *slack = expr_sub(algebra, rate, expr_one());
    const Expr *room = expr_add(algebra, gap.expr, slack);
    const Value passes = made_from(analysis, floor_quotient(algebra, room, rate), gap, gap);
    return (Loop){.passes = needing(analysis, passes, slack), .room = room};
}

Value passes_made(Analysis *analysis, const Loop *loop)
{
    if (!loop->room || !loop->passes.expr)
        return loop->passes;
    bool is_guess = false;
    if (varies(analysis, loop->room) ||
        likely_sign(analysis, loop->room, &is_guess) != SIGN_NEGATIVE || is_guess)
        return needing(analysis, loop->passes, loop->room);
    return needing(analysis, made_from(analysis, expr_zero(), loop->passes, loop->passes),
                   expr_sub(analysis->algebra, expr_integer(analysis->algebra, -1), loop->room));
}

/* A repeat makes one pass, and one more for each test that lets it go on. */
static Loop with_first_pass(Analysis *analysis, Loop tests)
{
    return (Loop){.passes = value_plus(analysis, passes_made(analysis, &tests), 1)};
}

typedef struct {
    Analysis *analysis;
    Point point;
    Loop *counted;
} Wrapping;

/* Where the last value of a counter is a number, it must fit the counter's type. */
static void check_last_value(void *context, const Expression *name)
{
    const Wrapping *check = context;
    Analysis *analysis = check->analysis;
    const Statement *loop = check->point.loop;
    if (name->kind != EXPRESSION_NAME || !check->counted->passes.expr)
        return;
    const Value value = settled(analysis, value_of(analysis, name, check->point));
    const Value last_pass =
        value_plus(analysis, check->counted->passes, -(loop->kind == STATEMENT_REPEAT));
    if (!value.expr || !last_pass.expr ||
        expr_sign(analysis->algebra, last_pass.expr) == SIGN_NEGATIVE)
        return;
    const Expr *last =
        expr_substitute(analysis->algebra, value.expr, pass_symbol(analysis, loop), last_pass.expr);
    const Value fitted = value_fitted(analysis, known(last), name->type);
    if (!fitted.expr)
        check->counted->passes = fitted;
}

static Loop count_by_counter(Analysis *analysis, const Statement *loop)
{
    Test test = test_of(analysis, loop);
    ExprList powers = {0};
    if (!test.gap.expr)
        return with_passes(test.gap);
    if (!expr_coefficients(analysis->algebra, test.gap.expr, pass_symbol(analysis, loop),
                           &powers) ||
        powers.count > 2)
        return with_passes(unknown(analysis, "its test is not linear in the counter"));
    if (powers.count < 2)
        return (Loop){.passes = {.why = "no pass changes its test"}, .is_stuck = true};
    for (const Need *need = test.gap.needs; need; need = need->next)
        if (expr_depends_on(need->expr, pass_symbol(analysis, loop)))
            return with_passes(unknown(analysis, "its test divides the counter"));
    test.gap.expr = powers.items[0];
    const Expr *rate = expr_neg(analysis->algebra, powers.items[1]);
    Loop counted = test.is_exact ? count_to_equality(analysis, test.gap, rate)
                                 : count_to_bound(analysis, test.gap, rate);
    if (counted.passes.expr && loop->kind == STATEMENT_REPEAT)
        counted = with_first_pass(analysis, counted);
    walk_expression(loop->value, check_last_value,
                    &(Wrapping){analysis, point_of_reading(analysis, loop), &counted});
    return counted;
}

static Loop count_passes(Analysis *analysis, const Statement *loop)
{
    const Place *place = effects_place(analysis->effects, loop);
    if (effects_entered_by_goto(analysis->effects, place->start, place->start, place->end))
        return with_passes(unknown(analysis, "a goto may enter it"));
    switch (loop->kind) {
    case STATEMENT_FOR:
        return count_for(analysis, loop);
    case STATEMENT_FOR_IN:
        return count_for_in(analysis, loop);
    case STATEMENT_FOR_ALL:
        return with_passes(unknown(analysis, "it has no bounds"));
    default:
        return count_by_counter(analysis, loop);
    }
}

const Loop *loop_of(Analysis *analysis, const Statement *statement)
{
    Loop *loop = keymap_get(&analysis->loops, (uint64_t)statement->id);
    if (loop)
        return loop;
    loop = ARENA_NEW(analysis->arena, Loop);
    *loop = count_passes(analysis, statement);
    if (algebra_failed(analysis->algebra))
        *loop = with_passes(too_involved(analysis));
    const StatementBlocks *blocks = &analysis->graph->statements[statement->id];
    if (!run_in_turn(analysis, blocks->start, blocks->done))
        loop->leak = "a jump, or a call that does not return, may leave it early";
    keymap_put(analysis->arena, &analysis->loops, (uint64_t)statement->id, loop);
    return loop;
}
