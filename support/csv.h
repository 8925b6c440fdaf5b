/* Rows and cells of a table, as spreadsheets save them and people paste them.
 *
 * The separator is whichever comes first in the most lines: a tab, a semicolon, a comma, a bar,
 * LaTeX's ampersand, a run of spaces, or one space. Cells are unquoted and trimmed. Empty rows,
 * ruled lines, empty cells at the end of a row, empty columns on the left and a "sep=" line are
 * dropped. What the cells mean is the caller's. */
#ifndef SUPPORT_CSV_H
#define SUPPORT_CSV_H

#include "support/diagnostics.h"
#include "support/vector.h"

typedef struct {
    const char *text;
    Span span;
} CsvCell;

typedef VECTOR(CsvCell) CsvRow;
typedef VECTOR(CsvRow) CsvRows;

typedef struct {
    char separator;                /* a space for one or for several; '|' for a drawn bar too */
    CsvRows rows;                  /* none is empty */
    VECTOR(const char *) comments; /* the lines that start with '#', without it */
    CsvRow comment_above;          /* the last comment before the first row, as cells */
} Csv;

/* NULL after reporting a quote that is not closed. */
const Csv *csv_read(Arena *arena, const Source *source, Diagnostics *diagnostics);

/* NULL if the cell is empty or the row has none there. */
const CsvCell *csv_cell(CsvRow row, size_t column);

/* The length of a space of any width that starts the text; 0 if none does. */
size_t csv_space_length(const char *text);

#endif
