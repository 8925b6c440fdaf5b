/* Edits are gathered in any order, and sorted when a source is written out. */
#include "measure/instrument/rewrite.h"

void rewrite_replace(Rewrite *rewrite, Span span, const char *text)
{
    const Edit edit = {span, text, rewrite->edits.count};
    VECTOR_PUSH(rewrite->arena, rewrite->edits, edit);
}

void rewrite_before(Rewrite *rewrite, Span span, const char *text)
{
    rewrite_replace(rewrite, (Span){span.source, span.start, span.start}, text);
}

void rewrite_after(Rewrite *rewrite, Span span, const char *text)
{
    rewrite_replace(rewrite, (Span){span.source, span.end, span.end}, text);
}

static int by_place(const void *left, const void *right)
{
    const Edit *first = left, *second = right;
    if (first->span.start != second->span.start)
        return ORDER_OF(first->span.start, second->span.start);
    if (first->span.end != second->span.end)
        return ORDER_OF(first->span.end, second->span.end);
    return ORDER_OF(first->order, second->order);
}

static void copy(Text *out, Span span, bool only_line_ends)
{
    for (uint32_t i = span.start; i < span.end; i++) {
        const char character = span.source->text[i];
        if (character == '\n')
            text_add(out, span.source->had_crlf ? "\r\n" : "\n");
        else if (!only_line_ends)
            text_add_char(out, character);
    }
}

Text rewrite_apply(Rewrite *rewrite, const Source *source, Encoding encoding)
{
    VECTOR_SORT(rewrite->edits, by_place);
    Text changed = text_new(rewrite->arena);
    uint32_t copied = 0;
    for (size_t i = 0; i < rewrite->edits.count; i++) {
        const Edit *edit = &rewrite->edits.items[i];
        if (edit->span.source != source || edit->span.start < copied)
            continue;
        copy(&changed, (Span){source, copied, edit->span.start}, false);
        text_add(&changed, edit->text);
        copy(&changed, edit->span, true);
        copied = edit->span.end;
    }
    copy(&changed, (Span){source, copied, source->length}, false);
    Text encoded = text_new(rewrite->arena);
    return encoding_encode(encoding, changed.chars, changed.length, &encoded) ? encoded : changed;
}
