/* The values of integer and string literals. The scanner has already checked their form. */
#include "parser/pascal/reader.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "parser/pascal/grammar.tab.h"

/* A decimal beyond 63 bits keeps its text and has no value; beyond 64 it is a real, as in Free
 * Pascal. In other bases the top bit is the sign. */
void literal_integer(Reader *reader, Token *token, const char *digits, int base)
{
    errno = 0;
    unsigned long long value = strtoull(digits, NULL, base);
    token->kind = TOKEN_INTEGER;
    token->value = (int64_t)value;
    if (base == 10 && value > INT64_MAX) {
        token->kind = errno == ERANGE ? TOKEN_REAL : TOKEN_INTEGER;
        token->text = arena_strdup(reader->arena, digits);
    } else if (errno == ERANGE) {
        token->kind = TOKEN_INVALID;
        token->text = "this number does not fit in 64 bits";
    }
}

/* Reads the number after a "#". */
static unsigned long character_code(const char **text)
{
    int base = **text == '$' ? 16 : **text == '&' ? 8 : **text == '%' ? 2 : 10;
    char *end = NULL;
    unsigned long code = strtoul(*text + (base != 10), &end, base);
    *text = end;
    return code;
}

/* Copies the characters after an opening quote. Returns their number. */
static size_t copy_quoted(const char **text, char *copy)
{
    size_t length = 0;
    const char *at = *text;
    for (; *at && (at[0] != '\'' || at[1] == '\''); at++) {
        at += *at == '\'';
        copy[length++] = *at;
    }
    *text = at + (*at != '\0');
    return length;
}

void literal_string(Reader *reader, Token *token, const char *text)
{
    char *value = arena_alloc(reader->arena, strlen(text) + 1);
    size_t length = 0;
    while (*text) {
        char first = *text++;
        if (first == '\'')
            length += copy_quoted(&text, value + length);
        else if (first == '#')
            value[length++] = (char)character_code(&text);
        else
            value[length++] = (char)(toupper((unsigned char)*text++) ^ 0x40);
    }
    token->text = value;
    token->value = (int64_t)length;
}
