/* Names for the counts that nothing determines: the kind of statement, and its line. */
#include "kirchhoff/solution.h"

static const char *loop_word(const Statement *loop)
{
    return loop->kind == STATEMENT_WHILE    ? "WHILE"
           : loop->kind == STATEMENT_REPEAT ? "REPEAT"
                                            : "FOR";
}

static const char *word_for(const Block *block)
{
    switch (block->role) {
    case BLOCK_THEN:
        return "IF";
    case BLOCK_ELSE:
        return "ELSE";
    case BLOCK_CASE_ARM:
        return "CASE";
    case BLOCK_LOOP_BODY:
        return loop_word(block->statement);
    case BLOCK_OPERAND:
        return "OPERAND";
    case BLOCK_TARGET:
        return "CALL";
    case BLOCK_ABORT:
        return "ABORT";
    case BLOCK_STOP:
        return "STOP";
    default:
        return "FLOW";
    }
}

static const char *reason_for(Analysis *analysis, const Block *block)
{
    if (block->role == BLOCK_TARGET)
        return arena_printf(analysis->arena, "calls that go to %s",
                            block->site ? block->site->routine->name : "an unknown routine");
    return keymap_get(&analysis->reasons, block->id);
}

static int compare_open_flows(const void *left, const void *right)
{
    return block_order(((const OpenFlow *)left)->block, ((const OpenFlow *)right)->block);
}

const Expr **name_open_flows(Analysis *analysis, Solution *solution)
{
    const Conservation *law = &solution->law;
    Flows *flows = analysis->flows;
    const Expr **values =
        ARENA_ARRAY(analysis->arena, const Expr *, (size_t)law->system->constant + 1);
    const size_t count = law->system->constant - law->system->pivots.count;
    VECTOR_RESERVE(analysis->arena, flows->open, count);
    map_reserve(analysis->arena, &analysis->names_in_use, count);
    for (Variable variable = 0; variable < law->runs; variable++)
        if (!law->system->solved_by[variable])
            VECTOR_PUSH(analysis->arena, flows->open, (OpenFlow){.block = law->typical[variable]});
    VECTOR_SORT(flows->open, compare_open_flows);
    for (size_t i = 0; i < flows->open.count; i++) {
        OpenFlow *open = &flows->open.items[i];
        const Block *block = open->block;
        const bool names_statement = block->role == BLOCK_THEN || block->role == BLOCK_LOOP_BODY;
        open->span = names_statement ? block->statement->span : block_span(block);
        open->reason = reason_for(analysis, block);
        open->symbol =
            unused_symbol(analysis, arena_printf(analysis->arena, "%s_%u", word_for(block),
                                                 span_line(open->span)));
        values[law->variable_of[block->id]] = open->symbol;
        solution->origins[law->variable_of[block->id]] = ORIGIN_OPEN;
    }
    return values;
}
