/* The places whose counts `check` shows. */
#ifndef MEASURE_CHECK_LINES_H
#define MEASURE_CHECK_LINES_H

#include "measure/check/check.h"

/* Fills in check->lines, but for their counts. */
void lines_choose(Arena *arena, Check *check);

#endif
