/* Each part is placed under the one before, at the layout's height so far. */
#include "plots/chart/layout.h"

#include "plots/chart/style.h"

#include <math.h>
#include <string.h>

enum {
    MARGIN = 14,
    LINE_HEIGHT = 20,
    AXIS_ROOM = 50,    /* under a frame, for its ticks and label */
    PANEL_GAP = 34,    /* between frames side by side */
    SAMPLE_WIDTH = 56, /* before a title in the legend */
    PLOT_HEIGHT = 400,
    SMALL_PLOT_HEIGHT = 270,
    BAR_HEIGHT = 38,
    NARROWEST_PANEL = 250,
    LONGEST_CATEGORY = 24,
    MOST_CAPTION_LINES = 6
};

/* The width of a character, as a share of the font's size. */
static const double CHARACTER_WIDTH = 0.55;

double text_pixels(const char *text, int font_size)
{
    size_t capitals = 0;
    for (const char *at = text; *at; at++)
        capitals += *at >= 'A' && *at <= 'Z';
    const double characters = (double)utf8_width(text, strlen(text)) + 0.3 * (double)capitals;
    return characters * CHARACTER_WIDTH * font_size;
}

static size_t characters_within(double pixels, int font_size)
{
    return (size_t)fmax(8, pixels / (CHARACTER_WIDTH * font_size));
}

static const char *skip_characters(const char *text, size_t count)
{
    for (; *text && count > 0; count--)
        do
            text++;
        while ((*text & 0xC0) == 0x80);
    return text;
}

const char *text_shortened(Arena *arena, const char *text, size_t most)
{
    const size_t width = utf8_width(text, strlen(text)), head = (most - 3) / 2;
    if (width <= most)
        return text;
    return arena_printf(arena, "%.*s...%s", (int)(skip_characters(text, head) - text), text,
                        skip_characters(text, width - (most - 3 - head)));
}

/* Where to break a line that has room for `most` characters: at a space if there is one. */
static const char *line_end(const char *text, size_t most)
{
    const char *limit = skip_characters(text, most), *end = limit;
    while (*limit && end > text && *end != ' ')
        end--;
    return end > text ? end : limit;
}

static void place_caption(Arena *arena, Layout *layout, const char *text, int font_size)
{
    const size_t most = characters_within(layout->width - 2 * MARGIN, font_size);
    text = text_shortened(arena, text, most * MOST_CAPTION_LINES);
    while (*text) {
        const char *end = line_end(text, most);
        const double height = 1.4 * font_size;
        const Caption caption = {arena_strndup(arena, text, (size_t)(end - text)),
                                 font_size,
                                 {MARGIN, layout->height + height / 2}};
        VECTOR_PUSH(arena, layout->captions, caption);
        layout->height += height;
        text = end + (*end == ' ');
    }
}

static size_t panel_columns(size_t panels, double width)
{
    const size_t most = (size_t)fmax(1, width / NARROWEST_PANEL);
    const size_t rows = (panels + most - 1) / most;
    return (panels + rows - 1) / rows;
}

static double panel_height(const Chart *chart, double picture_width)
{
    if (chart->plot_height > 0)
        return chart->plot_height;
    if (chart->kind == CHART_BARS)
        return BAR_HEIGHT * fmax(2, (double)chart->categories.count);
    if (picture_width <= CHART_NARROW_WIDTH || chart->panels.count > 3)
        return SMALL_PLOT_HEIGHT;
    return PLOT_HEIGHT;
}

static void choose_scales(const Chart *chart, Layout *layout)
{
    const double width = layout->width / (double)layout->panel_columns;
    layout->across = scale_across(chart, width > 500 ? 10 : 5);
    if ((double)(layout->across.ticks.count * (scale_label_width(&layout->across) + 2)) >
        width / FONT_SIZE / CHARACTER_WIDTH * 0.85)
        layout->across = scale_across(chart, width > 500 ? 5 : 3);
    layout->upward = scale_upward(chart, 8);
    for (size_t i = 0; i < layout->upward.ticks.count; i++) {
        Tick *tick = &layout->upward.ticks.items[i];
        tick->label = text_shortened(chart->arena, tick->label, LONGEST_CATEGORY);
    }
}

