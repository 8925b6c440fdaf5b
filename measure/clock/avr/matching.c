#include "measure/clock/avr/matching.h"

enum { CALLS_WITHOUT_LINE = 8 };

/* ---- One term ---- */

/* 0 unless the quantity is a multiple of the term in every call. */
static long factor_of(const Explainer *self, const Quantity *quantity, const CycleTerm *term)
{
    long factor = 0;
    for (size_t i = 0; i < self->evidence->calls.count; i++) {
        if (!factor && term->values[i])
            factor = quantity->values[i] / term->values[i];
        if (quantity->values[i] != factor * term->values[i] || (term->values[i] && !factor))
            return 0;
    }
    return factor;
}

static bool shares_line(Span line, Span span)
{
    return line.source && line.source == span.source && span.start <= line.end &&
           span.end >= line.start;
}

/* How well a block suits: a way should be a way of a test, and a branch the test itself. */
typedef enum { LIKE_NOTHING, LIKE_IN_ROLE, LIKE_IN_LINE } Likeness;

static Likeness likeness_of(const Explainer *self, const Quantity *quantity, const Block *block)
{
    const Block *test = quantity->way                 ? self->deciders[block->id]
                        : block->successors.count > 1 ? block
                                                      : NULL;
    if (!test || quantity->branch->site || quantity->branch->ways.count < 2)
        return LIKE_NOTHING;
    const Construct *statement = test->statement;
    const Span line = quantity->branch->line;
    const bool is_there =
        (test->test && shares_line(line, test->test->span)) ||
        (statement && statement->control && shares_line(line, statement->control->test_span));
    return is_there ? LIKE_IN_LINE : LIKE_IN_ROLE;
}

static void match_blocks(const Explainer *self, Quantity *quantity, Likeness likeness)
{
    const CycleTerms terms = self->result.terms;
    for (size_t i = 0; i < terms.count && !quantity->is_known; i++)
        if (terms.items[i].kind == TERM_BLOCK && factor_of(self, quantity, &terms.items[i]) == 1 &&
            likeness_of(self, quantity, terms.items[i].block) == likeness &&
            (likeness == LIKE_IN_LINE || !*quantity->is_refuted))
            quantity_try_multiple(self, quantity, i, 1);
}

/* The least factor is taken, and of equals one that the trials can test. */
void match_multiple(const Explainer *self, Quantity *quantity, TermKind first, TermKind last)
{
    TermMultiple best = {0, 0};
    bool is_tested = false;
    for (size_t i = 0; i < self->result.terms.count; i++) {
        const CycleTerm *term = &self->result.terms.items[i];
        const long factor =
            term->kind >= first && term->kind <= last ? factor_of(self, quantity, term) : 0;
        if (!factor ||
            (best.factor && (factor > best.factor || (factor == best.factor && is_tested))))
            continue;
        const bool can_test = trial_check_knows(self->trials, i);
        if (factor != best.factor || can_test) {
            best = (TermMultiple){i, factor};
            is_tested = can_test;
        }
    }
    if (best.factor)
        quantity_try_multiple(self, quantity, best.term, best.factor);
}

/* ---- Sums of terms ---- */

static bool has_loops(const FlowGraph *graph)
{
    for (size_t i = 0; i < graph->blocks.count; i++)
        if (graph->blocks.items[i]->role == BLOCK_LOOP_BODY ||
            graph->blocks.items[i]->role == BLOCK_LABEL)
            return true;
    return graph->entry->callers.count > 0;
}

/* Any counts at all are a sum of as many terms as there are calls. Without loops there may be no
 * more paths than terms, and calls that repeat a path must do as confirmation. */
static bool can_confirm_sums(const Explainer *self)
{
    const size_t calls =
        has_loops(self->evidence->program->graph) ? self->distinct_calls : self->result.call_count;
    return self->basis->rows.count + CONFIRMING_CALLS <= calls;
}

void match_sum(const Explainer *self, Quantity *quantity)
{
    EchelonRow row;
    if (*quantity->is_refuted || !can_confirm_sums(self) ||
        !terms_reduce(self->basis, quantity->values, &row))
        return;
    TermSum sum = {0};
    for (size_t i = 0; i < self->result.terms.count; i++) {
        long factor;
        if (!expr_get_long(echelon_other(self->basis, self->algebra, row, i), &factor))
            return;
        if (factor)
            VECTOR_PUSH(self->scratch, sum, (TermMultiple){i, -factor});
    }
    quantity_try_sum(self, quantity, sum);
}

/* Terms that the trials can test come first. */
Echelon *basis_of_source(const Explainer *self)
{
    const CycleTerms terms = self->result.terms;
    Echelon *basis = echelon_new(self->scratch, self->evidence->calls.count, self->room);
    for (int round = 0; round < 2; round++)
        for (size_t i = 0; i < terms.count && terms.items[i].kind < TERM_PATH; i++)
            if (trial_check_knows(self->trials, i) == (round == 0))
                terms_insert(basis, terms, i, &(EchelonRow){0});
    return basis;
}

