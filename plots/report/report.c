/* The page is builtin/report.html with its {{slots}} filled. Its parts are listed in page.h. */
#include "plots/report/report.h"

#include "plots/chart/gnuplot.h"
#include "plots/report/page.h"
#include "support/embedded.h"

#include <string.h>

enum { MOST_NAMES_IN_TITLE = 4 };

typedef struct {
    const char *name, *content;
} Slot;

/* One pass, so that a slot's name in the user's text stays text. */
static void fill_template(Text *out, const char *template, const Slot *slots, size_t count)
{
    while (*template) {
        size_t i = 0;
        while (i < count && !starts_with(template, slots[i].name))
            i++;
        if (i < count)
            text_add(out, slots[i].content);
        else
            text_add_char(out, *template);
        template += i < count ? strlen(slots[i].name) : 1;
    }
}

static const char *title_of(const Page *page)
{
    const DerivationList all = page->sources;
    if (page->charts.title)
        return page->charts.title;
    NameList labels = {0};
    for (size_t i = 0; i < all.count; i++)
        VECTOR_PUSH(page->arena, labels, all.items[i]->label);
    return arena_printf(page->arena, "The time-formula%s of %s", all.count > 1 ? "s" : "",
                        names_joined(page->arena, labels, MOST_NAMES_IN_TITLE));
}

static const char *links_to_sources(const Page *page)
{
    Text links = text_new(page->arena);
    for (size_t i = 0; i < page->sources.count; i++)
        text_printf(&links, "<a href=\"#source-%zu\">%s</a>\n", i + 1,
                    escaped(page, page->sources.items[i]->label));
    return links.chars;
}

static bool add_parts(Page *page, Text *script)
{
    page_heap(page);
    if (!page_comparison(page))
        return false;
    page_sliders(page, script);
    for (size_t i = 0; i < page->bound.count; i++)
        if (!page_source(page, i) || !workspace_check(page->work, page->sources.items[i]->label))
            return false;
    page_bindings(page);
    return true;
}

bool report_page(const Workspace *work, const ReportRequest *request, Text *out)
{
    const DerivationList all = request->derivations;
    Diagnostics silence = diagnostics_to(NULL);
    Page page = {
        .work = work,
        .quiet = {.arena = work->arena, .algebra = work->algebra, .diagnostics = &silence},
        .arena = work->arena,
        .request = request,
        .charts = *request->charts,
        .sources = {arena_copy(work->arena, all.items, all.count * sizeof *all.items), all.count},
        .bound = {ARENA_ARRAY(work->arena, Derivation *, all.count), all.count},
        .has_gnuplot = gnuplot_is_installed(work->arena),
        .out = text_new(work->arena)};
    if (!page.has_gnuplot)
        report_warning(work->diagnostics, NOWHERE,
                       "the report's charts need gnuplot, which is not on PATH; " GNUPLOT_ADVICE);
    page_choose_example(&page);
    page_choose_unit(&page);
    Text script = text_new(work->arena);
    if (!add_parts(&page, &script))
        return false;
    const Study study = study_of(work, all);
    const Slot slots[] = {
        {"{{title}}", escaped(&page, title_of(&page))},
        {"{{bindings}}", escaped(&page, study_bindings_note(work->arena, &study))},
        {"{{links}}", links_to_sources(&page)},
        {"{{parts}}", page.out.chars},
        {"{{version}}", TIMEFORMULA_VERSION},
        {"{{style}}", embedded_find("plots/report/builtin/report.css")->bytes},
        {"{{library}}", embedded_find("plots/report/builtin/report.js")->bytes},
        {"{{model}}", script.chars}};
    fill_template(out, embedded_find("plots/report/builtin/report.html")->bytes, slots,
                  COUNT_OF(slots));
    return true;
}
