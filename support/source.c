#include "support/source.h"

#include "support/diagnostics.h"
#include "support/files.h"

#include <errno.h>
#include <string.h>

enum { CONTROL_Z = 0x1A };

/* Rewrites CRLF and lone CR as LF in place, and cuts the text at a Ctrl-Z. */
static void normalise_lines(Text *text, Source *source)
{
    char *chars = text->chars;
    size_t length = strcspn(chars, "\r\x1A"); /* most texts need no change */
    for (size_t i = length; i < text->length && chars[i] != CONTROL_Z; i++) {
        if (chars[i] == '\r' && chars[i + 1] == '\n')
            source->had_crlf = true;
        else if (chars[i] == '\r' && chars[i + 1] == '\r' && chars[i + 2] == '\n')
            continue; /* a file that was converted to CRLF twice */
        else
            chars[length++] = (char)(chars[i] == '\r' ? '\n' : chars[i]);
    }
    while (length && !chars[length - 1]) /* padding to the end of a disk block */
        length--;
    text_truncate(text, length);
}

static void index_lines(Arena *arena, Source *source)
{
    uint32_t count = 1;
    for (const char *at = source->text; (at = strchr(at, '\n')) && *++at;)
        count++;
    uint32_t *starts = ARENA_ARRAY(arena, uint32_t, count);
    for (uint32_t line = 1; line < count; line++)
        starts[line] =
            starts[line - 1] + (uint32_t)strcspn(source->text + starts[line - 1], "\n") + 1;
    source->line_starts = starts;
    source->line_count = count;
}

static Source *decode(Arena *arena, const char *name, const char *bytes, size_t length,
                      Diagnostics *diagnostics)
{
    Source *source = ARENA_NEW(arena, Source);
    source->name = encoding_repair(arena, name);
    source->encoding = encoding_detect(bytes, length);
    Text text = text_new(arena);
    if (!encoding_decode(source->encoding, bytes, length, &text)) {
        report_error(diagnostics, NOWHERE, "%s is damaged UTF-16 or UTF-32; save it as UTF-8",
                     name);
        return NULL;
    }
    normalise_lines(&text, source);
    if (memchr(text.chars, '\0', text.length)) {
        report_error(diagnostics, NOWHERE, "%s is not a text file: it has zero bytes", name);
        return NULL;
    }
    source->text = text.chars;
    source->length = (uint32_t)text.length;
    index_lines(arena, source);
    return source;
}

const Source *source_from_bytes(Arena *arena, const char *name, const char *bytes, size_t length,
                                Diagnostics *diagnostics)
{
    return decode(arena, name, bytes, length, diagnostics);
}

const Source *source_read(Arena *arena, const char *path, Diagnostics *diagnostics)
{
    const bool is_file = strcmp(path, "-") != 0;
    const char *name = is_file ? path : "<stdin>";
    Arena *scratch = arena_new();
    Text bytes = text_new(scratch);
    Source *source = NULL;
    if (file_read_input(path, SOURCE_SIZE_LIMIT, &bytes, diagnostics))
        source = decode(arena, name, bytes.chars, bytes.length, diagnostics);
    else if (errno == EFBIG)
        report_error(diagnostics, NOWHERE, "%s is larger than the limit of %d MiB", name,
                     SOURCE_SIZE_LIMIT >> 20);
    else
        report_error(diagnostics, NOWHERE, "cannot read %s: %s", name, strerror(errno));
    arena_free(scratch);
    if (source && is_file)
        source->path = arena_strdup(arena, path);
    return source;
}

Span source_line(const Source *source, uint32_t number)
{
    const uint32_t start = source->line_starts[number - 1];
    uint32_t end = number < source->line_count ? source->line_starts[number] : source->length;
    if (end > start && source->text[end - 1] == '\n')
        end--;
    return (Span){source, start, end};
}

uint32_t span_line(Span span)
{
    if (!span.source)
        return 0;
    uint32_t low = 1, high = span.source->line_count;
    while (low < high) {
        const uint32_t middle = high - (high - low) / 2;
        if (span.source->line_starts[middle - 1] <= span.start)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

uint32_t span_column(Span span)
{
    if (!span.source)
        return 0;
    const Span line = source_line(span.source, span_line(span));
    const uint32_t end = span.start < line.end ? span.start : line.end;
    return 1 + (uint32_t)utf8_width(span.source->text + line.start, end - line.start);
}

char *span_text(Arena *arena, Span span)
{
    return span.source ? arena_strndup(arena, span.source->text + span.start, span.end - span.start)
                       : arena_strdup(arena, "");
}
