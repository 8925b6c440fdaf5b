/* What the formula scanner, grammar and their callers in this folder share. */
#ifndef PARSER_FORMULA_READER_H
#define PARSER_FORMULA_READER_H

#include "parser/formula/formula.h"

typedef struct {
    Span span;
    const char *message;
} FormulaError;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics; /* NULL to keep the first error and report none */
    FormulaError error;       /* the first */
    Span token;               /* the latest */
    int opening_token;        /* tells the grammar what to read; 0 once it is delivered */
    bool follows_operand;     /* only then are if, and, or and otherwise no plain names */
    FormulaFile *file;
    FormulaClauses clauses; /* until the file is finished */
    FormulaNode *expression;
} FormulaReader;

/* As formula_parse_expression, but leaves it to the caller to word and report the error. */
FormulaNode *formula_try_expression(Arena *arena, Span span, FormulaError *error);

void formula_fail(FormulaReader *reader, Span span, const char *message);

FormulaNode *formula_leaf(FormulaReader *reader, FormulaKind kind, Span span, const char *text);
FormulaNode *formula_branch(FormulaReader *reader, FormulaKind kind, Span span,
                            FormulaList operands);

FormulaNode *formula_call(FormulaReader *reader, Span span, const char *name, FormulaList operands);

/* Makes each use of the name in the node a FORMULA_INDEX. */
void formula_bind_name(FormulaNode *node, const char *name);

FormulaCondition formula_compare(FormulaReader *reader, FormulaNode *left, FormulaRelation relation,
                                 FormulaNode *right);
FormulaCondition formula_both(FormulaReader *reader, Span span, FormulaCondition left,
                              FormulaCondition right);
FormulaCondition formula_either(FormulaReader *reader, Span span, FormulaCondition left,
                                FormulaCondition right);
void formula_define(FormulaReader *reader, const FormulaNode *name, FormulaList arguments,
                    FormulaNode *formula, FormulaCondition condition);
/* Sorts the clauses into functions, which may fail. */
void formula_finish_file(FormulaReader *reader);

/* The ASCII spelling of a name that begins with a Greek letter. */
const char *formula_spell_greek(Arena *arena, const char *name);

#endif
