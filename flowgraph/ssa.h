/* Static single assignment: each read of a variable sees one version of it, made by the routine's
 * entry, by a write, or by a phi where paths with different versions join.
 *
 * The instructions are not rewritten. A variable's versions are found when it is first asked about,
 * so a program pays only for the variables that its tests and bounds use. */
#ifndef FLOWGRAPH_SSA_H
#define FLOWGRAPH_SSA_H

#include "flowgraph/effects.h"
#include "flowgraph/loops.h"

typedef enum { VERSION_ENTRY, VERSION_PHI, VERSION_WRITE } VersionKind;

typedef struct Version {
    VersionKind kind;
    uint32_t id; /* dense, in the order of making */
    const Variable *variable;
    const Block *block;
    /* A store to the variable; or a store under another name, or a call, that may change it. */
    const Instruction *write;
    const struct Version *above; /* the nearest that dominates it */
} Version;

typedef struct {
    const Version *items; /* the entry's first, and each before those that it dominates */
    size_t count;
} Versions;

typedef struct Ssa Ssa;

/* `is_omitted` is as for dominators_of. */
Ssa *ssa_of(Arena *arena, const FlowGraph *graph, const bool *is_omitted);

/* False for a block that is omitted. */
bool ssa_may_run(const Ssa *ssa, const Block *block);

/* All of these take a routine that is reached, or a block of one. */
const Dominators *ssa_dominators(Ssa *ssa, const RoutineGraph *routine);
const DominatorNode *ssa_node(Ssa *ssa, const Block *block);
const Loop *ssa_loop_of(Ssa *ssa, const Block *block); /* the innermost, or NULL */
/* NULL is the whole program. */
bool ssa_loop_holds(Ssa *ssa, const Loop *loop, const Block *block);
/* Whether a run can pass it at most once, and whether it can enter its routine at most once. */
bool ssa_runs_once(Ssa *ssa, const Block *block);
bool ssa_is_entered_once(Ssa *ssa, const RoutineGraph *routine);

const Writes *ssa_writes(Ssa *ssa, const Variable *variable);
/* None if the variable is untracked, or takes too much work. */
Versions ssa_versions(Ssa *ssa, const Variable *variable, const RoutineGraph *routine);

enum { AT_BLOCK_END = INT32_MAX };

/* The version before the instruction with this id, in a block that can run; else NULL. */
const Version *ssa_version_at(Ssa *ssa, const Variable *variable, const Block *block, uint32_t id);

#endif
