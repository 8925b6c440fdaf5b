/* The one skeleton behind all printers; syntax.c supplies the words, and layout.c the order.
 *
 * It undoes what the canonical form does to readability. A monomial in the denominator is spread
 * over the terms, as in H(N) - 1/N, and powers of numbers with one exponent are joined, so that
 * 99^N / (2^N * 5^N)^2 is written 0.99^N, which also keeps exported code from overflowing. */
#include "symbolic/layout.h"
#include "symbolic/writer.h"

#include <stdlib.h>

enum { MAX_TEXT_MEGABYTES = 100, LONGEST_PYTHON_SUM = 500, WORK_PER_INNER_TERM = 400 };

static void open_if(const Writer *writer, bool needed)
{
    put(writer, needed ? writer->syntax->brackets.open : "");
}

static void close_if(const Writer *writer, bool needed)
{
    put(writer, needed ? writer->syntax->brackets.close : "");
}

/* ---- Line breaks ---- */

static bool may_break(const Writer *writer)
{
    return writer->syntax == &BREAKABLE_LATEX;
}

/* A writer for trying a part in one piece. */
static Writer in_one_piece(const Writer *writer)
{
    Writer whole = *writer;
    whole.syntax = syntax_of(SYNTAX_LATEX);
    return whole;
}

/* Takes back what was written from `start` on, unless it is narrow. */
static bool keep_if_narrow(const Writer *writer, size_t start)
{
    const bool is_narrow = latex_is_narrow(writer->out->chars + start);
    if (!is_narrow)
        text_truncate(writer->out, start);
    return is_narrow;
}

static void write_numeral(const Writer *writer, const Expr *number)
{
    const size_t start = writer->out->length;
    spell_numeral(writer->printer, number, writer->out);
    if (may_break(writer))
        latex_loosen_word(writer->out, start);
}

static void write_symbol(const Writer *writer, const Variable *symbol)
{
    const size_t start = writer->out->length;
    spell_symbol(writer->printer, symbol, writer->out);
    if (may_break(writer))
        latex_loosen_word(writer->out, start);
}

/* ---- Operands ---- */

static bool is_numeral(const Writer *writer, const Expr *expr)
{
    return expr_is_number(expr) && number_sign(expr) >= 0 &&
           is_one_numeral(writer->printer, expr, suggests_decimals(writer->printer, expr));
}

/* Whether it can be a base or an exponent without brackets. */
static bool is_tight(const Writer *writer, const Expr *expr)
{
    ExprCall call;
    if (expr_get_call(expr, &call))
        return call.function != FUNCTION_POWER;
    return variable_of(expr) || is_numeral(writer, expr);
}

void write_operand(const Writer *writer, const Expr *expr, bool bracket)
{
    const Variable *variable = variable_of(expr);
    Writer inner = *writer;
    inner.collected = NULL;
    open_if(writer, bracket);
    if (variable && !variable->atom)
        write_symbol(writer, variable);
    else if (is_numeral(writer, expr))
        write_numeral(writer, expr);
    else if (algebra_spend(writer->algebra, WORK_PER_INNER_TERM * expr_term_count(expr)))
        write_expr(inner, expr);
    close_if(writer, bracket);
}

static bool is_single_factor(const Writer *writer, const Expr *poly)
{
    const Term first = poly_term(poly, 0);
    return is_numeral(writer, poly) ||
           (poly_count(poly) == 1 && first.coefficient == ONE && first.monomial->count == 1);
}

void write_over_one_bar(const Writer *writer, const Expr *expr)
{
    const Syntax *syntax = writer->syntax;
    Algebra *algebra = writer->algebra;
    const Expr *scale = number_bottom(algebra, poly_content(algebra, expr_numerator(expr)));
    const Expr *top = poly_scale(algebra, expr_numerator(expr), scale);
    const Expr *bottom = poly_scale(algebra, expr_denominator(expr), scale);
    if (bottom == ONE) {
        write_operand(writer, top, false);
        return;
    }
    put(writer, syntax->fraction.open);
    write_operand(writer, top, !syntax->stacks && poly_count(top) > 1);
    put(writer, syntax->fraction.middle);
    write_operand(writer, bottom, !syntax->stacks && !is_single_factor(writer, bottom));
    put(writer, syntax->fraction.close);
}

