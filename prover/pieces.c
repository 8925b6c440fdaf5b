#include "prover/pieces.h"

enum { MOST_NEIGHBOURS = 24 };

typedef enum { ANSWER_NO, ANSWER_YES, ANSWER_NONE } Answer;

typedef VECTOR(const Expr *) ExprVector;

typedef struct {
    const Pieces *pieces;
    PieceRequest request;
    Solver *solver;
    Piece *piece;
    KeyMap usual;     /* by hash: the constraints that say that a range is not negative */
    KeyMap answers;   /* by hash */
    KeyMap by_symbol; /* an ExprVector of the constraints so far that hold it */
    KeyMap begun;     /* the indicators and solved values that are decided, or being so */
} Chooser;

const Expr *piece_apply(const Piece *piece, const Expr *expr)
{
    return piece->is_trivial || !expr
               ? expr
               : substitution_apply(piece->values, substitution_apply(piece->indicators, expr));
}

Choices choices_turned_at(Arena *arena, Choices choices, size_t place)
{
    Choices turned = {0};
    for (size_t i = 0; i <= place; i++)
        VECTOR_PUSH(arena, turned, choices.items[i] != (i == place));
    return turned;
}

/* ---- The region so far ---- */

static void assume(Chooser *chooser, const Expr *constraint)
{
    Arena *arena = chooser->solver->arena;
    const ExprList symbols = expr_symbols(chooser->solver->algebra, constraint);
    for (size_t i = 0; i < symbols.count; i++) {
        ExprVector *list = keymap_get(&chooser->by_symbol, expr_symbol_id(symbols.items[i]));
        if (!list)
            keymap_put(arena, &chooser->by_symbol, expr_symbol_id(symbols.items[i]),
                       list = ARENA_NEW(arena, ExprVector));
        VECTOR_PUSH(arena, *list, constraint);
    }
}

/* The latest constraints that share a symbol with this one, and then those that share one with
 * them.
 */
static Region region_around(const Chooser *chooser, const Expr *constraint)
{
    const Expr *found[MOST_NEIGHBOURS + 1] = {constraint};
    size_t count = 1;
    Region region = {0};
    for (size_t next = 0; next < count && count <= MOST_NEIGHBOURS; next++) {
        const ExprList symbols = expr_symbols(chooser->solver->algebra, found[next]);
        for (size_t i = 0; i < symbols.count; i++) {
            const ExprVector *list =
                keymap_get(&chooser->by_symbol, expr_symbol_id(symbols.items[i]));
            for (size_t j = list ? list->count : 0; j-- > 0 && count <= MOST_NEIGHBOURS;) {
                size_t same = 1;
                while (same < count && found[same] != list->items[j])
                    same++;
                if (same == count)
                    region = region_extended(chooser->solver, region,
                                             found[count++] = list->items[j], false);
            }
        }
    }
    return region;
}

/* ---- One constraint ---- */

bool is_of_integers(const Solver *solver, const Expr *expr)
{
    if (!domains_are_integers(&solver->domains, expr))
        return false;
    for (size_t term = 0; term < expr_term_count(expr); term++)
        if (!expr_is_integer(expr_term_coefficient(expr, term)))
            return false;
    return expr_is_polynomial(expr);
}

static bool is_thick(const Chooser *chooser, Region around, const Expr *constraint, long margin)
{
    Algebra *algebra = chooser->solver->algebra;
    return !region_and(chooser->solver, around,
                       expr_sub(algebra, constraint, expr_integer(algebra, margin)))
                .is_empty;
}

/* Whether this side leaves only a sliver, and the other more. A band along a diagonal, as in
 * m - 1 <= n <= m + 1, must be wider than a range of one symbol, which a short table may be. */
