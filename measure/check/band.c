#include "measure/check/band.h"

#include "formulas/operation_counts.h"
#include "measure/check/equation_check.h"

#include <string.h>

/* Calls with other arguments than the one before need the bounds bound again. */
enum { MOST_BINDINGS = 256 };

/* One end of the band. */
typedef struct {
    const Derivation *general; /* NULL if the case cannot be derived */
    const Derivation *bound;   /* to the values of one call; NULL if it does not hold there */
} End;

typedef struct {
    const Workspace *work; /* it reports nothing */
    const BandRequest *request;
    End best, worst;
    Band rows;
    size_t *row_of; /* by charge; SIZE_MAX if it is no plain operation */
} Holder;

/* An operation has a row only if each of its charges is one of it. */
static void choose_rows(Holder *self)
{
    Arena *arena = self->work->arena;
    const Flows *flows = self->request->flows;
    const Charge *charges = flows->graph->charges.items;
    const size_t count = flows->graph->charges.count;
    Map weighted = {0}, places = {0};
    for (size_t i = 0; i < count; i++)
        if (charges[i].operation && flows_weighted_charge(flows, &charges[i]))
            map_put(arena, &weighted, charges[i].operation, &charges[i]);
    self->row_of = ARENA_ARRAY(arena, size_t, count);
    for (size_t i = 0; i < count; i++) {
        const char *operation = charges[i].operation;
        const size_t *known = operation ? map_get(&places, operation) : NULL;
        const bool is_plain = operation && !map_get(&weighted, operation);
        self->row_of[i] = known ? *known : is_plain ? self->rows.count : SIZE_MAX;
        if (known || !is_plain)
            continue;
        map_put(arena, &places, operation, &self->row_of[i]);
        VECTOR_PUSH(arena, self->rows,
                    (BandRow){operation, expr_zero(), expr_zero(), .counted = expr_zero()});
    }
}

/* The only conditions that may be left are on the flows that have no bound. */
static bool surely_holds(const Derivation *bound)
{
    for (size_t i = 0; i < bound->conditions.count; i++) {
        bool is_on_a_flow = false;
        for (size_t j = 0; j < bound->open_counts; j++)
            is_on_a_flow |=
                expr_depends_on(bound->conditions.items[i].expr, bound->open.items[j].symbol);
        if (!is_on_a_flow)
            return false;
    }
    return true;
}

static void bind_end(const Holder *self, End *end, const CountedCall *call)
{
    if (!end->general)
        return;
    Arena *arena = self->work->arena;
    const CounterOptions *counter = self->request->counter;
    const ProgramSymbols symbols = end->general->flows->symbols;
    Bindings bindings = bindings_copy(arena, &end->general->bindings);
    for (size_t i = 0; i < symbols.count; i++) {
        const ProgramSymbol own = symbols.items[i];
        for (size_t j = 0; !own.is_elusive && !own.is_mean && j < counter->watched.count; j++) {
            const Watch watch = counter->watched.items[j];
            const bool is_same_place =
                watch.after ? own.set_by && own.set_by->id == watch.after->id : !own.set_by;
            if (call->values[j] && watch.variable->id == own.variable->id && is_same_place)
                bindings_define(arena, &bindings, expr_symbol_name(own.symbol), call->values[j]);
        }
    }
    const Derivation *bound = derivation_rebind(self->work, end->general, &bindings);
    end->bound = bound && surely_holds(bound) ? bound : NULL;
}

static const Expr *number_at(const Holder *self, const End *end, const char *operation)
{
    const CountedItem *item =
        end->bound ? map_get(&end->bound->tally->by_operation, operation) : NULL;
    const Expr *count = item ? derivation_count(self->work, end->bound, item->count) : NULL;
    return count && expr_is_constant(count) ? count : NULL;
}