static bool is_half(const Expr *exponent)
{
    return small_add(exponent, exponent) == ONE;
}

/* Only an exponent that is too wide itself stays on the line. */
static void write_exponent(const Writer *writer, const Expr *exponent)
{
    const Syntax *syntax = writer->syntax;
    if (may_break(writer)) {
        const Writer whole = in_one_piece(writer);
        const size_t start = writer->out->length;
        put(writer, "^{");
        write_operand(&whole, exponent, false);
        put(writer, "}");
        if (keep_if_narrow(writer, start))
            return;
    }
    put(writer, syntax->power.middle);
    write_operand(writer, exponent,
                  !syntax->power_is_call && !syntax->stacks && !is_tight(writer, exponent));
}

static void write_power(const Writer *writer, Power power)
{
    const Syntax *syntax = writer->syntax;
    ExprCall call;
    if (may_break(writer)) {
        const Writer whole = in_one_piece(writer);
        const size_t start = writer->out->length;
        write_power(&whole, power);
        if (keep_if_narrow(writer, start))
            return;
    }
    if (power.exponent == ONE && expr_get_call(power.base, &call)) {
        if (call.function == FUNCTION_SUM)
            write_finite_sum(writer, variable_of(power.base));
        else if (call.function == FUNCTION_APPLY)
            write_application(writer, variable_of(power.base));
        else
            write_call(writer, call);
    } else if (power.exponent == ONE) {
        write_operand(writer, power.base, false);
    } else if (is_half(power.exponent)) {
        write_call(writer, (ExprCall){FUNCTION_SQRT, power.base, NULL});
    } else {
        const bool infix = !syntax->power_is_call;
        put(writer, syntax->power.open);
        write_operand(writer, power.base, infix && !is_tight(writer, power.base));
        write_exponent(writer, power.exponent);
        put(writer, syntax->power.close);
    }
}

/* ---- Terms ---- */

/* An atom's own exponent and the piece's are joined only where that reads back as the same atom. */
static Power power_of_piece(Algebra *algebra, Piece piece)
{
    const Atom *atom = piece.variable->atom;
    const long times = labs(piece.exponent);
    const Power plain = {piece.variable->expr, SMALL(times), piece.exponent < 0};
    if (!atom || atom->call.function != FUNCTION_POWER)
        return plain;
    const bool of_number = atom->root && is_positive_power(piece.variable, NULL);
    if (of_number && atom->root == 1)
        return (Power){quotient_power(algebra, atom->call.first, times), atom->call.second,
                       plain.below};
    if (atom->root > 1 || times == 1)
        return (Power){atom->call.first, expr_mul(algebra, atom->call.second, SMALL(times)),
                       plain.below};
    return plain;
}

static bool has_positive_base(Power power)
{
    return expr_is_number(power.base) && number_sign(power.base) > 0;
}

/* N * N^0.585 is written N^1.585, but N * sqrt(N) stays. */
static bool continues(Power whole, Power fraction)
{
    return expr_is_symbol(whole.base) && whole.base == fraction.base &&
           whole.below == fraction.below && expr_is_integer(whole.exponent) &&
           expr_is_number(fraction.exponent) && !is_half(fraction.exponent);
}

/* Pushes a power, or joins it to one from `first` on. */
static void push_power(const Writer *writer, size_t first, Power power)
{
    Algebra *algebra = writer->algebra;
    const bool may_join = has_positive_base(power) || !expr_is_integer(power.exponent);
    for (size_t i = first; may_join && i < writer->powers->count; i++) {
        Power *other = &writer->powers->items[i];
        if (continues(*other, power)) {
            other->exponent = expr_add(algebra, other->exponent, power.exponent);
            return;
        }
        if (!has_positive_base(*other) || !has_positive_base(power) ||
            !expr_equal(other->exponent, power.exponent))
            continue;
        if (other->below == power.below)
            other->base = expr_mul(algebra, other->base, power.base);
        else
            *other = (Power){other->below ? expr_div(algebra, power.base, other->base)
                                          : expr_div(algebra, other->base, power.base),
                             power.exponent, false};
        return;
    }
    VECTOR_PUSH(writer->scratch, *writer->powers, power);
}

