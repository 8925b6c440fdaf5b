/* One validation: survey, run, verify, and compare. */
#include "measure/validate/validate.h"

#include <math.h>
#include <string.h>

/* What `paper` is told about a heap. Everything else follows from its assumptions. */
enum {
    SHAPE_NC,
    SHAPE_ALPHA,
    SHAPE_BETA,
    SHAPE_SIZEC,
    SHAPE_NPC,
    SHAPE_NIP,
    SHAPE_CLUSTERING,
    SHAPE_NAMES
};
static const char *const shape_names[SHAPE_NAMES] = {"NC",  "alpha", "beta",      "SIZEC",
                                                     "NPC", "NIP",   "CLUSTERING"};

typedef struct {
    double of[SHAPE_NAMES];
} Shape;

const char *validate_step_name(Arena *arena, const Compactor *compactor, size_t step)
{
    return arena_printf(arena, "%s%s", measured_steps[step].name, compactor->suffix);
}

static bool bind_models(const Workspace *work, Validator *validator)
{
    Bindings bindings = {.machine = machine_load(work, "pdp10"), .unit = UNIT_S};
    if (!bindings.machine || !bindings_with(work, &bindings, "paper"))
        return false;
    for (size_t i = 0; i < SHAPE_NAMES; i++)
        bindings_leave_free(work->arena, &bindings, shape_names[i]);
    validator->model = derivation_rebind(work, validator->exact, &bindings);

    bindings = bindings_copy(work->arena, &bindings);
    for (size_t i = 0; i < SURVEYED_PARAMETERS; i++)
        bindings_leave_free(work->arena, &bindings, surveyed_parameters[i].name);
    validator->step_models = derivation_rebind(work, validator->exact, &bindings);

    const Bindings machine_alone = {.machine = bindings.machine, .unit = UNIT_S};
    validator->priced = derivation_rebind(work, validator->exact, &machine_alone);
    return validator->model && validator->step_models && validator->priced;
}

Validator *validator_for_entry(const Workspace *work, const Compactor *compactor,
                               const char *source, CompactorEntry entry)
{
    const Input *subject = input_load(work, source ? source : compactor->name);
    /* The first routine compacts, whatever a user's copy calls it. */
    const DeriveOptions options = {.entry = entry == ENTRY_COMPACT ? NULL : entry_names[entry]};
    Validator *validator = ARENA_NEW(work->arena, Validator);
    validator->compactor = compactor;
    validator->entry = entry;
    validator->exact = subject ? derive(work, subject, options, &(Bindings){0}) : NULL;
    return validator->exact && bind_models(work, validator) ? validator : NULL;
}

Validator *validator_new(const Workspace *work, const Compactor *compactor, const char *source)
{
    return validator_for_entry(work, compactor, source, ENTRY_COMPACT);
}

typedef VECTOR(SymbolValue) Point;

static Point point_of(const Workspace *work, Shape shape)
{
    Point point = {0};
    for (size_t i = 0; i < SHAPE_NAMES; i++)
        VECTOR_PUSH(work->arena, point,
                    (SymbolValue){expr_symbol(work->algebra, shape_names[i]), shape.of[i]});
    return point;
}

static double value_at(const Workspace *work, const Expr *expr, Point point)
{
    return expr ? expr_evaluate(work->algebra, expr, point.items, point.count) : NAN;
}

static double assumed(const Workspace *work, const Derivation *model, const char *name, Point point)
{
    return value_at(work, derivation_count(work, model, expr_symbol(work->algebra, name)), point);
}

static double share(uint64_t part, uint64_t whole)
{
    return whole ? (double)part / (double)whole : 0;
}

