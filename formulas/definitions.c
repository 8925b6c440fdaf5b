#include "formulas/definitions.h"

void definitions_show(Arena *arena, ShownExprs *shown, const Derivation *derivation)
{
    VECTOR_PUSH(arena, *shown, derivation->formula);
    VECTOR_PUSH(arena, *shown, derivation->other);
    for (size_t i = 0; i < derivation->operations.count; i++) {
        VECTOR_PUSH(arena, *shown, derivation->operations.items[i].count);
        VECTOR_PUSH(arena, *shown, derivation->operations.items[i].cost);
    }
    for (size_t i = 0; i < derivation->conditions.count; i++)
        VECTOR_PUSH(arena, *shown, derivation->conditions.items[i].expr);
}

NameList definitions_listed(const Workspace *work, ShownExprs shown, ExprSyntax syntax)
{
    const ExprLines lines = expr_definitions(work->algebra, (ExprList){shown.items, shown.count},
                                             (PrintStyle){.syntax = syntax});
    NameList texts = {0};
    for (size_t i = 0; i < lines.count; i++)
        VECTOR_PUSH(work->arena, texts, lines.items[i]);
    return texts;
}
