/* What the passes that prove counts share. Private to this folder.
 *
 * A variable's value is an expression in the user's symbols and in two kinds of placeholder: how
 * many passes a loop has made, and what a variable held when a routine was entered. A count is a
 * sum of such an expression over the executions of a block. sums.c works outwards, summing over
 * each loop and substituting at each call, until no placeholder is left. Whatever cannot be proved
 * on the way is unknown, with a reason, and its flow stays open. */
#ifndef KIRCHHOFF_ANALYSIS_H
#define KIRCHHOFF_ANALYSIS_H

#include "flowgraph/effects.h"
#include "kirchhoff/conservation.h"
#include "kirchhoff/flows.h"

/* A list of expressions that must not be negative. */
typedef struct Need {
    const Expr *expr;
    const struct Need *next;
} Need;

/* That of an array or string is its length; that of a routine is a symbol of its own. */
typedef struct {
    const Expr *expr; /* NULL if unknown */
    const Need *needs;
    const char *why; /* it is unknown */
} Value;

/* A place at which to read variables. */
typedef struct {
    Position position;
    const Statement *loop; /* the innermost that repeats it */
    const Routine *routine;
} Point;

/* A place over whose executions to sum. */
typedef struct {
    const Block *block;
    const Statement *loop;
} Spot;

typedef enum { PROGRESS_NOT_BEGUN, PROGRESS_UNDER_WAY, PROGRESS_DONE } Progress;

typedef struct {
    const Expr *symbol;
    const Statement *loop; /* it counts this loop's passes from 0; or else: */
    const RoutineGraph *routine;
    const Declaration *variable;
    Progress progress;
    Value constant; /* what it is in every call, if that is one thing */
    size_t last_search;
} Placeholder;

/* An annotation as a step outwards: a block runs `factor` times for each execution of `base`. */
typedef struct {
    Spot base;
    const Expr *factor;
    bool is_probability;
    bool is_mean; /* the factor holds only on average, and not at each execution */
} Link;

typedef struct {
    Arena *arena;
    Algebra *algebra;
    const FlowGraph *graph;
    FlowOptions options;
    Diagnostics *diagnostics;
    Flows *flows;
    Conservation law;
    Effects *effects;
    bool *is_never_run;      /* by Block.id; NULL if no annotation is 0 */
    const Variable *turn_of; /* by Block.id: those with one number run strictly in turn */

    Map name_holders;     /* the declaration that has first claim on each name */
    Map names_in_use;     /* by symbols that can appear in counts */
    Map name_repeats;     /* how many numbered forms each name has had */
    KeyMap symbols;       /* by declaration, and position if it has several values */
    KeyMap noted;         /* the symbols in Flows.unknowns */
    Substitution *sample; /* a likely value for each symbol */
    KeyMap guessed;       /* the symbols whose sample is only a guess */
    KeyMap placeholders;  /* by symbol */
    KeyMap entry_values;  /* by routine and variable */
    KeyMap passes;        /* by loop */
    KeyMap assigned;      /* the values of assignments, by position */
    KeyMap loops;
    KeyMap links;   /* by variable of the system */
    KeyMap reasons; /* why a block's count stayed open */
    uint8_t *runs_once;
    bool *is_being_summed, *is_being_proved; /* by routine */
    size_t searches;
    int depth;
    long fuel, reserve;
    bool is_exhausted; /* a sum has passed one of the algebra's limits, so only easy ones are tried
                        */
} Analysis;

/* value.c */
Value known(const Expr *expr);
Value unknown(Analysis *analysis, const char *format, ...) PRINTF_LIKE(2, 3);
Value needing(Analysis *analysis, Value value, const Expr *not_negative);
/* `expr`, under the needs of both values that it was made from. */
Value made_from(Analysis *analysis, const Expr *expr, Value first, Value second);
Value value_apply(Analysis *analysis,
                  const Expr *(*operation)(Algebra *, const Expr *, const Expr *), Value left,
                  Value right);
