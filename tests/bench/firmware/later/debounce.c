/* Counts the presses of a key, each of which must last three samples. */
#include "../firmware.h"

uint8_t debounce(const uint8_t *samples, uint8_t n)
{
    uint8_t presses = 0, held = 0;
    for (uint8_t i = 0; i < n; i++) {
        if (samples[i] < 64)
            held = 0;
        else if (held < 3 && ++held == 3)
            presses++;
    }
    return presses;
}

static void exercise(uint8_t size)
{
    sink = debounce(bytes, size);
}
