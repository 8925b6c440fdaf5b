/* The formula language: files of definitions, and single expressions.
 *
 * Sums and products are n-ary, so only brackets, signs and powers add depth, and no tree is deeper
 * than FORMULA_MAX_DEPTH. The reader knows syntax alone: which functions exist, and whether a name
 * is defined twice or in a circle, is for the caller to say. */
#ifndef PARSER_FORMULA_FORMULA_H
#define PARSER_FORMULA_FORMULA_H

#include <stdbool.h>

#include "support/arena.h"
#include "support/diagnostics.h"
#include "support/source.h"

enum { FORMULA_MAX_DEPTH = 1000, FORMULA_MOST_ARGUMENTS = 16 };

typedef enum {
    FORMULA_NUMBER,  /* text: digits[.digits][e[+-]digits], of any length */
    FORMULA_NAME,    /* text: in ASCII and in the case written, with Greek letters spelled out */
    FORMULA_SUM,     /* operands, of which the inverted are subtracted; -x is a sum of one */
    FORMULA_PRODUCT, /* operands, of which the inverted divide; the first is never inverted */
    FORMULA_POWER,   /* two operands: the base and the exponent */
    FORMULA_CALL,    /* text(operands) */
    FORMULA_INDEX    /* text: a name that a sum binds as its index, or a clause as an argument */
} FormulaKind;

typedef struct FormulaNode FormulaNode;

typedef struct {
    FormulaNode **items;
    int count;
} FormulaList;

struct FormulaNode {
    FormulaKind kind;
    bool inverted; /* as an operand of its parent */
    int height;
    Span span;
    const char *text;
    FormulaList operands;
    /* For a name in an annotation: what the program declares under it at that place, or the
     * undeclared name that the program uses. NULL if neither, and for predefined names. */
    struct Declaration *declaration;
    const struct FormulaFunction *function; /* of a leaf that stands for one's whole definition */
};

typedef struct {
    const char *name; /* spelled like a FORMULA_NAME */
    Span name_span;
    FormulaNode *formula;
} FormulaDefinition;

typedef enum {
    FORMULA_EQUAL,
    FORMULA_UNEQUAL,
    FORMULA_LESS,
    FORMULA_AT_MOST,
    FORMULA_GREATER,
    FORMULA_AT_LEAST
} FormulaRelation;

typedef struct {
    FormulaNode *left, *right;
    FormulaRelation relation;
} FormulaComparison;

typedef struct {
    FormulaComparison **items;
    int count;
} FormulaConjunction;

/* It holds if one of its items does, or if it has none. */
typedef struct {
    FormulaConjunction **items;
    int count;
} FormulaCondition;

/* NAME(arguments) := formula if condition */
typedef struct {
    const char *name;
    Span name_span;
    FormulaList arguments;
    const char **names; /* that they bind; NULL for one that is a value to be matched */
    FormulaNode *formula;
    FormulaCondition condition;
} FormulaClause;

typedef struct {
    FormulaClause **items;
    int count;
} FormulaClauses;

typedef struct FormulaFunction {
    const char *name;
    FormulaClauses clauses;       /* in the order of the text, all with as many arguments */
    const FormulaClause *general; /* the one of them that holds where no other does, or NULL */
} FormulaFunction;

/* The first item is the default entry, and the others follow the text. Last come those for the
 * functions: T(n) := ... is also the definition named "T(n)", of the call T(n). */
typedef struct {
    FormulaDefinition **items;
    int count;
    struct {
        FormulaFunction **items;
        int count;
    } functions;
} FormulaFile;

/* Whether a user would mean it by this name: "T" finds "T(n)" too. */
bool formula_definition_is_named(const FormulaDefinition *definition, const char *name);
const char *formula_argument_name(Arena *arena, const FormulaFunction *function, int place);

/* Reads any number of definitions. Returns NULL after reporting errors. */
FormulaFile *formula_parse_file(Arena *arena, const Source *source, Diagnostics *diagnostics);

/* Reads one expression that fills the span. Returns NULL after reporting an error. */
FormulaNode *formula_parse_expression(Arena *arena, Span span, Diagnostics *diagnostics);

#endif
