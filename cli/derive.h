/* What `derive` has found out, and the forms that it is shown in. */
#ifndef CLI_DERIVE_H
#define CLI_DERIVE_H

#include "cli/command.h"
#include "formulas/breakdown.h"
#include "formulas/piecewise.h"
#include "formulas/sensitivity.h"

/* What was not asked for is NULL. */
typedef struct {
    Unit text_unit; /* of the times in text; other formats keep the derivation's */
    const Derivation *derivation;
    const Breakdown *breakdown;
    const char *growing; /* the name that `leading` is for */
    const Expr *leading;
    const Derivation *leading_piece; /* where that leads */
    const Piecewise *pieces;
    const Sensitivities *sensitivities;
} Findings;

void findings_as_text(Context *context, const Findings *findings);
void findings_as_json(Context *context, const Findings *findings);
void findings_as_csv(Context *context, const Findings *findings);

#endif
