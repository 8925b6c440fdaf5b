/* What is analysed: a Pascal program or a formula file, read and parsed. */
#ifndef FORMULAS_SUBJECT_H
#define FORMULAS_SUBJECT_H

#include "formulas/workspace.h"
#include "parser/tree.h"

typedef struct {
    const char *name; /* for people: "lisp2", or the path as given */
    const Source *source;
    const Program *program;      /* NULL for a formula file */
    const FormulaFile *formulas; /* NULL for a program */
} Subject;

/* Loads a SOURCE of the command line: a built-in program, a file, or "-". A name that ends in .tf
 * is a formula file, one in .pas or .pp is Pascal, and the first words of any other text decide.
 * All three functions return NULL after reporting errors. */
const Subject *subject_load(const Workspace *work, const char *name);
const Subject *subject_parse(const Workspace *work, const char *name, const Source *source);

/* The routine of this name. For NULL: the main program, else the first routine in the file. It is
 * an error if the subject is a formula file. */
const Routine *subject_routine(const Workspace *work, const Subject *subject, const char *name);

/* The same for the definitions of a formula file. */
const FormulaDefinition *subject_definition(const Workspace *work, const Subject *subject,
                                            const char *name);

#endif
