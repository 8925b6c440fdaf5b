/* The value of an application in floating point, for charts. */
#include "symbolic/recurrence/memo.h"
#include "symbolic/valuation.h"

typedef struct Estimation {
    Search search;
    Group *group;
    SymbolValue *values; /* of the parameters, and then of the arguments */
} Estimation;

static double to_double(Ball ball)
{
    const long double value = ball_rescaled(ball, 0).value;
    return (double)(ball.error < 0.25L && ball_may_be_integer(ball) ? roundl(value) : value) + 0.0;
}

static ExprSign sign_of(Ball ball)
{
    return ball_may_be_zero(ball) ? SIGN_ZERO : ball.value > 0 ? SIGN_POSITIVE : SIGN_NEGATIVE;
}

static Ball estimate_clauses(Clauses clauses, Valuation *point)
{
    for (size_t i = 0; i < clauses.count; i++) {
        const ClauseGuards guards = clauses.items[i].guards;
        bool holds = true;
        for (size_t j = 0; holds && j < guards.count; j++) {
            const Ball value = valuation_of(guards.items[j].expr, point);
            if (isnan(value.value))
                return UNDEFINED;
            holds = guard_accepts(guards.items[j].relation, sign_of(value));
        }
        if (holds)
            return valuation_of(clauses.items[i].formula, point);
    }
    return UNDEFINED;
}

/* A call that is not known yet counts as 1, so that one attempt asks for all that it needs. */
static const void *attempt(void *context, const Call *call)
{
    Estimation *estimation = context;
    Search *search = &estimation->search;
    const ExprList arguments = call->function->arguments;
    const size_t height = search->stack.count, first = estimation->group->parameters.count;
    for (size_t i = 0; i < arguments.count; i++)
        estimation->values[first + i] = (SymbolValue){arguments.items[i], call->keys[i].estimate};
    Valuation point;
    valuation_begin(&point, search->algebra, estimation->values, first + arguments.count,
                    estimation->group->estimates_left - 1);
    point.estimation = estimation;
    Ball value = estimate_clauses(call->function->clauses, &point);
    /* Left to grow, the bound on the error would soon decide no remainder or guard. */
    if (!value.scale && value.error < 0.25L && ball_may_be_integer(value))
        value = (Ball){roundl(value.value), 0, 0};
    estimation->group->estimates_left = point.terms_left;
    if (point.terms_left < 0)
        search->state = SEARCH_TOO_LONG;
    return search->stack.count == height ? arena_copy(search->values, &value, sizeof value) : NULL;
}

static Ball estimate_in_group(const Application *call, const Key *arguments, Valuation *point)
{
    Arena *scratch = arena_new();
    Group *group = call->function->group;
    const size_t count = group->parameters.count;
    const Expr **given = ARENA_ARRAY(scratch, const Expr *, count);
    Key *keys = ARENA_ARRAY(scratch, Key, count);
    SymbolValue *values = ARENA_ARRAY(scratch, SymbolValue, count + MOST_ARGUMENTS);
    list_unpack(call->parameters, given, count);
    for (size_t i = 0; i < count; i++) {
        keys[i].estimate = to_double(valuation_of(given[i], point));
        values[i] = (SymbolValue){group->parameters.items[i], keys[i].estimate};
    }
    Estimation estimation = {search_begin(point->algebra, group, keys, false), group, values};
    const Ball *found =
        search_run(&estimation.search, call->function, arguments, attempt, &estimation);
    const Ball value = found ? *found : UNDEFINED;
    if (estimation.search.state == SEARCH_TOO_LONG)
        group->estimates_left /= 16;
    search_end(&estimation.search);
    arena_free(scratch);
    return value;
}

bool chart_rounds_down(const Application *call, size_t place)
{
    const Recurrence *function = call->function;
    return function->group->recurs && !expr_is_constant(call->arguments[place]) &&
           is_whole_with_symbols(call->arguments[place]) &&
           is_tested(function->group, function->arguments.items[place]);
}

Ball estimate_application(const Variable *atom, Valuation *point)
{
    Application call;
    Key arguments[MOST_ARGUMENTS];
    if (point->proving || !get_application(point->algebra, atom->expr, &call) ||
        (!call.parameters && !point->estimation))
        return UNDEFINED;
    const size_t height = point->estimation ? point->estimation->search.stack.count : 0;
    for (size_t i = 0; i < call.function->arguments.count; i++) {
        const double value = to_double(valuation_of(call.arguments[i], point));
        if (!isfinite(value))
            return UNDEFINED;
        arguments[i].estimate =
            !point->estimation && chart_rounds_down(&call, i) ? floor(value) : value;
    }
    if (point->estimation && point->estimation->search.stack.count > height)
        return UNDEFINED;
    if (call.parameters)
        return estimate_in_group(&call, arguments, point);
    const Ball *value = search_need(&point->estimation->search, call.function, arguments);
    return value ? *value : (Ball){1, 0, 0};
}
