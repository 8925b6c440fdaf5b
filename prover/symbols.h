/* The symbols that stand in counts for a program's constants and variables.
 *
 * Each has the name that the program gives it. When two different things would share a name, the
 * entry's parameters and the global constants keep it, and the other gets its line added. */
#ifndef PROVER_SYMBOLS_H
#define PROVER_SYMBOLS_H

#include "flowgraph/ssa.h"
#include "kirchhoff/open_flows.h"
#include "prover/region.h"
#include "prover/sample.h"

/* A named constant, or a variable with one value that matters, that stands in counts as a symbol.
 */
typedef struct {
    const Expr *symbol;
    const Variable *variable;
    const Expr *definition;  /* as the source gives it, perhaps in other such symbols; or NULL */
    const Construct *set_by; /* gives a variable this value; NULL if it has it on entry */
    bool is_mean;            /* it stands for the mean of a parameter over the calls */
    bool is_elusive;         /* no one place in the source has the value */
} ProgramSymbol;

typedef VECTOR(ProgramSymbol) ProgramSymbols;

typedef struct {
    Solver *solver;
    const FlowGraph *graph;
    bool pins_constants; /* they take their values, and do not stay symbolic */
    const Map *defined;  /* the names that the user defines or varies, or NULL */
    Sample sample;
    ProgramSymbols listed;
    OpenFlows unknowns; /* values that the program computes and we cannot */
    SymbolNames names;
    KeyMap made; /* by variable and by the write that gives the value */
    KeyMap noted, issued, routines;
    KeyMap lenders; /* by a store's id: the call under whose variable's name its value is to go */
    /* An annotation's own symbol keeps its name to itself, unless a variable of that name has just
     * one value. */
    bool spares_annotations;
} Symbols;

Symbols *symbols_new(Solver *solver, const FlowGraph *graph, const Substitution *given,
                     bool pins_constants);

/* Whether the user gives this variable's name a number that can be meant for nothing else. */
bool symbols_is_given(Symbols *symbols, const Variable *variable);

/* What a routine's only store to a variable leaves in it is to be named as this call's caller has
 * it.
 */
void symbols_lend_name(Symbols *symbols, const Instruction *store, const Version *after_call);

/* For what a variable holds on entry to the run; for what a write gives it; for another value. */
const Expr *symbols_on_entry(Symbols *symbols, const Variable *variable);
const Expr *symbols_after(Symbols *symbols, const Variable *variable, const Instruction *write,
                          bool is_only);
const Expr *symbols_elsewhere(Symbols *symbols, const Variable *variable, Span span);
/* For the mean of a parameter over its routine's calls. */
const Expr *symbols_of_mean(Symbols *symbols, const Variable *parameter);

/* Lists a variable's symbol as the user's to give, once. */
void symbols_note_unknown(Symbols *symbols, OpenFlow listed);
/* NULL is any routine that we do not see. */
const Expr *symbols_of_routine(Symbols *symbols, const RoutineGraph *routine);
const Expr *symbols_of_constant(Symbols *symbols, const Variable *constant);

/* Whether the user has given a symbol a value that its own type cannot hold. */
bool symbols_has_value_out_of_type(const Symbols *symbols);

#endif
