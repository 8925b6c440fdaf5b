#include "formulas/table/layout.h"

#include "flowgraph/operation.h"
#include "formulas/table/quantity.h"

#include <string.h>
#include <strings.h>

#define NO_ROW SIZE_MAX

typedef struct {
    const Workspace *work;
    Arena *arena;
    const Csv *csv;
    bool is_machine;
    TableLayout *layout;
} Reader;

static size_t count_quantities(const Reader *reader, CsvRow row)
{
    size_t count = 0;
    for (size_t i = 0; i < row.count; i++)
        count += cell_is_quantity(reader->arena, row, i);
    return count;
}

/* ---- The heading ---- */

typedef enum { NO_HEADING, HAS_WORDS, NAMES_A_MEASURE, NAMES_A_UNIT } Likeness;

static Likeness likeness_of(const Reader *reader, CsvRow row, size_t least_width)
{
    if (row.count < least_width || cell_is_quantity(reader->arena, row, 0) ||
        cell_is_quantity(reader->arena, row, 1))
        return NO_HEADING;
    Likeness likeness = HAS_WORDS;
    for (size_t i = 0; i < row.count; i++) {
        if (cell_is_quantity(reader->arena, row, i))
            return likeness == NAMES_A_UNIT ? likeness : NO_HEADING;
        const Heading heading = heading_read(reader->arena, row.items[i].text);
        if (heading.unit.unit || strcasecmp(heading.name, "time") == 0)
            likeness = NAMES_A_UNIT;
        else if (heading_names_measure(heading) && likeness == HAS_WORDS)
            likeness = NAMES_A_MEASURE;
    }
    return likeness;
}

/* "ms" for "ms", "(ms)" or "[ms]", and likewise for a rate; else NULL. */
static const char *bare_unit(const Reader *reader, const char *text)
{
    text += strspn(text, "([");
    const char *unit = arena_strndup(reader->arena, text, strcspn(text, ")]"));
    return unit_named(unit) || (!strchr(unit, ' ') && is_unit_of_rate(reader->arena, unit)) ? unit
                                                                                            : NULL;
}

/* It has a unit under a time's heading, or nothing but units. */
static bool is_row_of_units(const Reader *reader, CsvRow heading, CsvRow row)
{
    bool has_unit = false, has_other = false, is_under_time = false;
    for (size_t i = 0; i < row.count; i++) {
        const char *text = row.items[i].text;
        const bool is_unit = i < heading.count && bare_unit(reader, text);
        has_unit |= is_unit;
        has_other |= !is_unit && !strchr("-([", *text);
        is_under_time |=
            is_unit && heading_names_measure(heading_read(reader->arena, heading.items[i].text));
    }
    return has_unit && (is_under_time || !has_other) && !count_quantities(reader, row);
}

/* Above the data, the last of the rows that are most like a heading. Titles may hold numbers too,
 * as in "Cores,4", so the less a row is like a heading, the further the search goes on. */
static size_t find_heading(const Reader *reader)
{
    const CsvRows rows = reader->csv->rows;
    const size_t least_width = rows.count && VECTOR_LAST(rows).count == 1 && !reader->is_machine &&
                                       cell_is_quantity(reader->arena, VECTOR_LAST(rows), 0)
                                   ? 1
                                   : 2;
    size_t heading = NO_ROW, numbers = 0; /* since the heading */
    Likeness best = NO_HEADING;
    for (size_t i = 0; i < rows.count; i++) {
        const CsvRow row = rows.items[i];
        if (reader->is_machine && operation_is_named(row.items[0].text))
            break;
        if (best && i == heading + 1 && is_row_of_units(reader, rows.items[heading], row))
            break;
        const Likeness likeness = likeness_of(reader, row, least_width);
        const bool heads_data = i + 1 < rows.count && count_quantities(reader, rows.items[i + 1]);
        if (likeness && likeness >= best && (!numbers || heads_data) &&
            (likeness > HAS_WORDS || numbers < 2 || reader->is_machine)) {
            heading = i;
            best = likeness;
            numbers = 0;
        } else {
            numbers += count_quantities(reader, row);
        }
        if (best > HAS_WORDS && numbers > 1)
            break;
    }
    return heading;
}

