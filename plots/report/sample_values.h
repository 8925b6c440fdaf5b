/* A value for every name that a report's formulas leave free.
 *
 * Formulas need none, but shares, charts and sliders do. Where the user has given no value, an
 * example is chosen that meets the conditions, and the page says that it is one. */
#ifndef PLOTS_REPORT_SAMPLE_VALUES_H
#define PLOTS_REPORT_SAMPLE_VALUES_H

#include "plots/chart/study.h"
#include "symbolic/substitute.h"

typedef enum {
    UNKNOWN_REQUESTED, /* named by --vary or --each, or chosen to vary */
    UNKNOWN_PARAMETER,
    UNKNOWN_OPEN_FLOW,
    UNKNOWN_COST /* always 1 */
} UnknownKind;

typedef struct {
    const Expr *symbol, *value;
    UnknownKind kind;
} Unknown;

typedef struct {
    ChartRequest request; /* the user's, with a range chosen if there was none and could be one */
    VECTOR(Unknown) unknowns;
    Substitution *values;
} SampleValues;

SampleValues sample_values_choose(const Workspace *work, DerivationList derivations,
                                  const ChartRequest *request);

/* NaN if it has no value there. */
double sample_values_evaluate(const Workspace *work, const SampleValues *example, const Expr *expr);

/* Whether the derivation's conditions hold there. */
bool sample_values_suits(const Workspace *work, const SampleValues *example,
                         const Derivation *derivation);

/* The derivation with values for the unknowns that were not requested. NULL after reporting a
 * condition that then fails. */
Derivation *sample_values_bind(const Workspace *work, const SampleValues *example,
                               const Derivation *derivation);

/* "N = 100, IF_12 = 10, each cost = 1", with or without the requested names; may be "". */
const char *sample_values_text(const Workspace *work, const SampleValues *example,
                               bool with_requested);

#endif
