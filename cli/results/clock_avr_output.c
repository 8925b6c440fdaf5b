#include "cli/results/clock_avr_output.h"

#include "cli/results/clock_output.h"
#include "formulas/phrases.h"
#include "measure/clock/clock_file.h"

enum { NAMES_SHOWN = 12 };

typedef struct {
    size_t calls, needed, trials;
    bool has_too_few;
} Tallies;

static Tallies tallies_of(const AvrFormula *formula)
{
    Tallies tallies = {0};
    for (size_t i = 0; i < formula->versions.count; i++) {
        const CodeVersion *version = &formula->versions.items[i];
        tallies.calls += version->explanation.call_count;
        tallies.needed += version->explanation.calls_needed;
        tallies.trials += version->evidence.trials.count;
        tallies.has_too_few |= !version->explanation.has_enough_calls;
    }
    return tallies;
}

/* ---- Notes ---- */

PRINTF_LIKE(2, 3) static void add_note(const AvrResult *result, const char *format, ...)
{
    Arena *arena = result->program->work->arena;
    va_list arguments;
    va_start(arguments, format);
    const char *note = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    VECTOR_PUSH(arena, result->formula->formula.notes, note);
}

static void note_setting(const AvrResult *result)
{
    Arena *arena = result->program->work->arena;
    const Variation *variation = &result->program->variation;
    const char *more_flag = result->formula->observations->more_flag;
    Text flags = text_new(arena);
    for (size_t i = 0; i < result->flags.count; i++)
        text_printf(&flags, " %s", result->flags.items[i]);
    NameList ranges = {0};
    for (size_t i = 0; i < variation->axes.count; i++) {
        const VariedName *axis = &variation->axes.items[i];
        VECTOR_PUSH(arena, ranges,
                    arena_printf(arena, "%s from %ld to %ld", axis->name, varied_value(axis, 0),
                                 varied_value(axis, axis->count - 1)));
    }
    add_note(result, "Simulated on an %s without interrupts, compiled with%s, for %s.",
             result->target.chip, flags.length ? flags.chars : " no flags on the command line",
             names_joined(arena, ranges, NAMES_SHOWN));
    if (more_flag)
        add_note(result, "The compiler dropped calls that have no effect, so %s was added.",
                 more_flag);
    if (result->formula->observations->was_stopped)
        add_note(result, "A run was stopped after its first 2000 calls.");
}

static void note_verdict(const AvrResult *result)
{
    Arena *arena = result->program->work->arena;
    const AvrFormula *formula = result->formula;
    const Tallies tallies = tallies_of(formula);
    NameList names = {0};
    for (size_t i = 0; i < formula->inexact.count; i++)
        VECTOR_PUSH(arena, names, expr_symbol_name(formula->inexact.items[i]));
    if (avr_formula_is_exact(formula))
        add_note(result, "It is exact to the cycle%s. That is confirmed, and not proved.",
                 VECTOR_LAST(formula->versions).coincidences.count ? ", within the limit below"
                                                                   : "");
    if (names.count)
        add_note(result, "It is not exact in the source's flows: %s %s to the machine code.",
                 names_joined(arena, names, NAMES_SHOWN), names.count > 1 ? "belong" : "belongs");
    if (formula->unfollowed)
        add_note(result,
                 "It leaves out what follows the jump or call through a pointer on line %u, which "
                 "no run made.",
                 span_line(formula->unfollowed->line));
    const CodeVersion *last = &VECTOR_LAST(formula->versions);
    if (names.count && last->is_exact && !formula->unfollowed && !formula->misses)
        add_note(
            result, "For %s it is exact to the cycle, which is confirmed and not proved.",
            clock_piece_condition(result->program->work, &(ClockPiece){last->boundaries, NULL}));
    if (formula->misses)
        add_note(result, "It is wrong for %zu of the %zu calls.", formula->misses, tallies.calls);
    else
        add_note(result,
                 "Calls whose cycles it gives: all %zu. Calls needed to find it: %zu. Calls on "
                 "changed data whose branches agree with it: %zu.",
                 tallies.calls, tallies.needed, tallies.trials);
    if (tallies.has_too_few && names.count)
        add_note(result,
                 "More sizes, or more calls at each size with other data, may explain more.");
}

/* For people, or else for scripts. */
static NameList coincidences_of(const AvrResult *result, bool is_for_people)
{
    const Workspace *work = result->program->work;
    NameList texts = {0};
    Map seen = {0};
    for (size_t i = 0; i < result->formula->versions.count; i++) {
        const ConditionList own = result->formula->versions.items[i].coincidences;
        const bool is_last = i + 1 == result->formula->versions.count;
        const ClockPiece range = {result->formula->versions.items[i].boundaries, NULL};
        for (size_t j = 0; j < own.count && (is_last || is_for_people); j++) {
            const Condition one = own.items[j];
            const char *text =
                is_for_people ? condition_phrase(work, one.expr, one.relation)
                              : condition_text(work->arena, work->algebra, one.expr, one.relation);
            if (!is_last)
                text = arena_printf(work->arena, "%s (for %s)", text,
                                    clock_piece_condition(work, &range));
            if (!map_get(&seen, text))
                VECTOR_PUSH(work->arena, texts, text);
            map_put(work->arena, &seen, text, text);
        }
    }
    return texts;
}