/* gnuplot's and NumPy's files have their heading in a comment. */
static CsvRow heading_in_comment(const Reader *reader)
{
    const CsvRow comment = reader->csv->comment_above;
    const bool is_heading =
        reader->csv->rows.count && comment.count == reader->csv->rows.items[0].count &&
        likeness_of(reader, comment, 2) > HAS_WORDS && !strchr(comment.items[0].text, ':');
    return is_heading ? comment : (CsvRow){0};
}

static bool join_row_of_units(const Reader *reader, CsvRow units)
{
    CsvRow *heading = &reader->layout->heading;
    heading->items = arena_copy(reader->arena, heading->items, heading->count * sizeof(CsvCell));
    for (size_t i = 0; i < heading->count && i < units.count; i++) {
        const char *unit = bare_unit(reader, units.items[i].text);
        const Heading own = heading_read(reader->arena, heading->items[i].text);
        if (unit && own.unit.unit && own.unit.unit != unit_named(unit)) {
            report_error(reader->work->diagnostics, units.items[i].span,
                         "this unit contradicts the one on line %u",
                         span_line(heading->items[i].span));
            return false;
        }
        if (unit && !own.unit.unit)
            heading->items[i].text =
                arena_printf(reader->arena, "%s (%s)", heading->items[i].text, unit);
    }
    return true;
}

static bool is_data(const Reader *reader, CsvRow row)
{
    const size_t numbers = count_quantities(reader, row);
    if (!reader->is_machine)
        return numbers > 1;
    return operation_is_named(row.items[0].text) ||
           (row.count > 1 && numbers && !strchr(row.items[0].text, ' '));
}

static bool repeats_heading(CsvRow heading, CsvRow row)
{
    for (size_t i = 0; i < row.count && row.count == heading.count; i++)
        if (strcmp(row.items[i].text, heading.items[i].text) != 0)
            return false;
    return row.count == heading.count;
}

static bool divide_rows(const Reader *reader)
{
    const CsvRows rows = reader->csv->rows;
    TableLayout *layout = reader->layout;
    const size_t heading = find_heading(reader);
    size_t next = 0;
    for (; next < rows.count &&
           (heading == NO_ROW ? !is_data(reader, rows.items[next]) : next < heading);
         next++)
        VECTOR_PUSH(reader->arena, layout->titles, rows.items[next]);
    layout->heading = heading == NO_ROW ? heading_in_comment(reader) : rows.items[next++];
    const CsvRow written = layout->heading;
    if (next < rows.count && is_row_of_units(reader, written, rows.items[next]) &&
        !join_row_of_units(reader, rows.items[next++]))
        return false;
    for (; next < rows.count; next++)
        if (!repeats_heading(written, rows.items[next]))
            VECTOR_PUSH(reader->arena, layout->rows, rows.items[next]);
    return true;
}

/* ---- Cells into columns ---- */

static CsvRow without_gaps(const Reader *reader, CsvRow row)
{
    CsvRow closed = {0};
    for (size_t i = 0; i < row.count; i++)
        if (i == 0 || csv_cell(row, i))
            VECTOR_PUSH(reader->arena, closed, row.items[i]);
    return closed;
}

/* Whether it is a machine table of the plain kind: a name, a time, and no other measure next. */
static bool is_time_second(const Reader *reader)
{
    const CsvRow heading = reader->layout->heading;
    return reader->is_machine &&
           (heading.count < 3 ||
            !heading_names_measure(heading_read(reader->arena, heading.items[2].text)));
}

/* Several tabs may only line a column up. In a spreadsheet's file, cells are under headings. */
static bool is_lined_up_with_tabs(const Reader *reader)
{
    const TableLayout *layout = reader->layout;
    if (without_gaps(reader, layout->heading).count == layout->heading.count)
        return false;
    for (size_t i = 0; i < layout->rows.count; i++)
        for (size_t j = 1; j < layout->rows.items[i].count; j++)
            if (csv_cell(layout->rows.items[i], j) && !csv_cell(layout->heading, j))
                return true;
    return false;
}

static CsvRow without_unheaded_cells(const Reader *reader, CsvRow heading, CsvRow row)
{
    CsvRow kept = {0};
    for (size_t i = 0; i < row.count; i++)
        if (i == 0 || i >= heading.count || csv_cell(heading, i))
            VECTOR_PUSH(reader->arena, kept, row.items[i]);
    return kept;
}

