/* The exact value of a sum of numbers that has no closed form.
 *
 * A term is first tried in machine integers, which allocates nothing; one that overflows or has
 * another function is left to the algebra. Terms that share a step are taken together, so that the
 * sum of floor(n/i) takes about sqrt(n) of them. */
#include "symbolic/internal.h"
#include "symbolic/substitute.h"

#include <math.h>

enum { MOST_MACHINE_TERMS = 20000000, WORK_PER_MACHINE_TERM = 5, WORK_PER_TERM = 2000 };

/* Not in lowest terms. The bottom is positive, or 0 if there is no value. */
typedef struct {
    long top, bottom;
} Fraction;

static const Fraction NONE = {0, 0};

typedef struct {
    long indices[MAX_NESTED_SUMS + 1]; /* by level */
    long terms_left;
} Machine;

/* ---- Fractions ---- */

static Fraction fraction_mul(Fraction x, Fraction y)
{
    Fraction product;
    return __builtin_mul_overflow(x.top, y.top, &product.top) ||
                   __builtin_mul_overflow(x.bottom, y.bottom, &product.bottom)
               ? NONE
               : product;
}

static Fraction fraction_add(Fraction x, Fraction y)
{
    if (x.bottom != y.bottom) {
        const Fraction scale = {x.bottom, x.bottom};
        x = fraction_mul(x, (Fraction){y.bottom, y.bottom});
        y = fraction_mul(y, scale);
    }
    return !x.bottom || !y.bottom || __builtin_add_overflow(x.top, y.top, &x.top) ? NONE : x;
}

static Fraction fraction_neg(Fraction x)
{
    return fraction_mul(x, (Fraction){-1, 1});
}

static Fraction fraction_div(Fraction x, Fraction y)
{
    if (y.top < 0)
        return fraction_div(fraction_neg(x), fraction_neg(y));
    return y.bottom ? fraction_mul(x, (Fraction){y.bottom, y.top}) : NONE;
}

static Fraction fraction_floor(Fraction x)
{
    return x.bottom ? (Fraction){x.top / x.bottom - (x.top % x.bottom < 0), 1} : NONE;
}

static Fraction fraction_round(Fraction x, bool up)
{
    return up ? fraction_neg(fraction_floor(fraction_neg(x))) : fraction_floor(x);
}

static Fraction fraction_power(Fraction base, long exponent)
{
    Fraction power = base.bottom ? (Fraction){1, 1} : NONE;
    for (; exponent; exponent /= 2) {
        power = exponent % 2 ? fraction_mul(power, base) : power;
        base = exponent > 1 ? fraction_mul(base, base) : base;
    }
    return power;
}

static Fraction fraction_of(const Expr *number)
{
    NumberView view;
    if (is_small_integer(number))
        return (Fraction){small_value(number), 1};
    mpq_srcptr value = number_view(number, &view);
    return mpz_fits_slong_p(mpq_numref(value)) && mpz_fits_slong_p(mpq_denref(value))
               ? (Fraction){mpz_get_si(mpq_numref(value)), mpz_get_si(mpq_denref(value))}
               : NONE;
}

/* ---- Terms in machine integers ---- */

static Fraction value_of(Machine *machine, const Expr *expr);

static Fraction rounded_logarithm(Fraction x, Fraction base, bool up)
{
    if (!x.bottom || x.top < x.bottom || base.bottom != 1 || base.top < 2)
        return NONE;
    long steps = 0;
    for (long rest = fraction_round(x, up).top - up; rest >= (up ? 1 : base.top); rest /= base.top)
        steps++;
    return (Fraction){steps, 1};
}

static Fraction rounded_square_root(Fraction x, bool up)
{
    if (!x.bottom || x.top < 0 || x.top > 1L << 62)
        return NONE;
    const long whole = fraction_round(x, up).top;
    long root = (long)sqrt((double)whole) + 1;
    while (root * root > whole)
        root--;
    return (Fraction){root + (up && root * root < whole), 1};
}

static Fraction rounded_value(Machine *machine, const Expr *expr, bool up)
{
    ExprCall call;
    if (get_logarithm(expr, &call))
        return rounded_logarithm(value_of(machine, call.first), value_of(machine, call.second), up);
    if (expr_get_call(expr, &call) && call.function == FUNCTION_SQRT)
        return rounded_square_root(value_of(machine, call.first), up);
    return fraction_round(value_of(machine, expr), up);
}

static Fraction inner_sum(Machine *machine, const Atom *sum, Fraction first, Fraction last)
{
    long *index = &machine->indices[sum->index->level];
    const long end = fraction_floor(last).top;
    Fraction total = first.bottom == 1 && end < 1L << 62 ? (Fraction){0, 1} : NONE;
    for (*index = first.top; *index <= end && total.bottom; ++*index)
        total =
            machine->terms_left-- > 0 ? fraction_add(total, value_of(machine, sum->term)) : NONE;
    return total;
}

