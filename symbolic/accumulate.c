/* The accumulator behind long sums and sparse products: a hash table from monomials to mutable
 * coefficients, sorted once at the end. Quotients go to a chain of further accumulators, one for
 * each denominator. Ended accumulators are reused, so a short sum calls no allocator. */
#include "symbolic/internal.h"

#include <stdlib.h>
#include <string.h>

enum { UNHASHED_ENTRIES = 8, BIG_OVERHEAD = 112, WORK_PER_ENTRY = 150 };

#define NUMBER_MASK 0x3FFFFFU
_Static_assert(2 * MAX_TERMS < NUMBER_MASK, "a slot must hold any entry's number");

typedef struct {
    uint64_t key; /* orders by the first factor, which spares most comparisons a pointer chase */
    const Monomial *monomial;
    const Expr *small;
    mpq_ptr big; /* if not NULL, it holds the coefficient */
} Entry;

struct ExprSum {
    Algebra *algebra;
    Entry *entries;
    uint32_t *slots; /* 2 * room of them: 0, or an entry's number from 1 below a tag */
    size_t count, room, capacity;
    size_t big_bytes;
    const Expr *denominator;
    const Expr *only; /* the first addend, which is not copied in until there is a second */
    ExprSum *next;    /* for another denominator, or the next idle one */
};

static size_t table_bytes(size_t capacity)
{
    return capacity * (sizeof(Entry) + 2 * sizeof(uint32_t));
}

static void empty(ExprSum *sum)
{
    for (size_t i = 0; sum->big_bytes && i < sum->count; i++)
        if (sum->entries[i].big) {
            mpq_clear(sum->entries[i].big);
            free(sum->entries[i].big);
        }
    sum->algebra->outside_bytes -= sum->big_bytes;
    sum->count = sum->room = sum->big_bytes = 0;
}

static void release(void *object)
{
    ExprSum *sum = object;
    empty(sum);
    free(sum->entries);
    free(sum->slots);
}

ExprSum *expr_sum_begin(Algebra *algebra)
{
    ExprSum *sum = algebra->idle_sums;
    if (sum) {
        algebra->idle_sums = sum->next;
    } else {
        sum = algebra_alloc(algebra, sizeof *sum);
        sum->algebra = algebra;
        arena_defer(algebra->arena, release, sum);
    }
    sum->denominator = ONE;
    sum->only = NULL;
    sum->next = NULL;
    return sum;
}

static bool same_monomial(const Monomial *left, const Monomial *right)
{
    return left == right || (left->hash == right->hash && monomial_compare(left, right) == 0);
}

/* The top bits of the hash, which spare most collisions a look at the entry. */
static uint32_t tag_of(const Monomial *monomial)
{
    return (uint32_t)(monomial->hash >> 32) & ~NUMBER_MASK;
}

static Entry *entry_at(const ExprSum *sum, uint32_t slot)
{
    return &sum->entries[(slot & NUMBER_MASK) - 1];
}

static uint32_t *find_slot(const ExprSum *sum, const Monomial *monomial)
{
    const size_t mask = 2 * sum->room - 1;
    size_t at = monomial->hash & mask;
    while (sum->slots[at] && ((sum->slots[at] & ~NUMBER_MASK) != tag_of(monomial) ||
                              !same_monomial(entry_at(sum, sum->slots[at])->monomial, monomial)))
        at = (at + 1) & mask;
    return &sum->slots[at];
}

static void grow(ExprSum *sum)
{
    sum->room = sum->room ? 2 * sum->room : UNHASHED_ENTRIES;
    if (sum->room > sum->capacity) {
        sum->algebra->outside_bytes += table_bytes(sum->room - sum->capacity);
        algebra_has_room(sum->algebra);
        sum->capacity = sum->room;
        sum->entries = memory_or_exit(realloc(sum->entries, sum->room * sizeof(Entry)));
        sum->slots = memory_or_exit(realloc(sum->slots, 2 * sum->room * sizeof(uint32_t)));
    }
    if (sum->room == UNHASHED_ENTRIES)
        return;
    memset(sum->slots, 0, 2 * sum->room * sizeof(uint32_t));
    for (size_t i = 0; i < sum->count; i++)
        *find_slot(sum, sum->entries[i].monomial) =
            tag_of(sum->entries[i].monomial) | (uint32_t)(i + 1);
}

static Entry *find_entry(ExprSum *sum, const Monomial *monomial)
{
    if (sum->count == sum->room)
        grow(sum);
    if (sum->room > UNHASHED_ENTRIES) {
        uint32_t *slot = find_slot(sum, monomial);
        if (*slot)
            return entry_at(sum, *slot);
        *slot = tag_of(monomial) | (uint32_t)(sum->count + 1);
    } else {
        for (size_t i = 0; i < sum->count; i++)
            if (same_monomial(sum->entries[i].monomial, monomial))
                return &sum->entries[i];
    }
    if (sum->count >= MAX_TERMS)
        algebra_too_large(sum->algebra, "terms", MAX_TERMS);
    const Factor *first = monomial->factors;
    const uint64_t key = monomial->count ? key_of_pair(first->id, ~first->exponent) : UINT64_MAX;
    sum->entries[sum->count] = (Entry){key, monomial_keep(sum->algebra, monomial), ZERO, NULL};
    return &sum->entries[sum->count++];
}

