#include "formulas/table/data_table.h"

#include "formulas/table/benchmarks.h"
#include "formulas/table/quantity.h"
#include "formulas/table/row_widths.h"

#include <string.h>
#include <strings.h>

enum { MOST_COLUMNS = 1000 };

/* ---- Columns ---- */

static void note_marks(TableColumn *column, Quantity quantity)
{
    if (quantity.decimal_mark && !quantity.may_be_group)
        (quantity.decimal_mark == ',' ? &column->comma : &column->point)->marks_decimals = true;
    if (quantity.group_mark)
        (quantity.group_mark == ',' ? &column->comma : &column->point)->parts_thousands = true;
    column->has_long_whole |= !quantity.decimal_mark && strspn(quantity.digits, "0123456789") >= 3;
}

/* A cell's own unit, or else that in the row's column of units. */
static Quantity quantity_at(Arena *arena, const DataTable *table, CsvRow row, size_t column)
{
    Quantity quantity = quantity_read(arena, row.items[column].text);
    const CsvCell *unit = table->units ? csv_cell(row, table->units->index) : NULL;
    if (unit && !quantity.unit.unit && !quantity.is_rate) {
        quantity.unit = written_unit(arena, unit->text);
        quantity.is_rate = is_unit_of_rate(arena, unit->text);
    }
    return quantity;
}

/* A column of units speaks of the times, or of a column such as "value" just before it. */
static bool takes_units(const DataTable *table, const TableColumn *column)
{
    bool has_times = false;
    for (size_t i = 0; i < table->columns.count; i++)
        has_times |= table->columns.items[i].heading.contents > HOLDS_SIDE_TIME;
    if (!table->units || column->heading.contents < HOLDS_UNKNOWN)
        return false;
    return column->heading.contents > HOLDS_UNKNOWN ||
           word_is_among(column->heading.name, "value score result") ||
           (!has_times && column->index + 1 == table->units->index);
}

static void survey_column(Arena *arena, const DataTable *table, TableColumn *column)
{
    const bool has_units = takes_units(table, column);
    bool has_rate = false;
    column->unit = column->heading.unit.unit;
    for (size_t i = 0; i < table->layout.rows.count; i++) {
        const CsvRow row = table->layout.rows.items[i];
        const CsvCell *cell = csv_cell(row, column->index);
        if (!cell)
            continue;
        const Quantity quantity = has_units ? quantity_at(arena, table, row, column->index)
                                            : quantity_read(arena, cell->text);
        column->has_text |= !quantity.digits;
        if (!quantity.digits)
            continue;
        note_marks(column, quantity);
        column->has_later_unit |= column->has_numbers && quantity.unit.unit;
        column->has_numbers = true;
        column->unit = column->unit ? column->unit : quantity.unit.unit;
        has_rate |= quantity.is_rate;
    }
    Heading *heading = &column->heading;
    if (heading->unit.unit || heading->contents == HOLDS_NOTES)
        return;
    const bool may_be_remarks = heading->contents <= HOLDS_UNKNOWN && column->index > 1;
    if (may_be_remarks &&
        (column->has_text || (table->is_machine && table->columns.items[1].heading.unit.unit)))
        return;
    if (column->unit)
        heading->contents =
            heading_read(arena, arena_printf(arena, "%s (ns)", column->title.text)).contents;
    else if (has_rate)
        heading->contents = HOLDS_RATE;
}

static bool holds_units(Arena *arena, const DataTable *table, const TableColumn *column)
{
    for (size_t i = 0; i < table->layout.rows.count && column->heading.contents == HOLDS_UNITS;
         i++) {
        const CsvCell *cell = csv_cell(table->layout.rows.items[i], column->index);
        if (cell && (written_unit(arena, cell->text).unit || is_unit_of_rate(arena, cell->text)))
            return true;
    }
    return false;
}

static void add_column(Arena *arena, DataTable *table, CsvCell title)
{
    TableColumn column = {table->columns.count, title, .heading = heading_read(arena, title.text)};
    /* What follows the time in a machine table is a note, unless a heading says more. */
    if (table->is_machine && column.index > 1 && column.index >= table->layout.heading.count)
        column.heading.contents = HOLDS_NOTES;
    VECTOR_PUSH(arena, table->columns, column);
}

static void read_columns(Arena *arena, DataTable *table)
{
    const TableLayout *layout = &table->layout;
    for (size_t i = 0; i < layout->heading.count; i++)
        add_column(arena, table, layout->heading.items[i]);
    for (size_t i = 0; i < layout->rows.count; i++) {
        const CsvRow *row = &layout->rows.items[i];
        while (table->columns.count < row->count)
            add_column(arena, table, (CsvCell){"", row->items[table->columns.count].span});
    }
}

