/* A placeholder means its latest value. That is sound because each fact comes from a block that
 * dominates the question's own, or dominates the arm that a phi was chosen from. */
#include "prover/extremes/situations.h"

#include "prover/extremes/guards.h"
#include "prover/extremes/lemmas.h"
#include "prover/floors.h"

enum {
    MOST_CONDITIONS = 48,
    MOST_JOINS = 12,
    MOST_SITUATIONS = 96,
    MOST_BRANCHINGS = 600,
    DOMINATORS_SEARCHED = 200,
    SMALL_BITS = 8
};

typedef struct {
    const Block *join, *from;
} Choice;

typedef struct {
    const Fact *facts;
    const Expr *symbols[MOST_SYMBOLS];
    const Guard *guards[MOST_CONDITIONS]; /* that are not yet among the facts */
    Choice choices[MOST_JOINS];
    size_t symbol_count, explained, guard_count, choice_count;
} Branch;

typedef struct {
    Knowledge *knowledge;
    Inequalities *inequalities;
    const Question *question;
    const Expr *pass; /* if the question is about it */
    Disjunction found;
    int branchings;
} Search;

static void explore(Search *search, Branch branch);

/* ---- Guards ---- */

static void offer(Branch *branch, const Guard *guard)
{
    const bool is_impossible = !guard->join && !guard->value.why && !guard->value.cases;
    if ((guard->symbols.count || is_impossible) && branch->guard_count < MOST_CONDITIONS)
        branch->guards[branch->guard_count++] = guard;
}

/* Those of a block and of its dominators below `top`. */
static void offer_guards(Knowledge *self, Branch *branch, const Block *block, const Block *top)
{
    for (int steps = 0; block && block != top && steps < DOMINATORS_SEARCHED; steps++) {
        const Value *stated = keymap_get(self->stated, block->id);
        offer(branch, guard_of(self, block));
        if (stated)
            offer(branch, guard_of_value(self, *stated));
        block = ssa_node(self->ssa, block)->dominator;
    }
}

static bool has_symbol(const Branch *branch, const Expr *symbol)
{
    for (size_t i = 0; i < branch->symbol_count; i++)
        if (branch->symbols[i] == symbol)
            return true;
    return false;
}

/* A test of data that nothing else mentions says nothing, though it has the same `n` in it. */
static bool is_relevant(const Search *search, const Branch *branch, const Guard *guard)
{
    bool is_shared = !guard->symbols.count, has_data = false;
    for (size_t i = 0; i < guard->symbols.count; i++) {
        const Expr *symbol = guard->symbols.items[i];
        const bool is_data = !is_steady(search->knowledge, search->question, symbol);
        const bool is_known = has_symbol(branch, symbol);
        if ((is_known && is_data) || symbol == search->pass)
            return true;
        is_shared |= is_known;
        has_data |= is_data;
    }
    return is_shared && !has_data;
}

/* ---- Branching ---- */

static void note_symbols(const Search *search, Branch *branch, const Expr *expr)
{
    const ExprList symbols = expr_symbols(search->knowledge->solver->algebra, expr);
    for (size_t i = 0; i < symbols.count && branch->symbol_count < MOST_SYMBOLS; i++)
        if (!has_symbol(branch, symbols.items[i]))
            branch->symbols[branch->symbol_count++] = symbols.items[i];
}

/* `facts` are the branch's own, and more. */
static void extend(const Search *search, Branch *branch, const Fact *facts)
{
    for (const Fact *at = facts; at != branch->facts; at = at->before)
        note_symbols(search, branch, at->expr);
    branch->facts = facts;
}

static void assume(const Search *search, Branch *branch, const Fact *more)
{
    extend(search, branch, facts_and_all(search->inequalities, branch->facts, more));
}

static bool may_branch(const Search *search)
{
    return search->found.count < MOST_SITUATIONS && search->branchings < MOST_BRANCHINGS &&
           !knowledge_is_exhausted(search->knowledge);
}

static void explore_if_possible(Search *search, const Branch *branch)
{
    search->branchings++;
    if (facts_are_consistent(search->inequalities, branch->facts))
        explore(search, *branch);
}

