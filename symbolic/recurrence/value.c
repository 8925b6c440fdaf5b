/* The exact value of an application, by its clauses. They are interpreted and not substituted
 * into, so a step in small numbers allocates nothing but its place in the memo. */
#include "symbolic/print.h"
#include "symbolic/recurrence/memo.h"
#include "symbolic/substitute.h"

#include <string.h>

enum {
    MOST_STEPS = 24000000, /* calls, and terms of sums */
    WORK_PER_STEP = 8,
    WORK_PER_SEARCH = 500,
    FIRST_INSPECTION = 1 << 16, /* the depth at which a search must be nearing a base case */
    CALLS_INSPECTED = 8,
    DEEP = 1000,
    MOST_ARGUMENT_BITS = 20000,
    MOST_FRACTION_BITS = 1000
};

typedef struct {
    Algebra *algebra;
    Search search;
    const Group *group;
    ExprList parameters;
    const Call *call;
    const Expr *indices[MAX_NESTED_SUMS + 1]; /* by level */
    long steps_left;
    size_t next_inspection;
} Frame;

/* A key is compared by its bits, so a value that is not coded in its pointer is interned. */
static Key key_of(Algebra *algebra, const Expr *value)
{
    return (Key){is_small(value) ? value
                                 : atom_intern(algebra, (ExprCall){FUNCTION_PAIR, value, ZERO}, 0)};
}

static const Expr *value_of_key(Key key)
{
    return is_small(key.exact) ? key.exact : variable_of(key.exact)->atom->call.first;
}

static const Expr *stop(Frame *frame, SearchState state)
{
    if (!frame->search.state)
        frame->search.state = state;
    return NULL;
}

static bool take_step(Frame *frame)
{
    if (frame->steps_left-- <= 0)
        stop(frame, SEARCH_TOO_LONG);
    if (!algebra_spend(frame->algebra, WORK_PER_STEP))
        stop(frame, SEARCH_STOPPED);
    return !frame->search.state;
}

/* ---- Expressions. Each gives NULL while a call that it needs is unknown. ---- */

static const Expr *value_of(Frame *frame, const Expr *expr);

static const Expr *value_of_symbol(const Frame *frame, const Variable *symbol)
{
    if (symbol->level)
        return frame->indices[symbol->level];
    if (symbol->place)
        return value_of_key(frame->call->keys[symbol->place - 1]);
    for (size_t i = 0; i < frame->parameters.count; i++)
        if (frame->group->parameters.items[i] == symbol->expr)
            return frame->parameters.items[i];
    return symbol->expr;
}

/* The algebra adds up a sum that does not recur, and can keep it if its ends are no numbers. */
static const Expr *substituted(const Frame *frame, const Variable *sum)
{
    Algebra *algebra = frame->algebra;
    const ExprList symbols = expr_symbols(algebra, sum->expr);
    Substitution *values = substitution_new(algebra);
    for (size_t i = 0; i < symbols.count; i++)
        substitution_set(values, symbols.items[i],
                         value_of_symbol(frame, variable_of(symbols.items[i])));
    for (uint32_t level = 1; level <= MAX_NESTED_SUMS; level++)
        if (sum->atom->free_levels >> (level - 1) & 1)
            substitution_set(values, algebra->indices[level], frame->indices[level]);
    return substitution_apply(values, sum->expr);
}

/* From the last term down, which leaves the smallest call on the top of the stack. */
static const Expr *value_of_sum(Frame *frame, const Atom *sum, const Expr *first, const Expr *last)
{
    Algebra *algebra = frame->algebra;
    const Expr *span = rounding(algebra, FUNCTION_FLOOR, expr_sub(algebra, last, first));
    if (!is_small_integer(span) || small_value(span) > frame->steps_left)
        return stop(frame, expr_is_integer(span) ? SEARCH_TOO_LONG : SEARCH_STOPPED);
    const Expr **index = &frame->indices[sum->index->level], *outer = *index, *total = ZERO;
    for (long i = small_value(span); i >= 0 && take_step(frame); i--) {
        *index = expr_add(algebra, first, SMALL(i));
        const Expr *term = value_of(frame, sum->term);
        total = total && term ? expr_add(algebra, total, term) : NULL;
    }
    *index = outer;
    return frame->search.state ? NULL : total;
}

