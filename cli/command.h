/* What a command is, and what it is given.
 *
 * To add one, define a `const Command` in a file of its own, and name it in commands.c. The
 * framework parses the options, counts the operands, checks --format, answers --help, and writes
 * `out` to standard output when `run` returns. See cli/list.c for a small one, and cli/inputs.h for
 * the options that commands share. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "formulas/workspace.h"

typedef enum {
    STATUS_OK,
    STATUS_BAD_INPUT,
    STATUS_BAD_USAGE,
    STATUS_MISMATCH /* a prediction did not match a count */
} Status;

typedef struct {
    const char *name;  /* "--entry" */
    const char *value; /* "NAME", as help shows it; NULL for a flag */
    const char *help;
    const char *letter; /* "-o", or NULL */
    bool repeats;       /* else it is bad usage to give it twice */
    bool is_choice;     /* `value` lists all that is allowed: "routine|line" */
    bool may_be_empty;
    bool names_format; /* it is a file whose extension stands for a --format that is left out */
} Option;

typedef struct Context Context;

enum { ANY_NUMBER = 1 << 30 };

typedef struct {
    const char *name;
    const char *summary; /* one line, with a capital and no full stop */
    const char *usage;   /* what follows the name: "SOURCE... --vary NAME=LO:HI" */
    const char *details; /* lines for --help, without the last line feed; or NULL */
    const char *example; /* what follows "timeformula " */
    const char *formats; /* "text|json": the values of --format, the default first; or NULL */
    const Option *const *options; /* ends with NULL; may be NULL */
    size_t least_operands, most_operands;
    /* May return STATUS_BAD_INPUT for any failure: after usage_error it becomes bad usage. */
    Status (*run)(Context *context);
} Command;

typedef struct {
    const Option *option;
    const char *value;
} GivenOption;

struct Context {
    Arena *arena;
    Algebra *algebra;
    Diagnostics *diagnostics;
    const Workspace *work; /* the same three, as formulas/ takes them */
    const Command *command;
    NameList operands;
    NameList more_files; /* of C, that are one program with the only operand */
    VECTOR(GivenOption) given;
    const char *format; /* one of the command's formats */
    Text out;
    bool wants_help, is_misused;
};

/* Ends with NULL. */
extern const Command *const commands[];

/* Fills in the operands, options and format. False after reporting bad usage. */
bool options_parse(Context *context, char *const *arguments, size_t count);

/* Options are matched by name, so a command may have its own wording of a shared one. */
bool option_given(const Context *context, const Option *option);
const char *option_value(const Context *context, const Option *option); /* NULL if not given */
NameList option_values(const Context *context, const Option *option);
/* The place of a choice option's value among its choices, from 0; `fallback` if not given. */
int option_choice(const Context *context, const Option *option, int fallback);

bool format_is(const Context *context, const char *format);

/* Reports the error, points to --help, and returns STATUS_BAD_USAGE. */
Status usage_error(Context *context, const char *format, ...) PRINTF_LIKE(2, 3);

void help_overview(Text *out);
void help_command(const Command *command, Text *out);

#endif
