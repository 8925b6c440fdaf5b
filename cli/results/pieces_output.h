/* The pieces of a formula, for `derive --pieces` and `compare`. */
#ifndef CLI_RESULTS_PIECES_OUTPUT_H
#define CLI_RESULTS_PIECES_OUTPUT_H

#include "cli/output.h"
#include "formulas/regions.h"

/* Both say so if there are more than could be followed. */
void pieces_as_text(Context *context, const Piecewise *piecewise, Unit unit);
/* Sets "pieces" and "pieces_complete". */
void pieces_as_json(const Context *context, const Piecewise *piecewise, json_t *object);

#endif
