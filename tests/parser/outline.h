/* Trees as short text, so that a test can state a whole tree on one line. */
#ifndef TESTS_PARSER_OUTLINE_H
#define TESTS_PARSER_OUTLINE_H

#include "parser/pascal/pascal.h"

/* Operations are in prefix form: (+ a 1). A call shows its kind: f(x) for a routine of the program,
 * library:f(x), undefined:f(x) or via:f(x). A result is result:f, a routine as a value routine:f, a
 * field of a "with" r/x. Annotations come first, as <kind part formula>. */
const char *outline_formula(Arena *arena, const FormulaNode *node);
const char *outline_expression(Arena *arena, const Expression *node);
const char *outline_statement(Arena *arena, const Statement *node);

typedef struct {
    Program *program;     /* NULL after an error */
    const char *messages; /* all that was reported */
} Reading;

/* Reads the text as the file "t.pas". */
Reading read_pascal(Arena *arena, const char *text);

/* Reads a program that must give no message. */
Program *read_clean(Arena *arena, const char *text);

/* The statements of a routine of such a program, or of the last one if `routine` is NULL. */
const char *outline_body(Arena *arena, const Program *program, const char *routine);

/* For a test whose *state is an arena. */
#define ASSERT_BODY(text, routine, outline)                                                        \
    assert_string_equal(outline_body(*state, read_clean(*state, text), routine), outline)

/* Asserts that reading gives a message with this text, and whether it fails. */
void assert_error(Arena *arena, const char *text, const char *message);
void assert_warning(Arena *arena, const char *text, const char *message);

#endif
