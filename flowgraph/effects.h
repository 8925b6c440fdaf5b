/* Where in the text each variable may be written, and where jumps may land.
 *
 * The whole program is numbered in the order of execution within a statement, and of the text
 * between statements, so that "between here and there" is a range of positions. Only whole
 * variables are followed. A write to an element changes neither a scalar nor the length of an
 * array. */
#ifndef FLOWGRAPH_EFFECTS_H
#define FLOWGRAPH_EFFECTS_H

#include "parser/pascal/tree.h"
#include "support/vector.h"

typedef uint32_t Position;

/* Offsets from the position at which a statement's own expressions begin. Calls nested in them come
 * first, since the compiler may order those as it likes; then variables are read; then the
 * assignment or the outermost call has its effect. */
enum { AT_NESTED_CALLS = 1, AT_READING, AT_EFFECT, POSITIONS_PER_STATEMENT };

typedef struct {
    Position start, end;
    Position own;   /* where its expressions are: `start`, or for a repeat after its body */
    Position cycle; /* of a loop: from here to `end` runs again and again */
    Position scope; /* up to here control can only arrive through this statement, labels aside */
    const Statement *loop; /* the innermost around it */
    const Routine *routine;
} Place;

typedef enum {
    WRITE_ASSIGN, /* variable := amount, or setlength(variable, amount) */
    WRITE_STEP,   /* by amount, or by 1 if that is NULL */
    WRITE_INPUT,  /* read or readln */
    WRITE_INDEX,  /* the for statement's own */
    WRITE_CALL,   /* inside a routine that is called here */
    WRITE_OTHER
} WriteKind;

typedef struct {
    Position position;
    WriteKind kind;
    bool subtracts;
    const Statement *statement;
    const Declaration *variable; /* under which it is written */
    const Expression *amount;
    const Routine *callee; /* of a WRITE_CALL, unless it goes through a variable */
} Write;

typedef VECTOR(Write) WriteList;

typedef struct {
    WriteList all;      /* by position; those through calls and other names too */
    bool is_untracked;  /* its address is taken, so anything may write it */
    const Write *only;  /* the one statement in the program that sets it, if there is just one */
    bool is_only_input; /* it is set by nothing but read and readln */
} Writes;

typedef struct Effects Effects;

Effects *effects_of(Arena *arena, const Program *program);
const Place *effects_place(const Effects *effects, const Statement *statement);
const Writes *effects_writes(Effects *effects, const Declaration *variable);

/* The index of the first write at or after a position; the count if there is none. */
size_t writes_from(const Writes *writes, Position position);

/* Whether any lies in the part of a loop that repeats. */
bool writes_in_loop(const Writes *writes, const Place *loop);

/* Whether a goto from outside [origin, end) may land inside [start, end). */
bool effects_entered_by_goto(const Effects *effects, Position origin, Position start, Position end);

/* Whether a goto at or after `position` may land at or before it, in its routine. */
bool effects_revisited_by_goto(const Effects *effects, const Routine *routine, Position position);

#endif
