/* timeformula compare: who is fastest where. */
#include "cli/compare.h"

#include "cli/inputs.h"
#include "cli/output.h"
#include "cli/presets.h"
#include "formulas/advice.h"
#include "formulas/display.h"
#include "formulas/phrases.h"

enum { MOST_CONTENDERS = 64 };

NameList standings_labels(Arena *arena, const Standings *standings, Contenders contenders)
{
    NameList labels = {0};
    for (size_t i = 0; i < contenders.count; i++)
        VECTOR_PUSH(arena, labels, standings->contenders.items[contenders.items[i]]->label);
    return labels;
}

const char *exclusion_text(const Context *context, Exclusion exclusion)
{
    const Condition *condition = exclusion.condition;
    if (!condition)
        return exclusion.reason;
    return arena_printf(context->arena, "condition %s fails",
                        format_is(context, "text")
                            ? condition_phrase(context->work, condition->expr, condition->relation)
                            : condition_text(context->arena, context->algebra, condition->expr,
                                             condition->relation));
}

NameList standings_definitions(const Context *context, const Standings *standings)
{
    ShownExprs shown = {0};
    for (size_t i = 0; i < standings->contenders.count; i++) {
        definitions_show(context->arena, &shown, standings->contenders.items[i]);
        if (standings->comparison)
            piecewise_show(context->arena, &shown, &standings->comparison->pieces[i]);
    }
    return definitions_listed(context->work, shown, SYNTAX_FORMULA);
}

static void add_differences(Context *context, Standings *standings)
{
    const DerivationList contenders = standings->contenders;
    for (size_t i = 0; i < contenders.count; i++) {
        for (size_t j = i + 1; j < contenders.count; j++) {
            const Derivation *first = contenders.items[i], *second = contenders.items[j];
            const Expr *expr = expr_sub(context->algebra, first->formula, second->formula);
            VECTOR_PUSH(context->arena, standings->differences, (Difference){first, second, expr});
        }
    }
}

static bool is_faster(Algebra *algebra, const Derivation *first, const Derivation *second)
{
    return expr_sign(algebra, expr_sub(algebra, first->formula, second->formula)) == SIGN_NEGATIVE;
}

static DerivationList ranking_of(Context *context, DerivationList contenders)
{
    Derivation **ranked = ARENA_ARRAY(context->arena, Derivation *, contenders.count);
    for (size_t i = 0; i < contenders.count; i++) {
        if (!expr_is_constant(contenders.items[i]->formula))
            return (DerivationList){0};
        size_t place = i;
        for (; place && is_faster(context->algebra, contenders.items[i], ranked[place - 1]);
             place--)
            ranked[place] = ranked[place - 1];
        ranked[place] = contenders.items[i];
    }
    return (DerivationList){ranked, contenders.count};
}

/* What is asked. A symbol is NULL if its option was not given. */
typedef struct {
    Range range;
    Series each;
    VECTOR(const Expr *) varied;
} Question;

static bool read_question(Context *context, Question *question)
{
    *question = (Question){0};
    const char *range = option_value(context, &option_vary);
    const char *each = option_value(context, &option_each);
    if ((range && !read_range(context, range, true, &question->range)) ||
        (each && !read_series(context, each, &question->each)))
        return false;
    if (range)
        VECTOR_PUSH(context->arena, question->varied, question->range.symbol);
    if (each)
        VECTOR_PUSH(context->arena, question->varied, question->each.symbol);
    if (each && question->each.symbol == question->range.symbol)
        usage_error(context, "%s is given to both --vary and --each",
                    expr_symbol_name(question->each.symbol));
    return !context->is_misused;
}

/* A range needs numbers for all other names; differences alone do not. */
static bool find_contenders(Context *context, const Question *question, Standings *standings)
{
    const ExprList varied = {question->varied.items, question->varied.count};
    if (!derive_varying(context, varied, &standings->contenders))
        return false;
    if (question->range.symbol)
        return derivations_take_constants(context->work, standings->contenders, varied) &&
               require_only_symbols(context->work, standings->contenders, varied);
    return !varied.count || require_occurrence(context->work, standings->contenders,
                                               expr_symbol_name(varied.items[0]));
}

static bool take_value(Context *context, Standings *standings, const char *name, const Expr *value)
{
    standings->each = display_decimal(context->work, value);
    const DerivationList given = standings->contenders;
    standings->contenders.items = ARENA_ARRAY(context->arena, Derivation *, given.count);
    for (size_t i = 0; i < given.count; i++) {
        Bindings bindings = bindings_copy(context->arena, &given.items[i]->bindings);
        bindings_define(context->arena, &bindings, name, value);
        VECTOR_PUSH(context->arena, bindings.settings,
                    arena_printf(context->arena, "%s=%s", name, standings->each));
        standings->contenders.items[i] =
            derivation_rebind(context->work, given.items[i], &bindings);
        if (!standings->contenders.items[i])
            return false;
    }
    return true;
}

static bool add_case(Context *context, Contest *contest, Standings standings, Range range)
{
    if (range.symbol)
        standings.comparison = comparison_of(context->work, standings.contenders, range);
    else
        standings.ranking = ranking_of(context, standings.contenders);
    if (standings.comparison)
        standings.contenders = standings.comparison->contenders;
    add_differences(context, &standings);
    VECTOR_PUSH(context->arena, contest->cases, standings);
    return !range.symbol || standings.comparison;
}

static bool hold_contest(Context *context, Contest *contest)
{
    Question question;
    Standings common = {0};
    if (!read_question(context, &question) || !find_contenders(context, &question, &common))
        return false;
    if (!question.each.symbol)
        return add_case(context, contest, common, question.range);
    contest->name = expr_symbol_name(question.each.symbol);
    for (size_t i = 0; i < question.each.values.count; i++) {
        Standings standings = common;
        if (!take_value(context, &standings, contest->name, question.each.values.items[i]) ||
            !add_case(context, contest, standings, question.range))
            return false;
    }
    return true;
}

static Status run(Context *context)
{
    Contest contest = {0};
    if (!hold_contest(context, &contest))
        return STATUS_BAD_INPUT;
    if (format_is(context, "text"))
        contest_as_text(context, &contest);
    else if (format_is(context, "json"))
        contest_as_json(context, &contest);
    else
        contest_as_csv(context, &contest);
    return output_deliver(context);
}

const Command compare_command = {
    .name = "compare",
    .summary = "Tell who is fastest on which interval, and where they cross",
    .usage = "SOURCE SOURCE... --vary NAME=LO:HI",
    .details =
        "NAME is a parameter or a time-variable. An end may be left open, as in N=1:.\n"
        "FILE:ROUTINE as a SOURCE picks a routine. Without --vary, gives the times and their\n"
        "differences.",
    .example = "compare lisp2 morris jonkers --machine pdp10 --with paper --set beta=0.9 "
               "--vary alpha=0:1",
    .formats = "text|json|csv",
    .options =
        (const Option *const[]){&option_vary, &option_each, DERIVE_OPTIONS, &option_output, NULL},
    .least_operands = 2,
    .most_operands = MOST_CONTENDERS,
    .run = run,
};
