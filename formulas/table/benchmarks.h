/* The results of hyperfine and Google Benchmark, as a plain table with one row for each run:
 *
 *     benchmark | N    | argument 1 | real_time | cpu_time | ...
 *     BM_Sort   | 1000 | 8          | 378 ns    | 373 ns   | ...
 *
 * The rows of one program have one text under "benchmark". Named parameters follow, then arguments
 * without names, then the tool's own columns. */
#ifndef FORMULAS_TABLE_BENCHMARKS_H
#define FORMULAS_TABLE_BENCHMARKS_H

#include "formulas/table/layout.h"

#define BENCHMARK_ARGUMENT "argument "

typedef struct {
    TableLayout layout;
    const char *usual_time; /* a heading; NULL if these are not the results of either tool */
    size_t first_result;    /* the first of the tool's own columns */
} Benchmarks;

bool benchmarks_are_json(const Source *source);

/* False after reporting that the text is not JSON, or not that of either tool. */
bool benchmarks_from_json(const Workspace *work, const Source *source, Benchmarks *benchmarks);

/* From either tool's CSV, hyperfine's Markdown, or what Google Benchmark prints. Leaves
 * `benchmarks` as it is for any other table. */
void benchmarks_from_csv(const Workspace *work, const Csv *csv, Benchmarks *benchmarks);

#endif
