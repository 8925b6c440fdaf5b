#include "plots/chart/measured.h"

#include "formulas/table/time_columns.h"
#include "support/files.h"
#include "symbolic/substitute.h"

#include <string.h>
#include <strings.h>

typedef struct {
    const Workspace *work;
    Chart *chart;
    const Source *source;
    const DataTable *table;
    const TableColumn *x, *names; /* the second may be NULL */
    TableColumns times;
    size_t first_series; /* of this file's, in the chart */
    size_t outside;      /* points that the axes cannot show */
} Reader;

/* ---- Columns ---- */

/* The first column of numbers that is headed as no measure, or else the first of numbers. */
static const TableColumn *guess_x(const Reader *reader)
{
    const TableColumn *first = NULL;
    for (size_t i = 0; i < reader->table->columns.count; i++) {
        const TableColumn *column = &reader->table->columns.items[i];
        if (!column->has_numbers || column == reader->names || column->is_side_product)
            continue;
        if (column->heading.contents == HOLDS_UNKNOWN && !column->unit)
            return column;
        first = first ? first : column;
    }
    return first;
}

static bool find_columns(Reader *reader)
{
    static const char *const splitters[] = {"source",    "program", "series",
                                            "benchmark", "command", "algorithm"};
    const Workspace *work = reader->work;
    const char *varied = reader->chart->x.name;
    for (size_t i = 0; i < COUNT_OF(splitters) && !reader->names; i++)
        reader->names = data_table_column(reader->table, splitters[i]);
    const TableColumn *named = data_table_column(reader->table, varied);
    reader->x = named ? named : guess_x(reader);
    if (!reader->x || !reader->table->layout.rows.count) {
        report_error(work->diagnostics, NOWHERE,
                     "%s has no points: each row needs a value of %s and a time",
                     reader->source->name, varied);
        return false;
    }
    if (!named && *reader->x->title.text)
        report_warning(work->diagnostics, reader->x->title.span,
                       "no column is headed '%s', so '%.40s' is taken for it", varied,
                       reader->x->title.text);
    reader->times =
        time_columns(work, reader->table, (TimeChoice){.least = HOLDS_UNKNOWN, .other = reader->x});
    return reader->times.count;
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

static const char *name_of_series(const Reader *reader, const CsvCell *name,
                                  const TableColumn *column)
{
    if (name && reader->times.count > 1)
        return arena_printf(reader->work->arena, "%s, %s", name->text, column->heading.name);
    return name ? name->text : column->heading.name;
}

static bool read_point(Reader *reader, CsvRow row, const CsvCell *name, const TableColumn *column,
                       const Expr *factor)
{
    const Workspace *work = reader->work;
    const CsvCell *x_cell = csv_cell(row, reader->x->index);
    if (!x_cell) {
        report_error(work->diagnostics, row.items[column->index].span,
                     "this time has no value of %s beside it", reader->chart->x.name);
        return false;
    }
    const Expr *x = data_table_number(work, reader->table, reader->x, x_cell);
    const Expr *time = x ? data_table_time(work, reader->table, column, row) : NULL;
    if (!time)
        return false;
    const ChartPoint point = {expr_to_double(work->algebra, x),
                              expr_to_double(work->algebra, expr_mul(work->algebra, time, factor))};
    const Axis *across = &reader->chart->x;
    if (point.x < across->low || point.x > across->high || !chart_can_show(reader->chart, point))
        reader->outside++;
    else
        chart_add_point(reader->chart, series_named(reader, name_of_series(reader, name, column)),
                        point.x, point.y);
    return true;
}

static const Expr *factor_of(const Reader *reader, const TableColumn *column, Unit unit)
{
    const Workspace *work = reader->work;
    const Unit own = column->unit;
    if (own == UNIT_NONE && unit != UNIT_NONE)
        report_warning(
            work->diagnostics, NOWHERE,
            "%s: column %zu has no unit, so it is taken to be in %s; head it 'time (%s)' to say so",
            reader->source->name, column->index + 1, unit_name(unit), unit_name(unit));
    if (own == UNIT_NONE || unit == UNIT_NONE)
        return expr_one();
    const Expr *factor = unit_factor(work->algebra, own, unit);
    if (!factor)
        report_error(work->diagnostics, NOWHERE, "%s: times in %s cannot be shown on a chart in %s",
                     reader->source->name, unit_name(own), unit_name(unit));
    return factor;
}

/* A name holds for the rows below it that have none. */
static bool read_column(Reader *reader, const TableColumn *column, Unit unit)
{
    const Expr *factor = factor_of(reader, column, unit);
    const CsvCell *name = NULL;
    for (size_t i = 0; factor && i < reader->table->layout.rows.count; i++) {
        const CsvRow row = reader->table->layout.rows.items[i];
        const CsvCell *own = reader->names ? csv_cell(row, reader->names->index) : NULL;
        name = own ? own : name;
        if (csv_cell(row, column->index) && !read_point(reader, row, name, column, factor))
            return false;
    }
    return factor;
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
    reader.table = reader.source ? data_table_read(work, reader.source, false) : NULL;
    if (!reader.table || !find_columns(&reader))
        return false;
    for (size_t i = 0; i < reader.times.count; i++)
        if (reader.times.items[i] != reader.names &&
            !read_column(&reader, reader.times.items[i], unit))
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
