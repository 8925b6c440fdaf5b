/* The functions of formula files, from their clauses to the algebra. */
#ifndef FORMULAS_FUNCTIONS_H
#define FORMULAS_FUNCTIONS_H

#include "formulas/scope.h"
#include "prover/translate.h"

/* Gives a recurrence to the entry and to each function that it reaches; all the names that they use
 * have their meanings. The translator's context is the scope. False after reporting. */
bool functions_define(const Translator *translator, const Entry *function);

/* A formula that may call the scope's functions, which are defined. NULL after reporting. */
const Expr *functions_translate(const Translator *translator, const FormulaNode *formula);

/* The value with its recurrences in closed form, whose conditions are appended; NULL after
 * reporting one that is left and never reaches a base case. */
const Expr *functions_solve(const Translator *translator, const Expr *value, Span span,
                            ConditionList *conditions);

#endif
