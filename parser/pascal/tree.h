/* The resolved syntax tree of a Pascal program: expressions, statements, routines.
 *
 * Everything lives in the arena given to pascal_parse and is read-only once that returns. Nodes are
 * flat records, so a walk needs no case for each kind: the fields that a kind does not use are
 * NULL or empty. No path from a routine's body to a leaf is longer than PARSER_MAX_DEPTH, so a
 * walk may recurse. Ids are dense, from 0 to the totals in Program, for indexing side tables. */
#ifndef PARSER_PASCAL_TREE_H
#define PARSER_PASCAL_TREE_H

#include <stdbool.h>
#include <stdint.h>

#include "parser/annotation.h"
#include "parser/pascal/declaration.h"
#include "support/source.h"

typedef struct Statement Statement;

typedef enum {
    EXPRESSION_INTEGER,     /* value */
    EXPRESSION_REAL,        /* text: the literal as written */
    EXPRESSION_STRING,      /* text, after quotes and #13 are decoded; one character is a char */
    EXPRESSION_NIL,         /* nil */
    EXPRESSION_NAME,        /* declaration: anything but a call; see with_record for fields */
    EXPRESSION_FIELD,       /* left.text; declaration is the field, NULL if the record is unknown */
    EXPRESSION_INDEX,       /* left[arguments]: a[i, j] is one node with two arguments */
    EXPRESSION_DEREFERENCE, /* left^ */
    EXPRESSION_ADDRESS,     /* @left; for a routine, left is a NAME and not a call */
    EXPRESSION_CALL,        /* see CallKind; a call without parentheses is one too */
    EXPRESSION_CAST,        /* type(left) */
    EXPRESSION_UNARY,       /* op left */
    EXPRESSION_BINARY,      /* left op right; "x is nil" is x = nil */
    EXPRESSION_SET,         /* [arguments], also as an open-array argument */
    EXPRESSION_RANGE,       /* left..right, in sets, case labels and slices */
    EXPRESSION_FORMAT,      /* left:arguments, the field widths of write and str */
    EXPRESSION_AGGREGATE    /* (arguments): the initial value of an array or record */
} ExpressionKind;

typedef enum {
    OPERATOR_NONE,
    OPERATOR_ADD,      /* also unary + */
    OPERATOR_SUBTRACT, /* also unary - */
    OPERATOR_MULTIPLY,
    OPERATOR_DIVIDE, /* the real "/" */
    OPERATOR_DIV,
    OPERATOR_MOD,
    OPERATOR_POWER, /* ** */
    OPERATOR_SHL,
    OPERATOR_SHR,
    OPERATOR_AND,
    OPERATOR_OR,
    OPERATOR_XOR,
    OPERATOR_NOT,
    OPERATOR_SYMMETRIC_DIFFERENCE, /* >< */
    OPERATOR_EQUAL,
    OPERATOR_NOT_EQUAL,
    OPERATOR_LESS,
    OPERATOR_LESS_EQUAL,
    OPERATOR_GREATER,
    OPERATOR_GREATER_EQUAL,
    OPERATOR_IN
} Operator;

/* In every call, text is the name as written and left, if not NULL, is evaluated too. A use of an
 * operator that the program overloads is a CALL_ROUTINE with the operands as arguments. */
typedef enum {
    CALL_NONE,
    CALL_ROUTINE,  /* declaration->routine, after overloading; it may be external, with no body */
    CALL_VARIABLE, /* through left, a routine parameter or a value of procedural type */
    CALL_LIBRARY,  /* declaration->library */
    CALL_UNDEFINED /* declaration is undeclared; in "x.f(y)" left is x */
} CallKind;

