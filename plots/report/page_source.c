/* The report's part on one source: its formula, breakdowns, conditions, open flows, listing and
 * flow graph. Shares are of the time at the example. */
#include "formulas/cases.h"
#include "formulas/conditions.h"
#include "formulas/display.h"
#include "formulas/regions.h"
#include "plots/chart/diagrams.h"
#include "plots/chart/layout.h"
#include "plots/report/page.h"
#include "support/process.h"
#include "symbolic/print.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_PIECE = 300,
    MOST_ROWS = 200,
    MOST_LINES = 4000,
    LONGEST_COUNT = 120,
    LONGEST_EXACT_TEXT = 100000,
    DOT_SECONDS = 30
};

typedef struct {
    Page *page;
    size_t number; /* of the source, from 1, for anchors */
    const Derivation *derivation;
    const ProgramViews *views;
    double total; /* NaN if the example does not suit it */
    Unit unit;    /* of its formulas */
} Section;

typedef struct {
    const BreakdownRow *row;
    double time;
} Share;

typedef VECTOR(Share) Shares;

static int largest_first(const void *left, const void *right)
{
    const Share *first = left, *second = right;
    const int order = ORDER_OF(second->time, first->time);
    return order ? order : ORDER_OF(first->row, second->row);
}

static bool find_shares(const Section *section, BreakdownKind kind, Shares *shares)
{
    const Page *page = section->page;
    const Breakdown *breakdown = breakdown_of(page->work, section->derivation, kind);
    *shares = (Shares){0};
    for (size_t i = 0; breakdown && i < breakdown->rows.count; i++) {
        const BreakdownRow *row = &breakdown->rows.items[i];
        const double time =
            isnan(section->total) ? NAN : example_evaluate(page->work, &page->example, row->time);
        VECTOR_PUSH(page->arena, *shares, (Share){row, time});
    }
    if (!isnan(section->total))
        VECTOR_SORT(*shares, largest_first);
    return breakdown;
}

static const char *percent(const Section *section, double time)
{
    const double share = 100 * time / section->total;
    return isfinite(share) ? arena_printf(section->page->arena, "%.1f%%", share) : "&mdash;";
}

static void add_rest(Page *page, size_t count, size_t shown)
{
    if (count > shown)
        text_printf(&page->out, "<p class=\"aside\">And %zu more.</p>\n", count - shown);
}

/* ---- The formula and its breakdowns ---- */

static void add_formula(const Section *section)
{
    Page *page = section->page;
    const Derivation *shown = derivation_shown_in(page->work, section->derivation, section->unit);
    const Expr *formula = shown->formula;
    const char *unit = time_unit(shown);
    text_printf(&page->out,
                "<p class=\"aside\">The time of %s<code>%s</code>%s%s:</p>\n<div "
                "class=\"formula\">%s</div>\n",
                section->derivation->graph ? "one call of " : "",
                escaped(page, section->derivation->entry), unit ? ", in " : "", unit ? unit : "",
                html_equation(page->work, shown));
    const char *text = expr_text(page->work->algebra, formula);
    if (strlen(text) <= LONGEST_EXACT_TEXT)
        text_printf(&page->out,
                    "<details class=\"exact\"><summary>Exact text, to "
                    "copy</summary><p><code>%s</code></p></details>\n",
                    escaped(page, text));
}

static const char *count_cell(const Page *page, const Expr *count)
{
    if (!count)
        return "";
    if (strlen(expr_text(page->work->algebra, count)) <= LONGEST_COUNT)
        return html_formula(page->work, count);
    return arena_printf(page->arena, "<details><summary>%s here</summary>%s</details>",
                        page_number(page, example_evaluate(page->work, &page->example, count)),
                        html_formula(page->work, count));
}

