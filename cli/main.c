/* Finds the command, runs it, and writes its output. Commands build their output in memory, so a
 * failed write is noticed in one place, and a result that the algebra gave up on is never shown. */
#include "cli/command.h"

#include "cli/inputs.h"
#include "support/files.h"
#include "support/nearest.h"
#include "support/stack.h"

#include <errno.h>
#include <gmp.h>
#include <jansson.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const Command *find_command(Context *context, const char *name)
{
    Nearest nearest = nearest_to(name);
    for (const Command *const *command = commands; *command; command++) {
        if (strcmp((*command)->name, name) == 0)
            return *command;
        nearest_offer(&nearest, (*command)->name);
    }
    nearest_offer(&nearest, "--help");
    nearest_offer(&nearest, "--version");
    usage_error(context, "there is no command '%s'%s", name,
                nearest_hint(context->arena, &nearest));
    return NULL;
}

static Status run_command(Context *context, char *const *arguments, size_t count)
{
    if (!options_parse(context, arguments, count))
        return context->is_misused ? STATUS_BAD_USAGE : STATUS_BAD_INPUT;
    if (context->wants_help) {
        help_command(context->command, &context->out);
        return STATUS_OK;
    }
    apply_read_options(context);
    const Status status = context->command->run(context);
    const NameList inputs = context->operands;
    if (!workspace_check(context->work, inputs.count ? names_joined(context->arena, inputs, 3)
                                                     : context->command->name)) {
        text_truncate(&context->out, 0);
        return STATUS_BAD_INPUT;
    }
    return context->is_misused || context->diagnostics->refused_output ? STATUS_BAD_USAGE : status;
}

static Status show_help(Context *context, const char *topic)
{
    const Command *command = topic ? find_command(context, topic) : NULL;
    if (command)
        help_command(command, &context->out);
    else if (!topic)
        help_overview(&context->out);
    return context->is_misused ? STATUS_BAD_USAGE : STATUS_OK;
}

static Status dispatch(Context *context, char *const *arguments, size_t count)
{
    if (count == 0) {
        Text overview = text_new(context->arena);
        help_overview(&overview);
        fputs(overview.chars, stderr);
        return STATUS_BAD_USAGE;
    }
    const char *first = arguments[0];
    if (strcmp(first, "--version") == 0) {
        text_add(&context->out, "timeformula " TIMEFORMULA_VERSION "\n");
        return STATUS_OK;
    }
    if (strcmp(first, "--help") == 0 || strcmp(first, "-h") == 0 || strcmp(first, "help") == 0)
        return show_help(context, count > 1 ? arguments[1] : NULL);
    context->command = find_command(context, first);
    return context->command ? run_command(context, arguments + 1, count - 1) : STATUS_BAD_USAGE;
}

static bool write_output(const Context *context)
{
    if (descriptor_write(STDOUT_FILENO, context->out.chars, context->out.length))
        return true;
    report_error(context->diagnostics, NOWHERE, "cannot write to standard output: %s",
                 strerror(errno));
    return false;
}

static void *allocate(size_t size)
{
    return memory_or_exit(malloc(size ? size : 1));
}

static void *reallocate(void *memory, size_t old_size, size_t size)
{
    (void)old_size;
    return memory_or_exit(realloc(memory, size ? size : 1));
}

static int run(void *argv)
{
    char *const *arguments = argv;
    arguments += *arguments != NULL;
    size_t count = 0;
    while (arguments[count])
        count++;
    Arena *arena = arena_new();
    Diagnostics diagnostics = diagnostics_to(stderr);
    diagnostics.inputs = input_files_new(arena);
    const Workspace work = workspace_new(arena, &diagnostics);
    Context context = {.arena = arena,
                       .algebra = work.algebra,
                       .diagnostics = &diagnostics,
                       .work = &work,
                       .out = text_new(arena)};
    Status status = dispatch(&context, arguments, count);
    if (!write_output(&context))
        status = STATUS_BAD_INPUT;
    arena_free(arena);
    return (int)status;
}

int main(int argc, char **argv)
{
    (void)argc;
    signal(SIGXFSZ, SIG_IGN); /* a limit on file size is then an error like a full disk */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGCHLD, SIG_DFL); /* if it came ignored, a child's status would be lost */
    /* When memory ends, GMP would abort, and Jansson would leave parts out of a document. */
    mp_set_memory_functions(allocate, reallocate, NULL);
    json_set_alloc_funcs(allocate, free);
    exit_after_call_on_large_stack(run, argv);
}
