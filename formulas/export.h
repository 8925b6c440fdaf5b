/* A derivation as a file for another program: a definition of `time_formula`, or a displayed
 * equation, under comments that say what it is. To add a language, add a row to the table in
 * export.c, and its name to the formats of cli/derive.c. */
#ifndef FORMULAS_EXPORT_H
#define FORMULAS_EXPORT_H

#include "formulas/derivation.h"

/* "latex", "maxima", "python", "c", or "tf" for a formula file. */
bool export_is_language(const char *name);

/* `formula` is the derivation's own, or a part of it. */
void export_formula(const Workspace *work, const Derivation *derivation, const Expr *formula,
                    const char *language, Text *out);

/* "Machine: pdp10 (us)" and "Assumptions: paper, N=5": what a result rests on. */
NameList export_premises(const Workspace *work, const Bindings *bindings);

#endif
