/* timeformula clock, on this computer. */
#include "cli/clock.h"

#include "cli/inputs.h"
#include "cli/results/clock_host_output.h"
#include "measure/clock/host/host_formula.h"

#include <string.h>

enum { LEAST_SIZES = 3, USUAL_SECONDS = 6, MOST_SECONDS = 86400 };

const Option option_pascal_flags = {.name = "--fpcflags",
                                    .value = "FLAGS",
                                    .help = "Flags for Free Pascal, such as -O2",
                                    .repeats = true,
                                    .may_be_empty = true};
const Option option_seconds = {.name = "--seconds",
                               .value = "S",
                               .help = "How long to time for on this computer; 6 if not given"};

static void add_words(Arena *arena, NameList *words, NameList texts)
{
    for (size_t i = 0; i < texts.count; i++) {
        char *text = arena_strdup(arena, texts.items[i]), *rest = NULL;
        for (char *word = strtok_r(text, " \t", &rest); word; word = strtok_r(NULL, " \t", &rest))
            VECTOR_PUSH(arena, *words, word);
    }
}

/* A Pascal program gets --cflags too, which could mean nothing else. */
static NameList compiler_flags(const Context *context, const ClockedProgram *program)
{
    NameList flags = {0};
    add_words(context->arena, &flags, option_values(context, &option_cflags));
    if (program->graph->language == LANGUAGE_PASCAL)
        add_words(context->arena, &flags, option_values(context, &option_pascal_flags));
    VECTOR_PUSH(context->arena, flags, NULL);
    flags.count--;
    return flags;
}

Status clock_on_host(Context *context, ClockedProgram *program)
{
    const NameList flags = compiler_flags(context, program);
    MeasureOptions options = {flags.items, USUAL_SECONDS};
    if (!read_real(context, &option_seconds, 0, MOST_SECONDS, &options.seconds))
        return STATUS_BAD_INPUT;
    if (program->graph->language == LANGUAGE_C && option_given(context, &option_pascal_flags))
        return usage_error(context, "%s is C, so its flags are given with --cflags",
                           program->subject->name);
    if (variation_points(context->arena, &program->variation).count < LEAST_SIZES)
        return usage_error(context,
                           "--vary must give at least %d sizes, to fit costs and to test them",
                           LEAST_SIZES);
    const Measurements *measurements = measurements_take(program, options);
    const HostModel *model = measurements ? host_model_fit(program, measurements) : NULL;
    ClockFormula *formula = model ? host_formula_of(program, model) : NULL;
    if (!formula)
        return STATUS_BAD_INPUT;
    return clock_host_deliver(context, &(HostResult){program, measurements, model, formula, flags});
}
