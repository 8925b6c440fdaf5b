#include "formulas/machine/csv.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define SEPARATORS "\t;, "
#define DIGITS "0123456789"

/* ---- The separator ---- */

static bool is_between_digits(const char *start, const char *at)
{
    return at > start && isdigit((unsigned char)at[-1]) && isdigit((unsigned char)at[1]);
}

/* The first separator of a line. A comma that may be a decimal one is the last resort. */
static char vote_of_line(const char *line)
{
    const char *start = line + strspn(line, " \t");
    char last_resort = '\0';
    bool is_quoted = false;
    for (const char *at = start; *at && *at != '\n' && *start != '#'; at++) {
        is_quoted ^= *at == '"';
        if (is_quoted || !strchr(SEPARATORS, *at))
            continue;
        const size_t spaces = strspn(at, " ");
        if (*at == ',' && is_between_digits(start, at))
            last_resort = ',';
        else if (!spaces || (spaces > 1 && !strchr(SEPARATORS "\n", at[spaces])))
            return *at;
        else
            at += spaces - 1;
    }
    return last_resort;
}

static char choose_separator(const Source *source)
{
    size_t votes[128] = {0};
    for (uint32_t line = 0; line < source->line_count; line++)
        votes[(int)vote_of_line(source->text + source->line_starts[line])]++;
    char best = SEPARATORS[0];
    for (const char *candidate = SEPARATORS; *candidate; candidate++)
        if (votes[(int)*candidate] > votes[(int)best])
            best = *candidate;
    return best;
}

/* ---- Cells ---- */

typedef struct {
    const Workspace *work;
    const Source *source;
    Csv *csv;
    const char *at;
} Reader;

static Span span_of(const Reader *reader, const char *start, const char *end)
{
    const char *text = reader->source->text;
    return (Span){reader->source, (uint32_t)(start - text), (uint32_t)(end - text)};
}

/* The length of a space of any width that starts the text. */
static size_t space_length(const char *text)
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
    while (space_length(start))
        start += space_length(start);
    const char *end = start;
    for (const char *at = start; *at; at += space_length(at) ? space_length(at) : 1)
        end = space_length(at) ? end : at + 1;
    return arena_strndup(text.arena, start, (size_t)(end - start));
}

static bool ends_cell(const Reader *reader)
{
    const char *at = reader->at, separator = reader->csv->separator;
    return !*at || *at == '\n' || (*at == separator && (separator != ' ' || at[1] == ' '));
}

static bool read_quoted(Reader *reader, Text *text)
{
    const char *opening = reader->at++;
    for (; *reader->at != '"' || reader->at[1] == '"'; reader->at++) {
        if (!*reader->at) {
            report_error(reader->work->diagnostics, span_of(reader, opening, opening + 1),
                         "this quote is not closed");
            return false;
        }
        reader->at += *reader->at == '"';
        text_add_char(text, *reader->at);
    }
    reader->at++;
    return true;
}

static bool read_cell(Reader *reader, CsvCell *cell)
{
    Text text = text_new(reader->work->arena);
    reader->at += strspn(reader->at, " ");
    const char *start = reader->at;
    if (*start == '"' && !read_quoted(reader, &text))
        return false;
    for (; !ends_cell(reader); reader->at++)
        text_add_char(&text, *reader->at);
    *cell = (CsvCell){trimmed(text), span_of(reader, start, reader->at)};
    return true;
}

/* A spreadsheet pads a comment with separators, as it does any short row. */
static void read_comment(Reader *reader)
{
    const char *start = reader->at + strspn(reader->at, " \t#");
    size_t length = strcspn(start, "\n");
    reader->at = start + length;
    while (length && strchr(SEPARATORS, start[length - 1]))
        length--;
    VECTOR_PUSH(reader->work->arena, reader->csv->comments,
                arena_strndup(reader->work->arena, start, length));
}

