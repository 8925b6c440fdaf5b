/* Consistent overhead byte stuffing, for packets of under 254 bytes. */
#include "../firmware.h"

uint8_t cobs_encode(uint8_t *out, const uint8_t *data, uint8_t n)
{
    uint8_t code_at = 0, length = 1;
    for (uint8_t i = 0; i < n; i++) {
        if (data[i]) {
            out[length++] = data[i];
        } else {
            out[code_at] = length - code_at;
            code_at = length++;
        }
    }
    out[code_at] = length - code_at;
    return length;
}

static void exercise(uint8_t size)
{
    random_text(bytes, size, "\0abc", 4);
    sink = cobs_encode(more_bytes, bytes, size);
}
