/* The integer square root, a digit at a time. */
#include "firmware.h"

uint8_t square_root(uint16_t value)
{
    uint16_t root = 0, bit = 1U << 14;
    while (bit > value)
        bit >>= 2;
    while (bit) {
        if (value >= root + bit) {
            value -= root + bit;
            root = (root >> 1) + bit;
        } else {
            root >>= 1;
        }
        bit >>= 2;
    }
    return root;
}

static void exercise(uint8_t size)
{
    sink = square_root(random_below(size * size + 1));
}
