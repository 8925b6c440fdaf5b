/* The compactors' formulas: exact on every heap, and near the mean of many under `paper`. */
#include "tests/unit.h"

#include "measure/validate/validate.h"
#include "tests/compactors/heaps.h"

#include <math.h>
#include <string.h>

typedef struct {
    Diagnostics diagnostics;
    Workspace work;
    const Validator *validators[COMPACTOR_COUNT];
} Fixture;

static int derive_all(void **state)
{
    Arena *arena = arena_new();
    Fixture *fixture = *state = ARENA_NEW(arena, Fixture);
    fixture->diagnostics = diagnostics_to(stderr);
    fixture->work = workspace_new(arena, &fixture->diagnostics);
    for (size_t i = 0; i < COMPACTOR_COUNT; i++) {
        Validator *validator = validator_new(&fixture->work, &compactors[i], NULL);
        assert_non_null(validator);
        validator->collect =
            validator_for_entry(&fixture->work, &compactors[i], NULL, ENTRY_COLLECT);
        fixture->validators[i] = validator;
    }
    return (int)(fixture->diagnostics.errors + fixture->diagnostics.warnings);
}

static int release(void **state)
{
    arena_free(((Fixture *)*state)->work.arena);
    return 0;
}

static const Validator *validator_of(const Fixture *fixture, const char *name)
{
    return fixture->validators[compactor_find(name) - compactors];
}

static void counts_are_exact_on_awkward_heaps(void **state)
{
    const Fixture *fixture = *state;
    for (size_t i = 0; i < COMPACTOR_COUNT; i++) {
        assert_int_equal(fixture->validators[i]->exact->open.count, 0);
        assert_int_equal(fixture->validators[i]->collect->exact->open.count, 0);
        for (int seed = 0; seed < 200; seed++) {
            Arena *arena = arena_new();
            const Heap *heap = awkward_heap(arena, &compactors[i], seed);
            const bool passed = validator_run(&fixture->work, fixture->validators[i], heap)->passed;
            arena_free(arena);
            if (!passed)
                fail_msg("%s, seed %d", compactors[i].name, seed);
        }
    }
}

enum { CELLS = 20000, HEAPS = 3 };
static const double alphas[] = {0.1, 0.3, 0.5, 0.7, 0.9};

static Survey mean_survey(HeapSpec spec)
{
    Survey sum = {0};
    for (spec.seed = 0; spec.seed < HEAPS; spec.seed++) {
        Arena *arena = arena_new();
        const Survey survey = survey_heap(compactor_heap(arena, compactors, &spec));
        for (size_t k = 0; k < SURVEYED_PARAMETERS; k++)
            sum.totals[k] += survey.totals[k];
        arena_free(arena);
    }
    return sum;
}

/* Within a share of the mean, or within `slack`, which is for counts that hardly grow with the
 * heap. */
static void assert_near(const char *name, double alpha, double model, double mean, double share,
                        double slack)
{
    if (!(fabs(model - mean) <= fmax(share * mean, slack)))
        fail_msg("%s at alpha %g: assumed %g, found %g", name, alpha, model, mean);
}

static void surveyed_assumptions_are_the_means_of_heaps(void **state)
{
    const Fixture *fixture = *state;
    for (size_t i = 0; i < COUNT_OF(alphas); i++) {
        const HeapSpec spec = heap_spec_of_paper(CELLS, alphas[i], i % 2 ? 0.3 : 0.9);
        const Survey sum = mean_survey(spec);
        for (size_t k = 0; k < SURVEYED_PARAMETERS; k++) {
            const ParameterInfo *info = &surveyed_parameters[k];
            const double divisor = info->is_mean ? (double)sum.totals[SURVEYED_NMC] : HEAPS;
            /* The hash table's size is a power of two, from 1.5 to 3 slots an entry. */
            assert_near(
                info->name, spec.alpha,
                validator_assumption(&fixture->work, *fixture->validators, info->name, &spec),
                (double)sum.totals[k] / divisor, k == SURVEYED_NSLOT ? 0.34 : 0.04,
                info->is_mean ? 0.02 : 0.005 * CELLS);
        }
    }
}

static void exact_means_hold_on_small_heaps_too(void **state)
{
    const Fixture *fixture = *state;
    HeapSpec spec = heap_spec_of_paper(8, 0.3, 0.9);
    static const SurveyedParameter exact[] = {SURVEYED_NMB, SURVEYED_NBT, SURVEYED_NRC,
                                              SURVEYED_NMEET, SURVEYED_NREG};
    enum { SMALL_HEAPS = 4000 };
    double sums[COUNT_OF(exact)] = {0};
    for (spec.seed = 0; spec.seed < SMALL_HEAPS; spec.seed++) {
        Arena *arena = arena_new();
        const Survey survey = survey_heap(compactor_heap(arena, compactors, &spec));
        for (size_t k = 0; k < COUNT_OF(exact); k++)
            sums[k] += (double)survey.totals[exact[k]];
        arena_free(arena);
    }
    for (size_t k = 0; k < COUNT_OF(exact); k++) {
        const char *name = surveyed_parameters[exact[k]].name;
        assert_near(name, spec.alpha,
                    validator_assumption(&fixture->work, *fixture->validators, name, &spec),
                    sums[k] / SMALL_HEAPS, 0.04, 0);
    }
}

