/* Browsers do not break a line inside <math>, so a sum is cut at its signs into several elements,
 * and a long quotient is written on the line, with brackets. */
#include "plots/html.h"

#include "plots/layout.h"
#include "symbolic/print.h"

#include <string.h>

enum {
    LONGEST_EXACT = 200,
    LONGEST_STACKED = 60,
    MOST_TERMS = 120,
    LONGEST_TEXT = 600,
    DIGITS = 6
};

const char *html_text(Arena *arena, const char *text)
{
    Text out = text_new(arena);
    for (const char *at = encoding_repair(arena, text); *at; at++) {
        if (strchr("&<>\"'", *at))
            text_printf(&out, "&#%d;", *at);
        else if (((unsigned char)*at < ' ' && *at != '\t') || *at == 0x7F)
            text_add_char(&out, ' ');
        else
            text_add_char(&out, *at);
    }
    return out.chars;
}

const char *html_svg_address(Arena *arena, const char *svg)
{
    static const char DIGITS64[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    Text out = text_new(arena);
    text_add(&out, "data:image/svg+xml;base64,");
    const size_t length = strlen(svg);
    for (size_t i = 0; i < length; i += 3) {
        unsigned long group = 0;
        for (size_t k = 0; k < 3; k++)
            group = group << 8 | (i + k < length ? (unsigned char)svg[i + k] : 0);
        for (size_t k = 0; k < 4; k++)
            text_add_char(&out,
                          (char)(i + k <= length ? DIGITS64[group >> (18 - 6 * k) & 63] : '='));
    }
    return out.chars;
}

/* ---- Formulas ---- */

static bool is_sign(const char *tag)
{
    return starts_with(tag, "<mo>+</mo>") || starts_with(tag, "<mo>&#x2212;</mo>");
}

/* The markup is one <mrow>. An empty one before each sign keeps the sign's spacing. */
static void add_in_pieces(Text *out, const char *markup)
{
    const char *first = markup + strlen("<mrow>");
    int depth = 0;
    text_add(out, "<math displaystyle=\"true\">");
    for (const char *at = markup; *at; at++) {
        if (*at == '<') {
            if (depth == 1 && at > first && is_sign(at))
                text_add(out, "</mrow></math><wbr><math displaystyle=\"true\"><mrow><mi></mi>");
            depth += at[1] == '/' ? -1 : strchr(at, '>')[-1] != '/';
        }
        text_add_char(out, *at);
    }
    text_add(out, "</math>");
}

static size_t term_count(const Expr *expr)
{
    return expr_term_count(expr) + expr_term_count(expr_denominator(expr));
}

bool html_formula_is_exact(const Workspace *work, const Expr *expr)
{
    return term_count(expr) <= MOST_TERMS &&
           strlen(expr_text(work->algebra, expr)) <= LONGEST_EXACT;
}

const char *html_formula(const Workspace *work, const Expr *expr)
{
    const char *text = expr_text(work->algebra, expr);
    if (term_count(expr) > MOST_TERMS)
        return arena_printf(
            work->arena, "<code>%s</code>",
            html_text(work->arena, text_shortened(work->arena, text, LONGEST_TEXT)));
    const bool is_short = strlen(text) <= LONGEST_STACKED,
               is_exact = html_formula_is_exact(work, expr);
    ExprPrinter *printer = expr_printer_new(
        work->algebra, (PrintStyle){.syntax = SYNTAX_MATHML,
                                    .digits = is_exact ? 0 : DIGITS,
                                    .collect = strlen(text) <= 2 * (size_t)LONGEST_STACKED});
    Text out = text_new(work->arena);
    if (is_short || expr_is_polynomial(expr)) {
        add_in_pieces(&out, expr_print(printer, expr));
        return out.chars;
    }
    text_add(&out, "<span class=\"fence\">(</span>");
    add_in_pieces(&out, expr_print(printer, expr_numerator(expr)));
    text_add(&out, "<span class=\"fence\">) / (</span>");
    add_in_pieces(&out, expr_print(printer, expr_denominator(expr)));
    text_add(&out, "<span class=\"fence\">)</span>");
    return out.chars;
}
