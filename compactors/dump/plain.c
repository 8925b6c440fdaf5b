/* The plain text format, a statement to a line:
 *
 *     heap WORD-BYTES
 *     root ADDRESS...
 *     object ADDRESS BYTES POINTER...
 *     end
 */
#include "compactors/dump/reader.h"

#include <string.h>
#include <strings.h>

enum { WIDEST_WORD = 16 };

typedef struct {
    DumpReader *reader;
    size_t start, end; /* of the current word, which is empty at the end of a line */
} Scanner;

static bool is_blank(char character)
{
    return character == ' ' || character == '\t' || character == '\f';
}

static bool ends_line(char character)
{
    return character == '\n' || character == '\r';
}

/* The next word of this line. */
static bool next_word(Scanner *s)
{
    const char *bytes = s->reader->bytes;
    const size_t length = s->reader->length;
    size_t at = s->end;
    while (at < length && is_blank(bytes[at]))
        at++;
    s->start = at;
    while (at < length && !is_blank(bytes[at]) && !ends_line(bytes[at]) && bytes[at] != '#')
        at++;
    s->end = at;
    return s->end > s->start;
}

/* The first word of the next line that has one. The line before must have been read whole. */
static bool next_statement(Scanner *s)
{
    while (!next_word(s) && s->end < s->reader->length) {
        while (s->end < s->reader->length && !ends_line(s->reader->bytes[s->end]))
            s->end++;
        s->end += s->end < s->reader->length;
    }
    return s->end > s->start;
}

static bool word_is(const Scanner *s, const char *word)
{
    return s->end - s->start == strlen(word) &&
           strncasecmp(s->reader->bytes + s->start, word, strlen(word)) == 0;
}

static bool word_as_number(const Scanner *s, const char *meaning, uint64_t *number)
{
    return dump_number(s->reader->bytes + s->start, s->end - s->start, number) ||
           dump_fault(s->reader, s->start,
                      "expected %s: a number below 2^64, in decimal or after 0x", meaning);
}

static bool read_number(Scanner *s, const char *meaning, uint64_t *number)
{
    next_word(s);
    return word_as_number(s, meaning, number);
}

/* "(nil)" is how the GNU C library prints a null pointer. */
static bool word_as_pointer(const Scanner *s, uint64_t *address)
{
    *address = 0;
    return word_is(s, "nil") || word_is(s, "(nil)") || word_as_number(s, "a pointer", address);
}

static bool read_roots(Scanner *s)
{
    for (uint64_t address = 0; next_word(s);) {
        if (!word_as_pointer(s, &address))
            return false;
        VECTOR_PUSH(s->reader->arena, s->reader->roots, address);
    }
    return true;
}

static bool read_object(Scanner *s)
{
    DumpReader *reader = s->reader;
    DumpObject object = {.offset = s->start, .first = reader->references.count};
    if (!read_number(s, "the object's address", &object.address) ||
        !read_number(s, "the object's size in bytes", &object.bytes))
        return false;
    for (uint64_t address = 0; next_word(s);) {
        if (!word_as_pointer(s, &address))
            return false;
        VECTOR_PUSH(reader->arena, reader->references, address);
    }
    return dump_add_object(reader, object);
}

static bool read_heading(Scanner *s)
{
    uint64_t bytes = 0;
    if (!next_statement(s) || !word_is(s, "heap")) {
        s->reader->is_text = !memchr(s->reader->bytes, 0, s->reader->length);
        return dump_fault(s->reader, s->start,
                          "this is no heap dump: expected Java's HPROF, Ruby's "
                          "ObjectSpace.dump_all, or text that starts with a line like 'heap 8'");
    }
    if (!read_number(s, "the bytes in a word", &bytes))
        return false;
    if (bytes < 1 || bytes > WIDEST_WORD)
        return dump_fault(s->reader, s->start, "a word has from 1 to %d bytes", WIDEST_WORD);
    s->reader->word_bytes = (unsigned)bytes;
    return !next_word(s) || dump_fault(s->reader, s->start, "expected the end of the line");
}

bool dump_read_plain(DumpReader *reader)
{
    Scanner s = {.reader = reader};
    reader->format = "plain text";
    reader->has_interior_pointers = true;
    bool is_read = read_heading(&s);
    while (is_read && next_statement(&s)) {
        if (word_is(&s, "end"))
            return !next_statement(&s) || dump_fault(reader, s.start, "there is more after 'end'");
        if (word_is(&s, "object"))
            is_read = read_object(&s);
        else if (word_is(&s, "root"))
            is_read = read_roots(&s);
        else
            is_read = dump_fault(reader, s.start, "expected 'object', 'root' or 'end'");
    }
    return is_read &&
           dump_fault(reader, reader->length, "the dump has no line 'end'; is it cut short?");
}
