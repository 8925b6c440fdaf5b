/* The median of each three neighbouring samples. */
#include "firmware.h"

void median3(uint8_t *out, const uint8_t *in, uint8_t n)
{
    for (uint8_t i = 0; i < n; i++) {
        uint8_t a = in[i], b = in[i + 1], c = in[i + 2];
        if (a > b) {
            const uint8_t greater = a;
            a = b;
            b = greater;
        }
        if (b > c)
            b = c;
        if (a > b)
            b = a;
        out[i] = b;
    }
}

static void exercise(uint8_t size)
{
    median3(more_bytes, bytes, size);
}
