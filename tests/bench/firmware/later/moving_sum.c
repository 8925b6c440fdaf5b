/* The mean of the last eight samples, kept in a ring buffer. */
#include "../firmware.h"

static uint8_t window[8], place;
static uint16_t total;

void moving_sum(uint8_t *samples, uint8_t n)
{
    for (uint8_t i = 0; i < n; i++) {
        total += samples[i] - window[place];
        window[place] = samples[i];
        if (++place == sizeof window)
            place = 0;
        samples[i] = total / sizeof window;
    }
}

static void exercise(uint8_t size)
{
    moving_sum(bytes, size);
}
