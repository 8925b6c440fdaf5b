/* The heading is the first row that names a column of sources and one of times. Each source is
 * analysed once, and bound again for each of its rows. */
#include "measure/fit/timings.h"

#include "formulas/advice.h"
#include "formulas/builtin.h"
#include "formulas/expansion.h"
#include "formulas/machine/csv.h"
#include "support/files.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

typedef enum {
    COLUMN_IGNORED,
    COLUMN_SOURCE,
    COLUMN_ENTRY,
    COLUMN_TIME,
    COLUMN_SETTINGS, /* "N=10 M=3" */
    COLUMN_PARAMETER
} ColumnKind;

typedef struct {
    ColumnKind kind;
    const char *name; /* of a parameter */
    bool is_used;     /* by some row's formula */
} Column;

typedef struct {
    const char *path, *entry;
    const Derivation *derivation;
} Analysed;

typedef struct {
    const Workspace *work;
    const Source *source;
    const Csv *csv;
    const CsvRow *heading;
    Column *columns;
    DeriveOptions options;
    const Bindings *bindings;
    VECTOR(Analysed) analysed;
    Timings *timings;
} Reader;

/* ---- The heading ---- */

/* Whether the text, in any case, starts with one of these words. */
static bool opens_with(const char *text, const char *words)
{
    size_t length = 0;
    while (isalnum((unsigned char)text[length]))
        length++;
    for (const char *word = words; *word; word += strspn(word, " ")) {
        const size_t own = strcspn(word, " ");
        if (own == length && strncasecmp(word, text, length) == 0)
            return true;
        word += own;
    }
    return false;
}

static ColumnKind kind_of(const char *heading)
{
    if (opens_with(heading, "time times measured elapsed duration runtime seconds cycles"))
        return COLUMN_TIME;
    if (strchr(heading, '_'))
        return COLUMN_PARAMETER;
    if (opens_with(heading, "source program file compactor"))
        return COLUMN_SOURCE;
    if (opens_with(heading, "entry routine"))
        return COLUMN_ENTRY;
    if (opens_with(heading, "parameters settings set"))
        return COLUMN_SETTINGS;
    return opens_with(heading, "note notes comment comments") ? COLUMN_IGNORED : COLUMN_PARAMETER;
}

/* The name that opens a heading such as "N (keys)", as formulas spell it; or NULL. */
static const char *parameter_named(const Workspace *work, const char *heading)
{
    const char *name = NULL;
    Span rest;
    const char *setting = arena_printf(work->arena, "%.*s=", (int)strcspn(heading, "(["), heading);
    return setting_split(work, "", setting, &name, &rest) ? name : NULL;
}

static size_t find_column(const Reader *reader, ColumnKind kind)
{
    size_t column = 0;
    while (column < reader->heading->count && reader->columns[column].kind != kind)
        column++;
    return column;
}

static bool has_column(const Reader *reader, ColumnKind kind)
{
    return find_column(reader, kind) < reader->heading->count;
}

static bool try_heading(Reader *reader, const CsvRow *row)
{
    reader->heading = row;
    reader->columns = ARENA_ARRAY(reader->work->arena, Column, row->count);
    for (size_t i = 0; i < row->count; i++)
        reader->columns[i].kind = kind_of(row->items[i].text);
    for (size_t i = row->count; i-- > 0 && !has_column(reader, COLUMN_TIME);)
        if (strpbrk(row->items[i].text, "([") && unit_in_heading(row->items[i].text))
            reader->columns[i].kind = COLUMN_TIME;
    return has_column(reader, COLUMN_SOURCE) && has_column(reader, COLUMN_TIME);
}

static bool holds_a_number(const Reader *reader, size_t column)
{
    const CsvRow *end = reader->csv->rows.items + reader->csv->rows.count;
    for (const CsvRow *row = reader->heading + 1; row < end; row++)
        if (column < row->count && csv_is_number(reader->work, &row->items[column]))
            return true;
    return false;
}

static bool repeats_column(const Reader *reader, size_t index)
{
    const Column *column = &reader->columns[index];
    for (const Column *earlier = reader->columns; earlier < column; earlier++)
        if (column->kind != COLUMN_IGNORED && earlier->kind == column->kind &&
            (!column->name || strcasecmp(column->name, earlier->name) == 0))
            return true;
    return false;
}

