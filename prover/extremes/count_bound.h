/* The words in which best and worst cases are asked for and given. */
#ifndef PROVER_EXTREMES_COUNT_BOUND_H
#define PROVER_EXTREMES_COUNT_BOUND_H

#include "kirchhoff/equation.h"

typedef enum { EXTREME_NONE, EXTREME_BEST, EXTREME_WORST } Extreme;

static inline Extreme extreme_opposite(Extreme extreme)
{
    return extreme == EXTREME_BEST ? EXTREME_WORST : EXTREME_BEST;
}

typedef enum {
    REACH_ALWAYS,  /* every run has this count */
    REACH_KNOWN,   /* some run has */
    REACH_IF_FREE, /* some run has, if data can turn each test either way */
    REACH_UNKNOWN
} Reach;

static inline Reach reach_of_both(Reach first, Reach second)
{
    return first > second ? first : second;
}

/* A loop or routine that has no bound, and why. */
typedef struct {
    Span span;
    const Block *block; /* whose count stands in for the bound; may be NULL */
    const char *why;
} Unbounded;

typedef VECTOR(Unbounded) UnboundedList;

typedef struct {
    const Expr *expr; /* with indicators, and with the open flows that have no bound */
    Reach reach;
    UnboundedList unbounded;
} CountBound;

#endif
