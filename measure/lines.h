/* The places whose counts `check` shows. */
#ifndef MEASURE_LINES_H
#define MEASURE_LINES_H

#include "measure/check.h"

/* Fills in check->lines, but for their counts. */
void lines_choose(Arena *arena, Check *check);

#endif
