#include "prover/placeholders.h"

Placeholder *placeholder_new(Placeholders *table, Placeholder placeholder, ScalarType type)
{
    Solver *solver = table->solver;
    placeholder.symbol =
        expr_fresh_symbol(solver->algebra, placeholder.variable ? placeholder.variable->name : "k");
    Placeholder *made = arena_copy(solver->arena, &placeholder, sizeof placeholder);
    if (!expr_is_symbol(made->symbol)) /* the algebra has failed */
        return made;
    domains_declare(&solver->domains, made->symbol, type);
    while (table->by_symbol.count <= expr_symbol_id(made->symbol))
        VECTOR_PUSH(solver->arena, table->by_symbol, NULL);
    return table->by_symbol.items[expr_symbol_id(made->symbol)] = made;
}

Placeholder *placeholder_of(const Placeholders *table, const Expr *expr)
{
    const size_t id = expr_is_symbol(expr) ? expr_symbol_id(expr) : SIZE_MAX;
    return id < table->by_symbol.count ? table->by_symbol.items[id] : NULL;
}

static const Expr *remembered(Placeholders *table, KeyMap *map, uint64_t key,
                              Placeholder placeholder, ScalarType type)
{
    const Expr *symbol = keymap_get(map, key);
    if (!symbol) {
        symbol = placeholder_new(table, placeholder, type)->symbol;
        if (expr_is_symbol(symbol))
            keymap_put(table->solver->arena, map, key, symbol);
    }
    return symbol;
}

const Expr *pass_symbol(Placeholders *table, const Loop *loop)
{
    return remembered(table, &table->passes, loop->header->id,
                      (Placeholder){.kind = PLACEHOLDER_PASS, .block = loop->header, .loop = loop},
                      SCALAR_LENGTH);
}

const Expr *entry_symbol(Placeholders *table, const RoutineGraph *routine, const Variable *variable)
{
    return remembered(
        table, &table->entries, key_of_pair(routine->id, variable->id),
        (Placeholder){.kind = PLACEHOLDER_ENTRY, .block = routine->entry, .variable = variable},
        variable->type);
}

typedef struct {
    const Placeholders *table;
    PlaceholderList list;
} Gathering;

static void note(Gathering *gathering, Placeholder *placeholder)
{
    PlaceholderList *list = &gathering->list;
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] == placeholder)
            return;
    if (list->count < MOST_PLACEHOLDERS)
        list->items[list->count++] = placeholder;
    else
        gathering->table->solver->budget.fuel = -1;
}

/* Most formulas have no atom, and their symbols can be read off without making a list. */
static void gather(void *context, const Expr *expr)
{
    Gathering *gathering = context;
    const Placeholders *table = gathering->table;
    for (size_t term = 0; term < expr_term_count(expr); term++) {
        for (size_t i = 0; i < expr_factor_count(expr, term); i++) {
            const Expr *base = expr_factor(expr, term, i).base;
            const ExprList symbols = expr_is_symbol(base)
                                         ? (ExprList){&base, 1}
                                         : expr_symbols(table->solver->algebra, base);
            for (size_t j = 0; j < symbols.count; j++)
                if (placeholder_of(table, symbols.items[j]))
                    note(gathering, placeholder_of(table, symbols.items[j]));
        }
    }
    if (!expr_is_polynomial(expr))
        gather(context, expr_denominator(expr));
}

PlaceholderList placeholders_in(const Placeholders *table, Value value, bool with_hazards)
{
    Gathering gathering;
    gathering.table = table;
    gathering.list.count = 0;
    value_visit(value, with_hazards, gather, &gathering);
    return gathering.list;
}

bool value_varies(const Placeholders *table, Value value)
{
    return placeholders_in(table, value, false).count > 0;
}

bool expr_varies(const Placeholders *table, const Expr *expr)
{
    return value_varies(table, (Value){.cases = &(Case){.expr = expr}});
}

bool region_varies(const Placeholders *table, Region region)
{
    return value_varies(table, (Value){.cases = &(Case){.where = region, .expr = expr_one()}});
}
