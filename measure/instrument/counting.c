/* Runs a counted program, reads the results that it leaves, and recovers all counts.
 * Counts are given only for a run that reached its end or a halt, and that obeys Kirchhoff's law.
 */
#include "measure/instrument/counter.h"

#include "measure/instrument/executable.h"
#include "support/files.h"
#include "support/random.h"
#include "symbolic/collect.h"
#include "symbolic/print.h"
#include "symbolic/substitute.h"

#include <stdlib.h>
#include <string.h>

enum { RESULTS_LIMIT = 1 << 28, VALUE_SEEN = 1 };

typedef struct {
    const Counter *counter;
    Arena *arena;
    Algebra *algebra;
    CountedRun *run;
    const char *next; /* in the results */
    bool is_cut_short;
    Diagnostics *diagnostics;
} Reader;

static uint64_t read_number(Reader *reader)
{
    char *end;
    const uint64_t number = strtoull(reader->next, &end, 10);
    reader->is_cut_short = reader->is_cut_short || end == reader->next || !*end;
    reader->next = end;
    return number;
}

static const Expr *read_integer(Reader *reader)
{
    return expr_integer(reader->algebra, (long)read_number(reader));
}

/* ---- Recovery ---- */

const Expr *counted_flow(const void *counts, const Block *block)
{
    return ((const Counts *)counts)->blocks[block->id];
}

static void substitute_counts(const Reader *reader, Counts *counts, const Expr *symbol,
                              const Expr *value)
{
    for (size_t i = 0; i < reader->counter->plan.graph->blocks.count; i++)
        counts->blocks[i] = expr_substitute(reader->algebra, counts->blocks[i], symbol, value);
    counts->runs = expr_substitute(reader->algebra, counts->runs, symbol, value);
}

/* Uses the fact that a sum of counts is zero to remove one unseen symbol. */
static void require_zero(const Reader *reader, Counts *counts, const Expr *sum)
{
    Algebra *algebra = reader->algebra;
    ExprList parts;
    const ExprList symbols = expr_symbols(algebra, sum);
    if (symbols.count && expr_coefficients(algebra, sum, symbols.items[0], &parts))
        substitute_counts(reader, counts, symbols.items[0],
                          expr_neg(algebra, expr_div(algebra, parts.items[0], parts.items[1])));
}

/* No count is negative: if a statement's calls never failed to return, none of them did. */
static void settle_aborts(const Reader *reader, Counts *counts)
{
    const BlockList blocks = reader->counter->plan.graph->blocks;
    const size_t statements = (size_t)reader->counter->plan.graph->construct_count;
    const Expr **sums = ARENA_ARRAY(reader->arena, const Expr *, statements);
    for (size_t i = 0; i < blocks.count; i++) {
        if (blocks.items[i]->role != BLOCK_ABORT)
            continue;
        const Expr **sum = &sums[blocks.items[i]->statement->id];
        *sum = expr_add(reader->algebra, *sum ? *sum : expr_zero(), counts->blocks[i]);
    }
    for (size_t i = 0; i < blocks.count; i++)
        if (blocks.items[i]->role == BLOCK_ABORT &&
            expr_is_zero(sums[blocks.items[i]->statement->id]))
            require_zero(reader, counts, counts->blocks[i]);
}

static bool explain_broken_law(const Reader *reader)
{
    report_note(
        reader->diagnostics, NOWHERE,
        "this happens when the compiler repeats or drops a call of a function, which a "
        "variable for its result prevents; when a library calls a routine back; or when a "
        "function halts or jumps out of an expression whose parts the compiler has reordered");
    return false;
}

static bool report_broken_law(const Reader *reader, Span span)
{
    report_error(reader->diagnostics, span,
                 "the run did not follow the flow graph here, so its counts cannot be recovered");
    return explain_broken_law(reader);
}

