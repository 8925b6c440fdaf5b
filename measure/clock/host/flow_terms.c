#include "measure/clock/host/flow_terms.h"

#include <math.h>
#include <string.h>

enum { MOST_TERMS = 16 };
/* In simple operations: an empty block, a division or a library's routine, and a misprediction. */
static const double EMPTY_WEIGHT = 0.1, SLOW_WEIGHT = 10, MISPREDICTION_WEIGHT = 20;
/* In nanoseconds: what a mispredicted branch or a call with cold caches may add. */
static const double BRANCH_SLACK = 6, CALL_SLACK = 100;

/* Parts with the same counts. */
typedef struct {
    VECTOR(FlowPart) parts;
    double weight, slack;
    double share; /* the most of a run's operations that it has */
} Group;

typedef struct {
    Arena *arena;
    const Measurements *measurements;
    VECTOR(Group *) groups;
    Map by_counts;
} Grouper;

static double count_of(FlowPart part, const Measurement *size)
{
    if (!part.is_misprediction)
        return size->counts[part.block->id];
    Block *const *ways = part.block->successors.items;
    return fmin(size->counts[ways[0]->id], size->counts[ways[1]->id]);
}

static void add_part(Grouper *self, FlowPart part, double slack)
{
    Text key = text_new(self->arena);
    text_printf(&key, "%d", part.is_misprediction);
    double most = 0;
    for (size_t i = 0; i < self->measurements->sizes.count; i++) {
        const double count = count_of(part, &self->measurements->sizes.items[i]);
        text_printf(&key, " %.17g", count);
        most = fmax(most, count);
    }
    if (part.is_misprediction && most == 0)
        return;
    Group *group = map_get(&self->by_counts, key.chars);
    if (!group) {
        group = ARENA_NEW(self->arena, Group);
        map_put(self->arena, &self->by_counts, key.chars, group);
        VECTOR_PUSH(self->arena, self->groups, group);
    }
    VECTOR_PUSH(self->arena, group->parts, part);
    group->weight += part.weight;
    group->slack = fmax(group->slack, slack);
}

static double *block_weights(Arena *arena, const FlowGraph *graph)
{
    double *weights = ARENA_ARRAY(arena, double, graph->blocks.count);
    for (size_t i = 0; i < graph->charges.count; i++) {
        const char *operation = graph->charges.items[i].operation;
        const bool is_slow = !operation || strcmp(operation, "DIVIDE") == 0 ||
                             map_get(&graph->called_operations, operation);
        weights[graph->charges.items[i].block->id] += is_slow ? SLOW_WEIGHT : 1;
    }
    return weights;
}

/* The way out of a loop's test is a block, whose own cost can hold its misprediction. */
static void add_blocks(Grouper *self, const FlowGraph *graph)
{
    const double *weights = block_weights(self->arena, graph);
    for (size_t i = 0; i < graph->blocks.count; i++) {
        const Block *block = graph->blocks.items[i];
        if (!block->is_reachable || block->role == BLOCK_STOP)
            continue;
        add_part(self, (FlowPart){block, .weight = fmax(weights[i], EMPTY_WEIGHT)},
                 block == graph->entry->entry ? CALL_SLACK : BRANCH_SLACK);
        if (block->successors.count == 2 && block->role != BLOCK_LOOP_TEST && !block->site)
            add_part(self, (FlowPart){block, true, .weight = MISPREDICTION_WEIGHT}, BRANCH_SLACK);
    }
}

static void find_shares(const Grouper *self)
{
    for (size_t i = 0; i < self->measurements->sizes.count; i++) {
        const Measurement *size = &self->measurements->sizes.items[i];
        double total = 0;
        for (size_t j = 0; j < self->groups.count; j++)
            total += self->groups.items[j]->weight *
                     count_of(self->groups.items[j]->parts.items[0], size);
        for (size_t j = 0; j < self->groups.count; j++) {
            Group *group = self->groups.items[j];
            group->share = fmax(group->share, (group->weight + group->slack) *
                                                  count_of(group->parts.items[0], size) / total);
        }
    }
}

static int by_falling_share(const void *left, const void *right)
{
    const Group *first = *(const Group *const *)left, *second = *(const Group *const *)right;
    return first->share != second->share
               ? ORDER_OF(second->share, first->share)
               : ORDER_OF(first->parts.items[0].block->id, second->parts.items[0].block->id);
}

FlowTerms flow_terms_of(Arena *arena, const FlowGraph *graph, const Measurements *measurements)
{
    Grouper self = {.arena = arena, .measurements = measurements};
    add_blocks(&self, graph);
    find_shares(&self);
    VECTOR_SORT(self.groups, by_falling_share);
    FlowTerms result = {0};
    for (size_t i = 0; i < self.groups.count; i++) {
        const Group *group = self.groups.items[i];
        const bool is_optional = group->parts.items[0].is_misprediction;
        if (i < MOST_TERMS)
            VECTOR_PUSH(arena, result.terms, (CostTerm){group->slack / group->weight, is_optional});
        else if (is_optional)
            continue;
        else if (result.terms.count == MOST_TERMS)
            VECTOR_PUSH(arena, result.terms, (CostTerm){0, false});
        for (size_t j = 0; j < group->parts.count; j++) {
            FlowPart part = group->parts.items[j];
            part.term = result.terms.count - 1;
            VECTOR_PUSH(arena, result.parts, part);
        }
    }
    return result;
}

double *flow_terms_counts(Arena *arena, const FlowTerms *terms, const Measurement *size)
{
    double *counts = ARENA_ARRAY(arena, double, terms->terms.count);
    for (size_t i = 0; i < terms->parts.count; i++)
        counts[terms->parts.items[i].term] +=
            terms->parts.items[i].weight * count_of(terms->parts.items[i], size);
    return counts;
}
