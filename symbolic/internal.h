/* The canonical form, and the layers that keep it. Only symbolic/ includes this.
 *
 *   number      a rational in lowest terms; coded in the pointer whenever it fits
 *   monomial    variables by rising id, each with an exponent of at least 1
 *   polynomial  terms with non-zero coefficients, by falling monomial (lexicographic, the oldest
 *               variable first). A constant is a number, and a lone variable is its own `expr`
 *   quotient    two coprime polynomials; the lower is primitive, not constant, and starts positive
 *
 * The poly_ functions take numbers too, and treat all variables as independent. What is known of
 * atoms, such as sqrt(x)^2 = x, is applied above them, by expr_settle. After a failure they may
 * return any value, so loops test algebra->status and nothing is cached. */
#ifndef SYMBOLIC_INTERNAL_H
#define SYMBOLIC_INTERNAL_H

#include "support/map.h"
#include "support/vector.h"
#include "symbolic/collect.h"
#include "symbolic/expr.h"

_Static_assert(sizeof(void *) == 8 && sizeof(long) == 8 && GMP_NUMB_BITS == 64,
               "the algebra needs a 64-bit machine");

enum {
    MAX_TERMS = 2000000,
    MAX_DEGREE = 10000,
    MAX_DIGITS = 100000,
    MAX_BITS = 332193, /* MAX_DIGITS * log2(10) */
    MAX_NESTING = 100,
    MAX_NESTED_SUMS = 8,
    MAX_MEGABYTES = 640,
    BYTES_PER_NAME = 256,   /* allowed besides */
    MAX_WORK = 500000000,   /* about nanoseconds; sums of short polynomials are free */
    WORK_PER_INPUT = 20000, /* earned by each name or number that the caller brings */
    WORK_PER_BYTE = 3,
    SHORT_TERMS = 32,
    MAX_EXACT_HARMONIC = 10000
};

typedef struct Variable Variable;

typedef struct {
    Variable *variable;
    uint32_t id, exponent;
} Factor;

typedef struct {
    uint64_t hash;
    size_t count;
    Factor factors[];
} Monomial;

typedef struct {
    const Monomial *monomial;
    const Expr *coefficient;
} Term;

typedef enum { KIND_NUMBER, KIND_POLYNOMIAL, KIND_QUOTIENT } ExprKind;

struct Expr {
    ExprKind kind;
    uint32_t count; /* of a polynomial's terms */
};

typedef struct {
    Expr head;
    mpq_t value; /* read-only: the limbs are in the arena */
} BigNumber;

typedef struct {
    Expr head;
    Term terms[];
} Polynomial;

typedef struct {
    Expr head;
    const Expr *numerator, *denominator;
} Quotient;

/* (value +- error) * 2^scale. */
typedef struct {
    long double value, error;
    long scale;
} Ball;

typedef struct {
    ExprCall call;        /* sqrt(x) is kept as the power 1/2 */
    long root;            /* of a power b^(m/root) that combines with its like; else 0 */
    size_t weight;        /* the factors that it has when written out */
    int depth;            /* of nested atoms */
    uint32_t free_levels; /* a bit for the index of each sum around it that it names */
    uint32_t top_level;   /* the highest level of a sum in it, itself included */
    bool has_free_symbol, has_undefined, is_whole_valued;
    bool has_application, has_recursive_call;
    Variable *next; /* with the same hash */
    /* Of a sum, whose ends are the call's arguments; see finite_sum.c. */
    const Expr *term;
    const Variable *index;
    const Expr *step;  /* a monotonic floor or ceil that alone decides the term, or NULL */
    const Expr *total; /* once it has been added up; the atom itself if that was too much work */
    /* Remembered answers, so that an atom that occurs often is entered once. */
    const Expr *asked_symbol;
    uint64_t search, evaluation; /* passes */
    const char *text;
    bool depends, is_estimated;
    Ball value, estimate; /* the second is of a sum without symbols, and holds in every pass */
} Atom;

struct Variable {
    const Expr *expr;
    const char *name; /* of a symbol */
    Atom *atom;       /* or else this */
    uint64_t mark;    /* scratch: the last pass to visit it */
    uint32_t id;
    uint32_t rank;  /* scratch: its place in printed order */
    uint32_t level; /* of a sum's index, from 1; else 0 */
    uint32_t place; /* among the arguments of a function, from 1; else 0 */
    bool is_fresh;
    bool is_whole;     /* a symbol that stands for integers only */
    bool is_undefined; /* it stands for minus a logarithm without a value; `name` says why */
};

