#include "formulas/example.h"

#include "formulas/display.h"
#include "symbolic/recurrence/recurrence.h"

#include <math.h>
#include <strings.h>

enum { SMALL_SIZE = 20, USUAL_FLOW = 10, PASSES = 3, MOST_NAMES_SEARCHED = 60 };

/* A time beyond this at the usual size is taken to be exponential. */
static const double ASTRONOMICAL = 1e18;
/* Rounding may leave so much of a zero. */
static const double ROUNDING = 1e-9;

/* ---- First values ---- */

Example example_new(const Workspace *work)
{
    return (Example){.values = substitution_new(work->algebra)};
}

void example_add(const Workspace *work, Example *example, Unknown unknown)
{
    if (substitution_get(example->values, unknown.symbol))
        return;
    substitution_set(example->values, unknown.symbol, unknown.value);
    VECTOR_PUSH(work->arena, example->unknowns, unknown);
}

void example_set(Example *example, size_t index, const Expr *value)
{
    example->unknowns.items[index].value = value;
    substitution_set(example->values, example->unknowns.items[index].symbol, value);
}

const Expr *value_along(Algebra *algebra, Range range, long quarters)
{
    const Expr *width = expr_sub(algebra, range.high, range.low);
    const Expr *way = expr_mul(algebra, width, expr_ratio(algebra, quarters, 4));
    if (expr_is_integer(range.low) && expr_is_integer(width) && !expr_is_one(width))
        way = expr_call(algebra, FUNCTION_FLOOR, way, NULL);
    return expr_add(algebra, range.low, way);
}

/* A recurrence in several sizes may take a high power of them in steps. */
static bool is_slow_to_evaluate(const Derivation *derivation)
{
    return expr_has_application(derivation->formula);
}

static const Expr *likely_value(Algebra *algebra, const Derivation *derivation, const Expr *symbol,
                                long size)
{
    static const char *const SHARES[] = {"alpha", "beta", "gamma"};
    for (size_t i = 0; i < derivation->constants.count; i++) {
        bool is_guess = false;
        const Expr *declared =
            derivation->constants.items[i].symbol == symbol
                ? sample_value(derivation->flows->pieces.sample, symbol, &is_guess)
                : NULL;
        if (declared && !is_guess)
            return declared;
    }
    for (size_t i = 0; i < COUNT_OF(SHARES); i++)
        if (strcasecmp(expr_symbol_name(symbol), SHARES[i]) == 0)
            return expr_ratio(algebra, 1, 2);
    return expr_integer(algebra, size);
}

static void add_symbols(const Workspace *work, Example *example, const Derivation *derivation,
                        const KeyMap *open, const Expr *expr)
{
    const ExprList symbols = expr_symbols(work->algebra, expr);
    long size = 0; /* found once, and only if it is needed: it takes a walk over the formula */
    for (size_t i = 0; i < symbols.count; i++) {
        const Expr *symbol = symbols.items[i];
        if (substitution_get(example->values, symbol))
            continue;
        if (!size)
            size = is_slow_to_evaluate(derivation) ? SMALL_SIZE : USUAL_SIZE;
        const UnknownKind kind = derivation_is_time_variable(derivation, symbol) ? UNKNOWN_COST
                                 : keymap_get(open, expr_symbol_id(symbol))      ? UNKNOWN_OPEN_FLOW
                                                                            : UNKNOWN_PARAMETER;
        const Expr *value = kind == UNKNOWN_COST
                                ? expr_one()
                                : likely_value(work->algebra, derivation, symbol, size);
        example_add(work, example, (Unknown){symbol, value, kind, NULL});
    }
}

void example_add_names(const Workspace *work, Example *example, const Derivation *derivation)
{
    KeyMap open = {0};
    for (size_t i = 0; i < derivation->open.count; i++)
        keymap_put(work->arena, &open, expr_symbol_id(derivation->open.items[i].symbol),
                   derivation);
    add_symbols(work, example, derivation, &open, derivation->formula);
    for (size_t i = 0; i < derivation->conditions.count; i++)
        if (derivation->conditions.items[i].is_boundary)
            add_symbols(work, example, derivation, &open, derivation->conditions.items[i].expr);
}

void example_add_names_of(const Workspace *work, Example *example, const Derivation *derivation,
                          const Expr *expr)
{
    add_symbols(work, example, derivation, &(KeyMap){0}, expr);
}

/* ---- Meeting the conditions ---- */

/* A condition in a name that has no value here is taken to hold. */
static bool fails(Algebra *algebra, const Condition *condition, const SymbolValue *point,
                  size_t count)
{
    const double value = expr_evaluate(algebra, condition->expr, point, count);
    const Expr *sign = expr_integer(algebra, fabs(value) < ROUNDING ? 0 : ORDER_OF(value, 0));
    return !isnan(value) && condition_verdict(algebra, sign, condition->relation) == VERDICT_FAILS;
}

