#include "formulas/export.h"

#include "formulas/conditions.h"
#include "symbolic/print.h"

#include <string.h>
#include <strings.h>

#define FUNCTION "time_formula"

/* Python's compiler recurses over a sum, so a long one is added up in pieces. */
enum { TERMS_PER_STATEMENT = 200, NAMES_SHOWN = 20 };
/* TeX reads each line into a buffer of fixed size. */
enum { LONGEST_TEX_LINE = 1000 };

typedef struct {
    const Workspace *work;
    ExprPrinter *printer;
    const Expr *formula;
    Text *out;
} Writer;

typedef struct {
    const char *name;
    ExprSyntax syntax;
    const char *comment_start, *comment_end;
    void (*write)(const Writer *writer);
} Language;

/* ---- Code ---- */

static int by_name(const void *left, const void *right)
{
    return strcasecmp(expr_symbol_name(*(const Expr *const *)left),
                      expr_symbol_name(*(const Expr *const *)right));
}

static const char *parameter_list(const Writer *writer, const char *type)
{
    const ExprList found = expr_symbols(writer->work->algebra, writer->formula);
    VECTOR(const Expr *) symbols = {0};
    for (size_t i = 0; i < found.count; i++)
        VECTOR_PUSH(writer->work->arena, symbols, found.items[i]);
    VECTOR_SORT(symbols, by_name);
    Text list = text_new(writer->work->arena);
    for (size_t i = 0; i < symbols.count; i++)
        text_printf(&list, "%s%s%s", i ? ", " : "", type,
                    expr_printer_name(writer->printer, symbols.items[i]));
    return list.chars;
}

static void add_in_pieces(const Writer *writer, const char *variable, const Expr *sum, Text *body)
{
    Algebra *algebra = writer->work->algebra;
    const size_t count = expr_term_count(sum);
    for (size_t first = 0; first < count; first += TERMS_PER_STATEMENT) {
        ExprSum *piece = expr_sum_begin(algebra);
        for (size_t i = first; i < count && i < first + TERMS_PER_STATEMENT; i++)
            expr_sum_add(piece, expr_term(algebra, sum, i));
        text_printf(body, "    %s %s %s\n", variable, first ? "+=" : "=",
                    expr_print(writer->printer, expr_sum_end(piece)));
    }
}

static const char *python_body(const Writer *writer)
{
    const Expr *above = expr_numerator(writer->formula), *below = expr_denominator(writer->formula);
    Text body = text_new(writer->work->arena);
    if (expr_term_count(above) + expr_term_count(below) <= TERMS_PER_STATEMENT) {
        text_printf(&body, "    return %s\n", expr_print(writer->printer, writer->formula));
        return body.chars;
    }
    add_in_pieces(writer, "numerator", above, &body);
    add_in_pieces(writer, "denominator", below, &body);
    text_add(&body, "    return numerator / denominator\n");
    return body.chars;
}

static void write_python(const Writer *writer)
{
    expr_printer_reserve(writer->printer, "numerator");
    expr_printer_reserve(writer->printer, "denominator");
    const char *parameters = parameter_list(writer, ""), *body = python_body(writer);
    text_printf(writer->out, "%s\n\ndef " FUNCTION "(%s):\n%s",
                expr_printer_prelude(writer->printer), parameters, body);
}

static void write_c(const Writer *writer)
{
    const char *parameters = parameter_list(writer, "double ");
    const char *value = expr_print(writer->printer, writer->formula);
    text_printf(writer->out, "%s\ndouble " FUNCTION "(%s)\n{\n    return %s;\n}\n",
                expr_printer_prelude(writer->printer), *parameters ? parameters : "void", value);
}

static void write_maxima(const Writer *writer)
{
    const char *value = expr_print(writer->printer, writer->formula);
    text_printf(writer->out, "%s" FUNCTION " : %s;\n", expr_printer_prelude(writer->printer),
                value);
}

static void write_latex(const Writer *writer)
{
    text_add(writer->out, expr_print_display(writer->printer, "T", writer->formula));
    const ExprLines lines = expr_printer_definitions(writer->printer);
    for (size_t i = 0; i < lines.count; i++)
        text_printf(writer->out, "\\[ %s \\]\n", lines.items[i]);
}

static void write_formula_file(const Writer *writer)
{
    const char *name = FUNCTION;
    while (expr_find_symbol(writer->work->algebra, name))
        name = arena_printf(writer->work->arena, "%s_", name);
    text_printf(writer->out, "%s := %s;\n", name, expr_print(writer->printer, writer->formula));
    const ExprLines lines = expr_printer_definitions(writer->printer);
    for (size_t i = 0; i < lines.count; i++)
        text_printf(writer->out, "%s\n", lines.items[i]);
}

