/* The wording of syntax errors. The grammars choose what to list; this puts it in a sentence. */
#include "parser/wording.h"

#include "support/text.h"

enum { LONGEST_QUOTE = 40 };

/* The span's first line, cut at a character if it is long. */
static void add_quote(Text *text, Span span)
{
    const char *start = span.source->text + span.start;
    size_t length = 0;
    while (length < span.end - span.start && start[length] != '\n' &&
           (length < LONGEST_QUOTE || (start[length] & 0xC0) == 0x80))
        length++;
    const char *mark = start[0] == '\'' ? "" : "'";
    text_printf(text, "%s%.*s%s%s", mark, (int)length, start,
                length < span.end - span.start ? "..." : "", mark);
}

const char *describe_mismatch(Arena *arena, const char *const *expected, int count, Span found)
{
    Text text = text_new(arena);
    text_add(&text, "expected ");
    for (int i = 0; i < count; i++) {
        if (i > 0)
            text_add(&text, i == count - 1 ? " or " : ", ");
        text_add(&text, expected[i]);
    }
    if (found.start == found.end) {
        text_add(&text, ", but the text ends");
    } else {
        text_add(&text, ", but found ");
        add_quote(&text, found);
    }
    return text.chars;
}