static const Expr *value_of_application(Frame *frame, Application *call)
{
    Key keys[MOST_ARGUMENTS];
    for (size_t i = 0; i < call->function->arguments.count; i++) {
        call->arguments[i] = value_of(frame, call->arguments[i]);
        if (!call->arguments[i])
            return NULL;
        keys[i] = call->parameters ? (Key){ZERO} : key_of(frame->algebra, call->arguments[i]);
    }
    if (!call->parameters)
        return search_need(&frame->search, call->function, keys);
    call->parameters = value_of(frame, call->parameters);
    return call->parameters ? application_value(call) : NULL;
}

/* The commonest calls on machine integers, which the algebra would charge for. */
static const Expr *value_of_function(Algebra *algebra, ExprCall call)
{
    if (call.function == FUNCTION_FLOOR && is_small(call.first))
        return number_floor(algebra, call.first);
    if (call.function != FUNCTION_MOD || !is_small_integer(call.first) ||
        !is_small_integer(call.second) || small_value(call.second) <= 0)
        return expr_call(algebra, call.function, call.first, call.second);
    const long rest = small_value(call.first) % small_value(call.second);
    return SMALL(rest < 0 ? rest + small_value(call.second) : rest);
}

static const Expr *power_of_value(Algebra *algebra, const Expr *base, uint32_t exponent)
{
    const Expr *power = base;
    for (uint32_t i = 1; power && i < exponent; i++)
        power = small_mul(power, base);
    return power ? power : quotient_power(algebra, base, exponent);
}

static const Expr *value_of_variable(Frame *frame, const Variable *variable)
{
    const Atom *atom = variable->atom;
    Application call;
    if (!atom)
        return value_of_symbol(frame, variable);
    if (!atom->has_free_symbol && !atom->free_levels)
        return variable->expr;
    if (atom->term && !atom->has_recursive_call)
        return substituted(frame, variable);
    if (get_application(frame->algebra, variable->expr, &call))
        return value_of_application(frame, &call);
    const Expr *first = value_of(frame, atom->call.first);
    const Expr *second = atom->call.second ? value_of(frame, atom->call.second) : NULL;
    if (!first || (atom->call.second && !second))
        return NULL;
    return atom->term
               ? value_of_sum(frame, atom, first, second)
               : value_of_function(frame->algebra, (ExprCall){atom->call.function, first, second});
}

static const Expr *value_of_term(Frame *frame, Term term)
{
    const Expr *product = term.coefficient;
    for (size_t i = 0; i < term.monomial->count; i++) {
        const Factor factor = term.monomial->factors[i];
        const Expr *base = value_of_variable(frame, factor.variable);
        if (base && factor.exponent > 1)
            base = power_of_value(frame->algebra, base, factor.exponent);
        product = product && base ? expr_mul(frame->algebra, product, base) : NULL;
    }
    return product;
}

static bool term_recurs(Term term)
{
    for (size_t i = 0; i < term.monomial->count; i++)
        if (is_recursive(term.monomial->factors[i].variable, NULL))
            return true;
    return false;
}

/* The terms that recur come first, so that the others are worked out only once. */
static const Expr *value_of(Frame *frame, const Expr *expr)
{
    if (expr_is_number(expr))
        return expr;
    if (!expr_is_polynomial(expr)) {
        const Expr *top = value_of(frame, expr_numerator(expr));
        const Expr *bottom = value_of(frame, expr_denominator(expr));
        return top && bottom ? expr_div(frame->algebra, top, bottom) : NULL;
    }
    const Expr *total = ZERO;
    for (int recurs = 1; recurs >= 0 && total; recurs--)
        for (size_t i = 0; i < poly_count(expr); i++) {
            if (term_recurs(poly_term(expr, i)) != recurs)
                continue;
            const Expr *term = value_of_term(frame, poly_term(expr, i));
            total = !total || !term ? NULL
                    : total == ZERO ? term
                                    : expr_add(frame->algebra, total, term);
        }
    return total;
}

/* ---- Whether it will end ---- */

static bool is_remainder(const Variable *variable, const void *unused)
{
    (void)unused;
    return variable->atom && variable->atom->call.function == FUNCTION_MOD;
}

static bool is_nearer_zero(Frame *frame, const Expr *guard, const Call *early, const Call *late)
{
    Algebra *algebra = frame->algebra;
    if (expr_recurs(guard) || poly_has_variable(expr_numerator(guard), is_remainder, NULL))
        return false;
    frame->call = early;
    const Expr *before = value_of(frame, guard);
    frame->call = late;
    const Expr *after = value_of(frame, guard);
    return before && after &&
           expr_sign(algebra, expr_mul(algebra, expr_sub(algebra, before, after),
                                       expr_add(algebra, before, after))) == SIGN_POSITIVE;
}

