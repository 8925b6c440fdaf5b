#include "formulas/table/heading.h"

#include "support/csv.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define THE_TIME "time times measured elapsed duration runtime"
#define TIME_WORDS                                                                                 \
    THE_TIME " timing timings walltime cputime latency zeit laufzeit dauer temps tiempo tempo"
#define LIKELY_WORDS "t mean median average avg cost real wall cpu user total"
#define SIDE_WORDS                                                                                 \
    "min max minimum maximum best worst fastest slowest lower upper percentile q1 q3 system sys "  \
    "timeout"
#define SPREAD_WORDS                                                                               \
    "stddev stdev stderr deviation variance uncertainty jitter iqr σ ± stdabw standardabweichung"
/* These may also be part of a machine's or a program's name. */
#define LIKELY_SPREAD_WORDS                                                                        \
    "std sd se sem dev err error errors sigma var ci cv mad rms rsd spread range margin "          \
    "confidence tolerance noise"
#define FILLERS "of the in per standard abs absolute rel relative interval run op call clock"
#define RATE_WORDS "throughput bandwidth rate speed speedup frequency freq"
#define RATE_UNITS                                                                                 \
    "hz khz mhz ghz mips flops mflops gflops tflops kops mops gops iops fps qps rps tps bps kbps " \
    "mbps gbps ipc"
#define COUNT_WORDS                                                                                \
    "iterations iteration iters runs run repetitions reps rounds samples count cnt trial trials "  \
    "seed relative ratio id"
#define NOTE_WORDS "note notes comment comments remark remarks description"
#define ONE_RUN "op ops operation iter iteration it call run loop"

enum { MOST_WORDS = 50 };

bool word_is_among(const char *word, const char *list)
{
    const size_t length = strlen(word);
    for (const char *at = list; *at; at += strspn(at, " ")) {
        const size_t own = strcspn(at, " ");
        if (own == length && strncasecmp(at, word, length) == 0)
            return true;
        at += own;
    }
    return false;
}

/* ---- Words ---- */

static size_t plus_minus_length(const char *at)
{
    return starts_with(at, "±") ? strlen("±") : starts_with(at, "+/-") ? strlen("+/-") : 0;
}

static bool is_in_word(const char *at)
{
    return (isalnum((unsigned char)*at) || (unsigned char)*at >= 128) && !csv_space_length(at) &&
           !plus_minus_length(at);
}

/* "/", "%", "(" and "±" are words too, and "per" is "/". */
static NameList words_of(Arena *arena, const char *text)
{
    NameList words = {0};
    for (const char *at = text; *at && words.count < MOST_WORDS;) {
        const char *start = at;
        while (is_in_word(at))
            at++;
        if (at > start) {
            const char *word = arena_strndup(arena, start, (size_t)(at - start));
            VECTOR_PUSH(arena, words, strcasecmp(word, "per") == 0 ? "/" : word);
        } else if (plus_minus_length(at)) {
            VECTOR_PUSH(arena, words, "±");
            at += plus_minus_length(at);
        } else {
            if (strchr("/%([", *at))
                VECTOR_PUSH(arena, words, *at == '/' ? "/" : *at == '%' ? "%" : "(");
            at += csv_space_length(at) ? csv_space_length(at) : 1;
        }
    }
    return words;
}

static bool has_word(NameList words, const char *list)
{
    for (size_t i = 0; i < words.count; i++)
        if (word_is_among(words.items[i], list))
            return true;
    return false;
}

static bool is_numeric(const char *word)
{
    return isdigit((unsigned char)*word);
}

static bool is_percentile(const char *word)
{
    return tolower((unsigned char)*word) == 'p' && is_numeric(word + 1) && strlen(word) > 2;
}

/* Whether no word names a thing, such as a machine or a parameter. */
static bool are_all_statistics(NameList words)
{
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        if (!word_is_among(word, TIME_WORDS " " LIKELY_WORDS " " SIDE_WORDS " " LIKELY_SPREAD_WORDS
                                            " " FILLERS " / % (") &&
            !unit_named(word) && !is_numeric(word) && !is_percentile(word))
            return false;
    }
    return true;
}

/* ---- Units ---- */

static WrittenUnit unit_of_word(const char *word)
{
    if (word_is_among(word, "min mins minute minutes"))
        return (WrittenUnit){UNIT_S, 60, 1};
    if (word_is_among(word, "h hr hrs hour hours"))
        return (WrittenUnit){UNIT_S, 3600, 1};
    if (word_is_among(word, "ps psec picosecond picoseconds"))
        return (WrittenUnit){UNIT_NS, 1, 1000};
    return (WrittenUnit){unit_named(word), 1, 1};
}

WrittenUnit written_unit(Arena *arena, const char *text)
{
    size_t length = strcspn(text, "/");
    if (text[length] && !word_is_among(text + length + 1, ONE_RUN))
        return (WrittenUnit){0};
    length -= length && text[length - 1] == '.';
    return unit_of_word(arena_strndup(arena, text, length));
}

/* Physicists head a column of times "t/ms". */
static bool divides_by_time(NameList words, const char *text)
{
    for (size_t i = 0; i + 1 < words.count; i++) {
        const size_t below = i + 1 + (i + 2 < words.count && is_numeric(words.items[i + 1]));
        if (*words.items[i] == '/' &&
            (unit_of_word(words.items[below]).unit || word_is_among(words.items[below], "clock")) &&
            !(i && word_is_among(words.items[i - 1],
                                 TIME_WORDS " " LIKELY_WORDS " " SIDE_WORDS " " SPREAD_WORDS)))
            return true;
    }
    return strstr(text, "s^-1") || strstr(text, "s⁻¹") || strstr(text, "s-1)");
}

