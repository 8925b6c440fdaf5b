#include "measure/clock/avr/avr_formula.h"

#include "measure/clock/avr/cases.h"
#include "measure/clock/avr/open_terms.h"
#include "measure/clock/avr/prediction.h"

#include <limits.h>
#include <string.h>

typedef struct {
    const ClockedProgram *program;
    const Workspace *work;
    const Observations *observations;
    const ClockCases *cases;
    AvrFormula *result;
    VECTOR(const ObservedRun *) runs; /* in the order of the axis that decides the code */
} Writer;

/* ---- Versions of the code ---- */

static long code_value(const Writer *self, const long *point)
{
    return point[self->observations->code_axis - self->program->variation.axes.items];
}

static void sort_runs(Writer *self)
{
    for (size_t i = 0; i < self->observations->runs.count; i++) {
        const ObservedRun *run = &self->observations->runs.items[i];
        VECTOR_PUSH(self->work->arena, self->runs, run);
        size_t place = i;
        for (; place > 0 && self->observations->code_axis &&
               code_value(self, self->runs.items[place - 1]->point) > code_value(self, run->point);
             place--)
            self->runs.items[place] = self->runs.items[place - 1];
        self->runs.items[place] = run;
    }
}

static CodeVersion version_of(const Writer *self, size_t first, size_t end)
{
    Arena *arena = self->work->arena;
    CodeVersion version = {.evidence = {self->program, self->observations->paths,
                                        .graph = self->runs.items[end - 1]->graph},
                           .first = self->runs.items[first]->point,
                           .last = self->runs.items[end - 1]->point};
    for (size_t i = first; i < end; i++) {
        const ObservedRun *run = self->runs.items[i];
        for (size_t j = 0; j < run->calls.count; j++)
            VECTOR_PUSH(arena, version.evidence.calls, run->calls.items[j]);
        for (size_t j = 0; j < run->trials.count; j++)
            VECTOR_PUSH(arena, version.evidence.trials, run->trials.items[j]);
    }
    version.explanation = explain_machine_flows(&version.evidence);
    return version;
}

/* A version with too few calls to be explained may yet have a constant time at each size. */
static void add_versions(Writer *self, size_t first, size_t end)
{
    const CodeVersion whole = version_of(self, first, end);
    const bool is_split = self->observations->code_axis && !whole.explanation.has_enough_calls &&
                          end < self->runs.count;
    if (!is_split)
        VECTOR_PUSH(self->work->arena, self->result->versions, whole);
    for (size_t next = first + 1; is_split && next <= end; next++) {
        if (next < end && code_value(self, self->runs.items[next]->point) ==
                              code_value(self, self->runs.items[first]->point))
            continue;
        const CodeVersion part = version_of(self, first, next);
        VECTOR_PUSH(self->work->arena, self->result->versions, part);
        first = next;
    }
}

static bool find_versions(Writer *self)
{
    sort_runs(self);
    for (size_t first = 0, end = 1; first < self->runs.count; end++) {
        if (end < self->runs.count &&
            machine_graphs_match(self->runs.items[first]->graph, self->runs.items[end]->graph))
            continue;
        if (end < self->runs.count && !self->observations->code_axis) {
            report_error(self->work->diagnostics, self->program->graph->entry->name_span,
                         "the machine code of '%s' changes with more than one of the varied "
                         "constants; vary one at a time, or pass them as arguments",
                         self->program->graph->entry->name);
            return false;
        }
        add_versions(self, first, end);
        first = end;
    }
    return true;
}

/* A parameter n may share its symbol with the constant N, and yet have other values. */
static const Expr *constant_symbol(const Writer *self)
{
    const VariedName *axis = self->observations->code_axis;
    for (size_t i = 0; i < self->runs.count; i++) {
        const ObservedRun *run = self->runs.items[i];
        const Expr *value = expr_integer(self->work->algebra, code_value(self, run->point));
        for (size_t j = 0; j < run->calls.count; j++) {
            const Expr *seen = substitution_get(run->calls.items[j]->values, axis->symbol);
            if (seen && !expr_equal(seen, value))
                return open_term_new_symbol(self->work, axis->name);
        }
    }
    return axis->symbol;
}

static Boundaries range_of(const Writer *self, long least, long most)
{
    Algebra *algebra = self->work->algebra;
    const Expr *symbol = self->result->constant;
    Boundaries range = {0};
    if (least > LONG_MIN)
        VECTOR_PUSH(self->work->arena, range,
                    expr_sub(algebra, symbol, expr_integer(algebra, least)));
    if (most < LONG_MAX)
        VECTOR_PUSH(self->work->arena, range,
                    expr_sub(algebra, expr_integer(algebra, most), symbol));
    return range;
}

