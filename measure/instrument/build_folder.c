#include "measure/instrument/build_folder.h"

#include "support/files.h"
#include "support/signals.h"

#include <signal.h>

static void release_signals(void *old_mask)
{
    sigprocmask(SIG_SETMASK, old_mask, NULL);
}

const char *build_folder_open(Arena *arena, Diagnostics *diagnostics)
{
    sigset_t *old_mask = ARENA_NEW(arena, sigset_t);
    signals_hold(SIGNALS_THAT_END, old_mask);
    arena_defer(arena, release_signals, old_mask);
    return folder_make_temporary(arena, diagnostics);
}

ProcessResult build_folder_run(const Process *process)
{
    const ProcessResult result = process_run(process);
    if (result.outcome == PROCESS_INTERRUPTED)
        raise(result.code);
    return result;
}
