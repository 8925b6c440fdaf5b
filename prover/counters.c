#include "prover/counters.h"

#include "prover/arithmetic.h"
#include "prover/floors.h"
#include "prover/hazards.h"

enum { MOST_VERSIONS = 256 };

/* The versions that lead to one, back to where the variable was last set outright. */
typedef struct {
    Summer *summer;
    Interpreter *interpreter;
    const Loop *loop; /* if not NULL, the search stays inside it */
    VECTOR(const Version *) pending;
    KeyMap seen;
    const Version *base;
    WeightedSum steps;
} Web;

Equation proved_equation(const Block *block, Span span)
{
    return (Equation){.kind = EQUATION_BOUNDS,
                      .span = span,
                      .block = block,
                      .constant = expr_zero(),
                      .is_proved = true};
}

static Web web_new(Summer *summer, const Loop *loop)
{
    return (Web){
        .summer = summer, .interpreter = summer->settler->forms->interpreter, .loop = loop};
}

/* What a write adds to its variable, if that is the same every time; else NULL. */
static const Expr *step_of(const Web *web, const Version *version)
{
    Interpreter *interpreter = web->interpreter;
    Settler *settler = web->summer->settler;
    const Instruction *write = version->write;
    const Expr *made = value_formula(version_value(interpreter, version));
    Placeholder *called =
        write->opcode == OP_CALL && made ? placeholder_of(&interpreter->placeholders, made) : NULL;
    if (!called && (write->opcode != OP_STORE || write->variable != version->variable))
        return NULL;
    Value change =
        value_subtract(interpreter->solver,
                       called ? definition_of(settler->forms, called)
                              : instruction_value(interpreter, write->left),
                       variable_value(interpreter, version->variable, write->block, write->id));
    for (const Hazard *at = change.hazards; at; at = at->next)
        change.why = at->danger.kind == HAZARD_OVERFLOW ? change.why : NOT_FOLLOWED;
    change.hazards = NULL;
    const Expr *before =
        value_formula(variable_value(interpreter, version->variable, write->block, write->id));
    if (change.why || !before || (expr_is_symbol(before) && value_depends_on(change, before)))
        return NULL;
    change = settle(settler, change, write->block);
    return value_varies(&interpreter->placeholders, change) || change.hazards
               ? NULL
               : value_formula(change);
}

static bool visit(Web *web, const Version *version)
{
    Arena *arena = web->interpreter->solver->arena;
    if (version && !keymap_get(&web->seen, version->id)) {
        keymap_put(arena, &web->seen, version->id, version);
        VECTOR_PUSH(arena, web->pending, version);
    }
    return version && web->seen.table.count <= MOST_VERSIONS;
}

static bool follow(Web *web, const Version *version)
{
    Ssa *ssa = web->interpreter->ssa;
    const bool is_inside = ssa_loop_holds(ssa, web->loop, version->block);
    if (is_inside && version->kind == VERSION_PHI) {
        const Blocks before = ssa_node(ssa, version->block)->predecessors;
        for (uint32_t i = 0; i < before.count; i++)
            if (!visit(web, ssa_version_at(ssa, version->variable, before.items[i], AT_BLOCK_END)))
                return false;
        return true;
    }
    const bool may_be_step =
        is_inside && version->kind == VERSION_WRITE && ssa_loop_of(ssa, version->block);
    const Expr *step = may_be_step ? step_of(web, version) : NULL;
    if (step) {
        VECTOR_PUSH(web->interpreter->solver->arena, web->steps, (Weighted){version->block, step});
        return visit(web, version->above);
    }
    const bool is_first = !web->base && !may_be_step;
    web->base = version;
    return is_first;
}

static bool trace(Web *web, const Version *version)
{
    bool is_whole = visit(web, version);
    while (is_whole && web->pending.count)
        is_whole = follow(web, VECTOR_POP(web->pending));
    return is_whole && web->base;
}

bool find_steps(Summer *summer, const Loop *loop, const Variable *variable, WeightedSum *steps)
{
    Web web = web_new(summer, loop);
    const bool is_whole =
        trace(&web, ssa_version_at(web.interpreter->ssa, variable, loop->header, 0));
    *steps = web.steps;
    return is_whole;
}

const Expr *begin_balance(Solver *solver, WeightedSum steps, Span span, Equation *equation)
{
    size_t first = 0;
    while (first < steps.count &&
           (!expr_is_number(steps.items[first].weight) || expr_is_zero(steps.items[first].weight)))
        first++;
    if (first == steps.count)
        return NULL;
    const Expr *scale = expr_div(solver->algebra, expr_one(), steps.items[first].weight);
    *equation = proved_equation(steps.items[first].block, span);
    equation->is_advanced = true;
    for (size_t i = 0; i < steps.count; i++)
        if (i != first)
            VECTOR_PUSH(solver->arena, equation->terms,
                        (Weighted){steps.items[i].block,
                                   expr_mul(solver->algebra, expr_neg(solver->algebra, scale),
                                            steps.items[i].weight)});
    return scale;
}

const Expr *begin_net_change(Summer *summer, const Version *version, const Block *reader, Span span,
                             const Version **base, Equation *equation)
{
    Web web = web_new(summer, NULL);
    if (!trace(&web, version) ||
        !control_equivalent(summer->settler->forms->paths, web.base->block, reader))
        return NULL;
    *base = web.base;
    return begin_balance(web.interpreter->solver, web.steps, span, equation);
}

/* ---- Tallies ---- */

/* The symbol stands for the sum of the steps, so that is what must fit the variable. */
bool net_change_of_tally(Summer *summer, NamedValue named, TallyValue *tally, Equation *equation)
{
    Web web = web_new(summer, NULL);
    Interpreter *interpreter = web.interpreter;
    Solver *solver = interpreter->solver;
    const Block *block = named.placeholder->block;
    const Variable *variable = named.placeholder->variable;
    if (!named.placeholder->version || variable->low ||
        (variable->type.bits && variable->type.bits < NARROW_BITS) ||
        !trace(&web, named.placeholder->version) ||
        !control_equivalent(summer->settler->forms->paths, web.base->block, block))
        return false;
    for (size_t i = 0; variable->type.bits && !variable->type.is_signed && i < web.steps.count; i++)
        if (expr_sign(solver->algebra, web.steps.items[i].weight) != SIGN_POSITIVE)
            return false; /* it may wrap at 0 */
    const Value start = settle(summer->settler, version_value(interpreter, web.base), block);
    const Expr *scale =
        begin_balance(solver, web.steps,
                      last_write(interpreter->ssa, named.placeholder->version)->span, equation);
    if (!scale || !value_formula(start) || value_varies(&interpreter->placeholders, start) ||
        exclude_hazards(summer->settler, equation, start.hazards, block))
        return false;
    *tally = (TallyValue){named.symbol, value_formula(start), block, web.steps, 0};
    equation->names_a_value = true;
    VECTOR_PUSH(solver->arena, equation->terms,
                (Weighted){block, expr_mul(solver->algebra, scale,
                                           expr_sub(solver->algebra, named.symbol, tally->start))});
    return true;
}
