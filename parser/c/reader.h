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

/* An annotation, waiting for the node that begins with the token after it. */
typedef struct Comment {
    ReadAnnotation read;
    bool is_met; /* by the token after it */
    bool is_in_directive;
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
        bool differ;       /* the two trees were found to have different shapes */
        VECTOR(CXCursor) children;
        KeyMap files, types, declarations;
        KeyMap expansions; /* from where a macro is used to where that use ends */
        KeyMap macros;     /* by the location of the first token of the replacement */
        KeyMap tested;     /* by c_name_key: where #if uses a macro */
        VECTOR(const Source *) sources;
        KeyMap skipped; /* by c_comment_key: text that #if passes over */
        size_t file_count;
        CDeclaration *function;
        KeyMap comments; /* by comment_key */
        VECTOR(Comment *) all_comments;
    } now;
} Reader;

/* ---- cursors.c ---- */

/* Leaves out directives. If the trees differ here, there are none. */
CursorList c_children_of(Reader *reader, Cursor parent);
bool c_is_expression(Cursor cursor);
char *c_spelling_of(Reader *reader, CXCursor cursor);
bool c_is_in_system(const Reader *reader, Cursor cursor);
bool c_evaluate(const Reader *reader, Cursor cursor, int64_t *value);
/* A hash that tells letter case apart, as a Map does not. */
uint64_t c_name_key(const char *name);

uint32_t c_offset_of(const Reader *reader, CXSourceLocation location);
/* In the user's files; nowhere for the command line. */
Span c_span_at(Reader *reader, CXSourceLocation location);
Span c_span_of(Reader *reader, CXSourceRange range);
/* The key of a place in `expansions`. */
uint64_t c_place_key(Reader *reader, CXSourceLocation location);
/* Where the token at a location is spelled, be that inside a macro. */
bool c_find_spelling(const Reader *reader, CXSourceLocation location, CXSourceLocation *spelling);

CNode *c_node_new(Reader *reader, CNodeKind kind, Cursor cursor);
/* Once its parts are there: gives it their effects, and a span that holds theirs. */
CNode *c_node_finish(CNode *node);
void c_note_spelling(Reader *reader, CNode *node, Cursor cursor);
/* The function that is being read cannot be analysed, because of `what`. */
void c_refuse(Reader *reader, const CNode *node, const char *what);

/* In the preprocessed text: the start of the token at or after an offset, the last character of the
 * one before it, and whether that token is this name. */
uint32_t c_next_token(const CUnit *unit, uint32_t offset);
uint32_t c_previous_character(const CUnit *unit, uint32_t offset);
bool c_word_is_at(const CUnit *unit, uint32_t offset, const char *word);

/* ---- types.c ---- */

const CType *c_type_of(Reader *reader, CXCursor expanded);
/* An array or a function as a pointer; any other type as it is. */
const CType *c_type_decayed(Reader *reader, const CType *type);
bool c_type_is_integer(const CType *type);
/* Whether a conversion between them changes nothing that is modelled. */
bool c_types_agree(const CType *first, const CType *second);
void c_note_measured(Reader *reader, const CType *type);

/* ---- macros.c ---- */

void c_read_directives(Reader *reader);
/* The name of a macro, if the constant is all of its replacement; and else the node itself. */
CNode *c_as_macro(Reader *reader, CNode *node, Cursor cursor);
/* One for each name and value, in all units. It is new if it has no `initial`. */
CDeclaration *c_constant_named(Reader *reader, CDeclarationKind kind, const char *name,
                               const CType *type, int64_t value);

/* ---- declarations.c ---- */

CDeclaration *c_declaration_new(Reader *reader, CDeclarationKind kind, const char *name);
/* Of a function, variable or enumerator; NULL for an enumerator of the system's. */
CDeclaration *c_declaration_of(Reader *reader, Cursor cursor);
/* Reads any declaration. Returns a C_DECLARATOR if it is of a variable or computes a size. */
CNode *c_read_declaration(Reader *reader, Cursor cursor);
/* Reads the lengths of the arrays in a declarator or a type name, and adds those that vary. */
void c_read_lengths(Reader *reader, CursorList children, CNode *holder, CDeclaration *array);

/* ---- expressions.c, statements.c ---- */

CNode *c_read_expression(Reader *reader, Cursor cursor);
CNode *c_read_statement(Reader *reader, Cursor cursor);

/* ---- uses.c: is_written, is_address_taken and their like ---- */

void c_note_uses(Arena *arena, CProgram *program);

/* ---- comments.c, placement.c ---- */

void c_read_comments(Reader *reader);
uint64_t c_comment_key(Span next);
/* The annotation that a loopbound pragma before a loop makes, or NULL. */
Annotation *c_read_loop_bound(Reader *reader, const CNode *loop);
void c_place_annotations(Reader *reader);

#endif
