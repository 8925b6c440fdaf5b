/* Fourier-Motzkin elimination that keeps one bound for each term, the one that was tightest in the
 * calls. Whichever is kept, the result is a true bound. */
#include "measure/clock/avr/term_bounds.h"

typedef struct {
    const Evidence *evidence;
    Arena *arena;
    Algebra *algebra;
    CycleTerms terms;
    double *totals;   /* of each term over the calls */
    bool *is_pending; /* it is still to be eliminated */
    VECTOR(TermFactors) not_negative;
} Bounder;

static ExprSign sign_of(const Bounder *self, TermFactors sum, size_t term)
{
    return expr_is_zero(sum[term]) ? SIGN_ZERO : expr_sign(self->algebra, sum[term]);
}

static TermFactors copy_of(const Bounder *self, Arena *arena, TermFactors sum)
{
    return arena_copy(arena, (const void *)sum, self->terms.count * sizeof(const Expr *));
}

static void add_at_most(Bounder *self, size_t term, const Block *block)
{
    for (size_t i = 0; i < self->terms.count; i++) {
        if (self->terms.items[i].kind != TERM_BLOCK || self->terms.items[i].block != block)
            continue;
        TermFactors sum = ARENA_ARRAY(self->arena, const Expr *, self->terms.count);
        for (size_t j = 0; j < self->terms.count; j++)
            sum[j] = expr_integer(self->algebra, (j == i) - (j == term));
        VECTOR_PUSH(self->arena, self->not_negative, sum);
    }
}

static void add_own_bounds(Bounder *self, size_t index)
{
    const CycleTerm *term = &self->terms.items[index];
    if (term->kind == TERM_ENTERED || term->kind == TERM_PATH)
        add_at_most(self, index, term->path ? term->path->block : term->block);
    if (term->kind == TERM_ENTERED)
        add_at_most(self, index, term->other);
    for (const PathFlow *path = term->path; path && path->kind != PATH_FROM; path = path->whole)
        add_at_most(self, index, path->other);
}

/* The first way of a shift's branch leaves the loop, and the second repeats it. */
static void add_shift_bound(Bounder *self, const Explanation *explanation,
                            const MachineBranch *branch)
{
    if (!branch->instruction->most_passes || branch->site)
        return;
    const Expr *most = expr_integer(self->algebra, branch->instruction->most_passes);
    TermFactors sum = copy_of(self, self->arena, explanation->ways[branch->ways.items[0]->id]);
    for (size_t i = 0; i < self->terms.count; i++)
        sum[i] = expr_sub(self->algebra, expr_mul(self->algebra, most, sum[i]),
                          explanation->ways[branch->ways.items[1]->id][i]);
    VECTOR_PUSH(self->arena, self->not_negative, sum);
}

/* The sum that bounds the term most tightly from above; NULL if none does. One without other terms
 * that are to go is better, since replacing those would loosen it. */
static TermFactors upper_bound(const Bounder *self, size_t term, bool *is_final)
{
    TermFactors best = NULL;
    double least = 0;
    for (size_t i = 0; i < self->not_negative.count; i++) {
        TermFactors sum = self->not_negative.items[i];
        if (sign_of(self, sum, term) != SIGN_NEGATIVE)
            continue;
        double total = 0;
        bool is_free = true;
        for (size_t j = 0; j < self->terms.count; j++) {
            const bool is_symbol = self->terms.items[j].kind >= TERM_PATH;
            if (j == term || expr_is_zero(sum[j]))
                continue;
            total -= self->totals[j] * expr_to_double(self->algebra, sum[j]) /
                     expr_to_double(self->algebra, sum[term]);
            is_free &= !is_symbol || sign_of(self, sum, j) == SIGN_NEGATIVE;
        }
        if (!best || is_free > *is_final || (is_free == *is_final && total < least)) {
            best = sum;
            least = total;
            *is_final = is_free;
        }
    }
    return best ? copy_of(self, self->arena, best) : NULL;
}

/* Makes the sum no smaller, and free of the term if that can be done. */
static void raise_sum(const Bounder *self, TermFactors sum, size_t term, TermFactors bound)
{
    Algebra *algebra = self->algebra;
    if (sign_of(self, sum, term) != SIGN_POSITIVE) {
        sum[term] = expr_zero();
    } else if (bound) {
        const Expr *times = expr_div(algebra, sum[term], bound[term]);
        for (size_t i = 0; i < self->terms.count; i++)
            if (!expr_is_zero(bound[i]))
                sum[i] = expr_sub(algebra, sum[i], expr_mul(algebra, times, bound[i]));
    }
}

/* A term whose bound needs others goes before those, so that it can cancel them. */
static size_t next_term(const Bounder *self)
{
    size_t chosen = 0;
    for (size_t i = self->terms.count; i-- > 0;) {
        bool is_final = true;
        if (!self->is_pending[i])
            continue;
        if (upper_bound(self, i, &is_final) && !is_final)
            return i;
        chosen = chosen ? chosen : i;
    }
    return chosen;
}

static bool is_used(const Bounder *self, size_t term)
{
    for (size_t i = 0; i < self->not_negative.count; i++)
        if (!expr_is_zero(self->not_negative.items[i][term]))
            return true;
    return false;
}

static void survey_terms(Bounder *self, bool for_cases)
{
    const Flows *flows = self->evidence->program->flows;
    for (size_t i = 0; i < self->terms.count; i++) {
        const CycleTerm *term = &self->terms.items[i];
        for (size_t j = 0; j < self->evidence->calls.count; j++)
            self->totals[i] += (double)term->values[j];
        const bool is_open = for_cases && term->kind == TERM_ENTERED &&
                             !(block_count_is_closed(flows, term->block) &&
                               block_count_is_closed(flows, term->other));
        self->is_pending[i] = term->kind == TERM_LIBRARY ||
                              ((term->kind >= TERM_PATH || is_open) && is_used(self, i));
        if (self->is_pending[i])
            add_own_bounds(self, i);
    }
}

static void negate(const Bounder *self, TermFactors sum)
{
    for (size_t i = 0; i < self->terms.count; i++)
        sum[i] = expr_neg(self->algebra, sum[i]);
}

TermFactors term_bound(const Evidence *evidence, const Explanation *explanation, TermFactors sum,
                       Extreme extreme, bool for_cases)
{
    const Workspace *work = evidence->program->work;
    Bounder self = {evidence, arena_new(), work->algebra, .terms = explanation->terms};
    self.totals = ARENA_ARRAY(self.arena, double, self.terms.count);
    self.is_pending = ARENA_ARRAY(self.arena, bool, self.terms.count);
    for (size_t i = 0; i < evidence->graph->ways.count; i++)
        if (explanation->ways[i])
            VECTOR_PUSH(self.arena, self.not_negative,
                        copy_of(&self, self.arena, explanation->ways[i]));
    for (size_t i = 0; i < evidence->graph->branches.count; i++)
        add_shift_bound(&self, explanation, evidence->graph->branches.items[i]);
    survey_terms(&self, for_cases);
    TermFactors result = copy_of(&self, work->arena, sum);
    if (extreme == EXTREME_BEST)
        negate(&self, result);
    for (size_t term; (term = next_term(&self));) {
        TermFactors bound = upper_bound(&self, term, &(bool){false});
        self.is_pending[term] = false;
        raise_sum(&self, result, term, bound);
        for (size_t i = 0; i < self.not_negative.count; i++)
            raise_sum(&self, self.not_negative.items[i], term, bound);
    }
    if (extreme == EXTREME_BEST)
        negate(&self, result);
    arena_free(self.arena);
    return result;
}