static bool read_row(Reader *reader)
{
    Arena *arena = reader->work->arena;
    CsvRow row = {0};
    for (bool more = true; more; reader->at += more) {
        CsvCell cell;
        if (!read_cell(reader, &cell))
            return false;
        VECTOR_PUSH(arena, row, cell);
        more = *reader->at && *reader->at != '\n';
    }
    while (row.count && !*VECTOR_LAST(row).text)
        row.count--;
    if (row.count == 1 && *row.items[0].text == '#')
        VECTOR_PUSH(arena, reader->csv->comments,
                    row.items[0].text + strspn(row.items[0].text, "# "));
    else if (row.count)
        VECTOR_PUSH(arena, reader->csv->rows, row);
    return true;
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

/* ---- Numbers ---- */

typedef struct {
    const char *plain; /* with no grouping, and a point for its decimal mark */
    char mark;         /* the decimal mark as written, or NUL */
    bool may_be_group; /* as in "1,200" */
} Numeral;

static bool starts_group(const char *digits)
{
    return strspn(digits, DIGITS) == 3;
}

static char decimal_mark(const char *text)
{
    const char *comma = strrchr(text, ','), *point = strrchr(text, '.');
    const char *last = !comma || (point && point > comma) ? point : comma;
    return (char)(last && strchr(text, *last) == last ? *last : '\0');
}

static Numeral numeral_of(Arena *arena, const char *text)
{
    Numeral numeral = {.mark = decimal_mark(text)};
    Text plain = text_new(arena);
    if (starts_with(text, "−") || *text == '-')
        text_add_char(&plain, '-');
    text += starts_with(text, "−") ? strlen("−") : *text == '-' || *text == '+';
    for (const char *at = text; *at; at++) {
        const size_t gap = strchr(",.'", *at) ? 1 : space_length(at);
        if (*at == numeral.mark) {
            numeral.may_be_group =
                at > text && at - text <= 3 && *text != '0' && starts_group(at + 1) && !at[4];
            text_add_char(&plain, '.');
        } else if (gap && at > text && *text != '0' && starts_group(at + gap)) {
            at += gap - 1;
        } else {
            text_add_char(&plain, (char)(gap ? ' ' : *at));
        }
    }
    numeral.plain = plain.chars;
    return numeral;
}

static const Expr *numeral_value(const Workspace *work, Numeral numeral)
{
    const char *slash = strchr(numeral.plain, '/');
    if (!slash)
        return expr_decimal(work->algebra, numeral.plain);
    const char *above = arena_strndup(work->arena, numeral.plain, (size_t)(slash - numeral.plain));
    const Expr *top = expr_decimal(work->algebra, above);
    const Expr *bottom = expr_decimal(work->algebra, slash + 1);
    return top && bottom && !expr_is_zero(bottom) ? expr_div(work->algebra, top, bottom) : NULL;
}

static void find_decimal_marks(Arena *arena, Csv *csv)
{
    for (size_t i = 0; i < csv->rows.count; i++) {
        for (size_t j = 0; j < csv->rows.items[i].count; j++) {
            const Numeral numeral = numeral_of(arena, csv->rows.items[i].items[j].text);
            if (numeral.may_be_group || numeral.plain[strspn(numeral.plain, DIGITS ".eE+-")])
                continue;
            csv->has_decimal_comma |= numeral.mark == ',';
            csv->has_decimal_point |= numeral.mark == '.';
        }
    }
}

static bool is_ambiguous(const Csv *csv, Numeral numeral)
{
    if (!numeral.may_be_group)
        return false;
    if (numeral.mark == '.')
        return csv->has_decimal_comma;
    return csv->has_decimal_point || !(csv->has_decimal_comma || csv->separator == ';');
}

bool csv_is_number(const Workspace *work, const CsvCell *cell)
{
    return numeral_value(work, numeral_of(work->arena, cell->text)) != NULL;
}

const Expr *csv_number(const Workspace *work, const Csv *csv, const CsvCell *cell)
{
    const Numeral numeral = numeral_of(work->arena, cell->text);
    const Expr *value = numeral_value(work, numeral);
    if (algebra_failed(work->algebra)) {
        report_error(work->diagnostics, cell->span, "%s", algebra_error(work->algebra));
        algebra_clear_failure(work->algebra);
    } else if (!value) {
        report_error(work->diagnostics, cell->span, "'%.40s' is not a number", cell->text);
    } else if (is_ambiguous(csv, numeral)) {
        report_error(work->diagnostics, cell->span,
                     "'%s' is ambiguous: its '%c' may mark decimals or thousands; leave out marks "
                     "for thousands, and use one decimal mark throughout",
                     cell->text, numeral.mark);
    } else {
        return value;
    }
    return NULL;
}

const Csv *csv_read(const Workspace *work, const Source *source)
{
    Csv *csv = ARENA_NEW(work->arena, Csv);
    Reader reader = {work, source, csv, source->text};
    if (strncasecmp(reader.at, "sep=", 4) == 0 && reader.at[4] && reader.at[4] != '\n') {
        csv->separator = reader.at[4];
        reader.at += strcspn(reader.at, "\n");
    } else {
        csv->separator = choose_separator(source);
    }
    for (; *reader.at; reader.at += *reader.at == '\n') {
        if (reader.at[strspn(reader.at, " \t")] == '#')
            read_comment(&reader);
        else if (!read_row(&reader))
            return NULL;
    }
    drop_empty_columns(csv);
    find_decimal_marks(work->arena, csv);
    return csv;
}
