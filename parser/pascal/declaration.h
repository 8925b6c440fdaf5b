/* What names stand for: declarations and their types.
 *
 * Types are resolved only as far as costing needs. Nothing is type-checked, and whatever cannot be
 * told has TYPE_UNKNOWN. */
#ifndef PARSER_PASCAL_DECLARATION_H
#define PARSER_PASCAL_DECLARATION_H

#include <stdbool.h>
#include <stdint.h>

#include "parser/pascal/library.h"
#include "support/source.h"

typedef struct Declaration Declaration;
typedef struct Expression Expression;
typedef struct Routine Routine;
typedef struct Type Type;

typedef struct {
    Declaration **items;
    int count;
} DeclarationList;

typedef struct {
    Expression **items;
    int count;
} ExpressionList;

typedef struct {
    DeclarationList parameters;
    const Type *result; /* NULL for a procedure */
} Signature;

/* A subrange has the kind of its host type. */
typedef enum {
    TYPE_UNKNOWN,
    TYPE_INTEGER,
    TYPE_REAL,
    TYPE_BOOLEAN,
    TYPE_CHAR,
    TYPE_ENUM,
    TYPE_STRING,
    TYPE_SET,
    TYPE_POINTER,
    TYPE_ARRAY,         /* array[a, b] of T is an array of arrays; conformant arrays too */
    TYPE_DYNAMIC_ARRAY, /* "array of T": dynamic, or an open-array parameter */
    TYPE_RECORD,
    TYPE_FILE,
    TYPE_ROUTINE
} TypeKind;

struct Type {
    TypeKind kind;
    int size;         /* in bytes, of a predefined scalar type; else 0 */
    const char *name; /* the first name that it was given, or NULL */

    /* The bounds of a subrange as written, else NULL. In the index of a conformant array they are
     * the NAMEs of its DECLARATION_BOUNDs. */
    Expression *low, *high;
    int64_t minimum, maximum;
    bool has_range; /* an ordinal type whose minimum and maximum are known */
    /* bytebool, longbool and their like: true is -1, and any value but 0 counts as true. */
    bool is_c_boolean;

    bool is_open; /* an open-array parameter */
    bool is_conformant;
    bool has_variants;       /* a record whose fields may overlap */
    const Type *index;       /* of a TYPE_ARRAY: its bounds are the array's */
    const Type *element;     /* of an array, string, set, file or pointer; never NULL for those */
    DeclarationList members; /* a record's fields, with those of all variants; an enum's values */
    Signature signature;     /* of a TYPE_ROUTINE */
};

typedef enum {
    /* One for each name that nothing declares: a sketch's variable or routine, or an import. */
    DECLARATION_UNDECLARED,
    DECLARATION_VARIABLE,
    DECLARATION_PARAMETER,
    DECLARATION_RESULT, /* a function's result, whether called by its name or "result" */
    DECLARATION_BOUND,  /* a conformant array's bound */
    DECLARATION_CONSTANT,
    DECLARATION_ENUM_VALUE,
    DECLARATION_FIELD,
    DECLARATION_TYPE,
    DECLARATION_ROUTINE,
    DECLARATION_LIBRARY,
    DECLARATION_LABEL,
    DECLARATION_UNIT
} DeclarationKind;

typedef enum {
    PASS_VALUE, /* also a routine parameter, whose type is a TYPE_ROUTINE */
    PASS_CONST,
    PASS_CONSTREF,
    PASS_VAR,
    PASS_OUT
} PassingMode;

struct Declaration {
    DeclarationKind kind;
    int id;
    const char *name; /* as first written; a numeric label has no leading zeros */
    Span span;        /* of the name; the first use if undeclared; no source if predefined */
    const Type *type; /* never NULL */

    /* The routine whose block or heading declares it. NULL for globals, fields, and predefined and
     * undeclared names; but a label of the main block has Program.main. */
    Routine *owner;

    /* A constant's definition (NULL if predefined), a variable's initial value, or a parameter's
     * default. */
    Expression *initial;
    bool has_value; /* a constant or enum value whose ordinal is known */
    int64_t value;

    bool is_predefined;
    bool is_imported;   /* from a unit's interface, or the library's variable: unseen code may write
                           it */
    bool is_static;     /* a typed constant: a VARIABLE that is set once, before the run */
    bool is_aliased;    /* it is "absolute", or another variable is absolute at it */
    Declaration *alias; /* the variable that it is absolute at, if that is a variable */
    PassingMode mode;   /* of a parameter */
    int position;       /* a parameter's index; for a BOUND, that of its array parameter */
    Routine *routine;   /* of a DECLARATION_ROUTINE or DECLARATION_RESULT */
    const Library *library; /* of a DECLARATION_LIBRARY */
    struct Statement
        *statement; /* of a label: the STATEMENT_LABELED; NULL only if no goto uses it */
};

/* Integer, Boolean, char or enum. */
bool type_is_ordinal(const Type *type);

/* "integer", "dynamic array" and so on. */
const char *type_kind_name(TypeKind kind);

#endif
