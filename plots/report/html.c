/* Browsers do not break a line inside <math>, so a sum is cut at its signs into several elements,
 * and a long quotient is written on the line, with brackets. */
#include "plots/report/html.h"

#include "formulas/definitions.h"
#include "plots/chart/layout.h"
#include "symbolic/collect.h"
#include "symbolic/print.h"

#include <string.h>

enum {
    LONGEST_EXACT = 150,
    LONGEST_COLLECTED = 120,
    LONGEST_STACKED = 60,
    MOST_TERMS = 300,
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

typedef struct {
    const Workspace *work;
    Text out; /* inside a <math> element */
    bool is_rounded;
} Typesetter;

/* The empty <mi> keeps the spacing of a sign that comes next. */
static const char BREAK[] = "</math><wbr><math displaystyle=\"true\"><mi></mi>";
static const char OPEN[] = "<mo stretchy=\"false\" form=\"prefix\">(</mo>";
static const char CLOSE[] = "<mo stretchy=\"false\" form=\"postfix\">)</mo>";

static bool is_sign(const char *tag)
{
    return starts_with(tag, "<mo>+</mo>") || starts_with(tag, "<mo>&#x2212;</mo>");
}

/* The markup is one <mrow>, which is closed and opened again at each of its own signs. */
static void add_in_pieces(Text *out, const char *markup)
{
    const char *first = markup + strlen("<mrow>");
    int depth = 0;
    for (const char *at = markup; *at; at++) {
        if (*at == '<') {
            if (depth == 1 && at > first && is_sign(at))
                text_add(out, "</mrow></math><wbr><math displaystyle=\"true\"><mrow><mi></mi>");
            depth += at[1] == '/' ? -1 : strchr(at, '>')[-1] != '/';
        }
        text_add_char(out, *at);
    }
}

static void add_sum(Typesetter *setter, const Expr *expr, bool in_brackets)
{
    Algebra *algebra = setter->work->algebra;
    const size_t length = strlen(expr_text(algebra, expr));
    PrintStyle style = {.syntax = SYNTAX_MATHML, .collect = length <= LONGEST_COLLECTED};
    const char *exact = expr_print(expr_printer_new(algebra, style), expr);
    style.digits = length > LONGEST_EXACT ? DIGITS : 0;
    const char *shown = expr_print(expr_printer_new(algebra, style), expr);
    setter->is_rounded |= strcmp(exact, shown) != 0;
    text_add(&setter->out, in_brackets ? OPEN : "");
    add_in_pieces(&setter->out, shown);
    text_add(&setter->out, in_brackets ? CLOSE : "");
}

static void add_expr(Typesetter *setter, const Expr *expr, bool in_brackets)
{
    if (expr_is_polynomial(expr) ||
        strlen(expr_text(setter->work->algebra, expr)) <= LONGEST_STACKED) {
        add_sum(setter, expr, in_brackets);
        return;
    }
    add_sum(setter, expr_numerator(expr), true);
    text_printf(&setter->out, "%s<mo>/</mo>", BREAK);
    add_sum(setter, expr_denominator(expr), true);
}

static Typesetter typesetter_new(const Workspace *work)
{
    return (Typesetter){.work = work, .out = text_new(work->arena)};
}

/* NULL unless the formula is too long to typeset. */
static const char *as_shortened_text(const Workspace *work, const Expr *expr)
{
    if (expr_size(expr) <= MOST_TERMS)
        return NULL;
    const char *text = text_shortened(work->arena, expr_text(work->algebra, expr), LONGEST_TEXT);
    return arena_printf(work->arena, "<code>%s</code>", html_text(work->arena, text));
}

const char *html_formula(const Workspace *work, const Expr *expr)
{
    const char *text = as_shortened_text(work, expr);
    if (text)
        return text;
    Typesetter setter = typesetter_new(work);
    add_expr(&setter, expr, false);
    return arena_printf(work->arena, "<math displaystyle=\"true\">%s%s</math>",
                        setter.is_rounded ? "<mo>&asymp;</mo>" : "", setter.out.chars);
}

static bool is_time_variable(const Expr *symbol, void *derivation)
{
    return derivation_is_time_variable(derivation, symbol);
}

static void add_part(Typesetter *setter, ExprPart part)
{
    Algebra *algebra = setter->work->algebra;
    const bool is_bare = expr_is_one(part.monomial);
    const bool is_negative = expr_text(algebra, part.coefficient)[0] == '-';
    if (is_bare || !expr_is_one(part.coefficient))
        add_expr(setter, part.coefficient,
                 is_negative || (!is_bare && expr_term_count(part.coefficient) > 1));
    if (!is_bare && !expr_is_one(part.coefficient))
        text_add(&setter->out, "<mo lspace=\"0\" rspace=\"0.2em\">&#x2062;</mo>");
    if (!is_bare)
        add_expr(setter, part.monomial, false);
}

static const char *time_equation(const Workspace *work, const Derivation *derivation)
{
    const char *text = as_shortened_text(work, derivation->formula);
    if (text)
        return arena_printf(work->arena, "<code>T = </code>%s", text);
    Typesetter setter = typesetter_new(work);
    ExprParts parts;
    if (!expr_split(work->algebra, derivation->formula, is_time_variable, (void *)derivation,
                    &parts) ||
        parts.count == 0 || expr_is_one(parts.items[0].monomial)) {
        parts.count = 0;
        add_expr(&setter, derivation->formula, false);
    }
    for (size_t i = 0; i < parts.count; i++) {
        if (i > 0)
            text_printf(&setter.out, "%s<mo>+</mo>", BREAK);
        add_part(&setter, parts.items[i]);
    }
    return arena_printf(work->arena, "<math displaystyle=\"true\"><mi>T</mi><mo>%s</mo>%s</math>",
                        setter.is_rounded ? "&asymp;" : "=", setter.out.chars);
}

const char *html_equation(const Workspace *work, const Derivation *derivation)
{
    ShownExprs shown = {0};
    definitions_show(work->arena, &shown, derivation);
    const NameList lines = definitions_listed(work, shown, SYNTAX_MATHML);
    Text out = text_new(work->arena);
    text_add(&out, time_equation(work, derivation));
    for (size_t i = 0; i < lines.count; i++)
        text_printf(&out, "<br><math displaystyle=\"true\">%s</math>", lines.items[i]);
    return out.chars;
}
