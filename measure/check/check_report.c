/* What `check` says on standard error: each false count, and all that it could not vouch for. */
#include "measure/check/check.h"

#include "formulas/cases.h"
#include "measure/check/unknowns.h"
#include "symbolic/print.h"
#include "symbolic/substitute.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

static void note_parameter(const Workspace *work, const Parameter *used)
{
    const char *name = expr_symbol_name(used->symbol);
    const char *value = expr_text(work->algebra, used->least);
    if (used->kind == PARAMETER_SEEN)
        report_note(work->diagnostics, NOWHERE, "%s was %s in the run", name, value);
    else
        report_note(work->diagnostics, used->source,
                    "%s = %s was solved from this count, which may be the false one", name, value);
}

static const char *call_text(const Workspace *work, const Check *check, uint64_t call)
{
    return check->run->call_count > 1 ? arena_printf(work->arena, " in call %" PRIu64 " of '%s'",
                                                     call, check->graph->entry->name)
                                      : "";
}

static void report_false_mean(const Workspace *work, const Finding *finding)
{
    const Deviations *sample = &finding->deviations;
    const double counted = expr_to_double(work->algebra, finding->counted) / (double)sample->count;
    report_error(
        work->diagnostics, finding->equation.span,
        "the mean is predicted as %.6g, but %zu runs counted %.6g, with a standard error of %.3g",
        counted - sample->mean, sample->count, counted, deviations_standard_error(sample));
}

static void report_false(const Workspace *work, const Check *check, const Finding *finding)
{
    const char *counted = expr_text(work->algebra, finding->failure.counted);
    const Expr *predicted = finding->failure.predicted;
    const char *text = expr_text(work->algebra, predicted);
    const char *call = call_text(work, check, finding->failure.call);
    static const char *const claims[] = {[COUNT_EQUAL] = "the count is given as",
                                         [COUNT_AT_LEAST] = "the count is given as at least",
                                         [COUNT_AT_MOST] = "the count is given as at most"};
    const char *claim =
        finding->equation.kind == EQUATION_BOUNDS ? "the bounds give" : claims[finding->relation];
    if (expr_is_constant(predicted))
        report_error(work->diagnostics, finding->equation.span, "%s %s, but the run counted %s%s",
                     claim, text, counted, call);
    else
        report_error(work->diagnostics, finding->equation.span,
                     "%s %s, but the run counted %s%s, which no whole value of %s gives", claim,
                     text, counted, call,
                     expr_symbol_name(expr_symbols(work->algebra, predicted).items[0]));
    for (size_t i = 0; i < finding->failure.uses.count; i++)
        note_parameter(work, &finding->failure.uses.items[i]);
}

static bool report_findings(const Workspace *work, const Check *check)
{
    bool all_hold = true;
    for (size_t i = 0; i < check->holding.findings.count; i++) {
        const Finding *finding = &check->holding.findings.items[i];
        if (finding->kind == FINDING_FALSE && finding->equation.kind == EQUATION_AVERAGE)
            report_false_mean(work, finding);
        else if (finding->kind == FINDING_FALSE)
            report_false(work, check, finding);
        else if (finding->kind == FINDING_UNCHECKED)
            report_warning(work->diagnostics, finding->equation.span,
                           "this count could not be checked: %s", finding->obstacle);
        all_hold = all_hold && finding->kind != FINDING_FALSE;
    }
    return all_hold;
}

static bool report_band(const Workspace *work, const Check *check)
{
    for (size_t i = 0; i < check->band.count; i++) {
        const BandRow *row = &check->band.items[i];
        if (row->breach.extreme == EXTREME_NONE)
            continue;
        report_error(work->diagnostics, NOWHERE,
                     "the %s case of %s is %s, but the run counted %s%s",
                     extreme_name(row->breach.extreme), row->operation,
                     expr_text(work->algebra, row->breach.bound),
                     expr_text(work->algebra, row->breach.counted),
                     call_text(work, check, row->breach.call));
        return false;
    }
    return true;
}

static bool differs(Algebra *algebra, Pair pair)
{
    return pair.predicted && pair.counted &&
           is_surely_nonzero(algebra, expr_sub(algebra, pair.predicted, pair.counted));
}

