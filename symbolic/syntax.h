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

/* What code calls for a rounded logarithm or root, which floating point would get wrong. */
typedef enum {
    EXACT_FLOOR_LOG,
    EXACT_CEIL_LOG,
    EXACT_FLOOR_ROOT,
    EXACT_CEIL_ROOT,
    EXACT_CALLS
} ExactCall;

/* The definitions of functions that a language lacks; NULL where none is needed. */
typedef struct {
    const char *calls[FUNCTION_POWER], *exact[EXACT_CALLS];
} Helpers;

extern const Helpers MAXIMA_HELPERS, PYTHON_HELPERS, C_HELPERS, JAVASCRIPT_HELPERS;

/* In the templates, $h is the function at its own arguments, $n its name, and $f and $g a clause's
 * formula and guards. For code, $a lists the arguments and the free symbols, $c counts them and
 * $C the former alone, $p declares them, and $s takes them from an array. NULL is for none. */
typedef struct {
    const char *prefix; /* of the name */
    Wrap call;
    const char *relations[2][4]; /* by whether the sides are exchanged, and by GuardRelation */
    const char *conjunction;
    const char *memo; /* what all the functions share */
    const char *declaration, *begin, *guarded, *otherwise, *plain, *undefined, *end;
} DefinitionSyntax;

extern const DefinitionSyntax FORMULA_DEFINITIONS, LATEX_DEFINITIONS, MATHML_DEFINITIONS,
    MAXIMA_DEFINITIONS, PYTHON_DEFINITIONS, C_DEFINITIONS, JAVASCRIPT_DEFINITIONS;

typedef struct {
    const char *plus, *minus, *negate, *times;
    const char *beside; /* `times`, where no digit follows */
    Wrap whole, brackets, number, fraction, power;
    Wrap calls[FUNCTION_POWER];
    Wrap whole_quotient; /* of two integers, rounded down; only in code */
    /* In these, $t is a sum's term, $i its index, and $f and $l its ends. A language without
     * closures defines a function $n for it, with the parameters $p, and passes the arguments $a.
     */
    const char *sum, *sum_definition;
    const char *factorial; /* follows a lone name, which then needs no brackets */
    bool base_first;       /* of a logarithm, as a subscript */
    bool stacks;           /* the parts of a fraction, and exponents, need no brackets */
    bool power_is_call;    /* neither part of a power needs brackets */
    bool uses_doubles;
    const char *integer_suffix; /* prevents integer division */
    const char *reserved;       /* words, each between spaces; a final * makes one a prefix */
    const char *imports;
    const Helpers *helpers; /* only for code */
    const DefinitionSyntax *definitions;
} Syntax;

struct ExprPrinter {
    Algebra *algebra;
    PrintStyle style;
    const Syntax *syntax;
    KeyMap names; /* by symbol id */
    Map taken;    /* the identifiers given out by renaming, or reserved by the caller */
    bool called[FUNCTION_POWER], called_exact[EXACT_CALLS];
    const char *indices[MAX_NESTED_SUMS + 1]; /* by level, of the sums that are being written */
    KeyMap sum_names;                         /* by atom id, of those that have been defined */
    VECTOR(const char *) sum_definitions;
    size_t sum_count;
    VECTOR(const struct Instance *) applied; /* the functions that have been written */
    Map applied_names;
    size_t defined_count; /* how many of them are in the next two */
    VECTOR(const char *) declarations, definitions;
};

const Syntax *syntax_of(ExprSyntax syntax);
/* LaTeX for what is too wide for one line: it has no group, since TeX cannot break one. */
extern const Syntax BREAKABLE_LATEX;
/* Whether this LaTeX is narrow enough to stay in one piece. */
bool latex_is_narrow(const char *latex);
/* Lets TeX break the name or numeral at the end of the text, from `start` on. */
void latex_loosen_word(Text *out, size_t start);
/* As expr_print, with any part that is not narrow in BREAKABLE_LATEX. */
const char *print_breakable(ExprPrinter *printer, const Expr *expr);
/* A name for the index of a sum, unlike that of anything that its term or ends use. */
const char *index_name(ExprPrinter *printer, const Variable *sum);
void spell_symbol(ExprPrinter *printer, const Variable *symbol, Text *out);
void spell_function(const ExprPrinter *printer, const char *name, Text *out);
/* Gives a function's arguments names that differ from each other and from those of `others`. */
void name_arguments(ExprPrinter *printer, ExprList arguments, ExprList others);
/* Whether the fractions among these coefficients are better as decimals. */
bool suggests_decimals(const ExprPrinter *printer, const Expr *poly);
/* Whether the number can be written without a fraction bar. */
bool is_one_numeral(const ExprPrinter *printer, const Expr *number, bool decimals);
/* Writes the magnitude of such a number. */
void spell_numeral(const ExprPrinter *printer, const Expr *number, Text *out);

#endif
