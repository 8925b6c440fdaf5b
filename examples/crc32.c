/* The CRC-32 of Ethernet and zip, a bit at a time, as small firmware computes it. The loop inside
 * the macro is counted like any other.
 *   ONES  steps in which a 1 is shifted out */
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define EACH_BIT(mask) for (uint8_t mask = 0x80; mask; mask >>= 1)

uint32_t crc32(const uint8_t *data, size_t length)
{
    uint32_t crc = UINT32_MAX;
    while (length--) {
        crc ^= *data++;
        EACH_BIT(bit) {
            uint32_t out = crc & 1;
            crc >>= 1;
            if (out) /*@ ONES */
                crc ^= 0xEDB88320;
        }
    }
    return ~crc;
}

int main(void)
{
    printf("%08lx\n", (unsigned long)crc32((const uint8_t *)"123456789", 9));
    return 0;
}
