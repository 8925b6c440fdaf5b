/* The state of one search for an extreme path, and how it gives way where it finds no bound: a
 * loop or routine is then paid for by its count, and the search begins again. */
#ifndef PROVER_EXTREMES_PATH_SEARCH_H
#define PROVER_EXTREMES_PATH_SEARCH_H

#include "prover/extremes/path_bound.h"

/* After a failure, less is asked of a routine. */
typedef enum {
    DETAIL_FULL,
    DETAIL_ANY_ARM, /* every arm is taken to be possible */
    DETAIL_FLAT     /* each block is paid for by its count */
} Detail;

typedef struct {
    ProgramBounds *program;
    Envelopes *envelopes;
    Solver *solver;
    Ssa *ssa;
    const KeyMap *costs;
    Extreme extreme;
    Detail *details;      /* by RoutineGraph.id */
    KeyMap loosened;      /* by header: why a loop's bound is of no use */
    KeyMap steps, passes; /* by Block.id */
    KeyMap summaries, paid;
    const RoutineGraph *shallow; /* its calls of itself cost nothing */
    const KeyMap *calls; /* by Block.id: the costs of calls that are not followed; or NULL */
    int depth;
    bool must_restart;
    PathBound result;
} PathSearch;

/* The result is at best known to be reached in this way. */
void search_doubt(PathSearch *self, Reach reach);

void search_lessen_detail(PathSearch *self, const RoutineGraph *routine, Detail detail);

/* The loops whose bounds have this symbol in them are paid for by their counts from now on. */
void search_loosen_loops(PathSearch *self, const RoutineGraph *routine, const Expr *symbol);

/* Over every value of every placeholder. */
const Expr *search_at_its_most(PathSearch *self, const RoutineGraph *routine, Value cost);

/* True only the first time that it is asked of a block. */
bool search_is_unpaid(PathSearch *self, const Block *block);

void search_pay_by_count(PathSearch *self, const Block *block, const Expr *weight, Span span,
                         const char *why);
void search_pay_for_passes(PathSearch *self, const Loop *loop, Value pass, const char *why);

#endif
