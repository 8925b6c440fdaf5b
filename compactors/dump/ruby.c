/* Ruby's ObjectSpace.dump_all: a JSON object for each slot of the heap and each kind of root.
 *
 * A few keys are wanted from up to gigabytes of text, and a Ruby string need not be valid UTF-8.
 * So the values are scanned in place, and not parsed into Jansson's trees. */
#include "compactors/dump/reader.h"

#include <string.h>

/* Before Ruby 3.2 every slot has five words, and the dump does not say so. */
enum { SLOT_WORDS = 5, DEEPEST_VALUE = 64 };

typedef struct {
    DumpReader *reader;
    size_t at;
    size_t start, end;     /* of the last string, without its quotes, or of the last bare word */
    uint64_t address_bits; /* of all objects' addresses */
} Scanner;

typedef struct {
    DumpObject object;
    uint64_t class;
    bool has_type, is_root, is_shape, is_internal;
} Record;

/* The next character that is not white space, or -1. */
static int peek(Scanner *s)
{
    for (; s->at < s->reader->length; s->at++) {
        const unsigned char next = (unsigned char)s->reader->bytes[s->at];
        if (next != ' ' && next != '\n' && next != '\r' && next != '\t')
            return next;
    }
    return -1;
}

static bool expected(const Scanner *s, const char *what)
{
    if (s->at >= s->reader->length)
        return dump_fault(s->reader, s->reader->length, "the dump is cut short");
    return dump_fault(s->reader, s->at, "expected %s", what);
}

static bool accept(Scanner *s, char character)
{
    const bool is_next = peek(s) == character;
    s->at += is_next;
    return is_next;
}

static bool scan_string(Scanner *s)
{
    if (!accept(s, '"'))
        return expected(s, "a string");
    const char *bytes = s->reader->bytes;
    const size_t length = s->reader->length;
    size_t at = s->start = s->at;
    while (at < length && bytes[at] != '"' && bytes[at] != '\n')
        at += bytes[at] == '\\' ? 2 : 1;
    s->at = s->end = at;
    if (at >= length || bytes[at] != '"')
        return expected(s, "the string's closing quote");
    s->at++;
    return true;
}

static bool is_bare(char character)
{
    return (character >= 'a' && character <= 'z') || (character >= '0' && character <= '9') ||
           character == '-' || character == '+' || character == '.' || character == 'E';
}

static bool scan_scalar(Scanner *s)
{
    if (peek(s) == '"')
        return scan_string(s);
    s->start = s->at;
    while (s->at < s->reader->length && is_bare(s->reader->bytes[s->at]))
        s->at++;
    s->end = s->at;
    return s->end > s->start || expected(s, "a value");
}

static bool scanned(const Scanner *s, const char *word)
{
    return s->end - s->start == strlen(word) &&
           memcmp(s->reader->bytes + s->start, word, strlen(word)) == 0;
}

static bool scan_key(Scanner *s)
{
    return scan_string(s) && (accept(s, ':') || expected(s, "':'"));
}

static bool skip_value(Scanner *s, int depth)
{
    const bool is_object = accept(s, '{');
    if (!is_object && !accept(s, '['))
        return scan_scalar(s);
    if (depth == DEEPEST_VALUE)
        return dump_fault(s->reader, s->at, "values are nested more than %d deep", DEEPEST_VALUE);
    const char closing = is_object ? '}' : ']';
    if (accept(s, closing))
        return true;
    do {
        if ((is_object && !scan_key(s)) || !skip_value(s, depth + 1))
            return false;
    } while (accept(s, ','));
    return accept(s, closing) || expected(s, is_object ? "',' or '}'" : "',' or ']'");
}

static bool read_number(Scanner *s, uint64_t *number)
{
    return scan_scalar(s) &&
           (dump_number(s->reader->bytes + s->start, s->end - s->start, number) ||
            dump_fault(s->reader, s->start, "expected an address or a whole number"));
}

static bool read_references(Scanner *s)
{
    if (!accept(s, '['))
        return expected(s, "'['");
    if (accept(s, ']'))
        return true;
    do {
        uint64_t address = 0;
        if (!read_number(s, &address))
            return false;
        VECTOR_PUSH(s->reader->arena, s->reader->references, address);
    } while (accept(s, ','));
    return accept(s, ']') || expected(s, "',' or ']'");
}

static bool read_type(Scanner *s, Record *record)
{
    record->has_type = scan_string(s);
    record->is_root = record->has_type && scanned(s, "ROOT");
    record->is_shape = record->has_type && scanned(s, "SHAPE");
    record->is_internal = record->has_type && scanned(s, "IMEMO");
    return record->has_type;
}

static bool read_member(Scanner *s, Record *record)
{
    if (!scan_key(s))
        return false;
    if (scanned(s, "address"))
        return read_number(s, &record->object.address);
    if (scanned(s, "type"))
        return read_type(s, record);
    if (scanned(s, "class"))
        return read_number(s, &record->class);
    if (scanned(s, "slot_size"))
        return read_number(s, &record->object.bytes);
    if (scanned(s, "references"))
        return read_references(s);
    return skip_value(s, 0);
}

/* "references" leaves out the word that other objects keep their class in. An IMEMO may have
 * anything there. Shapes lie outside the heap. */
static bool add_record(Scanner *s, Record record)
{
    DumpReader *reader = s->reader;
    if (!record.has_type || (!record.is_root && !record.object.address))
        return dump_fault(reader, record.object.offset,
                          "expected a \"type\" and an \"address\", as ObjectSpace.dump_all writes");
    for (size_t i = record.object.first; i < reader->references.count && record.is_root; i++)
        VECTOR_PUSH(reader->arena, reader->roots, reader->references.items[i]);
    if (record.is_root || record.is_shape) {
        reader->references.count = record.object.first;
        return true;
    }
    if (record.class) {
        VECTOR_PUSH(reader->arena, reader->references, record.class);
        record.object.ends_in_guess = record.is_internal;
    }
    s->address_bits |= record.object.address;
    return dump_add_object(reader, record.object);
}

static bool read_record(Scanner *s)
{
    Record record = {.object = {.offset = s->at, .first = s->reader->references.count}};
    if (!accept(s, '{'))
        return expected(s, "'{'");
    do {
        if (!read_member(s, &record))
            return false;
    } while (accept(s, ','));
    return (accept(s, '}') || expected(s, "',' or '}'")) && add_record(s, record);
}

bool dump_read_ruby(DumpReader *reader)
{
    Scanner s = {.reader = reader};
    while (peek(&s) >= 0)
        if (!read_record(&s))
            return false;
    if (!reader->roots.count)
        return dump_fault(reader, reader->length,
                          "the dump ends without roots; call dump_all without 'since'");
    /* A 32-bit Ruby has slots of 20 bytes, so some addresses are odd multiples of 4. */
    reader->word_bytes = s.address_bits % 8 && s.address_bits <= UINT32_MAX ? 4 : 8;
    for (size_t i = 0; i < reader->objects.count; i++)
        if (!reader->objects.items[i].bytes)
            reader->objects.items[i].bytes = (uint64_t)SLOT_WORDS * reader->word_bytes;
    reader->format = "Ruby's ObjectSpace.dump_all";
    reader->has_no_ending = true;
    return true;
}
