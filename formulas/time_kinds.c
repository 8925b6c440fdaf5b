#include "formulas/time_kinds.h"

const char *time_kinds_note(Arena *arena, DerivationList derivations)
{
    enum { SHOWN = 12 };
    NameList labels = {0};
    for (size_t i = 0; i < derivations.count; i++)
        if (derivations.items[i]->is_mean)
            VECTOR_PUSH(arena, labels, derivations.items[i]->label);
    if (!labels.count || labels.count == derivations.count)
        return labels.count ? "The times are means." : NULL;
    return arena_printf(arena, "The times of %s are means.", names_joined(arena, labels, SHOWN));
}
