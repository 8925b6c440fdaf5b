#include "kirchhoff/contradictions.h"

#include "support/text.h"
#include "symbolic/print.h"

enum { MOST_LINES_NAMED = 8 };

typedef struct {
    Arena *arena;
    Algebra *algebra;
    Diagnostics *diagnostics;
    const Judge *judge;
    const Solution *solution;
    ConditionList *conditions;
} Review;

static int compare_rows(const void *left, const void *right)
{
    return ORDER_OF((*(Row *const *)left)->id, (*(Row *const *)right)->id);
}

/* The others that went into a row's residual, in the order of the text. */
static RowList other_sources(const Review *review, Row *row)
{
    RowList sources = system_sources(review->solution->law.system, row);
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

static void report_contradiction(const Review *review, Row *row)
{
    const RowList others =
        review->diagnostics->errors < DIAGNOSTICS_LIMIT ? other_sources(review, row) : (RowList){0};
    const char *difference = magnitude(review->algebra, row->residual);
    if (!others.count)
        report_error(review->diagnostics, span_of(row),
                     "this annotation contradicts the program's own flow, by %s", difference);
    else
        report_error(review->diagnostics, span_of(row),
                     "the annotation on line %u contradicts %s on %s, by %s",
                     span_line(span_of(row)), others.count > 1 ? "those" : "the one",
                     lines_of(review->arena, &others), difference);
    for (size_t i = 0; i < others.count && i < MOST_LINES_NAMED; i++)
        report_note(review->diagnostics, span_of(others.items[i]),
                    "this one is part of the contradiction");
}

static void warn_if_bounds_are_overruled(const Review *review, Row *row)
{
    const Expr *difference = review->judge->as_given(review->judge->context, row->residual);
    if (!difference || expr_is_zero(difference) || !expr_is_constant(difference))
        return;
    const RowList others = review->diagnostics->warnings < DIAGNOSTICS_LIMIT
                               ? other_sources(review, row)
                               : (RowList){0};
    report_warning(
        review->diagnostics, span_of(row),
        "this loop's bounds give a count that differs by %s from what is annotated on %s; "
        "the annotation is used",
        magnitude(review->algebra, difference), lines_of(review->arena, &others));
}

static bool require(const Review *review, Condition condition)
{
    const Verdict verdict = condition_verdict(review->algebra, condition.expr, condition.relation);
    if (verdict == VERDICT_FAILS)
        report_error(
            review->diagnostics, condition.span, "condition %s fails: %s",
            condition_text(review->arena, review->algebra, condition.expr, condition.relation),
            condition.reason);
    if (verdict == VERDICT_UNKNOWN)
        VECTOR_PUSH(review->arena, *review->conditions, condition);
    return verdict != VERDICT_FAILS;
}

static bool judge_row(const Review *review, Row *row)
{
    const Equation *equation = row->tag;
    const bool is_used = row->solved != NO_FLOW;
    if (!is_used && row->tier != TIER_ANNOTATION) {
        if (row->tier == TIER_BOUNDS && review->judge->as_given)
            warn_if_bounds_are_overruled(review, row);
        return true;
    }
    if (!is_used && !expr_is_zero(row->residual) && expr_is_constant(row->residual)) {
        report_contradiction(review, row);
        return false;
    }
    const Condition solved = {row->divisor, RELATION_NOT_ZERO, equation->span,
                              .reason = "a count is found by dividing by it"};
    const Condition agreed = {row->residual, RELATION_ZERO, equation->span,
                              .reason = "the annotations must agree"};
    bool possible = true;
    for (size_t i = 0; i < equation->needs.count; i++)
        possible &= require(review, equation->needs.items[i]);
    return possible && require(review, is_used ? solved : agreed);
}

static bool is_in_doubt(const Row *row, const bool *is_doubted_row)
{
    const Equation *equation = row->tag;
    bool doubts =
        row->tier != TIER_STRUCTURE &&
        (!equation->is_proved || (equation->kind == EQUATION_AVERAGE && !equation->is_true_mean) ||
         equation->names_a_value);
    for (const Step *step = row->history; step && !doubts; step = step->earlier)
        doubts = is_doubted_row[step->pivot->rank];
    return doubts;
}

/* By variable: whether it rests on an annotation or an open flow. The others are true counts, and
 * so are not negative. */
static const bool *flows_in_doubt(const Review *review)
{
    const System *system = review->solution->law.system;
    bool *by_rank = ARENA_ARRAY(review->arena, bool, system->pivots.count);
    bool *by_flow = ARENA_ARRAY(review->arena, bool, (size_t)system->constant + 1);
    for (size_t rank = 0; rank < system->pivots.count; rank++)
        by_rank[rank] = is_in_doubt(system->pivots.items[rank], by_rank);
    for (FlowId flow = 0; flow < system->constant; flow++)
        by_flow[flow] = !system->solved_by[flow];
    for (size_t rank = system->pivots.count; rank-- > 0;) {
        const Row *row = system->pivots.items[rank];
        by_flow[row->solved] = by_rank[rank];
        for (uint32_t i = 0; i < row->length; i++)
            by_flow[row->solved] |= by_flow[row->definition[i].variable];
    }
    return by_flow;
}

/* Open flows come first, so that one that the user makes negative is blamed itself. The counts of
 * decisions, and of loops with bounds, cannot be negative unless another is: they need no check. */
typedef enum { CHECK_OPEN, CHECK_ANNOTATED, CHECK_DERIVED, CHECK_IMPLIED } CheckKind;

static uint8_t *kinds_of_check(const Review *review)
{
    static const CheckKind by_origin[] = {[ORIGIN_ANNOTATED] = CHECK_ANNOTATED,
                                          [ORIGIN_BOUNDS] = CHECK_IMPLIED,
                                          [ORIGIN_DERIVED] = CHECK_DERIVED,
                                          [ORIGIN_OPEN] = CHECK_OPEN};
    const Solution *solution = review->solution;
    const Conservation *law = &solution->law;
    const bool *is_doubted = flows_in_doubt(review);
    uint8_t *kinds = ARENA_ARRAY(review->arena, uint8_t, law->runs);
    for (FlowId flow = 0; flow < law->runs; flow++) {
        const Row *row = law->system->solved_by[flow];
        const bool is_named_value = row && row->tag && ((const Equation *)row->tag)->names_a_value;
        kinds[flow] = (uint8_t)(!is_doubted[flow] ? CHECK_IMPLIED
                                : is_named_value  ? CHECK_DERIVED
                                                  : by_origin[solution->origins[flow]]);
    }
    for (size_t id = 0; id < solution->graph->blocks.count; id++)
        if (solution->graph->blocks.items[id]->successors.count > 1 &&
            kinds[law->variable_of[id]] == CHECK_DERIVED)
            kinds[law->variable_of[id]] = CHECK_IMPLIED;
    return kinds;
}

static Span place_to_blame(const Block *block)
{
    return block->role == BLOCK_AFTER ? block->statement->span : block_span(block);
}

/* One negative count usually brings others, so only the first is reported. */
static bool require_no_negative_count(const Review *review, const KeyMap *annotations)
{
    const Conservation *law = &review->solution->law;
    const uint8_t *kinds = kinds_of_check(review);
    for (CheckKind kind = 0; kind < CHECK_IMPLIED; kind++) {
        for (FlowId flow = 0; flow < law->runs; flow++) {
            const Expr *count = review->solution->evaluator->values[flow];
            if (kinds[flow] != kind || !count)
                continue;
            const Span *annotated = keymap_get(annotations, flow);
            if (!require(review, (Condition){.expr = count,
                                             .span = annotated ? *annotated
                                                               : place_to_blame(law->typical[flow]),
                                             .reason = "a count cannot be negative",
                                             .is_obvious = kind == CHECK_OPEN}))
                return false;
        }
    }
    return !algebra_failed(review->algebra);
}

bool judge_solution(const Solution *solution, const Judge *judge, ConditionList *conditions)
{
    const System *system = solution->law.system;
    const Review review = {system->arena, system->algebra, judge->diagnostics,
                           judge,         solution,        conditions};
    KeyMap annotations = {0}; /* their spans, by variable */
    bool possible = true;
    for (size_t i = 0; i < system->rows.count; i++) {
        Row *row = system->rows.items[i];
        if (row->tier == TIER_STRUCTURE)
            continue;
        possible &= judge_row(&review, row);
        if (row->tier == TIER_ANNOTATION && row->subject != NO_FLOW)
            keymap_put(system->arena, &annotations, row->subject,
                       &((const Equation *)row->tag)->span);
    }
    return possible && require_no_negative_count(&review, &annotations);
}
