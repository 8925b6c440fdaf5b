/* Blocks without text are not drawn: an arc runs through them to the next box. A block that only
 * continues the one before it shares that one's box. */
#include "flowgraph/dot.h"

#include "support/terminal.h"

#include <string.h>

enum { WIDEST_LINE = 48, MOST_LINES = 12 };

typedef VECTOR(Span) SpanList;

typedef struct {
    SpanList lines;
    uint32_t arrivals;
    const Block *box;      /* the first block of the box that holds it; NULL if it is not drawn */
    const Block *leads_to; /* if it is not drawn: the box that its arc ends at, once known */
} Drawn;

typedef struct {
    const FlowGraph *graph;
    Drawn *drawn; /* by Block.id */
    CountText *count_text;
    void *context;
    Text *out;
} Drawing;

static void add_line(const Drawing *drawing, const Block *block, Span span)
{
    VECTOR_PUSH(drawing->out->arena, drawing->drawn[block->id].lines, span);
}

static void gather_lines(const Drawing *drawing, const Construct *statement)
{
    const ConstructKind kind = statement->kind;
    const Control *control = statement->control;
    const Span heading = {statement->span.source, statement->span.start, statement->heading_end};
    if (kind != CONSTRUCT_EMPTY && kind != CONSTRUCT_SEQUENCE && kind != CONSTRUCT_REPEAT)
        add_line(drawing, construct_is_loop(statement) ? control->test : statement->start, heading);
    for (const Construct *child = statement->body; child; child = child->next)
        gather_lines(drawing, child);
    if (kind == CONSTRUCT_REPEAT)
        add_line(drawing, control->test, control->test_span);
}

static bool needs_box(const Drawing *drawing, const Block *block)
{
    return drawing->drawn[block->id].lines.count || block->successors.count != 1 || block->site ||
           block_is_ending(block) || block->role == BLOCK_ENTRY;
}

static const Block *continuation(const Drawing *drawing, const Block *block)
{
    const Block *next = block->successors.count == 1 ? block->successors.items[0] : NULL;
    return next && !block_is_ending(block) && !block_is_ending(next) &&
                   drawing->drawn[next->id].arrivals == 1
               ? next
               : NULL;
}

static void form_boxes(const Drawing *drawing, const RoutineGraph *routine)
{
    const BlockList *blocks = &routine->blocks;
    for (size_t i = 0; i < blocks->count; i++) {
        const Block *block = blocks->items[i];
        if (block->role == BLOCK_OPERAND)
            add_line(drawing, block, block->part->span);
        for (size_t j = 0; j < block->successors.count; j++)
            drawing->drawn[block->successors.items[j]->id].arrivals++;
    }
    gather_lines(drawing, routine->body);
    for (size_t i = 0; i < blocks->count; i++) {
        const Block *first = blocks->items[i];
        if (!first->is_reachable || drawing->drawn[first->id].box || !needs_box(drawing, first))
            continue;
        for (const Block *block = first; block; block = continuation(drawing, block))
            drawing->drawn[block->id].box = first;
    }
}

/* Inside quotes, with what Graphviz would take for an escape or an entity made plain. */
static void add_quoted(Text *out, const char *text, size_t length)
{
    size_t width = 0;
    for (size_t i = 0; i < length; i++) {
        const unsigned char byte = (unsigned char)text[i];
        if (byte <= ' ' && (!i || (unsigned char)text[i - 1] <= ' '))
            continue;
        if (utf8_width(text + i, 1) && ++width > WIDEST_LINE) {
            text_add(out, "...");
            return;
        }
        text_add(out, byte == '"' || byte == '\\' ? "\\" : "");
        const size_t unprintable = unprintable_length(text + i, length - i);
        text_add_char(out, (char)(unprintable ? ' ' : byte));
        i += unprintable ? unprintable - 1 : 0;
        text_add(out, byte == '&' ? "amp;" : "");
    }
}

