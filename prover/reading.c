#include "prover/reading.h"

#include "prover/translate.h"
#include "symbolic/collect.h"

#include <string.h>

static bool names_a_draw(const FlowGraph *graph, const FormulaNode *node)
{
    const Variable *named = keymap_get(&graph->annotated_names, (uintptr_t)node);
    for (size_t i = 0; named && i < graph->draws.count; i++)
        if (graph->draws.items[i].store->variable == named)
            return true;
    for (int i = 0; i < node->operands.count; i++)
        if (names_a_draw(graph, node->operands.items[i]))
            return true;
    return false;
}

Reading reading_at(Summer *summer, Diagnostics *diagnostics, const Annotation *annotation,
                   const Construct *statement, const Block *base)
{
    Interpreter *interpreter = summer->settler->forms->interpreter;
    const FlowGraph *graph = interpreter->symbols->graph;
    const bool follows = annotation->drawn || names_a_draw(graph, annotation->formula) ||
                         (annotation->upper && names_a_draw(graph, annotation->upper));
    return (Reading){.summer = summer,
                     .interpreter = interpreter,
                     .symbols = interpreter->symbols,
                     .diagnostics = diagnostics,
                     .annotation = annotation,
                     .formula = annotation->formula,
                     .follows_variables = follows,
                     .statement = statement,
                     .base = base};
}

/* ---- Names ---- */

static Value own_symbol(const Reading *reading, const FormulaNode *name)
{
    return value_known(reading->interpreter->solver,
                       names_plain(&reading->symbols->names, name->text));
}

static bool varies(const Reading *reading, Value value)
{
    return value_varies(&reading->interpreter->placeholders, value);
}

static const Construct *loop_with_index(const Construct *statement, const Variable *index)
{
    const Construct *loop = construct_loop_around(statement);
    while (loop && loop->control->index != index)
        loop = construct_loop_around(loop);
    return loop;
}

/* Unknown if it rests on data. What may overflow is the concern of the loop that uses it. */
static Value settled(const Reading *reading, Value value)
{
    Settler *settler = reading->summer->settler;
    value.hazards = NULL;
    value = settle(settler, value, reading->base);
    const PlaceholderList left = placeholders_in(&reading->interpreter->placeholders, value, false);
    for (size_t i = 0; i < left.count; i++)
        if (is_data_at(settler, left.items[i], reading->base))
            return (Value){.why = why_unsettled(settler, left.items[i])};
    Value kept = {.cases = value.cases, .why = value.why, .marks = value.marks};
    for (const Hazard *at = value.hazards; at; at = at->next)
        if (at->danger.kind != HAZARD_OVERFLOW)
            value_add_hazard(reading->interpreter->solver, &kept, at->where, at->danger);
    return kept;
}

static Value current_value(const Reading *reading, const Variable *variable)
{
    const Construct *statement = reading->statement;
    if (!may_run(reading->summer->settler->forms->paths, statement->start))
        return (Value){.why = "its place never runs"};
    Ssa *ssa = reading->interpreter->ssa;
    const bool leaves_a_loop =
        reading->annotation->kind == ANNOTATION_PROBABILITY &&
        reading->annotation->part == PART_SELF &&
        ssa_loop_of(ssa, statement->start) != ssa_loop_of(ssa, reading->base);
    return leaves_a_loop
               ? variable_value(reading->interpreter, variable, reading->base, AT_BLOCK_END)
               : variable_value(reading->interpreter, variable, statement->start,
                                statement->position);
}

static Value value_here(const Reading *reading, const Variable *variable)
{
    const Value value = current_value(reading, variable);
    return value.why ? value : settled(reading, value);
}

