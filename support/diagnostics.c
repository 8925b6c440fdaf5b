#include "support/diagnostics.h"

#include "support/terminal.h"

/* Bytes of a long line that are shown on each side of the caret. */
enum { CONTEXT = 100 };

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE } Severity;

static const struct {
    const char *name, *colour;
} severities[] = {
    [SEVERITY_ERROR] = {"error", "\033[1;31m"},
    [SEVERITY_WARNING] = {"warning", "\033[1;35m"},
    [SEVERITY_NOTE] = {"note", "\033[1;36m"},
};

Diagnostics diagnostics_to(FILE *stream)
{
    return (Diagnostics){.stream = stream, .colour = stream && terminal_has_colour(stream)};
}

Diagnostics diagnostics_silenced(const Diagnostics *diagnostics)
{
    return (Diagnostics){.inputs = diagnostics->inputs};
}

static uint32_t character_start(const Source *source, uint32_t offset)
{
    while (offset && ((unsigned char)source->text[offset] & 0xC0U) == 0x80U)
        offset--;
    return offset;
}

static void add_excerpt(Text *out, Span span)
{
    const Source *source = span.source;
    const Span line = source_line(source, span_line(span));
    const uint32_t caret = span.start < line.end ? span.start : line.end;
    const bool cut_left = caret - line.start > CONTEXT, cut_right = line.end - caret > CONTEXT;
    const uint32_t start = cut_left ? character_start(source, caret - CONTEXT) : line.start;
    const uint32_t end = cut_right ? character_start(source, caret + CONTEXT) : line.end;
    text_add(out, cut_left ? "  ..." : "  ");
    terminal_add_printable(out, source->text + start, end - start);
    text_add(out, cut_right ? "...\n" : "\n");
    text_add(out, cut_left ? "     " : "  ");
    for (uint32_t i = start; i < caret; i++)
        text_repeat(out, source->text[i] == '\t' ? '\t' : ' ', utf8_width(source->text + i, 1));
    text_add(out, "^\n");
}

static void print(const Diagnostics *diagnostics, Severity severity, Span span, const Text *message)
{
    Text place = text_new(message->arena), out = text_new(message->arena);
    if (span.source)
        text_printf(&place, "%s:%u:%u", span.source->name, span_line(span), span_column(span));
    else
        text_add(&place, "timeformula");
    terminal_add_printable(&out, place.chars, place.length);
    text_printf(&out, ": %s%s:%s ", diagnostics->colour ? severities[severity].colour : "",
                severities[severity].name, diagnostics->colour ? "\033[0m" : "");
    terminal_add_printable(&out, message->chars, message->length);
    text_add_char(&out, '\n');
    if (span.source)
        add_excerpt(&out, span);
    terminal_put(diagnostics->stream, out.chars);
}

static bool admit(Diagnostics *diagnostics, Severity severity)
{
    if (severity != SEVERITY_NOTE) {
        size_t *count = severity == SEVERITY_ERROR ? &diagnostics->errors : &diagnostics->warnings;
        diagnostics->last_was_dropped = ++*count > DIAGNOSTICS_LIMIT;
        if (*count == DIAGNOSTICS_LIMIT + 1 && diagnostics->stream)
            terminal_put(diagnostics->stream,
                         severity == SEVERITY_ERROR
                             ? "timeformula: note: further errors are not shown\n"
                             : "timeformula: note: further warnings are not shown\n");
    }
    return diagnostics->stream && !diagnostics->last_was_dropped;
}

PRINTF_LIKE(4, 0)
static void report(Diagnostics *diagnostics, Severity severity, Span span, const char *format,
                   va_list arguments)
{
    if (!admit(diagnostics, severity))
        return;
    Arena *arena = arena_new();
    Text message = text_new(arena);
    text_add(&message, arena_vprintf(arena, format, arguments));
    print(diagnostics, severity, span, &message);
    arena_free(arena);
}

#define DEFINE_REPORTER(name, severity)                                                            \
    void name(Diagnostics *diagnostics, Span span, const char *format, ...)                        \
    {                                                                                              \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        report(diagnostics, severity, span, format, arguments);                                    \
        va_end(arguments);                                                                         \
    }

DEFINE_REPORTER(report_error, SEVERITY_ERROR)
DEFINE_REPORTER(report_warning, SEVERITY_WARNING)
DEFINE_REPORTER(report_note, SEVERITY_NOTE)
