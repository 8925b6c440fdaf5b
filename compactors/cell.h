/* The fields of a cell, at the costs that Figure 7 of Cohen and Nicolau gives them. All compactors
 * reach cells through these, which holds them to one standard. */
#ifndef COMPACTORS_CELL_H
#define COMPACTORS_CELL_H

#include "compactors/operations.h"

#define FOR_ROOTS(i) FOR (i, 1, s->roots)
#define FOR_POINTERS(i, cell)                                                                      \
    FOR (i, ADD(cell, HEADER_WORDS), ADD(ADD(cell, COUNT_FIELD), M(ADD(cell, COUNT_FIELD))))

static inline Word size_of(const Store *s, Word cell)
{
    return M(ADD(cell, SIZE_FIELD));
}

static inline Word next_cell(const Store *s, Word cell)
{
    return ADD(cell, size_of(s, cell));
}

/* Lowest word first, so `to` may overlap `from` from below. */
static inline void move_words(const Store *s, Word from, Word to, Word count)
{
    FOR (i, 0, SUB(count, 1))
        M(ADD(to, i)) = ASSIGN(M(ADD(from, i)));
}

/* Makes one cell of the garbage from `hole` up to `end`, and returns that end. */
static inline Word combine_garbage(const Store *s, Word hole, Word end)
{
    end = ASSIGN(end);
    M(ADD(hole, SIZE_FIELD)) = ASSIGN(SUB(end, hole));
    return end;
}

/* The rest are for MARK_IN_HEADER. A cell with a thread in its first word is marked too. */
static inline bool is_marked(const Store *s, Word cell)
{
    return COND(M(cell) < UNMARKED_HEADER);
}

static inline void unmark(const Store *s, Word cell)
{
    M(cell) = ASSIGN(ADD(M(cell), UNMARKED_HEADER - MARKED_HEADER));
}

/* Gives the new address to each field on the thread that starts in the cell's first word. */
static inline void resolve_thread(const Store *s, Word cell, Word new_address)
{
    Word link = ASSIGN(M(cell));
    WHILE (COND(link < MARKED_HEADER)) {
        Word rest = ASSIGN(M(link));
        M(link) = ASSIGN(new_address);
        link = ASSIGN(rest);
    }
    M(cell) = ASSIGN(link);
}

/* The address of the first marked cell after the garbage cell at p. */
static inline Word skip_garbage(const Store *s, Word p)
{
    do {
        p = ASSIGN(next_cell(s, p));
    } while (!UNTIL(is_marked(s, p)));
    return p;
}

#endif
