/* Each source is analysed once, and bound again for each of its rows. Any column but the time may
 * give a parameter, whatever else its heading suggests; its cells matter only if a formula has it.
 */
#include "measure/fit/timings.h"

#include "formulas/advice.h"
#include "formulas/conditions.h"
#include "formulas/expansion.h"
#include "formulas/table/benchmarks.h"
#include "formulas/table/time_columns.h"
#include "measure/fit/parameters.h"
#include "measure/fit/row_sources.h"
#include "symbolic/substitute.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { NAMES_SHOWN = 20 };

/* A column that may give values. */
typedef struct {
    const TableColumn *column;
    const char *name;  /* of its parameter, as formulas spell it; or NULL */
    bool has_settings; /* "N=10 M=3" */
    bool is_used;      /* by some row's formula */
} ValueColumn;

typedef struct {
    const char *path, *entry;
    Derivation *derivation;
    const char *argument; /* the parameter that a benchmark's only argument is taken for */
    bool is_warned_of_piece;
} Analysed;

typedef struct {
    const Workspace *work;
    Workspace quiet;
    const DataTable *table;
    const TableColumn *times;
    VECTOR(ValueColumn) values;
    TimingsOptions options;
    const Bindings *bindings;
    VECTOR(Analysed) analysed;
    Timings *timings;
} Reader;

/* ---- The heading ---- */

/* The name that opens a heading such as "N (keys)", as formulas spell it; or NULL. */
static const char *parameter_named(const Workspace *work, const char *heading)
{
    const char *name = NULL;
    Span rest;
    const char *setting = arena_printf(work->arena, "%.*s=", (int)strcspn(heading, "(["), heading);
    return setting_split(work, "", setting, &name, &rest) ? name : NULL;
}

static bool is_argument(const TableColumn *column)
{
    return starts_with(column->title.text, BENCHMARK_ARGUMENT);
}

/* Whether the user meant it for a parameter, and did not just keep a result. */
static bool is_meant_as_parameter(const TableColumn *column)
{
    return column->has_numbers && column->heading.contents == HOLDS_UNKNOWN &&
           !column->is_side_product && *column->title.text;
}

static bool add_value_column(Reader *reader, const TableColumn *column, const char *heading)
{
    const Workspace *work = reader->work;
    const bool has_settings = column_opens_with(column, "parameters settings set");
    const char *name = has_settings ? NULL : parameter_named(work, heading);
    for (size_t i = 0; name && i < reader->values.count; i++) {
        const ValueColumn earlier = reader->values.items[i];
        if (!earlier.name || strcasecmp(earlier.name, name) != 0)
            continue;
        if (!is_meant_as_parameter(column))
            return true;
        report_error(work->diagnostics, column->title.span,
                     "'%s' says what an earlier column says; keep one of them", heading);
        return false;
    }
    VECTOR_PUSH(work->arena, reader->values, (ValueColumn){column, name, has_settings, false});
    return true;
}

static bool read_value_columns(Reader *reader)
{
    const NameList names = reader->options.arguments;
    size_t arguments = 0;
    for (size_t i = 0; i < reader->table->columns.count; i++) {
        const TableColumn *column = &reader->table->columns.items[i];
        if (column == reader->times || column == reader->table->units ||
            column->heading.contents == HOLDS_NOTES || column_names_sources(column))
            continue;
        const bool is_named = is_argument(column) && arguments < names.count;
        if (!add_value_column(reader, column,
                              is_named ? names.items[arguments++] : column->title.text))
            return false;
    }
    if (arguments < names.count)
        report_error(reader->work->diagnostics, NOWHERE,
                     "--arguments gives %zu name%s, but the runs have %zu without one", names.count,
                     names.count == 1 ? "" : "s", arguments);
    return arguments == names.count;
}

static bool read_heading(Reader *reader)
{
    const Workspace *work = reader->work;
    const DataTable *table = reader->table;
    if (!table->layout.rows.count && (table->layout.heading.count || table->usual_time)) {
        report_error(work->diagnostics,
                     table->columns.count ? table->columns.items[0].title.span : NOWHERE,
                     "there are no timings in %s", table->source->name);
        return false;
    }
    const TableColumns times = time_columns(
        work, table, (TimeChoice){HOLDS_SIDE_TIME, NULL, reader->options.column, "--column "});
    if (!times.count)
        return false;
    reader->times = times.items[0];
    reader->timings->unit = reader->times->unit;
    time_column_warn_of_no_unit(work, reader->times);
    if (reader->times->heading.per)
        report_warning(work->diagnostics, reader->times->title.span,
                       "these are times per %s, but each is fitted as the time of a whole run",
                       reader->times->heading.per);
    return read_value_columns(reader);
}

/* ---- A row's cells ---- */

static bool read_time(const Reader *reader, CsvRow row, double *time)
{
    const Workspace *work = reader->work;
    const CsvCell *cell = csv_cell(row, reader->times->index);
    if (!cell) {
        report_error(work->diagnostics, row.items[0].span, "this row has no time");
        return false;
    }
    const Expr *number = data_table_time(work, reader->table, reader->times, row);
    if (!number)
        return false;
    *time = expr_to_double(work->algebra, number);
    if (isnormal(*time) && *time > 0)
        return true;
    report_error(work->diagnostics, cell->span,
                 "a time must be above 0, since errors are relative to it, and below 1e308");
    return false;
}