/* One branch for each case. `symbol` equals the value, or is at most that; NULL for a condition. */
static void explore_cases(Search *search, const Branch *branch, Value value, const Expr *symbol,
                          bool is_at_most)
{
    Inequalities *inequalities = search->inequalities;
    const bool is_several = value.cases && value.cases->next;
    if (value.why || (is_several && !may_branch(search))) {
        explore(search, *branch);
        return;
    }
    for (const Case *at = value.cases; at; at = at->next) {
        Branch next = *branch;
        const Fact *facts = facts_and_region(inequalities, next.facts, at->where);
        if (symbol && is_at_most)
            facts = facts_and(inequalities, facts,
                              expr_sub(inequalities->solver->algebra, at->expr, symbol));
        else if (symbol)
            facts = facts_and_equal(inequalities, facts, symbol, at->expr);
        extend(search, &next, facts);
        if (is_several)
            explore_if_possible(search, &next);
        else
            explore(search, next);
    }
}

static void explore_arm(Search *search, const Branch *branch, const Placeholder *phi,
                        const Block *from)
{
    if (phi)
        explore_cases(search, branch,
                      value_at_end(search->knowledge->operands, phi->variable, from), phi->symbol,
                      false);
    else
        explore_if_possible(search, branch);
}

/* All the phis of a join come from one arm. `phi` may be NULL. */
static void explore_join(Search *search, const Branch *branch, const Block *join,
                         const Placeholder *phi)
{
    const DominatorNode *node = ssa_node(search->knowledge->ssa, join);
    for (size_t i = 0; i < branch->choice_count; i++) {
        if (branch->choices[i].join == join) {
            explore_arm(search, branch, phi, branch->choices[i].from);
            return;
        }
    }
    if (branch->choice_count == MOST_JOINS || node->predecessors.count > MOST_ARMS ||
        !may_branch(search)) {
        explore(search, *branch);
        return;
    }
    for (uint32_t i = 0; i < node->predecessors.count; i++) {
        Branch next = *branch;
        next.choices[next.choice_count++] = (Choice){join, node->predecessors.items[i]};
        offer_guards(search->knowledge, &next, node->predecessors.items[i], node->dominator);
        search->branchings++;
        explore_arm(search, &next, phi, node->predecessors.items[i]);
    }
}

static void explore_later_passes(Search *search, Branch branch, const LoopKnowledge *loop,
                                 const Invariants *invariants)
{
    assume(search, &branch, invariants->later);
    for (size_t i = 0; i < MOST_LASTING && invariants->lasting[i].cases; i++)
        offer(&branch, guard_of_value(search->knowledge, invariants->lasting[i]));
    if (!invariants->while_flagged) {
        explore_if_possible(search, &branch);
        return;
    }
    explore_cases(search, &branch, loop->flag_off, NULL, false);
    assume(search, &branch, invariants->while_flagged);
    explore_cases(search, &branch, loop->flag_on, NULL, false);
}

static bool was_explained(const Search *search, const Branch *branch, const Loop *loop)
{
    for (size_t i = 0; i + 1 < branch->explained; i++) {
        const Placeholder *other =
            placeholder_of(search->knowledge->placeholders, branch->symbols[i]);
        if (other && other->kind == PLACEHOLDER_COUNTER && other->loop == loop)
            return true;
    }
    return false;
}

/* For one of its counters, or for its pass. */
static void explore_loop(Search *search, Branch *branch, const Placeholder *counter)
{
    Knowledge *self = search->knowledge;
    LoopKnowledge *loop = knowledge_of_loop(self, counter->loop);
    const size_t covered = loop->counters_covered;
    if (counter->kind == PLACEHOLDER_COUNTER)
        knowledge_ask_about(self, loop, counter);
    self->find_invariants(self, loop);
    const Invariants invariants = self->on_trial == loop->loop ? self->candidates : loop->proved;
    if (was_explained(search, branch, loop->loop) && covered == loop->counters_covered) {
        explore(search, *branch);
        return;
    }
    if (!invariants.first || !may_branch(search)) {
        explore(search, *branch);
        return;
    }
    explore_later_passes(search, *branch, loop, &invariants);
    assume(search, branch, invariants.first);
    explore_if_possible(search, branch);
}

static void explore_call(Search *search, const Branch *branch, const Placeholder *called)
{
    if (!may_branch(search)) {
        explore(search, *branch);
        return;
    }
    const Disjunction outcomes = search->knowledge->explain_call(search->knowledge, called);
    for (size_t i = 0; i < outcomes.count; i++) {
        Branch next = *branch;
        assume(search, &next, outcomes.items[i]);
        explore_if_possible(search, &next);
    }
}

