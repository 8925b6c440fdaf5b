/* Values that may be unknown, the points at which they are read, and the allowance of work. */
#include "kirchhoff/analysis.h"

#include "symbolic/print.h"

enum {
    DEEPEST_QUESTION = 1000,
    STEPS_PER_QUESTION = 200000,
    LEAST_STEPS = 200, /* once the reserve is spent */
    EASY_STEPS = 60,
    MOST_TERMS = 256,
    MOST_NEEDS = 64,
    FITS_ANY_TYPE = 127
};

Value known(const Expr *expr)
{
    return (Value){.expr = expr};
}

Value unknown(Analysis *analysis, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const Value value = {.why = arena_vprintf(analysis->arena, format, arguments)};
    va_end(arguments);
    return value;
}

Value too_involved(Analysis *analysis)
{
    return unknown(analysis, "its bounds take too much work to follow");
}

Value needing(Analysis *analysis, Value value, const Expr *not_negative)
{
    const ExprSign sign = expr_sign(analysis->algebra, not_negative);
    if (!value.expr || sign == SIGN_POSITIVE || sign == SIGN_ZERO)
        return value;
    if (sign == SIGN_NEGATIVE)
        return unknown(analysis, "its bounds go outside the range that we can follow");
    int count = 0;
    for (const Need *need = value.needs; need; need = need->next, count++)
        if (expr_equal(need->expr, not_negative))
            return value;
    Need *added = ARENA_NEW(analysis->arena, Need);
    *added = (Need){not_negative, value.needs};
    return count < MOST_NEEDS ? (Value){value.expr, added, NULL} : too_involved(analysis);
}

Value made_from(Analysis *analysis, const Expr *expr, Value first, Value second)
{
    long small = 0;
    if (algebra_failed(analysis->algebra) || expr_term_count(expr) > MOST_TERMS ||
        (expr_is_integer(expr) && !expr_get_long(expr, &small)))
        return too_involved(analysis);
    Value value = {expr, first.needs, NULL};
    for (const Need *need = second.needs; need; need = need->next)
        value = needing(analysis, value, need->expr);
    return value;
}

Value value_apply(Analysis *analysis,
                  const Expr *(*operation)(Algebra *, const Expr *, const Expr *), Value left,
                  Value right)
{
    if (!left.expr || !right.expr)
        return left.expr ? right : left;
    return made_from(analysis, operation(analysis->algebra, left.expr, right.expr), left, right);
}

Value value_plus(Analysis *analysis, Value value, long amount)
{
    return value_apply(analysis, expr_add, value, known(expr_integer(analysis->algebra, amount)));
}

Value value_substitute(Analysis *analysis, Value value, Substitution *substitution)
{
    Value result = known(substitution_apply(substitution, value.expr));
    for (const Need *need = value.needs; need; need = need->next)
        result = needing(analysis, result, substitution_apply(substitution, need->expr));
    return algebra_failed(analysis->algebra) ? too_involved(analysis) : result;
}

/* Bytes wrap at sizes that programs do reach, so the symbols' values are tried, where given. */
static bool overflows_a_byte(Analysis *analysis, const Expr *expr, const Type *type)
{
    if (type->kind != TYPE_INTEGER || type->size != 1 || type->low || expr_is_number(expr) ||
        varies(analysis, expr))
        return false;
    Algebra *algebra = analysis->algebra;
    const Expr *above = expr_sub(algebra, expr_integer(algebra, type->maximum), expr);
    const Expr *below = expr_sub(algebra, expr, expr_integer(algebra, type->minimum));
    bool is_guess = false;
    return likely_sign(analysis, expr_mul(algebra, above, below), &is_guess) == SIGN_NEGATIVE &&
           !is_guess;
}

Value value_fitted(Analysis *analysis, Value value, const Type *type)
{
    long number = 0;
    if (value.expr && overflows_a_byte(analysis, value.expr, type))
        return unknown(analysis, "%s does not fit the byte that holds it",
                       expr_text(analysis->algebra, value.expr));
    if (!value.expr || !type->has_range || !expr_get_long(value.expr, &number) ||
        (number >= 0 && number <= FITS_ANY_TYPE) ||
        (number >= type->minimum && number <= type->maximum))
        return value;
    return unknown(analysis, "%ld does not fit the type that holds it", number);
}

void begin_question(Analysis *analysis)
{
    analysis->reserve += analysis->fuel > 0 ? analysis->fuel : 0;
    analysis->fuel =
        analysis->reserve < STEPS_PER_QUESTION ? analysis->reserve : STEPS_PER_QUESTION;
    analysis->reserve -= analysis->fuel;
    analysis->fuel = analysis->is_exhausted ? EASY_STEPS : analysis->fuel + LEAST_STEPS;
}

bool step_in(Analysis *analysis)
{
    if (analysis->depth >= DEEPEST_QUESTION || analysis->fuel <= 0 ||
        algebra_failed(analysis->algebra))
        return false;
    analysis->fuel--;
    analysis->depth++;
    return true;
}

void step_out(Analysis *analysis)
{
    analysis->depth--;
}

Point point_before(const Analysis *analysis, const Statement *statement)
{
    const Place *place = effects_place(analysis->effects, statement);
    return (Point){place->start, place->loop, place->routine};
}

Point point_of_reading(const Analysis *analysis, const Statement *statement)
{
    const Place *place = effects_place(analysis->effects, statement);
    const bool retests = statement->kind == STATEMENT_WHILE || statement->kind == STATEMENT_REPEAT;
    return (Point){place->own + AT_READING, retests ? statement : place->loop, place->routine};
}

const Statement *loop_around(const Analysis *analysis, const Statement *statement)
{
    return effects_place(analysis->effects, statement)->loop;
}

bool run_in_turn(const Analysis *analysis, const Block *first, const Block *second)
{
    return first->is_reachable && analysis->turn_of[first->id] == analysis->turn_of[second->id];
}
