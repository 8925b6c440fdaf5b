/* Exact equations are solved first. Averages then give estimates for what is still unknown, which
 * never decide whether an exact equation holds. */
#include "measure/check/equation_check.h"

#include "measure/check/unknowns.h"
#include "symbolic/substitute.h"

/* One equation in one call. */
typedef struct {
    const Expr *formula;      /* under the definitions; NULL if undefined */
    ConditionList boundaries; /* of its piece, which the values that were seen leave undecided */
    const Expr *predicted;    /* before any unknown is solved; NULL if undefined */
    const Expr *counted;
    bool is_reached;
    Verdict needs;
    const Expr *gives;
    bool is_impossible;
} Trial;

typedef struct {
    EquationCheck *holding;
    Arena *arena;
    Algebra *algebra;
    const CountedCall *call;
    Trial *trials;
    Substitution *seen, *solved;
    KeyMap origins; /* by symbol: the Parameter, as this call has it */
} CallCheck;

const Expr *add_times(Algebra *algebra, const Expr *sum, uint64_t times, const Expr *value)
{
    if (!sum || !value)
        return NULL;
    return expr_add(algebra, sum, expr_mul(algebra, expr_integer(algebra, (long)times), value));
}

void equation_check_add_equation(EquationCheck *holding, Equation equation, CountRelation relation)
{
    VECTOR_PUSH(holding->work->arena, holding->findings,
                (Finding){.equation = equation,
                          .relation = relation,
                          .earlier_deviation = expr_zero(),
                          .predicted = expr_zero(),
                          .counted = expr_zero()});
}

static const Expr *full_value(const CallCheck *call_check, const Expr *expr)
{
    return value_in_call(call_check->algebra, call_check->seen, call_check->solved, expr);
}

static const Expr *in_this_call(void *context, const Expr *expr)
{
    const CallCheck *call_check = context;
    return full_value(call_check, call_check->holding->define(call_check->holding->context, expr));
}

static Verdict verdict_of(CallCheck *call_check, const Expr *expr, Relation relation)
{
    const Expr *value = in_this_call(call_check, expr);
    return value ? condition_verdict(call_check->algebra, value, relation) : VERDICT_UNKNOWN;
}

static Verdict shown_verdict(CallCheck *call_check, const Condition *need)
{
    Verdict verdict = verdict_of(call_check, need->expr, need->relation);
    for (size_t i = 0; verdict != VERDICT_HOLDS && i < need->unless.count; i++) {
        const Verdict exception =
            verdict_of(call_check, need->unless.items[i], RELATION_NOT_NEGATIVE);
        verdict = exception == VERDICT_FAILS ? verdict : exception;
    }
    return verdict;
}

/* What the run does not show is taken not to overflow. */
static Verdict need_verdict(CallCheck *call_check, const Condition *need)
{
    const Verdict verdict = shown_verdict(call_check, need);
    return verdict == VERDICT_UNKNOWN && need->is_about_overflow ? VERDICT_HOLDS : verdict;
}

/* But a run that differs from a proof shows that it did. */
static bool may_have_overflowed(CallCheck *call_check, const Equation *equation)
{
    for (size_t i = 0; equation->is_proved && i < equation->needs.count; i++)
        if (shown_verdict(call_check, &equation->needs.items[i]) == VERDICT_UNKNOWN)
            return true;
    return false;
}

static Verdict needs_verdict(CallCheck *call_check, const Equation *equation, const Trial *trial)
{
    const ConditionList lists[] = {equation->needs, trial->boundaries};
    Verdict verdict = VERDICT_HOLDS;
    for (size_t list = 0; list < COUNT_OF(lists); list++) {
        for (size_t i = 0; i < lists[list].count && verdict != VERDICT_FAILS; i++) {
            const Verdict one = need_verdict(call_check, &lists[list].items[i]);
            verdict = one == VERDICT_HOLDS ? verdict : one;
        }
    }
    return verdict;
}

/* The right side, with this call's counts but with no value for any symbol. */
static const Expr *right_side(const CallCheck *call_check, const Equation *equation)
{
    ExprSum *sum = expr_sum_begin(call_check->algebra);
    expr_sum_add(sum, equation->constant);
    for (size_t i = 0; i < equation->terms.count; i++)
        expr_sum_add_product(sum, equation->terms.items[i].weight,
                             call_check->call->counts.blocks[equation->terms.items[i].block->id]);
    return expr_sum_end(sum);
}

