/* What the search for bounds has found out about a program's loops, and the form of a question
 * about one of its blocks. */
#ifndef PROVER_EXTREMES_KNOWLEDGE_H
#define PROVER_EXTREMES_KNOWLEDGE_H

#include "prover/extremes/inequalities.h"
#include "prover/extremes/operands.h"

enum { MOST_COUNTERS = 6, MOST_LASTING = 2 };

/* What holds at a loop's header, of its counters and of the number of passes so far. */
typedef struct {
    const Fact *first, *later;   /* in the first pass, and in any other; NULL if nothing is known */
    const Fact *while_flagged;   /* in a later pass, if the test of a flag lets the loop go on */
    Value lasting[MOST_LASTING]; /* conditions: a line was negative at first, or is still not so */
} Invariants;

typedef struct {
    const Loop *loop;
    VECTOR(const Placeholder *) counters; /* those that have been asked about */
    Invariants proved;
    Value flag_on, flag_off; /* the two ways of that test */
    Progress progress;
    size_t counters_covered;
} LoopKnowledge;

typedef struct Knowledge {
    Operands *operands;
    Inequalities *inequalities;
    Solver *solver;
    Ssa *ssa;
    Placeholders *placeholders;
    const KeyMap *stated; /* by Block.id: a condition that annotations put on its start */
    const Fact *assumed;  /* of entry values and the user's symbols */
    bool may_assume;      /* more of that, to bound a loop; a best case can do without */
    KeyMap loops, conditions;
    /* Brings `proved` up to date. While it tries candidates for a loop, they stand in for those. */
    void (*find_invariants)(struct Knowledge *knowledge, LoopKnowledge *loop);
    Disjunction (*explain_call)(struct Knowledge *knowledge, const Placeholder *called);
    const Loop *on_trial;
    Invariants candidates;
} Knowledge;

LoopKnowledge *knowledge_of_loop(Knowledge *self, const Loop *loop);
void knowledge_ask_about(Knowledge *self, LoopKnowledge *loop, const Placeholder *counter);

/* Past its allowance of work, no more invariants are sought and no cases are told apart. */
bool knowledge_is_exhausted(const Knowledge *self);

/* Whether every loop of a routine has one way in, and all its exits listed. */
bool is_reducible(Ssa *ssa, const RoutineGraph *routine);

typedef struct {
    const Block *block;
    /* A symbol is steady if it is the user's, an entry value, or the pass of this loop or of one
     * around it. Sums can be taken over those. */
    const Loop *scope;
    bool is_about_pass; /* of the scope, so that all its invariants matter */
    bool knows_types;   /* every variable lies within its type, however wide */
    const Fact *given;
    const Expr *about[MOST_COUNTERS * 2]; /* up to the first NULL */
} Question;

bool is_steady(const Knowledge *self, const Question *question, const Expr *expr);

#endif
