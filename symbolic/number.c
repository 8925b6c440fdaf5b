/* Rationals. Small ones are coded in the pointer and use machine arithmetic; the rest go through
 * GMP's scratch value and are then copied into the arena. Each value has exactly one coding. */
#include "symbolic/internal.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define INTEGER_BOUND (1L << 61)
#define TOP_BOUND (1L << 31)
#define BOTTOM_BOUND (1L << 30)

typedef struct {
    long top, bottom;
} Ratio;

static Ratio small_ratio(const Expr *small)
{
    const long bits = (long)(intptr_t)small;
    if (is_small_integer(small))
        return (Ratio){small_value(small), 1};
    return (Ratio){bits >> 32, bits >> 2 & (BOTTOM_BOUND - 1)};
}

/* NULL if the ratio, which is in lowest terms, has no small coding. */
static const Expr *small_coding(Ratio ratio)
{
    if (ratio.bottom == 1)
        return ratio.top > -INTEGER_BOUND && ratio.top < INTEGER_BOUND ? SMALL(ratio.top) : NULL;
    if (ratio.top <= -TOP_BOUND || ratio.top >= TOP_BOUND || ratio.bottom >= BOTTOM_BOUND)
        return NULL;
    return small_from_bits((uintptr_t)ratio.top << 32 | (uintptr_t)ratio.bottom << 2 | 3);
}

static unsigned long magnitude(long value)
{
    return value < 0 ? -(unsigned long)value : (unsigned long)value;
}

static long word_gcd(unsigned long left, unsigned long right)
{
    while (right) {
        const unsigned long rest = left % right;
        left = right;
        right = rest;
    }
    return (long)left;
}

static const Expr *small_reduced(long top, long bottom)
{
    if (bottom == 1)
        return small_coding((Ratio){top, 1});
    const long common = word_gcd(magnitude(top), (unsigned long)bottom);
    return small_coding((Ratio){top / common, bottom / common});
}

const Expr *small_add(const Expr *left, const Expr *right)
{
    if (!is_small(left) || !is_small(right))
        return NULL;
    const Ratio x = small_ratio(left), y = small_ratio(right);
    long first = 0, second = 0, top = 0;
    if (__builtin_mul_overflow(x.top, y.bottom, &first) ||
        __builtin_mul_overflow(y.top, x.bottom, &second) ||
        __builtin_add_overflow(first, second, &top))
        return NULL;
    return small_reduced(top, x.bottom * y.bottom);
}

const Expr *small_mul(const Expr *left, const Expr *right)
{
    if (!is_small(left) || !is_small(right))
        return NULL;
    const Ratio x = small_ratio(left), y = small_ratio(right);
    long top = 0;
    if (__builtin_mul_overflow(x.top, y.top, &top))
        return NULL;
    return small_reduced(top, x.bottom * y.bottom);
}

static mpq_srcptr ratio_view(Ratio ratio, NumberView *view)
{
    *view = (NumberView){.limbs = {magnitude(ratio.top), (mp_limb_t)ratio.bottom}};
    mpz_roinit_n(mpq_numref(view->value), &view->limbs[0], ORDER_OF(ratio.top, 0));
    mpz_roinit_n(mpq_denref(view->value), &view->limbs[1], 1);
    return view->value;
}

mpq_srcptr number_view(const Expr *number, NumberView *view)
{
    return is_small(number) ? ratio_view(small_ratio(number), view)
                            : ((const BigNumber *)number)->value;
}

static void keep_limbs(mpz_ptr copy, mpz_srcptr value, mp_limb_t *limbs)
{
    memcpy(limbs, mpz_limbs_read(value), mpz_size(value) * sizeof *limbs);
    mpz_roinit_n(copy, limbs, mpz_sgn(value) * (mp_size_t)mpz_size(value));
}

const Expr *too_many_digits(Algebra *algebra)
{
    return algebra_too_large(algebra, "digits in a number", MAX_DIGITS);
}

/* Only at one length in bits does the power of ten have to be worked out. */
static bool is_too_long(mpz_srcptr value)
{
    const size_t bits = mpz_sizeinbase(value, 2);
    if (bits != MAX_BITS)
        return bits > MAX_BITS;
    mpz_t least;
    mpz_init(least);
    mpz_ui_pow_ui(least, 10, MAX_DIGITS);
    const bool is_longer = mpz_cmpabs(value, least) >= 0;
    mpz_clear(least);
    return is_longer;
}

