/* Bubble sort. */
#include "firmware.h"

void bubble_sort(int16_t *a, int n)
{
    for (int i = 0; i < n - 1; i++)
        for (int j = 0; j < n - 1 - i; j++)
            if (a[j] > a[j + 1]) {
                const int16_t greater = a[j];
                a[j] = a[j + 1];
                a[j + 1] = greater;
            }
}

static void exercise(uint8_t size)
{
    bubble_sort(words, size);
}
