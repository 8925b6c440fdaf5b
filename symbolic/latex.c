/* A formula as a LaTeX display that fits the page.
 *
 * A wide one is set as ragged paragraphs, so that TeX itself breaks lines and pages, at any width
 * and without a package. TeX holds a whole paragraph in memory, so there is one for each few dozen
 * lines. Widths are estimated from above, in points of a 10 pt font; an article's text has 345. */
#include "symbolic/syntax.h"

#include <ctype.h>
#include <string.h>

enum {
    WIDEST_DISPLAY = 320,
    WIDEST_PIECE = 240,
    DEEPEST_GROUP = 6,
    LONGEST_WORD = 16,
    LONGEST_NARROW_SOURCE = 4000,
    SOURCE_LINE = 72,
    SOURCE_PARAGRAPH = 6000
};

static size_t command_length(const char *at)
{
    size_t length = 1;
    while (isalpha((unsigned char)at[length]))
        length++;
    return length > 1 ? length : 1 + (at[1] != '\0');
}

static bool is_command(const char *at, const char *command)
{
    return starts_with(at, command) && command_length(at) == strlen(command);
}

/* ---- Widths ---- */

static int width_of_command(const char *at)
{
    static const struct {
        const char *command;
        int width;
    } WIDTHS[] = {{"\\mathit", 0}, {"\\mathrm", 0}, {"\\left", 2}, {"\\right", 2},
                  {"\\,", 2},      {"\\log", 16},   {"\\min", 22}, {"\\max", 22},
                  {"\\sum", 18},   {"\\choose", 16}};
    for (size_t i = 0; i < COUNT_OF(WIDTHS); i++)
        if (is_command(at, WIDTHS[i].command))
            return WIDTHS[i].width;
    return 10;
}

static int width_of_character(char character)
{
    if (strchr(" ^_", character))
        return 0;
    if (strchr("+-=MWmw", character))
        return 13;
    return isupper((unsigned char)character) ? 9 : 6;
}

/* Reads as far as the brace that closes the group, and past it. Brackets around a fraction can
 * double its height, so what is nested deeply counts as too wide. */
static int width_of_group(const char **at, int depth)
{
    int width = depth > DEEPEST_GROUP ? WIDEST_DISPLAY + 1 : 0;
    while (**at && **at != '}') {
        if (starts_with(*at, "\\frac{")) {
            *at += strlen("\\frac{");
            const int above = width_of_group(at, depth + 1);
            *at += **at == '{';
            const int below = width_of_group(at, depth + 1);
            width += 3 + (above > below ? above : below);
        } else if (**at == '\\') {
            width += width_of_command(*at);
            *at += command_length(*at);
        } else {
            const char character = *(*at)++;
            width +=
                character == '{' ? width_of_group(at, depth + 1) : width_of_character(character);
        }
    }
    *at += **at == '}';
    return width;
}

static bool is_within(const char *latex, int width)
{
    return strlen(latex) <= LONGEST_NARROW_SOURCE && width_of_group(&latex, 0) <= width;
}

bool latex_is_narrow(const char *latex)
{
    return is_within(latex, WIDEST_PIECE);
}

/* ---- Breaks ---- */

void latex_loosen_word(Text *out, size_t start)
{
    if (out->length - start <= LONGEST_WORD)
        return;
    const char *word = arena_strdup(out->arena, out->chars + start);
    const size_t prefix = starts_with(word, "\\mathit{") ? strlen("\\mathit{") : 0;
    text_truncate(out, start + prefix);
    size_t count = 0;
    for (const char *at = word + prefix; *at; at++) {
        if (*at != '_' && *at != '}' && count++ == LONGEST_WORD) {
            text_add(out, prefix ? "}\\allowbreak \\mathit{" : "\\allowbreak ");
            count = 1;
        }
        text_add_char(out, *at);
    }
}

/* Outside all groups, a line may break before each sign. */
static void add_paragraphs(Text *out, const char *latex)
{
    size_t line = out->length, paragraph = out->length;
    int depth = 0;
    for (const char *at = latex; *at; at++) {
        const bool is_sign = !depth && (starts_with(at, " + ") || starts_with(at, " - "));
        const bool is_break = is_sign || (!depth && is_command(at, "\\allowbreak"));
        if (is_break && out->length - paragraph > SOURCE_PARAGRAPH) {
            text_add(out, "$\\par\n$\\displaystyle{}");
            line = paragraph = out->length;
        } else if (is_break && out->length - line > SOURCE_LINE) {
            text_add(out, "\n");
            line = out->length;
        }
        text_add(out, is_sign ? "\\allowbreak{}" : "");
        depth += *at == '{' || is_command(at, "\\left");
        depth -= *at == '}' || is_command(at, "\\right");
        text_add_char(out, *at);
    }
}

const char *expr_print_display(ExprPrinter *printer, const char *name, const Expr *expr)
{
    Arena *arena = printer->algebra->arena;
    if (expr_size(expr) <= SHORT_TERMS) {
        const char *whole = arena_printf(arena, "%s = %s", name, expr_print(printer, expr));
        if (is_within(whole, WIDEST_DISPLAY))
            return arena_printf(arena, "\\[ %s \\]\n", whole);
    }
    Text out = text_new(arena_new());
    text_printf(&out,
                "\\begin{flushleft}\n"
                "\\leftskip=2em \\lineskip=4pt \\lineskiplimit=4pt \\binoppenalty=10000\n"
                "\\hspace*{-2em}$\\displaystyle %s = ",
                name);
    add_paragraphs(&out, print_breakable(printer, expr));
    text_add(&out, "$\n\\end{flushleft}\n");
    const char *display = arena_strndup(arena, out.chars, out.length);
    arena_free(out.arena);
    return display;
}
