/* Pascal's tokens. Comments are tokens too, for input.c to deal with, and a slip in the text is an
 * INVALID token, since it may lie in a part that {$ifdef} leaves out. */

%top{
#include "parser/pascal/grammar.tab.h"
}

%{
#define YY_DECL static int scan(Token *token, yyscan_t yyscanner)

#define YY_FATAL_ERROR(message) ((void)yy_fatal_error, out_of_memory())

#define YY_USER_ACTION                                                                             \
    yyextra->token.start = yyextra->token.end;                                                     \
    yyextra->token.end += (uint32_t)yyleng;

#define KEEP_ONLY(length)                                                                          \
    do {                                                                                           \
        yyless(length);                                                                            \
        yyextra->token.end = yyextra->token.start + (uint32_t)yyleng;                              \
    } while (0)

static int word(Reader *reader, Token *token, const char *text);
static int invalid(Token *token, const char *why);
static int bracketed_comment(Token *token, yyscan_t scanner);
static int line_comment(const InputFrame *from, Token *token);
static int prose_loop(Token *token, yyscan_t scanner);
%}

%option reentrant prefix="pascal_yy" extra-type="InputFrame *"
%option 8bit full ecs batch never-interactive nodefault nounput noyywrap warn

name      [A-Za-z_][A-Za-z_0-9]*
exponent  [eE][-+]?[0-9]+
quoted    '([^'\n]|'')*'
code      #([0-9]+|"$"[0-9A-Fa-f]+|"&"[0-7]+|"%"[01]+)
control   "^"[A-Za-z]
space     [ \t\n\r\f\v]|\xC2\xA0|\xE2\x80[\x80-\x8B\xAF]|\xEF\xBB\xBF
remark    "//"([^@\n].*)?

%%

{space}+ { }

"{"|"(*" { return bracketed_comment(token, yyscanner); }

 /* A sentence may run over several lines, so neighbouring remarks make one comment. */
"//@".* |
{remark}(\n[ \t]*"//"[^@\n].*)* { return line_comment(yyextra, token); }

(?i:for)/[ \t\n]*"("[^*] { return prose_loop(token, yyscanner); }

{name}    { return word(yyextra->reader, token, yytext); }
"&"{name} { word(yyextra->reader, token, yytext + 1); return TOKEN_ESCAPED_NAME; }

[0-9]+          { literal_integer(yyextra->reader, token, yytext, 10); return token->kind; }
"$"[0-9A-Fa-f]+ { literal_integer(yyextra->reader, token, yytext + 1, 16); return token->kind; }
"&"[0-7]+       { literal_integer(yyextra->reader, token, yytext + 1, 8); return token->kind; }
"%"[01]+        { literal_integer(yyextra->reader, token, yytext + 1, 2); return token->kind; }

[0-9]+"."[0-9]+{exponent}? |
[0-9]+"."?{exponent} {
    token->text = arena_strdup(yyextra->reader->arena, yytext);
    return TOKEN_REAL;
}

[0-9]+"."[^.)0-9] {
    KEEP_ONLY(yyleng - 1);
    token->text = arena_strdup(yyextra->reader->arena, yytext);
    return TOKEN_REAL;
}

({quoted}|{code})({quoted}|{code}|{control})* |
{control}({quoted}|{code}|{control})+ {
    literal_string(yyextra->reader, token, yytext);
    return TOKEN_STRING;
}

'([^'\n]|'')* { return invalid(token, "this string is not closed on its line"); }

\"[^\"\n]*\" |
"‘"|"’"|"“"|"”" { return invalid(token, "a string is written between plain single quotes, as in 'text'"); }

":="|"≔"    { return TOKEN_BECOMES; }
"+="        { token->value = OPERATOR_ADD; return TOKEN_UPDATE; }
"-="        { token->value = OPERATOR_SUBTRACT; return TOKEN_UPDATE; }
"*="        { token->value = OPERATOR_MULTIPLY; return TOKEN_UPDATE; }
"/="        { token->value = OPERATOR_DIVIDE; return TOKEN_UPDATE; }
"<>"|"≠"    { return TOKEN_NOT_EQUAL; }
"<="|"≤"    { return TOKEN_LESS_EQUAL; }
">="|"≥"    { return TOKEN_GREATER_EQUAL; }
"<<"        { return TOKEN_SHL; }
">>"        { return TOKEN_SHR; }
"><"        { return TOKEN_SYMMETRIC_DIFFERENCE; }
"**"        { return TOKEN_POWER; }
".."        { return TOKEN_RANGE; }
"(."        { return '['; }
".)"        { return ']'; }
"↑"         { return '^'; }
"−"|"–"     { return '-'; }
"×"|"·"|"⋅" { return '*'; }

[-+*/=<>()\[\].,:;^@] { return yytext[0]; }

.[\x80-\xBF]* { return TOKEN_PASCAL_YYUNDEF; }

<<EOF>> {
    yyextra->token.start = yyextra->token.end;
    return TOKEN_YYEOF;
}

%%

static int word(Reader *reader, Token *token, const char *text)
{
    Name *name = names_intern(&reader->names, text);
    token->name = name;
    token->text = strcmp(name->text, text) == 0 ? name->text : arena_strdup(reader->arena, text);
    return name->token && name->word == WORD_PLAIN ? name->token : TOKEN_NAME;
}

static int invalid(Token *token, const char *why)
{
    token->text = why;
    return TOKEN_INVALID;
}

static Span rest_from(const InputFrame *from, uint32_t start)
{
    return (Span){from->token.source, start, from->end};
}

static void extend_token(yyscan_t scanner, uint32_t end)
{
    for (InputFrame *from = yyget_extra(scanner); from->token.end < end; from->token.end++)
        input(scanner);
}

static int bracketed_comment(Token *token, yyscan_t scanner)
{
    InputFrame *from = yyget_extra(scanner);
    uint32_t end = find_comment_end(from->reader, rest_from(from, from->token.start), &token->inside);
    if (!end) {
        reader_stop(from->reader, from->token, "this comment is never closed");
        return TOKEN_YYEOF;
    }
    extend_token(scanner, end);
    return TOKEN_COMMENT;
}

static int line_comment(const InputFrame *from, Token *token)
{
    token->inside = from->token;
    token->inside.start += 2;
    return TOKEN_LINE_COMMENT;
}

/* A sketch's "for (all pointers i in P)" is one token, as its words are not Pascal. */
static int prose_loop(Token *token, yyscan_t scanner)
{
    InputFrame *from = yyget_extra(scanner);
    uint32_t end = find_prose_end(rest_from(from, from->token.end));
    if (!end)
        return invalid(token, "the parenthesis after this 'for' is not closed within 1000 bytes");
    extend_token(scanner, end);
    return TOKEN_FOR_ALL;
}

void scanner_open(InputFrame *from, Span text)
{
    from->token = (Span){text.source, text.start, text.start};
    from->end = text.end;
    yylex_init_extra(from, &from->scanner);
    yy_scan_bytes(text.source->text + text.start, (int)(text.end - text.start),
                  memory_or_exit(from->scanner));
}

void scanner_close(InputFrame *from)
{
    yylex_destroy(from->scanner);
}

void scanner_next(InputFrame *from, Token *token)
{
    *token = (Token){0};
    token->kind = scan(token, from->scanner);
    token->span = from->token;
}