typedef VECTOR(Variable *) Variables;
typedef VECTOR(const Expr *) ExprVector;

struct Algebra {
    Arena *arena;
    AlgebraStatus status;
    const char *error;
    int64_t work_left;
    size_t outside_bytes; /* held by open sums */
    uint32_t variable_count;
    uint64_t pass; /* numbers the marks and evaluations */
    Map symbols;
    KeyMap atoms;
    bool has_roots, is_aligning, has_undefined;
    int leniency;                             /* open calls of algebra_begin_lenient */
    const Expr *indices[MAX_NESTED_SUMS + 1]; /* by level */
    VECTOR(struct Recurrence *) functions;    /* by number */
    struct Memo *memo;                        /* their known values */
    KeyMap instances;                         /* as they are printed, by atom id */
    Map instance_names;
    size_t harmonic_count;
    Variables aligned; /* scratch, while is_aligning */
    ExprSum *idle_sums;
    mpq_t scratch;
    /* Buffers for functions that call nothing else that uses them. */
    VECTOR(Term) terms;
    Variables gathered;
    Monomial *product;
    size_t product_capacity;
};

/* ---- algebra.c ---- */

/* These two return zero, the harmless value. */
const Expr *algebra_undefined(Algebra *algebra, const char *message);
const Expr *algebra_too_large(Algebra *algebra, const char *what, long limit);
/* Whether the failure is an undefined value, which is then forgotten. For methods that decline. */
bool algebra_take_undefined(Algebra *algebra);
/* The same for a limit, by a method that has kept back some of the allowance of work. */
bool algebra_take_limit(Algebra *algebra);
/* These two return false if the algebra has failed, now or before. */
bool algebra_spend(Algebra *algebra, uint64_t work);
bool algebra_has_room(Algebra *algebra);
/* A longer input may take longer, but the allowance is never saved up beyond a bound. */
void algebra_earn(Algebra *algebra);
void *algebra_alloc(Algebra *algebra, size_t size) __attribute__((returns_nonnull));
/* The interned atom for a call that cannot be simplified. */
const Expr *atom_intern(Algebra *algebra, ExprCall call, long root);
/* The same for a sum whose index is one of algebra->indices. */
const Expr *atom_intern_sum(Algebra *algebra, FiniteSum sum);
/* The highest level of a sum in `expr`; 0 if there is none. */
uint32_t expr_top_level(const Expr *expr);
/* The factors that it has when written out, those inside atoms too. */
size_t weight_of(const Expr *expr);
/* A variable in `expr` that is undefined, or NULL. */
const Variable *undefined_in(const Expr *expr);
/* NULL unless `expr` is exactly one variable. */
Variable *variable_of(const Expr *expr);
bool variable_depends_on(const Variable *variable, const Expr *symbol);
/* Appends the variables of `expr` that do not bear the mark algebra->pass yet, and marks them. */
void variables_gather(Algebra *algebra, const Expr *expr, Arena *arena, Variables *found);

void memo_free(struct Memo *memo);

/* ---- number.c ----
 * The low two bits of a pointer are 01 for a 62-bit integer, and 11 for a fraction with a 32-bit
 * numerator over a 30-bit denominator. */

static inline bool is_small(const Expr *expr)
{
    return (uintptr_t)expr & 1;
}

static inline bool is_small_integer(const Expr *expr)
{
    return ((uintptr_t)expr & 3) == 1;
}

static inline long small_value(const Expr *expr)
{
    return (long)(intptr_t)expr >> 2;
}

static inline const Expr *small_from_bits(uintptr_t bits)
{
    return (const Expr *)bits; /* NOLINT(performance-no-int-to-ptr) */
}

#define SMALL(value) small_from_bits((uintptr_t)(value) << 2 | 1)
#define ZERO SMALL(0)
#define ONE SMALL(1)

static inline ExprKind kind_of(const Expr *expr)
{
    return is_small(expr) ? KIND_NUMBER : expr->kind;
}

typedef struct {
    mpq_t value;
    mp_limb_t limbs[2];
} NumberView;

