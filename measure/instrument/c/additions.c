/* One walk writes all additions, so that those which meet at one byte nest properly. No addition
 * changes the type of an expression that is used, or the scope of a declaration. */
#include "measure/instrument/c/additions.h"

#include <string.h>

typedef struct {
    const char *calls[WHEN_COUNT]; /* joined by commas */
} Calls;

typedef struct {
    const Additions *additions;
    Rewrite *rewrite;
    const Source *text;
    int64_t shift; /* from the places in the tree to those in the text */
    const CNode *parent;
    const CNode *chosen; /* the run of case labels whose statement has not yet started */
} Writer;

void additions_add(Additions *additions, const CNode *node, When when, const char *call)
{
    Calls *calls = keymap_get(&additions->by_node, (uintptr_t)node);
    if (!calls) {
        calls = ARENA_NEW(additions->arena, Calls);
        keymap_put(additions->arena, &additions->by_node, (uintptr_t)node, calls);
    }
    const char *earlier = calls->calls[when];
    calls->calls[when] = earlier ? arena_printf(additions->arena, "%s, %s", earlier, call) : call;
}

void additions_append(Additions *additions, const CUnit *unit, const char *definition)
{
    const char *earlier = keymap_get(&additions->by_unit, (uintptr_t)unit);
    keymap_put(additions->arena, &additions->by_unit, (uintptr_t)unit,
               arena_printf(additions->arena, "%s %s", earlier ? earlier : "", definition));
}

const CNode *c_after_cases(const CNode *node)
{
    while (node->kind == C_CASE)
        node = node->body;
    return node;
}

static const char *calls_at(const Writer *writer, const CNode *node, When when)
{
    const Calls *calls = keymap_get(&writer->additions->by_node, (uintptr_t)node);
    return calls ? calls->calls[when] : NULL;
}

PRINTF_LIKE(3, 4) static void insert(const Writer *writer, uint32_t place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vprintf(writer->rewrite->arena, format, arguments);
    va_end(arguments);
    const uint32_t offset = (uint32_t)(place + writer->shift);
    rewrite_before(writer->rewrite, (Span){writer->text, offset, offset}, text);
}

static void write_node(void *context, CNode *node);

static void write_parts(Writer *writer, const CNode *node)
{
    const CNode *parent = writer->parent;
    writer->parent = node;
    c_visit_parts(node, write_node, writer);
    writer->parent = parent;
}

static void write_expression(Writer *writer, const CNode *node)
{
    const char *before = calls_at(writer, node, WHEN_BEFORE);
    const char *if_true = calls_at(writer, node, WHEN_TRUE);
    const char *if_false = calls_at(writer, node, WHEN_FALSE);
    if (before || if_true || if_false)
        insert(writer, node->start, " (%s%s (", before ? before : "", before ? "," : "");
    write_parts(writer, node);
    if (if_true || if_false)
        insert(writer, node->end, ") ? (%s, 1) : (%s, 0)) ", if_true ? if_true : "0",
               if_false ? if_false : "0");
    else if (before)
        insert(writer, node->end, ")) ");
}

/* Braces would end the life of what these declare, and neither may have any in the heading of a
 * for. There a declaration is followed by one more declarator, which is a pointer for any type. */
static void write_unbraced(Writer *writer, const CNode *node)
{
    const char *before = calls_at(writer, node, WHEN_BEFORE);
    const char *after = calls_at(writer, node, WHEN_AFTER);
    if (before)
        insert(writer, node->start, " %s%c ", before, node->kind == C_EXPRESSION ? ',' : ';');
    write_parts(writer, node);
    if (after && node->kind == C_EXPRESSION)
        insert(writer, node->end - 1, ", %s", after);
    else if (after && writer->parent->kind == C_FOR)
        insert(writer, node->end - 1, ", *%safter = (%s, (void *)0)", writer->additions->prefix,
               after);
    else if (after)
        insert(writer, node->end, " %s; ", after);
}

/* Control that falls into case labels must pass their counter by: if (0) { case 1: count; } */
static void write_braced(Writer *writer, const CNode *node)
{
    const char *prefix = writer->additions->prefix;
    const char *frame = calls_at(writer, node, WHEN_CALLED);
    const char *before = calls_at(writer, node, WHEN_BEFORE);
    const char *after = calls_at(writer, node, WHEN_AFTER);
    const bool is_chosen = calls_at(writer, node, WHEN_CHOSEN) != NULL;
    const bool is_wrapped = frame || before || after || is_chosen;
    if (is_wrapped)
        insert(writer, node->start, " { ");
    if (frame)
        insert(writer, node->start, "int %ssaved __attribute__((__cleanup__(%sleave))) = %s; ",
               prefix, prefix, frame);
    if (before)
        insert(writer, node->start, "%s; ", before);
    if (is_chosen) {
        insert(writer, node->start, "if (0) { ");
        writer->chosen = node;
    }
    write_parts(writer, node);
    if (is_wrapped)
        insert(writer, node->end, " %s; } ", after ? after : "");
}

static void write_node(void *context, CNode *node)
{
    Writer *writer = context;
    if (writer->chosen && node == c_after_cases(writer->chosen)) {
        insert(writer, node->start, " %s; } ", calls_at(writer, writer->chosen, WHEN_CHOSEN));
        writer->chosen = NULL;
    }
    const char *unmatched = calls_at(writer, node, WHEN_UNMATCHED);
    if (unmatched)
        insert(writer, node->start, " { default: %s; break; ", unmatched);
    if (!c_is_statement(node))
        write_expression(writer, node);
    else if (node->kind == C_EXPRESSION || node->kind == C_DECLARATIONS)
        write_unbraced(writer, node);
    else
        write_braced(writer, node);
    if (unmatched)
        insert(writer, node->end, " } ");
}

/* An inline function with external linkage has a copy in each unit that includes it. */
static const char *find_copy(Arena *arena, const CDeclaration *function, const CUnit *unit)
{
    const char *own = function->unit->text + function->start;
    if (function->unit == unit)
        return own;
    if (!function->is_inline || !function->is_external)
        return NULL;
    return strstr(unit->text, arena_strndup(arena, own, function->body->end - function->start));
}

void additions_write(const Additions *additions, const CProgram *program, const CUnit *unit,
                     const Source *text, Rewrite *rewrite)
{
    for (size_t i = 0; i < program->functions.count; i++) {
        const CDeclaration *function = program->functions.items[i];
        const char *copy = find_copy(rewrite->arena, function, unit);
        if (!copy)
            continue;
        Writer writer = {additions, rewrite, text, copy - unit->text - function->start,
                         .parent = function->body};
        write_node(&writer, function->body);
    }
    const char *definitions = keymap_get(&additions->by_unit, (uintptr_t)unit);
    if (definitions)
        rewrite_after(rewrite, (Span){text, 0, text->length}, definitions);
}
