/* The plain build must be the code that the user would get, so it starts from avr-gcc's own reading
 * of the files and not from clang's. With -fdirectives-only that is one text in which the
 * definitions still stand, and there the constants get their new values. */
#include "measure/instrument/avr_build.h"

#include "measure/instrument/build_folder.h"
#include "measure/instrument/c/constants.h"
#include "measure/instrument/c/instrument.h"
#include "support/embedded.h"
#include "support/files.h"
#include "symbolic/print.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_MESSAGE_LINES = 20 };

typedef struct {
    Arena *arena;
    AvrBuild build;
    const CProgram *program;
    bool is_counted;
    WordList inputs; /* of the linker */
    Diagnostics *diagnostics;
} Builder;

/* ---- The tools ---- */

static bool is_too_large(const char *messages)
{
    return strstr(messages, "will not fit in region") || strstr(messages, "is not within region") ||
           strstr(messages, "' overflowed by") || strstr(messages, "' is too large");
}

bool avr_run_tool(AvrTool tool, const char *const *words, Text *output, Diagnostics *diagnostics)
{
    Text messages = text_new(output->arena);
    const ProcessResult result = build_folder_run(&(Process){.arguments = words,
                                                             .output = output,
                                                             .errors = &messages,
                                                             .timeout = COMPILE_SECONDS,
                                                             .capture_limit = SOURCE_SIZE_LIMIT});
    if (process_succeeded(result) || result.outcome == PROCESS_INTERRUPTED)
        return process_succeeded(result);
    if (result.outcome == PROCESS_NOT_FOUND)
        report_error(diagnostics, NOWHERE,
                     "%s is needed to %s, and is not on the PATH; install it with 'apt install %s'",
                     words[0], tool.task, tool.package);
    else if (is_too_large(messages.chars))
        report_error(diagnostics, NOWHERE, "%s could not %s: it does not fit the chip's memory",
                     words[0], tool.task);
    else
        report_error(diagnostics, NOWHERE, "%s could not %s: it %s", words[0], tool.task,
                     process_describe(output->arena, result));
    char *rest = messages.chars;
    const char *line;
    for (int i = 0; i < MOST_MESSAGE_LINES && (line = strtok_r(i ? NULL : rest, "\n", &rest)); i++)
        report_note(diagnostics, NOWHERE, "%s", encoding_repair(output->arena, line));
    return false;
}

/* The user's flags come after the files, since libraries must. Debugging information changes no
 * code, and gives machine branches their lines. */
static bool run_compiler(const Builder *self, const CUnit *unit, const char *task, WordList words,
                         Text *output)
{
    Arena *arena = self->arena;
    WordList all = {0};
    VECTOR_PUSH(arena, all, "avr-gcc");
    VECTOR_PUSH(arena, all, arena_printf(arena, "-mmcu=%s", self->build.chip));
    for (size_t i = 0; i < words.count; i++)
        VECTOR_PUSH(arena, all, words.items[i]);
    for (size_t i = 0; i < unit->flags.count; i++) {
        const char *flag = unit->flags.items[i];
        if (!starts_with(flag, "-mmcu=") && !starts_with(flag, "--target=") &&
            !starts_with(flag, "-g") && strcmp(flag, "-s") != 0)
            VECTOR_PUSH(arena, all, flag);
    }
    const char *own[] = {"-w", "-lm", self->is_counted ? "-fno-builtin" : "-gdwarf-2",
                         self->is_counted ? "-fno-lto" : self->build.more_flag, NULL};
    for (size_t i = 0; i < COUNT_OF(own); i++)
        VECTOR_PUSH(arena, all, own[i]);
    const char *copy = self->is_counted ? "the copy with counters of " : "";
    const AvrTool tool = {"gcc-avr avr-libc",
                          arena_printf(arena, "%s %s%s", task, copy, unit->source->name)};
    return avr_run_tool(tool, all.items, output, self->diagnostics);
}

static const char *path_in_folder(const Builder *self, const char *extension)
{
    return arena_printf(self->arena, "%s/%s%zu.%s", self->build.plan->folder,
                        self->is_counted ? "counted" : "plain", self->inputs.count, extension);
}

static bool compile_text(Builder *self, const CUnit *unit, Text text)
{
    const char *path = path_in_folder(self, "i"), *object = path_in_folder(self, "o");
    const char *words[] = {"-c", path, "-o", object, "-fdirectives-only"};
    Text output = text_new(self->arena);
    VECTOR_PUSH(self->arena, self->inputs, object);
    return file_write(path, text.chars, text.length, self->diagnostics) &&
           run_compiler(self, unit, "compile",
                        (WordList){words, COUNT_OF(words) - self->is_counted, 0}, &output);
}