/* When every equation holds, so must all that follows from them. This tests the derivation. */
static bool report_consequences(const Workspace *work, const Check *check)
{
    Algebra *algebra = work->algebra;
    for (size_t i = 0; i < check->lines.count; i++) {
        const LineCount *line = &check->lines.items[i];
        if (differs(algebra, line->count)) {
            report_error(
                work->diagnostics, line->span, "the derived count is %s, but the run counted %s",
                expr_text(algebra, line->count.predicted), expr_text(algebra, line->count.counted));
            return false;
        }
    }
    for (size_t i = 0; i < check->operations.count; i++) {
        const OperationCount *operation = &check->operations.items[i];
        if (differs(algebra, operation->count)) {
            report_error(work->diagnostics, NOWHERE, "%s is derived as %s, but the run counted %s",
                         operation->name, expr_text(algebra, operation->count.predicted),
                         expr_text(algebra, operation->count.counted));
            return false;
        }
    }
    return true;
}

static void warn_of_run(const Workspace *work, const Check *check)
{
    const CountedRun *run = check->run;
    if (check->has_averages && check->runs->ends.count > 1 && !check->runs->do_vary)
        report_warning(work->diagnostics, NOWHERE,
                       "no mean was tested, since all %zu runs counted the same: the program's "
                       "data must come from its random numbers, with no seed of its own",
                       check->runs->ends.count);
    if (run->halt)
        report_warning(
            work->diagnostics, run->halt->span,
            "the program halted here, with status %d; the counts are those up to the halt",
            run->exit_status);
    if (run->calls_not_kept)
        report_warning(work->diagnostics, NOWHERE,
                       "%" PRIu64 " of the %" PRIu64 " calls of '%s' are counted but not checked: "
                       "there is room for only %zu that differ",
                       run->calls_not_kept, run->call_count, check->graph->entry->name,
                       run->calls.count);
    for (size_t i = 0; i < check->operations.count; i++)
        if (!check->operations.items[i].count.counted)
            report_warning(work->diagnostics, NOWHERE,
                           "%s could not be counted: it depends on which call in one expression "
                           "did not return, or on where a call through a variable went",
                           check->operations.items[i].name);
}

static void warn_of_parameters(const Workspace *work, const Check *check)
{
    for (size_t i = 0; i < check->holding.parameters.count; i++) {
        const Parameter *parameter = check->holding.parameters.items[i];
        if (parameter->kind == PARAMETER_SOLVED &&
            expr_sign(work->algebra, parameter->least) == SIGN_NEGATIVE)
            report_warning(work->diagnostics, parameter->source,
                           "this count is right only if %s is negative: %s",
                           expr_symbol_name(parameter->symbol),
                           expr_text(work->algebra, parameter->least));
    }
}

static bool is_in_scope(const Variable *variable, const RoutineGraph *routine)
{
    while (routine && routine != variable->owner)
        routine = routine->parent;
    return routine == variable->owner;
}

/* The integer variable that an annotation's solved name is spelt like, or NULL. Case counts here,
 * since `{@ B }` is seldom about a variable `b`. */
static const Variable *namesake(Arena *arena, const FlowGraph *graph, const Finding *finding)
{
    for (size_t i = 0; i < graph->variables.count; i++) {
        const Variable *named = graph->variables.items[i];
        if (named->kind != VARIABLE_CONSTANT && named->is_number &&
            named->type.kind == SCALAR_INTEGER &&
            strcasecmp(named->name, expr_symbol_name(finding->gives)) == 0 &&
            is_in_scope(named, finding->equation.block->owner) &&
            strstr(span_text(arena, finding->equation.span), named->name))
            return named;
    }
    return NULL;
}

/* Whoever meant the variable would take a count that cannot fail for one that was confirmed. */
static void warn_of_solved_variables(const Workspace *work, const Check *check)
{
    for (size_t i = 0; i < check->holding.findings.count; i++) {
        const Finding *finding = &check->holding.findings.items[i];
        const Variable *variable = finding->gives && !finding->equation.is_proved
                                       ? namesake(work->arena, check->graph, finding)
                                       : NULL;
        if (variable)
            report_warning(work->diagnostics, finding->equation.span,
                           "this count was not tested: '%s' was solved from it, since the variable "
                           "has no one value that the run could show; give it with --set",
                           variable->name);
    }
}

bool check_report(const Workspace *work, const Check *check)
{
    warn_of_run(work, check);
    warn_of_parameters(work, check);
    warn_of_solved_variables(work, check);
    return report_findings(work, check) && report_band(work, check) &&
           (check->has_averages || report_consequences(work, check));
}