static void add_shares(const Section *section, BreakdownKind kind, Shares shares)
{
    Page *page = section->page;
    const bool by_operation = kind == BY_OPERATION;
    text_printf(&page->out,
                "<table class=\"breakdown\">\n<tr><th>%s<th class=\"count\">%s<th "
                "class=\"number\">%s<th class=\"share\">Share\n",
                by_operation ? "Operation" : "Routine", by_operation ? "Count" : "Calls",
                page_time_heading(page));
    for (size_t i = 0; i < shares.count && i < MOST_ROWS; i++) {
        const Share *share = &shares.items[i];
        text_printf(&page->out,
                    "<tr><td><code>%s</code><td class=\"count\">%s<td class=\"number\">%s"
                    "<td class=\"share\" style=\"--share:%.3f\">%s\n",
                    escaped(page, share->row->name), count_cell(page, share->row->count),
                    page_time_number(page, share->time),
                    fmin(1, fmax(0, share->time / section->total)), percent(section, share->time));
    }
    text_add(&page->out, "</table>\n");
    add_rest(page, shares.count, MOST_ROWS);
}

static bool add_breakdowns(const Section *section, Derivation *bound)
{
    Page *page = section->page;
    const char *values = page_example_text(page, true);
    Shares operations, routines = {0};
    if (!find_shares(section, BY_OPERATION, &operations) ||
        (section->derivation->graph && !find_shares(section, BY_ROUTINE, &routines)))
        return false;
    text_add(&page->out, "<h3>Where the time goes</h3>\n");
    if (*values)
        text_printf(&page->out, "<p class=\"aside\">Times and shares are at %s%s.</p>\n",
                    escaped(page, values),
                    isnan(section->total) ? ", where this formula does not hold" : "");
    add_shares(section, BY_OPERATION, operations);
    Study study;
    if (bound && page->charts.range_count && operations.count > 1 &&
        page_study(page, &page->quiet, (DerivationList){&bound, 1}, false, &study) &&
        !page_add_chart(page, diagram_of_parts(&page->quiet, &study, BY_OPERATION), NULL))
        return false;
    if (routines.count > 1)
        add_shares(section, BY_ROUTINE, routines);
    return true;
}

/* ---- Conditions and open flows ---- */

static const char *line_link(const Section *section, Span span)
{
    Arena *arena = section->page->arena;
    if (!span.source)
        return "";
    if (span.source != section->derivation->subject->source)
        return arena_printf(arena, "%s, line %u", html_text(arena, span.source->name),
                            span_line(span));
    return arena_printf(arena, "<a href=\"#line-%zu-%u\">line %u</a>", section->number,
                        span_line(span), span_line(span));
}

static void add_remark(const Section *section, const char *text, Span span, const char *reason)
{
    Page *page = section->page;
    text_printf(&page->out, "<li><code>%s</code> <span class=\"aside\">%s%s%s</span>\n",
                escaped(page, text), line_link(section, span), reason ? ": " : "",
                escaped(page, reason ? reason : ""));
}

static void add_conditions(const Section *section)
{
    Page *page = section->page;
    const ListedConditions listed = conditions_worth_listing(page->work, section->derivation);
    if (listed.count == 0)
        return;
    text_add(&page->out, "<h3>Conditions</h3>\n<p>The formula holds only if these do.</p>\n<ul>\n");
    for (size_t i = 0; i < listed.count && i < MOST_ROWS; i++) {
        const Condition *condition = listed.items[i];
        const char *text = condition_phrase(page->work, condition->expr, condition->relation);
        add_remark(section, text_shortened(page->arena, text, 2 * (size_t)LONGEST_COUNT),
                   condition->span, condition->reason);
    }
    text_add(&page->out, "</ul>\n");
    add_rest(page, listed.count, MOST_ROWS);
}

