/* The printed order. Variables are ranked once for each polynomial: powers of numbers, then
 * symbols, then other atoms, each by name. Terms are then sorted by comparing ranks alone. */
#include "symbolic/layout.h"

#include "symbolic/print.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    uint64_t prefix; /* the first bytes of the key */
    const char *key;
    Variable *variable;
} Ranked;

static int compare_ranked(const void *left, const void *right)
{
    const Ranked *x = left, *y = right;
    const int order =
        x->prefix != y->prefix ? ORDER_OF(x->prefix, y->prefix) : strcmp(x->key, y->key);
    return order ? order : ORDER_OF(x->variable->id, y->variable->id);
}

/* The key ignores case. Each run of digits follows its length, so that IF_9 comes before IF_10. */
static Ranked ranked_by(Arena *arena, Variable *variable, uint64_t group, const char *name)
{
    char *key = arena_alloc(arena, 2 * strlen(name) + sizeof group), *end = key;
    for (size_t i = 0; name[i]; i++) {
        if (isdigit((unsigned char)name[i]) && (i == 0 || !isdigit((unsigned char)name[i - 1]))) {
            const size_t run = strspn(name + i, "0123456789");
            *end++ = (char)('0' + (run < 9 ? run : 9));
        }
        *end++ = (char)tolower((unsigned char)name[i]);
    }
    Ranked ranked = {group, key, variable};
    for (size_t i = 0; i + 1 < sizeof group; i++)
        ranked.prefix = ranked.prefix << 8 | (unsigned char)key[i];
    return ranked;
}

static Ranked ranked_of(Algebra *algebra, Arena *arena, Variable *variable)
{
    Atom *atom = variable->atom;
    if (!atom)
        return ranked_by(arena, variable, 1, variable->name);
    const char *text = atom->text ? atom->text : expr_text(algebra, variable->expr);
    atom->text = algebra->status ? NULL : text;
    algebra_spend(algebra, 4 * strlen(text));
    return ranked_by(arena, variable, is_positive_power(variable, NULL) ? 0 : 2, text);
}

/* Sets the rank of every variable in either, and returns them in that order. */
static Variables rank_variables(Algebra *algebra, Arena *arena, const Expr *poly,
                                const Monomial *below)
{
    Variables found = {0};
    algebra->pass++;
    variables_gather(algebra, poly, arena, &found);
    variables_gather(algebra, poly_of_monomial(algebra, below), arena, &found);
    if (found.count < 2) {
        if (found.count)
            found.items[0]->rank = 0;
        return found;
    }
    /* Naming an atom ranks the variables inside it, so no rank is set until all are named. */
    Ranked *ranked = ARENA_ARRAY(arena, Ranked, found.count);
    for (size_t i = 0; i < found.count; i++)
        ranked[i] = ranked_of(algebra, arena, found.items[i]);
    sort_array(ranked, found.count, sizeof *ranked, compare_ranked);
    for (size_t i = 0; i < found.count; i++) {
        found.items[i] = ranked[i].variable;
        found.items[i]->rank = (uint32_t)i;
    }
    return found;
}

static int compare_pieces(const void *left, const void *right)
{
    return ORDER_OF(((const Piece *)left)->rank, ((const Piece *)right)->rank);
}

static void add_piece(Row *row, const Variable *variable, int32_t exponent)
{
    if (exponent)
        row->pieces[row->count++] = (Piece){variable, variable->rank, exponent};
}

static Row row_of(Arena *arena, Term term, const Monomial *below, const Variable *collected)
{
    const Monomial *above = term.monomial;
    Row row = {term.coefficient, ARENA_ARRAY(arena, Piece, above->count + below->count), 0, 0};
    for (const Factor *factor = above->factors; factor < above->factors + above->count; factor++)
        add_piece(&row, factor->variable,
                  (int32_t)factor->exponent - (int32_t)monomial_degree(below, factor->variable));
    for (const Factor *factor = below->factors; factor < below->factors + below->count; factor++)
        if (!monomial_degree(above, factor->variable))
            add_piece(&row, factor->variable, -(int32_t)factor->exponent);
    bool sorted = true;
    for (size_t i = 0; i < row.count; i++) {
        sorted = sorted && (i == 0 || row.pieces[i - 1].rank < row.pieces[i].rank);
        if (row.pieces[i].variable == collected)
            row.power = row.pieces[i].exponent;
    }
    if (!sorted)
        sort_array(row.pieces, row.count, sizeof(Piece), compare_pieces);
    return row;
}

/* A variable that a row lacks has the exponent 0 there. */
static int compare_rows(const void *left, const void *right)
{
    static const Piece END = {NULL, UINT32_MAX, 0};
    const Row *x = left, *y = right;
    int order = ORDER_OF(y->power, x->power);
    for (size_t i = 0; !order && (i < x->count || i < y->count); i++) {
        const Piece *p = i < x->count ? &x->pieces[i] : &END,
                    *q = i < y->count ? &y->pieces[i] : &END;
        order =
            ORDER_OF(q->rank <= p->rank ? q->exponent : 0, p->rank <= q->rank ? p->exponent : 0);
    }
    return order;
}

Rows layout_rows(Algebra *algebra, Arena *arena, const Expr *poly, const Monomial *below,
                 const Variable *collected)
{
    const Rows rows = {ARENA_ARRAY(arena, Row, poly_count(poly)), poly_count(poly)};
    rank_variables(algebra, arena, poly, below);
    for (size_t i = 0; i < rows.count; i++)
        rows.items[i] = row_of(arena, poly_term(poly, i), below, collected);
    sort_array(rows.items, rows.count, sizeof(Row), compare_rows);
    return rows;
}

static bool has_square_or_group(Rows rows)
{
    for (size_t i = 0; i < rows.count; i++)
        for (size_t j = 0; j < rows.items[i].count; j++)
            if (rows.items[i].pieces[j].exponent > 1)
                return true;
    return rows.count > 1 && rows.items[1].power > 0;
}

Rows layout_positives_first(Arena *arena, Rows rows, int sign)
{
    if (rows.count < 2 || number_sign(rows.items[0].coefficient) == sign ||
        has_square_or_group(rows))
        return rows;
    Rows moved = {ARENA_ARRAY(arena, Row, rows.count), 0};
    for (int pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < rows.count; i++)
            if ((number_sign(rows.items[i].coefficient) == sign) == (pass == 0))
                moved.items[moved.count++] = rows.items[i];
    return moved;
}

const Variable *layout_main_symbol(Algebra *algebra, Arena *arena, const Expr *poly)
{
    const Variables ranked = rank_variables(algebra, arena, poly, &MONOMIAL_ONE);
    uint64_t *scores = ARENA_ARRAY(arena, uint64_t, ranked.count), best_score = 0;
    for (size_t i = 0; i < poly_count(poly); i++) {
        const Monomial *monomial = poly_term(poly, i).monomial;
        for (size_t j = 0; j < monomial->count; j++) {
            uint64_t *score = &scores[monomial->factors[j].variable->rank];
            const uint64_t here = key_of_pair(monomial->factors[j].exponent, (uint32_t)*score);
            *score = (here > *score ? here : *score) + 1;
        }
    }
    const Variable *best = NULL;
    for (size_t i = 0; i < ranked.count; i++)
        if (!ranked.items[i]->atom && scores[i] > best_score) {
            best = ranked.items[i];
            best_score = scores[i];
        }
    return best;
}
