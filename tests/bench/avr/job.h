/* What the simulator and the firmware share. A job is all 16-bit words, so it has one layout on
 * both sides. The firmware gives its address in GPIOR1 and GPIOR2, and its stage in GPIOR0. */
#ifndef TESTS_BENCH_AVR_JOB_H
#define TESTS_BENCH_AVR_JOB_H

#include "compactors/store.h"

enum { JOB_WORDS = 6400, JOB_BLOCKS = (JOB_WORDS >> BLOCK_SHIFT) + 1, JOB_REGIONS = 16 };

typedef struct {
    Word roots, start, stop, live_words, regions;
    Word m[JOB_WORDS];
    Word bits[JOB_BLOCKS], offsets[JOB_BLOCKS];
    Word region_start[JOB_REGIONS + 1], region_top[JOB_REGIONS];
} Job;

typedef enum { STAGE_WAITING = 1, STAGE_RUNNING, STAGE_DONE } Stage;

#endif
