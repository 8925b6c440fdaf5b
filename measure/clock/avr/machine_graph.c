#include "measure/clock/avr/machine_graph.h"

#include <string.h>

enum { MOST_STEPS = 1 << 20, MOST_DEPTH = 256 };

typedef struct {
    Arena *arena;
    const MachineCode *code;
    IndirectArcs indirect;
    MachineGraph *graph;
    long steps_left; /* for the way that is being followed */
} Walker;

static bool is_indirect(const MachineInstruction *one)
{
    return one->kind == MACHINE_INDIRECT_JUMP || one->kind == MACHINE_INDIRECT_CALL;
}

/* ---- Jumps through pointers ---- */

static CodePlace place_of(Arena *arena, const MachineCode *code, uint32_t address)
{
    const MachineInstruction *one = address ? machine_code_at(code, address) : NULL;
    return one ? (CodePlace){arena_strdup(arena, one->label->name), address - one->label->address}
               : (CodePlace){0};
}

static uint32_t address_of(const MachineCode *code, CodePlace place)
{
    const MachineLabel *label = place.label ? machine_code_label(code, place.label) : NULL;
    return label ? label->address + place.offset : 0;
}

void indirect_arcs_add(Arena *arena, IndirectArcs *arcs, const MachineCode *code,
                       const MachineCall *call)
{
    for (size_t i = 0; i < call->arcs.count; i++) {
        const MachineArc arc = call->arcs.items[i];
        const MachineInstruction *from = machine_code_at(code, arc.from);
        bool is_new = from && is_indirect(from);
        for (size_t j = 0; is_new && j < arcs->count; j++)
            is_new = address_of(code, arcs->items[j].to) != arc.to ||
                     address_of(code, arcs->items[j].from) != arc.from ||
                     address_of(code, arcs->items[j].site) != arc.site;
        if (is_new)
            VECTOR_PUSH(arena, *arcs,
                        (IndirectArc){place_of(arena, code, arc.site),
                                      place_of(arena, code, arc.from),
                                      place_of(arena, code, arc.to)});
    }
}

/* ---- The graph ---- */

static bool is_in_library(const Walker *self, uint32_t address)
{
    const MachineInstruction *one = machine_code_at(self->code, address);
    return one && !one->label->routine;
}

static void add_way(const Walker *self, MachineBranch *branch, uint32_t to, long cycles)
{
    MachineWay *way = ARENA_NEW(self->arena, MachineWay);
    *way = (MachineWay){self->graph->ways.count, branch, to, .cycles = cycles};
    VECTOR_PUSH(self->arena, self->graph->ways, way);
    if (branch)
        VECTOR_PUSH(self->arena, branch->ways, way);
    if (branch && !branch->site && is_in_library(self, to))
        branch->callee = machine_code_at(self->code, to)->label->name;
}

static void add_indirect_ways(const Walker *self, MachineBranch *branch)
{
    const uint32_t site = branch->site ? branch->site->instruction->address : 0;
    for (size_t i = 0; i < self->indirect.count; i++) {
        const IndirectArc arc = self->indirect.items[i];
        if (address_of(self->code, arc.from) == branch->instruction->address &&
            address_of(self->code, arc.site) == site)
            add_way(self, branch, address_of(self->code, arc.to), 0);
    }
    branch->is_unknown = !branch->ways.count;
    if (branch->is_unknown)
        add_way(self, branch, 0, 0);
}

static MachineBranch *branch_at(const Walker *self, MachineBranch *site,
                                const MachineInstruction *one)
{
    MachineGraph *graph = self->graph;
    const uint64_t key = key_of_pair(site ? site->instruction->address : 0, one->address);
    MachineBranch *branch = keymap_get(&graph->by_place, key);
    if (branch)
        return branch;
    branch = ARENA_NEW(self->arena, MachineBranch);
    *branch =
        (MachineBranch){graph->branches.count, one, site, .line = site ? site->line : one->line};
    keymap_put(self->arena, &graph->by_place, key, branch);
    VECTOR_PUSH(self->arena, graph->branches, branch);
    if (site)
        site->inner_count++;
    if (one->kind == MACHINE_BRANCH) {
        add_way(self, branch, one->next, 0);
        add_way(self, branch, one->target, one->cycles_if_taken - one->cycles);
    } else if (is_indirect(one)) {
        add_indirect_ways(self, branch);
    } else {
        add_way(self, branch, one->target, 0);
    }
    return branch;
}

/* As far as the next branch or return. A call is taken to return, and what follows it is added at
 * once. False if control cannot get there, as when it runs off the end of a function. */
