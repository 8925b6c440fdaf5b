/* Which words are keywords here?
 *
 * Only ISO 7185's words are reserved. One that a later dialect reserves is a keyword where its
 * neighbours leave no doubt, so that Wirth's "procedure try" and a type called "operator" can be
 * read without naming a dialect. The same look at the neighbours drops the modifiers that do not
 * bear on cost, and finds the constructs that are refused. */
#include "parser/pascal/reader.h"

#include <string.h>

#include "parser/pascal/grammar.tab.h"

enum { DROPPED = -1, LONGEST_LOOKAHEAD = 200 };

static const struct {
    const char *words;
    Word word;
    int token;
} vocabulary[] = {
    {"and", WORD_PLAIN, TOKEN_AND},
    {"array", WORD_PLAIN, TOKEN_ARRAY},
    {"begin", WORD_PLAIN, TOKEN_BEGIN},
    {"case", WORD_PLAIN, TOKEN_CASE},
    {"const", WORD_PLAIN, TOKEN_CONST},
    {"div", WORD_PLAIN, TOKEN_DIV},
    {"do", WORD_PLAIN, TOKEN_DO},
    {"downto", WORD_PLAIN, TOKEN_DOWNTO},
    {"else", WORD_PLAIN, TOKEN_ELSE},
    {"end", WORD_PLAIN, TOKEN_END},
    {"file", WORD_PLAIN, TOKEN_FILE},
    {"for", WORD_PLAIN, TOKEN_FOR},
    {"function", WORD_PLAIN, TOKEN_FUNCTION},
    {"goto", WORD_PLAIN, TOKEN_GOTO},
    {"if", WORD_PLAIN, TOKEN_IF},
    {"in", WORD_PLAIN, TOKEN_IN},
    {"label", WORD_PLAIN, TOKEN_LABEL},
    {"mod", WORD_PLAIN, TOKEN_MOD},
    {"nil", WORD_PLAIN, TOKEN_NIL},
    {"not", WORD_PLAIN, TOKEN_NOT},
    {"of", WORD_PLAIN, TOKEN_OF},
    {"or", WORD_PLAIN, TOKEN_OR},
    {"packed", WORD_PLAIN, TOKEN_PACKED},
    {"procedure", WORD_PLAIN, TOKEN_PROCEDURE},
    {"program", WORD_PLAIN, TOKEN_PROGRAM},
    {"record", WORD_PLAIN, TOKEN_RECORD},
    {"repeat", WORD_PLAIN, TOKEN_REPEAT},
    {"set", WORD_PLAIN, TOKEN_SET},
    {"then", WORD_PLAIN, TOKEN_THEN},
    {"to", WORD_PLAIN, TOKEN_TO},
    {"type", WORD_PLAIN, TOKEN_TYPE},
    {"until", WORD_PLAIN, TOKEN_UNTIL},
    {"var", WORD_PLAIN, TOKEN_VAR},
    {"while", WORD_PLAIN, TOKEN_WHILE},
    {"with", WORD_PLAIN, TOKEN_WITH},
    {"shl", WORD_INFIX, TOKEN_SHL},
    {"shr", WORD_INFIX, TOKEN_SHR},
    {"xor", WORD_INFIX, TOKEN_XOR},
    {"absolute", WORD_INFIX, TOKEN_ABSOLUTE},
    {"uses", WORD_PREFIX, TOKEN_USES},
    {"out", WORD_PREFIX, TOKEN_OUT},
    {"constref", WORD_PREFIX, TOKEN_CONSTREF},
    {"threadvar", WORD_PREFIX, TOKEN_VAR},
    {"resourcestring", WORD_PREFIX, TOKEN_CONST},
    {"unit", WORD_HEADING, TOKEN_UNIT},
    {"library", WORD_HEADING, TOKEN_PROGRAM},
    {"interface", WORD_UNIT_PART, TOKEN_INTERFACE},
    {"implementation", WORD_UNIT_PART, TOKEN_IMPLEMENTATION},
    {"initialization", WORD_UNIT_PART, TOKEN_INITIALIZATION},
    {"finalization", WORD_UNIT_PART, TOKEN_FINALIZATION},
    {"otherwise", WORD_OTHERWISE, TOKEN_OTHERWISE},
    {"bitpacked", WORD_BITPACKED, TOKEN_PACKED},
    {"operator", WORD_OPERATOR, TOKEN_OPERATOR},
    {"exports", WORD_EXPORTS, 0},
    {"alias assembler cdecl compilerproc cppdecl cvar deprecated experimental export far far16 "
     "hardfloat interrupt iocheck local location ms_abi_cdecl ms_abi_default mwpascal near "
     "noinline "
     "noreturn nostackframe oldfpccall pascal platform public register rtlproc safecall "
     "saveregisters section softfloat static stdcall sysv_abi_cdecl sysv_abi_default "
     "unimplemented varargs vectorcall winapi",
     WORD_MODIFIER, 0},
    {"inline", WORD_INLINE, 0},
    {"overload", WORD_OVERLOAD, 0},
    {"forward external extern weakexternal syscall", WORD_BODILESS, TOKEN_BODILESS},
    {"is as", WORD_IS, TOKEN_IS},
    {"class object dispinterface objcclass objcprotocol objccategory cppclass", WORD_CLASS_TYPE, 0},
    {"constructor destructor property private protected published strict inherited",
     WORD_CLASS_MEMBER, 0},
    {"helper", WORD_HELPER, 0},
    {"generic specialize", WORD_GENERIC, 0},
    {"try raise", WORD_EXCEPTION, 0},
    {"asm", WORD_ASM, 0}};

