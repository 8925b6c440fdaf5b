/* The difference between the greatest and the least sample. */
#include "../firmware.h"

int16_t peak_to_peak(const int16_t *samples, int n)
{
    int16_t least = INT16_MAX, most = INT16_MIN;
    for (int i = 0; i < n; i++) {
        if (samples[i] < least)
            least = samples[i];
        if (samples[i] > most)
            most = samples[i];
    }
    return n > 0 ? most - least : 0;
}

static void exercise(uint8_t size)
{
    sink = peak_to_peak(words, size);
}
