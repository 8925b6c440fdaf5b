#include "measure/check/variation.h"

#include "formulas/expansion.h"
#include "support/nearest.h"
#include "support/random.h"

#include <string.h>
#include <strings.h>

/* ---- Points ---- */

long varied_value(const VariedName *axis, size_t index)
{
    return axis->values ? axis->values[index] : axis->low + (long)index;
}

static uint64_t combinations(const Variation *variation)
{
    uint64_t total = 1;
    for (size_t i = 0; i < variation->axes.count; i++)
        if (__builtin_mul_overflow(total, variation->axes.items[i].count, &total))
            return UINT64_MAX;
    return total;
}

static int ascending(const void *left, const void *right)
{
    return ORDER_OF(*(const uint64_t *)left, *(const uint64_t *)right);
}

/* Combinations are numbered with the last axis running fastest. A sample has the first and last. */
static uint64_t *choose_combinations(Arena *arena, uint64_t total, size_t count)
{
    uint64_t *chosen = ARENA_ARRAY(arena, uint64_t, count);
    KeyMap taken = {0};
    Random random = {0};
    for (size_t i = 0; i < count; i++) {
        chosen[i] = count == total || i == 0 ? i : total - 1;
        while (keymap_get(&taken, chosen[i]))
            chosen[i] = random_below(&random, total);
        keymap_put(arena, &taken, chosen[i], chosen);
    }
    sort_array(chosen, count, sizeof *chosen, ascending);
    return chosen;
}

Samples variation_axes(Arena *arena, const Variation *variation)
{
    const size_t width = variation->axes.count;
    const ExprList symbols = {ARENA_ARRAY(arena, const Expr *, width), width};
    for (size_t j = 0; j < width; j++)
        symbols.items[j] = variation->axes.items[j].symbol;
    return (Samples){symbols, NULL, 0};
}

Samples variation_points(Arena *arena, const Variation *variation)
{
    const uint64_t total = combinations(variation);
    const size_t count = total < variation->most_runs ? total : variation->most_runs;
    const size_t width = variation->axes.count;
    uint64_t *chosen = choose_combinations(arena, total, count);
    const long **points = ARENA_ARRAY(arena, const long *, count);
    for (size_t i = 0; i < count; i++) {
        long *point = ARENA_ARRAY(arena, long, width);
        for (size_t j = width; j-- > 0; chosen[i] /= variation->axes.items[j].count)
            point[j] =
                varied_value(&variation->axes.items[j], chosen[i] % variation->axes.items[j].count);
        points[i] = point;
    }
    return (Samples){variation_axes(arena, variation).symbols, points, count};
}

/* ---- Inputs and constants ---- */

/* The length of "{NAME}" if the text from `at` to `end` starts with it, else 0. */
static size_t placeholder_at(const char *at, const char *end, const Expr *symbol)
{
    const char *name = expr_symbol_name(symbol);
    const size_t length = strlen(name) + 2;
    const bool matches = length <= (size_t)(end - at) && *at == '{' && at[length - 1] == '}' &&
                         strncasecmp(at + 1, name, length - 2) == 0;
    return matches ? length : 0;
}

static bool has_placeholder(const char *pattern, size_t length, const Expr *symbol)
{
    for (size_t offset = 0; offset < length; offset++)
        if (placeholder_at(pattern + offset, pattern + length, symbol))
            return true;
    return false;
}

static Text filled_in(Arena *arena, const char *pattern, size_t length, ExprList symbols,
                      const long *point)
{
    Text text = text_new(arena);
    for (size_t offset = 0; offset < length;) {
        const char *at = pattern + offset, *end = pattern + length;
        size_t which = 0;
        while (which < symbols.count && !placeholder_at(at, end, symbols.items[which]))
            which++;
        if (which < symbols.count) {
            text_printf(&text, "%ld", point[which]);
            offset += placeholder_at(at, end, symbols.items[which]);
        } else {
            text_add_char(&text, pattern[offset++]);
        }
    }
    return text;
}

