/* Every form is first made a list of records, with the keys of the tool's own CSV. */
#include "formulas/table/benchmarks.h"

#include "formulas/table/quantity.h"
#include "support/map.h"

#include <jansson.h>
#include <string.h>
#include <strings.h>

#define PARAMETER "parameter_"
#define RUN_OPTIONS "min_time min_warmup_time iterations repeats real_time manual_time process_time"
#define HYPERFINE_TIMES "mean stddev median user system min max"

typedef struct {
    const char *key;
    CsvCell cell;
} Field;

typedef VECTOR(Field) Record; /* the first field is the command or the benchmark's name */
typedef VECTOR(Record) Records;

typedef struct {
    CsvCell program;
    Record parameters, results;
    size_t arguments; /* how many of the parameters have no name */
} Run;

typedef VECTOR(Run) Runs;

static const char *field_text(Record record, const char *key)
{
    for (size_t i = 0; i < record.count; i++)
        if (strcasecmp(record.items[i].key, key) == 0)
            return record.items[i].cell.text;
    return "";
}

static void add_parameter(Arena *arena, Run *run, const char *name, const char *value)
{
    if (!name)
        name = arena_printf(arena, BENCHMARK_ARGUMENT "%zu", ++run->arguments);
    VECTOR_PUSH(arena, run->parameters, (Field){name, {value, run->program.span}});
}

static void add_result(Arena *arena, Run *run, Field field, const char *unit)
{
    if (*unit && *field.cell.text)
        field.cell.text = arena_printf(arena, "%s %s", field.cell.text, unit);
    VECTOR_PUSH(arena, run->results, field);
}

/* ---- hyperfine ---- */

/* With no parameters, the numbers in a command are its arguments. */
static void split_command(Arena *arena, Run *run)
{
    Text program = text_new(arena);
    char *rest = NULL;
    for (char *word = strtok_r(arena_strdup(arena, run->program.text), " ", &rest); word;
         word = strtok_r(NULL, " ", &rest)) {
        if (*word != '-' && program.length && is_quantity(arena, word))
            add_parameter(arena, run, NULL, word);
        else
            text_printf(&program, "%s%s", program.length ? " " : "", word);
    }
    run->program.text = program.chars;
}

/* Each command is run once for each set of values, so the second run with those values is of the
 * second command. A parameter that is no number makes another program. Each goes by its first run.
 */
static void name_by_first_run(Arena *arena, Run *run, Map *turns, Map *programs)
{
    Text values = text_new(arena), words = text_new(arena);
    for (size_t i = 0; i < run->parameters.count; i++) {
        const char *value = run->parameters.items[i].cell.text;
        text_printf(&values, "%s\n", value);
        text_printf(&words, "%s\n", is_quantity(arena, value) ? "" : value);
    }
    Text *turn = map_get(turns, values.chars);
    if (!turn) {
        turn = ARENA_NEW(arena, Text);
        *turn = text_new(arena);
        map_put(arena, turns, values.chars, turn);
    }
    const char *command = arena_printf(arena, "%s%s", values.chars, run->program.text);
    if (!map_get(programs, command)) { /* else a value was listed twice */
        text_add_char(turn, '+');
        const char *key = arena_printf(arena, "%s%zu", words.chars, turn->length);
        if (!map_get(programs, key))
            map_put(arena, programs, key, run->program.text);
        map_put(arena, programs, command, map_get(programs, key));
    }
    run->program.text = map_get(programs, command);
}

static bool is_parameter(const char *key)
{
    const size_t length = strlen(PARAMETER) - 1;
    return strncasecmp(key, PARAMETER, length) == 0 && (key[length] == '_' || key[length] == ' ');
}

