#include "cli/results/derive_definitions.h"

#include "formulas/definitions.h"

NameList findings_definitions(const Context *context, const Findings *findings)
{
    Arena *arena = context->arena;
    ShownExprs shown = {0};
    definitions_show(arena, &shown, findings->derivation);
    for (size_t i = 0; findings->pieces && i < findings->pieces->pieces.count; i++)
        if (findings->pieces->pieces.items[i].derivation)
            definitions_show(arena, &shown, findings->pieces->pieces.items[i].derivation);
    for (size_t i = 0; findings->breakdown && i < findings->breakdown->rows.count; i++) {
        const BreakdownRow *row = &findings->breakdown->rows.items[i];
        VECTOR_PUSH(arena, shown, row->time);
        if (row->count)
            VECTOR_PUSH(arena, shown, row->count);
    }
    if (findings->leading)
        VECTOR_PUSH(arena, shown, findings->leading);
    return definitions_listed(context->work, shown, SYNTAX_FORMULA);
}
