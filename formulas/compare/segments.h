/* A range, cut wherever one of several sources passes into another piece. */
#ifndef FORMULAS_COMPARE_SEGMENTS_H
#define FORMULAS_COMPARE_SEGMENTS_H

#include "formulas/piecewise.h"

typedef struct {
    Range range;               /* its ends may be equal */
    const BoundPiece **pieces; /* by source */
} Segment;

typedef struct {
    VECTOR(Segment) list; /* ascending */
    bool is_exact;        /* else some cuts were found by search */
} Segments;

/* Of whole numbers, one segment ends at a number and the next starts at the one after it. Otherwise
 * neighbours share an end. */
Segments segments_of(const Workspace *work, const Piecewise *sources, size_t count, Range range,
                     bool is_whole);

/* Whether the range's name is an integer of some program or the size in a recurrence, and it has a
 * whole number. */
bool range_is_whole(Algebra *algebra, DerivationList derivations, Range range);

/* Whether a function that goes in steps, as floor, mod and a recurrence do, is applied to the
 * symbol. */
bool goes_in_steps(const Expr *expr, const Expr *symbol);
/* The same for any boundary. Such pieces may alternate without end. */
bool pieces_go_in_steps(const Piecewise *sources, size_t count, const Expr *symbol);

#endif
