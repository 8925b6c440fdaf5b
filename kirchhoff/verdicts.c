/* What is left when the system is solved: contradictions, and conditions. */
#include "kirchhoff/conditions.h"
#include "kirchhoff/solution.h"
#include "support/text.h"
#include "symbolic/print.h"

enum { MOST_LINES_NAMED = 8 };

static int compare_rows(const void *left, const void *right)
{
    return ORDER_OF((*(Row *const *)left)->id, (*(Row *const *)right)->id);
}

/* The others that went into a row's residual, in the order of the text. */
static RowList other_sources(const Analysis *analysis, Row *row)
{
    RowList sources = system_sources(analysis->law.system, row);
    sources.items[0] = VECTOR_LAST(sources);
    sources.count--;
    VECTOR_SORT(sources, compare_rows);
    return sources;
}

static Span span_of(const Row *row)
{
    return ((const Equation *)row->tag)->span;
}

static const char *lines_of(Arena *arena, const RowList *rows)
{
    Text text = text_new(arena);
    text_add(&text, rows->count > 1 ? "lines" : "line");
    for (size_t i = 0; i < rows->count && i < MOST_LINES_NAMED; i++)
        text_printf(&text, "%s %u",
                    !i                    ? ""
                    : i + 1 < rows->count ? ","
                                          : " and",
                    span_line(span_of(rows->items[i])));
    text_add(&text, rows->count > MOST_LINES_NAMED ? " and others" : "");
    return text.chars;
}

static const char *magnitude(Algebra *algebra, const Expr *number)
{
    return expr_text(
        algebra, expr_sign(algebra, number) == SIGN_NEGATIVE ? expr_neg(algebra, number) : number);
}

static void report_contradiction(const Analysis *analysis, Row *row)
{
    const RowList others = analysis->diagnostics->errors < DIAGNOSTICS_LIMIT
                               ? other_sources(analysis, row)
                               : (RowList){0};
    const char *difference = magnitude(analysis->algebra, row->residual);
    if (!others.count)
        report_error(analysis->diagnostics, span_of(row),
                     "this annotation contradicts the program's own flow, by %s", difference);
    else
        report_error(analysis->diagnostics, span_of(row),
                     "the annotation on line %u contradicts %s on %s, by %s",
                     span_line(span_of(row)), others.count > 1 ? "those" : "the one",
                     lines_of(analysis->arena, &others), difference);
    for (size_t i = 0; i < others.count && i < MOST_LINES_NAMED; i++)
        report_note(analysis->diagnostics, span_of(others.items[i]),
                    "this one is part of the contradiction");
}

static const Expr *with_given_values(const Analysis *analysis, const Expr *expr)
{
    if (!analysis->options.hints || expr_is_constant(expr) || algebra_failed(analysis->algebra))
        return expr;
    const Expr *value = substitution_apply(analysis->options.hints, expr);
    if (!algebra_failed(analysis->algebra))
        return value;
    algebra_clear_failure(analysis->algebra);
    return expr;
}

static void warn_if_bounds_are_overruled(const Analysis *analysis, Row *row)
{
    const Expr *difference = with_given_values(analysis, row->residual);
    if (expr_is_zero(difference) || !expr_is_constant(difference))
        return;
    const RowList others = analysis->diagnostics->warnings < DIAGNOSTICS_LIMIT
                               ? other_sources(analysis, row)
                               : (RowList){0};
    report_warning(
        analysis->diagnostics, span_of(row),
        "this loop's bounds give a count that differs by %s from what is annotated on %s; "
        "the annotation is used",
        magnitude(analysis->algebra, difference), lines_of(analysis->arena, &others));
}

/* A need that the user's values break does no harm if its loop is never reached. Weighted by the
 * counts that lead to the loop, it says just that. */
static const Expr *excused_if_unreached(Analysis *analysis, const Solution *solution,
                                        const Equation *equation, const Expr *need)
{
    bool is_guess = false;
    if (likely_sign(analysis, need, &is_guess) != SIGN_NEGATIVE || is_guess)
        return need;
    for (size_t i = 0; i < equation->terms.count; i++)
        evaluator_add(solution->evaluator,
                      solution->law.variable_of[equation->terms.items[i].block->id], expr_one());
    const Expr *arrivals = evaluator_total(solution->evaluator);
    const bool is_reached = likely_sign(analysis, arrivals, &is_guess) != SIGN_ZERO && !is_guess;
    return is_reached || !equation->terms.count ? need
                                                : expr_mul(analysis->algebra, need, arrivals);
}

static bool add_needs(Analysis *analysis, const Solution *solution, ConditionSet *set,
                      const Equation *equation)
{
    bool possible = true;
    for (size_t i = 0; i < equation->needs.count; i++) {
        Condition need = equation->needs.items[i];
        if (need.relation == RELATION_NOT_NEGATIVE)
            need.expr = excused_if_unreached(analysis, solution, equation, need.expr);
        possible &= conditions_add(set, need);
    }
    return possible;
}

