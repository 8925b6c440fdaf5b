#include "prover/loop_shapes.h"

enum { VERSIONS_SEARCHED = 16 };

static const Instruction *later_write(Ssa *ssa, const Version *version, const Instruction *latest,
                                      int *allowance)
{
    if (!version || version->kind != VERSION_PHI)
        return version && version->write && (!latest || version->write->id > latest->id)
                   ? version->write
                   : latest;
    const Blocks before = ssa_node(ssa, version->block)->predecessors;
    for (uint32_t i = before.count; i-- > 0 && (*allowance)-- > 0;) {
        const Version *source =
            ssa_version_at(ssa, version->variable, before.items[i], AT_BLOCK_END);
        if (source != version &&
            (!latest || !source || source->kind != VERSION_PHI || source != version->above))
            latest = later_write(ssa, source, latest, allowance);
    }
    return latest;
}

/* Breadth first, where the other search has spent its allowance on a circle of phis. */
static const Instruction *nearest_write(Ssa *ssa, const Version *version)
{
    const Version *phis[VERSIONS_SEARCHED] = {version};
    for (size_t count = 1, next = 0; next < count; next++) {
        const Blocks before = ssa_node(ssa, phis[next]->block)->predecessors;
        for (uint32_t i = before.count; i-- > 0;) {
            const Version *source =
                ssa_version_at(ssa, version->variable, before.items[i], AT_BLOCK_END);
            if (source && source->kind == VERSION_WRITE)
                return source->write;
            bool is_new = source && source->kind == VERSION_PHI;
            for (size_t j = 0; j < count; j++)
                is_new &= phis[j] != source;
            if (is_new && count < VERSIONS_SEARCHED)
                phis[count++] = source;
        }
    }
    return NULL;
}

const Instruction *last_write(Ssa *ssa, const Version *version)
{
    const Instruction *write = later_write(ssa, version, NULL, &(int){VERSIONS_SEARCHED});
    return write || !version || version->kind != VERSION_PHI ? write : nearest_write(ssa, version);
}

const Instruction *write_to_index(Ssa *ssa, const Placeholder *phi)
{
    for (size_t i = 0; i < phi->loop->latches.count; i++) {
        const Version *index =
            ssa_version_at(ssa, phi->variable->index, phi->loop->latches.items[i], AT_BLOCK_END);
        const Instruction *write = last_write(ssa, index);
        if (!write || !write->fits || index->kind == VERSION_PHI ||
            ssa_loop_of(ssa, write->block) != phi->loop)
            return write ? write : phi->block->last;
    }
    return NULL;
}

static bool is_load_of(const Instruction *instruction, const Variable *variable)
{
    return instruction->opcode == OP_LOAD && instruction->variable == variable;
}

bool has_plain_steps(Ssa *ssa, const Placeholder *phi)
{
    const Version *version =
        ssa_version_at(ssa, phi->variable, phi->loop->latches.items[0], AT_BLOCK_END);
    for (; version && version != phi->version; version = version->above) {
        const Instruction *sum =
            version->write && version->write->opcode == OP_STORE ? version->write->left : NULL;
        if (!sum ||
            (sum->opcode != OP_ADD && sum->opcode != OP_SUBTRACT && sum->opcode != OP_PROVIDED) ||
            !(is_load_of(sum->left, phi->variable) || is_load_of(sum->right, phi->variable)))
            return false;
    }
    return true;
}

bool is_plain_loop(const Paths *paths, const Loop *loop)
{
    const Block *test = loop->exits.items[0].from;
    const Construct *statement = loop->header->statement;
    if (loop->exits.count > 1 || !construct_is_loop(statement) || !test->test ||
        test->test->opcode < OP_EQUAL)
        return false;
    const Block *goes_on = statement->kind == CONSTRUCT_REPEAT ? statement->control->other_arm
                                                               : statement->control->body;
    const bool goes_on_if_true = test->successors.items[0] == goes_on;
    return control_equivalent(paths, test, loop->header) &&
           loop->exits.items[0].to == statement->control->done &&
           test->test->opcode != (goes_on_if_true ? OP_EQUAL : OP_UNEQUAL);
}
