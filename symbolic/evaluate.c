/* Floating-point values, each with a bound on its error and an exponent of its own.
 *
 * The bound serves two ends. It proves the sign or floor of a constant such as log2(3); and in a
 * chart it tells a pole from rounding noise, and makes floor(N/3) at N = 3 be 1. The exponent lets
 * 99^N / 100^N have a value long after both powers overflow. */
#include "symbolic/internal.h"
#include "symbolic/substitute.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#define ROUNDING (4 * LDBL_EPSILON)
#define LN_2 0.693147180559945309417232121458176568L
#define EULER_GAMMA 0.577215664901532860606512090082402431L
#define UNDEFINED ((Ball){NAN, NAN, 0})

enum { SAFE_EXPONENT = LDBL_MAX_EXP / 4 };

typedef struct {
    const SymbolValue *values;
    size_t count;
    uint64_t pass;
    bool proving; /* then a close call widens the bound; otherwise it counts as a tie */
} Valuation;

static long double shifted(long double value, long scale)
{
    return scale ? scalblnl(value, scale) : value;
}

static Ball rescaled(Ball ball, long scale)
{
    return (Ball){shifted(ball.value, ball.scale - scale), shifted(ball.error, ball.scale - scale),
                  scale};
}

/* Adds the error of one operation, and keeps the value far from overflow and underflow. */
static Ball rounded(Ball ball)
{
    const long double size = fabsl(ball.value) + ball.error;
    ball.error += fabsl(ball.value) * ROUNDING;
    if ((size > 0x1p200L || size < 0x1p-200L) && size > 0 && isfinite(size))
        return rescaled(ball, ball.scale + ilogbl(size));
    return ball;
}

static bool may_be_zero(Ball ball)
{
    return !(fabsl(ball.value) > 4 * ball.error);
}

static Ball ball_add(Ball x, Ball y)
{
    if (x.value == 0 && x.error == 0)
        return y;
    if (y.value == 0 && y.error == 0)
        return x;
    const long scale = x.scale > y.scale ? x.scale : y.scale;
    x = rescaled(x, scale);
    y = rescaled(y, scale);
    return rounded((Ball){x.value + y.value, x.error + y.error, scale});
}

static Ball ball_mul(Ball x, Ball y)
{
    const long double error = fabsl(x.value) * y.error + (fabsl(y.value) + y.error) * x.error;
    long scale = 0;
    if (__builtin_add_overflow(x.scale, y.scale, &scale) || labs(scale) > 1L << 60)
        return UNDEFINED;
    return rounded((Ball){x.value * y.value, error, scale});
}

static Ball ball_div(Ball x, Ball y)
{
    if (may_be_zero(y))
        return UNDEFINED;
    return ball_mul(x, rounded((Ball){1 / y.value, 2 * y.error / (y.value * y.value), -y.scale}));
}

/* The top two limbs hold more bits than a long double. */
static Ball ball_of_integer(mpz_srcptr integer)
{
    const mp_size_t size = (mp_size_t)mpz_size(integer), low = size > 2 ? size - 2 : 0;
    const long double value = 0x1p64L * (long double)mpz_getlimbn(integer, low + 1) +
                              (long double)mpz_getlimbn(integer, low);
    return rounded((Ball){mpz_sgn(integer) * value, 0, 64 * low});
}

static Ball ball_of_number(const Expr *number)
{
    if (is_small_integer(number))
        return rounded((Ball){(long double)small_value(number), 0, 0});
    NumberView view;
    mpq_srcptr value = number_view(number, &view);
    return ball_div(ball_of_integer(mpq_numref(value)), ball_of_integer(mpq_denref(value)));
}

/* ---- Functions ---- */

static Ball ball_ln(Ball x)
{
    if (may_be_zero(x) || x.value < 0)
        return UNDEFINED;
    const long double own = logl(x.value), outer = (long double)x.scale * LN_2;
    return rounded(
        (Ball){own + outer, 2 * x.error / x.value + (fabsl(own) + fabsl(outer)) * ROUNDING, 0});
}

static Ball ball_exp(Ball x)
{
    x = rescaled(x, 0);
    if (!(fabsl(x.value) < 0x1p50L))
        return UNDEFINED;
    const long scale = fabsl(x.value) > SAFE_EXPONENT ? (long)(x.value / LN_2) : 0;
    const long double value = expl(x.value - (long double)scale * LN_2);
    return rounded((Ball){value, value * expm1l(x.error + fabsl(x.value) * ROUNDING), scale});
}

static bool may_be_integer(Ball x)
{
    return fabsl(x.value - roundl(x.value)) <= x.error;
}

static Ball ball_power(Ball base, Ball exponent, const Valuation *point)
{
    if (!may_be_zero(base) && base.value > 0)
        return ball_exp(ball_mul(ball_ln(base), exponent));
    exponent = rescaled(exponent, 0);
    if (point->proving || isnan(base.value) || isnan(exponent.value))
        return UNDEFINED;
    if (may_be_zero(base) && may_be_zero(exponent))
        return (Ball){1, 0, 0};
    if (may_be_zero(base))
        return exponent.value > 0 ? (Ball){0, 0, 0} : UNDEFINED;
    if (!may_be_integer(exponent))
        return UNDEFINED;
    base.value = -base.value;
    Ball result = ball_power(base, exponent, point);
    result.value *= fmodl(roundl(exponent.value), 2) == 0 ? 1 : -1;
    return result;
}

