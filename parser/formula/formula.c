/* The entries to the formula grammar, and the constructors that its actions call. */
#include "parser/formula/reader.h"

#include "parser/formula/grammar.tab.h"

#define YYSTYPE FORMULA_YYSTYPE
#define YYLTYPE FORMULA_YYLTYPE
#include "parser/formula/scanner.lex.h"

#include <strings.h>

void formula_fail(FormulaReader *reader, Span span, const char *message)
{
    if (!reader->error.message)
        reader->error = (FormulaError){span, message};
    if (reader->diagnostics)
        report_error(reader->diagnostics, span, "%s", message);
}

FormulaNode *formula_leaf(FormulaReader *reader, FormulaKind kind, Span span, const char *text)
{
    FormulaNode *node = ARENA_NEW(reader->arena, FormulaNode);
    *node = (FormulaNode){.kind = kind, .height = 1, .span = span, .text = text};
    return node;
}

FormulaNode *formula_branch(FormulaReader *reader, FormulaKind kind, Span span,
                            FormulaList operands)
{
    FormulaNode *node = formula_leaf(reader, kind, span, NULL);
    node->operands = operands;
    for (int i = 0; i < operands.count; i++)
        if (operands.items[i]->height >= node->height)
            node->height = operands.items[i]->height + 1;
    return node;
}

void formula_bind_name(FormulaNode *node, const char *name)
{
    if (node->kind == FORMULA_NAME && strcasecmp(node->text, name) == 0)
        node->kind = FORMULA_INDEX;
    for (int i = 0; i < node->operands.count; i++)
        formula_bind_name(node->operands.items[i], name);
}

FormulaNode *formula_call(FormulaReader *reader, Span span, const char *name, FormulaList operands)
{
    FormulaNode *node = formula_branch(reader, FORMULA_CALL, span, operands);
    node->text = name;
    if (strcasecmp(name, "sum") == 0 && operands.count == 4 &&
        operands.items[1]->kind == FORMULA_NAME) {
        formula_bind_name(operands.items[0], operands.items[1]->text);
        operands.items[1]->kind = FORMULA_INDEX;
    }
    return node;
}

const char *formula_spell_greek(Arena *arena, const char *name)
{
    static const char *const letters[] = {
        "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
        "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "sigma",
        "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"};
    enum { MICRO_SIGN = 0xB5, CAPITAL_ALPHA = 0x391, SMALL_ALPHA = 0x3B1, SMALL_MU = 0x3BC };
    int code = (name[0] & 0x1F) << 6 | (name[1] & 0x3F);
    if (code == MICRO_SIGN)
        code = SMALL_MU;
    int index = code - (code >= SMALL_ALPHA ? SMALL_ALPHA : CAPITAL_ALPHA);
    return arena_printf(arena, "%s%s", letters[index], name + 2);
}

/* Returns whether the span was read without an error. */
static bool run_grammar(FormulaReader *reader, Span span, int opening_token)
{
    reader->token = (Span){span.source, span.start, span.start};
    reader->opening_token = opening_token;
    yyscan_t scanner = NULL;
    formula_yylex_init_extra(reader, &scanner);
    formula_yy_scan_bytes(span.source->text + span.start, (int)(span.end - span.start),
                          memory_or_exit(scanner));
    formula_yyparse(scanner, reader);
    formula_yylex_destroy(scanner);
    return !reader->error.message;
}

FormulaFile *formula_parse_file(Arena *arena, const Source *source, Diagnostics *diagnostics)
{
    FormulaReader reader = {
        .arena = arena, .diagnostics = diagnostics, .file = ARENA_NEW(arena, FormulaFile)};
    if (run_grammar(&reader, (Span){source, 0, source->length}, FORMULA_TOKEN_READ_FILE))
        formula_finish_file(&reader);
    return reader.error.message ? NULL : reader.file;
}

FormulaNode *formula_try_expression(Arena *arena, Span span, FormulaError *error)
{
    FormulaReader reader = {.arena = arena};
    bool is_read = run_grammar(&reader, span, FORMULA_TOKEN_READ_EXPRESSION);
    *error = reader.error;
    return is_read ? reader.expression : NULL;
}

FormulaNode *formula_parse_expression(Arena *arena, Span span, Diagnostics *diagnostics)
{
    FormulaError error;
    FormulaNode *node = formula_try_expression(arena, span, &error);
    if (!node)
        report_error(diagnostics, error.span, "%s", error.message);
    return node;
}
