/* Conditions as people write them: "n >= 1", "IF_9 <= N^2", "0 <= alpha <= 1", "mod(n, 2) = 1".
 * Scripts get condition_text's "E >= 0" instead. */
#ifndef FORMULAS_PHRASES_H
#define FORMULAS_PHRASES_H

#include "formulas/workspace.h"
#include "prover/flows.h"

const char *condition_phrase(const Workspace *work, const Expr *expr, Relation relation);

typedef VECTOR(const Condition *) ListedConditions;

/* A lower and an upper bound on the same thing make one phrase. */
NameList conditions_phrased(const Workspace *work, ListedConditions conditions);

#endif