/* ---- Linking ---- */

static bool uses_streams(const CProgram *program)
{
    static const char *const names[] = {"printf", "printf_P", "puts", "puts_P",  "putchar",
                                        "scanf",  "scanf_P",  "gets", "getchar", "__iob"};
    for (size_t i = 0; i < program->declarations.count; i++) {
        const CDeclaration *one = program->declarations.items[i];
        for (size_t j = 0; !one->is_defined && j < COUNT_OF(names); j++)
            if ((one->is_called || one->kind == C_STATIC) && strcmp(one->name, names[j]) == 0)
                return true;
    }
    return false;
}

/* In assembly language, since the compiler would merge functions that are alike. */
static bool add_support(Builder *self)
{
    static const char *const names[] = {"get", "count", "enter", "leave", "hide", "note", "ending"};
    const bool has_streams = uses_streams(self->program);
    Text text = text_new(self->arena);
    if (has_streams)
        text_add(&text, embedded_find("measure/instrument/builtin/avr_streams.c")->bytes);
    for (size_t i = !has_streams; i < (self->is_counted ? COUNT_OF(names) : 1); i++)
        text_printf(&text, "__asm__(\".text\\n.global tf_%s\\ntf_%s: ret\");\n", names[i],
                    names[i]);
    const char *path = path_in_folder(self, "c");
    const char *renamed = with_prefix(self->arena, text.chars, AVR_PREFIX);
    if (text.length)
        VECTOR_PUSH(self->arena, self->inputs, path);
    return !text.length || file_write(path, renamed, strlen(renamed), self->diagnostics);
}

static const char *link_all(Builder *self)
{
    if (!add_support(self))
        return NULL;
    const char *firmware = path_in_folder(self, "elf");
    Text output = text_new(self->arena);
    VECTOR_PUSH(self->arena, self->inputs, "-o");
    VECTOR_PUSH(self->arena, self->inputs, firmware);
    return run_compiler(self, self->program->units.items[0], "link", self->inputs, &output)
               ? firmware
               : NULL;
}

/* ---- The plain build ---- */

/* As in constants.c, the old value lends the new one its type. */
static const char *new_value(const Builder *self, ConstantChange change, const char *old)
{
    Algebra *algebra = self->build.plan->algebra;
    const char *suffix = old + strspn(old, "0123456789");
    long value;
    if (expr_get_long(change.value, &value) && value >= 0 && suffix > old &&
        !suffix[strspn(suffix, "uUlL")])
        return arena_printf(self->arena, "%ld%s", value, suffix);
    ExprPrinter *printer = expr_printer_new(algebra, (PrintStyle){.numbers = NUMBERS_FRACTION});
    return arena_printf(self->arena, "(1?%s%s:%s)", expr_is_integer(change.value) ? "" : "1.0*",
                        expr_print(printer, change.value), old);
}

/* Where the text is in the user's files, as its line markers say. */
typedef struct {
    const char *file;
    unsigned long line;
} Place;

static bool is_at(Place place, Span span)
{
    return span.source && place.line == span_line(span) &&
           (!span.source->path ||
            strcmp(path_base(place.file), path_base(span.source->path)) == 0 ||
            strcmp(path_base(place.file), "input.c") == 0);
}

/* NULL unless the line gives the constant its value. */
static char *changed_line(const Builder *self, ConstantChange change, Place place, char *line)
{
    const CDeclaration *constant = change.variable->syntax;
    if (constant->kind == C_MACRO) {
        const char *start = arena_printf(self->arena, "#define %s ", constant->name);
        return starts_with(line, start)
                   ? arena_printf(self->arena, "%s%s", start,
                                  new_value(self, change, line + strlen(start)))
                   : NULL;
    }
    const Span span = constant->initial ? constant->initial->span : NOWHERE;
    if (!is_at(place, span))
        return NULL;
    /* Its column would depend on the encoding, so count what looks the same before it. */
    const char *old = span_text(self->arena, span), *text = span.source->text;
    const char *before = strstr(text + source_line(span.source, span_line(span)).start, old);
    const char *at = strstr(line, old);
    for (; at && before && before < text + span.start; before = strstr(before + 1, old))
        at = strstr(at + 1, old);
    return at ? arena_printf(self->arena, "%.*s%s%s", (int)(at - line), line,
                             new_value(self, change, old), at + strlen(old))
              : NULL;
}

/* The last first, so that no change moves another. */
static int by_place(const void *left, const void *right)
{
    return ORDER_OF(((const ConstantChange *)right)->variable->span.start,
                    ((const ConstantChange *)left)->variable->span.start);
}

