/* Takes a byte from a ring buffer whose size is a power of two. */
#include "firmware.h"

static uint8_t queue[32];
static volatile uint8_t head, tail;

int ring_get(void)
{
    if (head == tail)
        return -1;
    const uint8_t byte = queue[tail];
    tail = (tail + 1) & 31;
    return byte;
}

static void exercise(uint8_t size)
{
    queue[head] = bytes[0];
    head = (head + random_below(size / 4 + 2)) & 31;
    for (uint8_t i = 0; i < 3; i++)
        sink = ring_get();
}
