/* What may write each variable, anywhere in the program: stores to it or to another name for it,
 * and the calls that can lead to those. So these are also the summaries of what routines write. */
#ifndef FLOWGRAPH_EFFECTS_H
#define FLOWGRAPH_EFFECTS_H

#include "flowgraph/graph.h"

typedef struct {
    VECTOR(const Instruction *) all; /* stores and calls, by id, so those of a routine are a run */
    bool is_untracked;               /* anything may write it */
    const Instruction *only; /* the one store in the program that sets it, if there is just one */
    bool is_only_input;      /* it is set by nothing but reading */
} Writes;

typedef struct Effects Effects;

Effects *effects_of(Arena *arena, const FlowGraph *graph);
const Writes *effects_writes(Effects *effects, const Variable *variable);

/* The index of the first write whose id is at least this; the count if there is none. */
size_t writes_from(const Writes *writes, uint32_t id);
bool writes_include(const Writes *writes, const Instruction *write);

#endif
