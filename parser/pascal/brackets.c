/* Finding where a comment ends, which no regular expression can.
 *
 * Free Pascal nests comments, Turbo Pascal does not, and ISO lets either bracket close either. A
 * program that names no mode is read as Free Pascal's until a comment cannot be closed that way. */
#include "parser/pascal/reader.h"

#include <string.h>

typedef enum { CLOSE_NESTED, CLOSE_FIRST, CLOSE_EITHER } Closing;

/* The length of the closing bracket at a place, or 0. */
static uint32_t closer_at(const char *text, bool is_brace, Closing closing)
{
    if (text[0] == '}' && (is_brace || closing == CLOSE_EITHER))
        return 1;
    return text[0] == '*' && text[1] == ')' && (!is_brace || closing == CLOSE_EITHER) ? 2 : 0;
}

static bool opens_again(const char *text, bool is_brace)
{
    return is_brace ? text[0] == '{' : text[0] == '(' && text[1] == '*' && text[2] != ')';
}

static uint32_t find_closer(Span rest, Closing closing, Span *inside)
{
    const char *text = rest.source->text;
    const bool is_brace = text[rest.start] == '{';
    const uint32_t start = rest.start + (is_brace ? 1 : 2);
    uint32_t depth = 1;
    for (uint32_t at = start; at < rest.end; at++) {
        uint32_t length = closer_at(text + at, is_brace, closing);
        if (length && --depth == 0) {
            *inside = (Span){rest.source, start, at};
            return at + length <= rest.end ? at + length : 0;
        }
        if (closing == CLOSE_NESTED && opens_again(text + at, is_brace))
            depth++;
    }
    return 0;
}

uint32_t find_comment_end(Reader *reader, Span from_opening, Span *inside)
{
    const Dialect dialect = reader->program->dialect;
    if (reader->nesting != NESTING_OFF) {
        uint32_t end = find_closer(from_opening, CLOSE_NESTED, inside);
        if (end || reader->nesting == NESTING_ON)
            return end;
        reader->nesting = NESTING_OFF;
    }
    return find_closer(from_opening, dialect == DIALECT_ISO ? CLOSE_EITHER : CLOSE_FIRST, inside);
}
