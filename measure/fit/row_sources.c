#include "measure/fit/row_sources.h"

#include "formulas/builtin.h"
#include "formulas/input.h"
#include "support/files.h"
#include "support/map.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define SOURCE_WORDS "source program file compactor"
#define BENCHMARK_WORDS "benchmark command algorithm"
#define ENTRY_WORDS "entry routine"
#define DITTO "\" '' 〃 ditto"

enum { LONGEST_WORD = 20, NAMES_SHOWN = 10 };

/* A source of the command line. */
typedef struct {
    const char *text;
    const char *benchmark; /* before its "=", or NULL */
    RowSource source;
    const Input *input; /* once it was needed */
    bool is_used;
} Given;

typedef struct {
    const Workspace *work;
    const DataTable *table;
    const TableColumn *labels, *entries; /* either may be NULL */
    VECTOR(Given) given;
    NameList distinct; /* the labels */
    Map sources;       /* by label */
    Map guessed;       /* the label that each source was matched to */
} Matcher;

bool column_opens_with(const TableColumn *column, const char *words)
{
    const char *title = column->title.text;
    char word[LONGEST_WORD + 1] = "";
    for (size_t i = 0; i < LONGEST_WORD && (isalnum((unsigned char)title[i]) || title[i] == '_');
         i++)
        word[i] = title[i];
    return (column->has_text || !column->has_numbers) && word_is_among(word, words);
}

bool column_names_sources(const TableColumn *column)
{
    return column_opens_with(column, SOURCE_WORDS " " BENCHMARK_WORDS " " ENTRY_WORDS);
}

static const TableColumn *find_column(const DataTable *table, const char *words)
{
    for (size_t i = 0; i < table->columns.count; i++)
        if (column_opens_with(&table->columns.items[i], words))
            return &table->columns.items[i];
    return NULL;
}

/* ---- Names of files ---- */

static bool exists(Arena *arena, const char *path)
{
    return builtin_exists(arena, BUILTIN_PROGRAM, path) || file_exists(path);
}

/* A file that a table names is looked for beside the table first. `table` may be NULL. */
static const char *path_of(Arena *arena, const Source *table, const char *name)
{
    if (!table || !table->path || *name == '/' || builtin_exists(arena, BUILTIN_PROGRAM, name))
        return name;
    const char *folder = path_folder(arena, table->path);
    const char *beside = arena_printf(arena, "%s/%s", folder, name);
    return strcmp(folder, ".") != 0 && file_exists(beside) ? beside : name;
}

static RowSource source_named(Arena *arena, const Source *table, const char *name)
{
    const char *colon = strrchr(name, ':'), *path = path_of(arena, table, name);
    if (!colon || colon == name || !colon[1] || file_exists(path))
        return (RowSource){.path = path};
    return (RowSource){path_of(arena, table, arena_strndup(arena, name, (size_t)(colon - name))),
                       .entry = colon + 1};
}

static Given given_source(Arena *arena, const char *text)
{
    const char *equals = strrchr(text, '=');
    const RowSource whole = source_named(arena, NULL, text);
    if (!equals || exists(arena, whole.path))
        return (Given){text, .source = whole};
    return (Given){text, arena_strndup(arena, text, (size_t)(equals - text)),
                   .source = source_named(arena, NULL, equals + 1)};
}

/* ---- Matching benchmarks to sources ---- */

static bool is_in_name(char character)
{
    return isalnum((unsigned char)character) || character == '_' || character == '-';
}

static const char *without_prefix(const char *label)
{
    return label + (strncasecmp(label, "BM_", 3) == 0 ? 3 : 0);
}

/* Whether the words stand in the label, and not as a part of a longer name. */
static bool mentions(const char *label, const char *words)
{
    const size_t length = strlen(words);
    for (const char *at = label; *at && length; at++)
        if (strncasecmp(at, words, length) == 0 && !is_in_name(at[length]) &&
            (at == label || at == without_prefix(label) || !is_in_name(at[-1])))
            return true;
    return false;
}

