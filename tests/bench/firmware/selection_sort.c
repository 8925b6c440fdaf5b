/* Straight selection. */
#include "firmware.h"

void selection_sort(uint8_t *a, uint8_t n)
{
    for (uint8_t i = 0; i + 1 < n; i++) {
        uint8_t least = i;
        for (uint8_t j = i + 1; j < n; j++)
            if (a[j] < a[least])
                least = j;
        const uint8_t first = a[i];
        a[i] = a[least];
        a[least] = first;
    }
}

static void exercise(uint8_t size)
{
    selection_sort(bytes, size);
}
