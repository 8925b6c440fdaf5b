/* Puts as many bytes into a ring buffer as it has room for. */
#include "firmware.h"

enum { CAPACITY = 24 };

typedef struct {
    uint8_t data[CAPACITY], head, tail;
} Ring;

uint8_t ring_write(Ring *ring, const uint8_t *data, uint8_t n)
{
    uint8_t written = 0;
    while (written < n) {
        uint8_t next = ring->head + 1;
        if (next == CAPACITY)
            next = 0;
        if (next == ring->tail)
            break;
        ring->data[ring->head] = data[written++];
        ring->head = next;
    }
    return written;
}

static void exercise(uint8_t size)
{
    static Ring ring;
    ring.head = random_below(CAPACITY);
    ring.tail = random_below(CAPACITY);
    sink = ring_write(&ring, bytes, size);
}
