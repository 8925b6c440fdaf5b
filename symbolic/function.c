/* The functions of the formula language. Each is evaluated where its value is rational, and sheds
 * what can be taken out of its argument for all real values; the rest becomes an atom. */
#include "symbolic/calculus.h"
#include "symbolic/recurrence/definition.h"

#include <strings.h>

static const struct {
    const char *name;
    int arity;
} FUNCTIONS[] = {[FUNCTION_LOG2] = {"log2", 1},
                 [FUNCTION_LN] = {"ln", 1},
                 [FUNCTION_FLOOR] = {"floor", 1},
                 [FUNCTION_CEIL] = {"ceil", 1},
                 [FUNCTION_MIN] = {"min", 2},
                 [FUNCTION_MAX] = {"max", 2},
                 [FUNCTION_SQRT] = {"sqrt", 1},
                 [FUNCTION_HARMONIC] = {"H", 1},
                 [FUNCTION_LOG] = {"log", 2},
                 [FUNCTION_MOD] = {"mod", 2},
                 [FUNCTION_FACTORIAL] = {"factorial", 1},
                 [FUNCTION_BINOMIAL] = {"binomial", 2},
                 [FUNCTION_FIB] = {"fib", 1},
                 [FUNCTION_POPCOUNT] = {"popcount", 1},
                 [FUNCTION_SUM] = {"sum", 4},
                 [FUNCTION_POWER] = {"^", 2},
                 [FUNCTION_APPLY] = {"()", 2},
                 [FUNCTION_PAIR] = {",", 2}};

bool expr_function_named(const char *name, ExprFunction *function)
{
    for (ExprFunction candidate = 0; candidate < FUNCTION_POWER; candidate++)
        if (strcasecmp(name, FUNCTIONS[candidate].name) == 0) {
            *function = candidate;
            return true;
        }
    return false;
}

const char *expr_function_name(ExprFunction function)
{
    return FUNCTIONS[function].name;
}

int expr_function_arity(ExprFunction function)
{
    return FUNCTIONS[function].arity;
}

/* The sign of a difference as a logarithm without a value in it falls to minus infinity. */
static ExprSign sign_in_the_limit(Algebra *algebra, const Expr *gap)
{
    const Variable *undefined = algebra->has_undefined ? undefined_in(gap) : NULL;
    return undefined ? expr_eventual_sign(algebra, gap, undefined->expr) : expr_sign(algebra, gap);
}

static const Expr *extreme(Algebra *algebra, ExprCall call)
{
    const ExprSign sign = sign_in_the_limit(algebra, expr_sub(algebra, call.first, call.second));
    if (sign == SIGN_UNKNOWN)
        return atom_intern(algebra, call, 0);
    return (sign == SIGN_POSITIVE) == (call.function == FUNCTION_MAX) ? call.first : call.second;
}

/* Halving keeps the operands of each addition alike in size. */
const Expr *harmonic_gap(Algebra *algebra, const Expr *from, long steps)
{
    if (steps <= 1 || algebra->status)
        return steps ? expr_div(algebra, ONE, expr_add(algebra, from, ONE)) : ZERO;
    const long half = steps / 2;
    return expr_add(algebra, harmonic_gap(algebra, from, half),
                    harmonic_gap(algebra, expr_add(algebra, from, SMALL(half)), steps - half));
}

static const Expr *harmonic(Algebra *algebra, const Expr *argument)
{
    const ExprSign sign = expr_sign(algebra, expr_add(algebra, argument, ONE));
    if (sign == SIGN_ZERO || sign == SIGN_NEGATIVE)
        return algebra_undefined(algebra, "H of a negative number");
    if (is_small_integer(argument) && small_value(argument) <= MAX_EXACT_HARMONIC)
        return harmonic_gap(algebra, ZERO, small_value(argument));
    return atom_intern(algebra, (ExprCall){FUNCTION_HARMONIC, argument, NULL}, 0);
}

const Expr *expr_call(Algebra *algebra, ExprFunction function, const Expr *first,
                      const Expr *second)
{
    if (algebra->status)
        return ZERO;
    switch (function) {
    case FUNCTION_LOG2:
        return logarithm(algebra, first, SMALL(2));
    case FUNCTION_LN:
        return logarithm(algebra, first, NULL);
    case FUNCTION_LOG:
        return logarithm(algebra, first, second);
    case FUNCTION_FLOOR:
    case FUNCTION_CEIL:
        return rounding(algebra, function, first);
    case FUNCTION_MIN:
    case FUNCTION_MAX:
        return extreme(algebra, (ExprCall){function, first, second});
    case FUNCTION_SQRT:
        return expr_pow(algebra, first, number_inverse(algebra, SMALL(2)));
    case FUNCTION_HARMONIC:
        return harmonic(algebra, first);
    case FUNCTION_POWER:
        return expr_pow(algebra, first, second);
    case FUNCTION_SUM:
        return algebra_undefined(algebra, "a sum needs its term");
    case FUNCTION_APPLY:
        return application_call(algebra, (ExprCall){function, first, second});
    case FUNCTION_PAIR:
        return atom_intern(algebra, (ExprCall){function, first, second}, 0);
    default:
        return discrete_call(algebra, (ExprCall){function, first, second});
    }
}