void keywords_start(Reader *reader)
{
    for (size_t i = 0; i < COUNT_OF(vocabulary); i++) {
        const char *list = vocabulary[i].words;
        for (Name *name; (name = names_take_word(&reader->names, &list));) {
            name->word = vocabulary[i].word;
            name->token = vocabulary[i].token;
        }
    }
}

void refuse(Reader *reader, Span span, const char *constructs)
{
    reader_stop(reader, span, "%s are not supported: only procedural Pascal can be analysed",
                constructs);
}

/* The pointer lasts until the next peek or take. */
static const Token *peek(Reader *reader, size_t distance)
{
    while (reader->lookahead.count <= reader->lookahead_start + distance) {
        Token token;
        input_next(reader, &token);
        VECTOR_PUSH(reader->scratch, reader->lookahead, token);
    }
    return &reader->lookahead.items[reader->lookahead_start + distance];
}

static int next_kind(Reader *reader)
{
    return peek(reader, 0)->kind;
}

static void take(Reader *reader, Token *token)
{
    if (reader->lookahead.count == 0) {
        input_next(reader, token);
        return;
    }
    *token = reader->lookahead.items[reader->lookahead_start++];
    if (reader->lookahead_start == reader->lookahead.count)
        reader->lookahead_start = reader->lookahead.count = 0;
}

static void drop(Reader *reader)
{
    Token token;
    take(reader, &token);
}

static void drop_through(Reader *reader, int last)
{
    Token token;
    do
        take(reader, &token);
    while (token.kind != last && token.kind != TOKEN_YYEOF);
}

static bool is_sign_among(int kind, const char *signs)
{
    return kind > 0 && kind < 128 && strchr(signs, kind);
}

static bool is_in_statements(const Reader *reader)
{
    return reader->openers.count > 0;
}

static bool is_directly_in_case(const Reader *reader)
{
    return is_in_statements(reader) && VECTOR_LAST(reader->openers) == TOKEN_CASE;
}

static bool follows_operand(const Reader *reader)
{
    const int kind = reader->previous;
    return kind == TOKEN_NAME || kind == TOKEN_INTEGER || kind == TOKEN_REAL ||
           kind == TOKEN_STRING || kind == TOKEN_NIL || is_sign_among(kind, ")]") ||
           (is_in_statements(reader) ? kind == '^' : kind == TOKEN_END || kind == TOKEN_FILE);
}

static bool precedes_name(Reader *reader)
{
    const Token *next = peek(reader, 0);
    return next->kind == TOKEN_ESCAPED_NAME || next->kind == TOKEN_NAME;
}

/* Whether the word goes on as only a variable, a call or a declared name can. */
static bool continues_as_name(Reader *reader)
{
    const int kind = next_kind(reader);
    return kind == TOKEN_BECOMES || kind == TOKEN_UPDATE || is_sign_among(kind, ":,=.[^)]");
}