const Expr *expr_from_mpq(Algebra *algebra, mpq_srcptr value)
{
    mpz_srcptr top = mpq_numref(value), bottom = mpq_denref(value);
    if (mpz_fits_slong_p(top) && mpz_fits_slong_p(bottom)) {
        const Expr *small = small_coding((Ratio){mpz_get_si(top), mpz_get_si(bottom)});
        if (small)
            return small;
    }
    if (is_too_long(top) || is_too_long(bottom))
        return too_many_digits(algebra);
    const size_t size = (mpz_size(top) + mpz_size(bottom)) * sizeof(mp_limb_t);
    algebra_spend(algebra, WORK_PER_BYTE * (sizeof(BigNumber) + size));
    BigNumber *big = algebra_alloc(algebra, sizeof *big + size);
    mp_limb_t *limbs = (mp_limb_t *)(big + 1);
    big->head.kind = KIND_NUMBER;
    keep_limbs(mpq_numref(big->value), top, limbs);
    keep_limbs(mpq_denref(big->value), bottom, limbs + mpz_size(top));
    return &big->head;
}

const Expr *number_from_mpz(Algebra *algebra, mpz_srcptr value)
{
    mpq_set_z(algebra->scratch, value);
    return expr_from_mpq(algebra, algebra->scratch);
}

const Expr *expr_integer(Algebra *algebra, long value)
{
    NumberView view;
    algebra_earn(algebra);
    const Expr *small = small_coding((Ratio){value, 1});
    return small ? small : expr_from_mpq(algebra, ratio_view((Ratio){value, 1}, &view));
}

const Expr *expr_ratio(Algebra *algebra, long numerator, long denominator)
{
    return expr_div(algebra, expr_integer(algebra, numerator), expr_integer(algebra, denominator));
}

/* ---- Arithmetic ---- */

static size_t limb_count(mpq_srcptr value)
{
    return mpz_size(mpq_numref(value)) + mpz_size(mpq_denref(value));
}

static bool is_whole(mpq_srcptr value)
{
    return mpz_cmp_ui(mpq_denref(value), 1) == 0;
}

/* A product costs about n * sqrt(m) for n >= m limbs; the gcds of fractions cost much more. */
bool number_spend(Algebra *algebra, mpq_srcptr left, mpq_srcptr right)
{
    const double x = (double)limb_count(left), y = (double)limb_count(right);
    const double steps = x > y ? x * sqrt(y) : y * sqrt(x);
    const bool whole = is_whole(left) && is_whole(right);
    return algebra_spend(algebra, (uint64_t)(whole ? 60 + 3 * steps : 150 + 25 * steps));
}

typedef void BigOperation(mpq_ptr, mpq_srcptr, mpq_srcptr);

static const Expr *big_result(Algebra *algebra, BigOperation *operation, const Expr *left,
                              const Expr *right)
{
    NumberView views[2];
    mpq_srcptr x = number_view(left, &views[0]), y = number_view(right, &views[1]);
    if (!number_spend(algebra, x, y))
        return ZERO;
    operation(algebra->scratch, x, y);
    return expr_from_mpq(algebra, algebra->scratch);
}

const Expr *number_add(Algebra *algebra, const Expr *left, const Expr *right)
{
    const Expr *small = small_add(left, right);
    return small ? small : big_result(algebra, mpq_add, left, right);
}

const Expr *number_mul(Algebra *algebra, const Expr *left, const Expr *right)
{
    if (left == ONE || right == ONE)
        return left == ONE ? right : left;
    const Expr *small = small_mul(left, right);
    return small ? small : big_result(algebra, mpq_mul, left, right);
}

const Expr *number_inverse(Algebra *algebra, const Expr *number)
{
    if (number == ZERO)
        return algebra_undefined(algebra, "division by zero");
    if (is_small(number)) {
        const Ratio x = small_ratio(number);
        const Expr *small = small_coding((Ratio){x.top < 0 ? -x.bottom : x.bottom, labs(x.top)});
        if (small)
            return small;
    }
    return big_result(algebra, mpq_div, ONE, number);
}

const Expr *number_power(Algebra *algebra, const Expr *base, unsigned long exponent)
{
    const Expr *result = ONE;
    for (; exponent && !algebra->status; exponent /= 2) {
        if (exponent % 2)
            result = number_mul(algebra, result, base);
        if (exponent > 1)
            base = number_mul(algebra, base, base);
    }
    return result;
}

static void big_gcd(mpq_ptr result, mpq_srcptr left, mpq_srcptr right)
{
    mpz_gcd(mpq_numref(result), mpq_numref(left), mpq_numref(right));
    mpz_lcm(mpq_denref(result), mpq_denref(left), mpq_denref(right));
}

const Expr *number_gcd(Algebra *algebra, const Expr *left, const Expr *right)
{
    const Expr *small = NULL;
    if (is_small(left) && is_small(right)) {
        const Ratio x = small_ratio(left), y = small_ratio(right);
        const long shared = word_gcd((unsigned long)x.bottom, (unsigned long)y.bottom);
        small = small_coding(
            (Ratio){word_gcd(magnitude(x.top), magnitude(y.top)), x.bottom / shared * y.bottom});
    }
    return small ? small : big_result(algebra, big_gcd, left, right);
}

