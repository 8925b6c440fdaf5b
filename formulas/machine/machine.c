#include "formulas/machine/machine.h"

#include "flowgraph/operation.h"
#include "formulas/builtin.h"
#include "formulas/machine/csv.h"
#include "symbolic/print.h"

#include <assert.h>
#include <ctype.h>
#include <string.h>
#include <strings.h>

#define ESTIMATE "estimate"

enum { LONGEST_KEY = 24 };

void machine_add(Arena *arena, Machine *machine, MachineRow row)
{
    row.name = upper_case(arena, row.name);
    const MachineRow *kept = arena_copy(arena, &row, sizeof row);
    VECTOR_PUSH(arena, machine->rows, kept);
    map_put(arena, &machine->by_name, kept->name, kept);
}

const MachineRow *machine_row(const Machine *machine, const char *name)
{
    return map_get(&machine->by_name, name);
}

/* ---- Reading ---- */

typedef struct {
    const Workspace *work;
    const Csv *csv;
    const CsvRow *heading; /* or NULL */
    Machine *machine;
} Reader;

static bool is_name(const char *text)
{
    if (isdigit((unsigned char)*text) || !*text)
        return false;
    while (isalnum((unsigned char)*text) || *text == '_')
        text++;
    return !*text;
}

/* In a row that was lined up with tabs, the time is not in the very next cell. */
static const CsvCell *time_cell(const Csv *csv, const CsvRow *row)
{
    assert(row->items);
    size_t column = 1;
    while (csv->separator == '\t' && column + 1 < row->count && !*row->items[column].text)
        column++;
    return column < row->count ? &row->items[column] : NULL;
}

static bool is_data(const Reader *reader, const CsvRow *row)
{
    const CsvCell *time = time_cell(reader->csv, row);
    return operation_is_named(row->items[0].text) ||
           (time && is_name(row->items[0].text) && csv_is_number(reader->work, time));
}

/* Of the rows above the data: the last that gives a unit, else the first with two cells. */
static const CsvRow *find_heading(const Reader *reader)
{
    const Csv *csv = reader->csv;
    const CsvRow *heading = NULL;
    for (size_t i = 0; i < csv->rows.count; i++) {
        const CsvRow *row = &csv->rows.items[i];
        const CsvCell *time = time_cell(csv, row);
        const bool has_unit = time && unit_in_heading(time->text);
        if (operation_is_named(row->items[0].text) ||
            (heading && !has_unit && is_data(reader, row)))
            break;
        if (has_unit || (time && !heading && !is_data(reader, row)))
            heading = row;
    }
    return heading;
}

static void read_comment(Arena *arena, Machine *machine, const char *comment)
{
    const size_t length = strcspn(comment, ":");
    if (length && length <= LONGEST_KEY && comment[length] && comment[length + 1] == ' ') {
        const char *value = comment + length + 1;
        VECTOR_PUSH(
            arena, machine->facts,
            (MachineFact){arena_strndup(arena, comment, length), value + strspn(value, " ")});
    } else if (!machine->title && *comment) {
        machine->title = comment;
    }
}

static const char *cells_joined(Arena *arena, const CsvCell *first, const CsvRow *row)
{
    Text text = text_new(arena);
    for (const CsvCell *cell = first; cell < row->items + row->count; cell++)
        text_printf(&text, "%s%s", text.length && *cell->text ? ", " : "", cell->text);
    return text.chars;
}

static void read_note(MachineRow *row, const char *note)
{
    row->is_estimate = strncasecmp(note, ESTIMATE, strlen(ESTIMATE)) == 0;
    const size_t first_word = strcspn(note, ":");
    if (row->is_estimate && first_word == strlen(ESTIMATE))
        note += first_word + strspn(note + first_word, ": ");
    row->note = *note ? note : NULL;
}

/* "ADDITION,0,61" must not be read as a time of 0 with the note 61. */
static bool has_split_number(const Reader *reader, const CsvRow *row, const CsvCell *time)
{
    const CsvRow *heading = reader->heading;
    if (reader->csv->separator != ',' || row->count < 3 || strchr(time->text, '.'))
        return false;
    const CsvCell *next = time + 1;
    const bool is_expected = heading && heading->count > 2 && heading->count >= row->count &&
                             strncasecmp(heading->items[2].text, "note", 4) != 0;
    return !is_expected && next->span.start == time->span.end + 1 &&
           isdigit((unsigned char)next->span.source->text[next->span.start]) &&
           csv_is_number(reader->work, next);
}

static const Expr *read_time(const Reader *reader, const CsvRow *row, const CsvCell *cell)
{
    const Workspace *work = reader->work;
    const char *name = row->items[0].text;
    if (!cell || !*cell->text) {
        report_error(work->diagnostics, row->items[0].span, "%s has no time", name);
        return NULL;
    }
    if (has_split_number(reader, row, cell)) {
        report_error(
            work->diagnostics, cell->span,
            "'%s,%s' is ambiguous, since commas also separate the columns; write a decimal "
            "point, or put the number or the note in quotes",
            cell->text, cell[1].text);
        return NULL;
    }
    const Expr *time = csv_number(work, reader->csv, cell);
    if (!time || expr_sign(work->algebra, time) != SIGN_NEGATIVE)
        return time;
    report_error(work->diagnostics, cell->span, "the time of %s is negative", name);
    return NULL;
}

