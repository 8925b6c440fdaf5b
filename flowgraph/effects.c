/* A variable is written where it is passed to a reference parameter that is written, and at each
 * call that can lead to a routine that writes it from outside its scope. It and the parameters that
 * it is passed to may be one variable. The lists are made on demand, within an allowance of work.
 */
#include "flowgraph/effects.h"

#include "support/partition.h"

enum { WORK_ALLOWANCE = 4000000, WORK_PER_WRITE = 16 };

/* A write, and for the binding of a parameter also the variable that is passed. */
typedef struct Link {
    const Instruction *write;
    const Variable *passed;
    const struct Link *next;
} Link;

typedef struct {
    const Link *direct;         /* stores, and calls that pass it to a parameter that is written */
    const Link *bindings;       /* of a reference parameter */
    const Variable *next_alias; /* in a ring of those that may be one variable */
    const Writes *writes;
} VariableFacts;

typedef struct {
    const Link *calls; /* of it */
    size_t last_visit;
} RoutineFacts;

struct Effects {
    Arena *arena;
    VariableFacts *variables; /* by Variable.id */
    RoutineFacts *routines;   /* by RoutineGraph.number */
    const Link *blind_calls;  /* those that may reach any routine used as a value */
    size_t visits, work_left;
};

static VariableFacts *facts_of(const Effects *effects, const Variable *variable)
{
    return &effects->variables[variable->id];
}

static void prepend(const Effects *effects, const Link **list, const Instruction *write,
                    const Variable *passed)
{
    const Link link = {write, passed, *list};
    *list = arena_copy(effects->arena, &link, sizeof link);
}

/* ---- One pass over the writes ---- */

static void join_aliases(const Effects *effects, Partition *aliases, const Variable *first,
                         const Variable *second)
{
    if (!partition_join(aliases, first->id, second->id))
        return;
    const Variable **after_first = &facts_of(effects, first)->next_alias;
    const Variable **after_second = &facts_of(effects, second)->next_alias;
    const Variable *followed_first = *after_first ? *after_first : first;
    *after_first = *after_second ? *after_second : second;
    *after_second = followed_first;
}

static void note_call(Effects *effects, Partition *aliases, const CallSite *site)
{
    prepend(effects, &effects->routines[site->callee->number].calls, site->call, NULL);
    for (size_t i = 0; i < site->arguments.count; i++) {
        const Argument argument = site->arguments.items[i];
        if (!argument.reference)
            continue;
        join_aliases(effects, aliases, argument.reference, argument.parameter);
        prepend(effects, &facts_of(effects, argument.parameter)->bindings, site->call,
                argument.reference);
    }
}

static void pass_writes_to_arguments(const Effects *effects, const FlowGraph *graph)
{
    VECTOR(const Variable *) written = {0};
    for (size_t i = 0; i < graph->variables.count; i++)
        if (effects->variables[i].direct && effects->variables[i].bindings)
            VECTOR_PUSH(effects->arena, written, graph->variables.items[i]);
    while (written.count) {
        const Link *binding = facts_of(effects, VECTOR_POP(written))->bindings;
        for (; binding; binding = binding->next) {
            VariableFacts *argument = facts_of(effects, binding->passed);
            if (!argument->direct)
                VECTOR_PUSH(effects->arena, written, binding->passed);
            prepend(effects, &argument->direct, binding->write, NULL);
        }
    }
}

Effects *effects_of(Arena *arena, const FlowGraph *graph)
{
    Effects *effects = ARENA_NEW(arena, Effects);
    *effects = (Effects){.arena = arena,
                         .variables = ARENA_ARRAY(arena, VariableFacts, graph->variables.count),
                         .routines = ARENA_ARRAY(arena, RoutineFacts, graph->all_routines.count),
                         .work_left = WORK_ALLOWANCE + WORK_PER_WRITE * graph->writes.count};
    Partition aliases = partition_new(arena, graph->variables.count);
    for (size_t i = 0; i < graph->writes.count; i++) {
        const Instruction *write = graph->writes.items[i];
        if (write->opcode == OP_CALL)
            note_call(effects, &aliases, write->site);
        else if (write->opcode == OP_CALL_OUT)
            prepend(effects, &effects->blind_calls, write, NULL);
        else if (write->type.kind != SCALAR_NONE || write->variable->is_reference)
            prepend(effects, &facts_of(effects, write->variable)->direct, write, NULL);
    }
    pass_writes_to_arguments(effects, graph);
    return effects;
}

/* ---- One variable ---- */

static bool afford(Effects *effects, Writes *writes)
{
    writes->is_untracked |= !effects->work_left;
    effects->work_left -= !writes->is_untracked;
    return !writes->is_untracked;
}