static Ball ball_round(Ball x, long double direction(long double), const Valuation *point)
{
    if (x.scale > SAFE_EXPONENT)
        return x;
    /* A tiny value must not underflow to an exact zero. */
    x = rescaled(x, 0);
    x.error += LDBL_MIN;
    if (!may_be_integer(x))
        return (Ball){direction(x.value), 0, 0};
    return (Ball){roundl(x.value), point->proving ? x.error + 2 : 0, 0};
}

static Ball ball_extreme(Ball x, Ball y, bool largest)
{
    const Ball gap = ball_add(x, (Ball){-y.value, y.error, y.scale});
    if (isnan(gap.value))
        return UNDEFINED;
    const Ball chosen = (gap.value > 0) == largest ? x : y;
    return may_be_zero(gap) ? ball_add(chosen, (Ball){0, 5 * gap.error, gap.scale}) : chosen;
}

/* H(x) = H(x + 1) - 1/(x + 1) moves x to where the Euler-Maclaurin series is accurate. */
static Ball ball_harmonic(Ball x)
{
    const Ball one = {1, 0, 0}, next = ball_add(x, one);
    if (may_be_zero(next) || next.value < 0)
        return UNDEFINED;
    if (rescaled(x, 0).value < 40)
        return ball_add(ball_harmonic(next), ball_div((Ball){-1, 0, 0}, next));
    const Ball inverse = rescaled(ball_div(one, x), 0);
    const long double r = inverse.value, s = r * r;
    const long double tail =
        r / 2 - s * (1.0L / 12 - s * (1.0L / 120 - s * (1.0L / 252 - s / 240)));
    return ball_add(ball_ln(x), (Ball){EULER_GAMMA + tail, inverse.error + 1e-18L + ROUNDING, 0});
}

/* ---- Expressions ---- */

static Ball evaluate(const Expr *expr, const Valuation *point);

static Ball evaluate_call(ExprCall call, const Valuation *point)
{
    const Ball x = evaluate(call.first, point);
    switch (call.function) {
    case FUNCTION_LOG2:
        return ball_div(ball_ln(x), (Ball){LN_2, ROUNDING, 0});
    case FUNCTION_LN:
        return ball_ln(x);
    case FUNCTION_FLOOR:
    case FUNCTION_CEIL:
        return ball_round(x, call.function == FUNCTION_FLOOR ? floorl : ceill, point);
    case FUNCTION_MIN:
    case FUNCTION_MAX:
        return ball_extreme(x, evaluate(call.second, point), call.function == FUNCTION_MAX);
    case FUNCTION_HARMONIC:
        return ball_harmonic(x);
    default:
        return ball_power(x, evaluate(call.second, point), point);
    }
}

static Ball evaluate_variable(const Variable *variable, const Valuation *point)
{
    Atom *atom = variable->atom;
    if (atom && atom->evaluation != point->pass) {
        atom->value = evaluate_call(atom->call, point);
        atom->evaluation = point->pass;
    }
    if (atom)
        return atom->value;
    for (size_t i = 0; i < point->count; i++)
        if (point->values[i].symbol == variable->expr) {
            /* The double 0.1 stands for 1/10. */
            const double value = point->values[i].value;
            return rounded((Ball){value, value == floor(value) ? 0 : fabs(value) * DBL_EPSILON, 0});
        }
    return UNDEFINED;
}

static Ball evaluate_term(Term term, const Valuation *point)
{
    Ball product = ball_of_number(term.coefficient);
    for (size_t i = 0; i < term.monomial->count; i++) {
        Ball base = evaluate_variable(term.monomial->factors[i].variable, point);
        for (uint32_t rest = term.monomial->factors[i].exponent; rest; rest /= 2) {
            product = rest % 2 ? ball_mul(product, base) : product;
            base = rest > 1 ? ball_mul(base, base) : base;
        }
    }
    return product;
}

static Ball evaluate(const Expr *expr, const Valuation *point)
{
    if (!expr_is_polynomial(expr))
        return ball_div(evaluate(expr_numerator(expr), point),
                        evaluate(expr_denominator(expr), point));
    Ball sum = {0, 0, 0};
    for (size_t i = 0; i < poly_count(expr) && !isnan(sum.value); i++)
        sum = ball_add(sum, evaluate_term(poly_term(expr, i), point));
    return sum;
}

double expr_evaluate(Algebra *algebra, const Expr *expr, const SymbolValue *values, size_t count)
{
    const Valuation point = {values, count, ++algebra->pass, false};
    return (double)rescaled(evaluate(expr, &point), 0).value;
}

double expr_to_double(Algebra *algebra, const Expr *expr)
{
    return expr_evaluate(algebra, expr, NULL, 0);
}

static Ball enclose(Algebra *algebra, const Expr *constant)
{
    return evaluate(constant, &(Valuation){.pass = ++algebra->pass, .proving = true});
}

ExprSign expr_sign(Algebra *algebra, const Expr *expr)
{
    if (expr_is_number(expr))
        return (ExprSign)number_sign(expr);
    const Ball ball = expr_is_constant(expr) ? enclose(algebra, expr) : UNDEFINED;
    if (may_be_zero(ball))
        return SIGN_UNKNOWN;
    return ball.value > 0 ? SIGN_POSITIVE : SIGN_NEGATIVE;
}

const Expr *constant_floor(Algebra *algebra, const Expr *constant)
{
    Ball ball = rescaled(enclose(algebra, constant), 0);
    ball.error = 4 * ball.error + LDBL_MIN;
    if (!(fabsl(ball.value) < 0x1p60L && ball.error < 1) || may_be_integer(ball))
        return NULL;
    return SMALL((long)floorl(ball.value));
}
