/* Memory by lifetime: many allocations, one release.
 *
 * Allocation never returns NULL; running out of memory ends the process with a message. Built with
 * ARENA_MALLOC, each object is its own malloc block, so that sanitizers see its bounds. */
#ifndef SUPPORT_ARENA_H
#define SUPPORT_ARENA_H

#include <stdarg.h>
#include <stddef.h>

#define PRINTF_LIKE(format_index, first) __attribute__((format(printf, format_index, first)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

typedef struct Arena Arena;

Arena *arena_new(void);
void arena_free(Arena *arena);

/* Zeroed memory, aligned to 8 bytes, or to 16 if its size is a multiple of that. */
void *arena_alloc(Arena *arena, size_t size) __attribute__((returns_nonnull));
void *arena_array(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
#define ARENA_NEW(arena, Type) ((Type *)arena_alloc((arena), sizeof(Type)))
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_array((arena), (count), sizeof(Type)))

void *arena_copy(Arena *arena, const void *bytes, size_t size);
char *arena_strdup(Arena *arena, const char *string);
char *arena_strndup(Arena *arena, const char *string, size_t length);
char *arena_printf(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
char *arena_vprintf(Arena *arena, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* Calls release(object) when the arena is freed, latest first. */
void arena_defer(Arena *arena, void (*release)(void *), void *object);

/* The bytes handed out so far. */
size_t arena_size(const Arena *arena);

/* Ends the process with a message and status 1. A signal handler may call it. */
_Noreturn void out_of_memory(void);

/* Returns the result of malloc or its like, unless it is NULL: then memory has run out. */
void *memory_or_exit(void *memory) __attribute__((returns_nonnull));

#endif
