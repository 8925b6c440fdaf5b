/* The formula language. The scanner's first token says whether a file or one expression follows.
 * Terms and factors are gathered in lists, so a long sum takes no stack. */

%require "3.6"
%define api.pure full
%define api.prefix {formula_yy}
%define api.token.prefix {FORMULA_TOKEN_}
%define api.location.type {Span}
%define parse.error custom
%define parse.lac full
%locations
%expect 0
%param {void *scanner}
%parse-param {FormulaReader *reader}

%code requires {
#include "parser/formula/reader.h"
}

%code {
#include "parser/list.h"
#include "parser/wording.h"

#include <stdlib.h>

int formula_yylex(FORMULA_YYSTYPE *value, Span *span, void *scanner);
static void formula_yyerror(const Span *span, void *scanner, FormulaReader *reader,
                            const char *message);

/* A level of brackets holds at most this many symbols on the stack. */
#define YYMAXDEPTH (10 * FORMULA_MAX_DEPTH)
#define YYMALLOC(size) memory_or_exit(malloc(size))

#define YYLLOC_DEFAULT(span, parts, count)                                                         \
    do {                                                                                           \
        (span) = YYRHSLOC(parts, count);                                                           \
        (span).start = (count) ? YYRHSLOC(parts, 1).start : (span).end;                            \
    } while (0)

#define LIMIT_DEPTH(node)                                                                          \
    do {                                                                                           \
        if ((node)->height > FORMULA_MAX_DEPTH) {                                                  \
            formula_yyerror(&(node)->span, scanner, reader, NULL);                                 \
            YYABORT;                                                                               \
        }                                                                                          \
    } while (0)

static FormulaList extend(FormulaReader *reader, FormulaList list, FormulaNode *node, bool inverted)
{
    node->inverted = inverted;
    LIST_APPEND(reader->arena, list, node);
    return list;
}

static FormulaList list_of(FormulaReader *reader, FormulaNode *node, bool inverted)
{
    return extend(reader, (FormulaList){0}, node, inverted);
}

static FormulaNode *gather(FormulaReader *reader, FormulaKind kind, Span span, FormulaList list)
{
    return list.count == 1 ? list.items[0] : formula_branch(reader, kind, span, list);
}

static FormulaNode *raise_to(FormulaReader *reader, Span span, FormulaNode *base,
                             FormulaNode *exponent)
{
    FormulaList operands = extend(reader, list_of(reader, base, false), exponent, false);
    return formula_branch(reader, FORMULA_POWER, span, operands);
}

/* The next link of a chain such as 0 < k < n. */
static FormulaCondition compare_last(FormulaReader *reader, Span span, FormulaCondition chain,
                                     FormulaRelation relation, FormulaNode *right)
{
    const FormulaConjunction *links = chain.items[0];
    FormulaNode *left = links->items[links->count - 1]->right;
    return formula_both(reader, span, chain, formula_compare(reader, left, relation, right));
}
}

%union {
    FormulaNode *node;
    FormulaList list;
    FormulaRelation relation;
    FormulaCondition condition;
}

%token READ_FILE READ_EXPRESSION
%token BECOMES "':='"
%token IF AND OR OTHERWISE
%token <relation> RELATION
%token <node> NAME "a name" NUMBER "a number" SUPERSCRIPT
%token ';' '*' '(' ')' ','  /* in the order in which messages name them */
%type <node> sum product signed power primary
%type <list> terms factors arguments head
%type <condition> guard condition conjunction test comparison

%%

input
    : READ_FILE definitions
    | READ_FILE definitions definition
    | READ_EXPRESSION sum               { reader->expression = $2; }
    ;

definitions
    : %empty
    | definitions ';'
    | definitions definition ';'
    | definitions error ';'             { yyerrok; }
    ;

definition: NAME head BECOMES sum guard { formula_define(reader, $1, $2, $4, $5); };

head
    : %empty                            { $$ = (FormulaList){0}; }
    | '(' arguments ')'                 { $$ = $2; }
    ;

guard
    : %empty                            { $$ = (FormulaCondition){0}; }
    | OTHERWISE                         { $$ = (FormulaCondition){0}; }
    | IF condition                      { $$ = $2; }
    ;