static Shape shape_of(const Heap *heap, const Survey *survey, double clustering)
{
    const uint64_t *total = survey->totals;
    return (Shape){{
        [SHAPE_NC] = (double)total[SURVEYED_NC],
        [SHAPE_ALPHA] = share(total[SURVEYED_NMC], total[SURVEYED_NC]),
        [SHAPE_BETA] = share(total[SURVEYED_NAPC], total[SURVEYED_NPC]),
        [SHAPE_SIZEC] = share(heap->store.stop - heap->store.start, total[SURVEYED_NC]),
        [SHAPE_NPC] = share(total[SURVEYED_NPC], total[SURVEYED_NMC]),
        [SHAPE_NIP] = (double)total[SURVEYED_NIP],
        [SHAPE_CLUSTERING] = clustering,
    }};
}

double validator_assumption(const Workspace *work, const Validator *validator, const char *name,
                            const HeapSpec *spec)
{
    const Shape shape = {{
        [SHAPE_NC] = (double)spec->cells,
        [SHAPE_ALPHA] = spec->alpha,
        [SHAPE_BETA] = spec->beta,
        [SHAPE_SIZEC] = (spec->min_size + spec->max_size) / 2.0,
        [SHAPE_NPC] = (spec->min_pointers + spec->max_pointers) / 2.0,
        [SHAPE_NIP] = spec->roots,
        [SHAPE_CLUSTERING] = spec->clustering,
    }};
    return assumed(work, validator->model, name, point_of(work, shape));
}

typedef struct {
    const Workspace *work;
    const Validator *validator;
    Substitution *values;
    Validation *result;
} Comparer;

bool validate_uses(const Derivation *exact, const Expr *symbol)
{
    bool is_used = expr_depends_on(exact->formula, symbol);
    for (size_t i = 0; i < exact->conditions.count && !is_used; i++)
        is_used = expr_depends_on(exact->conditions.items[i].expr, symbol);
    return is_used;
}

/* Gives a name its value, and tells whether the formula uses it. */
static bool bind(const Comparer *c, const char *name, const Expr *value)
{
    const Expr *symbol = expr_symbol(c->work->algebra, name);
    substitution_set(c->values, symbol, value);
    return validate_uses(c->validator->exact, symbol);
}

ParameterValue validate_parameter(Algebra *algebra, const Survey *survey, size_t parameter)
{
    const ParameterInfo *info = &surveyed_parameters[parameter];
    const long marked = (long)survey->totals[SURVEYED_NMC];
    const long divisor = info->is_mean && marked > 0 ? marked : 1;
    return (ParameterValue){info->name, info->meaning,
                            expr_ratio(algebra, (long)survey->totals[parameter], divisor)};
}

static void bind_survey(const Comparer *c, const Survey *survey)
{
    for (size_t i = 0; i < SURVEYED_PARAMETERS; i++) {
        const ParameterValue parameter = validate_parameter(c->work->algebra, survey, i);
        if (bind(c, parameter.name, parameter.value))
            VECTOR_PUSH(c->work->arena, c->result->surveyed, parameter);
    }
}

static void bind_measured(const Comparer *c, const Tally *tally)
{
    for (size_t i = 0; i < MEASURED_STEPS; i++) {
        const char *name = validate_step_name(c->work->arena, c->validator->compactor, i);
        if (bind(c, name, expr_integer(c->work->algebra, (long)tally->steps[i])))
            VECTOR_PUSH(c->work->arena, c->result->measured,
                        (MeasuredValue){.name = name,
                                        .meaning = measured_steps[i].meaning,
                                        .value = tally->steps[i]});
    }
}

/* Adds the bound value of each of the expression's symbols that the point lacks. */
static void add_bound(const Comparer *c, const Expr *expr, Point *point)
{
    const ExprList symbols = expr_symbols(c->work->algebra, expr);
    for (size_t i = 0; i < symbols.count; i++) {
        const Expr *value = substitution_get(c->values, symbols.items[i]);
        if (value && isnan(value_at(c->work, symbols.items[i], *point)))
            VECTOR_PUSH(c->work->arena, *point,
                        (SymbolValue){symbols.items[i], expr_to_double(c->work->algebra, value)});
    }
}

