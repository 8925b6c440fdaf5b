#include "kirchhoff/open_flows.h"

static const char *loop_word(const Construct *loop)
{
    return loop->kind == CONSTRUCT_WHILE    ? "WHILE"
           : loop->kind == CONSTRUCT_REPEAT ? "REPEAT"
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

Span open_flow_span(const Block *block)
{
    const bool names_statement = block->role == BLOCK_THEN || block->role == BLOCK_LOOP_BODY;
    return names_statement ? block->statement->span : block_span(block);
}

const char *open_flow_name(Arena *arena, const Block *block)
{
    return arena_printf(arena, "%s_%u", word_for(block), span_line(open_flow_span(block)));
}

uint8_t ease_of_naming(const Block *block)
{
    if (block_is_outcome(block) && block->role != BLOCK_ELSE)
        return block->role == BLOCK_OPERAND ? 3 : 4;
    if (block->role == BLOCK_TARGET || block->role == BLOCK_ABORT || block->role == BLOCK_STOP)
        return 2;
    return block->role == BLOCK_ELSE;
}

const Expr *names_plain(SymbolNames *names, const char *name)
{
    const Expr *symbol = expr_symbol(names->algebra, name);
    map_put(names->arena, &names->in_use, name, symbol);
    return symbol;
}

const Expr *names_unused(SymbolNames *names, const char *name)
{
    size_t *repeats = map_get(&names->repeats, name);
    const char *tried = name;
    while (map_get(&names->in_use, tried) || map_get(&names->holders, tried) ||
           map_get(&names->graph->called_operations, tried)) {
        if (!repeats) {
            repeats = ARENA_NEW(names->arena, size_t);
            map_put(names->arena, &names->repeats, name, repeats);
        }
        tried = arena_printf(names->arena, "%s_%zu", name, ++*repeats + 1);
    }
    return names_plain(names, tried);
}