/* ---- Pieces ---- */

static void add_unknown_piece(const Writer *self, long least, long most)
{
    AvrFormula *result = self->result;
    if (least > most)
        return;
    if (!result->unknown)
        result->unknown = open_term_new_symbol(self->work, "CYCLES");
    ClockPieces *const all[] = {&result->formula.time, &result->formula.best,
                                &result->formula.worst};
    for (size_t i = 0; i < COUNT_OF(all); i++)
        VECTOR_PUSH(self->work->arena, *all[i],
                    (ClockPiece){range_of(self, least, most), result->unknown});
}

/* Its value if the version has just one; else NULL. */
static const Expr *only_value(const Writer *self, const CodeVersion *version)
{
    const bool is_single = version != &VECTOR_LAST(self->result->versions) &&
                           code_value(self, version->first) == code_value(self, version->last);
    return is_single ? expr_integer(self->work->algebra, code_value(self, version->first)) : NULL;
}

static const Expr *in_version(const Writer *self, const CodeVersion *version, const Expr *expr)
{
    const Expr *value = expr ? only_value(self, version) : NULL;
    return value ? expr_substitute(self->work->algebra, expr, self->result->constant, value) : expr;
}

/* Whether the boundary is on the constant alone, and holds at both ends of the version. */
static bool holds_throughout(const Writer *self, const CodeVersion *version, const Expr *boundary)
{
    Algebra *algebra = self->work->algebra;
    const long *ends[] = {version->first, version->last};
    bool holds = version->boundaries.count > 0;
    for (size_t i = 0; holds && i < COUNT_OF(ends); i++) {
        const ExprSign sign =
            expr_sign(algebra, expr_substitute(algebra, boundary, self->result->constant,
                                               expr_integer(algebra, code_value(self, ends[i]))));
        holds = sign == SIGN_ZERO || sign == SIGN_POSITIVE;
    }
    return holds;
}

/* The usual piece of a version that is not the last takes all that its other pieces leave. */
static bool add_pieces(const Writer *self, const CodeVersion *version, ClockPieces *all,
                       ClockPieces own)
{
    Arena *arena = self->work->arena;
    const bool is_last = version == &VECTOR_LAST(self->result->versions);
    for (size_t i = 0; i < own.count; i++) {
        const Boundaries given =
            is_last || i + 1 < own.count ? own.items[i].boundaries : (Boundaries){0};
        ClockPiece piece = {.formula = in_version(self, version, own.items[i].formula)};
        for (size_t j = 0; j < version->boundaries.count; j++)
            VECTOR_PUSH(arena, piece.boundaries, version->boundaries.items[j]);
        for (size_t j = 0; j < given.count; j++)
            if (!holds_throughout(self, version, given.items[j]))
                VECTOR_PUSH(arena, piece.boundaries, given.items[j]);
        VECTOR_PUSH(arena, *all, piece);
        if (piece.boundaries.count == version->boundaries.count && version->boundaries.count)
            break;
    }
    return own.count > 0;
}

static void list_open_terms(const Writer *self, CodeVersion *version)
{
    AvrFormula *result = self->result;
    const size_t earlier = result->inexact.count;
    const Explanation *explanation = &version->explanation;
    /* The range of one may bring in the symbol of another. */
    for (size_t i = explanation->terms.count; i-- > 0;)
        if (explanation->terms.items[i].kind == TERM_LIBRARY)
            open_term_described(&version->evidence, explanation, i);
    for (size_t i = 0; i < explanation->terms.count; i++) {
        const CycleTerm *term = &explanation->terms.items[i];
        bool is_new = term->symbol != NULL;
        for (size_t j = 0; is_new && j < result->formula.open.count; j++)
            is_new = result->formula.open.items[j].symbol != term->symbol;
        if (!is_new)
            continue;
        ClockOpenFlow flow = open_term_described(&version->evidence, explanation, i);
        flow.least = in_version(self, version, flow.least);
        flow.most = in_version(self, version, flow.most);
        VECTOR_PUSH(self->work->arena, result->formula.open, flow);
        if (term->kind != TERM_PATH)
            VECTOR_PUSH(self->work->arena, result->inexact, term->symbol);
    }
    version->is_exact = result->inexact.count == earlier;
}

/* Those of the constant alone say no more than the version's own range does. */
static void find_coincidences(const Writer *self, CodeVersion *version)
{
    if (!version->explanation.has_enough_calls || version->evidence.graph->branches.count == 0)
        return;
    const ConditionList all = terms_coincidences(&version->evidence, version->explanation.terms);
    for (size_t i = 0; i < all.count; i++) {
        const ExprList symbols = expr_symbols(self->work->algebra, all.items[i].expr);
        if (!version->boundaries.count || symbols.count > 1 ||
            symbols.items[0] != self->result->constant)
            VECTOR_PUSH(self->work->arena, version->coincidences, all.items[i]);
    }
}

