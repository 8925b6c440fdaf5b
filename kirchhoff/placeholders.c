/* Placeholders, and how the values that a routine is entered with come from its calls. */
#include "kirchhoff/analysis.h"

static Placeholder *new_placeholder(Analysis *analysis, KeyMap *table, uint64_t key,
                                    const char *name)
{
    Placeholder *placeholder = ARENA_NEW(analysis->arena, Placeholder);
    placeholder->symbol = expr_fresh_symbol(analysis->algebra, name);
    keymap_put(analysis->arena, table, key, placeholder);
    if (expr_is_symbol(placeholder->symbol))
        keymap_put(analysis->arena, &analysis->placeholders, expr_symbol_id(placeholder->symbol),
                   placeholder);
    return placeholder;
}

const Expr *pass_symbol(Analysis *analysis, const Statement *loop)
{
    Placeholder *pass = keymap_get(&analysis->passes, (uint64_t)loop->id);
    if (!pass) {
        pass = new_placeholder(analysis, &analysis->passes, (uint64_t)loop->id, "pass");
        pass->loop = loop;
    }
    return pass->symbol;
}

const Expr *entry_symbol(Analysis *analysis, const Routine *routine, const Declaration *variable)
{
    const uint64_t key = key_of_pair((uint32_t)routine->id, (uint32_t)variable->id);
    Placeholder *entry = keymap_get(&analysis->entry_values, key);
    if (!entry) {
        entry = new_placeholder(analysis, &analysis->entry_values, key, variable->name);
        entry->routine = analysis->graph->by_routine[routine->id];
        entry->variable = variable;
    }
    return entry->symbol;
}

Placeholder *placeholder_of(const Analysis *analysis, const Expr *symbol)
{
    return expr_is_symbol(symbol) ? keymap_get(&analysis->placeholders, expr_symbol_id(symbol))
                                  : NULL;
}

bool varies(const Analysis *analysis, const Expr *expr)
{
    const ExprList symbols =
        expr_is_number(expr) ? (ExprList){0} : expr_symbols(analysis->algebra, expr);
    for (size_t i = 0; i < symbols.count; i++)
        if (placeholder_of(analysis, symbols.items[i]))
            return true;
    return false;
}

/* A conformant array's bound is the bound in the same place of the argument's type. */
static Value bound_passed(Analysis *analysis, const Declaration *bound, const Type *formal,
                          const Type *actual, Point point)
{
    for (; formal->kind == TYPE_ARRAY && actual->kind == TYPE_ARRAY && actual->index;
         formal = formal->element, actual = actual->element) {
        const Expression *low = formal->index->low, *high = formal->index->high;
        if (low && high && (low->declaration == bound || high->declaration == bound))
            return bound_of(analysis, actual->index, high->declaration == bound, point);
    }
    return unknown(analysis, "the bound '%s' is not known at every call", bound->name);
}

static Value value_passed(Analysis *analysis, const Declaration *variable, const CallSite *site)
{
    const Point point = point_of_reading(analysis, site->statement);
    const bool is_direct = site->call->call == CALL_ROUTINE;
    if (variable->owner != site->routine || variable->is_static)
        return is_direct || !variable->owner
                   ? variable_value(analysis, variable, point)
                   : unknown(analysis, "'%s' may belong to another call", variable->name);
    const int position = variable->position;
    const Expression *argument = is_direct ? call_argument(site->call, position)
                                 : position < site->call->arguments.count
                                     ? site->call->arguments.items[position]
                                     : NULL;
    if (!argument || variable->mode == PASS_OUT)
        return unknown(analysis, "'%s' is given no value on line %u", variable->name,
                       span_line(site->call->span));
    if (variable->kind != DECLARATION_BOUND)
        return value_as(analysis, argument, variable->type, point);
    return bound_passed(analysis, variable,
                        site->routine->signature.parameters.items[position]->type, argument->type,
                        point);
}

/* What the caller of the entry, or the loader, has left in a variable. */
static Value value_from_outside(Analysis *analysis, const Declaration *variable)
{
    const Writes *writes = effects_writes(analysis->effects, variable);
    const bool is_whole_run = analysis->graph->entry->routine == analysis->graph->program->main;
    const bool is_initialised = variable->kind == DECLARATION_VARIABLE && variable->initial;
    if (is_initialised && !writes->all.count && variable->type->kind == TYPE_INTEGER &&
        (variable->is_static || is_bound_by_user(analysis, variable)))
        return constant_value(analysis, variable);
    if (is_initialised && (is_whole_run || !writes->all.count))
        return value_as(analysis, variable->initial, variable->type, (Point){0});
    if (variable->type->kind == TYPE_ROUTINE || (is_whole_run && writes->all.count))
        return unknown(analysis, "'%s' has not been set", variable->name);
    return known(variable_symbol(analysis, variable, NULL));
}

/* Finds whether an entry value is one thing in every call. Values that are only handed on are
 * followed without recursion, so circles of calls and long chains are no obstacle. */
typedef struct {
    VECTOR(Placeholder *) visited;
    Value common; /* neither expr nor why until the first source is seen */
    size_t number;
} Search;

static void meet(Analysis *analysis, Search *search, Value source)
{
    const char *name = search->visited.items[0]->variable->name;
    if (source.expr && (varies(analysis, source.expr) ||
                        (search->common.expr && !expr_equal(search->common.expr, source.expr))))
        source = unknown(analysis, "'%s' changes from call to call", name);
    for (const Need *need = source.needs; need; need = need->next)
        if (varies(analysis, need->expr))
            source = unknown(analysis, "'%s' changes from call to call", name);
    search->common =
        source.expr ? made_from(analysis, source.expr, source, search->common) : source;
}

