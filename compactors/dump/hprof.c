/* Java's HPROF: records, of which the heap dump and its segments hold smaller records.
 *
 * An instance can come before its class, so the file is walked twice: for names and classes, and
 * then for roots and objects. Every class is a root, and is a cell that holds its static fields. */
#include "compactors/dump/reader.h"

#include "support/map.h"

#include <inttypes.h>
#include <string.h>

enum { UTF8 = 0x01, LOAD_CLASS = 0x02, HEAP_DUMP = 0x0C, SEGMENT = 0x1C, DUMP_END = 0x2C };
enum { CLASS_DUMP = 0x20, INSTANCE = 0x21, OBJECT_ARRAY = 0x22, PRIMITIVE_ARRAY = 0x23 };
enum { TYPE_OBJECT = 2, DEEPEST_CLASS = 1000 };

/* After a root's own identifier. */
static const struct {
    uint8_t tag, identifiers, bytes;
} root_kinds[] = {{0x01, 1, 0}, {0x02, 0, 8}, {0x03, 0, 8}, {0x04, 0, 4}, {0x05, 0, 0},
                  {0x06, 0, 4}, {0x07, 0, 0}, {0x08, 0, 8}, {0xFF, 0, 0}};

/* The names that show a weak reference. Soft and final ones keep their referents alive. */
static const char *const weak_classes[] = {
    "java/lang/ref/WeakReference", "java/lang/ref/PhantomReference", "java.lang.ref.WeakReference",
    "java.lang.ref.PhantomReference"};

typedef struct {
    uint64_t super;
    size_t fields, field_count; /* where its own instance fields are described */

    /* With the inherited fields; found for the first instance. */
    bool is_laid_out;
    uint64_t bytes;
    VECTOR(uint64_t) references; /* their offsets in an instance's record */
    uint32_t weak;
} JavaClass;

/* A failed read gives 0 and sets `has_failed`, so a record is read through and then tested. */
typedef struct {
    DumpReader *reader;
    size_t at, end; /* `end` bounds the record that is being read */
    bool has_failed, is_second_walk;
    unsigned id_bytes;
    uint64_t referent;                    /* the identifier of that name */
    KeyMap classes, weak_names, weak_ids; /* all by identifier */
} Hprof;

#define FAIL(h, offset, ...)                                                                       \
    ((void)((h)->has_failed || dump_fault((h)->reader, (offset), __VA_ARGS__)),                    \
     (void)((h)->has_failed = true))

static bool skip(Hprof *h, uint64_t bytes)
{
    if (bytes > h->end - h->at)
        FAIL(h, h->at, "%" PRIu64 " bytes are needed here, but %s after %zu", bytes,
             h->end == h->reader->length ? "the dump is cut short" : "the record ends",
             h->end - h->at);
    h->at = h->has_failed ? h->end : h->at + (size_t)bytes;
    return !h->has_failed;
}

static uint64_t big_endian(const Hprof *h, size_t at, unsigned bytes)
{
    uint64_t value = 0;
    for (unsigned i = 0; i < bytes; i++)
        value = value << 8 | (unsigned char)h->reader->bytes[at + i];
    return value;
}

static uint64_t number(Hprof *h, unsigned bytes)
{
    return skip(h, bytes) ? big_endian(h, h->at - bytes, bytes) : 0;
}

static uint64_t identifier(Hprof *h)
{
    return number(h, h->id_bytes);
}

typedef struct {
    bool is_reference;
    unsigned bytes;
} JavaType;

static JavaType read_type(Hprof *h)
{
    /* boolean, char, float, double, byte, short, int and long */
    static const uint8_t sizes[] = {[4] = 1, 2, 4, 8, 1, 2, 4, 8};
    const uint64_t type = number(h, 1);
    if (type == TYPE_OBJECT)
        return (JavaType){true, h->id_bytes};
    if (type < COUNT_OF(sizes) && sizes[type])
        return (JavaType){false, sizes[type]};
    FAIL(h, h->at - 1, "%" PRIu64 " is no Java type", type);
    return (JavaType){0};
}

static void add_reference(const Hprof *h, uint64_t address)
{
    if (h->is_second_walk)
        VECTOR_PUSH(h->reader->arena, h->reader->references, address);
}

