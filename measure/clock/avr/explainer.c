#include "measure/clock/avr/explainer.h"

EchelonRow quantity_row(Echelon *system, const Quantity *quantity)
{
    const EchelonRow row = echelon_row(system);
    for (size_t i = 0; i < quantity->branch->ways.count; i++)
        if (!quantity->way || quantity->way == quantity->branch->ways.items[i])
            echelon_add_to(system, row, quantity->branch->ways.items[i]->id, 1);
    return row;
}

bool quantity_is_known(const Explainer *self, Quantity *quantity)
{
    if (!quantity->is_known) {
        Arena *scratch = arena_new();
        Echelon *view = echelon_view(scratch, self->system);
        EchelonRow row = quantity_row(view, quantity);
        quantity->is_known = echelon_reduce(view, &row);
        arena_free(scratch);
    }
    return quantity->is_known;
}

void explainer_state(const Explainer *self, EchelonRow row)
{
    if (!echelon_reduce(self->system, &row))
        echelon_insert(self->system, row);
}

bool quantity_try_sum(const Explainer *self, Quantity *quantity, TermSum sum)
{
    if (!trial_check_accept(self->trials, sum, quantity->in_trials)) {
        *quantity->is_refuted = true;
        return false;
    }
    const EchelonRow row = quantity_row(self->system, quantity);
    for (size_t i = 0; i < sum.count; i++)
        echelon_add_to(self->system, row, self->system->pivot_columns + sum.items[i].term,
                       -sum.items[i].factor);
    explainer_state(self, row);
    quantity->is_known = true;
    return true;
}

bool quantity_try_multiple(const Explainer *self, Quantity *quantity, size_t term, long factor)
{
    return quantity_try_sum(self, quantity, (TermSum){&(TermMultiple){term, factor}, 1, 1});
}

long explainer_total(const Explainer *self, const long *values)
{
    long total = 0;
    for (size_t i = 0; i < self->evidence->calls.count; i++)
        total += values[i];
    return total;
}