static Runs hyperfine_runs(Arena *arena, Records records)
{
    Runs runs = {0};
    Map turns = {0}, programs = {0};
    for (size_t i = 0; i < records.count; i++) {
        const Record record = records.items[i];
        Run run = {.program = record.items[0].cell};
        for (size_t j = 1; j < record.count; j++) {
            const Field field = record.items[j];
            if (is_parameter(field.key))
                add_parameter(arena, &run, field.key + strlen(PARAMETER), field.cell.text);
            else
                add_result(arena, &run, field,
                           word_is_among(field.key, HYPERFINE_TIMES) ? "s" : "");
        }
        if (run.parameters.count && !word_is_among(run.program.text, TOTAL_WORDS))
            name_by_first_run(arena, &run, &turns, &programs);
        else
            split_command(arena, &run);
        VECTOR_PUSH(arena, runs, run);
    }
    return runs;
}

/* ---- Google Benchmark ---- */

static bool has_statistics(Arena *arena, const Map *names, const char *name)
{
    return map_get(names, arena_printf(arena, "%s_mean", name)) &&
           map_get(names, arena_printf(arena, "%s_median", name));
}

/* The name without "_mean". NULL for a repetition that a mean stands for, and for any other
 * aggregate. The CSV tells them apart by their names alone. */
static const char *name_of_run(Arena *arena, const Map *names, const char *name)
{
    const char *suffix = strrchr(name, '_');
    const char *stem = suffix ? arena_strndup(arena, name, (size_t)(suffix - name)) : name;
    if (suffix && (strcmp(suffix, "_BigO") == 0 || strcmp(suffix, "_RMS") == 0))
        return NULL;
    if (suffix && has_statistics(arena, names, stem))
        return strcmp(suffix, "_mean") == 0 ? stem : NULL;
    return has_statistics(arena, names, name) ? NULL : name;
}

/* "BM_Sort/random/N:1000/8/repeats:3" is the program "BM_Sort/random", with N and one argument. */
static void split_name(Arena *arena, const char *name, Run *run)
{
    Text program = text_new(arena);
    char *rest = NULL;
    for (char *part = strtok_r(arena_strdup(arena, name), "/", &rest); part;
         part = strtok_r(NULL, "/", &rest)) {
        const char *key = arena_strndup(arena, part, strcspn(part, ":")),
                   *colon = strchr(part, ':');
        if (program.length && word_is_among(key, RUN_OPTIONS))
            continue;
        if (program.length && is_quantity(arena, colon ? colon + 1 : part))
            add_parameter(arena, run, colon ? key : NULL, colon ? colon + 1 : part);
        else
            text_printf(&program, "%s%s", program.length ? "/" : "", part);
    }
    run->program.text = program.chars;
}

static bool has_failed(Record record)
{
    const char *printed = field_text(record, "real_time");
    return word_is_among(field_text(record, "error_occurred"), "true") ||
           word_is_among(field_text(record, "skipped"), "true") || starts_with(printed, "ERROR") ||
           starts_with(printed, "SKIPPED") || !*printed;
}

static Runs google_runs(const Workspace *work, Records records)
{
    Arena *arena = work->arena;
    Runs runs = {0};
    Map names = {0};
    for (size_t i = 0; i < records.count; i++)
        map_put(arena, &names, records.items[i].items[0].cell.text, &records.items[i]);
    for (size_t i = 0; i < records.count; i++) {
        const Record record = records.items[i];
        Run run = {.program = record.items[0].cell};
        const char *name = name_of_run(arena, &names, run.program.text);
        if (name && has_failed(record))
            report_warning(work->diagnostics, run.program.span,
                           "%.80s failed or was skipped, and is left out", name);
        if (!name || has_failed(record))
            continue;
        split_name(arena, name, &run);
        for (size_t j = 1; j < record.count; j++) {
            const Field field = record.items[j];
            const bool is_time = word_is_among(field.key, "real_time cpu_time");
            if (is_time || is_quantity(arena, field.cell.text))
                add_result(arena, &run, field, is_time ? field_text(record, "time_unit") : "");
        }
        VECTOR_PUSH(arena, runs, run);
    }
    return runs;
}

/* ---- The table ---- */