static bool is_sliver(const Chooser *chooser, Region around, const Expr *side)
{
    static const long margins[] = {8, 2, 1};
    Algebra *algebra = chooser->solver->algebra;
    for (size_t i = expr_symbols(algebra, side).count > 1 ? 0 : 1; i < COUNT_OF(margins); i++) {
        if (is_thick(chooser, around, side, margins[i]))
            return false;
        if (is_thick(chooser, around, negation(algebra, side), margins[i]))
            return true;
    }
    return false;
}

static bool usual_way(const Chooser *chooser, Region around, const Expr *stated, const Expr *form)
{
    Algebra *algebra = chooser->solver->algebra;
    bool is_guess = false;
    bool holds = sample_sign(chooser->pieces->sample, form, &is_guess) != SIGN_NEGATIVE;
    if (!is_guess)
        return holds;
    const bool is_usual = keymap_get(&chooser->usual, expr_hash(stated));
    if (is_usual != (keymap_get(&chooser->usual, expr_hash(negation(algebra, stated))) != NULL))
        holds = is_usual;
    return holds != is_sliver(chooser, around, holds ? form : negation(algebra, form));
}

/* Definitions in fractions, or in symbols that need not be whole, are left out of the reasoning.
 * `written` is the constraint as it is stated, with the formulas of the solved values put in. */
static bool choose_way(Chooser *chooser, const Expr *stated, const Expr *written, const Expr *bound,
                       Span span)
{
    Solver *solver = chooser->solver;
    Piece *piece = chooser->piece;
    const Expr *form = is_of_integers(solver, bound) ? bound : written;
    budget_begin_question(&solver->budget);
    const Region around = region_around(chooser, form);
    const Split split = region_split(solver, around, form);
    if (split.yes.is_empty || split.no.is_empty)
        return split.no.is_empty;
    const Choices forced = chooser->request.forced;
    const bool goes_as_usual =
        piece->choices.count >= forced.count || forced.items[piece->choices.count];
    const bool holds = usual_way(chooser, around, stated, form) == goes_as_usual;
    VECTOR_PUSH(solver->arena, piece->choices, goes_as_usual);
    assume(chooser, (holds ? split.yes : split.no).last->expr);
    VECTOR_PUSH(solver->arena, piece->boundaries,
                (Condition){.expr = holds ? written : negation(solver->algebra, written),
                            .span = span,
                            .reason = "the count has this formula only there",
                            .is_boundary = true});
    return holds;
}

static void decide_symbols_of(Chooser *chooser, const Expr *expr);

static Answer answer(Chooser *chooser, const Expr *constraint, Span span)
{
    static const Answer answers[] = {ANSWER_NO, ANSWER_YES, ANSWER_NONE};
    Algebra *algebra = chooser->solver->algebra;
    const Answer *known = keymap_get(&chooser->answers, expr_hash(constraint));
    if (known)
        return *known;
    if (chooser->pieces->solved.count)
        decide_symbols_of(chooser, constraint);
    const Expr *written =
        chooser->pieces->solved.count ? piece_apply(chooser->piece, constraint) : constraint;
    const Expr *bound =
        algebra_failed(algebra) ? NULL : chooser->request.bind(chooser->request.context, written);
    if (algebra_failed(algebra))
        algebra_clear_failure(algebra);
    const ExprSign sign = bound ? expr_sign(algebra, bound) : SIGN_UNKNOWN;
    const Answer found =
        !bound ? ANSWER_NONE
        : (sign == SIGN_UNKNOWN ? choose_way(chooser, constraint, written, bound, span)
                                : sign != SIGN_NEGATIVE)
            ? ANSWER_YES
            : ANSWER_NO;
    keymap_put(chooser->solver->arena, &chooser->answers, expr_hash(constraint), &answers[found]);
    return found;
}

/* ---- Indicators ---- */

static bool begin(Chooser *chooser, const Expr *symbol)
{
    const bool is_new = !keymap_get(&chooser->begun, expr_symbol_id(symbol));
    keymap_put(chooser->solver->arena, &chooser->begun, expr_symbol_id(symbol), symbol);
    return is_new;
}

