/* What is analysed: a program in Pascal or C, or a formula file, read and parsed. */
#ifndef FORMULAS_INPUT_H
#define FORMULAS_INPUT_H

#include "flowgraph/module.h"
#include "formulas/clocked_file.h"
#include "formulas/workspace.h"

typedef struct {
    const char *name; /* for people: "lisp2", or the path as given */
    const Source *source;
    const Module *program;       /* NULL for a formula file */
    const FormulaFile *formulas; /* NULL for a program */
    ClockedUnit clocked;         /* of a formula file that `clock` wrote */
} Input;

/* Loads a SOURCE of the command line: a built-in program, a file, or "-". A name that ends in .tf
 * is a formula file, one in .pas or .pp is Pascal, one in .c, .h or .i is C, and the first words of
 * any other text decide. All three functions return NULL after reporting errors. */
const Input *input_load(const Workspace *work, const char *name);
const Input *input_parse(const Workspace *work, const char *name, const Source *source);

/* The graph of the routine of this name. For NULL: of the main program, else of the first routine
 * in the file. It is an error if the subject is a formula file. */
FlowGraph *input_graph(const Workspace *work, const Input *subject, const char *name,
                       GraphOptions options);

/* The definition of this name in a formula file, or for NULL the first. */
const FormulaDefinition *input_definition(const Workspace *work, const Input *subject,
                                          const char *name);

/* In a file that `clock` wrote, the definition for this case of the one that is named; else NULL.
 */
const FormulaDefinition *input_case(Arena *arena, const Input *subject, const char *name,
                                    Extreme extreme);

#endif
