#include "prover/arithmetic.h"

#include "prover/constants.h"
#include "prover/floors.h"

#include <stdlib.h>

static const Danger BY_ZERO = {HAZARD_NO_RESULT, 0, "it must not divide by zero"};

static Distance distance_at(uint8_t bits)
{
    return bits > NARROW_BITS ? DISTANCE_REMOTE : DISTANCE_NEAR;
}

/* ---- Division ---- */

static void divide_by_positive(Solver *solver, Value *result, Region where, const Expr *dividend,
                               const Expr *divisor, const Expr *sign)
{
    Algebra *algebra = solver->algebra;
    if (where.is_empty)
        return;
    const Expr *down = floor_quotient(&solver->domains, dividend, divisor);
    const bool is_exact = expr_equal(expr_mul(algebra, down, divisor), dividend);
    const Split by_sign =
        is_exact ? (Split){where, NOWHERE_REGION} : region_split_range(solver, where, dividend);
    value_add_case(solver, result, by_sign.yes, expr_mul(algebra, sign, down));
    if (!by_sign.no.is_empty)
        value_add_case(
            solver, result, by_sign.no,
            expr_mul(algebra, expr_neg(algebra, sign),
                     floor_quotient(&solver->domains, expr_neg(algebra, dividend), divisor)));
}

static void divide(Solver *solver, Value *result, Region where, const Expr *left, const Expr *right)
{
    Algebra *algebra = solver->algebra;
    const Split positive = region_split_range(solver, where, less_one(solver->algebra, right));
    const Split zero = region_split(solver, positive.no, right);
    value_add_hazard(solver, result, zero.yes, BY_ZERO);
    divide_by_positive(solver, result, positive.yes, left, right, expr_one());
    divide_by_positive(solver, result, zero.no, left, expr_neg(algebra, right),
                       expr_integer(algebra, -1));
}

static void remainder_of(Solver *solver, Value *result, Region where, const Expr *left,
                         const Expr *right)
{
    Algebra *algebra = solver->algebra;
    Value quotient = {0};
    divide(solver, &quotient, where, left, right);
    value_inherit(solver, result, quotient, (Region){0});
    for (const Case *at = quotient.cases; at; at = at->next)
        value_add_case(solver, result, at->where,
                       expr_sub(algebra, left, expr_mul(algebra, right, at->expr)));
}

static void modulo(Solver *solver, Value *result, Region where, const Expr *left, const Expr *right)
{
    Algebra *algebra = solver->algebra;
    const Split positive = region_split_range(solver, where, less_one(solver->algebra, right));
    value_add_hazard(solver, result, positive.no,
                     (Danger){HAZARD_NO_RESULT, 0, "a modulus must be positive"});
    if (!positive.yes.is_empty)
        value_add_case(
            solver, result, positive.yes,
            expr_sub(algebra, left,
                     expr_mul(algebra, right, floor_quotient(&solver->domains, left, right))));
}

static void divide_down(Solver *solver, Value *result, Region where, const Expr *left,
                        const Expr *right)
{
    value_add_case(solver, result, where, floor_quotient(&solver->domains, left, right));
}

static void root(Solver *solver, Value *result, Region where, const Expr *left, const Expr *right)
{
    (void)right;
    const Split has_one = region_split_range(solver, where, left);
    value_add_hazard(
        solver, result, has_one.no,
        (Danger){HAZARD_NO_RESULT, 0, "it must not take the root of a negative number"});
    if (!has_one.yes.is_empty)
        value_add_case(solver, result, has_one.yes,
                       exact_operation(&solver->domains, OP_ROOT, left, NULL));
}

/* ---- Bits ---- */

