/* Text as people save it, to and from UTF-8.
 *
 * A byte-order mark, or the zero bytes of UTF-16, decide the encoding. Other text is UTF-8 if it is
 * valid as such, and otherwise is read as Windows-1252. That guess cannot change a result: beyond
 * ASCII, the code pages differ only in comments, strings and notes, and it converts back exactly.
 */
#ifndef SUPPORT_ENCODING_H
#define SUPPORT_ENCODING_H

#include "support/text.h"

typedef enum {
    ENCODING_UTF8,
    ENCODING_UTF8_MARKED,
    ENCODING_UTF16LE,
    ENCODING_UTF16BE,
    ENCODING_UTF32LE,
    ENCODING_UTF32BE,
    ENCODING_EIGHT_BIT
} Encoding;

Encoding encoding_detect(const char *bytes, size_t length);

/* Appends the bytes as UTF-8, less any byte-order mark. False if they are not in that encoding. */
bool encoding_decode(Encoding encoding, const char *bytes, size_t length, Text *decoded);

/* Appends UTF-8 text as a file in that encoding holds it, with its byte-order mark if it has one.
 */
bool encoding_encode(Encoding encoding, const char *utf8, size_t length, Text *encoded);

/* The text with each byte that is not part of a UTF-8 character replaced by '?'. For file names. */
char *encoding_repair(Arena *arena, const char *string);

#endif
