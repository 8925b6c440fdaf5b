#include "kirchhoff/conditions.h"

#include "symbolic/print.h"
#include "symbolic/substitute.h"

enum { LONGEST_EXAMINED = 64 }; /* terms */

const char *condition_text(Arena *arena, Algebra *algebra, const Expr *expr, Relation relation)
{
    static const char *const signs[] = {[RELATION_NOT_NEGATIVE] = ">=",
                                        [RELATION_ZERO] = "=",
                                        [RELATION_NOT_ZERO] = "<>",
                                        [RELATION_POSITIVE] = ">"};
    return arena_printf(arena, "%s %s 0", expr_text(algebra, expr), signs[relation]);
}

Verdict condition_verdict(Algebra *algebra, const Expr *expr, Relation relation)
{
    const ExprSign sign = expr_sign(algebra, expr);
    if (sign == SIGN_UNKNOWN)
        return VERDICT_UNKNOWN;
    const bool holds[] = {[RELATION_NOT_NEGATIVE] = sign != SIGN_NEGATIVE,
                          [RELATION_ZERO] = sign == SIGN_ZERO,
                          [RELATION_NOT_ZERO] = sign != SIGN_ZERO,
                          [RELATION_POSITIVE] = sign == SIGN_POSITIVE};
    return holds[relation] ? VERDICT_HOLDS : VERDICT_FAILS;
}

static const Expr *normal_form(Algebra *algebra, const Condition *condition)
{
    if (condition->relation != RELATION_ZERO && condition->relation != RELATION_NOT_ZERO)
        return expr_primitive(algebra, condition->expr);
    const Expr *top = expr_primitive(algebra, expr_numerator(condition->expr));
    return expr_sign(algebra, expr_term_coefficient(top, 0)) == SIGN_NEGATIVE
               ? expr_neg(algebra, top)
               : top;
}

ConditionSet condition_set_new(Arena *arena, Algebra *algebra, size_t room)
{
    ConditionSet set = {.arena = arena, .algebra = algebra};
    VECTOR_RESERVE(arena, set.list, room);
    keymap_reserve(arena, &set.places, room);
    return set;
}

/* One with exceptions is kept apart, since those may differ. */
void condition_set_add(ConditionSet *set, Condition condition)
{
    const Verdict verdict = condition_verdict(set->algebra, condition.expr, condition.relation);
    if (verdict == VERDICT_HOLDS)
        return;
    condition.expr =
        verdict == VERDICT_UNKNOWN ? normal_form(set->algebra, &condition) : condition.expr;
    const uint64_t key = expr_hash(condition.expr) << 2 | condition.relation;
    const size_t *place = keymap_get(&set->places, key);
    Condition *same = place ? &set->list.items[*place] : NULL;
    if (same && expr_equal(same->expr, condition.expr)) {
        const bool is_about_overflow = same->is_about_overflow && condition.is_about_overflow;
        *same = same->is_obvious && !condition.is_obvious && !condition.unless.count ? condition
                                                                                     : *same;
        same->is_about_overflow = is_about_overflow;
        return;
    }
    if (!condition.unless.count)
        keymap_put(set->arena, &set->places, key,
                   arena_copy(set->arena, &set->list.count, sizeof set->list.count));
    VECTOR_PUSH(set->arena, set->list, condition);
}

/* The best of the conditions "a * x + b >= 0" on each symbol or atom x. */
typedef struct {
    const Expr *least;
    const Condition *source;
} LowerBound;

static const Expr *lone_factor(const Expr *expr)
{
    const size_t terms = expr_term_count(expr);
    if (!expr_is_polynomial(expr) || terms > 2 || expr_factor_count(expr, 0) != 1 ||
        (terms == 2 && expr_factor_count(expr, 1)))
        return NULL;
    const ExprFactor factor = expr_factor(expr, 0, 0);
    return factor.exponent == 1 ? factor.base : NULL;
}

