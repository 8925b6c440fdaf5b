/* From a subject to its time-formula: the pipeline, and its result.
 *
 * The work has two halves. Analysis (graph, flows, a count for each operation) is done once.
 * Binding applies definitions and the machine to that, and can be repeated cheaply. */
#ifndef FORMULAS_DERIVATION_H
#define FORMULAS_DERIVATION_H

#include "formulas/bindings.h"
#include "formulas/input.h"
#include "prover/extremes/count_bound.h"
#include "prover/flows.h"

typedef struct {
    const char *entry; /* a routine or definition; NULL for the default */
    bool full_boolean;
    bool pin_constants; /* as in FlowOptions */
    Extreme extreme;    /* the case in which the open flows are closed, if any */
    bool bounds_blocks; /* in that case, each block's count is wanted too */
} DeriveOptions;

typedef struct {
    const char *name; /* in capitals */
    const Expr *symbol;
    const Expr *count; /* after the definitions and before the machine; never zero */
    const Expr *cost;  /* of one, in the machine's own unit; `symbol` if nothing gives it */
    const Expr *time;  /* count * cost, in the unit of the result */
    bool is_missing;   /* there is a machine, and neither it nor a definition gives the cost */
    bool is_estimate;  /* the cost is from a row marked as an estimate */
} OperationTime;

typedef struct {
    const Input *subject;
    const char *label; /* for legends: the subject's name, unless the caller changes it */
    const char *entry;
    const FlowGraph *graph; /* NULL for a formula file, */
    const Flows *flows;     /* and so is this; its counts are not bound */
    bool pins_constants;
    bool is_mean; /* its counts are means, from probabilities or uniform values */
    const struct OperationCounts *tally;
    Extreme extreme;
    bool bounds_blocks;
    const struct CaseAnalysis *cases; /* NULL unless it is a program's best or worst case */
    Reach reach;                      /* of the formula, in that case */

    Bindings bindings; /* with the names of the machine and the assumptions */
    /* The region in which the counts have the formulas below; NULL for a formula file. */
    const Piece *piece;
    ConditionList stated; /* the conditions of that piece, before binding */
    Unit unit;
    const Expr *formula;              /* the whole time: the operations' and `other` */
    VECTOR(OperationTime) operations; /* by name */
    const Expr *other;                /* time that belongs to no operation; often zero */
    VECTOR(OpenFlow) open;            /* those that no definition binds: counts, and then values */
    size_t open_counts;               /* how many of them are counts */
    /* Bound, undecided and distinct, the boundaries first, for testing. To show them, see
     * conditions.h. */
    ConditionList conditions;
    VECTOR(ProgramSymbol) constants; /* left as symbols, though the source gives them values */
    struct Expansion *expansion;
} Derivation;

typedef struct {
    Derivation **items;
    size_t count;
} DerivationList;

/* The pipeline. Returns NULL after reporting errors, of which a false condition is one. */
Derivation *derive(const Workspace *work, const Input *subject, DeriveOptions options,
                   const Bindings *bindings);

/* The same analysis under other bindings, which replace the old ones: start from bindings_copy of
 * derivation->bindings to add to them. For silence, pass a workspace with diagnostics_to(NULL). */
Derivation *derivation_rebind(const Workspace *work, const Derivation *derivation,
                              const Bindings *bindings);

/* The same bindings, in the piece that these choices lead to. */
Derivation *derivation_in_piece(const Workspace *work, const Derivation *derivation,
                                Choices choices);

/* The same subject and bindings in another case, or in none. NULL after reporting errors. */
Derivation *derivation_in_case(const Workspace *work, const Derivation *derivation,
                               Extreme extreme);

/* Binds each derivation's constants to the values in its own source, unless they vary or are
 * defined, so two sources may differ in one. False after reporting. */
bool derivations_take_constants(const Workspace *work, DerivationList derivations, ExprList varied);
/* A sentence that lists the values so taken, or NULL if there are none. */
const char *derivations_constants_note(Arena *arena, DerivationList derivations);

bool symbols_include(ExprList symbols, const Expr *symbol);

/* Any expression in the subject's symbols, such as a block's count: under the definitions; under
 * the machine too; and then also converted to the unit of the result. NULL after reporting. */
const Expr *derivation_count(const Workspace *work, const Derivation *derivation, const Expr *expr);
const Expr *derivation_value(const Workspace *work, const Derivation *derivation, const Expr *expr);
const Expr *derivation_time(const Workspace *work, const Derivation *derivation, const Expr *expr);

/* Whether an item of `open` is a value that the program computes, and not a count. */
bool open_flow_is_value(const Derivation *derivation, const OpenFlow *flow);

bool derivation_is_time_variable(const Derivation *derivation, const Expr *symbol);

#endif
