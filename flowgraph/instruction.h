/* The instructions in a block, and the variables that they name.
 *
 * An instruction is also the value that it computes, and its operands are earlier instructions.
 * Variables are read and written by LOAD and STORE; ssa.h tells which write a read sees. Only
 * integers are followed. A record is a variable for each field, an array or string is the variable
 * that holds its length, and all else is memory whose contents are unknown. */
#ifndef FLOWGRAPH_INSTRUCTION_H
#define FLOWGRAPH_INSTRUCTION_H

#include "support/source.h"

#include <stdbool.h>

typedef struct Block Block;
typedef struct CallSite CallSite;
typedef struct Construct Construct;
typedef struct Instruction Instruction;
typedef struct RoutineGraph RoutineGraph;

typedef enum {
    SCALAR_NONE,    /* a real, a set, a pointer: nothing is known of its value */
    SCALAR_INTEGER, /* characters and enumerations too; a truth value has one bit */
    SCALAR_UNTYPED, /* in a sketch: taken for an integer in a loop's bounds */
    SCALAR_ROUTINE
} ScalarKind;

typedef struct {
    uint8_t kind : 2; /* a ScalarKind */
    bool is_signed : 1;
    bool wraps : 1; /* a result that does not fit keeps its low bits; else it is unknown */
    uint8_t bits;   /* 0 if it cannot overflow */
} ScalarType;

#define SCALAR_OTHER ((ScalarType){SCALAR_NONE, false, false, 0})
#define SCALAR_TRUTH ((ScalarType){SCALAR_INTEGER, false, false, 1})
#define SCALAR_UNBOUNDED ((ScalarType){SCALAR_INTEGER, true, false, 0})
#define SCALAR_LENGTH ((ScalarType){SCALAR_INTEGER, false, false, 0})

bool scalar_is_integer(ScalarType type); /* or untyped */
bool scalar_equal(ScalarType first, ScalarType second);

typedef enum {
    VARIABLE_STATIC, /* one for the whole run, whichever routine declares it */
    VARIABLE_LOCAL,  /* one for each call of its owner */
    VARIABLE_PARAMETER,
    VARIABLE_CONSTANT, /* named, and the user may give it another value */
    VARIABLE_TEMPORARY /* a local that the source does not name */
} VariableKind;

/* Two variables may have one name, or names that differ only in case. */
typedef struct Variable {
    uint32_t id; /* its index in FlowGraph.variables */
    ScalarType type;
    VariableKind kind : 3;
    bool is_reference : 1;    /* a parameter that stands for its argument's variable */
    bool is_length : 1;       /* of the array or string of this name */
    bool is_field : 1;        /* its name is the record's and the field's */
    bool is_untracked : 1;    /* its address is taken, or it is volatile: each read is unknown */
    bool has_other_homes : 1; /* a reference that may stand for any place in memory */
    bool is_exposed : 1;      /* code that we do not see may write it */
    bool is_lent : 1;         /* the same, once that code has had it by reference; see `loan` */
    bool is_undeclared : 1;
    bool is_number : 1;  /* an integer or a real as the source has it, and no character or truth
                            value */
    bool is_setting : 1; /* if nothing writes it, it stays a symbol as a constant does */
    bool is_pointer : 1; /* only differences of its values mean anything, so none gets a name */
    bool is_pinned : 1;  /* a constant that keeps its value, unless the user defines it */
    const char *name;
    Span span;
    const RoutineGraph *owner; /* that declares it; NULL for a global */
    const Instruction *initial;
    const char *decimal; /* the text of a real constant */
    /* The ends of a subrange, if they are named constants: its width then follows their values. */
    const Instruction *low, *high;
    /* It counts the passes of a for loop, but only while nothing else writes this, the index. */
    const struct Variable *index;
    /* The calls in its routine before this statement come before any loan; or NULL. */
    const Construct *loan;
    const void *syntax; /* its declaration, for the instrumenter; NULL for a part or a temporary */
} Variable;

typedef enum {
    OP_NUMBER,   /* number */
    OP_CONSTANT, /* variable */
    OP_ROUTINE,  /* routine, as a value; NULL for one that we do not see */
    OP_LOAD,     /* variable */
    OP_STORE,    /* variable := left, converted to its type */
    OP_INPUT,    /* a value that is read from outside */
    OP_UNKNOWN,  /* computed from left and right in a way that is not followed; see `why` */
    OP_ELEMENT,  /* the memory at subscript `right` of `variable`, or else of left */
    OP_POINTEE,  /* the memory that left points to */
    OP_FIELD,    /* a field of the memory left */
    OP_CALL,     /* site; it is the last of its block, and its value is the callee's result */
    OP_CALL_OUT, /* of code that we do not see, and which may call any routine used as a value */

    /* The exact result of each of these is converted to the instruction's type. */
    OP_CONVERT, /* to the type of `variable`, if that is not NULL */
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,      /* rounds towards zero */
    OP_REMAINDER,   /* has the sign of left */
    OP_MODULO,      /* is never negative */
    OP_DIVIDE_DOWN, /* by a positive number */
    OP_ROOT,        /* the square root of left, rounded down */
    OP_SHIFT_LEFT,
    OP_SHIFT_RIGHT, /* rounds down */
    OP_AND,         /* on bits, and so on truth values */
    OP_OR,
    OP_XOR,
    OP_MIN,
    OP_MAX,
    OP_EQUAL, /* 1 or 0 */
    OP_UNEQUAL,
    OP_LESS,
    OP_AT_MOST,
    OP_NOT,     /* 1 if left is 0, and else 0 */
    OP_PROVIDED /* left if right is true, and else unknown */
} Opcode;

struct Instruction {
    Opcode opcode : 8;
    bool is_update : 1; /* a STORE that the source writes as a step, such as inc(i) */
    bool fits : 1;      /* a STORE whose value is known to fit the variable */
    ScalarType type;
    uint32_t id;        /* it rises through a block, and through a routine's text */
    const Block *block; /* NULL if it is made of constants alone */
    Span span;
    const Instruction *left;
    union {
        const Instruction *right;
        const Construct *statement; /* of a LOAD, STORE or call */
    };
    union {
        int64_t number;
        const Variable *variable;
        const RoutineGraph *routine;
        const CallSite *site;
        const char *why; /* for the user; NULL to quote the span */
    };
    const Instruction *previous; /* in its block */
};

/* `right` if it is an operand, and else NULL. */
const Instruction *instruction_right(const Instruction *instruction);

/* Whether a store stands for an effect that the source does not spell out, such as a call's. */
bool store_is_clobber(const Instruction *store);

const char *opcode_name(Opcode opcode);

#endif
