#include "formulas/table/time_columns.h"

#include <string.h>

enum { NAMES_SHOWN = 10 };

static const char *titles_of(Arena *arena, TableColumns columns)
{
    NameList titles = {0};
    for (size_t i = 0; i < columns.count; i++)
        VECTOR_PUSH(arena, titles, arena_printf(arena, "'%.40s'", columns.items[i]->title.text));
    return names_joined(arena, titles, NAMES_SHOWN);
}

static void report_no_time(const Workspace *work, const TableColumn *column)
{
    const char *subject = *column->title.text
                              ? arena_printf(work->arena, "'%.40s'", column->title.text)
                              : "this column";
    report_error(work->diagnostics, column->title.span,
                 column->heading.contents == HOLDS_RATE
                     ? "%s holds rates, and a rate is not a time; give the times in a column "
                       "headed like 'time (ns)'"
                     : "%s holds a spread, and a spread is not a time; give the times in a column "
                       "headed like 'time (ns)'",
                 subject);
}

static bool is_rate_or_spread(const TableColumn *column)
{
    return column->heading.contents == HOLDS_RATE || column->heading.contents == HOLDS_SPREAD;
}

static TableColumns chosen_columns(const Workspace *work, const DataTable *table, const char *name)
{
    TableColumns all = {0}, chosen = {0};
    for (size_t i = 0; i < table->columns.count; i++) {
        const TableColumn *column = &table->columns.items[i];
        if (column->has_numbers)
            VECTOR_PUSH(work->arena, all, column);
        if (table_column_is_headed(column, name) ||
            !strcmp(name, arena_printf(work->arena, "%zu", i + 1)))
            VECTOR_PUSH(work->arena, chosen, column);
    }
    if (!chosen.count)
        report_error(work->diagnostics, NOWHERE, "%s has no column '%s'; those with numbers are %s",
                     table->source->name, name, titles_of(work->arena, all));
    else if (is_rate_or_spread(chosen.items[0]))
        report_no_time(work, chosen.items[0]);
    else
        return chosen;
    return (TableColumns){0};
}

/* The second column of a machine table is its times, unless another has as good a claim. The same
 * costs in cycles have none. */
static bool yields_to_second(const DataTable *table, const TableColumn *column)
{
    if (!table->is_machine || column->index < 2 || !table->columns.items[1].has_numbers)
        return false;
    const TableColumn *second = &table->columns.items[1];
    if (column->heading.contents <= HOLDS_UNKNOWN)
        return second->heading.contents >= HOLDS_UNKNOWN;
    return second->heading.contents >= HOLDS_LIKELY_TIME && second->unit &&
           (!column->unit || (second->unit == UNIT_CYCLES) != (column->unit == UNIT_CYCLES));
}

/* A column that has a unit and no number stays a candidate, so that its cells get the blame. */
static TableColumns likeliest_columns(Arena *arena, const DataTable *table, TimeChoice choice)
{
    bool has_times = false;
    for (size_t i = 0; i < table->columns.count; i++)
        has_times |= table->columns.items[i].has_numbers &&
                     table->columns.items[i].heading.contents >= HOLDS_TIME;
    TableColumns best = {0};
    Contents least = choice.least;
    for (size_t i = 0; i < table->columns.count; i++) {
        const TableColumn *column = &table->columns.items[i];
        Contents contents = column->heading.contents;
        if (contents == HOLDS_THE_TIME && (!choice.how_to_choose || (table->is_machine && i > 1)))
            contents = HOLDS_TIME;
        if (contents == HOLDS_UNKNOWN && column->has_text && best.count) /* remarks */
            continue;
        const bool is_blamed = column->heading.unit.unit || table_column_is_headed(column, "time");
        if (column == choice.other || contents < least || yields_to_second(table, column) ||
            (!column->has_numbers && (has_times || !is_blamed)))
            continue;
        best.count = contents > least ? 0 : best.count;
        least = contents;
        VECTOR_PUSH(arena, best, column);
    }
    return best;
}

/* Where a rate or a spread is all that was measured, no unnamed column passes for the times. */
static const TableColumn *false_time(const DataTable *table, TimeChoice choice, TableColumns best)
{
    for (size_t i = 0; i < table->columns.count; i++) {
        const TableColumn *column = &table->columns.items[i];
        if (column != choice.other && column->has_numbers && is_rate_or_spread(column) &&
            (!best.count ||
             (best.items[0]->heading.contents <= HOLDS_UNKNOWN &&
              (best.items[0]->heading.contents == HOLDS_COUNT || best.items[0] > column))))
            return column;
    }
    return NULL;
}

static void report_no_candidate(const Workspace *work, const DataTable *table, TimeChoice choice)
{
    report_error(work->diagnostics,
                 table->columns.count ? table->columns.items[0].title.span
                                      : source_line(table->source, 1),
                 "expected a heading with a column of times, such as 'time (ms)'");
    if (choice.how_to_choose && table->layout.heading.count)
        report_note(work->diagnostics, NOWHERE, "or choose a column with %sHEADING",
                    choice.how_to_choose);
}

TableColumns time_columns(const Workspace *work, const DataTable *table, TimeChoice choice)
{
    const char *name = choice.chosen ? choice.chosen : table->usual_time;
    const TableColumns best =
        name ? chosen_columns(work, table, name) : likeliest_columns(work->arena, table, choice);
    const TableColumn *refused = name ? NULL : false_time(table, choice, best);
    if (refused)
        report_no_time(work, refused);
    else if (!best.count && !name)
        report_no_candidate(work, table, choice);
    else if (best.count > 1 && choice.how_to_choose)
        report_error(work->diagnostics, best.items[1]->title.span,
                     "the times may be in any of the columns %s; choose one by its heading or its "
                     "number, as in %s%zu",
                     titles_of(work->arena, best), choice.how_to_choose, best.items[0]->index + 1);
    else
        return best;
    return (TableColumns){0};
}

void time_column_warn_of_no_unit(const Workspace *work, const TableColumn *column)
{
    if (!column->unit)
        report_warning(work->diagnostics, column->title.span,
                       "the times have no unit; head their column like 'time (us)', with s, ms, "
                       "us, ns or cycles");
}