/* The models are told all that the survey found, so that what they miss is the step alone. */
static void model_steps(const Comparer *c, Shape shape)
{
    Point point = point_of(c->work, shape);
    for (size_t i = 0; i < c->result->measured.count; i++) {
        MeasuredValue *step = &c->result->measured.items[i];
        const Expr *symbol = expr_symbol(c->work->algebra, step->name);
        const Expr *model = derivation_count(c->work, c->validator->step_models, symbol);
        const bool has_model = model && model != symbol;
        if (has_model)
            add_bound(c, model, &point);
        step->model = has_model ? value_at(c->work, model, point) : NAN;
    }
}

/* Finds what the measured steps cost, and what their models' errors would. */
static void price_steps(const Comparer *c)
{
    Validation *result = c->result;
    const Expr *time = c->validator->priced->formula;
    Point point = {0};
    add_bound(c, time, &point);
    const double whole = value_at(c->work, time, point);
    result->survey_share = 1;
    for (size_t i = 0; i < result->measured.count; i++) {
        MeasuredValue *step = &result->measured.items[i];
        const Expr *symbol = expr_symbol(c->work->algebra, step->name);
        const Expr *one_more = expr_substitute(c->work->algebra, time, symbol,
                                               expr_add(c->work->algebra, symbol, expr_one()));
        const double share_of_one =
            value_at(c->work, expr_sub(c->work->algebra, one_more, time), point) / whole;
        const double modelled = isfinite(step->model) ? step->model : 0;
        step->time_error = (modelled - (double)step->value) * share_of_one;
        result->time_error += step->time_error;
        result->survey_share -= (double)step->value * share_of_one;
    }
}

static void compare_one(const Comparer *c, const char *name, const Expr *count, uint64_t tally)
{
    Algebra *algebra = c->work->algebra;
    const Expr *predicted = substitution_apply(c->values, count);
    const Expr *counted = expr_integer(algebra, (long)tally);
    const Expr *difference = expr_sub(algebra, predicted, counted);
    c->result->counts_agree &= expr_is_zero(difference);
    if (tally > 0 || !expr_is_zero(predicted))
        VECTOR_PUSH(c->work->arena, c->result->operations,
                    (OperationCheck){name, predicted, counted, difference});
}

static int by_name(const void *left, const void *right)
{
    return strcmp(((const OperationCheck *)left)->name, ((const OperationCheck *)right)->name);
}

/* Either side may have an operation that the other lacks. */
static void compare_operations(const Comparer *c, const Tally *tally)
{
    const Derivation *exact = c->validator->exact;
    Tally unmatched = *tally;
    for (size_t i = 0; i < exact->operations.count; i++) {
        const OperationTime *operation = &exact->operations.items[i];
        uint64_t counted = 0;
        for (size_t k = 0; k < COUNTED_OPERATIONS; k++) {
            if (strcmp(operation_names[k], operation->name) == 0) {
                counted = unmatched.operations[k];
                unmatched.operations[k] = 0;
            }
        }
        compare_one(c, operation->name, operation->count, counted);
    }
    for (size_t k = 0; k < COUNTED_OPERATIONS; k++)
        compare_one(c, operation_names[k], expr_zero(), unmatched.operations[k]);
    compare_one(c, "(other)", exact->other, 0);
    VECTOR_SORT(c->result->operations, by_name);
}

static void test_conditions(const Comparer *c)
{
    const Workspace *work = c->work;
    const Derivation *exact = c->validator->exact;
    for (size_t i = 0; i < exact->conditions.count; i++) {
        const Condition *condition = &exact->conditions.items[i];
        const Expr *bound = substitution_apply(c->values, condition->expr);
        if (condition_verdict(work->algebra, bound, condition->relation) == VERDICT_FAILS)
            VECTOR_PUSH(
                work->arena, c->result->false_conditions,
                condition_text(work->arena, work->algebra, condition->expr, condition->relation));
    }
}