static Value parameter_value(Reading *reading, const FormulaNode *name, const Variable *named)
{
    Solver *solver = reading->interpreter->solver;
    const RoutineGraph *routine = reading->base->owner;
    const Value value = settled(
        reading,
        value_known(solver, entry_symbol(&reading->interpreter->placeholders, routine, named)));
    const bool is_entrys = named->owner == reading->symbols->graph->entry;
    if (!value.why && !varies(reading, value) &&
        !(value.marks & MARK_ADVANCED && symbols_is_given(reading->symbols, named)))
        return value;
    if (reading->annotation->kind == ANNOTATION_IN_TOTAL)
        return is_entrys ? value_known(solver, symbols_on_entry(reading->symbols, named))
                         : own_symbol(reading, name);
    if (!reading->takes_means || is_entrys)
        return value;
    const Expr *mean = symbols_of_mean(reading->symbols, named);
    VECTOR_PUSH(solver->arena, reading->means,
                (OpenFlow){mean, routine->entry, reading->annotation->span,
                           "a parameter whose arguments are not known: its mean over the calls"});
    return value_known(solver, mean);
}

static bool is_written_in(const Writes *writes, const Construct *loop)
{
    const size_t first = writes_from(writes, loop->position);
    const Construct *at = first < writes->all.count ? writes->all.items[first]->statement : NULL;
    while (at && at != loop)
        at = at->parent;
    return at != NULL;
}

static bool is_step(const Instruction *store)
{
    const Instruction *sum = store->left;
    if (sum->opcode != OP_ADD && sum->opcode != OP_SUBTRACT)
        return false;
    return (sum->left->opcode == OP_LOAD && sum->left->variable == store->variable) ||
           (sum->right->opcode == OP_LOAD && sum->right->variable == store->variable);
}

static Value variable_or_symbol(const Reading *reading, const FormulaNode *name,
                                const Variable *named)
{
    const Writes *writes = ssa_writes(reading->interpreter->ssa, named);
    const bool is_steady = writes->only ? !is_step(writes->only) : !writes->all.count;
    const Value value = is_steady ? value_here(reading, named) : (Value){.why = ""};
    const bool is_total = reading->annotation->kind == ANNOTATION_IN_TOTAL;
    if (!value.why && !(value.marks & MARK_ADVANCED) &&
        !((is_total || reading->takes_means) && varies(reading, value)))
        return value;
    const Construct *loop = construct_loop_around(reading->statement);
    if (loop && is_written_in(writes, loop) && strcmp(name->text, named->name) == 0)
        report_warning(reading->diagnostics, name->span,
                       "'%s' is a symbol here, and does not follow the variable that the loop "
                       "changes; only the index of a for loop does",
                       name->text);
    return own_symbol(reading, name);
}

/* `{@ A }`, with a value given for A, is not about a variable `a` that happens to be in scope. A
 * parameter that is spelt exactly so is meant, though: the value may be for its arguments. */
static bool is_users_own(const Reading *reading, const FormulaNode *name, const Variable *named)
{
    const bool is_other_parameter =
        named->owner != reading->symbols->graph->entry && strcmp(name->text, named->name) != 0;
    return (named->kind != VARIABLE_PARAMETER || is_other_parameter) &&
           symbols_is_given(reading->symbols, named);
}

static Value meaning_of(Reading *reading, const FormulaNode *name)
{
    const Variable *named = keymap_get(&reading->symbols->graph->annotated_names, (uintptr_t)name);
    if (named && named->kind == VARIABLE_CONSTANT)
        return value_known(reading->interpreter->solver,
                           symbols_of_constant(reading->symbols, named));
    if (!named || !scalar_is_integer(named->type) || named->is_length)
        return own_symbol(reading, name);
    if (reading->follows_variables)
        return current_value(reading, named);
    if (loop_with_index(reading->statement, named))
        return value_here(reading, named);
    if (is_users_own(reading, name, named))
        return own_symbol(reading, name);
    return named->kind == VARIABLE_PARAMETER ? parameter_value(reading, name, named)
                                             : variable_or_symbol(reading, name, named);
}

