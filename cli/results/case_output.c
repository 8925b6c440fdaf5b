#include "cli/results/case_output.h"

#include "formulas/cases.h"

enum { NAMES_SHOWN = 24, LOOPS_SHOWN = 20 };

static const struct {
    const char *key, *lead;
} reach_words[] = {
    [REACH_ALWAYS] = {"always", "The same in every run: "},
    [REACH_KNOWN] = {"yes", "Reached by some run: "},
    [REACH_IF_FREE] = {"if free", "Reached if data can turn each test either way: "},
    [REACH_UNKNOWN] = {"unknown", "Not known to be reached: "},
};

/* An operation that definitions have made of others has only a sum of bounds. */
static Reach reach_of(const Derivation *derivation, const OperationTime *operation)
{
    const CountBound *bound = map_get(&derivation->cases->bounds, operation->name);
    return bound ? bound->reach : REACH_UNKNOWN;
}

static void show_reach(Context *context, const Derivation *derivation)
{
    text_add(&context->out, "\nEach count is a bound of its own. Whether a run reaches it:\n");
    for (Reach reach = REACH_ALWAYS; reach <= REACH_UNKNOWN; reach++) {
        NameList names = {0};
        if (derivation->reach == reach)
            VECTOR_PUSH(context->arena, names, "the time");
        for (size_t i = 0; i < derivation->operations.count; i++)
            if (reach_of(derivation, &derivation->operations.items[i]) == reach)
                VECTOR_PUSH(context->arena, names, derivation->operations.items[i].name);
        if (names.count)
            output_wrapped(&context->out,
                           arena_printf(context->arena, "  %s", reach_words[reach].lead),
                           names_joined(context->arena, names, NAMES_SHOWN));
    }
}

/* Definitions may have given their flows a value since. */
static UnboundedList still_unbounded(const Derivation *derivation)
{
    return derivation->open_counts ? derivation->cases->unbounded : (UnboundedList){0};
}

void case_as_text(Context *context, const Derivation *derivation)
{
    if (!derivation->cases) {
        if (derivation->open_counts)
            text_add(
                &context->out,
                "  --case best and --case worst give the least and the most that they allow.\n");
        return;
    }
    const UnboundedList unbounded = still_unbounded(derivation);
    if (unbounded.count)
        text_printf(&context->out, "\nNo bound (a range such as %s gives one):\n",
                    derivation->graph->language == LANGUAGE_C ? "/*@ 0..N per entry */"
                                                              : "{@ 0..N per entry }");
    for (size_t i = 0; i < unbounded.count && i < LOOPS_SHOWN; i++) {
        const Span span = unbounded.items[i].span;
        const bool is_own = span.source == derivation->subject->source || !span.source;
        output_wrapped(&context->out,
                       arena_printf(context->arena,
                                    "  %s%sline %u: ", is_own ? "" : span.source->name,
                                    is_own ? "" : ", ", span_line(span)),
                       unbounded.items[i].why);
    }
    if (unbounded.count > LOOPS_SHOWN)
        text_printf(&context->out, "  and %zu more\n", unbounded.count - LOOPS_SHOWN);
    show_reach(context, derivation);
}

void case_as_json(const Context *context, const Derivation *derivation, json_t *document)
{
    if (!derivation->cases)
        return;
    json_t *reached = json_object(), *loops = json_array();
    for (size_t i = 0; i < derivation->operations.count; i++) {
        const OperationTime *operation = &derivation->operations.items[i];
        json_object_set_new(reached, operation->name,
                            json_string(reach_words[reach_of(derivation, operation)].key));
    }
    const UnboundedList unbounded = still_unbounded(derivation);
    for (size_t i = 0; i < unbounded.count; i++) {
        json_t *loop =
            output_json_place(context, derivation->subject->source, unbounded.items[i].span);
        json_object_set_new(loop, "reason", output_json_text(context, unbounded.items[i].why));
        json_array_append_new(loops, loop);
    }
    json_object_set_new(document, "reached", json_string(reach_words[derivation->reach].key));
    json_object_set_new(document, "operations_reached", reached);
    json_object_set_new(document, "unbounded", loops);
}