static const Language languages[] = {
    {"latex", SYNTAX_LATEX, "%", "", write_latex},
    {"maxima", SYNTAX_MAXIMA, "/*", " */", write_maxima},
    {"python", SYNTAX_PYTHON, "#", "", write_python},
    {"c", SYNTAX_C, "/*", " */", write_c},
    {"tf", SYNTAX_FORMULA, "//", "", write_formula_file},
};

static const Language *find_language(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(languages); i++)
        if (strcmp(languages[i].name, name) == 0)
            return &languages[i];
    return NULL;
}

bool export_is_language(const char *name)
{
    return find_language(name) != NULL;
}

/* ---- Comments ---- */

NameList export_premises(const Workspace *work, const Bindings *bindings)
{
    Arena *arena = work->arena;
    const Machine *machine = bindings->machine;
    Text text = text_new(arena);
    text_printf(&text, "Machine: %s", machine ? machine->name : "none");
    if (machine && machine->unit)
        text_printf(&text, " (%s)", unit_name(machine->unit));
    for (size_t i = 0; machine && i < machine->facts.count; i++) {
        const MachineFact fact = machine->facts.items[i];
        if (strcasecmp(fact.key, "processor") == 0 || strcasecmp(fact.key, "error") == 0)
            text_printf(&text, "; %s: %s", fact.key, fact.value);
    }
    NameList premises = {0};
    VECTOR_PUSH(arena, premises, text.chars);
    const char *files = names_joined(arena, bindings->assumptions, NAMES_SHOWN);
    const char *settings = names_joined(arena, bindings->settings, NAMES_SHOWN);
    VECTOR_PUSH(arena, premises,
                arena_printf(arena, "Assumptions: %s%s%s", files, *files && *settings ? ", " : "",
                             *files || *settings ? settings : "none"));
    return premises;
}

/* The ends of a comment in C, and the start of a trigraph. */
static bool is_special_pair(char first, char second)
{
    return (first == '*' && second == '/') || (first == '/' && second == '*') ||
           (first == '?' && second == '?');
}

/* A file's name must not end the comment, open another, or continue it on the next line. */
static void write_comment(const Language *language, const char *comment, Text *out)
{
    size_t start = out->length;
    text_printf(out, "%s ", language->comment_start);
    for (const char *at = encoding_repair(out->arena, comment); *at; at++) {
        if (language->syntax == SYNTAX_LATEX && out->length - start > LONGEST_TEX_LINE &&
            (*at & 0xC0) != 0x80) {
            start = out->length;
            text_printf(out, "\n%s ", language->comment_start);
        }
        text_add_char(out, (char)((unsigned char)*at < ' ' || *at == '\x7F' ? '?' : *at));
        if (is_special_pair(at[0], at[1]))
            text_add_char(out, ' ');
    }
    text_printf(out, ".%s\n", language->comment_end);
}

/* The first two lines hold none of the user's text, as Python looks for an encoding in them. */
static void write_comments(const Workspace *work, const Derivation *derivation,
                           const Language *language, Text *out)
{
    Arena *arena = work->arena;
    write_comment(language,
                  derivation->is_mean ? "A mean time, written by timeformula"
                                      : "A time-formula, written by timeformula",
                  out);
    write_comment(
        language,
        arena_printf(arena, "Unit: %s", derivation->unit ? unit_name(derivation->unit) : "none"),
        out);
    write_comment(
        language,
        arena_printf(arena, "Entry: %s in %s", derivation->entry, derivation->subject->name), out);
    const NameList premises = export_premises(work, &derivation->bindings);
    for (size_t i = 0; i < premises.count; i++)
        write_comment(language, premises.items[i], out);
    const NameList conditions = conditions_listed(work, derivation);
    for (size_t i = 0; i < conditions.count; i++)
        write_comment(language, arena_printf(arena, "Holds if %s", conditions.items[i]), out);
}

void export_formula(const Workspace *work, const Derivation *derivation, const Expr *formula,
                    const char *language_name, Text *out)
{
    const Language *language = find_language(language_name);
    const PrintStyle style = {.syntax = language->syntax,
                              .numbers = derivation->unit ? NUMBERS_DECIMAL : NUMBERS_NATURAL,
                              .collect = language->syntax == SYNTAX_LATEX};
    const Writer writer = {work, expr_printer_new(work->algebra, style), formula, out};
    if (language->syntax != SYNTAX_FORMULA && language->syntax != SYNTAX_LATEX)
        expr_printer_reserve(writer.printer, FUNCTION);
    write_comments(work, derivation, language, out);
    language->write(&writer);
}