/* In the piece that the values known so far lead to. */
static Trial trial_of(CallCheck *call_check, const Equation *equation)
{
    const EquationCheck *holding = call_check->holding;
    const Expr *const *counts = call_check->call->counts.blocks;
    const Expr *side = right_side(call_check, equation);
    const Piece *piece = piece_choose(
        holding->pieces, (PieceRequest){in_this_call, call_check, {0}}, (ExprList){&side, 1});
    Trial trial = {.formula = holding->define(holding->context, piece_apply(piece, side)),
                   .boundaries = piece->boundaries,
                   .counted = counts[equation->block->id],
                   .is_reached = !equation->terms.count || !expr_is_zero(equation->constant)};
    trial.predicted = value_under(call_check->algebra, call_check->seen, trial.formula);
    trial.needs = needs_verdict(call_check, equation, &trial);
    for (size_t i = 0; i < equation->terms.count; i++)
        trial.is_reached |= !expr_is_zero(counts[equation->terms.items[i].block->id]);
    trial.is_reached |= !expr_is_zero(trial.counted);
    return trial;
}

/* ---- Solving ---- */

static bool is_unseen(const CallCheck *call_check, const Expr *symbol)
{
    const CountedRun *run = call_check->holding->run;
    for (size_t i = 0; i < run->unseen.count; i++)
        if (run->unseen.items[i] == symbol)
            return true;
    return false;
}

/* A count of zero says nothing of a bound if the range may have been empty. */
static const Expr *residual(const CallCheck *call_check, const Trial *trial)
{
    if (!trial->predicted || trial->needs == VERDICT_FAILS ||
        (trial->needs == VERDICT_UNKNOWN && expr_is_zero(trial->counted)))
        return NULL;
    return value_under(call_check->algebra, call_check->solved,
                       expr_sub(call_check->algebra, trial->predicted, trial->counted));
}

static void adopt(CallCheck *call_check, const Unknown *unknown, bool is_average)
{
    call_check->trials[unknown->equation].gives = unknown->symbol;
    substitution_set(call_check->solved, unknown->symbol, unknown->value);
    const bool is_settled =
        unknown->value && expr_is_constant(unknown->value) && !unknown->is_ambiguous;
    Parameter *origin = ARENA_NEW(call_check->arena, Parameter);
    *origin = (Parameter){unknown->symbol, is_average ? PARAMETER_ESTIMATED : PARAMETER_SOLVED,
                          unknown->value, unknown->value,
                          call_check->holding->findings.items[unknown->equation].equation.span};
    origin->kind = is_settled ? origin->kind : PARAMETER_UNKNOWN;
    keymap_put(call_check->arena, &call_check->origins, expr_symbol_id(unknown->symbol), origin);
}

static void solve(CallCheck *call_check, bool averages)
{
    const EquationCheck *holding = call_check->holding;
    const size_t count = holding->findings.count;
    const Expr **residuals = ARENA_ARRAY(call_check->arena, const Expr *, count);
    for (size_t i = 0; i < count; i++)
        if (holding->findings.items[i].relation == COUNT_EQUAL &&
            (holding->findings.items[i].equation.kind == EQUATION_AVERAGE) == averages)
            residuals[i] = residual(call_check, &call_check->trials[i]);
    const Workspace work = {.arena = call_check->arena,
                            .algebra = call_check->algebra,
                            .diagnostics = holding->work->diagnostics};
    const Unknowns unknowns = unknowns_solve(&work, residuals, count);
    for (size_t i = 0; i < unknowns.found.count; i++)
        adopt(call_check, &unknowns.found.items[i], averages);
    for (size_t i = 0; !averages && i < count; i++)
        call_check->trials[i].is_impossible = unknowns.is_impossible[i];
}

/* Whether a value came from an equation that does not apply at that value. */
static bool review_needs(CallCheck *call_check)
{
    bool was_misled = false;
    for (size_t i = 0; i < call_check->holding->findings.count; i++) {
        Trial *trial = &call_check->trials[i];
        if (trial->gives &&
            needs_verdict(call_check, &call_check->holding->findings.items[i].equation, trial) ==
                VERDICT_FAILS) {
            trial->needs = VERDICT_FAILS;
            was_misled = true;
        }
    }
    return was_misled;
}

