/* `derive` for people. Cells and lists are cut short where they would swamp the page, and say so;
 * the formula is always whole and exact. */
#include "cli/derive.h"

#include "cli/output.h"
#include "cli/results/case_output.h"
#include "cli/results/derive_definitions.h"
#include "cli/results/pieces_output.h"
#include "formulas/conditions.h"
#include "formulas/display.h"
#include "formulas/suited_unit.h"
#include "support/table.h"
#include "symbolic/print.h"

#include <math.h>
#include <string.h>

enum { ROWS_SHOWN = 200, TERMS_IN_CELL = 16, TERMS_KEPT = 4, CELL_WIDTH = 200, EXCERPT_WIDTH = 44 };
enum { LONGEST_AT_A_GLANCE = 7, SHORT_BELOW = 999 };

/* ---- Cells ---- */

static const char *clipped(Arena *arena, const char *text, size_t width)
{
    size_t length = strlen(text);
    if (length <= width)
        return text;
    for (length = width - strlen("..."); ((unsigned char)text[length] & 0xC0U) == 0x80U;)
        length--;
    return arena_printf(arena, "%.*s...", (int)length, text);
}

static const char *brief_text(const Context *context, const Expr *expr, NumberStyle numbers)
{
    Algebra *algebra = context->algebra;
    ExprPrinter *printer = expr_printer_new(algebra, (PrintStyle){.numbers = numbers});
    const size_t count = expr_term_count(expr);
    if (count <= TERMS_IN_CELL || !expr_is_polynomial(expr))
        return clipped(context->arena, expr_print(printer, expr), CELL_WIDTH);
    ExprSum *some = expr_sum_begin(algebra);
    for (size_t i = 0; i < TERMS_KEPT; i++)
        expr_sum_add(some, expr_term(algebra, expr, i));
    return arena_printf(
        context->arena, "%s + ... (%zu terms)",
        clipped(context->arena, expr_print(printer, expr_sum_end(some)), CELL_WIDTH), count);
}

static const char *count_cell(const Context *context, const Expr *count)
{
    return count ? brief_text(context, count, NUMBERS_NATURAL) : "";
}

/* A number that has no short exact form is rounded, and marked. */
static const char *time_cell(const Context *context, const Expr *time)
{
    enum { LONGEST_NUMBER = 14 };
    const char *exact = brief_text(context, time, NUMBERS_DECIMAL);
    const double value = expr_to_double(context->algebra, time);
    if (!isfinite(value) || (strlen(exact) <= LONGEST_NUMBER && !strpbrk(exact, "/(")))
        return exact;
    const bool is_whole = fabs(value) >= 1e5 && fabs(value) < 1e12; /* where %g needs an exponent */
    return arena_printf(context->arena, is_whole ? "~%.0f" : "~%.6g", value);
}

static const Expr *in_text_unit(const Context *context, const Findings *findings, const Expr *time)
{
    const Unit own = findings->derivation->unit;
    return own == findings->text_unit
               ? time
               : expr_mul(context->algebra, time,
                          unit_factor(context->algebra, own, findings->text_unit));
}

/* The parts of a total that is converted are rounded alike, so that their points line up. */
static const char *part_cell(const Context *context, const Findings *findings, const Expr *part)
{
    enum { DECIMALS = 3 };
    const Expr *time = in_text_unit(context, findings, part);
    const double value = expr_to_double(context->algebra, time);
    return findings->text_unit != findings->derivation->unit && isfinite(value) &&
                   expr_is_constant(findings->derivation->formula)
               ? arena_printf(context->arena, "%.*f", DECIMALS, value)
               : time_cell(context, time);
}

static const char *with_unit(Arena *arena, const char *word, Unit unit)
{
    return unit ? arena_printf(arena, "%s (%s)", word, unit_name(unit)) : word;
}

static const char *place_text(Arena *arena, const Derivation *derivation, Span span)
{
    return span.source && span.source != derivation->subject->source
               ? arena_printf(arena, "%s:%u", span.source->name, span_line(span))
               : arena_printf(arena, "%u", span_line(span));
}

static void note_omitted(Context *context, size_t count)
{
    if (count > ROWS_SHOWN)
        text_printf(&context->out, "  and %zu more; --format json has them all\n",
                    count - ROWS_SHOWN);
}