condition
    : conjunction
    | condition OR conjunction          { $$ = formula_either(reader, @$, $1, $3); }
    ;

conjunction
    : test
    | conjunction AND test              { $$ = formula_both(reader, @$, $1, $3); }
    ;

test
    : comparison
    | '(' condition ')'                 { $$ = $2; }
    ;

comparison
    : sum RELATION sum                  { $$ = formula_compare(reader, $1, $2, $3); }
    | comparison RELATION sum           { $$ = compare_last(reader, @$, $1, $2, $3); }
    ;

sum: terms                              { $$ = gather(reader, FORMULA_SUM, @$, $1); LIMIT_DEPTH($$); };

terms
    : product                           { $$ = list_of(reader, $1, false); }
    | terms '+' product                 { $$ = extend(reader, $1, $3, false); }
    | terms '-' product                 { $$ = extend(reader, $1, $3, true); }
    ;

product: factors                        { $$ = gather(reader, FORMULA_PRODUCT, @$, $1); };

factors
    : signed                            { $$ = list_of(reader, $1, false); }
    | factors '*' signed                { $$ = extend(reader, $1, $3, false); }
    | factors '/' signed                { $$ = extend(reader, $1, $3, true); }
    ;

signed
    : power
    | '+' signed                        { $$ = $2; }
    | '-' signed                        { $$ = formula_branch(reader, FORMULA_SUM, @$, list_of(reader, $2, true)); }
    ;

power
    : primary
    | primary '^' signed                { $$ = raise_to(reader, @$, $1, $3); }
    | primary SUPERSCRIPT               { $$ = raise_to(reader, @$, $1, $2); }
    ;

primary
    : NUMBER
    | NAME
    | NAME '(' arguments ')'            { $$ = formula_call(reader, @$, $1->text, $3); }
    | '(' sum ')'                       { $$ = $2; $$->span = @$; }
    ;

arguments
    : sum                               { $$ = list_of(reader, $1, false); }
    | arguments ',' sum                 { $$ = extend(reader, $1, $3, false); }
    ;

%%

/* Bison calls this only when its stack is full. */
static void formula_yyerror(const Span *span, void *scanner, FormulaReader *reader,
                            const char *message)
{
    (void)scanner;
    (void)message;
    formula_fail(reader, *span,
                 arena_printf(reader->arena, "the formula is nested more than %d levels deep",
                              FORMULA_MAX_DEPTH));
}

/* What to call a token that may come next; NULL if another token's name covers it. */
static const char *expectation(yysymbol_kind_t symbol, bool wants_operand, bool wants_operator)
{
    switch (symbol) {
    case YYSYMBOL_YYEOF:
        return NULL;
    case YYSYMBOL_NAME:
        return "a name";
    case YYSYMBOL_NUMBER:
        return "a number";
    case YYSYMBOL_BECOMES:
        return "':='";
    case YYSYMBOL_RELATION:
        return "a comparison";
    default:
        break;
    }
    const char *name = yysymbol_name(symbol);
    if (name[0] != '\'')
        return NULL;
    if (name[1] == '*')
        return "an operator";
    if (name[1] == '(')
        return wants_operand ? name : NULL;
    return name[1] == ')' || name[1] == ',' || (name[1] == ';' && wants_operator) ? name : NULL;
}

static int yyreport_syntax_error(const yypcontext_t *context, void *scanner, FormulaReader *reader)
{
    (void)scanner;
    yysymbol_kind_t symbols[YYNTOKENS];
    int count = yypcontext_expected_tokens(context, symbols, YYNTOKENS);
    bool wants_operand = false, wants_operator = false;
    for (int i = 0; i < count; i++) {
        wants_operand |= symbols[i] == YYSYMBOL_NUMBER;
        wants_operator |= strcmp(yysymbol_name(symbols[i]), "'*'") == 0;
    }
    const char *names[YYNTOKENS];
    int named = 0;
    for (int i = 0; i < count; i++)
        if ((names[named] = expectation(symbols[i], wants_operand, wants_operator)))
            named++;
    Span found = *yypcontext_location(context);
    formula_fail(reader, found, describe_mismatch(reader->arena, names, named, found));
    return 0;
}