static size_t count_side(const Writer *writer, size_t first, bool below)
{
    size_t count = 0;
    for (size_t i = first; i < writer->powers->count; i++)
        count += writer->powers->items[i].below == below;
    return count;
}

/* A numeral's magnitude times the powers, from `first` on, that stand on one side of the bar. */
static void write_side(const Writer *writer, const Expr *numeral, size_t first, bool below)
{
    const size_t count = count_side(writer, first, below);
    bool started = (numeral != ONE && numeral != SMALL(-1)) || !count;
    const bool bracket = below && !writer->syntax->stacks && count + started > 1;
    open_if(writer, bracket);
    if (started)
        write_numeral(writer, numeral);
    for (size_t i = first; i < writer->powers->count; i++) {
        const Power power = writer->powers->items[i];
        if (power.below != below)
            continue;
        if (started)
            put(writer,
                expr_is_number(power.base) ? writer->syntax->times : writer->syntax->beside);
        write_power(writer, power);
        started = true;
    }
    close_if(writer, bracket);
}

/* The row without its sign, and without the variable `omitted`. */
static void write_row(const Writer *writer, const Row *row, const Variable *omitted)
{
    const size_t first = writer->powers->count, start = writer->out->length;
    if (may_break(writer)) {
        const Writer piece = in_one_piece(writer);
        write_row(&piece, row, omitted);
        if (keep_if_narrow(writer, start))
            return;
    }
    for (size_t i = 0; i < row->count; i++)
        if (row->pieces[i].variable != omitted)
            push_power(writer, first, power_of_piece(writer->algebra, row->pieces[i]));
    const bool whole = is_one_numeral(writer->printer, row->coefficient, writer->decimals);
    const bool has_bar = !whole || count_side(writer, first, true);
    put(writer, has_bar ? writer->syntax->fraction.open : "");
    write_side(writer, whole ? row->coefficient : number_top(writer->algebra, row->coefficient),
               first, false);
    if (has_bar) {
        put(writer, writer->syntax->fraction.middle);
        write_side(writer, whole ? ONE : number_bottom(writer->algebra, row->coefficient), first,
                   true);
        put(writer, writer->syntax->fraction.close);
    }
    writer->powers->count = first;
    if (writer->out->length > (size_t)MAX_TEXT_MEGABYTES << 20)
        algebra_too_large(writer->algebra, "megabytes of text", MAX_TEXT_MEGABYTES);
}

/* ---- Sums ---- */

static void write_sign(const Writer *writer, int sign, bool is_first)
{
    if (is_first)
        put(writer, sign < 0 ? writer->syntax->negate : "");
    else
        put(writer, sign < 0 ? writer->syntax->minus : writer->syntax->plus);
}

/* Rows with one power of the collected variable, as (11.935 + 1.604*beta)*alpha. */
static void write_group(const Writer *writer, const Row *rows, size_t count, int sign,
                        bool is_first)
{
    const bool has_number_first =
        rows[count - 1].count == 1 && (number_sign(rows[count - 1].coefficient) == sign ||
                                       number_sign(rows[0].coefficient) != sign);
    const size_t start = has_number_first ? count - 1 : 0;
    const int outer = number_sign(rows[start].coefficient);
    write_sign(writer, sign * outer, is_first);
    open_if(writer, true);
    for (size_t i = 0; i < count && !writer->algebra->status; i++) {
        const Row *row = &rows[(start + i) % count];
        write_sign(writer, outer * number_sign(row->coefficient), i == 0);
        write_row(writer, row, writer->collected);
    }
    close_if(writer, true);
    put(writer, writer->syntax->beside);
    write_power(writer, (Power){writer->collected->expr, SMALL(rows->power), false});
}

