/* The run-time support of a counted C program, in C89 with GNU's attributes. Each tf_ becomes a
 * prefix that the program lacks. Before this text come counters.h and the settings: COUNTERS,
 * VALUES, CAPACITY, ENDING_NORMAL, RESULTS_PATH and SEED_PATH.
 *
 * Counters run only between a call of the entry from outside and its end, in the thread that made
 * it. Each such call leaves a row, and equal rows are kept once, with their number. The heap is not
 * touched during the run. */
#define _XOPEN_SOURCE 700
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { WIDTH = COUNTERS + 2 * VALUES, SLOTS = 2 * CAPACITY }; /* a value follows its status */
enum { UNSEEN, SEEN, CHANGED };
/* In HIDING counters run, but the calls now being made are not in the graph. */
enum { OUTSIDE, COUNTING, HIDING, HIDDEN };

typedef unsigned long long Cell;
typedef Cell Row[WIDTH + 1];

static __thread int state;
static __thread Row current;
static Row total;
static struct {
    Cell first, times;
    Row cells;
} kept[CAPACITY + 1];
static int slots[SLOTS], kept_count, open_calls, ending, lock, is_seeded;
static Cell calls, lost;
static unsigned long seed;
static pid_t process;

static int is_counting(void)
{
    return state == COUNTING || state == HIDING;
}

void tf_count(int counter)
{
    current[counter] += is_counting();
}

static void keep_row(void)
{
    Cell hash = 0;
    int i;
    for (i = 0; i < WIDTH; i++) {
        hash = (hash ^ current[i]) * 1099511628211ULL;
        hash ^= hash >> 29;
    }
    i = hash % SLOTS;
    while (slots[i] && memcmp(kept[slots[i]].cells, current, sizeof(Row)) != 0)
        i = (i + 1) % SLOTS;
    if (!slots[i] && kept_count < CAPACITY) {
        slots[i] = ++kept_count;
        kept[kept_count].first = calls;
        memcpy(kept[kept_count].cells, current, sizeof(Row));
    }
    if (slots[i])
        kept[slots[i]].times++;
    else
        lost++;
}

static void end_call(void)
{
    int i;
    while (__sync_lock_test_and_set(&lock, 1))
        continue;
    calls++;
    keep_row();
    for (i = 0; i < COUNTERS; i++)
        total[i] += current[i];
    __sync_lock_release(&lock);
    __sync_fetch_and_sub(&open_calls, 1);
    memset(current, 0, sizeof(Row));
}

void tf_leave(const int *saved)
{
    if (*saved == OUTSIDE && state != OUTSIDE)
        end_call();
    state = *saved;
}

int tf_enter(int kind)
{
    const int caller = state;
    if (caller == OUTSIDE && kind == tf_entry) {
        __sync_fetch_and_add(&open_calls, 1);
        state = COUNTING;
    } else if (caller != OUTSIDE) {
        const int is_hidden =
            caller == HIDDEN || kind == tf_stranger || (caller == HIDING && kind != tf_member);
        state = is_hidden ? HIDDEN : COUNTING;
    }
    return caller;
}

void tf_hide(int hide)
{
    if (is_counting())
        state = hide ? HIDING : COUNTING;
}

void tf_note(int index, long long value, int is_positive, int must_stay)
{
    Cell *status = &current[COUNTERS + 2 * index];
    if (state == OUTSIDE)
        return;
    if (*status == UNSEEN) {
        *status = is_positive && value < 0 ? CHANGED : SEEN;
        status[1] = value;
    } else if (must_stay && status[1] != (Cell)value) {
        *status = CHANGED;
    }
}

/* Runs before the program's own exit handlers, which are not part of the run. */
static void stop_counting(void)
{
    const int outside = OUTSIDE;
    tf_leave(&outside);
}

void tf_ending(int place)
{
    if (state == OUTSIDE)
        return;
    if (!ending)
        atexit(stop_counting);
    ending = place;
}

static void write_row(FILE *results, const Cell *cells)
{
    int i;
    for (i = 0; i < WIDTH; i++)
        fprintf(results, "%llu ", cells[i]);
    fprintf(results, "\n");
}

/* A child that the program forks has counts of its own, which are dropped. */
__attribute__((destructor)) static void write_results(void)
{
    FILE *results = getpid() == process ? fopen(RESULTS_PATH, "w") : NULL;
    int i;
    if (!results)
        return;
    fprintf(results, "\n%d %llu %llu %d\n",
            open_calls ? 0
            : ending   ? ending
                       : ENDING_NORMAL,
            calls, lost, kept_count);
    write_row(results, total);
    for (i = 1; i <= kept_count; i++) {
        fprintf(results, "%llu %llu ", kept[i].first, kept[i].times);
        write_row(results, kept[i].cells);
    }
    fclose(results);
}

/* The program's calls of _exit and _Exit, and of srand and its like, are renamed to these. */
void tf__exit(int status)
{
    if (ending)
        stop_counting();
    write_results();
    _exit(status);
}

void tf__Exit(int status)
{
    tf__exit(status);
}

static unsigned next_seed(void)
{
    seed = (seed * 1664525 + 1013904223) & 0xFFFFFFFF;
    return seed;
}

void tf_srand(unsigned value)
{
    srand(is_seeded ? next_seed() : value);
}

void tf_srandom(unsigned value)
{
    srandom(is_seeded ? next_seed() : value);
}

void tf_srand48(long value)
{
    srand48(is_seeded ? (long)next_seed() : value);
}

__attribute__((constructor)) static void start(void)
{
    FILE *file = fopen(SEED_PATH, "r");
    process = getpid();
    if (!file)
        return;
    is_seeded = fscanf(file, "%lu", &seed) == 1;
    fclose(file);
    tf_srand(1);
    tf_srandom(1);
    tf_srand48(0);
}