/* Any number as a read-only mpq, which lasts as long as `view`. */
mpq_srcptr number_view(const Expr *number, NumberView *view);
const Expr *number_from_mpz(Algebra *algebra, mpz_srcptr value);
/* These two return NULL unless the operands and the result are all small. */
const Expr *small_add(const Expr *left, const Expr *right);
const Expr *small_mul(const Expr *left, const Expr *right);
/* Charges for one GMP operation on these operands. */
bool number_spend(Algebra *algebra, mpq_srcptr left, mpq_srcptr right);
const Expr *number_add(Algebra *algebra, const Expr *left, const Expr *right);
const Expr *number_mul(Algebra *algebra, const Expr *left, const Expr *right);
const Expr *number_inverse(Algebra *algebra, const Expr *number);
const Expr *number_power(Algebra *algebra, const Expr *base, unsigned long exponent);
/* The largest positive rational of which both are integer multiples. */
const Expr *number_gcd(Algebra *algebra, const Expr *left, const Expr *right);
const Expr *number_floor(Algebra *algebra, const Expr *number);
const Expr *number_top(Algebra *algebra, const Expr *number);
const Expr *number_bottom(Algebra *algebra, const Expr *number);
/* Writes a positive rational as result^exponent with the largest exponent. */
const Expr *number_least_base(Algebra *algebra, const Expr *number, long *exponent);
int number_sign(const Expr *number);
/* Fails the algebra. */
const Expr *too_many_digits(Algebra *algebra);

/* ---- monomial.c ---- */

extern const Monomial MONOMIAL_ONE;

typedef bool VariableFilter(const Variable *variable, const void *context);

const Monomial *monomial_new(Algebra *algebra, const Factor *factors, size_t count);
const Monomial *monomial_of(Algebra *algebra, Variable *variable, uint64_t exponent);
/* Positive if `left` comes first in a polynomial. */
int monomial_compare(const Monomial *left, const Monomial *right);
uint32_t monomial_degree(const Monomial *monomial, const Variable *variable);
/* The product may lie in a buffer that the next call overwrites, until monomial_keep copies it. */
const Monomial *monomial_product(Algebra *algebra, const Monomial *left, const Monomial *right);
const Monomial *monomial_keep(Algebra *algebra, const Monomial *monomial);
const Monomial *monomial_power(Algebra *algebra, const Monomial *monomial, uint64_t exponent);
/* NULL if it does not divide. */
const Monomial *monomial_divide(Algebra *algebra, const Monomial *top, const Monomial *bottom);
const Monomial *monomial_gcd(Algebra *algebra, const Monomial *left, const Monomial *right);
const Monomial *monomial_select(Algebra *algebra, const Monomial *monomial, VariableFilter *chosen,
                                const void *context);

/* ---- polynomial.c ---- */

static inline size_t poly_count(const Expr *poly)
{
    return kind_of(poly) == KIND_NUMBER ? poly != ZERO : poly->count;
}

static inline Term poly_term(const Expr *poly, size_t index)
{
    return kind_of(poly) == KIND_NUMBER ? (Term){&MONOMIAL_ONE, poly}
                                        : ((const Polynomial *)poly)->terms[index];
}

/* Empties algebra->terms; poly_push appends in falling order, and poly_finish takes the result. */
void poly_start(Algebra *algebra);
void poly_push(Algebra *algebra, Term term);
const Expr *poly_finish(Algebra *algebra);
const Expr *poly_of_term(Algebra *algebra, Term term);
const Expr *poly_of_monomial(Algebra *algebra, const Monomial *monomial);
/* left + scale * right, for a number `scale`. */
const Expr *poly_add_scaled(Algebra *algebra, const Expr *left, const Expr *scale,
                            const Expr *right);
const Expr *poly_scale(Algebra *algebra, const Expr *poly, const Expr *scale);
const Expr *poly_mul_term(Algebra *algebra, const Expr *poly, Term term);
/* The positive gcd of the coefficients, and the gcd of the monomials; `poly` is not zero. */
const Expr *poly_content(Algebra *algebra, const Expr *poly);
const Monomial *poly_common_monomial(Algebra *algebra, const Expr *poly);
uint32_t poly_degree(const Expr *poly, const Variable *variable);
/* NULL if it does not divide. */
const Expr *poly_divide(Algebra *algebra, const Expr *top, const Expr *bottom);
/* One step of long division in `variable`: what multiplies variable^degree, times variable^shift.
 */
const Expr *poly_slice(Algebra *algebra, const Expr *poly, Variable *variable, uint32_t degree,
                       uint32_t shift);

/* ---- multiply.c, accumulate.c, gcd.c, heuristic.c, collect.c ---- */

