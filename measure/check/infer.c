/* Runs the program at each point, compiling again only when a constant changes, and fits each open
 * flow on its own. */
#include "measure/check/infer.h"

#include "formulas/expansion.h"
#include "measure/check/setup.h"
#include "measure/instrument/rewrite.h"
#include "support/nearest.h"
#include "support/random.h"
#include "support/terminal.h"
#include "symbolic/print.h"

#include <string.h>
#include <strings.h>

enum { MOST_SKIPPED = 2 };

typedef struct {
    const Workspace *work;
    const InferOptions *options;
    const Bindings *bindings;
    AdjustableList constants;
    Inference *inference;
    Arena *built; /* holds the counter */
    const Counter *counter;
    CounterOptions compiled;
} Inferrer;

/* ---- Points ---- */

static long axis_value(const VariedName *axis, size_t index)
{
    return axis->values ? axis->values[index] : axis->low + (long)index;
}

static uint64_t combinations(const InferOptions *options)
{
    uint64_t total = 1;
    for (size_t i = 0; i < options->axes.count; i++)
        if (__builtin_mul_overflow(total, options->axes.items[i].count, &total))
            return UINT64_MAX;
    return total;
}

static int ascending(const void *left, const void *right)
{
    return ORDER_OF(*(const uint64_t *)left, *(const uint64_t *)right);
}

/* Combinations are numbered with the last axis running fastest. A sample has the first and last. */
static uint64_t *choose_combinations(Arena *arena, uint64_t total, size_t count)
{
    uint64_t *chosen = ARENA_ARRAY(arena, uint64_t, count);
    KeyMap taken = {0};
    Random random = {0};
    for (size_t i = 0; i < count; i++) {
        chosen[i] = count == total || i == 0 ? i : total - 1;
        while (keymap_get(&taken, chosen[i]))
            chosen[i] = random_below(&random, total);
        keymap_put(arena, &taken, chosen[i], chosen);
    }
    sort_array(chosen, count, sizeof *chosen, ascending);
    return chosen;
}

static Samples choose_points(Arena *arena, const InferOptions *options)
{
    const uint64_t total = combinations(options);
    const size_t count = total < options->most_runs ? total : options->most_runs;
    const size_t width = options->axes.count;
    uint64_t *chosen = choose_combinations(arena, total, count);
    const long **points = ARENA_ARRAY(arena, const long *, count);
    for (size_t i = 0; i < count; i++) {
        long *point = ARENA_ARRAY(arena, long, width);
        for (size_t j = width; j-- > 0; chosen[i] /= options->axes.items[j].count)
            point[j] =
                axis_value(&options->axes.items[j], chosen[i] % options->axes.items[j].count);
        points[i] = point;
    }
    const ExprList symbols = {ARENA_ARRAY(arena, const Expr *, width), width};
    for (size_t j = 0; j < width; j++)
        symbols.items[j] = options->axes.items[j].symbol;
    return (Samples){symbols, points, count};
}

/* ---- Inputs and constants ---- */

/* The length of "{NAME}" if the text from `at` to `end` starts with it, else 0. */
static size_t placeholder_at(const char *at, const char *end, const Expr *symbol)
{
    const char *name = expr_symbol_name(symbol);
    const size_t length = strlen(name) + 2;
    const bool matches = length <= (size_t)(end - at) && *at == '{' && at[length - 1] == '}' &&
                         strncasecmp(at + 1, name, length - 2) == 0;
    return matches ? length : 0;
}

static bool has_placeholder(const char *pattern, size_t length, const Expr *symbol)
{
    for (size_t offset = 0; offset < length; offset++)
        if (placeholder_at(pattern + offset, pattern + length, symbol))
            return true;
    return false;
}

