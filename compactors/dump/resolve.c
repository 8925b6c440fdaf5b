/* From objects and addresses to cells and their numbers. */
#include "compactors/dump/reader.h"

#include <inttypes.h>

typedef struct {
    const DumpReader *reader;
    Dump *dump;
    uint64_t *addresses; /* the objects', packed so that a search misses the cache less */
    DumpPointer *pointers;
    size_t *firsts; /* where each cell's pointers start */
    bool *is_live;  /* by DumpPointer.cell */
} Resolver;

static bool shape_cells(Arena *arena, const DumpReader *reader, Dump *dump)
{
    CellShape *shapes = ARENA_ARRAY(arena, CellShape, dump->cells);
    for (size_t i = 0; i < dump->cells; i++) {
        const DumpObject *object = &reader->objects.items[i];
        const uint64_t own =
            object->bytes / dump->word_bytes + (object->bytes % dump->word_bytes > 0);
        const uint64_t least = (uint64_t)HEADER_WORDS + object->count;
        const uint64_t size = own < least ? least : own;
        if (size >= WORD_LIMIT || !heap_fits(reader->roots.count, dump->words + size))
            return dump_fault(reader, object->offset,
                              "with this object the heap passes the limit of %" PRIu64 " words",
                              (uint64_t)WORD_LIMIT);
        shapes[i] = (CellShape){(Word)size, object->count};
        dump->words += size;
        dump->object_bytes += object->bytes;
        dump->grown_cells += size > own;
        dump->added_words += size - own;
    }
    dump->shapes = shapes;
    return true;
}

/* `below` is the last object that does not start above the address, or else the first. */
static DumpPointer pointer_to(const Resolver *r, uint64_t address, size_t below)
{
    const uint64_t inside = address - r->addresses[below];
    if (address < r->addresses[below] ||
        (inside > 0 &&
         (!r->reader->has_interior_pointers || inside >= r->reader->objects.items[below].bytes)))
        return (DumpPointer){0};
    return (DumpPointer){(Word)below + 1, (Word)(inside / r->dump->word_bytes)};
}

/* Binary searches, several in step so that their cache misses overlap. */
static void look_up(const Resolver *r, const uint64_t *wanted, size_t count, DumpPointer *found)
{
    enum { BATCH = 32 };
    for (size_t first = 0; first < count; first += BATCH) {
        const size_t batch = count - first < BATCH ? count - first : BATCH;
        size_t low[BATCH] = {0};
        for (size_t span = r->dump->cells; span > 1; span -= span / 2)
            for (size_t i = 0; i < batch; i++)
                low[i] += (r->addresses[low[i] + span / 2] <= wanted[first + i]) * (span / 2);
        for (size_t i = 0; i < batch; i++)
            found[first + i] = pointer_to(r, wanted[first + i], low[i]);
    }
}

static void find_targets(const Resolver *r)
{
    const DumpReader *reader = r->reader;
    for (size_t i = 0; i < r->dump->cells; i++)
        r->addresses[i] = reader->objects.items[i].address;
    look_up(r, reader->roots.items, reader->roots.count, r->pointers);
    look_up(r, reader->references.items, reader->references.count, r->pointers + r->dump->roots);
    for (size_t i = 0; i < r->dump->cells; i++)
        r->firsts[i] = r->dump->roots + reader->objects.items[i].first;
}

static void reach(const Resolver *r, Word cell, Word *waiting, size_t *count)
{
    if (cell && !r->is_live[cell]) {
        r->is_live[cell] = true;
        waiting[(*count)++] = cell;
    }
}

static void trace_strong_references(const Resolver *r)
{
    Word *waiting = ARENA_ARRAY(r->reader->arena, Word, r->dump->cells);
    size_t count = 0;
    for (size_t i = 0; i < r->dump->roots; i++)
        reach(r, r->pointers[i].cell, waiting, &count);
    for (size_t done = 0; done < count; done++) {
        const size_t i = waiting[done] - 1;
        const DumpObject *object = &r->reader->objects.items[i];
        for (size_t k = 0; k < object->count; k++)
            if (k + 1 != object->weak)
                reach(r, r->pointers[r->firsts[i] + k].cell, waiting, &count);
    }
}

/* Clears weak references as a collector would before it compacts, and counts dangling ones. */
static void settle_live_pointers(const Resolver *r)
{
    const DumpReader *reader = r->reader;
    for (size_t i = 0; i < r->dump->roots; i++)
        r->dump->dangling += reader->roots.items[i] && !r->pointers[i].cell;
    for (size_t i = 0; i < r->dump->cells; i++) {
        const DumpObject *object = &reader->objects.items[i];
        for (size_t k = 0; k < object->count && r->is_live[i + 1]; k++) {
            DumpPointer *pointer = &r->pointers[r->firsts[i] + k];
            if (pointer->cell && !r->is_live[pointer->cell]) {
                *pointer = (DumpPointer){0};
                r->dump->cleared++;
            } else if (!pointer->cell && reader->references.items[object->first + k]) {
                r->dump->dangling += !(object->ends_in_guess && k + 1 == object->count);
            }
        }
    }
}

/* A whole dump may lack a few objects, such as the string that it is being written to. */
static bool is_whole(const DumpReader *reader, const Dump *dump)
{
    enum { FEW = 10 };
    return !reader->has_no_ending || dump->dangling <= FEW ||
           dump_fault(reader, reader->length,
                      "%" PRIu64 " live pointers lead to no object; is the dump cut short?",
                      dump->dangling);
}

static void warn_of_doubts(const DumpReader *reader, const Dump *dump)
{
    if (!dump->roots)
        report_warning(reader->diagnostics, NOWHERE, "%s has no roots, so all of it is garbage",
                       dump->name);
    if (dump->dangling)
        report_warning(reader->diagnostics, NOWHERE,
                       "%s: live pointers to no object of the dump are taken as nil: %" PRIu64,
                       dump->name, dump->dangling);
}

const Dump *dump_resolve(Arena *arena, DumpReader *reader)
{
    if (!reader->objects.count) {
        dump_fault(reader, reader->length, "the dump ends without any object");
        return NULL;
    }
    Dump *dump = ARENA_NEW(arena, Dump);
    *dump = (Dump){.name = reader->name,
                   .format = arena_strdup(arena, reader->format),
                   .word_bytes = reader->word_bytes,
                   .cells = reader->objects.count,
                   .roots = (Word)reader->roots.count};
    if (!dump_sort(reader) || !shape_cells(arena, reader, dump))
        return NULL;
    Resolver r = {.reader = reader,
                  .dump = dump,
                  .addresses = ARENA_ARRAY(reader->arena, uint64_t, dump->cells),
                  .pointers =
                      ARENA_ARRAY(arena, DumpPointer, dump->roots + reader->references.count),
                  .firsts = ARENA_ARRAY(arena, size_t, dump->cells),
                  .is_live = ARENA_ARRAY(reader->arena, bool, dump->cells + 1)};
    dump->pointers = r.pointers;
    dump->firsts = r.firsts;
    find_targets(&r);
    trace_strong_references(&r);
    settle_live_pointers(&r);
    if (!is_whole(reader, dump))
        return NULL;
    warn_of_doubts(reader, dump);
    return dump;
}
