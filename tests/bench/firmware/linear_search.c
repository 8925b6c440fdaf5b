/* The place of a key in a table. */
#include "firmware.h"

int linear_search(const int16_t *a, int n, int16_t key)
{
    for (int i = 0; i < n; i++)
        if (a[i] == key)
            return i;
    return -1;
}

static void exercise(uint8_t size)
{
    sink = linear_search(words, size, words[random_below(size + 8)]);
}
