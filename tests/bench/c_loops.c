/* Derives each function of a C file as the entry, and says what became of that function's loops.
 *
 * usage: c_loops FILE STRIDE alone|whole [FLAGS]. `alone` hides all other functions' bodies, which
 * is far quicker and proves no more. It takes every STRIDE-th function, each in a process of its
 * own, and prints "name routines-reached exact bounded open", or "name failed". */
#include "formulas/derivation.h"
#include "parser/c/tree.h"
#include "prover/extremes/extremes.h"
#include "support/stack.h"

#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SECONDS_FOR_EACH = 300 };

typedef VECTOR(const Construct *) Loops;

/* A `do ... while (0)` is none. */
static void find_loops(Arena *arena, const Construct *statement, Loops *loops)
{
    if (construct_is_loop(statement) &&
        (statement->kind == CONSTRUCT_REPEAT ? statement->control->other_arm
                                             : statement->control->body)
            ->is_reachable)
        VECTOR_PUSH(arena, *loops, statement);
    for (const Construct *child = statement->body; child; child = child->next)
        find_loops(arena, child, loops);
}

static bool is_inside(const Construct *statement, const Construct *loop)
{
    while (statement && statement != loop)
        statement = statement->parent;
    return statement != NULL;
}

/* Its passes may rest on how often it is reached, but on nothing open in it, and on no value that
 * could not be computed. */
static bool is_exact(const Flows *flows, const Construct *loop)
{
    const ExprList used = expr_symbols(flows->algebra, flows_count(flows, loop->control->body));
    const ExprList before = expr_symbols(flows->algebra, flows_count(flows, loop->start));
    for (size_t i = 0; i < flows->open.count + flows->unknowns.count; i++) {
        const bool is_count = i < flows->open.count;
        const OpenFlow open =
            is_count ? flows->open.items[i] : flows->unknowns.items[i - flows->open.count];
        if (symbols_include(used, open.symbol) &&
            (!symbols_include(before, open.symbol) ||
             (is_count && is_inside(open.block->statement, loop))))
            return false;
    }
    return true;
}

static size_t count_bounded(const Workspace *work, const FlowGraph *graph, Loops inexact)
{
    const FlowOptions options = {
        .hints = substitution_new(work->algebra), .defined = &(Map){0}, .is_for_bounds = true};
    Flows *flows = inexact.count
                       ? flows_solve(work->arena, work->algebra, graph, options, work->diagnostics)
                       : NULL;
    Extremes *worst = flows ? extremes_new(work->arena, flows, graph, options) : NULL;
    size_t bounded = 0;
    for (size_t i = 0; worst && i < inexact.count; i++) {
        Weighted passes = {inexact.items[i]->control->body, expr_one()};
        const CountBound bound = extremes_of(worst, (WeightedSum){&passes, 1, 1}, EXTREME_WORST);
        const ExprList used = bound.expr ? expr_symbols(work->algebra, bound.expr) : (ExprList){0};
        bool is_bounded = bound.expr && !bound.unbounded.count;
        for (size_t j = 0; j < flows->unknowns.count; j++)
            is_bounded &= !symbols_include(used, flows->unknowns.items[j].symbol);
        bounded += is_bounded;
    }
    return bounded;
}

static int survey_function(const Workspace *work, const Input *input, const char *name)
{
    const Derivation *derived = derive(work, input, (DeriveOptions){.entry = name}, &(Bindings){0});
    if (!derived || !workspace_check(work, name))
        return 1;
    Loops loops = {0}, inexact = {0};
    find_loops(work->arena, derived->graph->entry->body, &loops);
    for (size_t i = 0; i < loops.count; i++)
        if (!is_exact(derived->flows, loops.items[i]))
            VECTOR_PUSH(work->arena, inexact, loops.items[i]);
    const size_t bounded = count_bounded(work, derived->graph, inexact);
    printf("%s %zu %zu %zu %zu\n", name, derived->graph->routines.count,
           loops.count - inexact.count, bounded, inexact.count - bounded);
    return fflush(stdout);
}

/* Returns the bodies. The hidden functions may write any variable. */
static CNode **hide_bodies(Arena *arena, const CProgram *program)
{
    CNode **bodies = ARENA_ARRAY(arena, CNode *, program->functions.count);
    for (size_t i = 0; i < program->functions.count; i++) {
        bodies[i] = program->functions.items[i]->body;
        program->functions.items[i]->body = NULL;
    }
    for (size_t i = 0; i < program->declarations.count; i++)
        program->declarations.items[i]->is_external |=
            program->declarations.items[i]->kind == C_STATIC;
    return bodies;
}

static void show_only(CProgram *program, size_t function, CNode *body)
{
    program->functions.items += function;
    program->functions.count = 1;
    program->functions.items[0]->body = body;
}

static int survey(void *argument)
{
    const char *const *words = argument;
    Diagnostics diagnostics = diagnostics_to(stderr);
    Workspace work = workspace_new(arena_new(), &diagnostics);
    work.reading = (ReadOptions){.flags = &words[4], .flag_count = words[4] != NULL};
    const Input *input = input_load(&work, words[1]);
    const size_t stride = strtoul(words[2], NULL, 10);
    CNode **hidden = input && strcmp(words[3], "alone") == 0
                         ? hide_bodies(work.arena, input->program->syntax)
                         : NULL;
    diagnostics.warnings = DIAGNOSTICS_LIMIT + 1;
    for (size_t i = 0; input && stride && i < input->program->routine_names.count; i += stride) {
        const char *name = input->program->routine_names.items[i];
        const pid_t child = fork();
        if (child == 0) {
            alarm(SECONDS_FOR_EACH);
            if (hidden)
                show_only((CProgram *)input->program->syntax, i, hidden[i]);
            _exit(survey_function(&work, input, name));
        }
        int status = 1;
        if (child < 0 || waitpid(child, &status, 0) < 0 || status)
            printf("%s failed\n", name);
        fflush(stdout);
    }
    return !input;
}

int main(int count, char **words)
{
    if (count < 4)
        return 2;
    exit_after_call_on_large_stack(survey, (void *)words);
}
