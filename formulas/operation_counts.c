#include "formulas/operation_counts.h"

typedef struct {
    CountedItem item;
    const Charge *first;
    VECTOR(FlowId) flows; /* one for each charge that has no weight */
    VECTOR(const Charge *) weighted;
} Group;

typedef VECTOR(Group *) GroupList;

typedef struct {
    Arena *arena, *scratch;
    GroupList groups;
    Map by_name;
    KeyMap by_address; /* of a name: it saves hashing its text */
} Grouping;

static Group *group_of(Grouping *grouping, const char *operation)
{
    Group *group = keymap_get(&grouping->by_address, (uintptr_t)operation);
    if (group)
        return group;
    group = map_get(&grouping->by_name, operation);
    if (!group) {
        group = ARENA_NEW(grouping->arena, Group);
        group->item.operation = operation;
        map_put(grouping->scratch, &grouping->by_name, operation, group);
        VECTOR_PUSH(grouping->scratch, grouping->groups, group);
    }
    keymap_put(grouping->scratch, &grouping->by_address, (uintptr_t)operation, group);
    return group;
}

/* One pass in the order of memory, since a large program's charges are far beyond any cache. */
static GroupList group_charges(Arena *arena, Arena *scratch, const Flows *flows, Group *stated)
{
    Grouping grouping = {.arena = arena, .scratch = scratch};
    for (size_t i = 0; i < flows->graph->charges.count; i++) {
        const Charge *charge = &flows->graph->charges.items[i];
        Group *group = charge->operation ? group_of(&grouping, charge->operation) : stated;
        group->first = group->first ? group->first : charge;
        if (flows_weighted_charge(flows, charge))
            VECTOR_PUSH(scratch, group->weighted, charge);
        else
            VECTOR_PUSH(scratch, group->flows, flows->solution->law.variable_of[charge->block->id]);
    }
    return grouping.groups;
}

/* `times` is by flow, and all zero between calls. */
static const Expr *total_of(const Flows *flows, const Group *group, uint32_t *times)
{
    Evaluator *evaluator = flows->solution->evaluator;
    const Expr *weighted = flows_total(flows, group->weighted.items, group->weighted.count);
    for (size_t i = 0; i < group->flows.count; i++)
        times[group->flows.items[i]]++;
    for (size_t i = 0; i < group->flows.count; i++) {
        const FlowId flow = group->flows.items[i];
        if (times[flow])
            evaluator_add(evaluator, flow, expr_integer(flows->algebra, times[flow]));
        times[flow] = 0;
    }
    return expr_add(flows->algebra, weighted, evaluator_total(evaluator));
}

static void note_parameters(const Workspace *work, OperationCounts *tally, const Expr *count)
{
    const ExprList symbols = expr_symbols(work->algebra, count);
    for (size_t i = 0; i < symbols.count; i++) {
        const size_t id = expr_symbol_id(symbols.items[i]);
        while (tally->in_counts.count <= id)
            VECTOR_PUSH(work->arena, tally->in_counts, false);
        tally->in_counts.items[id] = true;
    }
}

bool operation_counts_has_parameter(const OperationCounts *tally, const Algebra *algebra,
                                    const char *name)
{
    const Expr *symbol = expr_find_symbol(algebra, name);
    return symbol && expr_symbol_id(symbol) < tally->in_counts.count &&
           tally->in_counts.items[expr_symbol_id(symbol)];
}

/* Names ignore case, so an annotation's `size` and calls of SIZE() would otherwise be one symbol.
 */
static void add_item(const Workspace *work, OperationCounts *tally, Group *group)
{
    CountedItem *item = &group->item;
    const char *name = item->operation;
    while (operation_counts_has_parameter(tally, work->algebra, name) ||
           map_get(&tally->by_symbol, name))
        name = arena_printf(work->arena, "%s_TIME", name);
    if (name != item->operation && group->first)
        report_warning(work->diagnostics, group->first->span,
                       "%s is also a name in the counts, so this operation's time is called %s",
                       item->operation, name);
    item->symbol = expr_symbol(work->algebra, name);
    VECTOR_PUSH(work->arena, tally->items, item);
    map_put(work->arena, &tally->by_operation, item->operation, item);
    map_put(work->arena, &tally->by_symbol, name, item);
}

