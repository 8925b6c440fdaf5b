/* Products of variables, stored sparsely so that their size does not depend on how many variables
 * exist. Results are formed in one buffer, and copied to the arena only if they are new. */
#include "symbolic/internal.h"

#include <string.h>

const Monomial MONOMIAL_ONE = {0, 0};

static size_t monomial_size(size_t count)
{
    return sizeof(Monomial) + count * sizeof(Factor);
}

static Monomial *start_product(Algebra *algebra, size_t most)
{
    if (!algebra->product || most > algebra->product_capacity) {
        algebra->product_capacity = 2 * most;
        algebra->product = algebra_alloc(algebra, monomial_size(2 * most));
    }
    algebra->product->hash = 0;
    algebra->product->count = 0;
    return algebra->product;
}

static void append(Algebra *algebra, Factor factor, uint64_t exponent)
{
    Monomial *product = algebra->product;
    if (exponent > MAX_DEGREE) {
        algebra_too_large(algebra, "in the degree", MAX_DEGREE);
        exponent = 1;
    }
    if (exponent) {
        factor.exponent = (uint32_t)exponent;
        product->factors[product->count++] = factor;
        product->hash =
            (product->hash + key_of_pair(factor.exponent, factor.id)) * 0x9e3779b97f4a7c15U;
        product->hash ^= product->hash >> 32;
    }
}

const Monomial *monomial_keep(Algebra *algebra, const Monomial *monomial)
{
    if (monomial != algebra->product)
        return monomial;
    if (!monomial->count)
        return &MONOMIAL_ONE;
    const Factor first = monomial->factors[0];
    if (monomial->count == 1 && first.exponent == 1 && first.variable->expr)
        return poly_term(first.variable->expr, 0).monomial;
    const size_t size = monomial_size(monomial->count);
    algebra_spend(algebra, WORK_PER_BYTE * size);
    return memcpy(algebra_alloc(algebra, size), monomial, size);
}

const Monomial *monomial_new(Algebra *algebra, const Factor *factors, size_t count)
{
    const Monomial *product = start_product(algebra, count);
    for (size_t i = 0; i < count; i++)
        append(algebra, factors[i], factors[i].exponent);
    return monomial_keep(algebra, product);
}

const Monomial *monomial_of(Algebra *algebra, Variable *variable, uint64_t exponent)
{
    const Monomial *product = start_product(algebra, 1);
    append(algebra, (Factor){variable, variable->id, 1}, exponent);
    return monomial_keep(algebra, product);
}

int monomial_compare(const Monomial *left, const Monomial *right)
{
    if (left == right)
        return 0;
    for (size_t i = 0; i < left->count && i < right->count; i++) {
        const Factor *x = &left->factors[i], *y = &right->factors[i];
        if (x->id != y->id)
            return x->id < y->id ? 1 : -1;
        if (x->exponent != y->exponent)
            return x->exponent > y->exponent ? 1 : -1;
    }
    return ORDER_OF(left->count, right->count);
}

uint32_t monomial_degree(const Monomial *monomial, const Variable *variable)
{
    for (size_t i = 0; i < monomial->count; i++)
        if (monomial->factors[i].variable == variable)
            return monomial->factors[i].exponent;
    return 0;
}

const Monomial *monomial_product(Algebra *algebra, const Monomial *left, const Monomial *right)
{
    if (!left->count || !right->count)
        return left->count ? left : right;
    const Monomial *product = start_product(algebra, left->count + right->count);
    const Factor *x = left->factors, *x_end = x + left->count;
    const Factor *y = right->factors, *y_end = y + right->count;
    while (x < x_end || y < y_end) {
        const bool take_x = y == y_end || (x < x_end && x->id <= y->id);
        const bool take_y = x == x_end || (y < y_end && y->id <= x->id);
        append(algebra, take_x ? *x : *y, (take_x ? x->exponent : 0) + (take_y ? y->exponent : 0));
        x += take_x;
        y += take_y;
    }
    algebra_spend(algebra, 30 + 12 * product->count);
    return product;
}

const Monomial *monomial_power(Algebra *algebra, const Monomial *monomial, uint64_t exponent)
{
    const Monomial *product = start_product(algebra, monomial->count);
    for (size_t i = 0; i < monomial->count; i++)
        append(algebra, monomial->factors[i], monomial->factors[i].exponent * exponent);
    return monomial_keep(algebra, product);
}

/* The exponent of variable `id` in `monomial`, for ids that rise from call to call. */
static uint32_t next_exponent(const Monomial *monomial, size_t *at, uint32_t id)
{
    while (*at < monomial->count && monomial->factors[*at].id < id)
        ++*at;
    const bool found = *at < monomial->count && monomial->factors[*at].id == id;
    return found ? monomial->factors[*at].exponent : 0;
}

const Monomial *monomial_divide(Algebra *algebra, const Monomial *top, const Monomial *bottom)
{
    if (!bottom->count)
        return top;
    const Monomial *product = start_product(algebra, top->count);
    size_t at = 0, matched = 0;
    for (size_t i = 0; i < top->count; i++) {
        const uint32_t taken = next_exponent(bottom, &at, top->factors[i].id);
        if (taken > top->factors[i].exponent)
            return NULL;
        matched += taken > 0;
        append(algebra, top->factors[i], top->factors[i].exponent - taken);
    }
    return matched == bottom->count ? monomial_keep(algebra, product) : NULL;
}

/* Keeps the buffer, unless it holds `original` again. */
static const Monomial *keep_if_changed(Algebra *algebra, const Monomial *original)
{
    return monomial_compare(algebra->product, original) ? monomial_keep(algebra, algebra->product)
                                                        : original;
}

const Monomial *monomial_gcd(Algebra *algebra, const Monomial *left, const Monomial *right)
{
    start_product(algebra, left->count);
    size_t at = 0;
    for (size_t i = 0; i < left->count; i++) {
        const Factor factor = left->factors[i];
        const uint32_t other = next_exponent(right, &at, factor.id);
        append(algebra, factor, other < factor.exponent ? other : factor.exponent);
    }
    return keep_if_changed(algebra, left);
}

const Monomial *monomial_select(Algebra *algebra, const Monomial *monomial, VariableFilter *chosen,
                                const void *context)
{
    start_product(algebra, monomial->count);
    for (size_t i = 0; i < monomial->count; i++)
        if (chosen(monomial->factors[i].variable, context))
            append(algebra, monomial->factors[i], monomial->factors[i].exponent);
    return keep_if_changed(algebra, monomial);
}
