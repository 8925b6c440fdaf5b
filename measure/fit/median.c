#include "measure/fit/median.h"

#include "support/vector.h"

double median_of(double *values, size_t count)
{
    sort_array(values, count, sizeof *values, compare_doubles);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}
