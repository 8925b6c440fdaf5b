/* Gives named constants other values in the preprocessed text, where their names are gone. */
#ifndef MEASURE_INSTRUMENT_C_CONSTANTS_H
#define MEASURE_INSTRUMENT_C_CONSTANTS_H

#include "measure/instrument/instrumenter.h"
#include "measure/instrument/rewrite.h"
#include "parser/c/tree.h"

/* Adds edits of `text`, which holds the unit's text. Returns false after reporting why not. */
bool c_change_constants(const Instrumentation *plan, const CUnit *unit, const Source *text,
                        Rewrite *rewrite, Diagnostics *diagnostics);

#endif
