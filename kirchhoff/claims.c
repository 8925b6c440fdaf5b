/* Annotations as equations.
 *
 * A name in one is a symbol of that name, unless it is a constant, the index of a for loop around
 * it, a parameter, or a variable that is set only once: those have the values that bounds give
 * them. So a loop's counter or a tally that happens to share a symbol's name changes nothing. */
#include "kirchhoff/analysis.h"

#include "flowgraph/walk.h"
#include "kirchhoff/translate.h"
#include "symbolic/collect.h"
#include "symbolic/print.h"

#include <string.h>

typedef struct {
    Analysis *analysis;
    const Annotation *annotation;
    Point point;
    bool takes_means; /* a parameter that cannot be carried stands for its mean over the calls */
    bool is_on_body;  /* a cost that each call incurs once */
    VECTOR(OpenFlow) means;
    Value gathered; /* the needs of the names so far, or why one has no value */
} Reading;

static bool is_integral(const Declaration *named)
{
    return type_is_ordinal(named->type) || named->type->kind == TYPE_UNKNOWN;
}

static bool is_index_at(const Analysis *analysis, const Declaration *named, Point point)
{
    for (const Statement *loop = point.loop; loop; loop = loop_around(analysis, loop))
        if (loop->kind == STATEMENT_FOR && loop->target->declaration == named)
            return true;
    return false;
}

static Value parameter_value(Reading *reading, const FormulaNode *name)
{
    Analysis *analysis = reading->analysis;
    const Declaration *named = name->declaration;
    const Value value =
        settled(analysis, known(entry_symbol(analysis, reading->point.routine, named)));
    const bool is_total = reading->annotation->kind == ANNOTATION_IN_TOTAL;
    const bool is_entrys = named->owner == analysis->graph->entry->routine;
    if (value.expr && !varies(analysis, value.expr))
        return value;
    if (is_total)
        return known(is_entrys ? variable_symbol(analysis, named, NULL)
                               : plain_symbol(analysis, name->text));
    if (!reading->takes_means || is_entrys)
        return value;
    const Expr *mean = variable_symbol(analysis, named, NULL);
    VECTOR_PUSH(analysis->arena, reading->means,
                (OpenFlow){mean, analysis->graph->by_routine[reading->point.routine->id]->entry,
                           reading->annotation->span,
                           "a parameter whose arguments are not known: its mean over the calls"});
    return known(mean);
}

static Value variable_or_symbol(Reading *reading, const FormulaNode *name)
{
    Analysis *analysis = reading->analysis;
    const Declaration *named = name->declaration;
    const Writes *writes = effects_writes(analysis->effects, named);
    const bool is_steady = writes->only ? writes->only->kind != WRITE_STEP : !writes->all.count;
    const Value value =
        is_steady ? settled(analysis, variable_value(analysis, named, reading->point)) : (Value){0};
    const bool is_total = reading->annotation->kind == ANNOTATION_IN_TOTAL;
    if (value.expr && !((is_total || reading->takes_means) && varies(analysis, value.expr)))
        return value;
    if (reading->point.loop &&
        writes_in_loop(writes, effects_place(analysis->effects, reading->point.loop)) &&
        strcmp(name->text, named->name) == 0)
        report_warning(analysis->diagnostics, name->span,
                       "'%s' is a symbol here, and does not follow the variable that the loop "
                       "changes; only the index of a for loop does",
                       name->text);
    return known(plain_symbol(analysis, name->text));
}

/* `{@ A }`, with a value given for A, is not about a variable `a` that happens to be in scope. A
 * parameter that is spelt exactly so is meant, though: the value may be for its arguments. */
static bool is_users_own(const Reading *reading, const FormulaNode *name)
{
    const Declaration *named = name->declaration;
    const bool is_variable =
        named->kind == DECLARATION_VARIABLE || named->kind == DECLARATION_UNDECLARED;
    const bool is_other_parameter = named->kind == DECLARATION_PARAMETER &&
                                    named->owner != reading->analysis->graph->entry->routine &&
                                    strcmp(name->text, named->name) != 0;
    return (is_variable || is_other_parameter) && is_bound_by_user(reading->analysis, named);
}

static Value meaning_of(Reading *reading, const FormulaNode *name)
{
    Analysis *analysis = reading->analysis;
    const Declaration *named = name->declaration;
    if (named && named->kind == DECLARATION_CONSTANT &&
        (named->type->kind == TYPE_INTEGER || named->type->kind == TYPE_REAL))
        return constant_value(analysis, named);
    if (!named || !is_integral(named))
        return known(plain_symbol(analysis, name->text));
    if (is_index_at(analysis, named, reading->point))
        return variable_value(analysis, named, reading->point);
    if (is_users_own(reading, name))
        return known(plain_symbol(analysis, name->text));
    if (named->kind == DECLARATION_PARAMETER || named->kind == DECLARATION_BOUND)
        return parameter_value(reading, name);
    if (named->kind == DECLARATION_VARIABLE || named->kind == DECLARATION_UNDECLARED)
        return variable_or_symbol(reading, name);
    return known(plain_symbol(analysis, name->text));
}