static Validation *run_entry(const Workspace *work, const Validator *validator, const Heap *heap,
                             const Survey *survey, Shape shape)
{
    const Compactor *compactor = validator->compactor;
    const Tally tally = validator->entry == ENTRY_COLLECT ? compactor_count_collect(compactor, heap)
                                                          : compactor_count(compactor, heap);
    Validation *result = ARENA_NEW(work->arena, Validation);
    *result = (Validation){.compactor = compactor,
                           .entry = validator->entry,
                           .fault = verify_compaction(work->arena, heap, compactor->placement),
                           .counted_seconds = validate_time_of(work, validator->model, &tally),
                           .model_seconds =
                               value_at(work, validator->model->formula, point_of(work, shape)),
                           .alpha = shape.of[SHAPE_ALPHA],
                           .beta = shape.of[SHAPE_BETA],
                           .counts_agree = true};
    const Comparer comparer = {work, validator, substitution_new(work->algebra), result};
    bind_survey(&comparer, survey);
    bind_measured(&comparer, &tally);
    model_steps(&comparer, shape);
    price_steps(&comparer);
    compare_operations(&comparer, &tally);
    test_conditions(&comparer);
    result->counts_agree &= workspace_check(work, validator->exact->label);
    result->passed = result->counts_agree && !result->fault && !result->false_conditions.count;
    return result;
}

const Validation *validator_run(const Workspace *work, const Validator *validator, const Heap *heap)
{
    const Survey survey = survey_heap(heap);
    const Shape shape = shape_of(heap, &survey, validator->clustering);
    Validation *result = run_entry(work, validator, heap, &survey, shape);
    if (validator->collect)
        result->collect_refusal = collect_refusal(heap, validator->compactor);
    if (validator->collect && !result->collect_refusal) {
        result->collect = run_entry(work, validator->collect, heap, &survey, shape);
        result->passed &= result->collect->passed;
    }
    return result;
}

const Validation *validate_tally(const Workspace *work, const Validator *validator,
                                 const Survey *survey, ParameterValues more, const Tally *tally)
{
    Validation *result = ARENA_NEW(work->arena, Validation);
    *result = (Validation){.compactor = validator->compactor, .counts_agree = true};
    const Comparer comparer = {work, validator, substitution_new(work->algebra), result};
    bind_survey(&comparer, survey);
    for (size_t i = 0; i < more.count; i++)
        if (bind(&comparer, more.items[i].name, more.items[i].value))
            VECTOR_PUSH(work->arena, result->surveyed, more.items[i]);
    compare_operations(&comparer, tally);
    test_conditions(&comparer);
    result->counts_agree &= workspace_check(work, validator->exact->label);
    result->passed = result->counts_agree && !result->false_conditions.count;
    return result;
}

bool validation_step_misses(const MeasuredValue *step, double tolerance)
{
    return fabs(step->time_error) > tolerance;
}

bool validation_models_miss(const Validation *validation, double tolerance)
{
    bool misses = fabs(validation->time_error) > tolerance;
    for (size_t i = 0; i < validation->measured.count; i++)
        misses |= validation_step_misses(&validation->measured.items[i], tolerance);
    return misses;
}

Tally validate_count(const Compactor *compactor, const HeapSpec *spec)
{
    Arena *arena = arena_new();
    const Tally tally = compactor_count(compactor, compactor_heap(arena, compactor, spec));
    arena_free(arena);
    return tally;
}

double validate_time_of(const Workspace *work, const Derivation *derivation, const Tally *tally)
{
    double total = 0;
    for (size_t i = 0; i < COUNTED_OPERATIONS; i++) {
        if (tally->operations[i] == 0)
            continue;
        const Expr *symbol = expr_symbol(work->algebra, operation_names[i]);
        const Expr *time = derivation_time(work, derivation, symbol);
        total += (double)tally->operations[i] * (time ? expr_to_double(work->algebra, time) : NAN);
    }
    return total;
}