/* Whether one branch already makes every execution of the test that chooses the block. */
static bool is_accounted_for(const Explainer *self, const Block *block)
{
    const Block *test = self->deciders[block->id];
    const ObservedCalls calls = self->evidence->calls;
    for (size_t i = 0; test && i < self->quantities.count; i++) {
        const Quantity *way = &self->quantities.items[i], *executions = way;
        while (executions->way)
            executions++;
        bool is_same = way->way && way->is_known && way->branch->ways.count > 1;
        for (size_t j = 0; is_same && j < calls.count; j++)
            is_same = way->values[j] == calls.items[j]->blocks[block->id] &&
                      executions->values[j] == calls.items[j]->blocks[test->id];
        if (is_same)
            return true;
    }
    return false;
}

/* No trial can test a path flow, and there are so many that one may match by chance. So it must be
 * more than another name for other terms, and the branch must be likely to be a copy of its test.
 */
static bool is_plausible(const Explainer *self, const Quantity *quantity, const PathFlow *path)
{
    size_t calls = 0;
    bool is_whole = true;
    for (size_t i = 0; i < self->evidence->calls.count; i++) {
        calls += quantity->values[i] > 0;
        is_whole &= quantity->values[i] == self->evidence->calls.items[i]->blocks[path->block->id];
    }
    /* An arm in the last pass counts the ways out of one copy of the loop's test. */
    const Block *way = path->kind == PATH_LAST
                           ? construct_loop_around(path->block->statement)->control->done
                           : path->block;
    const bool is_on_line = way && likeness_of(self, quantity, way) == LIKE_IN_LINE;
    const bool is_likely =
        is_on_line || (way && calls >= CALLS_WITHOUT_LINE && !*quantity->is_refuted);
    if (!is_likely || is_accounted_for(self, way))
        return false;
    /* The calls from one place often do equal a sum of their caller's flows. */
    return (path->kind == PATH_FROM && is_on_line && !is_whole) ||
           !terms_reduce(self->source_basis, quantity->values, &(EchelonRow){0});
}

/* Length 0 is for the kinds that are easier to understand than PATH_AFTER. */
static void match_path(const Explainer *self, Quantity *quantity, size_t length)
{
    const CycleTerms terms = self->result.terms;
    for (size_t i = 0; i < terms.count; i++) {
        const PathFlow *path = terms.items[i].path;
        if (path && (path->kind == PATH_AFTER ? path->length : 0) == length &&
            factor_of(self, quantity, &terms.items[i]) == 1 && is_plausible(self, quantity, path)) {
            if (quantity_try_multiple(self, quantity, i, 1))
                terms_insert(self->basis, terms, i, &(EchelonRow){0});
            return;
        }
    }
}

/* ---- The order of the work ---- */

typedef enum {
    STAGE_BEFORE_UNTAKEN,
    STAGE_BLOCK_ON_LINE,
    STAGE_BLOCK,
    STAGE_MULTIPLE,
    STAGE_ENTERED,
    STAGE_SUM,
    STAGE_PATH, /* and one more for each length */
    STAGE_COUNT = STAGE_PATH + LONGEST_PATH + 1
} Stage;

static bool has_untaken_way(const Explainer *self, const Quantity *executions)
{
    for (size_t i = 1; i <= executions->branch->ways.count; i++)
        if (!explainer_total(self, (executions - i)->values))
            return true;
    return false;
}

/* How often a branch with an open way is reached is the bound on that way, so it is found first. */
static void match_before_untaken(const Explainer *self, Quantity *quantity)
{
    if (quantity->way || quantity->branch->site || !has_untaken_way(self, quantity))
        return;
    match_blocks(self, quantity, LIKE_IN_LINE);
    match_blocks(self, quantity, LIKE_IN_ROLE);
    match_blocks(self, quantity, LIKE_NOTHING);
}

static void work_on(const Explainer *self, Quantity *quantity, Stage stage)
{
    if (stage == STAGE_BEFORE_UNTAKEN) {
        match_before_untaken(self, quantity);
    } else if (stage == STAGE_BLOCK_ON_LINE || stage == STAGE_BLOCK) {
        match_blocks(self, quantity, stage == STAGE_BLOCK ? LIKE_IN_ROLE : LIKE_IN_LINE);
    } else if (stage == STAGE_ENTERED) {
        match_multiple(self, quantity, TERM_ENTERED, TERM_ENTERED);
    } else if (stage == STAGE_MULTIPLE && !*quantity->is_refuted) {
        match_multiple(self, quantity, TERM_CALL, TERM_BLOCK);
    } else if (stage >= STAGE_SUM) {
        match_sum(self, quantity);
        if (stage >= STAGE_PATH && !quantity->is_known && !quantity->branch->site)
            match_path(self, quantity, stage - STAGE_PATH);
    }
}

void match_all(Explainer *self)
{
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        if (stage == STAGE_SUM)
            self->basis = basis_of_source(self);
        for (size_t i = 0; i < self->quantities.count; i++)
            if (!quantity_is_known(self, &self->quantities.items[i]))
                work_on(self, &self->quantities.items[i], stage);
    }
}
