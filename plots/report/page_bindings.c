/* The report's last part: the machine's table and the definitions that the formulas rest on. */
#include "plots/report/page.h"

#include "formulas/display.h"

enum { MOST_DEFINITIONS = 500 };

static bool is_used(const Page *page, const MachineRow *row)
{
    for (size_t i = 0; i < page->sources.count; i++) {
        const Derivation *derivation = page->sources.items[i];
        for (size_t k = 0; k < derivation->operations.count; k++)
            if (machine_row(derivation->bindings.machine, derivation->operations.items[k].name) ==
                row)
                return true;
    }
    return false;
}

static void add_machine_row(Page *page, const Bindings *bindings, const MachineRow *row)
{
    const char *note =
        labels_joined(page->arena, row->is_estimate ? "estimate" : "", row->note ? row->note : "");
    text_printf(&page->out, "<tr><td><code>%s</code><td class=\"number\">%s<td>%s%s\n",
                escaped(page, row->name), display_decimal(page->work, row->time),
                winning_definition(bindings, row->name) ? "<strong>Overridden.</strong> " : "",
                escaped(page, note));
}

static void add_missing_rows(Page *page)
{
    NameList missing = {0};
    for (size_t i = 0; i < page->sources.count; i++) {
        const Derivation *derivation = page->sources.items[i];
        for (size_t k = 0; k < derivation->operations.count; k++)
            if (derivation->operations.items[k].is_missing)
                names_add_once(page->arena, &missing, derivation->operations.items[k].name);
    }
    if (missing.count)
        text_printf(&page->out, "<p class=\"notice\">The table has no time for %s.</p>\n",
                    escaped(page, names_joined(page->arena, missing, missing.count)));
}

static void add_machine(Page *page, const Bindings *bindings)
{
    const Machine *machine = bindings->machine;
    if (!machine) {
        text_add(&page->out, "<p>No machine was given. <code>--machine</code> binds the costs of "
                             "the operations.</p>\n");
        return;
    }
    text_printf(&page->out, "<h3>Machine: %s</h3>\n", escaped(page, machine->name));
    if (machine->title)
        text_printf(&page->out, "<p>%s</p>\n", escaped(page, machine->title));
    for (size_t i = 0; i < machine->facts.count; i++)
        text_printf(&page->out, "<p class=\"aside\">%s: %s</p>\n",
                    escaped(page, machine->facts.items[i].key),
                    escaped(page, machine->facts.items[i].value));
    text_printf(&page->out, "<table>\n<tr><th>Operation<th class=\"number\">Time (%s)<th>Note\n",
                machine->unit ? unit_for_people(machine->unit) : "no unit");
    for (size_t i = 0; i < machine->rows.count; i++)
        if (is_used(page, machine->rows.items[i]))
            add_machine_row(page, bindings, machine->rows.items[i]);
    text_add(&page->out, "</table>\n");
    add_missing_rows(page);
}

static void add_assumptions(Page *page, const Bindings *bindings)
{
    const char *names =
        names_joined(page->arena, bindings->assumptions, bindings->assumptions.count);
    size_t count = 0;
    for (size_t i = 0; i < bindings->definitions.count && count < MOST_DEFINITIONS; i++) {
        const Definition *definition = &bindings->definitions.items[i];
        if (!definition->formula || definition->rank == RANK_SOURCE ||
            winning_definition(bindings, definition->name) != definition)
            continue;
        if (count++ == 0)
            text_printf(&page->out, "<h3>Assumptions%s%s</h3>\n<ul class=\"definitions\">\n",
                        *names ? ": " : "", escaped(page, names));
        text_printf(&page->out, "<li%s><code>%s := %s</code>\n",
                    definition->rank == RANK_SET ? " class=\"set\"" : "",
                    escaped(page, definition->name),
                    escaped(page, span_text(page->arena, definition->formula->span)));
    }
    text_add(&page->out, count ? "</ul>\n" : "<p>No assumptions were given.</p>\n");
    if (count == MOST_DEFINITIONS)
        text_printf(&page->out, "<p class=\"aside\">Only the first %d are listed.</p>\n",
                    MOST_DEFINITIONS);
}

void page_bindings(Page *page)
{
    const Bindings *bindings = &page->sources.items[0]->bindings;
    text_add(&page->out, "<section id=\"bindings\">\n<h2>Machine and assumptions</h2>\n");
    add_machine(page, bindings);
    add_assumptions(page, bindings);
    text_add(&page->out, "</section>\n");
}