static void visit_source(Analysis *analysis, Search *search, Value source)
{
    Placeholder *handed_on =
        source.expr && !source.needs ? placeholder_of(analysis, source.expr) : NULL;
    if (!handed_on || handed_on->loop || handed_on->progress == PROGRESS_DONE) {
        meet(analysis, search, settled(analysis, source));
    } else if (handed_on->last_search != search->number) {
        handed_on->last_search = search->number;
        VECTOR_PUSH(analysis->arena, search->visited, handed_on);
    }
}

static void find_constant(Analysis *analysis, Placeholder *entry)
{
    Search search = {.number = ++analysis->searches};
    entry->progress = PROGRESS_UNDER_WAY;
    visit_source(analysis, &search, known(entry->symbol));
    for (size_t i = 0; i < search.visited.count && !search.common.why; i++) {
        const Placeholder *next = search.visited.items[i];
        if (next->routine == analysis->graph->entry)
            meet(analysis, &search, value_from_outside(analysis, next->variable));
        for (size_t j = 0; j < next->routine->callers.count && !search.common.why; j++)
            visit_source(analysis, &search,
                         value_passed(analysis, next->variable, next->routine->callers.items[j]));
    }
    entry->constant = search.common;
    entry->progress = PROGRESS_DONE;
    for (size_t i = 0; search.common.expr && i < search.visited.count; i++) {
        search.visited.items[i]->constant = search.common;
        search.visited.items[i]->progress = PROGRESS_DONE;
    }
}

typedef Value Replacement(Analysis *analysis, Placeholder *entry, const CallSite *site);

static Value constant_of(Analysis *analysis, Placeholder *entry, const CallSite *site)
{
    (void)site;
    if (entry->progress == PROGRESS_NOT_BEGUN && step_in(analysis)) {
        find_constant(analysis, entry);
        step_out(analysis);
    }
    return entry->constant.expr ? entry->constant : known(entry->symbol);
}

static Value argument_of(Analysis *analysis, Placeholder *entry, const CallSite *site)
{
    return value_passed(analysis, entry->variable, site);
}

/* Gathers the replacements for the entry values in `expr`, and their needs into `gathered`. */
static Value gather(Analysis *analysis, const Expr *expr, Replacement *replacement,
                    const CallSite *site, Substitution **substitution, Value gathered)
{
    const ExprList symbols =
        expr_is_number(expr) ? (ExprList){0} : expr_symbols(analysis->algebra, expr);
    for (size_t i = 0; i < symbols.count && gathered.expr; i++) {
        Placeholder *entry = placeholder_of(analysis, symbols.items[i]);
        if (!entry || entry->loop)
            continue;
        const Value value = replacement(analysis, entry, site);
        if (!value.expr)
            return value;
        *substitution = *substitution ? *substitution : substitution_new(analysis->algebra);
        substitution_set(*substitution, entry->symbol, value.expr);
        gathered = made_from(analysis, expr_zero(), gathered, value);
    }
    return gathered;
}

static Value replace_entry_values(Analysis *analysis, Value value, Replacement *replacement,
                                  const CallSite *site)
{
    if (!value.expr)
        return value;
    Substitution *substitution = NULL;
    Value gathered =
        gather(analysis, value.expr, replacement, site, &substitution, known(expr_zero()));
    for (const Need *need = value.needs; need; need = need->next)
        gathered = gather(analysis, need->expr, replacement, site, &substitution, gathered);
    if (!gathered.expr || !substitution)
        return gathered.expr ? value : gathered;
    value = value_substitute(analysis, value, substitution);
    for (const Need *need = gathered.needs; need; need = need->next)
        value = needing(analysis, value, need->expr);
    return value;
}

Value settled(Analysis *analysis, Value value)
{
    return replace_entry_values(analysis, value, constant_of, NULL);
}

Value at_call(Analysis *analysis, const Expr *expr, const CallSite *site)
{
    return settled(analysis, replace_entry_values(analysis, known(expr), argument_of, site));
}

static bool may_repeat_in_its_routine(const Analysis *analysis, const Statement *statement)
{
    const Point point = point_of_reading(analysis, statement);
    return point.loop ||
           effects_revisited_by_goto(analysis->effects, point.routine, point.position);
}

/* Climbs while each routine has one call. A routine in a circle has two, so this ends. */
bool runs_at_most_once(Analysis *analysis, const Routine *routine)
{
    enum { UNDECIDED, ONCE, MAYBE_MORE };
    const RoutineGraph *start = analysis->graph->by_routine[routine->id], *top = start;
    while (analysis->runs_once[top->id] == UNDECIDED && top != analysis->graph->entry &&
           top->callers.count == 1 && !top->has_hidden_callers &&
           !may_repeat_in_its_routine(analysis, top->callers.items[0]->statement))
        top = top->callers.items[0]->block->owner;
    if (analysis->runs_once[top->id] == UNDECIDED)
        analysis->runs_once[top->id] = top->callers.count ? MAYBE_MORE : ONCE;
    for (const RoutineGraph *below = start; below != top;
         below = below->callers.items[0]->block->owner)
        analysis->runs_once[below->id] = analysis->runs_once[top->id];
    return analysis->runs_once[start->id] == ONCE;
}
