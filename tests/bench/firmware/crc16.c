/* CRC-16 of XMODEM, a bit at a time. */
#include "firmware.h"

uint16_t crc16(const uint8_t *data, int n)
{
    uint16_t crc = 0;
    while (n-- > 0) {
        crc ^= (uint16_t)*data++ << 8;
        for (int bit = 0; bit < 8; bit++)
            crc = crc & 0x8000 ? (crc << 1) ^ 0x1021 : crc << 1;
    }
    return crc;
}

static void exercise(uint8_t size)
{
    sink = crc16(bytes, size);
}
