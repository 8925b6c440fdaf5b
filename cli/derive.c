/* timeformula derive: the time-formula of one source. */
#include "cli/derive.h"

#include "cli/inputs.h"
#include "cli/output.h"
#include "formulas/export.h"
#include "formulas/suited_unit.h"

static const Option option_by = {.name = "--by",
                                 .value = "operation|routine|line",
                                 .help = "Break the time down, largest part first",
                                 .is_choice = true};
static const Option option_leading = {
    .name = "--leading", .value = "NAME", .help = "Give the term that leads as NAME grows"};
static const Option option_sensitivity = {
    .name = "--sensitivity", .help = "Give the slope in each parameter and time-variable"};
static const Option option_pieces = {.name = "--pieces",
                                     .help = "Give the formula in each region of the parameters"};

static bool suits_format(Context *context)
{
    const bool has_by = option_given(context, &option_by);
    const bool has_slopes = option_given(context, &option_sensitivity);
    if (export_is_language(context->format) && (has_by || has_slopes))
        usage_error(context, "--format %s holds one formula; use text, json or csv with %s",
                    context->format, has_by ? option_by.name : option_sensitivity.name);
    else if (format_is(context, "csv") &&
             (option_given(context, &option_leading) || (has_by && has_slopes)))
        usage_error(context, "--format csv holds one table: that of --by, or of --sensitivity");
    else if (option_given(context, &option_pieces) && !format_is(context, "text") &&
             !format_is(context, "json"))
        usage_error(context, "--format %s holds one piece; use text or json with --pieces",
                    context->format);
    return !context->is_misused;
}

static bool find_out(Context *context, Findings *findings)
{
    const Derivation *derivation = findings->derivation;
    if (option_given(context, &option_by) || format_is(context, "text") ||
        format_is(context, "csv")) {
        const BreakdownKind kind = (BreakdownKind)option_choice(context, &option_by, BY_OPERATION);
        findings->breakdown = breakdown_of(context->work, derivation, kind);
        if (!findings->breakdown)
            return false;
    }
    if (option_given(context, &option_sensitivity))
        findings->sensitivities = sensitivities_of(context->work, derivation);
    if (option_given(context, &option_pieces)) {
        const Piecewise pieces = piecewise_all(context->work, derivation);
        findings->pieces = arena_copy(context->arena, &pieces, sizeof pieces);
    }
    if (!option_given(context, &option_leading))
        return true;
    findings->growing = read_name(context, &option_leading);
    if (findings->growing)
        findings->leading =
            leading_term_of(context->work, derivation, findings->growing, &findings->leading_piece);
    return findings->leading != NULL;
}

static Unit unit_for_text(const Context *context, const Derivation *derivation)
{
    Derivation *only = (Derivation *)derivation;
    return option_given(context, &option_unit)
               ? derivation->unit
               : unit_suiting_formulas(context->work, (DerivationList){&only, 1});
}

static Status run(Context *context)
{
    Findings findings = {.derivation = suits_format(context) ? derive_operand(context) : NULL};
    if (!findings.derivation || !find_out(context, &findings))
        return STATUS_BAD_INPUT;
    findings.text_unit = unit_for_text(context, findings.derivation);
    if (format_is(context, "text"))
        findings_as_text(context, &findings);
    else if (format_is(context, "json"))
        findings_as_json(context, &findings);
    else if (format_is(context, "csv"))
        findings_as_csv(context, &findings);
    else
        export_formula(context->work,
                       findings.leading ? findings.leading_piece : findings.derivation,
                       findings.leading ? findings.leading : findings.derivation->formula,
                       context->format, &context->out);
    if (format_is(context, "csv") && findings.derivation->is_mean)
        report_note(context->diagnostics, NOWHERE, "these counts are means");
    return output_deliver(context);
}

const Command derive_command = {
    .name = "derive",
    .summary = "Give the time-formula of a program or a formula file",
    .usage = "SOURCE",
    .details = "A SOURCE is a C or Pascal file, a formula file (.tf), - for standard input, or a\n"
               "built-in compactor. FILE:ROUTINE picks a routine, and several C files are one\n"
               "program. A name that nothing binds stays in the formula.",
    .example = "derive lisp2 --machine pdp10 --with paper",
    .formats = "text|json|csv|latex|maxima|python|c|tf",
    .options = (const Option *const[]){DERIVE_OPTIONS, &option_by, &option_leading,
                                       &option_sensitivity, &option_pieces, &option_output, NULL},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