static Fraction value_of_atom(Machine *machine, const Atom *atom)
{
    const ExprCall call = atom->call;
    if (call.function == FUNCTION_FLOOR || call.function == FUNCTION_CEIL)
        return rounded_value(machine, call.first, call.function == FUNCTION_CEIL);
    if (call.function == FUNCTION_APPLY)
        return NONE;
    const Fraction x = value_of(machine, call.first);
    const Fraction y = call.second ? value_of(machine, call.second) : x;
    const Fraction gap = fraction_add(x, fraction_neg(y));
    if (!gap.bottom)
        return NONE;
    switch (call.function) {
    case FUNCTION_MIN:
    case FUNCTION_MAX:
        return (gap.top > 0) == (call.function == FUNCTION_MAX) ? x : y;
    case FUNCTION_MOD:
        return fraction_add(x, fraction_neg(fraction_mul(y, fraction_floor(fraction_div(x, y)))));
    case FUNCTION_POPCOUNT:
        return x.top < 0 ? NONE
                         : (Fraction){__builtin_popcountl((unsigned long)fraction_floor(x).top), 1};
    case FUNCTION_POWER:
        return y.top >= 0 && y.bottom == 1 ? fraction_power(x, y.top) : NONE;
    case FUNCTION_SUM:
        return inner_sum(machine, atom, x, y);
    default:
        return NONE;
    }
}

static Fraction value_of_term(Machine *machine, Term term)
{
    Fraction product = fraction_of(term.coefficient);
    for (size_t i = 0; i < term.monomial->count && product.bottom; i++) {
        const Factor factor = term.monomial->factors[i];
        const Fraction base = factor.variable->atom
                                  ? value_of_atom(machine, factor.variable->atom)
                                  : (Fraction){machine->indices[factor.variable->level], 1};
        product = fraction_mul(product,
                               factor.exponent == 1 ? base : fraction_power(base, factor.exponent));
    }
    return product;
}

static Fraction value_of(Machine *machine, const Expr *expr)
{
    if (kind_of(expr) == KIND_QUOTIENT)
        return fraction_div(value_of(machine, expr_numerator(expr)),
                            value_of(machine, expr_denominator(expr)));
    Fraction total = {0, 1};
    for (size_t i = 0; i < poly_count(expr) && total.bottom; i++)
        total = fraction_add(total, value_of_term(machine, poly_term(expr, i)));
    return total;
}

/* ---- The sum ---- */

typedef struct {
    Algebra *algebra;
    const Atom *sum;
    Machine machine;
    long cost; /* of one term, counted in short ones */
} Adder;

/* The value in the term of this number; NULL if it is not rational, or nothing is left to spend. */
static const Expr *value_in_term(Adder *adder, const Expr *expr, long term)
{
    Algebra *algebra = adder->algebra;
    const Expr *index = expr_add(algebra, adder->sum->call.first, SMALL(term));
    adder->machine.terms_left -= adder->cost;
    if (adder->machine.terms_left < 0)
        return NULL;
    if (is_small_integer(index)) {
        adder->machine.indices[adder->sum->index->level] = small_value(index);
        const Fraction value = value_of(&adder->machine, expr);
        if (value.bottom == 1 && value.top > -(1L << 61) && value.top < 1L << 61)
            return SMALL(value.top);
    }
    if (adder->machine.terms_left < 0 ||
        !algebra_spend(algebra, WORK_PER_TERM * (uint64_t)adder->cost))
        return NULL;
    const Expr *value = expr_substitute(algebra, expr, adder->sum->index->expr, index);
    const Variable *undefined = undefined_in(value);
    if (undefined)
        algebra_undefined(algebra, undefined->name);
    return expr_is_number(value) && !algebra->status ? value : NULL;
}

static bool step_value(void *context, long term, long *value)
{
    Adder *adder = context;
    const Expr *step = value_in_term(adder, adder->sum->step, term);
    return step && expr_get_long(step, value);
}

static const Expr *add_terms(Adder *adder, long count)
{
    ExprSum *total = expr_sum_begin(adder->algebra);
    const Expr *value = ZERO;
    for (long term = 0, length = 1; term < count && value; term += length) {
        length = adder->sum->step ? sum_run_length(step_value, adder, term, count) : 1;
        value = value_in_term(adder, adder->sum->term, term);
        if (value)
            sum_add_multiple(total, value, (Term){&MONOMIAL_ONE, SMALL(length)});
    }
    const Expr *result = expr_sum_end(total);
    return value && !adder->algebra->status ? result : NULL;
}

/* It may use half of the work that is left. To run out of that is no failure: the sum stays. */
const Expr *sum_add_up(Algebra *algebra, const Atom *sum, long count)
{
    Adder adder = {algebra, sum, {.terms_left = MOST_MACHINE_TERMS}, (long)sum->weight / 8 + 1};
    if (algebra->status || (!sum->step && count > MOST_MACHINE_TERMS / adder.cost))
        return NULL;
    const int64_t kept = algebra->work_left / 2;
    algebra->work_left -= kept;
    const Expr *total = add_terms(&adder, count);
    algebra->work_left += kept;
    algebra_take_limit(algebra);
    algebra_spend(algebra, WORK_PER_MACHINE_TERM *
                               (uint64_t)(MOST_MACHINE_TERMS - adder.machine.terms_left));
    return total;
}
