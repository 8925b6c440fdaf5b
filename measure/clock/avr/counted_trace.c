#include "measure/clock/avr/counted_trace.h"

#include "measure/clock/avr/path_flows.h"

#include <inttypes.h>
#include <stdlib.h>

/* As in counters.c. */
enum { UNSEEN, SEEN, CHANGED };
enum { IS_POSITIVE = 1, MUST_STAY = 2 };

Counter *trace_counter_plan(Arena *arena, Algebra *algebra, const FlowGraph *graph,
                            const CounterOptions *options, Diagnostics *diagnostics)
{
    Counter *counter = counter_plan(arena, algebra, graph, options, diagnostics);
    if (!counter)
        return NULL;
    bool *is_counted = ARENA_ARRAY(arena, bool, graph->blocks.count);
    for (size_t i = 0; i < counter->plan.counted.count; i++)
        is_counted[counter->plan.counted.items[i]->id] = true;
    for (size_t i = 0; i < graph->blocks.count; i++)
        if (!is_counted[i] && path_needs_block(graph->blocks.items[i]))
            VECTOR_PUSH(arena, counter->plan.counted, graph->blocks.items[i]);
    return counter;
}

/* A watch has two cells: its status and its value. */
static void read_watch(const Counter *counter, uint64_t *watches, char **text)
{
    const uint64_t index = strtoull(*text, text, 10), value = strtoull(*text, text, 10);
    const uint64_t flags = strtoull(*text, text, 10);
    if (index >= counter->value_count)
        return;
    uint64_t *cells = &watches[2 * index];
    if (cells[0] == UNSEEN) {
        cells[0] = (flags & IS_POSITIVE) && value > INT64_MAX ? CHANGED : SEEN;
        cells[1] = value;
    } else if ((flags & MUST_STAY) && cells[1] != value) {
        cells[0] = CHANGED;
    }
}

bool counted_trace_read(const Counter *counter, Arena *arena, const char *text, CountedTrace *trace,
                        Diagnostics *diagnostics)
{
    const size_t counters = counter->plan.counted.count;
    const size_t width = counters + 2 * counter->value_count;
    uint64_t *cells = ARENA_ARRAY(arena, uint64_t, width);
    for (char *rest = NULL; *text == ' '; text = rest) {
        if (text[1] == '=') {
            rest = (char *)text + 2;
            read_watch(counter, cells + counters, &rest);
            continue;
        }
        const uint64_t index = strtoull(text + 1, &rest, 10);
        if (index >= counters)
            continue;
        cells[index]++;
        Block *block = counter->plan.graph->blocks.items[counter->plan.counted.items[index]->id];
        if (path_needs_block(block))
            VECTOR_PUSH(arena, trace->blocks, block);
    }
    Text row = text_new(arena);
    for (size_t i = 0; i < width; i++)
        text_printf(&row, "%" PRIu64 " ", cells[i]);
    return counter_read_call(counter, arena, row.chars, &trace->call, diagnostics);
}
