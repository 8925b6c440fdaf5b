/* The choices that lead to a piece are a path in a binary tree. Each piece that is found gives a
 * new path for each choice that was not forced on it, so the nearly usual pieces come first. */
#include "formulas/piecewise.h"

#include "formulas/expansion.h"
#include "symbolic/collect.h"

/* Work is counted in blocks, terms and pairs of boundaries. */
enum { MOST_WORK = 250000, NAMES_SHOWN = 4 };

/* ---- Paths ---- */

/* Item i of each list belongs to choice i. */
typedef struct {
    Choices choices;
    VECTOR(const Expr *) written, bound;
} Path;

static bool has_choices(const Derivation *derivation)
{
    return derivation->piece && derivation->piece->choices.count;
}

/* Chooses a piece without the cost of binding its counts. */
static Path path_of(const Workspace *work, const Derivation *derivation, Choices forced)
{
    Expansion *expansion =
        expansion_new(work, derivation->tally, derivation->flows, &derivation->bindings);
    const Piece *piece = expansion_choose_piece(expansion, derivation->flows, forced);
    Path path = {.choices = piece->choices};
    for (size_t i = 0; i < piece->boundaries.count; i++) {
        const Condition boundary = piece->boundaries.items[i];
        if (!boundary.is_boundary)
            continue;
        const Expr *bound = expansion_try(expansion, boundary.expr);
        VECTOR_PUSH(work->arena, path.written, boundary.expr);
        VECTOR_PUSH(work->arena, path.bound, bound ? bound : boundary.expr);
    }
    return path;
}

Derivation *derivation_beyond(const Workspace *work, const Derivation *derivation,
                              BoundaryTest *is_crossed, void *context)
{
    if (!has_choices(derivation))
        return (Derivation *)derivation;
    Path path = path_of(work, derivation, derivation->piece->choices);
    bool has_turned = false;
    for (size_t i = 0; i < path.written.count; i++) {
        if (is_crossed(context, path.written.items[i], path.bound.items[i])) {
            path = path_of(work, derivation, choices_turned_at(work->arena, path.choices, i));
            has_turned = true;
        }
    }
    return has_turned ? derivation_in_piece(work, derivation, path.choices)
                      : (Derivation *)derivation;
}

/* ---- Ranges ---- */

static const Range *range_of(const Expr *symbol, const Range *ranges, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (ranges[i].symbol == symbol)
            return &ranges[i];
    return NULL;
}

bool is_in_ranges_only(Algebra *algebra, const Expr *expr, const Range *ranges, size_t count)
{
    const ExprList symbols = expr_symbols(algebra, expr);
    for (size_t i = 0; i < symbols.count; i++)
        if (!range_of(symbols.items[i], ranges, count))
            return false;
    return true;
}

typedef struct {
    const Workspace *work; /* it prints no messages */
    const Derivation *derivation;
    bool is_everywhere; /* else it keeps to the ranges */
    const Range *ranges;
    size_t range_count;
    VECTOR(Choices) queue;
    size_t spent;
    Piecewise found;
} Search;

/* Only a boundary that is linear in one name is judged. */
static bool is_out_of_reach(const Search *search, const Expr *boundary)
{
    Algebra *algebra = search->work->algebra;
    const ExprList symbols = expr_symbols(algebra, boundary);
    const Range *range =
        symbols.count == 1 ? range_of(symbols.items[0], search->ranges, search->range_count) : NULL;
    ExprList line;
    if (!range || expr_degree(boundary, range->symbol) != 1 ||
        !expr_coefficients(algebra, boundary, range->symbol, &line))
        return false;
    const Expr *best =
        expr_sign(algebra, line.items[1]) == SIGN_POSITIVE ? range->high : range->low;
    return best && expr_to_double(algebra, expr_substitute(algebra, boundary, range->symbol,
                                                           best)) < BOUNDARY_CROSSED;
}

static bool can_cross(const Search *search, const Expr *boundary)
{
    Algebra *algebra = search->work->algebra;
    return search->is_everywhere ||
           (is_in_ranges_only(algebra, boundary, search->ranges, search->range_count) &&
            !is_out_of_reach(search, negation(algebra, boundary)));
}

/* ---- The search ---- */

static void add_piece(Search *search, Path path)
{
    BoundPiece piece = {derivation_in_piece(search->work, search->derivation, path.choices),
                        .boundaries = {path.bound.items, path.bound.count}};
    if (piece.derivation) {
        search->spent += expr_size(piece.derivation->formula) + piece.derivation->stated.count;
    } else {
        piece.obstacle = "a condition fails, or a count has no value";
        algebra_clear_failure(search->work->algebra);
    }
    VECTOR_PUSH(search->work->arena, search->found.pieces, piece);
}

