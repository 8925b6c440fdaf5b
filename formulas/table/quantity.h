/* A number as it is written in a cell, with any unit and spread after it: "0,61", "1 200.5", "1/3",
 * "6.1×10^-1", "2^10", "2.87 sec", "12.3 ± 0.1 ms", "1m2.5s", "400 MB/s". */
#ifndef FORMULAS_TABLE_QUANTITY_H
#define FORMULAS_TABLE_QUANTITY_H

#include "formulas/table/heading.h"
#include "support/csv.h"

typedef struct {
    const char *digits;  /* with no grouping, and a point for the decimal mark; NULL if no number */
    const char *minutes; /* the "1" of "1m2.5s", or NULL */
    char decimal_mark;   /* as written, or NUL */
    char group_mark;     /* a comma or point that can only part thousands, or NUL */
    bool may_be_group;   /* the decimal mark may part thousands instead, as in "1,200" */
    WrittenUnit unit;
    bool is_rate;
} Quantity;

Quantity quantity_read(Arena *arena, const char *text);

/* Whether the text is a quantity, be it ambiguous: for telling data from headings. */
bool is_quantity(Arena *arena, const char *text);
bool cell_is_quantity(Arena *arena, CsvRow row, size_t column);

/* The same digits, with the doubtful mark taken to part thousands. */
Quantity quantity_as_grouped(Arena *arena, Quantity quantity);

/* The exact number, without regard to its unit. NULL if it has none, as "1/0" has not. */
const Expr *quantity_value(const Workspace *work, Quantity quantity);

#endif
