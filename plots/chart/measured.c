/* The csv's reader deals with encodings, separators and the spelling of numbers. What is left is
 * to find the heading under any titles, and the columns that are x and times. */
#include "plots/chart/measured.h"

#include "formulas/machine/csv.h"
#include "support/files.h"
#include "symbolic/substitute.h"

#include <string.h>
#include <strings.h>

#define NO_COLUMN ((size_t)-1)

typedef struct {
    const Workspace *work;
    Chart *chart;
    const Source *source;
    const Csv *csv;
    size_t first_row; /* of data */
    CsvRow heading;   /* empty if there is none */
    size_t width, x_column, name_column;
    size_t first_series; /* of this file's, in the chart */
    size_t outside;      /* points that the axes cannot show */
} Reader;

static const CsvCell *cell_at(CsvRow row, size_t column)
{
    return column < row.count && *row.items[column].text ? &row.items[column] : NULL;
}

static const char *heading_of(const Reader *reader, size_t column)
{
    const CsvCell *cell = cell_at(reader->heading, column);
    return cell ? cell->text : "";
}

/* "time (ms)" is "time". */
static const char *heading_name(const Reader *reader, size_t column)
{
    const char *heading = heading_of(reader, column);
    size_t length = strlen(heading);
    if (length > 0 && strchr(")]", heading[length - 1]))
        length = strcspn(heading, "([");
    while (length > 0 && heading[length - 1] == ' ')
        length--;
    return arena_strndup(reader->work->arena, heading, length);
}

static size_t numbers_in_row(const Reader *reader, CsvRow row)
{
    size_t numbers = 0;
    for (size_t i = 0; i < row.count; i++)
        numbers += csv_is_number(reader->work, &row.items[i]);
    return numbers;
}

static bool has_numbers(const Reader *reader, size_t column)
{
    for (size_t i = reader->first_row; i < reader->csv->rows.count; i++) {
        const CsvCell *cell = cell_at(reader->csv->rows.items[i], column);
        if (cell && csv_is_number(reader->work, cell))
            return true;
    }
    return false;
}

static bool has_bare_unit(CsvRow row)
{
    for (size_t i = 0; i < row.count; i++)
        if (unit_named(row.items[i].text) != UNIT_NONE)
            return true;
    return false;
}

/* The heading, joined with a row of units under it. */
static CsvRow with_units(const Reader *reader, CsvRow units)
{
    CsvRow joined = {0};
    for (size_t i = 0; i < reader->heading.count; i++) {
        CsvCell cell = reader->heading.items[i];
        if (i < units.count && unit_named(units.items[i].text) != UNIT_NONE)
            cell.text = arena_printf(reader->work->arena, "%s (%s)", heading_name(reader, i),
                                     units.items[i].text);
        VECTOR_PUSH(reader->work->arena, joined, cell);
    }
    return joined;
}

/* The heading is the last row of two or more cells before the first that has two numbers. A row
 * with one number is data that lacks the other, if a heading has come before it. */
static bool find_data(Reader *reader)
{
    const Csv *csv = reader->csv;
    reader->first_row = 0;
    for (size_t i = 0; i < csv->rows.count; i++) {
        const CsvRow row = csv->rows.items[i];
        const size_t numbers = numbers_in_row(reader, row);
        if (numbers >= 2) {
            reader->first_row = reader->heading.count ? reader->first_row : i;
            return true;
        }
        if (numbers == 0 && row.count >= 2) {
            reader->heading =
                reader->heading.count && has_bare_unit(row) ? with_units(reader, row) : row;
            reader->first_row = i + 1;
        }
    }
    report_error(reader->work->diagnostics, NOWHERE,
                 "%s has no points: each row needs a value of %s and a time", reader->source->name,
                 reader->chart->x.name);
    return false;
}

static size_t column_named(const Reader *reader, const char *name)
{
    for (size_t i = 0; i < reader->heading.count; i++)
        if (strcasecmp(heading_name(reader, i), name) == 0)
            return i;
    return NO_COLUMN;
}

static void find_columns(Reader *reader)
{
    static const char *const SPLITTERS[] = {"source", "program", "series"};
    for (size_t i = reader->first_row; i < reader->csv->rows.count; i++)
        if (reader->csv->rows.items[i].count > reader->width)
            reader->width = reader->csv->rows.items[i].count;
    reader->name_column = NO_COLUMN;
    for (size_t i = 0; i < COUNT_OF(SPLITTERS) && reader->name_column == NO_COLUMN; i++)
        reader->name_column = column_named(reader, SPLITTERS[i]);
    reader->x_column = column_named(reader, reader->chart->x.name);
    if (reader->x_column != NO_COLUMN)
        return;
    for (reader->x_column = 0; !has_numbers(reader, reader->x_column);)
        reader->x_column++;
    const CsvCell *cell = cell_at(reader->heading, reader->x_column);
    if (cell)
        report_warning(reader->work->diagnostics, cell->span,
                       "no column is headed '%s', so this one is taken for it",
                       reader->chart->x.name);
}

static bool has_unit(const Reader *reader, size_t column)
{
    return unit_in_heading(heading_of(reader, column)) != UNIT_NONE;
}

static bool may_be_times(const Reader *reader, size_t column)
{
    return column != reader->x_column && column != reader->name_column &&
           (has_unit(reader, column) || has_numbers(reader, column));
}

/* ---- Series ---- */

static bool names_line(const char *name, const char *title)
{
    const char *base = path_base(title);
    const size_t length = strlen(name);
    return strcasecmp(name, title) == 0 ||
           (strncasecmp(name, base, length) == 0 && base[length] == '.' && !strchr(base, ','));
}

