#include "formulas/scope.h"

enum { CIRCLE_SHOWN = 20 };

Entry *scope_entry(Scope *scope, const char *name)
{
    Entry *entry = map_get(&scope->by_name, name);
    if (!entry) {
        entry = ARENA_NEW(scope->arena, Entry);
        entry->name = name;
        map_put(scope->arena, &scope->by_name, name, entry);
        VECTOR_PUSH(scope->arena, scope->entries, entry);
    }
    return entry;
}

Entry *scope_entry_of(Scope *scope, const Expr *symbol)
{
    const size_t id = expr_symbol_id(symbol);
    while (scope->by_symbol.count <= id)
        VECTOR_PUSH(scope->arena, scope->by_symbol, NULL);
    if (!scope->by_symbol.items[id])
        scope->by_symbol.items[id] = scope_entry(scope, expr_symbol_name(symbol));
    return scope->by_symbol.items[id];
}

Entry *scope_function(Scope *scope, const char *name)
{
    return scope->function_count ? map_get(&scope->by_name, function_key(scope->arena, name))
                                 : NULL;
}

bool entry_is_defined(const Entry *entry)
{
    return entry->definition && (entry->definition->formula || entry->definition->value);
}

static void add_definitions(Scope *scope, DefinitionList definitions)
{
    for (size_t i = 0; i < definitions.count; i++) {
        const Definition *definition = &definitions.items[i];
        Entry *entry = scope_entry(scope, definition->name);
        scope->function_count += definition_function(definition) != NULL;
        entry->is_mentioned |= definition->rank < RANK_SET;
        if (!entry->definition || entry->definition->rank <= definition->rank)
            entry->definition = definition;
    }
}

/* ---- Uses ---- */

static void add_use(Scope *scope, Entry *user, const char *name, bool is_summand)
{
    Entry *used = scope_entry(scope, name);
    used->is_mentioned = true;
    used->is_summand = is_summand;
    used->use_count++;
    VECTOR_PUSH(scope->arena, user->uses, used);
}

static void add_call(Scope *scope, Entry *user, Entry *function)
{
    if (!definition_function(user->definition)) {
        add_use(scope, user, function->name, false);
        return;
    }
    for (size_t i = 0; i < user->reached.count; i++)
        if (user->reached.items[i] == function)
            return;
    if (user->reached.count <= MOST_FUNCTIONS_REACHED)
        VECTOR_PUSH(scope->arena, user->reached, function);
}

static void add_uses_of_formula(Scope *scope, Entry *user, const FormulaNode *node, bool is_summand)
{
    if (node->kind == FORMULA_NAME)
        add_use(scope, user, node->text, is_summand);
    Entry *function = node->kind == FORMULA_CALL ? scope_function(scope, node->text) : NULL;
    if (function)
        add_call(scope, user, function);
    for (int i = 0; i < node->operands.count; i++)
        add_uses_of_formula(scope, user, node->operands.items[i],
                            node->kind == FORMULA_SUM && node == user->definition->formula);
}

static void add_uses_of_clause(Scope *scope, Entry *user, const FormulaClause *clause)
{
    add_uses_of_formula(scope, user, clause->formula, false);
    for (int i = 0; i < clause->arguments.count; i++)
        add_uses_of_formula(scope, user, clause->arguments.items[i], false);
    for (int i = 0; i < clause->condition.count; i++) {
        const FormulaConjunction *comparisons = clause->condition.items[i];
        for (int j = 0; j < comparisons->count; j++) {
            add_uses_of_formula(scope, user, comparisons->items[j]->left, false);
            add_uses_of_formula(scope, user, comparisons->items[j]->right, false);
        }
    }
}

static void add_uses_of_function(Scope *scope, Entry *user)
{
    add_call(scope, user, user);
    for (size_t i = 0; i < user->reached.count; i++) {
        const FormulaClauses clauses =
            definition_function(user->reached.items[i]->definition)->clauses;
        for (int j = 0; j < clauses.count; j++)
            add_uses_of_clause(scope, user, clauses.items[j]);
    }
}

static void add_uses(Scope *scope, Entry *user)
{
    if (!entry_is_defined(user))
        return;
    if (definition_function(user->definition)) {
        add_uses_of_function(scope, user);
        return;
    }
    if (user->definition->formula) {
        add_uses_of_formula(scope, user, user->definition->formula, false);
        return;
    }
    const ExprList symbols = expr_symbols(scope->algebra, user->definition->value);
    for (size_t i = 0; i < symbols.count; i++)
        add_use(scope, user, expr_symbol_name(symbols.items[i]), false);
}

/* ---- A program's constants ---- */