static bool follow(Walker *self, MachineWay *way, MachineBranch *site, uint32_t address, int depth)
{
    while (self->steps_left-- > 0 && depth < MOST_DEPTH) {
        const MachineInstruction *one = machine_code_at(self->code, address);
        if (!one || (one->kind == MACHINE_JUMP && one->target == address))
            return false;
        site = one->label->routine ? NULL : site;
        way->cycles += one->cycles;
        const bool has_target = one->kind == MACHINE_JUMP || one->kind == MACHINE_CALL;
        const bool is_branch = one->kind == MACHINE_BRANCH || is_indirect(one) ||
                               (has_target && !site && is_in_library(self, one->target));
        const bool goes_on = one->kind == MACHINE_PLAIN || one->kind == MACHINE_CALL ||
                             one->kind == MACHINE_INDIRECT_CALL;
        if (is_branch) {
            MachineBranch *branch = branch_at(self, site, one);
            VECTOR_PUSH(self->arena, way->reaches, branch);
        } else if (one->kind == MACHINE_CALL && !follow(self, way, site, one->target, depth + 1)) {
            return false;
        }
        if (!goes_on && (is_branch || one->kind == MACHINE_RETURN))
            return true;
        if (goes_on && !site && one->next == one->label->end)
            return false;
        address = goes_on ? one->next : one->target;
    }
    return false;
}

static bool never_returns(const MachineBranch *branch)
{
    for (size_t i = 0; i < branch->ways.count; i++)
        if (!branch->ways.items[i]->never_returns)
            return false;
    return true;
}

static void mark_dead_ends(const MachineGraph *graph)
{
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (size_t i = graph->ways.count; i-- > 0;) {
            MachineWay *way = graph->ways.items[i];
            for (size_t j = 0; !way->never_returns && j < way->reaches.count; j++)
                if (never_returns(way->reaches.items[j]))
                    way->never_returns = has_changed = true;
        }
    }
}

const MachineGraph *machine_graph_of(Arena *arena, const MachineCode *code, IndirectArcs indirect)
{
    Walker self = {arena, code, indirect, ARENA_NEW(arena, MachineGraph), 0};
    add_way(&self, NULL, code->entry->address, 0);
    for (size_t i = 0; i < self.graph->ways.count; i++) {
        MachineWay *way = self.graph->ways.items[i];
        MachineBranch *branch = way->branch ? self.graph->branches.items[way->branch->id] : NULL;
        self.steps_left = MOST_STEPS;
        if (!branch || !branch->is_unknown)
            way->never_returns =
                !follow(&self, way, branch && branch->site ? branch->site : branch, way->to, 0);
    }
    mark_dead_ends(self.graph);
    return self.graph;
}

static bool ways_match(const MachineWay *left, const MachineWay *right)
{
    bool is_same = left->cycles == right->cycles && left->reaches.count == right->reaches.count;
    for (size_t i = 0; is_same && i < left->reaches.count; i++) {
        const MachineBranch *one = left->reaches.items[i], *other = right->reaches.items[i];
        is_same = one->id == other->id && one->ways.count == other->ways.count &&
                  one->line.start == other->line.start;
    }
    return is_same;
}

bool machine_graphs_match(const MachineGraph *left, const MachineGraph *right)
{
    bool is_same = left->ways.count == right->ways.count;
    for (size_t i = 0; is_same && i < left->ways.count; i++)
        is_same = ways_match(left->ways.items[i], right->ways.items[i]);
    return is_same;
}

/* ---- One call ---- */

const MachineWay *machine_graph_way(const MachineGraph *graph, MachineArc arc)
{
    const MachineBranch *branch = keymap_get(&graph->by_place, key_of_pair(arc.site, arc.from));
    for (size_t i = 0; branch && i < branch->ways.count; i++)
        if (branch->ways.items[i]->to == arc.to)
            return branch->ways.items[i];
    return NULL;
}

long *machine_graph_counts(Arena *arena, const MachineGraph *graph, const MachineCall *call)
{
    long *counts = ARENA_ARRAY(arena, long, graph->ways.count);
    long *excess = ARENA_ARRAY(arena, long, graph->branches.count);
    long cycles = 0;
    counts[0] = 1;
    for (size_t i = 0; i < call->arcs.count; i++) {
        const MachineWay *way = machine_graph_way(graph, call->arcs.items[i]);
        if (!way)
            return NULL;
        counts[way->id] = call->arcs.items[i].times;
        excess[way->branch->id] -= counts[way->id];
    }
    for (size_t i = 0; i < graph->ways.count; i++) {
        const MachineWay *way = graph->ways.items[i];
        cycles += counts[i] * way->cycles;
        for (size_t j = 0; j < way->reaches.count; j++)
            excess[way->reaches.items[j]->id] += counts[i];
    }
    for (size_t i = 0; i < graph->branches.count; i++)
        if (excess[i])
            return NULL;
    return cycles == call->cycles ? counts : NULL;
}
