/* The sizes of Java objects. HPROF gives neither them nor the width of a pointer in memory, but its
 * identifiers are addresses: the right layout is the one that makes neighbours touch. */
#include "compactors/dump/reader.h"

typedef struct {
    unsigned id_bytes, pointer, header, array_header;
} JavaLayout;

/* HotSpot's, the usual one of each size of identifier first: with compressed class pointers,
 * without them (before and since Java 23), and with compact headers. */
static const JavaLayout layouts[] = {{4, 4, 8, 12},  {8, 4, 12, 16}, {8, 8, 12, 16},
                                     {8, 8, 16, 24}, {8, 4, 16, 24}, {8, 8, 16, 20},
                                     {8, 4, 16, 20}, {8, 4, 8, 12},  {8, 8, 8, 12}};

/* A class, a thread and a few others have fields and padding that the dump leaves out. */
enum { LEAST_ALIGNMENT = 8, MOST_ALIGNMENT = 256, MOST_HIDDEN_BYTES = 512 };

static uint64_t alignment_of(const DumpReader *reader)
{
    uint64_t bits = MOST_ALIGNMENT;
    for (size_t i = 0; i < reader->objects.count; i++)
        bits |= reader->objects.items[i].address;
    const uint64_t lowest = bits & -bits;
    return lowest < LEAST_ALIGNMENT ? LEAST_ALIGNMENT : lowest;
}

static uint64_t size_under(const JavaLayout *layout, uint64_t alignment, const DumpObject *object)
{
    const uint64_t bytes = (object->is_array ? layout->array_header : layout->header) +
                           object->bytes + (uint64_t)object->count * layout->pointer;
    return (bytes + alignment - 1) & -alignment;
}

static size_t count_touching(const DumpReader *reader, const JavaLayout *layout, uint64_t alignment)
{
    size_t touching = 0;
    for (size_t i = 1; i < reader->objects.count; i++) {
        const DumpObject *object = &reader->objects.items[i - 1];
        touching += object[1].address - object->address == size_under(layout, alignment, object);
    }
    return touching;
}

static void set_sizes(DumpReader *reader, const JavaLayout *layout, uint64_t alignment,
                      bool has_addresses)
{
    for (size_t i = 0; i < reader->objects.count; i++) {
        DumpObject *object = &reader->objects.items[i];
        object->bytes = size_under(layout, alignment, object);
        if (has_addresses && i + 1 < reader->objects.count &&
            object[1].address - object->address <= object->bytes + MOST_HIDDEN_BYTES)
            object->bytes = object[1].address - object->address;
    }
}

void java_choose_layout(DumpReader *reader, unsigned id_bytes)
{
    const uint64_t alignment = alignment_of(reader);
    const JavaLayout *usual = &layouts[id_bytes == 8], *best = usual;
    size_t most = 0;
    for (const JavaLayout *layout = layouts; layout < layouts + COUNT_OF(layouts); layout++) {
        const size_t touching =
            layout->id_bytes == id_bytes ? count_touching(reader, layout, alignment) : 0;
        best = touching > most ? layout : best;
        most = touching > most ? touching : most;
    }
    const bool has_addresses = most >= reader->objects.count / 4;
    if (!has_addresses) {
        best = usual;
        report_warning(reader->diagnostics, NOWHERE,
                       "%s: the identifiers do not look like addresses, so the objects' order and "
                       "sizes are a guess",
                       reader->name);
    }
    set_sizes(reader, best, has_addresses ? alignment : LEAST_ALIGNMENT, has_addresses);
    reader->word_bytes = best->pointer;
    reader->format =
        arena_printf(reader->arena, "Java's HPROF, with headers of %u bytes%s", best->header,
                     best->pointer < id_bytes ? " and compressed pointers" : "");
}