static void solve_exact(CallCheck *call_check)
{
    do {
        call_check->solved = substitution_new(call_check->algebra);
        call_check->origins = (KeyMap){0};
        for (size_t i = 0; i < call_check->holding->findings.count; i++)
            call_check->trials[i].gives = NULL;
        solve(call_check, false);
    } while (review_needs(call_check));
    for (size_t i = 0; i < call_check->holding->findings.count; i++) {
        Trial *trial = &call_check->trials[i];
        const Equation *equation = &call_check->holding->findings.items[i].equation;
        if (!trial->gives && trial->boundaries.count &&
            needs_verdict(call_check, equation, trial) == VERDICT_FAILS)
            *trial = trial_of(call_check, equation);
    }
}

/* ---- Parameters ---- */

static Parameter parameter_in_call(const CallCheck *call_check, const Expr *symbol)
{
    const Parameter *origin = keymap_get(&call_check->origins, expr_symbol_id(symbol));
    const Expr *seen = substitution_get(call_check->seen, symbol);
    if (seen)
        return (Parameter){symbol, PARAMETER_SEEN, seen, seen, NOWHERE};
    return origin ? *origin : (Parameter){.symbol = symbol, .kind = PARAMETER_UNKNOWN};
}

static void merge_parameter(const CallCheck *call_check, Parameter now)
{
    EquationCheck *holding = call_check->holding;
    Algebra *algebra = call_check->algebra;
    if (now.kind == PARAMETER_UNKNOWN)
        now.least = now.greatest = NULL;
    Parameter *kept = keymap_get(&holding->by_symbol, expr_symbol_id(now.symbol));
    if (!kept) {
        kept = arena_copy(holding->work->arena, &now, sizeof now);
        keymap_put(holding->work->arena, &holding->by_symbol, expr_symbol_id(now.symbol), kept);
        VECTOR_PUSH(holding->work->arena, holding->parameters, kept);
    }
    kept->kind = now.kind > kept->kind ? now.kind : kept->kind;
    if (!now.least || !kept->least)
        return;
    if (expr_sign(algebra, expr_sub(algebra, now.least, kept->least)) == SIGN_NEGATIVE)
        kept->least = now.least;
    if (expr_sign(algebra, expr_sub(algebra, now.greatest, kept->greatest)) == SIGN_POSITIVE)
        kept->greatest = now.greatest;
}

static ExprList symbols_of(const CallCheck *call_check, const Trial *trial)
{
    return trial->formula ? expr_symbols(call_check->algebra, trial->formula) : (ExprList){0};
}

/* ---- Findings ---- */

static void record_failure(const CallCheck *call_check, Finding *finding, const Trial *trial)
{
    finding->failure.call = call_check->call->first;
    finding->failure.predicted = full_value(call_check, trial->predicted);
    finding->failure.counted = trial->counted;
    const ExprList symbols = symbols_of(call_check, trial);
    for (size_t i = 0; i < symbols.count; i++) {
        const Parameter used = parameter_in_call(call_check, symbols.items[i]);
        if (used.least && !is_unseen(call_check, used.symbol))
            VECTOR_PUSH(call_check->holding->work->arena, finding->failure.uses, used);
    }
}

static FindingKind unchecked(Finding *finding, const char *obstacle)
{
    finding->obstacle = finding->obstacle ? finding->obstacle : obstacle;
    return FINDING_UNCHECKED;
}

/* `excess` is that of the prediction over the count. */
static bool is_met(Algebra *algebra, CountRelation relation, const Expr *excess)
{
    return expr_is_zero(excess) ||
           (relation != COUNT_EQUAL &&
            expr_sign(algebra, excess) ==
                (relation == COUNT_AT_MOST ? SIGN_POSITIVE : SIGN_NEGATIVE));
}

