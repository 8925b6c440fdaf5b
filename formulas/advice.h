/* Messages about names that are bound in vain, or not at all. They take all of a command's
 * derivations at once, since a name need only matter to one of them. */
#ifndef FORMULAS_ADVICE_H
#define FORMULAS_ADVICE_H

#include "formulas/derivation.h"

/* Warns of each --set name that occurs nowhere, with the nearest that does. */
void advise_of_unused_settings(const Workspace *work, DerivationList derivations);

/* Warns of an integer that is given a fraction, unless it stands for a mean, or a number too large
 * for its type. */
void advise_of_impossible_values(const Workspace *work, DerivationList derivations);

/* Warns of the operations that a machine lacks, with the rows to add, and of misspelt rows. */
void advise_of_missing_rows(const Workspace *work, DerivationList derivations);

/* Warns if two sources have an open flow of one name, which would pass for one count. */
void advise_of_shared_flows(const Workspace *work, DerivationList derivations);

/* Whether a name occurs anywhere. */
bool name_occurs(DerivationList derivations, const char *name);
/* The same, but if it does not, reports an error with the nearest that does. */
bool require_occurrence(const Workspace *work, DerivationList derivations, const char *name);

/* Whether the formulas have no symbols but these. If not, reports an error that lists what to set.
 * One of these that occurs nowhere is an error too. */
bool require_only_symbols(const Workspace *work, DerivationList derivations, ExprList symbols);

#endif
