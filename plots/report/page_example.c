/* The point at which the page takes times and shares, and the range that its charts run through. */
#include "plots/report/page.h"

#include <strings.h>

enum { MOST_NAMES_SHOWN = 16 };

static void add_requested(Page *page)
{
    const ChartRequest *request = &page->charts;
    for (size_t i = 0; i < request->range_count; i++)
        example_add(page->work, &page->example,
                    (Unknown){request->ranges[i].symbol,
                              value_along(page->work->algebra, request->ranges[i], 2),
                              UNKNOWN_REQUESTED, &request->ranges[i]});
    for (size_t i = 0; i < request->each.count; i++)
        example_add(page->work, &page->example,
                    (Unknown){request->each.items[i].symbol, request->each.items[i].values.items[0],
                              UNKNOWN_REQUESTED, NULL});
}

Example page_names_of(const Page *page, const Derivation *derivation)
{
    Example names = example_new(page->work);
    const Piecewise all = piecewise_all(page->work, derivation);
    for (size_t i = 0; i < all.pieces.count; i++)
        if (all.pieces.items[i].derivation)
            example_add_names(page->work, &names, all.pieces.items[i].derivation);
    return names;
}

/* ---- The pieces that hold there ---- */

static bool excludes_example(void *context, const Expr *written, const Expr *bound)
{
    (void)written;
    const Page *page = context;
    return example_evaluate(page->work, &page->example, bound) < BOUNDARY_CROSSED;
}

/* Returns whether any source is in another piece now. */
static bool follow_example(Page *page)
{
    bool has_moved = false;
    for (size_t i = 0; i < page->sources.count; i++) {
        Derivation *piece =
            derivation_beyond(&page->quiet, page->sources.items[i], excludes_example, page);
        has_moved |= piece && piece != page->sources.items[i];
        page->sources.items[i] = piece ? piece : page->sources.items[i];
    }
    return has_moved;
}

/* ---- A range, if the user gave none ---- */

static int appeal(const Unknown *unknown)
{
    if (unknown->kind == UNKNOWN_PARAMETER)
        return strcasecmp(expr_symbol_name(unknown->symbol), "alpha") == 0 ? 4
               : strcasecmp(expr_symbol_name(unknown->symbol), "N") == 0   ? 3
                                                                           : 2;
    return unknown->kind == UNKNOWN_OPEN_FLOW;
}

static size_t faults_along(Page *page, size_t index, Range range)
{
    const Expr *value = page->example.unknowns.items[index].value;
    size_t count = 0;
    for (long quarters = 1; quarters <= 4; quarters++) {
        example_set(&page->example, index, value_along(page->work->algebra, range, quarters));
        count += example_faults(page->work, &page->example, page->sources);
    }
    example_set(&page->example, index, value);
    return count;
}

/* Up to the value, or further if it is small or the conditions hold better there. */
static Range range_around(Page *page, size_t index)
{
    Algebra *algebra = page->work->algebra;
    const Unknown *unknown = &page->example.unknowns.items[index];
    const double size = expr_to_double(algebra, unknown->value);
    if (size <= 1)
        return (Range){unknown->symbol, size < 0 ? unknown->value : expr_zero(), expr_one()};
    const Expr *start = unknown->kind == UNKNOWN_OPEN_FLOW ? expr_zero() : expr_one();
    const Expr *tenfold = expr_mul(algebra, unknown->value, expr_integer(algebra, 10));
    const Range near = {unknown->symbol, start, unknown->value},
                far = {unknown->symbol, start, tenfold};
    const Range beyond = {unknown->symbol, unknown->value, tenfold};
    const Range choices[] = {size < USUAL_SIZE ? far : near, near, far, beyond};
    Range best = choices[0];
    for (size_t i = 1; i < COUNT_OF(choices); i++)
        if (faults_along(page, index, choices[i]) < faults_along(page, index, best))
            best = choices[i];
    return best;
}

