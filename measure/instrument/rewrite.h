/* Changes to source text that move no line, so that messages about the copy fit the original. */
#ifndef MEASURE_INSTRUMENT_REWRITE_H
#define MEASURE_INSTRUMENT_REWRITE_H

#include "support/source.h"
#include "support/vector.h"

typedef struct {
    Span span;
    const char *text;
    size_t order;
} Edit;

typedef struct {
    Arena *arena;
    VECTOR(Edit) edits;
} Rewrite;

/* Insertions at one place keep the order in which they were made, and precede a replacement that
 * starts there. The text has no line feed, and is not copied. */
void rewrite_before(Rewrite *rewrite, Span span, const char *text);
void rewrite_after(Rewrite *rewrite, Span span, const char *text);

/* The span's line feeds are kept, after the text. Other changes inside it are dropped. */
void rewrite_replace(Rewrite *rewrite, Span span, const char *text);

/* One source with its changes, and with the line ends that it was saved with. */
Text rewrite_apply(Rewrite *rewrite, const Source *source, Encoding encoding);

#endif
