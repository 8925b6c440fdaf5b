#include "cli/running.h"

#include "cli/inputs.h"
#include "support/files.h"

#include <errno.h>
#include <string.h>

enum { DEFAULT_SECONDS = 60, MOST_SECONDS = 1000000000, INPUT_LIMIT = 1 << 30 };

const Option option_input = {
    .name = "--input", .value = "FILE", .help = "What the program reads as its standard input"};
const Option option_input_text = {
    .name = "--input-text", .value = "TEXT", .help = "The same, given as one line of text"};
const Option option_argument = {.name = "--arg",
                                .value = "WORD",
                                .help = "One more word for the program's command line",
                                .repeats = true};
const Option option_timeout = {.name = "--timeout",
                               .value = "SECONDS",
                               .help = "Stop a run after this long; 60 if not given, 0 for never"};

bool read_run_options(Context *context, RunOptions *options)
{
    const char *path = option_value(context, &option_input);
    const char *line = option_value(context, &option_input_text);
    const NameList words = option_values(context, &option_argument);
    *options = (RunOptions){.shares_input = !path && !line,
                            .arguments = words.items,
                            .argument_count = words.count,
                            .timeout = DEFAULT_SECONDS};
    if (path && line) {
        usage_error(context, "give either --input or --input-text");
        return false;
    }
    if (!read_real(context, &option_timeout, 0, MOST_SECONDS, &options->timeout))
        return false;
    Text input = text_new(context->arena);
    if (line)
        text_printf(&input, "%s\n", line);
    if (path && !file_read_input(path, INPUT_LIMIT, &input, context->diagnostics)) {
        report_error(context->diagnostics, NOWHERE, "cannot read %s: %s", path, strerror(errno));
        return false;
    }
    options->input = options->shares_input ? NULL : input.chars;
    options->input_length = input.length;
    return true;
}
