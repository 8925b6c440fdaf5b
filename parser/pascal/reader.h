/* The state of reading one program, and the stages that turn its text into the grammar's tokens:
 *
 *     pascal_scanner.l  cuts one file or macro into tokens and comments
 *     input.c           follows includes and macros, and hands comments on:
 *       directives.c      obeys {$...}, with directive_condition.c for {$if}
 *       settings.c        keeps the mode, symbols and switches
 *       comments.c        reads annotations
 *     keywords.c        decides which words are keywords here, and refuses what cannot be analysed
 */
#ifndef PARSER_PASCAL_READER_H
#define PARSER_PASCAL_READER_H

#include "parser/pascal/modes.h"
#include "parser/pascal/pascal.h"
#include "parser/pascal/search.h"
#include "parser/pascal/syntax.h"

typedef struct {
    int kind;
    int ordinal;
    Span span;
    bool full_boolean, checks_assertions; /* {$B+} and {$C+} */
    Name *name;                           /* of a word */
    const char *text; /* a word or real as written, a string's value, or why it is invalid */
    int64_t value;    /* an integer, or a string's length in characters */
    Span inside;      /* a comment without its brackets */
} Token;

/* What the grammar knows of a phrase's place. An empty one has last_token < first_token. */
typedef struct {
    Span span;
    int first_token, last_token;
} Location;

/* A file or macro that is being scanned. */
typedef struct InputFrame {
    struct Reader *reader;
    struct InputFrame *outer;
    void *scanner;
    Span token; /* the latest */
    uint32_t end;
    Span macro_use; /* where a macro's tokens are said to be; nowhere for a file */
    int depth;
} InputFrame;

typedef struct {
    Span directive;
    bool is_active, was_taken, has_else;
    bool is_reached; /* it is not in a part that is left out */
} Conditional;

typedef struct {
    bool is_on[26]; /* {$A+} to {$Z+} */
} Switches;

typedef enum { NESTING_GUESSED, NESTING_ON, NESTING_OFF } CommentNesting;

/* What `string` stands for, by the mode and its switches. */
typedef enum { STRINGS_SHORT, STRINGS_ANSI, STRINGS_UNICODE } StringKind;

/* How far the text is through "program p;" or "unit u; interface". */
typedef enum { HEADING_BEFORE, HEADING_WITHIN, HEADING_PAST } HeadingProgress;

/* A used unit whose source was found. */
typedef struct Unit {
    const char *name, *path;
    BlockSyntax *interface; /* NULL while it is being read, and if it cannot be */
    ExpressionList uses;    /* in its interface */
    Dialect dialect;
    Span first_use;
    VECTOR(struct Binding *) exports; /* once it is resolved */
    bool is_resolved;                 /* without errors */
} Unit;

/* What the readers of a program and of its units share. */
typedef struct {
    Map by_name;
    VECTOR(Unit *) in_order; /* each after those that it uses */
    SearchPath path;         /* from {$unitpath} and "uses u in 'file'" */
    int depth;
} UnitsRead;

typedef struct Reader {
    Arena *arena;   /* for the tree */
    Arena *nodes;   /* for its statements and expressions */
    Arena *scratch; /* for what is not needed once it is resolved */
    Diagnostics *diagnostics;
    Program *program;
    ReadOptions options;
    Names names;
    struct Trial *trial; /* NULL in the reading that counts; see misspelling.h */
    bool has_stopped;    /* after an error that leaves nothing more worth saying */
    bool reads_interface_only;
    bool has_syntax_error;
    bool has_program_parameters;

    int token_count;
    InputFrame *input;
    size_t expansions, expanded_bytes; /* by includes and macros */
    KeyMap includes;                   /* from a Source's address to its Include */
    FileSearch *search;
    SearchPath include_path;
    UnitsRead *units_read;

    VECTOR(Conditional) conditionals;
    const Mode *mode; /* NULL if none is named */
    StringKind string_kind;
    HeadingProgress heading;
    Switches switches;
    VECTOR(Switches) saved_switches;
    CommentNesting nesting, first_nesting;
    bool has_macros, has_scoped_enums;
    bool has_result_switch; /* by the mode, or {$modeswitch result} */

    Comments comments;

    VECTOR(Token) lookahead;
    size_t lookahead_start;
    int previous;        /* the kind of token last given to the grammar */
    VECTOR(int) openers; /* the begin, case and repeat that are open; none among declarations */
    int bracket_depth;
    bool may_take_convention; /* a variable of procedural type is being declared */
    bool is_finished;         /* the final "end." has been read */

    RoutineSyntax *latest_routine;
    StatementList labeled; /* in the body being read */
    ExpressionList units;
    BlockSyntax *block; /* the outermost */
} Reader;

/* pascal_scanner.l */
void scanner_open(InputFrame *input, Span text);
void scanner_close(InputFrame *input);
void scanner_next(InputFrame *input, Token *token);

/* literals.c: each completes a token from its text */
void literal_integer(Reader *reader, Token *token, const char *digits, int base);
void literal_string(Reader *reader, Token *token, const char *text);

/* brackets.c: both look ahead in the text, and return an offset, or 0 if nothing closes it */
uint32_t find_comment_end(Reader *reader, Span from_opening, Span *inside);

/* input.c */
void input_open(Reader *reader, Span text, Span macro_use);
void input_include(Reader *reader, const char *file, Span directive);
void input_next(Reader *reader, Token *token);
void input_close_all(Reader *reader);
/* From the start of one span to the end of another, in the innermost file that holds both. */
Span span_across_files(const Reader *reader, Span first, Span last);
void reader_stop(Reader *reader, Span span, const char *format, ...) PRINTF_LIKE(3, 4);

/* pascal.c: runs the grammar over the program's source */
void read_syntax(Reader *reader);
/* The same again, in silence, with all that it makes in this arena. */
void read_on_trial(Arena *arena, const Reader *original, struct Trial *trial);

/* units.c: makes a unit's names known to directives. `file` is that of "in 'file'", or NULL. */
void unit_use(Reader *reader, const Expression *name, const char *file);

/* settings.c */
void settings_start(Reader *reader);
bool settings_set_mode(Reader *reader, const char *name); /* false if there is no such mode */
void settings_set_mode_switch(Reader *reader, const char *name, bool is_on);
void settings_set_switch(Reader *reader, char letter, bool is_on);
char settings_switch_named(const char *name);          /* 'B' for "booleval"; else a NUL */
void settings_restore(Reader *reader, Switches saved); /* for {$pop} */
void settings_note_token(Reader *reader, const Token *token);

/* directives.c */
/* Returns true if it turned the comment into a token, as for {$i %DATE%}. */
bool directive_obey(Reader *reader, Token *comment);

static inline bool reader_is_skipping(const Reader *reader)
{
    return reader->conditionals.count > 0 && !VECTOR_LAST(reader->conditionals).is_active;
}

/* directive_condition.c */
bool condition_holds(Reader *reader, Span expression);

/* comments.c */
void comment_read(Reader *reader, const Token *comment);

/* keywords.c */
void keywords_start(Reader *reader);
void keywords_next(Reader *reader, Token *token);
void refuse(Reader *reader, Span span, const char *constructs);

#endif
