#include "measure/clock/avr/simulation.h"

#include "measure/instrument/avr_build.h"
#include "measure/instrument/build_folder.h"
#include "support/embedded.h"
#include "support/files.h"

#include <stdlib.h>
#include <string.h>

enum { OUTPUT_LIMIT = 1 << 28, SPARE_SECONDS = 10 };

Simulator simulator_build(Arena *arena, const char *folder, AvrTarget target,
                          const FlowGraph *graph, Diagnostics *diagnostics)
{
    const EmbeddedFile *text = embedded_find("measure/clock/avr/builtin/simulator.c");
    const char *source = arena_printf(arena, "%s/simulator.c", folder);
    const char *program = arena_printf(arena, "%s/simulator", folder);
    const char *words[] = {"cc", "-O1", "-w", "-o", program, source, "-lsimavr", NULL};
    const AvrTool tool = {"gcc libsimavr-dev",
                          "build the simulator, which needs the package libsimavr-dev"};
    Text output = text_new(arena);
    const bool is_built = file_write(source, text->bytes, text->length, diagnostics) &&
                          avr_run_tool(tool, words, &output, diagnostics);
    return (Simulator){target, graph, is_built ? program : NULL};
}

static const char *const *arguments_of(const Simulator *simulator, Arena *arena, Firmware firmware,
                                       const RunOptions *options)
{
    static const char *const watched[] = {"get", "count", "enter", "leave", "hide", "note"};
    const MachineCode *code = firmware.code;
    const bool is_counted = machine_code_label(code, AVR_PREFIX "enter") != NULL;
    const char *first[] = {simulator->program,
                           simulator->target.chip,
                           firmware.path,
                           arena_printf(arena, "%ld", simulator->target.hertz),
                           arena_printf(arena, "%f", options->timeout),
                           arena_printf(arena, "%u", options->seed),
                           arena_printf(arena, "%u", code->data_end),
                           arena_printf(arena, "%u", is_counted ? 0 : code->entry->address)};
    VECTOR(const char *) words = {0};
    for (size_t i = 0; i < COUNT_OF(first); i++)
        VECTOR_PUSH(arena, words, first[i]);
    for (size_t i = 0; i < COUNT_OF(watched); i++) {
        const MachineLabel *label =
            machine_code_label(code, arena_printf(arena, AVR_PREFIX "%s", watched[i]));
        VECTOR_PUSH(arena, words, arena_printf(arena, "%u", label ? label->address : 0));
    }
    for (size_t i = 0; i < code->labels.count; i++) {
        if (!code->labels.items[i]->routine)
            continue;
        VECTOR_PUSH(arena, words, arena_printf(arena, "%u", code->labels.items[i]->address));
        VECTOR_PUSH(arena, words, arena_printf(arena, "%u", code->labels.items[i]->end));
    }
    VECTOR_PUSH(arena, words, NULL);
    return words.items;
}

static MachineCall read_call(Arena *arena, char *text)
{
    MachineCall call = {.cycles = strtol(text, &text, 10)};
    while (*text == ' ') {
        long fields[6];
        for (size_t i = 0; i < COUNT_OF(fields); i++)
            fields[i] = strtol(text + (*text == ' '), &text, 10);
        VECTOR_PUSH(arena, call.arcs,
                    (MachineArc){(uint32_t)fields[0], (uint32_t)fields[1], (uint32_t)fields[2],
                                 fields[3], fields[4], fields[5]});
    }
    return call;
}

/* NULL if it ended well. */
static const char *failure_of(const Simulator *simulator, Arena *arena, const char *ending,
                              double timeout)
{
    const char *chip = simulator->target.chip;
    if (starts_with(ending, "chip"))
        return arena_printf(arena, "cannot be run, since simavr has no %s", chip);
    if (starts_with(ending, "flash"))
        return arena_printf(arena, "does not fit the flash memory of the %s", chip);
    if (starts_with(ending, "stack"))
        return arena_printf(arena, "does not fit the memory of the %s: its stack ran into its data",
                            chip);
    if (starts_with(ending, "crash"))
        return "crashed: it restarted, or it used an address that the chip does not have";
    if (starts_with(ending, "stuck"))
        return arena_printf(arena, "hung or ended in a call of '%s', which never returned",
                            simulator->graph->entry->name);
    if (starts_with(ending, "late"))
        return arena_printf(arena, "was stopped at the --timeout of %g s", timeout);
    return starts_with(ending, "lost") ? "made calls that are too deep, or that cannot be followed"
                                       : NULL;
}

static bool has_ended_well(const Simulator *simulator, Firmware firmware, const char *ending,
                           const char *failure, Diagnostics *diagnostics)
{
    if (!failure)
        return true;
    const char *address = ending + strcspn(ending, " ");
    const MachineInstruction *last =
        machine_code_at(firmware.code, (uint32_t)strtoul(address, NULL, 10));
    const Span span = last ? last->line : NOWHERE;
    const bool is_counted = machine_code_label(firmware.code, AVR_PREFIX "enter") != NULL;
    report_error(diagnostics, span, "%s%s %s", is_counted ? "the copy with counters of " : "",
                 span.source ? "the program" : simulator->graph->source->name, failure);
    if (starts_with(ending, "chip"))
        report_note(diagnostics, NOWHERE, "'simavr --list-cores' names those that it has");
    if (starts_with(ending, "late"))
        report_note(diagnostics, NOWHERE,
                    "main must return, sleep or end in an empty loop, and no interrupt is served "
                    "during a call of '%s'",
                    simulator->graph->entry->name);
    return false;
}

const Simulation *simulator_run(const Simulator *simulator, Arena *arena, Firmware firmware,
                                const RunOptions *options, Diagnostics *diagnostics)
{
    Text output = text_new(arena), errors = text_new(arena);
    const ProcessResult result = build_folder_run(
        &(Process){.arguments = arguments_of(simulator, arena, firmware, options),
                   .input = options->input,
                   .input_length = options->input_length,
                   .output = &output,
                   .errors = &errors,
                   .timeout = options->timeout > 0 ? options->timeout + SPARE_SECONDS : 0,
                   .capture_limit = OUTPUT_LIMIT});
    if (result.outcome == PROCESS_INTERRUPTED)
        return NULL;
    Simulation *run = ARENA_NEW(arena, Simulation);
    const char *ending = "";
    char *rest = NULL;
    for (char *line = strtok_r(output.chars, "\n", &rest); line;
         line = strtok_r(NULL, "\n", &rest)) {
        char *fields = line + strcspn(line, " ");
        if (starts_with(line, "call "))
            VECTOR_PUSH(arena, run->calls, read_call(arena, fields));
        else if (starts_with(line, "trial "))
            VECTOR_PUSH(arena, run->trials, read_call(arena, fields));
        else if (starts_with(line, "trace"))
            VECTOR_PUSH(arena, run->traces, fields);
        else if (starts_with(line, "end "))
            ending = fields + 1;
    }
    run->was_stopped = starts_with(ending, "enough");
    const char *failure = *ending ? failure_of(simulator, arena, ending, options->timeout)
                          : process_succeeded(result)
                              ? "takes too many steps to be followed; try smaller sizes"
                              : arena_printf(arena, "crashed the simulator, which %s",
                                             process_describe(arena, result));
    return has_ended_well(simulator, firmware, ending, failure, diagnostics) ? run : NULL;
}
