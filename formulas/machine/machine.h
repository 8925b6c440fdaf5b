/* Machine tables: the time of each operation. As written:
 *
 *     # processor: KA10
 *     time-variable,time (us),note
 *     ASSIGN,1.21,
 *     DIVIDE,16.2,estimate: from the manual
 *
 * A "# key: value" line is a fact about the table. A note that starts with "estimate" marks its
 * row as one. */
#ifndef FORMULAS_MACHINE_MACHINE_H
#define FORMULAS_MACHINE_MACHINE_H

#include "formulas/machine/unit.h"
#include "formulas/workspace.h"
#include "support/map.h"

typedef struct {
    const char *name; /* in capitals */
    const Expr *time; /* a number, not negative */
    const char *note; /* without the mark of an estimate; may be NULL */
    bool is_estimate;
    Span span;
} MachineRow;

typedef struct {
    const char *key, *value;
} MachineFact;

/* To make one, zero it, set the name and unit, and add rows and facts. */
typedef struct {
    const char *name;  /* "pdp10", or the path as given */
    const char *title; /* the first line above the heading that is no fact; may be NULL */
    Unit unit;
    VECTOR(MachineFact) facts;
    VECTOR(const MachineRow *) rows;
    Map by_name;
} Machine;

/* A built-in table, a file, or "FILE:COLUMN". Both return NULL after reporting errors. */
const Machine *machine_load(const Workspace *work, const char *name);
const Machine *machine_parse(const Workspace *work, const char *name, const Source *source);

/* The table must not have a row of this name yet. */
void machine_add(Arena *arena, Machine *machine, MachineRow row);

/* Ignores case, and returns NULL if there is none. */
const MachineRow *machine_row(const Machine *machine, const char *name);

/* As CSV that machine_parse reads back the same. Times are exact, so round them first. */
void machine_write(Algebra *algebra, const Machine *machine, Text *out);

#endif
