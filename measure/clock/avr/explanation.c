#include "measure/clock/avr/explanation.h"

#include "measure/clock/avr/trial_check.h"

#include <string.h>

enum { CONFIRMING_CALLS = 3, CALLS_WITHOUT_LINE = 8 };
/* A call of the library with more branches than this, as in arithmetic on floats, is one term. */
enum { MOST_LIBRARY_BRANCHES = 8 };

/* What an equation is sought for: the count of one way, or of all ways of a branch. */
typedef struct {
    const MachineBranch *branch;
    const MachineWay *way; /* or NULL */
    long *values, *in_trials;
    bool *is_refuted; /* a trial has contradicted an equation that held in all calls */
    bool is_known;
} Quantity;

typedef struct {
    const Evidence *evidence;
    Arena *arena, *scratch;
    Algebra *algebra;
    Explanation result;
    size_t room; /* for terms */
    VECTOR(Quantity) quantities;
    const Block **deciders; /* by Block.id: the block whose test chooses it */
    Echelon *system;        /* sums of ways and terms that are zero */
    Echelon *basis;         /* of the terms' values in the calls */
    Echelon *source_basis;  /* the same, without those that are symbols */
    TrialCheck *trials;
    size_t distinct_calls;
} Explainer;

static bool is_opaque(const MachineBranch *branch)
{
    return branch && branch->inner_count > MOST_LIBRARY_BRANCHES;
}

static bool is_inside_opaque(const MachineWay *way)
{
    return way->branch && is_opaque(way->branch->site);
}

/* ---- Quantities and equations ---- */

static long *values_in(const Explainer *self, ObservedCalls calls, const Quantity *quantity)
{
    long *values = ARENA_ARRAY(self->arena, long, calls.count + 1);
    for (size_t i = 0; i < calls.count; i++)
        for (size_t j = 0; j < quantity->branch->ways.count; j++)
            if (!quantity->way || quantity->way == quantity->branch->ways.items[j])
                values[i] += calls.items[i]->ways[quantity->branch->ways.items[j]->id];
    return values;
}

static void add_quantity(Explainer *self, Quantity quantity)
{
    quantity.values = values_in(self, self->evidence->calls, &quantity);
    quantity.in_trials = values_in(self, self->evidence->trials, &quantity);
    VECTOR_PUSH(self->scratch, self->quantities, quantity);
}

/* The user's code comes first, since the library's branches are never the source's. */
static void add_quantities(Explainer *self, bool is_library)
{
    const MachineGraph *graph = self->evidence->graph;
    for (size_t i = 0; i < graph->branches.count; i++) {
        const MachineBranch *branch = graph->branches.items[i];
        if ((branch->site != NULL) != is_library || is_opaque(branch->site))
            continue;
        bool *flags = ARENA_ARRAY(self->scratch, bool, 2);
        for (size_t j = 0; j < branch->ways.count; j++)
            add_quantity(self, (Quantity){branch, branch->ways.items[j], .is_refuted = flags});
        add_quantity(self, (Quantity){branch, NULL, .is_refuted = flags + 1});
    }
}

static EchelonRow row_of(Echelon *system, const Quantity *quantity)
{
    const EchelonRow row = echelon_row(system);
    for (size_t i = 0; i < quantity->branch->ways.count; i++)
        if (!quantity->way || quantity->way == quantity->branch->ways.items[i])
            echelon_add_to(system, row, quantity->branch->ways.items[i]->id, 1);
    return row;
}

static bool is_known(const Explainer *self, Quantity *quantity)
{
    if (!quantity->is_known) {
        Arena *scratch = arena_new();
        Echelon *view = echelon_view(scratch, self->system);
        EchelonRow row = row_of(view, quantity);
        quantity->is_known = echelon_reduce(view, &row);
        arena_free(scratch);
    }
    return quantity->is_known;
}

static void state(const Explainer *self, EchelonRow row)
{
    if (!echelon_reduce(self->system, &row))
        echelon_insert(self->system, row);
}

static bool try_equation(const Explainer *self, Quantity *quantity, TermSum sum)
{
    if (!trial_check_accept(self->trials, sum, quantity->in_trials)) {
        *quantity->is_refuted = true;
        return false;
    }
    const EchelonRow row = row_of(self->system, quantity);
    for (size_t i = 0; i < sum.count; i++)
        echelon_add_to(self->system, row, self->system->pivot_columns + sum.items[i].term,
                       -sum.items[i].factor);
    state(self, row);
    quantity->is_known = true;
    return true;
}

