/* timeformula compare: who is fastest where. */
#include "cli/compare.h"

#include "cli/inputs.h"
#include "cli/output.h"
#include "formulas/advice.h"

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
        return "its formula has no value";
    return arena_printf(
        context->arena, "condition %s fails",
        condition_text(context->arena, context->algebra, condition->expr, condition->relation));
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

static bool find_standings(Context *context, Standings *standings)
{
    const char *varied = option_value(context, &option_vary);
    Bindings bindings;
    Range range;
    if ((varied && !read_range(context, varied, true, &range)) ||
        !read_bindings(context, &bindings))
        return false;
    if (varied)
        bindings_leave_free(context->arena, &bindings, expr_symbol_name(range.symbol));
    if (!derive_operands(context, &bindings, &standings->contenders))
        return false;
    add_differences(context, standings);
    if (!varied) {
        standings->ranking = ranking_of(context, standings->contenders);
        return true;
    }
    if (require_only_symbols(context->work, standings->contenders, (ExprList){&range.symbol, 1}))
        standings->comparison = comparison_of(context->work, standings->contenders, range);
    return standings->comparison != NULL;
}

static Status run(Context *context)
{
    Standings standings = {0};
    if (!find_standings(context, &standings))
        return STATUS_BAD_INPUT;
    if (format_is(context, "text"))
        standings_as_text(context, &standings);
    else if (format_is(context, "json"))
        standings_as_json(context, &standings);
    else
        standings_as_csv(context, &standings);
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
    .options = (const Option *const[]){&option_vary, DERIVE_OPTIONS, &option_output, NULL},
    .least_operands = 2,
    .most_operands = MOST_CONTENDERS,
    .run = run,
};
