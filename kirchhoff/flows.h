/* Every block's count in one run, from annotations, loop bounds and Kirchhoff's law.
 *
 * Counts are expressions in the user's symbols and the open flows. Nothing here is bound to the
 * user's definitions: substitute them into counts and conditions afterwards. */
#ifndef KIRCHHOFF_FLOWS_H
#define KIRCHHOFF_FLOWS_H

#include "flowgraph/graph.h"
#include "symbolic/substitute.h"

typedef struct {
    const Expr *symbol; /* IF_12, WHILE_7: a total for the run */
    const Block *block;
    Span span;
    const char *reason; /* why a loop's bounds did not give it; NULL for other flows */
} OpenFlow;

typedef enum {
    RELATION_NOT_NEGATIVE,
    RELATION_ZERO,
    RELATION_NOT_ZERO,
    RELATION_POSITIVE
} Relation;

/* The counts hold only if `expr >= 0`, `= 0`, `<> 0` or `> 0`. No two are the same. */
typedef struct {
    const Expr *expr;
    Relation relation;
    Span span;
    const char *reason; /* "a count cannot be negative" */
    bool is_obvious;    /* it follows from the others, or says only that an open flow is not
                           negative: test it once its names are bound, but do not list it */
} Condition;

/* A named constant, or a variable with a known first value, that stands in counts as a symbol. */
typedef struct {
    const Expr *symbol;
    const Declaration *declaration;
    const Expr *definition;  /* as the source gives it, perhaps in other such symbols; or NULL */
    const Statement *set_by; /* gives a variable this value; NULL if it has it on entry */
} ProgramSymbol;

typedef struct {
    const Block *block;
    const Expr *weight;
} Weighted;

typedef VECTOR(Weighted) WeightedSum;

typedef enum {
    EQUATION_COUNT,   /* an annotation that each run must meet */
    EQUATION_AVERAGE, /* a probability, or a count that was summed through one */
    EQUATION_BOUNDS   /* from a loop's bounds, or a routine passed as an argument */
} EquationKind;

/* count(block) = constant + the sum of weight * count(block) over `terms`, in a run that calls the
 * entry once. Over several calls the constant is multiplied by their number, if its symbols keep
 * their values. These are what `check` holds against a run. */
typedef struct {
    EquationKind kind;
    Span span;
    const Block *block;
    const Expr *constant;
    WeightedSum terms;
    VECTOR(Condition) needs; /* where a range might be empty, it holds only if these do */
} Equation;

typedef struct {
    const FlowGraph *graph;
    Algebra *algebra;
    VECTOR(OpenFlow) open; /* in the order of the text */
    /* Symbols for values that the program computes and we cannot. They are not counts of their
     * blocks, but like open flows they are the user's to give. */
    VECTOR(OpenFlow) unknowns;
    VECTOR(Condition) conditions;
    VECTOR(ProgramSymbol) symbols; /* variables that are read or passed in have no definition */
    VECTOR(Equation) equations;
    struct Solution *solution;
} Flows;

typedef struct {
    /* Values that the user has given to symbols, or NULL. Where a nest of loops has different
     * counts in different ranges of a symbol, they choose the range. They enter no count. */
    Substitution *hints;
    /* Named constants take their values, from `hints` or else from the source, and do not stay
     * symbolic: for holding counts against a run of this very text. */
    bool pin_constants;
    /* Contradictions and negative counts are no error, and there are no conditions: a run is to say
     * which of the equations is false. */
    bool tolerant;
} FlowOptions;

/* Returns NULL after reporting a contradiction, a negative count or a bad annotation. */
Flows *flows_solve(Arena *arena, Algebra *algebra, const FlowGraph *graph, FlowOptions options,
                   Diagnostics *diagnostics);

const Expr *flows_count(const Flows *flows, const Block *block);

typedef enum {
    ORIGIN_ANNOTATED,  /* an annotation states this count */
    ORIGIN_BOUNDS,     /* a loop's bounds give it */
    ORIGIN_DERIVED,    /* Kirchhoff's law gives it from others */
    ORIGIN_OPEN,       /* it is an open flow */
    ORIGIN_UNREACHABLE /* it is 0 */
} CountOrigin;

CountOrigin flows_origin(const Flows *flows, const Block *block);

/* How often these charges are incurred in the run, added up; for stated costs, their whole time.
 * One call for many charges takes linear time, where adding their counts might not. */
const Expr *flows_total(const Flows *flows, const Charge *const *charges, size_t count);

/* What one execution of its block adds to that total: 1, the items of a copy, or a stated cost.
 * NULL for a stated cost that changes from one execution to the next. */
const Expr *flows_charge_weight(const Flows *flows, const Charge *charge);

/* "N - 1 >= 0", with `expr` in place of the condition's own, so that it can be shown once bound. */
const char *condition_text(Arena *arena, Algebra *algebra, const Expr *expr, Relation relation);

typedef enum { VERDICT_HOLDS, VERDICT_FAILS, VERDICT_UNKNOWN } Verdict;

/* Unknown while `expr` has a symbol. */
Verdict condition_verdict(Algebra *algebra, const Expr *expr, Relation relation);

#endif
