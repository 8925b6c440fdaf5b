#include "prover/means/branches.h"

#include "prover/arithmetic.h"
#include "prover/means/average.h"

/* Whether it is in terms of counters, parameters and uniform values alone. */
static bool is_followed(const Walk *walk, Value condition)
{
    const PlaceholderList used = used_in(walk, condition, false);
    for (size_t i = 0; i < used.count; i++) {
        const Placeholder *one = used.items[i];
        if (!uniform_of(walk->chance, one) &&
            (one->kind == PLACEHOLDER_DATA || one->kind == PLACEHOLDER_CALLED ||
             one->kind == PLACEHOLDER_JOIN))
            return false;
    }
    return !condition.why && !(condition.marks & MARK_DOUBTFUL);
}

Value over_arc(Walk *walk, Value value, const Block *from, const Block *to)
{
    if (value.why || (!value.cases && !value.hazards))
        return value;
    const Value condition = chance_expand(walk->chance, arc_condition(walk->paths, from, to), from);
    if (!value.cases && !is_followed(walk, condition))
        return value;
    if (!condition.why && !(condition.marks & MARK_DOUBTFUL))
        return value_given(walk->solver, condition, value);
    return value_unknown(walk->solver,
                         "its mean depends on the test on line %u, which has no probability",
                         span_line(from->statement->span));
}

static bool reads(const Instruction *instruction, const Variable *variable)
{
    if (!instruction || instruction->opcode == OP_LOAD)
        return instruction && instruction->variable == variable;
    bool found =
        reads(instruction->left, variable) || reads(instruction_right(instruction), variable);
    for (size_t i = 0; instruction->opcode == OP_CALL && i < instruction->site->arguments.count;
         i++)
        found |= reads(instruction->site->arguments.items[i].value, variable);
    return found;
}

/* A probability is taken to be independent of what it does not name, unless the test belies that.
 */
static const char *why_dependent(Walk *walk, const Share *share, Amount amount)
{
    const PlaceholderList used = used_in(walk, amount.value, false);
    const Blocks forks = ssa_node(walk->interpreter->ssa, amount.block)->predecessors;
    const Value guard = chance_expand(
        walk->chance, path_condition_at_most(walk->paths, share->base, amount.block), share->base);
    for (size_t i = 0; i < used.count; i++) {
        const Placeholder *one = used.items[i];
        const bool is_uniform = uniform_of(walk->chance, one);
        if (!is_set_by(walk, one, share->base))
            return why_unsettled(walk->chance->summer->settler, one);
        if (value_depends_on(share->probability, one->symbol))
            continue;
        bool is_tested = value_depends_on(guard, one->symbol) && !share->names_a_uniform;
        for (uint32_t j = 0; is_uniform && j < forks.count; j++)
            is_tested |= reads(forks.items[j]->test, one->variable);
        if (is_tested)
            return arena_printf(walk->solver->arena,
                                "its mean depends on '%s', and so may the probability on line %u",
                                one->variable ? one->variable->name : "a counter",
                                span_line(block_span(amount.block)));
        walk->assumed_independence |= !is_uniform;
    }
    return NULL;
}

bool find_share(Walk *walk, Amount amount, const Block *stop, Share *share)
{
    if (!amount.value.cases || !share_of(walk->chance, amount.block, share))
        return false;
    if (!is_above(walk, stop, share->base) && control_equivalent(walk->paths, stop, share->base))
        share->base = stop;
    const Block *fork = ssa_node(walk->interpreter->ssa, amount.block)->dominator;
    if (control_equivalent(walk->paths, fork, share->base))
        share->base = fork;
    if (!is_above(walk, stop, share->base) || !is_above(walk, share->base, amount.block))
        return false;
    share->probability = chance_expand(walk->chance, share->probability, share->base);
    return share->names_a_uniform ||
           !is_followed(walk, chance_expand(walk->chance,
                                            path_condition(walk->paths, share->base, amount.block),
                                            share->base));
}

Amount over_share(Walk *walk, const Share *share, Amount amount)
{
    const char *why = why_dependent(walk, share, amount);
    walk->used_a_share = true;
    const Value value =
        why ? (Value){.why = why} : value_multiply(walk->solver, share->probability, amount.value);
    return (Amount){share->base, as_far_as(walk, value, share->base)};
}
