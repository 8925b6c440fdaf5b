#include "support/csv.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* In the order in which they win a tie. '_' stands for a single space. */
#define SEPARATORS "\t;,|& _"
#define PADDING "\t;, "
#define ONE_SPACE '_'

/* The box-drawing characters, U+2500 to U+257F, take three bytes each. */
enum { BOX_LENGTH = 3 };

static bool is_box_drawing(const char *at)
{
    return at[0] == '\xE2' && (at[1] == '\x94' || at[1] == '\x95');
}

static size_t bar_length(const char *at)
{
    if (starts_with(at, "│") || starts_with(at, "┃") || starts_with(at, "║"))
        return BOX_LENGTH;
    return *at == '|';
}

/* Such as "|---|:-:|", "+====+" or "├──┼──┤". */
static bool is_ruled_line(const char *at)
{
    while (is_box_drawing(at) || (*at && strchr("-=+|:,; \t", *at)))
        at += is_box_drawing(at) ? BOX_LENGTH : 1;
    return !*at || *at == '\n';
}

/* ---- The separator ---- */

static bool is_between_digits(const char *start, const char *at)
{
    return at > start && isdigit((unsigned char)at[-1]) && isdigit((unsigned char)at[1]);
}

static bool is_latex_row(const char *line)
{
    const size_t length = strcspn(line, "\n");
    const char *at = memchr(line, '&', length);
    while (at && at < line + length && !starts_with(at, "\\\\"))
        at++;
    return at && at < line + length;
}

/* The first separator of a line. A comma that may be a decimal one, and a single space, are the
 * last resorts. */
static char vote_of_line(const char *line)
{
    const char *start = line + strspn(line, " \t");
    if (*start == '#' || is_ruled_line(start))
        return '\0';
    if (is_latex_row(start))
        return '&';
    char last_resort = '\0';
    bool is_quoted = false;
    for (const char *at = start; *at && *at != '\n'; at++) {
        is_quoted ^= *at == '"';
        if (!is_quoted && bar_length(at))
            return '|';
        if (is_quoted || !strchr(PADDING, *at))
            continue;
        const size_t spaces = strspn(at, " ");
        const bool is_padding =
            spaces && (strchr(PADDING "\n", at[spaces]) || bar_length(at + spaces));
        if (!is_padding && spaces != 1 && (*at != ',' || !is_between_digits(start, at)))
            return *at;
        if (!is_padding && !last_resort)
            last_resort = spaces ? ONE_SPACE : ',';
        at += spaces ? spaces - 1 : 0;
    }
    return last_resort;
}

/* Titles and names have single spaces too. So those count only if the last lines have nothing
 * better, and not all of these have a comma. */
static char choose_separator(const Source *source)
{
    size_t votes[128] = {0};
    size_t with_commas = 0; /* of the lines that vote for a single space */
    bool ends_with_spaces = false;
    for (uint32_t number = 0; number < source->line_count; number++) {
        const char *line = source->text + source->line_starts[number];
        const char vote = vote_of_line(line);
        votes[(int)vote]++;
        const bool has_comma = line[strcspn(line, ",\n")] == ',';
        with_commas += vote == ONE_SPACE && has_comma;
        if (vote)
            ends_with_spaces = vote == ONE_SPACE && (ends_with_spaces || !has_comma);
    }
    if (!ends_with_spaces || votes['\t'] > 1 || votes[';'] > 1 || votes['|'] > 1) {
        votes[ONE_SPACE] = 0;
        votes[','] += votes[','] ? with_commas : 0;
    }
    char best = SEPARATORS[0];
    for (const char *candidate = SEPARATORS; *candidate; candidate++)
        if (votes[(int)*candidate] > votes[(int)best])
            best = *candidate;
    return best;
}

/* ---- Cells ---- */

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const Source *source;
    Csv *csv;
    const char *at;
    bool splits_at_one_space;
    bool has_markup; /* of Markdown or LaTeX */
} Reader;

static Span span_of(const Reader *reader, const char *start, const char *end)
{
    const char *text = reader->source->text;
    return (Span){reader->source, (uint32_t)(start - text), (uint32_t)(end - text)};
}