/* The longest name wins, so that "BM_Sort/random" can be set apart from "BM_Sort". */
static Given *given_for(const Matcher *matcher, const char *label)
{
    Given *best = NULL;
    for (size_t i = 0; i < matcher->given.count; i++) {
        Given *given = &matcher->given.items[i];
        if (given->benchmark && mentions(label, given->benchmark) &&
            (!best || strlen(given->benchmark) > strlen(best->benchmark)))
            best = given;
    }
    return best;
}

static bool has_routine(const Workspace *work, Given *given, const char *name)
{
    Diagnostics silence = diagnostics_silenced(work->diagnostics);
    Workspace quiet = *work;
    quiet.diagnostics = &silence;
    if (!given->input && strcmp(given->source.path, "-") != 0)
        given->input = input_load(&quiet, given->source.path);
    const Module *program = given->input ? given->input->program : NULL;
    return program ? program->find_routine(program, name) != NO_ROUTINE
                   : given->input && input_definition(&quiet, given->input, name);
}

/* How well a source fits a label: by its routine, by its file, or as the only one for the only
 * one. Its entry may be taken from the label. */
static int likeness(const Matcher *matcher, Given *given, const char *label, RowSource *source)
{
    Arena *arena = matcher->work->arena;
    const char *base = path_base(given->source.path), *name = without_prefix(label);
    const char *routine = arena_strndup(arena, name, strcspn(name, "/<"));
    *source = given->source;
    if (given->benchmark)
        return 0;
    if (!source->entry && has_routine(matcher->work, given, routine))
        source->entry = routine;
    const int likeness = 2 * (source->entry && mentions(label, source->entry)) +
                         mentions(label, arena_strndup(arena, base, strcspn(base, ".")));
    return likeness ? likeness : matcher->given.count == 1 && matcher->distinct.count == 1;
}

/* No source is guessed for two labels, nor one of two that fit alike. */
static Given *guess(Matcher *matcher, const char *label, RowSource *source)
{
    Arena *arena = matcher->work->arena;
    Given *best = NULL;
    int most = 0;
    for (size_t i = 0; i < matcher->given.count; i++) {
        RowSource own;
        const int fit = likeness(matcher, &matcher->given.items[i], label, &own);
        if (fit && fit >= most) {
            best = fit > most ? &matcher->given.items[i] : NULL;
            most = fit;
            *source = own;
        }
    }
    const char *key =
        best ? arena_printf(arena, "%s:%s", source->path, source->entry ? source->entry : "") : "";
    if (!best || map_get(&matcher->guessed, key))
        return NULL;
    map_put(arena, &matcher->guessed, key, label);
    return best;
}

static bool picks_benchmarks(const Matcher *matcher)
{
    for (size_t i = 0; i < matcher->given.count; i++)
        if (matcher->given.items[i].benchmark)
            return true;
    return false;
}

static bool match(Matcher *matcher, const CsvCell *label, RowSource *source)
{
    const Workspace *work = matcher->work;
    const RowSource own = source_named(work->arena, matcher->table->source, label->text);
    const bool is_source = column_opens_with(matcher->labels, SOURCE_WORDS);
    Given *given = given_for(matcher, label->text);
    *source = given ? given->source : own;
    if (!given && (is_source ? !matcher->given.count || exists(work->arena, own.path)
                             : !matcher->given.count &&
                                   builtin_exists(work->arena, BUILTIN_PROGRAM, own.path)))
        return true;
    given = given ? given : guess(matcher, label->text, source);
    if (given) {
        given->is_used = true;
        return true;
    }
    source->path = NULL;
    if (picks_benchmarks(matcher)) {
        report_warning(work->diagnostics, label->span, "'%.80s' has no source, and is left out",
                       label->text);
        return true;
    }
    report_error(work->diagnostics, label->span,
                 "'%.80s' needs a source; give it after the timings, as in '%.80s=FILE:ROUTINE'",
                 label->text, label->text);
    if (matcher->distinct.count > 1)
        report_note(work->diagnostics, NOWHERE, "the timings are of %s",
                    names_joined(work->arena, matcher->distinct, NAMES_SHOWN));
    return false;
}

