/* Placeholders: symbols for values that change during a run. Each means its latest value, so
 * outside a loop one that belongs to the loop means its value in the last pass. No placeholder is
 * left in a count: each is replaced, summed over, or is the reason that a flow stays open. */
#ifndef PROVER_PLACEHOLDERS_H
#define PROVER_PLACEHOLDERS_H

#include "flowgraph/ssa.h"
#include "prover/value.h"

typedef enum {
    PLACEHOLDER_PASS,    /* how many passes `loop` has finished */
    PLACEHOLDER_ENTRY,   /* `variable` when the routine was entered */
    PLACEHOLDER_COUNTER, /* a phi at the header of `loop` */
    PLACEHOLDER_JOIN,    /* any other phi */
    PLACEHOLDER_CALLED,  /* `variable` after `call`, or if that is NULL the call's result */
    PLACEHOLDER_ALIAS,   /* stands for `definition`, so that the variable can lend it a name */
    PLACEHOLDER_DATA     /* nothing is known of it */
} PlaceholderKind;

typedef enum { PROGRESS_NOT_BEGUN, PROGRESS_UNDER_WAY, PROGRESS_DONE } Progress;

typedef struct {
    const Expr *symbol;
    PlaceholderKind kind;
    const Block *block; /* where it gets its value */
    const Loop *loop;   /* in whose passes it changes; NULL for none */
    const Variable *variable;
    const Version *version;
    const Instruction *call;

    Progress progress;
    Value definition; /* in other placeholders; if it is unknown, `why` says so for the user */
} Placeholder;

typedef struct {
    Solver *solver;
    VECTOR(Placeholder *) by_symbol;
    KeyMap passes, entries;
} Placeholders;

Placeholder *placeholder_new(Placeholders *table, Placeholder placeholder, ScalarType type);
/* NULL unless `expr` is one. */
Placeholder *placeholder_of(const Placeholders *table, const Expr *expr);
const Expr *pass_symbol(Placeholders *table, const Loop *loop);
const Expr *entry_symbol(Placeholders *table, const RoutineGraph *routine,
                         const Variable *variable);

enum { MOST_PLACEHOLDERS = 64 };

typedef struct {
    Placeholder *items[MOST_PLACEHOLDERS];
    size_t count; /* if there are more, the budget is spent */
} PlaceholderList;

PlaceholderList placeholders_in(const Placeholders *table, Value value, bool with_hazards);
bool expr_varies(const Placeholders *table, const Expr *expr);
bool region_varies(const Placeholders *table, Region region);
bool value_varies(const Placeholders *table, Value value); /* in its cases */

#endif
