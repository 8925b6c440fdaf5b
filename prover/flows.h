/* Every block's count in one run, from annotations, proofs and Kirchhoff's law.
 *
 * Counts are expressions in the user's symbols, the open flows, and indicators. Nothing here is
 * bound to the user's definitions: choose a piece, apply it to counts and conditions, and then
 * substitute.
 */
#ifndef PROVER_FLOWS_H
#define PROVER_FLOWS_H

#include "flowgraph/ssa.h"
#include "kirchhoff/solution.h"
#include "prover/flow_range.h"
#include "prover/pieces.h"
#include "prover/symbols.h"

typedef struct {
    const FlowGraph *graph;
    Algebra *algebra;
    OpenFlows open; /* in the order of the text */
    /* Symbols for values that the program computes and we cannot. They are not counts of their
     * blocks, but like open flows they are the user's to give. */
    OpenFlows unknowns;
    OpenFlows proved;         /* names that the user may still give, to overrule a proof */
    ConditionList conditions; /* see flows_conditions */
    ProgramSymbols symbols;   /* variables that are read or passed in have no definition */
    EquationList equations;
    FlowRanges ranges;
    bool is_mean; /* some count rests on a probability or a uniform value */
    Pieces pieces;
    Solution *solution;
    Ssa *ssa;
    struct Summer *summer;
    const Expr *const *bounds; /* by Block.id; if not NULL, flows_count gives these */
    KeyMap weighted_charges;   /* by index in the graph's charges */
    long *tallies;             /* by variable; zero between calls of flows_total */
} Flows;

typedef struct {
    /* Numbers that the user has given to symbols, or NULL. They enter no count, but a proof that
     * fails at these values is not used. */
    Substitution *hints;
    const Map *defined; /* the names that the user defines or varies, or NULL */
    /* Named constants take their values, from `hints` or else from the source, and do not stay
     * symbolic: for holding counts against a run of this very text. */
    bool pin_constants;
    /* Contradictions and negative counts are no error, and there are no conditions: a run is to say
     * which of the equations is false. */
    bool tolerant;
    bool keeps_flows_open;  /* advanced equations are stated, but give no count */
    bool is_for_bounds;     /* values that loops compute get no names; see extremes/extremes.h */
    bool names_inputs_only; /* nor do variables that are set once */
} FlowOptions;

/* Returns NULL after reporting a contradiction, a negative count or a bad annotation. */
Flows *flows_solve(Arena *arena, Algebra *algebra, const FlowGraph *graph, FlowOptions options,
                   Diagnostics *diagnostics);

const Expr *flows_count(const Flows *flows, const Block *block);
CountOrigin flows_origin(const Flows *flows, const Block *block);

/* How often these charges are incurred in the run, added up; for stated costs, their whole time.
 * One call for many charges takes linear time, where adding their counts might not. */
const Expr *flows_total(const Flows *flows, const Charge *const *charges, size_t count);

/* For a charge that is not simply one operation each time. */
typedef struct {
    const Expr *weight; /* NULL if it changes between executions */
    Equation total;     /* its terms are the sum over the run */
} WeightedCharge;

/* NULL for any other charge. */
const WeightedCharge *flows_weighted_charge(const Flows *flows, const Charge *charge);

/* What one execution of its block adds to that total: 1, the items of a copy, or a stated cost.
 * NULL for a stated cost that changes from one execution to the next. */
const Expr *flows_charge_weight(const Flows *flows, const Charge *charge);

/* piece_choose for all counts. An open flow that the run cannot reach in that piece is 0 there. */
Piece *flows_piece(const Flows *flows, PieceRequest request);

/* The piece's boundaries and the conditions within it, no two the same. */
ConditionList flows_conditions(Arena *arena, const Flows *flows, const Piece *piece);

#endif