struct Expression {
    ExpressionKind kind : 6;
    Operator op : 5;
    CallKind call : 3;
    bool is_constant : 1;       /* made of constants alone, so the compiler evaluates it */
    bool has_value : 1;         /* a constant ordinal whose value is known */
    bool full_boolean : 1;      /* an "and" or "or" written under {$B+} */
    bool checks_assertions : 1; /* a name or call written under {$C+} */
    bool parenthesized : 1;     /* the span includes the parentheses */
    /* A name inside a "with" on a record whose fields are not known. It may be one of those, and
     * not what `declaration` says, so it is never constant. A call by such a name has it too. */
    bool may_be_field : 1;
    int id;
    int height;      /* nodes on the longest path from here to a leaf */
    int first_token; /* its place in the order of reading, across included files */
    Span span;
    const Type *type; /* never NULL; TYPE_UNKNOWN if nothing tells, and for a procedure's call */
    Expression *left, *right;
    ExpressionList arguments;
    Declaration *declaration;
    const char *text;
    union {
        int64_t value;                 /* if has_value */
        const Expression *with_record; /* a NAME of a field: its record in the "with" around it */
        struct Name *name;             /* only until it is resolved */
    };
    Annotation *annotations; /* only on the right operand of "and" and "or" */
};

typedef enum {
    STATEMENT_EMPTY,    /* its span has no length and lies at the end of the token before it */
    STATEMENT_ASSIGN,   /* target := value, or target op= value; a sketch's target may be a call */
    STATEMENT_CALL,     /* value: an EXPRESSION_CALL. exit, break, halt and inc are library calls */
    STATEMENT_COMPOUND, /* begin statements end; there is at least one, if only an empty one */
    STATEMENT_IF,       /* if value then body [else otherwise] */
    STATEMENT_CASE,     /* case value of arms [else otherwise] end */
    STATEMENT_WHILE,    /* while value do body */
    STATEMENT_REPEAT,   /* repeat body until value */
    STATEMENT_FOR,      /* for target := value to (or downto) limit do body */
    STATEMENT_FOR_IN,   /* for target in value do body; value may be the NAME of a type */
    STATEMENT_FOR_ALL,  /* a sketch's for (all ...) do body */
    STATEMENT_WITH,     /* with value do body; "with a, b" is two nested statements */
    STATEMENT_GOTO,     /* goto label; label->owner is the routine that it lands in */
    STATEMENT_LABELED   /* label: body */
} StatementKind;

typedef struct {
    Statement **items;
    int count;
} StatementList;

typedef struct {
    ExpressionList labels; /* constants and ranges */
    Statement *body;
} CaseArm;

typedef struct {
    CaseArm **items;
    int count;
} CaseArmList;

struct Statement {
    StatementKind kind : 8;
    Operator op : 6; /* of += and its like, else OPERATOR_NONE */
    bool downward : 1;
    /* A COMPOUND with no "begin" and "end" of its own: the body of a repeat, the else part of a
     * case, a unit's initialization. Other COMPOUNDs span from "begin" through "end". */
    bool is_bare : 1;
    unsigned height : 16;
    int id;
    int first_token;
    Span span;
    Expression *target, *value, *limit;
    Statement *body, *otherwise;
    StatementList statements;
    CaseArmList arms;
    Declaration *label;
    Annotation *annotations;
};

struct Routine {
    int id;                   /* its index in Program.routines */
    const char *name;         /* as written; the main block has the program's name, or "main" */
    Span name_span;           /* in the heading that has the body */
    Span span;                /* from that heading to the end of the body */
    Routine *parent;          /* the routine it is nested in; NULL at the top level and for main */
    Declaration *declaration; /* NULL for main */
    Signature signature;
    Declaration *result;    /* the DECLARATION_RESULT of a function, else NULL */
    DeclarationList locals; /* what its block declares, in order; main's are Program.globals */
    Statement *body;        /* a COMPOUND, which holds the body's annotations; NULL if external */
    bool is_inline;
    bool is_exported;      /* named in a unit's interface */
    bool is_used_as_value; /* somewhere a NAME, not a call, refers to it */
};

