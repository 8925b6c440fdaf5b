/* The report's sliders. Each source is bound again with its costs and its plain numbers left free,
 * and the result is printed as JavaScript for builtin/report.js, whose types describe it. */
#include "formulas/conditions.h"
#include "plots/chart/sampling.h"
#include "plots/chart/style.h"
#include "plots/report/page.h"
#include "support/embedded.h"
#include "symbolic/print.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_VARIABLES = 80, MOST_TERMS = 20000 };

typedef struct {
    const Expr *symbol;
    double value;
    bool is_cost;
} Slider;

typedef struct {
    Page *page;
    VECTOR(Slider) variables;
    VECTOR(const Derivation *) freed; /* by source */
    Samplers *samplers;               /* by source, along all the variables */
    Range *ranges;                    /* by variable; they have no ends */
} Sliders;

/* False if the symbol has a slider at another value, or there is no room for one. */
static bool add_variable(Sliders *sliders, const Derivation *derivation, const Expr *symbol,
                         const Expr *value)
{
    const double number = expr_to_double(sliders->page->work->algebra, value);
    for (size_t i = 0; i < sliders->variables.count; i++)
        if (sliders->variables.items[i].symbol == symbol)
            return sliders->variables.items[i].value == number;
    if (sliders->variables.count >= MOST_VARIABLES)
        return false;
    VECTOR_PUSH(sliders->page->arena, sliders->variables,
                (Slider){symbol, number, derivation_is_time_variable(derivation, symbol)});
    return true;
}

static bool has_names(const FormulaNode *node)
{
    for (int i = 0; i < node->operands.count; i++)
        if (has_names(node->operands.items[i]))
            return true;
    return node->kind == FORMULA_NAME;
}

/* A name that follows from others must go on following them. */
static bool is_plain_number(const Definition *definition)
{
    return definition->formula && !has_names(definition->formula) &&
           strcasecmp(definition->name, TOLERANCE_NAME) != 0;
}

static void free_costs(Sliders *sliders, const Derivation *derivation, Bindings *bindings)
{
    for (size_t i = 0; i < derivation->operations.count; i++) {
        const OperationTime *operation = &derivation->operations.items[i];
        const Definition *definition = winning_definition(&derivation->bindings, operation->name);
        if (expr_is_number(operation->cost) && (!definition || is_plain_number(definition)) &&
            add_variable(sliders, derivation, operation->symbol, operation->cost))
            bindings_leave_free(sliders->page->arena, bindings, operation->name);
    }
}

/* A file's zeros say that something does not happen, and get no slider. */
static void free_numbers(Sliders *sliders, const Derivation *derivation, Bindings *bindings)
{
    const Page *page = sliders->page;
    for (size_t i = 0;
         i < derivation->bindings.definitions.count && sliders->variables.count < MOST_VARIABLES;
         i++) {
        const Definition *definition = &derivation->bindings.definitions.items[i];
        const Expr *symbol = expr_symbol(page->work->algebra, definition->name);
        if (!is_plain_number(definition) ||
            winning_definition(&derivation->bindings, definition->name) != definition ||
            derivation_is_time_variable(derivation, symbol))
            continue;
        const Expr *value = derivation_count(&page->quiet, derivation, symbol);
        if (value && expr_is_number(value) &&
            (definition->rank == RANK_SET || !expr_is_zero(value)) &&
            add_variable(sliders, derivation, symbol, value))
            bindings_leave_free(page->arena, bindings, definition->name);
    }
}

static bool has_variable(const Sliders *sliders, const Expr *symbol)
{
    for (size_t i = 0; i < sliders->variables.count; i++)
        if (sliders->variables.items[i].symbol == symbol)
            return true;
    return false;
}

/* With N = 2, the K of K*(N - 2) is gone and has no example value. Freeing N brings it back. */
static bool add_uncovered(Sliders *sliders, const Derivation *freed)
{
    const Example names = page_names_of(sliders->page, freed);
    for (size_t i = 0; i < names.unknowns.count; i++) {
        const Unknown *name = &names.unknowns.items[i];
        if (!has_variable(sliders, name->symbol) &&
            !add_variable(sliders, freed, name->symbol,
                          name->kind == UNKNOWN_OPEN_FLOW ? expr_one() : name->value))
            return false;
    }
    return true;
}