static void add_count(const Drawing *drawing, const Block *block)
{
    const char *count = drawing->count_text(drawing->context, block);
    add_quoted(drawing->out, count, strlen(count));
}

static void write_lines(const Drawing *drawing, const Block *first)
{
    size_t written = 0;
    for (const Block *block = first; block; block = continuation(drawing, block)) {
        const SpanList *lines = &drawing->drawn[block->id].lines;
        for (size_t i = 0; i < lines->count && written <= MOST_LINES; i++) {
            const Span span = lines->items[i];
            if (++written <= MOST_LINES) {
                text_printf(drawing->out, "%u  ", span_line(span));
                add_quoted(drawing->out, span.source->text + span.start, span.end - span.start);
            }
            text_add(drawing->out, written <= MOST_LINES ? "\\l" : "...\\l");
        }
    }
    if (!written)
        text_printf(drawing->out, "%s\\n", block_description(first));
}

static void write_box(const Drawing *drawing, const Block *first)
{
    text_printf(drawing->out, "    b%u [%slabel=\"", first->id,
                block_is_ending(first) ? "shape=oval, " : "");
    write_lines(drawing, first);
    text_add(drawing->out, "\xC3\x97 ");
    add_count(drawing, first);
    text_add(drawing->out, "\"];\n");
}

static const Block *box_reached(const Drawing *drawing, const Block *block)
{
    Drawn *drawn = drawing->drawn;
    const Block *end = block;
    while (!drawn[end->id].box && !drawn[end->id].leads_to)
        end = end->successors.items[0];
    const Block *box = drawn[end->id].box ? drawn[end->id].box : drawn[end->id].leads_to;
    for (; block != end; block = block->successors.items[0])
        drawn[block->id].leads_to = box;
    return box;
}

static void write_arcs(const Drawing *drawing, const Block *block)
{
    const Block *box = drawing->drawn[block->id].box;
    if (box && block->site && block->is_reachable)
        text_printf(drawing->out, "  b%u -> b%u [style=dashed, color=gray50];\n", box->id,
                    block->site->callee->entry->id);
    if (!box || block_is_ending(block) || continuation(drawing, block))
        return;
    for (size_t i = 0; i < block->successors.count; i++) {
        const Block *next = block->successors.items[i];
        text_printf(drawing->out, "  b%u -> b%u", box->id, box_reached(drawing, next)->id);
        if (block->successors.count > 1) {
            text_add(drawing->out, " [label=\" ");
            add_count(drawing, next);
            text_add(drawing->out, " \"]");
        }
        text_add(drawing->out, ";\n");
    }
}

static void write_routine(const Drawing *drawing, const RoutineGraph *routine)
{
    text_printf(drawing->out, "  subgraph cluster_%u {\n    label=\"", routine->id);
    add_quoted(drawing->out, routine->name, strlen(routine->name));
    text_add(drawing->out, "\";\n");
    form_boxes(drawing, routine);
    for (size_t i = 0; i < routine->blocks.count; i++)
        if (drawing->drawn[routine->blocks.items[i]->id].box == routine->blocks.items[i])
            write_box(drawing, routine->blocks.items[i]);
    text_add(drawing->out, "  }\n");
}

void dot_write(const FlowGraph *graph, CountText *count_text, void *context, Text *out)
{
    const Drawing drawing = {graph, ARENA_ARRAY(out->arena, Drawn, graph->blocks.count), count_text,
                             context, out};
    text_add(out, "digraph flows {\n"
                  "  graph [fontname=Helvetica, labeljust=l, color=gray70, style=rounded];\n"
                  "  node [shape=box, fontname=Courier, fontsize=11];\n"
                  "  edge [fontname=Helvetica, fontsize=10, fontcolor=\"#004a78\"];\n");
    for (size_t i = 0; i < graph->routines.count; i++)
        write_routine(&drawing, graph->routines.items[i]);
    for (size_t i = 0; i < graph->blocks.count; i++)
        write_arcs(&drawing, graph->blocks.items[i]);
    text_add(out, "}\n");
}
