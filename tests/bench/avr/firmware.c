/* Runs one job on the ATmega1284P. ROUTINE names the compactor or kernel that is linked in. */
#include "tests/bench/avr/job.h"

#include <avr/io.h>

void ROUTINE(const Store *s);

static Job job;

static void enter(Stage stage)
{
    __asm__ volatile("" ::: "memory");
    GPIOR0 = stage;
    __asm__ volatile("" ::: "memory");
}

__attribute__((flatten)) int main(void)
{
    GPIOR1 = (uint8_t)(uintptr_t)&job;
    GPIOR2 = (uint8_t)((uintptr_t)&job >> 8);
    enter(STAGE_WAITING);
    const Store store = {.m = job.m,
                         .roots = job.roots,
                         .start = job.start,
                         .stop = job.stop,
                         .live_words = job.live_words,
                         .bits = job.bits,
                         .offsets = job.offsets,
                         .regions = job.regions,
                         .region_start = job.region_start,
                         .region_top = job.region_top};
    enter(STAGE_RUNNING);
    ROUTINE(&store);
    enter(STAGE_DONE);
    return 0;
}
