/* Each name starts from a likely value: the program's own for a constant, 1/2 for a Greek letter,
 * 100 for another parameter. While conditions fail, one name at a time tries a few other values. */
#include "plots/report/sample_values.h"

#include "formulas/display.h"
#include "plots/chart/sampling.h"

#include <math.h>
#include <strings.h>

enum {
    USUAL_SIZE = 100,
    SMALL_SIZE = 20,
    USUAL_FLOW = 10,
    PASSES = 3,
    MOST_NAMES_SEARCHED = 60,
    MOST_NAMES_SHOWN = 16
};

/* A time beyond this at the usual size is taken to be exponential. */
static const double ASTRONOMICAL = 1e18;

typedef struct {
    const Workspace *work;
    DerivationList derivations;
    SampleValues *example;
    Sampler *gauges;
    SymbolValue *point; /* the unknowns in floating point */
} Search;

double sample_values_evaluate(const Workspace *work, const SampleValues *example, const Expr *expr)
{
    const Expr *value = substitution_apply(example->values, expr);
    if (!algebra_failed(work->algebra))
        return expr_to_double(work->algebra, value);
    algebra_clear_failure(work->algebra);
    return NAN;
}

bool sample_values_suits(const Workspace *work, const SampleValues *example,
                         const Derivation *derivation)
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

/* ---- First values ---- */

static void add_unknown(const Workspace *work, SampleValues *example, Unknown unknown)
{
    if (substitution_get(example->values, unknown.symbol))
        return;
    substitution_set(example->values, unknown.symbol, unknown.value);
    VECTOR_PUSH(work->arena, example->unknowns, unknown);
}

/* A whole number, if the range has whole ends and room for one between them. */
static const Expr *value_along(Algebra *algebra, Range range, long quarters)
{
    const Expr *width = expr_sub(algebra, range.high, range.low);
    const Expr *way = expr_mul(algebra, width, expr_ratio(algebra, quarters, 4));
    if (expr_is_integer(range.low) && expr_is_integer(width) && !expr_is_one(width))
        way = expr_call(algebra, FUNCTION_FLOOR, way, NULL);
    return expr_add(algebra, range.low, way);
}

static void add_requested(const Workspace *work, SampleValues *example)
{
    const ChartRequest *request = &example->request;
    for (size_t i = 0; i < request->range_count; i++)
        add_unknown(work, example,
                    (Unknown){request->ranges[i].symbol,
                              value_along(work->algebra, request->ranges[i], 2),
                              UNKNOWN_REQUESTED});
    for (size_t i = 0; i < request->each.count; i++)
        add_unknown(work, example,
                    (Unknown){request->each.items[i].symbol, request->each.items[i].values.items[0],
                              UNKNOWN_REQUESTED});
}

static const Expr *likely_value(Algebra *algebra, const Derivation *derivation, const Expr *symbol)
{
    static const char *const SHARES[] = {"alpha", "beta", "gamma"};
    for (size_t i = 0; i < derivation->constants.count; i++) {
        const ProgramSymbol *constant = &derivation->constants.items[i];
        if (constant->symbol == symbol && constant->definition &&
            expr_is_number(constant->definition))
            return constant->definition;
    }
    for (size_t i = 0; i < COUNT_OF(SHARES); i++)
        if (strcasecmp(expr_symbol_name(symbol), SHARES[i]) == 0)
            return expr_ratio(algebra, 1, 2);
    return expr_integer(algebra, USUAL_SIZE);
}

static void add_symbols(const Workspace *work, SampleValues *example, const Derivation *derivation)
{
    Algebra *algebra = work->algebra;
    KeyMap open = {0};
    for (size_t i = 0; i < derivation->open.count; i++)
        keymap_put(work->arena, &open, expr_symbol_id(derivation->open.items[i].symbol),
                   derivation);
    const ExprList symbols = expr_symbols(algebra, derivation->formula);
    for (size_t i = 0; i < symbols.count; i++) {
        const Expr *symbol = symbols.items[i];
        if (derivation_is_time_variable(derivation, symbol))
            add_unknown(work, example, (Unknown){symbol, expr_one(), UNKNOWN_COST});
        else if (keymap_get(&open, expr_symbol_id(symbol)))
            add_unknown(work, example,
                        (Unknown){symbol, expr_integer(algebra, USUAL_FLOW), UNKNOWN_OPEN_FLOW});
        else
            add_unknown(
                work, example,
                (Unknown){symbol, likely_value(algebra, derivation, symbol), UNKNOWN_PARAMETER});
    }
}

