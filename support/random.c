#include "support/random.h"

#include "support/map.h"

uint64_t random_next(Random *random)
{
    return hash_mix(random->state += 0x9e3779b97f4a7c15U);
}

uint64_t random_below(Random *random, uint64_t bound)
{
    return random_next(random) % bound;
}

double random_fraction(Random *random)
{
    return (double)(random_next(random) >> 11) * 0x1p-53;
}
