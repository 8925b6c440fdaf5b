#include "formulas/machine/machine.h"

#include "flowgraph/operation.h"
#include "formulas/builtin.h"
#include "formulas/table/time_columns.h"
#include "support/files.h"
#include "symbolic/print.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define ESTIMATE "estimate"
#define NAME_HEADINGS "time-variable variable name operation op"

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
    const DataTable *table;
    const TableColumn *names, *times;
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

static void add_cell(Text *text, const CsvCell *cell)
{
    text_printf(text, "%s%s", text->length && *cell->text ? ", " : "", cell->text);
}

static void read_titles(const Reader *reader)
{
    Arena *arena = reader->work->arena;
    const DataTable *table = reader->table;
    for (size_t i = 0; i < table->csv->comments.count; i++)
        read_comment(arena, reader->machine, table->csv->comments.items[i]);
    if (reader->machine->title || !table->layout.titles.count)
        return;
    Text title = text_new(arena);
    for (size_t i = 0; i < table->layout.titles.items[0].count; i++)
        add_cell(&title, &table->layout.titles.items[0].items[i]);
    reader->machine->title = title.chars;
}

static bool names_an_operation(const DataTable *table, const TableColumn *column)
{
    for (size_t i = 0; i < table->layout.rows.count; i++) {
        const CsvCell *cell = csv_cell(table->layout.rows.items[i], column->index);
        if (cell && operation_is_named(cell->text))
            return true;
    }
    return false;
}

/* The first column that names an operation, else one that is headed so, else the first of text. */
static const TableColumn *column_of_names(const DataTable *table)
{
    const TableColumn *best = &table->columns.items[0];
    int most = 0;
    for (const TableColumn *column = best; column < table->columns.items + table->columns.count;
         column++) {
        if (!column->has_text || column->heading.contents == HOLDS_NOTES || column == table->units)
            continue;
        const bool is_headed = word_is_among(column->heading.name, NAME_HEADINGS);
        const bool is_usual =
            column->index == 0 && table->columns.count > 1 && column[1].has_numbers;
        const int likeness = 1 + is_headed + 2 * names_an_operation(table, column) + 4 * is_usual;
        best = likeness > most ? column : best;
        most = likeness > most ? likeness : most;
    }
    return best;
}

/* The columns of notes come first, since a note's first word may mark an estimate. */
static const char *note_in(const Reader *reader, CsvRow row)
{
    Text note = text_new(reader->work->arena), rest = text_new(reader->work->arena);
    for (size_t i = 0; i < row.count; i++) {
        const TableColumn *column = &reader->table->columns.items[i];
        if (column == reader->names || column == reader->times || column == reader->table->units)
            continue;
        const bool is_first = strncasecmp(row.items[i].text, ESTIMATE, strlen(ESTIMATE)) == 0 ||
                              (column->heading.contents == HOLDS_NOTES && *column->title.text);
        add_cell(is_first ? &note : &rest, &row.items[i]);
    }
    add_cell(&note, &(CsvCell){.text = rest.chars});
    return note.chars;
}

static void read_note(MachineRow *row, const char *note)
{
    row->is_estimate = strncasecmp(note, ESTIMATE, strlen(ESTIMATE)) == 0;
    const size_t first_word = strcspn(note, ":");
    if (row->is_estimate && first_word == strlen(ESTIMATE))
        note += first_word + strspn(note + first_word, ": ");
    row->note = *note ? note : NULL;
}

static const Expr *read_time(const Reader *reader, CsvRow row, const CsvCell *name)
{
    const Workspace *work = reader->work;
    const CsvCell *cell = csv_cell(row, reader->times->index);
    if (!cell) {
        report_error(work->diagnostics, name->span, "%s has no time", name->text);
        return NULL;
    }
    const Expr *time = data_table_time(work, reader->table, reader->times, row);
    if (!time || expr_sign(work->algebra, time) != SIGN_NEGATIVE)
        return time;
    report_error(work->diagnostics, cell->span, "the time of %s is negative", name->text);
    return NULL;
}

static void read_row(const Reader *reader, CsvRow cells)
{
    const Workspace *work = reader->work;
    const CsvCell *name = csv_cell(cells, reader->names->index);
    const MachineRow *earlier = name ? machine_row(reader->machine, name->text) : NULL;
    if (!name || !is_name(name->text)) {
        report_error(work->diagnostics, (name ? name : cells.items)->span,
                     "expected the name of a time-variable, not '%.40s'; the columns are name, "
                     "time and note, and a comment starts with '#'",
                     name ? name->text : "");
    } else if (earlier) {
        report_error(work->diagnostics, name->span, "duplicate row: %s is also on line %u",
                     earlier->name, span_line(earlier->span));
    } else {
        MachineRow row = {name->text, read_time(reader, cells, name), .span = name->span};
        read_note(&row, note_in(reader, cells));
        machine_add(work->arena, reader->machine, row);
    }
}

static bool find_columns(Reader *reader, const char *chosen)
{
    const Workspace *work = reader->work;
    const DataTable *table = reader->table;
    if (!table->layout.rows.count) {
        report_error(work->diagnostics, source_line(table->source, 1),
                     "this machine table has no rows; they look like 'ASSIGN,1.21', under the "
                     "heading 'time-variable,time (us)'");
        return false;
    }
    reader->names = column_of_names(table);
    const TimeChoice choice = {HOLDS_COUNT, reader->names, chosen,
                               arena_printf(work->arena, "--machine %s:", table->source->name)};
    const TableColumns times = time_columns(work, table, choice);
    reader->times = times.count ? times.items[0] : NULL;
    return reader->times != NULL;
}

static const Machine *read_machine(const Workspace *work, const char *name, const Source *source,
                                   const char *column)
{
    const size_t errors = work->diagnostics->errors;
    Reader reader = {work, data_table_read(work, source, true),
                     .machine = ARENA_NEW(work->arena, Machine)};
    if (!reader.table || !find_columns(&reader, column))
        return NULL;
    *reader.machine = (Machine){.name = name, .unit = reader.times->unit};
    read_titles(&reader);
    for (size_t i = 0; i < reader.table->layout.rows.count; i++)
        read_row(&reader, reader.table->layout.rows.items[i]);
    if (work->diagnostics->errors > errors)
        return NULL;
    time_column_warn_of_no_unit(work, reader.times);
    return reader.machine;
}

const Machine *machine_parse(const Workspace *work, const char *name, const Source *source)
{
    return read_machine(work, name, source, NULL);
}

const Machine *machine_load(const Workspace *work, const char *name)
{
    const char *colon = file_exists(name) ? NULL : strrchr(name, ':');
    const char *path = colon ? arena_strndup(work->arena, name, (size_t)(colon - name)) : name;
    const bool has_column = colon && colon[1] && file_exists(path);
    const Source *source = builtin_or_file(work, BUILTIN_MACHINE, has_column ? path : name);
    return source ? read_machine(work, name, source, has_column ? colon + 1 : NULL) : NULL;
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