/* ---- Meeting the conditions ---- */

static void set_value(const Search *search, size_t index, const Expr *value)
{
    Unknown *unknown = &search->example->unknowns.items[index];
    unknown->value = value;
    substitution_set(search->example->values, unknown->symbol, value);
    search->point[index] =
        (SymbolValue){unknown->symbol, expr_to_double(search->work->algebra, value)};
}

static size_t faults(const Search *search)
{
    const SamplePoint place = {search->point, search->example->unknowns.count};
    size_t count = 0;
    for (size_t i = 0; i < search->derivations.count; i++) {
        const Sampler *sampler = &search->gauges[i];
        for (size_t k = 0; k < sampler->tests.count; k++)
            count += !domain_test_holds(sampler, &sampler->tests.items[k], place);
        const double time =
            expr_evaluate(sampler->algebra, sampler->derivation->formula, place.items, place.count);
        count += !(time >= 0 && time < ASTRONOMICAL);
    }
    return count;
}

/* NULL when there are no more. A range's name stays in its range. */
static const Expr *candidate(const Search *search, size_t index, size_t number)
{
    static const long HALVES[] = {2L * SMALL_SIZE, 2L * USUAL_FLOW, 400, 2000, 20000, 4, 1, 2, 0};
    static const long QUARTERS[] = {3, 1, 4, 0};
    const SampleValues *example = search->example;
    const UnknownKind kind = example->unknowns.items[index].kind;
    Algebra *algebra = search->work->algebra;
    if (index < example->request.range_count)
        return number < COUNT_OF(QUARTERS)
                   ? value_along(algebra, example->request.ranges[index], QUARTERS[number])
                   : NULL;
    if (kind == UNKNOWN_COST || kind == UNKNOWN_REQUESTED || number >= COUNT_OF(HALVES))
        return NULL;
    return expr_ratio(algebra,
                      kind == UNKNOWN_OPEN_FLOW && HALVES[number] == 1 ? 2 : HALVES[number], 2);
}

static size_t improve(const Search *search)
{
    const size_t count = search->example->unknowns.count;
    size_t fewest = faults(search);
    for (size_t turn = 0; fewest > 0 && turn < PASSES * count; turn++) {
        /* Backward, since open flows come last and should give way before parameters do. */
        const size_t index = count - 1 - turn % count;
        const Expr *best = search->example->unknowns.items[index].value;
        for (size_t number = 0; candidate(search, index, number); number++) {
            set_value(search, index, candidate(search, index, number));
            const size_t found = faults(search);
            if (found < fewest) {
                fewest = found;
                best = candidate(search, index, number);
            }
        }
        set_value(search, index, best);
    }
    return fewest;
}

static Search search_begin(const Workspace *work, DerivationList derivations, SampleValues *example)
{
    const size_t count = example->unknowns.count;
    const Search search = {work, derivations, example,
                           ARENA_ARRAY(work->arena, Sampler, derivations.count),
                           ARENA_ARRAY(work->arena, SymbolValue, count)};
    const ExprList symbols = {ARENA_ARRAY(work->arena, const Expr *, count), count};
    for (size_t i = 0; i < count; i++) {
        symbols.items[i] = example->unknowns.items[i].symbol;
        set_value(&search, i, example->unknowns.items[i].value);
    }
    for (size_t i = 0; i < derivations.count; i++)
        search.gauges[i] = sampler_of(work, derivations.items[i], symbols);
    return search;
}

static void meet_conditions(const Search *search)
{
    const SampleValues *example = search->example;
    /* Flows that bound each other must come down together. */
    for (long flow = 1; improve(search) > 0 && flow >= 0; flow--)
        for (size_t i = 0; i < example->unknowns.count; i++)
            if (example->unknowns.items[i].kind == UNKNOWN_OPEN_FLOW)
                set_value(search, i, expr_integer(search->work->algebra, flow));
}

/* ---- A range, if the user gave none ---- */

static int appeal(const Unknown *unknown)
{
    if (unknown->kind == UNKNOWN_PARAMETER)
        return strcasecmp(expr_symbol_name(unknown->symbol), "alpha") == 0 ? 4
               : strcasecmp(expr_symbol_name(unknown->symbol), "N") == 0   ? 3
                                                                           : 2;
    return unknown->kind == UNKNOWN_OPEN_FLOW;
}