static bool judge_row(Analysis *analysis, const Solution *solution, ConditionSet *set, Row *row)
{
    const Equation *equation = row->tag;
    const bool is_used = row->solved != NO_VARIABLE;
    const bool clashes =
        !is_used && !expr_is_zero(row->residual) && expr_is_constant(row->residual);
    if (clashes && row->tier == TIER_ANNOTATION) {
        report_contradiction(analysis, row);
        return false;
    }
    if (!is_used && row->tier == TIER_BOUNDS) {
        if (!analysis->options.pin_constants)
            warn_if_bounds_are_overruled(analysis, row);
        return true;
    }
    const Condition solved = {row->divisor, RELATION_NOT_ZERO, equation->span,
                              "a count is found by dividing by it", false};
    const Condition agreed = {row->residual, RELATION_ZERO, equation->span,
                              "the annotations must agree", false};
    return add_needs(analysis, solution, set, equation) &&
           conditions_add(set, is_used ? solved : agreed);
}

/* Open flows come first, so that one that the user makes negative is blamed itself. The counts of
 * decisions, and of loops with bounds, cannot be negative unless another is: they need no check. */
typedef enum { CHECK_OPEN, CHECK_ANNOTATED, CHECK_DERIVED, CHECK_IMPLIED } CheckKind;

static uint8_t *kinds_of_check(const Analysis *analysis, const Solution *solution)
{
    static const CheckKind by_origin[] = {[ORIGIN_ANNOTATED] = CHECK_ANNOTATED,
                                          [ORIGIN_BOUNDS] = CHECK_IMPLIED,
                                          [ORIGIN_DERIVED] = CHECK_DERIVED,
                                          [ORIGIN_OPEN] = CHECK_OPEN};
    const Conservation *law = &solution->law;
    uint8_t *kinds = ARENA_ARRAY(analysis->arena, uint8_t, law->runs);
    for (Variable variable = 0; variable < law->runs; variable++)
        kinds[variable] = (uint8_t)by_origin[solution->origins[variable]];
    for (size_t id = 0; id < analysis->graph->blocks.count; id++)
        if (analysis->graph->blocks.items[id]->successors.count > 1 &&
            kinds[law->variable_of[id]] == CHECK_DERIVED)
            kinds[law->variable_of[id]] = CHECK_IMPLIED;
    return kinds;
}

static Span place_to_blame(const Block *block)
{
    return block->role == BLOCK_AFTER ? block->statement->span : block_span(block);
}

/* One negative count usually brings others, so only the first is reported. */
static bool require_no_negative_count(const Analysis *analysis, const Solution *solution,
                                      ConditionSet *set, const KeyMap *annotations)
{
    const Conservation *law = &solution->law;
    const uint8_t *kinds = kinds_of_check(analysis, solution);
    for (CheckKind kind = 0; kind < CHECK_IMPLIED; kind++) {
        for (Variable variable = 0; variable < law->runs; variable++) {
            const Expr *count = solution->evaluator->values[variable];
            if (kinds[variable] != kind || !count)
                continue;
            const Span *annotated = keymap_get(annotations, variable);
            const Condition condition = {count, RELATION_NOT_NEGATIVE,
                                         annotated ? *annotated
                                                   : place_to_blame(law->typical[variable]),
                                         "a count cannot be negative", kind == CHECK_OPEN};
            if (!conditions_add(set, condition))
                return false;
        }
    }
    conditions_mark_obvious(set);
    return !algebra_failed(analysis->algebra);
}

bool judge_solution(Analysis *analysis, const Solution *solution)
{
    const RowList *rows = &solution->law.system->rows;
    ConditionSet set = {
        .arena = analysis->arena, .flows = analysis->flows, .diagnostics = analysis->diagnostics};
    VECTOR_RESERVE(set.arena, set.flows->conditions, 2 * set.flows->open.count);
    keymap_reserve(set.arena, &set.seen, 2 * set.flows->open.count);
    KeyMap annotations = {0}; /* their spans, by variable */
    bool possible = true;
    for (size_t i = 0; i < rows->count; i++) {
        Row *row = rows->items[i];
        if (row->tier == TIER_STRUCTURE)
            continue;
        possible &= judge_row(analysis, solution, &set, row);
        if (row->tier == TIER_ANNOTATION && row->subject != NO_VARIABLE)
            keymap_put(analysis->arena, &annotations, row->subject,
                       &((const Equation *)row->tag)->span);
    }
    for (size_t i = 0; i < analysis->graph->charges.count; i++) {
        const Charge *charge = &analysis->graph->charges.items[i];
        const WeightedCharge *weighted =
            charge->operation ? NULL : keymap_get(&solution->weighted_charges, i);
        possible &= !weighted || add_needs(analysis, solution, &set, &weighted->total);
    }
    return possible && require_no_negative_count(analysis, solution, &set, &annotations);
}