static void add_headings(Arena *arena, Record record, Map *seen, CsvRow *heading)
{
    for (size_t i = 0; i < record.count; i++) {
        const Field field = record.items[i];
        if (!map_get(seen, field.key))
            VECTOR_PUSH(arena, *heading, (CsvCell){field.key, field.cell.span});
        map_put(arena, seen, field.key, field.key);
    }
}

static void tabulate(Arena *arena, Runs runs, Benchmarks *benchmarks)
{
    CsvRow *heading = &benchmarks->layout.heading;
    Map seen = {0};
    if (runs.count)
        VECTOR_PUSH(arena, *heading, (CsvCell){"benchmark", runs.items[0].program.span});
    for (size_t i = 0; i < runs.count; i++)
        add_headings(arena, runs.items[i].parameters, &seen, heading);
    benchmarks->first_result = heading->count;
    for (size_t i = 0; i < runs.count; i++)
        add_headings(arena, runs.items[i].results, &seen, heading);
    for (size_t i = 0; i < runs.count; i++) {
        const Run *run = &runs.items[i];
        CsvRow row = {0};
        VECTOR_PUSH(arena, row, run->program);
        for (size_t j = 1; j < heading->count; j++) {
            const Record record = j < benchmarks->first_result ? run->parameters : run->results;
            VECTOR_PUSH(arena, row,
                        (CsvCell){field_text(record, heading->items[j].text), run->program.span});
        }
        VECTOR_PUSH(arena, benchmarks->layout.rows, row);
    }
}

static void read_records(const Workspace *work, Records records, bool is_hyperfine,
                         Benchmarks *benchmarks)
{
    benchmarks->usual_time = is_hyperfine ? "mean" : "real_time";
    tabulate(work->arena,
             is_hyperfine ? hyperfine_runs(work->arena, records) : google_runs(work, records),
             benchmarks);
}

/* ---- CSV ---- */

/* The first column whose heading starts so, or the width of the row. */
static size_t find_key(CsvRow row, const char *key)
{
    size_t column = 0;
    while (column < row.count && strncasecmp(row.items[column].text, key, strlen(key)) != 0)
        column++;
    return column;
}

static bool has_keys(CsvRow row, const char *first, const char *second, const char *third)
{
    return find_key(row, first) < row.count && find_key(row, second) < row.count &&
           find_key(row, third) < row.count;
}

static Records records_under(Arena *arena, CsvRow keys, size_t name, const CsvRow *row,
                             const CsvRow *end)
{
    Records records = {0};
    for (; row < end; row++) {
        if (row->count < 2 || row->count <= name ||
            word_is_among(row->items[name].text, "name command benchmark"))
            continue;
        Record record = {0};
        VECTOR_PUSH(arena, record, (Field){keys.items[name].text, row->items[name]});
        for (size_t i = 0; i < keys.count && i < row->count; i++)
            if (i != name)
                VECTOR_PUSH(arena, record, (Field){keys.items[i].text, row->items[i]});
        VECTOR_PUSH(arena, records, record);
    }
    return records;
}

static bool has_wider_row(const CsvRow *heading, const CsvRow *end)
{
    for (const CsvRow *row = heading; row < end; row++)
        if (row->count > heading->count)
            return true;
    return false;
}

void benchmarks_from_csv(const Workspace *work, const Csv *csv, Benchmarks *benchmarks)
{
    CsvCell printed[] = {{.text = "name"}, {.text = "real_time"}, {.text = "cpu_time"}};
    for (size_t i = 0; i < csv->rows.count; i++) {
        const CsvRow *row = &csv->rows.items[i], *end = csv->rows.items + csv->rows.count;
        const bool is_printed = csv->separator == ' ' && row->count > 3 &&
                                find_key(*row, "Benchmark") == 0 && find_key(*row, "Time") == 1 &&
                                find_key(*row, "CPU") == 2 && find_key(*row, "Iterations") == 3;
        const bool is_hyperfine = has_keys(*row, "command", "mean", "min") &&
                                  (has_keys(*row, "stddev", "user", "system") ||
                                   has_keys(*row, "min [", "max [", "relative"));
        if (!is_printed && !is_hyperfine && !has_keys(*row, "name", "real_time", "time_unit"))
            continue;
        const CsvRow keys = is_printed ? (CsvRow){printed, COUNT_OF(printed), 0} : *row;
        const size_t name = find_key(keys, is_hyperfine ? "command" : "name");
        if (is_printed || !has_wider_row(row, end))
            read_records(work, records_under(work->arena, keys, name, row + 1, end), is_hyperfine,
                         benchmarks);
        return;
    }
}

