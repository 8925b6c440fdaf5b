/* The run-time support of a timed program, in either language. Before this text come timer.h and
 * REPORT_PATH. A routine is timed so:
 *
 *     if (timeformula_begin(frame, 1))
 *         do routine(arguments); while (timeformula_again());
 *
 * A call is repeated, each time on the memory that the first one found. That needs Linux's
 * /proc, and is given up if the call reads, writes, maps memory or has other threads beside it.
 * The program may have a `read` or an `open` of its own, so the system is called by number. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum { MOST_REGIONS = 256, MOST_BYTES = 256 << 20, BLOCK = 256, TEXT_SIZE = 1 << 16 };
/* The clock ticks too coarsely for one short call, so times are means over a batch. */
enum { BATCH_NS = 1000, LONGEST_BATCH = 8, CLOCK_BATCHES = 64 };
enum { SCRAMBLING_ROUNDS = 8000 };

typedef struct {
    char *start;
    size_t length;
} Region;

/* What tells whether a call has done more than change memory. */
typedef struct {
    Region regions[MOST_REGIONS];
    int count, shared, threads;
    long long reads, writes;
} Process;

/* It lies in shared memory, as the copy does, so restoring passes it by. */
typedef struct {
    TimerReport *report;
    int is_open, repeats;
    long long start, processor_start, own_reads;
    double overhead, batch;
    char *frame, *copy;
    size_t copy_size;
    Process before, after;
    Region *changes; /* in the order of the regions */
    size_t *offsets; /* of each change in the copy */
    size_t change_count;
    unsigned long long random;
    char text[TEXT_SIZE];
} Timer;

static Timer *timer;

static long long nanoseconds(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec * 1000000000LL + now.tv_nsec;
}

static void *shared_memory(size_t size, int file)
{
    void *memory = mmap(0, size, PROT_READ | PROT_WRITE, MAP_SHARED | (file < 0 ? MAP_ANONYMOUS : 0), file, 0);
    return memory == MAP_FAILED ? 0 : memory;
}

/* ---- The process ---- */

static int read_text(const char *path)
{
    long length = 0, more = -1;
#ifdef __linux__
    const long file = syscall(SYS_openat, AT_FDCWD, path, O_RDONLY);
    if (file < 0)
        return 0;
    do {
        more = syscall(SYS_read, file, timer->text + length, TEXT_SIZE - 1 - length);
        length += more > 0 ? more : 0;
        timer->own_reads++;
    } while (more > 0);
    syscall(SYS_close, file);
#endif
    timer->text[length] = 0;
    return more == 0 && length < TEXT_SIZE - 1;
}

static long long number_after(const char *label)
{
    const char *at = strstr(timer->text, label);
    return at ? strtoll(at + strlen(label), 0, 10) : -1;
}

/* Of the stack, only what lies above the frame is the program's. */
static int list_regions(Process *process)
{
    char *line, *rest;
    for (line = timer->text; *line; line = strchr(rest, '\n') + 1) {
        char *start = (char *)strtoul(line, &rest, 16), *end = (char *)strtoul(rest + 1, &rest, 16);
        if (rest[1] != 'r' || rest[2] != 'w')
            continue;
        if (rest[4] != 'p') {
            process->shared++;
            continue;
        }
        if (process->count == MOST_REGIONS)
            return 0;
        start = start <= timer->frame && timer->frame < end ? timer->frame : start;
        process->regions[process->count].start = start;
        process->regions[process->count++].length = end - start;
    }
    return 1;
}

/* Our own reading is left out of the number of reads. */
static int describe(Process *process)
{
    const long long own_reads = timer->own_reads;
    memset(process, 0, sizeof *process);
    if (!read_text("/proc/self/io"))
        return 0;
    process->reads = number_after("syscr:") - own_reads;
    process->writes = number_after("syscw:");
    if (!read_text("/proc/self/status"))
        return 0;
    process->threads = (int)number_after("Threads:");
    return read_text("/proc/self/maps") && list_regions(process);
}

/* ---- Restoring memory ---- */

static int take_copy(void)
{
    const Process *process = &timer->before;
    size_t bytes = 0, blocks, offset = 0;
    int i;
    if (!describe(&timer->before) || process->threads != 1 || process->shared != 2)
        return 0;
    for (i = 0; i < process->count; i++)
        bytes += process->regions[i].length;
    blocks = bytes / BLOCK + MOST_REGIONS;
    timer->copy_size = bytes + blocks * (sizeof(Region) + sizeof(size_t));
    timer->changes = bytes <= MOST_BYTES ? shared_memory(timer->copy_size, -1) : 0;
    if (!timer->changes)
        return 0;
    timer->offsets = (size_t *)(timer->changes + blocks);
    timer->copy = (char *)(timer->offsets + blocks);
    for (i = 0; i < process->count; offset += process->regions[i++].length)
        memcpy(timer->copy + offset, process->regions[i].start, process->regions[i].length);
    timer->before.shared++;
    return 1;
}

