#include "formulas/workspace.h"

static void release_algebra(void *algebra)
{
    algebra_free(algebra);
}

Workspace workspace_new(Arena *arena, Diagnostics *diagnostics)
{
    Algebra *algebra = algebra_new();
    arena_defer(arena, release_algebra, algebra);
    return (Workspace){.arena = arena, .algebra = algebra, .diagnostics = diagnostics};
}

bool workspace_check(const Workspace *work, const char *file)
{
    if (!algebra_failed(work->algebra))
        return true;
    report_error(work->diagnostics, NOWHERE, "%s: %s", file, algebra_error(work->algebra));
    algebra_clear_failure(work->algebra);
    return false;
}

const char *names_joined(Arena *arena, NameList names, size_t limit)
{
    Text text = text_new(arena);
    for (size_t i = 0; i < names.count && i < limit; i++)
        text_printf(&text, "%s%s", i ? ", " : "", names.items[i]);
    if (names.count > limit)
        text_printf(&text, " and %zu more", names.count - limit);
    return text.chars;
}