/* The accuracy that docs/paper.md states: a model that averages over steps, of the hash
 * table's size or of the break table's moves, is the rougher. */
static double tolerance_of(const char *name)
{
    const bool hashes =
        (starts_with(name, "NPROBE") || starts_with(name, "NUPPER")) && !ends_with(name, "_HW");
    return hashes || starts_with(name, "NROLLW") || starts_with(name, "NLIFTW") ? 0.3 : 0.05;
}

static void check_models(const Fixture *fixture, const Validator *validator, HeapSpec spec)
{
    enum { MANY = 12 };
    double values[MEASURED_STEPS] = {0}, models[MEASURED_STEPS] = {0};
    const Validation *run = NULL;
    for (spec.seed = 0; spec.seed < MANY; spec.seed++) {
        Arena *arena = arena_new();
        spec.cells += spec.cells /
                      5; /* spreads the heaps over the hash table's sizes and the table's moves */
        run = validator_run(&fixture->work, validator,
                            compactor_heap(arena, validator->compactor, &spec));
        const double per_cell = 1 / (MANY * (double)spec.cells);
        for (size_t k = 0; k < run->measured.count; k++) {
            values[k] += (double)run->measured.items[k].value * per_cell;
            models[k] += run->measured.items[k].model * per_cell;
        }
        arena_free(arena);
    }
    for (size_t k = 0; k < run->measured.count; k++) {
        const char *name = run->measured.items[k].name;
        if (models[k] > 0)
            assert_near(name, spec.alpha, models[k], values[k], tolerance_of(name), 0.02);
    }
}

static const char *const table_compactors[] = {"haddon-waite", "table", "table-indexed",
                                               "table-fullsort"};

static void steps_assumed_to_be_zero_are_few(void **state)
{
    const Fixture *fixture = *state;
    const HeapSpec spec = heap_spec_of_paper(100000, 0.9, 0.3);
    for (size_t i = 0; i < COUNT_OF(table_compactors); i++) {
        const Validator *validator = validator_of(fixture, table_compactors[i]);
        Arena *arena = arena_new();
        const Validation *run = validator_run(&fixture->work, validator,
                                              compactor_heap(arena, validator->compactor, &spec));
        arena_free(arena);
        for (size_t k = 0; k < run->measured.count; k++)
            if (run->measured.items[k].model == 0)
                assert_in_range(run->measured.items[k].value, 0, spec.cells / 200);
    }
}

static void measured_steps_follow_their_models(void **state)
{
    for (size_t i = 0; i < COUNT_OF(table_compactors); i++)
        for (size_t k = 0; k < COUNT_OF(alphas); k++)
            check_models(*state, validator_of(*state, table_compactors[i]),
                         heap_spec_of_paper(1200, alphas[k], 0.9));
}

/* The paper's own runs came within 5% of its formulas. */
static void times_under_paper_are_near_the_counted_times(void **state)
{
    const Fixture *fixture = *state;
    for (size_t i = 0; i < COMPACTOR_COUNT; i++) {
        for (size_t k = 0; k < COUNT_OF(alphas); k++) {
            Arena *arena = arena_new();
            const HeapSpec spec = heap_spec_of_paper(CELLS, alphas[k], k % 2 ? 0.3 : 0.9);
            const Validation *run = validator_run(&fixture->work, fixture->validators[i],
                                                  compactor_heap(arena, &compactors[i], &spec));
            arena_free(arena);
            assert_near(compactors[i].name, spec.alpha, run->model_seconds, run->counted_seconds,
                        run->measured.count ? 0.05 : 0.01, 0);
            assert_near(compactors[i].name, spec.alpha, run->collect->model_seconds,
                        run->collect->counted_seconds, run->measured.count ? 0.05 : 0.01, 0);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counts_are_exact_on_awkward_heaps),
        cmocka_unit_test(surveyed_assumptions_are_the_means_of_heaps),
        cmocka_unit_test(exact_means_hold_on_small_heaps_too),
        cmocka_unit_test(steps_assumed_to_be_zero_are_few),
        cmocka_unit_test(measured_steps_follow_their_models),
        cmocka_unit_test(times_under_paper_are_near_the_counted_times),
    };
    return cmocka_run_group_tests(tests, derive_all, release);
}
