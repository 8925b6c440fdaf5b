#include "measure/instrument/executable.h"

enum { OUTPUT_LIMIT = 1 << 20 };

ProcessResult run_executable(Arena *arena, const char *path, const RunOptions *options)
{
    const char **words = ARENA_ARRAY(arena, const char *, options->argument_count + 2);
    words[0] = path;
    for (size_t i = 0; i < options->argument_count; i++)
        words[i + 1] = options->arguments[i];
    return build_folder_run(&(Process){.arguments = words,
                                       .input = options->input,
                                       .input_length = options->input_length,
                                       .shares_input = options->shares_input,
                                       .output = options->output,
                                       .errors = options->output,
                                       .timeout = options->timeout,
                                       .capture_limit = OUTPUT_LIMIT});
}

const char *run_failure(Arena *arena, ProcessResult result, double timeout)
{
    if (result.outcome == PROCESS_TIMED_OUT)
        return arena_printf(arena, "was stopped at the --timeout of %g s", timeout);
    return result.outcome == PROCESS_EXITED ? NULL : process_describe(arena, result);
}
