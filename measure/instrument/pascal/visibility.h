/* Which names mean what they should where text is added to a program. */
#ifndef MEASURE_INSTRUMENT_PASCAL_VISIBILITY_H
#define MEASURE_INSTRUMENT_PASCAL_VISIBILITY_H

#include "measure/instrument/counting.h"
#include "parser/pascal/tree.h"

/* Whether a routine's own parameters and declarations include this name. */
bool routine_declares(const Routine *routine, const char *name);

/* Whether some record has a field of this name, which a `with` could bring into scope. */
bool program_has_field(const Program *program, const char *name);

/* As watch_is_possible. */
bool variable_is_watchable(const FlowGraph *graph, Watch watch);

#endif
