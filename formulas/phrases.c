#include "formulas/phrases.h"

#include "symbolic/collect.h"
#include "symbolic/print.h"
#include "symbolic/roots.h"

#include <string.h>

/* Longer conditions are left as they are, and in longer lists bounds are not paired. */
enum { MOST_TERMS = 40, MOST_PAIRED = 200 };

/* "subject >= bound", or "<=" for an upper one. */
typedef struct {
    const char *subject;
    const Expr *bound;
    Relation relation;
    bool is_upper;
    const Expr *least; /* NULL, or a lower bound as well */
} Phrase;

static bool is_negative(Algebra *algebra, const Expr *number)
{
    return expr_sign(algebra, number) == SIGN_NEGATIVE;
}

/* Of "slope * subject + constant". */
static Phrase solved(Algebra *algebra, const char *subject, const Expr *slope, const Expr *constant)
{
    return (Phrase){subject, expr_neg(algebra, expr_div(algebra, constant, slope)),
                    .is_upper = is_negative(algebra, slope)};
}

/* a - k*floor(a/k) is a remainder, which lies between 0 and k - 1. */
static bool as_remainder(const Workspace *work, const Expr *expr, size_t term, Phrase *phrase)
{
    Algebra *algebra = work->algebra;
    ExprCall call;
    if (expr_factor_count(expr, term) != 1 || expr_factor(expr, term, 0).exponent != 1 ||
        !expr_get_call(expr_factor(expr, term, 0).base, &call) || call.function != FUNCTION_FLOOR)
        return false;
    const Expr *dividend = expr_primitive(algebra, call.first);
    const Expr *divisor = expr_div(algebra, dividend, call.first);
    const Expr *slope = expr_neg(algebra, expr_term_coefficient(expr, term));
    const Expr *rest = expr_sub(algebra, expr_sub(algebra, expr, expr_term(algebra, expr, term)),
                                expr_mul(algebra, slope, call.first));
    if (!expr_is_number(rest) || !expr_is_integer(divisor) || expr_is_one(divisor))
        return false;
    *phrase = solved(algebra,
                     arena_printf(work->arena, "mod(%s, %s)", expr_text(algebra, dividend),
                                  expr_text(algebra, divisor)),
                     expr_div(algebra, slope, divisor), rest);
    if (expr_equal(phrase->bound,
                   phrase->is_upper ? expr_zero() : expr_sub(algebra, divisor, expr_one())))
        phrase->relation = RELATION_ZERO;
    return true;
}

/* alpha - alpha^2 is not negative just between its roots. */
static bool as_interval(Algebra *algebra, const Expr *expr, Phrase *phrase)
{
    const ExprList symbols = expr_symbols(algebra, expr);
    ExprList powers;
    RootList roots;
    if (symbols.count != 1 || expr_degree(expr, symbols.items[0]) != 2 ||
        !expr_coefficients(algebra, expr, symbols.items[0], &powers) ||
        !is_negative(algebra, powers.items[2]) ||
        !expr_real_roots(algebra, expr, symbols.items[0], NULL, NULL, &roots) || roots.count != 2 ||
        !root_is_exact(&roots.items[0]))
        return false;
    *phrase = (Phrase){expr_symbol_name(symbols.items[0]), roots.items[1].low, .is_upper = true,
                       .least = roots.items[0].low};
    return true;
}

static bool is_linear(const Expr *expr, size_t term)
{
    return expr_factor_count(expr, term) == 1 && expr_factor(expr, term, 0).exponent == 1 &&
           expr_is_symbol(expr_factor(expr, term, 0).base);
}

/* Beside powers or functions, the one name that stands alone is the subject: K <= n^2/2 - n/2. */
static bool as_bound_on_name(Algebra *algebra, const Expr *expr, Phrase *phrase)
{
    size_t alone = 0;
    bool is_curved = false;
    for (size_t i = 0; i < expr_term_count(expr); i++) {
        if (!is_linear(expr, i)) {
            is_curved |= expr_factor_count(expr, i) > 0;
            continue;
        }
        const Expr *name = expr_factor(expr, i, 0).base;
        const Expr *rest = expr_sub(algebra, expr, expr_term(algebra, expr, i));
        if (!expr_depends_on(rest, name) && alone++ == 0)
            *phrase = solved(algebra, expr_symbol_name(name), expr_term_coefficient(expr, i), rest);
    }
    return is_curved && alone == 1;
}

/* Of "slope * name + rest". */
static Phrase product_solved(const Workspace *work, const Expr *name, const Expr *slope,
                             const Expr *rest)
{
    Algebra *algebra = work->algebra;
    const Expr *factor = expr_primitive(algebra, slope);
    if (is_negative(algebra, expr_term_coefficient(factor, 0)))
        factor = expr_neg(algebra, factor);
    const char *subject = expr_term_count(factor) == 1
                              ? expr_text(algebra, expr_mul(algebra, factor, name))
                              : arena_printf(work->arena, "(%s)*%s", expr_text(algebra, factor),
                                             expr_symbol_name(name));
    return solved(algebra, subject, expr_div(algebra, slope, factor), rest);
}

/* c*(p - k), for a number k, bounds the product c*p. The two bounds of a probability then share
 * their subject: 0 <= (N^2 - N)*p <= N^2 - N. A name whose k is not 0 is preferred. */
