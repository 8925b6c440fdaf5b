/* Which rows of a table are its titles, its heading and its data, and which column each cell is in.
 */
#ifndef FORMULAS_TABLE_LAYOUT_H
#define FORMULAS_TABLE_LAYOUT_H

#include "formulas/workspace.h"
#include "support/csv.h"

/* What the first cell says in a row that sums up the others. */
#define TOTAL_WORDS "total totals average geomean"

typedef struct {
    CsvRows titles;
    CsvRow heading; /* empty if there is none; a row of units under it is joined to it */
    CsvRows rows;
} TableLayout;

/* False after reporting two units for one column. */
bool table_layout(const Workspace *work, const Csv *csv, bool is_machine, TableLayout *layout);

#endif