const OperationCounts *operation_counts_of_flows(const Workspace *work, const Flows *flows)
{
    OperationCounts *tally = ARENA_NEW(work->arena, OperationCounts);
    Group stated = {0};
    Arena *scratch = arena_new();
    const GroupList groups = group_charges(work->arena, scratch, flows, &stated);
    uint32_t *times = ARENA_ARRAY(scratch, uint32_t, flows->solution->law.runs);
    for (size_t i = 0; i < groups.count; i++) {
        groups.items[i]->item.count = total_of(flows, groups.items[i], times);
        note_parameters(work, tally, groups.items[i]->item.count);
    }
    for (size_t i = 0; i < groups.count; i++)
        add_item(work, tally, groups.items[i]);
    tally->rest = total_of(flows, &stated, times);
    arena_free(scratch);
    return workspace_check(work, flows->graph->source->name) ? tally : NULL;
}

const OperationCounts *operation_counts_of_formulas(const Workspace *work, const FormulaFile *file,
                                                    const char *entry)
{
    Bindings own = {0};
    if (!bindings_add_file(work, &own, file, RANK_SOURCE))
        return NULL;
    OperationCounts *tally = ARENA_NEW(work->arena, OperationCounts);
    tally->rest = expr_symbol(work->algebra, entry);
    tally->definitions = own.definitions;
    return tally;
}

const Expr *operation_counts_charge_time(const OperationCounts *tally, const Flows *flows,
                                         const Charge *charge)
{
    Algebra *algebra = flows->algebra;
    const Expr *weight = flows_charge_weight(flows, charge);
    const Expr *total = weight ? expr_mul(algebra, weight, flows_count(flows, charge->block))
                               : flows_total(flows, &charge, 1);
    if (!charge->operation)
        return total;
    const CountedItem *item = map_get(&tally->by_operation, charge->operation);
    return expr_mul(algebra, total, item->symbol);
}

/* ---- Optional time-variables ---- */

static const Expr *flow_of(const void *flows, const Block *block)
{
    return flows_count(flows, block);
}

static OperationCounts *copy_of(const Workspace *work, const OperationCounts *plain)
{
    OperationCounts *tally = ARENA_NEW(work->arena, OperationCounts);
    *tally = (OperationCounts){.rest = plain->rest, .plain = plain};
    for (size_t i = 0; i < plain->items.count; i++) {
        const CountedItem *item = plain->items.items[i];
        VECTOR_PUSH(work->arena, tally->items, item);
        map_put(work->arena, &tally->by_operation, item->operation, item);
        map_put(work->arena, &tally->by_symbol, expr_symbol_name(item->symbol), item);
        note_parameters(work, tally, item->count);
    }
    return tally;
}

static void add_surcharges(const Workspace *work, OperationCounts *tally, const Flows *flows,
                           SurchargeList all, SurchargeKind kind)
{
    ExprSum *sum = expr_sum_begin(work->algebra);
    for (size_t i = 0; i < all.count; i++) {
        if (all.items[i].kind != kind)
            continue;
        expr_sum_add(sum, surcharge_count(work->algebra, &all.items[i], flow_of, flows));
        VECTOR_PUSH(work->arena, tally->surcharges, all.items[i]);
    }
    Group *group = ARENA_NEW(work->arena, Group);
    group->item = (CountedItem){.operation = surcharge_name(kind), .count = expr_sum_end(sum)};
    note_parameters(work, tally, group->item.count);
    add_item(work, tally, group);
}

const OperationCounts *operation_counts_for_machine(const Workspace *work,
                                                    const OperationCounts *tally,
                                                    const Flows *flows, const Machine *machine)
{
    if (!flows)
        return tally;
    const OperationCounts *plain = tally->plain ? tally->plain : tally;
    OperationCounts *extended = NULL;
    SurchargeList all = {0};
    for (SurchargeKind kind = 0; machine && kind < SURCHARGE_KINDS; kind++) {
        /* A row that prices a routine of this name is not meant for the processor. */
        if (!machine_row(machine, surcharge_name(kind)) ||
            map_get(&plain->by_operation, surcharge_name(kind)))
            continue;
        if (!extended) {
            extended = copy_of(work, plain);
            all = surcharges_of(work->arena, flows->graph);
        }
        add_surcharges(work, extended, flows, all, kind);
    }
    return extended ? extended : plain;
}

const Expr *operation_counts_surcharge_time(const OperationCounts *tally, const Flows *flows,
                                            const Surcharge *surcharge)
{
    const CountedItem *item = map_get(&tally->by_operation, surcharge_name(surcharge->kind));
    return expr_mul(flows->algebra, surcharge_count(flows->algebra, surcharge, flow_of, flows),
                    item->symbol);
}
