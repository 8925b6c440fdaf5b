/* The place of a key in a sorted table. */
#include "firmware.h"

int binary_search(const int16_t *a, uint8_t n, int16_t key)
{
    uint8_t low = 0, high = n;
    while (low < high) {
        const uint8_t middle = (low + high) >> 1;
        if (a[middle] == key)
            return middle;
        if (a[middle] < key)
            low = middle + 1;
        else
            high = middle;
    }
    return -1;
}

static void exercise(uint8_t size)
{
    for (uint8_t i = 0; i < size; i++)
        words[i] = 2 * i;
    sink = binary_search(words, size, random_below(2 * size + 2) - 1);
}