/* The pieces are followed wherever a slider may go. */
static bool find_pieces(Sliders *sliders)
{
    const Page *page = sliders->page;
    const size_t count = sliders->variables.count;
    sliders->ranges = ARENA_ARRAY(page->arena, Range, count);
    sliders->samplers = ARENA_ARRAY(page->arena, Samplers, sliders->freed.count);
    for (size_t i = 0; i < count; i++)
        sliders->ranges[i].symbol = sliders->variables.items[i].symbol;
    for (size_t i = 0; i < sliders->freed.count; i++) {
        sliders->samplers[i] =
            samplers_of(page->work, sliders->freed.items[i], sliders->ranges, count);
        const Piecewise *piecewise = &sliders->samplers[i].piecewise;
        size_t terms = 0;
        for (size_t k = 0; k < piecewise->pieces.count; k++)
            if (piecewise->pieces.items[k].derivation)
                terms += expr_size(piecewise->pieces.items[k].derivation->formula);
        if (terms > MOST_TERMS)
            return false;
    }
    return true;
}

static bool free_all(Sliders *sliders)
{
    const Page *page = sliders->page;
    for (size_t i = 0; i < page->example.unknowns.count; i++) {
        const Unknown *unknown = &page->example.unknowns.items[i];
        if (!add_variable(sliders, page->sources.items[0], unknown->symbol, unknown->value))
            return false;
        VECTOR_LAST(sliders->variables).is_cost |= unknown->kind == UNKNOWN_COST;
    }
    for (size_t i = 0; i < page->sources.count; i++) {
        const Derivation *derivation = page->sources.items[i];
        Bindings bindings = bindings_copy(page->arena, &derivation->bindings);
        free_costs(sliders, derivation, &bindings);
        free_numbers(sliders, derivation, &bindings);
        const Derivation *freed = derivation_rebind(&page->quiet, derivation, &bindings);
        if (!freed || expr_size(freed->formula) > MOST_TERMS)
            return false;
        VECTOR_PUSH(page->arena, sliders->freed, freed);
    }
    for (size_t i = 0; i < sliders->freed.count; i++)
        if (!add_uncovered(sliders, sliders->freed.items[i]))
            return false;
    return find_pieces(sliders);
}

/* ---- The model, as JavaScript ---- */

static bool moves_something(const Sliders *sliders, const Expr *symbol)
{
    for (size_t i = 0; i < sliders->freed.count; i++) {
        const Piecewise *piecewise = &sliders->samplers[i].piecewise;
        for (size_t k = 0; k < piecewise->pieces.count; k++) {
            const BoundPiece *piece = &piecewise->pieces.items[k];
            if (piece->derivation && expr_depends_on(piece->derivation->formula, symbol))
                return true;
            for (size_t j = 0; j < piece->boundaries.count; j++)
                if (expr_depends_on(piece->boundaries.items[j], symbol))
                    return true;
        }
    }
    return false;
}

static json_t *string_json(const Page *page, const char *text)
{
    return json_string(encoding_repair(page->arena, text ? text : ""));
}

static json_t *variable_json(const Sliders *sliders, const Slider *variable)
{
    const Page *page = sliders->page;
    const ChartRequest *request = &page->charts;
    const Machine *machine = sliders->freed.items[0]->bindings.machine;
    json_t *range = json_null();
    for (size_t i = 0; i < request->range_count; i++)
        if (request->ranges[i].symbol == variable->symbol)
            range = json_pack("[ff]", expr_to_double(page->work->algebra, request->ranges[i].low),
                              expr_to_double(page->work->algebra, request->ranges[i].high));
    return json_pack(
        "{so so* sb so sb so}", "name", string_json(page, expr_symbol_name(variable->symbol)),
        "value", json_real(variable->value), "isCost", variable->is_cost, "unit",
        string_json(page, variable->is_cost && machine ? unit_for_people(machine->unit) : ""),
        "hasSlider", moves_something(sliders, variable->symbol), "range", range);
}

static bool is_whole_across(const Sliders *sliders)
{
    const ChartRequest *request = &sliders->page->charts;
    for (size_t i = 0; request->range_count && i < sliders->freed.count; i++)
        if (samplers_need_whole(&sliders->samplers[i], request->ranges[0]))
            return true;
    return false;
}

