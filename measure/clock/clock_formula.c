#include "measure/clock/clock_formula.h"

#include "measure/check/unknowns.h"

typedef struct {
    const ClockedProgram *program;
    const Flows *flows;
    Expansion *expansion;
    const Expr *time;
} Timing;

static const Expr *defined(void *expansion, const Expr *expr)
{
    return expansion_try(expansion, expr);
}

/* A piece that bound values choose has no boundaries. So start from the usual one, and turn at each
 * boundary that the values cross. */
static const Piece *piece_around(const Timing *timing, Substitution *values)
{
    const Workspace *work = timing->program->work;
    const Expr *time = timing->time;
    PieceRequest request = {defined, timing->expansion, {0}};
    const Piece *piece = piece_choose(&timing->flows->pieces, request, (ExprList){&time, 1});
    for (size_t i = 0; values && i < piece->choices.count; i++) {
        const Expr *boundary = value_under(
            work->algebra, values, defined(timing->expansion, piece->boundaries.items[i].expr));
        if (boundary && expr_sign(work->algebra, boundary) == SIGN_NEGATIVE) {
            request.forced = choices_turned_at(work->arena, piece->choices, i);
            piece = piece_choose(&timing->flows->pieces, request, (ExprList){&time, 1});
        }
    }
    return piece;
}

static ClockPiece piece_with(const Timing *timing, Substitution *values)
{
    const Workspace *work = timing->program->work;
    const Expr *time = timing->time;
    const Piece *piece = piece_around(timing, values);
    ClockPiece result = {.formula = expansion_counts(timing->expansion, piece_apply(piece, time))};
    for (size_t i = 0; i < piece->boundaries.count; i++) {
        const Expr *boundary = expansion_try(timing->expansion, piece->boundaries.items[i].expr);
        if (boundary && !expr_is_constant(boundary))
            VECTOR_PUSH(work->arena, result.boundaries, boundary);
    }
    return result;
}

static bool piece_holds(Algebra *algebra, const ClockPiece *piece, Substitution *values)
{
    for (size_t i = 0; i < piece->boundaries.count; i++) {
        const Expr *boundary = value_under(algebra, values, piece->boundaries.items[i]);
        if (!boundary || expr_sign(algebra, boundary) == SIGN_NEGATIVE)
            return false;
    }
    return true;
}

/* At the call's values of the names that decide the piece, whatever the others are. */
static bool has_same_time(Algebra *algebra, const ClockPiece *own, const ClockPiece *usual,
                          Substitution *values)
{
    Substitution *deciding = substitution_new(algebra);
    for (size_t i = 0; i < own->boundaries.count; i++) {
        const ExprList symbols = expr_symbols(algebra, own->boundaries.items[i]);
        for (size_t j = 0; j < symbols.count; j++)
            substitution_set(deciding, symbols.items[j],
                             substitution_get(values, symbols.items[j]));
    }
    const Expr *one = value_under(algebra, deciding, own->formula);
    const Expr *other = value_under(algebra, deciding, usual->formula);
    return one && other && expr_equal(one, other);
}

static ClockPieces pieces_of(const Timing *timing, CallValueList calls)
{
    const Workspace *work = timing->program->work;
    const char *file = timing->program->subject->name;
    const ClockPiece usual = piece_with(timing, NULL);
    ClockPieces pieces = {0};
    bool has_failed = !usual.formula;
    for (size_t i = 0; !has_failed && i < calls.count; i++) {
        bool is_covered = piece_holds(work->algebra, &usual, calls.items[i]);
        for (size_t j = 0; !is_covered && j < pieces.count; j++)
            is_covered = piece_holds(work->algebra, &pieces.items[j], calls.items[i]);
        const ClockPiece own = is_covered ? usual : piece_with(timing, calls.items[i]);
        has_failed = !own.formula;
        if (!has_failed && !is_covered &&
            !has_same_time(work->algebra, &own, &usual, calls.items[i]))
            VECTOR_PUSH(work->arena, pieces, own);
    }
    VECTOR_PUSH(work->arena, pieces, usual);
    if (has_failed)
        expansion_report(timing->expansion, work, file);
    return !has_failed && workspace_check(work, file) ? pieces : (ClockPieces){0};
}

ClockPieces clock_pieces(const ClockedProgram *program, const Expr *time, CallValueList calls)
{
    return pieces_of(&(Timing){program, program->flows, program->expansion, time}, calls);
}

const Expr *clock_total(const ClockedProgram *program, WeightedSum sum)
{
    for (size_t i = 0; i < sum.count; i++)
        solution_add(program->flows->solution, sum.items[i].block, sum.items[i].weight);
    return solution_total(program->flows->solution);
}

const ClockCases *clock_cases_new(const ClockedProgram *program)
{
    const Workspace *work = program->work;
    ClockCases *cases = ARENA_NEW(work->arena, ClockCases);
    cases->program = program;
    if (!program->flows->open.count && !program->flows->unknowns.count && !program->is_mean)
        return cases;
    cases->analysis =
        case_analysis_of(work, program->graph, program->flow_options, EXTREME_WORST, false);
    return cases->analysis ? cases : NULL;
}

ClockPieces clock_extreme(const ClockCases *cases, WeightedSum sum, const Expr *more,
                          Extreme extreme, CallValueList calls)
{
    const ClockedProgram *program = cases->program;
    if (!cases->analysis)
        return clock_pieces(
            program, expr_add(program->work->algebra, clock_total(program, sum), more), calls);
    const Flows *flows = cases->analysis->flows;
    const Expr *bound = extremes_of(cases->analysis->extremes, sum, extreme).expr;
    Expansion *expansion = clocked_program_expansion(program, flows);
    if (!expansion)
        return (ClockPieces){0};
    return pieces_of(
        &(Timing){program, flows, expansion, expr_add(program->work->algebra, bound, more)}, calls);
}

static void list_if_used(const ClockedProgram *program, ClockFormula *formula, OpenFlow flow,
                         const char *meaning)
{
    bool is_used = false;
    for (size_t i = 0; i < formula->time.count; i++)
        is_used |= expr_depends_on(formula->time.items[i].formula, flow.symbol);
    if (is_used)
        VECTOR_PUSH(program->work->arena, formula->open,
                    (ClockOpenFlow){flow.symbol, flow.span, meaning, NULL, NULL});
}

void clock_formula_list_open(const ClockedProgram *program, ClockFormula *formula)
{
    const Flows *flows = program->flows;
    for (size_t i = 0; i < flows->open.count; i++)
        list_if_used(program, formula, flows->open.items[i],
                     block_description(flows->open.items[i].block));
    for (size_t i = 0; i < flows->unknowns.count; i++)
        list_if_used(program, formula, flows->unknowns.items[i],
                     "a value that the program computes");
}

static bool are_the_same(ClockPieces left, ClockPieces right)
{
    bool is_same = left.count == right.count;
    for (size_t i = 0; is_same && i < left.count; i++)
        is_same = expr_equal(left.items[i].formula, right.items[i].formula);
    return is_same;
}

bool clock_formula_has_cases(const ClockFormula *formula)
{
    return !are_the_same(formula->best, formula->time) ||
           !are_the_same(formula->worst, formula->time);
}
