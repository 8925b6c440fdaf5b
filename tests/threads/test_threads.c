/* The two Compressors on real threads. `make test` also runs this folder under ThreadSanitizer, in
 * a build of the compactors alone. */
#define _DEFAULT_SOURCE /* NOLINT: for MAP_ANONYMOUS */
#include "tests/unit.h"

#include "compactors/algorithms.h"
#include "compactors/heap/generate.h"
#include "compactors/heap/verify.h"
#include "compactors/threads/concurrent.h"
#include "compactors/threads/parallel.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __linux__
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <linux/userfaultfd.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#endif

enum { SEEDS = 6 };

/* Some twenty pages. By turns the cells are small, mixed, or larger than a page. */
static Heap *paged_heap(Arena *arena, uint64_t seed)
{
    static const Word largest[] = {5, 60, 5000};
    HeapSpec spec = heap_spec_of_paper(1, seed % 2 ? 0.9 : 0.5, 0.8);
    spec.max_size = largest[seed % 3];
    spec.max_pointers = spec.max_size / 2;
    spec.cells = 60000 / spec.max_size;
    spec.roots = 5;
    spec.interior = 0.2;
    spec.targets = TO_ANY_WORD;
    spec.seed = seed;
    Heap *heap = heap_generate(arena, &spec, MARK_IN_TWO_BITMAPS);
    heap_mark(heap);
    return heap;
}

static void assert_no_message(const char *message)
{
    if (message)
        fail_msg("%s", message);
}

static void assert_says(const char *message, const char *part)
{
    if (!message || !strstr(message, part))
        fail_msg("'%s' lacks '%s'", message ? message : "", part);
}

static Tally on_one_thread(CompactFunction *compact, Heap *heap)
{
    Tally tally = {0};
    Store store = heap->store;
    store.tally = &tally;
    compact(&store);
    heap_rewind(heap);
    return tally;
}

/* Checks the heap and the work, and gets the heap ready for another run. */
static void assert_compacted(Arena *arena, Heap *heap, Tally work, Tally expected)
{
    assert_no_message(verify_compaction(arena, heap, SLIDES_ACROSS));
    assert_memory_equal(work.operations, expected.operations, sizeof work.operations);
    heap_rewind(heap);
}

/* Runs `child` in a process of its own. Returns what it printed, and sets *status as wait does. */
static const char *in_child(Arena *arena, void (*child)(Arena *), int *status)
{
    FILE *output = tmpfile();
    assert_non_null(output);
    fflush(NULL);
    const pid_t process = fork();
    if (process == 0) {
        dup2(fileno(output), STDERR_FILENO);
        alarm(120);
        child(arena);
        _exit(0);
    }
    assert_int_equal(waitpid(process, status, 0), process);
    char *text = arena_alloc(arena, 4096);
    rewind(output);
    text[fread(text, 1, 4095, output)] = '\0';
    fclose(output);
    return text;
}

/* ---- Parallel ---- */

static const uint64_t costs[COUNTED_OPERATIONS] = {[COUNT_SUB1] = 2, [COUNT_POPCNT] = 13};

static ParallelRun run_workers(Arena *arena, const Heap *heap, Schedule schedule)
{
    const ParallelRun run = parallel_compact(
        arena, &heap->store, (ParallelOptions){&parallel_steps_counting, schedule, costs});
    assert_no_message(run.error);
    return run;
}

static void workers_do_the_same_work_under_every_schedule(void **state)
{
    static const Word teams[SEEDS] = {1, 2, 3, 4, 7, 40};
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Heap *heap = paged_heap(*state, seed);
        heap->store.workers = teams[seed];
        heap->store.page_words = seed % 2 ? heap->store.page_words : 37;
        const Tally expected = on_one_thread(compressor_parallel_counting, heap);
        for (Schedule schedule = STATIC_PARTITION; schedule <= CLAIMING_IN_COUNTED_TIME;
             schedule++) {
            const ParallelRun run = run_workers(*state, heap, schedule);
            Tally work = run.serial;
            for (Word i = 0; i < teams[seed]; i++)
                work = tally_sum(work, &run.workers[i]);
            assert_compacted(*state, heap, work, expected);
        }
    }
}

static void claiming_in_counted_time_is_repeatable(void **state)
{
    Heap *heap = paged_heap(*state, 1);
    heap->store.page_words = 64;
    const ParallelRun first = run_workers(*state, heap, CLAIMING_IN_COUNTED_TIME);
    heap_rewind(heap);
    const ParallelRun second = run_workers(*state, heap, CLAIMING_IN_COUNTED_TIME);
    assert_memory_equal(first.workers, second.workers, heap->store.workers * sizeof(Tally));
}

