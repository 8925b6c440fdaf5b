#include "cli/inputs.h"

#include "formulas/advice.h"
#include "formulas/heap_file.h"
#include "prover/translate.h"
#include "support/files.h"
#include "symbolic/substitute.h"

#include <string.h>
#include <strings.h>

const Option option_entry = {
    .name = "--entry",
    .value = "NAME",
    .help = "The routine or definition to analyse; else the main program, or the first"};
const Option option_full_boolean = {
    .name = "--full-boolean",
    .help = "Always run the right operand of 'and' and 'or', as {$B+} does"};
const Option option_mode = {.name = "--mode",
                            .value = PASCAL_MODES,
                            .help = "The dialect of Pascal that has no {$mode}, as fpc's -M",
                            .is_choice = true};
const Option option_include = {.name = "--include-dir",
                               .letter = "-I",
                               .value = "DIR",
                               .help = "Seek include files and units in this folder too",
                               .repeats = true};
const Option option_confine = {
    .name = "--confine",
    .help = "Read no include file or unit outside the source's folder and those of -I"};
const Option option_machine = {
    .name = "--machine", .value = "NAME|FILE", .help = "The table of times for the operations"};
const Option option_with = {.name = "--with",
                            .value = "NAME|FILE",
                            .help = "Apply a formula file's definitions",
                            .repeats = true};
const Option option_set = {.name = "--set",
                           .value = "NAME=EXPR",
                           .help = "One definition, which wins over the others",
                           .repeats = true};
const Option option_unit = {.name = "--unit",
                            .value = "s|ms|us|ns",
                            .help = "The unit of the result; else one that suits it"};
const Option option_case = {.name = "--case",
                            .value = "best|worst",
                            .help = "The least or the most that the open flows allow",
                            .is_choice = true};
const Option option_vary = {
    .name = "--vary", .value = "NAME=LO:HI", .help = "The name to vary, and its range"};
const Option option_each = {
    .name = "--each", .value = "NAME=A,B,...", .help = "Repeat for each of these values"};

/* ---- Bindings ---- */

static bool read_unit(Context *context, Bindings *bindings)
{
    const char *name = option_value(context, &option_unit);
    bindings->unit = name ? unit_named(name) : UNIT_NONE;
    if (name && !bindings->unit)
        usage_error(context, "--unit takes %s, not '%s'", option_unit.value, name);
    return !name || bindings->unit;
}

static bool read_setting(Context *context, Bindings *bindings, const char *setting)
{
    const char *name = NULL;
    Span rest;
    if (setting_split(context->work, option_set.name, setting, &name, &rest) &&
        rest.start < rest.end)
        return bindings_set(context->work, bindings, setting);
    usage_error(context, "--set takes NAME=EXPR, not '%s'", setting);
    return false;
}

bool read_bindings(Context *context, Bindings *bindings)
{
    *bindings = (Bindings){0};
    bool is_read = read_unit(context, bindings);
    const NameList settings = option_values(context, &option_set);
    for (size_t i = 0; i < settings.count; i++)
        is_read &= read_setting(context, bindings, settings.items[i]);
    const NameList files = option_values(context, &option_with);
    for (size_t i = 0; i < files.count; i++)
        is_read &= bindings_with(context->work, bindings, files.items[i]);
    const char *machine = option_value(context, &option_machine);
    bindings->machine = machine ? machine_load(context->work, machine) : NULL;
    return is_read && (!machine || bindings->machine);
}

/* ---- Sources ---- */

void apply_read_options(Context *context)
{
    const NameList folders = option_values(context, &option_include);
    for (size_t i = 0; i < folders.count; i++)
        if (!file_exists(arena_printf(context->arena, "%s/.", folders.items[i])))
            report_warning(context->diagnostics, NOWHERE, "-I: there is no folder '%s'",
                           folders.items[i]);
    Workspace *work = arena_copy(context->arena, context->work, sizeof *work);
    work->reading = (ReadOptions){.mode = option_value(context, &option_mode),
                                  .folders = folders.items,
                                  .folder_count = folders.count,
                                  .is_confined = option_given(context, &option_confine),
                                  .full_boolean = option_given(context, &option_full_boolean)};
    read_c_options(context, &work->reading);
    context->work = work;
}

static bool shows_blocks(const Context *context)
{
    for (size_t i = 0; i < context->given.count; i++)
        if (strcmp(context->given.items[i].option->name, "--by") == 0)
            return strcmp(context->given.items[i].value, "operation") != 0;
    return strcmp(context->command->name, "flows") == 0 ||
           strcmp(context->command->name, "report") == 0;
}