static bool has_definition(const Scope *scope, const Expr *symbol)
{
    const Entry *entry = map_get(&scope->by_name, expr_symbol_name(symbol));
    return entry && entry->definition;
}

static bool should_follow(const Scope *scope, const ProgramSymbol *constant)
{
    if (!constant->definition || has_definition(scope, constant->symbol))
        return false;
    const ExprList symbols = expr_symbols(scope->algebra, constant->definition);
    for (size_t i = 0; i < symbols.count; i++)
        if (has_definition(scope, symbols.items[i]))
            return true;
    return false;
}

static bool add_followers(Scope *scope, const Flows *flows)
{
    bool added = false;
    for (size_t i = 0; i < flows->symbols.count; i++) {
        const ProgramSymbol *constant = &flows->symbols.items[i];
        if (!should_follow(scope, constant))
            continue;
        const Definition definition = {expr_symbol_name(constant->symbol), RANK_SOURCE,
                                       constant->variable->span, NULL, constant->definition};
        Entry *entry = scope_entry(scope, definition.name);
        entry->definition = arena_copy(scope->arena, &definition, sizeof definition);
        entry->is_follower = added = true;
    }
    return added;
}

/* ---- Walks ---- */

static void enter(Scope *scope, Entry *entry)
{
    entry->walk = WALK_OPEN;
    entry->next_use = 0;
    VECTOR_PUSH(scope->arena, scope->stack, entry);
}

/* Returns the entry that closes a circle, whose path is then on the stack, or NULL. */
static Entry *walk(Scope *scope, Entry *root, EntryVisitor *visit, void *context)
{
    scope->stack.count = 0;
    if (root->walk == WALK_NEW)
        enter(scope, root);
    while (scope->stack.count) {
        Entry *top = VECTOR_LAST(scope->stack);
        Entry *used = top->next_use < top->uses.count ? top->uses.items[top->next_use++] : NULL;
        if (!used) {
            top->walk = WALK_DONE;
            scope->stack.count--;
            if (visit)
                visit(context, top);
        } else if (used->walk == WALK_OPEN) {
            return used;
        } else if (used->walk == WALK_NEW) {
            enter(scope, used);
        }
    }
    return NULL;
}

void scope_visit(Scope *scope, Entry *root, EntryVisitor *visit, void *context)
{
    walk(scope, root, visit, context);
}

/* The entries of some circle, in order; none if there is none. */
static EntryList find_circle(Scope *scope)
{
    const Entry *closing = NULL;
    for (size_t i = 0; i < scope->entries.count && !closing; i++)
        closing = walk(scope, scope->entries.items[i], NULL, NULL);
    for (size_t i = 0; i < scope->entries.count; i++)
        scope->entries.items[i]->walk = WALK_NEW;
    EntryList circle = {0};
    for (size_t i = 0; i < scope->stack.count; i++)
        if (circle.count || scope->stack.items[i] == closing)
            VECTOR_PUSH(scope->arena, circle, scope->stack.items[i]);
    return circle;
}

/* With const M = 2*N, a user who sets N=M/2 wants the result in M. */
static bool release_follower(EntryList circle)
{
    for (size_t i = 0; i < circle.count; i++) {
        Entry *entry = circle.items[i];
        if (entry->is_follower) {
            *entry = (Entry){.name = entry->name, .is_mentioned = true};
            return true;
        }
    }
    return false;
}

static void report_circle(const Workspace *work, EntryList circle)
{
    Text path = text_new(work->arena);
    for (size_t i = 0; i < circle.count; i++) {
        if (i < CIRCLE_SHOWN || i + 1 == circle.count)
            text_printf(&path, "%s -> ", circle.items[i]->name);
        else if (i == CIRCLE_SHOWN)
            text_printf(&path, "(%zu more) -> ", circle.count - CIRCLE_SHOWN - 1);
    }
    report_error(work->diagnostics, circle.items[0]->definition->span, "circular definition: %s%s",
                 path.chars, circle.items[0]->name);
}

Scope *scope_new(const Workspace *work, DefinitionList own, const Bindings *bindings,
                 const Flows *flows)
{
    Scope *scope = ARENA_NEW(work->arena, Scope);
    *scope = (Scope){.arena = work->arena, .algebra = work->algebra};
    map_reserve(work->arena, &scope->by_name, own.count + (flows ? flows->open.count : 0));
    add_definitions(scope, own);
    add_definitions(scope, bindings->definitions);
    while (flows && add_followers(scope, flows))
        continue;
    for (size_t i = 0; i < scope->entries.count; i++)
        add_uses(scope, scope->entries.items[i]);
    for (EntryList circle = find_circle(scope); circle.count; circle = find_circle(scope)) {
        if (!release_follower(circle)) {
            report_circle(work, circle);
            return NULL;
        }
    }
    return scope;
}
