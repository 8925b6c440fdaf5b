/* timeformula clock, on a simulated AVR. */
#include "cli/clock.h"

#include "cli/inputs.h"
#include "cli/results/clock_avr_output.h"
#include "cli/running.h"

#include <stdlib.h>
#include <string.h>

enum { USUAL_HERTZ = 16000000, MOST_HERTZ = 1000000000 };

const Option option_target = {
    .name = "--target", .value = "CHIP", .help = "Count cycles on this AVR, such as atmega328p"};
const Option option_hertz = {.name = "--hertz",
                             .value = "RATE",
                             .help = "Its clock rate; that of -DF_CPU, or 16000000, if not given"};

static bool is_avr_name(const char *name)
{
    return starts_with(name, "at") && !name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789")];
}

static const char *chip_of(const Context *context)
{
    char *name = arena_strdup(context->arena, option_value(context, &option_target));
    for (char *at = name; *at; at++)
        *at = (char)(*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
    return name;
}

static bool options_suit_target(Context *context)
{
    const Option *const others[] = {&option_seconds, &option_pascal_flags, &option_argument};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        if (option_given(context, others[i])) {
            usage_error(context, "%s is for this computer, and not for a --target",
                        others[i]->name);
            return false;
        }
    }
    if (!is_avr_name(chip_of(context)))
        usage_error(context, "--target needs the name of an AVR, such as atmega328p; leave it out "
                             "for this computer");
    return is_avr_name(chip_of(context));
}

bool read_as_for_target(Context *context)
{
    if (!option_given(context, &option_target)) {
        if (option_given(context, &option_hertz))
            usage_error(context, "--hertz needs a --target");
        return !option_given(context, &option_hertz);
    }
    if (!options_suit_target(context))
        return false;
    Workspace *work = arena_copy(context->arena, context->work, sizeof *work);
    NameList flags = option_values(context, &option_cflags);
    VECTOR_PUSH(context->arena, flags, arena_printf(context->arena, "-mmcu=%s", chip_of(context)));
    work->reading.flags = flags.items;
    work->reading.flag_count = flags.count;
    context->work = work;
    return true;
}

static long hertz_in(NameList texts, long hertz)
{
    for (size_t i = 0; i < texts.count; i++) {
        const char *definition = strstr(texts.items[i], "F_CPU=");
        const double value = definition ? strtod(definition + strlen("F_CPU="), NULL) : 0;
        hertz = value >= 1 && value <= MOST_HERTZ ? (long)value : hertz;
    }
    return hertz;
}

Status clock_on_avr(Context *context, ClockedProgram *program)
{
    const NameList flags = option_values(context, &option_cflags);
    AvrTarget target = {chip_of(context), hertz_in(option_values(context, &option_define),
                                                   hertz_in(flags, USUAL_HERTZ))};
    if (!read_integer(context, &option_hertz, 1, MOST_HERTZ, &target.hertz))
        return STATUS_BAD_INPUT;
    if (program->graph->language != LANGUAGE_C)
        return usage_error(context, "--target needs a program in C, and %s is Pascal",
                           program->subject->name);
    const Observations *observations = observations_take(program, target);
    AvrFormula *formula = observations ? avr_formula_of(program, observations, target) : NULL;
    return formula ? clock_avr_deliver(context, &(AvrResult){program, target, flags, formula})
                   : STATUS_BAD_INPUT;
}
