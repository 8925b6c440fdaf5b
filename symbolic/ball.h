/* Floating-point values, each with a bound on its error and an exponent of its own. Only symbolic/
 * includes this.
 *
 * The bound serves two ends. It proves the sign or floor of a constant such as log2(3); and in a
 * chart it tells a pole from rounding noise, and makes floor(N/3) at N = 3 be 1. The exponent lets
 * 99^N / 100^N have a value long after both powers overflow.
 *
 * So nothing overflows, and an infinite value means a logarithm out of its domain, as under
 * algebra_begin_lenient. If the error is infinite too, not even the sign is known. */
#ifndef SYMBOLIC_BALL_H
#define SYMBOLIC_BALL_H

#include "symbolic/internal.h"

#include <float.h>
#include <math.h>

#define UNDEFINED ((Ball){NAN, NAN, 0})

Ball ball_of_number(const Expr *number);
/* Adds the error of one operation, and keeps the value far from overflow and underflow. */
Ball ball_rounded(Ball ball);
Ball ball_rescaled(Ball ball, long scale);
bool ball_may_be_zero(Ball ball);
bool ball_may_be_integer(Ball x);

Ball ball_add(Ball x, Ball y);
Ball ball_sub(Ball x, Ball y);
Ball ball_mul(Ball x, Ball y);
Ball ball_div(Ball x, Ball y);
/* When `proving`, a close call widens the bound; otherwise it counts as a tie. */
Ball ball_round(Ball x, long double direction(long double), bool proving);
/* Any function but the sum. One of one argument ignores y. */
Ball ball_call(ExprFunction function, Ball x, Ball y, bool proving);

#endif