size_t csv_space_length(const char *text)
{
    static const char *const spaces[] = {" ",      "\t",     "\u00A0", "\u202F",
                                         "\u2009", "\u200B", "\uFEFF"};
    for (size_t i = 0; i < COUNT_OF(spaces); i++)
        if (*text == *spaces[i] && starts_with(text, spaces[i]))
            return strlen(spaces[i]);
    return 0;
}

static const char *trimmed(Text text)
{
    const char *start = text.chars;
    while (csv_space_length(start))
        start += csv_space_length(start);
    const char *end = start;
    for (const char *at = start; *at; at += csv_space_length(at) ? csv_space_length(at) : 1)
        end = csv_space_length(at) ? end : at + 1;
    return arena_strndup(text.arena, start, (size_t)(end - start));
}

/* 0 if no separator comes next. A single space does not part "time" from "(ms)". */
static size_t separator_length(const Reader *reader)
{
    const char *at = reader->at, separator = reader->csv->separator;
    if (separator == '|')
        return bar_length(at);
    if (separator != ' ' || *at != ' ')
        return *at == separator;
    return at[1] == ' ' || (reader->splits_at_one_space && !strchr("([", at[1]));
}

static bool read_quoted(Reader *reader, Text *text)
{
    const char *opening = reader->at++;
    for (; *reader->at != '"' || reader->at[1] == '"'; reader->at++) {
        if (!*reader->at) {
            report_error(reader->diagnostics, span_of(reader, opening, opening + 1),
                         "this quote is not closed");
            return false;
        }
        reader->at += *reader->at == '"';
        text_add_char(text, *reader->at);
    }
    reader->at++;
    return true;
}

/* Passes over any markup that comes next, and adds the character that it stands for. */
static bool read_markup(Reader *reader, Text *text)
{
    static const char *const markdown[][2] = {
        {"`", ""}, {"**", ""}, {"\\|", "|"}, {"\\_", "_"}, {0}};
    static const char *const latex[][2] = {{"\\\\", ""},      {"\\mu", "μ"},
                                           {"\\textmu", "μ"}, {"\\pm", "±"},
                                           {"\\times", "×"},  {"\\sigma", "σ"},
                                           {"\\alpha", "α"},  {"\\beta", "β"},
                                           {"\\gamma", "γ"},  {"\\,", " "},
                                           {"\\ ", " "},      {"~", " "},
                                           {"\\_", "_"},      {"\\%", "%"},
                                           {"\\&", "&"},      {"$", ""},
                                           {"{", ""},         {"}", ""},
                                           {"\\hline", ""},   {"\\textbf", ""},
                                           {"\\texttt", ""},  {"\\textit", ""},
                                           {"\\textsc", ""},  {"\\emph", ""},
                                           {"\\mathrm", ""},  {0}};
    for (const char *const(*pair)[2] = reader->csv->separator == '&' ? latex : markdown; **pair;
         pair++) {
        if (starts_with(reader->at, (*pair)[0])) {
            text_add(text, (*pair)[1]);
            reader->at += strlen((*pair)[0]);
            return true;
        }
    }
    return false;
}

/* East Asian keyboards type the forms of ASCII from U+FF01 to U+FF5E. */
static char read_character(Reader *reader)
{
    const unsigned char *at = (const unsigned char *)reader->at;
    const int code = at[0] == 0xEF && (at[1] == 0xBC || at[1] == 0xBD)
                         ? (at[1] - 0xBC) * 0x40 + at[2] - 0x80 + ' '
                         : 0;
    if (code <= ' ' || code > '~')
        return *reader->at++;
    reader->at += strlen("（");
    return (char)code;
}

static bool read_cell(Reader *reader, CsvCell *cell)
{
    Text text = text_new(reader->arena);
    reader->at += strspn(reader->at, " ");
    const char *start = reader->at;
    if (*start == '"' && !reader->has_markup && !read_quoted(reader, &text))
        return false;
    while (*reader->at && *reader->at != '\n' && !separator_length(reader))
        if (!reader->has_markup || !read_markup(reader, &text))
            text_add_char(&text, read_character(reader));
    *cell = (CsvCell){trimmed(text), span_of(reader, start, reader->at)};
    return true;
}

