/* Strings are double-quoted with escapes, since gnuplot misreads some doubled single quotes. The
 * backquote would run a command and @ would expand a macro, so neither ever stands in a script. */
#include "plots/chart/gnuplot.h"

#include "support/encoding.h"
#include "support/process.h"
#include "support/terminal.h"

#include <string.h>

enum { TIMEOUT_SECONDS = 120, LONGEST_COMPLAINT = 600 };

static const char ZERO_WIDTH_SPACE[] = "\xE2\x80\x8B";

/* An escape that starts with 0 has four digits, or gnuplot would take the next character too. */
static void add_byte(Text *quoted, unsigned char byte)
{
    if (byte < ' ')
        text_printf(quoted, "\\%04o", byte);
    else if (byte == '`' || byte == '@' || byte == 0x7F)
        text_printf(quoted, "\\%03o", byte);
    else if (byte == '"' || byte == '\\')
        text_printf(quoted, "\\%c", byte);
    else
        text_add_char(quoted, (char)byte);
}

const char *gnuplot_string(Arena *arena, const char *text)
{
    Text quoted = text_new(arena);
    text_add_char(&quoted, '"');
    for (const char *at = encoding_repair(arena, text); *at;) {
        const size_t unprintable = unprintable_length(at, strnlen(at, 3));
        add_byte(&quoted, unprintable ? ' ' : (unsigned char)*at);
        /* gnuplot leaves "&#x" and "]]>" unescaped in SVG, and reads "\U+" as a character. */
        if (starts_with(at, "&#") || starts_with(at, "]]>") || starts_with(at, "\\U+"))
            text_add(&quoted, ZERO_WIDTH_SPACE);
        at += unprintable ? unprintable : 1;
    }
    text_add_char(&quoted, '"');
    return quoted.chars;
}

const char *gnuplot_file_name(Arena *arena, const char *name)
{
    Text quoted = text_new(arena);
    text_add(&quoted, "\"./"); /* or a name that begins with "|" would be a command */
    for (const char *at = name; *at; at++)
        if (starts_with(at, "U+") || (unsigned char)*at > 0x7F)
            text_printf(&quoted, "\\%03o", (unsigned char)*at);
        else
            add_byte(&quoted, (unsigned char)*at);
    text_add_char(&quoted, '"');
    return quoted.chars;
}

/* A tick's label is a format. */
static const char *tick_string(Arena *arena, const char *label)
{
    Text format = text_new(arena);
    for (; *label; label++)
        text_repeat(&format, *label, *label == '%' ? 2 : 1);
    return gnuplot_string(arena, format.chars);
}

void gnuplot_set_scale(Text *script, char name, const Scale *scale)
{
    text_printf(script, "set %crange [%#.15g:%#.15g]\n", name, scale->axis.low, scale->axis.high);
    if (scale->axis.logarithmic)
        text_printf(script, "set logscale %c\n", name);
    text_printf(script, "set %ctics (", name);
    for (size_t i = 0; i < scale->ticks.count; i++)
        text_printf(script, "%s%s %.15g", i ? ", " : "",
                    tick_string(script->arena, scale->ticks.items[i].label),
                    scale->ticks.items[i].value);
    text_add(script, ")\n");
}

static void report_failure(ProcessResult result, Text *errors, Diagnostics *diagnostics)
{
    if (result.outcome == PROCESS_NOT_FOUND) {
        report_error(diagnostics, NOWHERE, "drawing a chart needs gnuplot, which is not on PATH");
        report_note(diagnostics, NOWHERE,
                    GNUPLOT_ADVICE "; a chart's script (.gp) and data (.csv) need no gnuplot");
        return;
    }
    report_error(diagnostics, NOWHERE, "gnuplot %s", process_describe(errors->arena, result));
    while (errors->length > 0 && errors->chars[errors->length - 1] == '\n')
        text_truncate(errors, errors->length - 1);
    const char *last_line = strrchr(errors->chars, '\n');
    last_line = last_line ? last_line + strspn(last_line, "\n ") : errors->chars;
    if (*last_line)
        report_note(diagnostics, NOWHERE, "it said: %.*s", LONGEST_COMPLAINT, last_line);
}

bool gnuplot_is_installed(Arena *arena)
{
    const char *const arguments[] = {"gnuplot", "--version", NULL};
    Text output = text_new(arena);
    const Process process = {
        .arguments = arguments, .output = &output, .errors = &output, .timeout = TIMEOUT_SECONDS};
    return process_run(&process).outcome != PROCESS_NOT_FOUND;
}

bool gnuplot_run(const char *script, Text *output, Diagnostics *diagnostics)
{
    /* The user's own settings are not read, so that a chart is the same for everyone. */
    const char *const arguments[] = {"gnuplot", "--default-settings", NULL};
    Text errors = text_new(output->arena);
    const ProcessResult result = process_run(&(Process){.arguments = arguments,
                                                        .input = script,
                                                        .input_length = strlen(script),
                                                        .output = output,
                                                        .errors = &errors,
                                                        .timeout = TIMEOUT_SECONDS});
    if (!process_succeeded(result))
        report_failure(result, &errors, diagnostics);
    return process_succeeded(result);
}
