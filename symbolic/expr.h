/* Exact algebra: the context, values, arithmetic and queries.
 *
 * An Algebra owns all memory. Values are immutable `const Expr *` that live as long as it does;
 * nothing is freed singly. Small numbers are coded in the pointer and allocate nothing. NULL is
 * never a value, so it can mean "none". Compare values with expr_equal; symbols, atoms, zero and
 * small integers may also be compared with ==.
 *
 * Every value is a quotient of sparse polynomials over the rationals, in lowest terms. Their
 * variables are symbols and atoms; an atom is a function call or a power that is no polynomial.
 *
 * Failure is sticky: after a division by zero or a passed limit, operations return a harmless
 * value at once. Compute freely, and test algebra_failed before trusting a result.
 *
 * See also substitute.h, collect.h, calculus.h, summation.h, roots.h, print.h and
 * recurrence/recurrence.h. */
#ifndef SYMBOLIC_EXPR_H
#define SYMBOLIC_EXPR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include <gmp.h>

typedef struct Algebra Algebra;
typedef struct Expr Expr;

/* The items belong to the algebra. */
typedef struct {
    const Expr **items;
    size_t count;
} ExprList;

/* ---- The context ---- */

typedef enum {
    ALGEBRA_OK,
    ALGEBRA_UNDEFINED, /* 1/0, log2(0), sqrt(-1), H(-1) */
    ALGEBRA_LIMIT      /* too many terms or digits, too much work or memory */
} AlgebraStatus;

Algebra *algebra_new(void);
void algebra_free(Algebra *algebra);
bool algebra_failed(const Algebra *algebra);
AlgebraStatus algebra_status(const Algebra *algebra);
/* The first failure, such as "division by zero"; "" if there is none. */
const char *algebra_error(const Algebra *algebra);
/* Forgets the failure and renews the allowance of work. Values made before it stay valid. */
void algebra_clear_failure(Algebra *algebra);

/* ---- Numbers and symbols ---- */

const Expr *expr_zero(void);
const Expr *expr_one(void);
const Expr *expr_integer(Algebra *algebra, long value);
const Expr *expr_ratio(Algebra *algebra, long numerator, long denominator);
/* `value` must be canonical, as GMP's arithmetic leaves it. */
const Expr *expr_from_mpq(Algebra *algebra, mpq_srcptr value);
/* The exact value of "12", "-0.61", ".5" or "1e-3"; NULL, and no failure, for any other text. */
const Expr *expr_decimal(Algebra *algebra, const char *text);

/* Names ignore ASCII case and keep their first spelling. The name is copied. */
const Expr *expr_symbol(Algebra *algebra, const char *name);
/* NULL if no symbol of this name has been made. */
const Expr *expr_find_symbol(const Algebra *algebra, const char *name);
/* A symbol equal to no other, as for a loop index. `hint` is only for printing. */
const Expr *expr_fresh_symbol(Algebra *algebra, const char *hint);
/* NULL unless `expr` is a symbol. */
const char *expr_symbol_name(const Expr *expr);
/* A small number unique to this symbol, rising in order of creation: an index for side tables. */
size_t expr_symbol_id(const Expr *symbol);

/* ---- Arithmetic ---- */

const Expr *expr_add(Algebra *algebra, const Expr *left, const Expr *right);
const Expr *expr_sub(Algebra *algebra, const Expr *left, const Expr *right);
const Expr *expr_mul(Algebra *algebra, const Expr *left, const Expr *right);
const Expr *expr_div(Algebra *algebra, const Expr *left, const Expr *right);
const Expr *expr_neg(Algebra *algebra, const Expr *expr);
/* Any exponent: 2^(N+1) is 2*2^N, 4^N is (2^N)^2, x^(1/2) is sqrt(x), and 0^0 is 1. */
const Expr *expr_pow(Algebra *algebra, const Expr *base, const Expr *exponent);

/* A long sum in linear time, where repeated expr_add is quadratic. Sums may nest. Ending one
 * recycles it; one that is abandoned is freed with the algebra. */
typedef struct ExprSum ExprSum;

ExprSum *expr_sum_begin(Algebra *algebra);
void expr_sum_add(ExprSum *sum, const Expr *expr);
void expr_sum_add_product(ExprSum *sum, const Expr *left, const Expr *right);
const Expr *expr_sum_end(ExprSum *sum);

/* ---- Functions ---- */

typedef enum {
    FUNCTION_LOG2,
    FUNCTION_LN,
    FUNCTION_FLOOR,
    FUNCTION_CEIL,
    FUNCTION_MIN,
    FUNCTION_MAX,
    FUNCTION_SQRT,
    FUNCTION_HARMONIC,
    FUNCTION_LOG,       /* argument and base; to base 2 it becomes log2 */
    FUNCTION_MOD,       /* a - b*floor(a/b) */
    FUNCTION_FACTORIAL, /* by the gamma function between integers, as binomial is */
    FUNCTION_BINOMIAL,
    FUNCTION_FIB, /* of the argument rounded down, as popcount is */
    FUNCTION_POPCOUNT,
    FUNCTION_SUM,   /* made by expr_finite_sum, not by expr_call */
    FUNCTION_POWER, /* base and exponent; from here on, none has a name in the formula language */
    FUNCTION_APPLY, /* a function that is defined by clauses, and its arguments */
    FUNCTION_PAIR   /* joins the arguments of an application, and is no value by itself */
} ExprFunction;

