/* The context: memory, failure, the limits on work, and the variables, which are interned so that
 * two are the same exactly if their pointers are. */
#include "symbolic/internal.h"

#include <stdlib.h>

Algebra *algebra_new(void)
{
    Arena *arena = arena_new();
    Algebra *algebra = ARENA_NEW(arena, Algebra);
    algebra->arena = arena;
    mpq_init(algebra->scratch);
    algebra_clear_failure(algebra);
    return algebra;
}

void algebra_free(Algebra *algebra)
{
    if (!algebra)
        return;
    mpq_clear(algebra->scratch);
    arena_free(algebra->arena);
}

bool algebra_failed(const Algebra *algebra)
{
    return algebra->status != ALGEBRA_OK;
}

AlgebraStatus algebra_status(const Algebra *algebra)
{
    return algebra->status;
}

const char *algebra_error(const Algebra *algebra)
{
    return algebra->error;
}

static int64_t full_allowance(const Algebra *algebra)
{
    return MAX_WORK + (int64_t)WORK_PER_INPUT * (int64_t)algebra->symbols.count;
}

void algebra_earn(Algebra *algebra)
{
    if (algebra->work_left < full_allowance(algebra))
        algebra->work_left += WORK_PER_INPUT;
}

void algebra_clear_failure(Algebra *algebra)
{
    algebra->status = ALGEBRA_OK;
    algebra->error = "";
    algebra->work_left = full_allowance(algebra);
}

static const Expr *fail(Algebra *algebra, AlgebraStatus status, const char *message)
{
    if (!algebra->status) {
        algebra->status = status;
        algebra->error = message;
    }
    return ZERO;
}

const Expr *algebra_undefined(Algebra *algebra, const char *message)
{
    return fail(algebra, ALGEBRA_UNDEFINED, message);
}

bool algebra_take_undefined(Algebra *algebra)
{
    if (algebra->status != ALGEBRA_UNDEFINED)
        return false;
    algebra->status = ALGEBRA_OK;
    algebra->error = "";
    return true;
}

const Expr *algebra_too_large(Algebra *algebra, const char *what, long limit)
{
    if (algebra->status)
        return ZERO;
    return fail(algebra, ALGEBRA_LIMIT,
                arena_printf(algebra->arena, "formula too large: it passes the limit of %ld %s",
                             limit, what));
}

bool algebra_spend(Algebra *algebra, uint64_t work)
{
    if (work > (uint64_t)algebra->work_left)
        fail(algebra, ALGEBRA_LIMIT, "formula too large: simplifying it passes the limit on work");
    else
        algebra->work_left -= (int64_t)work;
    return !algebra->status;
}

bool algebra_has_room(Algebra *algebra)
{
    const size_t limit = ((size_t)MAX_MEGABYTES << 20) + BYTES_PER_NAME * algebra->symbols.count;
    if (arena_size(algebra->arena) + algebra->outside_bytes > limit)
        algebra_too_large(algebra, "megabytes of memory", (long)(limit >> 20));
    return !algebra->status;
}

void *algebra_alloc(Algebra *algebra, size_t size)
{
    algebra_has_room(algebra);
    return arena_alloc(algebra->arena, (size + 15) / 16 * 16);
}

/* ---- Symbols ---- */

static Variable *variable_new(Algebra *algebra)
{
    Variable *variable = algebra_alloc(algebra, sizeof *variable);
    Polynomial *poly = algebra_alloc(algebra, sizeof *poly + sizeof(Term));
    variable->id = algebra->variable_count++;
    poly->head = (Expr){KIND_POLYNOMIAL, 1};
    poly->terms[0] = (Term){monomial_of(algebra, variable, 1), ONE};
    variable->expr = &poly->head;
    return variable;
}

Variable *variable_of(const Expr *expr)
{
    if (kind_of(expr) != KIND_POLYNOMIAL)
        return NULL;
    Variable *first = poly_term(expr, 0).monomial->factors[0].variable;
    return first->expr == expr ? first : NULL;
}

const Expr *expr_fresh_symbol(Algebra *algebra, const char *hint)
{
    Variable *variable = variable_new(algebra);
    variable->name = arena_strdup(algebra->arena, hint);
    variable->is_fresh = true;
    algebra_earn(algebra);
    return variable->expr;
}

const Expr *expr_find_symbol(const Algebra *algebra, const char *name)
{
    return map_get(&algebra->symbols, name);
}

const Expr *expr_symbol(Algebra *algebra, const char *name)
{
    const Expr *symbol = expr_find_symbol(algebra, name);
    if (!symbol) {
        symbol = expr_fresh_symbol(algebra, name);
        variable_of(symbol)->is_fresh = false;
        map_put(algebra->arena, &algebra->symbols, expr_symbol_name(symbol), symbol);
    }
    algebra_earn(algebra);
    return symbol;
}

const char *expr_symbol_name(const Expr *expr)
{
    const Variable *variable = variable_of(expr);
    return variable ? variable->name : NULL;
}

size_t expr_symbol_id(const Expr *symbol)
{
    const Variable *variable = variable_of(symbol);
    return variable ? variable->id : 0;
}

bool expr_is_symbol(const Expr *expr)
{
    return expr_symbol_name(expr) != NULL;
}

/* ---- Walking over variables ---- */

