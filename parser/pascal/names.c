/* The table of names: a map that ignores case, and a vector for going through them in order. */
#include "parser/pascal/names.h"

#include <string.h>
#include <strings.h>

Name *names_intern(Names *names, const char *text)
{
    Name *name = map_get(&names->by_text, text);
    if (name)
        return name;
    name = ARENA_NEW(names->arena, Name);
    name->text = arena_strdup(names->arena, text);
    name->id = (uint32_t)names->all.count;
    map_put(names->arena, &names->by_text, name->text, name);
    VECTOR_PUSH(names->arena, names->all, name);
    return name;
}

Name *names_take_word(Names *names, const char **list)
{
    size_t length = strcspn(*list, " ");
    if (length == 0)
        return NULL;
    const char *word = arena_strndup(names->arena, *list, length);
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