static bool report_miscount(const Reader *reader, const Block *block, const Expr *expected,
                            const Expr *counted)
{
    if (block->role != BLOCK_ENTRY || !block->owner->callers.count)
        return report_broken_law(reader, block_span(block));
    const RoutineGraph *routine = block->owner;
    report_error(reader->diagnostics, routine->name_span,
                 "the run did not follow the flow graph, so its counts cannot be recovered: the "
                 "calls of '%s' number %s, and by the text %s",
                 routine->name, expr_text(reader->algebra, counted),
                 expr_text(reader->algebra, expected));
    return explain_broken_law(reader);
}

static bool read_extra_counts(Reader *reader, size_t first, Counts *counts)
{
    const Counter *counter = reader->counter;
    for (size_t i = first; i < counter->plan.counted.count; i++) {
        const Block *block = counter->plan.counted.items[i];
        const Expr *counted = read_integer(reader);
        const Expr *excess = expr_sub(reader->algebra, counts->blocks[block->id], counted);
        if (expr_is_number(excess) && !expr_is_zero(excess))
            return report_miscount(reader, block, counts->blocks[block->id], counted);
        require_zero(reader, counts, excess);
    }
    return true;
}

static bool is_plausible(const Reader *reader, const Counts *counts, uint64_t calls)
{
    const FlowGraph *graph = reader->counter->plan.graph;
    for (size_t i = 0; i < graph->blocks.count; i++)
        if (expr_sign(reader->algebra, counts->blocks[i]) == SIGN_NEGATIVE)
            return report_broken_law(reader, block_span(graph->blocks.items[i]));
    return expr_equal(counts->runs, expr_integer(reader->algebra, (long)calls)) ||
           report_broken_law(reader, graph->entry->name_span);
}

static bool read_counts(Reader *reader, uint64_t calls, Counts *counts)
{
    const Probes *probes = reader->counter->probes;
    const Expr **values = ARENA_ARRAY(reader->arena, const Expr *, probes->blocks.count);
    size_t counted = 0, unseen = 0;
    for (size_t i = 0; i < probes->blocks.count; i++) {
        const Block *block = probes->blocks.items[i];
        if (block->role == BLOCK_STOP) {
            values[i] = expr_zero();
        } else if (reader->counter->language->can_count(block)) {
            values[i] = read_integer(reader);
            counted++;
        } else {
            if (unseen == reader->run->unseen.count)
                VECTOR_PUSH(reader->arena, reader->run->unseen,
                            expr_fresh_symbol(reader->algebra, "unseen"));
            values[i] = reader->run->unseen.items[unseen++];
        }
    }
    *counts = probes_recover(reader->arena, probes, values);
    if (!read_extra_counts(reader, counted, counts))
        return false;
    if (unseen) {
        require_zero(
            reader, counts,
            expr_sub(reader->algebra, counts->runs, expr_integer(reader->algebra, (long)calls)));
        settle_aborts(reader, counts);
    }
    return is_plausible(reader, counts, calls);
}

static const Expr **read_values(Reader *reader)
{
    const Expr **values = ARENA_ARRAY(reader->arena, const Expr *, reader->counter->value_count);
    for (size_t i = 0; i < reader->counter->value_count; i++) {
        const bool was_seen = read_number(reader) == VALUE_SEEN;
        const Expr *value = read_integer(reader);
        values[i] = was_seen ? value : NULL;
    }
    return values;
}

static bool read_rows(Reader *reader, uint64_t kept)
{
    CountedRun *run = reader->run;
    if (!read_counts(reader, run->call_count, &run->total))
        return false;
    read_values(reader);
    for (uint64_t i = 0; i < kept && !reader->is_cut_short; i++) {
        CountedCall call = {.first = read_number(reader)};
        call.times = read_number(reader);
        if (!read_counts(reader, 1, &call.counts))
            return false;
        call.values = read_values(reader);
        VECTOR_PUSH(reader->arena, run->calls, call);
    }
    return true;
}

