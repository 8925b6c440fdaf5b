/* Rows with more cells than they should have, as when a separator has cut a number in two. */
#ifndef FORMULAS_TABLE_ROW_WIDTHS_H
#define FORMULAS_TABLE_ROW_WIDTHS_H

#include "formulas/table/layout.h"

/* False after reporting the first. A machine table's note needs no heading, and may hold
 * separators. */
bool check_row_widths(const Workspace *work, const TableLayout *layout, char separator,
                      bool is_machine);

#endif
