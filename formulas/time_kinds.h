/* Telling the reader which of several times are not those of every run. */
#ifndef FORMULAS_TIME_KINDS_H
#define FORMULAS_TIME_KINDS_H

#include "formulas/derivation.h"

/* A sentence that says whose times are means, or NULL if none are. */
const char *time_kinds_note(Arena *arena, DerivationList derivations);

#endif