static bool survey_columns(const Workspace *work, DataTable *table)
{
    if (table->columns.count > MOST_COLUMNS) {
        report_error(work->diagnostics, table->columns.items[MOST_COLUMNS].title.span,
                     "a table may have at most %d columns", MOST_COLUMNS);
        return false;
    }
    for (size_t i = 0; i < table->columns.count && !table->units; i++)
        if (holds_units(work->arena, table, &table->columns.items[i]))
            table->units = &table->columns.items[i];
    for (size_t i = 0; i < table->columns.count; i++)
        survey_column(work->arena, table, &table->columns.items[i]);
    return true;
}

const char *data_table_fact(const DataTable *table, const char *key)
{
    const size_t length = strlen(key);
    for (size_t i = 0; table->csv && i < table->csv->comments.count; i++) {
        const char *comment = table->csv->comments.items[i];
        if (strncasecmp(comment, key, length) == 0 && comment[length] == ':')
            return comment + length + 1 + strspn(comment + length + 1, " ");
    }
    return NULL;
}

static char declared_mark(const DataTable *table)
{
    const char *mark = data_table_fact(table, "decimal");
    if (mark && word_is_among(mark, "comma"))
        return ',';
    return mark && word_is_among(mark, "point dot period") ? '.' : '\0';
}

static bool read_cells(const Workspace *work, DataTable *table, Benchmarks *benchmarks)
{
    if (!table->is_machine && benchmarks_are_json(table->source))
        return benchmarks_from_json(work, table->source, benchmarks);
    table->csv = csv_read(work->arena, table->source, work->diagnostics);
    if (table->csv && !table->is_machine)
        benchmarks_from_csv(work, table->csv, benchmarks);
    return table->csv &&
           (benchmarks->usual_time ||
            (table_layout(work, table->csv, table->is_machine, &table->layout) &&
             check_row_widths(work, &table->layout, table->csv->separator, table->is_machine)));
}

static void drop_totals(const Workspace *work, CsvRows *rows)
{
    while (rows->count > 1 && word_is_among(VECTOR_LAST(*rows).items[0].text, TOTAL_WORDS))
        report_warning(work->diagnostics, VECTOR_POP(*rows).items[0].span,
                       "this row sums up the others, and is left out");
}

const DataTable *data_table_read(const Workspace *work, const Source *source, bool is_machine)
{
    DataTable *table = ARENA_NEW(work->arena, DataTable);
    *table = (DataTable){source, .is_machine = is_machine};
    Benchmarks benchmarks = {0};
    if (!read_cells(work, table, &benchmarks))
        return NULL;
    table->usual_time = benchmarks.usual_time;
    table->decimal_mark = declared_mark(table);
    if (table->usual_time) {
        table->layout = benchmarks.layout;
        if (!table->csv || table->csv->separator != ';')
            table->decimal_mark = '.';
    }
    if (!is_machine)
        drop_totals(work, &table->layout.rows);
    read_columns(work->arena, table);
    for (size_t i = benchmarks.first_result; table->usual_time && i < table->columns.count; i++)
        table->columns.items[i].is_side_product = true;
    return survey_columns(work, table) ? table : NULL;
}

bool table_column_is_headed(const TableColumn *column, const char *name)
{
    return !strcasecmp(column->title.text, name) || !strcasecmp(column->heading.name, name);
}

const TableColumn *data_table_column(const DataTable *table, const char *name)
{
    for (size_t i = 0; i < table->columns.count; i++)
        if (table_column_is_headed(&table->columns.items[i], name))
            return &table->columns.items[i];
    return NULL;
}

/* ---- Numbers ---- */

typedef enum { MARK_DECIMAL, MARK_THOUSANDS, MARK_LIKELY_DECIMAL, MARK_AMBIGUOUS } MarkMeaning;

static MarkUse use_of(const TableColumn *column, char mark)
{
    return mark == ',' ? column->comma : column->point;
}

static MarkUse use_in_table(const DataTable *table, char mark)
{
    MarkUse all = {0};
    for (size_t i = 0; i < table->columns.count; i++) {
        const TableColumn *column = &table->columns.items[i];
        all.marks_decimals |= use_of(column, mark).marks_decimals;
        all.parts_thousands |= use_of(column, mark).parts_thousands && !column->has_text &&
                               column->heading.contents != HOLDS_NOTES;
    }
    return all;
}

/* Of the mark in a number such as "1,200". A column that has "500" would not write 1.2 so. */
static MarkMeaning meaning_of_mark(const DataTable *table, const TableColumn *column,
                                   Quantity quantity)
{
    const char mark = quantity.decimal_mark;
    const int separator = table->csv ? table->csv->separator : ',';
    const MarkUse own = use_of(column, mark), all = use_in_table(table, mark);
    if (table->decimal_mark)
        return mark == table->decimal_mark ? MARK_DECIMAL : MARK_THOUSANDS;
    if (own.parts_thousands)
        return own.marks_decimals ? MARK_AMBIGUOUS : MARK_THOUSANDS;
    if (!table->is_machine && all.parts_thousands && !all.marks_decimals)
        return MARK_THOUSANDS;
    if (use_in_table(table, mark == ',' ? '.' : ',').marks_decimals)
        return MARK_AMBIGUOUS;
    const bool is_odd = column->has_long_whole && ends_with(quantity.digits, "0");
    if (own.marks_decimals || (!is_odd && all.marks_decimals))
        return MARK_DECIMAL;
    if (mark == ',')
        return separator == ';' && !column->has_long_whole ? MARK_LIKELY_DECIMAL : MARK_AMBIGUOUS;
    return is_odd || separator == ';' || (column->has_long_whole && separator != ',')
               ? MARK_LIKELY_DECIMAL
               : MARK_DECIMAL;
}

