/* Where results go, and what the commands' JSON has in common. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "cli/command.h"
#include "formulas/bindings.h"
#include "support/table.h"

#include <jansson.h>

extern const Option option_output; /* -o FILE */

/* False, after reporting, if the path names a file that has been read, or that the command line
 * gives to read. file_write refuses anyway; this lets a command fail before its work. */
bool output_is_safe(Context *context, const char *path);

/* Moves `out` to the file that -o names, if it was given and is not "-". */
Status output_deliver(Context *context);

/* An object that starts with "format": 1. */
json_t *output_json_new(void);
/* Adds the document to `out`, and releases it. */
void output_json(Context *context, json_t *document);

/* A member whose items are made one at a time: as a tree they take ten times their text. */
typedef struct {
    const char *key;
    size_t count;
    json_t *(*item)(const Context *context, const void *subject, size_t index);
    const void *subject;
} JsonArray;

/* The same for the members of one object, the array, and those of another. Neither is empty. */
void output_json_around(Context *context, json_t *before, JsonArray array, json_t *after);

/* A string whatever its encoding, or null for NULL and "". */
json_t *output_json_text(const Context *context, const char *text);
/* An exact formula, or null for NULL. */
json_t *output_json_expr(const Context *context, const Expr *expr);
/* A number, or null if it is not finite. */
json_t *output_json_real(double value);
/* An object with "line" and "column", and "file" if that is not `own`. */
json_t *output_json_place(const Context *context, const Source *own, Span span);
json_t *output_json_names(const Context *context, NameList names);

/* Sets "machine", "assumptions", "settings" and "unit". */
void output_json_premises(const Context *context, json_t *document, const Bindings *bindings,
                          Unit unit);

/* A table whose first row has a heading for each alignment. */
Table output_table(Arena *arena, const char *alignments, const char *const *headings);
/* A cell of CSV with so many digits; empty if the value is not finite. */
void output_csv_real(Table *table, int digits, double value);

/* The lines that name the machine and the assumptions. */
void output_premises(Context *context, const Bindings *bindings);

/* Adds `lead` and then the text, broken at spaces into lines that fit a terminal, of which the
 * later ones are indented. A formula is broken only before a sign. */
void output_wrapped(Text *out, const char *lead, const char *text);
void output_formula(Text *out, const char *lead, const char *formula);

#endif
