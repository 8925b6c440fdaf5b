/* timeformula for a campaign: it loads libclang once, and parses a file once for all its commands.
 *
 * It is linked with the program's own main, under --wrap=main and --wrap=input_load. Each line of
 * its input is `load FILE` or a command line, with tabs between the words. A command runs in a
 * child, on the files in, out and err. Each line is answered by a status, or a negated signal. */
#include "formulas/input.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_WORDS = 1024 };

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
int __real_main(int count, char **words);
int __wrap_main(int count, char **arguments);
const Input *__real_input_load(const Workspace *work, const char *name);
const Input *__wrap_input_load(const Workspace *work, const char *name);
/* NOLINTEND(bugprone-reserved-identifier) */

static const Input *loaded;

const Input *__wrap_input_load(const Workspace *work, const char *name)
{
    return loaded && strcmp(loaded->name, name) == 0 ? loaded : __real_input_load(work, name);
}

static int run_command(int count, char **words, rlim_t seconds)
{
    const pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds});
        if (!freopen("in", "r", stdin) || !freopen("out", "w", stdout) ||
            !freopen("err", "w", stderr))
            abort();
        exit(__real_main(count, words));
    }
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) < 0)
        abort();
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

/* The one argument is the limit on a command's processor time. */
int __wrap_main(int count, char **arguments)
{
    static char line[1 << 16];
    Arena *arena = arena_new();
    Diagnostics silence = diagnostics_to(NULL);
    while (count == 2 && fgets(line, sizeof line, stdin)) {
        char *words[MOST_WORDS] = {arguments[0]};
        int length = 1, status = 0;
        while (length + 1 < MOST_WORDS &&
               (words[length] = strtok(length > 1 ? NULL : line, "\t\n")))
            length++;
        if (length == 3 && strcmp(words[1], "load") == 0) {
            arena_free(arena);
            arena = arena_new();
            const Workspace work = workspace_new(arena, &silence);
            loaded = __real_input_load(&work, arena_strdup(arena, words[2]));
        } else {
            status = run_command(length, words, strtoul(arguments[1], NULL, 10));
        }
        printf("%d\n", status);
        fflush(stdout);
    }
    return 0;
}
