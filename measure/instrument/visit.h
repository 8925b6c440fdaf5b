/* A walk over every statement and expression of a routine's body, in the order of the text. */
#ifndef MEASURE_INSTRUMENT_VISIT_H
#define MEASURE_INSTRUMENT_VISIT_H

#include "parser/pascal/tree.h"

/* Any function may be NULL. */
typedef struct {
    void *context;
    void (*enter_statement)(void *context, const Statement *statement);
    void (*leave_statement)(void *context, const Statement *statement);
    void (*enter_expression)(void *context, const Expression *expression);
    void (*leave_expression)(void *context, const Expression *expression);
} Visitor;

/* Does nothing for NULL. Case labels are left out. */
void visit_statement(const Visitor *visitor, const Statement *statement);

#endif
