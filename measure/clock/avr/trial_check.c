#include "measure/clock/avr/trial_check.h"

#include "kirchhoff/probes.h"

/* A row says that a sum of probes and of terms that are no blocks has these values in the trials.
 */
struct TrialCheck {
    Arena *arena;
    const Evidence *evidence;
    const CycleTerms *terms;
    Algebra *algebra;
    size_t probe_count;
    size_t first_symbol; /* the id of the first probe's */
    Counts counts;       /* in those symbols */
    Echelon *known;
};

static void add_probes(const TrialCheck *self, EchelonRow row, const Expr *count, long factor)
{
    const Expr *multiple = expr_mul(self->algebra, count, expr_integer(self->algebra, factor));
    for (size_t i = 0; i < expr_term_count(multiple); i++)
        if (expr_factor_count(multiple, i))
            echelon_add_number(self->known, row,
                               expr_symbol_id(expr_factor(multiple, i, 0).base) -
                                   self->first_symbol,
                               expr_term_coefficient(multiple, i));
}

/* A trial may break an annotation, but not a proof that the count is a number. */
static void add_block(const TrialCheck *self, EchelonRow row, const Block *block, long factor)
{
    const ClockedProgram *program = self->evidence->program;
    long number;
    if (!program->graph->claims.count && expr_get_long(flows_count(program->flows, block), &number))
        add_probes(self, row, self->counts.runs, number * factor);
    else
        add_probes(self, row, self->counts.blocks[block->id], factor);
}

static void add_term(const TrialCheck *self, EchelonRow row, TermMultiple part)
{
    const CycleTerm *term = &self->terms->items[part.term];
    if (term->kind == TERM_CALL)
        add_probes(self, row, self->counts.runs, part.factor);
    else if (term->kind == TERM_BLOCK)
        add_block(self, row, term->block, part.factor);
    else
        echelon_add_to(self->known, row, self->probe_count + part.term, part.factor);
}

static bool accept_row(const TrialCheck *self, EchelonRow row, const long *values)
{
    for (size_t i = 0; i < self->evidence->trials.count; i++)
        echelon_add_to(self->known, row, self->known->pivot_columns + i, values[i]);
    if (echelon_reduce(self->known, &row))
        return echelon_others_are_zero(self->known, row);
    echelon_insert(self->known, row);
    return true;
}

/* NULL if they are not known. */
static long *values_of_block(const TrialCheck *self, const Block *block)
{
    EchelonRow row = echelon_row(self->known);
    add_block(self, row, block, -1);
    if (!echelon_reduce(self->known, &row))
        return NULL;
    long *values = ARENA_ARRAY(self->arena, long, self->evidence->trials.count + 1);
    for (size_t i = 0; i < self->evidence->trials.count; i++)
        if (!expr_get_long(echelon_other(self->known, self->algebra, row, i), &values[i]))
            return NULL;
    return values;
}

static void learn_entries(const TrialCheck *self, size_t index)
{
    const CycleTerm *term = &self->terms->items[index];
    long *passes = values_of_block(self, term->block);
    const long *arrivals = passes ? values_of_block(self, term->other) : NULL;
    if (!arrivals)
        return;
    for (size_t i = 0; i < self->evidence->trials.count; i++)
        passes[i] = passes[i] < arrivals[i] ? passes[i] : arrivals[i];
    const EchelonRow row = echelon_row(self->known);
    add_term(self, row, (TermMultiple){index, 1});
    accept_row(self, row, passes);
}

bool trial_check_accept(TrialCheck *self, TermSum sum, const long *values)
{
    const EchelonRow row = echelon_row(self->known);
    for (size_t i = 0; i < sum.count; i++) {
        if (self->terms->items[sum.items[i].term].kind == TERM_ENTERED)
            learn_entries(self, sum.items[i].term);
        add_term(self, row, sum.items[i]);
    }
    return accept_row(self, row, values);
}

bool trial_check_knows(TrialCheck *self, size_t term)
{
    Arena *scratch = arena_new();
    Echelon *view = echelon_view(scratch, self->known);
    TrialCheck copy = *self;
    copy.known = view;
    EchelonRow row = echelon_row(view);
    add_term(&copy, row, (TermMultiple){term, 1});
    const bool is_known = echelon_reduce(view, &row);
    arena_free(scratch);
    return is_known;
}

TrialCheck *trial_check_new(Arena *arena, const Evidence *evidence, const CycleTerms *terms,
                            size_t room)
{
    Algebra *algebra = evidence->program->work->algebra;
    const Probes *probes = probes_place(arena, algebra, evidence->program->graph);
    const size_t count = probes->blocks.count;
    const Expr **symbols = ARENA_ARRAY(arena, const Expr *, count);
    for (size_t i = 0; i < count; i++)
        symbols[i] = expr_fresh_symbol(algebra, "probe");
    TrialCheck *self = ARENA_NEW(arena, TrialCheck);
    *self = (TrialCheck){arena,
                         evidence,
                         terms,
                         algebra,
                         count,
                         count ? expr_symbol_id(symbols[0]) : 0,
                         probes_recover(arena, probes, symbols),
                         echelon_new(arena, count + room, evidence->trials.count)};
    long *ones = ARENA_ARRAY(arena, long, evidence->trials.count + 1);
    for (size_t i = 0; i < evidence->trials.count; i++)
        ones[i] = 1;
    trial_check_accept(self, (TermSum){&(TermMultiple){0, 1}, 1, 1}, ones);
    return self;
}
