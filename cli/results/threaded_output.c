/* Nothing here depends on how the system scheduled the threads, so a run can be repeated. */
#include "cli/results/threaded_output.h"

#include <inttypes.h>

static double seconds(uint64_t nanoseconds)
{
    return (double)nanoseconds / 1e9;
}

static double speed_up(const ThreadedValidation *threaded, uint64_t span)
{
    return (double)threaded->work_time / (double)span;
}

void threaded_print_heading(Context *context, const ThreadedValidation *threaded)
{
    const WorkersReport *workers = &threaded->workers;
    if (threaded->threading == PARALLEL)
        text_printf(&context->out,
                    "  Span on %" PRIu32 " thread%s, under a static partition (worker %" PRIu32
                    " is the busiest)\n",
                    workers->count, workers->count == 1 ? "" : "s", workers->busiest + 1);
    else
        text_printf(&context->out, "  Pause, before a mutator runs behind %s\n",
                    barrier_names[threaded->mutator.barrier]);
}

static void print_span(Text *out, const ThreadedValidation *threaded, const char *label,
                       uint64_t span)
{
    text_printf(out, "  %s %.4g s, a speed-up of %.2f\n", label, seconds(span),
                speed_up(threaded, span));
}

void threaded_print_verdicts(Context *context, const ThreadedValidation *threaded)
{
    Text *out = &context->out;
    const MutatorReport *mutator = &threaded->mutator;
    text_add(out, "\n");
    if (threaded->threading == PARALLEL) {
        print_span(out, threaded, "PDP-10 span, static:", threaded->part_time);
        print_span(out, threaded, "PDP-10 span, dynamic:", threaded->workers.dynamic_span);
        print_span(out, threaded, "Bound on the dynamic span:", threaded->workers.dynamic_bound);
    } else {
        text_printf(out, "  PDP-10 pause: %.4g s, %.1f%% of the work\n",
                    seconds(threaded->part_time), 100 / speed_up(threaded, threaded->part_time));
        text_printf(out,
                    "  Traps in %" PRIu64 " scripted accesses: %" PRIu64 " predicted, %" PRIu64
                    " counted\n",
                    mutator->accesses, mutator->predicted_traps, mutator->counted_traps);
    }
    for (size_t i = 0; i < threaded->faults.count; i++)
        text_printf(out, "  Threads: WRONG: %s\n", threaded->faults.items[i]);
    if (!threaded->part->passed)
        text_printf(out, "  %s: MISMATCH\n", threaded->entry);
    if (threaded->passed)
        text_printf(out, "  Threads: the right heap and the same work under every schedule%s\n",
                    threaded->threading == PARALLEL ? "" : "; no old pointer seen");
    text_add(out, "\n");
}

json_t *threaded_json(const Context *context, const ThreadedValidation *threaded)
{
    const WorkersReport *workers = &threaded->workers;
    const MutatorReport *mutator = &threaded->mutator;
    json_t *object =
        threaded->threading == PARALLEL
            ? json_pack("{sIsIs{sfsfsfsf}}", "workers", (json_int_t)workers->count, "busiest",
                        (json_int_t)workers->busiest + 1, "pdp10_seconds", "work",
                        seconds(threaded->work_time), "static", seconds(threaded->part_time),
                        "dynamic", seconds(workers->dynamic_span), "bound",
                        seconds(workers->dynamic_bound))
            : json_pack("{sssIs{sIsI}s{sfsf}}", "barrier", barrier_names[mutator->barrier],
                        "accesses", (json_int_t)mutator->accesses, "traps", "predicted",
                        (json_int_t)mutator->predicted_traps, "counted",
                        (json_int_t)mutator->counted_traps, "pdp10_seconds", "work",
                        seconds(threaded->work_time), "pause", seconds(threaded->part_time));
    json_object_set_new(object, "entry", json_string(threaded->entry));
    json_object_set_new(object, "passed", json_boolean(threaded->passed));
    json_object_set_new(object, "faults", output_json_names(context, threaded->faults));
    return object;
}