/* The rows, times `sign`. Python's compiler recurses once for each term, so long sums are halved.
 */
static void write_rows(const Writer *writer, Rows rows, int sign)
{
    if (writer->printer->style.syntax == SYNTAX_PYTHON && rows.count > LONGEST_PYTHON_SUM) {
        const size_t half = rows.count / 2;
        write_rows(writer, (Rows){rows.items, half}, sign);
        put(writer, " + (");
        write_rows(writer, (Rows){rows.items + half, rows.count - half}, sign);
        put(writer, ")");
        return;
    }
    for (size_t i = 0, end = 1; i < rows.count && !writer->algebra->status; i = end++) {
        const Row *row = &rows.items[i];
        while (writer->collected && row->power > 0 && end < rows.count &&
               rows.items[end].power == row->power)
            end++;
        if (end - i > 1) {
            write_group(writer, row, end - i, sign, i == 0);
        } else {
            write_sign(writer, sign * number_sign(row->coefficient), i == 0);
            write_row(writer, row, NULL);
        }
    }
}

static Rows rows_of(const Writer *writer, const Expr *poly, const Monomial *below, int sign)
{
    const Rows rows = layout_rows(writer->algebra, writer->scratch, poly, below, writer->collected);
    return layout_positives_first(writer->scratch, rows, sign);
}

static bool has_sign(const Expr *poly, int sign)
{
    for (size_t i = 0; i < poly_count(poly); i++)
        if (number_sign(poly_term(poly, i).coefficient) == sign)
            return true;
    return false;
}

/* (top / below) / bottom, where `bottom` is a sum. That is written to start with a plus, unless
 * every term above would then have a minus: a/(1 - p) reads better than -a/(p - 1). */
static void write_quotient(const Writer *writer, const Expr *top, const Monomial *below,
                           const Expr *bottom)
{
    const Syntax *syntax = writer->syntax;
    if (!writer->decimals) {
        const Expr *scale = number_bottom(writer->algebra, poly_content(writer->algebra, top));
        top = poly_scale(writer->algebra, top, scale);
        bottom = poly_scale(writer->algebra, bottom, scale);
    }
    const Rows lower =
        layout_rows(writer->algebra, writer->scratch, bottom, &MONOMIAL_ONE, writer->collected);
    int sign = lower.count ? number_sign(lower.items[0].coefficient) : 1;
    if (!has_sign(top, sign) && has_sign(bottom, -sign))
        sign = -sign;
    const Rows upper = rows_of(writer, top, below, sign);
    put(writer, syntax->fraction.open);
    open_if(writer, !syntax->stacks && upper.count > 1);
    write_rows(writer, upper, sign);
    close_if(writer, !syntax->stacks && upper.count > 1);
    put(writer, syntax->fraction.middle);
    open_if(writer, !syntax->stacks);
    write_rows(writer, layout_positives_first(writer->scratch, lower, sign), sign);
    close_if(writer, !syntax->stacks);
    put(writer, syntax->fraction.close);
}

void write_expr(Writer writer, const Expr *expr)
{
    Algebra *algebra = writer.algebra;
    const Expr *top = expr_numerator(expr), *bottom = expr_denominator(expr);
    if (may_break(&writer) && expr_size(expr) <= SHORT_TERMS && bottom != ONE) {
        const size_t start = writer.out->length;
        write_expr(in_one_piece(&writer), expr);
        if (keep_if_narrow(&writer, start))
            return;
    }
    writer.decimals = suggests_decimals(writer.printer, top);
    const Monomial *below = poly_common_monomial(algebra, bottom);
    if (poly_count(bottom) > 1) {
        below = monomial_select(algebra, below, is_positive_power, NULL);
        write_quotient(&writer, top, below,
                       poly_divide(algebra, bottom, poly_of_monomial(algebra, below)));
    } else if (top == ZERO) {
        spell_numeral(writer.printer, ZERO, writer.out);
    } else {
        write_rows(&writer, rows_of(&writer, top, below, 1), 1);
    }
}
