/* What a chart of formulas shows: each source under each setting, over the ranges that vary.
 *
 * A study starts with a case for each source. Branching multiplies its cases, by machines or by
 * values of a name. The charts that can be drawn of it are in diagrams.h. */
#ifndef PLOTS_CHART_STUDY_H
#define PLOTS_CHART_STUDY_H

#include "formulas/compare/comparison.h"
#include "plots/chart/chart.h"

typedef struct {
    const Derivation *derivation;
    size_t source, setting, panel; /* indices into the study's lists */
    bool is_edge; /* the best or the worst case of a source that is drawn as a band */
} Case;

typedef struct {
    VECTOR(Case) cases; /* by source, then by setting */
    NameList sources;
    NameList settings, panels; /* each starts as a list of one empty label */
    Range ranges[2];           /* closed; across, then upward */
    size_t range_count;
    bool log_x, log_y;
    const char *title; /* NULL for the chart's own */
    NameList notes;
} Study;

/* The derivations share their bindings, which leave free the names that will vary. */
Study study_of(const Workspace *work, DerivationList derivations);

/* Replaces each source whose time has open flows that do not vary with its worst and its best case,
 * if those have none. Call it before branching. */
void study_bound_open_flows(const Workspace *work, Study *study, ExprList varied);

/* Another machine, or a value for a name. */
typedef struct {
    const char *label;
    const Machine *machine;
    const char *name;
    const Expr *value;
} Branch;

/* Replaces each case with one for each branch. Both return false after reporting errors. */
bool study_branch(const Workspace *work, Study *study, const Branch *branches, size_t count);
bool study_each(const Workspace *work, Study *study, const Expr *symbol, ExprList values);

/* What the user asks of a chart, apart from the sources. */
typedef struct {
    Range ranges[2]; /* closed; across, then upward */
    size_t range_count;
    VECTOR(Series) each;
    bool log_x, log_y;
    const char *title; /* NULL for the chart's own */
    NameList point_files;
    bool keeps_unit; /* the user chose it */
} ChartRequest;

/* The names of --vary and --each. */
ExprList request_symbols(Arena *arena, const ChartRequest *request);

/* Takes the ranges, axes and title, and branches on each list of values. Returns false after
 * reporting errors, as when a name is left unbound. */
bool study_apply(const Workspace *work, Study *study, const ChartRequest *request);

/* Gives each setting a panel of its own. */
void study_settings_to_panels(Arena *arena, Study *study);

/* "lisp2, beta = 0.3": as much as tells the case from the others in its panel. */
const char *case_title(Arena *arena, const Study *study, const Case *one);

void names_add_once(Arena *arena, NameList *names, const char *name);

/* "first, second", or whichever is not empty. */
const char *labels_joined(Arena *arena, const char *first, const char *second);

/* As people write it, "µs" and not "us"; NULL for none. The second is of a derivation's times. */
const char *unit_for_people(Unit unit);
const char *time_unit(const Derivation *derivation);

/* "Machine: pdp10. Assumptions: paper." */
const char *study_bindings_note(Arena *arena, const Study *study);

/* An empty chart with the study's axes, and with notes that name its machines and assumptions. */
Chart *study_chart(const Workspace *work, const Study *study, ChartKind kind, const char *title);

#endif
