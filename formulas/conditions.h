/* A program's conditions under the user's bindings. */
#ifndef FORMULAS_CONDITIONS_H
#define FORMULAS_CONDITIONS_H

#include "formulas/derivation.h"
#include "formulas/phrases.h"

/* Definitions that are only approximate can give this a value: then `E >= 0` is tested as
 * `E + TOLERANCE >= 0`. */
#define TOLERANCE_NAME "TOLERANCE"

/* Fills in derivation->conditions. False after reporting those that fail, or else one that has no
 * value. */
bool conditions_bind(const Workspace *work, Derivation *derivation);

/* The first of the program's symbols that is bound to a number which its type cannot hold. */
const ProgramSymbol *conditions_value_out_of_type(const Workspace *work,
                                                  const Derivation *derivation);

/* That a wide type does not overflow: it fails only far from any usual value. */
bool condition_is_remote(const Condition *condition);

/* Those that are worth listing, and their texts for scripts. */
ListedConditions conditions_worth_listing(const Workspace *work, const Derivation *derivation);
NameList conditions_texts(const Workspace *work, ListedConditions listed);
NameList conditions_listed(const Workspace *work, const Derivation *derivation);
/* The same for people, less those whose only symbol is `varied`, which may be NULL. */
NameList conditions_for_people(const Workspace *work, const Derivation *derivation,
                               const Expr *varied);
/* All those in one phrase; NULL unless the derivation is one piece of several. */
const char *conditions_of_piece(const Workspace *work, const Derivation *derivation);

#endif
