/* Declarations as they are written, between the grammar and the resolver.
 *
 * Statements and expressions need no such form: the grammar builds the nodes of tree.h and the
 * resolver completes them in place. Until then every name, a declared one too, is an
 * EXPRESSION_NAME; a call holds its callee in `left`; a goto or label holds its name in `target`;
 * and a leading caret, as in ^Node or ^M, is an EXPRESSION_DEREFERENCE with only `right`. */
#ifndef PARSER_PASCAL_SYNTAX_H
#define PARSER_PASCAL_SYNTAX_H

#include "parser/annotation_reader.h"
#include "parser/pascal/names.h"
#include "parser/pascal/tree.h"

typedef struct Item Item;
typedef struct TypeSyntax TypeSyntax;

typedef struct {
    Item **items;
    int count;
} ItemList;

typedef struct {
    TypeSyntax **items;
    int count;
} TypeSyntaxList;

typedef enum {
    SYNTAX_NAMED,    /* low: a name, unit.name, ^name, string[20], or (x), an enum of one value */
    SYNTAX_SUBRANGE, /* low..high */
    SYNTAX_BOUNDS,   /* low..high: element, in a conformant array */
    SYNTAX_ENUM,     /* values: names, or name = value */
    SYNTAX_ARRAY,    /* array [indexes] of element; "array of const" has neither */
    SYNTAX_SET,
    SYNTAX_FILE,
    SYNTAX_RECORD,  /* items: the fields of all variants */
    SYNTAX_ROUTINE, /* items: the parameters; element: the result */
    SYNTAX_DISTINCT /* type element */
} TypeSyntaxKind;

struct TypeSyntax {
    TypeSyntaxKind kind;
    int height;
    Expression *low, *high;
    ExpressionList values;
    bool is_scoped; /* an enum under {$scopedenums on} */
    TypeSyntaxList indexes;
    TypeSyntax *element;
    ItemList items;
};

typedef struct {
    ItemList items;
    Statement *body;
    StatementList labeled; /* the labelled statements of the body */
} BlockSyntax;

typedef struct {
    Expression *name; /* an operator's is its sign */
    Expression *result_name;
    ItemList parameters;
    TypeSyntax *result;
    BlockSyntax *block; /* NULL for a heading alone */
    Span span;
    int first_token;
    bool is_function, is_inline, is_overload, is_operator, is_exported, is_external;
    Routine *routine; /* once it is declared */
} RoutineSyntax;

typedef enum {
    ITEM_LABEL,
    ITEM_CONSTANT, /* a typed one has a type */
    ITEM_TYPE,
    ITEM_VARIABLE, /* also a parameter or field */
    ITEM_VARIANT,  /* a record's tag, with no names if it is only a type */
    ITEM_ROUTINE
} ItemKind;

/* One entry of a declaration part, a parameter list or a record. */
struct Item {
    ItemKind kind;
    PassingMode mode;
    ExpressionList names;
    TypeSyntax *type;
    Expression *value;
    Expression *absolute;
    RoutineSyntax *routine;
};

/* An annotation that has been read but not yet placed. */
typedef struct {
    Annotation *annotation;
    CommentForm form;
    int next_token;
    bool may_be_prose; /* so a failure to place it is only a warning */
    bool is_taken;
} Comment;

typedef VECTOR(Comment) Comments;

#endif