static Text filled_in(Arena *arena, const char *pattern, size_t length, ExprList symbols,
                      const long *point)
{
    Text text = text_new(arena);
    for (size_t offset = 0; offset < length;) {
        const char *at = pattern + offset, *end = pattern + length;
        size_t which = 0;
        while (which < symbols.count && !placeholder_at(at, end, symbols.items[which]))
            which++;
        if (which < symbols.count) {
            text_printf(&text, "%ld", point[which]);
            offset += placeholder_at(at, end, symbols.items[which]);
        } else {
            text_add_char(&text, pattern[offset++]);
        }
    }
    return text;
}

static RunOptions options_at(Arena *arena, const Inferrer *inferrer, const long *point)
{
    const RunOptions *run = &inferrer->options->run;
    const ExprList symbols = inferrer->inference->samples.symbols;
    const Text input = filled_in(arena, run->input, run->input_length, symbols, point);
    const char **words = ARENA_ARRAY(arena, const char *, run->argument_count);
    for (size_t i = 0; i < run->argument_count; i++)
        words[i] =
            filled_in(arena, run->arguments[i], strlen(run->arguments[i]), symbols, point).chars;
    return (RunOptions){.input = input.chars,
                        .input_length = input.length,
                        .timeout = run->timeout,
                        .arguments = words,
                        .argument_count = run->argument_count};
}

static bool can_vary(const Inferrer *inferrer, const Expr *symbol)
{
    const RunOptions *run = &inferrer->options->run;
    bool is_given = has_placeholder(run->input, run->input_length, symbol);
    for (size_t i = 0; i < run->argument_count; i++)
        is_given |= has_placeholder(run->arguments[i], strlen(run->arguments[i]), symbol);
    if (is_given)
        return true;
    const char *name = expr_symbol_name(symbol);
    Nearest nearest = nearest_to(name);
    for (size_t i = 0; i < inferrer->constants.count; i++) {
        if (inferrer->constants.items[i].symbol == symbol)
            return true;
        nearest_offer(&nearest, expr_symbol_name(inferrer->constants.items[i].symbol));
    }
    const Workspace *work = inferrer->work;
    report_error(work->diagnostics, NOWHERE,
                 "'%s' is not a numeric constant of the program, and the input has no {%s}%s", name,
                 name, nearest_hint(work->arena, &nearest));
    report_note(work->diagnostics, NOWHERE,
                "to vary a number that the program reads, give --input-text '{%s}'", name);
    return false;
}

/* Definitions such as --set M=2*N follow the point. */
static Substitution *numbers_at(const Inferrer *inferrer, const long *point)
{
    const Workspace *work = inferrer->work;
    const ExprList symbols = inferrer->inference->samples.symbols;
    Bindings bindings = bindings_copy(work->arena, inferrer->bindings);
    for (size_t i = 0; i < symbols.count; i++)
        bindings_define(work->arena, &bindings, expr_symbol_name(symbols.items[i]),
                        expr_integer(work->algebra, point[i]));
    return expansion_numbers(work, &bindings);
}

static bool has_same_changes(const CounterOptions *left, const CounterOptions *right)
{
    bool is_same = left->changes.count == right->changes.count;
    for (size_t i = 0; is_same && i < left->changes.count; i++)
        is_same = expr_equal(left->changes.items[i].value, right->changes.items[i].value);
    return is_same;
}

static bool compile_at(Inferrer *inferrer, const long *point)
{
    const Workspace *work = inferrer->work;
    const Substitution *numbers = numbers_at(inferrer, point);
    if (!numbers)
        return false;
    const CounterOptions wanted =
        setup_counter(work, inferrer->constants, numbers, inferrer->options->derive);
    if (inferrer->counter && has_same_changes(&wanted, &inferrer->compiled))
        return true;
    arena_free(inferrer->built);
    inferrer->built = arena_new();
    inferrer->compiled = wanted;
    inferrer->counter = counter_build(inferrer->built, work->algebra, inferrer->inference->graph,
                                      &inferrer->compiled, work->diagnostics);
    return inferrer->counter != NULL;
}

/* ---- Runs ---- */

