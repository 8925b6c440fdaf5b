#include "formulas/table/row_widths.h"

#include "formulas/table/quantity.h"

#include <string.h>

#define DIGITS "0123456789"

typedef struct {
    const Workspace *work;
    Arena *arena;
    const TableLayout *layout;
    char separator;
    bool is_machine;
    VECTOR(Heading) headings;
    bool has_unit; /* in some heading */
} Reader;

static bool is_whole(const char *text)
{
    return *text && !text[strspn(text, DIGITS)];
}

/* Whether a cell and the one before it, with just a separator between, are also one number. */
static bool may_continue(const Reader *reader, CsvRow row, size_t column)
{
    const CsvCell *cell = &row.items[column], *before = cell - 1;
    const char *text = cell->span.source->text;
    const Quantity quantity = quantity_read(reader->arena, cell->text);
    const size_t digits = strspn(text + cell->span.start, DIGITS);
    if (!is_whole(before->text) || text[before->span.start] == '"' || !digits ||
        cell->span.start != before->span.end + 1 || !quantity.digits || quantity.is_rate ||
        (quantity.unit.unit && reader->has_unit))
        return false;
    return (reader->separator == ',' && !quantity.decimal_mark) ||
           (digits == 3 && strlen(before->text) <= 3);
}

typedef struct {
    bool has_text;
    bool has_other_width; /* than three, which codes such as "007" would all have */
} ColumnShape;

static ColumnShape *column_shapes(const Reader *reader)
{
    const TableLayout *layout = reader->layout;
    ColumnShape *shapes = ARENA_ARRAY(reader->arena, ColumnShape, layout->heading.count);
    for (size_t i = 0; i < layout->rows.count; i++) {
        const CsvRow row = layout->rows.items[i];
        for (size_t j = 0; j < layout->heading.count; j++) {
            const CsvCell *cell = csv_cell(row, j);
            shapes[j].has_text |= cell && !cell_is_quantity(reader->arena, row, j);
            shapes[j].has_other_width |= !cell || strlen(cell->text) != 3;
        }
    }
    return shapes;
}

/* Whether a number is where no number should be, or is spelt as only a group of digits is. */
static bool is_stray(const Reader *reader, const ColumnShape *shapes, CsvRow row, size_t column)
{
    if (!cell_is_quantity(reader->arena, row, column))
        return false;
    if (column >= reader->headings.count)
        return reader->headings.count || (reader->is_machine && column > 1);
    const Heading heading = reader->headings.items[column];
    const char *text = row.items[column].text;
    const bool is_group = strspn(text, DIGITS) == 3 && may_continue(reader, row, column) &&
                          strlen(row.items[column - 1].text) <= 3;
    if (is_group && *text == '0')
        return shapes[column].has_other_width || heading_names_measure(heading);
    return heading.contents == HOLDS_NOTES ||
           (is_group && shapes[column].has_text && column + 1 == row.count &&
            !heading_names_measure(heading));
}

/* The column of the second half of a cut number, or 0. */
static size_t find_cut(const Reader *reader, const ColumnShape *shapes, CsvRow row)
{
    /* The numbers in a machine table's note do not matter. */
    const bool has_note =
        reader->is_machine &&
        (reader->headings.count < 3 || !heading_names_measure(reader->headings.items[2])) &&
        cell_is_quantity(reader->arena, row, 1);
    size_t cut = 0;
    for (size_t i = 1; i < row.count && strchr(", ", reader->separator); i++) {
        cut = (i == 2 || !has_note) && may_continue(reader, row, i) ? i : cut;
        if (cut && is_stray(reader, shapes, row, i))
            return cut;
    }
    return 0;
}

/* A machine table's note may hold separators, if it is the last column. */
static bool is_too_wide(const Reader *reader, const ColumnShape *shapes, CsvRow row)
{
    const size_t width = reader->headings.count;
    if (!width || row.count <= width)
        return false;
    const bool ends_with_note =
        width > 2 &&
        (VECTOR_LAST(reader->headings).contents == HOLDS_NOTES || shapes[width - 1].has_text);
    return !reader->is_machine || !(ends_with_note || cell_is_quantity(reader->arena, row, 1));
}

static bool check_row(const Reader *reader, const ColumnShape *shapes, CsvRow row)
{
    const size_t cut = find_cut(reader, shapes, row);
    const bool is_wide = is_too_wide(reader, shapes, row);
    if (is_wide)
        report_error(reader->work->diagnostics, row.items[reader->headings.count].span,
                     "this row has more cells than the heading; %s",
                     cut ? "write numbers with a decimal point and no marks for thousands, or put "
                           "them in quotes"
                         : "head every column, and put a cell in quotes if it holds a separator");
    else if (cut)
        report_error(reader->work->diagnostics, row.items[cut - 1].span,
                     "'%s%c%s' is ambiguous, since it may be one number or two cells; write a "
                     "decimal point and no marks for thousands, or put the number or the cell "
                     "after it in quotes",
                     row.items[cut - 1].text, reader->separator, row.items[cut].text);
    else if (reader->headings.count && cell_is_quantity(reader->arena, row, reader->headings.count))
        report_warning(reader->work->diagnostics, row.items[reader->headings.count].span,
                       "this number has no heading, and is taken for a note");
    return !is_wide && !cut;
}

bool check_row_widths(const Workspace *work, const TableLayout *layout, char separator,
                      bool is_machine)
{
    Reader reader = {work, work->arena, layout, separator, .is_machine = is_machine};
    for (size_t i = 0; i < layout->heading.count; i++) {
        const Heading heading = heading_read(reader.arena, layout->heading.items[i].text);
        VECTOR_PUSH(reader.arena, reader.headings, heading);
        reader.has_unit |= heading.unit.unit != UNIT_NONE;
    }
    const ColumnShape *shapes = column_shapes(&reader);
    for (size_t i = 0; i < layout->rows.count; i++)
        if (!check_row(&reader, shapes, layout->rows.items[i]))
            return false;
    return true;
}
