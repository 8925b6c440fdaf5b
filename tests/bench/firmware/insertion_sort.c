/* Straight insertion. */
#include "firmware.h"

void insertion_sort(int16_t *a, uint8_t n)
{
    for (uint8_t i = 1; i < n; i++) {
        const int16_t key = a[i];
        uint8_t j = i;
        while (j > 0 && a[j - 1] > key) {
            a[j] = a[j - 1];
            j--;
        }
        a[j] = key;
    }
}

static void exercise(uint8_t size)
{
    insertion_sort(words, size);
}
