/* The costs of a program's flows on this computer, and how well they predict. */
#ifndef MEASURE_CLOCK_HOST_HOST_MODEL_H
#define MEASURE_CLOCK_HOST_HOST_MODEL_H

#include "measure/clock/host/flow_terms.h"
#include "measure/fit/fit.h"

typedef struct {
    const Measurement *measurement;
    double predicted, left_out; /* by the model, and by one that was fitted without this size */
} PredictedSize;

typedef struct {
    FlowTerms terms;
    const Expr *size; /* the symbol by which ranges are told apart; NULL if none follows the work */
    CostData data;    /* its runs ascend in that symbol */
    CostModel costs;
    const Measurement **by_run;
    VECTOR(PredictedSize) sizes; /* in the order of the measurements */
    Accuracy accuracy;           /* relative, of the sizes left out */
    double noise;                /* how much a median run is slower than the fastest */
} HostModel;

const HostModel *host_model_fit(const ClockedProgram *program, const Measurements *measurements);

#endif
