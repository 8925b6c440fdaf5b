/* Counts of plain operations are never multiplied out and split again: only stated costs, formula
 * files and time-variables that expand into others take that way. */
#include "formulas/pricing.h"

#include "formulas/expansion.h"
#include "symbolic/collect.h"

#include <string.h>

typedef struct {
    const Expr *symbol;
    ExprSum *count;
} Account;

typedef struct {
    const Workspace *work;
    Derivation *derivation;
    Expansion *expansion;
    VECTOR(Account *) accounts;
    Map by_name;
    ExprSum *other;
} Ledger;

static void add_count(Ledger *ledger, const Expr *symbol, const Expr *count)
{
    Arena *arena = ledger->work->arena;
    Account *account = map_get(&ledger->by_name, expr_symbol_name(symbol));
    if (!account) {
        account = ARENA_NEW(arena, Account);
        *account = (Account){symbol, expr_sum_begin(ledger->work->algebra)};
        map_put(arena, &ledger->by_name, expr_symbol_name(symbol), account);
        VECTOR_PUSH(arena, ledger->accounts, account);
    }
    expr_sum_add(account->count, count);
}

static bool is_time_variable(const Expr *symbol, void *expansion)
{
    return expansion_is_time_variable(expansion, expr_symbol_name(symbol));
}

/* What is not one time-variable times a count belongs to no operation. */
static bool add_linear(Ledger *ledger, const Expr *time)
{
    ExprParts parts;
    if (!expr_split(ledger->work->algebra, time, is_time_variable, ledger->expansion, &parts))
        return false;
    for (size_t i = 0; i < parts.count; i++) {
        const ExprPart part = parts.items[i];
        if (expr_is_symbol(part.monomial))
            add_count(ledger, part.monomial, part.coefficient);
        else
            expr_sum_add_product(ledger->other, part.monomial, part.coefficient);
    }
    return true;
}

/* A term such as max(ASSIGN, COND) does not keep the others from their operations. */
static void add_time(Ledger *ledger, const Expr *time)
{
    Algebra *algebra = ledger->work->algebra;
    if (add_linear(ledger, time))
        return;
    if (!expr_is_polynomial(time)) {
        expr_sum_add(ledger->other, time);
        return;
    }
    for (size_t i = 0; i < expr_term_count(time); i++) {
        const Expr *term = expr_term(algebra, time, i);
        if (!add_linear(ledger, term))
            expr_sum_add(ledger->other, term);
    }
}

static bool add_tally(Ledger *ledger, const OperationCounts *tally)
{
    for (size_t i = 0; i < tally->items.count; i++) {
        const CountedItem *item = tally->items.items[i];
        const Expr *count = expansion_counts(ledger->expansion, item->count);
        const Expr *meaning = count ? expansion_counts(ledger->expansion, item->symbol) : NULL;
        if (!meaning)
            return false;
        if (meaning == item->symbol)
            add_count(ledger, item->symbol, count);
        else
            add_time(ledger, expr_mul(ledger->work->algebra, count, meaning));
    }
    const Expr *rest = expansion_counts(ledger->expansion, tally->rest);
    if (rest)
        add_time(ledger, rest);
    return rest != NULL;
}

static bool add_operation(Ledger *ledger, const Account *account, const Expr *factor)
{
    const Workspace *work = ledger->work;
    OperationTime operation = {.name = upper_case(work->arena, expr_symbol_name(account->symbol)),
                               .symbol = account->symbol,
                               .count = expr_sum_end(account->count)};
    if (expr_is_zero(operation.count))
        return true;
    const Expr *count = expansion_costs(ledger->expansion, operation.count);
    operation.cost = expansion_costs(ledger->expansion, operation.symbol);
    if (!count || !operation.cost)
        return false;
    operation.time =
        expr_mul(work->algebra, count, expr_mul(work->algebra, operation.cost, factor));
    const MachineRow *row = expansion_row(ledger->expansion, operation.name);
    operation.is_estimate = row && row->is_estimate;
    operation.is_missing =
        !row && ledger->derivation->bindings.machine &&
        !scope_entry(expansion_scope(ledger->expansion), operation.name)->definition;
    VECTOR_PUSH(work->arena, ledger->derivation->operations, operation);
    return true;
}

static int by_name(const void *left, const void *right)
{
    return strcmp(((const OperationTime *)left)->name, ((const OperationTime *)right)->name);
}

static bool close_accounts(Ledger *ledger, const Expr *factor)
{
    Algebra *algebra = ledger->work->algebra;
    Derivation *derivation = ledger->derivation;
    for (size_t i = 0; i < ledger->accounts.count; i++)
        if (!add_operation(ledger, ledger->accounts.items[i], factor))
            return false;
    VECTOR_SORT(derivation->operations, by_name);
    const Expr *other = expansion_costs(ledger->expansion, expr_sum_end(ledger->other));
    if (!other)
        return false;
    derivation->other = expr_mul(algebra, other, factor);
    ExprSum *whole = expr_sum_begin(algebra);
    expr_sum_add(whole, derivation->other);
    for (size_t i = 0; i < derivation->operations.count; i++)
        expr_sum_add(whole, derivation->operations.items[i].time);
    derivation->formula = expr_sum_end(whole);
    return true;
}

static ClockedUnit own_unit(const Derivation *derivation)
{
    const Machine *machine = derivation->bindings.machine;
    if (derivation->subject->clocked.unit)
        return derivation->subject->clocked;
    return (ClockedUnit){machine ? machine->unit : UNIT_NONE, 0};
}

/* A clocked file takes the machine's unit too, to be compared with what the machine prices. */
static Unit wanted_unit(const Derivation *derivation)
{
    const Bindings *bindings = &derivation->bindings;
    if (bindings->unit)
        return bindings->unit;
    return bindings->machine && bindings->machine->unit ? bindings->machine->unit
                                                        : own_unit(derivation).unit;
}

const Expr *pricing_factor(Algebra *algebra, const Derivation *derivation)
{
    return clocked_unit_factor(algebra, own_unit(derivation), wanted_unit(derivation));
}

static void report_unit(const Workspace *work, const Derivation *derivation)
{
    const char *wanted = unit_name(wanted_unit(derivation));
    const Machine *machine = derivation->bindings.machine;
    const Input *subject = derivation->subject;
    if (!machine && !subject->clocked.unit)
        report_error(work->diagnostics, NOWHERE,
                     "--unit %s needs --machine: without a table, times have no unit", wanted);
    else if (!own_unit(derivation).unit)
        report_error(work->diagnostics, NOWHERE,
                     "cannot convert to %s: the times in %s have no unit", wanted, machine->name);
    else
        report_error(work->diagnostics, NOWHERE,
                     "cannot convert to %s: the times in %s are in %s, and a cycle has no fixed "
                     "length",
                     wanted, subject->clocked.unit ? subject->name : machine->name,
                     unit_name(own_unit(derivation).unit));
}

bool pricing_apply(const Workspace *work, Derivation *derivation)
{
    const Expr *factor = pricing_factor(work->algebra, derivation);
    if (!factor) {
        report_unit(work, derivation);
        return false;
    }
    derivation->unit = wanted_unit(derivation);
    Ledger ledger = {work, derivation, derivation->expansion,
                     .other = expr_sum_begin(work->algebra)};
    const bool is_bound = add_tally(&ledger, derivation->tally) && close_accounts(&ledger, factor);
    if (!workspace_check(work, derivation->subject->name))
        return false;
    if (!is_bound)
        expansion_report(derivation->expansion, work, derivation->subject->name);
    return is_bound;
}
