/* What print.c, which writes sums and products, shares with print_call.c and printer.c. */
#ifndef SYMBOLIC_WRITER_H
#define SYMBOLIC_WRITER_H

#include "symbolic/syntax.h"

typedef struct {
    const Expr *base, *exponent;
    bool below;
} Power;

typedef VECTOR(Power) Powers;

typedef struct {
    ExprPrinter *printer;
    Algebra *algebra;
    const Syntax *syntax;
    Text *out;
    Arena *scratch;
    Powers *powers; /* a stack, with the factors of each term that is being written */
    bool decimals;
    const Variable *collected;
} Writer;

static inline void put(const Writer *writer, const char *text)
{
    if (*text)
        text_add(writer->out, text);
}

void write_expr(Writer writer, const Expr *expr);
void write_operand(const Writer *writer, const Expr *expr, bool bracket);
/* With one division, done last, so that floating point gets the floor of it right. */
void write_over_one_bar(const Writer *writer, const Expr *expr);
void write_call(const Writer *writer, ExprCall call);
void write_finite_sum(const Writer *writer, const Variable *sum);
void write_application(const Writer *writer, const Variable *atom);

#endif
