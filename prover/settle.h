/* Values in the user's symbols, as far as they can be. What is left in them are the passes of the
 * loops around a block, entry values that differ between calls, and data. */
#ifndef PROVER_SETTLE_H
#define PROVER_SETTLE_H

#include "prover/closed_forms.h"

/* A value that we cannot compute can still be named, if the run has only one of it. */
typedef enum {
    NAMING_INPUT,    /* what is read */
    NAMING_SET_ONCE, /* also a variable that one assignment sets */
    NAMING_ANY
} Naming;

typedef struct {
    const Placeholder *placeholder;
    const Expr *symbol;
} NamedValue;

typedef struct {
    ClosedForms *forms;
    Naming naming;            /* which values may get a name that they do not have yet */
    VECTOR(NamedValue) named; /* those that needed NAMING_ANY */
    KeyMap settled;
    KeyMap exclusions; /* what hazards.c has found for a region in a block */
    size_t searches;
    bool starts_zeroed; /* the run is the whole program, and no unseen code sets it up */
} Settler;

Settler *settler_new(ClosedForms *forms);

Value settle(Settler *settler, Value value, const Block *block);
/* What the caller of the entry, or the loader, has left in a variable. */
Value value_from_outside(const Settler *settler, const Variable *variable);

/* Whether a placeholder that is left in a block is data, so that no sum can remove it. */
bool is_data_at(const Settler *settler, const Placeholder *placeholder, const Block *block);
/* The reason that one is left. */
const char *why_unsettled(const Settler *settler, const Placeholder *placeholder);

#endif