static const Expr *read_name(void *context, const FormulaNode *name)
{
    Reading *reading = context;
    begin_question(reading->analysis);
    const Value value = meaning_of(reading, name);
    reading->gathered =
        value.expr ? made_from(reading->analysis, expr_zero(), reading->gathered, value) : value;
    return reading->gathered.expr ? value.expr : NULL;
}

/* Unknown with no reason after an error has been reported. */
static Value read_formula(Reading *reading)
{
    Analysis *analysis = reading->analysis;
    const Translator translator = {analysis->algebra, analysis->diagnostics, read_name, reading};
    reading->gathered = known(expr_zero());
    const Expr *expr = translate_formula(&translator, reading->annotation->formula);
    return (Value){expr, reading->gathered.needs, reading->gathered.why};
}

/* A mean can stand for the values only in a sum of them, or if there is just one. */
static bool means_suffice(const Reading *reading, const Expr *expr)
{
    Algebra *algebra = reading->analysis->algebra;
    const Expr *scale = expr_fresh_symbol(algebra, "scale");
    Substitution *scaling = substitution_new(algebra);
    for (size_t i = 0; i < reading->means.count; i++)
        substitution_set(scaling, reading->means.items[i].symbol,
                         expr_mul(algebra, scale, reading->means.items[i].symbol));
    const long degree = expr_degree(substitution_apply(scaling, expr), scale);
    const bool is_for_each_call =
        reading->annotation->kind == ANNOTATION_PER_CALL || reading->is_on_body;
    return runs_at_most_once(reading->analysis, reading->point.routine) ||
           (is_for_each_call && !varies(reading->analysis, expr) && degree >= 0 && degree <= 1);
}

/* A count that names indices is for each pass of the innermost of their loops. */
static Spot spot_of_count(Analysis *analysis, const Expr *count, Point point)
{
    for (const Statement *loop = point.loop; loop; loop = loop_around(analysis, loop))
        if (expr_depends_on(count, pass_symbol(analysis, loop)))
            return (Spot){analysis->graph->statements[loop->id].body, loop};
    return (Spot){analysis->graph->by_routine[point.routine->id]->entry, NULL};
}

static Spot base_of(Analysis *analysis, const Claim *claim, const Expr *count, Point point)
{
    const AnnotationKind kind = claim->annotation->kind;
    if (kind == ANNOTATION_PER_CALL || kind == ANNOTATION_IN_TOTAL)
        return spot_of_count(analysis, count, point);
    return (Spot){claim->base, loop_around(analysis, claim->statement)};
}

static Reading reading_of(Analysis *analysis, const Claim *claim)
{
    const Annotation *annotation = claim->annotation;
    const bool is_inside =
        annotation->part == PART_BODY &&
        (annotation->kind == ANNOTATION_PER_CALL || annotation->kind == ANNOTATION_IN_TOTAL);
    const Statement *statement = is_inside ? claim->statement->body : claim->statement;
    return (Reading){
        .analysis = analysis, .annotation = annotation, .point = point_before(analysis, statement)};
}

static void add_link(Analysis *analysis, const Block *block, Link link)
{
    if (!block->is_reachable || run_in_turn(analysis, block, link.base.block))
        return;
    keymap_put(analysis->arena, &analysis->links, analysis->law.variable_of[block->id],
               arena_copy(analysis->arena, &link, sizeof link));
}

static void find_call(void *found, const Expression *expression)
{
    *(bool *)found |= expression->call == CALL_ROUTINE || expression->call == CALL_VARIABLE;
}

/* The other arm of an if has the rest of the probability, if nothing can end the run between. */
static void link_other_arm(Analysis *analysis, const Block *arm, Link link)
{
    if ((arm->role != BLOCK_THEN && arm->role != BLOCK_ELSE) ||
        arm->statement->kind != STATEMENT_IF)
        return;
    const StatementBlocks *blocks = &analysis->graph->statements[arm->statement->id];
    bool calls = false;
    walk_expression(arm->statement->value, find_call, &calls);
    link.factor = expr_sub(analysis->algebra, expr_one(), link.factor);
    if (!calls)
        add_link(analysis, arm == blocks->body ? blocks->otherwise : blocks->body, link);
}

/* No place runs half a time in one call, so a count with a fraction in it may be an average. */
static bool has_fraction(const Expr *count)
{
    for (size_t term = 0; term < expr_term_count(count); term++)
        if (!expr_is_integer(expr_term_coefficient(count, term)))
            return true;
    return !expr_is_polynomial(count);
}

static void link_claim(Analysis *analysis, const Claim *claim, Value count, Point point)
{
    const AnnotationKind kind = claim->annotation->kind;
    if (!count.expr || count.needs || kind == ANNOTATION_IN_TOTAL)
        return;
    const bool is_probability = kind == ANNOTATION_PROBABILITY;
    const Link link = {base_of(analysis, claim, count.expr, point), count.expr, is_probability,
                       is_probability || has_fraction(count.expr)};
    add_link(analysis, claim->block, link);
    if (link.is_probability)
        link_other_arm(analysis, claim->block, link);
}

