/* The CRC of 1-Wire devices, a bit at a time. */
#include "firmware.h"

uint8_t crc8(const uint8_t *data, uint8_t n)
{
    uint8_t crc = 0;
    for (uint8_t i = 0; i < n; i++) {
        crc ^= data[i];
        for (uint8_t bit = 0; bit < 8; bit++)
            if (crc & 1)
                crc = (crc >> 1) ^ 0x8C;
            else
                crc >>= 1;
    }
    return crc;
}

static void exercise(uint8_t size)
{
    sink = crc8(bytes, size);
}
