/* The compiler runs inside the folder, so whatever it leaves behind goes with it. */
#include "measure/instrument/pascal/fpc.h"

#include "support/files.h"
#include "support/vector.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct FpcFolder {
    Arena *arena;
    const char *folder;
    const char *mode_used;
    unsigned link_count;
};

typedef struct {
    Span span;
    const char *text;
} Complaint;

typedef struct {
    const char *mode;
    ProcessResult result;
    VECTOR(Complaint) complaints;
} Attempt;

static const char *const modes[] = {"fpc", "objfpc", "delphi", "tp", "iso"};

FpcFolder *fpc_folder_in(Arena *arena, const char *folder)
{
    FpcFolder *fpc = ARENA_NEW(arena, FpcFolder);
    *fpc = (FpcFolder){.arena = arena, .folder = folder};
    return fpc;
}

static const char *fpc_folder_path(const FpcFolder *fpc, const char *name)
{
    return arena_printf(fpc->arena, "%s/%s", fpc->folder, name);
}

static void report_missing_compiler(Diagnostics *diagnostics)
{
    report_error(diagnostics, NOWHERE,
                 "running a program needs Free Pascal, and fpc is not on the PATH; install it "
                 "with 'apt install fp-compiler', or from freepascal.org");
}

bool fpc_is_installed(Diagnostics *diagnostics)
{
    Arena *arena = arena_new();
    Text version = text_new(arena);
    const ProcessResult result = build_folder_run(&(Process){
        .arguments = (const char *[]){"fpc", "-iV", NULL}, .output = &version, .errors = &version});
    arena_free(arena);
    if (result.outcome == PROCESS_NOT_FOUND)
        report_missing_compiler(diagnostics);
    return result.outcome != PROCESS_NOT_FOUND;
}

/* The compiler counts columns in bytes of the file as it was saved. */
static Span place_in(const Source *source, unsigned long line, unsigned long column)
{
    if (line < 1 || line > source->line_count)
        return source_line(source, source->line_count);
    Span span = source_line(source, (uint32_t)line);
    for (; column > 1 && span.start + 1 < span.end; column--) {
        span.start++;
        while (source->encoding == ENCODING_EIGHT_BIT && (source->text[span.start] & 0xC0) == 0x80)
            span.start++;
    }
    span.end = span.start;
    return span;
}

/* Reads the "file(line,column)" that opens a message. */
static Span locate(const PascalBuild *build, const char *message)
{
    for (size_t i = 0; i < build->file_count; i++) {
        const PascalFile *file = &build->files[i];
        const char *place = file->original ? strstr(message, file->name) : NULL;
        if (!place || (place != message && place[-1] != '/') || place[strlen(file->name)] != '(')
            continue;
        char *rest;
        const unsigned long line = strtoul(place + strlen(file->name) + 1, &rest, 10);
        return place_in(file->original, line, *rest == ',' ? strtoul(rest + 1, NULL, 10) : 1);
    }
    return NOWHERE;
}

static bool is_summary(const char *text)
{
    return starts_with(text, "There were ") || starts_with(text, "Compilation aborted") ||
           strstr(text, "returned an error exitcode");
}

