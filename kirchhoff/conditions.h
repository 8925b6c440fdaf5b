/* Conditions under which counts hold, and sets of them. */
#ifndef KIRCHHOFF_CONDITIONS_H
#define KIRCHHOFF_CONDITIONS_H

#include "support/map.h"
#include "support/source.h"
#include "support/vector.h"
#include "symbolic/expr.h"

typedef enum {
    RELATION_NOT_NEGATIVE,
    RELATION_ZERO,
    RELATION_NOT_ZERO,
    RELATION_POSITIVE
} Relation;

/* The counts hold only if `expr >= 0`, `= 0`, `<> 0` or `> 0`. */
typedef struct {
    const Expr *expr;
    Relation relation;
    Span span;
    const char *reason; /* "a count cannot be negative" */
    /* It follows from the others, or fails only far from any usual value: test it once its names
     * are bound, but do not list it. */
    bool is_obvious;
    bool is_about_overflow;
    bool is_boundary; /* where it fails, the counts have another formula */
    ExprList unless;  /* it need not hold where one of these is not negative */
} Condition;

typedef VECTOR(Condition) ConditionList;

/* "N - 1 >= 0", with `expr` in place of the condition's own, so that it can be shown once bound. */
const char *condition_text(Arena *arena, Algebra *algebra, const Expr *expr, Relation relation);

typedef enum { VERDICT_HOLDS, VERDICT_FAILS, VERDICT_UNKNOWN } Verdict;

/* Unknown while `expr` has a symbol. */
Verdict condition_verdict(Algebra *algebra, const Expr *expr, Relation relation);

/* Conditions of which no two are the same. */
typedef struct {
    Arena *arena;
    Algebra *algebra;
    ConditionList list;
    KeyMap places; /* by hash: the index in the list */
} ConditionSet;

/* With room for so many. */
ConditionSet condition_set_new(Arena *arena, Algebra *algebra, size_t room);
/* Drops one that always holds. Of two that are the same, the one that is to be listed stays. */
void condition_set_add(ConditionSet *set, Condition condition);
/* Marks those that follow from the lower bounds that the others put on single symbols. */
void condition_set_mark_obvious(ConditionSet *set);

#endif
