#include "support/table.h"

#include "support/terminal.h"

#include <string.h>

enum { GAP = 2, WIDEST_COLUMN = 64 };

Table table_new(Arena *arena, const char *alignments)
{
    return (Table){.arena = arena, .alignments = alignments};
}

void table_add(Table *table, const char *cell)
{
    VECTOR_PUSH(table->arena, table->cells, cell);
}

void table_addf(Table *table, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *cell = arena_vprintf(table->arena, format, arguments);
    va_end(arguments);
    table_add(table, cell);
}

static size_t width_of(const char *cell)
{
    return utf8_width(cell, strlen(cell));
}

static size_t *column_widths(const Table *table, size_t columns)
{
    size_t *widths = ARENA_ARRAY(table->arena, size_t, columns);
    for (size_t i = 0; i < table->cells.count; i++) {
        const size_t width = width_of(table->cells.items[i]);
        if (width > widths[i % columns] && width <= WIDEST_COLUMN)
            widths[i % columns] = width;
    }
    return widths;
}

static void end_line(Text *out)
{
    while (out->length && out->chars[out->length - 1] == ' ')
        text_truncate(out, out->length - 1);
    text_add_char(out, '\n');
}

void table_print(const Table *table, const char *indent, Text *out)
{
    const size_t columns = strlen(table->alignments), *widths = column_widths(table, columns);
    for (size_t i = 0; i < table->cells.count; i++) {
        const char *cell = table->cells.items[i];
        const size_t column = i % columns, width = width_of(cell);
        const size_t padding = width < widths[column] ? widths[column] - width : 0;
        const bool right = table->alignments[column] == 'r';
        text_add(out, column ? "" : indent);
        text_repeat(out, ' ', right ? padding : 0);
        terminal_add_printable(out, cell, strlen(cell));
        text_repeat(out, ' ', GAP + (right ? 0 : padding));
        if (column + 1 == columns || i + 1 == table->cells.count)
            end_line(out);
    }
}

void table_print_csv(const Table *table, Text *out)
{
    const size_t columns = strlen(table->alignments);
    for (size_t i = 0; i < table->cells.count; i++) {
        text_add_csv(out, table->cells.items[i]);
        text_add_char(out, (i + 1) % columns ? ',' : '\n');
    }
}