static bool read_settings(const Reader *reader, const TableColumn *column, const CsvCell *cell,
                          Bindings *bindings)
{
    const Workspace *work = reader->work;
    char *rest = NULL;
    for (char *setting = strtok_r(arena_strdup(work->arena, cell->text), " ;,", &rest); setting;
         setting = strtok_r(NULL, " ;,", &rest)) {
        const char *name = NULL;
        Span value;
        if (!setting_split(work, "", setting, &name, &value)) {
            report_error(work->diagnostics, cell->span, "expected NAME=VALUE, not '%.40s'",
                         setting);
            return false;
        }
        const CsvCell part = {span_text(work->arena, value), cell->span};
        const Expr *number = data_table_number(work, reader->table, column, &part);
        if (!number)
            return false;
        bindings_define(work->arena, bindings, name, number);
    }
    return true;
}

static const char *name_for(const ValueColumn *value, const Analysed *analysed)
{
    return !value->name && is_argument(value->column) ? analysed->argument : value->name;
}

/* A cell that is no number gives no value; check_values reports it if a formula has its name. */
static bool read_values(const Reader *reader, CsvRow row, const Analysed *analysed,
                        Bindings *bindings)
{
    for (size_t i = 0; i < reader->values.count; i++) {
        const ValueColumn *value = &reader->values.items[i];
        const CsvCell *cell = csv_cell(row, value->column->index);
        const char *name = name_for(value, analysed);
        if (cell && value->has_settings && !read_settings(reader, value->column, cell, bindings))
            return false;
        const Expr *number =
            cell && name ? data_table_number(&reader->quiet, reader->table, value->column, cell)
                         : NULL;
        if (number)
            bindings_define(reader->work->arena, bindings, name, number);
    }
    return true;
}

static bool check_values(const Reader *reader, CsvRow row, Analysed *analysed)
{
    const Scope *scope = expansion_scope(analysed->derivation->expansion);
    for (size_t i = 0; i < reader->values.count; i++) {
        ValueColumn *value = &reader->values.items[i];
        const CsvCell *cell = csv_cell(row, value->column->index);
        const char *name = name_for(value, analysed);
        const Entry *entry = name ? map_get(&scope->by_name, name) : NULL;
        value->is_used |= entry && entry->walk == WALK_DONE;
        if (cell && name && name_occurs((DerivationList){&analysed->derivation, 1}, name) &&
            !data_table_number(reader->work, reader->table, value->column, cell))
            return false;
    }
    return true;
}

/* ---- A row's formula ---- */

static Analysed *find_analysed(Reader *reader, RowSource source)
{
    const char *entry = source.entry ? source.entry : reader->options.derive.entry;
    for (size_t i = 0; i < reader->analysed.count; i++) {
        Analysed *known = &reader->analysed.items[i];
        if (strcmp(known->path, source.path) == 0 &&
            strcasecmp(known->entry ? known->entry : "", entry ? entry : "") == 0)
            return known;
    }
    VECTOR_PUSH(reader->work->arena, reader->analysed, (Analysed){source.path, .entry = entry});
    return &VECTOR_LAST(reader->analysed);
}

/* Values in another range than those of the first row may need other counts. */
static bool derive_row(const Reader *reader, CsvRow row, Span place, Analysed *analysed)
{
    const Workspace *work = reader->work;
    Bindings bindings = bindings_copy(work->arena, reader->bindings);
    if (!read_values(reader, row, analysed, &bindings))
        return false;
    const Derivation *earlier = analysed->derivation;
    analysed->derivation = earlier ? derivation_rebind(&reader->quiet, earlier, &bindings) : NULL;
    if (analysed->derivation)
        return true;
    const Input *subject = earlier ? earlier->subject : input_load(work, analysed->path);
    DeriveOptions options = reader->options.derive;
    options.entry = analysed->entry;
    analysed->derivation = subject ? derive(work, subject, options, &bindings) : NULL;
    if (!analysed->derivation)
        report_note(work->diagnostics, place, "for this row");
    return analysed->derivation != NULL;
}

/* One argument without a name stands for the one parameter without a value, or else for the one
 * constant. Returns whether it does. */
static bool name_argument(const Reader *reader, CsvRow row, Analysed *analysed)
{
    size_t unnamed = 0;
    for (size_t i = 0; i < reader->values.count; i++) {
        const ValueColumn value = reader->values.items[i];
        unnamed += !value.name && is_argument(value.column) && csv_cell(row, value.column->index);
    }
    if (unnamed != 1 || analysed->argument)
        return false;
    const Derivation *derivation = analysed->derivation;
    const Parameters missing = parameters_without_value(reader->work, derivation);
    if (missing.certain.count == 1)
        analysed->argument = missing.certain.items[0];
    else if (!missing.certain.count && !missing.undecided.count && derivation->constants.count == 1)
        analysed->argument = expr_symbol_name(derivation->constants.items[0].symbol);
    if (analysed->argument)
        report_note(reader->work->diagnostics, NOWHERE,
                    "the argument of the runs of %s is taken for %s", derivation->entry,
                    analysed->argument);
    return analysed->argument != NULL;
}