static void visit(Search *search, Choices forced)
{
    const Flows *flows = search->derivation->flows;
    const Path path = path_of(search->work, search->derivation, forced);
    search->spent += flows->graph->blocks.count + 8 * flows->pieces.used.count +
                     path.choices.count * path.choices.count;
    for (size_t i = forced.count; i < path.bound.count; i++) {
        if (can_cross(search, path.bound.items[i]))
            VECTOR_PUSH(search->work->arena, search->queue,
                        choices_turned_at(search->work->arena, path.choices, i));
        if (is_out_of_reach(search, path.bound.items[i]))
            return;
    }
    add_piece(search, path);
}

static Piecewise search_pieces(Search search)
{
    const Workspace *work = search.work;
    search.found.is_complete = true;
    if (!has_choices(search.derivation)) {
        VECTOR_PUSH(work->arena, search.found.pieces,
                    (BoundPiece){.derivation = (Derivation *)search.derivation});
        return search.found;
    }
    VECTOR_PUSH(work->arena, search.queue, (Choices){0});
    size_t next = 0;
    while (next < search.queue.count && search.found.pieces.count < MOST_PIECES &&
           search.spent < MOST_WORK)
        visit(&search, search.queue.items[next++]);
    search.found.is_complete = next == search.queue.count;
    return search.found;
}

Piecewise piecewise_all(const Workspace *work, const Derivation *derivation)
{
    Diagnostics silence = diagnostics_to(NULL);
    const Workspace quiet = {
        .arena = work->arena, .algebra = work->algebra, .diagnostics = &silence};
    return search_pieces((Search){&quiet, derivation, .is_everywhere = true});
}

/* The derivation with values for the constants that occur only in some of its pieces, or NULL if
 * there are none. */
static const Derivation *with_more_constants(const Workspace *work, const Piecewise *found,
                                             ExprList varied)
{
    for (size_t i = 0; i < found->pieces.count; i++) {
        Derivation *piece = found->pieces.items[i].derivation, *bound = piece;
        if (piece && derivations_take_constants(work, (DerivationList){&bound, 1}, varied) &&
            bound != piece)
            return bound;
    }
    return NULL;
}

static void require_values(const Workspace *work, BoundPiece *piece, ExprList varied)
{
    const ExprList symbols = expr_symbols(work->algebra, piece->derivation->formula);
    NameList names = {0};
    for (size_t i = 0; i < symbols.count; i++)
        if (!symbols_include(varied, symbols.items[i]))
            VECTOR_PUSH(work->arena, names, expr_symbol_name(symbols.items[i]));
    if (!names.count)
        return;
    piece->derivation = NULL;
    piece->obstacle = arena_printf(work->arena, "a value is needed for %s",
                                   names_joined(work->arena, names, NAMES_SHOWN));
}

Piecewise piecewise_along(const Workspace *work, const Derivation *derivation, const Range *ranges,
                          size_t count)
{
    Diagnostics silence = diagnostics_to(NULL);
    const Workspace quiet = {
        .arena = work->arena, .algebra = work->algebra, .diagnostics = &silence};
    const ExprList varied = {ARENA_ARRAY(work->arena, const Expr *, count), count};
    for (size_t i = 0; i < count; i++)
        varied.items[i] = ranges[i].symbol;
    Piecewise found;
    do {
        found = search_pieces((Search){&quiet, derivation, .ranges = ranges, .range_count = count});
        derivation = with_more_constants(&quiet, &found, varied);
    } while (derivation);
    for (size_t i = 0; i < found.pieces.count; i++)
        if (found.pieces.items[i].derivation)
            require_values(work, &found.pieces.items[i], varied);
    return found;
}

/* ---- Using them ---- */

/* A boundary in another name has no value, and so is taken to hold. */
const BoundPiece *piecewise_at(Algebra *algebra, const Piecewise *piecewise,
                               const SymbolValue *values, size_t count)
{
    static const BoundPiece unexplored = {.obstacle = "there are too many pieces to follow"};
    for (size_t i = 0; i < piecewise->pieces.count; i++) {
        const ExprList boundaries = piecewise->pieces.items[i].boundaries;
        size_t left = boundaries.count; /* the last ones tell neighbouring pieces apart */
        while (left && !(expr_evaluate(algebra, boundaries.items[left - 1], values, count) <
                         BOUNDARY_CROSSED))
            left--;
        if (!left)
            return &piecewise->pieces.items[i];
    }
    return &unexplored;
}

void piecewise_show(Arena *arena, ShownExprs *shown, const Piecewise *piecewise)
{
    for (size_t i = 0; i < piecewise->pieces.count; i++)
        if (piecewise->pieces.items[i].derivation)
            definitions_show(arena, shown, piecewise->pieces.items[i].derivation);
}

bool derivation_has_integer(const Derivation *derivation, const Expr *symbol)
{
    return derivation->flows &&
           is_of_integers(derivation->flows->pieces.indicators->solver, symbol);
}
