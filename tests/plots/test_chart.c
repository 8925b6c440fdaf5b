/* The chart layer's own arithmetic: ticks, labels, layout, data and encodings. */
#include "tests/unit.h"

#include "plots/chart/data.h"
#include "plots/chart/layout.h"
#include "plots/report/html.h"

#include <math.h>

static const char *ticks_of(Arena *arena, Axis axis, size_t most)
{
    Chart *chart = chart_new(arena, CHART_CURVES, "");
    chart->x = axis;
    const Scale scale = scale_across(chart, most);
    Text labels = text_new(arena);
    for (size_t i = 0; i < scale.ticks.count; i++)
        text_printf(&labels, "%s%s", i ? " " : "", scale.ticks.items[i].label);
    return labels.chars;
}

static void ticks_are_round_numbers(void **state)
{
    assert_string_equal(ticks_of(*state, (Axis){.low = 0, .high = 1}, 5), "0 0.2 0.4 0.6 0.8 1");
    assert_string_equal(ticks_of(*state, (Axis){.low = -7, .high = 12}, 5), "-5 0 5 10");
    assert_string_equal(ticks_of(*state, (Axis){.low = 0, .high = 3e7}, 3), "0 1e7 2e7 3e7");
    assert_string_equal(ticks_of(*state, (Axis){.logarithmic = true, .low = 1, .high = 100}, 8),
                        "1 2 5 10 20 50 100");
    assert_string_equal(ticks_of(*state, (Axis){.logarithmic = true, .low = 1e-6, .high = 1e9}, 4),
                        "1e-5 1 100000");
}

static void text_is_shortened_between_characters(void **state)
{
    assert_string_equal(text_shortened(*state, "αβγδεζηθι", 9), "αβγδεζηθι");
    assert_string_equal(text_shortened(*state, "αβγδεζηθικ", 9), "αβγ...θικ");
}

static void a_long_legend_fits_under_the_plot(void **state)
{
    Chart *chart = chart_new(*state, CHART_CURVES, "Title");
    for (int i = 0; i < 20; i++)
        chart_add_series(chart, SERIES_LINE, arena_printf(*state, "%0*d", 4 * i + 1, i));
    for (int width = CHART_NARROW_WIDTH; width <= CHART_WIDTH; width *= 2) {
        const Layout layout = layout_chart(chart, width);
        assert_int_equal(layout.legend.count, 20);
        for (size_t i = 0; i < layout.legend.count; i++) {
            const LegendEntry *entry = &layout.legend.items[i];
            assert_true(entry->place.y >
                        layout.panels.items[0].top + layout.panels.items[0].height);
            assert_true(entry->place.y < layout.height);
            assert_true(entry->place.x + text_pixels(entry->title, FONT_SIZE) <= width);
        }
    }
}

static void series_are_merged_into_rows(void **state)
{
    Chart *chart = chart_new(*state, CHART_CURVES, "");
    chart->x.name = "N";
    chart->y.unit = "ms";
    ChartSeries *line = chart_add_series(chart, SERIES_LINE, "a, b");
    ChartSeries *points = chart_add_series(chart, SERIES_POINTS, "c");
    chart_add_point(chart, line, 1, 10);
    chart_add_point(chart, line, 3, NAN);
    chart_add_point(chart, points, 1, 11);
    chart_add_point(chart, points, 1, 12);
    chart_add_point(chart, points, 2, 21);
    assert_string_equal(chart_csv(chart), "N,\"a, b (ms)\",c (ms)\n1,10,11\n1,,12\n2,,21\n3,,\n");
}

/* The test vectors of RFC 4648. */
static void images_are_in_base64(void **state)
{
    assert_string_equal(html_svg_address(*state, "foob"), "data:image/svg+xml;base64,Zm9vYg==");
    assert_string_equal(html_svg_address(*state, "fooba"), "data:image/svg+xml;base64,Zm9vYmE=");
    assert_string_equal(html_svg_address(*state, "foobar"), "data:image/svg+xml;base64,Zm9vYmFy");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ARENA_TEST(ticks_are_round_numbers), ARENA_TEST(text_is_shortened_between_characters),
        ARENA_TEST(a_long_legend_fits_under_the_plot), ARENA_TEST(series_are_merged_into_rows),
        ARENA_TEST(images_are_in_base64)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
