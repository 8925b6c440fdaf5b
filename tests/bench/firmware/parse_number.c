/* As atoi, with a sign and leading spaces. */
#include "firmware.h"

int16_t parse_number(const char *text)
{
    bool is_negative = false;
    int16_t value = 0;
    while (*text == ' ')
        text++;
    if (*text == '-') {
        is_negative = true;
        text++;
    }
    while (*text >= '0' && *text <= '9')
        value = value * 10 + (*text++ - '0');
    return is_negative ? -value : value;
}

static void exercise(uint8_t size)
{
    sink = parse_number(random_text(bytes, size, "  --0101010x", 12));
}
