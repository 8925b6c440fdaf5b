/* The serial Compressor, operation for operation as in compressor.pas, which describes it. */
#include "compactors/compressor.h"
#include "compactors/algorithms.h"

static void compute_offsets(const Store *s)
{
    Word new_address = ASSIGN(s->start);
    FOR_BLOCKS (block) {
        ELEMENT(s->offsets, block) = ASSIGN(new_address);
        new_address = ASSIGN(ADD(new_address, POPCNT(ELEMENT(s->bits, block))));
    }
}

static void update_and_move(const Store *s)
{
    Word p = ASSIGN(s->start);
    Word new_address = ASSIGN(s->start);
    do {
        Word ahead = ASSIGN(SHR(ELEMENT(s->bits, SHR(p, BLOCK_SHIFT)), BITAND(p, BIT_MASK)));
        IF (COND(ahead != 0)) {
            p = ASSIGN(ADD(p, LOWEST_BIT(ahead)));
            Word words = ASSIGN(size_of(s, p));
            FOR_POINTERS (i, p)
                update(s, i);
            move_words(s, p, new_address, words);
            new_address = ASSIGN(ADD(new_address, words));
            p = ASSIGN(ADD(p, words));
        } else {
            p = ASSIGN(ADD(BITOR(p, BIT_MASK), 1));
        }
    } while (!UNTIL(COND(p >= s->stop)));
}

void VARIANT(compressor)(const Store *s)
{
    compute_offsets(s);
    FOR_ROOTS (i)
        update(s, i);
    update_and_move(s);
    FOR_BLOCKS (block)
        ELEMENT(s->bits, block) = ASSIGN(0);
}
