/* CRC-32 from a table of nibbles in flash memory. */
#include "firmware.h"
#include <avr/pgmspace.h>

static const uint32_t table[16] PROGMEM = {
    0x00000000, 0x1DB71064, 0x3B6E20C8, 0x26D930AC, 0x76DC4190, 0x6B6B51F4, 0x4DB26158, 0x5005713C,
    0xEDB88320, 0xF00F9344, 0xD6D6A3E8, 0xCB61B38C, 0x9B64C2B0, 0x86D3D2D4, 0xA00AE278, 0xBDBDF21C};

uint32_t crc32(const uint8_t *data, uint16_t n)
{
    uint32_t crc = 0xFFFFFFFF;
    for (uint16_t i = 0; i < n; i++) {
        crc ^= data[i];
        crc = pgm_read_dword(&table[crc & 15]) ^ crc >> 4;
        crc = pgm_read_dword(&table[crc & 15]) ^ crc >> 4;
    }
    return ~crc;
}

static void exercise(uint8_t size)
{
    sink = crc32(bytes, size);
}