static void place_panels(const Chart *chart, Layout *layout)
{
    const size_t count = chart->panels.count ? chart->panels.count : 1;
    const size_t columns = layout->panel_columns = panel_columns(count, layout->width);
    choose_scales(chart, layout);
    const double labels = (double)scale_label_width(&layout->upward) * FONT_SIZE * 0.62;
    const double left = MARGIN + labels + (chart->kind == CHART_BARS ? 10 : 38);
    const double right = chart->kind == CHART_BARS ? 60 : 28;
    const double pitch = (layout->width - left - right + PANEL_GAP) / (double)columns;
    const double height = panel_height(chart, layout->width);
    for (size_t i = 0; i < count; i++) {
        if (i % columns == 0)
            layout->height += (chart->panels.count ? LINE_HEIGHT : 0) + MARGIN + height + AXIS_ROOM;
        const Box frame = {left + (double)(i % columns) * pitch,
                           layout->height - AXIS_ROOM - height, pitch - PANEL_GAP, height};
        VECTOR_PUSH(chart->arena, layout->panels, frame);
    }
}

bool series_is_in_legend(const Chart *chart, size_t index)
{
    const ChartSeries *series = chart->series.items[index];
    if (!series->title || (series->kind == SERIES_POINTS && series_has_partner(chart, series)))
        return false;
    for (size_t i = 0; i < index; i++) {
        const ChartSeries *earlier = chart->series.items[i];
        if (earlier->panel != series->panel && earlier->kind == series->kind &&
            earlier->family == series->family && earlier->variant == series->variant)
            return false;
    }
    return true;
}

/* Entries run down columns of equal width, and a family's stay together. */
static void place_legend(const Chart *chart, Layout *layout)
{
    const double room = layout->width - 2 * MARGIN;
    const size_t most = characters_within(room - SAMPLE_WIDTH, FONT_SIZE);
    double pitch = 0;
    size_t variants = 1;
    for (size_t i = 0; i < chart->series.count; i++) {
        if (!series_is_in_legend(chart, i))
            continue;
        const ChartSeries *series = chart->series.items[i];
        const char *title = text_shortened(chart->arena, series->title, most);
        VECTOR_PUSH(chart->arena, layout->legend, (LegendEntry){.series = series, .title = title});
        variants = series->variant < variants ? variants : series->variant + 1;
        pitch = fmax(pitch, SAMPLE_WIDTH + text_pixels(title, FONT_SIZE) + 8);
    }
    const size_t count = layout->legend.count;
    if (count == 0)
        return;
    const size_t most_columns = (size_t)fmax(1, room / pitch);
    const size_t families = (count + variants - 1) / variants;
    const size_t rows = (families + most_columns - 1) / most_columns * variants;
    const size_t columns = (count + rows - 1) / rows;
    const double left = MARGIN + fmax(0, room - (double)columns * pitch) / 2 + SAMPLE_WIDTH;
    for (size_t i = 0; i < count; i++) {
        const size_t column = i / rows, row = i % rows;
        layout->legend.items[i].place = (ChartPoint){
            left + (double)column * pitch, layout->height + ((double)row + 0.8) * LINE_HEIGHT};
    }
    layout->height += ((double)rows + 0.3) * LINE_HEIGHT;
}

Layout layout_chart(const Chart *chart, double width)
{
    Layout layout = {.width = width, .height = MARGIN};
    place_caption(chart->arena, &layout, chart->title ? chart->title : "", TITLE_FONT_SIZE);
    for (size_t i = 0; i < chart->notes.count; i++)
        place_caption(chart->arena, &layout, chart->notes.items[i], NOTE_FONT_SIZE);
    place_panels(chart, &layout);
    place_legend(chart, &layout);
    layout.height = ceil(layout.height + MARGIN);
    return layout;
}
