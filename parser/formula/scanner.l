/* Tokens of the formula language, with the signs that come from pasting typeset text. */

%top{
#include "parser/formula/grammar.tab.h"
}

%{
#define YYSTYPE FORMULA_YYSTYPE
#define YYLTYPE FORMULA_YYLTYPE
#define TOKEN(name) FORMULA_TOKEN_##name

/* A scanner of bytes in memory has no other way to fail. */
#define YY_FATAL_ERROR(message) ((void)yy_fatal_error, out_of_memory())

#define YY_USER_ACTION                                                                             \
    yyextra->token.start = yyextra->token.end;                                                     \
    yyextra->token.end += (uint32_t)yyleng;                                                        \
    *yylloc = yyextra->token;

static int number(FormulaReader *reader, YYSTYPE *value, const char *digits)
{
    value->node = formula_leaf(reader, FORMULA_NUMBER, reader->token, digits);
    return TOKEN(NUMBER);
}

static int name(FormulaReader *reader, YYSTYPE *value, const char *spelling)
{
    value->node = formula_leaf(reader, FORMULA_NAME, reader->token, spelling);
    return TOKEN(NAME);
}

static int superscript(FormulaReader *reader, YYSTYPE *value, const char *digit)
{
    number(reader, value, digit);
    return TOKEN(SUPERSCRIPT);
}
%}

%option reentrant bison-bridge bison-locations prefix="formula_yy" extra-type="FormulaReader *"
%option 8bit batch never-interactive nodefault noinput nounput noyywrap warn

exponent   [eE][-+]?[0-9]+
greek      \xCE[\x91-\xA1\xA3-\xA9\xB1-\xBF]|\xCF[\x80-\x89]|"µ"
space      [ \t\n\r\f\v]|\xC2\xA0|\xE2\x80[\x80-\x8B\xAF]|\xEF\xBB\xBF
in_comment ([^*]|"*"+[^*)])*"*"*

%%

%{
    if (yyextra->opening_token) {
        int token = yyextra->opening_token;
        yyextra->opening_token = 0;
        *yylloc = yyextra->token;
        return token;
    }
%}

{space}+ |
"//".* |
"{"[^}]*"}" |
"(*"{in_comment}"*)" { }

"{"[^}]* |
"(*"{in_comment} {
    yylloc->end = yylloc->start + 1;
    formula_fail(yyextra, *yylloc, "this comment is never closed");
    return TOKEN(FORMULA_YYerror);
}

[0-9]+("."[0-9]+)?{exponent}? { return number(yyextra, yylval, arena_strdup(yyextra->arena, yytext)); }
"."[0-9]+{exponent}?          { return number(yyextra, yylval, arena_printf(yyextra->arena, "0%s", yytext)); }

[A-Za-z_][A-Za-z_0-9]*        { return name(yyextra, yylval, arena_strdup(yyextra->arena, yytext)); }
{greek}([0-9_][A-Za-z_0-9]*)? { return name(yyextra, yylval, formula_spell_greek(yyextra->arena, yytext)); }
(?i:log)"₂"                   { return name(yyextra, yylval, "log2"); }

"²" { return superscript(yyextra, yylval, "2"); }
"³" { return superscript(yyextra, yylval, "3"); }

":="|"≔"                { return TOKEN(BECOMES); }
"−"|"–"|"‐"|"‑"         { return '-'; }
"×"|"·"|"⋅"|"∗"|"∙"     { return '*'; }
"÷"|"∕"                 { return '/'; }
"**"                    { return '^'; }
[-+*/^(),;]             { return yytext[0]; }

.[\x80-\xBF]* { return TOKEN(FORMULA_YYUNDEF); }

<<EOF>> {
    yylloc->start = yylloc->end;
    return TOKEN(YYEOF);
}

%%
