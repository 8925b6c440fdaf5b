/* --help, written from the table of commands so that it cannot fall behind. */
#include "cli/command.h"

#include "support/table.h"

#include <string.h>

enum { HELP_COLUMN = 26 };

void help_overview(Text *out)
{
    text_add(out, "timeformula tells how long a program takes, as a formula.\n\n"
                  "Usage: timeformula COMMAND [ARGUMENT...] [OPTION...]\n\nCommands:\n");
    Table table = table_new(out->arena, "ll");
    for (const Command *const *command = commands; *command; command++) {
        table_add(&table, (*command)->name);
        table_add(&table, (*command)->summary);
    }
    table_print(&table, "  ", out);
    text_add(out, "\nA SOURCE is a C or Pascal file, a formula file (.tf), - for standard input, "
                  "or a built-in compactor.\n"
                  "'timeformula COMMAND --help' gives a command's options, and --version the "
                  "version.\n"
                  "Exit status: 0 success, 1 bad input, 2 bad usage, 3 a prediction did not match "
                  "a count.\n\n"
                  "Example:\n  timeformula derive lisp2 --machine pdp10 --with paper\n");
}

static void describe_option(const Option *option, Text *out)
{
    const size_t start = out->length;
    text_printf(out, "  %s%s%s%s%s", option->letter ? option->letter : "",
                option->letter ? ", " : "", option->name, option->value ? " " : "",
                option->value ? option->value : "");
    const size_t width = out->length - start;
    const bool fits = width + 2 <= HELP_COLUMN;
    text_add(out, fits ? "" : "\n");
    text_repeat(out, ' ', fits ? HELP_COLUMN - width : HELP_COLUMN);
    text_printf(out, "%s%s\n", option->help, option->repeats ? "; may be repeated" : "");
}

void help_command(const Command *command, Text *out)
{
    text_printf(out, "%s.\n\nUsage: timeformula %s %s%s[OPTION...]\n\n", command->summary,
                command->name, command->usage, *command->usage ? " " : "");
    if (command->details)
        text_printf(out, "%s\n\n", command->details);
    text_add(out, "Options:\n");
    for (const Option *const *option = command->options; option && *option; option++)
        describe_option(*option, out);
    if (command->formats) {
        const char *help = arena_printf(out->arena, "The form of the output; %.*s by default",
                                        (int)strcspn(command->formats, "|"), command->formats);
        describe_option(&(Option){.name = "--format", .value = command->formats, .help = help},
                        out);
    }
    describe_option(&(Option){.name = "--help", .letter = "-h", .help = "Show this help"}, out);
    text_printf(out, "\nExample:\n  timeformula %s\n", command->example);
}
