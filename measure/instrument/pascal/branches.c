/* A guard replaces the directive's first or last byte, so that a counter which is inserted just
 * before or after the directive stays on its own side. */
#include "measure/instrument/pascal/branches.h"

#define GUARD "{$fatal the compiler takes another branch here than the one that was analysed}"

static void guard(const DirectiveBranch *branch, Rewrite *rewrite)
{
    const Source *source = branch->directive.source;
    const uint32_t first = branch->directive.start, last = branch->directive.end - 1;
    if (branch->kind == BRANCH_SKIPPED)
        rewrite_replace(rewrite, (Span){source, last, last + 1},
                        arena_printf(rewrite->arena, "%c" GUARD, source->text[last]));
    else if (branch->kind == BRANCH_NO_ELSE)
        rewrite_replace(rewrite, (Span){source, first, first + 1},
                        arena_printf(rewrite->arena, "{$else}" GUARD "%c", source->text[first]));
}

void branches_guard(const Program *program, Rewrite *rewrite)
{
    for (int i = 0; i < program->branches.count; i++)
        guard(program->branches.items[i], rewrite);
}

void branches_hide_debugging(const Program *program, Rewrite *rewrite)
{
    rewrite_before(rewrite, (Span){program->source, 0, 0}, "{$D+}");
    for (int i = 0; i < program->branches.count; i++) {
        const DirectiveBranch *branch = program->branches.items[i];
        if (branch->tests_debugging)
            rewrite_replace(rewrite, branch->directive,
                            branch->kind == BRANCH_TAKEN ? "{$ifdef FPC}" : "{$ifndef FPC}");
    }
}
