/* A page is filled in the store's own to-space, and then given to the barrier, which shows the
 * mutator a copy. */
#include "compactors/threads/concurrent.h"

#include <pthread.h>
#include <sched.h>
#include <string.h>

typedef struct {
    const Store *store;
    ConcurrentOptions options;
    ConcurrentRun *result;
    Barrier *barrier;
    Mutator mutator;
    _Atomic Word pages_open;

    /* Turns ended so far. The mutator's is first, and SIZE_MAX means that no more will come. */
    size_t mutator_turns, sweep_turns;
    pthread_mutex_t lock;
    pthread_cond_t turn_ended;
} Collection;

static void end_turns(Collection *c, size_t *turns, size_t count)
{
    pthread_mutex_lock(&c->lock);
    *turns = count;
    pthread_cond_signal(&c->turn_ended);
    pthread_mutex_unlock(&c->lock);
}

static void await_turns(Collection *c, const size_t *turns, size_t count)
{
    pthread_mutex_lock(&c->lock);
    while (*turns < count)
        pthread_cond_wait(&c->turn_ended, &c->lock);
    pthread_mutex_unlock(&c->lock);
}

static Store counting_in(const Store *store, Tally *tally)
{
    Store copy = *store;
    copy.tally = tally;
    return copy;
}

static void open_page(void *context, Word page)
{
    Collection *c = context;
    const Word *starts = c->store->page_start;
    barrier_open_page(c->barrier, page, c->store->m + starts[page],
                      (starts[page + 1] - starts[page]) * sizeof(Word));
    c->pages_open++;
}

static void on_trap(void *context, size_t page)
{
    Collection *c = context;
    const Store store = counting_in(c->store, &c->result->trapped);
    c->result->traps++;
    if (c->options.steps->trap(&store, (Word)page))
        open_page(c, (Word)page);
    else
        sched_yield(); /* to the sweep, which is filling it */
}

static void mutate(void *context)
{
    Collection *c = context;
    const Script script = c->options.script;
    for (size_t i = 0; i < script.count; i++) {
        const size_t turn = i / ACCESSES_PER_TURN;
        if (i % ACCESSES_PER_TURN == 0 && (c->options.is_scripted || turn == 1))
            end_turns(c, &c->mutator_turns, turn);
        if (i % ACCESSES_PER_TURN == 0 && c->options.is_scripted)
            await_turns(c, &c->sweep_turns, turn);
        mutator_access(&c->mutator, &script.items[i]);
    }
}

static void *run_mutator(void *context)
{
    Collection *c = context;
    barrier_run(c->barrier, mutate, c);
    end_turns(c, &c->mutator_turns, SIZE_MAX);
    return NULL;
}

static void before_page(void *context, Word page)
{
    Collection *c = context;
    if (c->options.is_scripted || page == 0) {
        end_turns(c, &c->sweep_turns, page);
        await_turns(c, &c->mutator_turns, (size_t)page + 1);
    }
}

/* Returns 0, or why the mutator could not start. */
static int collect(Collection *c)
{
    const ConcurrentSteps *steps = c->options.steps;
    const Store paused = counting_in(c->store, &c->result->pause);
    const Store sweeping = counting_in(c->store, &c->result->sweep);
    const Word pages = steps->pause(&paused);
    pthread_t mutator;
    const int error = pthread_create(&mutator, NULL, run_mutator, c);
    if (error)
        return error;
    steps->sweep(&sweeping, pages, &(SweepHooks){before_page, open_page, c});
    end_turns(c, &c->sweep_turns, SIZE_MAX);
    while (c->pages_open < pages) /* a trap is still reading the marks */
        sched_yield();
    steps->finish(&sweeping);
    pthread_join(mutator, NULL);
    return 0;
}

ConcurrentRun concurrent_compact(Arena *arena, const Store *store, ConcurrentOptions options)
{
    ConcurrentRun run = {0};
    Collection c = {store, options, &run, .lock = PTHREAD_MUTEX_INITIALIZER,
                    .turn_ended = PTHREAD_COND_INITIALIZER};
    const BarrierSpec spec = {store->live_words / store->page_words + 1,
                              store->page_words * sizeof(Word), on_trap, &c};
    c.barrier = barrier_new(arena, options.barrier, spec, &run.error);
    if (!c.barrier)
        return run;
    run.barrier = c.barrier->kind;
    c.mutator = (Mutator){.store = store, .to_space = (Word *)c.barrier->view};
    const int thread_error = collect(&c);
    if (!thread_error && !c.barrier->error) {
        mutator_undo(&c.mutator, options.script);
        run.fault = mutator_fault(arena, &c.mutator);
        memcpy(store->m + store->to_start, c.barrier->view, store->live_words * sizeof(Word));
    }
    const int barrier_error = barrier_free(c.barrier);
    pthread_cond_destroy(&c.turn_ended);
    pthread_mutex_destroy(&c.lock);
    if (thread_error)
        run.error = arena_printf(arena, "cannot start a thread: %s", strerror(thread_error));
    else if (barrier_error)
        run.error = arena_printf(arena, "%s failed: %s", barrier_names[run.barrier],
                                 strerror(barrier_error));
    return run;
}