/* ---- Rows ---- */

static const CsvCell *own_cell(const TableColumn *column, CsvRow row)
{
    const CsvCell *cell = column ? csv_cell(row, column->index) : NULL;
    return cell && !word_is_among(cell->text, DITTO) ? cell : NULL;
}

static void list_labels(Matcher *matcher)
{
    Map seen = {0};
    for (size_t i = 0; i < matcher->table->layout.rows.count; i++) {
        const CsvCell *label = own_cell(matcher->labels, matcher->table->layout.rows.items[i]);
        if (label && !map_get(&seen, label->text)) {
            map_put(matcher->work->arena, &seen, label->text, label);
            VECTOR_PUSH(matcher->work->arena, matcher->distinct, label->text);
        }
    }
}

/* Maps ignore case, and the names of files do not. */
static const RowSource *source_of_label(Matcher *matcher, const CsvCell *label)
{
    Text key = text_new(matcher->work->arena);
    for (const char *at = label->text; *at; at++)
        text_printf(&key, isupper((unsigned char)*at) ? "\n%c" : "%c", *at);
    RowSource *source = map_get(&matcher->sources, key.chars);
    if (source)
        return source;
    source = ARENA_NEW(matcher->work->arena, RowSource);
    map_put(matcher->work->arena, &matcher->sources, key.chars, source);
    return match(matcher, label, source) ? source : NULL;
}

static bool take_common_source(const Matcher *matcher, CsvRow row, RowSource *source)
{
    const Workspace *work = matcher->work;
    const char *stated = data_table_fact(matcher->table, "source");
    if (matcher->given.count == 1 && !matcher->given.items[0].benchmark) {
        matcher->given.items[0].is_used = true;
        *source = matcher->given.items[0].source;
    } else if (stated && !matcher->given.count) {
        *source = source_named(work->arena, matcher->table->source, stated);
    } else {
        report_error(work->diagnostics, row.items[0].span,
                     "this row names no source; add a column 'source', or give one source after "
                     "the timings, as in 'fit %s FILE:ROUTINE'",
                     matcher->table->source->name);
        return false;
    }
    return true;
}

/* A row with no source of its own has that of the row above, and that row's entry too. */
static bool read_rows(Matcher *matcher, RowSource *sources)
{
    const CsvCell *label = NULL, *entry = NULL;
    for (size_t i = 0; i < matcher->table->layout.rows.count; i++) {
        const CsvRow row = matcher->table->layout.rows.items[i];
        const CsvCell *own = own_cell(matcher->labels, row),
                      *own_entry = own_cell(matcher->entries, row);
        label = own ? own : label;
        entry = own || own_entry ? own_entry : entry;
        const bool is_named = label && strcmp(label->text, "-") != 0;
        const RowSource *source = is_named ? source_of_label(matcher, label) : &sources[i];
        if (!source || (!is_named && !take_common_source(matcher, row, &sources[i])))
            return false;
        sources[i] =
            (RowSource){source->path, source->entry || !entry ? source->entry : entry->text,
                        (own ? own : row.items)->span};
    }
    return true;
}

const RowSource *row_sources(const Workspace *work, const DataTable *table, NameList given)
{
    Matcher matcher = {work, table, find_column(table, SOURCE_WORDS),
                       .entries = find_column(table, ENTRY_WORDS)};
    if (!matcher.labels)
        matcher.labels = find_column(table, BENCHMARK_WORDS);
    for (size_t i = 0; i < given.count; i++)
        VECTOR_PUSH(work->arena, matcher.given, given_source(work->arena, given.items[i]));
    list_labels(&matcher);
    RowSource *sources = ARENA_ARRAY(work->arena, RowSource, table->layout.rows.count);
    if (!read_rows(&matcher, sources))
        return NULL;
    for (size_t i = 0; i < matcher.given.count; i++) {
        if (!matcher.given.items[i].is_used) {
            report_error(work->diagnostics, NOWHERE, "no row of %s is of '%s'", table->source->name,
                         matcher.given.items[i].text);
            return NULL;
        }
    }
    return sources;
}