static bool ends_statement(int kind)
{
    return kind == ';' || kind == TOKEN_END || kind == TOKEN_ELSE || kind == TOKEN_UNTIL;
}

static bool starts_statement(const Reader *reader)
{
    const int kind = reader->previous;
    return is_sign_among(kind, ";:") || kind == TOKEN_BEGIN || kind == TOKEN_THEN ||
           kind == TOKEN_ELSE || kind == TOKEN_DO || kind == TOKEN_REPEAT ||
           kind == TOKEN_OTHERWISE || kind == TOKEN_INITIALIZATION || kind == TOKEN_FINALIZATION;
}

static bool starts_declaration(const Reader *reader)
{
    const int kind = reader->previous;
    return !is_in_statements(reader) && (kind == 0 || kind == ';' || kind == TOKEN_BODILESS ||
                                         kind == TOKEN_INTERFACE || kind == TOKEN_IMPLEMENTATION);
}

static bool is_modifier(const Name *name)
{
    return name && ((name->word >= WORD_MODIFIER && name->word <= WORD_BODILESS) ||
                    name_is(name, "library"));
}

static bool stands_as_modifier(Reader *reader, const Name *name)
{
    if (is_in_statements(reader))
        return false;
    if (follows_operand(reader))
        return true;
    if (reader->previous == TOKEN_PROCEDURE) /* a type with no parameters: procedure cdecl */
        return name_is(name, "cdecl") || name_is(name, "stdcall");
    if (!starts_declaration(reader) || reader->bracket_depth > 0)
        return false;
    if (next_kind(reader) == ':')
        return peek(reader, 1)->kind == TOKEN_STRING; /* alias: 'name' */
    return !is_sign_among(next_kind(reader), ",=<") && next_kind(reader) != TOKEN_RANGE;
}

/* Notes a modifier's meaning. Returns whether it says that a routine has no body here. */
static bool apply_modifier(Reader *reader, const Name *name)
{
    RoutineSyntax *routine = reader->latest_routine;
    if (routine && name) {
        routine->is_inline |= name->word == WORD_INLINE;
        routine->is_overload |= name->word == WORD_OVERLOAD;
        routine->is_external |= name->word == WORD_BODILESS && !name_is(name, "forward");
    }
    return name && name->word == WORD_BODILESS;
}

/* Takes a run of modifiers with their arguments, and the semicolon if they came after one. */
static int read_modifiers(Reader *reader, const Name *first)
{
    bool is_bodiless = apply_modifier(reader, first);
    const bool has_arguments = name_is(first, "public") || name_is(first, "alias");
    for (;; drop(reader)) {
        const Token *next = peek(reader, 0);
        bool is_argument = (has_arguments || is_bodiless) &&
                           (next->kind == TOKEN_NAME || next->kind == TOKEN_INTEGER ||
                            is_sign_among(next->kind, ":+.,"));
        if (!is_modifier(next->name) && next->kind != TOKEN_STRING && !is_argument)
            break;
        is_bodiless |= apply_modifier(reader, next->name);
    }
    if (!starts_declaration(reader))
        return DROPPED;
    if (next_kind(reader) == ';')
        drop(reader);
    return is_bodiless && reader->previous != TOKEN_BODILESS ? TOKEN_BODILESS : DROPPED;
}

/* "operator = (a, b: T)" declares an operator, and "operator = (plus, minus)" a type. */
static bool declares_operator(Reader *reader)
{
    if (!starts_declaration(reader) || is_sign_among(next_kind(reader), ":,"))
        return false;
    if (next_kind(reader) != '=')
        return true;
    for (size_t i = 1; i < LONGEST_LOOKAHEAD && peek(reader, 1)->kind == '('; i++)
        if (is_sign_among(peek(reader, i)->kind, ":)"))
            return peek(reader, i)->kind == ':';
    return false;
}

static bool is_prefix_keyword(Reader *reader, const Name *name)
{
    if (is_in_statements(reader) || !precedes_name(reader))
        return false;
    return name->token == TOKEN_OUT || name->token == TOKEN_CONSTREF
               ? reader->bracket_depth > 0 && is_sign_among(reader->previous, "(;")
               : starts_declaration(reader);
}

