/* Calls that are to be added at the nodes of a C tree, and how each kind of node takes them. */
#ifndef MEASURE_INSTRUMENT_C_ADDITIONS_H
#define MEASURE_INSTRUMENT_C_ADDITIONS_H

#include "measure/instrument/instrumenter.h"
#include "measure/instrument/rewrite.h"
#include "parser/c/tree.h"

/* When a call is made. */
typedef enum {
    WHEN_BEFORE,    /* a statement or an expression starts */
    WHEN_AFTER,     /* a statement ends, and control goes on */
    WHEN_TRUE,      /* an expression, which is used as a test, is true */
    WHEN_FALSE,     /* or false */
    WHEN_CHOSEN,    /* a switch jumps to this run of case labels */
    WHEN_UNMATCHED, /* a switch that has no default passes over this, its body */
    WHEN_CALLED, /* a function's body starts; the one call gives the state that its end restores */
    WHEN_COUNT
} When;

typedef struct {
    Arena *arena;
    const char *prefix;
    KeyMap by_node;
    KeyMap by_unit; /* definitions for the end of its text */
} Additions;

/* Calls that are added at one place are made in that order. */
void additions_add(Additions *additions, const CNode *node, When when, const char *call);
void additions_append(Additions *additions, const CUnit *unit, const char *definition);

/* The statement after a run of case labels. */
const CNode *c_after_cases(const CNode *node);

/* Writes those of one unit as edits of `text`, which holds the unit's text. */
void additions_write(const Additions *additions, const CProgram *program, const CUnit *unit,
                     const Source *text, Rewrite *rewrite);

#endif