static bool add_version(const Writer *self, CodeVersion *version)
{
    ClockFormula *formula = &self->result->formula;
    const Evidence *evidence = &version->evidence;
    const Explanation *explanation = &version->explanation;
    for (size_t i = 0; i < evidence->graph->branches.count; i++) {
        const MachineBranch *branch = evidence->graph->branches.items[i];
        if (branch->is_unknown && (!branch->site || branch->site->inner_count == 1))
            self->result->unfollowed = branch;
    }
    find_coincidences(self, version);
    const Expr *time =
        term_sum_count(self->work, self->program->flows, explanation->terms, explanation->time);
    return add_pieces(self, version, &formula->time,
                      clock_pieces(self->program, time, evidence_values(evidence))) &&
           add_pieces(self, version, &formula->best,
                      avr_case(self->cases, evidence, explanation, EXTREME_BEST)) &&
           add_pieces(self, version, &formula->worst,
                      avr_case(self->cases, evidence, explanation, EXTREME_WORST));
}

/* The greatest value for which the last version is known to be the code, if a greater one is known
 * not to be. */
static long end_of_last_version(const Writer *self)
{
    long end = code_value(self, VECTOR_LAST(self->observations->runs).point);
    for (size_t i = 0; i < self->observations->larger.count; i++) {
        if (!self->observations->larger.items[i].is_same)
            return end;
        end = self->observations->larger.items[i].value;
    }
    return LONG_MAX;
}

static bool counts_depend_on(const Flows *flows, const Expr *constant)
{
    for (size_t i = 0; i < flows->symbols.count; i++)
        if (flows->symbols.items[i].symbol == constant && flows->symbols.items[i].definition)
            return true;
    return false;
}

/* Small constants get code of their own, so below and between the values that were run the time is
 * not known. */
static void set_ranges(const Writer *self)
{
    const size_t count = self->result->versions.count;
    const long end = end_of_last_version(self);
    if (count == 1 && end == LONG_MAX &&
        !counts_depend_on(self->program->flows, self->result->constant))
        return;
    long next = 0;
    for (size_t i = 0; i < count; i++) {
        CodeVersion *version = &self->result->versions.items[i];
        const long first = code_value(self, version->first), last = code_value(self, version->last);
        add_unknown_piece(self, next, first - 1);
        if (count > 1 || first > 0 || end < LONG_MAX)
            version->boundaries = range_of(self, first, i + 1 < count ? last : end);
        next = last + 1;
    }
    if (end < LONG_MAX)
        add_unknown_piece(self, end + 1, LONG_MAX);
}

AvrFormula *avr_formula_of(const ClockedProgram *program, const Observations *observations,
                           AvrTarget target)
{
    const Workspace *work = program->work;
    AvrFormula *result = ARENA_NEW(work->arena, AvrFormula);
    *result =
        (AvrFormula){.formula.unit = {UNIT_CYCLES, target.hertz}, .observations = observations};
    Writer self = {program, work, observations, clock_cases_new(program), .result = result};
    if (!self.cases || !find_versions(&self))
        return NULL;
    if (observations->code_axis) {
        result->constant = constant_symbol(&self);
        set_ranges(&self);
    }
    for (size_t i = 0; i < result->versions.count; i++)
        if (!add_version(&self, &result->versions.items[i]))
            return NULL;
    clock_formula_list_open(program, &result->formula);
    for (size_t i = 0; i < result->versions.count; i++) {
        list_open_terms(&self, &result->versions.items[i]);
        predict_calls(result, &result->versions.items[i]);
    }
    if (observations->code_axis && result->versions.items[0].boundaries.count &&
        result->constant != observations->code_axis->symbol)
        VECTOR_PUSH(work->arena, result->formula.open,
                    (ClockOpenFlow){result->constant,
                                    .meaning = arena_printf(work->arena, "the constant %s",
                                                            observations->code_axis->name)});
    if (result->unknown)
        VECTOR_PUSH(work->arena, result->formula.open,
                    (ClockOpenFlow){result->unknown,
                                    .meaning = "the time at values that were not run, and for "
                                               "which the compiler may make other code"});
    return workspace_check(work, program->subject->name) ? result : NULL;
}

bool avr_formula_is_exact(const AvrFormula *formula)
{
    return !formula->inexact.count && !formula->unfollowed && !formula->misses;
}
