#include "formulas/tally.h"

typedef struct {
    TallyItem item;
    VECTOR(const Charge *) charges;
} Group;

typedef VECTOR(Group *) GroupList;

static GroupList group_charges(Arena *arena, const FlowGraph *graph, Group *stated)
{
    GroupList groups = {0};
    Map by_name = {0};
    for (size_t i = 0; i < graph->charges.count; i++) {
        const Charge *charge = &graph->charges.items[i];
        Group *group = charge->operation ? map_get(&by_name, charge->operation) : stated;
        if (!group) {
            group = ARENA_NEW(arena, Group);
            group->item.operation = charge->operation;
            map_put(arena, &by_name, charge->operation, group);
            VECTOR_PUSH(arena, groups, group);
        }
        VECTOR_PUSH(arena, group->charges, charge);
    }
    return groups;
}

static const Expr *total_of(const Flows *flows, const Group *group)
{
    return group->charges.count ? flows_total(flows, group->charges.items, group->charges.count)
                                : expr_zero();
}

static void note_parameters(const Workspace *work, Tally *tally, const Expr *count)
{
    const ExprList symbols = expr_symbols(work->algebra, count);
    for (size_t i = 0; i < symbols.count; i++) {
        const size_t id = expr_symbol_id(symbols.items[i]);
        while (tally->in_counts.count <= id)
            VECTOR_PUSH(work->arena, tally->in_counts, false);
        tally->in_counts.items[id] = true;
    }
}

bool tally_has_parameter(const Tally *tally, const Algebra *algebra, const char *name)
{
    const Expr *symbol = expr_find_symbol(algebra, name);
    return symbol && expr_symbol_id(symbol) < tally->in_counts.count &&
           tally->in_counts.items[expr_symbol_id(symbol)];
}

/* Names ignore case, so an annotation's `size` and calls of SIZE() would otherwise be one symbol.
 */
static void add_item(const Workspace *work, Tally *tally, Group *group)
{
    TallyItem *item = &group->item;
    const char *name = item->operation;
    while (tally_has_parameter(tally, work->algebra, name) || map_get(&tally->by_symbol, name))
        name = arena_printf(work->arena, "%s_TIME", name);
    if (name != item->operation)
        report_warning(work->diagnostics, group->charges.items[0]->span,
                       "%s is also a name in the counts, so this operation's time is called %s",
                       item->operation, name);
    item->symbol = expr_symbol(work->algebra, name);
    VECTOR_PUSH(work->arena, tally->items, item);
    map_put(work->arena, &tally->by_operation, item->operation, item);
    map_put(work->arena, &tally->by_symbol, name, item);
}

const Tally *tally_of_flows(const Workspace *work, const Flows *flows)
{
    Tally *tally = ARENA_NEW(work->arena, Tally);
    Group stated = {0};
    const GroupList groups = group_charges(work->arena, flows->graph, &stated);
    for (size_t i = 0; i < groups.count; i++) {
        groups.items[i]->item.count = total_of(flows, groups.items[i]);
        note_parameters(work, tally, groups.items[i]->item.count);
    }
    for (size_t i = 0; i < groups.count; i++)
        add_item(work, tally, groups.items[i]);
    tally->rest = total_of(flows, &stated);
    return workspace_check(work, flows->graph->program->source->name) ? tally : NULL;
}

const Tally *tally_of_formulas(const Workspace *work, const FormulaFile *file, const char *entry)
{
    Bindings own = {0};
    if (!bindings_add_file(work, &own, file, RANK_SOURCE))
        return NULL;
    Tally *tally = ARENA_NEW(work->arena, Tally);
    tally->rest = expr_symbol(work->algebra, entry);
    tally->definitions = own.definitions;
    return tally;
}

const Expr *tally_charge_time(const Tally *tally, const Flows *flows, const Charge *charge)
{
    Algebra *algebra = flows->algebra;
    const Expr *weight = flows_charge_weight(flows, charge);
    const Expr *total = weight ? expr_mul(algebra, weight, flows_count(flows, charge->block))
                               : flows_total(flows, &charge, 1);
    if (!charge->operation)
        return total;
    const TallyItem *item = map_get(&tally->by_operation, charge->operation);
    return expr_mul(algebra, total, item->symbol);
}
