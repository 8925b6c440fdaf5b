/* One step of a controller in fixed point, with limits on its integral and its output. */
#include "firmware.h"

static int16_t integral, previous;

static int16_t clamp(int32_t value, int16_t limit)
{
    if (value > limit)
        return limit;
    if (value < -limit)
        return -limit;
    return value;
}

int16_t pid_step(int16_t error)
{
    integral = clamp((int32_t)integral + error, 1500);
    const int32_t sum = 90L * error + 20L * integral + 35L * (error - previous);
    previous = error;
    return clamp(sum >> 8, 400);
}

static void exercise(uint8_t size)
{
    for (uint8_t i = 0; i <= size / 4; i++)
        sink = pid_step(words[i]);
}