static bool try_multiple(const Explainer *self, Quantity *quantity, size_t term, long factor)
{
    return try_equation(self, quantity, (TermSum){&(TermMultiple){term, factor}, 1, 1});
}

/* The law is not stated for a branch that the library calls back in a way that is not followed. */
static void state_conservation(const Explainer *self)
{
    const MachineGraph *graph = self->evidence->graph;
    EchelonRow *rows = ARENA_ARRAY(self->scratch, EchelonRow, graph->branches.count);
    for (size_t i = 0; i < graph->branches.count; i++)
        if (!is_opaque(graph->branches.items[i]->site))
            rows[i] = row_of(self->system, &(Quantity){.branch = graph->branches.items[i]});
    for (size_t i = 0; i < graph->ways.count; i++) {
        const MachineWay *way = graph->ways.items[i];
        for (size_t j = 0; j < way->reaches.count; j++) {
            EchelonRow *row = &rows[way->reaches.items[j]->id];
            if (is_inside_opaque(way))
                row->cells = NULL;
            else if (row->cells)
                echelon_add_to(self->system, *row, i, -1);
        }
        if (i > 0 && (!way->never_returns || is_inside_opaque(way)))
            continue;
        const EchelonRow fixed = echelon_row(self->system);
        echelon_add_to(self->system, fixed, i, 1);
        echelon_add_to(self->system, fixed, graph->ways.count, i == 0 ? -1 : 0);
        state(self, fixed);
    }
    for (size_t i = 0; i < graph->branches.count; i++)
        if (rows[i].cells)
            state(self, rows[i]);
}

static void leave_open(Explainer *self, Quantity *quantity)
{
    CycleTerms *terms = &self->result.terms;
    VECTOR_PUSH(self->arena, *terms, (CycleTerm){TERM_WAY, quantity->values, .way = quantity->way});
    try_multiple(self, quantity, terms->count - 1, 1);
    if (self->basis)
        terms_insert(self->basis, *terms, terms->count - 1, &(EchelonRow){0});
}

static long total_of(const Explainer *self, const long *values)
{
    long total = 0;
    for (size_t i = 0; i < self->evidence->calls.count; i++)
        total += values[i];
    return total;
}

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
            try_multiple(self, quantity, i, 1);
}

/* The least factor is taken, and of equals one that the trials can test. */
static void match_multiple(const Explainer *self, Quantity *quantity, TermKind first, TermKind last)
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
        try_multiple(self, quantity, best.term, best.factor);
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

static void match_sum(const Explainer *self, Quantity *quantity)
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
    try_equation(self, quantity, sum);
}

/* Terms that the trials can test come first. */
static Echelon *basis_of_source(const Explainer *self)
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
            if (try_multiple(self, quantity, i, 1))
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
        if (!total_of(self, (executions - i)->values))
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

static void explain_by_source(Explainer *self)
{
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        if (stage == STAGE_SUM)
            self->basis = basis_of_source(self);
        for (size_t i = 0; i < self->quantities.count; i++)
            if (!is_known(self, &self->quantities.items[i]))
                work_on(self, &self->quantities.items[i], stage);
    }
}

/* Of a branch's ways the rarest stays open, unless it follows from those that are open already. */
static void open_the_rest(Explainer *self, bool only_untaken)
{
    for (size_t i = 0; i < self->quantities.count; i++) {
        const MachineBranch *branch = self->quantities.items[i].branch;
        Quantity *ways = &self->quantities.items[i];
        for (size_t round = 0; round < branch->ways.count; round++) {
            Quantity *rarest = NULL;
            for (Quantity *way = ways; way->way; way++)
                if (!is_known(self, way) &&
                    (!rarest || total_of(self, way->values) < total_of(self, rarest->values)))
                    rarest = way;
            if (!rarest || (only_untaken && total_of(self, rarest->values)))
                break;
            if (self->basis)
                match_sum(self, rarest);
            if (!rarest->is_known)
                leave_open(self, rarest);
        }
        i += branch->ways.count;
    }
}

