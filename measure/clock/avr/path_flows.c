#include "measure/clock/avr/path_flows.h"

#include "kirchhoff/open_flows.h"

#include <string.h>

typedef struct {
    const Construct *loop;  /* that starts here */
    const Construct *ended; /* the loop whose test comes here to leave */
    /* Of that loop which starts here: its pass, and the arms taken in it. */
    long pass;
    BlockList arms;
    const char *name;
} BlockState;

struct PathFlows {
    Arena *arena;
    const FlowGraph *graph;
    VECTOR(PathFlow *) all;
    KeyMap by_key[PATH_KINDS], routes;
    BlockState *states; /* by Block.id */

    /* Of the call that is being followed. */
    PathCounts *counts;
    VECTOR(const CallSite *) stack;
    const Block *previous_ways[LONGEST_PATH]; /* the latest first */
};

bool path_needs_block(const Block *block)
{
    return block->is_reachable && (block->role == BLOCK_ENTRY || block_is_outcome(block));
}

static void note_loops(PathFlows *self, const Construct *statement)
{
    if (construct_is_loop(statement))
        self->states[statement->start->id].loop = statement;
    if (construct_is_loop(statement) && statement->control->done)
        self->states[statement->control->done->id].ended = statement;
    for (const Construct *child = statement->body; child; child = child->next)
        note_loops(self, child);
}

PathFlows *path_flows_new(Arena *arena, const FlowGraph *graph)
{
    PathFlows *self = ARENA_NEW(arena, PathFlows);
    *self =
        (PathFlows){arena, graph, .states = ARENA_ARRAY(arena, BlockState, graph->blocks.count)};
    for (size_t i = 0; i < graph->routines.count; i++)
        note_loops(self, graph->routines.items[i]->body);
    return self;
}

size_t path_flow_count(const PathFlows *flows)
{
    return flows->all.count;
}

const PathFlow *path_flow_at(const PathFlows *flows, size_t id)
{
    return flows->all.items[id];
}

/* ---- Names ---- */

/* A name depends on the text alone, and not on the order in which runs meet the flows. */
static const char *way_name(const PathFlows *self, const Block *block)
{
    const Construct *ended = self->states[block->id].ended;
    const char *name = self->states[block->id].name;
    if (name)
        return name;
    size_t rivals = 0;
    for (size_t i = block->id + 1; i-- > 0;) {
        const Block *other = self->graph->blocks.items[i];
        const Construct *other_ended = self->states[i].ended;
        if (other->role != block->role || !ended != !other_ended || !other->is_reachable)
            continue;
        const char *own = ended ? arena_printf(self->arena, "EXIT_%u", span_line(other_ended->span))
                                : open_flow_name(self->arena, other);
        name = name ? name : own;
        rivals += strcmp(own, name) == 0;
    }
    name = rivals > 1 ? arena_printf(self->arena, "%s_%zu", name, rivals) : name;
    self->states[block->id].name = name;
    return name;
}

static const char *call_name(const PathFlows *self, const CallSite *site)
{
    const uint32_t line = span_line(site->call->span);
    size_t rivals = 1;
    for (size_t i = 0; i < site->callee->callers.count; i++) {
        const CallSite *other = site->callee->callers.items[i];
        rivals += other->block->id < site->block->id && span_line(other->call->span) == line;
    }
    return rivals > 1 ? arena_printf(self->arena, "_FROM_%u_%zu", line, rivals)
                      : arena_printf(self->arena, "_FROM_%u", line);
}

static const char *way_description(const PathFlows *self, const Block *block)
{
    return self->states[block->id].ended ? "end of the loop" : block_description(block);
}

static Span way_span(const PathFlows *self, const Block *block)
{
    const Construct *ended = self->states[block->id].ended;
    return ended ? ended->span : open_flow_span(block);
}

static void name_flow(const PathFlows *self, PathFlow *flow)
{
    Arena *arena = self->arena;
    const char *name = flow->whole ? flow->whole->name : way_name(self, flow->block);
    const char *meaning = flow->whole ? flow->whole->meaning : way_description(self, flow->block);
    flow->span = way_span(self, flow->block);
    if (flow->kind == PATH_AFTER) {
        flow->name = arena_printf(arena, "%s_AFTER_%s", name, way_name(self, flow->other));
        flow->meaning = arena_printf(arena, "%s, next after the %s of line %u", meaning,
                                     way_description(self, flow->other),
                                     span_line(way_span(self, flow->other)));
    } else if (flow->kind == PATH_FROM) {
        flow->name = arena_printf(arena, "%s%s", name, call_name(self, flow->other->site));
        flow->meaning = arena_printf(arena, "%s, in the call on line %u", meaning,
                                     span_line(flow->other->site->call->span));
    } else {
        const char *pass = flow->kind == PATH_FIRST ? "first" : "last";
        flow->name = arena_printf(arena, "%s_%s", name, upper_case(arena, pass));
        flow->meaning = arena_printf(arena, "%s, in the loop's %s pass", meaning, pass);
    }
}

/* ---- Counting ---- */

