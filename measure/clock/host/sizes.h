/* Which sizes to time. */
#ifndef MEASURE_CLOCK_HOST_SIZES_H
#define MEASURE_CLOCK_HOST_SIZES_H

#include "measure/check/variation.h"

/* All combinations if there are few enough. Else each name's values are spread over its range,
 * closer at the low end, and are paired at random but for the least and the greatest. The points
 * ascend in the first name. */
Samples sizes_spread(Arena *arena, const Variation *variation);

#endif