static void add_definitions(Page *page, Piecewise all)
{
    ShownExprs shown = {0};
    piecewise_show(page->arena, &shown, &all);
    const NameList lines = definitions_listed(page->work, shown, SYNTAX_FORMULA);
    if (!lines.count)
        return;
    text_add(&page->out, "<h3>Recurrences</h3>\n<ul>\n");
    for (size_t i = 0; i < lines.count && i < MOST_ROWS; i++)
        text_printf(&page->out, "<li><code>%s</code>\n", escaped(page, lines.items[i]));
    text_add(&page->out, "</ul>\n");
    add_rest(page, lines.count, MOST_ROWS);
}

static void add_pieces(const Section *section, Piecewise all)
{
    Page *page = section->page;
    const FormulaRegions regions = regions_of(page->work, &all);
    if (regions.count < 2)
        return;
    text_add(&page->out, "<h3>Pieces</h3>\n<p>The time has a formula in each region. This section "
                         "shows the one at the example; charts and sliders follow them all.</p>\n"
                         "<table class=\"pieces\">\n<tr><th>For<th>Time\n");
    for (size_t i = 0; i < regions.count && i < MOST_ROWS; i++) {
        const char *time =
            display_formula(page->work, derivation_shown_in(page->work, regions.items[i].derivation,
                                                            section->unit));
        text_printf(&page->out, "<tr><td><code>%s</code><td><code>%s</code>\n",
                    escaped(page, region_phrase(page->work, &regions.items[i])),
                    escaped(page, text_shortened(page->arena, time, LONGEST_PIECE)));
    }
    text_add(&page->out, "</table>\n");
    add_rest(page, regions.count, MOST_ROWS);
    if (!all.is_complete)
        text_add(&page->out,
                 "<p class=\"aside\">There are more pieces than could be followed.</p>\n");
}

static void add_open_flows(const Section *section)
{
    Page *page = section->page;
    const size_t count = section->derivation->open.count;
    if (count == 0)
        return;
    text_add(
        &page->out,
        "<h3>Open flows</h3>\n<p>Nothing determines these counts, which are totals for the run. "
        "Annotate their lines, or give them values with <code>--set</code>.</p>\n<ul>\n");
    for (size_t i = 0; i < count && i < MOST_ROWS; i++) {
        const OpenFlow *flow = &section->derivation->open.items[i];
        add_remark(section, expr_symbol_name(flow->symbol), flow->span, flow->reason);
    }
    text_add(&page->out, "</ul>\n");
    add_rest(page, count, MOST_ROWS);
}

/* ---- The listing ---- */

static void add_line(const Section *section, uint32_t number, double time, double hottest)
{
    Page *page = section->page;
    const char *count = section->views->counts ? section->views->counts[number - 1] : NULL;
    const char *text =
        span_text(page->arena, source_line(section->derivation->subject->source, number));
    text_printf(&page->out, "<div id=\"line-%zu-%u\"", section->number, number);
    if (time > 0)
        text_printf(&page->out, " style=\"--heat:%.3f\"", time / hottest);
    text_printf(&page->out, "><b>%s</b><i>%s</i><span>%u</span><code>%s</code></div>\n",
                escaped(page, count ? text_shortened(page->arena, count, LONGEST_COUNT) : ""),
                time > 0 ? percent(section, time) : "", number, escaped(page, text));
}

/* Of a very long file, only the lines that are counted. Returns how many are shown. */
static size_t add_lines(const Section *section, const double *times, double hottest)
{
    const uint32_t count = section->derivation->subject->source->line_count;
    size_t shown = 0;
    for (uint32_t number = 1; number <= count && shown < MOST_LINES; number++)
        if (count <= MOST_LINES || !section->views->counts || section->views->counts[number - 1] ||
            times[number] > 0) {
            add_line(section, number, times[number], hottest);
            shown++;
        }
    return shown;
}

