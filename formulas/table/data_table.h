/* The one reader of machine tables, timings and measured points, and its rules: a rate or a spread
 * is not a time, and what can be read in two ways is an error that says how to choose. */
#ifndef FORMULAS_TABLE_DATA_TABLE_H
#define FORMULAS_TABLE_DATA_TABLE_H

#include "formulas/table/heading.h"
#include "formulas/table/layout.h"

/* What the numbers that can be read in only one way show of a comma, or of a point. */
typedef struct {
    bool marks_decimals, parts_thousands;
} MarkUse;

typedef struct {
    size_t index;
    CsvCell title;   /* its text is empty if the column has no heading */
    Heading heading; /* its contents take the cells into account */
    Unit unit;       /* of its times: the heading's, or else the first that a row gives */
    bool has_numbers, has_text;
    bool has_later_unit;  /* a row after the first gives one */
    bool has_long_whole;  /* a number of three or more digits with no mark */
    bool is_side_product; /* a benchmark tool wrote it unasked */
    MarkUse comma, point;
} TableColumn;

typedef struct {
    const Source *source;
    const Csv *csv;
    bool is_machine;
    TableLayout layout;
    VECTOR(TableColumn) columns;
    const TableColumn *units; /* the column that gives each row's unit, or NULL */
    const char *usual_time; /* the heading of the time that a benchmark tool puts first, or NULL */
    char decimal_mark;      /* if the file declares it, or its format fixes it */
} DataTable;

/* Returns NULL after reporting errors. The table may have no rows. */
const DataTable *data_table_read(const Workspace *work, const Source *source, bool is_machine);

/* The value of a comment "# key: value", or NULL. */
const char *data_table_fact(const DataTable *table, const char *key);

/* Whether the heading, with or without its brackets, is `name` in any case. */
bool table_column_is_headed(const TableColumn *column, const char *name);
/* The first such column, or NULL. */
const TableColumn *data_table_column(const DataTable *table, const char *name);

/* The exact number in a cell of a column, or in a part of one. It must have no unit. Both return
 * NULL after reporting. */
const Expr *data_table_number(const Workspace *work, const DataTable *table,
                              const TableColumn *column, const CsvCell *cell);
/* A row's time, in the column's unit. The row must have a cell there. */
const Expr *data_table_time(const Workspace *work, const DataTable *table,
                            const TableColumn *column, CsvRow row);

#endif
