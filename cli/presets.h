/* What the commands that need numbers take for granted, so that their short forms work. */
#ifndef CLI_PRESETS_H
#define CLI_PRESETS_H

#include "cli/command.h"
#include "formulas/derivation.h"

/* read_bindings and derive_operands, with `varied` left free. Built-in compactors that are asked
 * about alpha, beta, NC or a cost with no --with get the paper's experiment, and a note says so. */
bool derive_varying(Context *context, ExprList varied, DerivationList *derivations);

/* Built-in compactors about which nothing is said are asked about alpha, as in the paper. */
void presume_range(Context *context);

#endif
