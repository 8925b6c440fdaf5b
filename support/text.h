/* A string that grows in an arena:
 *
 *     Text text = text_new(arena);
 *     text_printf(&text, "%d cells", count);
 *     puts(text.chars);
 */
#ifndef SUPPORT_TEXT_H
#define SUPPORT_TEXT_H

#include "support/arena.h"

#include <stdbool.h>

typedef struct {
    Arena *arena;
    char *chars; /* always ends with a NUL */
    size_t length, capacity;
} Text;

Text text_new(Arena *arena);
/* Room for so many more bytes: an arena keeps every copy that is outgrown. */
void text_reserve(Text *text, size_t more);
void text_add(Text *text, const char *string);
void text_add_bytes(Text *text, const char *bytes, size_t length);
void text_add_char(Text *text, char character);
void text_repeat(Text *text, char character, size_t times);
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_truncate(Text *text, size_t length);

/* Adds one CSV field, quoted if it needs to be. Text that a spreadsheet would run as a formula gets
 * a leading space; numbers are left as they are. */
void text_add_csv(Text *text, const char *field);

/* The number of characters in UTF-8 text. */
size_t utf8_width(const char *bytes, size_t length);

bool starts_with(const char *string, const char *prefix);
/* Ignores ASCII case, as file extensions do. */
bool ends_with(const char *string, const char *suffix);
char *upper_case(Arena *arena, const char *string);

#endif
