/* As strcmp. */
#include "firmware.h"

int compare_strings(const char *a, const char *b)
{
    while (*a && *a == *b) {
        a++;
        b++;
    }
    return (uint8_t)*a - (uint8_t)*b;
}

static void exercise(uint8_t size)
{
    const char *a = random_text(bytes, size, "aaaaaaaaaaaaaaab", 16);
    sink = compare_strings(a, random_text(more_bytes, size, "a", 1));
}
