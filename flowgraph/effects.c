/* From direct writes to all that may change a variable.
 *
 * A variable is written where it is passed to a parameter that is written, and at each call that
 * can lead to a routine that writes it from outside its scope. It and the var parameters that it is
 * passed to may be one variable. The lists are made on demand, within an allowance of work. */
#include "flowgraph/effects.h"

#include "flowgraph/scan.h"

enum {
    WORK_ALLOWANCE = 4000000,
    WORK_PER_STATEMENT = 16,
    MOST_LABELS_EXAMINED = 256 /* past so many in one range, we take it that a goto gets in */
};

struct Effects {
    Scan scan;
    const Writes **writes; /* by Declaration.id */
    size_t *last_visit;    /* by Routine.id */
    size_t visits, work_left;
};

static VariableFacts *facts_of(const Effects *effects, const Declaration *variable)
{
    return &effects->scan.variables[variable->id];
}

static void pass_writes_to_arguments(Effects *effects, const Program *program)
{
    Arena *arena = effects->scan.arena;
    VECTOR(const Declaration *) written = {0};
    for (int i = 0; i < program->declarations.count; i++) {
        const VariableFacts *facts = &effects->scan.variables[i];
        if (facts->direct.count && facts->bindings.count)
            VECTOR_PUSH(arena, written, program->declarations.items[i]);
    }
    while (written.count) {
        const WriteList bindings = facts_of(effects, VECTOR_POP(written))->bindings;
        for (size_t i = 0; i < bindings.count; i++) {
            VariableFacts *argument = facts_of(effects, bindings.items[i].variable);
            if (!argument->direct.count)
                VECTOR_PUSH(arena, written, bindings.items[i].variable);
            VECTOR_PUSH(arena, argument->direct, bindings.items[i]);
        }
    }
}

Effects *effects_of(Arena *arena, const Program *program)
{
    Effects *effects = ARENA_NEW(arena, Effects);
    effects->scan = scan_program(arena, program);
    effects->writes = ARENA_ARRAY(arena, const Writes *, (size_t)program->declarations.count);
    effects->last_visit = ARENA_ARRAY(arena, size_t, (size_t)program->routines.count);
    effects->work_left = WORK_ALLOWANCE + WORK_PER_STATEMENT * (size_t)program->statement_count;
    pass_writes_to_arguments(effects, program);
    return effects;
}

const Place *effects_place(const Effects *effects, const Statement *statement)
{
    return &effects->scan.places[statement->id];
}

static bool afford(Effects *effects, Writes *writes, size_t work)
{
    writes->is_untracked |= work > effects->work_left;
    effects->work_left -= writes->is_untracked ? 0 : work;
    return !writes->is_untracked;
}

static void add_writes(Effects *effects, Writes *writes, const WriteList *added,
                       const Declaration *variable)
{
    for (size_t i = 0; i < added->count && afford(effects, writes, 1); i++) {
        Write write = added->items[i];
        write.variable = variable;
        VECTOR_PUSH(effects->scan.arena, writes->all, write);
    }
}

/* Each call of a variable's owner has a new one, so writes go no further up; unless they came
 * through a routine parameter, which may belong to an older call. */
static void add_writes_under(Effects *effects, Writes *writes, const Declaration *variable)
{
    const size_t first = writes->all.count, visit = ++effects->visits;
    const Routine *owner = variable->is_static ? NULL : variable->owner;
    bool went_indirect = false;
    add_writes(effects, writes, &facts_of(effects, variable)->direct, variable);
    for (size_t i = first; i < writes->all.count; i++) {
        const Routine *writer = effects_place(effects, writes->all.items[i].statement)->routine;
        if (effects->last_visit[writer->id] == visit || (writer == owner && !went_indirect))
            continue;
        effects->last_visit[writer->id] = visit;
        add_writes(effects, writes, &effects->scan.calls_of[writer->id], variable);
        if (writer->is_used_as_value && !went_indirect)
            add_writes(effects, writes, &effects->scan.indirect_calls, variable);
        went_indirect |= writer->is_used_as_value;
    }
}

/* Counts the statements that set the variable, those in callees too but not the calls. */
static size_t note_setters(const Effects *effects, Writes *writes, const Declaration *variable)
{
    const WriteList *direct = &facts_of(effects, variable)->direct;
    size_t setters = variable->initial && variable->kind == DECLARATION_VARIABLE;
    writes->is_only_input &= !setters;
    for (size_t i = 0; i < direct->count; i++) {
        if (direct->items[i].kind == WRITE_CALL)
            continue;
        setters++;
        writes->only = &direct->items[i];
        writes->is_only_input &= direct->items[i].kind == WRITE_INPUT;
    }
    return setters;
}

static bool is_untracked(const Effects *effects, const Declaration *variable,
                         const Declaration *alias)
{
    const VariableFacts *facts = facts_of(effects, alias);
    const bool is_anywhere =
        facts->has_other_homes ||
        (is_passed_by_reference(alias) && alias->owner && alias->owner->is_used_as_value);
    return facts->is_untracked || alias->is_aliased ||
           (is_anywhere && is_passed_by_reference(variable));
}

static int compare_writes(const void *left, const void *right)
{
    return ORDER_OF(((const Write *)left)->position, ((const Write *)right)->position);
}

static const Writes *collect_writes(Effects *effects, const Declaration *variable)
{
    Writes *writes = ARENA_NEW(effects->scan.arena, Writes);
    size_t setters = 0;
    writes->is_only_input = true;
    const Declaration *alias = variable;
    do {
        writes->is_untracked |= is_untracked(effects, variable, alias);
        if (alias == variable || is_passed_by_reference(alias) ||
            is_passed_by_reference(variable)) {
            add_writes_under(effects, writes, alias);
            setters += note_setters(effects, writes, alias);
        }
        alias = facts_of(effects, alias)->next_alias;
    } while (alias && alias != variable && afford(effects, writes, 1));
    writes->only = setters == 1 ? writes->only : NULL;
    VECTOR_SORT(writes->all, compare_writes);
    return writes;
}

const Writes *effects_writes(Effects *effects, const Declaration *variable)
{
    if (!effects->writes[variable->id])
        effects->writes[variable->id] = collect_writes(effects, variable);
    return effects->writes[variable->id];
}

/* Both kinds of item begin with their position. */
static size_t first_from(const void *items, size_t count, size_t size, Position position)
{
    size_t low = 0;
    while (low < count) {
        const size_t middle = low + (count - low) / 2;
        if (*(const Position *)((const char *)items + middle * size) < position)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

size_t writes_from(const Writes *writes, Position position)
{
    return first_from(writes->all.items, writes->all.count, sizeof(Write), position);
}

bool writes_in_loop(const Writes *writes, const Place *loop)
{
    return writes_from(writes, loop->cycle) < writes_from(writes, loop->end);
}

static size_t landings_from(const Scan *scan, Position position)
{
    return first_from(scan->landings.items, scan->landings.count, sizeof(Landing), position);
}

bool effects_entered_by_goto(const Effects *effects, Position origin, Position start, Position end)
{
    const Scan *scan = &effects->scan;
    const size_t first = landings_from(scan, start), last = landings_from(scan, end);
    for (size_t i = first; i < last; i++)
        if (last - first > MOST_LABELS_EXAMINED || scan->landings.items[i].first_goto < origin ||
            scan->landings.items[i].last_goto >= end)
            return true;
    return false;
}

bool effects_revisited_by_goto(const Effects *effects, const Routine *routine, Position position)
{
    return effects_entered_by_goto(effects, 0, effects_place(effects, routine->body)->start,
                                   position);
}