RunOptions variation_run(Arena *arena, const Variation *variation, const long *point)
{
    const RunOptions *run = &variation->run;
    const ExprList symbols = variation_axes(arena, variation).symbols;
    const Text input = filled_in(arena, run->input, run->input_length, symbols, point);
    const char **words = ARENA_ARRAY(arena, const char *, run->argument_count);
    for (size_t i = 0; i < run->argument_count; i++)
        words[i] =
            filled_in(arena, run->arguments[i], strlen(run->arguments[i]), symbols, point).chars;
    return (RunOptions){.input = input.chars,
                        .input_length = input.length,
                        .timeout = run->timeout,
                        .arguments = words,
                        .argument_count = run->argument_count};
}

static bool is_in_input(const RunOptions *run, const Expr *symbol)
{
    bool is_given = has_placeholder(run->input, run->input_length, symbol);
    for (size_t i = 0; i < run->argument_count; i++)
        is_given |= has_placeholder(run->arguments[i], strlen(run->arguments[i]), symbol);
    return is_given;
}

static bool can_vary(const Workspace *work, const Flows *flows, const Expr *symbol,
                     AdjustableList *constants)
{
    const char *name = expr_symbol_name(symbol);
    Nearest nearest = nearest_to(name);
    for (size_t i = 0; i < constants->count; i++) {
        if (constants->items[i].symbol == symbol)
            return true;
        nearest_offer(&nearest, expr_symbol_name(constants->items[i].symbol));
    }
    if (setup_add_hidden_constant(work, flows, symbol, constants))
        return true;
    report_error(work->diagnostics, NOWHERE,
                 "'%s' is not a numeric constant of the program, and the input has no {%s}%s", name,
                 name, nearest_hint(work->arena, &nearest));
    report_note(work->diagnostics, NOWHERE,
                "to vary a number that the program reads, give --input-text '{%s}'", name);
    return false;
}

bool variation_constants(const Workspace *work, const Variation *variation, const Flows *flows,
                         AdjustableList *constants)
{
    *constants = setup_constants(work, flows);
    for (size_t i = 0; i < variation->axes.count; i++) {
        const Expr *symbol = variation->axes.items[i].symbol;
        if (!is_in_input(&variation->run, symbol) && !can_vary(work, flows, symbol, constants))
            return false;
    }
    return true;
}

Substitution *variation_numbers(const Workspace *work, const Variation *variation,
                                const Bindings *bindings, const long *point)
{
    Bindings at_point = bindings_copy(work->arena, bindings);
    for (size_t i = 0; i < variation->axes.count; i++)
        bindings_define(work->arena, &at_point, expr_symbol_name(variation->axes.items[i].symbol),
                        expr_integer(work->algebra, point[i]));
    return expansion_numbers(work, &at_point);
}

bool variation_counter(const Workspace *work, const Variation *variation, const Bindings *bindings,
                       AdjustableList constants, const long *point, CounterOptions *options)
{
    const Substitution *numbers = variation_numbers(work, variation, bindings, point);
    if (numbers)
        *options = setup_counter(work, constants, numbers, variation->derive);
    return numbers != NULL;
}

bool counter_has_same_changes(const CounterOptions *left, const CounterOptions *right)
{
    bool is_same = left->changes.count == right->changes.count;
    for (size_t i = 0; is_same && i < left->changes.count; i++)
        is_same = expr_equal(left->changes.items[i].value, right->changes.items[i].value);
    return is_same;
}

void variation_note_point(const Workspace *work, const Variation *variation, const long *point)
{
    NameList values = {0};
    for (size_t i = 0; i < variation->axes.count; i++)
        VECTOR_PUSH(work->arena, values,
                    arena_printf(work->arena, "%s = %ld", variation->axes.items[i].name, point[i]));
    report_note(work->diagnostics, NOWHERE, "in the run with %s",
                names_joined(work->arena, values, values.count));
}
