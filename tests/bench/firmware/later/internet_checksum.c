/* The ones' complement sum of IP headers. */
#include "../firmware.h"

uint16_t internet_checksum(const uint8_t *data, uint16_t n)
{
    uint32_t sum = 0;
    for (; n > 1; n -= 2, data += 2)
        sum += (uint16_t)data[0] << 8 | data[1];
    if (n)
        sum += (uint16_t)data[0] << 8;
    while (sum >> 16)
        sum = (sum & 0xFFFF) + (sum >> 16);
    return ~sum;
}

static void exercise(uint8_t size)
{
    sink = internet_checksum(bytes, size);
}
