/* Gaussian elimination in an order that keeps rows short.
 *
 * Entries are linked by row and by column and found through one hash table, so substituting a short
 * row into a long one costs the short one's length. The shortest structural row goes first, which
 * merges small into large. A row with a variable that no other row has is set aside at once, in
 * whatever tier, since it cannot affect the others; most rows of most programs go that way. */
#include "kirchhoff/system.h"

#include "support/map.h"
#include "support/queue.h"

typedef struct Entry {
    Row *row;
    FlowId variable;
    const Expr *coefficient; /* an entry that cancels stays linked, with zero */
    struct Entry *next_in_row, *next_in_column;
} Entry;

typedef struct {
    Entry *entries;
    uint32_t live; /* non-zero entries in unfinished rows, but for those of the last tier */
} Column;

typedef struct Elimination {
    Column *columns;
    KeyMap entries_of_long_rows;
    size_t proof_terms_left; /* that substitutions may still add to rows of the last tier */
    const bool *stays_free;
    VECTOR(FlowId) lonely; /* variables that may be down to one row */
} Elimination;

/* Rows with no more entries than this are searched, not hashed. */
enum { SHORT_ROW = 8 };
enum { PROOF_TERMS = 2000000 };

System *system_new(Arena *arena, Algebra *algebra, size_t variable_count)
{
    System *system = ARENA_NEW(arena, System);
    *system = (System){.arena = arena, .algebra = algebra, .constant = (FlowId)variable_count};
    system->worth = ARENA_ARRAY(arena, uint8_t, variable_count + 1);
    system->solved_by = ARENA_ARRAY(arena, Row *, variable_count + 1);
    system->elimination = ARENA_NEW(arena, Elimination);
    system->elimination->columns = ARENA_ARRAY(arena, Column, variable_count + 1);
    system->elimination->proof_terms_left = PROOF_TERMS + 4 * variable_count;
    return system;
}

Row *system_add_row(System *system, Tier tier, FlowId subject, const void *tag)
{
    Row *row = ARENA_NEW(system->arena, Row);
    *row = (Row){.tier = tier, .subject = subject, .tag = tag, .solved = NO_FLOW};
    row->id = (uint32_t)system->rows.count;
    VECTOR_PUSH(system->arena, system->rows, row);
    return row;
}

/* The newest entries of a row are found by looking; the older ones are in the hash table. */
static Entry *entry_at(System *system, Row *row, FlowId variable)
{
    Elimination *elimination = system->elimination;
    Entry *entry = row->entries, *oldest_unhashed = NULL;
    for (int i = 1; entry && i <= SHORT_ROW; i++, entry = entry->next_in_row) {
        if (entry->variable == variable)
            return entry;
        oldest_unhashed = i == SHORT_ROW ? entry : NULL;
    }
    KeyMap *hashed = &elimination->entries_of_long_rows;
    if (entry && (entry = keymap_get(hashed, key_of_pair(row->id, variable))))
        return entry;
    if (oldest_unhashed)
        keymap_put(system->arena, hashed, key_of_pair(row->id, oldest_unhashed->variable),
                   oldest_unhashed);
    Column *column = &elimination->columns[variable];
    entry = ARENA_NEW(system->arena, Entry);
    *entry = (Entry){row, variable, expr_zero(), row->entries, column->entries};
    return row->entries = column->entries = entry;
}

static void leave_column(System *system, const Entry *entry)
{
    const FlowId variable = entry->variable;
    if (entry->row->tier != TIER_PROOF && --system->elimination->columns[variable].live == 1)
        VECTOR_PUSH(system->arena, system->elimination->lonely, variable);
}

static void set_coefficient(System *system, Entry *entry, const Expr *coefficient)
{
    const bool was_live = !expr_is_zero(entry->coefficient), is_live = !expr_is_zero(coefficient);
    entry->coefficient = coefficient;
    if (is_live && !was_live) {
        entry->row->length++;
        system->elimination->columns[entry->variable].live += entry->row->tier != TIER_PROOF;
    } else if (was_live && !is_live) {
        entry->row->length--;
        leave_column(system, entry);
    }
}

void system_add_term(System *system, Row *row, FlowId variable, const Expr *coefficient)
{
    Entry *entry = entry_at(system, row, variable);
    set_coefficient(system, entry, expr_add(system->algebra, entry->coefficient, coefficient));
}

