#include "symbolic/ball.h"

#include <stdlib.h>

#define ROUNDING (4 * LDBL_EPSILON)
#define LN_2 0.693147180559945309417232121458176568L
#define LN_ROOT_2_PI 0.918938533204672741780329736405617640L
#define LN_GOLDEN_RATIO 0.481211825059603447497758913424368423L
#define EULER_GAMMA 0.577215664901532860606512090082402431L
#define UNSIGNED_INFINITY ((Ball){INFINITY, INFINITY, 0})
#define EXACTLY(value) ((Ball){(value), 0, 0})

enum { SAFE_EXPONENT = LDBL_MAX_EXP / 4, MOST_FACTORS = 64, LAST_FIB_ADDED = 90 };

static long double shifted(long double value, long scale)
{
    return scale ? scalblnl(value, scale) : value;
}

Ball ball_rescaled(Ball ball, long scale)
{
    return (Ball){shifted(ball.value, ball.scale - scale), shifted(ball.error, ball.scale - scale),
                  scale};
}

Ball ball_rounded(Ball ball)
{
    const long double size = fabsl(ball.value) + ball.error;
    ball.error += fabsl(ball.value) * ROUNDING;
    if ((size > 0x1p200L || size < 0x1p-200L) && size > 0 && isfinite(size))
        return ball_rescaled(ball, ball.scale + ilogbl(size));
    return ball;
}

bool ball_may_be_zero(Ball ball)
{
    return !(fabsl(ball.value) > 4 * ball.error);
}

/* The result of an operation on an infinite value: `value` if that has a sign. */
static Ball infinite(long double value, Ball x, Ball y)
{
    if (isnan(x.value) || isnan(y.value))
        return UNDEFINED;
    return isinf(value) && !isinf(x.error) && !isinf(y.error) ? EXACTLY(value) : UNSIGNED_INFINITY;
}

Ball ball_add(Ball x, Ball y)
{
    if (isinf(x.value) || isinf(y.value))
        return infinite(x.value + y.value, x, y);
    if (x.value == 0 && x.error == 0)
        return y;
    if (y.value == 0 && y.error == 0)
        return x;
    const long scale = x.scale > y.scale ? x.scale : y.scale;
    x = ball_rescaled(x, scale);
    y = ball_rescaled(y, scale);
    return ball_rounded((Ball){x.value + y.value, x.error + y.error, scale});
}

Ball ball_sub(Ball x, Ball y)
{
    return ball_add(x, (Ball){-y.value, y.error, y.scale});
}

static bool is_finite_zero(Ball x)
{
    return isfinite(x.value) && ball_may_be_zero(x);
}

Ball ball_mul(Ball x, Ball y)
{
    if (isinf(x.value) || isinf(y.value))
        return is_finite_zero(x) || is_finite_zero(y) ? EXACTLY(0)
                                                      : infinite(x.value * y.value, x, y);
    const long double error = fabsl(x.value) * y.error + (fabsl(y.value) + y.error) * x.error;
    long scale = 0;
    if (__builtin_add_overflow(x.scale, y.scale, &scale) || labs(scale) > 1L << 60)
        return UNDEFINED;
    return ball_rounded((Ball){x.value * y.value, error, scale});
}

Ball ball_div(Ball x, Ball y)
{
    if (isinf(y.value))
        return ball_mul(x, UNSIGNED_INFINITY);
    if (ball_may_be_zero(y))
        return UNDEFINED;
    return ball_mul(x,
                    ball_rounded((Ball){1 / y.value, 2 * y.error / (y.value * y.value), -y.scale}));
}

/* The top two limbs hold more bits than a long double. */
static Ball ball_of_integer(mpz_srcptr integer)
{
    const mp_size_t size = (mp_size_t)mpz_size(integer), low = size > 2 ? size - 2 : 0;
    const long double value = 0x1p64L * (long double)mpz_getlimbn(integer, low + 1) +
                              (long double)mpz_getlimbn(integer, low);
    return ball_rounded((Ball){mpz_sgn(integer) * value, 0, 64 * low});
}

Ball ball_of_number(const Expr *number)
{
    if (is_small_integer(number))
        return ball_rounded((Ball){(long double)small_value(number), 0, 0});
    NumberView view;
    mpq_srcptr value = number_view(number, &view);
    return ball_div(ball_of_integer(mpq_numref(value)), ball_of_integer(mpq_denref(value)));
}

/* ---- Functions ---- */

