/* The syntax tree of a C program, with names resolved and every conversion spelled out.
 *
 * It lives in an arena and holds nothing of libclang's. Each node has two places: `span` in the
 * user's files, where all that a macro's body makes lies at the macro's use, and `start` and `end`
 * in the preprocessed text of its unit, where every node has text of its own. */
#ifndef PARSER_C_TREE_H
#define PARSER_C_TREE_H

#include "parser/annotation.h"
#include "support/map.h"
#include "support/vector.h"

typedef struct CDeclaration CDeclaration;
typedef struct CNode CNode;
typedef struct CType CType;
typedef struct CUnit CUnit;

typedef VECTOR(const char *) WordList;
typedef VECTOR(CNode *) CNodeList;
typedef VECTOR(CDeclaration *) CDeclarationList;

/* ---- Types, with typedefs resolved and sizes as the target has them ---- */

typedef enum {
    C_TYPE_OTHER, /* a vector, or whatever else is not modelled */
    C_TYPE_VOID,
    C_TYPE_BOOL,
    C_TYPE_INTEGER, /* characters and enumerations too */
    C_TYPE_REAL,    /* complex numbers too */
    C_TYPE_POINTER,
    C_TYPE_ARRAY,
    C_TYPE_STRUCT,
    C_TYPE_UNION,
    C_TYPE_FUNCTION
} CTypeKind;

struct CType {
    CTypeKind kind;
    bool is_signed, is_const;
    bool is_volatile;    /* or atomic */
    int64_t size;        /* in bytes of 8 bits; -1 if it is incomplete or varies */
    const CType *target; /* of a pointer; an array's element; a function's result */
    /* Of a function: two are compatible if these are equal. NULL if it has no prototype. */
    const char *signature;
    CDeclarationList fields; /* of a struct or union */
};

/* ---- Statements and expressions ---- */

typedef enum {
    C_EMPTY,
    C_COMPOUND,     /* list */
    C_DECLARATIONS, /* list of C_DECLARATOR */
    C_EXPRESSION,   /* left; its text ends with the semicolon, as that of every statement does */
    C_IF,           /* test, body, otherwise or NULL */
    C_SWITCH,       /* test, body */
    C_CASE,         /* left, or left ... right, or neither for `default`; body */
    C_WHILE,        /* test, body */
    C_DO,           /* body, test */
    C_FOR,          /* left (a statement), test, right (the step), each or NULL; body */
    C_LABEL,        /* name, body; value tells it from a __label__ of the same name */
    C_GOTO,         /* name, and its label's value */
    C_BREAK,
    C_CONTINUE,
    C_RETURN,   /* left or NULL */
    C_ASSEMBLY, /* list of operands; each output is inside a C_UNARY with C_ADDRESS */

    C_DECLARATOR, /* declaration; list of the sizes that it computes; left, its value, or NULL */

    C_NUMBER,      /* value: an integer constant expression with no named constant in it */
    C_LITERAL,     /* a real or a string */
    C_NAME,        /* declaration; for a macro that is a named constant too */
    C_PARENTHESES, /* left; also the choice of _Generic and __builtin_choose_expr */
    C_CAST,        /* left, converted to type. An implicit one has the text of its operand */
    C_UNARY,       /* op left */
    C_BINARY,      /* left op right */
    C_ASSIGN,      /* left = right if op is C_NO_OPERATOR, else left op= right */
    C_CONDITIONAL, /* test ? left : right; left is NULL in `test ?: right` */
    C_SUBSCRIPT,   /* left[right] */
    C_MEMBER,      /* left.name, or left->name if op is C_DEREFERENCE; declaration is the field */
    C_CALL,        /* left(list) */
    C_SIZE_OF,     /* value, of the array left, whose length may be a named constant */
    C_BRACES,      /* list: an initialiser in braces, or a compound literal */
    C_DESIGNATED,  /* left, in braces; name is the field if the designator is no more than that */
    C_STATEMENTS,  /* body: GNU's statement expression */
    C_OPAQUE       /* computed from list in a way that is not modelled, such as va_arg */
} CNodeKind;

typedef enum {
    C_NO_OPERATOR,
    C_ADD,
    C_SUBTRACT,
    C_MULTIPLY,
    C_DIVIDE,
    C_REMAINDER,
    C_SHIFT_LEFT,
    C_SHIFT_RIGHT,
    C_BIT_AND,
    C_BIT_OR,
    C_BIT_XOR,
    C_EQUAL,
    C_UNEQUAL,
    C_LESS,
    C_AT_MOST,
    C_GREATER,
    C_AT_LEAST,
    C_AND,
    C_OR,
    C_COMMA,

    C_PLUS, /* also __extension__ */
    C_MINUS,
    C_NOT,
    C_COMPLEMENT,
    C_ADDRESS,
    C_DEREFERENCE,
    C_PRE_INCREMENT,
    C_PRE_DECREMENT,
    C_POST_INCREMENT,
    C_POST_DECREMENT,
    C_COMPLEX_PART /* __real__ and __imag__ */
} COperator;

