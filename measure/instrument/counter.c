/* Chooses the blocks that get counters, and has the program's language build the counted copy. */
#include "measure/instrument/counter.h"

#include "measure/instrument/build_folder.h"

enum { MOST_CALLS_KEPT = 4096, MOST_CELLS_KEPT = 1 << 20 };

static const Instrumenter *instrumenter_of(const FlowGraph *graph)
{
    return graph->language == LANGUAGE_C ? &c_instrumenter : &pascal_instrumenter;
}

bool watch_is_possible(const FlowGraph *graph, Watch watch)
{
    return instrumenter_of(graph)->can_watch(graph, watch);
}

const Brackets *brackets_at(const FlowGraph *graph, const Block *block)
{
    const Instrumenter *language = instrumenter_of(graph);
    return language->can_annotate && !language->can_annotate(block) ? NULL : &language->brackets;
}

/* Calls are hidden from the counters a statement at a time. */
static bool can_hide_calls(Arena *arena, const FlowGraph *graph, Diagnostics *diagnostics)
{
    bool *hides = ARENA_ARRAY(arena, bool, (size_t)graph->construct_count);
    for (size_t i = 0; i < graph->hidden_calls.count; i++)
        hides[graph->hidden_calls.items[i]->call->statement->id] = true;
    for (size_t i = 0; i < graph->routines.count; i++) {
        const RoutineGraph *routine = graph->routines.items[i];
        for (size_t j = 0; j < routine->callers.count; j++) {
            const CallSite *site = routine->callers.items[j];
            if (site->is_replaced || !hides[site->call->statement->id] ||
                !(routine->has_hidden_callers || routine == graph->entry))
                continue;
            report_error(diagnostics, site->call->span,
                         "this call cannot be counted apart from one in the same statement whose "
                         "cost is stated; put them in separate statements");
            return false;
        }
    }
    return true;
}

static void add_substitutes_in(Arena *arena, Counter *counter, const Construct *statement,
                               const Expr **counts)
{
    for (const Construct *child = statement->body; child; child = child->next)
        add_substitutes_in(arena, counter, child, counts);
    const bool has_condition =
        construct_is_loop(statement) && (statement->kind != CONSTRUCT_FOR ||
                                         counter->language->can_count(statement->control->test));
    /* The braces of a switch are entered, but not at their start. */
    const bool is_passed = statement->parent && statement->parent->kind == CONSTRUCT_CASE &&
                           !counter->language->can_count(statement->start);
    const Block *places[] = {is_passed ? NULL : statement->start,
                             has_condition ? statement->control->test : NULL};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        if (!places[i] || expr_is_number(counts[places[i]->id]))
            continue;
        VECTOR_PUSH(arena, counter->plan.counted, places[i]);
        counts[places[i]->id] = expr_zero();
    }
}

/* Some probes can hold no counter, as between two calls that may each not return. The statements
 * and loop tests whose counts depend on those are counted instead. */
static void add_substitutes(Arena *arena, Counter *counter)
{
    const FlowGraph *graph = counter->plan.graph;
    const Probes *probes = counter->probes;
    const Expr **values = ARENA_ARRAY(arena, const Expr *, probes->blocks.count);
    for (size_t i = 0; i < probes->blocks.count; i++)
        values[i] = counter->language->can_count(probes->blocks.items[i])
                        ? expr_zero()
                        : expr_fresh_symbol(counter->plan.algebra, "unseen");
    const Counts counts = probes_recover(arena, probes, values);
    for (size_t i = 0; i < graph->routines.count; i++)
        add_substitutes_in(arena, counter, graph->routines.items[i]->body, counts.blocks);
}

static bool may_be_miscounted(const Counter *counter, const RoutineGraph *routine)
{
    return counter->language->doubts_every_call || routine->result || routine->is_used_as_value;
}

static bool has_doubtful_call(const Counter *counter, const RoutineGraph *routine)
{
    for (size_t i = 0; i < routine->calls.count; i++)
        if (may_be_miscounted(counter, routine->calls.items[i]->callee))
            return true;
    return false;
}

/* With its entries, these determine every count in a routine. */
static bool is_branch_target(const Counter *counter, const Block *block)
{
    return block->is_reachable && counter->language->can_count(block) &&
           block->role != BLOCK_ELSE && block->role != BLOCK_AFTER;
}

/* Kirchhoff's law fails for a routine that a library calls back, and for a function whose call the
 * compiler repeats, drops, or makes out of turn in an expression that is never finished. To show
 * these, the entries of such routines and the places that call them are both counted. */
static void add_safeguards(Arena *arena, Counter *counter)
{
    const FlowGraph *graph = counter->plan.graph;
    bool *is_counted = ARENA_ARRAY(arena, bool, graph->blocks.count);
    for (size_t i = 0; i < counter->plan.counted.count; i++)
        is_counted[counter->plan.counted.items[i]->id] = true;
    for (size_t i = 0; i < graph->routines.count; i++) {
        const RoutineGraph *routine = graph->routines.items[i];
        const bool is_callee = may_be_miscounted(counter, routine);
        const bool is_caller = has_doubtful_call(counter, routine);
        for (size_t j = 0; j < routine->blocks.count; j++) {
            const Block *block = routine->blocks.items[j];
            if (!is_counted[block->id] && ((is_callee && block == routine->entry) ||
                                           (is_caller && is_branch_target(counter, block))))
                VECTOR_PUSH(arena, counter->plan.counted, block);
        }
    }
}

static void choose_counted(Arena *arena, Counter *counter)
{
    for (size_t i = 0; i < counter->probes->blocks.count; i++)
        if (counter->language->can_count(counter->probes->blocks.items[i]))
            VECTOR_PUSH(arena, counter->plan.counted, counter->probes->blocks.items[i]);
    if (counter->plan.counted.count < counter->probes->blocks.count)
        add_substitutes(arena, counter);
    add_safeguards(arena, counter);
}

Counter *counter_plan(Arena *arena, Algebra *algebra, const FlowGraph *graph,
                      const CounterOptions *options, Diagnostics *diagnostics)
{
    if (!can_hide_calls(arena, graph, diagnostics))
        return NULL;
    const size_t room = MOST_CELLS_KEPT / (graph->blocks.count + 1) + 1;
    Counter *counter = ARENA_NEW(arena, Counter);
    *counter = (Counter){.language = instrumenter_of(graph),
                         .probes = probes_place(arena, algebra, graph),
                         .plan = {algebra, graph, options,
                                  .capacity = room < MOST_CALLS_KEPT ? room : MOST_CALLS_KEPT},
                         .value_count = options->watched.count};
    choose_counted(arena, counter);
    return counter;
}

Counter *counter_build(Arena *arena, Algebra *algebra, const FlowGraph *graph,
                       const CounterOptions *options, Diagnostics *diagnostics)
{
    Counter *counter = counter_plan(arena, algebra, graph, options, diagnostics);
    if (!counter)
        return NULL;
    counter->plan.folder = build_folder_open(arena, diagnostics);
    if (!counter->plan.folder)
        return NULL;
    counter->plan.results = arena_printf(arena, "%s/counts", counter->plan.folder);
    counter->plan.seed = arena_printf(arena, "%s/seed", counter->plan.folder);
    counter->program = counter->language->build(arena, &counter->plan, diagnostics);
    return counter->program.executable ? counter : NULL;
}
