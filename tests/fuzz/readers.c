#include "tests/fuzz/readers.h"

#include "compactors/dump/dump.h"
#include "compactors/registry.h"
#include "formulas/breakdown.h"
#include "formulas/export.h"
#include "symbolic/print.h"

#include <stdlib.h>
#include <string.h>

static void require(bool holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "does not hold: %s\n", what);
        abort();
    }
}

static const Source *source_of(const Workspace *work, const char *name, const char *text)
{
    return source_from_bytes(work->arena, name, text, strlen(text), work->diagnostics);
}

static bool print(const Workspace *work, const Derivation *derivation)
{
    static const char *const languages[] = {"tf", "latex", "maxima", "python", "c"};
    if (!derivation || !breakdown_of(work, derivation, BY_OPERATION))
        return false;
    if (derivation->flows &&
        !(breakdown_of(work, derivation, BY_ROUTINE) && breakdown_of(work, derivation, BY_LINE)))
        return false;
    Text out = text_new(work->arena);
    for (size_t i = 0; i < COUNT_OF(languages); i++)
        export_formula(work, derivation, derivation->formula, languages[i], &out);
    return workspace_check(work, derivation->label);
}

static bool derive_source(const Workspace *work, const Source *source, const Machine *machine)
{
    const Input *subject = input_parse(work, source->name, source);
    const Bindings bindings = {.machine = machine};
    return subject && print(work, derive(work, subject, (DeriveOptions){0}, &bindings));
}

static bool read_program(const Workspace *work, const Source *source)
{
    return derive_source(work, source, machine_load(work, "pdp10"));
}

static bool read_machine(const Workspace *work, const Source *source)
{
    const Machine *machine = machine_parse(work, source->name, source);
    if (!machine)
        return false;
    Text written = text_new(work->arena);
    machine_write(work->algebra, machine, &written);
    if (!workspace_check(work, source->name))
        return false;
    const Machine *again = machine_parse(work, "again", source_of(work, "again", written.chars));
    require(again && again->rows.count == machine->rows.count, "a written table reads back");
    const char *formulas = "T := N*(ASSIGN + 2*SUB1) + N^2*COND/3 + FOROH;";
    return derive_source(work, source_of(work, "t.tf", formulas), machine);
}

/* A path in {$i ...} could name any file on this computer, and a finding must stand alone. */
static bool may_include_a_path(const Source *source)
{
    for (const char *at = strchr(source->text, '$'); at; at = strchr(at + 1, '$'))
        if ((at[1] == 'i' || at[1] == 'I') && at[2] != 'f' && at[2] != 'F')
            return strpbrk(at, "/\\") != NULL;
    return false;
}

/* A few bytes of text can describe an object of gigabytes, which is no fault but takes long. */
static bool read_dump(const Workspace *work, const char *bytes, size_t length)
{
    enum { MOST_WORDS = 10000 };
    const Dump *dump = dump_parse(work->arena, "input", bytes, length, work->diagnostics);
    if (!dump || dump->words > MOST_WORDS)
        return dump;
    const Compactor *compactor = &compactors[length % COMPACTOR_COUNT];
    const Heap *heap =
        dump_heap(work->arena, dump, compactor->marking, compactor->placement == FILLS_REGIONS);
    if (compactor_refusal(work->arena, compactor, heap))
        return true;
    compactor_count(compactor, heap);
    require(!verify_compaction(work->arena, heap, compactor->placement), "a dump is compacted");
    return true;
}

/* Those with no `file` read dumps, and differ only in their corpus and dictionary. */
static const struct Reader {
    const char *name, *file;
    bool (*read)(const Workspace *work, const Source *source);
} readers[] = {{"pascal", "input.pas", read_program},
               {"formulas", "input.tf", read_program},
               {"machine", "input.csv", read_machine},
               {.name = "hprof"},
               {.name = "ruby"},
               {.name = "heap"}};

static const struct Reader *reader_named(const char *name)
{
    for (size_t i = 0; name && i < COUNT_OF(readers); i++)
        if (strcmp(readers[i].name, name) == 0)
            return &readers[i];
    require(false, "the reader is one of those in readers.h");
    return NULL;
}

bool fuzz_read(const char *reader, const char *bytes, size_t length)
{
    const struct Reader *chosen = reader_named(reader);
    FILE *messages = memory_or_exit(fopen("/dev/null", "w")); /* so that carets are drawn too */
    Arena *arena = arena_new();
    Diagnostics diagnostics = diagnostics_to(messages);
    const Workspace work = workspace_new(arena, &diagnostics);
    const Source *source =
        chosen->file ? source_from_bytes(arena, chosen->file, bytes, length, &diagnostics) : NULL;
    const bool is_skipped = source && may_include_a_path(source);
    const bool is_read = chosen->file ? source && !is_skipped && chosen->read(&work, source)
                                      : read_dump(&work, bytes, length);
    require(is_skipped || is_read || diagnostics.errors, "a refusal comes with an error");
    require(!is_read || !diagnostics.errors, "an error leaves no formula");
    arena_free(arena);
    fclose(messages);
    return is_read;
}
