/* What differs between the printers' languages, as data, and how they spell names and numbers. Only
 * symbolic/ includes this. */
#ifndef SYMBOLIC_SYNTAX_H
#define SYMBOLIC_SYNTAX_H

#include "support/text.h"
#include "symbolic/internal.h"
#include "symbolic/print.h"

/* The text around one operand, or around and between two. */
typedef struct {
    const char *open, *middle, *close;
} Wrap;

typedef struct {
    const char *plus, *minus, *negate, *times;
    const char *beside; /* `times`, where no digit follows */
    Wrap whole, brackets, number, fraction, power;
    Wrap calls[FUNCTION_POWER];
    bool stacks;        /* the parts of a fraction, and exponents, need no brackets */
    bool power_is_call; /* neither part of a power needs brackets */
    bool uses_doubles;
    const char *integer_suffix; /* prevents integer division */
    const char *reserved;       /* words, each between spaces; a final * makes one a prefix */
    const char *imports, *helpers[FUNCTION_POWER];
} Syntax;

struct ExprPrinter {
    Algebra *algebra;
    PrintStyle style;
    const Syntax *syntax;
    KeyMap names; /* by symbol id */
    Map taken;    /* the identifiers given out by renaming, or reserved by the caller */
    bool called[FUNCTION_POWER];
};

const Syntax *syntax_of(ExprSyntax syntax);
void spell_symbol(ExprPrinter *printer, const Variable *symbol, Text *out);
/* Whether the fractions among these coefficients are better as decimals. */
bool suggests_decimals(const ExprPrinter *printer, const Expr *poly);
/* Whether the number can be written without a fraction bar. */
bool is_one_numeral(const ExprPrinter *printer, const Expr *number, bool decimals);
/* Writes the magnitude of such a number. */
void spell_numeral(const ExprPrinter *printer, const Expr *number, Text *out);

#endif
