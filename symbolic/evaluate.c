/* Expressions in floating point: values for charts, and proofs about constants. */
#include "symbolic/valuation.h"

/* The terms of sums that one value may take. */
enum {
    TERMS_OF_POINT = 1 << 18,
    TERMS_OF_CONSTANT = 1 << 22,
    TERMS_OF_PROOF = 1 << 14,
    WORK_PER_TERM = 200
};

/* ---- Sums ---- */

typedef struct {
    Valuation *point;
    const Atom *sum;
    Ball first;
} Summing;

/* Each term is a pass of its own, since atoms remember their values. */
static Ball value_in_term(const Summing *summing, const Expr *expr, long term)
{
    Valuation *point = summing->point;
    point->terms_left -= (long)summing->sum->weight / 8 + 1;
    if (point->terms_left < 0)
        return UNDEFINED;
    point->indices[summing->sum->index->level] =
        ball_add(summing->first, (Ball){(long double)term, 0, 0});
    const uint64_t pass = point->pass;
    point->pass = ++point->algebra->pass;
    const Ball value = valuation_of(expr, point);
    point->pass = pass;
    return value;
}

static bool step_value(void *context, long term, long *value)
{
    const Summing *summing = context;
    const Ball step = ball_rescaled(value_in_term(summing, summing->sum->step, term), 0);
    if (!(step.error < 0.25L && fabsl(step.value) < 0x1p60L))
        return false;
    *value = lroundl(step.value);
    return true;
}

static Ball evaluate_sum(const Atom *sum, Ball first, Ball last, Valuation *point)
{
    const Ball span = ball_call(FUNCTION_FLOOR, ball_sub(last, first), first, point->proving);
    Ball total = {0, 0, 0};
    if (span.value + span.error < 0)
        return total;
    if (span.error != 0 || span.scale || isinf(span.value))
        return UNDEFINED;
    if (span.value >= (sum->step ? 0x1p60L : (long double)point->terms_left)) {
        point->terms_left = -1;
        return UNDEFINED;
    }
    Summing summing = {point, sum, first};
    const long count = (long)span.value + 1;
    for (long term = 0, length = 1; term < count && !isnan(total.value); term += length) {
        length = sum->step ? sum_run_length(step_value, &summing, term, count) : 1;
        total = ball_add(total, ball_mul(value_in_term(&summing, sum->term, term),
                                         (Ball){(long double)length, 0, 0}));
    }
    return total;
}

/* ---- Expressions ---- */

static Ball evaluate_atom(const Atom *atom, Valuation *point)
{
    const Ball x = valuation_of(atom->call.first, point);
    const Ball y = atom->call.second ? valuation_of(atom->call.second, point) : x;
    return atom->term ? evaluate_sum(atom, x, y, point)
                      : ball_call(atom->call.function, x, y, point->proving);
}

/* A sum without symbols is added up only once, so it may be longer than those of a point. */
static Ball estimate_once(Atom *sum, Valuation *point)
{
    const long terms = point->terms_left;
    point->terms_left = TERMS_OF_CONSTANT;
    if (!sum->is_estimated)
        sum->estimate = evaluate_atom(sum, point);
    sum->is_estimated = true;
    point->terms_left = terms;
    return sum->estimate;
}

static Ball evaluate_variable(const Variable *variable, Valuation *point)
{
    Atom *atom = variable->atom;
    if (atom && atom->term && !point->proving && expr_is_constant(variable->expr))
        return estimate_once(atom, point);
    if (atom && atom->evaluation != point->pass) {
        atom->value = atom->call.function == FUNCTION_APPLY ? estimate_application(variable, point)
                                                            : evaluate_atom(atom, point);
        atom->evaluation = point->pass;
    }
    if (atom)
        return atom->value;
    if (variable->level)
        return point->indices[variable->level];
    for (size_t i = 0; i < point->count; i++)
        if (point->values[i].symbol == variable->expr) {
            /* The double 0.1 stands for 1/10. */
            const double value = point->values[i].value;
            return ball_rounded(
                (Ball){value, value == floor(value) ? 0 : fabs(value) * DBL_EPSILON, 0});
        }
    return UNDEFINED;
}

static Ball evaluate_term(Term term, Valuation *point)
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

Ball valuation_of(const Expr *expr, Valuation *point)
{
    if (!expr_is_polynomial(expr))
        return ball_div(valuation_of(expr_numerator(expr), point),
                        valuation_of(expr_denominator(expr), point));
    Ball sum = {0, 0, 0};
    for (size_t i = 0; i < poly_count(expr) && !isnan(sum.value); i++)
        sum = ball_add(sum, evaluate_term(poly_term(expr, i), point));
    return sum;
}

/* The indices are left unset, as each is written before it is read. */
void valuation_begin(Valuation *point, Algebra *algebra, const SymbolValue *values, size_t count,
                     long terms)
{
    point->algebra = algebra;
    point->values = values;
    point->count = count;
    point->pass = ++algebra->pass;
    point->proving = false;
    point->estimation = NULL;
    point->terms_left = terms;
}

double expr_evaluate(Algebra *algebra, const Expr *expr, const SymbolValue *values, size_t count)
{
    Valuation point;
    valuation_begin(&point, algebra, values, count, TERMS_OF_POINT);
    const Ball value = valuation_of(expr, &point);
    return isinf(value.value) ? NAN : (double)ball_rescaled(value, 0).value;
}

bool expr_evaluates_within(Algebra *algebra, const Expr *expr, SymbolValue value, long terms)
{
    Valuation point;
    valuation_begin(&point, algebra, &value, 1, terms);
    valuation_of(expr, &point);
    return point.terms_left >= 0;
}

double expr_to_double(Algebra *algebra, const Expr *expr)
{
    return expr_evaluate(algebra, expr, NULL, 0);
}

/* ---- Proofs ---- */

static Ball enclose(Algebra *algebra, const Expr *constant)
{
    Valuation point;
    valuation_begin(&point, algebra, NULL, 0, TERMS_OF_PROOF);
    point.proving = true;
    const Ball value = valuation_of(constant, &point);
    algebra_spend(algebra, WORK_PER_TERM * (uint64_t)(TERMS_OF_PROOF - point.terms_left));
    return value;
}

ExprSign expr_sign(Algebra *algebra, const Expr *expr)
{
    if (expr_is_number(expr))
        return (ExprSign)number_sign(expr);
    if (!expr_is_constant(expr))
        return SIGN_UNKNOWN;
    const Ball ball = enclose(algebra, expr);
    if (!ball_may_be_zero(ball))
        return ball.value > 0 ? SIGN_POSITIVE : SIGN_NEGATIVE;
    const ExprSign above = sign_of_logarithms(algebra, expr_numerator(expr));
    const ExprSign below = expr_sign(algebra, expr_denominator(expr));
    return above == SIGN_UNKNOWN || below == SIGN_UNKNOWN || below == SIGN_ZERO
               ? SIGN_UNKNOWN
               : (ExprSign)(above * below);
}

const Expr *constant_nearest(Algebra *algebra, const Expr *constant)
{
    const Ball ball = ball_rescaled(enclose(algebra, constant), 0);
    return fabsl(ball.value) < 0x1p60L && ball.error < 1.0L / 16 ? SMALL(lroundl(ball.value))
                                                                 : NULL;
}
