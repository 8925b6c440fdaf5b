/* Two hexadecimal digits for each byte. */
#include "firmware.h"

static char digit(uint8_t nibble)
{
    return nibble < 10 ? '0' + nibble : 'A' + nibble - 10;
}

void hex_encode(char *out, const uint8_t *data, uint8_t n)
{
    for (uint8_t i = 0; i < n; i++) {
        *out++ = digit(data[i] >> 4);
        *out++ = digit(data[i] & 15);
    }
    *out = 0;
}

static void exercise(uint8_t size)
{
    hex_encode((char *)more_bytes, bytes, size);
}
