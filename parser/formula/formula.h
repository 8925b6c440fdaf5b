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

enum { FORMULA_MAX_DEPTH = 1000 };

typedef enum {
    FORMULA_NUMBER,  /* text: digits[.digits][e[+-]digits], of any length */
    FORMULA_NAME,    /* text: in ASCII and in the case written, with Greek letters spelled out */
    FORMULA_SUM,     /* operands, of which the inverted are subtracted; -x is a sum of one */
    FORMULA_PRODUCT, /* operands, of which the inverted divide; the first is never inverted */
    FORMULA_POWER,   /* two operands: the base and the exponent */
    FORMULA_CALL,    /* text(operands) */
    FORMULA_INDEX /* text: a name that sum(term, name, first, last) binds, there or in the term */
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
};

typedef struct {
    const char *name; /* spelled like a FORMULA_NAME */
    Span name_span;
    FormulaNode *formula;
} FormulaDefinition;

typedef struct {
    FormulaDefinition **items; /* in the order of the text */
    int count;
} FormulaFile;

/* Reads "NAME := expression;" any number of times. Returns NULL after reporting errors. */
FormulaFile *formula_parse_file(Arena *arena, const Source *source, Diagnostics *diagnostics);

/* Reads one expression that fills the span. Returns NULL after reporting an error. */
FormulaNode *formula_parse_expression(Arena *arena, Span span, Diagnostics *diagnostics);

#endif