static bool add_listing(const Section *section)
{
    Page *page = section->page;
    const Source *source = section->derivation->subject->source;
    Shares lines = {0};
    if (section->derivation->graph && !find_shares(section, BY_LINE, &lines))
        return false;
    double *times = ARENA_ARRAY(page->arena, double, source->line_count + 1), hottest = 0;
    for (size_t i = 0; i < lines.count; i++)
        if (lines.items[i].row->span.source == source) {
            times[span_line(lines.items[i].row->span)] = lines.items[i].time;
            hottest = fmax(hottest, lines.items[i].time);
        }
    text_printf(
        &page->out, "<h3>Listing</h3>\n%s<div class=\"listing%s\">\n",
        section->views->counts
            ? "<p class=\"aside\">The margin has each line's count and its share of the time. "
              "The darker a line, the more time it takes.</p>\n"
            : "",
        section->views->counts ? "" : " plain");
    const size_t shown = add_lines(section, times, hottest);
    text_add(&page->out, "</div>\n");
    if (shown < source->line_count)
        text_printf(&page->out,
                    "<p class=\"aside\">Of %u lines, %zu are shown. <code>timeformula flows</code> "
                    "lists them all.</p>\n",
                    source->line_count, shown);
    return true;
}

/* False if the user interrupts Graphviz. Any other failure costs only the picture. */
static bool add_flow_graph(const Section *section)
{
    Page *page = section->page;
    const char *dot = section->views->dot;
    text_add(&page->out, "<h3>Flow graph</h3>\n");
    if (!dot) {
        text_add(&page->out, "<p class=\"aside\">It is too large to draw here. <code>timeformula "
                             "flows --format dot</code> writes it.</p>\n");
        return true;
    }
    Text svg = text_new(page->arena), errors = text_new(page->arena);
    const ProcessResult result =
        process_run(&(Process){.arguments = (const char *[]){"dot", "-Tsvg", NULL},
                               .input = dot,
                               .input_length = strlen(dot),
                               .output = &svg,
                               .errors = &errors,
                               .timeout = DOT_SECONDS});
    if (process_succeeded(result))
        text_printf(&page->out,
                    "<div class=\"zoom\"><label><input type=\"checkbox\"> Full size</label>\n"
                    "<div class=\"graph\" tabindex=\"0\"><img alt=\"The flow graph of %s\" "
                    "src=\"%s\"></div></div>\n",
                    escaped(page, section->derivation->label),
                    html_svg_address(page->arena, svg.chars));
    else
        text_printf(
            &page->out,
            "<p class=\"aside\">It is not drawn, since Graphviz (<code>dot</code>) %s.</p>\n",
            result.outcome == PROCESS_NOT_FOUND
                ? "was not installed"
                : escaped(page, process_describe(page->arena, result)));
    if (result.outcome == PROCESS_INTERRUPTED)
        report_error(page->work->diagnostics, NOWHERE, "dot %s",
                     process_describe(page->arena, result));
    return result.outcome != PROCESS_INTERRUPTED;
}

bool page_source(Page *page, size_t index)
{
    const Derivation *derivation = page->sources.items[index];
    const ProgramViews views = page->request->find_views(page->work, derivation);
    const Unit unit = page->charts.keeps_unit ? derivation->unit
                                              : unit_suiting_formulas(page->work, page->sources);
    const Section section = {page, index + 1, derivation, &views, page_time(page, index), unit};
    text_printf(&page->out, "<section id=\"source-%zu\">\n<h2>%s</h2>\n", section.number,
                escaped(page, derivation->label));
    if (derivation->extreme != EXTREME_NONE)
        text_printf(&page->out, "<p>This is the %s case: the time and each count are bounds.</p>\n",
                    extreme_name(derivation->extreme));
    if (derivation->is_mean)
        text_add(&page->out, "<p>This time and these counts are means.</p>\n");
    add_formula(&section);
    const Piecewise all = piecewise_all(page->work, derivation);
    add_definitions(page, all);
    add_conditions(&section);
    add_pieces(&section, all);
    add_open_flows(&section);
    const bool is_done = add_breakdowns(&section, page->bound.items[index]) &&
                         add_listing(&section) && (!derivation->graph || add_flow_graph(&section));
    text_add(&page->out, "</section>\n");
    return is_done;
}
