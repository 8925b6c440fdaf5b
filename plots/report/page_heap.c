/* The report's map of a surveyed heap. It is drawn here, as gnuplot would add nothing to a grid. */
#include "plots/report/page.h"

#include "formulas/heap_file.h"

#include <inttypes.h>

static const char *shade_of(Arena *arena, int tenths)
{
    static const int garbage[] = {0xF3, 0xE3, 0xC0}, live[] = {0x00, 0x4A, 0x78};
    int mixed[3];
    for (size_t i = 0; i < COUNT_OF(mixed); i++)
        mixed[i] = garbage[i] + (live[i] - garbage[i]) * tenths / HEAP_MAP_ALL_LIVE;
    return arena_printf(arena, "#%02x%02x%02x", mixed[0], mixed[1], mixed[2]);
}

/* A rectangle for each run of one shade in a row. */
static void add_picture(Page *page, const HeapMap *map)
{
    enum { ROW_HEIGHT = 3, SPAN_WIDTH = 2 };
    const size_t rows = (map->count + HEAP_MAP_COLUMNS - 1) / HEAP_MAP_COLUMNS;
    text_printf(
        &page->out,
        "<svg id=\"heap-map\" class=\"chart\" viewBox=\"0 0 %d %zu\" role=\"img\" "
        "shape-rendering=\"crispEdges\" aria-label=\"Live data and garbage, by address\">\n",
        HEAP_MAP_COLUMNS * SPAN_WIDTH, rows * ROW_HEIGHT);
    for (size_t first = 0, end = 0; first < map->count; first = end) {
        do
            end++;
        while (end < map->count && end % HEAP_MAP_COLUMNS && map->live[end] == map->live[first]);
        text_printf(&page->out,
                    "<rect x=\"%zu\" y=\"%zu\" width=\"%zu\" height=\"2.7\" fill=\"%s\"/>\n",
                    first % HEAP_MAP_COLUMNS * SPAN_WIDTH, first / HEAP_MAP_COLUMNS * ROW_HEIGHT,
                    (end - first) * SPAN_WIDTH, shade_of(page->arena, map->live[first]));
    }
    text_add(&page->out, "</svg>\n");
}

static void add_caption(Page *page, const HeapMap *map)
{
    text_add(&page->out, "<figcaption class=\"aside\">All garbage ");
    for (int tenths = 0; tenths <= HEAP_MAP_ALL_LIVE; tenths++)
        text_printf(&page->out, "<span class=\"swatch\" style=\"background: %s\"></span>",
                    shade_of(page->arena, tenths));
    text_printf(&page->out,
                " all live. Addresses rise from the top left, by %" PRIu64
                " words a row.</figcaption>\n",
                map->span_words * HEAP_MAP_COLUMNS);
}

static void add_figures(Page *page, const Derivation *derivation)
{
    static const char *const rows[][2] = {{"NC", "Cells"},
                                          {"NMC", "Live cells"},
                                          {"NGB", "Blocks of garbage"},
                                          {"SIZEC", "Words per live cell"},
                                          {"NPC", "Pointers per live cell"},
                                          {"NIP", "Roots"}};
    Algebra *algebra = page->work->algebra;
    text_add(&page->out, "<table>\n");
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const Expr *value =
            derivation_count(&page->quiet, derivation, expr_symbol(algebra, rows[i][0]));
        if (value && expr_is_number(value))
            text_printf(&page->out, "<tr><td>%s<td><code>%s</code><td class=\"number\">%s\n",
                        rows[i][1], rows[i][0], page_number(page, expr_to_double(algebra, value)));
    }
    text_add(&page->out, "</table>\n");
}

void page_heap(Page *page)
{
    const DerivationList all = page->sources;
    const HeapMap *map = heap_file_map(page->arena, &all.items[0]->bindings);
    if (!map)
        return;
    text_printf(&page->out, "<section id=\"heap\">\n<h2>The heap of %s</h2>\n<figure>\n",
                escaped(page, map->file));
    add_picture(page, map);
    add_caption(page, map);
    text_add(&page->out, "</figure>\n");
    add_figures(page, all.items[0]);
    for (size_t i = 0; i < all.count; i++) {
        const char *refusal = heap_file_refusal(page->arena, all.items[i]);
        if (refusal)
            text_printf(&page->out, "<p class=\"notice\"><code>%s</code> %s.</p>\n",
                        escaped(page, all.items[i]->label), escaped(page, refusal));
    }
    text_add(&page->out, "</section>\n");
}