static void read_complaints(Arena *arena, const PascalBuild *build, char *messages,
                            Attempt *attempt)
{
    char *rest = NULL;
    for (char *line = strtok_r(messages, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        const char *level = strstr(line, "Error: ");
        if (!level)
            level = strstr(line, "Fatal: ");
        const char *text = level ? level + strlen("Error: ") : NULL;
        if (!text || is_summary(text))
            continue;
        text += starts_with(text, "User defined: ") ? strlen("User defined: ") : 0;
        const Span span = locate(build, line);
        VECTOR_PUSH(arena, attempt->complaints,
                    (Complaint){span, encoding_repair(arena, span.source ? text : line)});
    }
}

/* In a search path fpc takes these for separators, wildcards or macros, or hands them to the linker
 * unquoted. */
static bool is_misread(char character)
{
    return strchr("\":;*?\\$", character) || (unsigned char)character < ' ';
}

/* A name for a folder that fpc reads rightly, or NULL if the folder is not there. A link stands for
 * no more of the path than it must, since fpc cancels a ".." against the name before it. */
static const char *search_path(FpcFolder *fpc, const char *folder)
{
    char *real = realpath(folder, NULL);
    char *path = real ? arena_strdup(fpc->arena, real) : NULL;
    free(real);
    size_t linked = 0;
    for (size_t i = 0; path && path[i]; i++)
        if (is_misread(path[i]))
            linked = i + strcspn(path + i, "/");
    if (linked == 0)
        return path;
    const char *name = arena_printf(fpc->arena, "folder-%u", fpc->link_count++);
    if (symlink(arena_strndup(fpc->arena, path, linked), fpc_folder_path(fpc, name)) != 0)
        return path;
    /* The temporary folder's own name may be misread too. */
    const char *here = file_exists("/proc/self/cwd") ? "/proc/self/cwd" : fpc->folder;
    return arena_printf(fpc->arena, "%s/%s%s", here, name, path + linked);
}

static const char *const *command_line(FpcFolder *fpc, const PascalBuild *build, const char *mode)
{
    static const char *const always[] = {"fpc", "-v0t", "-l-", "-Sgic", "-FE.", "-FU.", "-orun"};
    Arena *arena = fpc->arena;
    VECTOR(const char *) arguments = {0};
    for (size_t i = 0; i < COUNT_OF(always); i++)
        VECTOR_PUSH(arena, arguments, always[i]);
    VECTOR_PUSH(arena, arguments, arena_printf(arena, "-M%s", mode));
    for (size_t i = 0; i < build->folder_count; i++) {
        const char *folder = search_path(fpc, build->folders[i]);
        for (const char *kind = "uio"; folder && *kind; kind++)
            VECTOR_PUSH(arena, arguments, arena_printf(arena, "-F%c%s", *kind, folder));
    }
    for (const char *const *option = build->options; option && *option; option++)
        VECTOR_PUSH(arena, arguments, *option);
    VECTOR_PUSH(arena, arguments, build->files[0].name);
    VECTOR_PUSH(arena, arguments, NULL);
    return arguments.items;
}

/* The compiler reads more than we do, such as what a unit's implementation uses and includes. With
 * -vt it names each file, so that no output replaces one. Our own copies are left out. */
static void record_inputs(const FpcFolder *fpc, const char *messages, InputFiles *inputs)
{
    static const char before[] = "Searching file ", after[] = "... found",
                      own[] = "/proc/self/cwd/";
    for (const char *at = strstr(messages, before); at; at = strstr(at, before)) {
        at += strlen(before);
        const size_t length = strcspn(at, "\n"), kept = length - strlen(after);
        if (*at != '/' || length < strlen(after) || !starts_with(at + kept, after))
            continue;
        const char *path = arena_strndup(fpc->arena, at, kept);
        if (starts_with(path, own))
            path = fpc_folder_path(fpc, path + strlen(own));
        if (!file_is_same(path_folder(fpc->arena, path), fpc->folder))
            input_files_add_path(inputs, path);
    }
}

static Attempt try_mode(FpcFolder *fpc, const PascalBuild *build, const char *mode,
                        InputFiles *inputs)
{
    Text messages = text_new(fpc->arena);
    const Process compiler = {.arguments = command_line(fpc, build, mode),
                              .folder = fpc->folder,
                              .output = &messages,
                              .errors = &messages,
                              .timeout = COMPILE_SECONDS,
                              .capture_limit = COMPILER_MESSAGE_BYTES};
    Attempt attempt = {.mode = mode, .result = build_folder_run(&compiler)};
    record_inputs(fpc, messages.chars, inputs);
    read_complaints(fpc->arena, build, messages.chars, &attempt);
    return attempt;
}

/* A failure that is not in the text, such as the compiler's own crash, is not the mode's fault. */
static uint32_t progress(const Attempt *attempt)
{
    const Span first = attempt->complaints.count ? attempt->complaints.items[0].span : NOWHERE;
    return first.source ? span_line(first) : UINT32_MAX;
}

static void report_attempt(Arena *arena, const Attempt *attempt, Diagnostics *diagnostics)
{
    if (attempt->result.outcome == PROCESS_INTERRUPTED)
        return;
    if (attempt->result.outcome == PROCESS_NOT_FOUND)
        report_missing_compiler(diagnostics);
    else if (!attempt->complaints.count)
        report_error(diagnostics, NOWHERE, "fpc %s", process_describe(arena, attempt->result));
    const char *mode = strcmp(attempt->mode, modes[0]) == 0
                           ? ""
                           : arena_printf(arena, " in mode %s", attempt->mode);
    for (size_t i = 0; i < attempt->complaints.count; i++)
        report_error(diagnostics, attempt->complaints.items[i].span, "Free Pascal%s: %s", mode,
                     attempt->complaints.items[i].text);
}

const char *fpc_compile(FpcFolder *fpc, const PascalBuild *build, Diagnostics *diagnostics)
{
    for (size_t i = 0; i < build->file_count; i++) {
        const PascalFile *file = &build->files[i];
        if (!file_write(fpc_folder_path(fpc, file->name), file->text, file->length, diagnostics))
            return NULL;
    }
    Attempt best = {0};
    for (size_t i = 0; i < (build->tries_modes ? COUNT_OF(modes) : 1); i++) {
        const Attempt attempt =
            try_mode(fpc, build, build->mode ? build->mode : modes[i], diagnostics->inputs);
        if (process_succeeded(attempt.result)) {
            fpc->mode_used = attempt.mode;
            return fpc_folder_path(fpc, "run");
        }
        const bool is_hopeless = attempt.result.outcome != PROCESS_EXITED;
        if (i == 0 || is_hopeless || progress(&attempt) > progress(&best))
            best = attempt;
        if (is_hopeless)
            break;
    }
    report_attempt(fpc->arena, &best, diagnostics);
    return NULL;
}

const char *fpc_mode_used(const FpcFolder *fpc)
{
    return fpc->mode_used;
}