static bool keep_counts(const Inferrer *inferrer, const CountedRun *run, size_t index)
{
    const Inference *inference = inferrer->inference;
    if (run->calls.count > 1) {
        const RoutineGraph *entry = inference->graph->entry;
        report_error(inferrer->work->diagnostics, entry->name_span,
                     "the calls of '%s' in one run have different counts, so no formula gives "
                     "them; call it once, or leave out --entry",
                     entry->name);
        return false;
    }
    for (size_t i = 0; i < inference->proposals.count; i++) {
        Proposal *proposal = &inference->proposals.items[i];
        const Expr *count = run->calls.items[0].counts.blocks[proposal->flow.block->id];
        if (proposal->counts && expr_is_number(count))
            proposal->counts[index] = count;
        else
            proposal->counts = NULL;
    }
    return true;
}

static bool run_at(Inferrer *inferrer, size_t index)
{
    const long *point = inferrer->inference->samples.points[index];
    if (!compile_at(inferrer, point))
        return false;
    Arena *arena = arena_new();
    Text output = text_new(arena);
    RunOptions options = options_at(arena, inferrer, point);
    options.output = &output;
    const CountedRun *run =
        counter_run(inferrer->counter, arena, &options, inferrer->work->diagnostics);
    const bool is_counted = run && keep_counts(inferrer, run, index);
    arena_free(arena);
    return is_counted;
}

static void note_point(const Workspace *work, const Samples *samples, size_t index)
{
    NameList values = {0};
    for (size_t i = 0; i < samples->symbols.count; i++)
        VECTOR_PUSH(work->arena, values,
                    arena_printf(work->arena, "%s = %ld",
                                 expr_symbol_name(samples->symbols.items[i]),
                                 samples->points[index][i]));
    report_note(work->diagnostics, NOWHERE, "in the run with %s",
                names_joined(work->arena, values, values.count));
}

static bool run_all(Inferrer *inferrer)
{
    const Samples *samples = &inferrer->inference->samples;
    inferrer->built = arena_new();
    size_t done = 0;
    for (; done < samples->count && run_at(inferrer, done); done++)
        progress_show("running", done + 1, samples->count);
    progress_clear();
    arena_free(inferrer->built);
    if (done < samples->count)
        note_point(inferrer->work, samples, done);
    return done == samples->count;
}

/* One that --set ties to a varied name is no better: the formulas need that tie. */
static NameList fixed_constants(const Inferrer *inferrer)
{
    const ExprList varied = inferrer->inference->samples.symbols;
    NameList names = {0};
    for (size_t i = 0; i < inferrer->constants.count; i++) {
        const Adjustable constant = inferrer->constants.items[i];
        bool is_varied = false;
        for (size_t j = 0; j < varied.count; j++)
            is_varied |= varied.items[j] == constant.symbol;
        if (!is_varied)
            VECTOR_PUSH(inferrer->work->arena, names, expr_symbol_name(constant.symbol));
    }
    return names;
}

static void fit_proposal(const Workspace *work, const Samples *samples, Proposal *proposal)
{
    proposal->fit = exact_fit(work, samples, proposal->counts);
    while (!proposal->fit.formula && !proposal->later_formula && samples->symbols.count == 1 &&
           proposal->skipped < MOST_SKIPPED && proposal->skipped + 1 < samples->count) {
        const size_t skipped = ++proposal->skipped;
        const Samples later = {samples->symbols, samples->points + skipped,
                               samples->count - skipped};
        proposal->later_formula = exact_fit(work, &later, proposal->counts + skipped).formula;
    }
}

/* The statement that an annotation of this block stands before; NULL if there is none. */
static const Construct *annotated_statement(const Block *block)
{
    switch (block->role) {
    case BLOCK_THEN:
    case BLOCK_LOOP_BODY:
        return block->statement->body;
    case BLOCK_ELSE:
        return block->statement->control->otherwise;
    case BLOCK_ENTRY:
    case BLOCK_CASE_ARM:
    case BLOCK_LABEL:
        return block->statement;
    default:
        return NULL;
    }
}

