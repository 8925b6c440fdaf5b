/* The digits of a number, by the library's division. */
#include "firmware.h"

uint8_t print_decimal(char *out, uint16_t value)
{
    uint8_t length = 0;
    do {
        out[length++] = '0' + value % 10;
        value /= 10;
    } while (value);
    return length;
}

static void exercise(uint8_t size)
{
    sink = print_decimal((char *)bytes, random_below(size * size + 1));
}
