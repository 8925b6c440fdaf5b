#include "measure/clock/host/sizes.h"

#include "support/random.h"

#include <math.h>
#include <string.h>

/* Even steps in the cube root lie between those that suit a cache's edge, which are ratios, and
 * those that suit the large sizes. */
static long value_along(const VariedName *axis, double fraction)
{
    const double last = (double)(axis->count - 1);
    if (axis->values)
        return varied_value(axis, (size_t)lround(fraction * last));
    const double low = fmax(0, (double)axis->low);
    const double root = cbrt(low) + fraction * (cbrt(low + last) - cbrt(low));
    return varied_value(axis, (size_t)fmax(0, fmin(last, round(pow(root, 3) - low))));
}

static void fill_axis(long *const *points, size_t count, const VariedName *axis, size_t place,
                      Random *random)
{
    for (size_t i = 0; i < count; i++) {
        const bool is_shuffled = place > 0 && i > 0 && i + 1 < count;
        const size_t other = is_shuffled ? 1 + random_below(random, i) : i;
        points[i][place] = points[other][place];
        points[other][place] = value_along(axis, (double)i / (double)(count - 1));
    }
}

Samples sizes_spread(Arena *arena, const Variation *variation)
{
    Samples samples = variation_points(arena, variation);
    const size_t width = variation->axes.count, count = samples.count;
    double combinations = 1;
    for (size_t j = 0; j < width; j++)
        combinations *= (double)variation->axes.items[j].count;
    if (combinations <= (double)count)
        return samples;
    long **points = ARENA_ARRAY(arena, long *, count);
    for (size_t i = 0; i < count; i++)
        points[i] = ARENA_ARRAY(arena, long, width);
    Random random = {0};
    for (size_t j = 0; j < width; j++)
        fill_axis(points, count, &variation->axes.items[j], j, &random);
    samples.count = 1;
    for (size_t i = 1; i < count; i++)
        if (memcmp(points[i], points[samples.count - 1], width * sizeof(long)) != 0)
            points[samples.count++] = points[i];
    samples.points = (const long *const *)points;
    return samples;
}
