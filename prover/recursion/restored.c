/* Each placeholder of the variable gets its distance from the routine's entry value. A phi takes it
 * from the first arc that comes in, and the other arcs are checked afterwards. */
#include "prover/recursion/restored.h"

enum { MOST_ROUTINES = 16 };

typedef struct {
    Interpreter *interpreter;
    Solver *solver;
    const Variable *variable;
    VECTOR(const RoutineGraph *) assumed; /* to restore it; each is checked in turn */
    VECTOR(const Placeholder *) phis;
    KeyMap distances; /* by symbol id */
    bool calls_the_first;
} Proof;

static const Expr *distance_of(Proof *proof, Value value);

static bool assume_restored(Proof *proof, const CallSite *site)
{
    for (size_t i = 0; i < site->arguments.count; i++)
        if (site->arguments.items[i].reference == proof->variable)
            return false;
    if (site->is_indirect || site->callee == proof->variable->owner || !site->callee->is_reached)
        return false;
    proof->calls_the_first |= site->callee == proof->assumed.items[0];
    for (size_t i = 0; i < proof->assumed.count; i++)
        if (proof->assumed.items[i] == site->callee)
            return true;
    VECTOR_PUSH(proof->solver->arena, proof->assumed, site->callee);
    return proof->assumed.count <= MOST_ROUTINES;
}

static const Expr *distance_at_end(Proof *proof, const Block *block)
{
    return distance_of(proof,
                       variable_value(proof->interpreter, proof->variable, block, AT_BLOCK_END));
}

static const Expr *find_distance(Proof *proof, const Placeholder *own)
{
    Ssa *ssa = proof->interpreter->ssa;
    if (own->kind == PLACEHOLDER_ENTRY)
        return expr_zero();
    if (own->kind == PLACEHOLDER_CALLED)
        return assume_restored(proof, own->call->site)
                   ? distance_of(proof,
                                 value_passed(proof->interpreter, proof->variable, own->call->site))
                   : NULL;
    if (own->kind != PLACEHOLDER_JOIN && own->kind != PLACEHOLDER_COUNTER)
        return NULL;
    const DominatorNode *node = ssa_node(ssa, own->block);
    VECTOR_PUSH(proof->solver->arena, proof->phis, own);
    for (uint32_t i = 0; i < node->predecessors.count; i++)
        if (ssa_node(ssa, node->predecessors.items[i])->rank < node->rank)
            return distance_at_end(proof, node->predecessors.items[i]);
    return NULL;
}

/* NULL unless it is a number. A step that may overflow is undone only in a type that wraps round.
 */
static const Expr *distance_of(Proof *proof, Value value)
{
    Solver *solver = proof->solver;
    const Expr *formula = value_formula(value);
    const Expr *step = formula ? expr_constant_term(formula) : NULL;
    const Placeholder *own = formula ? placeholder_of(&proof->interpreter->placeholders,
                                                      expr_sub(solver->algebra, formula, step))
                                     : NULL;
    if (!own || own->variable != proof->variable)
        return NULL;
    for (const Hazard *at = value.hazards; at; at = at->next)
        if (at->danger.kind != HAZARD_OVERFLOW ||
            !(proof->variable->type.wraps || danger_is_remote(at->danger)))
            return NULL;
    const Expr *distance = keymap_get(&proof->distances, expr_symbol_id(own->symbol));
    if (!distance && budget_enter(&solver->budget)) {
        distance = find_distance(proof, own);
        budget_leave(&solver->budget);
        keymap_put(solver->arena, &proof->distances, expr_symbol_id(own->symbol), distance);
    }
    return distance ? expr_add(solver->algebra, distance, step) : NULL;
}

static bool arcs_agree(Proof *proof, const Placeholder *phi)
{
    const Blocks before = ssa_node(proof->interpreter->ssa, phi->block)->predecessors;
    const Expr *own = keymap_get(&proof->distances, expr_symbol_id(phi->symbol));
    for (uint32_t i = 0; i < before.count; i++) {
        const Expr *distance = distance_at_end(proof, before.items[i]);
        if (!distance || !expr_equal(distance, own))
            return false;
    }
    return true;
}

static bool restores(Proof *proof, const RoutineGraph *routine)
{
    for (size_t i = 0; i < routine->escapes.count; i++)
        if (routine->escapes.items[i]->label)
            return false;
    if (!routine->exit->is_reachable || !ssa_may_run(proof->interpreter->ssa, routine->exit))
        return false;
    const Expr *distance = distance_at_end(proof, routine->exit);
    bool holds = distance && expr_is_zero(distance);
    while (holds && proof->phis.count)
        holds = arcs_agree(proof, VECTOR_POP(proof->phis));
    return holds;
}

bool is_restored_by_recursion(Interpreter *interpreter, const RoutineGraph *routine,
                              const Variable *variable)
{
    if (variable->owner == routine || variable->is_reference || !routine->calls.count ||
        ssa_is_entered_once(interpreter->ssa, routine))
        return false;
    Proof proof = {interpreter, interpreter->solver, .variable = variable};
    VECTOR_PUSH(proof.solver->arena, proof.assumed, routine);
    for (size_t i = 0; i < proof.assumed.count; i++)
        if (!restores(&proof, proof.assumed.items[i]))
            return false;
    return proof.calls_the_first && budget_spend(&proof.solver->budget, 1);
}
