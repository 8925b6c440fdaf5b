/* Symbols and atoms. They are interned, so two are the same exactly if their pointers are. */
#include "symbolic/internal.h"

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
            expr_depends_on(atom->call.first, symbol) ||
            expr_depends_on(atom->call.second, symbol) ||
            (atom->term && atom->index->expr != symbol && expr_depends_on(atom->term, symbol));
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
    return !variable->atom || variable->atom->has_free_symbol || variable->atom->free_levels;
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
    Variables *found = &algebra->gathered;
    found->count = 0;
    algebra->pass++;
    variables_gather(algebra, expr, algebra->arena, found);
    for (size_t i = 0; i < found->count; i++) {
        const Atom *atom = found->items[i]->atom;
        if (atom) {
            variables_gather(algebra, atom->call.first, algebra->arena, found);
            variables_gather(algebra, atom->call.second, algebra->arena, found);
            variables_gather(algebra, atom->term, algebra->arena, found);
        }
    }
    VECTOR_SORT(*found, compare_ids);
    ExprList symbols = {algebra_alloc(algebra, found->count * sizeof(Expr *)), 0};
    for (size_t i = 0; i < found->count; i++)
        if (!found->items[i]->atom && !found->items[i]->level)
            symbols.items[symbols.count++] = found->items[i]->expr;
    return symbols;
}

static bool find_undefined(Variable *variable, void *context)
{
    const Variable **found = context;
    const Atom *atom = variable->atom;
    if (variable->is_undefined)
        *found = variable;
    return *found || (atom && atom->has_undefined &&
                      (any_variable(atom->call.first, find_undefined, context) ||
                       any_variable(atom->call.second, find_undefined, context) ||
                       any_variable(atom->term, find_undefined, context)));
}

const Variable *undefined_in(const Expr *expr)
{
    const Variable *found = NULL;
    any_variable(expr, find_undefined, (void *)&found);
    return found;
}

static bool is_fractional(const Variable *variable, const void *unused)
{
    (void)unused;
    return !(variable->atom ? variable->atom->is_whole_valued : variable->is_whole);
}

bool expr_is_whole_valued(const Expr *expr)
{
    bool whole = expr_is_polynomial(expr) && !poly_has_variable(expr, is_fractional, NULL);
    for (size_t i = 0; whole && i < poly_count(expr); i++)
        whole = expr_is_integer(poly_term(expr, i).coefficient);
    return whole;
}

/* ---- Atoms ---- */

static bool is_whole_or_absent(const Expr *argument)
{
    return !argument || expr_is_whole_valued(argument);
}

static bool gives_integers(const Atom *atom)
{
    switch (atom->call.function) {
    case FUNCTION_FLOOR:
    case FUNCTION_CEIL:
    case FUNCTION_FIB:
    case FUNCTION_POPCOUNT:
        return true;
    case FUNCTION_MIN:
    case FUNCTION_MAX:
    case FUNCTION_MOD:
    case FUNCTION_FACTORIAL:
    case FUNCTION_BINOMIAL:
        return is_whole_or_absent(atom->call.first) && is_whole_or_absent(atom->call.second);
    default:
        return atom->term && expr_is_whole_valued(atom->term);
    }
}

static bool measure_one(Variable *variable, void *context)
{
    Atom *outer = context;
    const Atom *inner = variable->atom;
    outer->weight += inner ? inner->weight : 1;
    outer->has_free_symbol |= inner ? inner->has_free_symbol : !variable->level;
    outer->has_undefined |= inner ? inner->has_undefined : variable->is_undefined;
    outer->has_application |= inner && inner->has_application;
    outer->has_recursive_call |= inner && inner->has_recursive_call;
    outer->free_levels |= inner ? inner->free_levels : 1U << variable->level >> 1;
    if (inner && inner->top_level > outer->top_level)
        outer->top_level = inner->top_level;
    if (inner && inner->depth >= outer->depth)
        outer->depth = inner->depth + 1;
    return false;
}

uint32_t expr_top_level(const Expr *expr)
{
    Atom around = {0};
    any_variable(expr, measure_one, &around);
    return around.top_level;
}

size_t weight_of(const Expr *expr)
{
    Atom around = {0};
    any_variable(expr, measure_one, &around);
    return around.weight;
}

static void measure(Atom *atom)
{
    atom->depth = 1;
    atom->weight = 1;
    atom->has_application = atom->call.function == FUNCTION_APPLY;
    /* A recursive call has its caller's parameters, and so is no constant. */
    atom->has_recursive_call = atom->has_application && expr_is_number(atom->call.first);
    atom->has_free_symbol = atom->has_recursive_call;
    if (atom->index) {
        any_variable(atom->term, measure_one, atom);
        atom->free_levels &= ~(1U << atom->index->level >> 1);
        atom->top_level = atom->index->level;
    }
    any_variable(atom->call.first, measure_one, atom);
    any_variable(atom->call.second, measure_one, atom);
    atom->is_whole_valued = gives_integers(atom);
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

static const Expr *intern(Algebra *algebra, Atom atom)
{
    const ExprCall call = atom.call;
    const uint64_t hash = call.function + expr_hash(call.first) +
                          (call.second ? expr_hash(call.second) : 0) +
                          (atom.term ? expr_hash(atom.term) : 0);
    atom.next = keymap_get(&algebra->atoms, hash);
    for (const Variable *known = atom.next; known; known = known->atom->next)
        if (same_call(known->atom->call, call) && known->atom->index == atom.index &&
            (!atom.term || expr_equal(known->atom->term, atom.term)))
            return known->expr;
    measure(&atom);
    if (atom.depth > MAX_NESTING)
        algebra_too_large(algebra, "nested functions", MAX_NESTING);
    if (atom.weight > MAX_TERMS)
        algebra_too_large(algebra, "names inside one function", MAX_TERMS);
    if (algebra->status)
        return ZERO;
    Variable *variable = variable_new(algebra);
    variable->atom = arena_copy(algebra->arena, &atom, sizeof atom);
    keymap_put(algebra->arena, &algebra->atoms, hash, variable);
    algebra->has_roots |= atom.root > 1;
    algebra->harmonic_count += call.function == FUNCTION_HARMONIC;
    return variable->expr;
}

const Expr *atom_intern(Algebra *algebra, ExprCall call, long root)
{
    return intern(algebra, (Atom){.call = call, .root = root});
}

const Expr *atom_intern_sum(Algebra *algebra, FiniteSum sum)
{
    return intern(algebra, (Atom){.call = {FUNCTION_SUM, sum.first, sum.last},
                                  .term = sum.term,
                                  .index = variable_of(sum.index)});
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