static Ball ball_ln(Ball x)
{
    if (ball_may_be_zero(x) || x.value < 0)
        return UNDEFINED;
    const long double own = logl(x.value), outer = (long double)x.scale * LN_2;
    return ball_rounded(
        (Ball){own + outer, 2 * x.error / x.value + (fabsl(own) + fabsl(outer)) * ROUNDING, 0});
}

static Ball ball_exp(Ball x)
{
    x = ball_rescaled(x, 0);
    if (!(fabsl(x.value) < 0x1p50L))
        return UNDEFINED;
    const long scale = fabsl(x.value) > SAFE_EXPONENT ? (long)(x.value / LN_2) : 0;
    const long double value = expl(x.value - (long double)scale * LN_2);
    return ball_rounded((Ball){value, value * expm1l(x.error + fabsl(x.value) * ROUNDING), scale});
}

bool ball_may_be_integer(Ball x)
{
    return fabsl(x.value - roundl(x.value)) <= x.error;
}

static Ball ball_power(Ball base, Ball exponent, bool proving)
{
    if (!ball_may_be_zero(base) && base.value > 0)
        return ball_exp(ball_mul(ball_ln(base), exponent));
    exponent = ball_rescaled(exponent, 0);
    if (proving || isnan(base.value) || isnan(exponent.value))
        return UNDEFINED;
    if (ball_may_be_zero(base) && ball_may_be_zero(exponent))
        return (Ball){1, 0, 0};
    if (ball_may_be_zero(base))
        return exponent.value > 0 ? (Ball){0, 0, 0} : UNDEFINED;
    if (!ball_may_be_integer(exponent))
        return UNDEFINED;
    base.value = -base.value;
    Ball result = ball_power(base, exponent, proving);
    result.value *= fmodl(roundl(exponent.value), 2) == 0 ? 1 : -1;
    return result;
}

Ball ball_round(Ball x, long double direction(long double), bool proving)
{
    if (x.scale > SAFE_EXPONENT)
        return x;
    /* A tiny value must not underflow to an exact zero. */
    x = ball_rescaled(x, 0);
    x.error += LDBL_MIN;
    if (!ball_may_be_integer(x))
        return (Ball){direction(x.value), 0, 0};
    return (Ball){roundl(x.value), proving ? x.error + 2 : 0, 0};
}

static Ball ball_extreme(Ball x, Ball y, bool largest)
{
    const Ball gap = ball_sub(x, y);
    if (isnan(gap.value))
        return UNDEFINED;
    const Ball chosen = (gap.value > 0) == largest ? x : y;
    return ball_may_be_zero(gap) ? ball_add(chosen, (Ball){0, 5 * gap.error, gap.scale}) : chosen;
}

/* H(x) = H(x + 1) - 1/(x + 1) moves x to where the Euler-Maclaurin series is accurate. */
static Ball ball_harmonic(Ball x)
{
    const Ball one = {1, 0, 0}, next = ball_add(x, one);
    if (ball_may_be_zero(next) || next.value < 0)
        return UNDEFINED;
    if (ball_rescaled(x, 0).value < 40)
        return ball_add(ball_harmonic(next), ball_div((Ball){-1, 0, 0}, next));
    const Ball inverse = ball_rescaled(ball_div(one, x), 0);
    const long double r = inverse.value, s = r * r;
    const long double tail =
        r / 2 - s * (1.0L / 12 - s * (1.0L / 120 - s * (1.0L / 252 - s / 240)));
    return ball_add(ball_ln(x), (Ball){EULER_GAMMA + tail, inverse.error + 1e-18L + ROUNDING, 0});
}

static Ball ball_log(Ball x, Ball base_ln, bool proving)
{
    const bool is_outside = !proving && !isnan(x.value) && (ball_may_be_zero(x) || x.value < 0);
    return ball_div(is_outside ? EXACTLY(-INFINITY) : ball_ln(x), base_ln);
}

/* ln(x!), by Stirling's series, once x is moved up to where that is accurate. */
static Ball ball_ln_factorial(Ball x)
{
    const Ball next = ball_add(x, EXACTLY(1));
    if (ball_may_be_zero(next) || next.value < 0)
        return UNDEFINED;
    if (ball_rescaled(x, 0).value < 40)
        return ball_sub(ball_ln_factorial(next), ball_ln(next));
    const Ball inverse = ball_rescaled(ball_div(EXACTLY(1), x), 0);
    const long double r = inverse.value, s = r * r;
    const long double tail =
        r * (1.0L / 12 - s * (1.0L / 360 - s * (1.0L / 1260 - s * (1.0L / 1680 - s / 1188))));
    return ball_add(ball_sub(ball_mul(ball_add(x, EXACTLY(0.5L)), ball_ln(x)), x),
                    (Ball){LN_ROOT_2_PI + tail, inverse.error + 1e-19L + ROUNDING, 0});
}