static void note_lower_bound(ConditionSet *set, KeyMap *bounds, const Condition *condition)
{
    Algebra *algebra = set->algebra;
    const bool always_binds = !condition->is_about_overflow && !condition->unless.count;
    const Expr *base = condition->relation == RELATION_NOT_NEGATIVE && always_binds
                           ? lone_factor(condition->expr)
                           : NULL;
    const Expr *slope = base ? expr_term_coefficient(condition->expr, 0) : NULL;
    if (!base || expr_sign(algebra, slope) != SIGN_POSITIVE)
        return;
    const LowerBound found = {expr_sub(algebra, base, expr_div(algebra, condition->expr, slope)),
                              condition};
    const LowerBound *best = keymap_get(bounds, (uintptr_t)base);
    if (!best || expr_sign(algebra, expr_sub(algebra, found.least, best->least)) == SIGN_POSITIVE)
        keymap_put(set->arena, bounds, (uintptr_t)base,
                   arena_copy(set->arena, &found, sizeof found));
}

static bool is_bounded_below(Algebra *algebra, const KeyMap *bounds, const Expr *base)
{
    const LowerBound *bound = keymap_get(bounds, (uintptr_t)base);
    ExprCall call;
    if (!expr_get_call(base, &call))
        return bound != NULL;
    return (bound && expr_sign(algebra, bound->least) != SIGN_NEGATIVE) ||
           (call.function == FUNCTION_POWER && expr_sign(algebra, call.first) == SIGN_POSITIVE);
}

static bool has_only_positive_terms(Algebra *algebra, const KeyMap *bounds, const Expr *expr)
{
    for (size_t term = 0; term < expr_term_count(expr); term++) {
        if (expr_sign(algebra, expr_term_coefficient(expr, term)) != SIGN_POSITIVE)
            return false;
        for (size_t i = 0; i < expr_factor_count(expr, term); i++)
            if (!is_bounded_below(algebra, bounds, expr_factor(expr, term, i).base))
                return false;
    }
    return expr_is_polynomial(expr);
}

static bool has_atoms(const Expr *expr)
{
    for (size_t term = 0; term < expr_term_count(expr); term++)
        for (size_t i = 0; i < expr_factor_count(expr, term); i++)
            if (!expr_is_symbol(expr_factor(expr, term, i).base))
                return true;
    return false;
}

/* With each symbol measured from its lower bound, no term of it is negative. */
static bool follows(Algebra *algebra, const KeyMap *bounds, Substitution *shifts,
                    const Condition *condition)
{
    const Expr *expr = condition->expr, *base = lone_factor(expr);
    const LowerBound *own = base ? keymap_get(bounds, (uintptr_t)base) : NULL;
    if (condition->relation != RELATION_NOT_NEGATIVE || (own && own->source == condition) ||
        expr_term_count(expr) > LONGEST_EXAMINED || !expr_is_polynomial(expr))
        return false;
    const bool holds = has_only_positive_terms(
        algebra, bounds, has_atoms(expr) ? expr : substitution_apply(shifts, expr));
    const bool failed = algebra_failed(algebra);
    if (failed)
        algebra_clear_failure(algebra);
    return holds && !failed;
}

void condition_set_mark_obvious(ConditionSet *set)
{
    Algebra *algebra = set->algebra;
    Condition *conditions = set->list.items;
    const size_t count = set->list.count;
    Substitution *shifts = substitution_new(algebra);
    KeyMap bounds = {0};
    keymap_reserve(set->arena, &bounds, count / 2);
    for (size_t i = 0; i < count; i++)
        note_lower_bound(set, &bounds, &conditions[i]);
    for (size_t i = 0; i < count; i++) {
        const Expr *base = lone_factor(conditions[i].expr);
        const LowerBound *bound =
            base && expr_is_symbol(base) ? keymap_get(&bounds, (uintptr_t)base) : NULL;
        if (bound && !expr_is_zero(bound->least))
            substitution_set(shifts, base, expr_add(algebra, base, bound->least));
    }
    for (size_t i = 0; i < count; i++)
        conditions[i].is_obvious |= follows(algebra, &bounds, shifts, &conditions[i]);
}
