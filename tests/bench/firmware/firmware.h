/* What the routines of this folder share. Each file defines a function of its own name, which is
 * clocked, and `exercise`, which calls it on random data of a size. The size and a seed are read
 * from the input, unless SIZE and SEED give them. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { ROOM = 130, ROUNDS = 6 };

static uint32_t random_state;
static volatile int32_t sink;
static uint8_t bytes[ROOM], more_bytes[2 * ROOM];
static int16_t words[ROOM], more_words[ROOM];

static void exercise(uint8_t size);

static uint16_t random_word(void)
{
    random_state = random_state * 1664525 + 1013904223;
    return random_state >> 16;
}

static uint16_t random_below(uint16_t bound)
{
    return (uint32_t)random_word() * bound >> 16;
}

/* A string of `size` characters out of an alphabet. */
static char *random_text(uint8_t *room, uint8_t size, const char *alphabet, uint8_t letters)
{
    for (uint8_t i = 0; i < size; i++)
        room[i] = alphabet[random_below(letters)];
    room[size] = 0;
    return (char *)room;
}

int main(void)
{
#ifdef SIZE
    volatile int size = SIZE, seed = SEED;
#else
    int size, seed;
    if (scanf("%d %d", &size, &seed) != 2)
        return 1;
#endif
    random_state = (uint32_t)seed * 7919 + size;
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < size + 8; i++) {
            bytes[i] = random_word() >> 8;
            words[i] = (int16_t)random_word() >> 4;
            more_words[i] = (int16_t)random_word() >> 4;
        }
        exercise(size);
    }
    return 0;
}