#ifdef THREAD_SANITIZER
static void work_as_worker_1(const Store *s, Word first, Word last, Word pages,
                             const PageClaimer *claimer)
{
    (void)first, (void)last;
    parallel_steps_counting.work(s, 1, 1, pages, claimer);
}

static void fill_pages_twice(Arena *arena)
{
    ParallelSteps steps = parallel_steps_counting;
    steps.work = work_as_worker_1;
    parallel_compact(arena, &paged_heap(arena, 0)->store, (ParallelOptions){.steps = &steps});
}

static void sanitizer_notices_two_workers_on_a_page(void **state)
{
    int status = 0;
    const char *report = in_child(*state, fill_pages_twice, &status);
    assert_says(report, "ThreadSanitizer: data race");
    assert_says(report, "compressor-parallel.c");
    assert_int_not_equal(status, 0);
}
#endif

/* ---- Concurrent ---- */

static ConcurrentOptions options_for(Arena *arena, const Heap *heap, BarrierKind barrier)
{
    return (ConcurrentOptions){&concurrent_steps_counting, barrier, mutator_script(arena, heap, 1),
                               .is_scripted = true};
}

static void run_beside_a_mutator(Arena *arena, BarrierKind barrier)
{
    const char *refusal = barrier_refusal(arena, barrier);
    if (refusal && barrier == BARRIER_USERFAULTFD) { /* as in most containers */
        print_message("%s\n", refusal);
        skip();
    }
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Heap *heap = paged_heap(arena, seed);
        const Tally expected = on_one_thread(compressor_concurrent_counting, heap);
        ConcurrentOptions options = options_for(arena, heap, barrier);
        for (int i = 0; i < 4; i++, options.is_scripted = false) {
            const ConcurrentRun run = concurrent_compact(arena, &heap->store, options);
            assert_no_message(run.error);
            assert_no_message(run.fault);
            assert_int_equal(run.barrier, barrier);
            assert_true(run.traps > 0);
            if (options.is_scripted)
                assert_int_equal(run.traps, script_traps(options.script, &heap->store));
            assert_compacted(arena, heap, tally_sum(tally_sum(run.pause, &run.sweep), &run.trapped),
                             expected);
        }
    }
}

static void mutator_runs_behind_userfaultfd(void **state)
{
    run_beside_a_mutator(*state, BARRIER_USERFAULTFD);
}

static void mutator_runs_behind_mprotect(void **state)
{
    run_beside_a_mutator(*state, BARRIER_MPROTECT);
}

/* In turn t the sweep has taken pages 0 to t - 1. So page 3 traps in turn 0, page 1 in turn 1 and
 * page 5 in turn 4. Page 0 in turn 1 and page 2 in turn 3 are open, and so is page 3 in turn 2. */
static void traps_are_first_touches_ahead_of_the_sweep(void **state)
{
    static const Word pages[] = {3, 3, 0, 1, 3, 3, 2, 2, 5, 1};
    enum { HALF_TURN = ACCESSES_PER_TURN / 2 };
    Heap *heap = paged_heap(*state, 0);
    const Store *store = &heap->store;
    compressor_concurrent_plain(store);
    Access accesses[COUNT_OF(pages) * HALF_TURN];
    for (size_t i = 0; i < COUNT_OF(accesses); i++) {
        const Word address = store->to_start + pages[i / HALF_TURN] * store->page_words + (Word)i;
        accesses[i] = (Access){.address = address, .value = store->m[address]};
    }
    heap_rewind(heap);
    ConcurrentOptions options = options_for(*state, heap, BARRIER_ANY);
    options.script = (Script){accesses, COUNT_OF(accesses)};
    assert_int_equal(script_traps(options.script, store), 3);
    assert_int_equal(concurrent_compact(*state, store, options).traps, 3);
}

static Word pause_that_forgets_the_roots(const Store *s)
{
    Store rootless = *s;
    rootless.roots = 0;
    return concurrent_steps_counting.pause(&rootless);
}

/* Copies the page's words, and updates none. */
static bool trap_that_only_moves(const Store *s, Word page)
{
    Word source = __atomic_load_n(&s->first_cell[page], __ATOMIC_RELAXED) +
                  (s->page_start[page] - s->first_moved[page]);
    if (!concurrent_steps_counting.trap(s, page))
        return false;
    for (Word word = s->page_start[page]; word < s->page_start[page + 1]; source++)
        if (s->bits[source >> BLOCK_SHIFT] >> source % HEAP_WORD_BITS & 1)
            s->m[word++] = s->m[source];
    return true;
}