static void read_row(const Reader *reader, const CsvRow *cells)
{
    const Workspace *work = reader->work;
    const CsvCell *name = &cells->items[0], *time = time_cell(reader->csv, cells);
    const MachineRow *earlier = machine_row(reader->machine, name->text);
    if (!is_name(name->text)) {
        report_error(work->diagnostics, name->span,
                     "expected the name of a time-variable, not '%.40s'; the columns are name, "
                     "time and note, and a comment starts with '#'",
                     name->text);
    } else if (earlier) {
        report_error(work->diagnostics, name->span, "duplicate row: %s is also on line %u",
                     earlier->name, span_line(earlier->span));
    } else {
        MachineRow row = {name->text, read_time(reader, cells, time), .span = name->span};
        read_note(&row, time ? cells_joined(work->arena, time + 1, cells) : "");
        machine_add(work->arena, reader->machine, row);
    }
}

/* A row of units under the heading must not silently overrule it. */
static void check_title(const Reader *reader, const CsvRow *row)
{
    const CsvCell *cell = time_cell(reader->csv, row);
    const Unit unit = cell ? unit_in_heading(cell->text) : UNIT_NONE;
    const CsvCell *heading = reader->heading ? time_cell(reader->csv, reader->heading) : NULL;
    if (unit && heading && unit != unit_in_heading(heading->text))
        report_error(reader->work->diagnostics, heading->span,
                     "this unit contradicts the one on line %u", span_line(cell->span));
}

static void read_rows(const Reader *reader)
{
    Machine *machine = reader->machine;
    for (size_t i = 0; i < reader->csv->rows.count; i++) {
        const CsvRow *row = &reader->csv->rows.items[i];
        const bool is_title =
            reader->heading ? row < reader->heading : !machine->rows.count && !is_data(reader, row);
        if (is_title)
            check_title(reader, row);
        if (is_title && !machine->title)
            machine->title = cells_joined(reader->work->arena, row->items, row);
        if (!is_title && row != reader->heading)
            read_row(reader, row);
    }
}

static void read_unit(const Reader *reader)
{
    const CsvCell *cell = reader->heading ? time_cell(reader->csv, reader->heading) : NULL;
    reader->machine->unit = cell ? unit_in_heading(cell->text) : UNIT_NONE;
    if (!reader->machine->unit)
        report_warning(reader->work->diagnostics,
                       cell ? cell->span : reader->machine->rows.items[0]->span,
                       "the times have no unit; head their column like 'time (us)', with s, ms, "
                       "us, ns or cycles");
}

const Machine *machine_parse(const Workspace *work, const char *name, const Source *source)
{
    const size_t errors = work->diagnostics->errors;
    Reader reader = {work, csv_read(work, source), NULL, ARENA_NEW(work->arena, Machine)};
    if (!reader.csv)
        return NULL;
    reader.machine->name = name;
    for (size_t i = 0; i < reader.csv->comments.count; i++)
        read_comment(work->arena, reader.machine, reader.csv->comments.items[i]);
    reader.heading = find_heading(&reader);
    read_rows(&reader);
    if (work->diagnostics->errors == errors && !reader.machine->rows.count)
        report_error(work->diagnostics, source_line(source, 1),
                     "this machine table has no rows; they look like 'ASSIGN,1.21', under the "
                     "heading 'time-variable,time (us)'");
    if (work->diagnostics->errors > errors)
        return NULL;
    read_unit(&reader);
    return reader.machine;
}

const Machine *machine_load(const Workspace *work, const char *name)
{
    const Source *source = builtin_or_file(work, BUILTIN_MACHINE, name);
    return source ? machine_parse(work, name, source) : NULL;
}

/* ---- Writing ---- */

static void write_comment(Text *out, const char *comment)
{
    text_add(out, "# ");
    for (; *comment; comment++)
        text_add_char(out, (char)(iscntrl((unsigned char)*comment) ? ' ' : *comment));
    text_add_char(out, '\n');
}

static const char *note_of(Arena *arena, const MachineRow *row)
{
    const char *note = row->note ? row->note : "";
    if (row->is_estimate && strncasecmp(note, ESTIMATE, strlen(ESTIMATE)) != 0)
        return arena_printf(arena, ESTIMATE "%s%s", *note ? ": " : "", note);
    /* The space keeps a note that is a number apart from the time. */
    return isdigit((unsigned char)*note) ? arena_printf(arena, " %s", note) : note;
}

void machine_write(Algebra *algebra, const Machine *machine, Text *out)
{
    if (machine->title)
        write_comment(out, machine->title);
    for (size_t i = 0; i < machine->facts.count; i++)
        write_comment(out, arena_printf(out->arena, "%s: %s", machine->facts.items[i].key,
                                        machine->facts.items[i].value));
    text_add(out, "time-variable,time");
    if (machine->unit)
        text_printf(out, " (%s)", unit_name(machine->unit));
    text_add(out, ",note\n");
    ExprPrinter *printer = expr_printer_new(algebra, (PrintStyle){.numbers = NUMBERS_DECIMAL});
    for (size_t i = 0; i < machine->rows.count; i++) {
        const MachineRow *row = machine->rows.items[i];
        text_printf(out, "%s,%s,", row->name, expr_print(printer, row->time));
        text_add_csv(out, note_of(out->arena, row));
        text_add_char(out, '\n');
    }
}
