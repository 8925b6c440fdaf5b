/* Shell's sort, with gaps that halve. */
#include "../firmware.h"

void shell_sort(int16_t *a, int n)
{
    for (int gap = n >> 1; gap > 0; gap >>= 1) {
        for (int i = gap; i < n; i++) {
            const int16_t key = a[i];
            int j = i;
            for (; j >= gap && a[j - gap] > key; j -= gap)
                a[j] = a[j - gap];
            a[j] = key;
        }
    }
}

static void exercise(uint8_t size)
{
    shell_sort(words, size);
}
