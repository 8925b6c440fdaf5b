/* The table of names: a map that ignores case, and a vector for going through them in order. */
#include "parser/pascal/names.h"

#include <string.h>
#include <strings.h>

/* The language's own words are most of a short program's. */
enum { USUAL_NAMES = 700 };

Names names_new(Arena *arena, Arena *scratch)
{
    Names names = {.arena = arena, .scratch = scratch};
    map_reserve(scratch, &names.by_text, USUAL_NAMES);
    VECTOR_RESERVE(scratch, names.all, USUAL_NAMES);
    return names;
}

Name *names_intern(Names *names, const char *text)
{
    Name *name = map_get(&names->by_text, text);
    if (name)
        return name;
    name = ARENA_NEW(names->scratch, Name);
    name->text = arena_strdup(names->arena, text);
    name->id = (uint32_t)names->all.count;
    map_put(names->scratch, &names->by_text, name->text, name);
    VECTOR_PUSH(names->scratch, names->all, name);
    return name;
}

Name *names_take_word(Names *names, const char **list)
{
    size_t length = strcspn(*list, " ");
    if (length == 0)
        return NULL;
    const char *word = arena_strndup(names->scratch, *list, length);
    *list += length + strspn(*list + length, " ");
    return names_intern(names, word);
}

const char *operator_routine_name(Arena *arena, const char *sign)
{
    return arena_printf(arena, "operator %s", sign);
}

bool name_is(const Name *name, const char *word)
{
    return name && strcasecmp(name->text, word) == 0;
}
