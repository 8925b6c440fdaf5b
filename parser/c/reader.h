/* What the files that read C share. Private to this folder.
 *
 * Each unit is parsed twice, as it is written and as `clang -E` leaves it, and the two trees are
 * walked in step. The first gives places in the user's files and the names of macros. The second
 * has text for every node, and so tells what libclang does not: which operator a node has, and
 * which parts of a `for` are there. */
#ifndef PARSER_C_READER_H
#define PARSER_C_READER_H

#include "parser/annotation_reader.h"
#include "parser/c/c.h"
#include "parser/c/libclang.h"

/* One node, in both trees. */
typedef struct {
    CXCursor written, expanded;
} Cursor;

typedef VECTOR(Cursor) CursorList;

/* An annotation, waiting for the node that begins at `next_token`. */
typedef struct Comment {
    ReadAnnotation read;
    uint32_t next_token;
    bool is_in_directive;
    bool is_foreign; /* it may be meant for another tool, so it need not be placed */
    bool is_placed;
    const CDeclaration *last_function; /* that it was placed in */
    struct Comment *next;              /* before the same token */
} Comment;

/* A named constant in the length of an array, or in the width of a field. */
typedef struct {
    CNode *name;
    int64_t length;
} SizingConstant;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const Libclang *clang;
    CProgram *program;
    KeyMap externals, constants, sources; /* by name_key */
    VECTOR(const char *) aliased;         /* names that an alias attribute gives */
    VECTOR(SizingConstant) sizing;
    KeyMap measured_lengths; /* of the arrays in types that sizeof is applied to */

    /* The unit that is being read. */
    struct UnitState {
        Arena *scratch;
        CUnit *unit;
        CXTranslationUnit written, expanded;
        const void *probe; /* a declaration that only the second has */
        bool differ; /* the two trees were found to have different shapes */
        VECTOR(CXCursor) children;
        KeyMap files, types, declarations;
        KeyMap expansions; /* from where a macro is used to where that use ends */
        KeyMap macros;     /* by the location of the first token of the replacement */
        KeyMap tested;     /* by name_key: where #if uses a macro */
        VECTOR(const Source *) sources;
        KeyMap skipped; /* by comment_key: text that #if passes over */
        size_t file_count;
        CDeclaration *function;
        KeyMap comments; /* by comment_key */
        VECTOR(Comment *) all_comments;
    } now;
} Reader;

/* ---- cursors.c ---- */

/* Leaves out directives. If the trees differ here, there are none. */
CursorList children_of(Reader *reader, Cursor parent);
bool is_expression(Cursor cursor);
char *spelling_of(Reader *reader, CXCursor cursor);
bool is_in_system(const Reader *reader, Cursor cursor);
bool evaluate(const Reader *reader, Cursor cursor, int64_t *value);
/* A hash that tells letter case apart, as a Map does not. */
uint64_t name_key(const char *name);

uint32_t offset_of(const Reader *reader, CXSourceLocation location);
/* In the user's files; nowhere for the command line. */
Span span_at(Reader *reader, CXSourceLocation location);
Span span_of(Reader *reader, CXSourceRange range);
/* The key of a place in `expansions`. */
uint64_t place_key(Reader *reader, CXSourceLocation location);
/* Where the token at a location is spelled, be that inside a macro. */
bool find_spelling(const Reader *reader, CXSourceLocation location, CXSourceLocation *spelling);

CNode *node_new(Reader *reader, CNodeKind kind, Cursor cursor);
/* Once its parts are there: gives it their effects, and a span that holds theirs. */
CNode *node_finish(CNode *node);
void note_spelling(Reader *reader, CNode *node, Cursor cursor);
/* The function that is being read cannot be analysed, because of `what`. */
void refuse(Reader *reader, const CNode *node, const char *what);

/* In the preprocessed text: the start of the token at or after an offset, the last character of the
 * one before it, and whether that token is this name. */
uint32_t next_token(const CUnit *unit, uint32_t offset);
uint32_t previous_character(const CUnit *unit, uint32_t offset);
bool word_is_at(const CUnit *unit, uint32_t offset, const char *word);

/* ---- types.c ---- */

const CType *type_of(Reader *reader, CXCursor expanded);
/* An array or a function as a pointer; any other type as it is. */
const CType *type_decayed(Reader *reader, const CType *type);
bool type_is_integer(const CType *type);
/* Whether a conversion between them changes nothing that is modelled. */
bool types_agree(const CType *first, const CType *second);
void note_measured(Reader *reader, const CType *type);

/* ---- macros.c ---- */

void read_directives(Reader *reader);
/* The name of a macro, if the constant is all of its replacement; and else the node itself. */
CNode *as_macro(Reader *reader, CNode *node, Cursor cursor);
/* One for each name and value, in all units. It is new if it has no `initial`. */
CDeclaration *constant_named(Reader *reader, CDeclarationKind kind, const char *name,
                             const CType *type, int64_t value);

/* ---- declarations.c ---- */

CDeclaration *declaration_new(Reader *reader, CDeclarationKind kind, const char *name);
/* Of a function, variable or enumerator; NULL for an enumerator of the system's. */
CDeclaration *declaration_of(Reader *reader, Cursor cursor);
/* Reads any declaration. Returns a C_DECLARATOR if it is of a variable or computes a size. */
CNode *read_declaration(Reader *reader, Cursor cursor);
/* Reads the lengths of the arrays in a declarator or a type name, and adds those that vary. */
void read_lengths(Reader *reader, CursorList children, CNode *holder, CDeclaration *array);

/* ---- expressions.c, statements.c ---- */

CNode *read_expression(Reader *reader, Cursor cursor);
CNode *read_statement(Reader *reader, Cursor cursor);

/* ---- uses.c: is_written, is_address_taken and their like ---- */

void note_uses(CProgram *program);

/* ---- comments.c, placement.c ---- */

void read_comments(Reader *reader);
uint64_t comment_key(Span next);
/* The annotation that a loopbound pragma before a loop makes, or NULL. */
Annotation *read_loop_bound(Reader *reader, const CNode *loop);
void place_annotations(Reader *reader);

#endif