/* The "4 MHz" of a machine's name is no unit of the column. */
static bool has_rate_unit(NameList words)
{
    for (size_t i = 0; i < words.count; i++)
        if (word_is_among(words.items[i], RATE_UNITS) && !(i && is_numeric(words.items[i - 1])))
            return true;
    return false;
}

bool is_unit_of_rate(Arena *arena, const char *text)
{
    const NameList words = words_of(arena, text);
    return divides_by_time(words, text) || has_rate_unit(words);
}

static const char *in_brackets(Arena *arena, const char *opening)
{
    return arena_strndup(arena, opening + 1, strcspn(opening + 1, "()[]"));
}

/* "(min)" is minutes only in a heading that has no other unit. */
static WrittenUnit unit_in_brackets(Arena *arena, const char *text)
{
    for (const char *open = strpbrk(text, "(["); open; open = strpbrk(open + 1, "([")) {
        const WrittenUnit unit = written_unit(arena, in_brackets(arena, open));
        if (unit.unit && (unit.times == unit.over || !unit_in_heading(text)))
            return unit;
    }
    return (WrittenUnit){0};
}

static const char *item_divided_by(NameList words)
{
    for (size_t i = 0; i + 1 < words.count; i++) {
        const char *item = words.items[i + 1];
        if (*words.items[i] == '/' && !unit_of_word(item).unit &&
            !word_is_among(item, ONE_RUN " ("))
            return item;
    }
    return NULL;
}

static bool is_scaled(Arena *arena, const char *text)
{
    const char *open = strpbrk(text, "([");
    const char *inside = open ? in_brackets(arena, open) : "";
    return strstr(inside, "000") || strstr(inside, "10^") || word_is_among(inside, "k") ||
           has_word(words_of(arena, inside), "thousand thousands million millions");
}

/* ---- Contents ---- */

static Contents contents_of_time(NameList words, const Heading *heading)
{
    const bool has_unit = heading->unit.unit, is_named = has_word(words, TIME_WORDS);
    bool is_side = has_word(words, SIDE_WORDS " " LIKELY_SPREAD_WORDS " " RATE_WORDS " %");
    for (size_t i = 0; i < words.count; i++)
        is_side |= is_percentile(words.items[i]);
    if (words.count == 1 && has_unit && strlen(*words.items) <= 2) /* NS and S may be parameters */
        return words.items[0][1] ? HOLDS_LIKELY_TIME : HOLDS_UNKNOWN;
    if (!has_unit && !is_named && !are_all_statistics(words))
        return HOLDS_UNKNOWN;
    if (is_side && heading->unit.times <= 1)
        return HOLDS_SIDE_TIME;
    if (has_unit && word_is_among(heading->name, THE_TIME))
        return HOLDS_THE_TIME;
    if (has_unit || is_named)
        return HOLDS_TIME;
    return has_word(words, LIKELY_WORDS) ? HOLDS_LIKELY_TIME : HOLDS_UNKNOWN;
}

static Contents contents_of(NameList words, const Heading *heading)
{
    for (size_t i = 1; i < words.count; i++) /* "mean ± sd" holds means */
        if (strcmp(words.items[i], "±") == 0 && i + 1 < words.count && *words.items[i + 1] != '(' &&
            *words.items[i - 1] != '(')
            words.count = i;
    if (!words.count)
        return HOLDS_UNKNOWN;
    if (word_is_among(words.items[0], NOTE_WORDS))
        return HOLDS_NOTES;
    if (words.count <= 2 && word_is_among(VECTOR_LAST(words), "unit units") &&
        word_is_among(words.items[0], "time unit units"))
        return HOLDS_UNITS;
    if (has_word(words, SPREAD_WORDS) ||
        (has_word(words, LIKELY_SPREAD_WORDS) && are_all_statistics(words)))
        return HOLDS_SPREAD;
    if (!heading->unit.unit && (has_rate_unit(words) || has_word(words, RATE_WORDS)))
        return HOLDS_RATE;
    if (!heading->unit.unit && word_is_among(heading->name, COUNT_WORDS))
        return HOLDS_COUNT;
    return contents_of_time(words, heading);
}

static const char *name_of(Arena *arena, const char *text)
{
    size_t length = strlen(text);
    if (length && strchr(")]", text[length - 1]))
        length = strcspn(text, "([");
    while (length && text[length - 1] == ' ')
        length--;
    return arena_strndup(arena, text, length);
}

Heading heading_read(Arena *arena, const char *text)
{
    const NameList words = words_of(arena, text);
    Heading heading = {name_of(arena, text), HOLDS_RATE, unit_in_brackets(arena, text),
                       item_divided_by(words), is_scaled(arena, text)};
    if (!heading.unit.unit && divides_by_time(words, text))
        return heading;
    if (!heading.unit.unit)
        heading.unit = (WrittenUnit){unit_in_heading(text), 1, 1};
    if (!heading.unit.unit && words.count && word_is_among(VECTOR_LAST(words), "minutes hours"))
        heading.unit = unit_of_word(VECTOR_LAST(words));
    heading.contents = contents_of(words, &heading);
    return heading;
}

bool heading_names_measure(Heading heading)
{
    return heading.unit.unit || heading.contents > HOLDS_UNKNOWN ||
           heading.contents == HOLDS_RATE || heading.contents == HOLDS_SPREAD;
}
