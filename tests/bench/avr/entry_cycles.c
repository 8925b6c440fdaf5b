/* Prints the cycles that simavr counts in each call of a function, from its first instruction until
 * control is back at the address that the call left on the stack:
 *
 *     entry_cycles CHIP FIRMWARE ADDRESS
 *
 * It shares nothing with `clock`, whose formulas are held against it. */
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>
#include <stdio.h>
#include <stdlib.h>

enum { CYCLE_LIMIT = 1000000000, JUMP_TO_ITSELF = 0xCFFF };

static unsigned word_at(const uint8_t *bytes, unsigned address)
{
    return bytes[address] | bytes[address + 1] << 8;
}

static void step(avr_t *avr)
{
    if (avr_run(avr) != cpu_Running || avr->cycle > CYCLE_LIMIT) {
        fputs("entry_cycles: the firmware crashed or hung\n", stderr);
        exit(1);
    }
}

static void time_call(avr_t *avr)
{
    const avr_cycle_count_t start = avr->cycle;
    const unsigned top = word_at(avr->data, R_SPL);
    unsigned back = 0;
    for (unsigned i = 1; i <= avr->address_size; i++)
        back = back << 8 | avr->data[top + i];
    while (avr->pc != 2 * back || word_at(avr->data, R_SPL) <= top)
        step(avr);
    printf("cycles=%llu\n", (unsigned long long)(avr->cycle - start));
}

int main(int count, char **arguments)
{
    static elf_firmware_t firmware;
    avr_t *avr = count == 4 ? avr_make_mcu_by_name(arguments[1]) : NULL;
    if (!avr || elf_read_firmware(arguments[2], &firmware) != 0)
        return 2;
    const unsigned long entry = strtoul(arguments[3], NULL, 16);
    avr_init(avr);
    avr_load_firmware(avr, &firmware);
    while (word_at(avr->flash, avr->pc) != JUMP_TO_ITSELF) {
        if (avr->pc == entry)
            time_call(avr);
        else
            step(avr);
    }
    return 0;
}
