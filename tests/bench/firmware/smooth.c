/* An exponential moving average. */
#include "firmware.h"

int16_t smooth(int16_t *samples, int n, int16_t level)
{
    for (int i = 0; i < n; i++) {
        level += (samples[i] - level) >> 3;
        samples[i] = level;
    }
    return level;
}

static void exercise(uint8_t size)
{
    sink = smooth(words, size, more_words[0]);
}
