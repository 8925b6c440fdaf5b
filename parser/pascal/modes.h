/* What Free Pascal predefines, and what each of its modes changes. Symbols are separated by spaces,
 * and one with a value is NAME=VALUE. Switches are capital letters. */
#ifndef PARSER_PASCAL_MODES_H
#define PARSER_PASCAL_MODES_H

#include "parser/pascal/tree.h"

typedef struct {
    const char *name;
    Dialect dialect;
    const char *symbols;              /* besides fpc_symbols */
    const char *turns_on, *turns_off; /* when the mode is entered */
} Mode;

extern const char fpc_symbols[];
extern const char fpc_switches[];          /* those that are on at first */
extern const char fpc_settable_switches[]; /* {$ifopt} finds any other always off */
extern const char fpc_global_switches[];   /* they cannot be changed after the heading */
extern const Mode fpc_modes[];             /* the default is the first, and the last has no name */

#endif
