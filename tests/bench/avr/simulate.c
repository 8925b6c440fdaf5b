/* Counts the cycles of one run under simavr, and prints them as NAME=VALUE words:
 *
 *     simulate FIRMWARE N
 *     simulate FIRMWARE COMPACTOR CELLS ALPHA BETA MIN_SIZE MAX_SIZE MIN_POINTERS MAX_POINTERS SEED
 *
 * A kernel gets N random words. A compactor gets a heap of 16-bit words, which is surveyed before
 * the run and verified after it. */
#include "compactors/heap/survey.h"
#include "compactors/registry.h"
#include "support/random.h"
#include "tests/bench/avr/job.h"

#include <inttypes.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { GPIOR0 = 0x3E, GPIOR1 = 0x4A, GPIOR2 = 0x4B, CYCLE_LIMIT = 1000000000, KERNEL_K = 3 };

_Noreturn static void fail(const char *reason)
{
    fprintf(stderr, "simulate: %s\n", reason);
    exit(1);
}

static uint64_t run_until(avr_t *avr, Stage stage)
{
    while (avr->data[GPIOR0] != stage)
        if (avr_run(avr) != cpu_Running || avr->cycle > CYCLE_LIMIT)
            fail("the firmware crashed or hung");
    return avr->cycle;
}

static void simulate(const char *path, Job *job)
{
    elf_firmware_t firmware = {0};
    avr_t *avr = avr_make_mcu_by_name("atmega1284p");
    if (!avr || elf_read_firmware(path, &firmware) != 0)
        fail("cannot load the firmware");
    avr_init(avr);
    avr_load_firmware(avr, &firmware);
    run_until(avr, STAGE_WAITING);
    uint8_t *memory = avr->data + (avr->data[GPIOR1] | avr->data[GPIOR2] << 8);
    memcpy(memory, job, sizeof *job);
    const uint64_t start = run_until(avr, STAGE_RUNNING);
    printf("cycles=%" PRIu64 "\n", run_until(avr, STAGE_DONE) - start);
    memcpy(job, memory, sizeof *job);
    avr_terminate(avr);
}

static void exchange(Word *in_job, Word *in_store, size_t count, bool into_job)
{
    memcpy(into_job ? in_job : in_store, into_job ? in_store : in_job, count * sizeof(Word));
}

static void exchange_arrays(Job *job, const Store *s, bool into_job)
{
    exchange(job->m, s->m, s->stop + GUARD_WORDS, into_job);
    exchange(job->bits, s->bits, (s->stop >> BLOCK_SHIFT) + 1, into_job);
    exchange(job->region_start, s->region_start, job->regions + 1, into_job);
    exchange(job->region_top, s->region_top, job->regions, into_job);
}

static void print_parameters(const Compactor *compactor, Heap *heap)
{
    const Survey survey = survey_heap(heap);
    const uint64_t marked = survey.totals[SURVEYED_NMC];
    for (size_t i = 0; i < SURVEYED_PARAMETERS; i++) {
        printf("%s=%" PRIu64, surveyed_parameters[i].name, survey.totals[i]);
        printf(surveyed_parameters[i].is_mean && marked ? "/%" PRIu64 " " : " ", marked);
    }
    const Tally tally = compactor_count(compactor, heap);
    for (size_t i = 0; i < MEASURED_STEPS; i++)
        printf("%s%s=%" PRIu64 " ", measured_steps[i].name, compactor->suffix, tally.steps[i]);
    heap_rewind(heap);
}

static HeapSpec read_spec(char *const *words)
{
    HeapSpec spec = heap_spec_of_paper(strtoul(words[0], NULL, 10), strtod(words[1], NULL),
                                       strtod(words[2], NULL));
    spec.min_size = (Word)strtoul(words[3], NULL, 10);
    spec.max_size = (Word)strtoul(words[4], NULL, 10);
    spec.min_pointers = (Word)strtoul(words[5], NULL, 10);
    spec.max_pointers = (Word)strtoul(words[6], NULL, 10);
    spec.seed = strtoul(words[7], NULL, 10);
    return spec;
}

static void run_compactor(const char *path, const Compactor *compactor, HeapSpec spec)
{
    if (!compactor || !heap_spec_fits(&spec))
        fail("no such compactor, or too large a heap");
    Arena *arena = arena_new();
    Heap *heap = compactor_heap(arena, compactor, &spec);
    const Store *s = &heap->store;
    Job job = {.roots = s->roots,
               .start = s->start,
               .stop = s->stop,
               .live_words = s->live_words,
               .regions = compactor->placement == FILLS_REGIONS ? s->regions : 0};
    if (s->stop + GUARD_WORDS > JOB_WORDS || job.regions > JOB_REGIONS)
        fail("the heap does not fit the microcontroller");
    print_parameters(compactor, heap);
    exchange_arrays(&job, s, true);
    simulate(path, &job);
    exchange_arrays(&job, s, false);
    const char *fault = verify_compaction(arena, heap, compactor->placement);
    if (fault)
        fail(fault);
    arena_free(arena);
}

static void run_kernel(const char *path, unsigned long count)
{
    if (count + KERNEL_K >= JOB_WORDS)
        fail("the words do not fit the microcontroller");
    Job job = {.roots = KERNEL_K, .stop = (Word)count};
    Random random = {1};
    for (size_t i = 0; i < JOB_WORDS; i++)
        job.m[i] = (Word)(1 + random_below(&random, UINT16_MAX));
    printf("N=%lu ", count);
    simulate(path, &job);
}

int main(int count, char **arguments)
{
    if (count == 3)
        run_kernel(arguments[1], strtoul(arguments[2], NULL, 10));
    else if (count == 11)
        run_compactor(arguments[1], compactor_find(arguments[2]), read_spec(arguments + 3));
    else
        fail("see the top of simulate.c for the arguments");
    return 0;
}
