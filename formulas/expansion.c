#include "formulas/expansion.h"

#include "flowgraph/operation.h"
#include "formulas/functions.h"
#include "symbolic/print.h"

enum { LONG_SUM = 64 };

typedef struct {
    const Entry *entry; /* whose definition has no value, */
    const char *reason; /* or else why a substitution failed, */
    const Expr *expr;   /* and in what */
    bool is_limit;
} Failure;

struct Expansion {
    Arena *arena;
    Algebra *algebra;
    Scope *scope;
    const OperationCounts *tally;
    const Machine *machine;
    const Piece *piece;
    Substitution *counts, *costs;
    Failure failure;
    ConditionList provisos; /* of the closed forms in the definitions so far */
};

Expansion *expansion_new(const Workspace *work, const OperationCounts *tally, const Flows *flows,
                         const Bindings *bindings)
{
    Scope *scope = scope_new(work, tally->definitions, bindings, flows);
    if (!scope)
        return NULL;
    Expansion *expansion = ARENA_NEW(work->arena, Expansion);
    *expansion = (Expansion){.arena = work->arena,
                             .algebra = work->algebra,
                             .scope = scope,
                             .tally = tally,
                             .machine = bindings->machine,
                             .counts = substitution_new(work->algebra),
                             .costs = substitution_new(work->algebra)};
    return expansion;
}

Scope *expansion_scope(const Expansion *expansion)
{
    return expansion->scope;
}

void expansion_add_conditions(const Expansion *expansion, ConditionList *stated,
                              ConditionList *bound)
{
    for (size_t i = 0; i < expansion->provisos.count; i++) {
        VECTOR_PUSH(expansion->arena, *stated, expansion->provisos.items[i]);
        VECTOR_PUSH(expansion->arena, *bound, expansion->provisos.items[i]);
    }
}

/* ---- Time-variables ---- */

static const MachineRow *row_named(const Expansion *expansion, const char *name)
{
    if (!expansion->machine)
        return NULL;
    const MachineRow *row = machine_row(expansion->machine, name);
    const CountedItem *item = row ? NULL : map_get(&expansion->tally->by_symbol, name);
    return item ? machine_row(expansion->machine, item->operation) : row;
}

bool expansion_is_time_variable(const Expansion *expansion, const char *name)
{
    const OperationCounts *tally = expansion->tally;
    return (map_get(&tally->by_symbol, name) || row_named(expansion, name) ||
            operation_is_named(name)) &&
           !operation_counts_has_parameter(tally, expansion->algebra, name);
}

const MachineRow *expansion_row(Expansion *expansion, const char *name)
{
    const MachineRow *row = row_named(expansion, name);
    return row && expansion_is_time_variable(expansion, name) &&
                   !scope_entry(expansion->scope, name)->definition
               ? row
               : NULL;
}

static bool has_time_variable(const Expansion *expansion, const Expr *expr)
{
    const ExprList symbols = expr_symbols(expansion->algebra, expr);
    for (size_t i = 0; i < symbols.count; i++)
        if (expansion_is_time_variable(expansion, expr_symbol_name(symbols.items[i])))
            return true;
    return false;
}

/* ---- Failures ---- */

static const Expr *fail(Expansion *expansion, Failure failure)
{
    if (!expansion->failure.entry && !expansion->failure.reason)
        expansion->failure = failure;
    expansion->failure.is_limit |= failure.is_limit;
    return NULL;
}

static const Expr *apply(Expansion *expansion, Substitution *substitution, const Expr *expr)
{
    Algebra *algebra = expansion->algebra;
    const Expr *result = substitution_apply(substitution, expr);
    if (!algebra_failed(algebra))
        return result;
    fail(expansion, (Failure){NULL, arena_strdup(expansion->arena, algebra_error(algebra)), expr,
                              algebra_status(algebra) == ALGEBRA_LIMIT});
    algebra_clear_failure(algebra);
    return NULL;
}

bool expansion_passed_limit(const Expansion *expansion)
{
    return expansion->failure.is_limit;
}

/* ---- Definitions ---- */

static const Expr *meaning_of_name(void *scope, const FormulaNode *name)
{
    return scope_entry(scope, name->text)->meaning;
}

typedef struct {
    const FormulaNode *sum;
    const Expr *sign;
} Summation;

/* Adds up a sum together with the pending ones inside it. Giving each a value of its own would be
 * quadratic in a chain such as S9 := S8 + X9. */
