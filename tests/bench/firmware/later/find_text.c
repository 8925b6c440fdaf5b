/* As strstr, by trying each place. */
#include "../firmware.h"

int find_text(const char *text, const char *word)
{
    for (int start = 0; text[start]; start++) {
        int i = 0;
        while (word[i] && text[start + i] == word[i])
            i++;
        if (!word[i])
            return start;
    }
    return -1;
}

static void exercise(uint8_t size)
{
    const char *text = random_text(bytes, size, "abc", 3);
    sink = find_text(text, random_text(more_bytes, random_below(5), "abc", 3));
}