/* Whether some guard is nearer to changing than it was half way down the stack. */
static bool is_nearing_base(Frame *frame, size_t height)
{
    Call *const *stack = frame->search.stack.items;
    const Call *late = stack[height];
    size_t middle = height / 2;
    while (middle < height && stack[middle]->function != late->function)
        middle++;
    for (size_t i = 0; i < late->function->clauses.count; i++) {
        const ClauseGuards guards = late->function->clauses.items[i].guards;
        for (size_t j = 0; j < guards.count; j++)
            if (is_nearer_zero(frame, guards.items[j].expr, stack[middle], late))
                return true;
    }
    return false;
}

static bool has_huge_argument(const Call *call)
{
    for (size_t i = 0; i < call->function->arguments.count; i++) {
        const Expr *argument = value_of_key(call->keys[i]);
        NumberView view;
        if (is_small(argument) || !expr_is_number(argument))
            continue;
        mpq_srcptr value = number_view(argument, &view);
        if (mpz_sizeinbase(mpq_numref(value), 2) > MOST_ARGUMENT_BITS ||
            mpz_sizeinbase(mpq_denref(value), 2) > MOST_FRACTION_BITS)
            return true;
    }
    return false;
}

/* A sum fills the stack with calls that have not begun; those say nothing of the depth. */
static bool seems_endless(Frame *frame, const Call *call)
{
    const size_t height = frame->search.stack.count;
    if (height > DEEP && has_huge_argument(call))
        return true;
    if (height < frame->next_inspection)
        return false;
    frame->next_inspection *= 2;
    size_t depth = 0;
    for (size_t i = 0; i < height; i++)
        depth += frame->search.stack.items[i]->is_waiting;
    for (size_t i = 1; i <= CALLS_INSPECTED; i++)
        if (is_nearing_base(frame, height - i))
            return false;
    return depth > DEEP;
}

/* ---- Calls ---- */

static const char *call_text(Algebra *algebra, const Call *call)
{
    enum { LONGEST_SHOWN = 40 };
    const char *text = call->function->name;
    for (size_t i = 0; i < call->function->arguments.count; i++) {
        const char *argument = expr_text(algebra, value_of_key(call->keys[i]));
        text = arena_printf(algebra->arena, "%s%s%.*s%s", text, i ? ", " : "(", LONGEST_SHOWN,
                            argument, strlen(argument) > LONGEST_SHOWN ? "..." : "");
    }
    return arena_printf(algebra->arena, "%s)", text);
}

/* One guard that fails decides it, even if another cannot be decided. */
static bool clause_holds(Frame *frame, const Clause *clause, bool *is_known)
{
    bool is_decided = true;
    for (size_t i = 0; i < clause->guards.count; i++) {
        const Expr *value = value_of(frame, clause->guards.items[i].expr);
        if (!value)
            return *is_known = false;
        const ExprSign sign = expr_sign(frame->algebra, value);
        is_decided &= sign != SIGN_UNKNOWN;
        if (sign != SIGN_UNKNOWN && !guard_accepts(clause->guards.items[i].relation, sign))
            return false;
    }
    return *is_known = is_decided;
}

static const Expr *value_of_call(Frame *frame)
{
    Algebra *algebra = frame->algebra;
    const Clauses clauses = frame->call->function->clauses;
    bool is_known = true;
    for (size_t i = 0; i < clauses.count && is_known; i++)
        if (clause_holds(frame, &clauses.items[i], &is_known))
            return value_of(frame, clauses.items[i].formula);
    if (is_known)
        algebra_undefined(algebra, arena_printf(algebra->arena, "no definition holds for %s",
                                                call_text(algebra, frame->call)));
    return NULL;
}

static const void *attempt(void *context, const Call *call)
{
    Frame *frame = context;
    if (!take_step(frame) || seems_endless(frame, call))
        return stop(frame, SEARCH_ENDLESS);
    frame->call = call;
    algebra_begin_lenient(frame->algebra);
    const Expr *value = algebra_end_lenient(frame->algebra, value_of_call(frame));
    return frame->algebra->status ? stop(frame, SEARCH_STOPPED) : value;
}

static void fail_as_endless(const Frame *frame)
{
    Algebra *algebra = frame->algebra;
    const Search *search = &frame->search;
    const char *first = call_text(algebra, search->stack.items[0]);
    algebra_undefined(
        algebra,
        search->circle
            ? arena_printf(algebra->arena, "%s never reaches a base case: %s needs itself", first,
                           call_text(algebra, search->circle))
            : arena_printf(algebra->arena, "%s never reaches a base case: %zu calls lead to %s",
                           first, search->stack.count - 1,
                           call_text(algebra, VECTOR_LAST(search->stack))));
}

