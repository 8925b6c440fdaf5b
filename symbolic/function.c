/* The functions of the formula language. Each is evaluated where its value is rational, and sheds
 * what can be taken out of its argument for all real values; the rest becomes an atom. */
#include "symbolic/internal.h"

#include <strings.h>

static const char *const NAMES[] = {
    [FUNCTION_LOG2] = "log2", [FUNCTION_LN] = "ln",      [FUNCTION_FLOOR] = "floor",
    [FUNCTION_CEIL] = "ceil", [FUNCTION_MIN] = "min",    [FUNCTION_MAX] = "max",
    [FUNCTION_SQRT] = "sqrt", [FUNCTION_HARMONIC] = "H", [FUNCTION_POWER] = "^"};

bool expr_function_named(const char *name, ExprFunction *function)
{
    for (ExprFunction candidate = 0; candidate < FUNCTION_POWER; candidate++)
        if (strcasecmp(name, NAMES[candidate]) == 0) {
            *function = candidate;
            return true;
        }
    return false;
}

const char *expr_function_name(ExprFunction function)
{
    return NAMES[function];
}

int expr_function_arity(ExprFunction function)
{
    return function == FUNCTION_MIN || function == FUNCTION_MAX || function == FUNCTION_POWER ? 2
                                                                                              : 1;
}

static const Expr *unary_atom(Algebra *algebra, ExprFunction function, const Expr *argument)
{
    return atom_intern(algebra, (ExprCall){function, argument, NULL}, 0);
}

/* ---- Logarithms ---- */

/* log(1000) is 3*log(10), so that ln(27)/ln(3) is 3. */
static const Expr *number_logarithm(Algebra *algebra, ExprFunction function, const Expr *number)
{
    if (number == ONE || algebra->status)
        return ZERO;
    if (number_floor(algebra, number) == ZERO)
        return expr_neg(algebra,
                        number_logarithm(algebra, function, number_inverse(algebra, number)));
    long times = 1;
    const Expr *base = number_least_base(algebra, number, &times);
    return expr_mul(algebra, SMALL(times), unary_atom(algebra, function, base));
}

static bool is_power_of_two(const Variable *variable, const void *unused)
{
    return is_positive_power(variable, unused) && variable->atom->call.first == SMALL(2);
}

/* The e for which 2^e is the whole power of two in a polynomial; *poly is divided by that. */
static const Expr *remove_twos(Algebra *algebra, const Expr **poly)
{
    NumberView view;
    mpq_srcptr content = number_view(poly_content(algebra, *poly), &view);
    const Expr *exponent =
        SMALL((long)mpz_scan1(mpq_numref(content), 0) - (long)mpz_scan1(mpq_denref(content), 0));
    const Term twos = {
        monomial_select(algebra, poly_common_monomial(algebra, *poly), is_power_of_two, NULL),
        expr_pow(algebra, SMALL(2), exponent)};
    for (size_t i = 0; i < twos.monomial->count; i++) {
        const Factor factor = twos.monomial->factors[i];
        exponent =
            expr_add(algebra, exponent,
                     expr_mul(algebra, SMALL(factor.exponent), factor.variable->atom->call.second));
    }
    *poly = poly_divide(algebra, *poly, poly_of_term(algebra, twos));
    return exponent;
}

static const Expr *logarithm(Algebra *algebra, ExprFunction function, const Expr *argument)
{
    const ExprSign sign = expr_sign(algebra, argument);
    if (sign == SIGN_ZERO || sign == SIGN_NEGATIVE)
        return algebra_undefined(algebra, sign == SIGN_ZERO ? "logarithm of zero"
                                                            : "logarithm of a negative number");
    const Expr *outside = ZERO;
    if (function == FUNCTION_LOG2) {
        const Expr *top = expr_numerator(argument), *bottom = expr_denominator(argument);
        outside = remove_twos(algebra, &top);
        outside = expr_sub(algebra, outside, remove_twos(algebra, &bottom));
        argument = expr_div(algebra, top, bottom);
    }
    return expr_add(algebra, outside,
                    expr_is_number(argument) ? number_logarithm(algebra, function, argument)
                                             : unary_atom(algebra, function, argument));
}

