/* The table of known values, and the search that fills it with a stack of its own, so that a
 * recursion may be millions of calls deep. It serves exact values and floating point alike. */
#ifndef SYMBOLIC_RECURRENCE_MEMO_H
#define SYMBOLIC_RECURRENCE_MEMO_H

#include "symbolic/recurrence/definition.h"

typedef struct Call Call;

/* An argument: an interned expression, or a double. */
typedef union {
    const Expr *exact;
    double estimate;
    uint64_t bits;
} Key;

struct Call {
    const Recurrence *function;
    const Call *instance; /* stands for the values of the parameters */
    const void *value;    /* NULL until it is known */
    Call *next;           /* in the same bucket */
    uint32_t hash;
    bool is_waiting; /* for calls above it on the stack */
    Key keys[];
};

typedef enum {
    SEARCH_GOING,
    SEARCH_STOPPED,  /* by an attempt, for a reason of its own */
    SEARCH_CIRCULAR, /* a call needs its own value */
    SEARCH_ENDLESS,
    SEARCH_TOO_LONG
} SearchState;

typedef struct {
    Algebra *algebra;
    Arena *scratch;
    Arena *values; /* lasts as long as the table */
    const Call *instance;
    VECTOR(Call *) stack;
    SearchState state;
    const Call *circle; /* the call that needs itself */
} Search;

/* Searches may nest. Each is for one group, with one list of values for its parameters. */
Search search_begin(Algebra *algebra, const Group *group, const Key *parameters, bool is_exact);
void search_end(Search *search);

/* The value of a call; else NULL, and the call is put on the stack. */
const void *search_need(Search *search, const Recurrence *function, const Key *arguments);

/* The value of a call, if search_need gives all that it takes; else NULL. */
typedef const void *Attempt(void *context, const Call *call);

/* NULL unless the state is still SEARCH_GOING. The stack then shows where it stopped. */
const void *search_run(Search *search, const Recurrence *function, const Key *arguments,
                       Attempt *attempt, void *context);

#endif
