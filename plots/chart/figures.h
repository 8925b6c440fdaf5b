/* Figures 8 to 12 of Cohen and Nicolau and a few more, drawn from derived formulas. */
#ifndef PLOTS_CHART_FIGURES_H
#define PLOTS_CHART_FIGURES_H

#include "plots/chart/study.h"

typedef struct {
    Derivation *derivation; /* labelled with its built-in name; on a machine, and with `paper` */
    const char *theta;      /* its storage over the nominal, as a formula */
} FigureCompactor;

/* The time of a counted run of the compactor, in the derivation's unit. */
typedef double CountedTime(const Workspace *work, const Derivation *derivation, long cells,
                           double alpha, double beta);

typedef struct {
    const FigureCompactor *compactors; /* all the built-in ones */
    size_t count;
    long cells; /* NC */
    CountedTime *counted_time;
} FigureInputs;

typedef struct {
    const char *name;                                                  /* for its files */
    Chart *(*draw)(const Workspace *work, const FigureInputs *inputs); /* NULL after reporting */
} Figure;

enum { FIGURE_COUNT = 9 };
extern const Figure figures[FIGURE_COUNT];

#endif
