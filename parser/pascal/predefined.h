/* The names that a program has without declaring them: the types, constants, variables and routines
 * of Free Pascal's common units. */
#ifndef PARSER_PASCAL_PREDEFINED_H
#define PARSER_PASCAL_PREDEFINED_H

#include "parser/pascal/names.h"
#include "parser/pascal/tree.h"

typedef enum {
    STANDARD_UNKNOWN,
    STANDARD_SHORTINT,
    STANDARD_BYTE,
    STANDARD_SMALLINT,
    STANDARD_WORD,
    STANDARD_LONGINT,
    STANDARD_LONGWORD,
    STANDARD_INT64,
    STANDARD_QWORD,
    STANDARD_SINGLE,
    STANDARD_DOUBLE,
    STANDARD_EXTENDED,
    STANDARD_CURRENCY,
    STANDARD_BOOLEAN,
    STANDARD_WIDE_BOOLEAN,
    STANDARD_C_BOOLEAN,
    STANDARD_CHAR,
    STANDARD_WIDECHAR,
    STANDARD_STRING,
    STANDARD_SHORTSTRING,
    STANDARD_ANSISTRING,
    STANDARD_WIDESTRING,
    STANDARD_POINTER,
    STANDARD_CHAR_POINTER,
    STANDARD_WIDECHAR_POINTER,
    STANDARD_INTEGER_POINTER,
    STANDARD_REAL_POINTER,
    STANDARD_BOOLEAN_POINTER,
    STANDARD_STRING_POINTER,
    STANDARD_POINTER_POINTER,
    STANDARD_TEXT,
    STANDARD_RECORD,
    STANDARD_SET,
    STANDARD_INTEGERS,
    STANDARD_STRINGS,
    STANDARD_PROCEDURE,
    STANDARD_SOME_INTEGER, /* of a size that is not recorded */
    STANDARD_SOME_REAL,
    STANDARD_INTEGER,     /* 16 or 32 bits, by dialect */
    STANDARD_OF_ARGUMENTS /* a function's result has the type of its arguments */
} StandardType;

/* Names that are alike in all but spelling. */
typedef struct Predefined {
    const char *names;
    DeclarationKind kind;
    StandardType type;
    LibraryId id;
    uint32_t writes;
    bool is_folded;
    bool needs_no_argument;
    bool has_value;
    int64_t value; /* of the first name; the others count up from it */
} Predefined;

const Type *standard_type(StandardType id, Dialect dialect);

/* Gives a unit's names their meaning. Returns whether the unit is known. */
bool predefined_use_unit(Names *names, const char *unit);

/* Whether a name has the meaning that this unit gave it. */
bool predefined_is_from(const Name *name, const char *unit);

/* Fills in a declaration for a name that has a `predefined`. */
void predefined_describe(Arena *arena, const Name *name, Dialect dialect, Declaration *declaration);

/* The size in bytes of a predefined type; 0 if the name is not one, or its size is not known. */
int predefined_size(const Name *name, Dialect dialect);

#endif
