#include "measure/clock/avr/explanation.h"

#include "measure/clock/avr/matching.h"

/* A call of the library with more branches than this, as in arithmetic on floats, is one term. */
enum { MOST_LIBRARY_BRANCHES = 8 };

static bool is_opaque(const MachineBranch *branch)
{
    return branch && branch->inner_count > MOST_LIBRARY_BRANCHES;
}

static bool is_inside_opaque(const MachineWay *way)
{
    return way->branch && is_opaque(way->branch->site);
}

/* ---- What is known beforehand ---- */

static long *values_in(const Explainer *self, ObservedCalls calls, const Quantity *quantity)
{
    long *values = ARENA_ARRAY(self->arena, long, calls.count + 1);
    for (size_t j = 0; j < quantity->branch->ways.count; j++) {
        const size_t way = quantity->branch->ways.items[j]->id;
        for (size_t i = 0; i < calls.count && (!quantity->way || quantity->way->id == way); i++)
            values[i] += calls.items[i]->ways[way];
    }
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

/* The law is not stated for a branch that the library calls back in a way that is not followed. */
static void state_conservation(const Explainer *self)
{
    const MachineGraph *graph = self->evidence->graph;
    EchelonRow *rows = ARENA_ARRAY(self->scratch, EchelonRow, graph->branches.count);
    for (size_t i = 0; i < graph->branches.count; i++)
        if (!is_opaque(graph->branches.items[i]->site))
            rows[i] = quantity_row(self->system, &(Quantity){.branch = graph->branches.items[i]});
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
        explainer_state(self, fixed);
    }
    for (size_t i = 0; i < graph->branches.count; i++)
        if (rows[i].cells)
            explainer_state(self, rows[i]);
}

/* ---- What stays open ---- */

static void leave_open(Explainer *self, Quantity *quantity)
{
    CycleTerms *terms = &self->result.terms;
    VECTOR_PUSH(self->arena, *terms, (CycleTerm){TERM_WAY, quantity->values, .way = quantity->way});
    quantity_try_multiple(self, quantity, terms->count - 1, 1);
    if (self->basis)
        terms_insert(self->basis, *terms, terms->count - 1, &(EchelonRow){0});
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
                if (!quantity_is_known(self, way) &&
                    (!rarest ||
                     explainer_total(self, way->values) < explainer_total(self, rarest->values)))
                    rarest = way;
            if (!rarest || (only_untaken && explainer_total(self, rarest->values)))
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
        match_all(&self);
    for (size_t i = 0; !self.result.has_enough_calls && i < self.quantities.count; i++)
        if (evidence->trials.count && !quantity_is_known(&self, &self.quantities.items[i]))
            match_multiple(&self, &self.quantities.items[i], TERM_CALL, TERM_CALL);
    open_the_rest(&self, false);
    write_result(&self);
    arena_free(self.scratch);
    return self.result;
}
