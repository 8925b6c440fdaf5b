/* A mark-compact collector that slides objects down in three passes, as Lisp 2 does.
 *
 *   OBJECTS  objects in the heap          FIELDS  pointer fields in the live objects
 *   LIVE     those that a root reaches    NULLS   such fields that are null
 *   WORDS    words in the live objects
 *
 * timeformula derive examples/mark-compact.c --entry collect
 * timeformula check examples/mark-compact.c --entry collect */
#include <stddef.h>
#include <stdio.h>

#define OBJECTS 200
#define HEAP_WORDS (12 * OBJECTS)
#define ROOTS 4

/* An object is these three words, then its pointer fields, then its data. */
enum { SIZE, FIELD_COUNT, FORWARD, HEADER };

typedef union word {
    size_t number;
    union word *pointer;
} word;

static word heap[HEAP_WORDS];
static word *top = heap;
static word *roots[ROOTS]; /* none is null */

/* An object is marked when its forwarding address is not null. */
static void mark(word *object)
{
    if (object[FORWARD].pointer == NULL) /*@ LIVE in total */ {
        object[FORWARD].pointer = object;
        for (size_t i = 0; i < object[FIELD_COUNT].number; i++) /*@ FIELDS in total */
            if (object[HEADER + i].pointer != NULL)             /*@ FIELDS - NULLS in total */
                mark(object[HEADER + i].pointer);
    }
}

static void plan_moves(void)
{
    word *to = heap;
    for (word *object = heap; object < top; object += object[SIZE].number) /*@ OBJECTS */
        if (object[FORWARD].pointer != NULL) /*@ LIVE */ {
            object[FORWARD].pointer = to;
            to += object[SIZE].number;
        }
}

static void update_pointers(void)
{
    for (int i = 0; i < ROOTS; i++)
        roots[i] = roots[i][FORWARD].pointer;
    for (word *object = heap; object < top; object += object[SIZE].number) /*@ OBJECTS */
        if (object[FORWARD].pointer != NULL)                               /*@ LIVE */
            for (size_t i = 0; i < object[FIELD_COUNT].number; i++) /*@ FIELDS */ {
                word *field = &object[HEADER + i];
                if (field->pointer != NULL) /*@ FIELDS - NULLS */
                    field->pointer = field->pointer[FORWARD].pointer;
            }
}

static void slide(void)
{
    word *to = heap;
    for (word *object = heap; object < top;) /*@ OBJECTS */ {
        size_t size = object[SIZE].number;
        if (object[FORWARD].pointer != NULL) /*@ LIVE */ {
            object[FORWARD].pointer = NULL;
            for (size_t i = 0; i < size; i++) /*@ WORDS */
                *to++ = object[i];
        }
        object += size;
    }
    top = to;
}

void collect(void)
{
    for (int i = 0; i < ROOTS; i++)
        mark(roots[i]);
    plan_moves();
    update_pointers();
    slide();
}

static size_t draw(size_t bound)
{
    static size_t state = 1;
    state = (75 * state + 74) % 65537;
    return state % bound;
}

/* Each object has its serial number in its last word, and points to earlier ones. */
static void fill_heap(void)
{
    word *objects[OBJECTS];
    for (size_t serial = 0; serial < OBJECTS; serial++) {
        word *object = objects[serial] = top;
        size_t fields = 1 + draw(4), size = HEADER + fields + 1 + draw(4);
        object[SIZE].number = size;
        object[FIELD_COUNT].number = fields;
        for (size_t i = 0; i < fields; i++)
            object[HEADER + i].pointer = serial && draw(5) ? objects[draw(serial)] : NULL;
        object[size - 1].number = serial;
        roots[serial % ROOTS] = object;
        top += size;
    }
}

/* Adds up the serial numbers that are met on every path, which a collection must not change. */
static size_t checksum(const word *object)
{
    size_t sum = object ? object[object[SIZE].number - 1].number : 0;
    for (size_t i = 0; object && i < object[FIELD_COUNT].number; i++)
        sum += checksum(object[HEADER + i].pointer);
    return sum;
}

int main(void)
{
    fill_heap();
    printf("before: %td words, checksum %zu\n", top - heap, checksum(roots[0]));
    collect();
    printf("after: %td words, checksum %zu\n", top - heap, checksum(roots[0]));
    return 0;
}
