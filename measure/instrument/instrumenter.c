/* What the instrumenters of all languages share. */
#include "measure/instrument/instrumenter.h"

#include <string.h>
#include <strings.h>

const char *frame_kind(const FlowGraph *graph, const RoutineGraph *routine)
{
    if (routine == graph->entry)
        return "entry";
    if (!routine || !routine->is_reached)
        return "stranger";
    for (size_t i = 0; i < graph->hidden_calls.count; i++)
        if (graph->hidden_calls.items[i]->callee == routine)
            return "shared";
    return "member";
}

static bool mentions(const Source *source, const char *word)
{
    const size_t length = strlen(word);
    for (const char *at = source->text; (at = strpbrk(at, "tT")); at++)
        if (strncasecmp(at, word, length) == 0)
            return true;
    return false;
}

const char *unused_prefix(Arena *arena, const Source *const *sources, size_t count)
{
    for (unsigned number = 0;; number++) {
        const char *prefix = arena_printf(arena, "tf%u_", number);
        bool is_used = false;
        for (size_t i = 0; i < count; i++)
            is_used = is_used || mentions(sources[i], prefix);
        if (!is_used)
            return prefix;
    }
}

const char *with_prefix(Arena *arena, const char *text, const char *prefix)
{
    Text renamed = text_new(arena);
    for (const char *mark; (mark = strstr(text, "tf_")); text = mark + strlen("tf_")) {
        text_add_bytes(&renamed, text, (size_t)(mark - text));
        text_add(&renamed, prefix);
    }
    text_add(&renamed, text);
    return renamed.chars;
}

static void note_constructs(const Construct **constructs, const Construct *construct)
{
    constructs[construct->id] = construct;
    for (const Construct *child = construct->body; child; child = child->next)
        note_constructs(constructs, child);
}

const Construct **constructs_by_id(Arena *arena, const FlowGraph *graph)
{
    const Construct **constructs = ARENA_ARRAY(arena, const Construct *, graph->construct_count);
    for (size_t i = 0; i < graph->all_routines.count; i++)
        if (graph->all_routines.items[i]->body)
            note_constructs(constructs, graph->all_routines.items[i]->body);
    return constructs;
}

void define_path(Text *text, const char *name, const char *path)
{
    text_printf(text, "#define %s \"", name);
    for (; *path; path++)
        text_printf(text, "\\%03o", (unsigned char)*path);
    text_add(text, "\"\n");
}