static void hold_against(Algebra *algebra, BandRow *row, Extreme extreme, const Expr *bound,
                         const Expr *counted, const CountedCall *call)
{
    const Expr **total = extreme == EXTREME_BEST ? &row->best : &row->worst;
    *total = add_times(algebra, *total, call->times, bound);
    if (!bound || row->breach.extreme != EXTREME_NONE ||
        expr_sign(algebra, expr_sub(algebra, counted, bound)) !=
            (extreme == EXTREME_BEST ? SIGN_NEGATIVE : SIGN_POSITIVE))
        return;
    row->breach.extreme = extreme;
    row->breach.call = call->first;
    row->breach.bound = bound;
    row->breach.counted = counted;
}

static void hold_call(const Holder *self, const CountedCall *call, const Expr **counted)
{
    Algebra *algebra = self->work->algebra;
    const FlowGraph *graph = self->request->flows->graph;
    for (size_t i = 0; i < self->rows.count; i++)
        counted[i] = expr_zero();
    for (size_t i = 0; i < graph->charges.count; i++)
        if (self->row_of[i] != SIZE_MAX)
            counted[self->row_of[i]] =
                expr_add(algebra, counted[self->row_of[i]],
                         call->counts.blocks[graph->charges.items[i].block->id]);
    for (size_t i = 0; i < self->rows.count; i++) {
        BandRow *row = &self->rows.items[i];
        row->counted = add_times(algebra, row->counted, call->times, counted[i]);
        hold_against(algebra, row, EXTREME_BEST, number_at(self, &self->best, row->operation),
                     counted[i], call);
        hold_against(algebra, row, EXTREME_WORST, number_at(self, &self->worst, row->operation),
                     counted[i], call);
    }
}

static bool have_same_values(const CountedCall *first, const CountedCall *second, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (first->values[i] != second->values[i] &&
            !(first->values[i] && second->values[i] &&
              expr_equal(first->values[i], second->values[i])))
            return false;
    return true;
}

static void hold_calls(Holder *self)
{
    const CountedRun *run = self->request->run;
    const Expr **counted = ARENA_ARRAY(self->work->arena, const Expr *, self->rows.count);
    for (size_t i = 0, bindings = 0; i < run->calls.count; i++) {
        const CountedCall *call = &run->calls.items[i];
        if (!i || !have_same_values(call - 1, call, self->request->counter->watched.count)) {
            self->best.bound = self->worst.bound = NULL;
            if (bindings++ < MOST_BINDINGS) {
                bind_end(self, &self->best, call);
                bind_end(self, &self->worst, call);
            }
        }
        hold_call(self, call, counted);
    }
}

static End end_of(const Workspace *work, const BandRequest *request, Extreme extreme)
{
    DeriveOptions options = request->options;
    options.pin_constants = true;
    options.extreme = extreme;
    const End end = {.general = derive(work, request->subject, options, request->bindings)};
    algebra_clear_failure(work->algebra);
    return end;
}

static int by_operation(const void *left, const void *right)
{
    return strcmp(((const BandRow *)left)->operation, ((const BandRow *)right)->operation);
}

Band band_of(const Workspace *work, const BandRequest *request)
{
    Diagnostics silence = diagnostics_to(NULL);
    Workspace quiet = *work;
    quiet.diagnostics = &silence;
    Holder self = {.work = &quiet, .request = request};
    Band band = {0};
    if (request->run->calls_not_kept)
        return band;
    self.best = end_of(&quiet, request, EXTREME_BEST);
    self.worst = end_of(&quiet, request, EXTREME_WORST);
    choose_rows(&self);
    hold_calls(&self);
    algebra_clear_failure(work->algebra);
    for (size_t i = 0; i < self.rows.count; i++) {
        const BandRow row = self.rows.items[i];
        const bool is_wide =
            row.best && row.worst ? !expr_equal(row.best, row.worst) : row.best || row.worst;
        if ((is_wide || row.breach.extreme != EXTREME_NONE) && expr_is_number(row.counted))
            VECTOR_PUSH(work->arena, band, row);
    }
    VECTOR_SORT(band, by_operation);
    return band;
}
