/* Expressions as text, for people and for other programs.
 *
 * Terms are ordered by name and falling power, so the text does not depend on the order in which
 * symbols were made. All strings and printers belong to the algebra. An expression too long to
 * print fails the algebra, and is written "(too large to print)". */
#ifndef SYMBOLIC_PRINT_H
#define SYMBOLIC_PRINT_H

#include "symbolic/expr.h"

/* Expanded, exact ASCII in the formula language; it reads back as the same formula. */
const char *expr_text(Algebra *algebra, const Expr *expr);

typedef enum {
    SYNTAX_FORMULA,
    SYNTAX_LATEX,  /* for math mode, without the dollars; needs no package */
    SYNTAX_MATHML, /* one <mrow>, to be put inside <math> */
    SYNTAX_MAXIMA,
    SYNTAX_PYTHON,
    SYNTAX_C, /* every name is a double */
    SYNTAX_JAVASCRIPT
} ExprSyntax;

typedef enum {
    NUMBERS_NATURAL,  /* N/2 and 0.61*N: decimals if some denominator in the sum suggests them */
    NUMBERS_DECIMAL,  /* decimals wherever they are exact, as suits times */
    NUMBERS_FRACTION, /* never decimals; Maxima always gets this, to stay exact */
} NumberStyle;

/* All zero is the style of expr_text. */
typedef struct {
    ExprSyntax syntax;
    NumberStyle numbers;
    int digits;           /* if not 0, round fractions to this many significant digits: inexact */
    bool collect;         /* by powers of a symbol: 2*x^2 + (3 + y)*x + 1 */
    const Expr *variable; /* that symbol; NULL picks the one of highest degree */
} PrintStyle;

/* A printer keeps its renamings, so use one for all the expressions of a file. */
typedef struct ExprPrinter ExprPrinter;

ExprPrinter *expr_printer_new(Algebra *algebra, PrintStyle style);
/* Keeps symbols from taking an identifier that the caller's own code uses. Call it first. */
void expr_printer_reserve(ExprPrinter *printer, const char *identifier);
const char *expr_print(ExprPrinter *printer, const Expr *expr);
/* For a LaTeX printer: `name = expr` as a display, which TeX breaks into lines and pages. */
const char *expr_print_display(ExprPrinter *printer, const char *name, const Expr *expr);
/* A symbol as the printer writes it. In code, a name that the language reserves (lambda, int)
 * gains underscores until it is unlike every other. */
const char *expr_printer_name(ExprPrinter *printer, const Expr *symbol);
/* The lines that must precede what has been printed so far: imports or includes, and definitions
 * of functions that the language lacks, such as H, and in code those that are defined by clauses.
 * May be "". */
const char *expr_printer_prelude(ExprPrinter *printer);

typedef struct {
    const char *const *items;
    size_t count;
} ExprLines;

/* A line for each clause of the functions that what has been printed so far applies, at once or
 * through others: in the formula language a whole line of a file, else as expr_print gives. */
ExprLines expr_printer_definitions(ExprPrinter *printer);
/* The same for these expressions. A function has one name in all printers, and in expr_text. */
ExprLines expr_definitions(Algebra *algebra, ExprList exprs, PrintStyle style);

#endif
