/* Rows and cells of a CSV or TSV file, as spreadsheets and people save them.
 *
 * The separator is whichever comes first in the most lines: a tab, a semicolon, a comma, or a run
 * of spaces. Cells are unquoted and trimmed. Empty rows, empty cells at the end
 * of a row, empty columns on the left and a "sep=" line are dropped. Titles are the caller's. */
#ifndef FORMULAS_SHEET_H
#define FORMULAS_SHEET_H

#include "formulas/workspace.h"

typedef struct {
    const char *text;
    Span span;
} SheetCell;

typedef VECTOR(SheetCell) SheetRow; /* never empty */

typedef struct {
    char separator;
    bool has_decimal_comma, has_decimal_point; /* in a number that can be read only one way */
    VECTOR(SheetRow) rows;
    NameList comments; /* the lines that start with '#', without it */
} Sheet;

/* NULL after reporting a quote that is not closed. */
const Sheet *sheet_read(const Workspace *work, const Source *source);

/* Whether a cell looks like a number, be it ambiguous: for telling data from headings. */
bool sheet_is_number(const Workspace *work, const SheetCell *cell);

/* The exact value of "0.61", "0,61", "6.1E-1", "1 200,5" or "1/3". Returns NULL after reporting any
 * other text, or a number such as "1,200" whose mark the rest of the sheet does not explain. */
const Expr *sheet_number(const Workspace *work, const Sheet *sheet, const SheetCell *cell);

#endif
