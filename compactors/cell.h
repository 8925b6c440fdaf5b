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

/* These two are for MARK_IN_HEADER. A cell with a thread in its first word is marked too. */
static inline bool is_marked(const Store *s, Word cell)
{
    return COND(M(cell) < UNMARKED_HEADER);
}

static inline void unmark(const Store *s, Word cell)
{
    M(cell) = ASSIGN(ADD(M(cell), UNMARKED_HEADER - MARKED_HEADER));
}

#endif
