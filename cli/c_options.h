/* The options that only C has, and the several files that make one program. */
#ifndef CLI_C_OPTIONS_H
#define CLI_C_OPTIONS_H

#include "cli/command.h"
#include "formulas/derivation.h"

extern const Option option_define, option_cflags, option_database;

#define C_OPTIONS &option_define, &option_cflags, &option_database

/* For a command that takes one program: moves the C files after the first operand to `more_files`.
 * With -p and no operand, the files are all that the database lists. False after reporting. */
bool gather_c_files(Context *context);

void read_c_options(const Context *context, ReadOptions *reading);

/* Formulas ignore letter case and C does not: tells of each name that has given way for that. */
void note_renamed_symbols(const Context *context, const Derivation *derivation);

#endif