static void note_change(char *start, size_t length, size_t offset)
{
    Region *last = timer->changes + timer->change_count - 1;
    if (timer->change_count && last->start + last->length == start) {
        last->length += length;
        return;
    }
    timer->offsets[timer->change_count] = offset;
    timer->changes[timer->change_count].start = start;
    timer->changes[timer->change_count++].length = length;
}

/* Every repetition ends as the first call did, so the same blocks differ after each. */
static int find_changes(void)
{
    size_t offset = 0, done, length;
    int i;
    if (!describe(&timer->after) || memcmp(&timer->before, &timer->after, sizeof(Process)) != 0)
        return 0;
    timer->change_count = 0;
    for (i = 0; i < timer->before.count; i++) {
        const Region region = timer->before.regions[i];
        for (done = 0; done < region.length; done += length, offset += length) {
            length = region.length - done < BLOCK ? region.length - done : BLOCK;
            if (memcmp(region.start + done, timer->copy + offset, length) != 0)
                note_change(region.start + done, length, offset);
        }
    }
    return 1;
}

static void restore(void)
{
    size_t i;
    for (i = 0; i < timer->change_count; i++)
        memcpy(timer->changes[i].start, timer->copy + timer->offsets[i], timer->changes[i].length);
}

#define LOOP_AT_RANDOM(bits)                                                                       \
    for (passes = (bits) & 3; passes > 0; passes--)                                                \
    __asm__ volatile("nop")

/* A processor learns thousands of outcomes by heart when data is repeated, and small sizes would
 * seem cheap. Random branches at several places make it forget them, but only for a few repetitions.
 */
static void scramble_predictor(void)
{
    unsigned long long random = timer->random;
    int i, passes;
    for (i = 0; i < SCRAMBLING_ROUNDS; i++) {
        random = random * 6364136223846793005ULL + 1442695040888963407ULL;
        LOOP_AT_RANDOM(random >> 62);
        LOOP_AT_RANDOM(random >> 60);
        LOOP_AT_RANDOM(random >> 58);
        LOOP_AT_RANDOM(random >> 56);
    }
    timer->random = random;
}

/* ---- Timing ---- */

static double clock_overhead(void)
{
    double least = 1e9;
    int batch, i;
    for (batch = 0; batch < CLOCK_BATCHES; batch++) {
        double sum = 0;
        for (i = 0; i < LONGEST_BATCH; i++) {
            const long long start = nanoseconds(CLOCK_MONOTONIC);
            sum += nanoseconds(CLOCK_MONOTONIC) - start;
        }
        least = sum / LONGEST_BATCH < least ? sum / LONGEST_BATCH : least;
    }
    return least;
}

/* fopen also makes the first allocation, which would keep a call from being repeated. */
static void set_up(void)
{
    FILE *file = fopen(REPORT_PATH, "r+");
    TimerReport *report = file ? shared_memory(sizeof *report, fileno(file)) : 0;
    if (file)
        fclose(file);
    timer = report ? shared_memory(sizeof *timer, -1) : 0;
    if (!timer)
        return;
    timer->report = report;
    timer->overhead = clock_overhead();
    timer->random = nanoseconds(CLOCK_MONOTONIC);
}

static void start_clock(void)
{
    timer->processor_start = nanoseconds(CLOCK_PROCESS_CPUTIME_ID);
    nanoseconds(CLOCK_MONOTONIC); /* brings its code back into the cache */
    timer->start = nanoseconds(CLOCK_MONOTONIC);
}

/* The processor's own clock is slow to read, but leaves out the turns of other programs. */
static double stop_clock(void)
{
    const double passed = nanoseconds(CLOCK_MONOTONIC) - timer->start - timer->overhead;
    const double used = nanoseconds(CLOCK_PROCESS_CPUTIME_ID) - timer->processor_start;
    return used < passed ? used : passed;
}

int timeformula_begin(void *frame, int may_repeat)
{
    if (!timer)
        set_up();
    if (!timer || timer->is_open)
        return 0;
    timer->is_open = 1;
    timer->repeats = 0;
    timer->frame = frame;
    timer->changes = 0;
    if (may_repeat && timer->report->may_repeat && take_copy())
        scramble_predictor();
    start_clock();
    return 1;
}

static int end_call(double time)
{
    if (timer->changes)
        munmap(timer->changes, timer->copy_size);
    timer->report->calls++;
    timer->report->repeated_calls += timer->repeats > 0;
    timer->report->total_ns += time;
    timer->is_open = 0;
    return 0;
}

/* Even a long call is made twice, since the first meets cold caches and untouched pages. */
int timeformula_again(void)
{
    const double time = stop_clock();
    if (timer->repeats == 0 && (!timer->changes || !find_changes()))
        return end_call(time);
    timer->batch = timer->repeats ? timer->batch + time : 0;
    if (timer->batch >= BATCH_NS || timer->repeats == LONGEST_BATCH)
        return end_call(timer->batch / timer->repeats);
    timer->repeats++;
    restore();
    scramble_predictor();
    start_clock();
    return 1;
}

/* A call that ends the program ends here. */
__attribute__((destructor)) void timeformula_finish(void)
{
    if (timer && timer->is_open)
        end_call(stop_clock());
}
