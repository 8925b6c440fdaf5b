/* Frames a packet for a serial line. */
#include "firmware.h"

uint8_t slip_encode(uint8_t *out, const uint8_t *data, uint8_t n)
{
    uint8_t length = 0;
    for (uint8_t i = 0; i < n; i++) {
        switch (data[i]) {
        case 0xC0:
            out[length++] = 0xDB;
            out[length++] = 0xDC;
            break;
        case 0xDB:
            out[length++] = 0xDB;
            out[length++] = 0xDD;
            break;
        default:
            out[length++] = data[i];
        }
    }
    out[length++] = 0xC0;
    return length;
}

static void exercise(uint8_t size)
{
    random_text(bytes, size,
                "\xC0\xDB"
                "abc\xFF",
                6);
    sink = slip_encode(more_bytes, bytes, size);
}
