/* Reading a dump's bytes, telling its format, and reporting its faults. */
#include "compactors/dump/reader.h"

#include "support/files.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

enum { CONTROL_Z = 0x1A, HEAD_BYTES = 512, LONGEST_EXCERPT = 1 << 30 };

/* A Source of a whole dump could be too large, so this one has its lines but the text of one. */
static Span place_in_text(const DumpReader *r, size_t offset)
{
    size_t start = 0, end = offset;
    uint32_t line = 1;
    for (size_t i = 0; i < offset; i++) {
        const bool is_crlf = r->bytes[i] == '\r' && i + 1 < r->length && r->bytes[i + 1] == '\n';
        if ((r->bytes[i] == '\n' || r->bytes[i] == '\r') && !is_crlf) {
            start = i + 1;
            line += line < UINT32_MAX;
        }
    }
    while (end < r->length && r->bytes[end] != '\n' && r->bytes[end] != '\r')
        end++;
    if (end - start > LONGEST_EXCERPT)
        return NOWHERE;
    Source *source = ARENA_NEW(r->arena, Source);
    *source = (Source){.name = r->name,
                       .text = arena_strndup(r->arena, r->bytes + start, end - start),
                       .length = (uint32_t)(end - start),
                       .line_starts = ARENA_ARRAY(r->arena, uint32_t, line),
                       .line_count = line};
    return (Span){source, (uint32_t)(offset - start), (uint32_t)(offset - start)};
}

bool dump_fault(const DumpReader *reader, size_t offset, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vprintf(reader->arena, format, arguments);
    va_end(arguments);
    const Span place = reader->is_text ? place_in_text(reader, offset) : NOWHERE;
    if (!place.source)
        report_error(reader->diagnostics, place, "%s, at offset %zu: %s", reader->name, offset,
                     message);
    else if (reader->is_converted)
        report_error(reader->diagnostics, place, "%s", message);
    else
        report_error(reader->diagnostics, place, "at offset %zu: %s", offset, message);
    return false;
}

bool dump_add_object(DumpReader *reader, DumpObject object)
{
    if (object.address == 0)
        return dump_fault(reader, object.offset, "an object is at address 0, which is nil");
    if (reader->references.count - object.first >= WORD_LIMIT)
        return dump_fault(reader, object.offset, "an object has more pointers than a heap holds");
    object.count = (uint32_t)(reader->references.count - object.first);
    VECTOR_PUSH(reader->arena, reader->objects, object);
    return true;
}

static int by_address(const void *left, const void *right)
{
    const DumpObject *a = left, *b = right;
    return a->address != b->address ? ORDER_OF(a->address, b->address)
                                    : ORDER_OF(a->offset, b->offset);
}

/* The first object that is not above the one before it; else their count. */
static size_t first_out_of_order(const DumpReader *reader)
{
    for (size_t i = 1; i < reader->objects.count; i++)
        if (reader->objects.items[i].address <= reader->objects.items[i - 1].address)
            return i;
    return reader->objects.count;
}

bool dump_sort(DumpReader *reader)
{
    if (first_out_of_order(reader) < reader->objects.count)
        VECTOR_SORT(reader->objects, by_address);
    const size_t i = first_out_of_order(reader);
    return i == reader->objects.count ||
           dump_fault(reader, reader->objects.items[i].offset,
                      "a second object is at address 0x%" PRIx64, reader->objects.items[i].address);
}

static unsigned digit_value(char digit)
{
    if (digit >= '0' && digit <= '9')
        return (unsigned)(digit - '0');
    const unsigned letter = ((unsigned char)digit | 0x20U) - 'a';
    return letter < 6 ? 10 + letter : 16;
}

bool dump_number(const char *bytes, size_t length, uint64_t *number)
{
    const bool is_hex = length > 2 && bytes[0] == '0' && (bytes[1] == 'x' || bytes[1] == 'X');
    const unsigned base = is_hex ? 16 : 10;
    uint64_t value = 0;
    for (size_t i = is_hex ? 2 : 0; i < length; i++) {
        const unsigned digit = digit_value(bytes[i]);
        if (digit >= base || __builtin_mul_overflow(value, base, &value) ||
            __builtin_add_overflow(value, digit, &value))
            return false;
    }
    *number = value;
    return length > 0;
}

static bool opens_with(const DumpReader *reader, const char *prefix)
{
    return reader->length >= strlen(prefix) && !memcmp(reader->bytes, prefix, strlen(prefix));
}

/* Only the start is examined: the formats are ASCII, outside of comments and strings. */
static bool decode_text(DumpReader *r)
{
    const Encoding encoding =
        encoding_detect(r->bytes, r->length < HEAD_BYTES ? r->length : HEAD_BYTES);
    if (encoding != ENCODING_UTF8 && encoding != ENCODING_EIGHT_BIT) {
        Text text = text_new(r->arena);
        if (!encoding_decode(encoding, r->bytes, r->length, &text))
            return dump_fault(r, 0, "this is damaged Unicode text, or is cut short");
        r->bytes = text.chars;
        r->length = text.length;
        r->is_converted = true;
    }
    while (r->length && (r->bytes[r->length - 1] == CONTROL_Z || !r->bytes[r->length - 1]))
        r->length--;
    r->is_text = true;
    return true;
}

static bool read_any(DumpReader *r)
{
    if (opens_with(r, "JAVA PROFILE"))
        return dump_read_hprof(r);
    if (opens_with(r, "\x1F\x8B"))
        return dump_fault(r, 0, "this is compressed; unpack it with gunzip");
    if (!decode_text(r))
        return false;
    size_t first = 0;
    while (first < r->length && strchr(" \t\r\n", r->bytes[first]))
        first++;
    return first < r->length && r->bytes[first] == '{' ? dump_read_ruby(r) : dump_read_plain(r);
}

const Dump *dump_parse(Arena *arena, const char *name, const char *bytes, size_t length,
                       Diagnostics *diagnostics)
{
    DumpReader reader = {.arena = arena_new(),
                         .diagnostics = diagnostics,
                         .name = encoding_repair(arena, name),
                         .bytes = bytes,
                         .length = length};
    const Dump *dump = read_any(&reader) ? dump_resolve(arena, &reader) : NULL;
    arena_free(reader.arena);
    return dump;
}

/* No dump is too large for its bytes, but a stream may have no end. */
static size_t size_limit(const char *path)
{
    enum { DEVICE_MIB = 128, STREAM_MIB = 1 << 14 };
    struct stat status;
    const bool is_known = strcmp(path, "-") != 0 && stat(path, &status) == 0;
    if (is_known && S_ISREG(status.st_mode))
        return SIZE_MAX - 1;
    const uint64_t limit = (uint64_t)(is_known && S_ISCHR(status.st_mode) ? DEVICE_MIB : STREAM_MIB)
                           << 20;
    return limit < SIZE_MAX ? (size_t)limit : SIZE_MAX - 1;
}

const Dump *dump_read(Arena *arena, const char *path, Diagnostics *diagnostics)
{
    const char *name = strcmp(path, "-") == 0 ? "<stdin>" : path;
    Arena *scratch = arena_new();
    Text bytes = text_new(scratch);
    const Dump *dump = NULL;
    if (file_read_input(path, size_limit(path), &bytes, diagnostics))
        dump = dump_parse(arena, name, bytes.chars, bytes.length, diagnostics);
    else
        report_error(diagnostics, NOWHERE, "cannot read %s: %s", name, strerror(errno));
    arena_free(scratch);
    return dump;
}