/* A total over an index is one sweep of it, however often the routine is called. */
static const char *make_total(const Analysis *analysis, Equation *equation)
{
    const Block *entry = equation->block->owner->entry;
    if (equation->block->owner->has_hidden_callers)
        return "some calls of its routine have their cost replaced, and are not counted";
    for (size_t i = 0; i < equation->terms.count; i++) {
        if (!run_in_turn(analysis, equation->terms.items[i].block, entry))
            return "a total cannot be summed over an index whose range is not the same in each "
                   "call";
        equation->constant =
            expr_add(analysis->algebra, equation->constant, equation->terms.items[i].weight);
    }
    equation->terms.count = 0;
    return NULL;
}

static void note_means(Analysis *analysis, const Reading *reading)
{
    for (size_t i = 0; i < reading->means.count; i++)
        note_unknown(analysis, reading->means.items[i]);
}

static const char *sum_claim(Analysis *analysis, const Claim *claim, Value count, Point point,
                             Equation *equation)
{
    const AnnotationKind kind = claim->annotation->kind;
    *equation =
        (Equation){.kind = kind == ANNOTATION_PROBABILITY ? EQUATION_AVERAGE : EQUATION_COUNT,
                   .span = claim->annotation->span,
                   .block = claim->block,
                   .constant = expr_zero()};
    if (!count.expr)
        return count.why;
    begin_question(analysis);
    const char *why =
        sum_over(analysis, equation, base_of(analysis, claim, count.expr, point), count, NULL);
    return why || kind != ANNOTATION_IN_TOTAL ? why : make_total(analysis, equation);
}

static void state_claim(Analysis *analysis, const Claim *claim, Value count)
{
    Reading reading = reading_of(analysis, claim);
    Equation equation;
    const char *why = sum_claim(analysis, claim, count, reading.point, &equation);
    if (why && count.expr) {
        reading.takes_means = true;
        count = read_formula(&reading);
        if (count.expr && reading.means.count && means_suffice(&reading, count.expr) &&
            !sum_claim(analysis, claim, count, reading.point, &equation)) {
            note_means(analysis, &reading);
            why = NULL;
        }
    }
    if (why)
        report_warning(analysis->diagnostics, claim->annotation->span,
                       "this annotation is not used: %s", why);
    else
        VECTOR_PUSH(analysis->arena, analysis->flows->equations, equation);
}

static bool is_possible(Analysis *analysis, const Annotation *annotation, const Expr *count)
{
    Algebra *algebra = analysis->algebra;
    if (annotation->kind != ANNOTATION_PROBABILITY || !count ||
        (expr_sign(algebra, count) != SIGN_NEGATIVE &&
         expr_sign(algebra, expr_sub(algebra, expr_one(), count)) != SIGN_NEGATIVE))
        return true;
    report_error(analysis->diagnostics, annotation->span,
                 "condition 0 <= probability <= 1 fails: this one is %s",
                 expr_text(algebra, count));
    return false;
}

bool state_claims(Analysis *analysis)
{
    const FlowGraph *graph = analysis->graph;
    Value *counts = ARENA_ARRAY(analysis->arena, Value, graph->claims.count);
    bool readable = true;
    for (size_t i = 0; i < graph->claims.count; i++) {
        Reading reading = reading_of(analysis, &graph->claims.items[i]);
        counts[i] = read_formula(&reading);
        readable &= counts[i].expr || counts[i].why;
        readable &= is_possible(analysis, reading.annotation, counts[i].expr);
        link_claim(analysis, &graph->claims.items[i], counts[i], reading.point);
    }
    for (size_t i = 0; readable && i < graph->claims.count; i++)
        state_claim(analysis, &graph->claims.items[i], counts[i]);
    return readable;
}

bool state_cost(Analysis *analysis, const Charge *charge, Equation *total, const Expr **weight)
{
    Reading reading = {.analysis = analysis,
                       .annotation = charge->stated,
                       .is_on_body =
                           run_in_turn(analysis, charge->block, charge->block->owner->entry),
                       .point = point_before(analysis, charge->statement)};
    const Spot spot = {charge->block, reading.point.loop};
    const char *why = NULL;
    for (int attempt = 0; attempt < 2; attempt++, reading.takes_means = true) {
        const Value cost = read_formula(&reading);
        if (!cost.expr && !cost.why)
            return false;
        if (attempt && !(cost.expr && reading.means.count && means_suffice(&reading, cost.expr)))
            break;
        *total = (Equation){.span = charge->span, .block = charge->block, .constant = expr_zero()};
        begin_question(analysis);
        if (!(why = sum_over(analysis, total, spot, cost, NULL))) {
            *weight = varies(analysis, cost.expr) ? NULL : cost.expr;
            note_means(analysis, &reading);
            return true;
        }
    }
    report_error(analysis->diagnostics, charge->span, "this cost cannot be summed over the run: %s",
                 why);
    return false;
}