static const PathFlow *count(PathFlows *self, PathFlow flow)
{
    const size_t start = flow.whole ? self->graph->blocks.count + flow.whole->id : flow.block->id;
    const uint64_t key = key_of_pair((uint32_t)start, flow.other->id);
    PathFlow *known = keymap_get(&self->by_key[flow.kind], key);
    if (!known) {
        flow.id = self->all.count;
        flow.length = flow.whole ? flow.whole->length + 1 : 1;
        name_flow(self, &flow);
        known = arena_copy(self->arena, &flow, sizeof flow);
        keymap_put(self->arena, &self->by_key[flow.kind], key, known);
        VECTOR_PUSH(self->arena, self->all, known);
    }
    while (self->counts->count <= known->id)
        VECTOR_PUSH(self->arena, *self->counts, 0);
    self->counts->items[known->id]++;
    return known;
}

static void end_last_pass(PathFlows *self, BlockState *state)
{
    for (; state->arms.count; state->arms.count--)
        count(self, (PathFlow){.kind = PATH_LAST, VECTOR_LAST(state->arms), state->loop->start});
    state->pass = 0;
}

static void count_in_loop(PathFlows *self, Block *block, const Construct *loop)
{
    BlockState *state = &self->states[loop->start->id];
    const Control *control = loop->control;
    state->pass += block == (loop->kind == CONSTRUCT_REPEAT ? control->body : control->test);
    if (block == control->body)
        state->arms.count = 0;
    if (!block_is_outcome(block) && !self->states[block->id].ended)
        return;
    if (state->pass == 1)
        count(self, (PathFlow){.kind = PATH_FIRST, block, loop->start});
    if (block->statement != loop)
        VECTOR_PUSH(self->arena, state->arms, block);
}

static void visit(PathFlows *self, Block *block)
{
    BlockState *state = &self->states[block->id];
    const Construct *statement = block->statement;
    const Construct *loop =
        !statement || construct_is_loop(statement) ? statement : construct_loop_around(statement);
    if (loop && self->states[loop->start->id].loop)
        count_in_loop(self, block, loop);
    if (state->loop)
        end_last_pass(self, state);
    if (!block_is_outcome(block) && !state->ended)
        return;
    const PathFlow *after = NULL, *from = NULL;
    for (size_t i = 0; i < LONGEST_PATH && self->previous_ways[i]; i++)
        after = count(self, (PathFlow){.kind = PATH_AFTER, block, self->previous_ways[i], after});
    for (size_t i = 1; i <= LONGEST_PATH && i <= self->stack.count; i++)
        from = count(self, (PathFlow){.kind = PATH_FROM,
                                      block,
                                      self->stack.items[self->stack.count - i]->block,
                                      from});
    for (size_t i = LONGEST_PATH; i-- > 0;)
        self->previous_ways[i] = i ? self->previous_ways[i - 1] : block;
}

/* ---- Following a trace ---- */

typedef struct {
    BlockList blocks; /* from the last back to the first, which is not the start */
    bool exists;
} Route;

/* The goal is that block, or the call of its routine if it is an entry, or for NULL the exit. */
static bool search(Arena *arena, const Block *from, const Block *goal, KeyMap *seen, Route *route)
{
    if (from->site)
        return goal && goal == from->site->callee->entry;
    if (block_is_ending(from))
        return !goal && from->role == BLOCK_EXIT;
    for (size_t i = 0; i < from->successors.count; i++) {
        Block *next = from->successors.items[i];
        const bool is_goal = goal && next->id == goal->id;
        if (!is_goal && (path_needs_block(next) || keymap_get(seen, next->id)))
            continue;
        keymap_put(arena, seen, next->id, next);
        if (is_goal || search(arena, next, goal, seen, route)) {
            VECTOR_PUSH(arena, route->blocks, next);
            return true;
        }
    }
    return false;
}

static const Route *route_between(PathFlows *self, const Block *from, const Block *goal)
{
    const uint64_t key = key_of_pair(from->id, goal ? goal->id + 1 : 0);
    Route *route = keymap_get(&self->routes, key);
    if (!route) {
        route = ARENA_NEW(self->arena, Route);
        route->exists = search(self->arena, from, goal, &(KeyMap){0}, route);
        keymap_put(self->arena, &self->routes, key, route);
    }
    return route;
}

/* Goes on to the goal, through as many returns as that takes. NULL is the end of the call. */
static bool advance(PathFlows *self, const Block *from, Block *goal)
{
    for (;;) {
        const bool is_near = goal && route_between(self, from, goal)->exists;
        const Route *route = route_between(self, from, is_near ? goal : NULL);
        for (size_t i = route->blocks.count; i-- > 0;)
            visit(self, route->blocks.items[i]);
        if (is_near && goal->role == BLOCK_ENTRY) {
            VECTOR_PUSH(self->arena, self->stack,
                        (route->blocks.count ? route->blocks.items[0] : from)->site);
            visit(self, goal);
        }
        if (is_near || !route->exists || !self->stack.count)
            return is_near || (route->exists && !goal);
        Block *returned = VECTOR_POP(self->stack)->returned;
        if (!returned)
            return false;
        visit(self, returned);
        from = returned;
    }
}

bool path_flows_count(PathFlows *flows, BlockList trace, PathCounts *counts)
{
    flows->counts = counts;
    flows->stack.count = 0;
    flows->previous_ways[0] = NULL;
    bool is_followed = trace.count && trace.items[0] == flows->graph->entry->entry;
    if (is_followed)
        visit(flows, trace.items[0]);
    for (size_t i = 0; is_followed && i < trace.count; i++)
        is_followed =
            advance(flows, trace.items[i], i + 1 < trace.count ? trace.items[i + 1] : NULL);
    for (size_t i = 0; i < flows->graph->blocks.count; i++)
        end_last_pass(flows, &flows->states[i]);
    return is_followed;
}
