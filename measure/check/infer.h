/* Proposes annotations for a program's open flows, from runs at several sizes. */
#ifndef MEASURE_CHECK_INFER_H
#define MEASURE_CHECK_INFER_H

#include "formulas/derivation.h"
#include "measure/check/exact_fit.h"
#include "measure/instrument/counting.h"

/* A constant of the program, or a {NAME} in its input, and the values that it takes. */
typedef struct {
    const Expr *symbol;
    const long *values; /* distinct and ascending; NULL for all from `low` on */
    long low;
    size_t count;
} VariedName;

typedef struct {
    DeriveOptions derive;
    RunOptions run; /* its input is a pattern, and is never shared */
    VECTOR(VariedName) axes;
    size_t most_runs; /* beyond this, a seeded sample of the combinations is run */
} InferOptions;

typedef struct {
    OpenFlow flow;
    const Brackets *brackets; /* for its annotation; NULL if none can stand at the flow */
    const Expr **counts;      /* by point; NULL if a counter cannot see it */
    ExactFit fit;
    /* With one axis and no fit: a formula that fits once the first `skipped` points are left out.
     */
    const Expr *later_formula;
    size_t skipped;
} Proposal;

typedef struct {
    const FlowGraph *graph;
    Samples samples;
    VECTOR(Proposal) proposals; /* one for each open flow */
    NameList fixed; /* constants that were not varied, whose values a formula may have built in */
} Inference;

/* Returns NULL after reporting errors, of which a failed run is one. */
Inference *infer_flows(const Workspace *work, const Input *subject, const Bindings *bindings,
                       const InferOptions *options);

/* "{@ N - 1 in total }"; NULL if nothing fits, or if no annotation can stand at the flow. */
const char *proposal_annotation(const Workspace *work, const Proposal *proposal);

/* The bytes of the main source, encoded as it was, with each annotation that belongs in it. */
Text inference_annotated(const Workspace *work, const Inference *inference);

#endif