static bool is_live(const Entry *entry)
{
    return !entry->row->is_finished && !expr_is_zero(entry->coefficient);
}

/* Takes the row out of the elimination, as the definition of the pivot's variable if there is one.
 */
static void finish_row(System *system, Row *row, const Entry *pivot)
{
    Algebra *algebra = system->algebra;
    const Expr *scale =
        pivot ? expr_div(algebra, expr_integer(algebra, -1), pivot->coefficient) : expr_one();
    row->definition = ARENA_ARRAY(system->arena, Term, row->length);
    row->length = 0;
    for (const Entry *entry = row->entries; entry; entry = entry->next_in_row) {
        if (!is_live(entry))
            continue;
        if (entry != pivot)
            row->definition[row->length++] =
                (Term){entry->variable, expr_mul(algebra, entry->coefficient, scale)};
        leave_column(system, entry);
    }
    row->is_finished = true;
    if (!pivot) {
        row->residual = row->length ? row->definition[0].coefficient : expr_zero();
        return;
    }
    row->solved = pivot->variable;
    row->divisor = pivot->coefficient;
    row->rank = (uint32_t)system->pivots.count;
    system->solved_by[row->solved] = row;
    VECTOR_PUSH(system->arena, system->pivots, row);
}

static void substitute(System *system, const Row *pivot, Entry *entry)
{
    Algebra *algebra = system->algebra;
    Row *row = entry->row;
    const Expr *factor = entry->coefficient;
    size_t *allowance = &system->elimination->proof_terms_left;
    if (row->tier == TIER_PROOF && pivot->length > *allowance) {
        finish_row(system, row, NULL);
        return;
    }
    *allowance -= row->tier == TIER_PROOF ? pivot->length : 0;
    set_coefficient(system, entry, expr_zero());
    for (uint32_t i = 0; i < pivot->length; i++)
        system_add_term(system, row, pivot->definition[i].variable,
                        expr_mul(algebra, factor, pivot->definition[i].coefficient));
    if (pivot->tier == TIER_STRUCTURE)
        return;
    row->rests_on_annotation |= pivot->tier == TIER_ANNOTATION || pivot->rests_on_annotation;
    Step *step = ARENA_NEW(system->arena, Step);
    *step =
        (Step){pivot, expr_neg(algebra, expr_div(algebra, factor, pivot->divisor)), row->history};
    row->history = step;
}

static void pivot_on(System *system, const Entry *pivot)
{
    finish_row(system, pivot->row, pivot);
    for (Entry *entry = system->elimination->columns[pivot->variable].entries; entry;
         entry = entry->next_in_column)
        if (is_live(entry))
            substitute(system, pivot->row, entry);
}

static bool is_natural_pivot(const System *system, const Entry *entry)
{
    const Row *row = entry->row;
    return expr_is_number(entry->coefficient) &&
           (row->tier == TIER_STRUCTURE ? system->worth[entry->variable] == 0
                                        : entry->variable == row->subject);
}

static void set_aside_independent_rows(System *system)
{
    Elimination *elimination = system->elimination;
    while (elimination->lonely.count) {
        const FlowId variable = VECTOR_POP(elimination->lonely);
        Column *column = &elimination->columns[variable];
        if (column->live != 1 || variable == system->constant)
            continue;
        while (column->entries->row->is_finished)
            column->entries = column->entries->next_in_column;
        const Entry *entry = column->entries;
        while (!is_live(entry) || entry->row->tier == TIER_PROOF)
            entry = entry->next_in_column;
        if (is_natural_pivot(system, entry))
            pivot_on(system, entry);
    }
}

/* Lower is better: a number to divide by, then the row's subject, low worth, and a short column. */
static uint64_t pivot_cost(const System *system, const Entry *entry)
{
    return (uint64_t)!expr_is_number(entry->coefficient) << 41 |
           (uint64_t)(entry->variable != entry->row->subject) << 40 |
           (uint64_t)system->worth[entry->variable] << 32 |
           system->elimination->columns[entry->variable].live;
}

static const Entry *best_pivot(const System *system, const Row *row)
{
    const Entry *best = NULL;
    uint64_t least = UINT64_MAX;
    for (const Entry *entry = row->entries; entry; entry = entry->next_in_row) {
        if (!is_live(entry) || entry->variable == system->constant ||
            (row->tier == TIER_PROOF && system->elimination->stays_free[entry->variable]))
            continue;
        const uint64_t cost = pivot_cost(system, entry);
        if (cost < least || (best && cost == least && entry->variable > best->variable)) {
            best = entry;
            least = cost;
        }
    }
    return best;
}

