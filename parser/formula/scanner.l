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

/* A word is a keyword only in a file, and where no name could stand. */
#define KEYWORD(word)                                                                              \
    (follows_operand && yyextra->file ? TOKEN(word)                                                \
                                      : name(yyextra, yylval, arena_strdup(yyextra->arena, yytext)))

#define YY_USER_ACTION                                                                             \
    yyextra->token.start = yyextra->token.end;                                                     \
    yyextra->token.end += (uint32_t)yyleng;                                                        \
    *yylloc = yyextra->token;                                                                      \
    follows_operand = yyextra->follows_operand;                                                    \
    yyextra->follows_operand = false;

static int number(FormulaReader *reader, YYSTYPE *value, const char *digits)
{
    value->node = formula_leaf(reader, FORMULA_NUMBER, reader->token, digits);
    reader->follows_operand = true;
    return TOKEN(NUMBER);
}

static int name(FormulaReader *reader, YYSTYPE *value, const char *spelling)
{
    value->node = formula_leaf(reader, FORMULA_NAME, reader->token, spelling);
    reader->follows_operand = true;
    return TOKEN(NAME);
}

static int relation(YYSTYPE *value, FormulaRelation which)
{
    value->relation = which;
    return TOKEN(RELATION);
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
    bool follows_operand = false;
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
"(*"{in_comment}"*)" { yyextra->follows_operand = follows_operand; }

"{"[^}]* |
"(*"{in_comment} {
    yylloc->end = yylloc->start + 1;
    formula_fail(yyextra, *yylloc, "this comment is never closed");
    return TOKEN(FORMULA_YYerror);
}

[0-9]+("."[0-9]+)?{exponent}? { return number(yyextra, yylval, arena_strdup(yyextra->arena, yytext)); }
"."[0-9]+{exponent}?          { return number(yyextra, yylval, arena_printf(yyextra->arena, "0%s", yytext)); }

(?i:if)                       { return KEYWORD(IF); }
(?i:and)                      { return KEYWORD(AND); }
(?i:or)                       { return KEYWORD(OR); }
(?i:otherwise)                { return KEYWORD(OTHERWISE); }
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
[-+*/^(,;]              { return yytext[0]; }
")"                     { yyextra->follows_operand = true; return ')'; }

"="|"=="                { return relation(yylval, FORMULA_EQUAL); }
"<>"|"!="|"≠"           { return relation(yylval, FORMULA_UNEQUAL); }
"<"                     { return relation(yylval, FORMULA_LESS); }
"<="|"≤"|"⩽"            { return relation(yylval, FORMULA_AT_MOST); }
">"                     { return relation(yylval, FORMULA_GREATER); }
">="|"≥"|"⩾"            { return relation(yylval, FORMULA_AT_LEAST); }

.[\x80-\xBF]* { return TOKEN(FORMULA_YYUNDEF); }

<<EOF>> {
    yylloc->start = yylloc->end;
    return TOKEN(YYEOF);
}

%%
