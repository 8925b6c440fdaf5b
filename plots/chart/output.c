/* Choosing a chart's form by the file's extension. gnuplot prints a picture and never opens the
 * user's file, so a failure leaves an existing one as it was. */
#include "plots/chart/data.h"
#include "plots/chart/gnuplot.h"
#include "plots/chart/script.h"
#include "plots/chart/text_chart.h"
#include "support/files.h"

#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { USUAL_COLUMNS = 80, FEWEST_COLUMNS = 48, MOST_COLUMNS = 130 };

static const char *const PICTURE_EXTENSIONS[] = {
    [PICTURE_SVG] = ".svg", [PICTURE_PNG] = ".png", [PICTURE_PDF] = ".pdf"};

static bool picture_format_of(const char *path, PictureFormat *format)
{
    for (size_t i = 0; i < COUNT_OF(PICTURE_EXTENSIONS); i++)
        if (ends_with(path, PICTURE_EXTENSIONS[i])) {
            *format = (PictureFormat)i;
            return true;
        }
    return false;
}

bool chart_can_write(const char *path)
{
    PictureFormat format;
    return picture_format_of(path, &format) || ends_with(path, ".gp") || ends_with(path, ".csv");
}

const char *chart_svg(const Chart *chart, int width, Diagnostics *diagnostics)
{
    Text svg = text_new(chart->arena);
    const char *script = chart_script(chart, PICTURE_SVG, width, NULL);
    return gnuplot_run(script, &svg, diagnostics) ? svg.chars : NULL;
}

static int terminal_columns(void)
{
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0)
        return USUAL_COLUMNS;
    return size.ws_col < FEWEST_COLUMNS ? FEWEST_COLUMNS
           : size.ws_col > MOST_COLUMNS ? MOST_COLUMNS
                                        : size.ws_col;
}

/* Running name.gp draws name.svg. */
static const char *script_for_file(const Chart *chart, const char *path)
{
    const char *name = path_base(path);
    const int stem = (int)(strlen(name) - strlen(".gp"));
    return chart_script(chart, PICTURE_SVG, CHART_WIDTH,
                        arena_printf(chart->arena, "%.*s.svg", stem, name));
}

bool chart_render(const Chart *chart, const char *path, Text *out, Diagnostics *diagnostics)
{
    if (!path)
        return chart_in_characters(chart, terminal_columns() - 1, out, diagnostics);
    PictureFormat format;
    if (picture_format_of(path, &format))
        return gnuplot_run(chart_script(chart, format, CHART_WIDTH, NULL), out, diagnostics);
    if (!chart_can_write(path)) {
        report_error(diagnostics, NOWHERE, "'%s' does not end in " CHART_EXTENSIONS, path);
        return false;
    }
    text_add(out, ends_with(path, ".gp") ? script_for_file(chart, path) : chart_csv(chart));
    return true;
}

bool chart_write(const Chart *chart, const char *path, Diagnostics *diagnostics)
{
    Text out = text_new(chart->arena);
    return chart_render(chart, path, &out, diagnostics) &&
           file_write(path, out.chars, out.length, diagnostics);
}