static bool as_bound_on_product(const Workspace *work, const Expr *expr, Phrase *phrase)
{
    Algebra *algebra = work->algebra;
    const ExprList names = expr_symbols(algebra, expr);
    bool is_found = false;
    for (size_t i = 0; i < names.count; i++) {
        ExprList powers;
        if (expr_degree(expr, names.items[i]) != 1 ||
            !expr_coefficients(algebra, expr, names.items[i], &powers) ||
            expr_is_constant(powers.items[1]) ||
            !expr_is_number(expr_div(algebra, powers.items[0], powers.items[1])))
            continue;
        if (!is_found || !expr_is_zero(powers.items[0]))
            *phrase = product_solved(work, names.items[i], powers.items[1], powers.items[0]);
        is_found = true;
    }
    return is_found;
}

/* The plainer side of a comparison is its subject. */
static size_t intricacy(const Expr *side)
{
    return expr_is_zero(side) ? SIZE_MAX : 2 * expr_term_count(side) + !expr_is_symbol(side);
}

/* Terms go to the side on which they are positive. */
static Phrase balanced(Algebra *algebra, const Expr *expr)
{
    const Expr *constant = expr_constant_term(expr), *sides[] = {expr_zero(), expr_zero()};
    const Expr *varying = expr_sub(algebra, expr, constant);
    if (expr_term_count(varying) == 1) {
        const Expr *slope = expr_term_coefficient(varying, 0);
        return solved(algebra, expr_text(algebra, expr_div(algebra, varying, slope)), slope,
                      constant);
    }
    for (size_t i = 0; i < expr_term_count(varying); i++) {
        const bool is_taken = is_negative(algebra, expr_term_coefficient(varying, i));
        sides[is_taken] = (is_taken ? expr_sub : expr_add)(algebra, sides[is_taken],
                                                           expr_term(algebra, varying, i));
    }
    const bool is_upper = intricacy(sides[1]) <= intricacy(sides[0]);
    return (Phrase){expr_text(algebra, sides[is_upper]),
                    (is_upper ? expr_add : expr_sub)(algebra, sides[!is_upper], constant),
                    .is_upper = is_upper};
}

static Phrase phrase_of(const Workspace *work, const Expr *expr, Relation relation)
{
    if (!expr_is_polynomial(expr) || expr_is_constant(expr) || expr_term_count(expr) > MOST_TERMS)
        return (Phrase){expr_text(work->algebra, expr), expr_zero(), .relation = relation};
    Phrase phrase;
    bool is_phrased =
        relation == RELATION_NOT_NEGATIVE && as_interval(work->algebra, expr, &phrase);
    for (size_t i = 0; i < expr_term_count(expr) && !is_phrased; i++)
        is_phrased = as_remainder(work, expr, i, &phrase);
    if (!is_phrased && !as_bound_on_name(work->algebra, expr, &phrase) &&
        !as_bound_on_product(work, expr, &phrase))
        phrase = balanced(work->algebra, expr);
    if (relation != RELATION_NOT_NEGATIVE)
        phrase.relation = relation;
    return phrase;
}

static const char *sign_of(Phrase phrase, bool is_less)
{
    static const char *const signs[][2] = {[RELATION_NOT_NEGATIVE] = {">=", "<="},
                                           [RELATION_ZERO] = {"=", "="},
                                           [RELATION_NOT_ZERO] = {"<>", "<>"},
                                           [RELATION_POSITIVE] = {">", "<"}};
    return signs[phrase.relation][is_less];
}

static const char *phrase_text(const Workspace *work, Phrase phrase)
{
    return arena_printf(work->arena, "%s%s%s %s %s",
                        phrase.least ? expr_text(work->algebra, phrase.least) : "",
                        phrase.least ? " <= " : "", phrase.subject,
                        sign_of(phrase, phrase.is_upper), expr_text(work->algebra, phrase.bound));
}

const char *condition_phrase(const Workspace *work, const Expr *expr, Relation relation)
{
    return phrase_text(work, phrase_of(work, expr, relation));
}

static bool is_bound(Phrase phrase)
{
    return phrase.subject && !phrase.least &&
           (phrase.relation == RELATION_NOT_NEGATIVE || phrase.relation == RELATION_POSITIVE);
}

static const char *between(const Workspace *work, Phrase lower, Phrase upper)
{
    if (expr_equal(lower.bound, upper.bound) && lower.relation == RELATION_NOT_NEGATIVE &&
        upper.relation == RELATION_NOT_NEGATIVE)
        return phrase_text(work, (Phrase){lower.subject, lower.bound, .relation = RELATION_ZERO});
    return arena_printf(work->arena, "%s %s %s", expr_text(work->algebra, lower.bound),
                        sign_of(lower, true), phrase_text(work, upper));
}

/* Takes the first phrase, and with it the first of the others that bounds it on the other side. */
static const char *take_first(const Workspace *work, Phrase *phrases, size_t count)
{
    const Phrase first = phrases[0];
    for (size_t i = 1; is_bound(first) && i < count && i < MOST_PAIRED; i++) {
        const Phrase other = phrases[i];
        if (is_bound(other) && other.is_upper != first.is_upper &&
            strcmp(other.subject, first.subject) == 0) {
            phrases[i].subject = NULL;
            return first.is_upper ? between(work, other, first) : between(work, first, other);
        }
    }
    return phrase_text(work, first);
}

NameList conditions_phrased(const Workspace *work, ListedConditions conditions)
{
    Phrase *phrases = ARENA_ARRAY(work->arena, Phrase, conditions.count);
    for (size_t i = 0; i < conditions.count; i++)
        phrases[i] = phrase_of(work, conditions.items[i]->expr, conditions.items[i]->relation);
    NameList texts = {0};
    for (size_t i = 0; i < conditions.count; i++)
        if (phrases[i].subject)
            VECTOR_PUSH(work->arena, texts, take_first(work, &phrases[i], conditions.count - i));
    return texts;
}