static size_t faults_along(const Search *search, size_t index, Range range)
{
    const Expr *value = search->example->unknowns.items[index].value;
    size_t count = 0;
    for (long quarters = 1; quarters <= 4; quarters++) {
        set_value(search, index, value_along(search->work->algebra, range, quarters));
        count += faults(search);
    }
    set_value(search, index, value);
    return count;
}

/* Up to the value, or further if it is small or the conditions hold better there. */
static Range range_around(const Search *search, size_t index)
{
    Algebra *algebra = search->work->algebra;
    const Unknown *unknown = &search->example->unknowns.items[index];
    const double size = expr_to_double(algebra, unknown->value);
    if (size <= 1)
        return (Range){unknown->symbol, size < 0 ? unknown->value : expr_zero(), expr_one()};
    const Expr *start = unknown->kind == UNKNOWN_OPEN_FLOW ? expr_zero() : expr_one();
    const Expr *tenfold = expr_mul(algebra, unknown->value, expr_integer(algebra, 10));
    const Range near = {unknown->symbol, start, unknown->value},
                far = {unknown->symbol, start, tenfold};
    const Range beyond = {unknown->symbol, unknown->value, tenfold};
    const Range choices[] = {size < USUAL_SIZE ? far : near, near, far, beyond};
    Range best = choices[0];
    for (size_t i = 1; i < COUNT_OF(choices); i++)
        if (faults_along(search, index, choices[i]) < faults_along(search, index, best))
            best = choices[i];
    return best;
}

static void choose_range(const Search *search)
{
    SampleValues *example = search->example;
    Unknown *chosen = NULL;
    for (size_t i = 0; i < example->unknowns.count; i++)
        if (appeal(&example->unknowns.items[i]) > (chosen ? appeal(chosen) : 0))
            chosen = &example->unknowns.items[i];
    if (!chosen)
        return;
    example->request.ranges[0] = range_around(search, (size_t)(chosen - example->unknowns.items));
    example->request.range_count = 1;
    chosen->kind = UNKNOWN_REQUESTED;
}

SampleValues sample_values_choose(const Workspace *work, DerivationList derivations,
                                  const ChartRequest *request)
{
    SampleValues example = {.request = *request, .values = substitution_new(work->algebra)};
    add_requested(work, &example);
    for (size_t i = 0; i < derivations.count; i++)
        add_symbols(work, &example, derivations.items[i]);
    /* With too many names to search, the first values stand, and no condition is looked at. */
    derivations.count = example.unknowns.count <= MOST_NAMES_SEARCHED ? derivations.count : 0;
    const Search search = search_begin(work, derivations, &example);
    meet_conditions(&search);
    if (request->range_count == 0)
        choose_range(&search);
    return example;
}

/* ---- Using it ---- */

Derivation *sample_values_bind(const Workspace *work, const SampleValues *example,
                               const Derivation *derivation)
{
    Bindings bindings = bindings_copy(work->arena, &derivation->bindings);
    /* Only its own: another source's unknown may be a name that this one defines. */
    const ExprList own = expr_symbols(work->algebra, derivation->formula);
    KeyMap is_own = {0};
    for (size_t i = 0; i < own.count; i++)
        keymap_put(work->arena, &is_own, expr_symbol_id(own.items[i]), derivation);
    for (size_t i = 0; i < example->unknowns.count; i++) {
        const Unknown *unknown = &example->unknowns.items[i];
        if (unknown->kind != UNKNOWN_REQUESTED &&
            keymap_get(&is_own, expr_symbol_id(unknown->symbol)))
            bindings_define(work->arena, &bindings, expr_symbol_name(unknown->symbol),
                            unknown->value);
    }
    return derivation_rebind(work, derivation, &bindings);
}

const char *sample_values_text(const Workspace *work, const SampleValues *example,
                               bool with_requested)
{
    NameList values = {0};
    bool has_costs = false;
    for (size_t i = 0; i < example->unknowns.count; i++) {
        const Unknown *unknown = &example->unknowns.items[i];
        has_costs |= unknown->kind == UNKNOWN_COST;
        if (unknown->kind != UNKNOWN_COST && (with_requested || unknown->kind != UNKNOWN_REQUESTED))
            VECTOR_PUSH(work->arena, values,
                        arena_printf(work->arena, "%s = %s", expr_symbol_name(unknown->symbol),
                                     display_decimal(work, unknown->value)));
    }
    return labels_joined(work->arena, names_joined(work->arena, values, MOST_NAMES_SHOWN),
                         has_costs ? "each unknown cost = 1" : "");
}