static Value power_of_two(Solver *solver, Value count, ScalarType type)
{
    Algebra *algebra = solver->algebra;
    const Danger too_far = {HAZARD_OVERFLOW, distance_at(type.bits),
                            "a shift must be shorter than its type"};
    Value result = {0};
    value_inherit(solver, &result, count, (Region){0});
    for (const Case *at = count.cases; at; at = at->next) {
        const Split low = region_split_range(solver, at->where, at->expr);
        const Region high =
            type.bits ? region_and(solver, low.yes,
                                   expr_sub(algebra, at->expr, expr_integer(algebra, type.bits)))
                      : NOWHERE_REGION;
        value_add_hazard(solver, &result, low.no,
                         (Danger){HAZARD_NO_RESULT, 0, "a shift must not be negative"});
        value_add_hazard(solver, &result, high, too_far);
        if (!low.yes.is_empty && !(expr_is_number(at->expr) && !high.is_empty))
            value_add_case(solver, &result, low.yes,
                           expr_pow(algebra, expr_integer(algebra, 2), at->expr));
    }
    return value_finish(solver, result);
}

/* A mask of one run of ones keeps a remainder, less a smaller remainder. */
static void mask(Solver *solver, Value *result, Region where, const Expr *left, const Expr *right)
{
    Algebra *algebra = solver->algebra;
    long bits = 0;
    if (expr_is_number(left) && expr_is_number(right)) {
        value_add_case(solver, result, where,
                       exact_operation(&solver->domains, OP_AND, left, right));
    } else if (expr_is_number(left)) {
        mask(solver, result, where, right, left);
    } else if (expr_get_long(right, &bits) && bits < INT64_MAX / 2 && bits > INT64_MIN / 2 &&
               ((bits + (bits & -bits)) & bits) == 0) {
        const Expr *kept = expr_zero();
        const long ends[] = {bits & -bits, -(bits + (bits & -bits))};
        for (size_t i = 0; i < COUNT_OF(ends); i++)
            if (ends[i])
                kept = expr_add(algebra, kept,
                                expr_mul(algebra, expr_integer(algebra, ends[i]),
                                         floor_quotient(&solver->domains, left,
                                                        expr_integer(algebra, labs(ends[i])))));
        value_add_case(solver, result, where, kept);
    } else {
        result->why = NOT_FOLLOWED;
    }
}

static Value bitwise(Solver *solver, const Instruction *operation, Value left, Value right)
{
    const Value both = operation->type.bits == 1 ? value_multiply(solver, left, right)
                                                 : value_combine(solver, mask, left, right);
    if (operation->opcode == OP_AND)
        return both;
    const Value either = value_subtract(solver, value_add(solver, left, right), both);
    return operation->opcode == OP_OR ? either : value_subtract(solver, either, both);
}

/* ---- Comparisons ---- */

static void choose(Solver *solver, Value *result, Region where, const Expr *test, const Expr *if_so,
                   const Expr *if_not)
{
    const Split split = region_split(solver, where, test);
    value_add_case(solver, result, split.no, if_not);
    value_add_case(solver, result, split.yes, if_so);
}

static void least(Solver *solver, Value *result, Region where, const Expr *left, const Expr *right)
{
    choose(solver, result, where, expr_sub(solver->algebra, right, left), left, right);
}

static void greatest(Solver *solver, Value *result, Region where, const Expr *left,
                     const Expr *right)
{
    choose(solver, result, where, expr_sub(solver->algebra, left, right), left, right);
}

static void at_most(Solver *solver, Value *result, Region where, const Expr *left,
                    const Expr *right)
{
    choose(solver, result, where, expr_sub(solver->algebra, right, left), expr_one(), expr_zero());
}

static void less(Solver *solver, Value *result, Region where, const Expr *left, const Expr *right)
{
    at_most(solver, result, where, left, less_one(solver->algebra, right));
}

static void equal(Solver *solver, Value *result, Region where, const Expr *left, const Expr *right)
{
    const Split split = region_split(solver, where, expr_sub(solver->algebra, left, right));
    value_add_case(solver, result, split.no, expr_zero());
    at_most(solver, result, split.yes, left, right);
}

static Value complement(Solver *solver, Value truth)
{
    return value_subtract(solver, value_known(solver, expr_one()), truth);
}

static Value provided(Solver *solver, Value value, Value condition)
{
    const Value fails = value_test(solver, condition, true);
    value_inherit(solver, &value, fails, (Region){0});
    for (const Case *at = fails.cases; at; at = at->next)
        value_add_hazard(
            solver, &value, at->where,
            (Danger){HAZARD_UNSOLVED, 0, "a subscript may lie outside its array or string"});
    return value_finish(solver, value);
}