static Text with_new_values(const Builder *self, char *text, bool *is_changed)
{
    const size_t count = self->build.plan->options->changes.count;
    ConstantChange *changes = ARENA_ARRAY(self->arena, ConstantChange, count);
    for (size_t i = 0; i < count; i++)
        changes[i] = self->build.plan->options->changes.items[i];
    sort_array(changes, count, sizeof *changes, by_place);
    Text result = text_new(self->arena);
    Place place = {"", 0};
    while (*text) {
        const size_t length = strcspn(text, "\r\n");
        char *line = arena_strndup(self->arena, text, length);
        text += length + (text[length] != '\0') + starts_with(text + length, "\r\n");
        place.line++;
        for (size_t i = 0; i < count; i++) {
            char *changed = changed_line(self, changes[i], place, line);
            line = changed ? changed : line;
            for (size_t j = 0; changed && j < count; j++)
                is_changed[j] |=
                    self->build.plan->options->changes.items[j].variable == changes[i].variable;
        }
        text_printf(&result, "%s\n", line);
        if (starts_with(line, "# ") && isdigit((unsigned char)line[2]) && strchr(line, '"')) {
            *strrchr(line, '"') = '\0';
            place = (Place){line + strcspn(line, "\"") + 1, strtoul(line + 2, NULL, 10) - 1};
        }
    }
    return result;
}

static bool compile_plain(Builder *self, const CUnit *unit, bool *is_changed)
{
    const CDeclaration *entry = self->build.plan->graph->entry->syntax;
    const char *words[] = {"-E", "-fdirectives-only", "-xc", unit->path};
    Text read = text_new(self->arena);
    if (!run_compiler(self, unit, "preprocess", (WordList){words, COUNT_OF(words), 0}, &read))
        return false;
    Text text = with_new_values(self, read.chars, is_changed);
    if (entry->unit == unit)
        text_printf(&text,
                    "#undef %s\n__typeof__(%s) %s __attribute__((__noinline__, __noclone__, "
                    "__used__));\n",
                    entry->name, entry->name, entry->name);
    return compile_text(self, unit, text);
}

static bool has_main(const Builder *self)
{
    for (size_t i = 0; i < self->program->functions.count; i++)
        if (strcmp(self->program->functions.items[i]->name, "main") == 0)
            return true;
    report_error(self->diagnostics, NOWHERE,
                 "%s has no main function; one must set up the data and call '%s'",
                 self->build.plan->graph->source->name, self->build.plan->graph->entry->name);
    return false;
}

const char *avr_build_plain(Arena *arena, AvrBuild build, Diagnostics *diagnostics)
{
    Builder self = {arena, build, build.plan->graph->syntax, .diagnostics = diagnostics};
    const CounterOptions *options = build.plan->options;
    bool *is_changed = ARENA_ARRAY(arena, bool, options->changes.count);
    if (!has_main(&self))
        return NULL;
    for (size_t i = 0; i < self.program->units.count; i++)
        if (!compile_plain(&self, self.program->units.items[i], is_changed))
            return NULL;
    for (size_t i = 0; i < options->changes.count; i++) {
        const Variable *constant = options->changes.items[i].variable;
        if (!is_changed[i]) {
            report_error(
                diagnostics, constant->span,
                "'%s' cannot be given another value; write it on one line, or as a #define",
                constant->name);
            return NULL;
        }
    }
    return link_all(&self);
}

/* ---- The counted build ---- */

const char *avr_build_counted(Arena *arena, AvrBuild build, Diagnostics *diagnostics)
{
    Builder self = {arena, build, build.plan->graph->syntax, true, .diagnostics = diagnostics};
    const Additions additions = c_plan_additions(arena, build.plan, AVR_PREFIX);
    const char *heading = embedded_find("measure/instrument/builtin/counters.h")->bytes;
    for (size_t i = 0; i < self.program->units.count; i++) {
        const CUnit *unit = self.program->units.items[i];
        const Source text = {.text = unit->text, .length = unit->length};
        Rewrite rewrite = {.arena = arena};
        if (!c_change_constants(build.plan, unit, &text, &rewrite, diagnostics))
            return NULL;
        additions_write(&additions, self.program, unit, &text, &rewrite);
        Text whole = text_new(arena);
        text_printf(&whole, "%s%s\n", with_prefix(arena, heading, AVR_PREFIX),
                    rewrite_apply(&rewrite, &text, ENCODING_UTF8).chars);
        if (!compile_text(&self, unit, whole))
            return NULL;
    }
    return link_all(&self);
}