static bool read_cells(Reader *reader, CsvRow *row)
{
    for (size_t gap = 1; gap; reader->at += gap) {
        CsvCell cell;
        if (!read_cell(reader, &cell))
            return false;
        VECTOR_PUSH(reader->arena, *row, cell);
        gap = *reader->at && *reader->at != '\n' ? separator_length(reader) : 0;
    }
    while (row->count && !*VECTOR_LAST(*row).text)
        row->count--;
    return true;
}

/* ---- Rows ---- */

/* A spreadsheet pads a comment with separators, as it does any short row. */
static void read_comment(Reader *reader)
{
    const char *start = reader->at + strspn(reader->at, " \t#");
    size_t length = strcspn(start, "\n");
    if (!reader->csv->rows.count && !memchr(start, '"', length)) {
        reader->at = start;
        reader->csv->comment_above = (CsvRow){0};
        read_cells(reader, &reader->csv->comment_above);
    }
    reader->at = start + length;
    while (length && strchr(PADDING, start[length - 1]))
        length--;
    VECTOR_PUSH(reader->arena, reader->csv->comments, arena_strndup(reader->arena, start, length));
}

static bool read_row(Reader *reader)
{
    CsvRow row = {0};
    if (!read_cells(reader, &row))
        return false;
    if (row.count == 1 && *row.items[0].text == '#')
        VECTOR_PUSH(reader->arena, reader->csv->comments,
                    row.items[0].text + strspn(row.items[0].text, "# "));
    else if (row.count)
        VECTOR_PUSH(reader->arena, reader->csv->rows, row);
    return true;
}

/* A line that only draws or frames the table. */
static bool is_decoration(const Reader *reader, const char *line)
{
    if (reader->csv->separator == '&')
        return !memchr(line, '&', strcspn(line, "\n")) || *line == '%';
    return is_ruled_line(line) || starts_with(line, "```");
}

static void drop_empty_columns(Csv *csv)
{
    size_t empty = SIZE_MAX;
    for (size_t i = 0; i < csv->rows.count; i++) {
        size_t column = 0;
        while (!*csv->rows.items[i].items[column].text)
            column++;
        if (column < empty && csv->rows.items[i].count > 1)
            empty = column;
    }
    for (size_t i = 0; i < csv->rows.count && empty != SIZE_MAX; i++) {
        CsvRow *row = &csv->rows.items[i];
        if (row->count > 1)
            *row = (CsvRow){row->items + empty, row->count - empty, row->count - empty};
    }
}

static void read_separator(Reader *reader)
{
    Csv *csv = reader->csv;
    if (strncasecmp(reader->at, "sep=", 4) == 0 && reader->at[4] && reader->at[4] != '\n') {
        csv->separator = reader->at[4];
        reader->at += strcspn(reader->at, "\n");
        return;
    }
    const char chosen = choose_separator(reader->source);
    reader->splits_at_one_space = chosen == ONE_SPACE;
    reader->has_markup = chosen == '&' || (chosen == '|' && !strstr(reader->at, "\"|"));
    csv->separator = (char)(chosen == ONE_SPACE ? ' ' : chosen);
}

const Csv *csv_read(Arena *arena, const Source *source, Diagnostics *diagnostics)
{
    Reader reader = {arena, diagnostics, source, ARENA_NEW(arena, Csv), .at = source->text};
    read_separator(&reader);
    for (; *reader.at; reader.at += *reader.at == '\n') {
        const char *line = reader.at + strspn(reader.at, " \t");
        if (*line == '#')
            read_comment(&reader);
        else if (is_decoration(&reader, line))
            reader.at += strcspn(reader.at, "\n");
        else if (!read_row(&reader))
            return NULL;
    }
    drop_empty_columns(reader.csv);
    return reader.csv;
}

const CsvCell *csv_cell(CsvRow row, size_t column)
{
    return column < row.count && *row.items[column].text ? &row.items[column] : NULL;
}
