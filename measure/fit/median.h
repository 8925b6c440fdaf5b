/* The middle of some measurements. */
#ifndef MEASURE_FIT_MEDIAN_H
#define MEASURE_FIT_MEDIAN_H

#include <stddef.h>

/* Sorts the values, of which there must be at least one. */
double median_of(double *values, size_t count);

#endif
