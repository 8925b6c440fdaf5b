#include "formulas/sensitivity.h"

#include "formulas/advice.h"
#include "formulas/expansion.h"
#include "formulas/regions.h"
#include "symbolic/calculus.h"

#include <math.h>
#include <strings.h>

static Derivation *with_name_free(const Workspace *work, const Derivation *derivation,
                                  const char *name)
{
    Bindings bindings = bindings_copy(work->arena, &derivation->bindings);
    bindings_leave_free(work->arena, &bindings, name);
    return derivation_rebind(work, derivation, &bindings);
}

typedef struct {
    const Workspace *work;
    const Derivation *derivation; /* before the name is freed */
    const Expr *symbol;
} Freeing;

static bool is_outgrown(void *context, const Expr *written, const Expr *bound)
{
    (void)written;
    const Freeing *freeing = context;
    return expr_eventual_sign(freeing->work->algebra, bound, freeing->symbol) == SIGN_NEGATIVE;
}

static bool excludes_the_values(void *context, const Expr *written, const Expr *bound)
{
    (void)bound;
    const Freeing *freeing = context;
    const Expr *value = expansion_try(freeing->derivation->expansion, written);
    return value && is_negative_in_piece(freeing->work, freeing->derivation, value);
}

const Expr *leading_term_of(const Workspace *work, const Derivation *derivation, const char *name,
                            const Derivation **piece)
{
    Derivation *freed = with_name_free(work, derivation, name);
    if (!freed || !require_occurrence(work, (DerivationList){&freed, 1}, name))
        return NULL;
    const Expr *symbol = expr_symbol(work->algebra, name);
    *piece = freed =
        derivation_beyond(work, freed, is_outgrown, &(Freeing){work, derivation, symbol});
    if (!freed)
        return NULL;
    const Expr *term = expr_leading_term(work->algebra, freed->formula, symbol);
    if (!workspace_check(work, derivation->subject->name))
        return NULL;
    if (!term)
        report_error(work->diagnostics, NOWHERE,
                     "%s: cannot tell which term leads as %s grows: that depends on another name, "
                     "or the largest parts cancel",
                     derivation->subject->name, name);
    return term;
}

/* Even an unbound name must be freed if a program's constant may follow it. */
static const Expr *formula_in(const Workspace *work, const Derivation *derivation,
                              const Sensitivity *row)
{
    if (!row->value && !derivation->constants.count)
        return derivation->formula;
    const Derivation *freed = with_name_free(work, derivation, row->name);
    if (freed)
        freed =
            derivation_beyond(work, freed, excludes_the_values, &(Freeing){work, derivation, NULL});
    return freed ? freed->formula : NULL;
}

static void differentiate(const Workspace *work, const Derivation *derivation, Sensitivity *row)
{
    Algebra *algebra = work->algebra;
    Diagnostics silence = diagnostics_to(NULL);
    const Workspace quiet = {.arena = work->arena, .algebra = algebra, .diagnostics = &silence};
    const Expr *symbol = expr_symbol(algebra, row->name);
    const Expr *value = derivation_value(&quiet, derivation, symbol);
    row->value = value == symbol ? NULL : value;
    const Expr *formula = formula_in(&quiet, derivation, row);
    const Expr *slope = formula ? expr_derivative(algebra, formula, symbol) : NULL;
    row->derivative = slope ? derivation_value(&quiet, derivation, slope) : NULL;
    if (!workspace_check(&quiet, ""))
        row->derivative = NULL;
    row->elasticity = NAN;
    if (row->derivative && row->value && expr_is_zero(row->value))
        row->elasticity = 0;
    else if (row->derivative && row->value)
        row->elasticity = expr_to_double(algebra, row->derivative) *
                          expr_to_double(algebra, row->value) /
                          expr_to_double(algebra, derivation->formula);
}

static int by_influence(const void *left, const void *right)
{
    const Sensitivity *first = left, *second = right;
    const double sizes[] = {fmax(fabs(first->elasticity), -1), fmax(fabs(second->elasticity), -1)};
    if (sizes[0] != sizes[1])
        return ORDER_OF(sizes[1], sizes[0]);
    if (first->is_time_variable != second->is_time_variable)
        return ORDER_OF(first->is_time_variable, second->is_time_variable);
    return strcasecmp(first->name, second->name);
}

static void add_row(const Workspace *work, const Derivation *derivation, const Entry *entry,
                    Sensitivities *result)
{
    if (result->rows.count == SENSITIVITY_LIMIT) {
        result->omitted++;
        return;
    }
    const bool is_time = expansion_is_time_variable(derivation->expansion, entry->name);
    Sensitivity row = {is_time ? upper_case(work->arena, entry->name) : entry->name, is_time,
                       .value = NULL};
    differentiate(work, derivation, &row);
    if (!row.derivative || !expr_is_zero(row.derivative))
        VECTOR_PUSH(work->arena, result->rows, row);
}

const Sensitivities *sensitivities_of(const Workspace *work, const Derivation *derivation)
{
    Sensitivities *result = ARENA_NEW(work->arena, Sensitivities);
    const EntryList entries = expansion_scope(derivation->expansion)->entries;
    for (int wants_times = 1; wants_times >= 0; wants_times--) {
        for (size_t i = 0; i < entries.count; i++) {
            const Entry *entry = entries.items[i];
            if (entry->walk == WALK_DONE && (entry->cost || !entry->uses.count) &&
                strcasecmp(entry->name, derivation->flows ? "" : derivation->entry) != 0 &&
                expansion_is_time_variable(derivation->expansion, entry->name) == wants_times)
                add_row(work, derivation, entry, result);
        }
    }
    VECTOR_SORT(result->rows, by_influence);
    return result;
}