/* Its `bytes` are those of its primitive values, until java_choose_layout. */
static DumpObject begin_object(Hprof *h)
{
    DumpObject object = {.offset = h->at - 1, .first = h->reader->references.count};
    object.address = identifier(h);
    skip(h, 4); /* where it was allocated */
    return object;
}

static void end_object(Hprof *h, DumpObject object)
{
    if (h->is_second_walk && !h->has_failed)
        h->has_failed = !dump_add_object(h->reader, object);
}

static void read_class(Hprof *h)
{
    DumpObject object = begin_object(h);
    JavaClass class = {.super = identifier(h)};
    for (int i = 0; i < 3; i++) /* its loader, signers and protection domain */
        add_reference(h, identifier(h));
    skip(h, 2 * h->id_bytes + 4);
    for (uint64_t constants = number(h, 2); constants > 0 && skip(h, 2); constants--)
        skip(h, read_type(h).bytes);
    for (uint64_t statics = number(h, 2); statics > 0 && skip(h, h->id_bytes); statics--) {
        const JavaType type = read_type(h);
        const uint64_t value = number(h, type.bytes);
        if (type.is_reference)
            add_reference(h, value);
        else
            object.bytes += type.bytes;
    }
    class.field_count = number(h, 2);
    class.fields = h->at;
    for (size_t i = 0; i < class.field_count && skip(h, h->id_bytes); i++)
        read_type(h);
    Arena *arena = h->reader->arena;
    if (h->is_second_walk)
        VECTOR_PUSH(arena, h->reader->roots, object.address);
    else
        keymap_put(arena, &h->classes, object.address, arena_copy(arena, &class, sizeof class));
    end_object(h, object);
}

static void add_fields(const Hprof *h, const JavaClass *owner, bool is_weak, JavaClass *class)
{
    Hprof fields = *h;
    fields.at = owner->fields;
    fields.end = h->reader->length;
    for (size_t i = 0; i < owner->field_count; i++) {
        const uint64_t name = identifier(&fields);
        const JavaType type = read_type(&fields);
        if (type.is_reference)
            VECTOR_PUSH(h->reader->arena, class->references, class->bytes);
        if (type.is_reference && is_weak && name == h->referent)
            class->weak = (uint32_t) class->references.count;
        class->bytes += type.bytes;
    }
}

/* An instance has its class's own fields first, and then each superclass's. */
static const JavaClass *class_of_instance(Hprof *h, uint64_t id, size_t offset)
{
    JavaClass *class = keymap_get(&h->classes, id);
    if (class && class->is_laid_out)
        return class;
    bool is_weak = false;
    int depth = 0;
    do {
        const JavaClass *owner = keymap_get(&h->classes, id);
        if (!class || !owner || depth++ == DEEPEST_CLASS) {
            FAIL(h, offset, "this object's class or superclass 0x%" PRIx64 " %s", id,
                 owner ? "has superclasses without end" : "is not in the dump");
            return NULL;
        }
        is_weak |= keymap_get(&h->weak_ids, id) != NULL;
        add_fields(h, owner, is_weak, class);
        id = owner->super;
    } while (id);
    class->is_laid_out = true;
    return class;
}

static void read_instance(Hprof *h)
{
    DumpObject object = begin_object(h);
    const uint64_t class_id = identifier(h), bytes = number(h, 4);
    const size_t fields = h->at;
    const JavaClass *class =
        skip(h, bytes) && h->is_second_walk ? class_of_instance(h, class_id, object.offset) : NULL;
    if (!class)
        return;
    if (class->bytes != bytes) {
        FAIL(h, object.offset,
             "this object has %" PRIu64 " bytes of fields, and its class %" PRIu64, bytes,
             class->bytes);
        return;
    }
    for (size_t i = 0; i < class->references.count; i++)
        add_reference(h, big_endian(h, fields + class->references.items[i], h->id_bytes));
    object.bytes = bytes - class->references.count * h->id_bytes;
    object.weak = class->weak;
    end_object(h, object);
}

