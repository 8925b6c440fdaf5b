/* `threads CELLS WORKERS` times the plain Compressors on the heap that `validate` makes by default,
 * and prints the least seconds of each way as NAME=VALUE. */
#include "compactors/registry.h"
#include "compactors/threads/concurrent.h"
#include "compactors/threads/parallel.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { REPEATS = 7 };

typedef enum { IN_PLACE, ONE_THREAD, STATIC, DYNAMIC, PAUSE, USERFAULTFD, MPROTECT, WAYS } Way;

static const char *const way_names[WAYS] = {"serial", "one",         "static",  "dynamic",
                                            "pause",  "userfaultfd", "mprotect"};

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* NULL, or why it could not run. */
static const char *run(Arena *arena, Way way, const Store *store, Script script)
{
    if (way == STATIC || way == DYNAMIC) {
        const Schedule schedule = way == STATIC ? STATIC_PARTITION : DYNAMIC_CLAIMING;
        const ParallelOptions options = {&parallel_steps_plain, schedule, NULL};
        return parallel_compact(arena, store, options).error;
    }
    if (way == USERFAULTFD || way == MPROTECT) {
        const BarrierKind barrier = way == MPROTECT ? BARRIER_MPROTECT : BARRIER_USERFAULTFD;
        const ConcurrentOptions options = {&concurrent_steps_plain, barrier, script, false};
        return concurrent_compact(arena, store, options).error;
    }
    if (way == PAUSE)
        concurrent_steps_plain.pause(store);
    else
        (way == IN_PLACE ? compressor_plain : compressor_parallel_plain)(store);
    return NULL;
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    Arena *arena = arena_new();
    const HeapSpec spec = heap_spec_of_paper(strtoul(argv[1], NULL, 10), 0.5, 0.9);
    Heap *heap = compactor_heap(arena, compactor_find("compressor-parallel"), &spec);
    heap->store.workers = (Word)strtoul(argv[2], NULL, 10);
    const Script script = mutator_script(arena, heap, 1);
    for (Way way = IN_PLACE; way < WAYS; way++) {
        double least = INFINITY;
        const char *error = NULL;
        for (int i = 0; i < REPEATS && !error; i++) {
            heap_rewind(heap);
            const double start = now();
            error = run(arena, way, &heap->store, script);
            least = fmin(least, now() - start);
        }
        if (error)
            fprintf(stderr, "%s\n", error);
        else
            printf("%s=%g\n", way_names[way], least);
    }
    arena_free(arena);
    return 0;
}
