/* Every block's count, from Kirchhoff's law and further equations.
 *
 *     Solution *solution = solution_new(arena, algebra, graph);
 *     solution_solve(solution, equations, &names, &given);
 *     const Expr *count = solution_count(solution, block); */
#ifndef KIRCHHOFF_SOLUTION_H
#define KIRCHHOFF_SOLUTION_H

#include "kirchhoff/conservation.h"
#include "kirchhoff/equation.h"
#include "kirchhoff/evaluate.h"
#include "kirchhoff/open_flows.h"

typedef enum {
    ORIGIN_ANNOTATED,  /* an annotation states this count */
    ORIGIN_BOUNDS,     /* a loop's bounds, or a test, give it */
    ORIGIN_DERIVED,    /* Kirchhoff's law gives it from others */
    ORIGIN_OPEN,       /* it is an open flow */
    ORIGIN_UNREACHABLE /* it is 0 */
} CountOrigin;

typedef struct {
    const FlowGraph *graph;
    Conservation law;
    Evaluator *evaluator;
    OpenFlows open;   /* in the order of the text */
    OpenFlows proved; /* they have names, and would be open but for an advanced equation */
    uint8_t *origins; /* a CountOrigin for each variable */
    Row **rows;       /* by the index of the equation */
} Solution;

Solution *solution_new(Arena *arena, Algebra *algebra, const FlowGraph *graph);

/* Annotations come first, in the order given, then proofs. A flow whose name is in `given` is left
 * open by the advanced equations, and if that is NULL they are not used at all. The equations must
 * stay where they are. */
void solution_solve(Solution *solution, EquationList equations, SymbolNames *names,
                    const Map *given);

/* Whether the equation with this index gave a count. */
bool solution_uses(const Solution *solution, size_t equation);

const Expr *solution_count(const Solution *solution, const Block *block);
CountOrigin solution_origin(const Solution *solution, const Block *block);

/* Adds weight * count to a sum that solution_total ends. That takes linear time in all, where
 * adding up the counts might not. */
void solution_add(const Solution *solution, const Block *block, const Expr *weight);
const Expr *solution_total(const Solution *solution);

#endif
