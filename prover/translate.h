/* From a formula as written to its value in the algebra. */
#ifndef PROVER_TRANSLATE_H
#define PROVER_TRANSLATE_H

#include "parser/formula/formula.h"
#include "symbolic/recurrence/recurrence.h"

/* The value of a FORMULA_NAME. NULL stops the translation, which then reports nothing itself. */
typedef const Expr *NameValue(void *context, const FormulaNode *name);

typedef struct {
    Algebra *algebra;
    Diagnostics *diagnostics;
    NameValue *name_value; /* NULL makes each name a symbol */
    void *context;
} Translator;

/* Returns NULL after reporting an unknown function, a division by zero or a passed limit at its
 * place; the algebra's failure is cleared. */
const Expr *translate_formula(const Translator *translator, const FormulaNode *formula);

/* What a formula file adds: its functions, which hide the built-in ones, and inside a clause the
 * arguments. */
typedef struct {
    Recurrence *(*function_named)(void *context, const char *name); /* NULL if there is none */
    const char *const *names; /* one for each value, or NULL where it has none */
    ExprList values;
} LocalNames;

const Expr *translate_with(const Translator *translator, const LocalNames *locals,
                           const FormulaNode *formula);

#endif
