/* The computer that this runs on. */
#ifndef MEASURE_FIT_HOST_H
#define MEASURE_FIT_HOST_H

#include "support/arena.h"

/* Its processor's name where the system tells it, and its architecture: "AMD EPYC (x86_64)". */
const char *host_processor(Arena *arena);

/* The processor time that this thread has used, which other programs do not add to. */
double host_thread_nanoseconds(void);

#endif
