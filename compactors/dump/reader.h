/* What the readers of the three formats share. Each fills in the objects, references and roots, by
 * address; dump_resolve then makes cells of them. All return false or NULL after reporting. */
#ifndef COMPACTORS_DUMP_READER_H
#define COMPACTORS_DUMP_READER_H

#include "compactors/dump/dump.h"
#include "support/vector.h"

typedef struct {
    uint64_t address, bytes;
    size_t offset; /* of its description in the file */
    size_t first;  /* its references start there, */
    uint32_t count;
    uint32_t weak;      /* and this one of them, from 1, is weak; 0 if none is */
    bool is_array;      /* in HPROF */
    bool ends_in_guess; /* its last reference may be a number, and is then nil */
} DumpObject;

typedef struct {
    Arena *arena; /* freed when the dump has been read */
    Diagnostics *diagnostics;
    const char *name, *bytes;
    size_t length;
    bool is_text, is_converted; /* converted from UTF-16 or UTF-32, so offsets are not the file's */

    const char *format;
    unsigned word_bytes;
    bool has_interior_pointers; /* else an address inside an object is dangling */
    bool has_no_ending;         /* so only many dangling pointers show that it is cut short */
    VECTOR(DumpObject) objects;
    VECTOR(uint64_t) references, roots; /* 0 is nil */
} DumpReader;

/* Reports a fault at an offset, in text also by its line, and returns false. */
bool dump_fault(const DumpReader *reader, size_t offset, const char *format, ...) PRINTF_LIKE(3, 4);

/* Ends an object whose references were pushed from object.first on. */
bool dump_add_object(DumpReader *reader, DumpObject object);

/* Sorts the objects by address. It is a fault if two have the same. */
bool dump_sort(DumpReader *reader);

/* A decimal number, or a hexadecimal one after 0x, that fills the bytes. No message. */
bool dump_number(const char *bytes, size_t length, uint64_t *number);

/* Gives sorted Java objects their whole sizes, and sets the format and the size of a word. */
void java_choose_layout(DumpReader *reader, unsigned id_bytes);

bool dump_read_hprof(DumpReader *reader);
bool dump_read_ruby(DumpReader *reader);
bool dump_read_plain(DumpReader *reader);

const Dump *dump_resolve(Arena *arena, DumpReader *reader);

#endif