static void use_row(System *system, Row *row, const Entry *pivot)
{
    if (pivot)
        pivot_on(system, pivot);
    else
        finish_row(system, row, NULL);
    set_aside_independent_rows(system);
}

/* A row is queued under its length then; one that has grown since goes back in the queue. */
static void eliminate_structure(System *system)
{
    Queue queue = {0};
    for (size_t i = 0; i < system->rows.count; i++) {
        const Row *row = system->rows.items[i];
        if (row->tier == TIER_STRUCTURE && !row->is_finished)
            queue_push(system->arena, &queue, key_of_pair(row->length, row->id));
    }
    while (queue.count) {
        const uint64_t key = queue_pop(&queue);
        Row *row = system->rows.items[(uint32_t)key];
        if (row->is_finished)
            continue;
        if (row->length > key >> 32)
            queue_push(system->arena, &queue, key_of_pair(row->length, row->id));
        else
            use_row(system, row, best_pivot(system, row));
    }
}

/* Of two bounds that say the same by different regions, the second leaves a multiple of nameless
 * symbols that is zero in every region. */
static bool may_repeat_others(const System *system, const Entry *pivot)
{
    if (pivot->row->tier != TIER_BOUNDS || pivot->row->rests_on_annotation)
        return false;
    const ExprList symbols = expr_symbols(system->algebra, pivot->coefficient);
    for (size_t i = 0; i < symbols.count; i++)
        if (expr_find_symbol(system->algebra, expr_symbol_name(symbols.items[i])) !=
            symbols.items[i])
            return true;
    return false;
}

/* In the order given. Dividing by a symbol costs a condition, so rows that need it come last. */
static void eliminate_tier(System *system, Tier tier, bool may_divide_by_symbol)
{
    for (size_t i = 0; i < system->rows.count && !algebra_failed(system->algebra); i++) {
        Row *row = system->rows.items[i];
        if (row->tier != tier || row->is_finished)
            continue;
        const Entry *pivot = best_pivot(system, row);
        if (!pivot || expr_is_number(pivot->coefficient) ||
            (may_divide_by_symbol && !may_repeat_others(system, pivot)))
            use_row(system, row, pivot);
    }
}

void system_eliminate(System *system)
{
    for (FlowId variable = 0; variable < system->constant; variable++)
        if (system->elimination->columns[variable].live == 1)
            VECTOR_PUSH(system->arena, system->elimination->lonely, variable);
    set_aside_independent_rows(system);
    eliminate_structure(system);
    for (Tier tier = TIER_ANNOTATION; tier <= TIER_BOUNDS; tier++) {
        eliminate_tier(system, tier, false);
        eliminate_tier(system, tier, true);
    }
    for (size_t i = 0; i < system->rows.count; i++) {
        Row *row = system->rows.items[i];
        if (row->tier == TIER_BOUNDS && !row->is_finished) {
            finish_row(system, row, NULL);
            row->residual = expr_zero();
        }
    }
}

void system_eliminate_proofs(System *system, const bool *stays_free)
{
    system->elimination->stays_free = stays_free;
    eliminate_tier(system, TIER_PROOF, false);
}

static void spread_share(const System *system, const Row *row, const Expr *share,
                         const Expr **shares)
{
    for (const Step *step = row->history; step; step = step->earlier) {
        const Expr *part = expr_mul(system->algebra, share, step->multiplier);
        const Expr **total = &shares[step->pivot->rank];
        *total = *total ? expr_add(system->algebra, *total, part) : part;
    }
}

RowList system_sources(const System *system, Row *row)
{
    Arena *scratch = arena_new();
    const Expr **shares = ARENA_ARRAY(scratch, const Expr *, system->pivots.count);
    RowList sources = {0};
    VECTOR_PUSH(system->arena, sources, row);
    spread_share(system, row, expr_one(), shares);
    for (size_t rank = system->pivots.count; rank-- > 0;) {
        if (shares[rank] && !expr_is_zero(shares[rank])) {
            VECTOR_PUSH(system->arena, sources, system->pivots.items[rank]);
            spread_share(system, system->pivots.items[rank], shares[rank], shares);
        }
    }
    arena_free(scratch);
    return sources;
}
