#include "prover/extremes/wrapping.h"

#include "prover/extremes/call_results.h"
#include "prover/extremes/lemmas.h"
#include "prover/floors.h"

#include <math.h>

enum { HUGE_NUMBER = 1 << 20, MOST_VISITS = 200 };

/* It stands in for the ends of the widest types, which are too large to be eliminated. */
static const long FAR_END = 1L << 40;

typedef struct {
    Knowledge *knowledge;
    Algebra *algebra;
    KeyMap asked; /* the entry values that are sizes unless the search fails, by symbol id */
    int visits;
} SizeSearch;

static bool needs_at_least(SizeSearch *self, const Fact *facts, const Block *block, double least);

static double shortfall(Algebra *algebra, const Fact *fact)
{
    return -expr_to_double(algebra, expr_constant_term(fact->expr));
}

bool needs_huge_value(Algebra *algebra, const Fact *facts)
{
    for (const Fact *at = facts; at; at = at->before)
        if (shortfall(algebra, at) > HUGE_NUMBER)
            return true;
    return false;
}

/* A routine that calls itself must not make it much greater in each call. */
static bool is_given_sizes(SizeSearch *self, const Placeholder *entry, bool is_negated)
{
    Knowledge *knowledge = self->knowledge;
    const RoutineGraph *routine = entry->block->owner;
    const uint64_t key = key_of_pair((uint32_t)expr_symbol_id(entry->symbol), is_negated);
    if (keymap_get(&self->asked, key) || (is_negated && !entry->variable->type.is_signed))
        return true;
    keymap_put(knowledge->solver->arena, &self->asked, key, entry);
    const Expr *value = is_negated ? expr_neg(self->algebra, entry->symbol) : entry->symbol;
    const Fact *is_far =
        facts_and(knowledge->inequalities, NULL,
                  expr_sub(self->algebra, value, expr_integer(self->algebra, FAR_END)));
    for (size_t i = 0; i < routine->callers.count; i++) {
        const CallSite *site = routine->callers.items[i];
        if (ssa_may_run(knowledge->ssa, site->block) &&
            !needs_at_least(
                self, facts_at_call(knowledge, is_far, site, substitution_new(self->algebra)),
                site->block,
                site->block->owner == routine ? (double)(FAR_END - HUGE_NUMBER) : HUGE_NUMBER))
            return false;
    }
    return true;
}

/* Whether one of the fact's terms must be at least so large. */
static bool has_a_term_of(const SizeSearch *self, const Fact *fact, double least)
{
    double weight = 0;
    for (size_t i = 0; i < fact->form->terms.count; i++)
        weight += fmax((double)fact->form->terms.items[i].coefficient, 0);
    return shortfall(self->algebra, fact) >= least * fmax(weight, 1);
}

static bool is_of_sizes(SizeSearch *self, const Fact *fact)
{
    for (size_t i = 0; i < fact->form->terms.count; i++) {
        const LinearTerm term = fact->form->terms.items[i];
        const ExprList symbols = expr_symbols(self->algebra, term.monomial);
        for (size_t j = 0; j < symbols.count; j++) {
            const Placeholder *own =
                placeholder_of(self->knowledge->placeholders, symbols.items[j]);
            if (own && own->kind == PLACEHOLDER_ENTRY &&
                !is_given_sizes(self, own, term.coefficient < 0))
                return false;
        }
    }
    return true;
}

static bool is_plain(void *context, const Expr *monomial)
{
    (void)context;
    return has_no_atoms(monomial);
}

static bool needs_at_least(SizeSearch *self, const Fact *facts, const Block *block, double least)
{
    Knowledge *knowledge = self->knowledge;
    if (++self->visits > MOST_VISITS || !is_reducible(knowledge->ssa, block->owner))
        return false;
    const Question question = {block, ssa_loop_of(knowledge->ssa, block), .given = facts};
    const Disjunction all = steady_situations_at(knowledge, &question, (ExprList){0}, NULL);
    for (size_t i = 0; i < all.count; i++) {
        const Fact *plain = NULL, *simplest = NULL;
        if (!facts_project(knowledge->inequalities,
                           facts_with_lemmas(knowledge->inequalities, all.items[i], NULL), is_plain,
                           NULL, &plain))
            continue;
        for (const Fact *at = plain; at; at = at->before)
            if (has_a_term_of(self, at, least) &&
                (!simplest || at->form->terms.count < simplest->form->terms.count))
                simplest = at;
        if (!simplest || !is_of_sizes(self, simplest))
            return false;
    }
    return true;
}

bool needs_huge_size(Knowledge *knowledge, const Fact *facts, const Block *block)
{
    Algebra *algebra = knowledge->solver->algebra;
    SizeSearch self = {knowledge, algebra, .visits = 0};
    const Fact *nearer = NULL;
    for (const Fact *at = facts; at; at = at->before) {
        const Expr *line = expr_sub(algebra, at->expr, expr_constant_term(at->expr));
        nearer = facts_and(knowledge->inequalities, nearer,
                           shortfall(algebra, at) > (double)FAR_END
                               ? expr_sub(algebra, line, expr_integer(algebra, FAR_END))
                               : at->expr);
    }
    return needs_at_least(&self, nearer, block, HUGE_NUMBER);
}
