/* Times as people like to read them. Each text is in the formula language. */
#ifndef FORMULAS_DISPLAY_H
#define FORMULAS_DISPLAY_H

#include "formulas/derivation.h"

/* Exact, and in decimals where they are: "0.61" and "1/3". NULL gives "". */
const char *display_decimal(const Workspace *work, const Expr *expr);

/* Exact, collected, and in decimals if there is a unit. */
const char *display_time(const Workspace *work, const Expr *time, Unit unit);

/* The same for the whole formula, but with each unbound time-variable once, beside its count, as in
 * the paper's Figure 7. */
const char *display_formula(const Workspace *work, const Derivation *derivation);

/* With each coefficient, log2(29) and its like included, rounded to six digits. NULL unless that is
 * much shorter than the exact text, or spares it fractions among decimals. */
const char *display_rounded(const Workspace *work, const Expr *time, Unit unit);

#endif
