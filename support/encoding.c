#include "support/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>

enum { CONTROL_Z = 0x1A, SAMPLE_BYTES = 512 };

static const struct {
    const char *name, *mark;
    size_t mark_length;
} encodings[] = {
    [ENCODING_UTF8] = {"UTF-8", "", 0},
    [ENCODING_UTF8_MARKED] = {"UTF-8", "\xEF\xBB\xBF", 3},
    [ENCODING_UTF16LE] = {"UTF-16LE", "\xFF\xFE", 2},
    [ENCODING_UTF16BE] = {"UTF-16BE", "\xFE\xFF", 2},
    [ENCODING_UTF32LE] = {"UTF-32LE", "\xFF\xFE\0\0", 4},
    [ENCODING_UTF32BE] = {"UTF-32BE", "\0\0\xFE\xFF", 4},
    [ENCODING_EIGHT_BIT] = {"WINDOWS-1252", "", 0},
};

static size_t mark_length(Encoding encoding, const char *bytes, size_t length)
{
    const size_t mark = encodings[encoding].mark_length;
    return length >= mark && memcmp(bytes, encodings[encoding].mark, mark) == 0 ? mark : 0;
}

/* The length of the UTF-8 character that starts here, or 0 if there is none. */
static size_t character_length(const unsigned char *at, size_t room)
{
    if (at[0] < 0x80)
        return 1;
    const size_t length = at[0] >= 0xF0 ? 4 : at[0] >= 0xE0 ? 3 : 2;
    if (at[0] < 0xC2 || at[0] > 0xF4 || length > room)
        return 0;
    for (size_t i = 1; i < length; i++)
        if ((at[i] & 0xC0U) != 0x80U)
            return 0;
    const bool overlong = (at[0] == 0xE0 && at[1] < 0xA0) || (at[0] == 0xF0 && at[1] < 0x90);
    const bool excluded = (at[0] == 0xED && at[1] >= 0xA0) || (at[0] == 0xF4 && at[1] >= 0x90);
    return overlong || excluded ? 0 : length;
}

static size_t valid_prefix(const char *bytes, size_t length)
{
    size_t at = 0, step = 0;
    while (at < length && (step = character_length((const unsigned char *)bytes + at, length - at)))
        at += step;
    return at;
}

/* Mostly-ASCII text in UTF-16 has a zero in every other byte. */
static bool alternates_zeros(const char *bytes, size_t length, size_t zero_at)
{
    const size_t pairs = (length < SAMPLE_BYTES ? length : SAMPLE_BYTES) / 2;
    size_t matching = 0;
    for (size_t i = 0; i < pairs; i++)
        matching += !bytes[2 * i + zero_at] && bytes[2 * i + 1 - zero_at];
    return 2 * matching > pairs;
}

Encoding encoding_detect(const char *bytes, size_t length)
{
    for (Encoding encoding = ENCODING_UTF32BE; encoding > ENCODING_UTF8; encoding--)
        if (mark_length(encoding, bytes, length))
            return encoding;
    if (alternates_zeros(bytes, length, 1))
        return ENCODING_UTF16LE;
    if (alternates_zeros(bytes, length, 0))
        return ENCODING_UTF16BE;
    const char *end = memchr(bytes, CONTROL_Z, length);
    length = end ? (size_t)(end - bytes) : length;
    return valid_prefix(bytes, length) == length ? ENCODING_UTF8 : ENCODING_EIGHT_BIT;
}

/* Converts what iconv stopped at, and returns how many bytes that took: 0 to give up. */
typedef size_t Fallback(const char *at, size_t room, Text *out);

static bool convert(const char *to, const char *from, const char *bytes, size_t length, Text *out,
                    Fallback *fallback)
{
    iconv_t converter = iconv_open(to, from);
    if ((intptr_t)converter == -1)
        return false;
    char *in = (char *)bytes;
    for (size_t taken = 1; length && taken;) {
        char buffer[4096], *end = buffer;
        size_t room = sizeof buffer;
        const bool stuck =
            iconv(converter, &in, &length, &end, &room) == (size_t)-1 && errno != E2BIG;
        text_add_bytes(out, buffer, (size_t)(end - buffer));
        if (stuck) {
            taken = fallback ? fallback(in, length, out) : 0;
            in += taken;
            length -= taken;
        }
    }
    iconv_close(converter);
    return length == 0;
}

/* The five bytes that Windows-1252 leaves out are letters in other code pages. They become the
 * control characters of the same number, and back. */
static size_t widen_gap(const char *at, size_t room, Text *out)
{
    (void)room;
    text_printf(out, "\xC2%c", *at);
    return 1;
}

static size_t narrow_gap(const char *at, size_t room, Text *out)
{
    if (room < 2 || at[0] != '\xC2')
        return 0;
    text_add_char(out, at[1]);
    return 2;
}

static void repair(char *bytes, size_t length)
{
    for (size_t at = 0; (at += valid_prefix(bytes + at, length - at)) < length;)
        bytes[at] = '?';
}

bool encoding_decode(Encoding encoding, const char *bytes, size_t length, Text *decoded)
{
    const size_t mark = mark_length(encoding, bytes, length), start = decoded->length;
    if (encoding > ENCODING_UTF8_MARKED)
        return convert("UTF-8", encodings[encoding].name, bytes + mark, length - mark, decoded,
                       encoding == ENCODING_EIGHT_BIT ? widen_gap : NULL);
    text_add_bytes(decoded, bytes + mark, length - mark);
    if (encoding == ENCODING_UTF8_MARKED) /* the mark was trusted, the rest not yet examined */
        repair(decoded->chars + start, decoded->length - start);
    return true;
}

bool encoding_encode(Encoding encoding, const char *utf8, size_t length, Text *encoded)
{
    text_add_bytes(encoded, encodings[encoding].mark, encodings[encoding].mark_length);
    return convert(encodings[encoding].name, "UTF-8", utf8, length, encoded,
                   encoding == ENCODING_EIGHT_BIT ? narrow_gap : NULL);
}

char *encoding_repair(Arena *arena, const char *string)
{
    char *copy = arena_strdup(arena, string);
    repair(copy, strlen(copy));
    return copy;
}
