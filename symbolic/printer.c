/* A printer: its style, the text that it hands out, and the prelude that this text needs. */
#include "symbolic/layout.h"
#include "symbolic/writer.h"

static ExprPrinter printer_for(Algebra *algebra, PrintStyle style)
{
    if (style.syntax == SYNTAX_MAXIMA)
        style.numbers = NUMBERS_FRACTION;
    return (ExprPrinter){.algebra = algebra, .style = style, .syntax = syntax_of(style.syntax)};
}

ExprPrinter *expr_printer_new(Algebra *algebra, PrintStyle style)
{
    const ExprPrinter printer = printer_for(algebra, style);
    return arena_copy(algebra->arena, &printer, sizeof printer);
}

/* Moves the text out of its scratch arena. */
static const char *keep_text(Algebra *algebra, Text text)
{
    const char *kept = arena_strndup(algebra->arena, text.chars, text.length);
    arena_free(text.arena);
    algebra_has_room(algebra);
    return kept;
}

const char *expr_print(ExprPrinter *printer, const Expr *expr)
{
    Algebra *algebra = printer->algebra;
    /* What was computed before a failure can still be printed, as in the message about it. */
    const AlgebraStatus status = algebra->status;
    const char *error = algebra->error;
    algebra->status = ALGEBRA_OK;
    Text out = text_new(arena_new());
    Writer writer = {printer, algebra, printer->syntax, &out, out.arena, &(Powers){0}, false, NULL};
    if (printer->style.collect)
        writer.collected = printer->style.variable
                               ? variable_of(printer->style.variable)
                               : layout_main_symbol(algebra, out.arena, expr_numerator(expr));
    put(&writer, printer->syntax->whole.open);
    write_expr(writer, expr);
    put(&writer, printer->syntax->whole.close);
    /* Part of a formula must never pass for the whole. */
    if (algebra->status) {
        text_truncate(&out, 0);
        text_add(&out, "(too large to print)");
    }
    if (status) {
        algebra->status = status;
        algebra->error = error;
    }
    return keep_text(algebra, out);
}

const char *print_breakable(ExprPrinter *printer, const Expr *expr)
{
    const Syntax *own = printer->syntax;
    printer->syntax = &BREAKABLE_LATEX;
    const char *text = expr_print(printer, expr);
    printer->syntax = own;
    return text;
}

const char *expr_text(Algebra *algebra, const Expr *expr)
{
    ExprPrinter printer = printer_for(algebra, (PrintStyle){0});
    return expr_print(&printer, expr);
}

const char *expr_printer_name(ExprPrinter *printer, const Expr *symbol)
{
    Text out = text_new(arena_new());
    spell_symbol(printer, variable_of(symbol), &out);
    return keep_text(printer->algebra, out);
}

const char *expr_printer_prelude(ExprPrinter *printer)
{
    const Syntax *syntax = printer->syntax;
    const ExprLines definitions = expr_printer_definitions(printer);
    Text out = text_new(arena_new());
    text_add(&out, syntax->imports ? syntax->imports : "");
    if (definitions.count && syntax->definitions->memo)
        text_add(&out, syntax->definitions->memo);
    for (ExprFunction function = 0; syntax->helpers && function < FUNCTION_POWER; function++)
        if (printer->called[function] && syntax->helpers->calls[function])
            text_add(&out, syntax->helpers->calls[function]);
    for (ExactCall call = 0; syntax->helpers && call < EXACT_CALLS; call++)
        if (printer->called_exact[call])
            text_add(&out, syntax->helpers->exact[call]);
    for (size_t i = 0; i < printer->declarations.count; i++)
        text_add(&out, printer->declarations.items[i]);
    for (size_t i = 0; i < printer->sum_definitions.count; i++)
        text_add(&out, printer->sum_definitions.items[i]);
    for (size_t i = 0; syntax->helpers && i < definitions.count; i++)
        text_add(&out, definitions.items[i]);
    return keep_text(printer->algebra, out);
}