static const Expr *run_search(const Application *application, SearchState *state)
{
    const Recurrence *function = application->function;
    Algebra *algebra = function->algebra;
    Frame frame = {.algebra = algebra,
                   .group = function->group,
                   .parameters =
                       parameter_values(algebra, function->group, application->parameters),
                   .steps_left = MOST_STEPS,
                   .next_inspection = FIRST_INSPECTION};
    Key arguments[MOST_ARGUMENTS];
    Key *parameters =
        frame.parameters.count ? ARENA_ARRAY(algebra->arena, Key, frame.parameters.count) : NULL;
    for (size_t i = 0; i < frame.parameters.count; i++)
        parameters[i] = key_of(algebra, frame.parameters.items[i]);
    for (size_t i = 0; i < function->arguments.count; i++)
        arguments[i] = key_of(algebra, application->arguments[i]);
    frame.search = search_begin(algebra, function->group, parameters, true);
    const Expr *value = search_run(&frame.search, function, arguments, attempt, &frame);
    *state = frame.search.state;
    if ((*state == SEARCH_CIRCULAR || *state == SEARCH_ENDLESS) && frame.search.stack.count)
        fail_as_endless(&frame);
    search_end(&frame.search);
    return value;
}

/* It may use three quarters of the work that is left. To run out of that is no failure. */
static const Expr *run_within_limits(const Application *application, SearchState *state)
{
    Algebra *algebra = application->function->algebra;
    *state = SEARCH_STOPPED;
    if (!algebra_spend(algebra, WORK_PER_SEARCH))
        return NULL;
    const int64_t kept = algebra->work_left / 4;
    algebra->work_left -= kept;
    const Expr *value = run_search(application, state);
    algebra->work_left += kept;
    if (algebra_take_limit(algebra))
        *state = SEARCH_TOO_LONG;
    return value;
}

const Expr *value_by_clauses(const Application *application, bool *is_too_long)
{
    SearchState state;
    const Expr *value = run_within_limits(application, &state);
    *is_too_long = state == SEARCH_TOO_LONG;
    return value;
}

static bool has_base_case(const Group *group)
{
    for (size_t i = 0; i < group->members.count; i++) {
        const Clauses clauses = group->members.items[i]->clauses;
        for (size_t j = 0; j < clauses.count; j++) {
            const Expr *formula = clauses.items[j].formula;
            /* An empty sum calls nothing. */
            if (!poly_has_variable(expr_numerator(formula), is_recursive_call, NULL))
                return true;
        }
    }
    return false;
}

/* Powers of small bases suit a division that is not rounded. Arguments after the first are tried
 * equal to it, below it and above it. */
static bool is_endless(Recurrence *function)
{
    static const long TRIALS[][2] = {{16, 16}, {9, 3}, {25, 50}, {10, 1}, {7, 8}, {1000, 0}};
    Algebra *algebra = function->algebra;
    const Group *group = function->group;
    bool all_fail = group->recurs;
    for (size_t i = 0; all_fail && has_base_case(group) && i < COUNT_OF(TRIALS); i++) {
        Application trial = {
            function, {0}, list_pack(algebra, group->parameters.items, group->parameters.count)};
        for (size_t j = 0; j < function->arguments.count; j++)
            trial.arguments[j] = SMALL(TRIALS[i][j > 0]);
        SearchState state;
        run_within_limits(&trial, &state);
        algebra_take_undefined(algebra);
        all_fail = state == SEARCH_CIRCULAR || state == SEARCH_ENDLESS;
    }
    return all_fail;
}

static const char *endless_from(Recurrence *function)
{
    if (function->is_inspected)
        return function->endless;
    function->is_inspected = true;
    const Applications calls = applications_of(function);
    for (size_t i = 0; !function->endless && i < calls.count; i++)
        if (calls.items[i].parameters)
            function->endless = endless_from(calls.items[i].function);
    if (!function->endless && is_endless(function))
        function->endless = function->name;
    return function->endless;
}

const char *expr_endless_function(Algebra *algebra, const Expr *expr)
{
    const Variables atoms = atoms_with_applications(algebra, expr);
    Application call;
    for (size_t i = 0; i < atoms.count && !algebra->status; i++)
        if (get_application(algebra, atoms.items[i]->expr, &call) && call.parameters &&
            endless_from(call.function))
            return call.function->endless;
    return NULL;
}
