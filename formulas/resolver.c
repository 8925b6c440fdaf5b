#include "formulas/resolver.h"

#include "flowgraph/operation.h"
#include "kirchhoff/translate.h"
#include "symbolic/print.h"

typedef struct {
    const Entry *entry; /* whose definition has no value, */
    const char *reason; /* or else why a substitution failed, */
    const Expr *expr;   /* and in what */
    bool is_limit;
} Failure;

struct Resolver {
    Arena *arena;
    Algebra *algebra;
    Scope *scope;
    const Tally *tally;
    const Machine *machine;
    Substitution *counts, *costs;
    Failure failure;
};

Resolver *resolver_new(const Workspace *work, const Tally *tally, const Flows *flows,
                       const Bindings *bindings)
{
    Scope *scope = scope_new(work, tally->definitions, bindings, flows);
    if (!scope)
        return NULL;
    Resolver *resolver = ARENA_NEW(work->arena, Resolver);
    *resolver = (Resolver){.arena = work->arena,
                           .algebra = work->algebra,
                           .scope = scope,
                           .tally = tally,
                           .machine = bindings->machine,
                           .counts = substitution_new(work->algebra),
                           .costs = substitution_new(work->algebra)};
    return resolver;
}

Scope *resolver_scope(const Resolver *resolver)
{
    return resolver->scope;
}

/* ---- Time-variables ---- */

static const MachineRow *row_named(const Resolver *resolver, const char *name)
{
    if (!resolver->machine)
        return NULL;
    const MachineRow *row = machine_row(resolver->machine, name);
    const TallyItem *item = row ? NULL : map_get(&resolver->tally->by_symbol, name);
    return item ? machine_row(resolver->machine, item->operation) : row;
}

bool resolver_is_time_variable(const Resolver *resolver, const char *name)
{
    const Tally *tally = resolver->tally;
    return !map_get(&tally->parameters, name) &&
           (map_get(&tally->by_symbol, name) || row_named(resolver, name) ||
            operation_is_named(name));
}

const MachineRow *resolver_row(Resolver *resolver, const char *name)
{
    const MachineRow *row = row_named(resolver, name);
    return row && resolver_is_time_variable(resolver, name) &&
                   !scope_entry(resolver->scope, name)->definition
               ? row
               : NULL;
}

static bool has_time_variable(const Resolver *resolver, const Expr *expr)
{
    const ExprList symbols = expr_symbols(resolver->algebra, expr);
    for (size_t i = 0; i < symbols.count; i++)
        if (resolver_is_time_variable(resolver, expr_symbol_name(symbols.items[i])))
            return true;
    return false;
}

/* ---- Failures ---- */

static const Expr *fail(Resolver *resolver, Failure failure)
{
    if (!resolver->failure.entry && !resolver->failure.reason)
        resolver->failure = failure;
    resolver->failure.is_limit |= failure.is_limit;
    return NULL;
}

static const Expr *apply(Resolver *resolver, Substitution *substitution, const Expr *expr)
{
    Algebra *algebra = resolver->algebra;
    const Expr *result = substitution_apply(substitution, expr);
    if (!algebra_failed(algebra))
        return result;
    fail(resolver, (Failure){NULL, arena_strdup(resolver->arena, algebra_error(algebra)), expr,
                             algebra_status(algebra) == ALGEBRA_LIMIT});
    algebra_clear_failure(algebra);
    return NULL;
}

bool resolver_passed_limit(const Resolver *resolver)
{
    return resolver->failure.is_limit;
}

/* ---- Definitions ---- */

static const Expr *meaning_of_name(void *scope, const FormulaNode *name)
{
    return scope_entry(scope, name->text)->meaning;
}

/* All that the definition uses has its meaning. */
static const Expr *evaluate(Resolver *resolver, const Entry *entry, Diagnostics *diagnostics)
{
    Algebra *algebra = resolver->algebra;
    const Definition *definition = entry->definition;
    if (definition->formula) {
        const Translator translator = {algebra, diagnostics, meaning_of_name, resolver->scope};
        return translate_formula(&translator, definition->formula);
    }
    for (size_t i = 0; i < entry->uses.count; i++)
        substitution_set(resolver->counts, expr_symbol(algebra, entry->uses.items[i]->name),
                         entry->uses.items[i]->meaning);
    const Expr *value = substitution_apply(resolver->counts, definition->value);
    if (!algebra_failed(algebra))
        return value;
    report_error(diagnostics, definition->span, "%s: %s", entry->name, algebra_error(algebra));
    algebra_clear_failure(algebra);
    return NULL;
}

