/* Rows and cells of a CSV or TSV file, as spreadsheets and people save them.
 *
 * The separator is whichever comes first in the most lines: a tab, a semicolon, a comma, or a run
 * of spaces. Cells are unquoted and trimmed. Empty rows, empty cells at the end
 * of a row, empty columns on the left and a "sep=" line are dropped. Titles are the caller's. */
#ifndef FORMULAS_MACHINE_CSV_H
#define FORMULAS_MACHINE_CSV_H

#include "formulas/workspace.h"

typedef struct {
    const char *text;
    Span span;
} CsvCell;

typedef VECTOR(CsvCell) CsvRow; /* never empty */

typedef struct {
    char separator;
    bool has_decimal_comma, has_decimal_point; /* in a number that can be read only one way */
    VECTOR(CsvRow) rows;
    NameList comments; /* the lines that start with '#', without it */
} Csv;

/* NULL after reporting a quote that is not closed. */
const Csv *csv_read(const Workspace *work, const Source *source);

/* Whether a cell looks like a number, be it ambiguous: for telling data from headings. */
bool csv_is_number(const Workspace *work, const CsvCell *cell);

/* The exact value of "0.61", "0,61", "6.1E-1", "1 200,5" or "1/3". Returns NULL after reporting any
 * other text, or a number such as "1,200" whose mark the rest of the file does not explain. */
const Expr *csv_number(const Workspace *work, const Csv *csv, const CsvCell *cell);

#endif
