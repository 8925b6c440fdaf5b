/* Run-length encoding. */
#include "../firmware.h"

uint8_t run_lengths(uint8_t *out, const uint8_t *data, uint8_t n)
{
    uint8_t length = 0, i = 0;
    while (i < n) {
        const uint8_t first = i++;
        while (i < n && data[i] == data[first])
            i++;
        out[length++] = i - first;
        out[length++] = data[first];
    }
    return length;
}

static void exercise(uint8_t size)
{
    random_text(bytes, size, "aab", 3);
    sink = run_lengths(more_bytes, bytes, size);
}
