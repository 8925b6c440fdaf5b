/* Which source each row of timings was taken from. A row may name it, or leave it to the row above,
 * to a comment "# source: FILE", or to the command line. */
#ifndef MEASURE_FIT_ROW_SOURCES_H
#define MEASURE_FIT_ROW_SOURCES_H

#include "formulas/table/data_table.h"

typedef struct {
    const char *path;  /* NULL if the row is left out */
    const char *entry; /* may be NULL */
    Span span;
} RowSource;

/* Whether a column gives sources, benchmarks' names or routines. */
bool column_names_sources(const TableColumn *column);

/* One for each row; NULL after reporting errors. `given` are the sources of the command line. */
const RowSource *row_sources(const Workspace *work, const DataTable *table, NameList given);

/* Whether the column holds text, and its heading starts with one of these words. */
bool column_opens_with(const TableColumn *column, const char *words);

#endif
