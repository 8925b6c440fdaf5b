#include "support/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { FIRST_CAPACITY = 32, SHORT_STRING = 256, LARGE_TEXT = 1 << 20 };

Text text_new(Arena *arena)
{
    return (Text){arena, arena_alloc(arena, FIRST_CAPACITY), 0, FIRST_CAPACITY};
}

void text_reserve(Text *text, size_t more)
{
    if (text->length + more < text->capacity)
        return;
    /* An arena keeps every outgrown copy, while room that is never touched costs nothing. */
    text->capacity += (text->length < LARGE_TEXT ? 1 : 3) * text->length + more;
    text->chars = memcpy(arena_alloc(text->arena, text->capacity), text->chars, text->length);
}

/* Lengthens the text and returns where the new bytes go. */
static char *extend(Text *text, size_t length)
{
    const size_t old_length = text->length;
    text_reserve(text, length);
    text->length += length;
    text->chars[text->length] = '\0';
    return text->chars + old_length;
}

void text_add_bytes(Text *text, const char *bytes, size_t length)
{
    if (length)
        memcpy(extend(text, length), bytes, length);
}

void text_add(Text *text, const char *string)
{
    text_add_bytes(text, string, strlen(string));
}

void text_add_char(Text *text, char character)
{
    *extend(text, 1) = character;
}

void text_repeat(Text *text, char character, size_t times)
{
    memset(extend(text, times), character, times);
}

void text_printf(Text *text, const char *format, ...)
{
    char draft[SHORT_STRING]; /* most strings are then formatted only once */
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(draft, sizeof draft, format, arguments);
    va_end(arguments);
    if (length < SHORT_STRING) {
        text_add_bytes(text, draft, length < 0 ? 0 : (size_t)length);
        return;
    }
    va_start(arguments, format);
    vsnprintf(extend(text, (size_t)length), (size_t)length + 1, format, arguments);
    va_end(arguments);
}

void text_truncate(Text *text, size_t length)
{
    if (length < text->length) {
        text->length = length;
        text->chars[length] = '\0';
    }
}

static bool spreadsheet_would_run(const char *field)
{
    char *end = NULL;
    (void)strtod(field, &end);
    return *field && strchr("=+-@\t\r", *field) && *end;
}

void text_add_csv(Text *text, const char *field)
{
    const bool guarded = spreadsheet_would_run(field);
    if (!guarded && !strpbrk(field, ",\"\n\r")) {
        text_add(text, field);
        return;
    }
    text_add(text, guarded ? "\" " : "\"");
    for (; *field; field++)
        text_repeat(text, *field, *field == '"' ? 2 : 1);
    text_add_char(text, '"');
}

size_t utf8_width(const char *bytes, size_t length)
{
    size_t width = 0;
    for (size_t i = 0; i < length; i++)
        width += ((unsigned char)bytes[i] & 0xC0U) != 0x80U;
    return width;
}

bool starts_with(const char *string, const char *prefix)
{
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool ends_with(const char *string, const char *suffix)
{
    const size_t length = strlen(string), suffix_length = strlen(suffix);
    return length >= suffix_length && strcasecmp(string + length - suffix_length, suffix) == 0;
}

char *upper_case(Arena *arena, const char *string)
{
    char *copy = arena_strdup(arena, string);
    for (char *at = copy; *at; at++)
        *at = (char)toupper((unsigned char)*at);
    return copy;
}
