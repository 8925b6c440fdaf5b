/* The counts in terms of which the machine's flows are written. */
#ifndef MEASURE_CLOCK_AVR_TERMS_H
#define MEASURE_CLOCK_AVR_TERMS_H

#include "measure/clock/avr/echelon.h"
#include "measure/clock/avr/observations.h"

typedef enum {
    TERM_CALL,    /* 1; it is the first term */
    TERM_BLOCK,   /* block */
    TERM_ENTERED, /* the lesser of block and other: a loop's passes, and the arrivals at it */
    TERM_LENGTH,  /* charge: the bytes that memcpy or its like is given */
    /* From here on each is a symbol of its own. */
    TERM_PATH,   /* path */
    TERM_WAY,    /* way, which stays open */
    TERM_LIBRARY /* the cycles of the call of the library that `way` is */
} TermKind;

typedef struct {
    TermKind kind;
    long *values; /* by call */
    const Block *block, *other;
    const Charge *charge;
    const PathFlow *path;
    const MachineWay *way;
    const Expr *symbol;
} CycleTerm;

typedef VECTOR(CycleTerm) CycleTerms;

/* The calls of all runs whose machine graphs match. */
typedef struct {
    const ClockedProgram *program;
    const PathFlows *paths;
    const MachineGraph *graph;
    ObservedCalls calls, trials;
} Evidence;

/* All kinds up to TERM_PATH, in the order of their kinds. */
CycleTerms terms_of_source(const Evidence *evidence);

/* With indicators, as flows_count gives it. A term that is a symbol must have got it. */
const Expr *term_count(const Flows *flows, const CycleTerm *term);

/* An expression in the program's counts, in the piece that these values choose: NULL for the usual
 * one. It is NULL if it has no value. */
const Expr *term_in_piece(const ClockedProgram *program, const Expr *count, Substitution *values);

/* Whether no open flow is part of the block's count. */
bool block_count_is_closed(const Flows *flows, const Block *block);

/* For a basis with a pivot column for each call and another for each term: a row of these values,
 * reduced. If it depends on the basis, the values are minus the sum of its other columns times
 * their terms. */
bool terms_reduce(Echelon *basis, const long *values, EchelonRow *row);
/* Inserts a term unless it depends on the basis; the other columns then hold a sum that is zero. */
bool terms_insert(Echelon *basis, CycleTerms terms, size_t index, EchelonRow *row);

/* Relations between the source's flows that held in every call, but that do not follow from the
 * text. The calls cannot tell a formula from one that differs by these. */
ConditionList terms_coincidences(const Evidence *evidence, CycleTerms terms);

#endif