typedef struct {
    Routine **items;
    int count;
} RoutineList;

typedef enum {
    PROGRAM_COMPLETE, /* has a main block */
    PROGRAM_UNIT,
    PROGRAM_SKETCH /* routines with neither a main block nor a unit heading */
} ProgramKind;

/* As {$mode} sets it; DIALECT_DEFAULT if the text does not say. */
typedef enum {
    DIALECT_DEFAULT,
    DIALECT_FPC,
    DIALECT_OBJFPC,
    DIALECT_DELPHI,
    DIALECT_TURBO,
    DIALECT_ISO,
    DIALECT_MACPAS
} Dialect;

/* One {$i file}. A file that is included twice has two Sources. */
typedef struct {
    Span directive; /* the whole comment, in the including source */
    const Source *source;
} Include;

typedef struct {
    Include **items;
    int count;
} IncludeList;

/* What a directive of conditional compilation led to, in text that is read. */
typedef enum {
    BRANCH_TAKEN,   /* the text after it is read */
    BRANCH_SKIPPED, /* it is left out */
    BRANCH_NO_ELSE /* the {$endif} of a conditional that has no {$else}, after a branch was taken */
} DirectiveOutcome;

typedef struct {
    Span directive;
    DirectiveOutcome kind;
    bool tests_debugging; /* {$ifopt D+} or {$ifopt D-} */
} DirectiveBranch;

typedef struct {
    DirectiveBranch **items;
    int count;
} DirectiveBranchList;

typedef struct {
    const char **items;
    int count;
} FolderList;

typedef struct {
    ProgramKind kind;
    Dialect dialect;
    const char *mode;   /* in which reading began, as fpc's -M names it; NULL if none was given */
    FolderList folders; /* where units are sought, the source's own folder first */
    ExpressionList unit_files; /* the STRING of each "uses u in 'file'"; its span starts at "in" */
    DirectiveBranchList branches;
    ExpressionList tested_constants; /* a bare NAME for each constant that an {$if} rests on */
    const char *name;                /* from the heading, or NULL */
    const Source *source;
    Span heading;           /* "program x(...);" with its semicolon; no length if there is none */
    Span uses_clause;       /* the first "uses ...;"; no length if there is none */
    DeclarationList uses;   /* a DECLARATION_UNIT each */
    bool uses_unknown_unit; /* so undeclared names may be its variables or functions */
    bool uses_sketch_forms; /* "for (all", "is nil", "F(x) :=", "end; else", untyped parameters */
    IncludeList includes;   /* in the order of reading */
    RoutineList routines;   /* all, nested ones too, by first heading; main is the last */
    Routine *main; /* the main block, or a unit's initialization and finalization, or NULL */
    DeclarationList globals;
    DeclarationList declarations; /* all, by id, with the predefined and undeclared ones in use */
    int statement_count;
    int expression_count;
    Arena *nodes; /* holds the statements and expressions, which are most of the tree */
} Program;

/* Frees them early. Declarations and annotations stay. */
void program_free_nodes(Program *program);

/* The argument for a CALL_ROUTINE's parameter, or its default value, or NULL if there is neither.
 */
const Expression *call_argument(const Expression *call, int index);

/* Which library routine an expression calls; LIBRARY_NONE if it is anything else. */
LibraryId call_library(const Expression *expression);

/* Whether the callee may assign to an argument: true for var and out parameters, for those that a
 * library routine writes, and for every argument of an undefined routine. */
bool call_may_write(const Expression *call, int index);

/* Whether an "and" or "or" works on truth values and not on bits. Operands of unknown type count
 * as truth values unless the other one is an integer. */
bool expression_is_logical(const Expression *expression);

bool operator_is_comparison(Operator op); /* = <> < <= > >=, but not "in" */
const char *operator_spelling(Operator op);
bool statement_is_loop(const Statement *statement);

#endif