static size_t big_size(mpq_srcptr big)
{
    return big ? BIG_OVERHEAD + 8 * (mpz_size(mpq_numref(big)) + mpz_size(mpq_denref(big))) : 0;
}

static void add_big_product(ExprSum *sum, Entry *entry, const Expr *left, const Expr *right)
{
    Algebra *algebra = sum->algebra;
    NumberView views[2];
    const size_t before = big_size(entry->big);
    if (!entry->big) {
        entry->big = memory_or_exit(malloc(sizeof(mpq_t)));
        mpq_init(entry->big);
        expr_get_mpq(entry->small, entry->big);
    }
    mpq_srcptr x = number_view(left, &views[0]), y = number_view(right, &views[1]);
    number_spend(algebra, x, y);
    if (expr_is_integer(left) && expr_is_integer(right) && !mpz_cmp_ui(mpq_denref(entry->big), 1)) {
        mpz_addmul(mpq_numref(entry->big), mpq_numref(x), mpq_numref(y));
    } else {
        mpq_mul(algebra->scratch, x, y);
        number_spend(algebra, entry->big, algebra->scratch);
        mpq_add(entry->big, entry->big, algebra->scratch);
    }
    sum->big_bytes += big_size(entry->big) - before;
    algebra->outside_bytes += big_size(entry->big) - before;
    algebra_has_room(algebra);
}

static void add_terms(ExprSum *sum, const Expr *poly, Term term)
{
    Algebra *algebra = sum->algebra;
    for (size_t i = 0; i < poly_count(poly) && !algebra->status; i++) {
        const Term other = poly_term(poly, i);
        Entry *entry = find_entry(sum, monomial_product(algebra, other.monomial, term.monomial));
        const Expr *product = entry->big ? NULL : small_mul(other.coefficient, term.coefficient);
        const Expr *total = product ? small_add(entry->small, product) : NULL;
        if (total)
            entry->small = total;
        else
            add_big_product(sum, entry, other.coefficient, term.coefficient);
    }
}

void sum_add_multiple(ExprSum *sum, const Expr *poly, Term term)
{
    if (poly == ZERO)
        return;
    if (!sum->only && !sum->count && !term.monomial->count && term.coefficient == ONE) {
        sum->only = poly;
        return;
    }
    if (sum->only)
        add_terms(sum, sum->only, (Term){&MONOMIAL_ONE, ONE});
    sum->only = NULL;
    add_terms(sum, poly, term);
}

void expr_sum_add(ExprSum *sum, const Expr *expr)
{
    const Expr *denominator = expr_denominator(expr);
    while (!expr_equal(sum->denominator, denominator)) {
        if (!algebra_spend(sum->algebra, 20))
            return;
        if (!sum->next) {
            sum->next = expr_sum_begin(sum->algebra);
            sum->next->denominator = denominator;
        }
        sum = sum->next;
    }
    sum_add_multiple(sum, expr_numerator(expr), (Term){&MONOMIAL_ONE, ONE});
}

void expr_sum_add_product(ExprSum *sum, const Expr *left, const Expr *right)
{
    if (left == ZERO || right == ZERO)
        return;
    const bool polynomials = kind_of(left) != KIND_QUOTIENT && kind_of(right) != KIND_QUOTIENT;
    if (polynomials && poly_count(right) == 1)
        sum_add_multiple(sum, left, poly_term(right, 0));
    else if (polynomials && poly_count(left) == 1)
        sum_add_multiple(sum, right, poly_term(left, 0));
    else
        expr_sum_add(sum, expr_mul(sum->algebra, left, right));
}

static int compare_entries(const void *left, const void *right)
{
    const Entry *x = left, *y = right;
    return x->key != y->key ? ORDER_OF(x->key, y->key) : monomial_compare(y->monomial, x->monomial);
}

static bool is_sorted(const ExprSum *sum)
{
    for (size_t i = 1; i < sum->count; i++)
        if (compare_entries(&sum->entries[i - 1], &sum->entries[i]) > 0)
            return false;
    return true;
}

const Expr *sum_end_polynomial(ExprSum *sum)
{
    Algebra *algebra = sum->algebra;
    if (sum->count > SHORT_TERMS)
        algebra_spend(algebra, WORK_PER_ENTRY * sum->count);
    if (!algebra->status && !is_sorted(sum))
        sort_array(sum->entries, sum->count, sizeof(Entry), compare_entries);
    poly_start(algebra);
    for (size_t i = 0; i < sum->count && !algebra->status; i++) {
        const Entry *entry = &sum->entries[i];
        const Expr *coefficient = entry->big ? expr_from_mpq(algebra, entry->big) : entry->small;
        poly_push(algebra, (Term){entry->monomial, coefficient});
    }
    empty(sum);
    sum->next = algebra->idle_sums;
    algebra->idle_sums = sum;
    return sum->only && !algebra->status ? sum->only : poly_finish(algebra);
}

const Expr *expr_sum_end(ExprSum *sum)
{
    Algebra *algebra = sum->algebra;
    ExprSum *next = sum->next;
    const Expr *whole = sum_end_polynomial(sum), *fractions = ZERO;
    while (next) {
        sum = next;
        next = sum->next;
        const Expr *denominator = sum->denominator;
        const Expr *numerator = sum_end_polynomial(sum);
        fractions = expr_add(algebra, fractions, expr_div(algebra, numerator, denominator));
    }
    return expr_add(algebra, whole, fractions);
}