static void match_line(const Chart *chart, ChartSeries *points, const char *name)
{
    points->family = 0;
    for (size_t i = 0; chart->series.items[i] != points; i++)
        if (chart->series.items[i]->family >= points->family)
            points->family = chart->series.items[i]->family + 1;
    for (size_t i = 0; i < chart->series.count; i++) {
        const ChartSeries *line = chart->series.items[i];
        if (line->kind == SERIES_LINE && line->panel == 0 && names_line(name, line->title)) {
            points->family = line->family;
            points->variant = line->variant;
            return;
        }
    }
}

static ChartSeries *series_named(const Reader *reader, const char *name)
{
    Chart *chart = reader->chart;
    if (!*name || strcasecmp(name, "time") == 0 || unit_named(name) != UNIT_NONE)
        name = path_base(reader->source->name);
    const char *title =
        strcasecmp(name, "measured") == 0 ? name : arena_printf(chart->arena, "%s, measured", name);
    for (size_t i = reader->first_series; i < chart->series.count; i++)
        if (strcmp(chart->series.items[i]->title, title) == 0)
            return chart->series.items[i];
    ChartSeries *series = chart_add_series(chart, SERIES_POINTS, title);
    match_line(chart, series, name);
    return series;
}

static bool read_point(Reader *reader, CsvRow row, size_t column, const Expr *factor)
{
    const Workspace *work = reader->work;
    const CsvCell *x_cell = cell_at(row, reader->x_column),
                  *name = cell_at(row, reader->name_column);
    if (!x_cell) {
        report_error(work->diagnostics, row.items[column].span,
                     "this time has no value of %s beside it", reader->chart->x.name);
        return false;
    }
    const Expr *x = csv_number(work, reader->csv, x_cell);
    const Expr *time = x ? csv_number(work, reader->csv, &row.items[column]) : NULL;
    if (!time)
        return false;
    const ChartPoint point = {expr_to_double(work->algebra, x),
                              expr_to_double(work->algebra, expr_mul(work->algebra, time, factor))};
    const Axis *across = &reader->chart->x;
    if (point.x < across->low || point.x > across->high || !chart_can_show(reader->chart, point))
        reader->outside++;
    else
        chart_add_point(reader->chart,
                        series_named(reader, name ? name->text : heading_name(reader, column)),
                        point.x, point.y);
    return true;
}

static const Expr *factor_of(const Reader *reader, size_t column, Unit unit)
{
    const Workspace *work = reader->work;
    const Unit own = unit_in_heading(heading_of(reader, column));
    if (own == UNIT_NONE && unit != UNIT_NONE)
        report_warning(
            work->diagnostics, NOWHERE,
            "%s: column %zu has no unit, so it is taken to be in %s; head it 'time (%s)' to say so",
            reader->source->name, column + 1, unit_name(unit), unit_name(unit));
    if (own == UNIT_NONE || unit == UNIT_NONE)
        return expr_one();
    const Expr *factor = unit_factor(work->algebra, own, unit);
    if (!factor)
        report_error(work->diagnostics, NOWHERE, "%s: times in %s cannot be shown on a chart in %s",
                     reader->source->name, unit_name(own), unit_name(unit));
    return factor;
}

static bool read_column(Reader *reader, size_t column, Unit unit)
{
    const Expr *factor = factor_of(reader, column, unit);
    for (size_t i = reader->first_row; factor && i < reader->csv->rows.count; i++) {
        const CsvRow row = reader->csv->rows.items[i];
        if (cell_at(row, column) && !read_point(reader, row, column, factor))
            return false;
    }
    return factor;
}

static bool read_columns(Reader *reader, Unit unit)
{
    bool needs_unit = false;
    for (size_t i = 0; i < reader->width; i++)
        needs_unit |= may_be_times(reader, i) && has_unit(reader, i);
    for (size_t i = 0; i < reader->width; i++)
        if (may_be_times(reader, i) && has_unit(reader, i) == needs_unit &&
            !read_column(reader, i, unit))
            return false;
    return true;
}

static int by_place(const void *left, const void *right)
{
    const ChartPoint *first = left, *second = right;
    return first->x != second->x ? ORDER_OF(first->x, second->x) : ORDER_OF(first->y, second->y);
}

/* Points say nothing of settings, so every panel shows them. */
static void sort_and_spread(Chart *chart, size_t first)
{
    const size_t end = chart->series.count;
    for (size_t i = first; i < end; i++) {
        VECTOR_SORT(chart->series.items[i]->points, by_place);
        for (size_t panel = 1; panel < chart->panels.count; panel++) {
            ChartSeries *copy = chart_add_series(chart, SERIES_POINTS, NULL);
            *copy = *chart->series.items[i];
            copy->panel = panel;
        }
    }
}

static bool add_file(const Workspace *work, Chart *chart, Unit unit, const char *path)
{
    Reader reader = {.work = work, .chart = chart, .first_series = chart->series.count};
    reader.source = source_read(work->arena, path, work->diagnostics);
    reader.csv = reader.source ? csv_read(work, reader.source) : NULL;
    if (!reader.csv || !find_data(&reader))
        return false;
    find_columns(&reader);
    if (!read_columns(&reader, unit))
        return false;
    if (reader.outside)
        report_warning(work->diagnostics, NOWHERE, "%s: %zu %s outside the chart, and left out",
                       reader.source->name, reader.outside,
                       reader.outside == 1 ? "point is" : "points are");
    sort_and_spread(chart, reader.first_series);
    chart_add_note(chart,
                   arena_printf(work->arena, "Points: measured, from %s.", reader.source->name));
    return true;
}

bool chart_add_measured(const Workspace *work, Chart *chart, Unit unit, NameList paths)
{
    for (size_t i = 0; i < paths.count; i++)
        if (!add_file(work, chart, unit, paths.items[i]))
            return false;
    return true;
}
