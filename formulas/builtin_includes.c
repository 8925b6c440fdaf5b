#include "formulas/builtin_includes.h"

#include "support/files.h"
#include "support/vector.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    const char *name, *text;
} Macro;

typedef struct {
    Arena *arena;
    Text out;
    VECTOR(Macro) macros;
} Expander;

/* What follows `opening` up to the closing brace, or NULL if the line is not that directive. */
static char *directive_argument(Arena *arena, const char *line, const char *opening)
{
    if (!starts_with(line, opening) || !ends_with(line, "}"))
        return NULL;
    return arena_strndup(arena, line + strlen(opening), strlen(line) - strlen(opening) - 1);
}

static bool define_macro(Expander *e, const char *line)
{
    char *name = directive_argument(e->arena, line, "{$define ");
    char *sign = name ? strstr(name, " := ") : NULL;
    if (!sign)
        return false;
    *sign = '\0';
    VECTOR_PUSH(e->arena, e->macros, (Macro){name, sign + strlen(" := ")});
    return true;
}

static const EmbeddedFile *included_file(Arena *arena, const char *line)
{
    const char *path = directive_argument(arena, line, "{$i ");
    return path ? embedded_find(arena_printf(arena, "compactors/builtin/%s", path_base(path)))
                : NULL;
}

static void add_word(Expander *e, const char *word, size_t length)
{
    for (size_t i = e->macros.count; i-- > 0;) {
        const Macro *macro = &e->macros.items[i];
        if (strlen(macro->name) == length && memcmp(macro->name, word, length) == 0) {
            text_add(&e->out, macro->text);
            return;
        }
    }
    text_add_bytes(&e->out, word, length);
}

static void add_line(Expander *e, const char *line)
{
    while (*line) {
        size_t length = 0;
        while (isalnum((unsigned char)line[length]) || line[length] == '_')
            length++;
        length += length == 0;
        add_word(e, line, length);
        line += length;
    }
    text_add_char(&e->out, '\n');
}

/* One blank line, however many there were. */
static void add_blank_line(Text *out)
{
    if (!ends_with(out->chars, "\n\n"))
        text_add_char(out, '\n');
}

static void expand(Expander *e, const char *text)
{
    bool follows_include = false;
    while (*text) {
        const size_t length = strcspn(text, "\n");
        const char *line = arena_strndup(e->arena, text, length);
        text += length + (text[length] == '\n');
        const EmbeddedFile *included = included_file(e->arena, line);
        if (length == 0 || (included && follows_include))
            add_blank_line(&e->out);
        if (included)
            expand(e, included->bytes);
        else if (length > 0 && !define_macro(e, line))
            add_line(e, line);
        follows_include = included;
    }
}

Text builtin_expanded(Arena *arena, const EmbeddedFile *file)
{
    Expander expander = {.arena = arena, .out = text_new(arena)};
    if (ends_with(file->path, ".pas"))
        expand(&expander, file->bytes);
    else
        text_add_bytes(&expander.out, file->bytes, file->length);
    return expander.out;
}
