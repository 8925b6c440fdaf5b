#include "measure/clock/clock_file.h"

#include "formulas/definitions.h"
#include "formulas/display.h"
#include "formulas/phrases.h"
#include "support/encoding.h"
#include "symbolic/print.h"

#include <string.h>

enum { COMMENT_WIDTH = 96 };

const char *clock_piece_condition(const Workspace *work, const ClockPiece *piece)
{
    Text text = text_new(work->arena);
    const Boundaries all = piece->boundaries;
    for (size_t i = 0; i < all.count; i++) {
        const bool is_equation =
            i + 1 < all.count &&
            expr_is_zero(expr_add(work->algebra, all.items[i], all.items[i + 1]));
        text_printf(&text, "%s%s", i ? " and " : "",
                    condition_phrase(work, all.items[i],
                                     is_equation ? RELATION_ZERO : RELATION_NOT_NEGATIVE));
        i += is_equation;
    }
    return text.chars;
}

const char *clock_open_flow_text(const ClockedProgram *program, const ClockOpenFlow *flow)
{
    const Workspace *work = program->work;
    const Source *source = flow->span.source;
    Text text = text_new(work->arena);
    if (source && source != program->subject->source)
        text_printf(&text, "%s, ", source->name);
    if (source)
        text_printf(&text, "line %u, ", span_line(flow->span));
    text_add(&text, flow->meaning);
    if (flow->least && flow->most)
        text_printf(&text, ": from %s to %s", expr_text(work->algebra, flow->least),
                    expr_text(work->algebra, flow->most));
    return text.chars;
}

/* A name in it cannot end the comment, since only a line feed would. */
static void add_comment(Text *out, const char *comment)
{
    size_t start = out->length;
    text_add(out, "// ");
    for (const char *at = encoding_repair(out->arena, comment); *at; at++) {
        if (*at == ' ' && out->length - start + strcspn(at + 1, " ") >= COMMENT_WIDTH) {
            start = out->length;
            text_add(out, "\n//  ");
        }
        text_add_char(out, (char)((unsigned char)*at < ' ' || *at == '\x7F' ? '?' : *at));
    }
    text_add_char(out, '\n');
}

/* The names that decide the piece, as the arguments of a function. */
static const char *arguments_of(const Workspace *work, ClockPieces pieces)
{
    NameList names = {0};
    Map seen = {0};
    for (size_t i = 0; i + 1 < pieces.count; i++) {
        for (size_t j = 0; j < pieces.items[i].boundaries.count; j++) {
            const ExprList symbols =
                expr_symbols(work->algebra, pieces.items[i].boundaries.items[j]);
            for (size_t k = 0; k < symbols.count; k++) {
                const char *name = expr_symbol_name(symbols.items[k]);
                if (!map_get(&seen, name))
                    VECTOR_PUSH(work->arena, names, name);
                map_put(work->arena, &seen, name, name);
            }
        }
    }
    return names_joined(work->arena, names, names.count);
}

static void add_definition(const Workspace *work, Text *out, const char *name, ClockPieces pieces,
                           Unit unit)
{
    const ClockPiece *usual = &pieces.items[pieces.count - 1];
    if (pieces.count > 1) {
        const char *call = arena_printf(work->arena, "%s(%s)", name, arguments_of(work, pieces));
        text_printf(out, "%s := %s;\n", name, call);
        name = call;
    }
    for (const ClockPiece *piece = pieces.items; piece < usual; piece++)
        text_printf(out, "%s := %s if %s;\n", name, display_time(work, piece->formula, unit),
                    clock_piece_condition(work, piece));
    text_printf(out, "%s := %s;", name, display_time(work, usual->formula, unit));
    if (usual->boundaries.count)
        text_printf(out, " // for %s", clock_piece_condition(work, usual));
    text_add_char(out, '\n');
}

NameList clock_recurrences(const Workspace *work, const ClockFormula *formula)
{
    const ClockPieces cases[] = {formula->time, formula->best, formula->worst};
    ShownExprs shown = {0};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        for (size_t j = 0; j < cases[i].count; j++)
            VECTOR_PUSH(work->arena, shown, cases[i].items[j].formula);
    return definitions_listed(work, shown, SYNTAX_FORMULA);
}

/* The program may have a `time` of its own. */
static const char *unused_name(const Workspace *work)
{
    for (const char *name = "Time";; name = arena_printf(work->arena, "%s_", name)) {
        bool is_used = false;
        for (Extreme extreme = EXTREME_NONE; extreme <= EXTREME_WORST; extreme++)
            is_used |= expr_find_symbol(work->algebra,
                                        clocked_file_case(work->arena, name, extreme)) != NULL;
        if (!is_used)
            return name;
    }
}

Text clock_file_text(const ClockedProgram *program, const ClockFormula *formula)
{
    const Workspace *work = program->work;
    Arena *arena = work->arena;
    const Unit unit = formula->unit.unit;
    Text out = text_new(arena);
    clocked_file_add_unit(&out, formula->unit);
    add_comment(&out, arena_printf(arena, "The %stime of %s in %s, written by timeformula.",
                                   program->is_mean ? "mean " : "", program->graph->entry->name,
                                   program->subject->name));
    for (size_t i = 0; i < formula->notes.count; i++)
        add_comment(&out, formula->notes.items[i]);
    for (size_t i = 0; i < formula->open.count; i++)
        add_comment(&out,
                    arena_printf(arena, "%s: %s.", expr_symbol_name(formula->open.items[i].symbol),
                                 clock_open_flow_text(program, &formula->open.items[i])));
    const char *name = unused_name(work);
    add_definition(work, &out, name, formula->time, unit);
    for (Extreme extreme = EXTREME_BEST; extreme <= EXTREME_WORST; extreme++) {
        const char *own = clocked_file_case(arena, name, extreme);
        if (clock_formula_has_cases(formula))
            add_definition(work, &out, own,
                           extreme == EXTREME_BEST ? formula->best : formula->worst, unit);
        else
            text_printf(&out, "%s := %s;\n", own, name);
    }
    const NameList lines = clock_recurrences(work, formula);
    for (size_t i = 0; i < lines.count; i++)
        text_printf(&out, "%s\n", lines.items[i]);
    return out;
}