static void advise_of_unused_columns(const Reader *reader)
{
    for (size_t i = 0; i < reader->values.count; i++) {
        const ValueColumn value = reader->values.items[i];
        if (!value.is_used && is_meant_as_parameter(value.column))
            report_warning(reader->work->diagnostics, value.column->title.span,
                           "no formula depends on '%.40s', so it is unused%s",
                           value.name ? value.name : value.column->title.text,
                           !value.name && is_argument(value.column)
                               ? "; name the arguments in order, as in --arguments N,M"
                               : "");
    }
}

static NameList without_columns(const Reader *reader, NameList names)
{
    NameList rest = {0};
    for (size_t i = 0; i < names.count; i++)
        if (!data_table_column(reader->table, names.items[i]))
            VECTOR_PUSH(reader->work->arena, rest, names.items[i]);
    return rest;
}

/* Returns whether there was anything to report. */
static bool report_missing_columns(const Reader *reader, const Derivation *derivation, Span place)
{
    const Workspace *work = reader->work;
    const Parameters missing = parameters_without_value(work, derivation);
    const NameList certain = without_columns(reader, missing.certain);
    if (certain.count)
        report_error(
            work->diagnostics, place,
            "%s needs a value for %s, which %s no column; head one with %s name, or use --set",
            derivation->label, names_joined(work->arena, certain, NAMES_SHOWN),
            certain.count == 1 ? "has" : "have", certain.count == 1 ? "that" : "each");
    else if (!missing.certain.count && missing.undecided.count)
        report_error(work->diagnostics, place,
                     "%s multiplies names that have no value: %s; only one in a product can be "
                     "fitted, so give the others in columns of their names, or with --set",
                     derivation->label, names_joined(work->arena, missing.undecided, NAMES_SHOWN));
    else
        return false;
    advise_of_unused_columns(reader);
    return true;
}

/* Counts that are numbers are still a guess, if a name without a value decides the piece. */
static void warn_of_piece(Reader *reader, Analysed *analysed, Span place)
{
    Derivation *bound = (Derivation *)analysed->derivation;
    if (analysed->is_warned_of_piece || !conditions_of_piece(&reader->quiet, bound) ||
        !derivations_take_constants(&reader->quiet, (DerivationList){&bound, 1}, (ExprList){0}))
        return;
    const char *where = conditions_of_piece(&reader->quiet, bound);
    analysed->is_warned_of_piece = where != NULL;
    if (where)
        report_warning(reader->work->diagnostics, place,
                       "the counts of %s are taken for %s; give values to be sure of that",
                       bound->label, where);
}

static bool read_row(Reader *reader, CsvRow row, RowSource source)
{
    const Workspace *work = reader->work;
    Timing timing = {.label = arena_printf(work->arena, "line %u", span_line(source.span))};
    Analysed *analysed = find_analysed(reader, source);
    if (!read_time(reader, row, &timing.time) || !derive_row(reader, row, source.span, analysed) ||
        (name_argument(reader, row, analysed) && !derive_row(reader, row, source.span, analysed)) ||
        !check_values(reader, row, analysed))
        return false;
    const Derivation *derivation = analysed->derivation;
    timing.source = analysed->entry
                        ? arena_printf(work->arena, "%s:%s", analysed->path, derivation->entry)
                        : analysed->path;
    if (timing_row_add(&reader->quiet, derivation, timing, source.span, reader->timings)) {
        warn_of_piece(reader, analysed, source.span);
        return true;
    }
    return !report_missing_columns(reader, derivation, source.span) &&
           timing_row_add(work, derivation, timing, source.span, reader->timings);
}

static void advise(const Reader *reader)
{
    const Workspace *work = reader->work;
    advise_of_unused_columns(reader);
    DerivationList all = {ARENA_ARRAY(work->arena, Derivation *, reader->analysed.count),
                          reader->analysed.count};
    for (size_t i = 0; i < all.count; i++)
        all.items[i] = reader->analysed.items[i].derivation;
    advise_of_unused_settings(work, all);
}

const Timings *timings_read(const Workspace *work, const Source *source, TimingsOptions options,
                            const Bindings *bindings)
{
    Diagnostics silence = diagnostics_silenced(work->diagnostics);
    Reader reader = {work,
                     *work,
                     data_table_read(work, source, false),
                     .options = options,
                     .bindings = bindings,
                     .timings = ARENA_NEW(work->arena, Timings)};
    reader.quiet.diagnostics = &silence;
    const RowSource *sources = reader.table && read_heading(&reader)
                                   ? row_sources(work, reader.table, options.sources)
                                   : NULL;
    if (!sources)
        return NULL;
    for (size_t i = 0; i < reader.table->layout.rows.count; i++)
        if (sources[i].path && !read_row(&reader, reader.table->layout.rows.items[i], sources[i]))
            return NULL;
    advise(&reader);
    return reader.timings;
}
