/* A finite impulse response in Q15. */
#include "firmware.h"

enum { TAPS = 8 };

void fir(int16_t *out, const int16_t *in, const int16_t *taps, uint8_t n)
{
    for (uint8_t i = 0; i < n; i++) {
        int32_t sum = 0;
        for (uint8_t k = 0; k < TAPS; k++)
            sum += (int32_t)in[i + k] * taps[k];
        out[i] = sum >> 15;
    }
}

static void exercise(uint8_t size)
{
    fir(words, words, more_words, size);
}
