/* Turns the order of the contenders in one cell after another into stretches and crossovers. */
#ifndef FORMULAS_COMPARE_REFEREE_H
#define FORMULAS_COMPARE_REFEREE_H

#include "formulas/compare/comparison.h"

/* The index of a pair, where first < second. That of (0, count) is the number of pairs. */
size_t pair_of(size_t first, size_t second);

/* How the first's time less the second's behaves in a cell. */
typedef struct {
    ExprSign sign;
    bool is_zero_at_start, is_zero_at_end;
} PairOrder;

/* A part of the range in which nothing changes. It may be one point. */
typedef struct {
    Boundary from, to;
    bool continues;        /* it starts where the cell before ends, with the same formulas */
    Exclusion *exclusions; /* by contender; one that takes part has neither condition nor reason */
    PairOrder *pairs;
} Cell;

bool is_excluded(Exclusion exclusion);

Cell cell_new(Arena *arena, size_t contenders);
void cell_copy(Cell *to, const Cell *from, size_t contenders);

/* Whether a condition must be tested along the range. */
bool is_tested_along(const Comparison *comparison, Algebra *algebra, const Condition *condition);

typedef struct Referee Referee;

Referee *referee_new(const Workspace *work, Comparison *comparison);
/* The cell is copied. */
void referee_add(Referee *referee, const Cell *cell);
void referee_finish(Referee *referee);

#endif
