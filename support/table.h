/* Tables for people, with their columns lined up, or the same cells as CSV. */
#ifndef SUPPORT_TABLE_H
#define SUPPORT_TABLE_H

#include "support/text.h"
#include "support/vector.h"

typedef struct {
    Arena *arena;
    const char *alignments; /* a letter per column: 'l' for left, 'r' for right */
    VECTOR(const char *) cells;
} Table;

Table table_new(Arena *arena, const char *alignments);

/* Adds the next cell; rows fill from left to right. The table keeps the caller's string. */
void table_add(Table *table, const char *cell);
void table_addf(Table *table, const char *format, ...) PRINTF_LIKE(2, 3);

/* A very long cell overflows its own row, and does not widen its column. */
void table_print(const Table *table, const char *indent, Text *out);
void table_print_csv(const Table *table, Text *out);

#endif