static bool names_class_type(const Reader *reader)
{
    return !is_in_statements(reader) &&
           (reader->previous == '=' || reader->previous == TOKEN_PACKED);
}

static bool precedes_member(Reader *reader)
{
    const int kind = next_kind(reader);
    return (starts_declaration(reader) || reader->previous == TOKEN_RECORD) &&
           (kind == TOKEN_NAME || kind == TOKEN_PROCEDURE || kind == TOKEN_FUNCTION ||
            kind == TOKEN_VAR || kind == TOKEN_CONST || kind == TOKEN_TYPE);
}

static bool opens_statement(Reader *reader)
{
    return starts_statement(reader) && !continues_as_name(reader) && next_kind(reader) != '(' &&
           !ends_statement(next_kind(reader));
}

/* What to call the construct that a word begins, if it is one of those refused; else NULL. */
static const char *refused_construct(Reader *reader, const Name *name)
{
    if (name->is_declared)
        return NULL;
    switch (name->word) {
    case WORD_UNIT_PART:
        return names_class_type(reader) && name->token == TOKEN_INTERFACE ? "interfaces" : NULL;
    case WORD_CLASS_TYPE:
        if (names_class_type(reader))
            return name_is(name, "object") ? "objects" : "classes";
        return precedes_member(reader) ? "class members" : NULL;
    case WORD_CLASS_MEMBER:
        return precedes_member(reader) ? "methods, properties and visibility sections" : NULL;
    case WORD_MODIFIER:
        return name_is(name, "public") && precedes_member(reader) &&
                       !name_is(peek(reader, 0)->name, "name")
                   ? "methods, properties and visibility sections"
                   : NULL;
    case WORD_HELPER:
        return !is_in_statements(reader) && next_kind(reader) == TOKEN_FOR ? "type helpers" : NULL;
    case WORD_GENERIC:
        return precedes_member(reader) || (precedes_name(reader) && peek(reader, 1)->kind == '<')
                   ? "generics"
                   : NULL;
    case WORD_EXCEPTION:
        if (!is_in_statements(reader) || !opens_statement(reader))
            return NULL;
        return name_is(name, "try") ? "exceptions (try)" : "exceptions (raise)";
    case WORD_INLINE: /* Turbo Pascal's inline($90/$90) */
        return next_kind(reader) == '(' && peek(reader, 1)->kind == TOKEN_INTEGER &&
                       (peek(reader, 2)->kind == '/' || starts_declaration(reader))
                   ? "blocks of inline machine code"
                   : NULL;
    case WORD_ASM:
        return opens_statement(reader) || next_kind(reader) == TOKEN_END || next_kind(reader) == '.'
                   ? "asm blocks"
                   : NULL;
    default:
        return NULL;
    }
}

/* "is nil" in a sketch, "is nested" after a procedural type, or a class's "is" and "as". */
static int classify_is(Reader *reader, const Token *token)
{
    if (!follows_operand(reader) && !name_is(peek(reader, 0)->name, "nested"))
        return TOKEN_NAME;
    if (!is_in_statements(reader) && name_is(peek(reader, 0)->name, "nested")) {
        drop(reader);
        return DROPPED;
    }
    if (precedes_name(reader))
        refuse(reader, token->span, "classes, with their operators 'is' and 'as',");
    return name_is(token->name, "is") ? TOKEN_IS : TOKEN_NAME;
}

static bool is_keyword(Reader *reader, const Name *name)
{
    switch (name->word) {
    case WORD_INFIX:
        return follows_operand(reader) || reader->previous == TOKEN_OPERATOR;
    case WORD_PREFIX:
        return is_prefix_keyword(reader, name);
    case WORD_HEADING:
        return reader->previous == 0;
    case WORD_UNIT_PART:
        return reader->program->kind == PROGRAM_UNIT;
    case WORD_OTHERWISE:
        return is_directly_in_case(reader) && !name->is_declared && !continues_as_name(reader);
    case WORD_BITPACKED:
        return next_kind(reader) == TOKEN_ARRAY || next_kind(reader) == TOKEN_RECORD ||
               next_kind(reader) == TOKEN_SET;
    case WORD_OPERATOR:
        return declares_operator(reader);
    default:
        return false;
    }
}