static bool read_columns(const Reader *reader)
{
    const Workspace *work = reader->work;
    for (size_t i = 0; i < reader->heading->count; i++) {
        Column *column = &reader->columns[i];
        const CsvCell *cell = &reader->heading->items[i];
        if (column->kind == COLUMN_PARAMETER) {
            column->name = holds_a_number(reader, i) ? parameter_named(work, cell->text) : NULL;
            column->kind = column->name ? COLUMN_PARAMETER : COLUMN_IGNORED;
        }
        if (repeats_column(reader, i)) {
            report_error(work->diagnostics, cell->span,
                         "'%s' says what an earlier column says; keep one of them", cell->text);
            return false;
        }
    }
    const CsvCell *time = &reader->heading->items[find_column(reader, COLUMN_TIME)];
    reader->timings->unit = unit_in_heading(time->text);
    if (!reader->timings->unit)
        report_warning(work->diagnostics, time->span,
                       "the times have no unit; head their column like 'time (us)', with s, ms, "
                       "us, ns or cycles");
    return true;
}

static bool read_heading(Reader *reader)
{
    const Csv *csv = reader->csv;
    for (size_t i = 0; i < csv->rows.count; i++)
        if (try_heading(reader, &csv->rows.items[i]))
            return read_columns(reader);
    report_error(reader->work->diagnostics,
                 csv->rows.count ? csv->rows.items[0].items[0].span
                                 : source_line(reader->source, 1),
                 "expected a heading with a column of sources and one of times, such as "
                 "'source,N,time (ms)'");
    return false;
}

/* ---- A row's cells ---- */

/* NULL if there is no such column, or the cell is empty. */
static const CsvCell *cell_of(const Reader *reader, const CsvRow *row, ColumnKind kind)
{
    const size_t column = find_column(reader, kind);
    return column < reader->heading->count && column < row->count && *row->items[column].text
               ? &row->items[column]
               : NULL;
}

static bool read_time(const Reader *reader, const CsvRow *row, double *time)
{
    const Workspace *work = reader->work;
    const CsvCell *cell = cell_of(reader, row, COLUMN_TIME);
    if (!cell) {
        report_error(work->diagnostics, row->items[0].span, "this row has no time");
        return false;
    }
    const Expr *number = csv_number(work, reader->csv, cell);
    if (!number)
        return false;
    *time = expr_to_double(work->algebra, number);
    if (isnormal(*time) && *time > 0)
        return true;
    report_error(work->diagnostics, cell->span,
                 "a time must be above 0, since errors are relative to it, and below 1e308");
    return false;
}

static bool read_settings(const Reader *reader, const CsvCell *cell, Bindings *bindings)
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
        const Expr *number = csv_number(work, reader->csv, &part);
        if (!number)
            return false;
        bindings_define(work->arena, bindings, name, number);
    }
    return true;
}

static bool read_values(const Reader *reader, const CsvRow *row, Bindings *bindings)
{
    for (size_t i = 0; i < row->count; i++) {
        const CsvCell *cell = &row->items[i];
        const Column *column = &reader->columns[i];
        if (*cell->text && column->kind == COLUMN_SETTINGS &&
            !read_settings(reader, cell, bindings))
            return false;
        if (!*cell->text || column->kind != COLUMN_PARAMETER)
            continue;
        const Expr *value = csv_number(reader->work, reader->csv, cell);
        if (!value)
            return false;
        bindings_define(reader->work->arena, bindings, column->name, value);
    }
    return true;
}

/* ---- A row's formula ---- */

/* A file is looked for beside the timings first. */
static const char *path_of(const Reader *reader, const char *name)
{
    Arena *arena = reader->work->arena;
    if (!reader->source->path || *name == '/' || builtin_exists(arena, BUILTIN_PROGRAM, name))
        return name;
    const char *folder = path_folder(arena, reader->source->path);
    const char *beside = arena_printf(arena, "%s/%s", folder, name);
    return strcmp(folder, ".") != 0 && file_exists(beside) ? beside : name;
}

static Analysed source_of(const Reader *reader, const CsvCell *source, const CsvCell *entry)
{
    const char *name = source->text, *colon = strrchr(name, ':');
    Analysed wanted = {path_of(reader, name), entry ? entry->text : reader->options.entry, NULL};
    if (colon && colon > name && colon[1] && !file_exists(wanted.path)) {
        wanted.path =
            path_of(reader, arena_strndup(reader->work->arena, name, (size_t)(colon - name)));
        wanted.entry = colon + 1;
    }
    return wanted;
}

