#include "prover/extremes/free_tests.h"

static bool is_result_of_unseen_code(const Instruction *value)
{
    return value->opcode == OP_UNKNOWN && value->previous &&
           value->previous->opcode == OP_CALL_OUT &&
           value->previous->span.start == value->span.start && value->type.kind != SCALAR_INTEGER;
}

/* An undefined function's result is any value. */
static bool is_free(const Instruction *test)
{
    if (test->opcode == OP_NOT)
        return is_free(test->left);
    if (test->opcode >= OP_EQUAL && test->opcode <= OP_AT_MOST)
        return is_result_of_unseen_code(test->left) || is_result_of_unseen_code(test->right);
    return is_result_of_unseen_code(test);
}

Reach reach_through_test(ProgramBounds *program, const Block *fork)
{
    const Question here = {fork, ssa_loop_of(program->ssa, fork), .given = NULL};
    const Value condition = arm_condition(&program->operands, fork, fork->successors.items[0]);
    if (condition.why)
        return fork->test && !fork->is_switch && is_free(fork->test) ? REACH_KNOWN : REACH_IF_FREE;
    const PlaceholderList used = placeholders_in(program->knowledge.placeholders, condition, false);
    for (size_t i = 0; i < used.count; i++)
        if (!is_steady(&program->knowledge, &here, used.items[i]->symbol))
            return REACH_UNKNOWN;
    return REACH_KNOWN;
}

/* Every pass that is finished must make each test that can end the loop, and only one may count. */
Reach reach_through_loop(ProgramBounds *program, const Loop *loop)
{
    const Dominators *dominators = ssa_dominators(program->ssa, loop->header->owner);
    size_t counting = 0;
    for (size_t i = 0; i < loop->exits.count; i++) {
        const Arc exit = loop->exits.items[i];
        counting += !arm_condition(&program->operands, exit.from, exit.to).why;
        for (size_t j = 0; j < loop->latches.count; j++)
            if (!dominates(dominators, exit.from, loop->latches.items[j]))
                return REACH_UNKNOWN;
        if (exit.from->site || ssa_loop_of(program->ssa, exit.from) != loop)
            return REACH_UNKNOWN;
    }
    return counting <= 1 && loop_bounds(program, loop)->is_counted ? REACH_KNOWN : REACH_UNKNOWN;
}
