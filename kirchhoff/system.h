/* Sparse linear equations with exact, possibly symbolic, coefficients.
 *
 * Elimination leaves each solved variable defined by variables that were solved later or are free.
 * Nothing is substituted back, because that is quadratic on bad graphs; see evaluate.h. */
#ifndef KIRCHHOFF_SYSTEM_H
#define KIRCHHOFF_SYSTEM_H

#include "support/vector.h"
#include "symbolic/expr.h"

typedef uint32_t Variable;

#define NO_VARIABLE UINT32_MAX

/* A row of a later tier decides only what the earlier tiers leave open. */
typedef enum { TIER_STRUCTURE, TIER_ANNOTATION, TIER_BOUNDS } Tier;

typedef struct {
    Variable variable;
    const Expr *coefficient;
} Term;

/* The sum of its terms is 0. The first four fields are the caller's; the others are results. */
typedef struct Row {
    Tier tier;
    Variable subject; /* what it would best be solved for, or NO_VARIABLE */
    const void *tag;
    uint32_t id;

    Variable solved;      /* NO_VARIABLE if the row followed from others, or contradicts them */
    const Expr *divisor;  /* the coefficient of `solved` */
    Term *definition;     /* `solved` is the sum of these */
    uint32_t length;      /* of the definition */
    uint32_t rank;        /* its place in System.pivots */
    const Expr *residual; /* if nothing was solved: what is left that should be 0 */

    struct Entry *entries;
    struct Step *history;
    bool is_finished;
} Row;

typedef VECTOR(Row *) RowList;

typedef struct {
    Arena *arena;
    Algebra *algebra;
    Variable constant; /* stands for 1; the variables proper are those below it */
    uint8_t *worth;    /* by variable: those of higher worth are rather left free */
    RowList rows, pivots;
    Row **solved_by; /* by variable; NULL if it is free */
    struct Elimination *elimination;
} System;

System *system_new(Arena *arena, Algebra *algebra, size_t variable_count);
Row *system_add_row(System *system, Tier tier, Variable subject, const void *tag);
void system_add_term(System *system, Row *row, Variable variable, const Expr *coefficient);
void system_eliminate(System *system);

/* The rows, as they were given, that combine to leave this one's residual. It is among them. */
RowList system_sources(const System *system, Row *row);

#endif
