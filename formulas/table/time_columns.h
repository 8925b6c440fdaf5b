/* Which columns of a table hold its times. */
#ifndef FORMULAS_TABLE_TIME_COLUMNS_H
#define FORMULAS_TABLE_TIME_COLUMNS_H

#include "formulas/table/data_table.h"

typedef VECTOR(const TableColumn *) TableColumns;

typedef struct {
    Contents least;            /* what a column must hold, at least, to be taken for times */
    const TableColumn *other;  /* one that is in use for something else; may be NULL */
    const char *chosen;        /* by the user: a heading or a column's number; may be NULL */
    const char *how_to_choose; /* "--column "; NULL if several columns of times are welcome */
} TimeChoice;

/* The columns of times: one, unless several are welcome. None after reporting why. */
TableColumns time_columns(const Workspace *work, const DataTable *table, TimeChoice choice);

/* Says how to give a unit, if the column has none. */
void time_column_warn_of_no_unit(const Workspace *work, const TableColumn *column);

#endif