static Value shift(Solver *solver, const Instruction *operation, Value left, Value right)
{
    const Value scale = power_of_two(solver, right, operation->type);
    return operation->opcode == OP_SHIFT_LEFT ? value_multiply(solver, left, scale)
                                              : value_combine(solver, divide_down, left, scale);
}

Value value_operate(Solver *solver, const Instruction *operation, Value left, Value right)
{
    static CaseRule *const rules[OP_PROVIDED + 1] = {
        [OP_DIVIDE] = divide, [OP_REMAINDER] = remainder_of, [OP_MODULO] = modulo,
        [OP_MIN] = least,     [OP_MAX] = greatest,           [OP_EQUAL] = equal,
        [OP_LESS] = less,     [OP_AT_MOST] = at_most};
    switch (operation->opcode) {
    case OP_CONVERT:
        return left;
    case OP_ADD:
        return value_add(solver, left, right);
    case OP_SUBTRACT:
        return value_subtract(solver, left, right);
    case OP_MULTIPLY:
        return value_multiply(solver, left, right);
    case OP_DIVIDE_DOWN:
        return value_marked(value_combine(solver, divide_down, left, right), MARK_ADVANCED);
    case OP_ROOT:
        return value_marked(value_combine(solver, root, left, value_known(solver, expr_zero())),
                            MARK_ADVANCED);
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
        return shift(solver, operation, left, right);
    case OP_AND:
    case OP_OR:
    case OP_XOR:
        return value_marked(bitwise(solver, operation, left, right), MARK_ADVANCED);
    case OP_UNEQUAL:
        return complement(solver, value_combine(solver, equal, left, right));
    case OP_NOT:
        return operation->left->type.bits == 1
                   ? complement(solver, left)
                   : value_combine(solver, equal, left, value_known(solver, expr_zero()));
    case OP_PROVIDED:
        return provided(solver, left, right);
    default:
        return value_combine(solver, rules[operation->opcode], left, right);
    }
}

/* ---- Types ---- */

static Danger overflow(Solver *solver, uint8_t bits, const char *name)
{
    if (!bits)
        return (Danger){HAZARD_NO_RESULT, 0,
                        "a length, or what is taken as unsigned, must not be negative"};
    return (Danger){HAZARD_OVERFLOW, distance_at(bits),
                    name ? arena_printf(solver->arena, "'%s' must not overflow its type", name)
                         : "a result must not overflow its type"};
}

static Danger past_an_end(Solver *solver, ScalarType type, const char *name, bool is_low)
{
    Danger danger = overflow(solver, type.bits, name);
    if (is_low && !type.is_signed && type.bits)
        danger.distance = DISTANCE_ZERO;
    else if (type.wraps && solver->wraps_by_design && danger_is_remote(danger))
        danger.distance = DISTANCE_REMOTE_FOR_SIZES;
    return danger;
}

Value value_converted(Solver *solver, Value value, ScalarType type, const char *name)
{
    Algebra *algebra = solver->algebra;
    const Interval room = type_interval(type);
    if (value.why || (!type.bits && room.low < 0))
        return value;
    Value result = {.hazards = value.hazards, .marks = value.marks};
    for (const Case *at = value.cases; at; at = at->next) {
        const Expr *number =
            expr_is_number(at->expr) ? exact_conversion(&solver->domains, at->expr, type) : NULL;
        const Interval has = number ? room : domains_interval(&solver->domains, at->expr);
        value_add_case(solver, &result, at->where, number ? number : at->expr);
        result.marks |= number && !expr_equal(number, at->expr) ? MARK_ADVANCED : 0;
        if (has.high > room.high)
            value_add_hazard(
                solver, &result,
                region_and(
                    solver, at->where,
                    negation(algebra, expr_sub(algebra, type_greatest(algebra, type), at->expr))),
                past_an_end(solver, type, name, false));
        if (has.low < room.low)
            value_add_hazard(solver, &result,
                             region_and(solver, at->where,
                                        negation(algebra, expr_sub(algebra, at->expr,
                                                                   type_least(algebra, type)))),
                             past_an_end(solver, type, name, true));
    }
    return value_finish(solver, result);
}