DeriveOptions read_derive_options(const Context *context)
{
    return (DeriveOptions){.entry = option_value(context, &option_entry),
                           .full_boolean = option_given(context, &option_full_boolean),
                           .extreme = (Extreme)(option_choice(context, &option_case, -1) + 1),
                           .bounds_blocks = shows_blocks(context)};
}

static void warn_of_tested_constants(const Context *context, const Module *program,
                                     const Bindings *bindings)
{
    for (size_t i = 0; program && i < program->tested_constants.count; i++) {
        const TestedConstant *constant = &program->tested_constants.items[i];
        bool is_set = false;
        for (size_t j = 0; j < bindings->definitions.count; j++)
            is_set = is_set || strcasecmp(bindings->definitions.items[j].name, constant->name) == 0;
        if (is_set && constant->use)
            report_warning(
                context->diagnostics, constant->span,
                "%s keeps the source's value of '%s', whatever is set; to change that too, "
                "change the source or use -D",
                constant->use, constant->name);
        else if (is_set)
            report_warning(context->diagnostics, constant->span,
                           "this directive was obeyed with the source's value of '%s'; the formula "
                           "holds only for values that choose the same branches",
                           constant->name);
    }
}

const char *split_routine(Arena *arena, const char *source, DeriveOptions *options)
{
    const char *colon = strrchr(source, ':');
    if (!colon || colon == source || !colon[1] || strchr(colon, '/') || file_exists(source))
        return source;
    options->entry = colon + 1;
    return arena_strndup(arena, source, (size_t)(colon - source));
}

static Derivation *derive_source(Context *context, const char *source, const Bindings *bindings)
{
    DeriveOptions options = read_derive_options(context);
    const char *name = split_routine(context->arena, source, &options);
    Workspace once = *context->work;
    once.reading.is_read_once = true;
    const Input *subject = input_load(&once, name);
    Derivation *derivation = subject ? derive(context->work, subject, options, bindings) : NULL;
    if (derivation)
        warn_of_tested_constants(context, subject->program, bindings);
    if (derivation)
        note_renamed_symbols(context, derivation);
    if (derivation && name != source)
        derivation->label = arena_printf(context->arena, "%s:%s", subject->name, derivation->entry);
    return derivation;
}

static void make_labels_distinct(Arena *arena, DerivationList derivations)
{
    for (size_t i = derivations.count; i-- > 0;) {
        size_t earlier = 0;
        for (size_t j = 0; j < i; j++)
            earlier += strcmp(derivations.items[j]->label, derivations.items[i]->label) == 0;
        if (earlier)
            derivations.items[i]->label =
                arena_printf(arena, "%s (%zu)", derivations.items[i]->label, earlier + 1);
    }
}

/* Clocked files bring units of their own, and all take that of the first. */
static bool share_a_unit(const Workspace *work, DerivationList derivations)
{
    Unit unit = UNIT_NONE;
    for (size_t i = 0; i < derivations.count; i++) {
        Derivation *derivation = derivations.items[i];
        unit = unit ? unit : derivation->unit;
        if (!derivation->unit || derivation->unit == unit)
            continue;
        Bindings bindings = bindings_copy(work->arena, &derivation->bindings);
        bindings.unit = unit;
        derivations.items[i] = derivation_rebind(work, derivation, &bindings);
        if (!derivations.items[i])
            return false;
    }
    return true;
}

bool derive_sources(Context *context, NameList sources, const Bindings *bindings,
                    DerivationList *derivations)
{
    *derivations =
        (DerivationList){ARENA_ARRAY(context->arena, Derivation *, sources.count), sources.count};
    for (size_t i = 0; i < sources.count; i++) {
        derivations->items[i] = derive_source(context, sources.items[i], bindings);
        if (!derivations->items[i])
            return false;
    }
    if (!share_a_unit(context->work, *derivations))
        return false;
    make_labels_distinct(context->arena, *derivations);
    advise_of_unused_settings(context->work, *derivations);
    advise_of_impossible_values(context->work, *derivations);
    advise_of_missing_rows(context->work, *derivations);
    advise_of_shared_flows(context->work, *derivations);
    advise_of_refused_heap(context->work, *derivations);
    return true;
}

bool derive_operands(Context *context, const Bindings *bindings, DerivationList *derivations)
{
    return derive_sources(context, context->operands, bindings, derivations);
}

Derivation *derive_operand(Context *context)
{
    Bindings bindings;
    DerivationList derivations;
    const bool is_derived =
        read_bindings(context, &bindings) && derive_operands(context, &bindings, &derivations);
    return is_derived ? derivations.items[0] : NULL;
}