static void read_array(Hprof *h, bool has_references)
{
    DumpObject object = begin_object(h);
    object.is_array = true;
    const uint64_t length = number(h, 4);
    if (has_references) {
        skip(h, h->id_bytes); /* its class */
        for (uint64_t i = 0; i < length && !h->has_failed; i++)
            add_reference(h, identifier(h));
    } else {
        object.bytes = length * read_type(h).bytes;
        skip(h, object.bytes);
    }
    end_object(h, object);
}

static void read_root(Hprof *h, uint64_t tag)
{
    for (size_t i = 0; i < COUNT_OF(root_kinds); i++) {
        if (root_kinds[i].tag != tag)
            continue;
        const uint64_t address = identifier(h);
        skip(h, root_kinds[i].identifiers * h->id_bytes + root_kinds[i].bytes);
        /* A class is a root once already. */
        if (h->is_second_walk && !keymap_get(&h->classes, address))
            VECTOR_PUSH(h->reader->arena, h->reader->roots, address);
        return;
    }
    FAIL(h, h->at - 1, "0x%02" PRIx64 " starts no record of a heap dump%s", tag,
         memcmp(h->reader->bytes, "JAVA PROFILE 1.0.3", strlen("JAVA PROFILE 1.0.3")) == 0
             ? "; convert Android's dumps with hprof-conv"
             : "");
}

static void read_segment(Hprof *h)
{
    while (h->at < h->end && !h->has_failed) {
        const uint64_t tag = number(h, 1);
        if (tag == INSTANCE)
            read_instance(h);
        else if (tag == OBJECT_ARRAY || tag == PRIMITIVE_ARRAY)
            read_array(h, tag == OBJECT_ARRAY);
        else if (tag == CLASS_DUMP)
            read_class(h);
        else
            read_root(h, tag);
    }
}

static bool rest_is(const Hprof *h, const char *text)
{
    return h->end - h->at == strlen(text) && !memcmp(h->reader->bytes + h->at, text, strlen(text));
}

static void read_name(Hprof *h)
{
    const uint64_t id = identifier(h);
    if (rest_is(h, "referent"))
        h->referent = id;
    for (size_t i = 0; i < COUNT_OF(weak_classes); i++)
        if (rest_is(h, weak_classes[i]))
            keymap_put(h->reader->arena, &h->weak_names, id, weak_classes[i]);
}

static void read_loaded_class(Hprof *h)
{
    skip(h, 4);
    const uint64_t class = identifier(h);
    skip(h, 4);
    const char *name = keymap_get(&h->weak_names, identifier(h));
    if (name)
        keymap_put(h->reader->arena, &h->weak_ids, class, name);
}

static void walk_records(Hprof *h, size_t start)
{
    bool is_open = false;
    for (h->at = start; h->at < h->reader->length && !h->has_failed; h->at = h->end) {
        h->end = h->reader->length;
        const uint64_t tag = number(h, 1);
        skip(h, 4); /* its time */
        const uint64_t length = number(h, 4);
        if (!skip(h, length))
            return;
        h->end = h->at;
        h->at -= (size_t)length;
        is_open = tag == SEGMENT || (is_open && tag != DUMP_END);
        if (tag == HEAP_DUMP || tag == SEGMENT)
            read_segment(h);
        else if (tag == UTF8 && !h->is_second_walk)
            read_name(h);
        else if (tag == LOAD_CLASS && !h->is_second_walk)
            read_loaded_class(h);
    }
    if (is_open)
        FAIL(h, h->at, "the dump is cut short: the record that ends its segments is missing");
}

bool dump_read_hprof(DumpReader *reader)
{
    Hprof h = {.reader = reader, .end = reader->length};
    skip(&h, sizeof "JAVA PROFILE 1.0.2");
    h.id_bytes = (unsigned)number(&h, 4);
    if (h.id_bytes != 4 && h.id_bytes != 8)
        FAIL(&h, h.at - 4, "identifiers have 4 or 8 bytes, not %u", h.id_bytes);
    skip(&h, 8); /* its date */
    const size_t start = h.at;
    walk_records(&h, start);
    h.is_second_walk = true;
    walk_records(&h, start);
    if (h.has_failed || !dump_sort(reader))
        return false;
    java_choose_layout(reader, h.id_bytes);
    return true;
}
