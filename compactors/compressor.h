/* What the three Compressors share: the twin of builtin/compressor-update.inc. */
#ifndef COMPACTORS_COMPRESSOR_H
#define COMPACTORS_COMPRESSOR_H

#include "compactors/cell.h"

enum { BIT_MASK = HEAP_WORD_BITS - 1 };

#define FOR_BLOCKS(block) FOR (block, SHR(s->start, BLOCK_SHIFT), SHR(SUB(s->stop, 1), BLOCK_SHIFT))

static inline void update(const Store *s, Word field)
{
    IF (COND(M(field) != NIL)) {
        Word target = ASSIGN(M(field));
        Word block = ASSIGN(SHR(target, BLOCK_SHIFT));
        Word below = ASSIGN(SUB(SHL(1, BITAND(target, BIT_MASK)), 1));
        M(field) =
            ASSIGN(ADD(ELEMENT(s->offsets, block), POPCNT(BITAND(ELEMENT(s->bits, block), below))));
    }
}

#endif