static void give_meaning(void *context, Entry *entry)
{
    Resolver *resolver = context;
    for (size_t i = 0; i < entry->uses.count && !entry->failed; i++)
        entry->failed = entry->uses.items[i]->failed;
    if (entry->failed)
        return;
    Diagnostics quiet = diagnostics_to(NULL);
    const Expr *value = entry_is_defined(entry) ? evaluate(resolver, entry, &quiet) : NULL;
    const bool is_time = resolver_is_time_variable(resolver, entry->name);
    if (!value && entry_is_defined(entry)) {
        entry->failed = entry;
    } else if (value && (!is_time || has_time_variable(resolver, value))) {
        entry->meaning = value;
    } else {
        entry->cost = value;
        entry->meaning = expr_symbol(
            resolver->algebra, is_time ? upper_case(resolver->arena, entry->name) : entry->name);
    }
}

static const Entry *resolve(Resolver *resolver, const char *name)
{
    Entry *entry = scope_entry(resolver->scope, name);
    scope_visit(resolver->scope, entry, give_meaning, resolver);
    if (entry->failed)
        fail(resolver, (Failure){.entry = entry->failed});
    return entry->failed ? NULL : entry;
}

/* ---- The two stages ---- */

typedef const Expr *Replacement(Resolver *resolver, const Entry *entry);

static const Expr *replace(Resolver *resolver, Substitution *substitution,
                           Replacement *replacement_of, const Expr *expr)
{
    if (!expr)
        return NULL;
    const ExprList symbols = expr_symbols(resolver->algebra, expr);
    bool changes = false;
    for (size_t i = 0; i < symbols.count; i++) {
        const Entry *entry = resolve(resolver, expr_symbol_name(symbols.items[i]));
        if (!entry)
            return NULL;
        const Expr *replacement = replacement_of(resolver, entry);
        if (replacement) {
            substitution_set(substitution, symbols.items[i], replacement);
            changes = true;
        }
    }
    return changes ? apply(resolver, substitution, expr) : expr;
}

static const Expr *defined_meaning(Resolver *resolver, const Entry *entry)
{
    (void)resolver;
    return entry_is_defined(entry) && !entry->cost ? entry->meaning : NULL;
}

static const Expr *plain_time(Resolver *resolver, const Entry *entry)
{
    const MachineRow *row = resolver_row(resolver, entry->name);
    return row ? row->time : entry->cost;
}

const Expr *resolver_counts(Resolver *resolver, const Expr *expr)
{
    return replace(resolver, resolver->counts, defined_meaning, expr);
}

const Expr *resolver_costs(Resolver *resolver, const Expr *expr)
{
    return replace(resolver, resolver->costs, plain_time, expr);
}

const Expr *resolver_value(Resolver *resolver, const Expr *expr)
{
    return resolver_costs(resolver, resolver_counts(resolver, expr));
}

void resolver_report(Resolver *resolver, const Workspace *work, const char *file)
{
    enum { SHORT_FORMULA = 12 };
    const Failure failure = resolver->failure;
    resolver->failure = (Failure){0};
    const size_t errors = work->diagnostics->errors;
    if (failure.entry) {
        evaluate(resolver, failure.entry, work->diagnostics);
        /* The second try had a new allowance of work, which may have been enough. */
        if (work->diagnostics->errors == errors)
            report_error(work->diagnostics, failure.entry->definition->span,
                         "the definitions up to this one pass the limit on work");
        return;
    }
    report_error(work->diagnostics, NOWHERE, "%s: %s, once its names are bound", file,
                 failure.reason);
    if (!failure.is_limit && expr_term_count(failure.expr) <= SHORT_FORMULA)
        report_note(work->diagnostics, NOWHERE, "in %s", expr_text(work->algebra, failure.expr));
}

/* ---- Numbers, for hints ---- */

/* Only a definition whose uses are all numbers is tried, and none after one has failed. */
static void give_number(void *context, Entry *entry)
{
    Resolver *resolver = context;
    bool is_closed = entry_is_defined(entry) && !resolver->failure.entry;
    for (size_t i = 0; i < entry->uses.count; i++)
        is_closed &= entry->uses.items[i]->meaning != NULL;
    if (!is_closed)
        return;
    Diagnostics quiet = diagnostics_to(NULL);
    entry->meaning = evaluate(resolver, entry, &quiet);
    if (!entry->meaning)
        fail(resolver, (Failure){.entry = entry});
}

Substitution *resolver_numbers(const Workspace *work, const Bindings *bindings)
{
    Resolver *resolver = resolver_new(work, ARENA_NEW(work->arena, Tally), NULL, bindings);
    if (!resolver)
        return NULL;
    Substitution *numbers = substitution_new(work->algebra);
    for (size_t i = 0; i < resolver->scope->entries.count; i++) {
        Entry *entry = resolver->scope->entries.items[i];
        scope_visit(resolver->scope, entry, give_number, resolver);
        if (entry->meaning && expr_is_number(entry->meaning))
            substitution_set(numbers, expr_symbol(work->algebra, entry->name), entry->meaning);
    }
    return numbers;
}