static void add_writes(Effects *effects, Writes *writes, const Link *added)
{
    for (; added && afford(effects, writes); added = added->next)
        VECTOR_PUSH(effects->arena, writes->all, added->write);
}

/* Unseen code may have kept the address. */
static void add_writes_on_loan(Effects *effects, Writes *writes, const Variable *variable)
{
    const Construct *loan = variable->loan;
    for (const Link *call = effects->blind_calls; call && afford(effects, writes);
         call = call->next)
        if (!loan || call->write->block->owner != loan->start->owner ||
            call->write->id >= loan->position)
            VECTOR_PUSH(effects->arena, writes->all, call->write);
}

/* Each call of a variable's owner has a new one, so writes go no further up; unless they came
 * through a routine parameter, which may belong to an older call. */
static void add_writes_under(Effects *effects, Writes *writes, const Variable *variable)
{
    const size_t first = writes->all.count, visit = ++effects->visits;
    const RoutineGraph *owner = variable->kind == VARIABLE_STATIC ? NULL : variable->owner;
    bool went_blind = variable->is_exposed;
    add_writes(effects, writes, facts_of(effects, variable)->direct);
    add_writes(effects, writes, went_blind ? effects->blind_calls : NULL);
    if (variable->is_lent && !went_blind)
        add_writes_on_loan(effects, writes, variable);
    for (size_t i = first; i < writes->all.count; i++) {
        const RoutineGraph *writer = writes->all.items[i]->block->owner;
        RoutineFacts *facts = &effects->routines[writer->number];
        if (facts->last_visit == visit || (writer == owner && !went_blind))
            continue;
        facts->last_visit = visit;
        add_writes(effects, writes, facts->calls);
        const bool is_callback = writer->is_used_as_value || writer->is_exposed;
        if (is_callback && !went_blind)
            add_writes(effects, writes, effects->blind_calls);
        went_blind |= is_callback;
    }
}

/* Counts the stores that set the variable. An initial value is one more. */
static size_t note_setters(const Effects *effects, Writes *writes, const Variable *variable)
{
    size_t setters = (variable->initial != NULL) + variable->is_exposed;
    writes->is_only_input &= !setters;
    for (const Link *link = facts_of(effects, variable)->direct; link; link = link->next) {
        if (link->write->opcode != OP_STORE)
            continue;
        setters++;
        writes->only = link->write;
        writes->is_only_input &= link->write->left->opcode == OP_INPUT;
    }
    return setters;
}

static bool is_untracked(const Variable *variable, const Variable *alias)
{
    const bool is_anywhere = alias->has_other_homes || (alias->is_reference && alias->owner &&
                                                        alias->owner->is_used_as_value);
    return alias->is_untracked || (is_anywhere && variable->is_reference);
}

static int by_id(const void *left, const void *right)
{
    return ORDER_OF((*(const Instruction *const *)left)->id,
                    (*(const Instruction *const *)right)->id);
}

static void sort_without_repeats(Writes *writes)
{
    VECTOR_SORT(writes->all, by_id);
    size_t kept = 0;
    for (size_t i = 0; i < writes->all.count; i++)
        if (!kept || writes->all.items[kept - 1] != writes->all.items[i])
            writes->all.items[kept++] = writes->all.items[i];
    writes->all.count = kept;
}

static const Writes *collect_writes(Effects *effects, const Variable *variable)
{
    Writes *writes = ARENA_NEW(effects->arena, Writes);
    size_t setters = 0;
    writes->is_only_input = true;
    const Variable *alias = variable;
    do {
        writes->is_untracked |= is_untracked(variable, alias);
        if (alias == variable || alias->is_reference || variable->is_reference) {
            add_writes_under(effects, writes, alias);
            setters += note_setters(effects, writes, alias);
        }
        alias = facts_of(effects, alias)->next_alias;
    } while (alias && alias != variable && afford(effects, writes));
    writes->only = setters == 1 ? writes->only : NULL;
    sort_without_repeats(writes);
    return writes;
}

const Writes *effects_writes(Effects *effects, const Variable *variable)
{
    VariableFacts *facts = facts_of(effects, variable);
    if (!facts->writes)
        facts->writes = collect_writes(effects, variable);
    return facts->writes;
}

size_t writes_from(const Writes *writes, uint32_t id)
{
    size_t low = 0, high = writes->all.count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (writes->all.items[middle]->id < id)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool writes_include(const Writes *writes, const Instruction *write)
{
    const size_t place = writes_from(writes, write->id);
    return place < writes->all.count && writes->all.items[place] == write;
}
