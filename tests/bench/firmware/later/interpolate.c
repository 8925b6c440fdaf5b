/* A calibration curve in fixed point: finds the segment, and interpolates in it. */
#include "../firmware.h"

uint16_t interpolate(const uint8_t *levels, uint8_t n, uint16_t x)
{
    uint8_t i = 0;
    while (i < n && x >= 16) {
        x -= 16;
        i++;
    }
    if (i == n)
        return levels[n] << 4;
    return levels[i] * (16 - (uint8_t)x) + levels[i + 1] * (uint8_t)x;
}

static void exercise(uint8_t size)
{
    sink = interpolate(bytes, size, random_below(20 * size + 8));
}
