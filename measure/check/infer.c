/* Runs the program at each point, compiling again only when a constant changes, and fits each open
 * flow on its own. */
#include "measure/check/infer.h"

#include "measure/instrument/rewrite.h"
#include "support/terminal.h"
#include "symbolic/print.h"

enum { MOST_SKIPPED = 2 };

typedef struct {
    const Workspace *work;
    const Variation *options;
    const Bindings *bindings;
    AdjustableList constants;
    Inference *inference;
    Arena *built; /* holds the counter */
    const Counter *counter;
    CounterOptions compiled;
} Inferrer;

/* ---- Runs ---- */

static bool compile_at(Inferrer *inferrer, const long *point)
{
    const Workspace *work = inferrer->work;
    CounterOptions wanted;
    if (!variation_counter(work, inferrer->options, inferrer->bindings, inferrer->constants, point,
                           &wanted))
        return false;
    if (inferrer->counter && counter_has_same_changes(&wanted, &inferrer->compiled))
        return true;
    arena_free(inferrer->built);
    inferrer->built = arena_new();
    inferrer->compiled = wanted;
    inferrer->counter = counter_build(inferrer->built, work->algebra, inferrer->inference->graph,
                                      &inferrer->compiled, work->diagnostics);
    return inferrer->counter != NULL;
}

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
    RunOptions options = variation_run(arena, inferrer->options, point);
    options.output = &output;
    const CountedRun *run =
        counter_run(inferrer->counter, arena, &options, inferrer->work->diagnostics);
    const bool is_counted = run && keep_counts(inferrer, run, index);
    arena_free(arena);
    return is_counted;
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
        variation_note_point(inferrer->work, inferrer->options, samples->points[done]);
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
                       const Variation *options)
{
    Inference *inference = ARENA_NEW(work->arena, Inference);
    inference->graph = setup_graph(work, subject, options->derive);
    inference->samples = variation_points(work->arena, options);
    const Flows *flows = inference->graph
                             ? flows_solve(work->arena, work->algebra, inference->graph,
                                           (FlowOptions){0}, work->diagnostics)
                             : NULL;
    if (!flows)
        return NULL;
    Inferrer inferrer = {
        .work = work, .options = options, .bindings = bindings, .inference = inference};
    if (!variation_constants(work, options, flows, &inferrer.constants))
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