static void mutator_notices_an_old_pointer(void **state)
{
    ConcurrentSteps broken[] = {concurrent_steps_counting, concurrent_steps_counting};
    broken[0].pause = pause_that_forgets_the_roots;
    broken[1].trap = trap_that_only_moves;
    for (size_t i = 0; i < COUNT_OF(broken); i++) {
        const Heap *heap = paged_heap(*state, 0);
        ConcurrentOptions options = options_for(*state, heap, BARRIER_ANY);
        options.steps = &broken[i];
        assert_says(concurrent_compact(*state, &heap->store, options).fault, "saw an old pointer");
    }
}

static void mutator_notices_a_lost_write(void **state)
{
    Word to_space[] = {7};
    const Access write = {.address = 9, .value = 8, .before = 7, .is_write = true};
    Mutator mutator = {.store = &(Store){.to_start = 9}, .to_space = to_space};
    mutator_access(&mutator, &write);
    to_space[0] = 7; /* as if its page were filled again */
    mutator_undo(&mutator, (Script){&write, 1});
    assert_says(mutator_fault(*state, &mutator), "lost a write");
}

static void touch_another_closed_page(void *argument)
{
    (void)argument;
    *(volatile char *)mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) = 1;
}

static void crash_behind_mprotect(Arena *arena)
{
    const char *why = NULL;
    const BarrierSpec spec = {.pages = 1, .page_bytes = (size_t)sysconf(_SC_PAGESIZE)};
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    signal(SIGSEGV, _exit);
    signal(SIGBUS, _exit);
    barrier_run(barrier_new(arena, BARRIER_MPROTECT, spec, &why), touch_another_closed_page, NULL);
}

static void other_faults_reach_the_previous_handler(void **state)
{
    int status = 0;
    in_child(*state, crash_behind_mprotect, &status);
    assert_true(WIFEXITED(status));
    assert_true(WEXITSTATUS(status) == SIGSEGV || WEXITSTATUS(status) == SIGBUS);
}

#ifdef __linux__
/* Makes a call fail in this process, as a container would: if its second argument is `second`, or
 * always if that is 0. */
static void forbid(unsigned call, unsigned second)
{
    const unsigned low_half = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? 4 : 0;
    struct sock_filter rules[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, call, 0, 3),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[1]) + low_half),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, second, 0, second != 0),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
        prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){COUNT_OF(rules), rules}))
        perror("seccomp");
}

static void run_with_less_and_less(Arena *arena)
{
    const unsigned calls[][2] = {{SYS_ioctl, (unsigned)UFFDIO_COPY},
                                 {SYS_userfaultfd, 0},
                                 {SYS_mprotect, (unsigned)sysconf(_SC_PAGESIZE)},
                                 {SYS_memfd_create, 0}};
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        forbid(calls[i][0], calls[i][1]);
        const Heap *heap = paged_heap(arena, 0);
        const ConcurrentRun run =
            concurrent_compact(arena, &heap->store, options_for(arena, heap, BARRIER_ANY));
        fprintf(stderr, "%s\n", run.error ? run.error : barrier_names[run.barrier]);
    }
}

/* Each mechanism first fails in the middle of a run, and then at its start. */
static void falls_back_and_then_fails_cleanly(void **state)
{
    const char *first = barrier_refusal(*state, BARRIER_USERFAULTFD)
                            ? "mprotect"
                            : "userfaultfd failed: Operation not permitted";
    int status = 0;
    const char *outcomes = in_child(*state, run_with_less_and_less, &status);
    assert_string_equal(
        outcomes,
        arena_printf(*state,
                     "%s\nmprotect\nmprotect failed: Operation not permitted\n"
                     "cannot protect pages with userfaultfd (Operation not permitted) or with "
                     "mprotect (Operation not permitted)\n",
                     first));
    assert_int_equal(status, 0);
}
#endif

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(workers_do_the_same_work_under_every_schedule),
        ARENA_TEST(claiming_in_counted_time_is_repeatable),
#ifdef THREAD_SANITIZER
        ARENA_TEST(sanitizer_notices_two_workers_on_a_page),
#endif
        ARENA_TEST(mutator_runs_behind_userfaultfd),
        ARENA_TEST(mutator_runs_behind_mprotect),
        ARENA_TEST(traps_are_first_touches_ahead_of_the_sweep),
        ARENA_TEST(mutator_notices_an_old_pointer),
        ARENA_TEST(mutator_notices_a_lost_write),
        ARENA_TEST(other_faults_reach_the_previous_handler),
#ifdef __linux__
        ARENA_TEST(falls_back_and_then_fails_cleanly),
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