static int classify_word(Reader *reader, const Token *token)
{
    const Name *name = token->name;
    if (name->word == WORD_PLAIN || reader->previous == '.')
        return TOKEN_NAME;
    const char *refused = refused_construct(reader, name);
    if (refused)
        refuse(reader, token->span, refused);
    if (is_keyword(reader, name))
        return name->token;
    if (name->word == WORD_IS)
        return classify_is(reader, token);
    if (is_modifier(name) && stands_as_modifier(reader, name))
        return read_modifiers(reader, name);
    if (name->word == WORD_EXPORTS && starts_declaration(reader) && precedes_name(reader)) {
        drop_through(reader, ';');
        return DROPPED;
    }
    return TOKEN_NAME;
}

/* Modifiers may also stand in brackets after a heading: [public, alias: 'name']; */
static int classify_bracket(Reader *reader)
{
    if (!starts_declaration(reader) || reader->previous == 0)
        return '[';
    bool is_bodiless = false;
    for (; next_kind(reader) != ']' && next_kind(reader) != TOKEN_YYEOF; drop(reader))
        is_bodiless |= apply_modifier(reader, peek(reader, 0)->name);
    drop(reader);
    if (next_kind(reader) == ';')
        drop(reader);
    return is_bodiless ? TOKEN_BODILESS : DROPPED;
}

/* The paper writes "end; else", where the semicolon means nothing unless a case is open. And in
 * "f: procedure; cdecl = nil" it does not end the declaration. */
static bool is_idle_semicolon(Reader *reader)
{
    if (!is_in_statements(reader))
        return reader->may_take_convention && reader->bracket_depth == 0 &&
               is_modifier(peek(reader, 0)->name) && peek(reader, 1)->kind == '=';
    if (reader->previous != TOKEN_END || is_directly_in_case(reader) ||
        next_kind(reader) != TOKEN_ELSE)
        return false;
    reader->program->uses_sketch_forms = true;
    return true;
}

static void refuse_method_type(Reader *reader)
{
    const Token *next = peek(reader, 0);
    if (!is_in_statements(reader) && name_is(next->name, "object") && !next->name->is_declared)
        refuse(reader, next->span, "methods of objects");
}

static int classify(Reader *reader, const Token *token)
{
    switch (token->kind) {
    case TOKEN_NAME:
        return classify_word(reader, token);
    case TOKEN_ESCAPED_NAME:
        return TOKEN_NAME;
    case TOKEN_OF:
        refuse_method_type(reader);
        return TOKEN_OF;
    case '[':
        return classify_bracket(reader);
    case ';':
        return is_idle_semicolon(reader) ? DROPPED : ';';
    case TOKEN_YYEOF: /* a sketch may stop right after its last "end" */
        return reader->previous == TOKEN_END && !is_in_statements(reader) ? ';' : TOKEN_YYEOF;
    default:
        return token->kind;
    }
}

/* Keeps the little context that the decisions above need. */
static void track(Reader *reader, int kind)
{
    if (kind == TOKEN_BEGIN || kind == TOKEN_REPEAT || kind == TOKEN_INITIALIZATION ||
        kind == TOKEN_FINALIZATION || (kind == TOKEN_CASE && is_in_statements(reader))) {
        VECTOR_PUSH(reader->scratch, reader->openers, kind);
        reader->bracket_depth = 0;
    } else if ((kind == TOKEN_END || kind == TOKEN_UNTIL) && is_in_statements(reader)) {
        reader->openers.count--;
    } else if (kind == '(' || kind == ')') {
        reader->bracket_depth += kind == '(' ? 1 : -1;
    } else if (kind == TOKEN_UNIT) {
        reader->program->kind = PROGRAM_UNIT;
    } else if (kind == '.' && reader->previous == TOKEN_END) {
        reader->is_finished = true;
    } else if (reader->bracket_depth == 0 &&
               (kind == TOKEN_PROCEDURE || kind == TOKEN_FUNCTION || kind == ';' || kind == '=')) {
        reader->may_take_convention = reader->previous == ':' && kind != ';';
    }
    reader->previous = kind;
}

void keywords_next(Reader *reader, Token *token)
{
    do {
        take(reader, token);
        token->kind = classify(reader, token);
    } while (token->kind == DROPPED);
    if (reader->has_stopped)
        token->kind = TOKEN_YYEOF;
    track(reader, token->kind);
}
