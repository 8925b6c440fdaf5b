/* What one pass over the program finds for effects.c. Private to this folder. */
#ifndef FLOWGRAPH_SCAN_H
#define FLOWGRAPH_SCAN_H

#include "flowgraph/effects.h"
#include "support/partition.h"

typedef struct {
    WriteList direct;
    WriteList bindings; /* of a parameter: writes to its arguments, if it is written itself */
    bool is_untracked;
    bool has_other_homes;          /* a parameter that may stand for a field or an element */
    const Declaration *next_alias; /* in a ring of those that may be one variable */
} VariableFacts;

typedef struct {
    Position position, first_goto, last_goto;
} Landing;

typedef struct {
    Arena *arena;
    Place *places;            /* by Statement.id */
    VariableFacts *variables; /* by Declaration.id */
    Partition aliases;
    WriteList *calls_of;      /* by Routine.id: a WRITE_CALL for each, without its variable */
    WriteList indirect_calls; /* those that may reach any routine used as a value */
    VECTOR(Landing) landings; /* of the labels that a goto uses, by position */
} Scan;

/* A constant string may be passed by reference too. */
bool is_passed_by_reference(const Declaration *variable);

Scan scan_program(Arena *arena, const Program *program);

#endif
