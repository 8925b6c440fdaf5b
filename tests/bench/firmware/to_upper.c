/* Turns a string into capitals. */
#include "firmware.h"

void to_upper(char *text)
{
    for (; *text; text++)
        if (*text >= 'a' && *text <= 'z')
            *text -= 'a' - 'A';
}

static void exercise(uint8_t size)
{
    to_upper(random_text(bytes, size, "az Q{m7", 7));
}