/* ---- Rounding ---- */

static bool is_whole_valued(const Monomial *monomial)
{
    for (size_t i = 0; i < monomial->count; i++) {
        const Atom *atom = monomial->factors[i].variable->atom;
        if (!atom ||
            (atom->call.function != FUNCTION_FLOOR && atom->call.function != FUNCTION_CEIL))
            return false;
    }
    return true;
}

/* The terms that are integers for all values of the symbols, with the constant rounded down. */
static const Expr *whole_terms(Algebra *algebra, const Expr *poly)
{
    poly_start(algebra);
    for (size_t i = 0; i < poly_count(poly); i++) {
        const Term term = poly_term(poly, i);
        if (!term.monomial->count)
            poly_push(algebra, (Term){term.monomial, number_floor(algebra, term.coefficient)});
        else if (expr_is_integer(term.coefficient) && is_whole_valued(term.monomial))
            poly_push(algebra, term);
    }
    return poly_finish(algebra);
}

/* The floor of +-log2(k), which floating point cannot tell for k = 2^64 - 1; else NULL. */
static const Expr *floor_of_log2(Algebra *algebra, const Expr *constant)
{
    ExprCall call;
    NumberView view;
    const bool negated = !expr_get_call(constant, &call);
    if ((negated && !expr_get_call(expr_neg(algebra, constant), &call)) ||
        call.function != FUNCTION_LOG2 || !expr_is_integer(call.first))
        return NULL;
    const long bits = (long)mpz_sizeinbase(mpq_numref(number_view(call.first, &view)), 2);
    return SMALL(negated ? -bits : bits - 1);
}

/* As ceil(x) = -floor(-x), `sign` mirrors the argument and the result. */
static const Expr *rounded(Algebra *algebra, ExprFunction function, const Expr *argument)
{
    const Expr *sign = function == FUNCTION_FLOOR ? ONE : SMALL(-1);
    const Expr *mirrored = expr_mul(algebra, sign, argument);
    const Expr *whole = expr_is_polynomial(mirrored) ? whole_terms(algebra, mirrored) : ZERO;
    const Expr *rest = expr_sub(algebra, mirrored, whole);
    const Expr *known = expr_is_number(rest) ? number_floor(algebra, rest) : NULL;
    if (!known && expr_is_constant(rest)) {
        known = floor_of_log2(algebra, rest);
        known = known ? known : constant_floor(algebra, rest);
    }
    const Expr *inner = known ? expr_mul(algebra, sign, known)
                              : unary_atom(algebra, function, expr_mul(algebra, sign, rest));
    return expr_add(algebra, expr_mul(algebra, sign, whole), inner);
}

/* ---- The others ---- */

static const Expr *extreme(Algebra *algebra, ExprCall call)
{
    const ExprSign sign = expr_sign(algebra, expr_sub(algebra, call.first, call.second));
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
    return unary_atom(algebra, FUNCTION_HARMONIC, argument);
}

const Expr *expr_call(Algebra *algebra, ExprFunction function, const Expr *first,
                      const Expr *second)
{
    if (algebra->status)
        return ZERO;
    switch (function) {
    case FUNCTION_LOG2:
    case FUNCTION_LN:
        return logarithm(algebra, function, first);
    case FUNCTION_FLOOR:
    case FUNCTION_CEIL:
        return rounded(algebra, function, first);
    case FUNCTION_MIN:
    case FUNCTION_MAX:
        return extreme(algebra, (ExprCall){function, first, second});
    case FUNCTION_SQRT:
        return expr_pow(algebra, first, number_inverse(algebra, SMALL(2)));
    case FUNCTION_HARMONIC:
        return harmonic(algebra, first);
    case FUNCTION_POWER:
        break;
    }
    return expr_pow(algebra, first, second);
}