/* A wide type is not taken for a bound: "at most 2147483647 passes" helps nobody. */
static void assume_type(const Search *search, Branch *branch, const Expr *symbol, bool is_data)
{
    const Solver *solver = search->knowledge->solver;
    const ScalarType type = domains_type(&solver->domains, symbol);
    const bool is_small = search->question->knows_types || (is_data && type.bits <= SMALL_BITS);
    if (type.kind != SCALAR_INTEGER || !type.bits)
        return;
    if (is_small || !type.is_signed)
        branch->facts =
            facts_and(search->inequalities, branch->facts,
                      expr_sub(solver->algebra, symbol, type_least(solver->algebra, type)));
    if (is_small)
        branch->facts =
            facts_and(search->inequalities, branch->facts,
                      expr_sub(solver->algebra, type_greatest(solver->algebra, type), symbol));
}

/* Any other test bounds the pass by itself. */
static bool ends_at_equality(Knowledge *self, const Placeholder *pass)
{
    for (size_t i = 0; i < pass->loop->exits.count && i < MOST_ARMS; i++) {
        const Arc exit = pass->loop->exits.items[i];
        const Case *only = arm_condition(self->operands, exit.from, exit.to).cases;
        const Constraint *last = only ? only->where.last : NULL;
        if (last && last->before && expr_depends_on(last->expr, pass->symbol) &&
            expr_is_zero(expr_add(self->solver->algebra, last->expr, last->before->expr)))
            return true;
    }
    return false;
}

/* A join's guard names the symbols of all its arms. To explain one from an arm that was not chosen
 * would be to assume that this arm had run too. */
static bool is_on_chosen_path(const Search *search, const Branch *branch, const Placeholder *own)
{
    const Block *block = search->question->block;
    const Dominators *dominators = ssa_dominators(search->knowledge->ssa, block->owner);
    bool is_on_path = dominates(dominators, own->block, block);
    for (size_t i = 0; i < branch->choice_count && !is_on_path; i++)
        is_on_path = branch->choices[i].from->owner == block->owner &&
                     dominates(dominators, own->block, branch->choices[i].from);
    return is_on_path;
}

static void explore_symbol(Search *search, Branch *branch, const Expr *symbol)
{
    Knowledge *self = search->knowledge;
    Placeholder *own = placeholder_of(self->placeholders, symbol);
    if (own && own->kind != PLACEHOLDER_ALIAS)
        assume_type(search, branch, symbol, own->kind == PLACEHOLDER_DATA);
    const bool is_foreign = own && own->block->owner != search->question->block->owner;
    if (!own || own->kind == PLACEHOLDER_ENTRY ||
        (is_foreign ? !is_reducible(self->ssa, own->block->owner)
                    : !is_on_chosen_path(search, branch, own)) ||
        (symbol != search->pass && is_steady(self, search->question, symbol)))
        explore(search, *branch);
    else if (own->kind == PLACEHOLDER_JOIN)
        explore_join(search, branch, own->block, own);
    else if (own->kind == PLACEHOLDER_COUNTER ||
             (own->kind == PLACEHOLDER_PASS && value_of_placeholder(self->operands, own).why &&
              (symbol != search->pass || ends_at_equality(self, own))))
        explore_loop(search, branch, own);
    else if (own->kind == PLACEHOLDER_CALLED && value_of_placeholder(self->operands, own).why)
        explore_call(search, branch, own);
    else
        explore_cases(search, branch, value_of_placeholder(self->operands, own), symbol,
                      own->kind == PLACEHOLDER_PASS &&
                          ssa_loop_holds(self->ssa, own->loop, search->question->block));
}

static void explore(Search *search, Branch branch)
{
    for (size_t i = 0; i < branch.guard_count; i++) {
        const Guard *guard = branch.guards[i];
        if (!is_relevant(search, &branch, guard))
            continue;
        branch.guards[i] = branch.guards[--branch.guard_count];
        if (guard->join)
            explore_join(search, &branch, guard->join, NULL);
        else
            explore_cases(search, &branch, guard->value, NULL, false);
        return;
    }
    if (branch.explained < branch.symbol_count) {
        branch.explained++;
        explore_symbol(search, &branch, branch.symbols[branch.explained - 1]);
        return;
    }
    const Fact *facts = facts_with_lemmas(
        search->inequalities,
        facts_and_all(search->inequalities, branch.facts, search->knowledge->assumed), NULL);
    const Expr *const *about = search->question->about;
    for (size_t i = 0; i < COUNT_OF(search->question->about) && about[i]; i++)
        if (!has_no_atoms(about[i]))
            facts = facts_with_lemmas(search->inequalities, facts, about[i]);
    if (facts_are_consistent(search->inequalities, facts))
        VECTOR_PUSH(search->knowledge->solver->arena, search->found, facts);
}

/* ---- Questions ---- */

