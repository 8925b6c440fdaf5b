/* Sparse linear equations with exact, possibly symbolic, coefficients.
 *
 * Elimination leaves each solved variable defined by variables that were solved later or are free.
 * Nothing is substituted back, because that is quadratic on bad graphs; see evaluate.h. */
#ifndef KIRCHHOFF_SYSTEM_H
#define KIRCHHOFF_SYSTEM_H

#include "support/vector.h"
#include "symbolic/expr.h"

typedef uint32_t FlowId;

#define NO_FLOW UINT32_MAX

/* A row of a later tier decides only what the earlier tiers leave open. The last tier has no
 * say in which variables the others solve for. */
typedef enum { TIER_STRUCTURE, TIER_ANNOTATION, TIER_BOUNDS, TIER_PROOF } Tier;

typedef struct {
    FlowId variable;
    const Expr *coefficient;
} Term;

/* The sum of its terms is 0. The first four fields are the caller's; the others are results. */
typedef struct Row {
    Tier tier;
    FlowId subject; /* what it would best be solved for, or NO_FLOW */
    const void *tag;
    uint32_t id;

    FlowId solved;        /* NO_FLOW if the row followed from others, or contradicts them */
    const Expr *divisor;  /* the coefficient of `solved` */
    Term *definition;     /* `solved` is the sum of these */
    uint32_t length;      /* of the definition */
    uint32_t rank;        /* its place in System.pivots */
    const Expr *residual; /* if nothing was solved: what is left that should be 0 */

    struct Entry *entries;
    struct Step *history;
    bool is_finished;
    bool rests_on_annotation;
} Row;

/* The row had `multiplier` times `pivot` added to it. */
typedef struct Step {
    const Row *pivot;
    const Expr *multiplier;
    struct Step *earlier;
} Step;

typedef VECTOR(Row *) RowList;

typedef struct {
    Arena *arena;
    Algebra *algebra;
    FlowId constant; /* stands for 1; the variables proper are those below it */
    uint8_t *worth;  /* by variable: those of higher worth are rather left free */
    RowList rows, pivots;
    Row **solved_by; /* by variable; NULL if it is free */
    struct Elimination *elimination;
} System;

System *system_new(Arena *arena, Algebra *algebra, size_t variable_count);
Row *system_add_row(System *system, Tier tier, FlowId subject, const void *tag);
void system_add_term(System *system, Row *row, FlowId variable, const Expr *coefficient);
/* All tiers but the last; then the last, whose rows are dropped if they grow too long or would have
 * to divide by a symbol. `stays_free` is by variable. */
void system_eliminate(System *system);
void system_eliminate_proofs(System *system, const bool *stays_free);

/* The rows, as they were given, that combine to leave this one's residual. It is among them. */
RowList system_sources(const System *system, Row *row);

#endif