static void close_gaps(const Reader *reader)
{
    TableLayout *layout = reader->layout;
    const CsvRow written = layout->heading;
    const bool is_lined_up = is_lined_up_with_tabs(reader);
    layout->heading = without_gaps(reader, written);
    const bool is_plain = is_time_second(reader);
    for (size_t i = 0; i < layout->rows.count; i++) {
        CsvRow *row = &layout->rows.items[i];
        if (!is_lined_up)
            *row = without_unheaded_cells(reader, written, *row);
        if (is_lined_up || (written.count && row->count > layout->heading.count) ||
            (is_plain && !csv_cell(*row, 1)))
            *row = without_gaps(reader, *row);
    }
}

static bool is_under(const CsvCell *cell, const CsvCell *heading)
{
    const size_t start = span_column(cell->span), heading_start = span_column(heading->span);
    return start <
               heading_start + utf8_width(heading->text, strlen(heading->text)) + !*heading->text &&
           heading_start < start + utf8_width(cell->text, strlen(cell->text));
}

/* Between runs of spaces, only their places show which cells of a short row are empty. */
static CsvRow placed_under_headings(const Reader *reader, CsvRow row)
{
    const CsvRow heading = reader->layout->heading;
    CsvRow placed = {0};
    for (size_t i = 0; i < row.count; i++) {
        const CsvCell *cell = &row.items[i];
        while (placed.count < heading.count && !is_under(cell, &heading.items[placed.count]))
            VECTOR_PUSH(reader->arena, placed, (CsvCell){"", cell->span});
        if (placed.count == heading.count)
            return row;
        VECTOR_PUSH(reader->arena, placed, *cell);
    }
    return placed;
}

/* R and pandas print no heading over the names of the rows. */
static void head_row_names(const Reader *reader)
{
    TableLayout *layout = reader->layout;
    if (!layout->heading.count || !layout->rows.count)
        return;
    const CsvCell first = layout->heading.items[0];
    const bool heads_times = heading_names_measure(heading_read(reader->arena, first.text));
    for (size_t i = 0; i < layout->rows.count; i++) {
        const CsvRow row = layout->rows.items[i];
        if (row.count < 2 || span_column(row.items[0].span) >= span_column(first.span))
            return;
        if (!(heads_times && !cell_is_quantity(reader->arena, row, 0)) &&
            (is_under(row.items, &first) || !is_under(row.items + 1, &first)))
            return;
    }
    CsvRow heading = {0};
    VECTOR_PUSH(reader->arena, heading, (CsvCell){"", layout->rows.items[0].items[0].span});
    for (size_t i = 0; i < layout->heading.count; i++)
        VECTOR_PUSH(reader->arena, heading, layout->heading.items[i]);
    layout->heading = heading;
}

/* A cell that has no column may be the unit of the number before it. */
static CsvRow with_units_joined(const Reader *reader, CsvRow row)
{
    CsvRow joined = {0};
    for (size_t i = 0; i < row.count; i++) {
        CsvCell cell = row.items[i];
        if (i + 1 < row.count && cell_is_quantity(reader->arena, row, i) &&
            bare_unit(reader, row.items[i + 1].text) &&
            (reader->csv->separator == ' ' || i + 1 >= reader->layout->heading.count)) {
            cell.text = arena_printf(reader->arena, "%s %s", cell.text,
                                     bare_unit(reader, row.items[i + 1].text));
            cell.span.end = row.items[++i].span.end;
        }
        VECTOR_PUSH(reader->arena, joined, cell);
    }
    return joined;
}

static void place_cells(const Reader *reader)
{
    TableLayout *layout = reader->layout;
    if (reader->csv->separator == '\t')
        close_gaps(reader);
    if (reader->csv->separator == ' ')
        head_row_names(reader);
    for (size_t i = 0; i < layout->rows.count; i++) {
        CsvRow *row = &layout->rows.items[i];
        if (row->count > layout->heading.count)
            *row = with_units_joined(reader, *row);
        else if (row->count < layout->heading.count && reader->csv->separator == ' ')
            *row = placed_under_headings(reader, *row);
    }
}

bool table_layout(const Workspace *work, const Csv *csv, bool is_machine, TableLayout *layout)
{
    const Reader reader = {work, work->arena, csv, is_machine, layout};
    if (!divide_rows(&reader))
        return false;
    place_cells(&reader);
    return true;
}