/* Machine tables that one release reads must open in the next, so what is likely passes there. */
static bool settle_mark(const Workspace *work, const DataTable *table, const TableColumn *column,
                        const CsvCell *cell, Quantity *quantity)
{
    const MarkMeaning meaning =
        quantity->may_be_group ? meaning_of_mark(table, column, *quantity) : MARK_DECIMAL;
    const bool passes = meaning == MARK_LIKELY_DECIMAL && table->is_machine;
    if (meaning == MARK_THOUSANDS)
        *quantity = quantity_as_grouped(work->arena, *quantity);
    if (meaning <= MARK_THOUSANDS)
        return true;
    (passes ? report_warning : report_error)(
        work->diagnostics, cell->span,
        "'%s' is ambiguous%s: its '%c' may mark decimals or thousands; name the decimal mark in a "
        "line '# decimal: comma' or '# decimal: point'",
        cell->text,
        passes ? arena_printf(work->arena, ", and is read as %s", quantity->digits) : "",
        quantity->decimal_mark);
    return passes;
}

static const Expr *value_of(const Workspace *work, const DataTable *table,
                            const TableColumn *column, const CsvCell *cell, Quantity quantity)
{
    if (!settle_mark(work, table, column, cell, &quantity))
        return NULL;
    const Expr *value = quantity_value(work, quantity);
    if (algebra_failed(work->algebra)) {
        report_error(work->diagnostics, cell->span, "%s", algebra_error(work->algebra));
        algebra_clear_failure(work->algebra);
        return NULL;
    }
    if (!value)
        report_error(work->diagnostics, cell->span, "'%.40s' is not a number", cell->text);
    return value;
}

const Expr *data_table_number(const Workspace *work, const DataTable *table,
                              const TableColumn *column, const CsvCell *cell)
{
    const Quantity quantity = quantity_read(work->arena, cell->text);
    if (column->heading.is_scaled) {
        report_error(work->diagnostics, column->title.span,
                     "this heading scales its numbers; write them in full");
        return NULL;
    }
    return value_of(work, table, column, cell,
                    quantity.unit.unit || quantity.is_rate ? (Quantity){0} : quantity);
}

/* A paper gives the unit in the first row alone. */
static const Expr *factor_of(const Workspace *work, const TableColumn *column, const CsvCell *cell,
                             WrittenUnit unit)
{
    if (!unit.unit && !column->unit)
        return expr_one();
    const Expr *factor = unit.unit ? unit_factor(work->algebra, unit.unit, column->unit) : NULL;
    if (factor)
        return expr_mul(work->algebra, factor, expr_ratio(work->algebra, unit.times, unit.over));
    if (unit.unit)
        report_error(work->diagnostics, cell->span, "a time in %s cannot be in a column of %s",
                     unit_name(unit.unit), unit_name(column->unit));
    else
        report_error(work->diagnostics, cell->span,
                     "'%.40s' has no unit, though others in its column have; give it one",
                     cell->text);
    return NULL;
}

static WrittenUnit unit_of_column(Arena *arena, const DataTable *table, const TableColumn *column)
{
    if (column->heading.unit.unit || column->has_later_unit || !column->unit)
        return column->heading.unit;
    const CsvRow *first = table->layout.rows.items;
    while (!csv_cell(*first, column->index) ||
           !is_quantity(arena, first->items[column->index].text))
        first++;
    return quantity_at(arena, table, *first, column->index).unit;
}

const Expr *data_table_time(const Workspace *work, const DataTable *table,
                            const TableColumn *column, CsvRow row)
{
    const CsvCell *cell = &row.items[column->index];
    const Quantity quantity = takes_units(table, column)
                                  ? quantity_at(work->arena, table, row, column->index)
                                  : quantity_read(work->arena, cell->text);
    if (quantity.is_rate) {
        report_error(work->diagnostics, cell->span, "'%.40s' is a rate, and a rate is not a time",
                     cell->text);
        return NULL;
    }
    const CsvCell *unit = takes_units(table, column) ? csv_cell(row, table->units->index) : NULL;
    if (unit && !quantity.unit.unit) {
        report_error(work->diagnostics, unit->span, "'%.40s' is not a unit of time", unit->text);
        return NULL;
    }
    const Expr *value = value_of(work, table, column, cell, quantity);
    const Expr *factor =
        value ? factor_of(work, column, cell,
                          quantity.unit.unit ? quantity.unit
                                             : unit_of_column(work->arena, table, column))
              : NULL;
    return factor ? expr_mul(work->algebra, value, factor) : NULL;
}