bool counter_read_call(const Counter *counter, Arena *arena, const char *row, CountedCall *call,
                       Diagnostics *diagnostics)
{
    Reader reader = {counter, arena,      counter->plan.algebra, ARENA_NEW(arena, CountedRun), row,
                     false,   diagnostics};
    if (!read_counts(&reader, 1, &call->counts))
        return false;
    call->values = read_values(&reader);
    return true;
}

/* ---- How the run ended ---- */

static bool report_no_counts(const Reader *reader, Span span, const char *what)
{
    report_error(reader->diagnostics, span, "%s %s, so there are no counts",
                 span.source ? "the program" : reader->counter->plan.graph->source->name, what);
    return false;
}

static bool read_ending(Reader *reader)
{
    const Counter *counter = reader->counter;
    CountedRun *run = reader->run;
    if (*reader->next == '!' && counter->language->describe_error) {
        const char *trace = arena_strndup(reader->arena, reader->next, strcspn(reader->next, "\n"));
        const RunTimeError error = counter->language->describe_error(
            reader->arena, &counter->program, trace, run->exit_status);
        report_no_counts(reader, error.span, error.what);
        if (error.advice)
            report_note(reader->diagnostics, NOWHERE, "%s", error.advice);
        return false;
    }
    const uint64_t ending = read_number(reader);
    if (ending == 0 || ending >= ENDING_HALT + (uint64_t)counter->plan.graph->construct_count)
        return report_no_counts(reader, NOWHERE,
                                arena_printf(reader->arena,
                                             "ended with status %d at a place outside its own text",
                                             run->exit_status));
    run->halt = ending >= ENDING_HALT
                    ? constructs_by_id(reader->arena, counter->plan.graph)[ending - ENDING_HALT]
                    : NULL;
    return true;
}

static bool read_results(Reader *reader)
{
    CountedRun *run = reader->run;
    if (!read_ending(reader))
        return false;
    run->call_count = read_number(reader);
    run->calls_not_kept = read_number(reader);
    const uint64_t kept = read_number(reader);
    if (!reader->is_cut_short && run->call_count == 0) {
        const RoutineGraph *entry = reader->counter->plan.graph->entry;
        return report_no_counts(reader, entry->name_span,
                                arena_printf(reader->arena, "never called '%s'", entry->name));
    }
    if (!reader->is_cut_short && !read_rows(reader, kept))
        return false;
    return !reader->is_cut_short ||
           report_no_counts(reader, NOWHERE, "could not write all its counts to the disk");
}

/* Seeds are mixed, since some generators start alike from seeds that are near. */
static bool write_seed(const Counter *counter, Arena *arena, uint32_t seed,
                       Diagnostics *diagnostics)
{
    (void)remove(counter->plan.seed);
    Random random = {seed};
    const char *text = arena_printf(arena, "%u\n", (unsigned)random_below(&random, INT32_MAX));
    return !seed || file_write(counter->plan.seed, text, strlen(text), diagnostics);
}

CountedRun *counter_run(const Counter *counter, Arena *arena, const RunOptions *options,
                        Diagnostics *diagnostics)
{
    (void)remove(counter->plan.results);
    if (!write_seed(counter, arena, options->seed, diagnostics))
        return NULL;
    const ProcessResult result = run_executable(arena, counter->program.executable, options);
    CountedRun *run = ARENA_NEW(arena, CountedRun);
    *run = (CountedRun){.probe_count = counter->probes->blocks.count, .exit_status = result.code};
    Reader reader = {counter, arena, counter->plan.algebra, run, NULL, false, diagnostics};
    const char *failure = run_failure(arena, result, options->timeout);
    if (failure) {
        report_no_counts(&reader, NOWHERE, failure);
        return NULL;
    }
    Text results = text_new(arena);
    if (!file_read(counter->plan.results, RESULTS_LIMIT, &results))
        text_truncate(&results, 0);
    reader.next = results.chars;
    return read_results(&reader) ? run : NULL;
}
