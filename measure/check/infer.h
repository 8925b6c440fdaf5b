/* Proposes annotations for a program's open flows, from runs at several sizes. */
#ifndef MEASURE_CHECK_INFER_H
#define MEASURE_CHECK_INFER_H

#include "measure/check/variation.h"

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
                       const Variation *options);

/* "{@ N - 1 in total }"; NULL if nothing fits, or if no annotation can stand at the flow. */
const char *proposal_annotation(const Workspace *work, const Proposal *proposal);

/* The bytes of the main source, encoded as it was, with each annotation that belongs in it. */
Text inference_annotated(const Workspace *work, const Inference *inference);

#endif