static Analysed *find_analysed(Reader *reader, Analysed wanted)
{
    for (size_t i = 0; i < reader->analysed.count; i++) {
        Analysed *known = &reader->analysed.items[i];
        if (strcmp(known->path, wanted.path) == 0 &&
            strcasecmp(known->entry ? known->entry : "", wanted.entry ? wanted.entry : "") == 0)
            return known;
    }
    VECTOR_PUSH(reader->work->arena, reader->analysed, wanted);
    return &VECTOR_LAST(reader->analysed);
}

/* Values in another range than those of the first row may need other counts. */
static const Derivation *derive_row(const Reader *reader, Analysed *analysed,
                                    const Bindings *bindings)
{
    const Workspace *work = reader->work;
    Diagnostics silence = diagnostics_to(NULL);
    Workspace quiet = *work;
    quiet.diagnostics = &silence;
    const Derivation *earlier = analysed->derivation;
    const Derivation *again = earlier ? derivation_rebind(&quiet, earlier, bindings) : NULL;
    if (again)
        return again;
    const Input *subject = earlier ? earlier->subject : input_load(work, analysed->path);
    DeriveOptions options = reader->options;
    options.entry = analysed->entry;
    analysed->derivation = subject ? derive(work, subject, options, bindings) : NULL;
    return analysed->derivation;
}

static void note_used_columns(const Reader *reader, const Derivation *derivation)
{
    const Scope *scope = expansion_scope(derivation->expansion);
    for (Column *column = reader->columns; column < reader->columns + reader->heading->count;
         column++) {
        const Entry *entry = column->name ? map_get(&scope->by_name, column->name) : NULL;
        column->is_used |= entry && entry->walk == WALK_DONE;
    }
}

static bool read_row(Reader *reader, const CsvRow *row)
{
    const Workspace *work = reader->work;
    const CsvCell *source = cell_of(reader, row, COLUMN_SOURCE);
    if (row->count > reader->heading->count) {
        report_error(work->diagnostics, row->items[reader->heading->count].span,
                     "this row has more cells than the heading; if a comma here marks decimals, "
                     "write a point, or put the number in quotes");
        return false;
    }
    if (!source || strcmp(source->text, "-") == 0) {
        report_error(work->diagnostics, row->items[0].span, "this row names no source");
        return false;
    }
    Timing timing = {.label = arena_printf(work->arena, "line %u", span_line(source->span))};
    Bindings bindings = bindings_copy(work->arena, reader->bindings);
    if (!read_time(reader, row, &timing.time) || !read_values(reader, row, &bindings))
        return false;
    Analysed *analysed =
        find_analysed(reader, source_of(reader, source, cell_of(reader, row, COLUMN_ENTRY)));
    const Derivation *derivation = derive_row(reader, analysed, &bindings);
    if (!derivation) {
        report_note(work->diagnostics, source->span, "for this row");
        return false;
    }
    note_used_columns(reader, derivation);
    timing.source = analysed->entry
                        ? arena_printf(work->arena, "%s:%s", analysed->path, derivation->entry)
                        : analysed->path;
    return timing_row_add(work, derivation, timing, source->span, reader->timings);
}

static void advise(const Reader *reader)
{
    const Workspace *work = reader->work;
    for (size_t i = 0; i < reader->heading->count; i++)
        if (reader->columns[i].name && !reader->columns[i].is_used)
            report_warning(work->diagnostics, reader->heading->items[i].span,
                           "no formula depends on '%s'", reader->columns[i].name);
    DerivationList all = {ARENA_ARRAY(work->arena, Derivation *, reader->analysed.count),
                          reader->analysed.count};
    for (size_t i = 0; i < all.count; i++)
        all.items[i] = (Derivation *)reader->analysed.items[i].derivation;
    advise_of_unused_settings(work, all);
}

const Timings *timings_read(const Workspace *work, const Source *source, DeriveOptions options,
                            const Bindings *bindings, NameList *files)
{
    Reader reader = {work,
                     source,
                     csv_read(work, source),
                     .options = options,
                     .bindings = bindings,
                     .timings = ARENA_NEW(work->arena, Timings)};
    if (!reader.csv || !read_heading(&reader))
        return NULL;
    const CsvRow *end = reader.csv->rows.items + reader.csv->rows.count;
    if (reader.heading + 1 == end) {
        report_error(work->diagnostics, reader.heading->items[0].span,
                     "there are no timings under this heading");
        return NULL;
    }
    for (const CsvRow *row = reader.heading + 1; row < end; row++)
        if (!read_row(&reader, row))
            return NULL;
    advise(&reader);
    for (size_t i = 0; i < reader.analysed.count; i++)
        VECTOR_PUSH(work->arena, *files, reader.analysed.items[i].path);
    return reader.timings;
}
