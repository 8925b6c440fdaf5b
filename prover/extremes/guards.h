/* What getting to a block tells: that a test went its way, or that one of several did. */
#ifndef PROVER_EXTREMES_GUARDS_H
#define PROVER_EXTREMES_GUARDS_H

#include "prover/extremes/knowledge.h"

enum { MOST_SYMBOLS = 48, MOST_ARMS = 16 };

typedef VECTOR(const Expr *) SymbolSet;

typedef struct {
    const Block *join; /* if control came by one of its arms; else NULL */
    Value value;       /* the condition otherwise; unknown if it says nothing */
    SymbolSet symbols;
} Guard;

const Guard *guard_of(Knowledge *self, const Block *block);
Guard *guard_of_value(const Knowledge *self, Value value);

#endif
