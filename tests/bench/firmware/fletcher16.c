/* Fletcher's checksum, reduced by subtraction. */
#include "firmware.h"

uint16_t fletcher16(const uint8_t *data, uint8_t n)
{
    uint16_t low = 0, high = 0;
    for (uint8_t i = 0; i < n; i++) {
        low += data[i];
        if (low >= 255)
            low -= 255;
        high += low;
        if (high >= 255)
            high -= 255;
    }
    return high << 8 | low;
}

static void exercise(uint8_t size)
{
    sink = fletcher16(bytes, size);
}
