/* What the parts of the report share. Each part appends its HTML to `out`; those that can fail
 * return false after reporting. */
#ifndef PLOTS_REPORT_PAGE_H
#define PLOTS_REPORT_PAGE_H

#include "formulas/example.h"
#include "formulas/suited_unit.h"
#include "plots/report/html.h"
#include "plots/report/report.h"

typedef struct {
    const Workspace *work;
    Workspace quiet; /* for what the page can do without: it prints no messages */
    Arena *arena;
    const ReportRequest *request;
    ChartRequest charts; /* the user's, with a range chosen if there was none and could be one */
    Example example;
    DerivationList sources; /* each in the piece that holds at the example */
    DerivationList bound; /* by source: with the example's values, or NULL if they do not suit it */
    SuitedUnit shown;     /* of the times in tables and sliders */
    bool has_bands;       /* its studies go from the best case to the worst */
    bool has_gnuplot;
    Text out;
} Page;

/* ---- The parts ---- */

void page_heap(Page *page);                  /* page_heap.c */
bool page_comparison(Page *page);            /* page_comparison.c */
void page_sliders(Page *page, Text *script); /* page_sliders.c; `script` gets their model */
bool page_source(Page *page, size_t index);  /* page_source.c */
void page_bindings(Page *page);              /* page_bindings.c */

/* ---- The example, in page_example.c ---- */

/* Fills in `example` and `bound`, and adjusts `charts` and `sources`. */
void page_choose_example(Page *page);

/* The page as it would be if the open flows had no example values. It is only to be charted. */
Page page_with_open_flows(const Page *page);

/* First values for the names of all its pieces. */
Example page_names_of(const Page *page, const Derivation *derivation);

/* "N = 100, IF_12 = 10, each cost = 1", with or without the requested names; may be "". */
const char *page_example_text(const Page *page, bool with_requested);

/* ---- Their tools, in page.c ---- */

const char *escaped(const Page *page, const char *text);

/* A number to six digits, or a dash if it is not finite. */
const char *page_number(const Page *page, double value);

/* Fills in `shown`, to suit the times at the example. */
void page_choose_unit(Page *page);

/* A time in the sources' unit, as a number in the page's. */
const char *page_time_number(const Page *page, double time);

/* What times are counted in: "s", or "operations" if there is no machine; may be "". */
const char *page_unit(const Page *page);

/* "Time (s)" */
const char *page_time_heading(const Page *page);

/* A source's time at the example; NaN if a condition fails there. */
double page_time(const Page *page, size_t source);

/* The definition of a name that wins over any others, or NULL. */
const Definition *winning_definition(const Bindings *bindings, const char *name);

/* A study of sources that are bound to the example, as the request asks. A second range is fixed at
 * its example value unless `keeps_second_range`. */
bool page_study(const Page *page, const Workspace *work, DerivationList bound,
                bool keeps_second_range, Study *study);

/* Adds the chart in two widths, for the browser to choose from. NULL adds nothing. The
 * sliders take over the figure whose `id` is "curves"; the others have none. */
bool page_add_chart(Page *page, Chart *chart, const char *id);

#endif