static Proposal proposal_for(Arena *arena, const Inference *inference, OpenFlow flow)
{
    const Block *block = flow.block;
    const bool has_place = block->role == BLOCK_OPERAND || annotated_statement(block);
    return (Proposal){.flow = flow,
                      .brackets = has_place ? brackets_at(inference->graph, block) : NULL,
                      .counts = ARENA_ARRAY(arena, const Expr *, inference->samples.count)};
}

Inference *infer_flows(const Workspace *work, const Input *subject, const Bindings *bindings,
                       const InferOptions *options)
{
    Inference *inference = ARENA_NEW(work->arena, Inference);
    inference->graph = setup_graph(work, subject, options->derive);
    inference->samples = choose_points(work->arena, options);
    const Flows *flows = inference->graph
                             ? flows_solve(work->arena, work->algebra, inference->graph,
                                           (FlowOptions){0}, work->diagnostics)
                             : NULL;
    if (!flows)
        return NULL;
    Inferrer inferrer = {.work = work,
                         .options = options,
                         .bindings = bindings,
                         .constants = setup_constants(work, flows),
                         .inference = inference};
    for (size_t i = 0; i < options->axes.count; i++)
        if (!can_vary(&inferrer, options->axes.items[i].symbol))
            return NULL;
    for (size_t i = 0; i < flows->open.count; i++)
        VECTOR_PUSH(work->arena, inference->proposals,
                    proposal_for(work->arena, inference, flows->open.items[i]));
    inference->fixed = fixed_constants(&inferrer);
    if (inference->proposals.count && !run_all(&inferrer))
        return NULL;
    for (size_t i = 0; i < inference->proposals.count; i++)
        if (inference->proposals.items[i].counts)
            fit_proposal(work, &inference->samples, &inference->proposals.items[i]);
    return inference;
}

/* ---- Annotations ---- */

const char *proposal_annotation(const Workspace *work, const Proposal *proposal)
{
    if (!proposal->fit.formula || !proposal->brackets)
        return NULL;
    return arena_printf(work->arena, "%s@ %s in total %s", proposal->brackets->comment[0],
                        expr_text(work->algebra, proposal->fit.formula),
                        proposal->brackets->comment[1]);
}

/* Before a label, an annotation would count the gotos too; and an empty statement has no "before".
 * Both are given the brackets of a sequence to carry it. */
static void insert_annotation(Rewrite *rewrite, const Proposal *proposal, const char *annotation)
{
    const Block *block = proposal->flow.block;
    const Brackets *brackets = proposal->brackets;
    const char *text = arena_printf(rewrite->arena, "%s fitted, not proved %s %s ",
                                    brackets->comment[0], brackets->comment[1], annotation);
    const Construct *statement = annotated_statement(block);
    const Construct *first = statement && statement->is_bare ? statement->body : statement;
    const Span span = first ? first->span : block->part->span;
    if (!first || (first->kind == CONSTRUCT_LABEL && first->start == block) ||
        (first->kind != CONSTRUCT_EMPTY && first->kind != CONSTRUCT_LABEL)) {
        rewrite_before(rewrite, span, text);
        return;
    }
    rewrite_before(rewrite, span,
                   arena_printf(rewrite->arena, " %s%s ", text, brackets->sequence[0]));
    rewrite_after(rewrite, span, arena_printf(rewrite->arena, " %s ", brackets->sequence[1]));
}

Text inference_annotated(const Workspace *work, const Inference *inference)
{
    Rewrite rewrite = {.arena = work->arena};
    for (size_t i = 0; i < inference->proposals.count; i++) {
        const Proposal *proposal = &inference->proposals.items[i];
        const char *annotation = proposal_annotation(work, proposal);
        if (annotation)
            insert_annotation(&rewrite, proposal, annotation);
    }
    const Source *source = inference->graph->source;
    return rewrite_apply(&rewrite, source, source->encoding);
}
