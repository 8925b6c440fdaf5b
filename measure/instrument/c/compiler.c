#include "measure/instrument/c/compiler.h"

#include "measure/instrument/build_folder.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_MESSAGE_LINES = 20 };

typedef struct {
    Arena *arena;
    const CBuild *build;
    bool uses_clang;
    const char *compiler; /* of the latest step, as are the next two */
    ProcessResult result;
    Text messages;
} Attempt;

void c_add_float_names(Text *text)
{
    static const char *const names[] = {"32", "64", "128", "32x", "64x"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        text_printf(text, "#define _Float%s timeformula_Float%s\n", names[i], names[i]);
}

static void add_words(Arena *arena, WordList *list, const char *const *words)
{
    for (; *words; words++)
        VECTOR_PUSH(arena, *list, *words);
}

/* $CC may have several words, as "ccache gcc" has. */
static WordList compiler_words(const Attempt *attempt, const CUnit *unit)
{
    WordList words = {0};
    const char *chosen = attempt->uses_clang ? NULL : getenv("CC");
    char *rest = arena_strdup(attempt->arena, chosen ? chosen : "");
    for (const char *word; (word = strtok_r(words.count ? NULL : rest, " \t", &rest));)
        VECTOR_PUSH(attempt->arena, words, word);
    const char *usual = unit && unit->compiler ? unit->compiler : "cc";
    if (!words.count)
        VECTOR_PUSH(attempt->arena, words, attempt->uses_clang ? unit->clang : usual);
    return words;
}

/* The preprocessor's have had their effect, and must not have it twice. */
static void add_flags(Arena *arena, WordList *words, WordList flags)
{
    static const char *const spent[] = {"-D",       "-U",      "-I",       "-include",
                                        "-imacros", "-iquote", "-isystem", "-idirafter"};
    for (size_t i = 0; i < flags.count; i++) {
        bool is_spent = false;
        for (size_t j = 0; j < COUNT_OF(spent); j++)
            is_spent = is_spent || strcmp(flags.items[i], spent[j]) == 0;
        if (is_spent)
            i++;
        else
            VECTOR_PUSH(arena, *words, flags.items[i]);
    }
}

/* The user's flags come after the files, since libraries must. Where calls are counted, one of the
 * program's own abs or strlen is not to be replaced by the compiler's. */
static bool run_step(Attempt *attempt, const CUnit *unit, WordList arguments)
{
    Arena *arena = attempt->arena;
    WordList words = compiler_words(attempt, unit);
    attempt->compiler = words.items[0];
    for (size_t i = 0; i < arguments.count; i++)
        VECTOR_PUSH(arena, words, arguments.items[i]);
    if (unit)
        add_flags(arena, &words, unit->flags);
    add_words(arena, &words, (const char *[]){"-w", "-lm", NULL});
    if (unit && !attempt->build->is_timed)
        VECTOR_PUSH(arena, words, "-fno-builtin");
    VECTOR_PUSH(arena, words, NULL);
    attempt->messages = text_new(arena);
    attempt->result = build_folder_run(&(Process){.arguments = words.items,
                                                  .output = &attempt->messages,
                                                  .errors = &attempt->messages,
                                                  .timeout = COMPILE_SECONDS,
                                                  .capture_limit = COMPILER_MESSAGE_BYTES});
    return process_succeeded(attempt->result);
}

static const char *object_path(const Attempt *attempt, size_t index)
{
    return arena_printf(attempt->arena, "%s/unit%zu.o", attempt->build->folder, index);
}

static bool compile_units(Attempt *attempt)
{
    const CBuild *build = attempt->build;
    for (size_t i = 0; i < build->program->units.count; i++) {
        WordList words = {0};
        add_words(
            attempt->arena, &words,
            (const char *[]){"-undef", "-c", build->paths[i], "-o", object_path(attempt, i), NULL});
        if (!run_step(attempt, build->program->units.items[i], words))
            return false;
    }
    return true;
}

static bool link_units(Attempt *attempt, const char *executable)
{
    const CBuild *build = attempt->build;
    WordList words = {0};
    add_words(attempt->arena, &words, (const char *[]){"-o", executable, build->support, NULL});
    for (size_t i = 0; i < build->program->units.count; i++)
        VECTOR_PUSH(attempt->arena, words, object_path(attempt, i));
#ifdef __linux__ /* restoring memory would undo a lazy binding, and each call would pay for it */
    if (build->is_timed)
        VECTOR_PUSH(attempt->arena, words, "-Wl,-z,now");
#endif
    return run_step(attempt, build->program->units.items[0], words);
}

static void report_failure(const Attempt *attempt, const char *task, Diagnostics *diagnostics)
{
    if (attempt->result.outcome == PROCESS_INTERRUPTED)
        return;
    if (attempt->result.outcome == PROCESS_NOT_FOUND) {
        report_error(diagnostics, NOWHERE,
                     "running a program needs a C compiler, and %s is not on the PATH; install "
                     "one with 'apt install gcc', or name it in CC",
                     attempt->compiler);
        return;
    }
    report_error(diagnostics, NOWHERE, "%s could not %s %s: it %s", attempt->compiler, task,
                 attempt->build ? attempt->build->program->units.items[0]->source->name
                                : "the timer",
                 process_describe(attempt->arena, attempt->result));
    char *rest = attempt->messages.chars;
    const char *line;
    for (int i = 0; i < MOST_MESSAGE_LINES && (line = strtok_r(i ? NULL : rest, "\n", &rest)); i++)
        report_note(diagnostics, NOWHERE, "%s", encoding_repair(attempt->arena, line));
}

/* clang's built-in functions are undefined ones to gcc, so linking may be the step that fails. */
const char *c_compile(Arena *arena, const CBuild *build, Diagnostics *diagnostics)
{
    const char *executable = arena_printf(arena, "%s/run", build->folder);
    Attempt first = {.arena = arena, .build = build};
    Attempt second = {.arena = arena, .build = build, .uses_clang = true};
    const bool is_compiled = compile_units(&first);
    if (is_compiled && link_units(&first, executable))
        return executable;
    if (first.result.outcome != PROCESS_EXITED || !compile_units(&second) ||
        !link_units(&second, executable)) {
        report_failure(&first, is_compiled ? "link" : "compile", diagnostics);
        return NULL;
    }
    report_warning(diagnostics, NOWHERE,
                   "%s does not take the text as clang has preprocessed it, so the program is "
                   "compiled with %s",
                   first.compiler, second.compiler);
    return executable;
}

bool c_compile_object(Arena *arena, const char *path, const char *object, Diagnostics *diagnostics)
{
    Attempt attempt = {.arena = arena};
    WordList words = {0};
    add_words(arena, &words, (const char *[]){"-O2", "-fPIC", "-c", path, "-o", object, NULL});
    const bool is_compiled = run_step(&attempt, NULL, words);
    if (!is_compiled)
        report_failure(&attempt, "compile", diagnostics);
    return is_compiled;
}