/* ---- The breakdown ---- */

/* A row is built with all its cells, and a mask says which columns are shown. */
enum { COLUMNS = 5 };

typedef struct {
    const char *cells[COLUMNS];
} TableRow;

static const char *share_cell(Arena *arena, double share)
{
    return isnan(share) ? "" : arena_printf(arena, "%.1f%%", 100 * share);
}

static const char *cost_cell(const Context *context, const OperationTime *operation)
{
    if (!operation)
        return "";
    if (operation->cost == operation->symbol)
        return "?";
    return arena_printf(context->arena, "%s%s", time_cell(context, operation->cost),
                        operation->is_estimate ? "*" : "");
}

static const char *excerpt(Arena *arena, Span line)
{
    char *text = span_text(arena, line);
    for (char *tab = strchr(text, '\t'); tab; tab = strchr(tab, '\t'))
        *tab = ' ';
    return clipped(arena, text + strspn(text, " "), EXCERPT_WIDTH);
}

static TableRow row_of(const Context *context, const Findings *findings, const BreakdownRow *row)
{
    Arena *arena = context->arena;
    const char *share = share_cell(arena, row->share);
    const char *time = part_cell(context, findings, row->time);
    switch (findings->breakdown->kind) {
    case BY_OPERATION:
        return (TableRow){{row->name, cost_cell(context, row->operation), share, time,
                           row->count ? count_cell(context, row->count)
                                      : arena_printf(arena, "a time of %s", time)}};
    case BY_ROUTINE:
        return (TableRow){{row->name, place_text(arena, findings->derivation, row->span), share,
                           count_cell(context, row->count), time}};
    default:
        return (TableRow){{row->name, place_text(arena, findings->derivation, row->span), share,
                           excerpt(arena, row->span), time}};
    }
}

static TableRow heading_of(Arena *arena, const Findings *findings)
{
    const Machine *machine = findings->derivation->bindings.machine;
    const char *time = with_unit(arena, "time", findings->text_unit);
    const BreakdownKind kind = findings->breakdown->kind;
    if (kind == BY_OPERATION)
        return (TableRow){{"operation",
                           with_unit(arena, "cost", machine ? machine->unit : UNIT_NONE), "share",
                           time, "count"}};
    return (TableRow){{"routine", "line", "share", kind == BY_ROUTINE ? "calls" : "text", time}};
}

static bool has_costs(const Derivation *derivation)
{
    for (size_t i = 0; i < derivation->operations.count; i++)
        if (derivation->operations.items[i].cost != derivation->operations.items[i].symbol)
            return true;
    return derivation->bindings.machine != NULL;
}

/* Shares that rest on a guess at an open flow, or only repeat the counts, would mislead. */
static bool has_shares(const Findings *findings)
{
    const Breakdown *breakdown = findings->breakdown;
    return !isnan(breakdown->rows.items[0].share) &&
           !(breakdown->example.count && findings->derivation->open.count) &&
           (breakdown->kind != BY_OPERATION || !breakdown->assumes_costs);
}

/* A letter of alignment for each column, or a space for one that has nothing to say. */
static const char *columns_of(Arena *arena, const Findings *findings)
{
    const Breakdown *breakdown = findings->breakdown;
    const char share = has_shares(findings) ? 'r' : ' ';
    if (breakdown->kind != BY_OPERATION)
        return arena_printf(arena, "lr%cll", share);
    return arena_printf(arena, "l%c%c%cl", has_costs(findings->derivation) ? 'r' : ' ', share,
                        expr_is_constant(findings->derivation->formula) ? 'r' : ' ');
}

static void add_row(Table *table, const char *columns, TableRow row)
{
    for (size_t i = 0; i < COLUMNS; i++)
        if (columns[i] != ' ')
            table_add(table, row.cells[i]);
}

static void explain_shares(Context *context, const Findings *findings)
{
    enum { NAMES_SHOWN = 8 };
    const Breakdown *breakdown = findings->breakdown;
    NameList values = {0};
    if (breakdown->assumes_costs)
        VECTOR_PUSH(context->arena, values, "each unknown cost = 1");
    for (size_t i = 0; i < breakdown->example.count; i++)
        VECTOR_PUSH(context->arena, values, breakdown->example.items[i]);
    if (values.count)
        output_wrapped(&context->out, "  Shares are for the example ",
                       names_joined(context->arena, values, NAMES_SHOWN));
}