/* Whether `test` accepts any variable of `expr`. It does not enter atoms. */
static bool any_variable(const Expr *expr, bool test(Variable *, void *), void *context)
{
    if (!expr)
        return false;
    if (kind_of(expr) == KIND_QUOTIENT)
        return any_variable(expr_numerator(expr), test, context) ||
               any_variable(expr_denominator(expr), test, context);
    for (size_t i = 0; i < poly_count(expr); i++) {
        const Monomial *monomial = poly_term(expr, i).monomial;
        for (size_t j = 0; j < monomial->count; j++)
            if (test(monomial->factors[j].variable, context))
                return true;
    }
    return false;
}

bool variable_depends_on(const Variable *variable, const Expr *symbol)
{
    Atom *atom = variable->atom;
    if (!atom)
        return variable->expr == symbol;
    if (atom->asked_symbol != symbol) {
        atom->depends =
            expr_depends_on(atom->call.first, symbol) || expr_depends_on(atom->call.second, symbol);
        atom->asked_symbol = symbol;
    }
    return atom->depends;
}

static bool test_dependence(Variable *variable, void *symbol)
{
    return variable_depends_on(variable, symbol);
}

bool expr_depends_on(const Expr *expr, const Expr *symbol)
{
    return any_variable(expr, test_dependence, (void *)symbol);
}

static bool test_varies(Variable *variable, void *unused)
{
    (void)unused;
    return !variable->atom || !variable->atom->is_constant;
}

bool expr_is_constant(const Expr *expr)
{
    return !any_variable(expr, test_varies, NULL);
}

typedef struct {
    uint64_t pass;
    Arena *arena;
    Variables *found;
} Gathering;

static bool gather_one(Variable *variable, void *context)
{
    const Gathering *gathering = context;
    if (variable->mark != gathering->pass)
        VECTOR_PUSH(gathering->arena, *gathering->found, variable);
    variable->mark = gathering->pass;
    return false;
}

void variables_gather(Algebra *algebra, const Expr *expr, Arena *arena, Variables *found)
{
    any_variable(expr, gather_one, &(Gathering){algebra->pass, arena, found});
}

static int compare_ids(const void *left, const void *right)
{
    return ORDER_OF((*(Variable *const *)left)->id, (*(Variable *const *)right)->id);
}

ExprList expr_symbols(Algebra *algebra, const Expr *expr)
{
    if (kind_of(expr) == KIND_NUMBER)
        return (ExprList){0};
    Arena *scratch = arena_new();
    Variables found = {0};
    algebra->pass++;
    variables_gather(algebra, expr, scratch, &found);
    for (size_t i = 0; i < found.count; i++) {
        const Atom *atom = found.items[i]->atom;
        if (atom) {
            variables_gather(algebra, atom->call.first, scratch, &found);
            variables_gather(algebra, atom->call.second, scratch, &found);
        }
    }
    VECTOR_SORT(found, compare_ids);
    ExprList symbols = {algebra_alloc(algebra, found.count * sizeof(Expr *)), 0};
    for (size_t i = 0; i < found.count; i++)
        if (!found.items[i]->atom)
            symbols.items[symbols.count++] = found.items[i]->expr;
    arena_free(scratch);
    return symbols;
}

/* ---- Atoms ---- */

static bool measure_one(Variable *variable, void *context)
{
    Atom *outer = context;
    const Atom *inner = variable->atom;
    outer->weight += inner ? inner->weight : 1;
    outer->is_constant &= inner && inner->is_constant;
    if (inner && inner->depth >= outer->depth)
        outer->depth = inner->depth + 1;
    return false;
}

static bool same_call(ExprCall left, ExprCall right)
{
    if (left.function != right.function)
        return false;
    if (expr_equal(left.first, right.first))
        return !left.second || expr_equal(left.second, right.second);
    return (left.function == FUNCTION_MIN || left.function == FUNCTION_MAX) &&
           expr_equal(left.first, right.second) && expr_equal(left.second, right.first);
}

const Expr *atom_intern(Algebra *algebra, ExprCall call, long root)
{
    const uint64_t hash =
        call.function + expr_hash(call.first) + (call.second ? expr_hash(call.second) : 0);
    Atom atom = {.call = call, .root = root, .depth = 1, .weight = 1, .is_constant = true};
    atom.next = keymap_get(&algebra->atoms, hash);
    for (const Variable *known = atom.next; known; known = known->atom->next)
        if (same_call(known->atom->call, call))
            return known->expr;
    any_variable(call.first, measure_one, &atom);
    any_variable(call.second, measure_one, &atom);
    if (atom.depth > MAX_NESTING)
        algebra_too_large(algebra, "nested functions", MAX_NESTING);
    if (atom.weight > MAX_TERMS)
        algebra_too_large(algebra, "names inside one function", MAX_TERMS);
    if (algebra->status)
        return ZERO;
    Variable *variable = variable_new(algebra);
    variable->atom = arena_copy(algebra->arena, &atom, sizeof atom);
    keymap_put(algebra->arena, &algebra->atoms, hash, variable);
    algebra->has_roots |= root > 1;
    algebra->harmonic_count += call.function == FUNCTION_HARMONIC;
    return variable->expr;
}

bool expr_get_call(const Expr *expr, ExprCall *call)
{
    const Variable *variable = variable_of(expr);
    if (!variable || !variable->atom)
        return false;
    *call = variable->atom->call;
    if (variable->atom->root == 2 && expr_is_number(call->second))
        *call = (ExprCall){FUNCTION_SQRT, call->first, NULL};
    return true;
}