static const Expr *evaluate_sum(Expansion *expansion, const Translator *translator,
                                const FormulaNode *sum)
{
    VECTOR(Summation) left = {0};
    VECTOR_PUSH(expansion->arena, left, (Summation){sum, expr_one()});
    ExprSum *total = expr_sum_begin(expansion->algebra);
    while (left.count) {
        const Summation next = VECTOR_POP(left);
        for (int i = 0; i < next.sum->operands.count; i++) {
            const FormulaNode *term = next.sum->operands.items[i];
            const Expr *sign = term->inverted ? expr_neg(expansion->algebra, next.sign) : next.sign;
            const Entry *used =
                term->kind == FORMULA_NAME ? scope_entry(expansion->scope, term->text) : NULL;
            if (used && used->is_pending) {
                VECTOR_PUSH(expansion->arena, left, (Summation){used->definition->formula, sign});
                continue;
            }
            const Expr *value = functions_translate(translator, term);
            if (!value)
                return NULL;
            expr_sum_add_product(total, sign, value);
        }
    }
    return expr_sum_end(total);
}

static const Expr *evaluate_value(Expansion *expansion, const Entry *entry)
{
    for (size_t i = 0; i < entry->uses.count; i++)
        substitution_set(expansion->counts,
                         expr_symbol(expansion->algebra, entry->uses.items[i]->name),
                         entry->uses.items[i]->meaning);
    return substitution_apply(expansion->counts, entry->definition->value);
}

static bool has_pending_use(const Entry *entry)
{
    for (size_t i = 0; i < entry->uses.count; i++)
        if (entry->uses.items[i]->is_pending)
            return true;
    return false;
}

/* All that the definition uses has its meaning, or is pending. */
static const Expr *evaluate(Expansion *expansion, const Entry *entry, Diagnostics *diagnostics)
{
    Algebra *algebra = expansion->algebra;
    const Definition *definition = entry->definition;
    const Translator translator = {algebra, diagnostics, meaning_of_name, expansion->scope};
    if (definition_function(definition))
        return functions_define(&translator, entry) ? expr_symbol(algebra, entry->name) : NULL;
    const Expr *value = !definition->formula ? evaluate_value(expansion, entry)
                        : has_pending_use(entry)
                            ? evaluate_sum(expansion, &translator, definition->formula)
                            : functions_translate(&translator, definition->formula);
    if (value)
        value = functions_solve(&translator, value, definition->span, &expansion->provisos);
    if (!algebra_failed(algebra))
        return value;
    report_error(diagnostics, definition->span, "%s: %s", entry->name, algebra_error(algebra));
    algebra_clear_failure(algebra);
    return NULL;
}

static bool can_wait(const Entry *entry)
{
    const FormulaNode *formula = entry->definition ? entry->definition->formula : NULL;
    if (!formula || formula->kind != FORMULA_SUM || entry->use_count != 1 || !entry->is_summand ||
        entry->is_time_variable)
        return false;
    for (size_t i = 0; i < entry->uses.count; i++) {
        const Entry *used = entry->uses.items[i];
        if (used->is_pending || expr_term_count(used->meaning) > LONG_SUM)
            return true;
    }
    return false;
}

static void give_meaning(Expansion *expansion, Entry *entry)
{
    Diagnostics quiet = diagnostics_to(NULL);
    const Expr *value = entry_is_defined(entry) ? evaluate(expansion, entry, &quiet) : NULL;
    const bool is_time = entry->is_time_variable;
    if (!value && entry_is_defined(entry)) {
        entry->failed = entry;
    } else if (value && (!is_time || has_time_variable(expansion, value))) {
        entry->meaning = value;
        entry->is_pending = false;
    } else {
        entry->cost = value;
        entry->meaning = expr_symbol(
            expansion->algebra, is_time ? upper_case(expansion->arena, entry->name) : entry->name);
    }
}

static void visit(void *context, Entry *entry)
{
    entry->is_time_variable = expansion_is_time_variable(context, entry->name);
    for (size_t i = 0; i < entry->uses.count && !entry->failed; i++)
        entry->failed = entry->uses.items[i]->failed;
    entry->is_pending = !entry->failed && can_wait(entry);
    if (!entry->failed && !entry->is_pending)
        give_meaning(context, entry);
}

static const Entry *resolve(Expansion *expansion, const Expr *symbol)
{
    Entry *entry = scope_entry_of(expansion->scope, symbol);
    scope_visit(expansion->scope, entry, visit, expansion);
    if (entry->is_pending && !entry->failed)
        give_meaning(expansion, entry);
    if (entry->failed)
        fail(expansion, (Failure){.entry = entry->failed});
    return entry->failed ? NULL : entry;
}