static void explain_costs(Context *context, const Findings *findings)
{
    NameList estimated = {0}, missing = {0};
    for (size_t i = 0; i < findings->derivation->operations.count; i++) {
        const OperationTime *operation = &findings->derivation->operations.items[i];
        if (operation->is_estimate)
            VECTOR_PUSH(context->arena, estimated, operation->name);
        if (operation->is_missing)
            VECTOR_PUSH(context->arena, missing, operation->name);
    }
    if (estimated.count)
        output_wrapped(&context->out, "  Estimates (*) in the machine table: ",
                       names_joined(context->arena, estimated, ROWS_SHOWN));
    if (missing.count)
        output_wrapped(&context->out, "  Missing (?) from the machine table: ",
                       names_joined(context->arena, missing, ROWS_SHOWN));
}

static void show_breakdown(Context *context, const Findings *findings)
{
    const Breakdown *breakdown = findings->breakdown;
    if (!breakdown->rows.count ||
        (breakdown->kind == BY_OPERATION && !findings->derivation->operations.count))
        return;
    const char *columns = columns_of(context->arena, findings);
    Text alignments = text_new(context->arena);
    for (size_t i = 0; i < COLUMNS; i++)
        text_repeat(&alignments, columns[i], columns[i] != ' ');
    Table table = table_new(context->arena, alignments.chars);
    add_row(&table, columns, heading_of(context->arena, findings));
    for (size_t i = 0; i < breakdown->rows.count && i < ROWS_SHOWN; i++)
        add_row(&table, columns, row_of(context, findings, &breakdown->rows.items[i]));
    text_add_char(&context->out, '\n');
    table_print(&table, "  ", &context->out);
    if (breakdown->rows.count > ROWS_SHOWN)
        text_printf(&context->out, "  and %zu more; --format csv has them all\n",
                    breakdown->rows.count - ROWS_SHOWN);
    if (has_shares(findings))
        explain_shares(context, findings);
    explain_costs(context, findings);
}

/* ---- The formula, and what it rests on ---- */

static void show_time(Context *context, const char *title, const Expr *time, const char *exact,
                      Unit unit)
{
    text_printf(&context->out, "\n%s:\n", with_unit(context->arena, title, unit));
    output_formula(&context->out, "  ", exact);
    const double value = expr_to_double(context->algebra, time);
    const char *suffix = unit ? arena_printf(context->arena, " %s", unit_name(unit)) : "";
    if (isfinite(value) && strpbrk(exact, "/(^"))
        text_printf(&context->out, "That is about %.10g%s.\n", value, suffix);
    else if (unit && fabs(value) < SHORT_BELOW && strlen(exact) > LONGEST_AT_A_GLANCE)
        text_printf(&context->out, "That is about %.3g%s.\n", value, suffix);
    const char *rounded = display_rounded(context->work, time, unit);
    if (rounded)
        output_formula(&context->out, "That is about ", rounded);
}

static void show_definitions(Context *context, const Findings *findings)
{
    const NameList lines = findings_definitions(context, findings);
    if (lines.count)
        text_add(&context->out, "\nDefinitions:\n");
    for (size_t i = 0; i < lines.count; i++)
        output_formula(&context->out, "  ", lines.items[i]);
}

static void show_constants(Context *context, const Derivation *derivation)
{
    NameList values = {0};
    for (size_t i = 0; i < derivation->constants.count; i++) {
        const ProgramSymbol *constant = &derivation->constants.items[i];
        VECTOR_PUSH(context->arena, values,
                    arena_printf(context->arena, "%s = %s", expr_symbol_name(constant->symbol),
                                 count_cell(context, constant->definition)));
    }
    if (!values.count)
        return;
    text_add(&context->out, "\nValues in the source, left as names (--set binds them):\n");
    output_wrapped(&context->out, "  ", names_joined(context->arena, values, ROWS_SHOWN));
}

