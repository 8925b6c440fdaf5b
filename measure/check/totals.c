#include "measure/check/totals.h"

#include "formulas/advice.h"

#include <string.h>

static const Expr *if_seen(const Checker *checker, const Expr *count)
{
    const CountedRun *run = checker->check->run;
    for (size_t i = 0; count && i < run->unseen.count; i++)
        count = expr_depends_on(count, run->unseen.items[i]) ? NULL : count;
    return count;
}

static const Expr *predicted(const Checker *checker, const Forecast *forecast)
{
    const Check *check = checker->check;
    const bool is_void = check->run->calls_not_kept || check->holding.left_a_range;
    return is_void ? NULL : if_seen(checker, forecast->sum);
}

static const Expr *counted_charge(const Checker *checker, size_t index)
{
    const CountedRun *run = checker->check->run;
    const Expr *weight = checker->weights[index];
    const Block *block = checker->check->graph->charges.items[index].block;
    if (weight && expr_is_number(weight))
        return expr_mul(checker->work->algebra, weight, run->total.blocks[block->id]);
    return run->calls_not_kept ? NULL : checker->charged[index];
}

/* By item of the tally, and then the stated costs. */
static const Expr **counted_items(const Checker *checker)
{
    const Workspace *work = checker->work;
    const FlowGraph *graph = checker->check->graph;
    const size_t count = checker->tally->items.count;
    const Expr **totals = ARENA_ARRAY(work->arena, const Expr *, count + 1);
    Map places = {0};
    for (size_t i = 0; i <= count; i++) {
        totals[i] = expr_zero();
        if (i < count)
            map_put(work->arena, &places, checker->tally->items.items[i]->operation, &totals[i]);
    }
    for (size_t i = 0; i < graph->charges.count; i++) {
        const char *operation = graph->charges.items[i].operation;
        const Expr **total = operation ? map_get(&places, operation) : &totals[count];
        *total = add_times(work->algebra, *total, 1, counted_charge(checker, i));
    }
    for (size_t i = 0; i < checker->tally->surcharges.count; i++) {
        const Surcharge *surcharge = &checker->tally->surcharges.items[i];
        const Expr **total = map_get(&places, surcharge_name(surcharge->kind));
        *total = add_times(
            work->algebra, *total, 1,
            surcharge_count(work->algebra, surcharge, counted_flow, &checker->check->run->total));
    }
    for (size_t i = 0; i <= count; i++)
        totals[i] = if_seen(checker, totals[i]);
    return totals;
}

/* Prices totals as `derive` prices its own. One that is not known counts as zero, and takes away
 * the whole time. */
static Derivation *price(const Checker *checker, const Expr *const *totals)
{
    const Workspace *work = checker->work;
    const size_t count = checker->tally->items.count;
    OperationCounts *tally = arena_copy(work->arena, checker->tally, sizeof *tally);
    tally->items.items = ARENA_ARRAY(work->arena, const CountedItem *, count);
    tally->rest = totals[count] ? totals[count] : expr_zero();
    bool is_whole = totals[count] != NULL;
    for (size_t i = 0; i < count; i++) {
        CountedItem *item = arena_copy(work->arena, checker->tally->items.items[i], sizeof *item);
        item->count = totals[i] ? totals[i] : expr_zero();
        tally->items.items[i] = item;
        is_whole = is_whole && totals[i];
    }
    const Derivation analysis = {.subject = checker->subject, .tally = tally};
    Derivation *priced = derivation_rebind(work, &analysis, &checker->bindings);
    if (priced && !is_whole)
        priced->formula = NULL;
    return priced;
}

static OperationCount *operation_row(const Checker *checker, Map *rows, const char *name)
{
    OperationCount *row = map_get(rows, name);
    if (!row) {
        Check *check = checker->check;
        check->operations.items[check->operations.count] =
            (OperationCount){name, {expr_zero(), expr_zero()}};
        row = &check->operations.items[check->operations.count++];
        map_put(checker->work->arena, rows, name, row);
    }
    return row;
}

static int by_name(const void *left, const void *right)
{
    return strcmp(((const OperationCount *)left)->name, ((const OperationCount *)right)->name);
}

static void list_operations(const Checker *checker, const Derivation *forecast,
                            const Derivation *count, const Pair *totals)
{
    Check *check = checker->check;
    const OperationCounts *tally = checker->tally;
    check->operations.capacity =
        forecast->operations.count + count->operations.count + tally->items.count;
    check->operations.items =
        ARENA_ARRAY(checker->work->arena, OperationCount, check->operations.capacity);
    Map rows = {0};
    for (size_t i = 0; i < count->operations.count; i++)
        operation_row(checker, &rows, count->operations.items[i].name)->count.counted =
            count->operations.items[i].count;
    for (size_t i = 0; i < forecast->operations.count; i++)
        operation_row(checker, &rows, forecast->operations.items[i].name)->count.predicted =
            forecast->operations.items[i].count;
    for (size_t i = 0; i < tally->items.count; i++)
        if (!totals[i].counted)
            operation_row(checker, &rows, tally->items.items[i]->operation)->count.counted = NULL;
    for (size_t i = 0; !forecast->formula && i < check->operations.count; i++)
        check->operations.items[i].count.predicted = NULL;
    VECTOR_SORT(check->operations, by_name);
}

static bool add_operations(Checker *checker)
{
    const Workspace *work = checker->work;
    const size_t count = checker->tally->items.count + 1;
    const Expr **counted = counted_items(checker);
    const Expr **forecasts = ARENA_ARRAY(work->arena, const Expr *, count);
    Pair *totals = ARENA_ARRAY(work->arena, Pair, count);
    for (size_t i = 0; i < count; i++) {
        forecasts[i] = predicted(checker, &checker->items[i]);
        totals[i] = (Pair){forecasts[i], counted[i]};
    }
    Derivation *as_counted = price(checker, counted);
    const Derivation *as_predicted = as_counted ? price(checker, forecasts) : NULL;
    if (!as_predicted)
        return false;
    list_operations(checker, as_predicted, as_counted, totals);
    checker->check->time = (Pair){as_predicted->formula, as_counted->formula};
    checker->check->unit = as_counted->unit;
    advise_of_missing_rows(work, (DerivationList){&as_counted, 1});
    return true;
}

static void add_lines_and_flows(const Checker *checker)
{
    Check *check = checker->check;
    const Expr *const *counts = check->run->total.blocks;
    for (size_t i = 0; i < check->lines.count; i++)
        check->lines.items[i].count =
            (Pair){predicted(checker, &checker->lines[i]),
                   if_seen(checker, counts[check->lines.items[i].block->id])};
    for (size_t i = 0; i < checker->named->open.count; i++) {
        const OpenFlow flow = checker->named->open.items[i];
        VECTOR_PUSH(checker->work->arena, check->open,
                    (OpenCount){flow, if_seen(checker, counts[flow.block->id])});
    }
}

bool checker_add_totals(Checker *checker)
{
    add_lines_and_flows(checker);
    return add_operations(checker);
}