Value value_plus(Analysis *analysis, Value value, long amount);
Value value_substitute(Analysis *analysis, Value value, Substitution *substitution);
/* Unknown if it is a number that the type cannot hold. */
Value value_fitted(Analysis *analysis, Value value, const Type *type);
/* Each question gets an allowance of steps and depth, so that no program makes us hang. */
void begin_question(Analysis *analysis);
bool step_in(Analysis *analysis);
void step_out(Analysis *analysis);
Value too_involved(Analysis *analysis);
Point point_before(const Analysis *analysis, const Statement *statement);
Point point_of_reading(const Analysis *analysis, const Statement *statement);
const Statement *loop_around(const Analysis *analysis, const Statement *statement);
bool run_in_turn(const Analysis *analysis, const Block *first, const Block *second);

/* never.c */
void find_places_never_run(Analysis *analysis);
bool may_run(const Analysis *analysis, const Block *block);

/* symbols.c */
void reserve_names(Analysis *analysis);
const Expr *plain_symbol(Analysis *analysis, const char *name);
/* Whether the user gives this variable's name a number that can be meant for nothing else. */
bool is_bound_by_user(Analysis *analysis, const Declaration *variable);
/* `name`, or the first of name_2, name_3 and so on that is free. */
const Expr *unused_symbol(Analysis *analysis, const char *name);
/* For what a variable holds after a write, or on entry if that is NULL. */
const Expr *variable_symbol(Analysis *analysis, const Declaration *variable, const Write *write);
/* Lists a variable's symbol as the user's to give, once. */
void note_unknown(Analysis *analysis, OpenFlow listed);
const Expr *routine_symbol(Analysis *analysis, const Declaration *routine);
Value constant_value(Analysis *analysis, const Declaration *constant);
/* Its sign for likely values of the symbols; `is_guess` tells whether any had to be made up. */
ExprSign likely_sign(Analysis *analysis, const Expr *expr, bool *is_guess);

/* arithmetic.c */
Value value_of(Analysis *analysis, const Expression *expression, Point point);
/* As it is when stored in a variable of this type. */
Value value_as(Analysis *analysis, const Expression *expression, const Type *type, Point point);
Value length_of(Analysis *analysis, const Expression *array, Point point);
Value bound_of(Analysis *analysis, const Type *ordinal, bool upper, Point point);
Value values_in(Analysis *analysis, const Type *ordinal, Point point);

/* variables.c */
Value variable_value(Analysis *analysis, const Declaration *variable, Point point);

/* placeholders.c */
const Expr *pass_symbol(Analysis *analysis, const Statement *loop);
const Expr *entry_symbol(Analysis *analysis, const Routine *routine, const Declaration *variable);
Placeholder *placeholder_of(const Analysis *analysis, const Expr *symbol);
bool varies(const Analysis *analysis, const Expr *expr);
/* Replaces the entry values that are the same in every call. */
Value settled(Analysis *analysis, Value value);
/* Replaces the callee's entry values by what this call gives them. */
Value at_call(Analysis *analysis, const Expr *expr, const CallSite *site);
bool runs_at_most_once(Analysis *analysis, const Routine *routine);

/* loops.c */
typedef struct {
    Value passes;     /* for each arrival, if it is not left early */
    const Expr *room; /* where this is negative it makes no pass, whatever `passes` says */
    const char *leak; /* how it may be left early, or NULL */
    bool is_stuck;    /* its test never changes */
} Loop;

const Loop *loop_of(Analysis *analysis, const Statement *statement);
/* Its passes, needing the room for them; or 0, needing none, if the symbols' values leave none. */
Value passes_made(Analysis *analysis, const Loop *loop);

/* ranges.c: proves `expr >= 0` wherever a loop, or else the routine, evaluates it, adding to the
 * equation the conditions that this takes. Accepts only conditions that are likely to hold. */
bool prove_not_negative(Analysis *analysis, Equation *equation, const Expr *expr, Spot spot);
void add_need(Analysis *analysis, Equation *equation, const Expr *expr, Relation relation);

/* sums.c: adds to the equation the sum of a value over the executions of a spot, leaving out those
 * at which `room`, if given, is negative. Returns NULL, or why it could not. */
const char *sum_over(Analysis *analysis, Equation *equation, Spot spot, Value amount,
                     const Expr *room);

/* claims.c: false after reporting an error. */
bool state_claims(Analysis *analysis);
/* A stated cost, as a sum over the run; `weight` is NULL if it changes between executions. */
bool state_cost(Analysis *analysis, const Charge *charge, Equation *total, const Expr **weight);

/* bounds.c */
void state_bounds(Analysis *analysis);
const Expr *items_of(Analysis *analysis, const Charge *copy);

#endif
