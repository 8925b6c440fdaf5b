#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise */
#include "support/arena.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { WORD = 8, ALIGNMENT = 16, FIRST_CHUNK = 256, LARGEST_CHUNK = 16 << 20, HUGE_PAGE = 2 << 20 };

enum { SMALL_OBJECT = FIRST_CHUNK }; /* it shares a chunk even in a new arena */

#ifdef ARENA_MALLOC
enum { SHARED_CHUNKS = 0 };
#else
enum { SHARED_CHUNKS = 1 };
#endif

typedef struct Chunk {
    struct Chunk *previous;
    _Alignas(ALIGNMENT) char bytes[];
} Chunk;

typedef struct Deferred {
    struct Deferred *previous;
    void (*release)(void *);
    void *object;
} Deferred;

struct Arena {
    Chunk *chunks;
    Deferred *deferred;
    char *next;
    size_t room, chunk_size, size;
};

_Noreturn void out_of_memory(void)
{
    static const char message[] = "timeformula: error: out of memory\n";
    const ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
    (void)written;
    _exit(1);
}

void *memory_or_exit(void *memory)
{
    if (!memory)
        out_of_memory();
    return memory;
}

Arena *arena_new(void)
{
    Arena *arena = memory_or_exit(calloc(1, sizeof *arena));
    arena->chunk_size = FIRST_CHUNK;
    return arena;
}

void arena_free(Arena *arena)
{
    if (!arena)
        return;
    for (const Deferred *call = arena->deferred; call; call = call->previous)
        call->release(call->object);
    while (arena->chunks) {
        Chunk *chunk = arena->chunks;
        arena->chunks = chunk->previous;
        free(chunk);
    }
    free(arena);
}

/* On a large program, faults on fresh pages would otherwise take longer than the work in them. */
static void prefer_huge_pages(char *bytes, size_t size)
{
#ifdef MADV_HUGEPAGE
    const size_t skipped = -(uintptr_t)bytes % HUGE_PAGE;
    if (size >= skipped + HUGE_PAGE)
        madvise(bytes + skipped, (size - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#else
    (void)bytes, (void)size;
#endif
}

static char *add_chunk(Arena *arena, void *memory, size_t size)
{
    Chunk *chunk = memory_or_exit(memory);
    prefer_huge_pages(memory, size);
    chunk->previous = arena->chunks;
    arena->chunks = chunk;
    return chunk->bytes;
}

/* It is zeroed object by object, so the part that is never used is never touched. */
static void add_shared_chunk(Arena *arena)
{
    if (arena->chunk_size < LARGEST_CHUNK)
        arena->chunk_size *= 2;
    const size_t size = arena->chunk_size;
    void *memory = size <= HUGE_PAGE ? malloc(size) : aligned_alloc(HUGE_PAGE, size);
    arena->next = add_chunk(arena, memory, size);
    arena->room = size - sizeof(Chunk);
}

void *arena_alloc(Arena *arena, size_t size)
{
    arena->size += size;
    if (!SHARED_CHUNKS || (size > SMALL_OBJECT && size > arena->chunk_size / 4))
        return add_chunk(arena, size < SIZE_MAX / 2 ? calloc(1, sizeof(Chunk) + size) : NULL, size);
    size = size ? (size + WORD - 1) / WORD * WORD : WORD;
    const size_t padding = size % ALIGNMENT ? 0 : (uintptr_t)arena->next % ALIGNMENT;
    if (size + padding <= arena->room) {
        arena->next += padding;
        arena->room -= padding;
    } else {
        add_shared_chunk(arena);
    }
    char *object = arena->next;
    arena->next += size;
    arena->room -= size;
    return memset(object, 0, size);
}

void *arena_array(Arena *arena, size_t count, size_t size)
{
    size_t total = 0;
    return arena_alloc(arena, __builtin_mul_overflow(count, size, &total) ? SIZE_MAX : total);
}

void *arena_copy(Arena *arena, const void *bytes, size_t size)
{
    void *copy = arena_alloc(arena, size);
    return size ? memcpy(copy, bytes, size) : copy;
}

char *arena_strdup(Arena *arena, const char *string)
{
    return arena_strndup(arena, string, strlen(string));
}

char *arena_strndup(Arena *arena, const char *string, size_t length)
{
    char *copy = arena_alloc(arena, length + 1);
    return length ? memcpy(copy, string, length) : copy;
}

char *arena_vprintf(Arena *arena, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    const size_t size = length < 0 ? 1 : (size_t)length + 1;
    char *string = arena_alloc(arena, size);
    vsnprintf(string, size, format, arguments);
    return string;
}

char *arena_printf(Arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *string = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    return string;
}

void arena_defer(Arena *arena, void (*release)(void *), void *object)
{
    Deferred *call = ARENA_NEW(arena, Deferred);
    *call = (Deferred){arena->deferred, release, object};
    arena->deferred = call;
}

size_t arena_size(const Arena *arena)
{
    return arena->size;
}
