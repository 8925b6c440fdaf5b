/* Speaking to gnuplot: its strings, its axes, and running it. */
#ifndef PLOTS_CHART_GNUPLOT_H
#define PLOTS_CHART_GNUPLOT_H

#include "plots/chart/scale.h"

/* A string literal that shows the text as it is, on one line, provided that enhanced text is off.
 * Nothing in it is run or expanded. */
const char *gnuplot_string(Arena *arena, const char *text);

/* A string literal that names, byte for byte, a file in the folder where gnuplot runs. */
const char *gnuplot_file_name(Arena *arena, const char *name);

/* Sets the range and ticks of the axis 'x' or 'y'. */
void gnuplot_set_scale(Text *script, char name, const Scale *scale);

#define GNUPLOT_ADVICE                                                                             \
    "install it with 'apt install gnuplot-nox', 'dnf install gnuplot' or 'brew install gnuplot'"

bool gnuplot_is_installed(Arena *arena);

/* Appends what the script prints. Reports its failure, and what to install if that is the cause. */
bool gnuplot_run(const char *script, Text *output, Diagnostics *diagnostics);

#endif
