#include "formulas/machine/unit.h"

#include "support/text.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_HEADING = 200 };

static const struct {
    const char *name;
    const char *spellings; /* each between spaces */
    long per_second;       /* 0 if it is no fixed time */
} units[] = {
    [UNIT_NONE] = {"", "", 0},
    [UNIT_S] = {"s", " s sec secs second seconds ", 1},
    [UNIT_MS] = {"ms", " ms msec msecs millisec millisecond milliseconds ", 1000},
    [UNIT_US] = {"us", " us usec usecs microsec microsecond microseconds ", 1000000},
    [UNIT_NS] = {"ns", " ns nsec nsecs nanosec nanosecond nanoseconds ", 1000000000},
    [UNIT_CYCLES] = {"cycles", " cycle cycles clocks clockcycles ", 0},
};

const char *unit_name(Unit unit)
{
    return units[unit].name;
}

/* The length of the mu that starts the text: Greek, the micro sign, or either in capitals. */
static size_t mu_length(const char *text)
{
    return starts_with(text, "μ") || starts_with(text, "µ") || starts_with(text, "Μ") ? 2 : 0;
}

static Unit unit_between(const char *start, const char *end)
{
    char word[LONGEST_HEADING + 3] = " ";
    size_t length = 1;
    for (const char *at = start; at < end && length <= LONGEST_HEADING; at++) {
        if (mu_length(at)) {
            word[length++] = 'u';
            at++;
        } else if (starts_with(at, "\u00A0")) {
            at++;
        } else if (*at != ' ') {
            word[length++] = (char)tolower((unsigned char)*at);
        }
    }
    word[length] = ' ';
    for (Unit unit = UNIT_S; unit < COUNT_OF(units); unit++)
        if (strstr(units[unit].spellings, word))
            return unit;
    return UNIT_NONE;
}

Unit unit_named(const char *name)
{
    return unit_between(name, name + strlen(name));
}

/* The length of what parts two words. A damaged mu, as in "?s", does not. */
static size_t gap_length(const char *at)
{
    if (starts_with(at, "（") || starts_with(at, "）"))
        return strlen("（");
    return *at && !isalnum((unsigned char)*at) && !strchr("?'", *at) && (unsigned char)*at < 128;
}

static const char *word_end(const char *at)
{
    while (*at && !gap_length(at))
        at += mu_length(at) ? 2 + strspn(at + 2, " ") : 1;
    return at;
}

/* A word that would scale a unit after it: "10 ns", "milli seconds", or a mu that was saved in
 * another code page. */
static bool may_be_prefix(const char *start, const char *end)
{
    static const char *const prefixes[] = {"milli", "micro", "nano", "pico", "kilo", "mega"};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (strncasecmp(start, prefixes[i], strlen(prefixes[i])) == 0)
            return true;
    return (end - start == 1 && tolower((unsigned char)*start) != 't') ||
           !isalpha((unsigned char)*start);
}

static Unit unit_among_words(const char *text)
{
    Unit found = UNIT_NONE;
    bool is_scaled = false;
    for (const char *at = text; *at; at += gap_length(at)) {
        const char *start = at;
        at = word_end(at);
        const Unit unit = unit_between(start, at);
        if (unit && (is_scaled || (found && found != unit)))
            return UNIT_NONE;
        found = unit ? unit : found;
        if (at > start)
            is_scaled = may_be_prefix(start, at) && (start == text || start[-1] != '-');
    }
    return found;
}

Unit unit_in_heading(const char *heading)
{
    for (const char *open = strpbrk(heading, "(["); open; open = strpbrk(open + 1, "([")) {
        const Unit unit = unit_between(open + 1, open + 1 + strcspn(open + 1, "()[]"));
        if (unit)
            return unit;
    }
    return unit_among_words(heading);
}

const Expr *unit_factor(Algebra *algebra, Unit from, Unit to)
{
    if (from == to)
        return expr_one();
    if (!units[from].per_second || !units[to].per_second)
        return NULL;
    return expr_ratio(algebra, units[to].per_second, units[from].per_second);
}
