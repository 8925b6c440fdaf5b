#include "support/nearest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum { LONGEST_WORD = 64 };

static bool alike(char left, char right)
{
    return tolower((unsigned char)left) == tolower((unsigned char)right);
}

static size_t least(size_t left, size_t right)
{
    return left < right ? left : right;
}

static size_t edit_distance(const char *left, size_t rows, const char *right, size_t columns)
{
    size_t table[3][LONGEST_WORD + 1] = {{0}};
    for (size_t j = 0; j <= columns; j++)
        table[0][j] = j;
    for (size_t i = 1; i <= rows; i++) {
        size_t *row = table[i % 3];
        const size_t *above = table[(i - 1) % 3], *two_above = table[(i + 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= columns; j++) {
            row[j] = least(least(row[j - 1], above[j]) + 1,
                           above[j - 1] + !alike(left[i - 1], right[j - 1]));
            if (i > 1 && j > 1 && alike(left[i - 1], right[j - 2]) &&
                alike(left[i - 2], right[j - 1]))
                row[j] = least(row[j], two_above[j - 2] + 1);
        }
    }
    return table[rows % 3][columns];
}

Nearest nearest_to(const char *word)
{
    const size_t tolerated = (strlen(word) + 2) / 3;
    return (Nearest){word, NULL, tolerated + 1};
}

void nearest_offer(Nearest *nearest, const char *candidate)
{
    const size_t rows = strlen(nearest->word), columns = strlen(candidate);
    const size_t longer = rows > columns ? rows : columns;
    if (longer > LONGEST_WORD || longer - least(rows, columns) >= nearest->distance)
        return;
    const size_t distance = edit_distance(nearest->word, rows, candidate, columns);
    if (distance < nearest->distance && distance < longer) {
        nearest->best = candidate;
        nearest->distance = distance;
    }
}

const char *nearest_hint(Arena *arena, const Nearest *nearest)
{
    return nearest->best ? arena_printf(arena, "; did you mean '%s'?", nearest->best) : "";
}