/* A constraint has no value only outside its region, so then another one fails. If none does, it
 * has passed a limit, and is listed so that the failure is reported. */
static void decide(Chooser *chooser, const Indicator *indicator)
{
    if (!begin(chooser, indicator->symbol))
        return;
    const Constraints all = region_constraints(indicator->where);
    const Expr *without_value = NULL;
    Answer found = ANSWER_YES;
    for (size_t i = 0; i < all.count && found != ANSWER_NO; i++) {
        found = answer(chooser, all.items[i]->expr, indicator->span);
        without_value = found == ANSWER_NONE ? all.items[i]->expr : without_value;
    }
    if (found != ANSWER_NO && without_value)
        VECTOR_PUSH(chooser->solver->arena, chooser->piece->boundaries,
                    (Condition){.expr = without_value,
                                .span = indicator->span,
                                .reason = "it must have a value"});
    substitution_set(chooser->piece->indicators, indicator->symbol,
                     found == ANSWER_NO ? expr_zero() : expr_one());
}

/* The user's own definition wins. */
static void solve(Chooser *chooser, SolvedValue solved)
{
    if (!begin(chooser, solved.symbol) ||
        chooser->request.bind(chooser->request.context, solved.symbol) != solved.symbol)
        return;
    decide_symbols_of(chooser, solved.value);
    substitution_set(chooser->piece->values, solved.symbol,
                     piece_apply(chooser->piece, solved.value));
}

static void decide_symbols_of(Chooser *chooser, const Expr *expr)
{
    const Pieces *pieces = chooser->pieces;
    const ExprList symbols = expr_symbols(chooser->solver->algebra, expr);
    for (size_t i = 0; i < symbols.count; i++) {
        const Indicator *indicator = indicator_of(pieces->indicators, symbols.items[i]);
        if (indicator)
            decide(chooser, indicator);
        for (size_t j = 0; !indicator && j < pieces->solved.count; j++)
            if (pieces->solved.items[j].symbol == symbols.items[i])
                solve(chooser, pieces->solved.items[j]);
    }
}

static void begin_choosing(Chooser *chooser)
{
    const Pieces *pieces = chooser->pieces;
    for (size_t i = 0; i < pieces->used.count; i++)
        for (const Constraint *at = pieces->used.items[i]->where.last; at; at = at->before)
            if (at->is_range)
                keymap_put(chooser->solver->arena, &chooser->usual, expr_hash(at->expr), at);
    for (size_t i = 0; i < pieces->assumed.count; i++) {
        const Expr *bound =
            chooser->request.bind(chooser->request.context, pieces->assumed.items[i]);
        if (bound && !expr_is_constant(bound) && is_of_integers(chooser->solver, bound))
            assume(chooser, bound);
    }
}

Piece *piece_choose(const Pieces *pieces, PieceRequest request, ExprList only)
{
    Solver *solver = pieces->indicators->solver;
    Piece *piece = ARENA_NEW(solver->arena, Piece);
    *piece = (Piece){.indicators = substitution_new(solver->algebra),
                     .values = substitution_new(solver->algebra),
                     .is_trivial = !pieces->indicators->all.count && !pieces->solved.count};
    if (piece->is_trivial)
        return piece;
    Chooser chooser = {.pieces = pieces, .request = request, .solver = solver, .piece = piece};
    solver->budget.is_exhausted = false;
    begin_choosing(&chooser);
    for (size_t i = 0; i < only.count; i++)
        decide_symbols_of(&chooser, only.items[i]);
    for (size_t i = 0; !only.count && i < pieces->used.count; i++)
        decide(&chooser, pieces->used.items[i]);
    for (size_t i = 0; !only.count && i < pieces->solved.count; i++)
        solve(&chooser, pieces->solved.items[i]);
    return piece;
}
