/* By how much a count differed from its predicted mean, run by run, and whether chance explains it.
 */
#ifndef MEASURE_CHECK_DEVIATIONS_H
#define MEASURE_CHECK_DEVIATIONS_H

#include <stdbool.h>
#include <stddef.h>

/* A zeroed one is empty. */
typedef struct {
    size_t count;
    double mean, squares; /* the latter about the mean */
} Deviations;

void deviations_add(Deviations *sample, double deviation);

/* Both need two runs or more. */
double deviations_standard_error(const Deviations *sample);
/* Whether Student's test rejects a mean of zero, as surely as four standard deviations would. */
bool deviations_are_significant(const Deviations *sample);

#endif