static void survey_calls(Explainer *self)
{
    const Evidence *evidence = self->evidence;
    const BlockList blocks = evidence->program->graph->blocks;
    KeyMap seen = {0};
    for (size_t i = 0; i < evidence->calls.count; i++) {
        uint64_t key = 0;
        for (size_t j = 0; j < blocks.count; j++)
            key = hash_mix(key + (uint64_t)evidence->calls.items[i]->blocks[j]);
        self->distinct_calls += !keymap_get(&seen, key);
        keymap_put(self->scratch, &seen, key, self);
        self->result.call_count += evidence->calls.items[i]->times;
    }
    self->source_basis = basis_of_source(self);
    self->result.calls_needed = self->source_basis->rows.count;
    self->result.has_enough_calls =
        self->result.calls_needed + CONFIRMING_CALLS <= self->result.call_count;
    self->deciders = ARENA_ARRAY(self->scratch, const Block *, blocks.count);
    for (size_t i = 0; i < blocks.count; i++)
        for (size_t j = 0; j < blocks.items[i]->successors.count; j++)
            if (blocks.items[i]->successors.count > 1)
                self->deciders[blocks.items[i]->successors.items[j]->id] = blocks.items[i];
}

/* ---- The result ---- */

static TermFactors factors_of(const Explainer *self, EchelonRow row)
{
    echelon_reduce(self->system, &row);
    TermFactors factors = ARENA_ARRAY(self->arena, const Expr *, self->result.terms.count);
    for (size_t i = 0; i < self->result.terms.count; i++)
        factors[i] = echelon_other(self->system, self->algebra, row, i);
    return factors;
}

static void add_library_term(Explainer *self, const MachineBranch *site, EchelonRow time)
{
    const Evidence *evidence = self->evidence;
    long *values = ARENA_ARRAY(self->arena, long, evidence->calls.count);
    for (size_t i = 1; i < evidence->graph->ways.count; i++) {
        const MachineWay *way = evidence->graph->ways.items[i];
        const bool is_part = way->branch == site || way->branch->site == site;
        for (size_t j = 0; is_part && j < evidence->calls.count; j++)
            values[j] += way->cycles * evidence->calls.items[j]->ways[i];
    }
    echelon_add_to(self->system, time, evidence->graph->ways.count + self->result.terms.count, 1);
    VECTOR_PUSH(self->arena, self->result.terms,
                (CycleTerm){TERM_LIBRARY, values, .way = site->ways.items[0]});
}

static void write_result(Explainer *self)
{
    const MachineGraph *graph = self->evidence->graph;
    const EchelonRow time = echelon_row(self->system);
    for (size_t i = 0; i < graph->branches.count; i++)
        if (is_opaque(graph->branches.items[i]) &&
            !graph->branches.items[i]->ways.items[0]->never_returns)
            add_library_term(self, graph->branches.items[i], time);
    self->result.ways = ARENA_ARRAY(self->arena, TermFactors, graph->ways.count);
    for (size_t i = 0; i < graph->ways.count; i++) {
        const MachineWay *way = graph->ways.items[i];
        if (is_inside_opaque(way))
            continue;
        const EchelonRow row = echelon_row(self->system);
        echelon_add_to(self->system, row, i, 1);
        self->result.ways[i] = factors_of(self, row);
        if (!is_opaque(way->branch))
            echelon_add_to(self->system, time, i, way->cycles);
    }
    self->result.time = factors_of(self, time);
}

Explanation explain_machine_flows(const Evidence *evidence)
{
    const Workspace *work = evidence->program->work;
    Explainer self = {evidence, work->arena, arena_new(), work->algebra,
                      .result.terms = terms_of_source(evidence)};
    self.room = self.result.terms.count + evidence->graph->ways.count;
    self.system = echelon_new(self.scratch, evidence->graph->ways.count, self.room);
    self.trials = trial_check_new(self.scratch, evidence, &self.result.terms, self.room);
    add_quantities(&self, false);
    add_quantities(&self, true);
    survey_calls(&self);
    state_conservation(&self);
    open_the_rest(&self, true);
    if (self.result.has_enough_calls)
        explain_by_source(&self);
    for (size_t i = 0; !self.result.has_enough_calls && i < self.quantities.count; i++)
        if (evidence->trials.count && !is_known(&self, &self.quantities.items[i]))
            match_multiple(&self, &self.quantities.items[i], TERM_CALL, TERM_CALL);
    open_the_rest(&self, false);
    write_result(&self);
    arena_free(self.scratch);
    return self.result;
}