const Expr *poly_mul(Algebra *algebra, const Expr *left, const Expr *right);
const Expr *poly_power(Algebra *algebra, const Expr *poly, unsigned long exponent);
/* Adds poly * term. */
void sum_add_multiple(ExprSum *sum, const Expr *poly, Term term);
/* Ends a sum of polynomials without settling it. */
const Expr *sum_end_polynomial(ExprSum *sum);
/* The remainder in `pivot` of `top` times a power of the leading coefficient of `bottom`. */
const Expr *poly_pseudo_remainder(Algebra *algebra, const Expr *top, const Expr *bottom,
                                  Variable *pivot);
/* For integer coefficients, and with their gcd; NULL if the heuristic gives up. */
const Expr *poly_heuristic_gcd(Algebra *algebra, const Expr *left, const Expr *right);
/* Primitive, with a positive first term. */
const Expr *poly_gcd(Algebra *algebra, const Expr *left, const Expr *right);
bool poly_has_variable(const Expr *poly, VariableFilter *test, const void *context);
/* Groups the terms by their monomials in the chosen variables, in falling order of those. */
ExprParts poly_split(Algebra *algebra, const Expr *poly, VariableFilter *chosen,
                     const void *context);
/* Filters whose context is a symbol: the symbol itself; it and atoms with it; those atoms alone. */
VariableFilter is_the_symbol, involves_symbol, is_atom_with_symbol;

/* ---- expr.c, power.c, substitute.c, relations.c, function.c, evaluate.c ---- */

/* Accepts powers of a positive number; it needs no context. */
VariableFilter is_positive_power;

const Expr *quotient_power(Algebra *algebra, const Expr *base, long exponent);

/* What replaces a variable's power; NULL keeps it. */
typedef const Expr *FactorRule(Factor factor, void *context);

const Expr *expr_rewrite(Algebra *algebra, const Expr *expr, FactorRule *rule, void *context);
/* The last step of all public arithmetic: applies the relations among atoms. */
const Expr *expr_settle(Algebra *algebra, const Expr *expr);
/* H(from + steps) - H(from), as a sum of reciprocals. */
const Expr *harmonic_gap(Algebra *algebra, const Expr *from, long steps);
/* The integer nearest a constant, if floating point places it within 1/4; else NULL. */
const Expr *constant_nearest(Algebra *algebra, const Expr *constant);

/* ---- logarithm.c, rounding.c, precise.c, discrete.c ---- */

/* `base` is NULL for ln. */
const Expr *logarithm(Algebra *algebra, const Expr *argument, const Expr *base);
/* Whether `expr` is one call of log2 or log; if so, `second` is the base. */
bool get_logarithm(const Expr *expr, ExprCall *call);
/* The sign of a sum of rational multiples of logarithms of rationals, found without rounding. */
ExprSign sign_of_logarithms(Algebra *algebra, const Expr *poly);
const Expr *rounding(Algebra *algebra, ExprFunction function, const Expr *argument);
/* The floor of a constant in logarithms of rationals, if thousands of bits decide it; else NULL. */
const Expr *precise_floor(Algebra *algebra, const Expr *constant);
/* The least power of the monomial that has no root, if it has only roots; else 0. */
long root_order(const Monomial *monomial);
/* For mod, factorial, binomial, fib and popcount. */
const Expr *discrete_call(Algebra *algebra, ExprCall call);

/* ---- growth.c ---- */

/* At most ratio^N * N^power * ln(N)^logs, times a power of ln(ln(N)). */
typedef struct {
    const Expr *leading; /* NULL if there is only this bound */
    const Expr *ratio;   /* NULL for the growth of a factorial */
    const Expr *power, *logs;
} Order;

/* Whether it has no negative term, above or below, and is neither zero nor NULL. */
bool is_positive_form(const Expr *expr);
bool expr_order(Algebra *algebra, const Expr *expr, const Expr *symbol, Order *order);

/* ---- finite_sum.c, add_up.c ---- */

bool sum_is_empty(Algebra *algebra, const Expr *first, const Expr *last);
/* The value of a sum without symbols; NULL if it is irrational or too much work. */
const Expr *sum_add_up(Algebra *algebra, const Atom *sum, long count);

/* Gives the value of a sum's step in the term of this number, unless that cannot be had. */
typedef bool StepValue(void *context, long term, long *value);

/* How many terms, from `from` on and before `count`, share their step; at least 1. */
long sum_run_length(StepValue *step, void *context, long from, long count);

#endif
