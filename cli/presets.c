/* A preset is taken only where the command line could not be answered without it, and it enters
 * the bindings as an option would, so every output names it. */
#include "cli/presets.h"

#include "cli/inputs.h"
#include "formulas/builtin.h"
#include "formulas/heap_file.h"

#include <string.h>
#include <strings.h>

static const struct {
    const char *name, *setting;
} PAPER_HEAP[] = {{"alpha", "alpha=0.5"}, {"beta", "beta=0.9"}};

static bool are_built_in(const Context *context)
{
    for (size_t i = 0; i < context->operands.count; i++) {
        const char *source = context->operands.items[i]; /* NAME, or NAME:ENTRY */
        const char *name = arena_strndup(context->arena, source, strcspn(source, ":"));
        if (!builtin_exists(context->arena, BUILTIN_PROGRAM, name))
            return false;
    }
    return true;
}

static bool is_named(const Bindings *bindings, const char *name)
{
    for (size_t i = 0; i < bindings->definitions.count; i++)
        if (strcasecmp(bindings->definitions.items[i].name, name) == 0)
            return true;
    return false;
}

/* Names such as NMC show that the user describes the heap in terms of their own. */
static bool speaks_as_the_paper(const Bindings *bindings, const Machine *machine)
{
    for (size_t i = 0; i < COUNT_OF(PAPER_HEAP); i++)
        if (is_named(bindings, PAPER_HEAP[i].name))
            return true;
    for (size_t i = 0; i < bindings->definitions.count; i++) {
        const char *name = bindings->definitions.items[i].name;
        if (!machine_row(machine, name) && strcasecmp(name, "NC") != 0)
            return false;
    }
    return bindings->definitions.count > bindings->settings.count; /* one of them varies */
}

static bool presume_paper(Context *context, Bindings *bindings)
{
    if (bindings->assumptions.count || !are_built_in(context))
        return true;
    const Machine *given = bindings->machine;
    const Machine *machine = given ? given : machine_load(context->work, "pdp10");
    if (!speaks_as_the_paper(bindings, machine))
        return true;
    bindings->machine = machine;
    Text taken = text_new(context->arena);
    text_printf(&taken, "%s--with paper", given ? "" : "--machine pdp10 ");
    bool is_read = true;
    for (size_t i = 0; i < COUNT_OF(PAPER_HEAP); i++) {
        if (is_named(bindings, PAPER_HEAP[i].name))
            continue;
        is_read &= bindings_set(context->work, bindings, PAPER_HEAP[i].setting);
        text_printf(&taken, " --set %s", PAPER_HEAP[i].setting);
    }
    report_note(context->diagnostics, NOWHERE, "taking %s", taken.chars);
    return is_read && bindings_with(context->work, bindings, "paper");
}

/* A surveyed heap leaves only the costs open, and a ranking needs those. */
static void presume_machine(Context *context, Bindings *bindings)
{
    if (bindings->machine || !are_built_in(context) || !heap_file_map(context->arena, bindings))
        return;
    bindings->machine = machine_load(context->work, "pdp10");
    report_note(context->diagnostics, NOWHERE, "taking --machine pdp10");
}

void presume_range(Context *context)
{
    const Option *const binding[] = {&option_vary, &option_each, &option_with, &option_set};
    for (size_t i = 0; i < COUNT_OF(binding); i++)
        if (option_given(context, binding[i]))
            return;
    if (are_built_in(context))
        VECTOR_PUSH(context->arena, context->given, (GivenOption){&option_vary, "alpha=0:1"});
}

bool derive_varying(Context *context, ExprList varied, DerivationList *derivations)
{
    Bindings bindings;
    if (!read_bindings(context, &bindings))
        return false;
    for (size_t i = 0; i < varied.count; i++)
        bindings_leave_free(context->arena, &bindings, expr_symbol_name(varied.items[i]));
    presume_machine(context, &bindings);
    return presume_paper(context, &bindings) && derive_operands(context, &bindings, derivations);
}