static void choose_range(Page *page)
{
    Example *example = &page->example;
    Unknown *chosen = NULL;
    for (size_t i = 0; i < example->unknowns.count; i++)
        if (appeal(&example->unknowns.items[i]) > (chosen ? appeal(chosen) : 0))
            chosen = &example->unknowns.items[i];
    if (!chosen)
        return;
    page->charts.ranges[0] = range_around(page, (size_t)(chosen - example->unknowns.items));
    page->charts.range_count = 1;
    chosen->kind = UNKNOWN_REQUESTED;
}

/* Only the source's own names: another's unknown may be a name that this one defines. */
static Derivation *bound_to_example(const Page *page, const Derivation *derivation,
                                    const Example *own)
{
    Bindings bindings = bindings_copy(page->arena, &derivation->bindings);
    for (size_t i = 0; i < page->example.unknowns.count; i++) {
        const Unknown *unknown = &page->example.unknowns.items[i];
        if (unknown->kind != UNKNOWN_REQUESTED && substitution_get(own->values, unknown->symbol))
            bindings_define(page->arena, &bindings, expr_symbol_name(unknown->symbol),
                            unknown->value);
    }
    return derivation_rebind(&page->quiet, derivation, &bindings);
}

/* The values first try to suit each source's usual piece. Where the request rules that out, they
 * start again, to suit the piece that they have led to. */
void page_choose_example(Page *page)
{
    const size_t count = page->sources.count;
    Example *own = ARENA_ARRAY(page->arena, Example, count);
    for (size_t i = 0; i < count; i++)
        own[i] = page_names_of(page, page->sources.items[i]);
    for (int round = 0; round < 2; round++) {
        page->example = example_new(page->work);
        add_requested(page);
        for (size_t i = 0; i < count; i++)
            for (size_t k = 0; k < own[i].unknowns.count; k++)
                example_add(page->work, &page->example, own[i].unknowns.items[k]);
        example_meet_conditions(page->work, &page->example, page->sources);
        if (!follow_example(page))
            break;
    }
    if (page->charts.range_count == 0)
        choose_range(page);
    for (size_t i = 0; i < count; i++)
        page->bound.items[i] = bound_to_example(page, page->sources.items[i], &own[i]);
}

/* A clocked file does not list its open flows, so any of its names may be one. */
static bool may_be_open_flow(const Page *page, const Unknown *unknown)
{
    for (size_t i = 0; unknown->kind == UNKNOWN_PARAMETER && i < page->sources.count; i++)
        if (page->sources.items[i]->subject->clocked.unit &&
            expr_depends_on(page->sources.items[i]->formula, unknown->symbol))
            return true;
    return unknown->kind == UNKNOWN_OPEN_FLOW;
}

Page page_with_open_flows(const Page *page)
{
    Page open = *page;
    open.example = example_new(page->work);
    for (size_t i = 0; i < page->example.unknowns.count; i++)
        if (!may_be_open_flow(page, &page->example.unknowns.items[i]))
            example_add(page->work, &open.example, page->example.unknowns.items[i]);
    open.has_bands = open.example.unknowns.count < page->example.unknowns.count;
    open.bound.items = ARENA_ARRAY(page->arena, Derivation *, page->sources.count);
    for (size_t i = 0; open.has_bands && i < page->sources.count; i++) {
        const Example own = page_names_of(page, page->sources.items[i]);
        open.bound.items[i] = bound_to_example(&open, page->sources.items[i], &own);
        open.has_bands = open.bound.items[i] != NULL;
    }
    return open;
}

const char *page_example_text(const Page *page, bool with_requested)
{
    const NameList values = example_settings(page->work, &page->example, with_requested);
    return labels_joined(page->arena, names_joined(page->arena, values, MOST_NAMES_SHOWN),
                         example_has_costs(&page->example) ? "each unknown cost = 1" : "");
}
