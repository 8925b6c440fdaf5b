#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise */
#include "support/arena.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { WORD = 8, ALIGNMENT = 16, FIRST_CHUNK = 256, LARGEST_CHUNK = 16 << 20, HUGE_PAGE = 2 << 20 };

enum { SMALL_OBJECT = FIRST_CHUNK }; /* it shares a chunk even in a new arena */
enum { SHORT_STRING = 256 };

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

static bool needs_own_chunk(const Arena *arena, size_t size)
{
    return !SHARED_CHUNKS || (size > SMALL_OBJECT && size > arena->chunk_size / 4);
}

/* Zeroed only if it has a chunk of its own. */
static inline void *take(Arena *arena, size_t size)
{
    arena->size += size;
    if (needs_own_chunk(arena, size))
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
    return object;
}

void *arena_alloc(Arena *arena, size_t size)
{
    return needs_own_chunk(arena, size) ? take(arena, size) : memset(take(arena, size), 0, size);
}

void *arena_array(Arena *arena, size_t count, size_t size)
{
    size_t total = 0;
    return arena_alloc(arena, __builtin_mul_overflow(count, size, &total) ? SIZE_MAX : total);
}

void *arena_copy(Arena *arena, const void *bytes, size_t size)
{
    void *copy = take(arena, size);
    return size ? memcpy(copy, bytes, size) : copy;
}

char *arena_strdup(Arena *arena, const char *string)
{
    return arena_strndup(arena, string, strlen(string));
}

char *arena_strndup(Arena *arena, const char *string, size_t length)
{
    char *copy = take(arena, length + 1);
    copy[length] = '\0';
    return length ? memcpy(copy, string, length) : copy;
}

char *arena_vprintf(Arena *arena, const char *format, va_list arguments)
{
    char draft[SHORT_STRING]; /* most strings are then formatted only once */
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(draft, sizeof draft, format, again);
    va_end(again);
    if (length < SHORT_STRING)
        return arena_strndup(arena, draft, length < 0 ? 0 : (size_t)length);
    char *string = take(arena, (size_t)length + 1);
    vsnprintf(string, (size_t)length + 1, format, arguments);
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
