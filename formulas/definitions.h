/* The recurrences that results apply, as lines for the reader. */
#ifndef FORMULAS_DEFINITIONS_H
#define FORMULAS_DEFINITIONS_H

#include "formulas/derivation.h"
#include "symbolic/print.h"

typedef VECTOR(const Expr *) ShownExprs;

/* Adds the derivation's time, counts, costs and conditions. */
void definitions_show(Arena *arena, ShownExprs *shown, const Derivation *derivation);

/* In the formula language, each is a whole line of a file. */
NameList definitions_listed(const Workspace *work, ShownExprs shown, ExprSyntax syntax);

#endif