/* No "<" is left in it, so no text can end the script. */
static void add_settings(const Sliders *sliders, Text *script)
{
    const Page *page = sliders->page;
    const ChartRequest *request = &page->charts;
    json_t *variables = json_array(), *sources = json_array();
    long across = -1;
    for (size_t i = 0; i < sliders->variables.count; i++) {
        json_array_append_new(variables, variable_json(sliders, &sliders->variables.items[i]));
        if (request->range_count && sliders->variables.items[i].symbol == request->ranges[0].symbol)
            across = (long)i;
    }
    for (size_t i = 0; i < sliders->freed.count; i++)
        json_array_append_new(sources,
                              json_pack("{so ss ss}", "label",
                                        string_json(page, page->sources.items[i]->label), "colour",
                                        style_line_colour(i), "dashes", style_dashes(i)));
    json_t *settings =
        json_pack("{so so si sb sb sb ss sf sf}", "variables", variables, "sources", sources,
                  "across", (int)across, "isWhole", is_whole_across(sliders), "logX",
                  request->log_x, "logY", request->log_y, "unit", page_unit(page), "factor",
                  page->shown.factor, "tolerance", GATE_TOLERANCE);
    char *text = memory_or_exit(json_dumps(settings, JSON_ENSURE_ASCII));
    for (const char *at = text; *at; at++)
        text_add_bytes(script, *at == '<' ? "\\u003c" : at, *at == '<' ? strlen("\\u003c") : 1);
    free(text);
    json_decref(settings);
}

static void add_gate(Text *code, ExprPrinter *printer, const DomainTest *test)
{
    static const char *const RELATIONS[] = {[RELATION_NOT_NEGATIVE] = ">=",
                                            [RELATION_ZERO] = "=",
                                            [RELATION_NOT_ZERO] = "!=",
                                            [RELATION_POSITIVE] = ">"};
    text_printf(code, "\n  {relation: \"%s\", over: %s, terms: [", RELATIONS[test->relation],
                expr_print(printer, expr_denominator(test->expr)));
    for (size_t i = 0; i < test->terms.count; i++)
        text_printf(code, "%s%s", i ? ", " : "", expr_print(printer, test->terms.items[i]));
    text_add(code, "]},");
}

/* As piecewise_at chooses. */
static void add_piece(const Sliders *sliders, Text *code, ExprPrinter *printer,
                      const BoundPiece *piece, const Sampler *sampler)
{
    text_add(code, "\n true");
    for (size_t i = 0; i < piece->boundaries.count; i++)
        if (is_in_ranges_only(sliders->page->work->algebra, piece->boundaries.items[i],
                              sliders->ranges, sliders->variables.count))
            text_printf(code, " && !(%g > %s)", BOUNDARY_CROSSED,
                        expr_print(printer, piece->boundaries.items[i]));
    text_printf(code, " ? {time: %s, gates: [", expr_print(printer, piece->derivation->formula));
    for (size_t i = 0; i < sampler->tests.count; i++)
        add_gate(code, printer, &sampler->tests.items[i]);
    text_add(code, "]} :");
}

static void add_formulas(const Sliders *sliders, Text *script)
{
    const Workspace *work = sliders->page->work;
    ExprPrinter *printer =
        expr_printer_new(work->algebra, (PrintStyle){.syntax = SYNTAX_JAVASCRIPT});
    NameList names = {0};
    for (size_t i = 0; i < sliders->variables.count; i++)
        VECTOR_PUSH(work->arena, names,
                    expr_printer_name(printer, sliders->variables.items[i].symbol));
    Text code = text_new(work->arena);
    for (size_t i = 0; i < sliders->freed.count; i++) {
        const Samplers *samplers = &sliders->samplers[i];
        text_printf(&code, "(%s) =>", names_joined(work->arena, names, names.count));
        for (size_t k = 0; k < samplers->piecewise.pieces.count; k++)
            if (samplers->piecewise.pieces.items[k].derivation)
                add_piece(sliders, &code, printer, &samplers->piecewise.pieces.items[k],
                          &samplers->by_piece[k]);
        text_add(&code, " {time: 0/0, gates: []},\n");
    }
    text_printf(script, "(() => {\n%sreturn [\n%s];})()", expr_printer_prelude(printer),
                code.chars);
}

void page_sliders(Page *page, Text *script)
{
    Sliders sliders = {.page = page};
    if (!free_all(&sliders)) {
        text_add(&page->out, "<p class=\"aside\">There are no sliders, since the formulas are too "
                             "large for them.</p>\n");
        return;
    }
    if (sliders.variables.count == 0)
        return;
    text_add(&page->out, embedded_find("plots/report/builtin/sliders.html")->bytes);
    text_add(script, "startSliders(");
    add_settings(&sliders, script);
    text_add(script, ",\n");
    add_formulas(&sliders, script);
    text_add(script, ");\n");
}
