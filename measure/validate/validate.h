/* Holds a compactor's formula against a counted run of its C twin.
 *
 * The prediction is the formula of the Pascal, at the parameters that a survey found before the
 * run. Only the steps of rolling, sorting and searching are taken from the run itself. They are
 * listed as measured, each beside what the assumptions `paper` expect of it on the surveyed heap.
 */
#ifndef MEASURE_VALIDATE_VALIDATE_H
#define MEASURE_VALIDATE_VALIDATE_H

#include "compactors/heap/survey.h"
#include "compactors/registry.h"
#include "formulas/derivation.h"

typedef struct Validator {
    const Compactor *compactor;
    CompactorEntry entry;
    const struct Validator *collect; /* to run after Compact on each heap, if the caller sets it */
    const Derivation *exact;         /* in the survey's parameters and the measured steps */
    const Derivation *model; /* under `paper` and `pdp10`, in seconds, with the heap's shape free */
    const Derivation *step_models; /* the same, with all that is surveyed free */
    const Derivation *priced;      /* `exact` on `pdp10`, in seconds */
    double clustering; /* what `model` is told of the heaps; 0 unless the caller sets it */
} Validator;

typedef struct {
    const char *name;
    const Expr *predicted, *counted, *difference; /* predicted less counted */
} OperationCheck;

typedef struct {
    const char *name, *meaning;
    const Expr *value;
} ParameterValue;

typedef VECTOR(ParameterValue) ParameterValues;

typedef struct {
    const char *name, *meaning;
    uint64_t value;
    double model;      /* NaN where it is undefined */
    double time_error; /* the model's error, as a share of the run's time on the PDP-10 */
} MeasuredValue;

typedef struct Validation {
    const Compactor *compactor;
    CompactorEntry entry;
    const struct Validation *collect; /* of Validator.collect; NULL if that was not run, */
    const char *collect_refusal;      /* and then why not, if the heap is the reason */
    const char *fault;                /* in the compacted heap; NULL if there is none */
    NameList false_conditions;
    VECTOR(OperationCheck) operations; /* by name; those predicted or counted at least once */
    ParameterValues surveyed;          /* those that the formula uses */
    VECTOR(MeasuredValue) measured;
    double counted_seconds, model_seconds; /* on the PDP-10: of the counts, and by `paper` alone */
    double alpha, beta;                    /* as they turned out */
    double survey_share;       /* of the counted time, that which is in no measured step */
    double time_error;         /* of all the steps' models together */
    bool counts_agree, passed; /* `passed` includes Collect's */
} Validation;

typedef struct {
    const Compactor *compactor;
    const char *reason; /* to follow its name */
} Refusal;

typedef VECTOR(Refusal) RefusalList;

/* Derives the compactor's Pascal, or `source` in its place if that is not NULL. Returns NULL after
 * reporting errors. */
Validator *validator_new(const Workspace *work, const Compactor *compactor, const char *source);

/* The same for either entry; validator_new is for Compact. */
Validator *validator_for_entry(const Workspace *work, const Compactor *compactor,
                               const char *source, CompactorEntry entry);

/* Compacts a marked heap, which the compactor's entry must not refuse. The result outlives the
 * heap. */
const Validation *validator_run(const Workspace *work, const Validator *validator,
                                const Heap *heap);

/* Holds the validator's exact formula against a tally from elsewhere, with more names than the
 * survey has. Fills in the parameters, operations, conditions and verdicts. */
const Validation *validate_tally(const Workspace *work, const Validator *validator,
                                 const Survey *survey, ParameterValues more, const Tally *tally);

/* Whether a model, or all of them together, misses by more than that share of the time. */
bool validation_step_misses(const MeasuredValue *step, double tolerance);
bool validation_models_miss(const Validation *validation, double tolerance);

/* What `paper` gives for a parameter, on heaps of the spec's mean shape. */
double validator_assumption(const Workspace *work, const Validator *validator, const char *name,
                            const HeapSpec *spec);

/* Whether a name occurs in a formula, or cancels there but still has a condition. */
bool validate_uses(const Derivation *exact, const Expr *symbol);

/* A surveyed parameter with its exact value, and a measured step's name in a compactor's formula.
 */
ParameterValue validate_parameter(Algebra *algebra, const Survey *survey, size_t parameter);
const char *validate_step_name(Arena *arena, const Compactor *compactor, size_t step);

/* The operations of one run on a heap of the spec; operation_names names them. */
Tally validate_count(const Compactor *compactor, const HeapSpec *spec);

/* The time of those operations on a derivation's machine, in its unit. NaN if one has no cost. */
double validate_time_of(const Workspace *work, const Derivation *derivation, const Tally *tally);

#endif
