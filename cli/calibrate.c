/* timeformula calibrate: a machine table for this computer and Free Pascal. */
#include "measure/fit/calibrate.h"

#include "cli/inputs.h"
#include "cli/results/fit_output.h"

#include <string.h>

enum { DEFAULT_SECONDS = 15, MOST_SECONDS = 3600 };

static const Option flags = {
    .name = "--flags", .value = "'FLAG ...'", .help = "Free Pascal's options, such as -O2 (none)"};
static const Option seconds = {
    .name = "--seconds", .value = "S", .help = "How long to repeat the kernels (15)"};

static const char *const *read_flags(const Context *context)
{
    const char *value = option_value(context, &flags);
    char *rest = NULL, *words = arena_strdup(context->arena, value ? value : "");
    NameList list = {0};
    for (char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
        VECTOR_PUSH(context->arena, list, word);
    VECTOR_PUSH(context->arena, list, NULL);
    return list.items;
}

static Status run(Context *context)
{
    CalibrateOptions options = {read_flags(context), DEFAULT_SECONDS};
    Calibration calibration;
    if (!read_real(context, &seconds, 0, MOST_SECONDS, &options.seconds) ||
        !fitted_outputs_are_safe(context) || !calibrate(context->work, options, &calibration))
        return STATUS_BAD_INPUT;
    return fitted_deliver(context, calibration.fit, calibration.machine);
}

const Command calibrate_command = {
    .name = "calibrate",
    .summary = "Make a machine table for this computer",
    .usage = "-o TABLE.csv",
    .details = "Times built-in kernels, compiled by Free Pascal, and fits every time-variable of\n"
               "the cost model. Give the flags that your own programs are compiled with.",
    .example = "calibrate --flags '-O1 -Cr' -o mine.csv",
    .formats = "text|json|csv",
    .options = (const Option *const[]){&option_table, &option_fit_chart, &flags, &seconds, NULL},
    .run = run,
};
