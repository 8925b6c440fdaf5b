/* Workers share only what they read, and the counter of pages. */
#include "compactors/threads/parallel.h"

#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

typedef struct {
    const Store *store;
    ParallelOptions options;
    Word pages;
    _Atomic Word next_page;

    /* Each worker's counted time at its latest claim, or ENDED. A worker that is filling a page
     * will claim later than that, so whoever has the least may go ahead. */
    uint64_t *clocks;
    pthread_mutex_t lock;
    pthread_cond_t clock_moved;
} Team;

static const uint64_t ENDED = UINT64_MAX;

typedef struct {
    Team *team;
    Word index;
    Tally *tally;
    pthread_t thread;
} Worker;

uint64_t tally_cost(const Tally *tally, const uint64_t costs[COUNTED_OPERATIONS])
{
    uint64_t total = 0;
    for (size_t i = 0; i < COUNTED_OPERATIONS; i++)
        total += tally->operations[i] * costs[i];
    return total;
}

Tally tally_sum(Tally left, const Tally *right)
{
    for (size_t i = 0; i < COUNTED_OPERATIONS; i++)
        left.operations[i] += right->operations[i];
    return left;
}

static Word claim(void *context)
{
    const Worker *worker = context;
    return atomic_fetch_add_explicit(&worker->team->next_page, 1, memory_order_relaxed);
}

static bool is_earliest(const Team *team, Word worker)
{
    const uint64_t *clocks = team->clocks;
    for (Word other = 0; other < team->store->workers; other++)
        if (clocks[other] < clocks[worker] || (clocks[other] == clocks[worker] && other < worker))
            return false;
    return true;
}

static Word claim_in_counted_time(void *context)
{
    const Worker *worker = context;
    Team *team = worker->team;
    pthread_mutex_lock(&team->lock);
    team->clocks[worker->index] = tally_cost(worker->tally, team->options.costs);
    pthread_cond_broadcast(&team->clock_moved);
    while (!is_earliest(team, worker->index))
        pthread_cond_wait(&team->clock_moved, &team->lock);
    const Word page = claim(context);
    pthread_mutex_unlock(&team->lock);
    return page;
}

static void end_worker(Team *team, Word worker)
{
    pthread_mutex_lock(&team->lock);
    team->clocks[worker] = ENDED;
    pthread_cond_broadcast(&team->clock_moved);
    pthread_mutex_unlock(&team->lock);
}

static void *run_worker(void *context)
{
    Worker *worker = context;
    Team *team = worker->team;
    const Schedule schedule = team->options.schedule;
    const PageClaimer claimer = {schedule == DYNAMIC_CLAIMING ? claim : claim_in_counted_time,
                                 worker};
    Store store = *team->store;
    store.tally = worker->tally;
    team->options.steps->work(&store, worker->index + 1, worker->index + 1, team->pages,
                              schedule == STATIC_PARTITION ? NULL : &claimer);
    /* In a static partition, the lock would order the workers and hide a race from a sanitizer. */
    if (schedule == CLAIMING_IN_COUNTED_TIME)
        end_worker(team, worker->index);
    return NULL;
}

/* Returns 0, or why a thread could not start. */
static int run_workers(Arena *arena, Team *team, Tally *tallies)
{
    const Word count = team->store->workers;
    Worker *workers = ARENA_ARRAY(arena, Worker, count);
    Word started = 0;
    int error = 0;
    while (started < count && !error) {
        Worker *worker = &workers[started];
        *worker = (Worker){.team = team, .index = started, .tally = &tallies[started]};
        error = pthread_create(&worker->thread, NULL, run_worker, worker);
        started += !error;
    }
    for (Word i = started; i < count; i++)
        end_worker(team, i);
    for (Word i = 0; i < started; i++)
        pthread_join(workers[i].thread, NULL);
    return error;
}

ParallelRun parallel_compact(Arena *arena, const Store *store, ParallelOptions options)
{
    ParallelRun run = {.workers = ARENA_ARRAY(arena, Tally, store->workers)};
    Store serial = *store;
    serial.tally = &run.serial;
    Team team = {store,
                 options,
                 options.steps->prepare(&serial),
                 store->workers,
                 ARENA_ARRAY(arena, uint64_t, store->workers),
                 PTHREAD_MUTEX_INITIALIZER,
                 PTHREAD_COND_INITIALIZER};
    const int error = run_workers(arena, &team, run.workers);
    pthread_cond_destroy(&team.clock_moved);
    pthread_mutex_destroy(&team.lock);
    options.steps->finish(&serial);
    if (error)
        run.error = arena_printf(arena, "cannot start a thread: %s", strerror(error));
    return run;
}