static bool is_at_most_minus_one(Ball x)
{
    const Ball next = ball_add(x, EXACTLY(1));
    return !isnan(next.value) && (ball_may_be_zero(next) || next.value < 0);
}

static Ball ball_binomial(Ball n, Ball k, bool proving)
{
    const Ball plain = ball_rescaled(k, 0), others = ball_sub(n, k);
    const bool is_whole = !proving && ball_may_be_integer(plain);
    if (is_whole && roundl(plain.value) <= MOST_FACTORS) {
        Ball product = EXACTLY(roundl(plain.value) >= 0);
        for (int i = 0; i < roundl(plain.value); i++)
            product = ball_div(ball_mul(product, ball_sub(n, EXACTLY(i))), EXACTLY(i + 1));
        return product;
    }
    if (is_whole && is_at_most_minus_one(n))
        return ball_mul(EXACTLY(fmodl(roundl(plain.value), 2) == 0 ? 1 : -1),
                        ball_binomial(ball_sub(EXACTLY(-1), others), k, proving));
    if (!proving && !is_at_most_minus_one(n) &&
        (is_at_most_minus_one(k) || is_at_most_minus_one(others)))
        return EXACTLY(0);
    return ball_exp(
        ball_sub(ball_ln_factorial(n), ball_add(ball_ln_factorial(k), ball_ln_factorial(others))));
}

static Ball ball_fibonacci(Ball x, bool proving)
{
    const Ball n = ball_round(x, floorl, proving);
    if (n.error != 0 || n.scale)
        return UNDEFINED;
    const long double sign = n.value < 0 && fmodl(n.value, 2) == 0 ? -1 : 1;
    if (fabsl(n.value) > LAST_FIB_ADDED)
        return ball_div(ball_exp(ball_rounded(EXACTLY(fabsl(n.value) * LN_GOLDEN_RATIO))),
                        ball_rounded(EXACTLY(sign * sqrtl(5))));
    long value = 0, next = 1;
    for (long i = (long)fabsl(n.value); i > 0; i--) {
        next += value;
        value = next - value;
    }
    return ball_rounded(EXACTLY(sign * (long double)value));
}

static Ball ball_popcount(Ball x, bool proving)
{
    const Ball n = ball_round(x, floorl, proving);
    int exponent = 0;
    if (n.error != 0 || n.scale || n.value < 0)
        return UNDEFINED;
    return EXACTLY(__builtin_popcountl((unsigned long)ldexpl(frexpl(n.value, &exponent), 64)));
}

static Ball call_at_infinity(ExprFunction function, Ball x, Ball y)
{
    const Ball gap = ball_sub(x, y);
    if (function == FUNCTION_FLOOR || function == FUNCTION_CEIL)
        return x;
    if ((function != FUNCTION_MIN && function != FUNCTION_MAX) || isinf(gap.error))
        return UNSIGNED_INFINITY;
    return (gap.value > 0) == (function == FUNCTION_MAX) ? x : y;
}

Ball ball_call(ExprFunction function, Ball x, Ball y, bool proving)
{
    if (isnan(x.value) || isnan(y.value))
        return UNDEFINED;
    if (isinf(x.value) || isinf(y.value))
        return call_at_infinity(function, x, y);
    switch (function) {
    case FUNCTION_LOG2:
        return ball_log(x, (Ball){LN_2, ROUNDING, 0}, proving);
    case FUNCTION_LN:
        return ball_log(x, EXACTLY(1), proving);
    case FUNCTION_LOG:
        return ball_log(x, ball_ln(y), proving);
    case FUNCTION_FLOOR:
    case FUNCTION_CEIL:
        return ball_round(x, function == FUNCTION_FLOOR ? floorl : ceill, proving);
    case FUNCTION_MIN:
    case FUNCTION_MAX:
        return ball_extreme(x, y, function == FUNCTION_MAX);
    case FUNCTION_HARMONIC:
        return ball_harmonic(x);
    case FUNCTION_MOD:
        return ball_sub(x, ball_mul(y, ball_round(ball_div(x, y), floorl, proving)));
    case FUNCTION_FACTORIAL:
        return ball_exp(ball_ln_factorial(x));
    case FUNCTION_BINOMIAL:
        return ball_binomial(x, y, proving);
    case FUNCTION_FIB:
        return ball_fibonacci(x, proving);
    case FUNCTION_POPCOUNT:
        return ball_popcount(x, proving);
    default:
        return ball_power(x, y, proving);
    }
}
