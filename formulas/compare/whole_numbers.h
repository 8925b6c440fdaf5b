/* Comparing times at whole numbers, where they or their pieces go in steps. Between whole numbers
 * floor(n/2) and n/2 - 1/4 cross twice in every step, and no run of a program can tell. */
#ifndef FORMULAS_COMPARE_WHOLE_NUMBERS_H
#define FORMULAS_COMPARE_WHOLE_NUMBERS_H

#include "formulas/compare/referee.h"

/* Fills in the cell for one value, which must be a rational. */
void order_at_point(const Workspace *work, const Comparison *comparison, const Expr *point,
                    Cell *cell);

/* Whether the range has numbers that are small enough to be told apart. */
bool whole_numbers_reach(Algebra *algebra, Range range);

/* Gives the referee the cells of a part of the range. It tries every whole number if they are few
 * enough; else those near zero and the lower end, a geometric grid of the rest, and bisects. */
void compare_whole_numbers(const Workspace *work, Comparison *comparison, Referee *referee,
                           Range part);

#endif