struct CNode {
    CNodeKind kind : 8;
    COperator op : 8;
    bool is_constant : 1; /* an expression of literals and named constants alone */
    bool has_effects : 1; /* it or a part of it writes, calls or jumps */
    bool has_call : 1;
    bool has_names : 1;   /* it is constant, and a named constant is part of it */
    bool is_in_macro : 1; /* its first token comes from the body of a macro */
    uint32_t start, end;  /* in CUnit.text */
    Span span;
    const CType *type; /* NULL for a statement */
    CNode *test, *left, *right, *body, *otherwise;
    CNodeList list;
    union {
        int64_t value; /* the bits of an unsigned number above INT64_MAX */
        CDeclaration *declaration;
    };
    const char *name;
    const Span *spelling; /* of a statement or operand that begins in one of the user's macros */
    Annotation *annotations;
};

static inline bool c_is_statement(const CNode *node)
{
    return node->kind <= C_ASSEMBLY;
}

static inline bool c_is_loop(const CNode *node)
{
    return node->kind >= C_WHILE && node->kind <= C_FOR;
}

/* Whether it is an assignment, or a ++ or --. */
static inline bool c_is_write(const CNode *node)
{
    return node->kind == C_ASSIGN || (node->op >= C_PRE_INCREMENT && node->op <= C_POST_DECREMENT);
}

/* Calls `visit` on each part of a node, in the order of the text. */
void c_visit_parts(const CNode *node, void (*visit)(void *context, CNode *part), void *context);

/* The expression inside any parentheses; and inside any casts too. */
const CNode *c_without_parentheses(const CNode *node);
const CNode *c_without_casts(const CNode *node);

/* A record's own field of this name, or NULL. */
const CDeclaration *c_field_of(const CType *record, const char *name);

/* Whether it is a function, or a pointer to one. */
bool c_is_function(const CType *type);

/* The function that an expression plainly is, or points to, or that a call names; else NULL. */
CDeclaration *c_function_named(const CNode *node);
CDeclaration *c_callee(const CNode *call);

/* If this argument is `&n` in a call of scanf or its like, which keeps no pointer: n. Else NULL. */
const CNode *c_scanned_place(const CNode *call, size_t argument);

/* ---- Declarations ---- */

typedef enum {
    C_FUNCTION,
    C_STATIC, /* a variable at file scope, or a static one in a function */
    C_LOCAL,
    C_PARAMETER,
    C_FIELD,
    C_ENUMERATOR,
    C_MACRO /* one without parameters that stands for an integer constant */
} CDeclarationKind;

/* All declarations of one thing, in all units, are one of these. */
struct CDeclaration {
    CDeclarationKind kind;
    uint32_t id; /* its index in CProgram.declarations */
    const char *name;
    Span span; /* of its name: in its definition, if there is one. Nowhere for a -D option */
    const CType *type;
    const CUnit *unit;         /* that defines it, or else that first declares it */
    const CDeclaration *owner; /* the function that declares it, or NULL */
    bool is_defined;
    bool is_external;      /* other units can name it */
    bool is_in_system;     /* a system header declares it, or the compiler itself */
    bool is_address_taken; /* a function is used as a value; a pointer to a variable may be kept */
    bool is_written;       /* a variable, other than by its initialiser */
    bool is_called;
    bool is_cast;       /* a function that may be called through a pointer of another type */
    bool is_case_label; /* a constant that is part of one */
    bool is_weak;
    bool has_other_name; /* by the attribute `alias`; or another type, in another unit */
    bool never_returns;
    bool is_inline;
    bool runs_unseen;    /* a constructor, a destructor or an interrupt handler */
    const char *refusal; /* what a function holds that is not modelled, or NULL */
    Span refusal_span;   /* where */
    bool is_overlaid;    /* a bit-field, or a field that may share its bytes with another */
    Span text;           /* all of a function's definition; the replacement text of a macro */
    CNode *initial;      /* of a variable, an enumerator or a macro; or NULL */
    CNode *length;       /* of an array, as it is written; or NULL */
    CNode *body;         /* of a function; or NULL */
    uint32_t start;      /* of a function's definition, in the text of its unit */
    CDeclarationList parameters;
};

/* Whether it is a macro, an enumerator, or a `const` number with a constant for its value. */
bool c_is_named_constant(const CDeclaration *declaration);

/* ---- The program ---- */

/* One file that is given to the compiler. */
struct CUnit {
    const Source *source;
    const char *text; /* preprocessed by clang, with line markers and without comments */
    uint32_t length;
    const char *path;     /* for a compiler: of the source, or of a temporary copy in UTF-8 */
    const char *compiler; /* that compile_commands.json names; or NULL */
    const char *clang;    /* the program that goes with the libclang in use */
    /* The user's flags, for a compiler that runs in our own folder, less those that name outputs;
     * and those among them that bear on what the text means, as clang takes them. */
    WordList flags, clang_flags;
};

typedef struct {
    VECTOR(CUnit *) units;
    CDeclarationList declarations;
    CDeclarationList functions; /* those with a body, in the order of the text */
    /* Uses of named constants that have decided which text is read; and the result of a sizeof. */
    CNodeList tested_constants, sizing_constants;
    KeyMap annotated_names; /* from the address of a name in an annotation to its declaration */
    const CType *int_type;
    int64_t pointer_size;
    /* Signatures that a cast leads to, and that one of a pointer's value leads from; the empty one
     * stands for a type with no prototype. */
    Map cast_to, cast_from;
    bool has_assembly;
    bool makes_function_pointers; /* out of integers or pointers to data */
    bool signed_overflow_wraps;   /* -fwrapv */
} CProgram;

#endif