/* Finds a function by its name in the formula language, ignoring case. */
bool expr_function_named(const char *name, ExprFunction *function);
const char *expr_function_name(ExprFunction function);
int expr_function_arity(ExprFunction function);
/* Evaluated where the value is rational. `second` is NULL for a function of one argument. */
const Expr *expr_call(Algebra *algebra, ExprFunction function, const Expr *first,
                      const Expr *second);

typedef struct {
    ExprFunction function;
    const Expr *first, *second;
} ExprCall;

/* Whether `expr` is exactly one atom, and if so its parts. Of a sum they are only the two ends. */
bool expr_get_call(const Expr *expr, ExprCall *call);

/* The terms for index = first, first + 1, ..., as far as `last`; none if last < first. */
typedef struct {
    const Expr *term, *index, *first, *last;
} FiniteSum;

/* Right for all values, and never NULL. The index is any symbol; it is bound in the term, and not
 * in the ends. Factors without it move out, parts with a closed form are closed, with floor and max
 * for the number of terms, and the rest are atoms. A caller who knows that the range is whole and
 * not negative gets a plainer form from expr_summation, and should try that first. */
const Expr *expr_finite_sum(Algebra *algebra, FiniteSum sum);
/* Whether `expr` is exactly one sum, and if so its parts, with a fresh symbol for the index. */
bool expr_get_finite_sum(Algebra *algebra, const Expr *expr, FiniteSum *sum);

/* Between these two, the logarithm of a number that is not positive is no failure yet. It counts
 * as minus infinity in min and max, and vanishes with a zero factor. The outermost end fails the
 * algebra if one is left in `value`, which it returns and which may be NULL. Every substitution
 * does this, so max(0, floor(log2(n)) + 1) and n*log2(n) are 0 at n = 0. */
void algebra_begin_lenient(Algebra *algebra);
const Expr *algebra_end_lenient(Algebra *algebra, const Expr *value);

/* ---- Queries ---- */

bool expr_is_zero(const Expr *expr);
bool expr_is_one(const Expr *expr);
bool expr_is_number(const Expr *expr); /* a rational */
bool expr_is_integer(const Expr *expr);
bool expr_is_symbol(const Expr *expr);
bool expr_is_polynomial(const Expr *expr); /* in symbols and atoms: the denominator is 1 */
bool expr_is_constant(const Expr *expr);   /* free of symbols, as 3 and log2(3) are */
/* Whether its form shows it to be an integer for all values, as that of 2*floor(N) + 1 does. */
bool expr_is_whole_valued(const Expr *expr);
/* Both return false, and leave `value` alone, if `expr` is not such a number. */
bool expr_get_long(const Expr *expr, long *value);
bool expr_get_mpq(const Expr *expr, mpq_ptr value);

typedef enum { SIGN_NEGATIVE = -1, SIGN_ZERO, SIGN_POSITIVE, SIGN_UNKNOWN } ExprSign;

/* The proved sign of a constant, log2(3) - 1 included; SIGN_UNKNOWN for anything with a symbol. */
ExprSign expr_sign(Algebra *algebra, const Expr *expr);

bool expr_equal(const Expr *left, const Expr *right);
uint64_t expr_hash(const Expr *expr);

/* A polynomial, 3/4 and N/2 included, is its own numerator over 1. Any other denominator has
 * coprime integer coefficients; its sign for given values of the symbols is not known. */
const Expr *expr_numerator(const Expr *expr);
const Expr *expr_denominator(const Expr *expr);
/* `expr` divided by the positive rational that leaves its numerator coprime integer coefficients:
 * N/2 - 1/2 and 3*N - 3 both give N - 1. The sign is kept, so `expr >= 0` keeps its meaning. */
const Expr *expr_primitive(Algebra *algebra, const Expr *expr);
/* The greatest common divisor of two numerators: primitive, with a positive first term. */
const Expr *expr_gcd(Algebra *algebra, const Expr *left, const Expr *right);

/* The free symbols, inside atoms too, each once, in order of creation. */
ExprList expr_symbols(Algebra *algebra, const Expr *expr);
bool expr_depends_on(const Expr *expr, const Expr *symbol);

/* ---- The terms of the numerator ----
 * Zero has none, and any other number one, without factors. A constant term comes last. */

typedef struct {
    const Expr *base; /* a symbol or an atom */
    long exponent;    /* at least 1 */
} ExprFactor;

size_t expr_term_count(const Expr *expr);
/* With those of the denominator, unless that is 1. */
size_t expr_size(const Expr *expr);
/* The whole term, with its coefficient. */
const Expr *expr_term(Algebra *algebra, const Expr *expr, size_t term);
const Expr *expr_term_coefficient(const Expr *expr, size_t term);
/* Zero if there is none, and for a quotient. */
const Expr *expr_constant_term(const Expr *expr);
size_t expr_factor_count(const Expr *expr, size_t term);
ExprFactor expr_factor(const Expr *expr, size_t term, size_t factor);

#endif
