/* The one place where users' files become text, and places in that text.
 *
 * Whatever its encoding and line ends, a Source is UTF-8 with line feeds, holds no NUL, and stops
 * before any Ctrl-Z. */
#ifndef SUPPORT_SOURCE_H
#define SUPPORT_SOURCE_H

#include "support/encoding.h"

#include <stdint.h>

enum { SOURCE_SIZE_LIMIT = 128 << 20 };

typedef struct Diagnostics Diagnostics;

typedef struct {
    const char *name; /* for messages: the path as given, or a label */
    const char *path; /* NULL unless it is a file */
    const char *text; /* ends with a NUL */
    uint32_t length;
    const uint32_t *line_starts; /* the offset of line n is line_starts[n - 1] */
    uint32_t line_count;         /* at least 1 */
    Encoding encoding;           /* as it was saved */
    bool had_crlf;
} Source;

/* The bytes from start up to end. A zeroed span is nowhere. */
typedef struct {
    const Source *source;
    uint32_t start, end;
} Span;

/* Reads a file, or standard input for "-". Both functions return NULL after reporting why. */
const Source *source_read(Arena *arena, const char *path, Diagnostics *diagnostics);
const Source *source_from_bytes(Arena *arena, const char *name, const char *bytes, size_t length,
                                Diagnostics *diagnostics);

/* Line `number`, counted from 1, without its line feed. */
Span source_line(const Source *source, uint32_t number);

/* Where a span starts, counted from 1; a column counts characters. Nowhere is line 0. */
uint32_t span_line(Span span);
uint32_t span_column(Span span);
char *span_text(Arena *arena, Span span);

#endif
