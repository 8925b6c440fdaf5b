/* Heaps of real programs, read from dumps: Java's HPROF, Ruby's ObjectSpace.dump_all, and a plain
 * text format. docs/heaps.md describes each.
 *
 * An object becomes a cell, in the order of their addresses and with no gaps. A word is as wide as
 * the runtime's pointers. A cell has as many words as its object, or as many as its three header
 * words and its pointers need if that is more. */
#ifndef COMPACTORS_DUMP_DUMP_H
#define COMPACTORS_DUMP_DUMP_H

#include "compactors/heap/heap.h"
#include "support/diagnostics.h"

typedef struct {
    Word cell;   /* its number, from 1; 0 for nil */
    Word offset; /* of the word in that cell */
} DumpPointer;

typedef struct {
    const char *name;
    const char *format; /* for people, with the layout of objects that was found */
    unsigned word_bytes;
    size_t cells;
    Word roots;
    const CellShape *shapes;
    const DumpPointer *pointers; /* the roots first */
    const size_t *firsts;        /* where each cell's start among them */

    uint64_t words;        /* of all the cells */
    uint64_t object_bytes; /* of all the objects */
    uint64_t grown_cells;  /* those that are larger than their objects, */
    uint64_t added_words;  /* and by how much in all */
    uint64_t cleared;      /* weak references of live objects to dead ones, now nil */
    uint64_t dangling;     /* pointers of roots and live objects to no object, now nil */
} Dump;

/* A file, or standard input for "-". Its first bytes tell its format. Both functions return NULL
 * after reporting a fault and its offset. */
const Dump *dump_read(Arena *arena, const char *path, Diagnostics *diagnostics);
const Dump *dump_parse(Arena *arena, const char *name, const char *bytes, size_t length,
                       Diagnostics *diagnostics);

/* The dump as a marked heap. `by_size` puts cells of one size together, as an allocator with size
 * classes would have. */
Heap *dump_heap(Arena *arena, const Dump *dump, Marking marking, bool by_size);

#endif