static void note_limits(const AvrResult *result)
{
    Arena *arena = result->program->work->arena;
    const Observations *observations = result->formula->observations;
    const NameList coincidences = coincidences_of(result, true);
    if (coincidences.count)
        add_note(result,
                 "Every call had %s. The formula and its cases are confirmed only where that is "
                 "so; other data may lift this limit.",
                 names_joined(arena, coincidences, coincidences.count));
    if (!observations->code_axis)
        return;
    NameList values = {0};
    for (size_t i = 0; i < observations->larger.count; i++)
        if (observations->larger.items[i].is_same)
            VECTOR_PUSH(arena, values,
                        arena_printf(arena, "%ld", observations->larger.items[i].value));
    add_note(
        result,
        "The machine code changes with %s. At a value that was not run, the formula holds only if "
        "the compiler makes the same branches and cycles%s%s.",
        observations->code_axis->name, values.count ? ", as it does for " : "",
        names_joined(arena, values, values.count));
}

/* ---- JSON ---- */

static void add_count(const Context *context, json_t *counts, const Expr *name,
                      const Substitution *values)
{
    const Expr *value = name ? substitution_get(values, name) : NULL;
    if (value)
        json_object_set_new(counts, expr_symbol_name(name), output_json_expr(context, value));
}

static json_t *counts_json(const Context *context, const AvrResult *result,
                           const CodeVersion *version, size_t index)
{
    json_t *counts = json_object();
    const Substitution *values = version->evidence.calls.items[index]->values;
    for (size_t i = 0; i < result->program->names.count; i++)
        add_count(context, counts, result->program->names.items[i], values);
    for (size_t i = 0; i < version->explanation.terms.count; i++)
        add_count(context, counts, version->explanation.terms.items[i].symbol, values);
    add_count(context, counts, result->formula->constant, values);
    return counts;
}

static json_t *paths_json(const PathFlows *paths, const ObservedCall *call)
{
    json_t *counts = json_object();
    for (size_t i = 0; paths && i < call->paths.count; i++)
        if (call->paths.items[i])
            json_object_set_new(counts, path_flow_at(paths, i)->name,
                                json_integer(call->paths.items[i]));
    return counts;
}

static void add_json(const Context *context, const AvrResult *result, json_t *document)
{
    const AvrFormula *formula = result->formula;
    const Tallies tallies = tallies_of(formula);
    json_t *inexact = json_array();
    for (size_t i = 0; i < formula->inexact.count; i++)
        json_array_append_new(inexact, output_json_expr(context, formula->inexact.items[i]));
    json_object_set_new(document, "target", json_string(result->target.chip));
    json_object_set_new(document, "exact", json_boolean(avr_formula_is_exact(formula)));
    json_object_set_new(document, "machine_flows", inexact);
    json_object_set_new(document, "conditions",
                        output_json_names(context, coincidences_of(result, false)));
    json_object_set_new(document, "calls", json_integer((json_int_t)tallies.calls));
    json_object_set_new(document, "trials", json_integer((json_int_t)tallies.trials));
    size_t place = 0;
    for (size_t i = 0; i < formula->versions.count; i++) {
        const CodeVersion *version = &formula->versions.items[i];
        for (size_t j = 0; j < version->evidence.calls.count; j++) {
            json_t *run = json_array_get(json_object_get(document, "runs"), place++);
            json_object_set_new(run, "counts", counts_json(context, result, version, j));
            json_object_set_new(
                run, "paths",
                paths_json(version->evidence.paths, version->evidence.calls.items[j]));
        }
    }
}

Status clock_avr_deliver(Context *context, const AvrResult *result)
{
    const AvrFormula *formula = result->formula;
    ClockedTimes times = {0};
    for (size_t i = 0; i < formula->versions.count; i++) {
        const CodeVersion *version = &formula->versions.items[i];
        for (size_t j = 0; j < version->evidence.calls.count; j++) {
            const ObservedCall *call = version->evidence.calls.items[j];
            VECTOR_PUSH(
                context->arena, times,
                (ClockedTime){call->point, (double)call->machine.cycles, version->predicted[j]});
        }
    }
    note_setting(result);
    note_verdict(result);
    note_limits(result);
    if (format_is(context, "json")) {
        json_t *document = clock_as_json(context, result->program, &formula->formula, times);
        add_json(context, result, document);
        output_json(context, document);
    } else {
        clock_as_text(context, result->program, &formula->formula);
    }
    const Status status = clock_deliver(context, result->program, &formula->formula, times);
    return status == STATUS_OK && formula->misses ? STATUS_MISMATCH : status;
}