/* ---- Names and numbers ---- */

static const FormulaNode *parse_quietly(Arena *arena, const char *text)
{
    Diagnostics quiet = diagnostics_to(NULL);
    const Source *source = source_from_bytes(arena, "", text, strlen(text), &quiet);
    return source ? formula_parse_expression(arena, (Span){source, 0, source->length}, &quiet)
                  : NULL;
}

const char *read_name(Context *context, const Option *option)
{
    const char *text = option_value(context, option);
    const FormulaNode *node = parse_quietly(context->arena, text);
    if (node && node->kind == FORMULA_NAME)
        return node->text;
    usage_error(context, "%s needs a name, not '%s'", option->name, text);
    return NULL;
}

const Expr *read_number(Context *context, const Option *option, const char *text)
{
    Diagnostics quiet = diagnostics_to(NULL);
    const FormulaNode *node = parse_quietly(context->arena, text);
    const Translator translator = {.algebra = context->algebra, .diagnostics = &quiet};
    const Expr *value = node ? translate_formula(&translator, node) : NULL;
    if (value && expr_is_number(value))
        return value;
    usage_error(context, "%s needs a number, not '%s'", option->name, text);
    return NULL;
}

bool read_integer(Context *context, const Option *option, long least, long most, long *value)
{
    const char *text = option_value(context, option);
    const Expr *number = text ? read_number(context, option, text) : NULL;
    if (!number)
        return !text;
    if (expr_get_long(number, value) && *value >= least && *value <= most)
        return true;
    usage_error(context, "%s needs a whole number from %ld to %ld, not '%s'", option->name, least,
                most, text);
    return false;
}

bool read_real(Context *context, const Option *option, double least, double most, double *value)
{
    const char *text = option_value(context, option);
    const Expr *number = text ? read_number(context, option, text) : NULL;
    if (!number)
        return !text;
    *value = expr_to_double(context->algebra, number);
    if (*value >= least && *value <= most)
        return true;
    usage_error(context, "%s needs a number from %g to %g, not '%s'", option->name, least, most,
                text);
    return false;
}

/* ---- Ranges and series ---- */

/* The text after "NAME=", or NULL. */
static const char *split_name(Context *context, const Option *option, const char *text,
                              const Expr **symbol)
{
    const char *name = NULL;
    Span rest;
    if (!setting_split(context->work, option->name, text, &name, &rest))
        return NULL;
    *symbol = expr_symbol(context->algebra, name);
    return span_text(context->arena, rest);
}

static bool read_end(Context *context, const char *text, bool may_be_open, const Expr **end)
{
    const bool is_open = !text[strspn(text, " ")];
    *end = is_open ? NULL : read_number(context, &option_vary, text);
    if (is_open && !may_be_open)
        usage_error(context, "--vary needs both ends of the range here");
    return is_open ? may_be_open : *end != NULL;
}

bool read_range(Context *context, const char *text, bool may_be_open, Range *range)
{
    const char *ends = split_name(context, &option_vary, text, &range->symbol);
    const char *colon = ends ? strchr(ends, ':') : NULL;
    if (!colon) {
        usage_error(context, "--vary takes NAME=LO:HI, as in alpha=0:1, not '%s'", text);
        return false;
    }
    const char *low = arena_strndup(context->arena, ends, (size_t)(colon - ends));
    if (!read_end(context, low, may_be_open, &range->low) ||
        !read_end(context, colon + 1, may_be_open, &range->high))
        return false;
    if (!range->low || !range->high ||
        expr_sign(context->algebra, expr_sub(context->algebra, range->high, range->low)) ==
            SIGN_POSITIVE)
        return true;
    usage_error(context, "the range '%s' is empty: its low end must be below its high end", text);
    return false;
}

bool read_series(Context *context, const char *text, Series *series)
{
    const char *rest = split_name(context, &option_each, text, &series->symbol);
    if (!rest) {
        usage_error(context, "--each takes NAME=A,B,..., as in beta=0.3,0.9, not '%s'", text);
        return false;
    }
    VECTOR(const Expr *) values = {0};
    do {
        const size_t length = strcspn(rest, ",");
        const Expr *value =
            read_number(context, &option_each, arena_strndup(context->arena, rest, length));
        if (!value)
            return false;
        VECTOR_PUSH(context->arena, values, value);
        rest += length;
    } while (*rest++);
    series->values = (ExprList){values.items, values.count};
    return true;
}
