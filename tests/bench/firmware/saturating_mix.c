/* Adds two signals with a gain in Q8, and clips the sum. */
#include "firmware.h"

void saturating_mix(int16_t *out, const int16_t *in, uint8_t n, int16_t gain)
{
    for (uint8_t i = 0; i < n; i++) {
        int32_t sum = out[i] + ((int32_t)in[i] * gain >> 8);
        if (sum > 2047)
            sum = 2047;
        else if (sum < -2048)
            sum = -2048;
        out[i] = sum;
    }
}

static void exercise(uint8_t size)
{
    saturating_mix(words, more_words, size, random_below(512));
}
