/* What the user says that names stand for: a machine, assumptions and single definitions.
 *
 * This is only the list. Nothing is evaluated until a derivation is bound to it, so definitions may
 * come in any order. A zeroed Bindings binds nothing. Set `machine` and `unit` directly. */
#ifndef FORMULAS_BINDINGS_H
#define FORMULAS_BINDINGS_H

#include "formulas/machine/machine.h"
#include "parser/formula/formula.h"

/* A higher rank wins, and in one rank the later definition. All win over the machine. */
typedef enum {
    RANK_SOURCE, /* the subject's own */
    RANK_WITH,
    RANK_SET,
    RANK_CODE /* bindings_define and bindings_leave_free */
} Rank;

/* With neither a formula nor a value, it keeps the name a symbol. */
typedef struct {
    const char *name;
    Rank rank;
    Span span;
    const FormulaNode *formula;
    const Expr *value;
} Definition;

typedef VECTOR(Definition) DefinitionList;

typedef struct {
    const Machine *machine; /* or NULL */
    Unit unit;              /* of results; UNIT_NONE for the machine's own */
    DefinitionList definitions;
    NameList assumptions; /* the names given to bindings_with */
    NameList settings;    /* the texts given to bindings_set */
    NameList declared;    /* "K=4" for each constant that was given its value in the source */
} Bindings;

/* "T()": functions have names of their own, so T and T(n) may both be defined. */
const char *function_key(Arena *arena, const char *name);

/* NULL unless it defines a function, whose name is then function_key's. */
const FormulaFunction *definition_function(const Definition *definition);

/* A copy that can be added to without changing the original. */
Bindings bindings_copy(Arena *arena, const Bindings *bindings);

/* --with NAME|FILE and --set NAME=EXPR. Both return false after reporting errors. */
bool bindings_with(const Workspace *work, Bindings *bindings, const char *name);
bool bindings_set(const Workspace *work, Bindings *bindings, const char *setting);

/* Adds a parsed file's definitions. False after reporting a name that it defines twice. */
bool bindings_add_file(const Workspace *work, Bindings *bindings, const FormulaFile *file,
                       Rank rank);

/* The name in "NAME=..." or "NAME:=...", spelled as formulas spell it, and the span of the rest.
 * `option` labels the text in messages. False, with no message, if the text has another form. */
bool setting_split(const Workspace *work, const char *option, const char *text, const char **name,
                   Span *rest);

/* A definition from code. The value may hold symbols, which are bound in their turn. */
void bindings_define(Arena *arena, Bindings *bindings, const char *name, const Expr *value);

/* Keeps a name a symbol, whatever defines it. A time-variable stays in the machine's own unit. */
void bindings_leave_free(Arena *arena, Bindings *bindings, const char *name);

/* From each name that is defined or left free, to a Definition of it. */
Map bindings_names(Arena *arena, const Bindings *bindings);

#endif
