/* Everything about some sources on one page, which needs no network and no other file. */
#ifndef PLOTS_REPORT_REPORT_H
#define PLOTS_REPORT_REPORT_H

#include "plots/chart/study.h"

/* What the page shows of a program, but cannot find for itself. Both are NULL for a formula file.
 */
typedef struct {
    const char *const *counts; /* of line n at n - 1, as text; NULL for a line that has none */
    const char *dot;           /* the flow graph, for Graphviz; NULL if it is too large to draw */
} ProgramViews;

typedef ProgramViews ViewFinder(const Workspace *work, const Derivation *derivation);

typedef struct {
    DerivationList derivations; /* under one set of bindings, with the request's names left free */
    ViewFinder *find_views;
    const ChartRequest *charts;
} ReportRequest;

/* Appends the page. Without gnuplot or Graphviz it lacks their pictures, and says so. Returns false
 * after reporting errors. */
bool report_page(const Workspace *work, const ReportRequest *request, Text *out);

#endif
