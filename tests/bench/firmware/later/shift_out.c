/* Sends bytes on two pins, the highest bit first. */
#include "../firmware.h"
#include <avr/io.h>

void shift_out(const uint8_t *data, uint8_t n)
{
    while (n--) {
        const uint8_t byte = *data++;
        for (uint8_t mask = 0x80; mask; mask >>= 1) {
            if (byte & mask)
                PORTB |= 1 << PB3;
            else
                PORTB &= ~(1 << PB3);
            PORTB |= 1 << PB5;
            PORTB &= ~(1 << PB5);
        }
    }
}

static void exercise(uint8_t size)
{
    shift_out(bytes, size);
}