Value value_wrapped(Solver *solver, Value value, ScalarType type)
{
    Algebra *algebra = solver->algebra;
    const Expr *low = type_least(algebra, type), *high = type_greatest(algebra, type),
               *lap = expr_add(algebra, expr_sub(algebra, high, low), expr_one());
    const Interval room = type_interval(type);
    Value result = {.hazards = value.hazards, .why = value.why, .marks = value.marks};
    for (const Case *at = value.cases; at; at = at->next) {
        const Interval has = domains_interval(&solver->domains, at->expr);
        const Split under = region_split_range(
            solver, at->where,
            has.high > room.high ? expr_sub(algebra, high, at->expr) : expr_zero());
        const Split over = region_split_range(
            solver, under.yes, has.low < room.low ? expr_sub(algebra, at->expr, low) : expr_zero());
        value_add_case(solver, &result, under.no, expr_sub(algebra, at->expr, lap));
        value_add_case(solver, &result, over.no, expr_add(algebra, at->expr, lap));
        value_add_case(solver, &result, over.yes, at->expr);
    }
    return value_finish(solver, result);
}

/* A value past an end is lost if the limit of some type lies between the two. */
static void pass_limits(Solver *solver, Value *result, Region where, const Expr *value,
                        const Expr *end)
{
    static const long limits[] = {0,          INT8_MAX,  UINT8_MAX, INT16_MAX,
                                  UINT16_MAX, INT32_MAX, UINT32_MAX};
    Algebra *algebra = solver->algebra;
    where = region_and(solver, where, negation(algebra, expr_sub(algebra, end, value)));
    for (size_t i = 0; i < COUNT_OF(limits) && !where.is_empty; i++) {
        const Expr *limit = expr_integer(algebra, limits[i]);
        const Region between =
            region_and(solver, region_and(solver, where, expr_sub(algebra, limit, end)),
                       negation(algebra, expr_sub(algebra, limit, value)));
        value_add_hazard(solver, result, between, overflow(solver, 32, NULL));
    }
}

Value value_in_subrange(Solver *solver, Value value, Value low, Value high, const char *name)
{
    const Value zero = value_known(solver, expr_zero());
    const Value sides[] = {value_combine(solver, pass_limits, value, high),
                           value_combine(solver, pass_limits, value_subtract(solver, zero, value),
                                         value_subtract(solver, zero, low))};
    for (size_t i = 0; i < COUNT_OF(sides) && !value.why; i++) {
        value.why = sides[i].why;
        for (const Hazard *at = sides[i].hazards; at; at = at->next)
            value_add_hazard(solver, &value, at->where,
                             at->danger.distance == DISTANCE_REMOTE ? overflow(solver, 32, name)
                                                                    : at->danger);
    }
    return value_finish(solver, value);
}

/* ---- Conditions ---- */

Value value_test(Solver *solver, Value value, bool is_zero)
{
    Value result = {0};
    value_inherit(solver, &result, value, (Region){0});
    for (const Case *at = value.cases; at; at = at->next) {
        Value truth = {0};
        equal(solver, &truth, at->where, at->expr, expr_zero());
        for (const Case *part = truth.cases; part; part = part->next)
            if (expr_is_one(part->expr) == is_zero)
                value_add_case(solver, &result, part->where, expr_one());
    }
    return value_finish(solver, result);
}

/* The second is looked at only where the first holds. */
Value condition_and(Solver *solver, Value first, Value second)
{
    Value both =
        value_multiply(solver, first, (Value){second.cases, NULL, second.why, second.marks});
    for (const Case *at = first.cases; at && !both.why && second.hazards; at = at->next)
        value_inherit(solver, &both, second, at->where);
    return value_finish(solver, both);
}

Value condition_or(Solver *solver, Value first, Value second)
{
    value_inherit(solver, &first, second, (Region){0});
    for (const Case *at = second.cases; at; at = at->next)
        value_add_case(solver, &first, at->where, at->expr);
    return value_finish(solver, first);
}

Value value_between(Solver *solver, Value value, Value low, Value high, bool is_inside)
{
    const Value from_low = value_combine(solver, at_most, low, value);
    const Value to_high = value_combine(solver, at_most, value, high);
    return value_test(solver, value_multiply(solver, from_low, to_high), !is_inside);
}
