/* The options that commands share, and the readers that turn them into values.
 *
 * Every reader returns false or NULL after reporting. The command then returns STATUS_BAD_INPUT. */
#ifndef CLI_INPUTS_H
#define CLI_INPUTS_H

#include "cli/c_options.h"
#include "cli/command.h"
#include "formulas/compare/comparison.h"

extern const Option option_entry, option_full_boolean, option_mode, option_include, option_confine,
    option_machine, option_with, option_set, option_unit, option_case, option_vary, option_each;

/* For a command's list of options. */
#define PROGRAM_OPTIONS                                                                            \
    &option_entry, &option_full_boolean, &option_mode, &option_include, &option_confine, C_OPTIONS
#define DEFINITION_OPTIONS &option_with, &option_set
#define BINDING_OPTIONS PROGRAM_OPTIONS, &option_machine, DEFINITION_OPTIONS, &option_unit
#define DERIVE_OPTIONS BINDING_OPTIONS, &option_case

/* The first --machine, --with, --set and --unit. */
bool read_bindings(Context *context, Bindings *bindings);

/* Gives the context a workspace that reads programs as --mode, -I and their like say. */
void apply_read_options(Context *context);

/* --entry and --full-boolean. */
DeriveOptions read_derive_options(const Context *context);

/* The FILE of a SOURCE. If that is FILE:ROUTINE, the routine becomes the entry. */
const char *split_routine(Arena *arena, const char *source, DeriveOptions *options);

/* Loads and derives each SOURCE, which may be FILE:ROUTINE, and gives each a distinct label. Then
 * warns of unused settings and missing rows. The second function does it for the operands. */
bool derive_sources(Context *context, NameList sources, const Bindings *bindings,
                    DerivationList *derivations);
bool derive_operands(Context *context, const Bindings *bindings, DerivationList *derivations);

/* read_bindings and derive_operands, for a command with one operand. */
Derivation *derive_operand(Context *context);

/* One value of --vary: NAME=LO:HI. An end is a number, "1/3" and "2^20" included, or is left out if
 * `may_be_open`. Pass the name to bindings_leave_free. */
bool read_range(Context *context, const char *text, bool may_be_open, Range *range);

/* One value of --each: NAME=A,B,... */
bool read_series(Context *context, const char *text, Series *series);

/* The value of an option that was given, as formulas spell that name: "α" is "alpha". */
const char *read_name(Context *context, const Option *option);

/* A rational, written as a formula; `option` is for the message. */
const Expr *read_number(Context *context, const Option *option, const char *text);

/* An option's value, from `least` to `most`. Both leave `value` alone if it was not given. */
bool read_integer(Context *context, const Option *option, long least, long most, long *value);
bool read_real(Context *context, const Option *option, double least, double most, double *value);

#endif