static const Expr *read_name(void *context, const FormulaNode *name)
{
    Reading *reading = context;
    Solver *solver = reading->interpreter->solver;
    budget_begin_question(&solver->budget);
    const Value value = meaning_of(reading, name);
    value_inherit(solver, &reading->gathered, value, (Region){0});
    if (reading->gathered.why || value_formula(value))
        return reading->gathered.why ? NULL : value_formula(value);
    VECTOR_PUSH(solver->arena, reading->stand_ins,
                (StandIn){expr_fresh_symbol(solver->algebra, name->text), value});
    return VECTOR_LAST(reading->stand_ins).symbol;
}

#define ALREADY_REPORTED ""

Value read_formula(Reading *reading)
{
    Solver *solver = reading->interpreter->solver;
    const Translator translator = {solver->algebra, reading->diagnostics, read_name, reading};
    reading->gathered = (Value){0};
    reading->stand_ins.count = 0;
    const Expr *expr = translate_formula(&translator, reading->formula);
    if (!expr)
        return (Value){.why = reading->gathered.why ? reading->gathered.why : ALREADY_REPORTED};
    Value value = reading->gathered;
    value_add_case(solver, &value, (Region){0}, expr);
    for (size_t i = 0; i < reading->stand_ins.count; i++)
        value = value_substitute(solver, value, reading->stand_ins.items[i].symbol,
                                 reading->stand_ins.items[i].value);
    return value;
}

/* A mean can stand for the values only in a sum of them, or if there is just one. */
bool means_suffice(const Reading *reading, Value value)
{
    Algebra *algebra = reading->interpreter->solver->algebra;
    if (!reading->means.count || !value_formula(value))
        return false;
    const Expr *scale = expr_fresh_symbol(algebra, "scale");
    Substitution *scaling = substitution_new(algebra);
    for (size_t i = 0; i < reading->means.count; i++)
        substitution_set(scaling, reading->means.items[i].symbol,
                         expr_mul(algebra, scale, reading->means.items[i].symbol));
    const long degree = expr_degree(substitution_apply(scaling, value_formula(value)), scale);
    const bool is_for_each_call =
        reading->annotation->kind == ANNOTATION_PER_CALL || reading->is_on_body;
    return ssa_is_entered_once(reading->interpreter->ssa, reading->base->owner) ||
           (is_for_each_call && !varies(reading, value) && degree >= 0 && degree <= 1);
}

void note_means(const Reading *reading)
{
    for (size_t i = 0; i < reading->means.count; i++)
        symbols_note_unknown(reading->symbols, reading->means.items[i]);
}

/* ---- Claims ---- */

static bool is_for_the_routine(const Annotation *annotation)
{
    return annotation->kind == ANNOTATION_PER_CALL || annotation->kind == ANNOTATION_IN_TOTAL;
}

/* A count that names indices is for each pass of the innermost of their loops. */
const Block *claim_base(const Reading *reading, const Claim *claim, Value count)
{
    if (!is_for_the_routine(claim->annotation))
        return claim->base;
    Ssa *ssa = reading->interpreter->ssa;
    for (const Construct *loop = construct_loop_around(reading->statement); loop;
         loop = construct_loop_around(loop)) {
        const Loop *own =
            loop->control->body->is_reachable ? ssa_loop_of(ssa, loop->control->body) : NULL;
        if (own && value_depends_on(count, pass_symbol(&reading->interpreter->placeholders, own)))
            return loop->control->body;
    }
    return claim->block->owner->entry;
}

/* An arm that leaves its loop lies outside it, but its annotation is about the loop's passes. */
Reading reading_of(Summer *summer, Diagnostics *diagnostics, const Claim *claim)
{
    const Annotation *annotation = claim->annotation;
    const bool is_inside = annotation->part == PART_BODY && is_for_the_routine(annotation);
    const Construct *statement = is_inside ? claim->statement->body : claim->statement;
    const Construct *loop = construct_loop_around(statement);
    const Block *base = !is_for_the_routine(annotation) ? claim->base
                        : loop                          ? loop->control->body
                                                        : claim->block->owner->entry;
    return reading_at(summer, diagnostics, annotation, statement, base);
}