static void big_floor(mpq_ptr result, mpq_srcptr value, mpq_srcptr one)
{
    mpz_fdiv_q(mpq_numref(result), mpq_numref(value), mpq_denref(value));
    mpz_set(mpq_denref(result), mpq_denref(one));
}

const Expr *number_floor(Algebra *algebra, const Expr *number)
{
    return expr_is_integer(number) ? number : big_result(algebra, big_floor, number, ONE);
}

const Expr *number_top(Algebra *algebra, const Expr *number)
{
    NumberView view;
    return is_small(number) ? SMALL(small_ratio(number).top)
                            : number_from_mpz(algebra, mpq_numref(number_view(number, &view)));
}

const Expr *number_bottom(Algebra *algebra, const Expr *number)
{
    NumberView view;
    return is_small(number) ? SMALL(small_ratio(number).bottom)
                            : number_from_mpz(algebra, mpq_denref(number_view(number, &view)));
}

static bool may_be_power(mpq_srcptr value)
{
    return mpq_cmp_ui(value, 1, 1) != 0 && mpz_perfect_power_p(mpq_numref(value)) &&
           mpz_perfect_power_p(mpq_denref(value));
}

const Expr *number_least_base(Algebra *algebra, const Expr *number, long *exponent)
{
    NumberView view;
    mpq_ptr root = algebra->scratch;
    *exponent = 1;
    mpq_srcptr value = number_view(number, &view);
    if (!number_spend(algebra, value, value) || !may_be_power(value))
        return number;
    for (unsigned long k = 2; k <= 64 * limb_count(value); k++) {
        if (!number_spend(algebra, value, value))
            break;
        if (mpz_root(mpq_numref(root), mpq_numref(value), k) &&
            mpz_root(mpq_denref(root), mpq_denref(value), k)) {
            const Expr *base = number_least_base(algebra, expr_from_mpq(algebra, root), exponent);
            *exponent *= (long)k;
            return base;
        }
    }
    return number;
}

/* ---- Queries ---- */

int number_sign(const Expr *number)
{
    return is_small(number) ? ORDER_OF(small_ratio(number).top, 0)
                            : mpq_sgn(((const BigNumber *)number)->value);
}

bool expr_is_integer(const Expr *expr)
{
    if (is_small(expr))
        return is_small_integer(expr);
    return expr->kind == KIND_NUMBER && is_whole(((const BigNumber *)expr)->value);
}

bool expr_get_long(const Expr *expr, long *value)
{
    if (is_small_integer(expr)) {
        *value = small_value(expr);
        return true;
    }
    if (!expr_is_integer(expr) || !mpz_fits_slong_p(mpq_numref(((const BigNumber *)expr)->value)))
        return false;
    *value = mpz_get_si(mpq_numref(((const BigNumber *)expr)->value));
    return true;
}

bool expr_get_mpq(const Expr *expr, mpq_ptr value)
{
    NumberView view;
    if (kind_of(expr) != KIND_NUMBER)
        return false;
    mpq_set(value, number_view(expr, &view));
    return true;
}

/* ---- Decimal text ---- */

#define DIGITS "0123456789"

/* The integer that `length` characters spell, if any point among them is skipped. */
static const Expr *read_digits(Algebra *algebra, const char *text, size_t length)
{
    if (length > MAX_DIGITS + 1)
        return too_many_digits(algebra);
    if (length > 18) {
        const size_t half = length / 2, rest = length - half;
        const size_t places = rest - (memchr(text + half, '.', rest) != NULL);
        const Expr *high = number_mul(algebra, read_digits(algebra, text, half),
                                      number_power(algebra, SMALL(10), places));
        return number_add(algebra, high, read_digits(algebra, text + half, rest));
    }
    long value = 0;
    for (size_t i = 0; i < length; i++)
        if (text[i] != '.')
            value = 10 * value + (text[i] - '0');
    return SMALL(value);
}

static const char *after_sign(const char *text)
{
    return text + (*text == '-' || *text == '+');
}

const Expr *expr_decimal(Algebra *algebra, const char *text)
{
    const char *start = after_sign(text), *end = start + strspn(start, DIGITS);
    const size_t places = *end == '.' ? strspn(end + 1, DIGITS) : 0;
    if (end == start && !places)
        return NULL;
    end += (*end == '.') + places;
    algebra_earn(algebra);
    const Expr *scale = SMALL(-(long)places);
    if (*end) {
        const char *power = after_sign(end + 1);
        if (tolower((unsigned char)*end) != 'e' || !*power || power[strspn(power, DIGITS)])
            return NULL;
        const Expr *shift = read_digits(algebra, power, strlen(power));
        scale = (end[1] == '-' ? expr_sub : expr_add)(algebra, scale, shift);
    }
    const Expr *value = read_digits(algebra, start, (size_t)(end - start));
    if (value != ZERO && scale != ZERO)
        value = expr_mul(algebra, value, expr_pow(algebra, SMALL(10), scale));
    return *text == '-' ? expr_neg(algebra, value) : value;
}