/* The tests of a loop's passes say something of the pass, through the invariants. */
static void note_guards_of_pass(const Search *search, Branch *branch)
{
    const Loop *scope = search->question->scope;
    note_symbols(search, branch, search->pass);
    for (size_t i = 0; i < branch->guard_count; i++) {
        for (size_t j = 0; j < branch->guards[i]->symbols.count; j++) {
            const Expr *symbol = branch->guards[i]->symbols.items[j];
            const Placeholder *own = placeholder_of(search->knowledge->placeholders, symbol);
            if (own && own->loop && loop_is_within(own->loop, scope))
                note_symbols(search, branch, symbol);
        }
    }
}

Disjunction situations_at(Knowledge *self, const Question *question)
{
    Search search = {self, self->inequalities, question, .branchings = 0};
    Branch branch = {0};
    offer_guards(self, &branch, question->block, NULL);
    assume(&search, &branch, question->given);
    for (size_t i = 0; i < COUNT_OF(question->about) && question->about[i]; i++)
        note_symbols(&search, &branch, question->about[i]);
    if (question->is_about_pass) {
        search.pass = pass_symbol(self->placeholders, question->scope);
        note_guards_of_pass(&search, &branch);
    }
    explore(&search, branch);
    return search.found;
}

typedef struct {
    const Knowledge *knowledge;
    const Question *question;
    ExprList extra;
} Projection;

/* A projection may lose the test under which a logarithm has its value, so it keeps none. */
static bool has_logarithm(const Expr *expr)
{
    for (size_t term = 0; term < expr_term_count(expr); term++) {
        for (size_t i = 0; i < expr_factor_count(expr, term); i++) {
            ExprCall call;
            if (expr_get_call(expr_factor(expr, term, i).base, &call) &&
                (call.function == FUNCTION_LOG2 || call.function == FUNCTION_LOG ||
                 has_logarithm(call.first) || (call.second && has_logarithm(call.second))))
                return true;
        }
    }
    return !expr_is_polynomial(expr) && has_logarithm(expr_denominator(expr));
}

static bool is_kept(void *context, const Expr *monomial)
{
    const Projection *projection = context;
    for (size_t i = 0; i < projection->extra.count; i++)
        if (projection->extra.items[i] == monomial)
            return true;
    return is_steady(projection->knowledge, projection->question, monomial) &&
           !has_logarithm(monomial);
}

static const Fact *steady_tests_above(Knowledge *self, const Question *question, const Block *block)
{
    Branch above = {0};
    const Fact *facts = NULL;
    offer_guards(self, &above, block, NULL);
    for (size_t i = 0; i < above.guard_count; i++) {
        const Case *only = above.guards[i]->value.cases;
        for (const Constraint *at = only && !only->next ? only->where.last : NULL; at;
             at = at->before)
            if (is_steady(self, question, at->expr) && has_no_atoms(at->expr))
                facts = facts_and(self->inequalities, facts, at->expr);
    }
    return facts;
}

/* What holds of the terms of some facts by their very meaning. */
static const Fact *lemmas_for(Inequalities *inequalities, const Fact *facts, const Fact *known)
{
    for (const Fact *at = facts; at; at = at->before)
        known = facts_with_lemmas(inequalities, known, at->expr);
    return known;
}

Disjunction steady_situations_at(Knowledge *self, const Question *question, ExprList extra,
                                 const Block *context)
{
    Inequalities *inequalities = self->inequalities;
    const Disjunction all = situations_at(self, question);
    const Fact *known = context ? steady_tests_above(self, question, context) : NULL;
    Disjunction steady = {0}, reduced = {0};
    known = facts_and_all(inequalities, known, self->assumed);
    for (size_t i = 0; i < all.count; i++) {
        const Fact *projected = NULL;
        if (facts_project(inequalities, all.items[i], is_kept, &(Projection){self, question, extra},
                          &projected))
            disjunction_add(inequalities, &steady, projected);
    }
    for (size_t i = 0; i < steady.count; i++)
        disjunction_add(inequalities, &reduced,
                        facts_reduced(inequalities, steady.items[i],
                                      lemmas_for(inequalities, steady.items[i], known)));
    return reduced;
}

long least_in(Knowledge *self, Disjunction situations, const Expr *expr)
{
    long least = NO_SOLUTION;
    for (size_t i = 0; i < situations.count && least != NO_LEAST; i++) {
        const long own = facts_least(self->inequalities, situations.items[i], expr);
        least = own < least ? own : least;
    }
    return least;
}

bool holds_in(Knowledge *self, Disjunction situations, const Expr *expr)
{
    for (size_t i = 0; i < situations.count; i++)
        if (!facts_imply(self->inequalities, situations.items[i], expr))
            return false;
    return true;
}