/* ---- JSON ---- */

bool benchmarks_are_json(const Source *source)
{
    return source->text[strspn(source->text, " \t\n")] == '{';
}

/* Google Benchmark writes NaN and Infinity, which JSON lacks. Places in the text stay the same. */
static char *without_infinities(Arena *arena, const char *text)
{
    char *copy = arena_strdup(arena, text);
    for (char *at = strstr(copy, "\": "); at; at = strstr(at, "\": ")) {
        at += strlen("\": ");
        const char *word = at + (*at == '-');
        if (starts_with(word, "NaN") || starts_with(word, "Infinity")) {
            memset(at, ' ', strspn(at, "-NaInfity"));
            at[0] = at[1] = '"';
        }
    }
    return copy;
}

static void add_members(Arena *arena, json_t *object, const char *prefix, Span span, Record *record)
{
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(object, key, value)
    {
        const char *text = json_is_string(value) ? arena_strdup(arena, json_string_value(value))
                           : json_is_number(value)
                               ? arena_printf(arena, "%.16g", json_number_value(value))
                           : json_is_true(value) ? "true"
                                                 : "";
        if (*text)
            VECTOR_PUSH(arena, *record,
                        (Field){arena_printf(arena, "%s%s", prefix, key), {text, span}});
    }
}

/* Jansson keeps no places, so a record's is that of the next key of its kind in the text. */
static Records records_in(Arena *arena, const Source *source, json_t *list, const char *key)
{
    Records records = {0};
    const char *quoted = arena_printf(arena, "\"%s\"", key), *at = source->text;
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_t *object = json_array_get(list, i);
        const char *name = json_string_value(json_object_get(object, key));
        const char *next = strstr(at + 1, quoted);
        at = next ? next : at;
        const uint32_t start = (uint32_t)(at - source->text);
        const Span span = {source, start, start + (next ? (uint32_t)strlen(quoted) : 0)};
        Record record = {0};
        VECTOR_PUSH(arena, record, (Field){key, {arena_strdup(arena, name ? name : ""), span}});
        json_object_del(object, key);
        add_members(arena, object, "", span, &record);
        add_members(arena, json_object_get(object, "parameters"), PARAMETER, span, &record);
        VECTOR_PUSH(arena, records, record);
    }
    return records;
}

bool benchmarks_from_json(const Workspace *work, const Source *source, Benchmarks *benchmarks)
{
    json_error_t error;
    json_t *document =
        json_loads(without_infinities(work->arena, source->text), JSON_DECODE_INT_AS_REAL, &error);
    if (!document) {
        const uint32_t place = error.position > 0 ? (uint32_t)error.position - 1 : 0;
        report_error(work->diagnostics, (Span){source, place, place}, "this is not JSON: %s",
                     encoding_repair(work->arena, error.text));
        return false;
    }
    json_t *results = json_object_get(document, "results");
    json_t *list = results ? results : json_object_get(document, "benchmarks");
    if (json_is_array(list))
        read_records(work, records_in(work->arena, source, list, results ? "command" : "name"),
                     results != NULL, benchmarks);
    else
        report_error(work->diagnostics, source_line(source, 1),
                     "expected the JSON of hyperfine, with its \"results\", or of Google "
                     "Benchmark, with its \"benchmarks\"");
    json_decref(document);
    return benchmarks->usual_time != NULL;
}
