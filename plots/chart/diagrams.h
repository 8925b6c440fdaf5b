/* The charts of a study. Its formulas must have no symbols but those that vary.
 *
 * A pole, or a region where a condition fails, is a gap. Each function returns NULL after reporting
 * an error, as when the whole chart would be a gap. */
#ifndef PLOTS_CHART_DIAGRAMS_H
#define PLOTS_CHART_DIAGRAMS_H

#include "formulas/breakdown.h"
#include "plots/chart/study.h"

/* Time against the one name that varies. Series i is case i. */
Chart *diagram_of_times(const Workspace *work, const Study *given);

/* Where the time goes: stacked areas if a name varies, with a panel for each case, and else a bar
 * for each. The smallest parts are drawn as one. */
Chart *diagram_of_parts(const Workspace *work, const Study *study, BreakdownKind kind);

/* The fastest case in each panel, as two names vary. */
Chart *diagram_of_winners(const Workspace *work, const Study *given);

#endif