static const char *open_flow_text(Arena *arena, const Derivation *derivation, const OpenFlow *flow)
{
    if (open_flow_is_value(derivation, flow))
        return flow->reason;
    return arena_printf(arena, "%s%s%s", block_description(flow->block), flow->reason ? ": " : "",
                        flow->reason ? flow->reason : "");
}

static void show_open_flows(Context *context, const Derivation *derivation)
{
    if (!derivation->open.count)
        return;
    Table table = table_new(context->arena, "lll");
    for (size_t i = 0; i < derivation->open.count && i < ROWS_SHOWN; i++) {
        const OpenFlow *flow = &derivation->open.items[i];
        table_add(&table, expr_symbol_name(flow->symbol));
        table_addf(&table, "line %s", place_text(context->arena, derivation, flow->span));
        table_add(&table, open_flow_text(context->arena, derivation, flow));
    }
    text_add(&context->out,
             "\nOpen flows, each a total for the run (annotate them, or --set them):\n");
    table_print(&table, "  ", &context->out);
    note_omitted(context, derivation->open.count);
}

static void show_conditions(Context *context, const Derivation *derivation)
{
    const NameList conditions = conditions_for_people(context->work, derivation, NULL);
    if (conditions.count)
        text_add(&context->out, "\nConditions:\n");
    for (size_t i = 0; i < conditions.count && i < ROWS_SHOWN; i++)
        output_formula(&context->out, "  ", conditions.items[i]);
    note_omitted(context, conditions.count);
}

/* Large values may lie in another piece than the formula's. */
static void show_leading_piece(Context *context, const Findings *findings)
{
    const char *where = conditions_of_piece(context->work, findings->leading_piece);
    const char *own = conditions_of_piece(context->work, findings->derivation);
    if (where && (!own || strcmp(where, own) != 0))
        output_wrapped(&context->out, "That is for ", where);
}

static void show_sensitivities(Context *context, const Findings *findings)
{
    const Sensitivities *sensitivities = findings->sensitivities;
    Table table = table_new(context->arena, "lrrl");
    const char *const headings[] = {"name", "value", "for +1%",
                                    with_unit(context->arena, "slope", findings->derivation->unit)};
    for (size_t i = 0; i < COUNT_OF(headings); i++)
        table_add(&table, headings[i]);
    for (size_t i = 0; i < sensitivities->rows.count; i++) {
        const Sensitivity *row = &sensitivities->rows.items[i];
        table_add(&table, row->name);
        table_add(&table, row->value ? time_cell(context, row->value) : "");
        table_add(&table, isfinite(row->elasticity)
                              ? arena_printf(context->arena, "%+.3f%%", row->elasticity)
                              : "");
        table_add(&table, row->derivative ? time_cell(context, row->derivative) : "(none)");
    }
    text_add(&context->out, "\nSensitivity of the time:\n");
    table_print(&table, "  ", &context->out);
    if (sensitivities->omitted)
        text_printf(&context->out, "  and %zu more names, which are left out\n",
                    sensitivities->omitted);
}

void findings_as_text(Context *context, const Findings *findings)
{
    const Derivation *derivation = findings->derivation;
    output_wrapped(
        &context->out, "Entry: ",
        arena_printf(context->arena, "%s in %s", derivation->entry, derivation->subject->name));
    output_premises(context, &derivation->bindings);
    if (derivation->is_mean)
        text_add(&context->out, "Counts: means, from probabilities and uniform values\n");
    show_breakdown(context, findings);
    const Derivation *shown = derivation_shown_in(context->work, derivation, findings->text_unit);
    show_time(context, derivation->is_mean ? "Mean time" : "Time", shown->formula,
              display_formula(context->work, shown), shown->unit);
    show_definitions(context, findings);
    if (findings->leading)
        show_time(
            context, arena_printf(context->arena, "Leading term as %s grows", findings->growing),
            findings->leading, display_time(context->work, findings->leading, derivation->unit),
            derivation->unit);
    if (findings->leading)
        show_leading_piece(context, findings);
    if (findings->sensitivities)
        show_sensitivities(context, findings);
    show_constants(context, derivation);
    show_open_flows(context, derivation);
    case_as_text(context, derivation);
    show_conditions(context, derivation);
    if (findings->pieces)
        pieces_as_text(context, findings->pieces, findings->text_unit);
}
