/* timeformula infer: annotations for the open flows, fitted to runs at several sizes. */
#include "cli/inputs.h"
#include "cli/output.h"
#include "cli/results/infer_output.h"
#include "cli/running.h"
#include "cli/varying.h"

enum { USUAL_RUNS = 64 };

static const Option option_runs = {
    .name = "--runs", .value = "N", .help = "Run at most this many combinations; 64 if not given"};
static const Option option_copy = {
    .name = "--output", .letter = "-o", .value = "FILE", .help = "Write an annotated copy"};

static Status run(Context *context)
{
    Bindings bindings;
    Variation options;
    if (!read_variation(context, USUAL_RUNS, &options) || !read_bindings(context, &bindings))
        return STATUS_BAD_INPUT;
    const char *path = option_value(context, &option_copy);
    const Input *subject = input_load(context->work, context->operands.items[0]);
    if (!subject || (path && !output_is_safe(context, path)))
        return STATUS_BAD_INPUT;
    const Inference *inference = infer_flows(context->work, subject, &bindings, &options);
    if (!inference || !workspace_check(context->work, subject->name))
        return STATUS_BAD_INPUT;
    inferred_print(context, inference);
    return !path || inferred_write_copy(context, inference, path) ? STATUS_OK : STATUS_BAD_INPUT;
}

const Command infer_command = {
    .name = "infer",
    .summary = "Propose annotations from counted runs of a program",
    .usage = "FILE --vary NAME=LO:HI",
    .details = "This compiles FILE, with Free Pascal or $CC, and runs it, with your rights, once\n"
               "for each value. Each open flow is fitted exactly, and confirmed on runs that the\n"
               "fit did not need. The result is evidence, not proof.",
    .example = "infer sort.pas --vary N=2:14 -o annotated.pas",
    .formats = "text|json",
    .options = (const Option *const[]){&option_values_to_try, &option_runs, &option_copy,
                                       PROGRAM_OPTIONS, DEFINITION_OPTIONS, RUN_OPTIONS, NULL},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