static FindingKind judge(CallCheck *call_check, Finding *finding, const Trial *trial)
{
    Algebra *algebra = call_check->algebra;
    const Expr *predicted = full_value(call_check, trial->predicted);
    const Expr *counted = full_value(call_check, trial->counted);
    const Expr *excess = predicted && counted ? expr_sub(algebra, predicted, counted) : NULL;
    const Verdict needs = trial->needs == VERDICT_FAILS
                              ? VERDICT_FAILS
                              : needs_verdict(call_check, &finding->equation, trial);
    if (!trial->is_reached)
        return FINDING_NOT_REACHED;
    if (trial->gives)
        return FINDING_SOLVES;
    if (excess && is_met(algebra, finding->relation, excess) &&
        finding->equation.kind != EQUATION_AVERAGE)
        return FINDING_HOLDS;
    if (needs != VERDICT_HOLDS || may_have_overflowed(call_check, &finding->equation)) {
        call_check->holding->left_a_range |=
            !finding->equation.is_advanced && finding->relation == COUNT_EQUAL;
        return unchecked(finding, needs == VERDICT_FAILS
                                      ? "the run is outside the range in which it was summed"
                                      : "the run may be outside the range in which it was summed");
    }
    if (!excess)
        return unchecked(finding, "it has no value in this run");
    if (finding->equation.kind == EQUATION_AVERAGE && expr_is_constant(excess))
        return FINDING_AVERAGE;
    if (trial->is_impossible || is_surely_nonzero(algebra, excess))
        return FINDING_FALSE;
    return unchecked(finding, expr_is_constant(excess) ? "it is too close to the count to tell"
                                                       : "the counts do not settle its parameters");
}

static void add_finding(CallCheck *call_check, Finding *finding, const Trial *trial)
{
    const FindingKind kind = judge(call_check, finding, trial);
    if (kind == FINDING_FALSE && finding->kind != FINDING_FALSE)
        record_failure(call_check, finding, trial);
    finding->kind = kind > finding->kind ? kind : finding->kind;
    if (trial->gives && !is_unseen(call_check, trial->gives))
        finding->gives = trial->gives;
    const uint64_t times = call_check->call->times;
    const Expr *predicted =
        kind == FINDING_UNCHECKED ? NULL : full_value(call_check, trial->predicted);
    finding->predicted = add_times(call_check->algebra, finding->predicted, times, predicted);
    finding->counted = add_times(call_check->algebra, finding->counted, times, trial->counted);
    const ExprList symbols = symbols_of(call_check, trial);
    for (size_t i = 0; i < symbols.count; i++)
        if (!is_unseen(call_check, symbols.items[i]))
            merge_parameter(call_check, parameter_in_call(call_check, symbols.items[i]));
}

static void add_findings(CallCheck *call_check, bool averages)
{
    for (size_t i = 0; i < call_check->holding->findings.count; i++) {
        Finding *finding = &call_check->holding->findings.items[i];
        if ((finding->equation.kind == EQUATION_AVERAGE) == averages)
            add_finding(call_check, finding, &call_check->trials[i]);
    }
}

Substitution *equation_check_add_call(EquationCheck *holding, const CountedCall *call,
                                      Substitution *seen)
{
    Arena *arena = arena_new();
    CallCheck call_check = {.holding = holding,
                            .arena = arena,
                            .algebra = holding->work->algebra,
                            .call = call,
                            .trials = ARENA_ARRAY(arena, Trial, holding->findings.count),
                            .seen = seen,
                            .solved = substitution_new(holding->work->algebra)};
    for (size_t i = 0; i < holding->findings.count; i++)
        call_check.trials[i] = trial_of(&call_check, &holding->findings.items[i].equation);
    solve_exact(&call_check);
    add_findings(&call_check, false);
    solve(&call_check, true);
    add_findings(&call_check, true);
    arena_free(arena);
    return call_check.solved;
}

/* ---- Means ---- */

void equation_check_end_run(EquationCheck *holding)
{
    Algebra *algebra = holding->work->algebra;
    for (size_t i = 0; i < holding->findings.count; i++) {
        Finding *finding = &holding->findings.items[i];
        if (finding->equation.kind != EQUATION_AVERAGE || !finding->predicted)
            continue;
        const Expr *so_far = expr_sub(algebra, finding->counted, finding->predicted);
        deviations_add(
            &finding->deviations,
            expr_to_double(algebra, expr_sub(algebra, so_far, finding->earlier_deviation)));
        finding->earlier_deviation = so_far;
    }
}

void equation_check_test_means(EquationCheck *holding)
{
    for (size_t i = 0; i < holding->findings.count; i++) {
        Finding *finding = &holding->findings.items[i];
        if (finding->kind != FINDING_AVERAGE || !finding->predicted ||
            !expr_is_constant(finding->earlier_deviation))
            continue;
        const bool is_allowed =
            finding->relation == (finding->deviations.mean > 0 ? COUNT_AT_LEAST : COUNT_AT_MOST);
        finding->kind = !is_allowed && deviations_are_significant(&finding->deviations)
                            ? FINDING_FALSE
                            : FINDING_FITS;
    }
}
