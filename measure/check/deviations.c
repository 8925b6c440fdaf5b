#include "measure/check/deviations.h"

#include <math.h>

/* A true mean is rejected about once in 16,000 tests. */
static const double STANDARD_DEVIATIONS = 4;

/* Welford's update. */
void deviations_add(Deviations *sample, double deviation)
{
    const double step = deviation - sample->mean;
    sample->count++;
    sample->mean += step / (double)sample->count;
    sample->squares += step * (deviation - sample->mean);
}

double deviations_standard_error(const Deviations *sample)
{
    const double count = (double)sample->count;
    return sqrt(fmax(sample->squares, 0) / (count - 1) / count);
}

/* A rare event that few runs meet shows too little variance, so the total's is taken to be at least
 * its own deviation, as for a Poisson count. The quantile is Wallace's approximation. */
bool deviations_are_significant(const Deviations *sample)
{
    const double count = (double)sample->count, freedom = count - 1;
    const double error = fmax(deviations_standard_error(sample), sqrt(fabs(sample->mean) / count));
    const double t = error > 0 ? sample->mean / error : 0;
    return (8 * freedom + 1) / (8 * freedom + 3) * sqrt(freedom * log1p(t * t / freedom)) >
           STANDARD_DEVIATIONS;
}
