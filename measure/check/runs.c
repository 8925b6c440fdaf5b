#include "measure/check/runs.h"

#include <inttypes.h>

static void add_run(const Workspace *work, Runs *runs, const CountedRun *run, size_t block_count)
{
    CountedRun *all = &runs->all;
    for (size_t i = 0; i < run->calls.count; i++) {
        VECTOR_PUSH(work->arena, all->calls, run->calls.items[i]);
        VECTOR_LAST(all->calls).first += all->call_count;
    }
    for (size_t i = 0; i < run->unseen.count; i++)
        VECTOR_PUSH(work->arena, all->unseen, run->unseen.items[i]);
    const Expr *earlier = expr_integer(work->algebra, (long)runs->ends.count);
    for (size_t i = 0; i < block_count; i++) {
        const Expr **total = &all->total.blocks[i];
        runs->do_vary = runs->do_vary ||
                        !expr_equal(*total, expr_mul(work->algebra, earlier, run->total.blocks[i]));
        *total = expr_add(work->algebra, *total, run->total.blocks[i]);
    }
    all->total.runs = expr_add(work->algebra, all->total.runs, run->total.runs);
    all->call_count += run->call_count;
    all->calls_not_kept += run->calls_not_kept;
    all->exit_status = all->halt ? all->exit_status : run->exit_status;
    all->halt = all->halt ? all->halt : run->halt;
}

Runs *runs_make(const Workspace *work, const Counter *counter, const FlowGraph *graph,
                RunOptions options, uint32_t count)
{
    Runs *runs = ARENA_NEW(work->arena, Runs);
    Text discarded = text_new(work->arena);
    options.shares_input &= count < 2;
    do {
        options.seed = count ? (uint32_t)runs->ends.count + 1 : 0;
        const CountedRun *run = counter_run(counter, work->arena, &options, work->diagnostics);
        if (!run && count)
            report_note(work->diagnostics, NOWHERE, "that was run %" PRIu32 " of %" PRIu32,
                        options.seed, count);
        if (!run)
            return NULL;
        if (runs->ends.count)
            add_run(work, runs, run, graph->blocks.count);
        else
            runs->all = *run;
        if (!runs->ends.count) /* a run of one call may share its counts with that call */
            runs->all.total.blocks =
                arena_copy(work->arena, run->total.blocks, graph->blocks.count * sizeof(Expr *));
        VECTOR_PUSH(work->arena, runs->ends, runs->all.calls.count);
        text_truncate(&discarded, 0);
        options.output = &discarded;
    } while (runs->ends.count < count);
    return runs;
}
