#include "measure/clock/avr/open_terms.h"

#include "measure/clock/avr/term_bounds.h"

#include <ctype.h>
#include <string.h>

const Expr *open_term_new_symbol(const Workspace *work, const char *name)
{
    const char *unused = name;
    for (int number = 2; expr_find_symbol(work->algebra, unused); number++)
        unused = arena_printf(work->arena, "%s_%d", name, number);
    return expr_symbol(work->algebra, unused);
}

/* UDIVMODHI4_12 lies in __udivmodhi4, as called from line 12. */
static const char *machine_name(Arena *arena, const CycleTerm *term)
{
    const MachineBranch *branch = term->way->branch;
    const char *callee = term->kind == TERM_LIBRARY ? branch->callee
                         : branch->site             ? branch->site->callee
                                                    : NULL;
    char *word = upper_case(arena, callee ? callee + strspn(callee, "_.0123456789") : "BRANCH");
    for (char *at = word; *at; at++)
        *at = isalnum((unsigned char)*at) ? *at : '_';
    return arena_printf(arena, "%s%s_%u", term->kind == TERM_LIBRARY ? "CYCLES_" : "", word,
                        span_line(branch->line));
}

const Expr *open_term_symbol(const Workspace *work, CycleTerm *term)
{
    if (!term->symbol)
        term->symbol = term->path ? expr_symbol(work->algebra, term->path->name)
                                  : open_term_new_symbol(work, machine_name(work->arena, term));
    return term->symbol;
}

const Expr *term_sum_count(const Workspace *work, const Flows *flows, CycleTerms terms,
                           TermFactors sum)
{
    const Expr *total = expr_zero();
    for (size_t i = 0; i < terms.count; i++) {
        if (expr_is_zero(sum[i]))
            continue;
        if (terms.items[i].kind >= TERM_PATH)
            open_term_symbol(work, &terms.items[i]);
        total = expr_add(work->algebra, total,
                         expr_mul(work->algebra, sum[i], term_count(flows, &terms.items[i])));
    }
    return total;
}

/* ---- Descriptions ---- */

static const Expr *in_usual_piece(const Evidence *evidence, const Explanation *explanation,
                                  TermFactors sum)
{
    const ClockedProgram *program = evidence->program;
    return term_in_piece(
        program, term_sum_count(program->work, program->flows, explanation->terms, sum), NULL);
}

/* NULL if it has no bound in the source's flows. */
static const Expr *most_of(const Evidence *evidence, const Explanation *explanation, size_t index)
{
    const CycleTerms terms = explanation->terms;
    TermFactors own = ARENA_ARRAY(evidence->program->work->arena, const Expr *, terms.count);
    for (size_t i = 0; i < terms.count; i++)
        own[i] = i == index ? expr_one() : expr_zero();
    TermFactors most = term_bound(evidence, explanation, own, EXTREME_WORST, false);
    for (size_t i = 0; i < terms.count; i++)
        if (terms.items[i].kind >= TERM_PATH && !expr_is_zero(most[i]))
            return NULL;
    return in_usual_piece(evidence, explanation, most);
}

static const char *way_meaning(const Evidence *evidence, const Explanation *explanation,
                               const CycleTerm *term)
{
    const MachineInstruction *one = term->way->branch->instruction;
    bool was_taken = false;
    for (size_t i = 0; i < evidence->calls.count; i++)
        was_taken |= term->values[i] > 0;
    return arena_printf(evidence->program->work->arena, "the branch at %s+0x%x %s, which %s",
                        one->label->name, one->address - one->label->address,
                        term->way->to == one->next ? "falls through" : "is taken",
                        !was_taken                      ? "happened in no run"
                        : explanation->has_enough_calls ? "no source flow explains"
                                                        : "too few calls were made to explain");
}

/* The machine graphs of all runs match, so a way has one id in all. */
static void widen_range(ObservedCalls calls, size_t way, long *least, long *most)
{
    for (size_t i = 0; i < calls.count; i++) {
        for (size_t j = 0; j < calls.items[i]->machine.arcs.count; j++) {
            const MachineArc arc = calls.items[i]->machine.arcs.items[j];
            if (!arc.most || machine_graph_way(calls.items[i]->graph, arc)->id != way)
                continue;
            *least = !*most || arc.least < *least ? arc.least : *least;
            *most = arc.most > *most ? arc.most : *most;
        }
    }
}

static void describe_library(const Evidence *evidence, const Explanation *explanation,
                             const CycleTerm *term, ClockOpenFlow *flow)
{
    const Workspace *work = evidence->program->work;
    long least = 0, most = 0;
    widen_range(evidence->calls, term->way->id, &least, &most);
    widen_range(evidence->trials, term->way->id, &least, &most);
    flow->meaning = arena_printf(work->arena, "cycles in %s, which depend on its data%s",
                                 term->way->branch->callee,
                                 most ? "; the range is what was seen, and no bound" : "");
    TermFactors site = explanation->ways[term->way->id];
    const Expr *calls = most ? in_usual_piece(evidence, explanation, site) : NULL;
    if (calls) {
        flow->least = expr_mul(work->algebra, expr_integer(work->algebra, least), calls);
        flow->most = expr_mul(work->algebra, expr_integer(work->algebra, most), calls);
    }
}

ClockOpenFlow open_term_described(const Evidence *evidence, const Explanation *explanation,
                                  size_t index)
{
    const Workspace *work = evidence->program->work;
    CycleTerm *term = &explanation->terms.items[index];
    ClockOpenFlow flow = {open_term_symbol(work, term),
                          term->path ? term->path->span : term->way->branch->line,
                          .least = expr_zero()};
    if (term->kind == TERM_LIBRARY) {
        describe_library(evidence, explanation, term, &flow);
        return flow;
    }
    flow.most = most_of(evidence, explanation, index);
    flow.meaning =
        arena_printf(work->arena, "%s%s",
                     term->path ? term->path->meaning : way_meaning(evidence, explanation, term),
                     flow.most ? "" : "; it has no known bound");
    return flow;
}