size_t example_faults(const Workspace *work, const Example *example, DerivationList derivations)
{
    SymbolValue point[MOST_NAMES_SEARCHED];
    const size_t names = example->unknowns.count;
    if (names > MOST_NAMES_SEARCHED)
        return 0;
    for (size_t i = 0; i < names; i++)
        point[i] = (SymbolValue){example->unknowns.items[i].symbol,
                                 expr_to_double(work->algebra, example->unknowns.items[i].value)};
    size_t count = 0;
    for (size_t i = 0; i < derivations.count; i++) {
        const Derivation *derivation = derivations.items[i];
        for (size_t k = 0; k < derivation->conditions.count; k++)
            count += fails(work->algebra, &derivation->conditions.items[k], point, names);
        const double time = expr_evaluate(work->algebra, derivation->formula, point, names);
        count += !(time >= 0 && time < ASTRONOMICAL);
    }
    return count;
}

/* NULL when there are no more. */
static const Expr *candidate(Algebra *algebra, const Unknown *unknown, size_t number)
{
    static const long HALVES[] = {2L * SMALL_SIZE, 2L * USUAL_FLOW, 400, 2000, 20000, 4, 1, 2, 0};
    static const long QUARTERS[] = {3, 1, 4, 0};
    const UnknownKind kind = unknown->kind;
    if (unknown->range)
        return number < COUNT_OF(QUARTERS) ? value_along(algebra, *unknown->range, QUARTERS[number])
                                           : NULL;
    if (kind == UNKNOWN_COST || kind == UNKNOWN_REQUESTED || number >= COUNT_OF(HALVES))
        return NULL;
    return expr_ratio(algebra,
                      kind == UNKNOWN_OPEN_FLOW && HALVES[number] == 1 ? 2 : HALVES[number], 2);
}

static size_t improve(const Workspace *work, Example *example, DerivationList derivations)
{
    const size_t count = example->unknowns.count;
    size_t fewest = example_faults(work, example, derivations);
    bool keeps_small = false;
    for (size_t i = 0; i < derivations.count; i++)
        keeps_small |= is_slow_to_evaluate(derivations.items[i]);
    for (size_t turn = 0; fewest > 0 && turn < PASSES * count; turn++) {
        /* Backward, since open flows come last and should give way before parameters do. */
        const size_t index = count - 1 - turn % count;
        const Unknown *unknown = &example->unknowns.items[index];
        const Expr *best = unknown->value;
        for (size_t number = 0; fewest > 0 && candidate(work->algebra, unknown, number); number++) {
            const Expr *value = candidate(work->algebra, unknown, number);
            if (keeps_small && !unknown->range && expr_to_double(work->algebra, value) > SMALL_SIZE)
                continue;
            example_set(example, index, value);
            const size_t found = example_faults(work, example, derivations);
            if (found < fewest) {
                fewest = found;
                best = unknown->value;
            }
        }
        example_set(example, index, best);
    }
    return fewest;
}

/* Flows that bound each other must come down together. */
void example_meet_conditions(const Workspace *work, Example *example, DerivationList derivations)
{
    static const long FLOWS[] = {USUAL_FLOW, 1, 0};
    for (size_t round = 0; round < COUNT_OF(FLOWS); round++) {
        for (size_t i = 0; i < example->unknowns.count; i++)
            if (example->unknowns.items[i].kind == UNKNOWN_OPEN_FLOW)
                example_set(example, i, expr_integer(work->algebra, FLOWS[round]));
        if (improve(work, example, derivations) == 0)
            return;
    }
}

/* ---- Using it ---- */

double example_evaluate(const Workspace *work, const Example *example, const Expr *expr)
{
    const Expr *value = substitution_apply(example->values, expr);
    if (!algebra_failed(work->algebra))
        return expr_to_double(work->algebra, value);
    algebra_clear_failure(work->algebra);
    return NAN;
}

bool example_suits(const Workspace *work, const Example *example, const Derivation *derivation)
{
    bool suits = true;
    for (size_t i = 0; suits && i < derivation->conditions.count; i++) {
        const Condition *condition = &derivation->conditions.items[i];
        const Expr *value = substitution_apply(example->values, condition->expr);
        suits = !algebra_failed(work->algebra) &&
                condition_verdict(work->algebra, value, condition->relation) != VERDICT_FAILS;
        algebra_clear_failure(work->algebra);
    }
    return suits;
}

NameList example_settings(const Workspace *work, const Example *example, bool with_requested)
{
    NameList values = {0};
    const Expr *printed = NULL; /* thousands of open flows may have one value */
    const char *text = "";
    for (size_t i = 0; i < example->unknowns.count; i++) {
        const Unknown *unknown = &example->unknowns.items[i];
        if (unknown->kind == UNKNOWN_COST ||
            (!with_requested && unknown->kind == UNKNOWN_REQUESTED))
            continue;
        if (unknown->value != printed)
            text = display_decimal(work, printed = unknown->value);
        VECTOR_PUSH(work->arena, values,
                    arena_printf(work->arena, "%s = %s", expr_symbol_name(unknown->symbol), text));
    }
    return values;
}

bool example_has_costs(const Example *example)
{
    for (size_t i = 0; i < example->unknowns.count; i++)
        if (example->unknowns.items[i].kind == UNKNOWN_COST)
            return true;
    return false;
}