/* ---- The two stages ---- */

typedef const Expr *Replacement(Expansion *expansion, const Entry *entry);

static const Expr *replace(Expansion *expansion, Substitution *substitution,
                           Replacement *replacement_of, const Expr *expr)
{
    if (!expr)
        return NULL;
    const ExprList symbols = expr_symbols(expansion->algebra, expr);
    bool changes = false;
    for (size_t i = 0; i < symbols.count; i++) {
        const Entry *entry = resolve(expansion, symbols.items[i]);
        if (!entry)
            return NULL;
        const Expr *replacement = replacement_of(expansion, entry);
        if (replacement) {
            substitution_set(substitution, symbols.items[i], replacement);
            changes = true;
        }
    }
    return changes ? apply(expansion, substitution, expr) : expr;
}

static const Expr *defined_meaning(Expansion *expansion, const Entry *entry)
{
    (void)expansion;
    return entry_is_defined(entry) && !entry->cost ? entry->meaning : NULL;
}

static const Expr *plain_time(Expansion *expansion, const Entry *entry)
{
    const MachineRow *row = entry->is_time_variable ? expansion_row(expansion, entry->name) : NULL;
    return row ? row->time : entry->cost;
}

const Expr *expansion_counts(Expansion *expansion, const Expr *expr)
{
    const Piece *piece = expansion->piece;
    if (expr && piece && !piece->is_trivial) {
        expr = apply(expansion, piece->indicators, expr);
        expr = expr ? apply(expansion, piece->values, expr) : NULL;
    }
    return replace(expansion, expansion->counts, defined_meaning, expr);
}

const Expr *expansion_costs(Expansion *expansion, const Expr *expr)
{
    return replace(expansion, expansion->costs, plain_time, expr);
}

const Expr *expansion_value(Expansion *expansion, const Expr *expr)
{
    return expansion_costs(expansion, expansion_counts(expansion, expr));
}

const Expr *expansion_try(Expansion *expansion, const Expr *expr)
{
    const Failure earlier = expansion->failure;
    const Expr *value = expansion_counts(expansion, expr);
    expansion->failure = earlier;
    return value;
}

bool expansion_is_undefined(Expansion *expansion, const Expr *expr)
{
    const Failure earlier = expansion->failure;
    expansion->failure = (Failure){0};
    const bool is_undefined = !expansion_counts(expansion, expr) && !expansion->failure.entry &&
                              !expansion->failure.is_limit;
    expansion->failure = earlier;
    return is_undefined;
}

static const Expr *try_in_piece(void *expansion, const Expr *expr)
{
    return expansion_try(expansion, expr);
}

const Piece *expansion_choose_piece(Expansion *expansion, const Flows *flows, Choices forced)
{
    return expansion->piece = flows_piece(flows, (PieceRequest){try_in_piece, expansion, forced});
}

void expansion_report(Expansion *expansion, const Workspace *work, const char *file)
{
    enum { SHORT_FORMULA = 12 };
    const Failure failure = expansion->failure;
    expansion->failure = (Failure){0};
    const size_t errors = work->diagnostics->errors;
    if (failure.entry) {
        evaluate(expansion, failure.entry, work->diagnostics);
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
    Expansion *expansion = context;
    bool is_closed = entry_is_defined(entry) && !expansion->failure.entry;
    for (size_t i = 0; i < entry->uses.count; i++)
        is_closed &= entry->uses.items[i]->meaning != NULL;
    if (!is_closed)
        return;
    Diagnostics quiet = diagnostics_to(NULL);
    entry->meaning = evaluate(expansion, entry, &quiet);
    if (!entry->meaning)
        fail(expansion, (Failure){.entry = entry});
}

Substitution *expansion_numbers(const Workspace *work, const Bindings *bindings)
{
    Expansion *expansion =
        expansion_new(work, ARENA_NEW(work->arena, OperationCounts), NULL, bindings);
    if (!expansion)
        return NULL;
    Substitution *numbers = substitution_new(work->algebra);
    for (size_t i = 0; i < expansion->scope->entries.count; i++) {
        Entry *entry = expansion->scope->entries.items[i];
        scope_visit(expansion->scope, entry, give_number, expansion);
        if (entry->meaning && expr_is_number(entry->meaning))
            substitution_set(numbers, expr_symbol(work->algebra, entry->name), entry->meaning);
    }
    return numbers;
}
